//! A table's cell, as scripts and as people read it. A large book has twenty million, so they are written as bytes.

use chrono::Datelike;
use compact_str::CompactString;
use rust_decimal::Decimal;

use crate::model::text::harmless;
use crate::model::{Code, Date, Grouping, Price, Shares, Symbol};

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// There is nothing to say.
    Empty,
    /// There is a figure, and it is not known. People see the word; scripts see an empty cell.
    Unknown,
    Text(CompactString),
    Date(Date),
    Number(Decimal),
    /// A number that people see with its sign.
    Change(Decimal),
}

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn push_number(out: &mut Vec<u8>, number: Decimal, g: Grouping) {
    let Ok(mut rest) = u64::try_from(number.mantissa().unsigned_abs()) else {
        return out.extend_from_slice(g.of(number).as_bytes());
    };
    let (is_negative, decimals) = (number.is_sign_negative() && rest > 0, number.scale() as usize);
    let whole = (rest.checked_ilog10().unwrap_or(0) as usize + 1).saturating_sub(decimals).max(1);
    let commas = if g == Grouping::None {
        0
    } else {
        (1..whole).filter(|&digits| g.starts_group(digits)).count()
    };
    let (start, len) = (
        out.len(),
        usize::from(is_negative) + whole + commas + usize::from(decimals > 0) + decimals,
    );
    // A copy of a fixed size is much the quickest way to make room. What is not written over is the sign.
    out.extend_from_slice(&[b'-'; 32]);
    out.truncate(start + len);
    let mut places = out.iter_mut().rev();
    let mut put = |byte: u8| places.next().into_iter().for_each(|place| *place = byte);
    let mut next_digit = || {
        let digit = b'0' + (rest % 10) as u8;
        rest /= 10;
        digit
    };
    if decimals > 0 {
        (0..decimals).for_each(|_| put(next_digit()));
        put(b'.');
    }
    for digits in 0..whole {
        if commas > 0 && digits > 0 && g.starts_group(digits) {
            put(b',');
        }
        put(next_digit());
    }
}

/// The last `N` digits of a part of a date.
fn digits<const N: usize>(mut number: u32) -> [u8; N] {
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

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Change(_) | Self::Unknown)
    }

    /// As scripts read it.
    pub fn push_plain(&self, out: &mut Vec<u8>) {
        match self {
            Self::Empty | Self::Unknown => {}
            Self::Text(text) => out.extend_from_slice(harmless(text).as_bytes()),
            Self::Date(date) => {
                let ([a, b, c, d], [e, f], [g, h]) =
                    (digits(date.year().unsigned_abs()), digits(date.month()), digits(date.day()));
                out.extend_from_slice(&[a, b, c, d, b'-', e, f, b'-', g, h]);
            }
            Self::Number(number) | Self::Change(number) => {
                push_number(out, *number, Grouping::None)
            }
        }
    }

    /// As people read it.
    pub fn push_shown(&self, g: Grouping, out: &mut Vec<u8>) {
        match self {
            Self::Empty | Self::Text(_) => self.push_plain(out),
            Self::Unknown => out.extend_from_slice(b"unknown"),
            Self::Date(date) => {
                out.extend_from_slice(&digits::<2>(date.day()));
                out.push(b'-');
                out.extend_from_slice(MONTHS.get(date.month0() as usize).unwrap_or(&"").as_bytes());
                out.push(b'-');
                out.extend_from_slice(&digits::<4>(date.year().unsigned_abs()));
            }
            Self::Number(number) => push_number(out, *number, g),
            Self::Change(number) => {
                if number.is_sign_positive() && !number.is_zero() {
                    out.push(b'+');
                }
                push_number(out, *number, g);
            }
        }
    }

    pub fn shown(&self, g: Grouping) -> String {
        let mut bytes = Vec::new();
        self.push_shown(g, &mut bytes);
        String::from_utf8(bytes).unwrap_or_default()
    }
}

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
    &Code: code => code.clone().map_or(Self::Empty, Self::Text),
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
    use crate::model::text::day;

    #[test]
    fn numbers_and_dates_are_written_as_the_libraries_write_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5_000 {
            let size = 10_i128.pow(rng.u32(..25));
            let number = Decimal::from_i128_with_scale(rng.i128(-size..=size), rng.u32(..13));
            for g in [Grouping::Indian, Grouping::Western, Grouping::None] {
                assert_eq!(Cell::Number(number).shown(g), g.of(number));
            }
            let (date, mut plain) =
                (Date::from_yo_opt(rng.i32(1990..2100), rng.u32(1..366)).unwrap(), Vec::new());
            Cell::Date(date).push_plain(&mut plain);
            assert_eq!(
                (Cell::Date(date).shown(Grouping::None), plain),
                (day(date), date.to_string().into_bytes())
            );
        }
    }
}
