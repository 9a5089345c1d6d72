//! One row of a grid.

use std::ops::Range;

use crate::read::values::trimmed;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellType {
    /// Text that is still to be parsed. A sheet's date becomes text too, as `2021-07-29`, which cannot be misread.
    Text,
    /// A sheet's or JSON's number: its point is a decimal point, whatever the text beside it uses.
    Number,
    /// A spreadsheet's `#N/A`, `#REF!` and the like.
    Error,
    /// A formula whose result the workbook does not hold.
    Uncalculated,
}

/// Whether a cell is empty, or says that it is.
#[inline]
pub fn is_nothing(cell: &str) -> bool {
    const NOTHING: [&str; 12] =
        ["-", "--", "–", "—", "NA", "N/A", "N.A.", "#N/A", "null", "none", "nan", "nil"];
    match cell.as_bytes() {
        [] => true,
        // The first byte and the length rule out most cells quickly. A dash starts with a byte beyond ASCII.
        [b'-' | b'#' | b'n' | b'N' | 0x80.., ..] if cell.len() <= 4 => {
            NOTHING.iter().any(|word| word.eq_ignore_ascii_case(cell))
        }
        _ => false,
    }
}

/// One row's cells. The same value is filled again for each row.
#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub struct Record {
    pub(super) text: String,
    /// Where each cell lies in `text`.
    pub(super) cells: Vec<Range<usize>>,
    /// Empty for delimited text, which has no types.
    types: Vec<CellType>,
    /// The columns whose cells are the lower parts of merged ones.
    pub(super) merged: Vec<usize>,
    /// How many more cells the line has. A wide line is split only as far as its wanted columns.
    pub(super) unsplit: usize,
    /// The number of the line, the row or the entry, from 1.
    pub line: u64,
    /// A row without a line ending may have been cut short.
    pub has_line_ending: bool,
    /// Some of the row is not UTF-8, so its code page was assumed.
    pub is_not_utf8: bool,
}

impl Record {
    /// A line whose cells stand between tabs.
    pub fn of_tabbed(line: &str, number: u64) -> Self {
        Self::of_cells(line.split('\t'), number)
    }

    pub fn of_cells<'a>(cells: impl IntoIterator<Item = &'a str>, number: u64) -> Self {
        let mut record = Self { line: number, has_line_ending: true, ..Self::default() };
        for cell in cells {
            record.push(cell);
        }
        record
    }

    /// The row as a line with a tab between its cells.
    pub fn to_tabbed(&self) -> String {
        self.cells()
            .map(|cell| cell.replace(['\t', '\r', '\n'], " "))
            .collect::<Vec<_>>()
            .join("\t")
    }

    pub(super) fn clear(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        self.types.clear();
        self.merged.clear();
        self.unsplit = 0;
        self.line = line;
        self.has_line_ending = true;
        self.is_not_utf8 = false;
    }

    pub(super) fn push(&mut self, cell: &str) {
        self.cells.push(self.text.len()..self.text.len() + cell.len());
        self.text.push_str(cell);
    }

    /// Puts a cell into any column.
    pub(super) fn set(&mut self, column: usize, cell: &str, cell_type: CellType) {
        if self.cells.len() <= column {
            self.cells.resize(column + 1, 0..0);
            self.types.resize(column + 1, CellType::Text);
        }
        if let (Some(range), Some(kept_type)) =
            (self.cells.get_mut(column), self.types.get_mut(column))
        {
            *range = self.text.len()..self.text.len() + cell.len();
            *kept_type = cell_type;
            self.text.push_str(cell);
        }
    }

    /// A cell without blanks, stray quotes or a spreadsheet's `="…"` around it. Empty if there is none.
    #[inline]
    pub fn cell(&self, index: usize) -> &str {
        let cell = self
            .cells
            .get(index)
            .and_then(|range| self.text.get(range.clone()))
            .unwrap_or_default();
        if is_plain_edge(cell.as_bytes().first()) && is_plain_edge(cell.as_bytes().last()) {
            cell
        } else {
            unwrapped(cell)
        }
    }

    pub fn cell_type(&self, index: usize) -> CellType {
        const ERRORS: [&str; 8] =
            ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];
        match self.types.get(index) {
            // A sheet that is saved as text keeps its errors as words.
            None | Some(CellType::Text) if ERRORS.contains(&self.cell(index)) => CellType::Error,
            other => other.copied().unwrap_or(CellType::Text),
        }
    }

    pub fn is_number(&self, index: usize) -> bool {
        self.types.get(index) == Some(&CellType::Number)
    }

    pub fn is_merged(&self, index: usize) -> bool {
        self.merged.contains(&index)
    }

    /// A quick test for whether a cell may be an error or uncalculated, since the text of those has a `#`.
    pub fn may_be_broken(&self) -> bool {
        memchr::memchr(b'#', self.text.as_bytes()).is_some()
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub fn len(&self) -> usize {
        self.cells.len() + self.unsplit
    }

    /// The number of cells up to the last that was split off and holds something.
    pub fn filled_len(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(str::is_empty)
    }
}

/// Whether a cell's first or last byte shows that nothing needs taking off there: it is no blank, quote or `=`.
#[inline]
fn is_plain_edge(byte: Option<&u8>) -> bool {
    byte.is_none_or(|&byte| matches!(byte, b'#'..=b'<' | b'A'..=b'z'))
}

fn unwrapped(cell: &str) -> &str {
    let cell = trimmed(cell);
    let inner =
        cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).map_or(cell, trimmed)
}
