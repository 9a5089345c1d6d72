//! What a file turned out to hold. Start at [`Source`], at the end, and its [`Content`].

mod book;
pub mod clues;
pub mod own_output;
mod question;
pub mod table_start;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rust_decimal::Decimal;

use crate::model::text::join_in_words;
use crate::model::{
    ActionReading, Contract, Date, Exchange, Grouping, Price, Scenario, Scheme, Shareholding,
    Shares, Symbol,
};
use crate::read::circular::Circular;
pub use book::{Book, ClearingFile, ShareRow};
use clues::Clues;
pub use question::ColumnQuestion;

/// Where something was read from.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileId {
    /// The full path, so that two files of one name stay apart, and one file named twice is one.
    OnDisk(Arc<Path>),
    /// Pasted text, by its checksum.
    Pasted(u32),
    /// Standard input or a download, by its name.
    Stream(Arc<str>),
}

impl FileId {
    pub fn of_path(path: &Path) -> Self {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self::OnDisk(in_real_folder(&absolute).unwrap_or(absolute).into())
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::OnDisk(path) => Some(path),
            Self::Pasted(_) | Self::Stream(_) => None,
        }
    }
}

/// A path with the links among its folders followed. A file that is a link keeps its own name, which may bear a date.
fn in_real_folder(path: &Path) -> Option<PathBuf> {
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

/// A source's identity: its file, and which of an archive's parts it is.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceId {
    pub file: FileId,
    pub part: usize,
}

/// One symbol's contracts on one exchange, in one file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Listing {
    /// `None` where the file does not say.
    pub exchange: Option<Exchange>,
    pub contracts: Vec<Contract>,
    pub share_price: Option<Price>,
    /// The day on which the last contract really expires, where the file gives that beside the expiry.
    pub ends_on: Option<Date>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ContractFile {
    /// For each symbol, a listing for each exchange.
    pub listings: BTreeMap<Symbol, Vec<Listing>>,
    /// The file lists only contracts that have a price that day.
    pub only_priced_contracts: bool,
    pub is_option_chain: bool,
}

impl ContractFile {
    pub fn nearest_expiry(&self) -> Option<Date> {
        let nearest =
            self.listings.values().flatten().filter_map(|listing| listing.contracts.first());
        nearest.map(|contract| contract.expiry).min()
    }
}

/// Everything that a list gives for one symbol on one ex-date.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub symbol: Symbol,
    pub ex_date: Option<Date>,
    pub reading: ActionReading,
    /// The list's own words.
    pub text: Arc<str>,
}

/// A change of symbol, and the first day of the new one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NewName {
    pub old: Symbol,
    pub new: Symbol,
    pub day: Date,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Contracts(ContractFile),
    /// Each lot with a day of its expiry month.
    Lots(BTreeMap<Symbol, Vec<(Date, Shares)>>),
    Limits(BTreeMap<Symbol, Shares>),
    Schemes(BTreeMap<Symbol, Scheme>),
    /// Each share's close, on the day that the clues state.
    Closes(BTreeMap<Symbol, Price>),
    Actions(Vec<Event>),
    Positions(Book),
    /// Open orders, each as the position that it would trade.
    Orders(Book),
    Shares(BTreeMap<Symbol, Vec<Shareholding>>),
    /// Each share's daily volatility, as a fraction.
    Volatilities(BTreeMap<Symbol, Decimal>),
    /// Each future's extreme loss margin, in percent.
    ExposureRates(BTreeMap<Symbol, Decimal>),
    Circular(Box<Circular>),
    Scenario(Box<Scenario>),
    Holidays(BTreeSet<Date>),
    NewNames(Vec<NewName>),
}

/// The kinds of [`Content`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Contracts,
    Lots,
    Limits,
    Schemes,
    Closes,
    Book,
    Orders,
    Shares,
    Volatilities,
    ExposureRates,
    Actions,
    Circular,
    Scenario,
    Holidays,
    NewNames,
}

