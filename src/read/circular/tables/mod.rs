//! The rows of a circular's tables: strikes, lots and a clearing house's example positions.

mod cells;
mod expiry;
mod figures;
mod grid;
mod headed;
mod heading;
mod positions;
mod unread;

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

pub use figures::SizeRow;
pub use grid::{GridHeading, is_row};
pub use unread::unread;

use super::{Found, MOST_PROSE};
use crate::model::{Date, Figure, OptionType, Price, PublishedPosition, PublishedRow, Symbol};
use crate::read::grid::Record;
use crate::read::values::tokens::{Token, Value};
use cells::{Cell, cells};
use heading::Heading;
use positions::{Half, Holding};

/// No more lines above a row than these bear on it.
const MOST_LINES_ABOVE: usize = 30;

/// A strike before and after, as a table prints it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StrikeRow {
    pub expiry: Option<Date>,
    pub old: Price,
    pub new: Price,
    pub line: usize,
}

#[derive(Default)]
pub struct Tables<'a> {
    pub rows: Vec<PublishedRow>,
    pub positions: Vec<PublishedPosition>,
    pub strikes: Vec<StrikeRow>,
    pub sizes: Vec<SizeRow>,
    /// The symbol that the first row names.
    pub symbol: Found<Symbol>,
    /// The serial numbers that no row has.
    pub gaps: Vec<String>,
    /// The lines of rows that could not be read.
    pub unread: Vec<usize>,
    /// Every token that is not in a row.
    pub prose: Vec<Token<'a>>,
    serials: Vec<u32>,
    halves: BTreeMap<Holding, Vec<Half>>,
    /// The table in hand is of positions, and gives them as long and short.
    long_and_short: bool,
    /// The heading names the new strike before the old.
    new_first: bool,
    /// The columns of the table in hand, where its heading was understood.
    columns: Option<Heading>,
    /// The same for a table whose cells have their places.
    grid_heading: Option<GridHeading>,
    /// The expiries in the caption or heading of the table in hand.
    expiries_above: Vec<Date>,
    /// The last cell that gave an expiry, and that expiry.
    last_expiry_cell: (String, Option<Date>),
    /// The words above the rows in hand speak of no strikes, so two bare figures are not strikes.
    is_of_other_figures: bool,
    /// The token after the last row.
    last_row_end: usize,
}

/// `grid` has the same text as `tokens`, a row for each line, and `title` stands above it. `None` if
/// there is more prose around the tables than any circular has.
pub fn read<'a>(
    tokens: &[Token<'a>],
    grid: &[Record],
    title: &str,
    named: Option<&Symbol>,
) -> Option<Tables<'a>> {
    let (cells, mut tables) = (cells(tokens), Tables::default());
    tables.note_expiries(&[Record::of_tabbed(title, 0)], 1);
    let mut in_row = vec![false; tokens.len()];
    let (mut at, mut passed_over, mut last_row_line) = (0, 0, 0);

    while let Some(rest @ [first, ..]) = cells.get(at..) {
        let starts_line =
            at == 0 || cells.get(at - 1).is_some_and(|before| before.line != first.line);
        let taken = if starts_line {
            let up_to_here = grid.get(last_row_line..first.line).unwrap_or_default();
            tables.row_at_start_of_line(rest, tokens, up_to_here, named)
        } else {
            tables.coded_row(rest, false)
        };

        if let Some(last) = taken.and_then(|count| rest.get(count - 1)) {
            in_row.get_mut(first.tokens.start..last.tokens.end).unwrap_or_default().fill(true);
            (tables.last_row_end, last_row_line) = (last.tokens.end, last.line);
        } else if let Some(code) = starts_row(rest) {
            tables.unread.push(first.line);
            at += code;
        } else {
            tables.heading(rest);
        }

        at += taken.unwrap_or(1);
        passed_over += usize::from(taken.is_none());
        if passed_over > MOST_PROSE {
            return None;
        }
    }

    tables.prose = outside_rows(tokens, &in_row);
    tables.share_merged_expiries();
    tables.pair_halves();
    tables.gaps = gaps(&tables.serials);
    (tables.prose.len() <= MOST_PROSE).then_some(tables)
}

