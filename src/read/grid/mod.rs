//! Delimited text, a workbook's sheet and JSON as one thing: rows of typed cells.

mod delimited;
pub mod html;
mod json;
pub mod page;
pub mod pdf;
mod record;
mod sheet;

pub use delimited::{Delimited, Dialect};
pub use json::{JsonRows, list_within};
pub use record::{CellType, Record, is_nothing};
pub use sheet::Sheet;

use crate::read::fault::Fault;

const MOST_LINE_BYTES: usize = 1 << 20;

pub fn line_too_long() -> Fault {
    Fault::new(
        "the line is longer than 1 MiB, the most that is read: check that this is a table, and that its quotes are closed",
    )
}

/// What a grid was made from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Medium {
    Text(Dialect),
    Sheet { title: String },
    Json,
}

impl Medium {
    pub fn row_noun(&self) -> &'static str {
        match self {
            Self::Text(_) => "line",
            Self::Sheet { .. } => "row",
            Self::Json => "entry",
        }
    }

    /// A row as a message names it, such as `line 7`.
    pub fn row_name(&self, number: u64) -> String {
        format!("{} {number}", self.row_noun())
    }
}

/// Rows that are taken one at a time.
pub trait Grid {
    /// Fills the record with the next row. False at the end.
    fn next_row(&mut self, record: &mut Record) -> Result<bool, Fault>;

    /// Up to `most` further rows that are not blank.
    fn first_rows(&mut self, most: usize) -> Result<Vec<Record>, Fault> {
        let mut rows = Vec::new();
        let mut record = Record::default();
        while rows.len() < most && self.next_row(&mut record)? {
            if !record.is_blank() {
                rows.push(record.clone());
            }
        }
        Ok(rows)
    }
}
