//! Contracts named in one cell, such as `PATANJALI25SEP606.65CE`, `ACME29SEP26200CE` or
//! `ACME 29 Sep 2026 200 CALL`.

use chrono::Datelike;

use super::codes::{among, option_type};
use super::date::{self, assemble};
use super::number;
use crate::model::{Calendar, Date, OptionType, Price, Symbol};

const LONGEST_NAME: usize = 80;

/// Words before a symbol, or after it, that say nothing about the contract.
const LABELS: [&str; 20] = [
    "NSE", "BSE", "NFO", "BFO", "FO", "NSEFO", "MCX", "CDS", "OPT", "OPTSTK", "OPTIDX", "FUTIDX",
    "OPTION", "SO", "IO", "ST", "ND", "RD", "TH", "RS",
];

/// Some lists do not say which underlyings are indices, so these are known by name.
pub fn is_index(symbol: &str) -> bool {
    // Every index has an X or a Y in its name. Most stocks have neither, and are settled quickly.
    symbol.bytes().any(|byte| matches!(byte, b'X' | b'Y' | b'x' | b'y'))
        && (has_word(symbol, "NIFTY")
            || has_word(symbol, "SENSEX")
            || among(symbol, &["BANKEX", "INDIAVIX"]))
}

#[inline]
fn has_word(symbol: &str, word: &str) -> bool {
    symbol.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether stock contracts expire on this day by NSE's rule. In a year whose holidays are not
/// known, one may have moved the expiry a day earlier.
pub fn is_real_expiry(day: Date) -> bool {
    let calendar = Calendar::default();
    let Some(due) = calendar.monthly_expiry(day) else { return false };
    due == day || (!calendar.knows_holidays_of(day) && due.pred_opt() == Some(day))
}

/// How much a name says about its expiry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NamedExpiry {
    Day(Date),
    /// A month and a year, as in `25AUG`. The date is the first of that month.
    Month(Date),
    /// A month whose year is not certain. The number in `25 AUG` may be a day or a year, and `AUG`
    /// has none.
    NoYear {
        month: u32,
        number: Option<u32>,
    },
}

impl NamedExpiry {
    fn month(self) -> u32 {
        match self {
            Self::Day(date) | Self::Month(date) => date.month(),
            Self::NoYear { month, .. } => month,
        }
    }

    pub fn allows(self, expiry: Date) -> bool {
        match self {
            Self::Day(day) => day == expiry,
            Self::Month(first) => expiry.with_day(1) == Some(first),
            Self::NoYear { month, .. } => expiry.month() == month,
        }
    }
}

/// One reading of a name's expiry and strike. A future has no strike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NameReading {
    pub expiry: NamedExpiry,
    pub strike: Option<Price>,
}

impl NameReading {
    fn may_be(self, other: Self) -> bool {
        self.strike == other.strike && self.expiry.month() == other.expiry.month()
    }
}

/// What a contract's name says.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TradingSymbol {
    pub symbol: String,
    pub option_type: OptionType,
    pub terms: NameReading,
    /// A second reading. For `29SEP26200`, `terms` has September 2029 and the strike 26200, and this
    /// has 29 September 2026 and the strike 200.
    pub day_first: Option<NameReading>,
}

impl TradingSymbol {
    fn new(symbol: &str, option_type: OptionType, terms: NameReading) -> Self {
        Self { symbol: symbol.to_owned(), option_type, terms, day_first: None }
    }

    fn readings(&self) -> impl Iterator<Item = NameReading> {
        self.day_first.into_iter().chain([self.terms])
    }

    /// Whether two names, perhaps in different styles, can be of one contract.
    pub fn may_be(&self, other: &Self) -> bool {
        self.symbol == other.symbol
            && self.option_type == other.option_type
            && self.readings().any(|own| other.readings().any(|theirs| own.may_be(theirs)))
    }
}

/// A run of digits or of letters.
#[derive(Clone, Copy)]
struct NamePiece<'a> {
    text: &'a str,
    /// Nothing stands between this piece and the one before.
    is_joined: bool,
}

impl NamePiece<'_> {
    fn month(&self) -> Option<u32> {
        date::month(self.text)
    }

    fn is_short_number(&self) -> bool {
        self.text.len() <= 2 && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn is_zero(&self) -> bool {
        self.text.bytes().all(|byte| byte == b'0' || byte == b'.')
    }
}

fn is_part_of_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.'
}

