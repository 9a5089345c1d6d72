//! One loaded source: how it came to be loaded, how much of it has been read, and its day.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use chrono::{DateTime, Days, TimeDelta, Utc};

use super::book_outline::BookOutline;
use super::days::{self, Known, Side, Span};
use super::names::{self, Names};
use crate::market::action::events::ListCover;
use crate::market::{Cite, Unread};
use crate::model::calendar::day_in_india;
use crate::model::{Calendar, Date, Exchange, Symbol};
use crate::read::{
    self, Book, Clues, Content, ContractFile, Dating, FileKind, Recognised, Source, SourceId,
};

/// Copying a folder gives its files times that differ by less than this, in no useful order.
const LEAST_TELLING_GAP: TimeDelta = TimeDelta::seconds(45);

/// How a source came to be loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Named,
    InFolder,
    InDataFolder,
    /// In the folder that `fetch` fills.
    Downloaded,
    /// Given only to compare with, so it never supplies an old figure.
    ToCompare,
}

/// How much of a file has been read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Only its start, for its layout and its day.
    Glance,
    /// It cannot be read, for this reason.
    Broken(String),
}

/// A source with the days that it may describe. Its content is reached only through [`Self::read`].
#[derive(Debug, Clone)]
pub struct LoadedSource {
    source: Arc<Source>,
    /// The same under the file's own names, and those of them that are no longer in force.
    as_written: Arc<Source>,
    renamed: Names,
    kind: FileKind,
    pub standing: Standing,
    pub extent: Extent,
    /// `None` where nothing dates it.
    pub span: Option<Span>,
    pub exchanges: Vec<Exchange>,
    /// The day by which it ranks among others.
    pub likely_day: Option<Date>,
    /// What its name shares with the other days' files of the same job.
    pub series: Arc<str>,
    book_outline: Arc<OnceLock<BookOutline>>,
    list_cover: Arc<OnceLock<ListCover>>,
}

impl LoadedSource {
    pub fn new(source: Source, standing: Standing, extent: Extent) -> Self {
        let source = Arc::new(source);
        Self {
            kind: source.content.kind(),
            exchanges: days::exchanges(&source),
            series: read::series_of(&source.name).into(),
            as_written: source.clone(),
            renamed: Names::new(),
            source,
            standing,
            extent,
            span: None,
            likely_day: None,
            book_outline: Arc::default(),
            list_cover: Arc::default(),
        }
    }

    /// A folder's file that could not be read at all. It keeps its place among the others of its
    /// kind, so that an older one is not used instead without a word.
    pub fn broken(file: BrokenFile, like: Recognised) -> Self {
        let no_content = Content::Holidays([].into());
        let mut source = Source::new(&file.name, like.layout, 0, no_content);
        source.id.file = file.id;
        source.clues.dating = like.dating;
        source.clues.changed = file.changed;
        Self { kind: like.kind, ..Self::new(source, file.standing, Extent::Broken(file.why)) }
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

    pub fn cite(&self) -> Cite {
        // The day on which a list was saved ranks it, but is no day that it describes.
        let span =
            if self.kind == FileKind::Actions && !self.is_dated() { None } else { self.span };
        Cite { id: self.id().clone(), name: self.name().to_owned(), layout: self.layout(), span }
    }

    pub fn is_named(&self) -> bool {
        self.standing == Standing::Named
    }

    pub fn is_broken(&self) -> bool {
        matches!(self.extent, Extent::Broken(_))
    }

    /// Whether it lies in a folder and exdate wrote it.
    pub fn is_stray_output(&self) -> bool {
        self.source.is_own_output && !self.is_named()
    }

    /// Whether it is the clearing house's book of one action.
    pub fn is_cleared(&self) -> bool {
        matches!(&self.source.content, Content::Positions(book) if book.clearing.is_some())
    }

    /// Whether it is a bhavcopy, which has prices but no tick or limit.
    pub fn is_bhavcopy(&self) -> bool {
        matches!(&self.source.content, Content::Contracts(file) if file.partial)
    }

    /// Whether its content or its name gives its day, or narrows it down.
    pub fn is_dated(&self) -> bool {
        self.span.is_some_and(|span| span.known != Known::Changed)
            || self.clues().dating != Dating::OwnDay
    }

    pub fn first_day(&self) -> Option<Date> {
        self.span.map(|span| span.first)
    }

    /// The source, once all of it has been read.
    pub fn read(&self) -> Result<FullSource<'_>, Unread> {
        match &self.extent {
            Extent::Whole => Ok(FullSource(self)),
            Extent::Glance => Err(Unread { source: self.cite(), failure: None }),
            Extent::Broken(why) => Err(Unread { source: self.cite(), failure: Some(why.clone()) }),
        }
    }

