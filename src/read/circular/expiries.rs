//! Lots that differ from one expiry to the next.

use std::collections::BTreeMap;
use std::ops::Range;

use chrono::Datelike;

use super::candidate::{Candidate, Standing, distinct};
use super::mentions::Mention;
use super::prose::Prose;
use super::sentence::{is_capitalised, month, says, sentence, within, year};
use super::sizes::Size;
use super::vocabulary::Age;
use crate::adjust::Rule;
use crate::model::calendar::same_month;
use crate::model::{Calendar, Date, Shares};
use crate::read::values::tokens::{Token, behind, phrase};

/// One expiry's lots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ExpiryLot {
    /// Where the notice names only the month, the day is by rule: match it to contracts by month.
    pub expiry: Date,
    pub old: Option<Shares>,
    pub new: Shares,
    pub line: usize,
}

/// An expiry as a notice names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Month {
    number: u32,
    year: Option<i32>,
    day: Option<Date>,
    /// It stands for the later expiries too.
    onwards: bool,
}

impl Month {
    /// `June`, `June 2025` or `26-Jun-2025`, at the start of some tokens.
    pub fn at_start(tokens: &[Token]) -> Option<Self> {
        let first = tokens.first()?;
        let onwards =
            says(within(tokens, 1..7), "onwards|onward|later|thereafter|subsequent|beyond");
        if let Some(day) = first.date() {
            return Some(Self {
                number: day.month(),
                year: Some(day.year()),
                day: Some(day),
                onwards,
            });
        }
        let year = within(tokens, 1..3)
            .iter()
            .find_map(|token| year(token.text).filter(|_| token.line == first.line));
        Some(Self { number: month(first)?, year, day: None, onwards })
    }

    pub fn first_in(words: &[Token]) -> Option<Self> {
        (0..words.len()).find_map(|at| Self::at_start(words.get(at..)?))
    }

    pub fn expiry(self, ex_date: Option<Date>) -> Option<Date> {
        let next_such = || ex_date.map(|from| from.year() + i32::from(self.number < from.month()));
        self.day.or_else(|| {
            Calendar::default().monthly_expiry(Date::from_ymd_opt(
                self.year.or_else(next_such)?,
                self.number,
                1,
            )?)
        })
    }
}

/// The expiries named with a lot: after it, as in `375 for June`, or else before it.
pub fn months_of(prose: &Prose, mention: &Mention) -> Vec<Month> {
    let (tokens, at) = (&prose.tokens, mention.at);
    let whole = sentence(tokens, at);
    let is_figure =
        |place: &usize| tokens.get(*place).is_some_and(|token| token.number().is_some());
    // Both figures of `from 75 to 150` are for the same expiries.
    let changes_to = |from: usize| phrase(tokens, from + 1, "shares? to|>|→").filter(is_figure);
    let first = (at.saturating_sub(3)..at)
        .find(|from| is_figure(from) && changes_to(*from) == Some(at))
        .unwrap_or(at);
    let last = changes_to(at).unwrap_or(at);
    let before =
        (whole.start..first).rfind(is_figure).map_or(whole.start, |place| place + 1)..first;
    let after = last + 1..(last + 1..whole.end).find(is_figure).unwrap_or(whole.end);
    let leads_on = phrase(tokens, last + 1, "shares|units? for|in|(|from").is_some();
    let following = if leads_on { months_in(tokens, after) } else { Vec::new() };
    if following.is_empty() { months_in(tokens, before) } else { following }
}

/// A full date counts only where it is called an expiry, since the ex-date may stand in the same block of lines.
fn months_in(tokens: &[Token], range: Range<usize>) -> Vec<Month> {
    const EXPIRY: &str = "expiry|expiries|expiring|series";
    let words = within(tokens, range);
    let is_an_expiry = |at: usize| {
        let mut lead = behind(words, at, 8)
            .skip_while(|token| token.date().is_some() || token.is("on|of|and|date|dates|,|&|:|-"));
        let mut rest = words
            .iter()
            .skip(at + 1)
            .take(6)
            .skip_while(|token| token.date().is_some() || token.is("and|,|&"));
        lead.next().is_some_and(|word| word.is(EXPIRY))
            || rest.next().is_some_and(|word| word.is(EXPIRY) && !is_capitalised(word))
    };
    let named = |at: usize| {
        Month::at_start(words.get(at..)?).filter(|month| month.day.is_none() || is_an_expiry(at))
    };
    (0..words.len()).filter_map(named).collect()
}