/// Serial numbers run from 1, and may start again for each expiry.
fn gaps(serials: &[u32]) -> Vec<String> {
    let mut gaps = Vec::new();
    for run in serials.chunk_by(|_, &next| next != 1) {
        let mut last = 0;
        for serial in run.iter().copied().collect::<BTreeSet<u32>>() {
            match serial - last {
                0 | 1 => {}
                2 => gaps.push((last + 1).to_string()),
                _ => gaps.push(format!("{} to {}", last + 1, serial - 1)),
            }
            last = serial;
        }
    }
    gaps
}

/// A full stop stands for each table, so that its heading cannot claim a figure from below it.
fn outside_rows<'a>(tokens: &[Token<'a>], in_row: &[bool]) -> Vec<Token<'a>> {
    let (mut prose, mut in_table) = (Vec::new(), false);
    for (token, &in_row) in tokens.iter().zip(in_row) {
        if !in_row {
            prose.push(*token);
        } else if !in_table {
            prose.push(Token {
                value: Value::Mark('.'),
                text: ".",
                rest: ".",
                glued: false,
                ..*token
            });
        }
        in_table = in_row;
    }
    prose
}

/// The place of the instrument code, if these cells start like a row, with or without a serial number.
fn starts_row(cells: &[Cell]) -> Option<usize> {
    let code = usize::from(cells.first()?.serial().is_some());
    // A sentence may name the instrument too.
    let mut next = cells
        .iter()
        .skip(code + 1)
        .take(3)
        .take_while(|cell| !cell.text.starts_with(char::is_lowercase));
    cells.get(code)?.figure().and(
        next.any(|cell| cell.date.is_some() || cell.number.is_some() || cell.figure().is_some())
            .then_some(code),
    )
}

