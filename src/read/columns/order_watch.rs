//! Signs that an order is not open in full, though the columns in use would count it so.
//!
//! The columns are decided from a table's first rows, and such a sign may stand on any row. So each
//! row is watched as it is read, and a sign becomes a question to the user.

use super::column::{SampleColumn, SampleColumns, number_in};
use super::orders::{self, OrderStatus};
use super::{ColumnChoice, Role, Sample, key};
use crate::read::grid::Record;

/// Words that say, anywhere in a remark, that an order has ended.
const ENDED: [&str; 5] = ["cancelled", "canceled", "reject", "executed", "complete"];

/// The columns in which a sign may stand. The default watches none.
#[derive(Debug, Clone, Default)]
pub struct OrderWatch {
    /// Unused columns, in a table that has no status.
    remarks: Vec<WatchedColumn>,
    /// Unused columns that may count what is filled or left, where the quantity is the whole order's.
    counts: Vec<WatchedColumn>,
    /// The columns that may say "partly filled", where the quantity is the whole order's.
    statuses: Vec<WatchedColumn>,
    /// The column of what is filled, which is taken off the quantity.
    filled: Option<usize>,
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
        watch.statuses = match columns.with(Role::Status) {
            Some(status) => watched([status].into_iter()),
            None => watch.remarks.clone(),
        };
        watch.filled = columns.with(Role::ShortQuantity).map(|column| column.at);
        watch
    }

    /// Why a row that would be counted as an open order may be none, or a smaller one.
    pub fn doubt_of(&self, row: &Record) -> Option<String> {
        if let Some(remarks) = first_with(&self.remarks, row, says_ended) {
            return Some(format!(
                "by {remarks}, some orders are no longer open, and would be counted: add a status column"
            ));
        }
        if let Some(count) = first_with(&self.counts, row, is_some_quantity) {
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

fn says_ended(remark: &str) -> bool {
    let words = key(remark);
    ENDED.iter().any(|word| words.contains(word))
        || OrderStatus::of(remark) == Some(OrderStatus::Finished)
}

fn says_partly_filled(cell: &str) -> bool {
    let starts_so = cell.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("part"));
    starts_so && OrderStatus::of(cell).is_some()
}

fn is_some_quantity(cell: &str) -> bool {
    number_in(cell).is_some_and(|number| !number.is_zero())
}
