//! The workstation's desk: the loaded files, the open work, and the result of the piece in hand.
//!
//! Whatever changes the files or the work ends in `refresh`, which resolves the piece in hand anew.

mod opening;
mod saving;

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::export::{DayOfWork, Export};
use super::load::{LoadJob, LoadedFiles, TableInQuestion};
use super::outlook::OutlookQuery;
use super::work::{History, Work};
use super::{Library, Settings};
use crate::market::select::Query;
use crate::market::{
    self, Edit, Edits, FileKind, LoadedSource, Obstacle, Resolved, UnreadFile, UsedFor,
};
use crate::model::{Date, Exchange, Grouping, InvalidValue};
use crate::present::Preview;
use crate::read::FileId;

pub struct Desk {
    pub settings: Settings,
    pub library: Library,
    pub today: Date,
    /// A result that the user set aside, to hold later ones against.
    pub pinned: Option<Preview>,
    /// The folder of downloads, where there is one.
    pub downloads: Option<PathBuf>,
    /// The exchange whose contracts are used, if the command line names one.
    pub exchange: Option<Exchange>,
    history: History,
    /// What each file that was saved in this run holds.
    saved_in: BTreeMap<PathBuf, Work>,
    /// The result of the work in hand.
    current: Option<Preview>,
    /// The files that were given to compare with. They serve every event of their ex-date.
    against: BTreeMap<Date, Vec<FileId>>,
    revision: u64,
}

impl Desk {
    pub fn new(settings: Settings, today: Date) -> Self {
        Self {
            settings,
            library: Library::default(),
            today,
            pinned: None,
            downloads: None,
            exchange: None,
            history: History::default(),
            saved_in: BTreeMap::new(),
            current: None,
            against: BTreeMap::new(),
            revision: 0,
        }
    }

    pub fn grouping(&self) -> Grouping {
        self.settings.grouping
    }

    pub fn current(&self) -> Option<&Preview> {
        self.current.as_ref()
    }