#[derive(Clone, Copy)]
struct Dated {
    expiry: Date,
    lot: Candidate<Shares>,
}

/// The stated lots of one age, by the first day of their month. `None` if a month is given two.
fn by_month(sizes: &[Size], age: Age, ex_date: Option<Date>) -> Option<BTreeMap<Date, Dated>> {
    let mut named = BTreeMap::new();
    let mut later = BTreeMap::new();
    let stated = sizes.iter().filter(|size| size.age == Some(age) && size.shares.is_stated());
    for size in stated.clone() {
        for month in &size.months {
            let expiry = month.expiry(ex_date)?;
            let first =
                named.entry(expiry.with_day(1)?).or_insert(Dated { expiry, lot: size.shares });
            if first.lot.value != size.shares.value {
                return None;
            }
            let trading = ex_date
                .filter(|_| month.onwards)
                .map(|day| Calendar::default().expiries_from(day))
                .unwrap_or_default();
            for day in trading.into_iter().filter(|&day| day > expiry) {
                later.insert(day.with_day(1)?, Dated { expiry: day, lot: size.shares });
            }
        }
    }
    later.extend(named);

    // A lot that names no expiry is that of the expiries before the first that is named.
    let general = stated.filter(|size| size.months.is_empty()).map(|size| size.shares).collect();
    if let ([lot], Some(&first_named), Some(ex_date)) =
        (distinct(general, Shares::eq).as_slice(), later.keys().next(), ex_date)
    {
        for expiry in
            Calendar::default().expiries_from(ex_date).into_iter().filter(|&day| day < first_named)
        {
            later.insert(expiry.with_day(1)?, Dated { expiry, lot: *lot });
        }
    }
    Some(later)
}

/// The lot of each expiry, the nearest first. Empty unless they differ.
pub fn lots(sizes: &[Size], ex_date: Option<Date>, rule: Option<Rule>) -> Vec<ExpiryLot> {
    let olds = by_month(sizes, Age::Old, ex_date).unwrap_or_default();
    let news = by_month(sizes, Age::New, ex_date).unwrap_or_default();
    let old_for = |expiry: Date, new: Shares| {
        let named =
            olds.values().find(|old| same_month(old.expiry, expiry)).map(|old| old.lot.value);
        let mut others = sizes
            .iter()
            .filter(|size| size.age != Some(Age::New) && size.shares.standing != Standing::Aside);
        named.or_else(|| {
            Some(
                others
                    .find(|old| rule.and_then(|rule| rule.lot(old.shares.value)) == Some(new))?
                    .shares
                    .value,
            )
        })
    };
    let lot = |&Dated { expiry, lot: new }: &Dated| ExpiryLot {
        expiry,
        old: old_for(expiry, new.value),
        new: new.value,
        line: new.line,
    };
    // Stocks have three expiries, and a list far longer than that is something else.
    let lots: Vec<ExpiryLot> = news.values().take(12).map(lot).collect();
    let differs = |a: &ExpiryLot, b: &ExpiryLot| {
        a.new != b.new || a.old.zip(b.old).is_some_and(|(a, b)| a != b)
    };
    let differ = lots.iter().any(|lot| lots.first().is_some_and(|first| differs(first, lot)));
    if differ { lots } else { Vec::new() }
}

/// The sizes that compete for the headline lot: all but those that are a later expiry's.
pub fn of_nearest(mut sizes: Vec<Size>, lots: &[ExpiryLot]) -> Vec<Size> {
    let Some(nearest) = lots.first() else { return sizes };
    sizes.retain(|size| {
        let is_of = |lot: &ExpiryLot| {
            let shares = size.shares.value;
            (size.age != Some(Age::Old) && lot.new == shares)
                || (size.age != Some(Age::New) && lot.old == Some(shares))
        };
        is_of(nearest) || !lots.iter().any(is_of)
    });
    sizes
}
