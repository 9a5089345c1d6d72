//! The events of all loaded action lists, one for each symbol and ex-date.

use std::collections::BTreeMap;

use super::{Dated, Holds, Sources, Standing};
use crate::model::{Date, Reading, Symbol};
use crate::read::{Content, Event};

/// A list of this many events is the whole market's for its days, and not one company's.
const A_WHOLE_MARKET: usize = 200;

#[derive(Debug, Clone, PartialEq)]
pub struct InList<'a> {
    pub event: Event,
    pub list: &'a Dated,
}

struct List<'a> {
    from: &'a Dated,
    events: &'a [Event],
}

impl List<'_> {
    /// Whether this list would have the event if it still stood. One that was put off or called off is then gone.
    fn outdates(&self, older: &List, event: &Event) -> bool {
        // Events are in order of ex-date, those without one first.
        let first = self.events.get(self.events.partition_point(|other| other.ex_date.is_none()));
        let covers =
            first.zip(self.events.last()).is_some_and(|(a, b)| (a.ex_date..=b.ex_date).contains(&event.ex_date));
        let knows_symbol =
            || self.events.len() >= A_WHOLE_MARKET || self.events.iter().any(|other| other.symbol == event.symbol);
        self.from.standing != Standing::Named
            && self.from.source.layout == older.from.source.layout
            && covers
            && knows_symbol()
    }
}

/// Named lists, or else a folder's, the newest first.
fn lists(sources: &Sources) -> Vec<List<'_>> {
    let best = sources.holding(Holds::Actions).map(|dated| dated.standing).min();
    let of_best = sources.holding(Holds::Actions).filter(|dated| Some(dated.standing) == best);
    let mut lists = Vec::new();
    for from in of_best {
        if let Ok(Content::Actions(events)) = from.content() {
            lists.push(List { from, events });
        }
    }
    lists
}

pub fn any_list(sources: &Sources) -> bool {
    sources.holding(Holds::Actions).next().is_some()
}

/// The wanted events, by ex-date and symbol. Where two lists have one, the clearer reading is kept.
pub fn listed<'a>(sources: &'a Sources, is_wanted: impl Fn(&Event) -> bool) -> Vec<InList<'a>> {
    let lists = lists(sources);
    let mut found: BTreeMap<(Option<Date>, &Symbol), InList> = BTreeMap::new();
    for (at, list) in lists.iter().enumerate() {
        let is_current = |event: &&Event| !lists.iter().take(at).any(|newer| newer.outdates(list, event));
        for event in list.events.iter().filter(|event| is_wanted(event)).filter(is_current) {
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
