//! The events of all loaded action lists, one for each symbol and ex-date. Every list counts,
//! except where a newer one overrules it.

use std::ops::RangeInclusive;

use super::overruled::{self, EventStatus};
use super::terms;
use crate::market::{FileKind, FullSource, Sources, UnreadFile};
use crate::model::{Action, ActionReading, Date, Symbol};
use crate::read::Event;

/// Ex-dates from one to another, where `None` is an event without one.
pub type ExDates = RangeInclusive<Option<Date>>;
pub const ALL_DAYS: ExDates = None..=Some(Date::MAX);

pub fn ex_dates(days: &RangeInclusive<Date>) -> ExDates {
    Some(*days.start())..=Some(*days.end())
}

/// Which of the loaded action lists are consulted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ListScope {
    /// Every list, to find all that is known about a symbol.
    All,
    /// Only the named lists, if there are any. They decide which events a command is about.
    NamedFirst,
}

/// An event, and the best list that has it.
#[derive(Clone, Copy)]
pub struct ListedEvent<'a> {
    pub event: &'a Event,
    pub list: FullSource<'a>,
    /// A list that is not known to be older, and the other terms that it gives.
    pub rival: Option<(FullSource<'a>, &'a Action)>,
    pub status: EventStatus<'a>,
}

/// A list's events of some days. One symbol's are looked up, since a day may have thousands.
pub fn within<'a>(list: FullSource<'a>, days: &ExDates, symbol: Option<&Symbol>) -> Vec<&'a Event> {
    let events = list.events();
    let start = events.partition_point(|event| event.ex_date < *days.start());
    let end = events.partition_point(|event| event.ex_date <= *days.end());
    let mut rest = events.get(start..end).unwrap_or_default();
    let Some(symbol) = symbol else { return rest.iter().collect() };

    let mut found = Vec::new();
    while let Some(first) = rest.first() {
        let length = rest.partition_point(|event| event.ex_date <= first.ex_date);
        let of_one_day = rest.split_off(..length).unwrap_or_default();
        if let Ok(index) = of_one_day.binary_search_by(|event| event.symbol.cmp(symbol)) {
            found.extend(of_one_day.get(index));
        }
    }
    found
}

/// The lists, the best first.
fn lists(sources: &Sources, scope: ListScope) -> Vec<FullSource<'_>> {
    let mut lists: Vec<FullSource> = sources.fully_read(FileKind::Actions).collect();
    if scope == ListScope::NamedFirst && lists.iter().any(|list| list.is_named_by_user()) {
        lists.retain(|list| list.is_named_by_user());
    }
    lists
}

/// The newest list, if it cannot be read. Whatever the older ones say may then have changed.
pub fn broken_list(sources: &Sources) -> Option<UnreadFile> {
    sources.of_kind(FileKind::Actions).next()?.read().err()
}

/// The last ex-date that any list covers.
pub fn last_day_covered(sources: &Sources) -> Option<Date> {
    sources.fully_read(FileKind::Actions).filter_map(|list| list.list_cover().last_day()).max()
}

/// The events of some days that still stand, by ex-date and symbol.
pub fn listed<'a>(
    sources: &'a Sources,
    scope: ListScope,
    days: ExDates,
    symbol: Option<&Symbol>,
) -> Vec<ListedEvent<'a>> {
    let mut found = ever_listed(sources, scope, days, symbol);
    found.retain(|found| matches!(found.status, EventStatus::Current));
    found
}

/// The events of some days by ex-date and symbol, with those that newer lists overrule.
pub fn ever_listed<'a>(
    sources: &'a Sources,
    scope: ListScope,
    days: ExDates,
    symbol: Option<&Symbol>,
) -> Vec<ListedEvent<'a>> {
    let lists = lists(sources, scope);
    let mut all: Vec<(&Event, FullSource)> = Vec::new();
    for &list in &lists {
        all.extend(within(list, &days, symbol).into_iter().map(|event| (event, list)));
    }
    // The sort is stable, so the best list's entry stays first.
    all.sort_by_key(|&(event, _)| (event.ex_date, &event.symbol));

    let mut found: Vec<ListedEvent> = Vec::new();
    for (event, list) in all {
        let same = found.last_mut().filter(|kept| {
            (kept.event.ex_date, &kept.event.symbol) == (event.ex_date, &event.symbol)
        });
        match same {
            Some(kept) if is_clearer(&event.reading, &kept.event.reading) => {
                *kept = ListedEvent::new(event, list, &lists)
            }
            Some(kept) => kept.note_rival(list, event),
            None => found.push(ListedEvent::new(event, list, &lists)),
        }
    }
    found
}

fn is_clearer(reading: &ActionReading, than: &ActionReading) -> bool {
    match than {
        ActionReading::Nothing => *reading != ActionReading::Nothing,
        ActionReading::Unclear(_) => reading.action().is_some(),
        ActionReading::Action(..) => false,
    }
}

impl<'a> ListedEvent<'a> {
    fn new(event: &'a Event, list: FullSource<'a>, all_lists: &[FullSource<'a>]) -> Self {
        Self { event, list, rival: None, status: overruled::status(event, list, all_lists) }
    }

    /// Keeps the first entry of another list that gives other terms, and is not overruled.
    fn note_rival(&mut self, list: FullSource<'a>, event: &'a Event) {
        let (Some(kept), Some(other)) = (self.event.reading.action(), event.reading.action())
        else {
            return;
        };
        let is_overruled =
            list.layout() == self.list.layout() && overruled::may_overrule(&self.list, &list);
        if self.rival.is_none() && !is_overruled && !terms::says_the_same(kept, other) {
            self.rival = Some((list, other));
        }
    }
}
