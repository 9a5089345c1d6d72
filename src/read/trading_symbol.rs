//! Contracts named in one word, such as `PATANJALI25SEP606.65CE`.

use super::{date, number};
use crate::model::{Calendar, Date, OptionType, Price};

/// Some lists do not say which underlyings are indices, so these are known by name.
pub fn is_index(symbol: &str) -> bool {
    let symbol = symbol.to_ascii_uppercase();
    symbol.contains("NIFTY") || symbol.starts_with("SENSEX") || ["BANKEX", "INDIAVIX"].contains(&symbol.as_str())
}

pub struct Named {
    pub symbol: String,
    /// By rule: the name holds only the month.
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
}

/// `None` for anything but a monthly future or option.
pub fn parse(name: &str) -> Option<Named> {
    let name: String = name.split_whitespace().collect::<String>().to_ascii_uppercase();
    let types = [OptionType::Future, OptionType::Call, OptionType::Put];
    let (option_type, rest) = types.into_iter().find_map(|t| Some((t, name.strip_suffix(t.code())?)))?;
    let stem = rest.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let strike = number::price(rest.get(stem.len()..)?).ok();
    let (symbol, when) = stem.split_at_checked(stem.len().checked_sub(5)?)?;
    let (year, month) = when.split_at_checked(2)?;
    let first = Date::from_ymd_opt(2000 + i32::from(year.parse::<u8>().ok()?), date::month(month)?, 1)?;
    let sound = !symbol.is_empty() && strike.is_none() == (option_type == OptionType::Future);
    let expiry = Calendar::default().monthly_expiry(first)?;
    sound.then_some(Named { symbol: symbol.to_owned(), expiry, option_type, strike })
}
