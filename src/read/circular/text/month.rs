//! An expiry as a notice names it: by its day, or only by its month.

use chrono::Datelike;

use super::sentence::{is_capitalised, is_number, month, says, says_at, sentence, within, year};
use super::vocabulary::FOR_AN_EXPIRY;
use crate::model::{Calendar, Date};
use crate::read::values::tokens::{Token, behind, phrase_end};

/// After a month, these words take in the later expiries.
const AND_LATER: &str = "onwards|onward|later|thereafter|subsequent|beyond";
/// A word that qualifies a month or date is looked for within so many tokens after it, or before it.
const REACH_AFTER: usize = 6;
const REACH_BEFORE: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ExpiryMonth {
    /// January is 1.
    number: u32,
    year: Option<i32>,
    day: Option<Date>,
    /// Whether it stands for the later expiries too.
    pub onwards: bool,
}

impl ExpiryMonth {
    /// `June`, `June 2025` or `26-Jun-2025`, at the start of some tokens.
    pub fn at_start(tokens: &[Token]) -> Option<Self> {
        let first = tokens.first()?;
        let onwards = says(within(tokens, 1..1 + REACH_AFTER), AND_LATER);
        if let Some(day) = first.date() {
            let year = Some(day.year());
            return Some(Self { number: day.month(), year, day: Some(day), onwards });
        }

        let mut on_its_line = within(tokens, 1..3).iter().filter(|token| token.line == first.line);
        let year = on_its_line.find_map(|token| year(token.text));
        Some(Self { number: month(first)?, year, day: None, onwards })
    }

    pub fn first_in(words: &[Token]) -> Option<Self> {
        (0..words.len()).find_map(|at| Self::at_start(words.get(at..)?))
    }

    /// The day as named, or else by rule. A month with no year is the first such from the ex-date on.
    pub fn expiry(self, ex_date: Option<Date>) -> Option<Date> {
        if self.day.is_some() {
            return self.day;
        }

        let next_such = ex_date.map(|from| from.year() + i32::from(self.number < from.month()));
        let first_day = Date::from_ymd_opt(self.year.or(next_such)?, self.number, 1)?;
        Calendar::default().monthly_expiry(first_day)
    }
}

/// The expiries named with the lot at a place: after it, as in `375 for June`, or else before it.
pub fn named_with(tokens: &[Token], at: usize) -> Vec<ExpiryMonth> {
    // Both figures of `from 75 to 150` are for the same expiries.
    let first = (at.saturating_sub(3)..at)
        .find(|&from| is_number(tokens, from) && changed_to(tokens, from) == Some(at))
        .unwrap_or(at);
    let last = changed_to(tokens, at).unwrap_or(at);
    let whole = sentence(tokens, at);

    if says_at(tokens, last + 1, FOR_AN_EXPIRY) {
        let next_figure = (last + 1..whole.end).find(|&place| is_number(tokens, place));
        let following = all_in(within(tokens, last + 1..next_figure.unwrap_or(whole.end)));
        if !following.is_empty() {
            return following;
        }
    }

    let figure_before = (whole.start..first).rfind(|&place| is_number(tokens, place));
    all_in(within(tokens, figure_before.map_or(whole.start, |place| place + 1)..first))
}

/// The place of the second figure in `75 to 150`.
fn changed_to(tokens: &[Token], from: usize) -> Option<usize> {
    phrase_end(tokens, from + 1, "shares? to|>|→").filter(|&to| is_number(tokens, to))
}

/// The expiries in some words. A full date counts only if it is called one, since it may be the ex-date.
fn all_in(words: &[Token]) -> Vec<ExpiryMonth> {
    let months = (0..words.len()).filter_map(|at| {
        let month = ExpiryMonth::at_start(words.get(at..)?)?;
        (month.day.is_none() || is_called_an_expiry(words, at)).then_some(month)
    });
    months.collect()
}

/// Whether a date, or the list of dates that it is in, has a word such as `expiry` on either side.
fn is_called_an_expiry(words: &[Token], at: usize) -> bool {
    const EXPIRY: &str = "expiry|expiries|expiring|series";

    let before = behind(words, at, REACH_BEFORE)
        .find(|token| token.date().is_none() && !token.is("on|of|and|date|dates|,|&|:|-"));
    let after = within(words, at + 1..at + 1 + REACH_AFTER)
        .iter()
        .find(|token| token.date().is_none() && !token.is("and|,|&"));
    // With a capital, the word after the date is the next label.
    before.is_some_and(|word| word.is(EXPIRY))
        || after.is_some_and(|word| word.is(EXPIRY) && !is_capitalised(word))
}