    /// A number that changes whenever the open work does, or its result, or what of it is saved.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    fn resolve(&self, work: &Work) -> Resolved {
        market::resolve(&self.library.sources, &work.request, &work.edits.with_loaded_close())
    }

    fn preview(&self, work: &Work) -> Preview {
        self.resolve(work).into()
    }

    fn refresh(&mut self) {
        self.current = self.history.in_hand().map(|work| self.preview(work));
        self.revision += 1;
        self.mark_pasted_books();
    }

    /// No file holds positions that were pasted, so work that uses them counts as typed into.
    fn mark_pasted_books(&mut self) {
        let Some(preview) = &self.current else { return };
        for used in preview.uses.iter().filter(|used| used.used_for == UsedFor::Positions) {
            if let Some(book) = self.library.sources.get(&used.source.id)
                && book.id().file.path().is_none()
            {
                self.history.amend(Edit::PastedBook(book.clues().changed));
            }
        }
    }

    /// What it takes to work out the coming events, with whatever was typed for them.
    pub fn outlook_query(&self) -> OutlookQuery {
        OutlookQuery {
            typed: self
                .history
                .open_work()
                .iter()
                .filter(|work| work.has_typing())
                .cloned()
                .collect(),
            against: self.against.clone(),
            query: Query { exchange: self.exchange, ..Query::default() },
            ..OutlookQuery::new(self.settings.rules(), self.grouping(), self.today)
        }
    }

    pub fn day_of_work(&self) -> Option<DayOfWork> {
        Some(DayOfWork {
            preview: self.current.clone()?,
            sources: self.library.sources.clone(),
            outlook_query: self.outlook_query(),
        })
    }

    /// What there is to export of the work in hand.
    pub fn exports(&self) -> Vec<Export> {
        self.current.as_ref().map(Export::all_for).unwrap_or_default()
    }

    /// Moves on to another day, as at midnight. Returns whether the day has changed.
    pub fn set_today(&mut self, today: Date) -> bool {
        if today == self.today {
            return false;
        }
        self.today = today;
        self.refresh();
        true
    }

    /// The file that the work in hand is waiting for.
    pub fn unread(&self) -> Option<&UnreadFile> {
        match self.current.as_ref()?.obstacle(FileKind::Contracts)? {
            Obstacle::Unread(unread) if unread.failure.is_none() => Some(unread),
            _ => None,
        }
    }

    /// Takes in what was read. Returns the errors, which are the caller's to show.
    pub fn add(&mut self, loaded: LoadedFiles) -> Vec<String> {
        let errors = self.library.add(loaded);
        self.refresh();
        errors
    }

    /// Drops what was read from files that are gone, or from text that is replaced.
    pub fn forget(&mut self, files: &[FileId]) {
        self.library.remove(files);
        self.refresh();
    }

    /// Returns the job that reads a table again. The overruled reading is dropped at once, so that
    /// it cannot stay if the new one fails.
    pub fn read_again(&mut self, table: &TableInQuestion) -> LoadJob {
        let job = self.library.forget_table(&table.origin);
        self.refresh();
        job
    }

    /// Marks a file as broken, so that nothing waits for it any longer.
    pub fn give_up_on(&mut self, file: &FileId, why: &str) {
        self.library.sources.mark_broken(file, why);
        self.refresh();
    }

    /// Changes the work in hand, as one step to undo.
    fn revise(&mut self, change: impl FnOnce(&mut Work)) {
        if let Some(mut work) = self.history.in_hand().cloned() {
            change(&mut work);
            self.history.revise(work);
            self.refresh();
        }
    }

    pub fn edit(&mut self, edits: impl IntoIterator<Item = Edit>) {
        self.revise(|work| edits.into_iter().for_each(|edit| work.edits.push(edit)));
    }

    /// What further edits would give, without making them.
    pub fn try_edits(&self, more: &[Edit]) -> Option<Resolved> {
        let work = self.history.in_hand()?;
        let edits: Edits = work.edits.iter().chain(more).cloned().collect();
        Some(self.resolve(&Work { request: work.request.clone(), edits }))
    }

    /// Lets files that were just opened fill what the scenario in hand lacks. Other work takes from
    /// any file.
    pub fn offer_to_scenario(&mut self, files: &[FileId]) {
        if self.history.in_hand().is_some_and(|work| work.request.own_scenario().is_some()) {
            self.revise(|work| work.request.opened_with.extend_from_slice(files));
        }
    }

    /// Compares the result with the contracts or the book in these files, unless they cannot check
    /// it. Files that were given before stay, if they are of the other kind.
    pub fn compare_with(&mut self, files: Vec<FileId>) -> Result<(), InvalidValue> {
        let Some(mut work) = self.history.in_hand().cloned() else { return Ok(()) };
        self.library.check_comparable(&files)?;

        let given: Vec<FileKind> = files.iter().flat_map(|file| self.kinds_in(file)).collect();
        let against = &mut work.request.compare_with;
        against.retain(|earlier| !self.kinds_in(earlier).any(|kind| given.contains(&kind)));
        against.extend(files);

        let preview = self.preview(&work);
        if let Some(why) = preview.lacking_later_contracts().or_else(|| preview.lacking_old_book())
        {
            return Err(why);
        }

        if let Some(ex_date) = preview.scenario.terms.ex_date {
            self.against.insert(ex_date, work.request.compare_with.clone());
        }
        self.revise(|in_hand| *in_hand = work);
        Ok(())
    }

    fn kinds_in(&self, file: &FileId) -> impl Iterator<Item = FileKind> {
        let sources = self.library.sources.all().iter();
        sources.filter(move |source| source.id().file == *file).map(LoadedSource::kind)
    }

    /// Returns whether there was a step to undo.
    pub fn undo(&mut self) -> bool {
        let done = self.history.undo();
        self.refresh();
        done
    }

    /// Returns whether there was a step to redo.
    pub fn redo(&mut self) -> bool {
        let done = self.history.redo();
        self.refresh();
        done
    }
}
