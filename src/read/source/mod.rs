//! What a file turned out to hold.

pub mod clues;
pub mod own_output;
mod question;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::circular::Circular;
use crate::model::text::listed;
use crate::model::{
    Code, Contract, Date, Exchange, Grouping, Levels, Position, Price, Reading, Scenario, Scheme,
    Shareholding, Shares, Symbol,
};
use clues::Clues;
pub use question::Question;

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
        // A link keeps its own name, which may bear a date.
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let in_real_folder =
            || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
        Self::OnDisk(in_real_folder().unwrap_or_else(|| absolute.clone()).into())
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::OnDisk(path) => Some(path),
            Self::Pasted(_) | Self::Stream(_) => None,
        }
    }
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
    /// The day on which the last of them really expires, where the file gives that beside the expiry.
    pub ends_on: Option<Date>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ContractFile {
    /// For each symbol, a listing for each exchange.
    pub listings: BTreeMap<Symbol, Vec<Listing>>,
    /// The file lists only contracts that have a price that day.
    pub partial: bool,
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
    pub reading: Reading,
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

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Book {
    pub positions: BTreeMap<Symbol, Arc<Vec<Position>>>,
    /// The file names only each expiry's month, so its day is by rule.
    pub months_only: bool,
    /// The expiries that it gives without a year, each with whether it gives the day. Their year is a
    /// stand-in, for the ex-date or the contracts to settle.
    pub without_year: BTreeMap<Date, bool>,
    /// The whole book with the day first in its trading symbols, where `positions` has the year first and nothing
    /// in the file tells which is meant. It must not be used without choosing between the two.
    pub other_reading: Option<Box<Book>>,
    /// The layout's maker writes the year first, which decides where nothing else does.
    pub is_year_first_usual: bool,
    /// The day of each position, where a date column gives several. Such a book is split by day
    /// before anything uses it.
    pub days: BTreeMap<Symbol, Vec<Date>>,
    /// In a list of open orders, the trigger and limit that go with each of `positions`.
    pub levels: BTreeMap<Symbol, Vec<Levels>>,
    /// In a list of orders, the clients of those that are finished or cancelled.
    pub clients_of_finished: HashSet<Code>,
    /// Its rows of the cash market.
    pub shares: BTreeMap<Symbol, Vec<ShareRow>>,
    /// Set for the clearing house's file of one action, which says nothing about other symbols.
    pub clearing: Option<Clearing>,
    /// For each symbol, enough of its positions to show every expiry and lot. Weighing those then takes no pass over
    /// a large book.
    pub samples: BTreeMap<Symbol, Arc<Vec<Position>>>,
}

/// A row of shares in a book or a holdings file.
#[derive(Debug, Clone, PartialEq)]
pub struct ShareRow {
    /// Its day, in a table of the user's own with a date column.
    pub day: Option<Date>,
    /// What it holds, or the line on which that cannot be read.
    pub holding: Result<Shareholding, u64>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Clearing {
    Existing,
    /// With the value at which each of a symbol's positions is carried forward.
    Adjusted(BTreeMap<Symbol, Vec<Decimal>>),
}

impl Book {
    /// Keeps three sizes of position for each expiry and lot, so that two are open ones if there are that many.
    pub fn take_samples(&mut self) {
        for (symbol, positions) in &self.positions {
            let mut sizes: HashMap<_, Vec<i64>, RandomState> = HashMap::default();
            let is_new = |held: &&Position| {
                let (seen, size) =
                    (sizes.entry((held.expiry, held.lot)).or_default(), held.quantity.get().abs());
                let is_new = seen.len() < 3 && !seen.contains(&size);
                if is_new {
                    seen.push(size);
                }
                is_new
            };
            self.samples.insert(
                symbol.clone(),
                Arc::new(positions.iter().filter(is_new).cloned().collect()),
            );
        }
        self.other_reading.iter_mut().for_each(|other| other.take_samples());
    }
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
    /// Whether it is the state of one day, so that a folder may have one for every day.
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

#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub id: SourceId,
    pub clues: Clues,
    pub name: String,
    pub layout: &'static str,
    /// exdate wrote it: it is a desk notice, or a table from the `contracts` command.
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
    pub columns: Option<Box<Question>>,
    pub content: Content,
}

impl Source {
    pub fn new(name: &str, layout: &'static str, rows: usize, content: Content) -> Self {
        let (skipped, other_symbols, notes) = Default::default();
        Self {
            id: SourceId { file: FileId::Stream(name.into()), part: 0 },
            clues: Clues::in_name(name),
            name: name.to_owned(),
            layout,
            is_own_output: false,
            rows: rows as u64,
            skipped,
            other_symbols,
            notes,
            warnings: Vec::new(),
            unused_columns: Vec::new(),
            columns: None,
            content,
        }
    }

    pub fn of_circular(name: &str, circular: Circular) -> Self {
        let rows = circular.published.rows.len() + circular.published.positions.len();
        Self::new(name, "circular", rows, Content::Circular(Box::new(circular)))
    }

    /// What was read and what was not.
    pub fn account(&self, g: Grouping) -> String {
        let skipped: Vec<String> =
            self.skipped.iter().map(|(why, rows)| format!("{} {why}", g.of(rows))).collect();
        let skipped = if skipped.is_empty() {
            String::new()
        } else {
            format!("; skipped {}", listed(&skipped, "and"))
        };
        let notes: String = self.notes.iter().map(|note| format!(" {note}")).collect();
        format!("{} read{skipped}.{notes}", g.count(self.rows, "row"))
    }
}
