//! Which of a table's columns are shown, and how wide. Text, the page, the workbook and the workstation all ask here.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::table::Column;
use super::{Cell, Table};
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::job::{Cancelled, Progress};
use crate::model::Grouping;

pub(super) const GAP: usize = 2;
/// On a screen, text may be cut to this width to make room. A number is never cut.
const LEAST_CUT_TEXT: usize = 12;

#[derive(Clone)]
pub struct Slot {
    pub column: usize,
    pub title: &'static str,
    pub stands_out: bool,
    pub(super) rank: u8,
    pub(super) width: usize,
    pub(super) is_number: bool,
    pub(super) has_text: bool,
    pub(super) is_text: bool,
    pub(super) is_empty: bool,
}

#[derive(Clone)]
pub struct Layout {
    pub(super) slots: Vec<Slot>,
    pub(super) g: Grouping,
}

pub(super) fn width_of(text: &[u8]) -> usize {
    if text.is_ascii() { text.len() } else { String::from_utf8_lossy(text).width() }
}

impl Layout {
    fn bare(table: &Table, g: Grouping) -> Self {
        let slot = |(column, about): (usize, &Column)| Slot {
            column,
            title: about.title,
            stands_out: about.stands_out,
            rank: about.rank,
            width: about.title.width(),
            is_number: false,
            has_text: false,
            is_text: true,
            is_empty: true,
        };
        Self { slots: table.columns.iter().enumerate().map(slot).collect(), g }
    }

    fn make_room_for(&mut self, row: &[Cell], scratch: &mut Vec<u8>) {
        for (slot, cell) in
            self.slots.iter_mut().zip(row).filter(|(_, cell)| !matches!(cell, Cell::Empty))
        {
            scratch.clear();
            cell.push_shown(self.g, scratch);
            slot.width = slot.width.max(width_of(scratch));
            slot.is_number |= cell.is_number();
            slot.has_text |= matches!(cell, Cell::Text(_));
            slot.is_text &= matches!(cell, Cell::Text(_));
            slot.is_empty = false;
        }
    }

    /// Wide enough for these rows.
    pub fn of(table: &Table, rows: impl Iterator<Item = impl AsRef<[Cell]>>, g: Grouping) -> Self {
        let (mut layout, mut scratch) = (Self::bare(table, g), Vec::new());
        rows.for_each(|row| layout.make_room_for(row.as_ref(), &mut scratch));
        layout
    }

    /// Wide enough for every row.
    pub(super) fn of_all(
        table: &Table,
        g: Grouping,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut whole = Self::bare(table, g);
        let measure = |piece: Range<usize>| {
            let (mut part, mut scratch, rows) = (Self::bare(table, g), Vec::new(), piece.len());
            table.visit(piece, |_, row| part.make_room_for(row, &mut scratch));
            (part, rows)
        };
        parallel::in_order(table.len(), ROWS_A_PIECE, measure, |(part, rows)| {
            for (slot, other) in whole.slots.iter_mut().zip(part.slots) {
                slot.width = slot.width.max(other.width);
                slot.is_number |= other.is_number;
                slot.has_text |= other.has_text;
                slot.is_text &= other.is_text;
                slot.is_empty &= other.is_empty;
            }
            progress.advance(rows)
        })?;
        Ok(whole)
    }

    pub(super) fn without_headings(mut self, table: &Table) -> Self {
        self.slots.retain(|slot| slot.column >= table.headings);
        self
    }

    pub(super) fn without_empty(mut self) -> Self {
        self.slots.retain(|slot| !slot.is_empty);
        self
    }

    pub fn width(&self) -> usize {
        self.slots.iter().map(|slot| slot.width + GAP).sum::<usize>().saturating_sub(GAP)
    }

    /// Drops the columns of the highest rank, unless all must stay.
    pub(super) fn drop_spare(&mut self) -> Option<Vec<Slot>> {
        let rank = self.slots.iter().map(|slot| slot.rank).max().filter(|&rank| rank > 0)?;
        Some(self.slots.extract_if(.., |slot| slot.rank == rank).collect())
    }

    /// Narrows the columns of text, the widest first and none below `least`, until the rest fit.
    pub(super) fn narrow_text(&mut self, room: usize, least: usize) {
        while let over @ 1.. = self.width().saturating_sub(room) {
            let wide = self.slots.iter_mut().filter(|slot| slot.is_text && slot.width > least);
            let Some(widest) = wide.max_by_key(|slot| slot.width) else { return };
            widest.width -= over.div_ceil(2).min(widest.width - least);
        }
    }

    /// For a screen: drops columns by rank, then shortens text, then drops columns from the right.
    pub fn within(mut self, room: usize) -> Self {
        while self.width() > room && self.drop_spare().is_some() {}
        self.narrow_text(room, LEAST_CUT_TEXT);
        while self.width() > room && self.slots.pop().is_some() {}
        self
    }

    /// Gives the columns some of the room that is left over.
    pub fn spread(mut self, room: usize) -> Self {
        let each =
            room.saturating_sub(self.width()).checked_div(self.slots.len()).unwrap_or(0).min(3);
        self.slots.iter_mut().for_each(|slot| slot.width += each);
        self
    }

    /// Each column's text, padded to its width and followed by the gap.
    fn padded(&self, text: impl Fn(&Slot) -> String) -> Vec<(&Slot, String)> {
        let pad = |slot| {
            let text = cut(text(slot), slot.width);
            let blanks = " ".repeat(slot.width.saturating_sub(text.width()));
            (
                slot,
                if slot.is_number {
                    format!("{blanks}{text}  ")
                } else {
                    format!("{text}{blanks}  ")
                },
            )
        };
        self.slots.iter().map(pad).collect()
    }

    pub fn cells(&self, row: &[Cell]) -> Vec<(&Slot, String)> {
        self.padded(|slot| row.get(slot.column).map(|cell| cell.shown(self.g)).unwrap_or_default())
    }

    pub fn header(&self) -> String {
        joined(self.padded(|slot| slot.title.to_owned()))
    }

    pub fn row(&self, row: &[Cell]) -> String {
        joined(self.cells(row))
    }
}

fn joined(cells: Vec<(&Slot, String)>) -> String {
    let mut line: String = cells.into_iter().map(|(_, text)| text).collect();
    line.truncate(line.trim_end().len());
    line
}

/// Text shortened to a width, between words where it can be, so that no number is left half shown.
pub fn cut(text: String, width: usize) -> String {
    if text.width() <= width {
        return text;
    }
    let start = textwrap::wrap(&text, width.saturating_sub(1).max(1))
        .first()
        .map(ToString::to_string)
        .unwrap_or_default();
    format!("{start}…")
}
