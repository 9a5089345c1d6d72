//! The events of all loaded action lists, one for each symbol and ex-date.
//!
//! Every list counts, except where a newer one overrules it: by giving the same action for another
//! day, or by listing the whole market for that day without it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use chrono::{Days, TimeDelta};

use super::terms;
use crate::market::{FileKind, FullSource, LoadedSource, Sources, Standing, Unread};
use crate::model::{Action, Date, Kind, Reading, Symbol};
use crate::read::{Content, Event};

/// The same dividend further off than this is another, such as next quarter's.
const DAYS_A_DIVIDEND_MOVES: i64 = 45;
const DAYS_ANOTHER_ACTION_MOVES: i64 = 120;

/// A list of fewer symbols may be of one company, or somebody's selection.
const SYMBOLS_OF_A_WHOLE_MARKET: usize = 20;
/// So many events around a missing one show whether a list is whole.
const NEIGHBOURS: usize = 20;
const TOO_MANY_TO_BE_WITHDRAWN: usize = 3;

/// `fetch` asks for the ex-dates up to so many days ahead.
pub const DAYS_FETCHED_AHEAD: u64 = 90;

/// Ex-dates from one to another, where `None` is an event without one.
pub type ExDates = RangeInclusive<Option<Date>>;
pub const ALL_DAYS: ExDates = None..=Some(Date::MAX);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lists {
    /// For what is known about a symbol.
    All,
    /// For which events a command is about: the named lists, if there are any.
    Nearest,
}

/// An event, and the best list that has it.
#[derive(Clone, Copy)]
pub struct InList<'a> {
    pub event: &'a Event,
    pub list: FullSource<'a>,
    /// A list that is not known to be older, and the other terms that it gives.
    pub rival: Option<(FullSource<'a>, &'a Action)>,
    pub fate: Fate<'a>,
}

/// What newer lists make of an event.
#[derive(Clone, Copy)]
pub enum Fate<'a> {
    Stands,
    Moved { by: FullSource<'a>, to: Date },
    Withdrawn { by: FullSource<'a> },
}

/// What a list speaks for.
#[derive(Debug)]
pub struct ListCover {
    /// The ex-dates that it was asked for, or else its first and last.
    days: Option<RangeInclusive<Date>>,
    pub is_whole_market: bool,
}

impl ListCover {
    pub fn of(list: FullSource) -> Self {
        let (events, clues) = (events_of(list), list.clues());
        let first = events.iter().find_map(|event| event.ex_date);
        let mut last = events.last().and_then(|event| event.ex_date);
        // Only `fetch` saves a list there under one date, and it asks for the whole market.
        let is_fetched = list.standing == Standing::Downloaded && list.is_dated();
        if is_fetched {
            last = last.max(
                clues.in_name.and_then(|day| day.checked_add_days(Days::new(DAYS_FETCHED_AHEAD))),
            );
        }

        let mut symbols = BTreeSet::new();
        let is_whole_market = is_fetched
            || events.iter().any(|event| {
                symbols.insert(&event.symbol) && symbols.len() >= SYMBOLS_OF_A_WHOLE_MARKET
            });
        Self {
            days: clues
                .first_in_name
                .zip(clues.in_name)
                .or(first.zip(last))
                .map(|(first, last)| first..=last),
            is_whole_market,
        }
    }

    fn covers(&self, day: Date) -> bool {
        self.days.as_ref().is_some_and(|days| days.contains(&day))
    }
}

fn is_more_than_a_dividend(event: &Event) -> bool {
    event.reading.action().is_some_and(|action| !action.is_only(Kind::Dividend))
}

/// A list's events, by ex-date and symbol.
fn events_of(list: FullSource<'_>) -> &[Event] {
    if let Content::Actions(events) = list.content() { events } else { &[] }
}

/// A list's events of some days. One symbol's are looked up, since a day may have thousands.
fn within<'a>(list: FullSource<'a>, days: &ExDates, symbol: Option<&Symbol>) -> Vec<&'a Event> {
    let events = events_of(list);
    let start = events.partition_point(|event| event.ex_date < *days.start());
    let end = events.partition_point(|event| event.ex_date <= *days.end());
    let mut rest = events.get(start..end).unwrap_or_default();
    let Some(symbol) = symbol else { return rest.iter().collect() };

    let mut found = Vec::new();
    while let Some(first) = rest.first() {
        let length = rest.partition_point(|event| event.ex_date <= first.ex_date);
        let day = rest.split_off(..length).unwrap_or_default();
        found.extend(
            day.binary_search_by(|event| event.symbol.cmp(symbol)).ok().and_then(|at| day.get(at)),
        );
    }
    found
}