/// The pieces of a name, without its labels.
fn pieces(text: &str) -> Vec<NamePiece<'_>> {
    let mut pieces = Vec::new();
    for mut word in text.split(|c: char| c.is_whitespace() || "-_/|:,'()".contains(c)) {
        let mut is_joined = false;
        while !word.is_empty() {
            let (text, rest) = word.split_at(length_of_first_piece(word));
            if !among(text, &LABELS) {
                pieces.push(NamePiece { text, is_joined });
            }
            word = rest;
            is_joined = true;
        }
    }
    pieces
}

fn length_of_first_piece(word: &str) -> usize {
    let is_number = word.starts_with(is_part_of_number);
    let length = word.find(|c| is_part_of_number(c) != is_number).unwrap_or(word.len());

    // AUGFUT is two words.
    let is_month_and_type = length > 3
        && word.get(..3).and_then(date::month).is_some()
        && word.get(3..length).and_then(option_type).is_some();
    if is_month_and_type { 3 } else { length }
}

/// The expiry that some pieces spell, if they spell one and nothing else.
fn expiry_in(pieces: &[NamePiece]) -> Option<NamedExpiry> {
    match pieces {
        [only] => match only.month() {
            Some(month) => Some(NamedExpiry::NoYear { month, number: None }),
            None => date::compact(only.text).map(NamedExpiry::Day),
        },
        [first, second] => month_and_number(first, second),
        [first, second, third] => full_date(first, second, third).map(NamedExpiry::Day),
        _ => None,
    }
}

/// The number is a year in `AUG25`, `25AUG` and `AUG 2025`. In `AUG 25` and `25 AUG` it may be a
/// day.
fn month_and_number(first: &NamePiece, second: &NamePiece) -> Option<NamedExpiry> {
    match (first.month(), second.month()) {
        (Some(month), _) if second.is_joined || second.text.len() == 4 => {
            assemble(second.text, month, "1").map(NamedExpiry::Month)
        }
        (Some(month), _) if second.is_short_number() => {
            Some(NamedExpiry::NoYear { month, number: second.text.parse().ok() })
        }
        (_, Some(month)) if second.is_joined && first.text.len() == 2 => {
            assemble(first.text, month, "1").map(NamedExpiry::Month)
        }
        (_, Some(month)) if first.is_short_number() => {
            Some(NamedExpiry::NoYear { month, number: first.text.parse().ok() })
        }
        _ => None,
    }
}

fn full_date(first: &NamePiece, second: &NamePiece, third: &NamePiece) -> Option<Date> {
    let day = date::parse(&format!("{}-{}-{}", first.text, second.text, third.text)).ok()?;

    // Some brokers write the year first. A date that is an expiry only when read so is not guessed.
    let year_first = second.month().and_then(|month| assemble(first.text, month, third.text));
    if !is_real_expiry(day) && year_first.is_some_and(is_real_expiry) {
        return None;
    }
    Some(day)
}

/// `29SEP` and `26200`, or `2026200`, as a day, a year and a strike.
fn day_first(before: &[NamePiece], digits: NamePiece, year_length: usize) -> Option<NameReading> {
    let [day, month] = before else { return None };
    let (year, strike) = digits.text.split_at_checked(year_length)?;
    if !digits.is_joined || strike.starts_with(['0', '.']) {
        return None;
    }

    let expiry = assemble(year, month.month()?, day.text)?;
    Some(NameReading {
        expiry: NamedExpiry::Day(expiry),
        strike: Some(number::price(strike).ok()?),
    })
}

fn option_terms(expiry: &[NamePiece], strike: &NamePiece) -> Option<NameReading> {
    Some(NameReading { expiry: expiry_in(expiry)?, strike: Some(number::price(strike.text).ok()?) })
}

/// Some terminals name a future by its symbol and expiry alone.
fn is_only_an_expiry(pieces: &[NamePiece]) -> bool {
    matches!(expiry_in(pieces), Some(NamedExpiry::Day(day)) if is_real_expiry(day))
}