    pub fn side_of(&self, ex_date: Option<Date>) -> Side {
        // Adjusted positions are never adjusted again, whatever the ex-date is said to be.
        if self.clues().dating == Dating::CarriedForward {
            return Side::After;
        }
        self.span.zip(ex_date).map_or(Side::Before, |(span, ex_date)| span.side_of(ex_date))
    }

    /// Whether every day that it may describe is later than every day that the other may.
    pub fn is_of_a_later_day_than(&self, other: &Self) -> bool {
        self.span.zip(other.span).is_some_and(|(mine, theirs)| mine.first > theirs.last)
    }

    /// Whether it is of a later day, or of the same day and clearly written later.
    pub fn is_surely_newer_than(&self, other: &Self) -> bool {
        if self.first_day() != other.first_day() {
            return self.is_of_a_later_day_than(other);
        }
        let times = self.clues().changed.zip(other.clues().changed);
        self.span.is_some() && times.is_some_and(|(mine, theirs)| mine - theirs > LEAST_TELLING_GAP)
    }

    /// The date in its name, where its content says otherwise.
    pub fn disputed_name(&self) -> Option<Date> {
        days::disputed_name(&self.source, self.span?)
    }

    /// Goes through a large book now, so that no later question has to.
    pub fn prepare(&self) {
        if let Ok(book) = self.read() {
            book.book_outline();
        }
    }

    /// The name that the file itself has for a symbol.
    pub fn name_of<'a>(&'a self, symbol: &'a Symbol) -> &'a Symbol {
        self.renamed.iter().find(|(_, used)| *used == symbol).map_or(symbol, |(own, _)| own)
    }

    /// Puts its content under the names that are in force.
    pub fn take_names(&mut self, in_force: &Names) {
        let renamed = names::used_in(&self.as_written.content, in_force);
        if renamed != self.renamed {
            let mut source = Source::clone(&self.as_written);
            names::rename(&mut source.content, &renamed);
            (self.source, self.renamed, self.book_outline) =
                (Arc::new(source), renamed, Arc::default());
        }
    }

    /// Works out its days from its content and its name.
    pub fn date_by_content(&mut self, calendar: &Calendar) {
        self.span = days::span(&self.source, self.kind, self.extent == Extent::Whole, calendar);
    }

    /// Adds what its time of change tells, which counts only for a file that nobody named.
    /// `newest_dated` is the newest day that any file describes.
    pub fn date_by_time(&mut self, newest_dated: Option<Date>, calendar: &Calendar) {
        let may_use_time =
            self.kind == FileKind::Actions || (self.kind.is_of_a_day() && !self.is_named());
        if may_use_time && self.standing != Standing::ToCompare {
            let by_time =
                days::by_time_of_change(&self.source, self.kind, self.span, newest_dated, calendar);
            self.span = by_time.or(self.span);
        }
        self.likely_day = self.estimated_day();
    }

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

/// A folder's file that gave nothing.
#[derive(Debug, Clone)]
pub struct BrokenFile {
    pub id: read::FileId,
    pub name: String,
    pub standing: Standing,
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

    pub fn as_written(self) -> &'a Content {
        &self.0.as_written.content
    }

    pub fn book(self) -> Option<&'a Book> {
        if let Content::Positions(book) = self.content() { Some(book) } else { None }
    }

    pub fn contracts(self) -> Option<&'a ContractFile> {
        if let Content::Contracts(file) = self.content() { Some(file) } else { None }
    }

    pub fn book_outline(self) -> &'a BookOutline {
        self.0.book_outline.get_or_init(|| self.book().map(BookOutline::of).unwrap_or_default())
    }

    pub fn list_cover(self) -> &'a ListCover {
        self.0.list_cover.get_or_init(|| ListCover::of(self))
    }
}
