//! One loaded source: how it came to be loaded, how much of it has been read, and its day.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use chrono::{DateTime, Days, TimeDelta, Utc};

use super::book_outline::BookOutline;
use super::days::{self, DatedBy, DaySpan, Timing};
use super::list_cover::ListCover;
use super::name_changes::{self, NamesInForce};
use crate::market::{Citation, UnreadFile};
use crate::model::calendar::day_in_india;
use crate::model::{Calendar, Date, Exchange, Symbol};
use crate::read::{
    self, Book, Clues, Content, ContractFile, Dating, Event, FileKind, Recognised, Source, SourceId,
};

/// Copying a folder gives its files times that differ by less than this, in no useful order.
const LEAST_GAP_BETWEEN_SAVES: TimeDelta = TimeDelta::seconds(45);

/// A file of this many symbols is a whole market's, so a symbol that it lacks is not listed.
const A_WHOLE_MARKET: usize = 50;

/// How a source came to be loaded. A file that is loaded in two ways keeps the one listed first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Provenance {
    /// The user named the file itself.
    Named,
    /// In a folder that the user named.
    InFolder,
    /// In the data folder, which loads by itself.
    InDataFolder,
    /// In the folder that `fetch` fills.
    Downloaded,
    /// Given only to compare with, so it never supplies an old figure.
    ToCompare,
}

/// How much of a file has been read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ReadState {
    Whole,
    /// Only the first rows, which show the layout and the day.
    FirstRows,
    /// The file cannot be read, for this reason.
    Broken(String),
}

/// A source with the days that it may describe. Its content is reached only through [`Self::read`].
#[derive(Debug, Clone)]
pub struct LoadedSource {
    /// The source under the symbol names that are in force.
    source: Arc<Source>,
    /// The source under the file's own symbol names.
    as_written: Arc<Source>,
    /// The file's own names that are not in force.
    renamed: NamesInForce,
    kind: FileKind,
    pub provenance: Provenance,
    pub read_state: ReadState,
    /// The days that the source may describe. `None` where nothing dates it.
    pub span: Option<DaySpan>,
    pub exchanges: Vec<Exchange>,
    /// The day by which the source ranks among others.
    pub likely_day: Option<Date>,
    /// The file's name without its dates, which one export job's files share from day to day:
    /// `tm1.csv` for `TM1_20062024.csv`.
    pub series: Arc<str>,
    book_outline: Arc<OnceLock<BookOutline>>,
    list_cover: Arc<OnceLock<ListCover>>,
}

impl LoadedSource {
    pub fn new(source: Source, provenance: Provenance, read_state: ReadState) -> Self {
        let source = Arc::new(source);
        Self {
            kind: source.content.kind(),
            exchanges: days::exchanges(&source),
            series: read::series_of(&source.name).into(),
            as_written: source.clone(),
            renamed: NamesInForce::new(),
            source,
            provenance,
            read_state,
            span: None,
            likely_day: None,
            book_outline: Arc::default(),
            list_cover: Arc::default(),
        }
    }

    /// A folder's file that could not be read at all. It keeps its place among the others of its
    /// kind, so that an older one is not used instead without a word.
    pub fn broken(file: BrokenFile, like: Recognised) -> Self {
        // Any content will do, since `read` never hands out that of a broken file.
        let no_content = Content::Holidays([].into());
        let mut source = Source::new(&file.name, like.layout, 0, no_content);
        source.id.file = file.id;
        source.clues.dating = like.dating;
        source.clues.changed = file.changed;
        Self { kind: like.kind, ..Self::new(source, file.provenance, ReadState::Broken(file.why)) }
    }

    pub fn id(&self) -> &SourceId {
        &self.source.id
    }

    pub fn name(&self) -> &str {
        &self.source.name
    }

    pub fn kind(&self) -> FileKind {
        self.kind
    }

