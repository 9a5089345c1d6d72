//! Numbers as people and spreadsheets write them.

use rust_decimal::Decimal;

use super::trimmed;
use crate::model::text::quoted;
use crate::model::{InvalidValue, Price, Quantity, Shares};

/// Which mark sets off the decimals in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
    /// The file does not settle the mark, so each number must show its own.
    Unknown,
}

impl DecimalMark {
    /// The mark that a cell proves, as `227,50` does and `1,840` does not.
    pub fn shown_by(cell: &str) -> Option<Self> {
        let digits = Bare::of(cell).digits;
        match (read_as(&digits, Self::Point).is_some(), read_as(&digits, Self::Comma).is_some()) {
            (true, false) => Some(Self::Point),
            (false, true) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// Which numbers make sense in a cell. Knowing that it is whole settles `4,000` in any file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum NumberKind {
    Whole,
    Any,
}

/// The digits after the last comma of a grouped number, such as `2,66,660`.
const DIGITS_OF_A_GROUP: usize = 3;

/// What may stand before or after an amount. `â‚¹` is `₹` read as Windows-1252.
const AFFIXES: [&str; 9] = ["₹", "â‚¹", "inr", "rs.", "rs", "re.", "re", "/-", "(+)"];

/// A number without its currency, sign or brackets.
struct Bare {
    is_negative: bool,
    /// The digits and marks, with `_` for each blank or apostrophe that groups them.
    digits: String,
}

impl Bare {
    fn of(text: &str) -> Self {
        let lower = trimmed(text).to_lowercase().replace(['−', '–'], "-");
        // A spreadsheet marks text with an apostrophe, and saves ₹ in Windows-1252 as a question
        // mark.
        let mut rest = lower.trim_start_matches(['\'', '?']);

        let mut is_negative = false;
        loop {
            rest = rest.trim();
            if let Some(inner) = strip_affix(rest) {
                rest = inner;
            } else if !is_negative && let Some(inner) = strip_minus(rest) {
                is_negative = true;
                rest = inner;
            } else {
                break;
            }
        }

        let digits = rest
            .chars()
            .map(|c| if c.is_whitespace() || matches!(c, '\'' | '’') { '_' } else { c })
            .collect();
        Self { is_negative, digits }
    }
}

fn strip_affix(text: &str) -> Option<&str> {
    AFFIXES
        .iter()
        .find_map(|affix| text.strip_prefix(affix).or_else(|| text.strip_suffix(affix)))
        .or_else(|| text.strip_prefix('+'))
}

/// The number in `(-)5`, `(5)`, `-5` or `5-`.
fn strip_minus(text: &str) -> Option<&str> {
    text.strip_prefix("(-)")
        .or_else(|| text.strip_prefix('(')?.strip_suffix(')'))
        .or_else(|| text.strip_prefix('-'))
        .or_else(|| text.strip_suffix('-'))
}

fn is_all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of a whole number, if its groups are threes, or the Indian twos before a last three.
fn ungrouped(whole: &str, separator: char) -> Option<String> {
    let groups: Vec<&str> = whole.split([separator, '_']).collect();
    if let [first, middle @ .., last] = groups.as_slice() {
        let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let is_regular = middle.iter().all(|group| group.len() == 2)
            || middle.iter().all(|group| group.len() == 3);
        if !starts_well || !is_regular || last.len() != DIGITS_OF_A_GROUP {
            return None;
        }
    }

    let digits = groups.concat();
    is_all_digits(&digits).then_some(digits)
}

/// The digits with a plain decimal point, if they make a number under this mark.
fn read_as(digits: &str, mark: DecimalMark) -> Option<String> {
    let (point, separator) = if mark == DecimalMark::Comma { (',', '.') } else { ('.', ',') };
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
    let whole = ungrouped(whole, separator)?;
    if !is_all_digits(fraction) || (whole.is_empty() && fraction.is_empty()) {
        return None;
    }
    Some(format!("0{whole}.{fraction}").trim_end_matches('.').to_owned())
}

/// A number such as `3.600100E+04`.
struct Scientific {
    mantissa: Decimal,
    exponent: u32,
}

impl Scientific {
    /// `None` if the digits are not in this notation.
    fn of(digits: &str) -> Option<Self> {
        let (mantissa, exponent) = digits.split_once('e')?;
        let mantissa = Decimal::from_str_exact(&mantissa.replace(',', ".")).ok()?;

        // A negative exponent hides no digits, and is worked into the mantissa at once.
        if let Some(places) = exponent.strip_prefix('-') {
            let fraction = Decimal::try_new(1, places.parse().ok()?).ok()?;
            return Some(Self { mantissa: mantissa.checked_mul(fraction)?, exponent: 0 });
        }
        Some(Self { mantissa, exponent: exponent.parse().ok()? })
    }

    /// A spreadsheet's `3.60E+04` has lost digits, and is refused. `text` is for the message.
    fn value(&self, text: &str) -> Result<Decimal, InvalidValue> {
        /// NSE's own files have this many, as in `1.200000E+07`, so such a number is taken as it is.
        const DECIMALS_OF_NSE: u32 = 6;
        /// Beyond this, a number is too large for any use, and writing it in full would not help.
        const LARGEST_EXPONENT: u32 = 18;

        let Self { mantissa, exponent } = *self;
        let hides_digits = exponent > mantissa.scale();
        if hides_digits && mantissa.scale() < DECIMALS_OF_NSE && exponent <= LARGEST_EXPONENT {
            return Err(InvalidValue(format!(
                "{} may have lost digits in a spreadsheet: write the number in full",
                quoted(text)
            )));
        }

        let power = 10_u64.checked_pow(exponent);
        let value = power.and_then(|power| mantissa.checked_mul(power.into()));
        value.map(|value| value.normalize()).ok_or_else(|| too_large(text))
    }
}

fn too_large(text: &str) -> InvalidValue {
    InvalidValue(format!("{} is too large, or has too many digits", quoted(text)))
}

/// Reads digits with at most one point, which is nearly every cell of an exchange's file.
fn plain(text: &str) -> Option<Decimal> {
    if text.is_empty() || text == "." {
        return None;
    }

    let mut digits = 0_i64;
    let mut scale = None;
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => {
                digits = digits.checked_mul(10)?.checked_add(i64::from(byte - b'0'))?;
                scale = scale.map(|scale| scale + 1);
            }
            b'.' if scale.is_none() => scale = Some(0),
            _ => return None,
        }
    }
    Decimal::try_new(digits, scale.unwrap_or(0)).ok()
}

