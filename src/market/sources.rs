//! Everything that is loaded, each source with its day, in an order that does not depend on the order of loading.

use std::cmp::Reverse;
use std::sync::Arc;

use chrono::Days;

use super::days::{self, Side, Span};
use super::{Cite, Unread};
use crate::model::calendar::day_in_india;
use crate::model::{Calendar, Date, Exchange};
use crate::read::{Content, Dating, FileId, Source, SourceId};

/// How a source came to be loaded. The first of these that has a usable file of a kind speaks for that kind.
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
    /// Reading the rest failed, with this message.
    Failed(String),
}

/// The kinds of content.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Contracts,
    Lots,
    Limits,
    Schemes,
    Closes,
    Book,
    Actions,
    Circular,
    Scenario,
    Holidays,
}

impl FileKind {
    pub fn of(content: &Content) -> Self {
        match content {
            Content::Contracts(_) => Self::Contracts,
            Content::Lots(_) => Self::Lots,
            Content::Limits(_) => Self::Limits,
            Content::Schemes(_) => Self::Schemes,
            Content::Closes(_) => Self::Closes,
            Content::Positions(_) => Self::Book,
            Content::Actions(_) => Self::Actions,
            Content::Circular(_) => Self::Circular,
            Content::Scenario(_) => Self::Scenario,
            Content::Holidays(_) => Self::Holidays,
        }
    }

    /// Whether it is the state of one day, so that a folder may have one for every day.
    pub fn is_of_a_day(self) -> bool {
        matches!(
            self,
            Self::Contracts | Self::Lots | Self::Limits | Self::Schemes | Self::Closes | Self::Book
        )
    }
}

/// A source with the days that it may describe.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadedSource {
    pub source: Arc<Source>,
    pub standing: Standing,
    pub extent: Extent,
    /// `None` where nothing dates it. It is then taken at its word.
    pub span: Option<Span>,
    pub exchanges: Vec<Exchange>,
    /// The day by which it ranks among others.
    pub likely_day: Option<Date>,
}

impl LoadedSource {
    pub fn new(source: Source, standing: Standing, extent: Extent) -> Self {
        Self {
            exchanges: days::exchanges(&source),
            source: Arc::new(source),
            standing,
            extent,
            span: None,
            likely_day: None,
        }
    }

    pub fn kind(&self) -> FileKind {
        FileKind::of(&self.source.content)
    }

    pub fn cite(&self) -> Cite {
        Cite {
            id: self.source.id.clone(),
            name: self.source.name.clone(),
            layout: self.source.layout,
            span: self.span,
        }
    }

    /// Its content, once all of it has been read.
    pub fn content(&self) -> Result<&Content, Unread> {
        match &self.extent {
            Extent::Whole => Ok(&self.source.content),
            Extent::Glance => Err(Unread { source: self.cite(), failure: None }),
            Extent::Failed(why) => Err(Unread { source: self.cite(), failure: Some(why.clone()) }),
        }
    }

    pub fn side_of(&self, ex_date: Option<Date>) -> Side {
        // Adjusted positions are never adjusted again, whatever the ex-date is said to be.
        if self.source.clues.dating == Dating::CarriedForward {
            return Side::After;
        }
        self.span.zip(ex_date).map_or(Side::Before, |(span, ex_date)| span.side_of(ex_date))
    }

    /// The date in its name, where its content says otherwise.
    pub fn disputed_name(&self) -> Option<Date> {
        days::disputed_name(&self.source, self.span?)
    }

    /// For an undated table of contracts, a day in the weeks before its first expiry; for any other undated file,
    /// when it was last changed.
    fn estimated_day(&self) -> Option<Date> {
        match (self.span, &self.source.content) {
            (Some(span), _) => {
                span.as_of().or(span.last.checked_sub_days(Days::new(15))).max(Some(span.first))
            }
            (None, Content::Contracts(file)) => {
                let nearest = file
                    .listings
                    .values()
                    .flatten()
                    .filter_map(|listing| listing.contracts.first());
                nearest.map(|contract| contract.expiry).min()?.checked_sub_days(Days::new(15))
            }
            (None, _) => self.source.clues.changed.map(day_in_india),
        }
    }
}

/// A copy shares what was read, so that another thread can work on it.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// By standing, and within it the newest first.
    all: Vec<LoadedSource>,
    calendar: Calendar,
}

impl Sources {
    /// Takes in sources. They replace what was read from the same files before, and keep the better standing.
    pub fn add(&mut self, mut added: Vec<LoadedSource>) {
        added.sort_by(|a, b| (&a.source.id, a.standing).cmp(&(&b.source.id, b.standing)));
        added.dedup_by(|later, earlier| later.source.id == earlier.source.id);
        for new in &mut added {
            let before = self.all.iter().find(|old| old.source.id.file == new.source.id.file);
            new.standing = before.map_or(new.standing, |old| old.standing.min(new.standing));
        }
        self.all.retain(|old| added.iter().all(|new| new.source.id.file != old.source.id.file));
        self.all.append(&mut added);
        self.date_and_rank();
    }

    pub fn remove(&mut self, file: &FileId) {
        self.all.retain(|dated| dated.source.id.file != *file);
    }

    /// Notes that a file could not be read in full, so that it is not asked for again.
    pub fn mark_failed(&mut self, file: &FileId, why: &str) {
        for dated in self.all.iter_mut().filter(|dated| dated.source.id.file == *file) {
            dated.extent = Extent::Failed(why.to_owned());
        }
    }

    fn date_and_rank(&mut self) {
        self.calendar = Calendar::default();
        for dated in &self.all {
            if let Content::Holidays(holidays) = &dated.source.content {
                self.calendar.add_holidays(holidays);
            }
        }
        for dated in &mut self.all {
            dated.span = days::span(&dated.source, dated.extent == Extent::Whole, &self.calendar);
            dated.likely_day = dated.estimated_day();
        }
        self.all.sort_by_cached_key(|dated| {
            (
                dated.standing,
                Reverse((dated.likely_day, dated.source.clues.changed)),
                dated.source.id.clone(),
            )
        });
    }

    pub fn all(&self) -> &[LoadedSource] {
        &self.all
    }

    pub fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    pub fn get(&self, id: &SourceId) -> Option<&LoadedSource> {
        self.all.iter().find(|dated| dated.source.id == *id)
    }

    /// Whether there is an action list or a circular.
    pub fn has_announcements(&self) -> bool {
        self.of_kind(FileKind::Actions).chain(self.of_kind(FileKind::Circular)).next().is_some()
    }

    /// Those of one kind that may supply an old figure, the best first.
    pub fn of_kind(&self, kind: FileKind) -> impl Iterator<Item = &LoadedSource> + Clone {
        self.all
            .iter()
            .filter(move |dated| dated.kind() == kind && dated.standing != Standing::ToCompare)
    }
}