impl FileKind {
    /// Whether a file of this kind is the state of one day, so that a folder may have one for every day.
    pub fn is_of_a_day(self) -> bool {
        match self {
            Self::Contracts
            | Self::Lots
            | Self::Limits
            | Self::Schemes
            | Self::Closes
            | Self::Book
            | Self::Orders
            | Self::Shares
            | Self::Volatilities
            | Self::ExposureRates => true,
            Self::Actions | Self::Circular | Self::Scenario | Self::Holidays | Self::NewNames => {
                false
            }
        }
    }
}

impl Content {
    pub fn kind(&self) -> FileKind {
        match self {
            Self::Contracts(_) => FileKind::Contracts,
            Self::Lots(_) => FileKind::Lots,
            Self::Limits(_) => FileKind::Limits,
            Self::Schemes(_) => FileKind::Schemes,
            Self::Closes(_) => FileKind::Closes,
            Self::Positions(_) => FileKind::Book,
            Self::Orders(_) => FileKind::Orders,
            Self::Shares(_) => FileKind::Shares,
            Self::Volatilities(_) => FileKind::Volatilities,
            Self::ExposureRates(_) => FileKind::ExposureRates,
            Self::Actions(_) => FileKind::Actions,
            Self::Circular(_) => FileKind::Circular,
            Self::Scenario(_) => FileKind::Scenario,
            Self::Holidays(_) => FileKind::Holidays,
            Self::NewNames(_) => FileKind::NewNames,
        }
    }
}

/// One thing that was read: a file, or a part of an archive or workbook.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub id: SourceId,
    pub clues: Clues,
    pub name: String,
    pub layout: &'static str,
    /// The file is one that exdate wrote: a desk notice, or a table from the `contracts` command.
    pub is_own_output: bool,
    pub rows: u64,
    /// How many rows were passed over, for each reason.
    pub skipped: BTreeMap<&'static str, u64>,
    /// The symbols of rows that were passed over because another symbol was asked for.
    pub other_symbols: BTreeSet<String>,
    pub notes: Vec<String>,
    /// Why a book that was read may be incomplete, or wrong.
    pub warnings: Vec<String>,
    /// The headings of a table's columns that were not used. For a table of the user's own, a note names them too.
    pub unused_columns: Vec<String>,
    /// How the columns of a user's own table were taken, so that the user can overrule it.
    pub column_question: Option<Box<ColumnQuestion>>,
    pub content: Content,
}

impl Source {
    pub fn new(name: &str, layout: &'static str, rows: usize, content: Content) -> Self {
        Self {
            id: SourceId { file: FileId::Stream(name.into()), part: 0 },
            clues: Clues::in_name(name),
            name: name.to_owned(),
            layout,
            is_own_output: false,
            rows: rows as u64,
            skipped: BTreeMap::new(),
            other_symbols: BTreeSet::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            unused_columns: Vec::new(),
            column_question: None,
            content,
        }
    }

    pub fn of_circular(name: &str, circular: Circular) -> Self {
        let rows = circular.published.rows.len() + circular.published.positions.len();
        Self::new(name, "circular", rows, Content::Circular(Box::new(circular)))
    }

    /// What was read and what was not, such as `40 rows read; skipped 2 of totals.`, and then the notes.
    pub fn rows_summary(&self, grouping: Grouping) -> String {
        let skipped: Vec<String> = self
            .skipped
            .iter()
            .map(|(why, rows)| format!("{} {why}", grouping.format(rows)))
            .collect();
        let skipped = if skipped.is_empty() {
            String::new()
        } else {
            format!("; skipped {}", join_in_words(&skipped, "and"))
        };

        let notes: String = self.notes.iter().map(|note| format!(" {note}")).collect();
        format!("{} read{skipped}.{notes}", grouping.with_noun(self.rows, "row"))
    }
}
