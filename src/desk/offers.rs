//! What the picker offers, and the scenario that each offer starts.

use super::calendar::{self, Entry};
use super::{Library, assemble, document, examples};
use crate::model::text::day;
use crate::model::{Action, Date, Grouping, Invalid, Rules, Scenario, Symbol};
use crate::read::{Content, Source};

/// Something that a scenario can be started from.
#[derive(Debug, Clone, PartialEq)]
pub enum Start {
    Event(Box<Entry>),
    /// A symbol of the contract or position files.
    Symbol(Symbol),
    /// A circular or scenario file, by its name.
    Document(String),
    Example(&'static str),
}

/// A start as the picker lists it.
#[derive(Debug, Clone, PartialEq)]
pub struct Offer {
    pub start: Start,
    pub symbol: Symbol,
    pub ex_date: Option<Date>,
    pub what: String,
    pub mark: String,
}

impl Start {
    pub(super) fn scenario(&self, library: &Library, rules: Rules) -> Result<Scenario, Invalid> {
        match self {
            Self::Event(entry) => Ok(entry.scenario(library, rules)),
            Self::Symbol(symbol) => Ok(assemble::from_files(Scenario::new(symbol.clone(), rules), library)),
            Self::Document(name) => {
                let source = library.sources.iter().rfind(|source| source.name == *name && document::is_one(source));
                document::scenario(
                    source.ok_or_else(|| Invalid(format!("{name} is not loaded: open it again")))?,
                    None,
                    library,
                    rules,
                )
            }
            Self::Example(name) => Ok(assemble::example(examples::named(name)?, library)),
        }
    }
}

fn of_event(entry: Entry) -> Offer {
    Offer {
        symbol: entry.event.symbol.clone(),
        ex_date: entry.event.ex_date,
        what: entry.title(),
        mark: [entry.mark(), if entry.upcoming { "" } else { "past" }].join(" ").trim().to_owned(),
        start: Start::Event(Box::new(entry)),
    }
}

fn of_terms(start: Start, symbol: &Symbol, ex_date: Option<Date>, action: Option<&Action>, mark: &str) -> Offer {
    let what = action.map_or("no action".to_owned(), Action::to_string);
    Offer { start, symbol: symbol.clone(), ex_date, what, mark: mark.to_owned() }
}

fn of_document(source: &Source) -> Option<Offer> {
    let start = Start::Document(source.name.clone());
    match &source.content {
        Content::Circular(read) => {
            Some(of_terms(start, read.symbol.as_ref()?, read.ex_date, read.reading.action(), source.layout))
        }
        Content::Scenario(saved) => {
            Some(of_terms(start, &saved.symbol, saved.terms.ex_date, saved.terms.action.as_ref(), source.layout))
        }
        _ => None,
    }
}

/// Documents, upcoming events, the loaded symbols, the examples, then past events.
pub fn all(library: &Library, today: Date, g: Grouping) -> Vec<Offer> {
    let symbols = library.all_symbols().into_iter().map(|symbol| {
        let best = library.listings(symbol, None).first().copied();
        let what = best.map_or("positions".to_owned(), |(_, listing)| g.count(listing.contracts.len(), "contract"));
        let dated =
            |source: &Source| source.date.map_or(source.layout.to_owned(), |date| format!("as of {}", day(date)));
        let mark = best.map(|(source, _)| dated(source)).unwrap_or_default();
        Offer { start: Start::Symbol(symbol.clone()), symbol: symbol.clone(), ex_date: None, what, mark }
    });
    let examples = examples::names().filter_map(|name| {
        let Scenario { symbol, terms, .. } = examples::named(name).ok()?;
        Some(of_terms(Start::Example(name), &symbol, terms.ex_date, terms.action.as_ref(), "example"))
    });
    let (upcoming, past): (Vec<Entry>, Vec<Entry>) =
        calendar::agenda(library, today).into_iter().partition(|entry| entry.upcoming);
    let documents = library.sources.iter().rev().filter_map(of_document);
    documents
        .chain(upcoming.into_iter().map(of_event))
        .chain(symbols)
        .chain(examples)
        .chain(past.into_iter().map(of_event))
        .collect()
}
