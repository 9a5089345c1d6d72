//! Rows whose cells have their places: a PDF's, a workbook's, and those of a pasted table.

use rust_decimal::Decimal;

use super::cells::figure_of;
use super::heading::{self, Column, Noun};
use super::{Tables, expiry};
use crate::model::{Date, Figure, Symbol};
use crate::read::circular::expiries::Month;
use crate::read::circular::sentence::says;
use crate::read::circular::vocabulary::{Age, age_of};
use crate::read::grid::page::is_figure;
use crate::read::grid::{Record, is_nothing};
use crate::read::values::number::{self, Mark};
use crate::read::values::tokens;
use crate::read::values::trading_symbol::is_real_expiry;

/// No heading has more lines than this.
const MOST_LINES: usize = 6;
/// After more lines of words than a page break brings, rows are another table's.
const LONGEST_BREAK: usize = 14;

/// What each column of a table holds, by its place.
#[derive(Debug, Clone)]
pub struct GridHeading {
    figures: Vec<(usize, Column)>,
    expiries: Vec<usize>,
    /// The columns of dates that are no expiries.
    other_days: Vec<usize>,
    serials: Vec<usize>,
    symbol: Option<usize>,
    is_named: Vec<bool>,
    /// Its lines, by which it is known when a later page repeats a part of it.
    lines: Vec<String>,
}

impl GridHeading {
    /// The fewest of the lines above a row that name an old and a new column of something.
    pub fn above(lines: &[Record]) -> Option<Self> {
        let tabbed = lines.iter().rev().filter(|line| line.len() > 1).take(MOST_LINES);
        let mut heading: Vec<&Record> = tabbed.take_while(|line| !is_row(line)).collect();
        heading.reverse();

        let (first, figures) = (0..heading.len()).rev().find_map(|first| {
            Some((first, figure_columns(&stacked(heading.get(first..)?), lines)?))
        })?;

        // The lines above those may name the other columns, unless they are labels with their values.
        let upper_lines =
            heading.iter().take(first).rev().take_while(|line| line.filled().count() > 2);
        let heading = heading.get(first - upper_lines.count()..)?;
        let whole = stacked(heading);

        let places_of = |words: &str| -> Vec<usize> {
            let is_free = |place: &usize| figures.iter().all(|(taken, _)| taken != place);
            let named =
                whole.iter().enumerate().filter(|(_, cell)| says(&tokens::split(cell), words));
            named.map(|(place, _)| place).filter(is_free).collect()
        };
        // Positions are read by their holders.
        if !places_of("client|cm|tm|long|short").is_empty() {
            return None;
        }

        Some(Self {
            expiries: places_of("expiry|expiries|expiration|exp|month|maturity"),
            other_days: places_of("exdate|effective|record"),
            serials: places_of("sr|sl|sno|serial|no"),
            symbol: places_of("symbol|underlying|scrip|security").first().copied(),
            is_named: whole.iter().map(|cell| !cell.trim().is_empty()).collect(),
            lines: heading.iter().flat_map(|line| line.filled()).map(str::to_owned).collect(),
            figures,
        })
    }

    pub fn has_strikes(&self) -> bool {
        self.figures.iter().any(|(_, column)| column.noun == Noun::Strike)
    }

    /// Whether each figure of a row has a heading, but for a serial number. If not, the two are out of line.
    fn covers(&self, row: &Record) -> bool {
        let mut figures = row
            .cells()
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
            .skip(1)
            .filter(|(_, cell)| is_figure(cell));
        figures.all(|(place, _)| self.is_named.get(place) == Some(&true))
    }

    /// Whether a later page's heading is this one without some of its expiries, which have ended.
    fn is_repeated_by(&self, part: &Self, between: &[Record]) -> bool {
        let mut days = between.iter().flat_map(|line| expiry::all_in(&line.to_tabbed()));
        part.is_named.len() == self.is_named.len()
            && part.figures.len() < self.figures.len()
            && part.figures.iter().all(|column| self.figures.contains(column))
            && !days.any(is_real_expiry)
    }

