//! An annexure that comes apart from its circular, as a workbook or a CSV file.

use super::tables::{GridHeading, is_row};
use super::{Circular, CircularItem, read_whole};
use crate::model::Symbol;
use crate::read::grid::Record;

/// The rows above the first row of strikes, where they are a heading of old and new strikes.
pub fn heading(rows: &[Record]) -> Option<&[Record]> {
    let above = rows.split(is_row).next().unwrap_or_default();
    GridHeading::above(above)?.has_strikes().then_some(above)
}

/// Reads a sheet as a circular's text, each row on the line of its own number. `title` is the sheet's
/// name, which may be its expiry. `None` if too many rows cannot be read.
pub fn read(title: &str, rows: &[Record]) -> Option<Circular> {
    let mut lines = vec![String::new(); rows.last().map_or(0, |last| last.line as usize)];
    for row in rows {
        if let Some(line) = (row.line as usize).checked_sub(1).and_then(|at| lines.get_mut(at)) {
            *line = row.to_tabbed();
        }
    }

    read_whole(&lines.join("\n"), title)
}

impl Circular {
    /// Whether it has strikes, and says nothing of an action or its day.
    pub fn is_only_an_annexure(&self) -> bool {
        let has_terms = self.evidence(CircularItem::Action).is_some() || self.ex_date.is_some();
        !self.strikes.is_empty() && !has_terms
    }

    /// Whether an annexure is this circular's. `symbols` are those of all the circulars at hand:
    /// among several, one that names no symbol goes by its file's name.
    pub fn owns(&self, annexure: &Self, file_name: &str, symbols: &[Symbol]) -> bool {
        match (&self.symbol, &annexure.symbol) {
            (Some(own), None) if symbols.iter().any(|other| other != own) => {
                is_named_after(file_name, own)
            }
            (Some(own), Some(theirs)) => own == theirs,
            _ => true,
        }
    }

    /// Takes in an annexure's rows, and checks them against the terms. `name` is its file's.
    pub fn add_annexure(&mut self, annexure: &Self, name: &str) {
        let own = &mut self.published;
        let annexed = &annexure.published;
        let new_rows: Vec<_> =
            annexed.rows.iter().filter(|row| !own.rows.contains(row)).copied().collect();
        own.rows.extend(new_rows);
        own.lost.extend(annexed.lost.iter().map(|lost| format!("in {name}, {lost}")));

        self.symbol = self.symbol.take().or(annexure.symbol.clone());
        self.strikes.extend_from_slice(&annexure.strikes);
        self.cross_check();
    }
}

/// Whether a symbol is one of the words in a file's name, its folders aside.
fn is_named_after(path: &str, symbol: &Symbol) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default();
    let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '&');
    words.any(|word| word.eq_ignore_ascii_case(symbol.as_str()))
}
