//! A table whose rows are made when they are asked for, so that a million of them take no room.

use std::io::{self, Write};
use std::ops::Range;

use super::Cell;
use crate::job::Progress;
use crate::job::parallel::{self, ROWS_A_PIECE};

pub struct TableColumn {
    pub title: &'static str,
    /// Where room is short, the highest rank goes first. Rank 0 always stays.
    pub rank: u8,
    /// The column holds the answer, and is what the eye should find first.
    pub stands_out: bool,
}

/// A title as scripts know it: `Old strike` is `old_strike`.
pub fn script_name(title: &str) -> String {
    title.to_lowercase().replace([' ', '-', '/'], "_")
}

pub struct Table<'a> {
    pub title: &'static str,
    pub columns: Vec<TableColumn>,
    /// How many leading columns become headings in text and on a page.
    pub headings: usize,
    len: usize,
    fill: RowFiller<'a>,
}

/// Appends the cells of the row at an index.
type RowFiller<'a> = Box<dyn Fn(usize, &mut Vec<Cell>) + Send + Sync + 'a>;

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn row(&self, index: usize) -> Vec<Cell> {
        let mut row = Vec::new();
        (self.fill)(index, &mut row);
        row
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        (0..self.len).map(|index| self.row(index))
    }

    /// Visits each row of a range, without making a new list of cells for each.
    pub(super) fn visit(&self, range: Range<usize>, mut visit: impl FnMut(&[Cell])) {
        let mut row = Vec::new();
        for index in range {
            row.clear();
            (self.fill)(index, &mut row);
            visit(&row);
        }
    }

    /// Writes what `render` makes of each row, on every core. Beside the row, `render` is given the
    /// headings of the row before, or `None` for the first row.
    pub(super) fn write_rows(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
        render: impl Fn(&[Cell], Option<&[Cell]>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        parallel::in_order(
            self.len,
            ROWS_A_PIECE,
            |piece| (piece.len(), self.render_piece(piece, &render)),
            |(rows, bytes)| {
                progress.advance(rows)?;
                out.write_all(&bytes)
            },
        )
    }

    fn render_piece(
        &self,
        piece: Range<usize>,
        render: &impl Fn(&[Cell], Option<&[Cell]>, &mut Vec<u8>),
    ) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(piece.len() * 128);
        let mut headings_before = piece.start.checked_sub(1).map(|index| self.row(index));
        if let Some(row) = &mut headings_before {
            row.truncate(self.headings);
        }

        self.visit(piece, |row| {
            render(row, headings_before.as_deref(), &mut bytes);
            let headings = self.headings_of(row);
            if headings_before.as_deref() != Some(headings) {
                headings_before = Some(headings.to_vec());
            }
        });
        bytes
    }

    pub(super) fn headings_of<'r>(&self, row: &'r [Cell]) -> &'r [Cell] {
        row.get(..self.headings).unwrap_or_default()
    }
}

impl<'a> Table<'a> {
    /// This table with another's rows after its own, each cell under the column of the same title.
    pub fn followed_by(self, other: Self) -> Self {
        let places_in_other: Vec<Option<usize>> = self
            .columns
            .iter()
            .map(|column| other.columns.iter().position(|theirs| theirs.title == column.title))
            .collect();
        let own_len = self.len;
        let len = own_len + other.len;
        let fill_own = self.fill;

        let fill: RowFiller =
            Box::new(move |index, row| {
                if index < own_len {
                    return fill_own(index, row);
                }
                let theirs = other.row(index - own_len);
                row.extend(places_in_other.iter().map(|place| {
                    place.and_then(|at| theirs.get(at).cloned()).unwrap_or(Cell::Empty)
                }));
            });
        Self { len, fill, ..self }
    }
}

/// Makes one column's cell from an item.
type CellMaker<'a, T> = Box<dyn Fn(&T) -> Cell + Send + Sync + 'a>;

/// Describes a table by its items and what each column takes from an item.
pub struct TableBuilder<'a, T> {
    len: usize,
    item: Box<dyn Fn(usize) -> Option<T> + Send + Sync + 'a>,
    columns: Vec<(TableColumn, CellMaker<'a, T>)>,
    headings: usize,
}

impl<'a, T: 'a> TableBuilder<'a, T> {
    /// A table of `len` rows, whose items are made by their index when a row is asked for.
    pub fn lazy(len: usize, item: impl Fn(usize) -> Option<T> + Send + Sync + 'a) -> Self {
        Self { len, item: Box::new(item), columns: Vec::new(), headings: 0 }
    }

    pub fn of(items: impl IntoIterator<Item = T>) -> Self
    where
        T: Clone + Send + Sync,
    {
        let items: Vec<T> = items.into_iter().collect();
        Self::lazy(items.len(), move |index| items.get(index).cloned())
    }

    /// A column that always stays.
    pub fn column<C: Into<Cell>>(
        self,
        title: &'static str,
        cell: impl Fn(&T) -> C + Send + Sync + 'a,
    ) -> Self {
        self.droppable_column(0, title, cell)
    }

    /// A column that may be dropped for lack of room. Those of the highest rank go first.
    pub fn droppable_column<C: Into<Cell>>(
        mut self,
        rank: u8,
        title: &'static str,
        cell: impl Fn(&T) -> C + Send + Sync + 'a,
    ) -> Self {
        let column = TableColumn { title, rank, stands_out: false };
        self.columns.push((column, Box::new(move |item| cell(item).into())));
        self
    }

    /// Takes back the last column unless it is wanted.
    pub fn only_if(mut self, wanted: bool) -> Self {
        if !wanted {
            self.columns.pop();
        }
        self
    }

    /// Marks the last column as the one that holds the answer.
    pub fn standing_out(mut self) -> Self {
        if let Some((column, _)) = self.columns.last_mut() {
            column.stands_out = true;
        }
        self
    }

    /// Makes the columns so far the headings under which rows are grouped.
    pub fn grouped(self) -> Self {
        Self { headings: self.columns.len(), ..self }
    }

    /// Finishes the table.
    pub fn titled(self, title: &'static str) -> Table<'a> {
        let (columns, makers): (Vec<TableColumn>, Vec<CellMaker<T>>) =
            self.columns.into_iter().unzip();
        let fill: RowFiller = Box::new(move |index, row| {
            if let Some(item) = (self.item)(index) {
                row.extend(makers.iter().map(|cell| cell(&item)));
            }
        });
        Table { title, columns, headings: self.headings, len: self.len, fill }
    }
}