    /// Whether the table goes on after these lines, as it does after a page's footer or a caption.
    fn outlasts(&self, between: &[Record]) -> bool {
        let starts_another = |line: &Record| {
            let mut cells = line.filled().filter(|cell| !self.lines.iter().any(|own| own == cell));
            cells.any(|cell| {
                let words = tokens::split(cell);
                says(&words, "position|positions|client|example|scheme|step")
                    || (line.len() > 1 && words.iter().any(|word| age_of(word).is_some()))
            })
        };
        between.iter().filter(|line| !line.is_blank()).count() <= LONGEST_BREAK
            && !between.iter().any(starts_another)
    }
}

pub fn is_row(line: &Record) -> bool {
    line.cells().filter(|cell| is_figure(cell)).count() >= 2
}

/// Each column's words, read downwards.
fn stacked(lines: &[&Record]) -> Vec<String> {
    let width = lines.iter().map(|line| line.len()).max().unwrap_or(0);
    let column = |place| lines.iter().map(|line| line.cell(place)).collect::<Vec<_>>().join(" ");
    (0..width).map(column).collect()
}

/// The old and new columns. A word that spans two of them, as `Strike` does `Old` and `New`, stands
/// in only one, or else in the table's title.
fn figure_columns(cells: &[String], title: &[Record]) -> Option<Vec<(usize, Column)>> {
    let mut aged: Vec<(usize, Option<Noun>, Age)> = Vec::new();
    for (place, cell) in cells.iter().enumerate() {
        if let (noun, Some(age)) = heading::of_cell(&tokens::split(cell)) {
            aged.push((place, noun, age));
        }
    }
    for pair in aged.chunks_exact_mut(2) {
        if let [(_, left, left_age), (_, right, right_age)] = pair
            && left_age != right_age
        {
            (*left, *right) = (left.or(*right), right.or(*left));
        }
    }

    let is_of_strikes = title.iter().flat_map(Record::filled).any(speaks_of_strikes);
    let usual = if is_of_strikes { Noun::Strike } else { Noun::Other };
    let mut columns: Vec<(usize, Column)> = aged
        .into_iter()
        .map(|(place, noun, age)| (place, Column { noun: noun.unwrap_or(usual), age: Some(age) }))
        .filter(|(_, column)| column.noun != Noun::Other)
        .collect();
    if let [(_, Column { noun: Noun::Strike, age: Some(Age::Old) })] = columns.as_slice() {
        columns.extend(new_strikes_by_expiry(cells, title));
    }
    heading::has_pairs(columns.iter().map(|(_, column)| *column)).then_some(columns)
}

/// Under a title of revised strikes, each expiry may head a column of its own.
fn new_strikes_by_expiry(cells: &[String], title: &[Record]) -> Vec<(usize, Column)> {
    let new_strike = Column { noun: Noun::Strike, age: Some(Age::New) };
    let says_new_strikes = |cell: &str| {
        speaks_of_strikes(cell)
            && tokens::split(cell).iter().any(|word| age_of(word) == new_strike.age)
    };
    if !title.iter().flat_map(Record::filled).any(says_new_strikes) {
        return Vec::new();
    }

    let dated = cells.iter().enumerate().filter(|(_, cell)| !expiry::all_in(cell).is_empty());
    dated.map(|(place, _)| (place, new_strike)).collect()
}

fn speaks_of_strikes(cell: &str) -> bool {
    says(&tokens::split(cell), "strike|strikes")
}

/// A cell's amount. `Err` if it holds something else, and `None` if it is empty.
fn amount(cell: &str) -> Result<Option<Decimal>, ()> {
    if is_nothing(cell) || cell == "XX" {
        return Ok(None);
    }
    let value = number::decimal(cell.trim_end_matches('*'), Mark::Point);
    value.ok().filter(|_| is_figure(cell)).map(Some).ok_or(())
}

