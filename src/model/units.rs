//! One checked type for each unit. Their bounds keep every product in the rules far from overflow.

use std::fmt;
use std::num::NonZeroU64;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A value that was refused. The message quotes it and says what would be accepted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidValue(pub String);

/// An exact amount of rupees, above zero and below ten crore, held in millionths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Price(NonZeroU64);

impl Price {
    /// The decimals that a price can hold.
    const SCALE: u32 = 6;
    /// One paisa, in millionths of a rupee.
    const PAISA: u64 = 10_000;
    /// Ten crore rupees, in millionths.
    const LIMIT: i128 = 100_000_000 * 1_000_000;

    /// The step to which an entry price is worked out. It is built up from `MIN`, which is 1, so
    /// that it needs no `unwrap`.
    pub const HUNDREDTH_OF_A_PAISA: Self =
        Self(NonZeroU64::MIN.saturating_add(Self::PAISA / 100 - 1));

    /// A price of whole paise. Zero is no price, and gives the smallest there is.
    pub const fn from_paise(paise: u32) -> Self {
        match NonZeroU64::new(paise as u64 * Self::PAISA) {
            Some(millionths) => Self(millionths),
            None => Self(NonZeroU64::MIN),
        }
    }

    pub fn new(rupees: Decimal) -> Result<Self, InvalidValue> {
        let exact = if rupees.scale() > Self::SCALE { rupees.normalize() } else { rupees };
        let Some(shift) = Self::SCALE.checked_sub(exact.scale()) else {
            return Err(InvalidValue(format!("{rupees} has too many decimals: give at most six")));
        };

        let millionths = exact.mantissa() * 10_i128.pow(shift);
        if millionths >= Self::LIMIT {
            return Err(InvalidValue(format!(
                "{rupees} is too large: a price must be below 10,00,00,000"
            )));
        }

        match u64::try_from(millionths).ok().and_then(NonZeroU64::new) {
            Some(millionths) => Ok(Self(millionths)),
            None => {
                Err(InvalidValue(format!("{rupees} is not a price: give an amount above zero")))
            }
        }
    }

    /// This price times a count. `None` if that is zero or too large.
    pub fn times(self, count: u64) -> Option<Self> {
        let millionths = self.0.get().checked_mul(count)?;
        if i128::from(millionths) >= Self::LIMIT {
            return None;
        }
        NonZeroU64::new(millionths).map(Self)
    }

    /// The amount with two decimals, or more where it has them.
    pub fn value(self) -> Decimal {
        let millionths = self.0.get();
        if millionths.is_multiple_of(Self::PAISA) {
            Decimal::new((millionths / Self::PAISA).cast_signed(), 2)
        } else {
            Decimal::new(millionths.cast_signed(), Self::SCALE).normalize()
        }
    }

    pub fn is_multiple_of(self, step: Price) -> bool {
        self.0.get().is_multiple_of(step.0.get())
    }

    /// How far apart two prices are.
    pub fn distance(self, other: Price) -> Decimal {
        self.above(other).abs()
    }

    /// How far this price lies above another.
    pub fn above(self, base: Price) -> Decimal {
        self.value() - base.value()
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

impl Serialize for Price {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Price {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(QuotedPrice)
    }
}

/// Reads a price from text only, since a bare number in a saved file would pass through a float.
struct QuotedPrice;

impl de::Visitor<'_> for QuotedPrice {
    type Value = Price;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number in quotes, such as \"0.05\", so that it stays exact")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Price, E> {
        let rupees = Decimal::from_str_exact(text.trim())
            .map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))?;
        Price::new(rupees).map_err(E::custom)
    }
}

const MOST_SHARES: u64 = 10_000_000_000;

/// A whole number of shares within the bound, long or short.
fn whole_shares(value: Decimal) -> Result<i64, InvalidValue> {
    // Nearly every quantity of a book has no decimals, and so needs no decimal arithmetic.
    if value.scale() == 0
        && let Ok(shares) = i64::try_from(value.mantissa())
        && shares.unsigned_abs() <= MOST_SHARES
    {
        return Ok(shares);
    }

    if !value.is_integer() {
        return Err(InvalidValue(format!("{value} is not a whole number of shares")));
    }
    match value.to_i64() {
        Some(shares) if shares.unsigned_abs() <= MOST_SHARES => Ok(shares),
        _ => {
            Err(InvalidValue(format!("{value} is too large: give at most 10,00,00,00,000 shares")))
        }
    }
}

