//! Which of a table's columns are shown, and how wide. Text, the page, the workbook and the
//! workstation all ask here.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::table::TableColumn;
use super::{Cell, Table};
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::job::{Cancelled, Progress};
use crate::model::Grouping;

/// The blanks between two columns.
pub(super) const GAP: usize = 2;
/// On a screen, text may be cut to this width to make room. A number is never cut.
const LEAST_CUT_TEXT: usize = 12;
/// On a screen with room to spare, a column is made at most this much wider.
const MOST_SPREAD: usize = 3;

/// One of a table's columns as it is shown, with what its cells were found to hold.
#[derive(Clone)]
pub struct ShownColumn {
    /// The column's index in its table.
    pub column: usize,
    pub title: &'static str,
    pub stands_out: bool,
    /// Where room is short, the highest rank is dropped first. Rank 0 always stays.
    pub(super) rank: u8,
    pub(super) width: usize,
    /// Some cell is a figure, so the column stands to the right.
    pub(super) has_number: bool,
    pub(super) has_text: bool,
    /// No cell is a figure or a date, so the column may be wrapped or cut.
    pub(super) is_all_text: bool,
    is_empty: bool,
}

impl ShownColumn {
    /// The column before any of its cells is measured.
    fn new(index: usize, column: &TableColumn) -> Self {
        Self {
            column: index,
            title: column.title,
            stands_out: column.stands_out,
            rank: column.rank,
            width: column.title.width(),
            has_number: false,
            has_text: false,
            is_all_text: true,
            is_empty: true,
        }
    }

    /// Takes in what was measured of the same column in other rows.
    fn merge(&mut self, other: &Self) {
        self.width = self.width.max(other.width);
        self.has_number |= other.has_number;
        self.has_text |= other.has_text;
        self.is_all_text &= other.is_all_text;
        self.is_empty &= other.is_empty;
    }

    /// Text cut or padded to the column's width, and followed by the gap.
    fn pad(&self, text: String) -> String {
        let text = cut_to_width(text, self.width);
        let blanks = " ".repeat(self.width.saturating_sub(text.width()));
        if self.has_number { format!("{blanks}{text}  ") } else { format!("{text}{blanks}  ") }
    }
}

/// The columns of a table that are shown, from left to right.
#[derive(Clone)]
pub struct TableLayout {
    pub(super) columns: Vec<ShownColumn>,
    pub(super) grouping: Grouping,
}

/// How many places some text takes on a screen.
pub(super) fn width_of(text: &[u8]) -> usize {
    if text.is_ascii() { text.len() } else { String::from_utf8_lossy(text).width() }
}

impl TableLayout {
    /// A layout that is only wide enough for the titles.
    fn of_titles(table: &Table, grouping: Grouping) -> Self {
        let columns = table.columns.iter().enumerate();
        let columns = columns.map(|(index, column)| ShownColumn::new(index, column)).collect();
        Self { columns, grouping }
    }

    fn make_room_for(&mut self, row: &[Cell], scratch: &mut Vec<u8>) {
        for (shown, cell) in self.columns.iter_mut().zip(row) {
            if matches!(cell, Cell::Empty) {
                continue;
            }
            scratch.clear();
            cell.push_shown(self.grouping, scratch);

            let is_text = matches!(cell, Cell::Text(_));
            shown.width = shown.width.max(width_of(scratch));
            shown.has_number |= cell.is_number();
            shown.has_text |= is_text;
            shown.is_all_text &= is_text;
            shown.is_empty = false;
        }
    }

    /// A layout that is wide enough for these rows.
    pub fn of(
        table: &Table,
        rows: impl Iterator<Item = impl AsRef<[Cell]>>,
        grouping: Grouping,
    ) -> Self {
        let mut layout = Self::of_titles(table, grouping);
        let mut scratch = Vec::new();
        for row in rows {
            layout.make_room_for(row.as_ref(), &mut scratch);
        }
        layout
    }

    fn of_piece(table: &Table, piece: Range<usize>, grouping: Grouping) -> Self {
        let mut layout = Self::of_titles(table, grouping);
        let mut scratch = Vec::new();
        table.visit(piece, |row| layout.make_room_for(row, &mut scratch));
        layout
    }

