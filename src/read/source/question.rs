//! The question of what a table's columns are.

use super::table_start::TableStart;
use crate::model::text::{capitalised, harmless};
use crate::read::columns::ColumnChoice;
use crate::read::grid::Record;

/// What a user needs in order to say what a table's columns are. `table/question.rs` previews an answer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ColumnQuestion {
    /// Why the table was not read, or how it was, in a sentence.
    pub why: String,
    /// `Column 1` and so on, for a table without a header. Like `rows`, they are safe to show.
    pub headings: Vec<String>,
    /// The first rows, each as wide as the headings.
    pub rows: Vec<Vec<String>>,
    pub guess: ColumnChoice,
    pub(in crate::read) start: TableStart,
}

impl ColumnQuestion {
    pub(in crate::read) fn new(start: &TableStart, why: &str, guess: ColumnChoice) -> Self {
        let start = start.shortened();
        Self {
            why: format!("{}.", capitalised(&harmless(why.trim_end_matches('.')))),
            headings: start.headings.iter().map(|heading| harmless(heading).into_owned()).collect(),
            rows: start.rows.iter().map(|row| shown_cells(row, start.headings.len())).collect(),
            guess,
            start,
        }
    }
}

fn shown_cells(row: &Record, width: usize) -> Vec<String> {
    (0..width).map(|column| harmless(row.cell(column)).into_owned()).collect()
}