/// Reads what follows the symbol. `labelled` is the type that a label before the symbol gave.
fn after_symbol(symbol: &str, rest: &str, labelled: Option<OptionType>) -> Option<TradingSymbol> {
    let mut pieces = pieces(rest);
    let type_at = pieces.iter().position(|piece| option_type(piece.text).is_some());
    let kind = match type_at.and_then(|at| option_type(pieces.get(at)?.text)).or(labelled) {
        Some(kind) => kind,
        None if is_only_an_expiry(&pieces) => OptionType::Future,
        None => return None,
    };
    // The strike may precede the expiry only if the type does too, as in `200 CE 25 AUG 26`.
    let strike_may_be_first = type_at.is_some_and(|at| at <= 1) && pieces.len() > 2;
    pieces.retain(|piece| option_type(piece.text) != Some(kind));

    if kind == OptionType::Future {
        // Some terminals print a future's strike as 0.00.
        pieces.retain(|piece| !piece.is_zero());
        return Some(TradingSymbol::new(
            symbol,
            kind,
            NameReading { expiry: expiry_in(&pieces)?, strike: None },
        ));
    }

    let (first, after_first) = pieces.split_first()?;
    let (last, before_last) = pieces.split_last()?;
    let strike_first = if strike_may_be_first { option_terms(after_first, first) } else { None };
    let strike_last = option_terms(before_last, last);
    match (strike_first, strike_last) {
        // In `CE 20 AUG 26` the strike is 20. It could be 26, but `20 AUG` would then have no year.
        (Some(terms), None | Some(NameReading { expiry: NamedExpiry::NoYear { .. }, .. })) => {
            Some(TradingSymbol::new(symbol, kind, terms))
        }
        (None, Some(terms)) => {
            // `25AUG2026200` has a year of four digits if that makes its day a real expiry.
            if let Some(in_full) = day_first(before_last, *last, 4)
                && matches!(in_full.expiry, NamedExpiry::Day(day) if is_real_expiry(day))
            {
                return Some(TradingSymbol::new(symbol, kind, in_full));
            }
            let day_first = day_first(before_last, *last, 2);
            Some(TradingSymbol { day_first, ..TradingSymbol::new(symbol, kind, terms) })
        }
        (Some(_), Some(_)) | (None, None) => None,
    }
}

/// Reads a contract's name. Gives `None` for anything but a future or option with a month in its
/// name.
pub fn parse(name: &str) -> Option<TradingSymbol> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    after_labels(name.to_ascii_uppercase().trim(), None)
}

/// Reads a name that may start with labels, as `NFO:ACME26AUGFUT` does. BSE is a symbol too, so a
/// first word is a label only if a contract can be read without it.
fn after_labels(name: &str, labelled: Option<OptionType>) -> Option<TradingSymbol> {
    let without_label = name.split_once([' ', ':', '|', '-', '_']).and_then(|(word, rest)| {
        if among(word, &["FUT", "FUTSTK", "FUTIDX", "SF", "IF"]) {
            after_labels(rest.trim_start(), Some(OptionType::Future))
        } else if among(word, &LABELS) {
            after_labels(rest.trim_start(), labelled)
        } else {
            None
        }
    });
    without_label.or_else(|| from_symbol(name, labelled))
}

/// Reads a name that starts with its symbol, which is the shortest start that leaves a readable rest.
fn from_symbol(name: &str, labelled: Option<OptionType>) -> Option<TradingSymbol> {
    for (at, c) in name.char_indices() {
        let (symbol, rest) = name.split_at(at);
        let may_end =
            !c.is_ascii_alphabetic() && symbol.contains(|c: char| c.is_ascii_alphabetic());
        // Cutting a number in two would turn a strike's or a date's first digits into the
        // symbol's last.
        let cuts_number = c.is_ascii_digit() && symbol.ends_with(|c: char| c.is_ascii_digit());
        if may_end
            && !cuts_number
            && !symbol.ends_with('-')
            && let Some(named) = after_symbol(symbol, rest, labelled)
        {
            return if has_date(symbol) { None } else { Some(named) };
        }

        if !Symbol::allows(c) {
            break;
        }
    }
    None
}

/// Whether a text has several pieces and one is a month, as `ACME25AUG` has and no symbol does.
fn has_date(text: &str) -> bool {
    let pieces = pieces(text);
    pieces.len() > 1 && pieces.iter().any(|piece| piece.month().is_some())
}

/// Whether a name is meant to be that of a future or option, even if it cannot be read.
pub fn looks_like_contract(name: &str) -> bool {
    let pieces = pieces(name);
    let after_first = pieces.get(1..).unwrap_or_default();

    let has_number =
        after_first.iter().any(|piece| piece.text.starts_with(|c: char| c.is_ascii_digit()));
    let has_month = after_first.iter().any(|piece| piece.month().is_some());
    let has_type = after_first.iter().any(|piece| option_type(piece.text).is_some());
    let is_future = pieces.len() > 1
        && pieces.iter().any(|piece| among(piece.text, &["FUT", "FUTSTK", "OPTSTK"]));
    (has_type && (has_number || has_month)) || is_future
}

/// Whether a name looks like a contract's, or like one that lacks its type, as `ACME 25AUG 200` does.
pub fn may_be_contract(name: &str) -> bool {
    looks_like_contract(name) || (has_date(name) && name.contains(|c: char| c.is_ascii_digit()))
}