    pub fn layout(&self) -> &'static str {
        self.source.layout
    }

    pub fn clues(&self) -> &Clues {
        &self.source.clues
    }

    pub fn recognised(&self) -> Recognised {
        Recognised { kind: self.kind, layout: self.layout(), dating: self.clues().dating }
    }

    pub fn cite(&self) -> Citation {
        // The day on which a list was saved ranks it, but is no day that it describes.
        let span =
            if self.kind == FileKind::Actions && !self.is_dated() { None } else { self.span };
        Citation {
            id: self.id().clone(),
            name: self.name().to_owned(),
            layout: self.layout(),
            span,
        }
    }

    pub fn is_named_by_user(&self) -> bool {
        self.provenance == Provenance::Named
    }

    pub fn is_broken(&self) -> bool {
        matches!(self.read_state, ReadState::Broken(_))
    }

    /// Whether this is exdate's own output, found in a folder.
    pub fn is_own_output_in_folder(&self) -> bool {
        self.source.is_own_output && !self.is_named_by_user()
    }

    /// Whether this is the clearing house's book of one action.
    pub fn is_clearing_file(&self) -> bool {
        matches!(&self.source.content, Content::Positions(book) if book.clearing.is_some())
    }

    /// Whether this is a bhavcopy, which has prices but no tick or limit.
    pub fn is_bhavcopy(&self) -> bool {
        matches!(&self.source.content, Content::Contracts(file) if file.only_priced_contracts)
    }

    /// Whether the file's content or name gives its day, or narrows it down.
    pub fn is_dated(&self) -> bool {
        self.span.is_some_and(|span| span.dated_by != DatedBy::TimeOfChange)
            || self.clues().dating != Dating::OwnDay
    }

    pub fn first_day(&self) -> Option<Date> {
        self.span.map(|span| span.first)
    }

    /// The source, once all of it has been read.
    pub fn read(&self) -> Result<FullSource<'_>, UnreadFile> {
        match &self.read_state {
            ReadState::Whole => Ok(FullSource(self)),
            ReadState::FirstRows => Err(UnreadFile { source: self.cite(), failure: None }),
            ReadState::Broken(why) => {
                Err(UnreadFile { source: self.cite(), failure: Some(why.clone()) })
            }
        }
    }

    /// Stops with [`UnreadFile`] unless all of the source has been read, for a caller that has no
    /// use for the content itself.
    pub fn require_whole(&self) -> Result<(), UnreadFile> {
        self.read().map(|_| ())
    }

    /// Where the source lies against an ex-date. If either has no date, the source counts as
    /// before.
    pub fn timing(&self, ex_date: Option<Date>) -> Timing {
        // Adjusted positions are never adjusted again, whatever the ex-date is said to be.
        if self.clues().dating == Dating::CarriedForward {
            return Timing::OnOrAfter;
        }
        match (self.span, ex_date) {
            (Some(span), Some(ex_date)) => span.timing(ex_date),
            _ => Timing::Before,
        }
    }

    /// Whether every day that this source may describe is later than every day that the other may.
    pub fn is_of_a_later_day_than(&self, other: &Self) -> bool {
        let (Some(mine), Some(theirs)) = (self.span, other.span) else { return false };
        mine.first > theirs.last
    }

    /// Whether this source is of a later day, or of the same day and clearly written later.
    pub fn is_surely_newer_than(&self, other: &Self) -> bool {
        if self.first_day() != other.first_day() {
            return self.is_of_a_later_day_than(other);
        }
        let (Some(mine), Some(theirs)) = (self.clues().changed, other.clues().changed) else {
            return false;
        };
        self.span.is_some() && mine - theirs > LEAST_GAP_BETWEEN_SAVES
    }

    /// The date in the file's name, where its content says otherwise.
    pub fn disputed_date_in_name(&self) -> Option<Date> {
        days::disputed_name(&self.source, self.span?)
    }

    /// Goes through a large book now, so that no later question has to.
    pub fn prepare_book_outline(&self) {
        if let Ok(book) = self.read() {
            book.book_outline();
        }
    }

    /// The name that the file itself has for a symbol.
    pub fn name_of<'a>(&'a self, symbol: &'a Symbol) -> &'a Symbol {
        self.renamed.iter().find(|(_, used)| *used == symbol).map_or(symbol, |(own, _)| own)
    }

    /// Puts the content under the names that are in force.
    pub fn take_names(&mut self, in_force: &NamesInForce) {
        let renamed = name_changes::used_in(&self.as_written.content, in_force);
        if renamed != self.renamed {
            let mut source = Source::clone(&self.as_written);
            name_changes::rename(&mut source.content, &renamed);
            self.source = Arc::new(source);
            self.renamed = renamed;
            self.book_outline = Arc::default();
        }
    }

    /// Works out the source's days from its content and its name.
    pub fn date_by_content(&mut self, calendar: &Calendar) {
        self.span = days::by_content(&self.source, self.kind, &self.read_state, calendar);
    }

    /// Adds what the time of change tells, which counts only for an action list or a file that
    /// nobody named. `newest_dated` is the newest day that any file describes.
    pub fn date_by_time(&mut self, newest_dated: Option<Date>, calendar: &Calendar) {
        let may_use_time =
            self.kind == FileKind::Actions || (self.kind.is_of_a_day() && !self.is_named_by_user());
        if may_use_time && self.provenance != Provenance::ToCompare {
            let by_time =
                days::by_time_of_change(&self.source, self.kind, self.span, newest_dated, calendar);
            self.span = by_time.or(self.span);
        }
        self.likely_day = self.estimated_day();
    }

    /// One day to rank the source by. Where only the last possible day is known, the guess is half
    /// a month before that.
    fn estimated_day(&self) -> Option<Date> {
        const HALF_A_MONTH: Days = Days::new(15);

        if let Some(span) = self.span {
            return span.as_of().or(span.last.checked_sub_days(HALF_A_MONTH)).max(Some(span.first));
        }
        if let Content::Contracts(file) = &self.source.content {
            return file.nearest_expiry()?.checked_sub_days(HALF_A_MONTH);
        }
        let changed = self.clues().changed.map(day_in_india);
        changed.into_iter().chain(self.clues().year_in_name).min()
    }
}

