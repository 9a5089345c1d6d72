//! The workstation's desk: the loaded files, the scenario in hand, and its history.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::choose::Chooser;
use super::save::{self, SaveError};
use super::{Library, Offer, Preview, Settings, Start, Wanted, assemble, document, from_circular, offers, report};
use crate::adjust::check::{Check, Listed};
use crate::adjust::whatif;
use crate::model::{Date, Grouping, Invalid, Position, Scenario, Symbol};
use crate::read::Content;
use crate::read::circular::Circular;
use crate::write::{self, Format};

const MOST_UNDO: usize = 100;
/// Each change to a book keeps a copy of it, so a large one gets a shorter history.
const MOST_POSITIONS_KEPT: usize = 10_000_000;

/// What an export holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Ladder,
    Positions,
    Check,
}

impl Export {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ladder => "ladder",
            Self::Positions => "positions",
            Self::Check => "check",
        }
    }
}

pub struct Desk {
    pub settings: Settings,
    pub library: Library,
    pub today: Date,
    pub pinned: Option<Preview>,
    current: Option<Preview>,
    /// A later file's contracts, and their symbol.
    after: Option<(Symbol, Listed)>,
    check: Option<Check>,
    undo: Vec<Scenario>,
    redo: Vec<Scenario>,
    unsaved: bool,
    revision: u64,
}

impl Desk {
    pub fn new(settings: Settings, today: Date) -> Self {
        let (library, pinned, current, after, check, undo, redo) = Default::default();
        Self { settings, library, today, pinned, current, after, check, undo, redo, unsaved: false, revision: 0 }
    }

    pub fn grouping(&self) -> Grouping {
        self.settings.grouping
    }

    pub fn current(&self) -> Option<&Preview> {
        self.current.as_ref()
    }

    pub fn check(&self) -> Option<&Check> {
        self.check.as_ref()
    }

    /// Changes whenever the scenario in hand does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether something was typed that has been neither saved nor exported.
    pub fn is_unsaved(&self) -> bool {
        self.unsaved
    }

    pub fn chooser<'a>(&'a self, wanted: &'a Wanted) -> Chooser<'a> {
        Chooser { library: &self.library, wanted, rules: self.settings.rules(), today: self.today }
    }

    pub fn offers(&self) -> Vec<Offer> {
        offers::all(&self.library, self.today, self.grouping())
    }

    pub fn start(&mut self, start: &Start) -> Result<(), Invalid> {
        self.open(start.scenario(&self.library, self.settings.rules())?);
        Ok(())
    }

    /// Opens a circular as the user confirmed it, which replaces the reading of the source with this name.
    pub fn open_circular(&mut self, name: &str, circular: Circular) -> Result<(), Invalid> {
        let symbol = circular.symbol.clone().ok_or_else(|| Invalid("no symbol was found: type it".to_owned()))?;
        self.open(from_circular::scenario(symbol, name, &circular, &self.library, self.settings.rules()));
        if let Some(source) =
            self.library.sources.iter_mut().find(|source| source.name == name && document::is_one(source))
        {
            source.content = Content::Circular(Box::new(circular));
        }
        Ok(())
    }

    fn show(&mut self, scenario: Scenario) -> Option<Scenario> {
        let before = self.current.replace(Preview::of(scenario));
        self.recheck();
        self.revision += 1;
        before.map(|preview| preview.scenario)
    }

    fn recheck(&mut self) {
        self.check = self.current.as_ref().and_then(|preview| {
            preview.check(
                self.after.as_ref().filter(|(symbol, _)| *symbol == preview.scenario.symbol).map(|(_, listed)| listed),
            )
        });
    }

    /// Puts a scenario in hand. The one before it can be had back by undoing.
    pub fn open(&mut self, scenario: Scenario) {
        let depth = (MOST_POSITIONS_KEPT / scenario.positions.len().max(1)).min(MOST_UNDO);
        let before = self.show(scenario);
        self.undo.extend(before);
        self.undo.drain(..self.undo.len().saturating_sub(depth));
        self.redo.clear();
    }

