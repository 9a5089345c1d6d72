//! Numbers as people and spreadsheets write them.

use rust_decimal::Decimal;

use super::trimmed;
use crate::model::text::quoted;
use crate::model::{Invalid, Price, Quantity, Shares};

/// Which mark sets off the decimals in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
    /// Either: each number must show which.
    Unknown,
}

impl Mark {
    /// The mark that a cell proves, as `227,50` does and `1,840` does not.
    pub fn shown_by(cell: &str) -> Option<Self> {
        let (_, digits) = bare(cell);
        let fits = |mark| read_as(&digits, mark).is_some();
        match (fits(Self::Point), fits(Self::Comma)) {
            (true, false) => Some(Self::Point),
            (false, true) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// The sign, and the digits and marks, without currency, brackets or grouping by blanks.
fn bare(text: &str) -> (bool, String) {
    let lower = trimmed(text).to_lowercase().replace(['−', '–'], "-");
    // A spreadsheet marks text with an apostrophe, and saves ₹ in Windows-1252 as a question mark.
    let (mut rest, mut minus) = (lower.trim_start_matches(['\'', '?']), 0);
    loop {
        rest = rest.trim();
        let affixes = ["₹", "â‚¹", "inr", "rs.", "rs", "re.", "re", "/-", "(+)"];
        let plain =
            affixes.iter().find_map(|a| rest.strip_prefix(a).or_else(|| rest.strip_suffix(a)));
        let bracketed = || rest.strip_prefix('(')?.strip_suffix(')');
        let negative = || {
            rest.strip_prefix("(-)")
                .or_else(bracketed)
                .or(rest.strip_prefix('-'))
                .or(rest.strip_suffix('-'))
        };
        rest = match (plain.or(rest.strip_prefix('+')), negative()) {
            (Some(inner), _) => inner,
            (None, Some(inner)) if minus == 0 => {
                minus += 1;
                inner
            }
            _ => break,
        };
    }
    (
        minus == 1,
        rest.chars()
            .map(|c| if c.is_whitespace() || matches!(c, '\'' | '’') { '_' } else { c })
            .collect(),
    )
}

/// Groups of three, or the Indian twos before a last three.
fn ungrouped(whole: &str, separator: char) -> Option<String> {
    let groups: Vec<&str> = whole.split([separator, '_']).collect();
    let well_formed = match groups.as_slice() {
        [first, middle @ .., last] => {
            let even = middle.iter().all(|group| group.len() == 2)
                || middle.iter().all(|group| group.len() == 3);
            (1..=3).contains(&first.len()) && !first.starts_with('0') && even && last.len() == 3
        }
        _ => true,
    };
    Some(groups.concat()).filter(|digits| well_formed && digits.bytes().all(|b| b.is_ascii_digit()))
}

/// The digits with a plain decimal point, if they make a number under this mark.
fn read_as(digits: &str, mark: Mark) -> Option<String> {
    let (point, separator) = if mark == Mark::Comma { (',', '.') } else { ('.', ',') };
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
    let whole = ungrouped(whole, separator)?;
    let sound = fraction.bytes().all(|b| b.is_ascii_digit()) && whole.len() + fraction.len() > 0;
    sound.then(|| format!("0{whole}.{fraction}").trim_end_matches('.').to_owned())
}

/// `3.600100E+04`. A spreadsheet's `3.60E+04` has lost digits, and is refused.
fn scientific(text: &str, mantissa: &str, exponent: &str) -> Option<Result<Decimal, Invalid>> {
    let value = Decimal::from_str_exact(&mantissa.replace(',', ".")).ok()?;
    if let Some(places) = exponent.strip_prefix('-') {
        let tenths = Decimal::try_new(1, places.parse().ok()?).ok()?;
        return value.checked_mul(tenths).map(|value| Ok(value.normalize()));
    }
    let exponent: u32 = exponent.parse().ok()?;
    if exponent > value.scale() && value.scale() < 6 && exponent <= 18 {
        return Some(Err(Invalid(format!(
            "{} may have lost digits in a spreadsheet: write the number in full",
            quoted(text)
        ))));
    }
    let scaled = 10_u64.checked_pow(exponent).and_then(|power| value.checked_mul(power.into()));
    Some(scaled.map(|value| value.normalize()).ok_or_else(|| too_large(text)))
}

fn too_large(text: &str) -> Invalid {
    Invalid(format!("{} is too large, or has too many digits", quoted(text)))
}

/// Digits with at most one point, which is nearly every cell of an exchange's file.
fn plain(text: &str) -> Option<Decimal> {
    let (mut digits, mut scale) = (0_i64, None);
    for byte in text.bytes() {
        match (byte, &mut scale) {
            (b'0'..=b'9', _) => {
                digits = digits.checked_mul(10)?.checked_add(i64::from(byte - b'0'))?;
                scale = scale.map(|scale| scale + 1);
            }
            (b'.', None) => scale = Some(0),
            _ => return None,
        }
    }
    Decimal::try_new(digits, scale.unwrap_or(0)).ok().filter(|_| !text.is_empty() && text != ".")
}

/// `whole` says that only a whole number makes sense here, which settles `4,000` in any file.
fn parse(text: &str, mark: Mark, whole: bool) -> Result<Decimal, Invalid> {
    let quick = text
        .strip_prefix('-')
        .map_or_else(|| plain(text), |digits| plain(digits).map(|value| -value));
    if let Some(value) = quick.filter(|value| value.scale() != 3 || (mark == Mark::Point && !whole))
    {
        return Ok(value);
    }
    let (negative, digits) = bare(text);
    let signed = |value: Decimal| if negative { -value } else { value };
    if let Some(value) =
        digits.split_once('e').and_then(|(mantissa, exponent)| scientific(text, mantissa, exponent))
    {
        return value.map(signed);
    }
    let unclear = |a: &str, b: &str| {
        let [a, b] = [a, b].map(|digits| {
            digits.parse::<Decimal>().map(|n| n.normalize().to_string()).unwrap_or_default()
        });
        Invalid(format!(
            "{} could be {a} or {b}: write it without grouping, and with two decimals or none",
            quoted(text)
        ))
    };
    let chosen = match (read_as(&digits, Mark::Point), read_as(&digits, Mark::Comma), mark) {
        (Some(point), Some(comma), _) if point == comma => point,
        (Some(point), Some(_), _) if whole && !point.contains('.') => point,
        (Some(point), Some(comma), Mark::Point) if whole => return Err(unclear(&point, &comma)),
        (Some(_), Some(comma), _) if whole => comma,
        (Some(point), Some(comma), Mark::Unknown) => return Err(unclear(&point, &comma)),
        (_, Some(comma), Mark::Comma) | (None, Some(comma), Mark::Unknown) => comma,
        (Some(point), _, _) => point,
        (None, ..) => {
            return Err(Invalid(format!(
                "{} is not a number: write it like 227.50 or 2,66,660",
                quoted(text)
            )));
        }
    };
    Decimal::from_str_exact(&chosen).map(signed).map_err(|_| too_large(text))
}

/// An amount, cleared of the noise that a spreadsheet's floats leave in the fifteenth digit.
pub fn decimal(text: &str, mark: Mark) -> Result<Decimal, Invalid> {
    let value = parse(text, mark, false)?;
    Ok(if value.scale() > 9 { value.round_sf(14).unwrap_or(value).normalize() } else { value })
}

pub fn integer(text: &str, mark: Mark) -> Result<Decimal, Invalid> {
    parse(text, mark, true)
}

/// A price that a user typed.
pub fn price(text: &str) -> Result<Price, Invalid> {
    Price::new(decimal(text, Mark::Point)?)
}

/// Prices with commas between them. `1,400` is more likely one price than two, so it is refused.
pub fn prices(text: &str) -> Result<Vec<Price>, Invalid> {
    let parts: Vec<&str> = text.split(',').map(str::trim).filter(|part| !part.is_empty()).collect();
    let has_a_gap = |part: &&&str| {
        part.split_whitespace().filter(|word| word.contains(|c: char| c.is_ascii_digit())).count()
            > 1
    };
    if let Some(part) = parts.iter().find(has_a_gap) {
        return Err(Invalid(format!(
            "{} has a blank in it: put commas between prices, and none within one",
            quoted(part)
        )));
    }
    for (first, next) in parts.iter().zip(parts.iter().skip(1)) {
        let (whole, lead) = (
            next.split('.').next().unwrap_or_default(),
            first.parse::<u32>().ok().filter(|&lead| lead < 100),
        );
        let is_far = |lead: u32| whole.parse::<u32>().is_ok_and(|rest| rest >= 3 * lead);
        if whole.len() > 1
            && (whole.starts_with('0') || (whole.len() == 3 && lead.is_some_and(is_far)))
        {
            return Err(Invalid(format!(
                "{first},{next} could be one price or two: write a price without commas, or give each by itself"
            )));
        }
    }
    if parts.is_empty() {
        price(text).map(|one| vec![one])
    } else {
        parts.into_iter().map(price).collect()
    }
}

pub fn shares(text: &str) -> Result<Shares, Invalid> {
    Shares::new(integer(text, Mark::Point)?)
}

pub fn quantity(text: &str) -> Result<Quantity, Invalid> {
    Quantity::new(integer(text, Mark::Point)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_read() {
        let cases = [
            ("2,66,660", "266660"),
            ("1,266,660.50", "1266660.50"),
            ("₹ 1,840", "1840"),
            ("Rs.1800/-", "1800"),
            ("1 840.5", "1840.5"),
            ("(4000)", "-4000"),
            ("(-)4,000", "-4000"),
            ("−4000", "-4000"),
            ("3.600100E+04", "36001"),
            ("110.64999999999999", "110.65"),
            (".5", "0.5"),
            ("5E-02", "0.05"),
            ("?227.50", "227.50"),
        ];
        for (text, want) in cases {
            assert_eq!(decimal(text, Mark::Point).unwrap().to_string(), want, "{text}");
        }
    }

    #[test]
    fn a_decimal_comma_is_read_only_where_it_is_certain() {
        assert_eq!(decimal("1.840,50", Mark::Unknown).unwrap().to_string(), "1840.50");
        assert_eq!(decimal("1.840", Mark::Comma).unwrap().to_string(), "1840");
        assert_eq!(integer("4.000", Mark::Unknown).unwrap().to_string(), "4000");
        assert_eq!(integer("4,000", Mark::Comma).unwrap().to_string(), "4000");
        assert!(decimal("1,840", Mark::Unknown).unwrap_err().0.contains("could be 1840 or 1.84"));
        assert!(integer("4.000", Mark::Point).unwrap_err().0.contains("could be 4 or 4000"));
    }

    #[test]
    fn doubtful_numbers_are_refused() {
        for bad in
            ["", ".", "227,50", "1,23,4", "12 5", "--5", "1.2.3", "6.08E+04", "1e999", "NaN", "5%"]
        {
            assert!(decimal(bad, Mark::Point).is_err(), "{bad}");
        }
        assert!(price(&"9".repeat(40)).unwrap_err().0.contains("too large"));
    }
}
