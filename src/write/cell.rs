//! A table's cell, as scripts and as people read it. A large book has twenty million, so they are
//! written as bytes.

use chrono::Datelike;
use compact_str::CompactString;
use rust_decimal::Decimal;

use crate::model::text::harmless;
use crate::model::{AccountCode, Date, Grouping, Price, Shares, Symbol};

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// There is nothing to say.
    Empty,
    /// There is a figure, and it is not known. People see `unknown`; scripts see an empty cell.
    Unknown,
    Text(CompactString),
    Date(Date),
    Number(Decimal),
    /// A number that people see with its sign.
    Change(Decimal),
}

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// Appends what [`Grouping::format`] gives, without making a string. The number's length is worked out
/// first, and its place is then filled from the last digit back.
fn push_number(out: &mut Vec<u8>, number: Decimal, grouping: Grouping) {
    let Ok(mut digits) = u64::try_from(number.mantissa().unsigned_abs()) else {
        return out.extend_from_slice(grouping.format(number).as_bytes());
    };

    let is_negative = number.is_sign_negative() && digits > 0;
    let decimals = number.scale() as usize;
    let digit_count = digits.checked_ilog10().unwrap_or(0) as usize + 1;
    let whole_digits = digit_count.saturating_sub(decimals).max(1);
    let commas = if grouping == Grouping::None {
        0
    } else {
        (1..whole_digits).filter(|&after| grouping.starts_group(after)).count()
    };
    let len =
        usize::from(is_negative) + whole_digits + commas + usize::from(decimals > 0) + decimals;

    // A copy of a fixed size is much the quickest way to make room. What is not written over is the
    // sign.
    let start = out.len();
    out.extend_from_slice(&[b'-'; 32]);
    out.truncate(start + len);

    let mut places = out.iter_mut();
    if decimals > 0 {
        for _ in 0..decimals {
            fill_last(&mut places, pop_digit(&mut digits));
        }
        fill_last(&mut places, b'.');
    }
    for written in 0..whole_digits {
        if commas > 0 && written > 0 && grouping.starts_group(written) {
            fill_last(&mut places, b',');
        }
        fill_last(&mut places, pop_digit(&mut digits));
    }
}

/// Takes the last digit off a number, as a character.
#[inline]
fn pop_digit(number: &mut u64) -> u8 {
    let digit = b'0' + (*number % 10) as u8;
    *number /= 10;
    digit
}

/// Puts a byte in the last place that is not filled yet.
#[inline]
fn fill_last(places: &mut std::slice::IterMut<u8>, byte: u8) {
    if let Some(place) = places.next_back() {
        *place = byte;
    }
}

/// The last `N` digits of a part of a date.
fn last_digits<const N: usize>(mut number: u32) -> [u8; N] {
    let mut all = [b'0'; N];
    for digit in all.iter_mut().rev() {
        *digit += (number % 10) as u8;
        number /= 10;
    }
    all
}

impl Cell {
    pub fn or_unknown(value: Option<impl Into<Cell>>) -> Self {
        value.map_or(Self::Unknown, Into::into)
    }

    /// Whether the cell holds a figure, known or not, and so stands to the right.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Change(_) | Self::Unknown)
    }

    /// Appends the cell as scripts read it.
    pub fn push_plain(&self, out: &mut Vec<u8>) {
        match self {
            Self::Empty | Self::Unknown => {}
            Self::Text(text) => out.extend_from_slice(harmless(text).as_bytes()),
            Self::Date(date) => {
                let [y1, y2, y3, y4] = last_digits(date.year().unsigned_abs());
                let [m1, m2] = last_digits(date.month());
                let [d1, d2] = last_digits(date.day());
                out.extend_from_slice(&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2]);
            }
            Self::Number(number) | Self::Change(number) => {
                push_number(out, *number, Grouping::None)
            }
        }
    }

    /// Appends the cell as people read it.
    pub fn push_shown(&self, grouping: Grouping, out: &mut Vec<u8>) {
        match self {
            Self::Empty | Self::Text(_) => self.push_plain(out),
            Self::Unknown => out.extend_from_slice(b"unknown"),
            Self::Date(date) => {
                out.extend_from_slice(&last_digits::<2>(date.day()));
                out.push(b'-');
                out.extend_from_slice(MONTHS.get(date.month0() as usize).unwrap_or(&"").as_bytes());
                out.push(b'-');
                out.extend_from_slice(&last_digits::<4>(date.year().unsigned_abs()));
            }
            Self::Number(number) => push_number(out, *number, grouping),
            Self::Change(number) => {
                if number.is_sign_positive() && !number.is_zero() {
                    out.push(b'+');
                }
                push_number(out, *number, grouping);
            }
        }
    }

    pub fn shown(&self, grouping: Grouping) -> String {
        let mut bytes = Vec::new();
        self.push_shown(grouping, &mut bytes);
        String::from_utf8(bytes).unwrap_or_default()
    }
}

/// Lets a column give any of these types in place of a cell.
macro_rules! cells {
    ($($from:ty: $value:ident => $cell:expr,)*) => {
        $(impl From<$from> for Cell {
            fn from($value: $from) -> Self {
                $cell
            }
        })*
    };
}

cells! {
    String: text => if text.is_empty() { Self::Empty } else { Self::Text(text.into()) },
    &str: text => if text.is_empty() { Self::Empty } else { Self::Text(text.into()) },
    &Symbol: symbol => symbol.as_str().into(),
    &AccountCode: code => code.clone().map_or(Self::Empty, Self::Text),
    Date: date => Self::Date(date),
    Decimal: number => Self::Number(number),
    Price: price => Self::Number(price.value()),
    Shares: shares => Self::Number(shares.value()),
    i64: number => Self::Number(number.into()),
    u64: number => Self::Number(number.into()),
    u32: number => Self::Number(number.into()),
    usize: number => Self::Number(number.into()),
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::text::format_date;

    #[test]
    fn numbers_and_dates_are_written_as_the_libraries_write_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5_000 {
            let size = 10_i128.pow(rng.u32(..25));
            let number = Decimal::from_i128_with_scale(rng.i128(-size..=size), rng.u32(..13));
            for grouping in [Grouping::Indian, Grouping::Western, Grouping::None] {
                assert_eq!(Cell::Number(number).shown(grouping), grouping.format(number));
            }

            let date = Date::from_yo_opt(rng.i32(1990..2100), rng.u32(1..366)).unwrap();
            let mut plain = Vec::new();
            Cell::Date(date).push_plain(&mut plain);
            assert_eq!(Cell::Date(date).shown(Grouping::None), format_date(date));
            assert_eq!(plain, date.to_string().into_bytes());
        }
    }
}
