//! A file's positions or open orders, with what it leaves in doubt about their expiries.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use crate::model::{AccountCode, Date, Levels, Position, Shareholding, Symbol};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Book {
    pub positions: BTreeMap<Symbol, Arc<Vec<Position>>>,
    /// Some expiries were worked out by rule, as from `ACME26AUGFUT`, which names only the month.
    pub has_expiries_by_rule: bool,
    /// The expiries that the file gives without a year: `true` for `29-Dec`, which has the day, and `false` for
    /// `DEC`. Their year is a stand-in, for the ex-date or the contracts to settle.
    pub without_year: BTreeMap<Date, bool>,
    /// The whole book with the day first in its trading symbols, where `positions` has the year first and nothing
    /// in the file tells which is meant. It must not be used without choosing between the two.
    pub other_reading: Option<Box<Book>>,
    /// The broker is known to write the year first. That chooses between the two readings if nothing else does.
    pub is_year_first_usual: bool,
    /// The day of each position, where a date column gives several. Such a book is split by day
    /// before anything uses it.
    pub days: BTreeMap<Symbol, Vec<Date>>,
    /// In a list of open orders, the trigger and limit that go with each of `positions`.
    pub levels: BTreeMap<Symbol, Arc<Vec<Levels>>>,
    /// In a list of orders, the clients of those that are finished or cancelled.
    pub clients_of_finished: HashSet<AccountCode>,
    /// The rows of the cash market.
    pub shares: BTreeMap<Symbol, Vec<ShareRow>>,
    /// Set for the clearing house's file of one action, which says nothing about other symbols.
    pub clearing: Option<ClearingFile>,
    /// For each symbol, enough of its positions to show every expiry and lot. Weighing those then takes no pass over
    /// a large book. A list of orders has none.
    pub samples: BTreeMap<Symbol, Arc<Vec<Position>>>,
}

/// A row of shares in a book or a holdings file.
#[derive(Debug, Clone, PartialEq)]
pub struct ShareRow {
    /// The row's day, in a table of the user's own with a date column.
    pub day: Option<Date>,
    /// What the row holds, or the line on which that cannot be read.
    pub holding: Result<Shareholding, u64>,
}

/// Which side of an action the clearing house's file is of.
#[derive(Debug, Clone, PartialEq)]
pub enum ClearingFile {
    Existing,
    /// With the value at which each of a symbol's positions is carried forward.
    Adjusted(BTreeMap<Symbol, Vec<Decimal>>),
}

impl Book {
    /// Fills `samples`, also in the other reading.
    pub fn take_samples(&mut self) {
        for (symbol, positions) in &self.positions {
            self.samples.insert(symbol.clone(), Arc::new(samples_of(positions)));
        }
        if let Some(other) = &mut self.other_reading {
            other.take_samples();
        }
    }
}

/// Up to three positions of different sizes for each expiry and lot. One size may be zero, which leaves two open.
fn samples_of(positions: &[Position]) -> Vec<Position> {
    let mut sizes: HashMap<_, Vec<i64>, RandomState> = HashMap::default();
    let mut samples = Vec::new();

    for position in positions {
        let seen = sizes.entry((position.expiry, position.lot)).or_default();
        let size = position.quantity.get().abs();
        if seen.len() < 3 && !seen.contains(&size) {
            seen.push(size);
            samples.push(position.clone());
        }
    }
    samples
}