fn parse(text: &str, mark: DecimalMark, kind: NumberKind) -> Result<Decimal, InvalidValue> {
    let quick = match text.strip_prefix('-') {
        Some(digits) => plain(digits).map(|value| -value),
        None => plain(text),
    };
    if let Some(value) = quick {
        // `1.840` may mean 1840, unless the file has decimal points and the cell may have a fraction.
        let point_may_group = value.scale() == DIGITS_OF_A_GROUP as u32;
        let expects_decimal_point = mark == DecimalMark::Point && kind == NumberKind::Any;
        if !point_may_group || expects_decimal_point {
            return Ok(value);
        }
    }

    let Bare { is_negative, digits } = Bare::of(text);
    let value = match Scientific::of(&digits) {
        Some(scientific) => scientific.value(text)?,
        None => {
            let reading = choose_reading(text, &digits, mark, kind)?;
            Decimal::from_str_exact(&reading).map_err(|_| too_large(text))?
        }
    };
    Ok(if is_negative { -value } else { value })
}

/// Reads the digits with a decimal point and with a decimal comma, and gives the reading that is
/// meant. `text` is for the message.
fn choose_reading(
    text: &str,
    digits: &str,
    mark: DecimalMark,
    kind: NumberKind,
) -> Result<String, InvalidValue> {
    let (by_point, by_comma) =
        match (read_as(digits, DecimalMark::Point), read_as(digits, DecimalMark::Comma)) {
            (Some(by_point), Some(by_comma)) if by_point != by_comma => (by_point, by_comma),
            (Some(by_point), _) => return Ok(by_point),
            (None, Some(by_comma)) if mark != DecimalMark::Point => return Ok(by_comma),
            (None, _) => {
                return Err(InvalidValue(format!(
                    "{} is not a number: write it like 227.50 or 2,66,660",
                    quoted(text)
                )));
            }
        };

    // Both readings are possible, as for `4,000`. A whole number takes the one without a fraction.
    match (kind, mark) {
        (NumberKind::Whole, _) if !by_point.contains('.') => Ok(by_point),
        (NumberKind::Any, DecimalMark::Point) => Ok(by_point),
        (NumberKind::Whole, DecimalMark::Unknown) | (_, DecimalMark::Comma) => Ok(by_comma),
        (NumberKind::Whole, DecimalMark::Point) | (NumberKind::Any, DecimalMark::Unknown) => {
            Err(InvalidValue(format!(
                "{} could be {} or {}: write it without grouping, and with two decimals or none",
                quoted(text),
                without_padding(&by_point),
                without_padding(&by_comma)
            )))
        }
    }
}

