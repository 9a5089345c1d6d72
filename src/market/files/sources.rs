//! Everything that is loaded, in an order that does not depend on the order of loading.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use chrono::TimeDelta;

use super::name_changes::{self, NamesInForce};
use crate::market::{FileKind, FullSource, LoadedSource, Provenance, ReadState};
use crate::model::calendar::close_of;
use crate::model::{Calendar, Date, Symbol};
use crate::read::{Content, FileId, SourceId};

/// All loaded sources, with the calendar and the symbol names that follow from them. A clone shares
/// what was read, so that another thread can work on it.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// Named files first, and then the newest first.
    all: Vec<LoadedSource>,
    calendar: Calendar,
    names: NamesInForce,
    sometimes_unlisted: Arc<OnceLock<BTreeSet<Symbol>>>,
}

impl Sources {
    /// Takes in sources. They replace what was read from the same files before, and a file that was
    /// loaded in two ways keeps the [`Provenance`] that ranks first.
    pub fn add(&mut self, mut added: Vec<LoadedSource>) {
        if added.is_empty() {
            return;
        }

        added.sort_by(|a, b| (a.id(), a.provenance).cmp(&(b.id(), b.provenance)));
        added.dedup_by(|later, earlier| later.id() == earlier.id());
        for new in &mut added {
            let old = self.of_file(&new.id().file).next();
            if let Some(old) = old {
                new.provenance = new.provenance.min(old.provenance);
            }
        }

        self.all.retain(|old| added.iter().all(|new| new.id().file != old.id().file));
        self.all.append(&mut added);
        self.date_and_rank();
    }

    pub fn remove_all(&mut self, files: &[FileId]) {
        let before = self.all.len();
        self.all.retain(|loaded| !files.contains(&loaded.id().file));
        if self.all.len() < before {
            self.date_and_rank();
        }
    }

    /// Notes that a file could not be read in full, so that it is not asked for again.
    pub fn mark_broken(&mut self, file: &FileId, why: &str) {
        for loaded in self.all.iter_mut().filter(|loaded| loaded.id().file == *file) {
            loaded.read_state = ReadState::Broken(why.to_owned());
        }
    }

    /// Works out anew whatever depends on all the sources together.
    fn date_and_rank(&mut self) {
        let mut calendar = Calendar::default();
        for list in self.all.iter().filter_map(|loaded| loaded.read().ok()) {
            if let Content::Holidays(holidays) = list.content() {
                calendar.add_holidays(holidays);
            }
        }

        for loaded in &mut self.all {
            loaded.date_by_content(&calendar);
        }
        let newest_dated = self.newest_day();
        for loaded in &mut self.all {
            loaded.date_by_time(newest_dated, &calendar);
        }

        self.names = name_changes::in_force(&self.all, self.newest_day());
        for loaded in &mut self.all {
            loaded.take_names(&self.names);
        }

        self.calendar = calendar;
        self.sometimes_unlisted = Arc::default();
        self.all.sort_by_cached_key(|loaded| {
            let is_undated_contracts = loaded.kind() == FileKind::Contracts && !loaded.is_dated();
            let age = Reverse((loaded.likely_day, loaded.clues().changed));
            (!loaded.is_named_by_user(), is_undated_contracts, age, loaded.id().clone())
        });
    }

    pub fn all(&self) -> &[LoadedSource] {
        &self.all
    }

    pub fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    /// The name under which the files are read for a symbol, which may have changed.
    pub fn name_in_force<'a>(&'a self, symbol: &'a Symbol) -> &'a Symbol {
        self.names.get(symbol).unwrap_or(symbol)
    }

    /// The held symbols that some file of contracts lacks. They are worked out once, and not for
    /// each of a day's thousands of events.
    pub fn sometimes_unlisted(&self) -> &BTreeSet<Symbol> {
        self.sometimes_unlisted.get_or_init(|| {
            let files: Vec<_> =
                self.fully_read(FileKind::Contracts).filter_map(FullSource::contracts).collect();
            let held = self
                .fully_read(FileKind::Book)
                .filter_map(FullSource::book)
                .flat_map(|book| book.positions.keys());
            held.filter(|symbol| files.iter().any(|file| !file.listings.contains_key(*symbol)))
                .cloned()
                .collect()
        })
    }

    pub fn get(&self, id: &SourceId) -> Option<&LoadedSource> {
        self.all.iter().find(|loaded| loaded.id() == id)
    }

    /// The sources in one file, such as a workbook's sheets or an archive's members.
    pub fn of_file<'a>(&'a self, file: &FileId) -> impl Iterator<Item = &'a LoadedSource> {
        self.all.iter().filter(move |loaded| loaded.id().file == *file)
    }

    pub fn has(&self, kind: FileKind) -> bool {
        self.of_kind(kind).next().is_some()
    }

    /// Whether there is an action list or a circular.
    pub fn has_announcements(&self) -> bool {
        self.has(FileKind::Actions) || self.has(FileKind::Circular)
    }

    /// The sources of one kind that may supply an old figure, the best first. A table that exdate
    /// wrote into a folder is among them only where there is no other.
    pub fn of_kind(&self, kind: FileKind) -> impl Iterator<Item = &LoadedSource> + Clone {
        let of_kind = self.all.iter().filter(move |loaded| {
            loaded.kind() == kind && loaded.provenance != Provenance::ToCompare
        });
        let has_others = of_kind.clone().any(|loaded| !loaded.is_own_output_in_folder());
        of_kind.filter(move |loaded| !(has_others && loaded.is_own_output_in_folder()))
    }

    /// The sources of [`Self::of_kind`] that have been read in full, as lists and circulars always
    /// are.
    pub fn fully_read(&self, kind: FileKind) -> impl Iterator<Item = FullSource<'_>> + Clone {
        self.of_kind(kind).filter_map(|loaded| loaded.read().ok())
    }

    /// The newest day whose state some file describes.
    pub fn newest_day(&self) -> Option<Date> {
        let of_a_day = self.all.iter().filter(|loaded| loaded.kind().is_of_a_day());
        of_a_day.filter_map(LoadedSource::first_day).max()
    }

    /// Whether any file shows that trading has closed on this day.
    pub fn has_trading_closed_on(&self, day: Date) -> bool {
        self.newest_day() > Some(day)
            || self.all.iter().any(|loaded| is_from_the_evening_of(loaded, day))
    }
}

/// Whether a file's content, or its time of change, shows it to be from after a day's close.
fn is_from_the_evening_of(loaded: &LoadedSource, day: Date) -> bool {
    // A file that was changed long afterwards was only copied then, to replay the day.
    const SOON: TimeDelta = TimeDelta::days(7);

    let is_of_the_day = loaded.first_day() == Some(day);
    if is_of_the_day && (loaded.is_bhavcopy() || loaded.kind() == FileKind::Closes) {
        return true;
    }

    let Some(changed) = loaded.clues().changed.filter(|&changed| changed >= close_of(day)) else {
        return false;
    };
    let is_a_book_of_the_day = is_of_the_day && loaded.kind() == FileKind::Book;
    let was_saved_soon = changed - close_of(day) < SOON && loaded.id().file.path().is_some();
    is_a_book_of_the_day || was_saved_soon
}