/// A folder's file that could not be read at all.
#[derive(Debug, Clone)]
pub struct BrokenFile {
    pub id: read::FileId,
    pub name: String,
    pub provenance: Provenance,
    pub changed: Option<DateTime<Utc>>,
    pub why: String,
}

/// A source that has been read in full.
#[derive(Debug, Clone, Copy)]
pub struct FullSource<'a>(&'a LoadedSource);

impl Deref for FullSource<'_> {
    type Target = LoadedSource;

    fn deref(&self) -> &LoadedSource {
        self.0
    }
}

impl<'a> FullSource<'a> {
    pub fn loaded(self) -> &'a LoadedSource {
        self.0
    }

    pub fn source(self) -> &'a Source {
        &self.0.source
    }

    pub fn content(self) -> &'a Content {
        &self.0.source.content
    }

    /// The content under the file's own symbol names.
    pub fn as_written(self) -> &'a Content {
        &self.0.as_written.content
    }

    pub fn book(self) -> Option<&'a Book> {
        if let Content::Positions(book) = self.content() { Some(book) } else { None }
    }

    pub fn contracts(self) -> Option<&'a ContractFile> {
        if let Content::Contracts(file) = self.content() { Some(file) } else { None }
    }

    /// An action list's events, by ex-date and symbol.
    pub fn events(self) -> &'a [Event] {
        if let Content::Actions(events) = self.content() { events } else { &[] }
    }

    /// Whether a file of contracts has a symbol, also among the rows that its reader passed over.
    pub fn lists(self, symbol: &Symbol) -> bool {
        self.contracts().is_some_and(|file| file.listings.contains_key(symbol))
            || self.source().other_symbols.contains(symbol.as_str())
    }

    /// Whether a book has positions in a symbol.
    pub fn holds(self, symbol: &Symbol) -> bool {
        self.book().is_some_and(|book| book.positions.contains_key(symbol))
    }

    /// Whether this file has the contracts of a whole market, and not of a few symbols.
    pub fn is_whole_market(self) -> bool {
        let Some(contracts) = self.contracts() else { return false };
        contracts.listings.len() + self.source().other_symbols.len() >= A_WHOLE_MARKET
    }

    pub fn book_outline(self) -> &'a BookOutline {
        self.0.book_outline.get_or_init(|| self.book().map(BookOutline::of).unwrap_or_default())
    }

    pub fn list_cover(self) -> &'a ListCover {
        self.0.list_cover.get_or_init(|| ListCover::of(self))
    }
}
