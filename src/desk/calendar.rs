//! The events of all loaded action lists, with dividends judged by the loaded price.

use std::collections::BTreeMap;

use super::{Library, assemble};
use crate::adjust::dividend::{Class, Test};
use crate::model::{Date, Kind, Price, Reading, Rules, Scenario, Symbol, Terms};
use crate::read::Event;

#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub event: Event,
    /// The list that it is from.
    pub source: String,
    pub dividend: Option<Test>,
    /// Its symbol has contracts in a loaded file.
    pub has_contracts: bool,
    /// Its ex-date is after the contract file's date, or from today on if that is not known.
    pub upcoming: bool,
}

impl Entry {
    pub fn class(&self) -> Option<Class> {
        self.dividend?.class()
    }

    /// Whether it changes the contracts, as far as can be told.
    pub fn adjusts(&self) -> bool {
        self.event
            .reading
            .action()
            .is_some_and(|action| !action.is_only(Kind::Dividend) || self.class() != Some(Class::Ordinary))
    }

    /// The action in notation, or else the list's own words.
    pub fn title(&self) -> String {
        self.event.reading.action().map_or_else(|| self.event.text.clone(), ToString::to_string)
    }

    /// `unclear`, its dividend's class, or nothing. An event that adjusts for another reason is not `ordinary`.
    pub fn mark(&self) -> &'static str {
        let class = self.class().filter(|&class| class != Class::Ordinary || !self.adjusts());
        if matches!(self.event.reading, Reading::Unclear(_)) { "unclear" } else { class.map_or("", Class::name) }
    }

    pub fn scenario(&self, library: &Library, rules: Rules) -> Scenario {
        let (action, caveat) = match &self.event.reading {
            Reading::Action(action, caveat) => (Some(action.clone()), caveat.clone()),
            Reading::Unclear(why) => {
                (None, Some(format!("The list says \"{}\", which is unclear: {why}.", self.event.text)))
            }
            Reading::Nothing => (None, None),
        };
        let mut scenario = Scenario::new(self.event.symbol.clone(), rules);
        scenario.terms = Terms { action, caveat, ex_date: self.event.ex_date, from_list: true, ..Terms::default() };
        let mut scenario = assemble::from_files(scenario, library);
        scenario.sources.push(self.source.clone());
        scenario
    }
}

/// Every event, by ex-date and symbol. Where two lists have one, the clearer reading is kept.
pub fn entries(library: &Library, today: Date) -> Vec<Entry> {
    let lists = library.action_lists();
    let quote = |symbol: &Symbol| {
        let mut scenario = Scenario::new(symbol.clone(), Rules::default());
        assemble::add_contracts(&mut scenario, library);
        (scenario.spot(), scenario.as_of)
    };
    let listed = library.listed_symbols().into_iter().filter(|_| !lists.is_empty());
    let quotes: BTreeMap<&Symbol, (Option<Price>, Option<Date>)> =
        listed.map(|symbol| (symbol, quote(symbol))).collect();
    let mut entries: BTreeMap<(Option<Date>, &Symbol), Entry> = BTreeMap::new();
    for (source, event) in lists.iter().flat_map(|(source, events)| events.iter().map(move |event| (source, event))) {
        let key = (event.ex_date, &event.symbol);
        match (entries.get_mut(&key).map(|kept| (&mut kept.event.reading, &kept.source)), &event.reading) {
            (Some((Reading::Action(kept, caveat), from)), Reading::Action(other, _)) if kept != other => {
                *caveat = Some(format!("{} gives {other} instead; {from} was used.", source.name));
            }
            (None | Some((Reading::Nothing, _)), _) | (Some((Reading::Unclear(_), _)), Reading::Action(..)) => {
                let (price, as_of) = quotes.get(&event.symbol).copied().unwrap_or_default();
                let amount = event.reading.action().and_then(|action| action.dividend());
                let entry = Entry {
                    event: event.clone(),
                    source: source.cited(),
                    dividend: amount.map(|amount| Test::new(amount, event.ex_date, None, price)),
                    has_contracts: quotes.contains_key(&event.symbol),
                    upcoming: event
                        .ex_date
                        .is_none_or(|ex_date| as_of.map_or(ex_date >= today, |as_of| ex_date > as_of)),
                };
                entries.insert(key, entry);
            }
            _ => {}
        }
    }
    entries.into_values().collect()
}

/// The events that the picker offers: of symbols with contracts, the soonest first, then the past, latest first.
pub fn agenda(library: &Library, today: Date) -> Vec<Entry> {
    let shown = entries(library, today)
        .into_iter()
        .filter(|entry| entry.has_contracts && entry.event.reading != Reading::Nothing);
    let (mut upcoming, past): (Vec<Entry>, Vec<Entry>) = shown.partition(|entry| entry.upcoming);
    upcoming.sort_by_key(|entry| entry.event.ex_date.is_none());
    upcoming.into_iter().chain(past.into_iter().rev()).collect()
}
