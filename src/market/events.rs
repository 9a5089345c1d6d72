//! The events of all loaded action lists, one for each symbol and ex-date.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::choose::{self, Lists};
use super::{FileKind, LoadedSource, Sources, Standing, terms};
use crate::model::calendar::days_apart;
use crate::model::{Date, Reading, Symbol};
use crate::read::{Content, Event};

/// The same action further off than this is another, such as next quarter's dividend.
const DAYS_PUT_OFF: i64 = 45;

#[derive(Debug, Clone, PartialEq)]
pub struct InList<'a> {
    pub event: Event,
    pub list: &'a LoadedSource,
}

struct List<'a> {
    from: &'a LoadedSource,
    events: &'a [Event],
}

impl<'a> List<'a> {
    fn of(from: &'a LoadedSource) -> Option<Self> {
        if let Content::Actions(events) = &from.source.content {
            Some(Self { from, events })
        } else {
            None
        }
    }

    /// Its events of these days. One symbol's are looked up, since a day may have thousands.
    fn within(
        &self,
        days: &RangeInclusive<Option<Date>>,
        symbol: Option<&Symbol>,
    ) -> Vec<&'a Event> {
        let earlier = self.events.partition_point(|event| event.ex_date < *days.start());
        let (mut rest, mut found) = (self.events.get(earlier..).unwrap_or_default(), Vec::new());
        while let Some(first) = rest.first().filter(|first| first.ex_date <= *days.end()) {
            let day = rest
                .split_off(..rest.partition_point(|event| event.ex_date <= first.ex_date))
                .unwrap_or_default();
            match symbol {
                Some(symbol) => found.extend(
                    day.binary_search_by(|event| event.symbol.cmp(symbol))
                        .ok()
                        .and_then(|at| day.get(at)),
                ),
                None => found.extend(day),
            }
        }
        found
    }

    /// The days for which it has this event's action.
    fn days_of(&self, event: &'a Event) -> impl Iterator<Item = Option<Date>> {
        let is_same = move |other: &&Event| {
            let actions = other.reading.action().zip(event.reading.action());
            other.symbol == event.symbol && actions.is_some_and(|(a, b)| terms::says_the_same(a, b))
        };
        self.events.iter().filter(is_same).map(|other| other.ex_date)
    }

    /// Whether this newer list of a folder shows that an older one's event was moved to another day.
    fn has_moved(&self, older: &List<'a>, event: &'a Event) -> bool {
        // Events are in order of ex-date, those without one first.
        let first = self.events.get(self.events.partition_point(|other| other.ex_date.is_none()));
        let covers = first.is_some_and(|first| first.ex_date <= event.ex_date);
        if self.from.standing == Standing::Named || !covers || self.has_day_of(event) {
            return false;
        }
        let is_soon = |day: &Option<Date>| {
            day.zip(event.ex_date).is_some_and(|(a, b)| days_apart(a, b) <= DAYS_PUT_OFF)
        };
        self.days_of(event)
            .filter(is_soon)
            .any(|day| older.days_of(event).all(|known| known != day))
    }

    fn has_day_of(&self, event: &Event) -> bool {
        let key = (event.ex_date, &event.symbol);
        self.events.binary_search_by(|other| (other.ex_date, &other.symbol).cmp(&key)).is_ok()
    }
}

pub fn any_list(sources: &Sources) -> bool {
    sources.of_kind(FileKind::Actions).next().is_some()
}

/// Every ex-date, and none.
pub const ALL_DAYS: RangeInclusive<Option<Date>> = None..=Some(Date::MAX);

/// The wanted events of these days, by ex-date and symbol. Where two lists have one, the clearer reading is kept.
pub fn listed<'a>(
    sources: &'a Sources,
    which: Lists,
    days: RangeInclusive<Option<Date>>,
    symbol: Option<&Symbol>,
    is_wanted: impl Fn(&Event) -> bool,
) -> Vec<InList<'a>> {
    let lists: Vec<List> =
        choose::action_lists(sources, which).into_iter().filter_map(List::of).collect();
    let mut found: BTreeMap<(Option<Date>, &Symbol), InList> = BTreeMap::new();
    for (at, list) in lists.iter().enumerate() {
        let is_current =
            |event: &&'a Event| !lists.iter().take(at).any(|newer| newer.has_moved(list, event));
        for event in list
            .within(&days, symbol)
            .into_iter()
            .filter(|event| is_wanted(event))
            .filter(is_current)
        {
            let key = (event.ex_date, &event.symbol);
            let Some(kept) = found.get_mut(&key) else {
                found.insert(key, InList { event: event.clone(), list: list.from });
                continue;
            };
            match (&mut kept.event.reading, &event.reading) {
                (Reading::Action(action, caveat), Reading::Action(other, _)) if action != other => {
                    let (name, used) = (&list.from.source.name, &kept.list.source.name);
                    *caveat = Some(format!("{name} gives {other} instead; {used} was used."));
                }
                (Reading::Nothing, _) | (Reading::Unclear(_), Reading::Action(..)) => {
                    *kept = InList { event: event.clone(), list: list.from };
                }
                _ => {}
            }
        }
    }
    found.into_values().collect()
}
