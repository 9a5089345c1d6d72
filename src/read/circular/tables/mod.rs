//! The rows of a circular's tables: strikes, lots and a clearing house's example positions.

mod cells;
mod headed;
mod heading;
mod positions;
mod unread;

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

pub use headed::SizeRow;
pub use unread::unread;

use self::cells::{Cell, cells};
use self::heading::Heading;
use self::positions::{Half, Holding};
use super::{Found, MOST_PROSE};
use crate::model::text::some_of;
use crate::model::{Date, Figure, OptionType, Price, PublishedPosition, PublishedRow, Symbol};
use crate::read::tokens::{Token, Value};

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
    pub lost: Vec<String>,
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
    /// The words above the rows in hand speak of no strikes, so two bare figures are not strikes.
    is_of_other_figures: bool,
    /// The token after the last row.
    last_row_end: usize,
}

/// `None` if there is more prose around the tables than any circular has.
pub fn read<'a>(tokens: &[Token<'a>], named: Option<&Symbol>) -> Option<Tables<'a>> {
    let (cells, mut tables) = (cells(tokens), Tables::default());
    let mut in_row = vec![false; tokens.len()];
    let (mut at, mut broken, mut passed_over) = (0, Vec::new(), 0);
    while let Some(rest @ [first, ..]) = cells.get(at..) {
        let starts_line =
            at == 0 || cells.get(at - 1).is_some_and(|before| before.line != first.line);
        let line = || rest.get(..rest.iter().take_while(|cell| cell.line == first.line).count());
        if starts_line && headed::is_data(first, named) {
            tables.look_above(tokens, first);
        }
        let is_usual = tables.columns.as_ref().is_none_or(Heading::is_one_pair_of_prices);
        let mut taken = if is_usual { tables.coded_row(rest, starts_line) } else { None };
        if starts_line {
            taken = taken
                .or_else(|| tables.headed_row(rest, tokens, named))
                .or_else(|| tables.line_row(line()?, named));
        }
        if let Some(last) = taken.and_then(|count| rest.get(count - 1)) {
            in_row
                .iter_mut()
                .take(last.tokens.end)
                .skip(first.tokens.start)
                .for_each(|flag| *flag = true);
            tables.last_row_end = last.tokens.end;
        } else if let Some(code) = starts_row(rest) {
            broken.push(first.line);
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
    tables.pair_halves();
    tables.find_gaps();
    if !broken.is_empty() {
        tables.lost.push(format!(
            "rows of the annexure could not be read, and were lost: line {}",
            some_of(broken.iter().map(usize::to_string))
        ));
    }
    (tables.prose.len() <= MOST_PROSE).then_some(tables)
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
        self.rows.push(PublishedRow { figure, expiry: expiry.date?, old, new });
        if figure == Figure::Strike {
            self.strikes.push(StrikeRow { expiry: expiry.date, old, new, line: expiry.line });
        }
        self.serials.extend(serial);
        Some(())
    }

    /// `12 OPTSTK GAIL 25-JUL-2019 250.00 125.00`, however it is broken over lines. Returns the cells taken.
    fn coded_row(&mut self, cells: &[Cell], starts_line: bool) -> Option<usize> {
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

    /// Serial numbers run from 1, and may start again for each expiry.
    fn find_gaps(&mut self) {
        let mut gaps = Vec::new();
        for run in self.serials.chunk_by(|_, &next| next != 1) {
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
        if !gaps.is_empty() {
            self.lost.push(format!(
                "the annexure's serial numbers have a gap, so rows were lost; missing: {}",
                some_of(gaps)
            ));
        }
    }
}
