//! A table whose rows are made when they are asked for, so that a million of them take no room.

use std::io::{self, Write};
use std::ops::Range;

use super::Cell;
use crate::job::Progress;
use crate::job::parallel::{self, ROWS_A_PIECE};

pub struct Column {
    pub title: &'static str,
    /// Where room is short, the highest rank goes first. Rank 0 always stays.
    pub rank: u8,
    /// It holds the answer, and is what the eye should find first.
    pub stands_out: bool,
}

/// `Old strike` is `old_strike` to a script.
pub fn key(title: &str) -> String {
    title.to_lowercase().replace([' ', '-', '/'], "_")
}

pub struct Table<'a> {
    pub title: &'static str,
    pub columns: Vec<Column>,
    /// How many leading columns become headings in text and on a page.
    pub headings: usize,
    len: usize,
    fill: Filler<'a>,
}

type Filler<'a> = Box<dyn Fn(usize, &mut Vec<Cell>) + Send + Sync + 'a>;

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

    /// Visits each row of a range with its index.
    pub(super) fn visit(&self, range: Range<usize>, mut visit: impl FnMut(usize, &[Cell])) {
        let mut row = Vec::new();
        for index in range {
            row.clear();
            (self.fill)(index, &mut row);
            visit(index, &row);
        }
    }

    /// Writes what `render` makes of each row, on every core. It is also given the headings of the row before,
    /// which the first row lacks.
    pub(super) fn write_rows(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
        render: impl Fn(&[Cell], Option<&[Cell]>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let make = |piece: Range<usize>| {
            let (mut bytes, rows) = (Vec::with_capacity(piece.len() * 128), piece.len());
            let mut before = piece.start.checked_sub(1).map(|index| self.row(index));
            before.iter_mut().for_each(|row| row.truncate(self.headings));
            self.visit(piece, |_, row| {
                render(row, before.as_deref(), &mut bytes);
                let headings = self.headings_of(row);
                if before.as_deref() != Some(headings) {
                    before = Some(headings.to_vec());
                }
            });
            (bytes, rows)
        };
        parallel::in_order(self.len, ROWS_A_PIECE, make, |(bytes, rows)| {
            progress.advance(rows)?;
            out.write_all(&bytes)
        })
    }

    pub(super) fn headings_of<'r>(&self, row: &'r [Cell]) -> &'r [Cell] {
        row.get(..self.headings).unwrap_or_default()
    }
}

impl<'a> Table<'a> {
    /// This table with another's rows after its own, each cell under the column of the same title.
    pub fn followed_by(self, other: Self) -> Self {
        let places: Vec<Option<usize>> = (self.columns.iter())
            .map(|column| other.columns.iter().position(|theirs| theirs.title == column.title))
            .collect();
        let (own_rows, len, fill_own) = (self.len, self.len + other.len, self.fill);

        let fill = move |index: usize, row: &mut Vec<Cell>| match index.checked_sub(own_rows) {
            None => fill_own(index, row),
            Some(index) => {
                let theirs = other.row(index);
                row.extend(
                    places
                        .iter()
                        .map(|place| Cell::from(place.and_then(|at| theirs.get(at).cloned()))),
                );
            }
        };
        Self { len, fill: Box::new(fill), ..self }
    }
}

type Maker<'a, T> = Box<dyn Fn(&T) -> Cell + Send + Sync + 'a>;

/// Describes a table by its items and what each column takes from an item.
pub struct Builder<'a, T> {
    len: usize,
    item: Box<dyn Fn(usize) -> Option<T> + Send + Sync + 'a>,
    columns: Vec<(Column, Maker<'a, T>)>,
    headings: usize,
}

impl<'a, T: 'a> Builder<'a, T> {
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
    pub fn col<C: Into<Cell>>(
        self,
        title: &'static str,
        cell: impl Fn(&T) -> C + Send + Sync + 'a,
    ) -> Self {
        self.extra(0, title, cell)
    }

    /// A column that may be dropped for lack of room.
    pub fn extra<C: Into<Cell>>(
        mut self,
        rank: u8,
        title: &'static str,
        cell: impl Fn(&T) -> C + Send + Sync + 'a,
    ) -> Self {
        self.columns.push((
            Column { title, rank, stands_out: false },
            Box::new(move |item| cell(item).into()),
        ));
        self
    }

    /// Takes back the last column unless it is wanted.
    pub fn only_if(mut self, wanted: bool) -> Self {
        self.columns.truncate(self.columns.len().saturating_sub(usize::from(!wanted)));
        self
    }

    /// Marks the last column as the one that holds the answer.
    pub fn standing_out(mut self) -> Self {
        self.columns.last_mut().into_iter().for_each(|(column, _)| column.stands_out = true);
        self
    }

    /// Makes the columns so far the headings under which rows are grouped.
    pub fn grouped(self) -> Self {
        Self { headings: self.columns.len(), ..self }
    }

    pub fn titled(self, title: &'static str) -> Table<'a> {
        let (columns, makers): (Vec<Column>, Vec<Maker<T>>) = self.columns.into_iter().unzip();
        let fill = move |index, row: &mut Vec<Cell>| {
            if let Some(item) = (self.item)(index) {
                row.extend(makers.iter().map(|cell| cell(&item)));
            }
        };
        Table { title, columns, headings: self.headings, len: self.len, fill: Box::new(fill) }
    }
}