    /// A layout that is wide enough for every row, measured on every core.
    pub(super) fn of_all(
        table: &Table,
        grouping: Grouping,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut whole = Self::of_titles(table, grouping);
        parallel::in_order(
            table.len(),
            ROWS_A_PIECE,
            |piece| (piece.len(), Self::of_piece(table, piece, grouping)),
            |(rows, part)| {
                for (shown, measured) in whole.columns.iter_mut().zip(&part.columns) {
                    shown.merge(measured);
                }
                progress.advance(rows)
            },
        )?;
        Ok(whole)
    }

    /// Leaves out the leading columns, whose values are written above each group of rows.
    pub(super) fn without_headings(mut self, table: &Table) -> Self {
        self.columns.retain(|shown| shown.column >= table.headings);
        self
    }

    pub(super) fn without_empty(mut self) -> Self {
        self.columns.retain(|shown| !shown.is_empty);
        self
    }

    pub fn width(&self) -> usize {
        self.columns.iter().map(|shown| shown.width + GAP).sum::<usize>().saturating_sub(GAP)
    }

    /// Drops and returns the columns of the highest rank. `None` if all must stay.
    pub(super) fn drop_spare(&mut self) -> Option<Vec<ShownColumn>> {
        let rank = self.columns.iter().map(|shown| shown.rank).max().filter(|&rank| rank > 0)?;
        Some(self.columns.extract_if(.., |shown| shown.rank == rank).collect())
    }

    /// Narrows the columns of text, the widest first and none below `least`, until the rest fit.
    pub(super) fn narrow_text(&mut self, room: usize, least: usize) {
        while self.width() > room {
            let excess = self.width() - room;
            let wide =
                self.columns.iter_mut().filter(|shown| shown.is_all_text && shown.width > least);
            let Some(widest) = wide.max_by_key(|shown| shown.width) else { return };
            // It gives up only half of the excess, so that the next widest may share the rest.
            widest.width -= excess.div_ceil(2).min(widest.width - least);
        }
    }

    /// Fits a screen: drops columns by rank, then shortens text, then drops columns from the right.
    pub fn within(mut self, room: usize) -> Self {
        while self.width() > room && self.drop_spare().is_some() {}
        self.narrow_text(room, LEAST_CUT_TEXT);
        while self.width() > room && self.columns.pop().is_some() {}
        self
    }

    /// Gives the columns some of the room that is left over.
    pub fn spread(mut self, room: usize) -> Self {
        let left_over = room.saturating_sub(self.width());
        let each = left_over.checked_div(self.columns.len()).unwrap_or(0).min(MOST_SPREAD);
        for shown in &mut self.columns {
            shown.width += each;
        }
        self
    }

    /// Each column's text, padded to its width and followed by the gap.
    fn padded(&self, text: impl Fn(&ShownColumn) -> String) -> Vec<(&ShownColumn, String)> {
        self.columns.iter().map(|shown| (shown, shown.pad(text(shown)))).collect()
    }

    /// A row's cells as padded text, for a screen that styles each by its column.
    pub fn cells(&self, row: &[Cell]) -> Vec<(&ShownColumn, String)> {
        self.padded(|shown| {
            row.get(shown.column).map(|cell| cell.shown(self.grouping)).unwrap_or_default()
        })
    }

    pub fn header(&self) -> String {
        joined(self.padded(|shown| shown.title.to_owned()))
    }

    pub fn row(&self, row: &[Cell]) -> String {
        joined(self.cells(row))
    }
}

fn joined(cells: Vec<(&ShownColumn, String)>) -> String {
    let mut line: String = cells.into_iter().map(|(_, text)| text).collect();
    line.truncate(line.trim_end().len());
    line
}

/// Text shortened to a width, between words where it can be, so that no number is left half shown.
pub fn cut_to_width(text: String, width: usize) -> String {
    if text.width() <= width {
        return text;
    }
    let lines = textwrap::wrap(&text, width.saturating_sub(1).max(1));
    let start = lines.first().map_or("", |line| line.as_ref());
    format!("{start}…")
}