/// The lists, the best first.
fn lists(sources: &Sources, which: Lists) -> Vec<FullSource<'_>> {
    let mut lists: Vec<FullSource> = sources.read(FileKind::Actions).collect();
    if which == Lists::Nearest && lists.iter().any(|list| list.is_named()) {
        lists.retain(|list| list.is_named());
    }
    lists
}

/// The newest list, if it cannot be read. Whatever the older ones say may then have changed.
pub fn broken_list(sources: &Sources) -> Option<Unread> {
    sources.of_kind(FileKind::Actions).next()?.read().err()
}

/// The last ex-date that any list speaks for.
pub fn last_day_covered(sources: &Sources) -> Option<Date> {
    let covers = sources.read(FileKind::Actions).map(FullSource::list_cover);
    covers.filter_map(|cover| Some(*cover.days.as_ref()?.end())).max()
}

/// The events of some days that still stand, by ex-date and symbol.
pub fn listed<'a>(
    sources: &'a Sources,
    which: Lists,
    days: ExDates,
    symbol: Option<&Symbol>,
) -> Vec<InList<'a>> {
    let mut found = ever_listed(sources, which, days, symbol);
    found.retain(|found| matches!(found.fate, Fate::Stands));
    found
}

/// The events of some days by ex-date and symbol, with those that newer lists overrule.
pub fn ever_listed<'a>(
    sources: &'a Sources,
    which: Lists,
    days: ExDates,
    symbol: Option<&Symbol>,
) -> Vec<InList<'a>> {
    let lists = lists(sources, which);
    let mut all: Vec<(&Event, FullSource)> = Vec::new();
    for &list in &lists {
        all.extend(within(list, &days, symbol).into_iter().map(|event| (event, list)));
    }
    // The sort is stable, so the best list's entry stays first.
    all.sort_by_key(|&(event, _)| (event.ex_date, &event.symbol));

    let mut found: Vec<InList> = Vec::new();
    for (event, list) in all {
        let entry = || InList { event, list, rival: None, fate: fate(event, list, &lists) };
        let same = found.last_mut().filter(|kept| {
            (kept.event.ex_date, &kept.event.symbol) == (event.ex_date, &event.symbol)
        });
        match same {
            Some(kept) if is_clearer(&event.reading, &kept.event.reading) => *kept = entry(),
            Some(kept) => kept.note_rival(list, event),
            None => found.push(entry()),
        }
    }
    found
}

fn is_clearer(reading: &Reading, than: &Reading) -> bool {
    match than {
        Reading::Nothing => *reading != Reading::Nothing,
        Reading::Unclear(_) => reading.action().is_some(),
        Reading::Action(..) => false,
    }
}

impl<'a> InList<'a> {
    fn note_rival(&mut self, list: FullSource<'a>, event: &'a Event) {
        let Some((kept, other)) = self.event.reading.action().zip(event.reading.action()) else {
            return;
        };
        let is_overruled = list.layout() == self.list.layout() && may_overrule(&self.list, &list);
        if self.rival.is_none() && !is_overruled && !terms::says_the_same(kept, other) {
            self.rival = Some((list, other));
        }
    }
}

