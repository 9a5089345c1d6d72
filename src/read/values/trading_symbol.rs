//! Contracts named in one cell, such as `PATANJALI25SEP606.65CE`, `ACME29SEP26200CE` or `ACME 29 Sep 2026 200 CALL`.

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
    let has = |word: &[u8]| {
        symbol.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word))
    };
    // Every index has one of two rare letters, which settles it quickly for most stocks.
    symbol.bytes().any(|byte| matches!(byte, b'X' | b'Y' | b'x' | b'y'))
        && (has(b"NIFTY") || has(b"SENSEX") || among(symbol, &["BANKEX", "INDIAVIX"]))
}

/// Whether stock contracts expire on this day by NSE's rule. In a year whose holidays are not known, one may have
/// moved the expiry a day forward.
pub fn is_real_expiry(day: Date) -> bool {
    let calendar = Calendar::default();
    calendar
        .monthly_expiry(day)
        .is_some_and(|due| due == day || (!calendar.covers(day) && due.pred_opt() == Some(day)))
}

/// How much a name says about its expiry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Day(Date),
    /// The first day of the month.
    Month(Date),
    /// `25 AUG` has a day or a year, and `AUG` neither.
    NoYear {
        month: u32,
        number: Option<u32>,
    },
}

impl When {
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Terms {
    pub when: When,
    pub strike: Option<Price>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Named {
    pub symbol: String,
    pub option_type: OptionType,
    pub terms: Terms,
    /// `29SEP26200` is read above as September 2029 and 26200, and here as 29 September 2026 and 200.
    pub day_first: Option<Terms>,
}

impl Named {
    /// Whether two names, perhaps in different styles, can be of one contract.
    pub fn may_be(&self, other: &Self) -> bool {
        let readings = |named: &Self| named.day_first.into_iter().chain([named.terms]);
        let agree = |a: Terms, b: Terms| a.strike == b.strike && a.when.month() == b.when.month();
        self.symbol == other.symbol
            && self.option_type == other.option_type
            && readings(self).any(|a| readings(other).any(|b| agree(a, b)))
    }
}

/// A run of digits or of letters.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    /// Nothing stands between it and the piece before.
    is_joined: bool,
}

impl Piece<'_> {
    fn month(&self) -> Option<u32> {
        date::month(self.text)
    }
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let is_of_number = |c: char| c.is_ascii_digit() || c == '.';
    let mut pieces = Vec::new();
    for mut word in text.split(|c: char| c.is_whitespace() || "-_/|:,'()".contains(c)) {
        let mut is_joined = false;
        while !word.is_empty() {
            let is_number = word.starts_with(is_of_number);
            let mut length = word.find(|c| is_of_number(c) != is_number).unwrap_or(word.len());
            // AUGFUT is two words.
            if length > 3
                && word.get(..3).and_then(date::month).is_some()
                && word.get(3..length).and_then(option_type).is_some()
            {
                length = 3;
            }
            let (text, rest) = word.split_at(length);
            if !among(text, &LABELS) {
                pieces.push(Piece { text, is_joined });
            }
            (word, is_joined) = (rest, true);
        }
    }
    pieces
}

fn when(pieces: &[Piece]) -> Option<When> {
    let is_short_number =
        |piece: &Piece| piece.text.len() <= 2 && piece.text.bytes().all(|b| b.is_ascii_digit());
    match pieces {
        [only] => only
            .month()
            .map(|month| When::NoYear { month, number: None })
            .or(date::compact(only.text).map(When::Day)),
        [first, second] => match (first.month(), second.month()) {
            (Some(month), _) if second.is_joined || second.text.len() == 4 => {
                assemble(second.text, month, "1").map(When::Month)
            }
            (Some(month), _) if is_short_number(second) => {
                Some(When::NoYear { month, number: second.text.parse().ok() })
            }
            (_, Some(month)) if second.is_joined && first.text.len() == 2 => {
                assemble(first.text, month, "1").map(When::Month)
            }
            (_, Some(month)) if is_short_number(first) => {
                Some(When::NoYear { month, number: first.text.parse().ok() })
            }
            _ => None,
        },
        [first, second, third] => {
            let read =
                date::parse(&format!("{}-{}-{}", first.text, second.text, third.text)).ok()?;
            // Some brokers have written the year, the month and then the day.
            let turned = second.month().and_then(|month| assemble(first.text, month, third.text));
            if !is_real_expiry(read) && turned.is_some_and(is_real_expiry) {
                None
            } else {
                Some(When::Day(read))
            }
        }
        _ => None,
    }
}

/// `29SEP` and `26200`, or `2026200`, as a day, a year and a strike.
fn day_first(before: &[Piece], digits: Piece, year_length: usize) -> Option<Terms> {
    let [day, month] = before else { return None };
    let (year, strike) = digits.text.split_at_checked(year_length)?;
    let expiry = assemble(year, month.month()?, day.text)?;
    let strike = number::price(strike)
        .ok()
        .filter(|_| digits.is_joined && !strike.starts_with(['0', '.']))?;
    Some(Terms { when: When::Day(expiry), strike: Some(strike) })
}

