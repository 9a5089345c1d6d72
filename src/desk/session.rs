//! The workstation's desk: the loaded files, the open work, and the result of the piece in hand.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export::{DayOf, Export};
use super::load::{Asked, Job, Loaded};
use super::outlook::OutlookQuery;
use super::save::{self, Existing, SaveError};
use super::work::{History, Work};
use super::{Library, Settings};
use crate::adjust::whatif;
use crate::job::Progress;
use crate::market::select::{Query, Selector, Stop};
use crate::market::{
    self, Edit, Edits, FileKind, Finding, FullSource, Gives, LoadedSource, Obstacle, Request,
    Resolved, Start, Unread,
};
use crate::model::{Date, Doubt, Exchange, Grouping, Invalid, Scenario, Subject};
use crate::present::Preview;
use crate::present::offers::{self, Offer, Opens};
use crate::read::circular::Circular;
use crate::read::{Content, FileId, SourceId};
use crate::write;

pub struct Desk {
    pub settings: Settings,
    pub library: Library,
    pub today: Date,
    pub pinned: Option<Preview>,
    /// The folder of downloads, where there is one.
    pub downloads: Option<PathBuf>,
    /// Whose contracts, where the command line says.
    pub exchange: Option<Exchange>,
    history: History,
    /// What each file that was saved in this run holds.
    saved_in: BTreeMap<PathBuf, Work>,
    current: Option<Preview>,
    /// The files that were given to compare with. They serve every event of their ex-date.
    against: BTreeMap<Date, Vec<FileId>>,
    revision: u64,
}

impl Desk {
    pub fn new(settings: Settings, today: Date) -> Self {
        let (library, pinned, history, saved_in, current, against) = Default::default();
        Self {
            settings,
            library,
            today,
            pinned,
            downloads: None,
            exchange: None,
            history,
            saved_in,
            current,
            against,
            revision: 0,
        }
    }

    pub fn grouping(&self) -> Grouping {
        self.settings.grouping
    }

    pub fn current(&self) -> Option<&Preview> {
        self.current.as_ref()
    }

