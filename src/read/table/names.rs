//! Which contract a book's row is about, by its trading symbol and whatever columns stand beside it.
//!
//! `ACME25SEP2550CE` is September 2025's 2550 call, or 25 September 2025's 50 call. A future's name is never in
//! doubt, and most options' names give a real expiry only one way. Those show the style of the rest of the book.

use std::rc::Rc;

use chrono::{Datelike, Utc};

use super::Row;
use super::memo::Memo;
use super::series::Series;
use crate::model::calendar::month_near;
use crate::model::text::quoted;
use crate::model::{Calendar, Date, OptionType};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::values::trading_symbol::{self, Named, Terms, When, is_real_expiry};

/// Before this, `26JUN1420CE` is taken to have no second meaning.
const FIRST_DAY_FIRST_YEAR: i32 = 2021;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    YearFirst,
    DayFirst,
    /// Only a month.
    NoYear,
    /// A day and a month.
    OnlyDay,
}

/// What a name by itself can mean.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub series: Series,
    pub style: Style,
    /// The day-first meaning, where `series` is the year-first one and both are possible.
    pub other: Option<Series>,
    /// Whether the other meaning is as likely, whatever the rest of the book shows.
    pub is_other_likely: bool,
}

pub struct Name {
    pub named: Named,
    /// `None` without a year.
    meaning: Option<Meaning>,
}

#[derive(Default)]
pub struct Names {
    known: Memo<Rc<Name>>,
}

impl Names {
    pub fn get(&self, text: &str) -> Option<Rc<Name>> {
        let read = || {
            let named = trading_symbol::parse(text).ok_or(())?;
            // No stock contract is listed more than a few months ahead.
            Ok::<_, ()>(Rc::new(Name { meaning: meaning(&named, Utc::now().year() + 1), named }))
        };
        self.known.get_or_try(text, read).ok()
    }
}

/// A month's expiry in the year that is likeliest today. The ex-date or the contracts settle it later.
pub fn stand_in_expiry(month: u32) -> Option<Date> {
    Calendar::default().monthly_expiry(month_near(Utc::now().date_naive(), month)?)
}

fn meaning(named: &Named, last_year: i32) -> Option<Meaning> {
    let series = |expiry, terms: Terms| Series {
        expiry,
        option_type: named.option_type,
        strike: terms.strike,
    };
    let only = |series, style| Meaning { series, style, other: None, is_other_likely: false };
    let year_first = match named.terms.when {
        When::NoYear { .. } => None,
        When::Day(day) => return Some(only(series(day, named.terms), Style::DayFirst)),
        When::Month(first) => {
            Calendar::default().monthly_expiry(first).map(|expiry| series(expiry, named.terms))
        }
    };
    let other = named.day_first.and_then(|terms| match terms.when {
        When::Day(day) if (FIRST_DAY_FIRST_YEAR..=last_year).contains(&day.year()) => {
            Some(series(day, terms))
        }
        _ => None,
    });
    // Where the year would be too far ahead, the other meaning stays open even on a day that is no expiry.
    let is_too_far = year_first.is_some_and(|series| series.expiry.year() > last_year);
    let is_on_expiry = other.is_some_and(|other| is_real_expiry(other.expiry));
    match year_first.filter(|_| !(is_too_far && is_on_expiry)) {
        Some(series) => Some(Meaning {
            series,
            style: Style::YearFirst,
            other,
            is_other_likely: is_on_expiry || is_too_far,
        }),
        None => other.filter(|_| is_on_expiry).map(|other| only(other, Style::DayFirst)),
    }
}

impl Name {
    fn without_year(&self) -> Option<Meaning> {
        let Terms { when: When::NoYear { month, number }, strike } = self.named.terms else {
            return None;
        };
        let by_rule = stand_in_expiry(month)?;

        // In `26 AUG`, the number is the year if it can be, and else the day.
        let (expiry, style) =
            match number.filter(|&number| i32::try_from(number) != Ok(by_rule.year() % 100)) {
                Some(day) => (by_rule.with_day(day)?, Style::OnlyDay),
                None => (by_rule, Style::NoYear),
            };
        let series = Series { expiry, option_type: self.named.option_type, strike };
        Some(Meaning { series, style, other: None, is_other_likely: false })
    }

    /// The meaning that agrees with the row's other columns.
    pub fn meaning_in(&self, row: &Row) -> Result<Meaning, Fault> {
        let (expiry, strike, stated_type) =
            (row.expiry()?, row.price(Role::Strike)?, row.stated_type()?);
        let fault = |why: &str| {
            row.fault(Role::Contract, format!("{} {why}", quoted(row.raw(Role::Contract))))
        };
        let disagrees =
            || fault("does not agree with the row's expiry, type or strike: mend one of them");
        let option_type = self.named.option_type;
        if stated_type.is_some_and(|stated| stated != option_type) {
            return Err(disagrees());
        }
        let has_strike = |named| strike.is_none() || strike == named;
        if let Some(expiry) = expiry {
            let mut readings = self.named.day_first.into_iter().chain([self.named.terms]);
            let terms = readings
                .find(|terms| terms.when.allows(expiry) && has_strike(terms.strike))
                .ok_or_else(disagrees)?;
            let series = Series { expiry, option_type, strike: terms.strike };
            // September 2025's 2550 call may expire on the 25th, as the 50 call of the other style would.
            let other_fits = self.named.terms != terms
                && self.named.terms.when.allows(expiry)
                && strike.is_none();
            if other_fits {
                let year_first = Series { strike: self.named.terms.strike, ..series };
                return Ok(Meaning {
                    series: year_first,
                    style: Style::YearFirst,
                    other: Some(series),
                    is_other_likely: true,
                });
            }
            let style =
                if matches!(terms.when, When::Day(_)) { Style::DayFirst } else { Style::YearFirst };
            return Ok(Meaning { series, style, other: None, is_other_likely: false });
        }
        let meaning = self
            .meaning
            .or_else(|| self.without_year())
            .ok_or_else(|| fault("gives no real expiry: add an expiry column"))?;
        match meaning.other.filter(|_| strike.is_some()) {
            Some(series) if has_strike(series.strike) => {
                Ok(Meaning { series, style: Style::DayFirst, other: None, ..meaning })
            }
            _ if !has_strike(meaning.series.strike) => Err(disagrees()),
            Some(_) => Ok(Meaning { other: None, ..meaning }),
            None => Ok(meaning),
        }
    }
}

/// What the names of a book have shown of its style.
#[derive(Default)]
pub struct StylesSeen {
    of_futures: Vec<Style>,
    of_options: Vec<Style>,
}

impl StylesSeen {
    pub fn see(&mut self, meaning: &Meaning) {
        let is_future = meaning.series.option_type == OptionType::Future;

        let is_in_doubt = meaning.other.is_some() && meaning.is_other_likely;
        let seen = if is_future { &mut self.of_futures } else { &mut self.of_options };
        if !is_in_doubt
            && !matches!(meaning.style, Style::NoYear | Style::OnlyDay)
            && !seen.contains(&meaning.style)
        {
            seen.push(meaning.style);
        }
    }

    /// The one style of the book's names, if they show one.
    pub fn style(&self) -> Option<Style> {
        match (self.of_futures.as_slice(), self.of_options.as_slice()) {
            ([style], [of_options]) if style == of_options => Some(*style),
            ([style], []) | ([], [style]) => Some(*style),
            _ => None,
        }
    }

    pub fn has_day_first(&self) -> bool {
        self.of_futures.contains(&Style::DayFirst) || self.of_options.contains(&Style::DayFirst)
    }
}