/// What follows the symbol. `said` is the type that stood before it.
fn after_symbol(symbol: &str, rest: &str, said: Option<OptionType>) -> Option<Named> {
    let mut pieces = pieces(rest);
    let type_at = pieces.iter().position(|piece| option_type(piece.text).is_some());
    // Some terminals name a future by its symbol and expiry alone.
    let is_only_an_expiry = || matches!(when(&pieces), Some(When::Day(day)) if is_real_expiry(day));
    let found = match type_at.and_then(|at| option_type(pieces.get(at)?.text)).or(said) {
        Some(found) => found,
        None if is_only_an_expiry() => OptionType::Future,
        None => return None,
    };
    let is_strike_first = type_at.is_some_and(|at| at <= 1) && pieces.len() > 2;
    pieces.retain(|piece| option_type(piece.text) != Some(found));
    let named = |terms, day_first| Named {
        symbol: symbol.to_owned(),
        option_type: found,
        terms,
        day_first,
    };
    if found == OptionType::Future {
        // Some terminals print a future's strike as 0.00.
        pieces.retain(|piece| !piece.text.bytes().all(|b| b == b'0' || b == b'.'));
        return Some(named(Terms { when: when(&pieces)?, strike: None }, None));
    }
    let terms = |strike: &Piece, date| {
        Some(Terms { when: when(date)?, strike: Some(number::price(strike.text).ok()?) })
    };
    let strike_first = pieces
        .split_first()
        .filter(|_| is_strike_first)
        .and_then(|(strike, date)| terms(strike, date));
    let (last, before) = pieces.split_last()?;
    match (strike_first, terms(last, before)) {
        (Some(terms), None) => Some(named(terms, None)),
        (None, Some(terms)) => match day_first(before, *last, 4) {
            // No strike begins with the year in which its day is an expiry.
            Some(in_full @ Terms { when: When::Day(day), .. }) if is_real_expiry(day) => {
                Some(named(in_full, None))
            }
            _ => Some(named(terms, day_first(before, *last, 2))),
        },
        (Some(terms), Some(Terms { when: When::NoYear { .. }, .. })) => Some(named(terms, None)),
        _ => None,
    }
}

/// `None` for anything but a future or option with a month in its name.
pub fn parse(name: &str) -> Option<Named> {
    if name.len() > LONGEST_NAME {
        return None;
    }
    after_labels(name.to_ascii_uppercase().trim(), None)
}

/// BSE is a symbol too, so a first word is a label only if a contract can be read without it.
fn after_labels(name: &str, said: Option<OptionType>) -> Option<Named> {
    let without_label = name.split_once([' ', ':', '|', '-', '_']).and_then(|(word, rest)| {
        if among(word, &["FUT", "FUTSTK", "FUTIDX", "SF", "IF"]) {
            after_labels(rest.trim_start(), Some(OptionType::Future))
        } else if among(word, &LABELS) {
            after_labels(rest.trim_start(), said)
        } else {
            None
        }
    });
    without_label.or_else(|| from_symbol(name, said))
}

/// The symbol is the shortest start after which the rest can be read.
fn from_symbol(name: &str, said: Option<OptionType>) -> Option<Named> {
    for (at, c) in name.char_indices() {
        let (symbol, rest) = name.split_at(at);
        let may_end =
            !c.is_ascii_alphabetic() && symbol.contains(|c: char| c.is_ascii_alphabetic());
        // Cutting a number in two would turn a strike's or a date's first digits into the symbol's last.
        let cuts_number = c.is_ascii_digit() && symbol.ends_with(|c: char| c.is_ascii_digit());
        if may_end
            && !cuts_number
            && !symbol.ends_with('-')
            && let Some(named) = after_symbol(symbol, rest, said)
        {
            return Some(named).filter(|_| !has_date(symbol));
        }
        if !Symbol::allows(c) {
            break;
        }
    }
    None
}

/// Whether a month stands beside a digit, as it does in no symbol.
fn has_date(symbol: &str) -> bool {
    let pieces = pieces(symbol);
    pieces.len() > 1 && pieces.iter().any(|piece| piece.month().is_some())
}

/// Whether a name is meant as a future's or an option's, even if it cannot be read. A share's is not.
pub fn looks_like_contract(name: &str) -> bool {
    let pieces = pieces(name);
    let has_number =
        pieces.iter().skip(1).any(|piece| piece.text.starts_with(|c: char| c.is_ascii_digit()));
    let has_month = pieces.iter().skip(1).any(|piece| piece.month().is_some());
    let has_type = pieces.iter().skip(1).any(|piece| option_type(piece.text).is_some());
    let is_future = pieces.len() > 1
        && pieces.iter().any(|piece| among(piece.text, &["FUT", "FUTSTK", "OPTSTK"]));
    (has_type && (has_number || has_month)) || is_future
}

/// The same, or it has a month and a number, as a contract that lacks its type has.
pub fn may_be_contract(name: &str) -> bool {
    looks_like_contract(name) || (has_date(name) && name.contains(|c: char| c.is_ascii_digit()))
}
