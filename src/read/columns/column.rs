//! One column of a table's first rows, with what its values look like.

use std::collections::HashMap;
use std::hash::Hash;

use rust_decimal::Decimal;

use super::words::Word;
use super::{Heading, Role, Sample, key};
use crate::model::text::quoted;
use crate::read::grid::{CellType, Record, is_nothing};
use crate::read::values::codes::Side;
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::{date, trading_symbol};

/// More different values than this tell nothing more about a column.
const MOST_VALUES: usize = 200;
/// No code for a side is a larger number than this.
const LARGEST_SIDE_CODE: Decimal = Decimal::TEN;
/// A cell of no more characters than this is a spreadsheet's day number, if it is a date at all.
const LONGEST_DAY_NUMBER: usize = 5;

pub struct SampleColumn<'a> {
    pub at: usize,
    /// The heading as it is written.
    pub name: &'a str,
    /// The heading as [`key`] reduces it, for comparing with whole headings.
    pub key: String,
    pub heading: Heading,
    /// One for each row.
    pub cells: Vec<&'a str>,
    /// The different cells that hold a value.
    pub values: Vec<&'a str>,
    /// Whether some cell is an error, or a formula that was never calculated.
    pub is_broken: bool,
    pub role: Role,
}

/// A cell's number, with a decimal point or a decimal comma.
pub fn number_in(cell: &str) -> Option<Decimal> {
    number::decimal(cell, DecimalMark::Point)
        .or_else(|_| number::decimal(cell, DecimalMark::Comma))
        .ok()
}

impl<'a> SampleColumn<'a> {
    pub fn new(at: usize, name: &'a str, rows: &[&'a Record]) -> Self {
        let mut values = Vec::new();
        let mut is_broken = false;
        for row in rows {
            let cell = row.cell(at);
            if matches!(row.cell_type(at), CellType::Error | CellType::Uncalculated) {
                is_broken = true;
            } else if !is_nothing(cell) && values.len() < MOST_VALUES && !values.contains(&cell) {
                values.push(cell);
            }
        }

        let mut heading = Heading::new(name);
        let mut numbers = values.iter().filter_map(|cell| number_in(cell));
        if heading.has(Word::Side) && numbers.any(|number| number.abs() > LARGEST_SIDE_CODE) {
            heading.take_side_as_quantity();
        }

        let cells = rows.iter().map(|row| row.cell(at)).collect();
        Self { at, name, key: key(name), heading, cells, values, is_broken, role: Role::Unused }
    }

    /// The column as a message names it.
    pub fn shown(&self) -> String {
        if self.name.is_empty() { format!("column {}", self.at + 1) } else { quoted(self.name) }
    }

    /// Whether the heading's key is one of these.
    pub fn is_headed(&self, keys: &[&str]) -> bool {
        keys.contains(&self.key.as_str())
    }

    /// Whether the column has no role yet.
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

    /// Whether it mostly holds dates that are written as such. A day number such as `44406` may be any figure.
    pub fn holds_dates(&self) -> bool {
        self.mostly(|cell| cell.len() > LONGEST_DAY_NUMBER && date::parse(cell).is_ok())
    }

    pub fn holds_contracts(&self) -> bool {
        self.any(|cell| {
            trading_symbol::looks_like_contract(cell) || trading_symbol::parse(cell).is_some()
        })
    }

    /// Whether it mostly says buy or sell in words. A single letter may be any code.
    pub fn holds_side_words(&self) -> bool {
        self.mostly(|cell| cell.len() > 1 && Side::of(cell).is_some())
    }

    /// Each row's whole number, with an empty cell as zero.
    pub fn quantities(&self) -> Vec<Decimal> {
        self.cells
            .iter()
            .map(|cell| number::integer(cell, DecimalMark::Unknown).unwrap_or_default())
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
pub struct SampleColumns<'a> {
    pub all: Vec<SampleColumn<'a>>,
    pub doubt: Option<String>,
    /// The roles that are in doubt.
    pub unsettled: Vec<Role>,
}

impl<'a> SampleColumns<'a> {
    pub fn of(sample: &Sample<'a>) -> Self {
        let headings = sample.headings.iter().enumerate();
        let all = headings.map(|(at, name)| SampleColumn::new(at, name, &sample.rows)).collect();
        Self { all, doubt: None, unsettled: Vec::new() }
    }

    pub fn with(&self, role: Role) -> Option<&SampleColumn<'a>> {
        self.all.iter().find(|column| column.role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.with(role).is_some()
    }

    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.has(role))
    }

    pub fn any(&self, test: impl Fn(&SampleColumn) -> bool) -> bool {
        self.all.iter().any(test)
    }

    /// The column of the quantity held, in shares or else in lots.
    pub fn quantity_or_lots(&self) -> Option<&SampleColumn<'a>> {
        self.with(Role::Quantity).or(self.with(Role::Lots))
    }

    /// The columns that have no role yet.
    pub fn free(&self) -> impl Iterator<Item = &SampleColumn<'a>> {
        self.all.iter().filter(|column| column.is_free())
    }

    pub fn give(&mut self, role: Role, at: usize) {
        if let Some(column) = self.all.get_mut(at) {
            column.role = role;
        }
    }

    /// Gives the column that has one role another in its place.
    pub fn change(&mut self, from: Role, to: Role) {
        if let Some(column) = self.with(from) {
            self.give(to, column.at);
        }
    }

    /// Gives a role that no column has yet to the first free one that fits. An empty column comes last,
    /// here and in `give_by_heading`.
    pub fn give_first(&mut self, role: Role, fits: impl Fn(&SampleColumn) -> bool) {
        if self.has(role) {
            return;
        }
        let fitting = self.free().filter(|column| fits(column));
        if let Some(first) = fitting.min_by_key(|column| column.is_empty()) {
            self.give(role, first.at);
        }
    }

    /// Gives a role that no column has yet to the free one whose heading names it best, of those that fit.
    pub fn give_by_heading(&mut self, role: Role, fits: impl Fn(&SampleColumn) -> bool) {
        if self.has(role) {
            return;
        }
        let named = self.free().filter(|column| column.heading.names(role) && fits(column));
        if let Some(best) =
            named.min_by_key(|column| (column.is_empty(), column.heading.rank(role)))
        {
            self.give(role, best.at);
        }
    }

    /// Notes a doubt, unless an earlier one stands.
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

/// Whether rows that have the same key ever have different values.
pub fn differ_under_one_key<K: Eq + Hash, V: Copy + PartialEq>(
    mut rows: impl Iterator<Item = (K, V)>,
) -> bool {
    let mut first_values = HashMap::new();
    rows.any(|(key, value)| *first_values.entry(key).or_insert(value) != value)
}