impl Tables<'_> {
    /// Reads a line as a row of the table in hand, or of one whose heading stands above it.
    /// False if it is neither.
    pub(super) fn grid_row(&mut self, row: &Record, between: &[Record]) -> bool {
        if !is_row(row) {
            return false;
        }
        if !between.is_empty() {
            let going_on = self.grid_heading.take().filter(|heading| heading.outlasts(between));
            self.grid_heading = match (GridHeading::above(between), going_on) {
                (Some(part), Some(whole)) if whole.is_repeated_by(&part, between) => Some(whole),
                (new, going_on) => new.or(going_on),
            };
        }
        let Some(heading) = self.grid_heading.take() else { return false };

        let is_read = heading.covers(row) && self.read_cells(&heading, row, between);
        self.grid_heading = Some(heading);
        is_read
    }

    fn read_cells(&mut self, heading: &GridHeading, row: &Record, between: &[Record]) -> bool {
        let line = row.line as usize;
        let mut values = Vec::new();
        for &(place, column) in &heading.figures {
            let Ok(value) = amount(row.cell(place)) else { return false };
            values.push((column, value));
        }
        if values.iter().all(|(_, value)| value.is_none()) {
            return false;
        }

        self.note_expiries(between, heading::pairs(&values));
        let symbol = heading.symbol.map(|place| row.cell(place)).and_then(symbol_in);
        let is_of_another =
            |(first, _): &(Symbol, usize)| symbol.as_ref().is_some_and(|own| own != first);
        let expiries = self.expiries_in(heading, row);
        let (Some(expiries), false) = (expiries, self.symbol.as_ref().is_some_and(is_of_another))
        else {
            self.unread.push(line);
            return true;
        };

        if let Some(symbol) = symbol.filter(|_| heading.has_strikes()) {
            self.symbol.get_or_insert((symbol, line));
        }
        let serials =
            heading.serials.iter().filter_map(|&place| row.cell(place).parse::<u32>().ok());
        self.serials.extend(serials);

        let is_future = row.cells().any(|cell| figure_of(cell) == Some(Figure::Future));
        self.keep_prices(&values, &expiries, is_future, line);
        let text = row.to_tabbed();
        self.keep_sizes(&values, Month::first_in(&tokens::split(&text)), line);
        true
    }

    /// The expiry in each of the row's columns for one. `None` if one cannot be read.
    fn expiries_in(&mut self, heading: &GridHeading, row: &Record) -> Option<Vec<Option<Date>>> {
        if heading.expiries.is_empty() {
            let cells =
                row.cells().enumerate().filter(|(place, _)| !heading.other_days.contains(place));
            return Some(cells.flat_map(|(_, cell)| expiry::all_in(cell)).map(Some).collect());
        }

        let mut expiries = Vec::new();
        for cell in heading.expiries.iter().map(|&place| row.cell(place)) {
            let found = expiry::all_in(cell).first().copied();
            let (last_cell, last_expiry) = &self.last_expiry_cell;
            // A page break may cut a wrapped date in two.
            let is_cut = cell.len() > 4 && last_cell.starts_with(cell);

            if found.is_some() {
                self.last_expiry_cell = (cell.to_owned(), found);
                expiries.push(found);
            } else if is_cut {
                expiries.push(*last_expiry);
            } else if heading.has_strikes() && cell.contains(|c: char| c.is_ascii_digit()) {
                return None;
            } else {
                expiries.push(None);
            }
        }
        Some(expiries)
    }
}

/// A company's name is no symbol.
fn symbol_in(cell: &str) -> Option<Symbol> {
    let is_one_word = cell.chars().all(|c| Symbol::allows(c) && !c.is_ascii_lowercase());
    if is_one_word && !is_figure(cell) { Symbol::new(cell).ok() } else { None }
}
