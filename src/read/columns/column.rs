//! One column of a table's first rows, with what its values look like.

use rust_decimal::Decimal;

use super::words::Word;
use super::{Heading, Role, Sample};
use crate::model::text::quoted;
use crate::read::grid::{CellType, Record, is_nothing};
use crate::read::values::number::{self, Mark};
use crate::read::values::{date, trading_symbol};

/// More different values than this tell nothing more about a column.
const MOST_VALUES: usize = 200;

pub struct Column<'a> {
    pub at: usize,
    pub name: &'a str,
    pub heading: Heading,
    /// One for each row.
    pub cells: Vec<&'a str>,
    /// The different cells that hold a value.
    pub values: Vec<&'a str>,
    /// Some cell is an error, or a formula that was never calculated.
    pub is_broken: bool,
    pub role: Role,
}

pub fn number_in(cell: &str) -> Option<Decimal> {
    number::decimal(cell, Mark::Point).or_else(|_| number::decimal(cell, Mark::Comma)).ok()
}

impl<'a> Column<'a> {
    pub fn new(at: usize, name: &'a str, rows: &[&'a Record]) -> Self {
        let (mut values, mut is_broken) = (Vec::new(), false);
        for row in rows {
            let cell = row.cell(at);
            if matches!(row.cell_type(at), CellType::Error | CellType::Uncalculated) {
                is_broken = true;
            } else if !is_nothing(cell) && values.len() < MOST_VALUES && !values.contains(&cell) {
                values.push(cell);
            }
        }
        let cells = rows.iter().map(|row| row.cell(at)).collect();
        let mut heading = Heading::new(name);
        if heading.has(Word::Side)
            && values
                .iter()
                .any(|cell| number_in(cell).is_some_and(|number| number.abs() > Decimal::TEN))
        {
            heading.take_side_as_quantity();
        }
        Self { at, name, heading, cells, values, is_broken, role: Role::Unused }
    }

    /// As a message names it.
    pub fn shown(&self) -> String {
        if self.name.is_empty() { format!("column {}", self.at + 1) } else { quoted(self.name) }
    }

    pub fn is_free(&self) -> bool {
        self.role == Role::Unused
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && !self.is_broken
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().any(|value| test(value))
    }

    /// Whether it has values, and at least half of them pass. The rest may be mistakes, which reading reports.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.values.is_empty()
            && self.values.iter().filter(|value| test(value)).count() * 2 >= self.values.len()
    }

    pub fn holds_numbers(&self) -> bool {
        self.mostly(|cell| number_in(cell).is_some())
    }

    /// A spreadsheet's day number is a date only under a date's heading.
    pub fn holds_dates(&self) -> bool {
        self.mostly(|cell| cell.len() > 5 && date::parse(cell).is_ok())
    }

    pub fn holds_contracts(&self) -> bool {
        self.any(|cell| {
            trading_symbol::looks_like_contract(cell) || trading_symbol::parse(cell).is_some()
        })
    }

    /// Each row's whole number, with an empty cell as zero.
    pub fn quantities(&self) -> Vec<Decimal> {
        self.cells
            .iter()
            .map(|cell| number::integer(cell, Mark::Unknown).unwrap_or_default())
            .collect()
    }

    pub fn has_negatives(&self) -> bool {
        self.cells.iter().any(|cell| number_in(cell).is_some_and(|number| number < Decimal::ZERO))
    }

    /// Whether the two say the same in every row.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.cells.iter().zip(&other.cells).all(|(a, b)| {
            a.eq_ignore_ascii_case(b)
                || number_in(a).is_some_and(|number| Some(number) == number_in(b))
                || date::parse(a).is_ok_and(|day| Ok(day) == date::parse(b))
        })
    }
}

/// The columns while their roles are decided, and the first doubt that arose.
pub struct Columns<'a> {
    pub all: Vec<Column<'a>>,
    pub doubt: Option<String>,
    /// The roles that are in doubt.
    pub unsettled: Vec<Role>,
}

impl<'a> Columns<'a> {
    pub fn of(sample: &Sample<'a>) -> Self {
        let headings = sample.headings.iter().enumerate();
        let all = headings.map(|(at, name)| Column::new(at, name, &sample.rows)).collect();
        Self { all, doubt: None, unsettled: Vec::new() }
    }

    pub fn with(&self, role: Role) -> Option<&Column<'a>> {
        self.all.iter().find(|column| column.role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.with(role).is_some()
    }

    pub fn free(&self) -> impl Iterator<Item = &Column<'a>> {
        self.all.iter().filter(|column| column.is_free())
    }

    pub fn give(&mut self, role: Role, at: Option<usize>) {
        if let Some(column) = at.and_then(|at| self.all.get_mut(at)) {
            column.role = role;
        }
    }

    /// Gives a role that no column has yet to the first free one that fits. Here and by heading, an
    /// empty column never wins over a full one.
    pub fn give_first(&mut self, role: Role, fits: impl Fn(&Column) -> bool) {
        if !self.has(role) {
            let first =
                self.free().filter(|column| fits(column)).min_by_key(|column| column.is_empty());
            self.give(role, first.map(|column| column.at));
        }
    }

    /// Gives a role that no column has yet to the free one whose heading names it best, of those that fit.
    pub fn give_by_heading(&mut self, role: Role, fits: impl Fn(&Column) -> bool) {
        if !self.has(role) {
            let named =
                self.free().filter(|column| column.heading.rank(role).is_some() && fits(column));
            let best = named
                .min_by_key(|column| (column.is_empty(), column.heading.rank(role)))
                .map(|column| column.at);
            self.give(role, best);
        }
    }

    pub fn raise(&mut self, doubt: Option<String>) {
        self.doubt = self.doubt.take().or(doubt);
    }

    /// Raises a doubt about which column has a role. The question then proposes none for it, so that
    /// it cannot be answered wrongly by accepting it.
    pub fn raise_about(&mut self, role: Role, doubt: Option<String>) {
        if doubt.is_some() {
            self.unsettled.push(role);
        }
        self.raise(doubt);
    }
}
