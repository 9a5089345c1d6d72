//! What is asked of the market: a symbol, and where its terms come from.

use std::sync::Arc;

use crate::market::{FileKind, LoadedSource, Provenance, Sources};
use crate::model::{Date, Exchange, Rules, Scenario, Symbol};
use crate::read::{FileId, SourceId};

/// Where a request's terms come from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StartingPoint {
    /// The symbol's contracts, with no terms but those that are typed.
    Symbol,
    /// What the action lists and circulars give for this ex-date.
    Event(Option<Date>),
    /// This circular, with any others of its event.
    Circular(SourceId),
    /// A saved scenario. Nothing that is loaded replaces what it holds.
    Saved(Arc<Scenario>),
    /// A scenario that no file holds: generated, carried forward or recovered. Like a saved one, it
    /// keeps what it holds.
    Unsaved(Arc<Scenario>),
    /// A built-in example. It takes a loaded book, but no lot or limit: those of another year would
    /// spoil it.
    Example(Arc<Scenario>),
}

/// One symbol and event to resolve.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Request {
    pub symbol: Symbol,
    pub start: StartingPoint,
    /// The rules to start from, where no file gives its own.
    pub rules: Rules,
    /// The exchange whose contracts are wanted. `None` means NSE, or else the only one loaded.
    pub exchange: Option<Exchange>,
    /// The files that were opened with a scenario or after it. Only these may fill what it lacks.
    pub opened_with: Vec<FileId>,
    /// The files to compare the result with, in place of whichever later ones are loaded.
    pub compare_with: Vec<FileId>,
}

impl Request {
    pub fn new(symbol: Symbol, start: StartingPoint, rules: Rules) -> Self {
        Self {
            symbol,
            start,
            rules,
            exchange: None,
            opened_with: Vec::new(),
            compare_with: Vec::new(),
        }
    }

    pub fn saved(scenario: Scenario) -> Self {
        Self::of_scenario(scenario, StartingPoint::Saved)
    }

    /// A saved scenario that was opened together with some files. Those that the user gave may fill
    /// what it lacks. The folders that load by themselves may only if it has no contracts at all.
    pub fn saved_among<'a>(
        scenario: &Scenario,
        opened: impl Iterator<Item = &'a LoadedSource>,
    ) -> Self {
        let may_fill = opened.filter(|file| match file.provenance {
            Provenance::Named | Provenance::InFolder => true,
            Provenance::InDataFolder | Provenance::Downloaded | Provenance::ToCompare => {
                scenario.contracts.is_empty()
            }
        });
        let opened_with = may_fill.map(|file| file.id().file.clone()).collect();
        Self { opened_with, ..Self::saved(scenario.clone()) }
    }

    pub fn unsaved(scenario: Scenario) -> Self {
        Self::of_scenario(scenario, StartingPoint::Unsaved)
    }

    pub fn example(scenario: Scenario) -> Self {
        Self::of_scenario(scenario, StartingPoint::Example)
    }

    fn of_scenario(scenario: Scenario, start: fn(Arc<Scenario>) -> StartingPoint) -> Self {
        let symbol = scenario.symbol.clone();
        let rules = scenario.rules;
        Self::new(symbol, start(Arc::new(scenario)), rules)
    }

    /// The scenario that the request starts from, if that is complete in itself.
    pub fn own_scenario(&self) -> Option<&Scenario> {
        match &self.start {
            StartingPoint::Saved(scenario) | StartingPoint::Unsaved(scenario) => Some(scenario),
            StartingPoint::Symbol
            | StartingPoint::Event(_)
            | StartingPoint::Circular(_)
            | StartingPoint::Example(_) => None,
        }
    }

    /// Whether the terms and figures come from the loaded files, and not from a scenario or an
    /// example.
    pub fn is_from_files(&self) -> bool {
        matches!(
            self.start,
            StartingPoint::Symbol | StartingPoint::Event(_) | StartingPoint::Circular(_)
        )
    }

    /// Whether a file of this kind was given to compare with.
    pub fn compares_with(&self, sources: &Sources, kind: FileKind) -> bool {
        self.compare_with
            .iter()
            .flat_map(|file| sources.of_file(file))
            .any(|given| given.kind() == kind)
    }

    /// Whether a file may supply figures. A scenario takes them only from files opened with it.
    pub fn may_take_from(&self, file: &FileId) -> bool {
        self.own_scenario().is_none() || self.opened_with.contains(file)
    }
}