/// Whether one list was got after another, and the user has not put the other first by naming it.
fn may_overrule(newer: &LoadedSource, older: &LoadedSource) -> bool {
    if older.is_named() && !newer.is_named() {
        return false;
    }
    // Where the times tell nothing, the list that was asked for from a later day is the later one.
    let asked_from = newer.clues().first_in_name.zip(older.clues().first_in_name);
    let starts_later =
        asked_from.is_some_and(|(new, old)| new > old) && !older.is_surely_newer_than(newer);
    newer.is_surely_newer_than(older) || starts_later
}

fn fate<'a>(event: &Event, list: FullSource, all: &[FullSource<'a>]) -> Fate<'a> {
    let Some(day) = event.ex_date else { return Fate::Stands };
    if all.len() == 1 || event.reading == Reading::Nothing {
        return Fate::Stands;
    }
    let newer = all
        .iter()
        .copied()
        .filter(|other| may_overrule(other, &list) && !has_event(*other, day, &event.symbol));

    if let Some((by, to)) =
        newer.clone().find_map(|newer| Some((newer, moved_to(event, day, list, newer)?)))
    {
        return Fate::Moved { by, to };
    }
    match newer.clone().find(|&newer| speaks_for(newer, day, list, event)) {
        Some(by) => Fate::Withdrawn { by },
        None => Fate::Stands,
    }
}

fn has_event(list: FullSource, day: Date, symbol: &Symbol) -> bool {
    within(list, &(Some(day)..=Some(day)), Some(symbol))
        .iter()
        .any(|event| event.reading != Reading::Nothing)
}

/// The day for which a newer list has the same action, if the older one had nothing on that day.
fn moved_to(event: &Event, day: Date, older: FullSource, newer: FullSource) -> Option<Date> {
    let action = event.reading.action()?;
    let is_dividend = action.is_only(Kind::Dividend);

    // A list that only looks ahead lacks a dividend that was paid, and may have the next one.
    let would_have_it = newer.list_cover().covers(day) || newer.first_day() <= Some(day);
    if is_dividend && !would_have_it {
        return None;
    }

    let reach = TimeDelta::days(if is_dividend {
        DAYS_A_DIVIDEND_MOVES
    } else {
        DAYS_ANOTHER_ACTION_MOVES
    });
    let near = within(newer, &(Some(day - reach)..=Some(day + reach)), Some(&event.symbol));
    let same = near.into_iter().filter(|other| {
        other.reading.action().is_some_and(|other| terms::says_the_same(action, other))
    });
    same.filter_map(|other| other.ex_date)
        .find(|&other_day| !has_event(older, other_day, &event.symbol))
}

/// Whether a newer list would have the older one's event, if that still stood.
fn speaks_for(newer: FullSource, day: Date, older: FullSource, event: &Event) -> bool {
    let cover = newer.list_cover();
    // NSE and BSE have other names for many shares.
    if !cover.is_whole_market || !cover.covers(day) || newer.layout() != older.layout() {
        return false;
    }
    // A filtered list also lacks the like events around this one, and a cut one all that follow.
    let all = events_of(older);
    let (before, after) = all.split_at(all.partition_point(|other| other.ex_date < Some(day)));
    let is_alike = |other: &&Event| {
        other.reading != Reading::Nothing
            && is_more_than_a_dividend(other) == is_more_than_a_dividend(event)
    };
    let all_alike = before
        .iter()
        .rev()
        .filter(is_alike)
        .take(NEIGHBOURS / 2)
        .chain(after.iter().filter(is_alike));
    !lacks_most(newer, all_alike)
        && !lacks_most(newer, after.iter().filter(|other| other.reading != Reading::Nothing))
}

/// Whether a list lacks most of the first few events, among those of the days that it covers.
fn lacks_most<'a>(list: FullSource, events: impl Iterator<Item = &'a Event>) -> bool {
    let (mut covered, mut lacking) = (0, 0);
    for event in events.take(NEIGHBOURS) {
        if let Some(day) = event.ex_date.filter(|&day| list.list_cover().covers(day)) {
            covered += 1;
            lacking += usize::from(!has_event(list, day, &event.symbol));
        }
    }
    lacking >= TOO_MANY_TO_BE_WITHDRAWN && lacking * 2 > covered
}