/// A reading without its leading and trailing zeros.
fn without_padding(reading: &str) -> String {
    reading.parse::<Decimal>().map(|value| value.normalize().to_string()).unwrap_or_default()
}

/// An amount, cleared of the noise of a spreadsheet's floats: `110.64999999999999` is 110.65.
pub fn decimal(text: &str, mark: DecimalMark) -> Result<Decimal, InvalidValue> {
    const MOST_DECIMALS_MEANT: u32 = 9;
    const DIGITS_WITHOUT_NOISE: u32 = 14;

    let value = parse(text, mark, NumberKind::Any)?;
    if value.scale() <= MOST_DECIMALS_MEANT {
        return Ok(value);
    }
    Ok(value.round_sf(DIGITS_WITHOUT_NOISE).unwrap_or(value).normalize())
}

/// A number that should be whole, such as a quantity. The caller refuses a fraction.
pub fn integer(text: &str, mark: DecimalMark) -> Result<Decimal, InvalidValue> {
    parse(text, mark, NumberKind::Whole)
}

/// A price that a user typed.
pub fn price(text: &str) -> Result<Price, InvalidValue> {
    Price::new(decimal(text, DecimalMark::Point)?)
}

/// Prices with commas between them. `1,400` and `₹1,400` are more likely one price than two, so they
/// are refused.
pub fn prices(text: &str) -> Result<Vec<Price>, InvalidValue> {
    let parts: Vec<&str> = text.split(',').map(str::trim).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() {
        // The text has only commas and blanks, which `price` refuses in its usual words.
        return Ok(vec![price(text)?]);
    }

    if let Some(part) = parts.iter().find(|part| has_blank_between_digits(part)) {
        return Err(InvalidValue(format!(
            "{} has a blank in it: put commas between prices, and none within one",
            quoted(part)
        )));
    }
    for (first, next) in parts.iter().zip(parts.iter().skip(1)) {
        if may_be_one_price(first, next) {
            return Err(InvalidValue(format!(
                "{first},{next} could be one price or two: write a price without commas, or give \
                 each by itself"
            )));
        }
    }
    parts.into_iter().map(price).collect()
}

fn has_blank_between_digits(text: &str) -> bool {
    text.split_whitespace().filter(|word| word.contains(|c: char| c.is_ascii_digit())).count() > 1
}

