//! Signs that an order is not open in full, though the columns in use would count it so.
//!
//! The columns are decided from a table's first rows, and such a sign may stand on any row. So each
//! row is watched as it is read, and a sign becomes a question to the user.

use super::column::{SampleColumn, SampleColumns, number_in};
use super::orders::{self, OrderStatus};
use super::{ColumnChoice, Role, Sample};
use crate::read::grid::Record;
use crate::read::values::codes::among;

/// Words that say, anywhere in a remark, that an order has ended.
const ENDED: [&str; 11] = [
    "cancelled",
    "canceled",
    "cxl",
    "reject",
    "rejected",
    "expired",
    "lapsed",
    "executed",
    "filled",
    "complete",
    "completed",
];

/// Words that put the end in the future, as in "good till cancelled" and "to be executed".
const NOT_YET: [&str; 5] = ["till", "until", "be", "not", "if"];

const PARTLY: [&str; 4] = ["part", "partly", "partial", "partially"];
const FILLED: [&str; 4] = ["fill", "filled", "executed", "traded"];

/// The columns in which a sign may stand. The default watches none.
#[derive(Debug, Clone, Default)]
pub struct OrderWatch {
    /// Unused columns, in a table that has no status.
    remarks: Vec<WatchedColumn>,
    /// Unused columns that may count what is filled or left, where the quantity is the whole order's.
    counts: Vec<WatchedColumn>,
    /// The unused columns that are headed as what is left, where even a zero matters.
    pending: Vec<WatchedColumn>,
    /// The status and the unused columns, which may say "partly filled", where the quantity is the whole order's.
    statuses: Vec<WatchedColumn>,
    /// The column of what is filled, which is taken off the quantity.
    filled: Option<usize>,
    /// The user has chosen the columns, so that only a cell that is plainly a status is a sign.
    is_chosen: bool,
}

#[derive(Debug, Clone)]
struct WatchedColumn {
    at: usize,
    /// The column as a message names it.
    shown: String,
}

impl OrderWatch {
    pub fn of(sample: &Sample, choice: &ColumnChoice) -> Self {
        let mut columns = SampleColumns::of(sample);
        for (at, &role) in choice.roles.iter().enumerate() {
            columns.give(role, at);
        }

        let mut watch = Self::default();
        if !columns.has(Role::Status) {
            watch.remarks = watched(columns.free());
        }

        // What is pending is right whatever was filled.
        if columns.with(Role::Quantity).is_some_and(orders::is_pending_quantity) {
            return watch;
        }
        watch.counts = watched(columns.free().filter(|column| orders::may_count_a_part(column)));
        watch.pending = watched(columns.free().filter(|column| orders::is_headed_pending(column)));
        watch.statuses = watched(columns.free().chain(columns.with(Role::Status)));
        watch.filled = columns.with(Role::ShortQuantity).map(|column| column.at);
        watch
    }

    /// The watch under the user's own choice of columns, which stands for later days' files too.
    pub fn under_choice(sample: &Sample, choice: &ColumnChoice) -> Self {
        Self {
            counts: Vec::new(),
            pending: Vec::new(),
            is_chosen: true,
            ..Self::of(sample, choice)
        }
    }

    /// Why a row that would be counted as an open order may be none, or a smaller one.
    #[inline]
    pub fn doubt_of(&self, row: &Record) -> Option<String> {
        if self.remarks.is_empty() && self.statuses.is_empty() {
            return None;
        }

        let has_ended = if self.is_chosen { is_finished_status } else { says_ended };
        if let Some(remarks) = first_with(&self.remarks, row, has_ended) {
            return Some(format!(
                "by {remarks}, some orders are no longer open, and would be counted: give each order a status, in a column headed status"
            ));
        }
        let count = first_with(&self.counts, row, is_some_quantity).or(first_with(
            &self.pending,
            row,
            is_number,
        ));
        if let Some(count) = count {
            return Some(format!("{count} may be a part of each order that is no longer open"));
        }

        let says_how_much = self.filled.is_some_and(|at| is_some_quantity(row.cell(at)));
        if !says_how_much && first_with(&self.statuses, row, says_partly_filled).is_some() {
            let why = "some orders are partly filled, and no column says how much is left: add the pending quantity";
            return Some(why.to_owned());
        }
        None
    }
}

fn watched<'a>(columns: impl Iterator<Item = &'a SampleColumn<'a>>) -> Vec<WatchedColumn> {
    columns.map(|column| WatchedColumn { at: column.at, shown: column.shown() }).collect()
}

/// The name of the first of these columns whose cell passes a test.
fn first_with<'a>(
    columns: &'a [WatchedColumn],
    row: &Record,
    test: fn(&str) -> bool,
) -> Option<&'a str> {
    let found = columns.iter().find(|column| {
        let cell = row.cell(column.at);
        !cell.is_empty() && test(cell)
    });
    found.map(|column| column.shown.as_str())
}

fn has_word(remark: &str, words: &[&str]) -> bool {
    remark.split(|letter: char| !letter.is_alphabetic()).any(|word| among(word, words))
}

fn is_finished_status(cell: &str) -> bool {
    OrderStatus::of(cell) == Some(OrderStatus::Finished)
}

fn says_ended(remark: &str) -> bool {
    if is_finished_status(remark) {
        return true;
    }
    has_word(remark, &ENDED) && !has_word(remark, &NOT_YET) && !says_partly_filled(remark)
}

fn says_partly_filled(cell: &str) -> bool {
    let starts_so = cell.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("part"));
    let is_the_status = starts_so && OrderStatus::of(cell).is_some();
    is_the_status || (has_word(cell, &PARTLY) && has_word(cell, &FILLED))
}

fn is_number(cell: &str) -> bool {
    number_in(cell).is_some()
}

fn is_some_quantity(cell: &str) -> bool {
    number_in(cell).is_some_and(|number| !number.is_zero())
}