impl Tables<'_> {
    /// Tries each way to read a row, the surest first. `lines` run from the last row to this one.
    /// Returns the cells taken.
    fn row_at_start_of_line(
        &mut self,
        cells: &[Cell],
        tokens: &[Token],
        lines: &[Record],
        named: Option<&Symbol>,
    ) -> Option<usize> {
        let (first, (row, between)) = (cells.first()?, lines.split_last()?);
        let between = between.get(between.len().saturating_sub(MOST_LINES_ABOVE)..)?;
        let line = cells.get(..cells.iter().take_while(|cell| cell.line == first.line).count())?;
        if self.grid_row(row, between) {
            return Some(line.len());
        }

        if headed::is_data(first, named) {
            self.look_above(tokens, first);
        }
        self.coded_row(cells, true)
            .or_else(|| self.headed_row(cells, tokens, between, named))
            .or_else(|| self.line_row(line, named))
    }

    /// Notes what a word of a heading says about the rows below it.
    fn heading(&mut self, cells: &[Cell]) {
        let Some(first) = cells.first() else { return };
        let word = first.text.to_ascii_lowercase();
        if word == "long" && cells.iter().take(8).any(|cell| cell.is("short")) {
            self.long_and_short = true;
        } else if word.starts_with("annexure") || first.is("sr|old") {
            self.long_and_short = false;
        } else if word.starts_with("expiry") {
            let mut heading = cells.iter().take(9).take_while(|cell| cell.number.is_none());
            let new = heading
                .by_ref()
                .find(|cell| cell.is("old|existing|new|revised|adjusted"))
                .is_some_and(|cell| !cell.is("old|existing"));
            self.new_first = new && heading.any(|cell| cell.is("old|existing"));
        }
    }

    fn keep(
        &mut self,
        figure: Figure,
        serial: Option<u32>,
        expiry: &Cell,
        [first, second]: [Decimal; 2],
    ) -> Option<()> {
        let (first, second) = (Price::new(first).ok()?, Price::new(second).ok()?);
        let new_first = self.columns.as_ref().map_or(self.new_first, Heading::is_new_first);
        let (old, new) = if new_first { (second, first) } else { (first, second) };
        self.keep_pair(
            figure,
            StrikeRow { expiry: Some(expiry.date?), old, new, line: expiry.line },
        );
        self.serials.extend(serial);
        Some(())
    }

    /// `12 OPTSTK GAIL 25-JUL-2019 250.00 125.00`, however it is broken over lines. Returns the cells taken.
    fn coded_row(&mut self, cells: &[Cell], starts_line: bool) -> Option<usize> {
        if self.columns.as_ref().is_some_and(|heading| !heading.is_one_pair_of_prices()) {
            return None;
        }
        let serial = cells.first()?.serial();
        let [code, symbol, expiry, rest @ ..] = cells.get(usize::from(serial.is_some())..)? else {
            return None;
        };
        let figure =
            code.figure().filter(|_| !self.long_and_short || (serial.is_some() && starts_line))?;
        let typed = usize::from(rest.first()?.option_type().is_some());
        let [old, new, after @ ..] = rest.get(typed..)? else { return None };
        // A row that lacks its new strike must not take the next row's number for it.
        let next_is_row = after.first().is_some_and(|cell| cell.figure().is_some());
        let stolen = new.line != old.line && next_is_row && serial.is_some();
        let overlong = after.first().is_some_and(|cell| {
            cell.line == new.line
                && cell.number.is_some()
                && after.get(1).is_none_or(|next| next.figure().is_none())
        });
        let named = Symbol::new(&symbol.text)
            .ok()
            .filter(|named| self.symbol.as_ref().is_none_or(|(first, _)| first == named))?;
        if stolen || overlong {
            return None;
        }
        self.keep(figure, serial, expiry, [old.number?, new.number?])?;
        self.symbol.get_or_insert((named, symbol.line));
        let trailing = usize::from(
            after.first().is_some_and(|cell| cell.line == new.line && cell.option_type().is_some()),
        );
        Some(cells.len() - after.len() + trailing)
    }

    /// A line that is some names, one date and then only figures. Returns the cells taken.
    fn line_row(&mut self, line: &[Cell], named: Option<&Symbol>) -> Option<usize> {
        let date_at = line.iter().position(|cell| cell.date.is_some())?;
        let (left, [expiry, right @ ..]) = line.split_at(date_at) else { return None };
        let numbers: Vec<Decimal> = right
            .iter()
            .filter_map(|cell| cell.number.or(cell.is("-").then_some(Decimal::ZERO)))
            .collect();
        let others =
            right.iter().filter(|cell| cell.option_type().is_some() || cell.is("XX")).count();
        let least = if line.iter().any(|cell| cell.option_type().is_some()) { 1 } else { 2 };
        if numbers.len() < least || numbers.len() + others < right.len() || left.len() > 7 {
            return None;
        }
        let is_symbol = |cell: &Cell| named.is_some_and(|named| named.as_str() == cell.text);
        let holders: Vec<&Cell> = left
            .iter()
            .filter(|cell| {
                cell.figure().is_none() && cell.option_type().is_none() && !is_symbol(cell)
            })
            .collect();
        let serial = holders.first().and_then(|cell| cell.serial());
        let coded = left.iter().any(|cell| cell.figure().is_some());
        if coded
            && !self.long_and_short
            && left.iter().position(|cell| cell.figure().is_some())
                <= Some(usize::from(serial.is_some()))
        {
            return None;
        }
        let option_type = line.iter().find_map(Cell::option_type).unwrap_or(OptionType::Future);
        let read = match (holders.len() - usize::from(serial.is_some()), numbers.as_slice()) {
            (0, &[old, new]) if !self.long_and_short && !self.is_of_other_figures => {
                self.keep(Figure::Strike, serial, expiry, [old, new])
            }
            (0, _) if !self.long_and_short => None,
            _ => self.position(
                (holders.iter().map(|cell| cell.text.clone()).collect(), expiry.date?, option_type),
                &numbers,
                expiry.line,
            ),
        };
        self.unread.extend(read.is_none().then_some(expiry.line));
        Some(line.len())
    }
}
