//! The ex-dates and symbols that an action list covers. Only within those does the lack of an
//! event mean anything.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use chrono::Days;

use crate::market::{FullSource, Provenance};
use crate::model::Date;
use crate::read::Event;

/// `fetch` asks for the ex-dates up to so many days ahead.
pub const DAYS_FETCHED_AHEAD: u64 = 90;

/// A list of fewer symbols may be of one company, or somebody's selection.
const SYMBOLS_OF_A_WHOLE_MARKET: usize = 20;

#[derive(Debug)]
pub struct ListCover {
    /// The ex-dates that the list was asked for, or else its first and last.
    days: Option<RangeInclusive<Date>>,
    pub is_whole_market: bool,
}

impl ListCover {
    pub fn of(list: FullSource) -> Self {
        Self {
            days: days_covered(list),
            is_whole_market: is_fetched(list) || has_many_symbols(list.events()),
        }
    }

    pub fn covers(&self, day: Date) -> bool {
        self.days.as_ref().is_some_and(|days| days.contains(&day))
    }

    pub fn last_day(&self) -> Option<Date> {
        self.days.as_ref().map(|days| *days.end())
    }
}

/// Whether `fetch` saved this list. It always asks for the whole market.
fn is_fetched(list: FullSource) -> bool {
    list.provenance == Provenance::Downloaded && list.is_dated()
}

fn days_covered(list: FullSource) -> Option<RangeInclusive<Date>> {
    let clues = list.clues();
    if let (Some(first), Some(last)) = (clues.first_in_name, clues.in_name) {
        return Some(first..=last);
    }

    let events = list.events();
    let first = events.iter().find_map(|event| event.ex_date)?;
    let mut last = events.last().and_then(|event| event.ex_date);
    if is_fetched(list)
        && let Some(fetched_on) = clues.in_name
    {
        last = last.max(fetched_on.checked_add_days(Days::new(DAYS_FETCHED_AHEAD)));
    }
    Some(first..=last?)
}

fn has_many_symbols(events: &[Event]) -> bool {
    let mut symbols = BTreeSet::new();
    for event in events {
        symbols.insert(&event.symbol);
        if symbols.len() >= SYMBOLS_OF_A_WHOLE_MARKET {
            return true;
        }
    }
    false
}