/// A positive number of shares: a lot or a freeze limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "u64")]
pub struct Shares(NonZeroU64);

impl Shares {
    pub fn new(value: Decimal) -> Result<Self, InvalidValue> {
        match u64::try_from(whole_shares(value)?).ok().and_then(NonZeroU64::new) {
            Some(shares) => Ok(Self(shares)),
            None => Err(InvalidValue(format!("{value} is not a number of shares: give 1 or more"))),
        }
    }

    pub fn get(self) -> i64 {
        self.0.get().cast_signed()
    }

    pub fn value(self) -> Decimal {
        self.get().into()
    }
}

impl TryFrom<u64> for Shares {
    type Error = InvalidValue;
    fn try_from(shares: u64) -> Result<Self, InvalidValue> {
        Self::new(shares.into())
    }
}

impl fmt::Display for Shares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A signed number of shares held: negative is short.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "i64")]
pub struct Quantity(i64);

impl Quantity {
    pub const ZERO: Self = Self(0);

    pub fn new(value: Decimal) -> Result<Self, InvalidValue> {
        whole_shares(value).map(Self)
    }

    pub fn get(self) -> i64 {
        self.0
    }
}

impl TryFrom<i64> for Quantity {
    type Error = InvalidValue;
    fn try_from(shares: i64) -> Result<Self, InvalidValue> {
        Self::new(shares.into())
    }
}

/// The `A:B` of an action. Face values may have decimals, so its terms may too.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ratio(Decimal, Decimal);

impl Ratio {
    pub fn new(a: Decimal, b: Decimal) -> Result<Self, InvalidValue> {
        let a = a.normalize();
        let b = b.normalize();

        if a <= Decimal::ZERO || b <= Decimal::ZERO {
            return Err(InvalidValue(format!(
                "{a}:{b} is not a ratio: both numbers must be above zero, as in 1:3"
            )));
        }
        if a.max(b) > Decimal::from(1_000_000) || a.scale().max(b.scale()) > 4 {
            return Err(InvalidValue(format!(
                "{a}:{b} is too large: each number may be up to 10,00,000, with four decimals"
            )));
        }
        Ok(Self(a, b))
    }

    /// The number before the colon: the new shares, or the old face value.
    pub fn a(self) -> Decimal {
        self.0
    }

    /// The number after the colon: the shares held, or the new face value.
    pub fn b(self) -> Decimal {
        self.1
    }

    pub fn flipped(self) -> Self {
        Self(self.1, self.0)
    }

    /// The same two numbers, the larger first.
    pub fn descending(self) -> Self {
        if self.0 < self.1 { self.flipped() } else { self }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.0, self.1)
    }
}

/// How many decimals a factor is rounded to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u32")]
pub struct FactorDecimals(u32);

impl FactorDecimals {
    pub fn get(self) -> u32 {
        self.0
    }
}

impl Default for FactorDecimals {
    fn default() -> Self {
        Self(6)
    }
}

impl TryFrom<u32> for FactorDecimals {
    type Error = InvalidValue;
    fn try_from(decimals: u32) -> Result<Self, InvalidValue> {
        if (2..=12).contains(&decimals) {
            return Ok(Self(decimals));
        }
        Err(InvalidValue(format!("{decimals} is not a number of factor decimals: give 2 to 12")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn price(text: &str) -> Result<String, InvalidValue> {
        Price::new(text.parse().unwrap()).map(|price| price.to_string())
    }

    #[test]
    fn a_price_shows_two_decimals_or_all_it_has() {
        assert_eq!(price("230").unwrap(), "230.00");
        assert_eq!(price("15.50000000").unwrap(), "15.50");
        assert_eq!(price("0.0125").unwrap(), "0.0125");
    }

    #[test]
    fn units_refuse_what_is_out_of_range() {
        for bad in ["0", "-1", "100000000", "0.0000001", "79228162514264337593543950335"] {
            assert!(price(bad).is_err(), "{bad}");
        }
        assert!(Shares::new("1.5".parse().unwrap()).is_err());
        assert!(Shares::try_from(0).is_err());
        assert!(Quantity::try_from(i64::MIN).is_err());
        assert!(Ratio::new(Decimal::ZERO, Decimal::ZERO).unwrap_err().0.contains("0:0"));
    }
}