    /// The same, for a scenario with something typed into it.
    pub fn edit(&mut self, scenario: Scenario) {
        if self.current.as_ref().is_none_or(|current| current.scenario != scenario) {
            self.open(scenario);
            self.unsaved = true;
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn undo(&mut self) -> bool {
        let before = self.undo.pop().and_then(|scenario| self.show(scenario));
        before.map(|before| self.redo.push(before)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        let before = self.redo.pop().and_then(|scenario| self.show(scenario));
        before.map(|before| self.undo.push(before)).is_some()
    }

    fn in_hand(&self) -> Result<&Preview, Invalid> {
        self.current.as_ref().ok_or_else(|| Invalid("no symbol is chosen yet".to_owned()))
    }

    /// Fills the scenario in hand from files that were loaded after it was opened.
    pub fn refill(&mut self, with_positions: bool) {
        let Some(Preview { scenario: before, .. }) = &self.current else { return };
        let mut scenario = before.clone();
        if with_positions {
            assemble::add_positions(&mut scenario, &self.library);
        }
        assemble::add_references(&mut scenario, &self.library);
        if scenario != *before {
            self.open(scenario);
        }
    }

    /// Gives newly loaded contracts to a scenario that has only a circular's. False if it has its own, or none fit.
    pub fn adopt_contracts(&mut self) -> bool {
        let Some(Preview { scenario, .. }) = &self.current else { return false };
        let circular = self.library.sources.iter().find(|source| document::is_part_of(source, scenario));
        let rebuilt =
            circular.and_then(|source| document::scenario(source, None, &self.library, self.settings.rules()).ok());
        rebuilt
            .filter(|new| new.as_of != scenario.as_of || new.contracts.len() != scenario.contracts.len())
            .map(|new| self.open(new))
            .is_some()
    }

    pub fn compare_with(&mut self, later: &Library) -> Result<(), Invalid> {
        let preview = self.in_hand()?;
        self.after = Some((preview.scenario.symbol.clone(), preview.listed_in(later)?));
        self.recheck();
        Ok(())
    }

    pub fn carry_forward(&mut self) -> Result<(), Invalid> {
        let Preview { scenario, outcome } = self.in_hand()?;
        self.edit(whatif::carry_forward(scenario, outcome)?);
        Ok(())
    }

    pub fn change_positions(&mut self, change: impl FnOnce(&mut Vec<Position>)) {
        if let Some(mut scenario) = self.current.as_ref().map(|preview| preview.scenario.clone()) {
            change(Arc::make_mut(&mut scenario.positions));
            self.edit(scenario);
        }
    }

    /// What there is to export.
    pub fn exports(&self) -> Vec<Export> {
        let has_positions = self.current.as_ref().is_some_and(|preview| !preview.scenario.positions.is_empty());
        let all = [(Export::Ladder, true), (Export::Positions, has_positions), (Export::Check, self.check.is_some())];
        all.into_iter().filter(|&(_, there)| there).map(|(export, _)| export).collect()
    }

    pub fn export(&mut self, what: Export, format: Format, path: &Path, overwrite: bool) -> Result<PathBuf, SaveError> {
        let (previews, g) = (self.current.as_slice(), self.grouping());
        let report = match what {
            Export::Ladder => report::adjustment(previews, format, g),
            Export::Positions => report::positions(previews, format, g),
            Export::Check => report::verification(previews, self.check.as_slice(), format, g),
        };
        let written = save::atomically(path, overwrite, |out| write::report(&report, format, out))?;
        drop(report);
        self.unsaved = false;
        Ok(written)
    }

    pub fn save(&mut self, path: &Path, overwrite: bool) -> Result<PathBuf, SaveError> {
        let write = |out: &mut (dyn std::io::Write + Send)| {
            write::scenario(&self.in_hand().map_err(std::io::Error::other)?.scenario, out)
        };
        let written = save::atomically(path, overwrite, write)?;
        self.unsaved = false;
        Ok(written)
    }
}
