//! A table whose rows are made when they are asked for, so that a million of them take no room.

use std::fmt;

use rust_decimal::Decimal;

use crate::adjust::working::signed;
use crate::model::text::{day, harmless};
use crate::model::{Code, Date, Grouping, Price, Shares, Symbol};

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// There is nothing to say.
    Empty,
    /// There is a figure, and it is not known. People see the word; scripts see an empty cell.
    Unknown,
    Text(String),
    Date(Date),
    Number(Decimal),
    /// A number that people see with its sign.
    Change(Decimal),
}

impl Cell {
    pub fn or_unknown(value: Option<impl Into<Cell>>) -> Self {
        value.map_or(Self::Unknown, Into::into)
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Change(_) | Self::Unknown)
    }

    /// As people read it.
    pub fn shown(&self, g: Grouping) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Unknown => "unknown".to_owned(),
            Self::Text(text) => harmless(text).into_owned(),
            Self::Date(date) => day(*date),
            Self::Number(number) => g.of(number),
            Self::Change(number) => signed(*number, g),
        }
    }
}

/// As scripts read it.
impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty | Self::Unknown => Ok(()),
            Self::Text(text) => f.write_str(&harmless(text)),
            Self::Date(date) => date.fmt(f),
            Self::Number(number) | Self::Change(number) => number.fmt(f),
        }
    }
}

macro_rules! cells {
    ($($from:ty: $value:ident => $cell:expr,)*) => {
        $(impl From<$from> for Cell {
            fn from($value: $from) -> Self {
                $cell
            }
        })*
    };
}

cells! {
    String: text => if text.is_empty() { Self::Empty } else { Self::Text(text) },
    &str: text => text.to_owned().into(),
    &Symbol: symbol => symbol.as_str().into(),
    &Code: code => code.as_deref().into(),
    Date: date => Self::Date(date),
    Decimal: number => Self::Number(number),
    Price: price => Self::Number(price.value()),
    Shares: shares => Self::Number(shares.value()),
    i64: number => Self::Number(number.into()),
    u64: number => Self::Number(number.into()),
    u32: number => Self::Number(number.into()),
    usize: number => Self::Number(number.into()),
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

pub struct Column {
    pub title: &'static str,
    /// Where room is short, the highest rank goes first. Rank 0 always stays.
    pub rank: u8,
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
    row: Box<dyn Fn(usize) -> Vec<Cell> + 'a>,
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn row(&self, index: usize) -> Vec<Cell> {
        (self.row)(index)
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        (0..self.len).map(|index| self.row(index))
    }
}

type Maker<'a, T> = Box<dyn Fn(&T) -> Cell + 'a>;

/// Describes a table by its items and what each column takes from an item.
pub struct Builder<'a, T> {
    len: usize,
    item: Box<dyn Fn(usize) -> Option<T> + 'a>,
    columns: Vec<(Column, Maker<'a, T>)>,
    headings: usize,
}

impl<'a, T: 'a> Builder<'a, T> {
    pub fn lazy(len: usize, item: impl Fn(usize) -> Option<T> + 'a) -> Self {
        Self { len, item: Box::new(item), columns: Vec::new(), headings: 0 }
    }

    pub fn of(items: impl IntoIterator<Item = T>) -> Self
    where
        T: Clone,
    {
        let items: Vec<T> = items.into_iter().collect();
        Self::lazy(items.len(), move |index| items.get(index).cloned())
    }

    /// A column that always stays.
    pub fn col<C: Into<Cell>>(self, title: &'static str, cell: impl Fn(&T) -> C + 'a) -> Self {
        self.extra(0, title, cell)
    }

    /// A column that may be dropped for lack of room.
    pub fn extra<C: Into<Cell>>(mut self, rank: u8, title: &'static str, cell: impl Fn(&T) -> C + 'a) -> Self {
        self.columns.push((Column { title, rank }, Box::new(move |item| cell(item).into())));
        self
    }

    /// Takes back the last column unless it is wanted.
    pub fn only_if(mut self, wanted: bool) -> Self {
        self.columns.truncate(self.columns.len().saturating_sub(usize::from(!wanted)));
        self
    }

    /// Makes the columns so far the headings under which rows are grouped.
    pub fn grouped(self) -> Self {
        Self { headings: self.columns.len(), ..self }
    }

    pub fn titled(self, title: &'static str) -> Table<'a> {
        let (columns, makers): (Vec<Column>, Vec<Maker<T>>) = self.columns.into_iter().unzip();
        let row = move |index| {
            (self.item)(index).map(|item| makers.iter().map(|cell| cell(&item)).collect()).unwrap_or_default()
        };
        Table { title, columns, headings: self.headings, len: self.len, row: Box::new(row) }
    }
}