    /// Changes whenever the open work does, or its result, or what of it is saved.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    fn resolve(&self, work: &Work) -> Resolved {
        market::resolve(&self.library.sources, &work.request, &work.edits.with_loaded_close())
    }

    /// What it takes to work out the coming events, with whatever was typed for them.
    pub fn outlook_query(&self) -> OutlookQuery {
        OutlookQuery {
            typed: self.history.open().iter().filter(|work| work.has_typing()).cloned().collect(),
            against: self.against.clone(),
            query: Query { exchange: self.exchange, ..Query::default() },
            ..OutlookQuery::new(self.settings.rules(), self.grouping(), self.today)
        }
    }

    pub fn day_of_work(&self) -> Option<DayOf> {
        Some(DayOf {
            preview: self.current.clone()?,
            sources: self.library.sources.clone(),
            outlook_query: self.outlook_query(),
        })
    }

    fn refresh(&mut self) {
        self.current = self.history.in_hand().map(|work| self.resolve(work).into());
        self.revision += 1;
        let books = self
            .current
            .iter()
            .flat_map(|preview| &preview.uses)
            .filter(|used| used.gives == Gives::Positions);
        for book in books.filter_map(|used| self.library.sources.get(&used.source.id)) {
            if book.id().file.path().is_none() {
                self.history.amend(Edit::PastedBook(book.clues().changed));
            }
        }
    }

    /// Opens the work that an earlier run left. That is where this run's history starts: undoing cannot close it.
    pub fn restore(&mut self, scenarios: Vec<Scenario>) {
        scenarios.into_iter().for_each(|scenario| self.open(Request::made(scenario)));
        self.history.forget_steps();
    }

    /// The file that the work in hand is waiting for.
    pub fn unread(&self) -> Option<&Unread> {
        match self.current.as_ref()?.obstacle(FileKind::Contracts)? {
            Obstacle::Unread(unread) if unread.failure.is_none() => Some(unread),
            _ => None,
        }
    }

    /// Takes in what was read, and works the piece in hand out again. The errors are the caller's to show.
    pub fn add(&mut self, loaded: Loaded) -> Vec<String> {
        let errors = self.library.add(loaded);
        self.refresh();
        errors
    }

    /// Drops what was read from files that are gone, or from text that is replaced.
    pub fn forget(&mut self, files: &[FileId]) {
        self.library.remove(files);
        self.refresh();
    }

    /// Moves on to another day, as at midnight. Returns whether it is one.
    pub fn set_today(&mut self, today: Date) -> bool {
        let is_new = std::mem::replace(&mut self.today, today) != today;
        if is_new {
            self.refresh();
        }
        is_new
    }

    /// An overruled reading is dropped at once, so that it cannot stay if the new one fails.
    pub fn read_again(&mut self, table: &Asked) -> Job {
        let job = self.library.forget(&table.found);
        self.refresh();
        job
    }

    pub fn give_up_on(&mut self, file: &FileId, why: &str) {
        self.library.sources.mark_broken(file, why);
        self.refresh();
    }

    /// What the files offer. The open work is listed by [`Self::own_offers`].
    pub fn offers(&self, with_events: bool) -> Result<Vec<Offer>, Unread> {
        offers::all(
            &self.library.sources,
            with_events,
            self.settings.rules(),
            self.today,
            self.grouping(),
        )
    }

    /// The other pieces of work that something was typed into, the latest first.
    pub fn own_offers(&self) -> Vec<Offer> {
        let typed = self.history.open().iter().enumerate().filter(|(_, work)| work.has_typing());
        typed
            .rev()
            .map(|(at, work)| {
                Offer::of_work(at, &self.resolve(work).into(), self.history.is_unsaved(work))
            })
            .collect()
    }

    /// Takes up a piece of work. What was typed into the last one stays open.
    pub fn open(&mut self, work: impl Into<Work>) {
        self.history.take_up(work.into());
        self.refresh();
    }

    /// An event opens with what was typed for it before.
    pub fn open_offer(&mut self, opens: &Opens) {
        match opens {
            Opens::Afresh(request) => {
                let on_event = match request.start {
                    Start::Event(Some(ex_date)) => self
                        .outlook_query()
                        .work_on(&self.library.sources, &request.symbol, ex_date)
                        .ok(),
                    _ => None,
                };
                let afresh = || {
                    Request { exchange: request.exchange.or(self.exchange), ..request.clone() }
                        .into()
                };
                self.open(on_event.map_or_else(afresh, |(work, _)| work));
            }
            Opens::Work(at) => {
                if let Some(work) = self.history.open().get(*at) {
                    self.open(work.clone());
                }
            }
        }
    }

    /// Opens what the command line asks for. Returns whether it asks for anything. Its flags count as saved.
    pub fn open_as_asked(&mut self, query: &Query) -> Result<bool, Stop> {
        let (sources, rules) = (&self.library.sources, self.settings.rules());
        let Some(request) = Selector { sources, query, rules, today: self.today }.opening()? else {
            return Ok(false);
        };
        self.open(Work { request, edits: query.edits.clone() });
        if let Some(opened) = self.history.in_hand().cloned() {
            self.history.mark_saved(opened);
        }
        Ok(true)
    }

    /// Opens a circular as the user confirmed it. Figures and positions that were typed for its event go with it.
    pub fn open_circular(&mut self, id: &SourceId, circular: Circular) -> Result<(), Invalid> {
        let symbol = circular
            .symbol
            .clone()
            .ok_or_else(|| Invalid("no symbol was found: type it".to_owned()))?;
        let mut work =
            Work::from(Request::new(symbol, Start::Circular(id.clone()), self.settings.rules()));
        let is_restated = |edit: &Edit| match edit {
            Edit::Action(action) => circular.reading.action() == Some(action),
            Edit::ExDate(date) => *date == circular.ex_date,
            _ => false,
        };
        let is_of_terms =
            |edit: &Edit| matches!(edit, Edit::Action(_) | Edit::ExDate(_) | Edit::Circular(_));
        let earlier =
            self.history.in_hand().zip(self.current.as_ref()).filter(|(earlier, preview)| {
                let days = preview.scenario.terms.ex_date.zip(circular.ex_date);
                earlier.request.is_from_files()
                    && earlier.request.symbol == work.request.symbol
                    && days.is_none_or(|(a, b)| a == b)
            });
        let mut loses_nothing = false;
        if let Some((earlier, _)) = earlier {
            let is_silent_on =
                |edit: &Edit| matches!(edit, Edit::ExDate(_)) && circular.ex_date.is_none();
            let goes_along = |edit: &&Edit| !is_of_terms(edit) || is_silent_on(edit);
            work.edits = earlier.edits.iter().filter(goes_along).cloned().collect();
            work.request.exchange = earlier.request.exchange;
            loses_nothing = earlier.edits.iter().all(|edit| goes_along(&edit) || is_restated(edit));
        }
        let as_read =
            self.library.sources.get(id).and_then(|file| file.read().ok()).map(FullSource::content);
        if !matches!(as_read, Some(Content::Circular(read)) if **read == circular) {
            work.edits.push(Edit::Circular(Arc::new(circular)));
        }
        if loses_nothing {
            self.history.revise(work);
        } else {
            self.history.take_up(work);
        }
        self.refresh();
        Ok(())
    }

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

    /// Lets files that were just opened fill what the scenario in hand lacks. Other work takes from any file.
    pub fn offer_to_scenario(&mut self, files: &[FileId]) {
        if self.history.in_hand().is_some_and(|work| work.request.own_scenario().is_some()) {
            self.revise(|work| work.request.opened_with.extend_from_slice(files));
        }
    }

    /// Compares the result with the contracts or the book in these files, unless they cannot check it. Those given
    /// before stay, if they are of the other kind.
    pub fn compare_with(&mut self, files: Vec<FileId>) -> Result<(), Invalid> {
        let Some(mut work) = self.history.in_hand().cloned() else { return Ok(()) };
        super::command::check_comparable(&self.library.sources, &files)?;
        let kinds = |file: &FileId| -> Vec<FileKind> {
            self.library
                .sources
                .all()
                .iter()
                .filter(|loaded| loaded.id().file == *file)
                .map(LoadedSource::kind)
                .collect()
        };
        let given: Vec<FileKind> = files.iter().flat_map(kinds).collect();
        work.request
            .against
            .retain(|earlier| !kinds(earlier).iter().any(|kind| given.contains(kind)));
        work.request.against.extend(files);
        let preview = Preview::from(self.resolve(&work));
        if let Some(why) = preview.lacking_later_contracts().or_else(|| preview.lacking_old_book())
        {
            return Err(why);
        }
        if let Some(ex_date) = preview.scenario.terms.ex_date {
            self.against.insert(ex_date, work.request.against.clone());
        }
        self.revise(|in_hand| *in_hand = work);
        Ok(())
    }

    pub fn carry_forward(&mut self) -> Result<(), Invalid> {
        let Some(preview) = &self.current else { return Ok(()) };
        let mut next = whatif::carry_forward(&preview.scenario, &preview.outcome)?;

        // What was in doubt about this action is in doubt about the next one's old figures.
        for doubt in &preview.doubts {
            let about = match &doubt.about {
                Subject::Terms => Subject::Contracts,
                Subject::Strikes(_) | Subject::Check => continue,
                kept @ (Subject::Contracts
                | Subject::Ladder
                | Subject::Limit
                | Subject::Positions
                | Subject::Orders
                | Subject::Shares
                | Subject::Margin) => kept.clone(),
            };
            next.doubts.push(Doubt { about, ..doubt.clone() });
        }
        self.open(Request::made(next));
        Ok(())
    }

    pub fn undo(&mut self) -> bool {
        let done = self.history.undo();
        self.refresh();
        done
    }

    pub fn redo(&mut self) -> bool {
        let done = self.history.redo();
        self.refresh();
        done
    }

    /// Each piece of work with something typed that is in no scenario file. An export does not count: it cannot be
    /// opened again.
    pub fn unsaved(&self) -> Vec<Preview> {
        let unsaved = self.history.open().iter().filter(|work| self.history.is_unsaved(work));
        unsaved.map(|work| self.resolve(work).into()).collect()
    }

    pub fn is_in_hand_unsaved(&self) -> bool {
        self.history.in_hand().is_some_and(|work| self.history.is_unsaved(work))
    }

    /// What there is to export.
    pub fn exports(&self) -> Vec<Export> {
        let (mut exports, Some(preview)) = (Vec::new(), &self.current) else { return Vec::new() };
        if preview.obstacle(FileKind::Contracts).is_none() {
            exports.push(Export::Ladder);
        }
        if !preview.scenario.positions.is_empty() && preview.obstacle_to_positions().is_none() {
            exports.push(Export::Positions);
        }
        if preview.scenario.terms.ex_date.is_some() && preview.has_book {
            exports.push(Export::Day);
        }
        if !preview.scenario.orders.is_empty() {
            exports.push(Export::Orders);
        }
        if preview.has_book || preview.account_rows() > 0 {
            exports.push(Export::Statements);
        }
        if preview.can_be_checked() {
            exports.push(Export::Check);
        }
        exports
    }

    /// The work in hand, ready to be written on any thread.
    pub fn to_save(&self) -> Option<Saving> {
        let (preview, work) = self.current.as_ref().zip(self.history.in_hand())?;
        // A scenario holds figures, and so has no place for one that was typed for an expiry it lacks.
        let is_whole = !(preview.findings.iter())
            .any(|finding| matches!(finding, Finding::TypedForOtherExpiry { .. }));
        Some(Saving { scenario: preview.to_save(), work: work.clone(), is_whole })
    }

    /// Takes note that some work was written to a file.
    pub fn saved(&mut self, saving: Saving, written: &Path) {
        if let Some(replaced) = self.saved_in.remove(written) {
            self.history.forget_saved(&replaced);
        }
        if saving.is_whole {
            self.saved_in.insert(written.to_owned(), saving.work.clone());
            self.history.mark_saved(saving.work);
        }
        self.revision += 1;
    }
}

/// A piece of work as it stood when the user asked to save it.
pub struct Saving {
    scenario: Scenario,
    work: Work,
    /// The scenario holds all that was typed.
    pub is_whole: bool,
}

impl Saving {
    /// Returns where the file went.
    pub fn write(
        &self,
        path: &Path,
        if_there: Existing,
        progress: &Progress,
    ) -> Result<PathBuf, SaveError> {
        save::atomically(path, if_there, |out| {
            write::scenario(&self.scenario, out)?;
            Ok(progress.advance(0)?)
        })
    }
}