/// Whether the comma between two parts may group one price's digits, as in `1,050` and `Rs 1,400/-`.
/// `95,100` is two prices, since they are near enough to be strikes of one share.
fn may_be_one_price(first: &str, next: &str) -> bool {
    /// A price of this many times the one before it is not taken for the next strike.
    const TOO_STEEP_A_RISE: u32 = 3;

    // The digits that touch the comma. `40/-,100/-` and `₹40,₹100` have none on one side.
    let lead = first.rsplit(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    let group = next.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    if group.len() > 1 && group.starts_with('0') {
        return true;
    }

    // In `97.5,100` the digits before the comma are decimals.
    let is_whole = Bare::of(first).digits == lead;
    if !is_whole || group.len() != DIGITS_OF_A_GROUP {
        return false;
    }
    let (Ok(thousands), Ok(rest)) = (lead.parse::<u32>(), group.parse::<u32>()) else {
        return false;
    };
    thousands < 100 && rest >= TOO_STEEP_A_RISE * thousands
}

pub fn shares(text: &str) -> Result<Shares, InvalidValue> {
    Shares::new(integer(text, DecimalMark::Point)?)
}

pub fn quantity(text: &str) -> Result<Quantity, InvalidValue> {
    Quantity::new(integer(text, DecimalMark::Point)?)
}

/// The paise in rupees that are written in the plainest way, as `540` or `528.15`. `None` for any
/// other text, which is left to [`decimal`].
#[inline]
pub fn plain_paise(text: &str) -> Option<u32> {
    /// With two more digits for the paise, this many still fit a `u32`.
    const LONGEST_RUPEES: usize = 7;

    let (rupees, tens, units) = match *text.as_bytes() {
        [ref rupees @ .., b'.', tens, units] => (rupees, tens, units),
        [ref rupees @ .., b'.', tens] => (rupees, tens, b'0'),
        ref rupees => (rupees, b'0', b'0'),
    };
    if rupees.is_empty() || rupees.len() > LONGEST_RUPEES {
        return None;
    }

    let mut paise = 0;
    for &digit in rupees.iter().chain(&[tens, units]) {
        paise = paise * 10 + char::from(digit).to_digit(10)?;
    }
    Some(paise)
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
            assert_eq!(decimal(text, DecimalMark::Point).unwrap().to_string(), want, "{text}");
        }
    }

    #[test]
    fn a_decimal_comma_is_read_only_where_it_is_certain() {
        assert_eq!(decimal("1.840,50", DecimalMark::Unknown).unwrap().to_string(), "1840.50");
        assert_eq!(decimal("1.840", DecimalMark::Comma).unwrap().to_string(), "1840");
        assert_eq!(integer("4.000", DecimalMark::Unknown).unwrap().to_string(), "4000");
        assert_eq!(integer("4,000", DecimalMark::Comma).unwrap().to_string(), "4000");
        assert!(
            decimal("1,840", DecimalMark::Unknown).unwrap_err().0.contains("could be 1840 or 1.84")
        );
        assert!(integer("4.000", DecimalMark::Point).unwrap_err().0.contains("could be 4 or 4000"));
    }

    #[test]
    fn doubtful_numbers_are_refused() {
        for bad in
            ["", ".", "227,50", "1,23,4", "12 5", "--5", "1.2.3", "6.08E+04", "1e999", "NaN", "5%"]
        {
            assert!(decimal(bad, DecimalMark::Point).is_err(), "{bad}");
        }
        assert!(price(&"9".repeat(40)).unwrap_err().0.contains("too large"));
    }

    #[test]
    fn a_price_with_grouped_digits_is_never_taken_for_several() {
        let grouped = "1,400|₹1,400|Rs 1,400|Rs.1,400/-|1,400/-|1,400 INR|'1,400|₹1,400.50|\
                       1,30,500|₹1,400,₹1,420|950,1,000";
        for text in grouped.split('|') {
            assert!(prices(text).unwrap_err().0.contains("could be one price or two"), "{text}");
        }

        let several = "100,110,120|95,100|50,100|100,500|235,230|50,100,150|40,60,100|100,300,500|\
                       97.5,100|2.5,100|1400,1420|₹95,100|₹40,₹100|40/-,100/-";
        for text in several.split('|') {
            assert_eq!(prices(text).unwrap().len(), text.split(',').count(), "{text}");
        }
    }

    #[test]
    fn plain_rupees_are_read_as_any_others_and_nothing_else_is_plain() {
        for text in ["540", "528.15", "0.05", "12.5", "007", "9999999.99"] {
            let paise = Decimal::new(plain_paise(text).unwrap().into(), 2);
            assert_eq!(decimal(text, DecimalMark::Point), Ok(paise), "{text}");
        }
        for text in ["", ".5", "5.", "1.840", "1,840", "-5", "+5", "1.2.3", "1e3", "12345678", "₹5"]
        {
            assert_eq!(plain_paise(text), None, "{text}");
        }
    }
}
