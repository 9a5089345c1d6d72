//! What keeps a result from being made at all.

use std::fmt;

use super::Citation;
use crate::market::FileKind;
use crate::market::files::days::DatedBy;
use crate::model::text::format_date;
use crate::model::{Action, Date, Shares};

/// A file of a folder that is needed, and has not been read in full.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnreadFile {
    pub source: Citation,
    /// Why the file cannot be read, if that was tried. An older file is not put in its place: stale
    /// figures are worse than none.
    pub failure: Option<String>,
}

/// Why there are no old contracts, or no old positions, to adjust.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Obstacle {
    Unread(UnreadFile),
    /// The book that would give the positions cannot be read.
    BrokenBook(UnreadFile),
    /// The only contracts, or the only book, are of the ex-date or later. `master_day` is the date
    /// of the last master that is not adjusted.
    AlreadyAdjusted {
        source: Citation,
        kind: FileKind,
        last_cum_day: Date,
        master_day: Date,
    },
    /// The clearing house's file from after an action.
    ClearingFileAlreadyAdjusted(Citation),
    /// The scenario's own contracts are of this day, which is not before the ex-date.
    ScenarioAdjusted {
        as_of: Date,
    },
    /// A book's trading symbols can be read with the year or the day first.
    AmbiguousTradingSymbols(Citation),
    /// A book's lot contradicts the listed one, and nothing says which is right.
    LotInDoubt {
        source: Citation,
        in_book: Shares,
        listed: Shares,
        looks_adjusted: bool,
    },
    /// An action between the file's day and the ex-date cannot be applied.
    EarlierActionNotApplicable {
        source: Citation,
        kind: FileKind,
        action: Action,
        on: Date,
        why: String,
    },
}

impl Obstacle {
    /// Whether this obstacle keeps contracts, or a book, from being adjusted.
    pub fn stops(&self, wanted: FileKind) -> bool {
        match self {
            Self::Unread(_) | Self::ScenarioAdjusted { .. } => true,
            Self::BrokenBook(_)
            | Self::LotInDoubt { .. }
            | Self::AmbiguousTradingSymbols(_)
            | Self::ClearingFileAlreadyAdjusted(_) => wanted == FileKind::Book,
            Self::AlreadyAdjusted { kind, .. } | Self::EarlierActionNotApplicable { kind, .. } => {
                *kind == wanted
            }
        }
    }

    /// Whether it is the ex-date that stands in the way, so that a what-if without one would go on.
    pub fn is_of_the_ex_date(&self) -> bool {
        matches!(
            self,
            Self::AlreadyAdjusted { .. }
                | Self::ScenarioAdjusted { .. }
                | Self::EarlierActionNotApplicable { .. }
        )
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unread(UnreadFile { failure: Some(why), .. })
            | Self::BrokenBook(UnreadFile { failure: Some(why), .. }) => f.write_str(why),
            Self::Unread(UnreadFile { source, .. })
            | Self::BrokenBook(UnreadFile { source, .. }) => {
                write!(f, "{source} is needed, and has yet to be read")
            }
            Self::AlreadyAdjusted { source, kind, last_cum_day, master_day } => {
                let (last_cum_day, master_day) =
                    (format_date(*last_cum_day), format_date(*master_day));
                write!(
                    f,
                    "{source} is already adjusted: it describes {}. ",
                    source.day_and_reason()
                )?;

                let dated_by = source.span.map(|span| span.dated_by);
                if matches!(dated_by, Some(DatedBy::FileName | DatedBy::TimeOfChange)) {
                    f.write_str("If that is not its day, rename it with the right one. ")?;
                }

                if *kind == FileKind::Book {
                    return write!(f, "The book of the last cum day, {last_cum_day}, is needed");
                }
                write!(
                    f,
                    "Contracts of the last cum day, {last_cum_day}, or earlier are needed: NSE's master dated \
                     {master_day}, or a bhavcopy or broker's list of {last_cum_day}"
                )
            }
            Self::ClearingFileAlreadyAdjusted(source) => write!(
                f,
                "{source} is already adjusted: it holds what the clearing house carried forward. Its file of existing \
                 positions is needed, and this one can be compared with"
            ),
            Self::ScenarioAdjusted { as_of } => write!(
                f,
                "The scenario's contracts are already adjusted: they are of {}, on or after the ex-date. Start from \
                 a file of the last cum day or earlier",
                format_date(*as_of)
            ),
            Self::AmbiguousTradingSymbols(source) => write!(
                f,
                "The trading symbols of {source} can be read with the year or the day first. Give the ex-date, load the \
                 contracts, or add an expiry column"
            ),
            Self::LotInDoubt { source, in_book, listed, looks_adjusted: true } => write!(
                f,
                "{source} looks already adjusted: its lot is {in_book}, which is what the listed {listed} becomes. \
                 The book of the last cum day is needed"
            ),
            Self::LotInDoubt { source, in_book, listed, .. } => write!(
                f,
                "{source} gives a lot of {in_book}, and the contracts {listed}. Give the right old lot, or say what \
                 that column holds"
            ),
            Self::EarlierActionNotApplicable { source, action, on, why, .. } => {
                let on = format_date(*on);
                write!(
                    f,
                    "{source} is from before the {action} of {on}, {why}. A file of {on} or later is needed"
                )
            }
        }
    }
}
