//! The rows of a circular's tables: the annexure of strikes, and a clearing house's example positions.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rust_decimal::Decimal;

use super::Found;
use crate::model::text::some_of;
use crate::model::{Code, Date, Figure, OptionType, Price, PublishedPosition, PublishedRow, Quantity, Symbol};
use crate::read::number::{self, Mark};
use crate::read::tokens::Token;

/// Tokens with no blank between them.
struct Cell {
    text: String,
    date: Option<Date>,
    number: Option<Decimal>,
    line: usize,
    tokens: Range<usize>,
}

impl Cell {
    fn is(&self, choices: &str) -> bool {
        choices.split('|').any(|choice| self.text.trim_end_matches(['.', ':', '*']).eq_ignore_ascii_case(choice))
    }

    fn figure(&self) -> Option<Figure> {
        let figures = [("OPTSTK|STO|SO", Figure::Strike), ("FUTSTK|STF|SF", Figure::Future), ("LOTSTK", Figure::Lot)];
        figures
            .into_iter()
            .find(|(codes, _)| self.is(codes) && !self.text.contains(char::is_lowercase))
            .map(|(_, figure)| figure)
    }

    fn option_type(&self) -> Option<OptionType> {
        [("CE|CA|call", OptionType::Call), ("PE|PA|put", OptionType::Put)]
            .into_iter()
            .find(|(codes, _)| self.is(codes))
            .map(|found| found.1)
    }

    fn serial(&self) -> Option<u32> {
        u32::try_from(self.number.filter(Decimal::is_integer)?).ok()
    }
}

fn cells(tokens: &[Token]) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !token.is(",|;")) {
        let joins = |last: &&mut Cell| {
            last.tokens.end == at && (token.glued || ["(-)", "Rs.", "Rs", "₹"].contains(&last.text.as_str()))
        };
        match cells.last_mut().filter(joins) {
            Some(last) => {
                last.text.push_str(token.text);
                (last.tokens.end, last.date) = (at + 1, None);
            }
            None => cells.push(Cell {
                text: token.text.to_owned(),
                date: token.date(),
                number: None,
                line: token.line,
                tokens: at..at + 1,
            }),
        }
    }
    for cell in cells
        .iter_mut()
        .filter(|cell| cell.date.is_none() && cell.text.len() < 40 && cell.text.contains(|c: char| c.is_ascii_digit()))
    {
        cell.number = number::decimal(&cell.text, Mark::Point).ok();
    }
    cells
}

/// A position in a table that gives long and short, and comes twice: before and after.
struct Half {
    line: usize,
    strike: Option<Price>,
    quantity: Quantity,
}

type Holding = (Vec<String>, Date, OptionType);

#[derive(Default)]
pub struct Tables<'a> {
    pub rows: Vec<PublishedRow>,
    pub positions: Vec<PublishedPosition>,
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
}

pub fn read<'a>(tokens: &[Token<'a>], named: Option<&Symbol>) -> Tables<'a> {
    let (cells, mut tables) = (cells(tokens), Tables::default());
    let mut in_row = vec![false; tokens.len()];
    let (mut at, mut broken) = (0, Vec::new());
    while let Some(rest @ [first, ..]) = cells.get(at..) {
        let starts_line = at == 0 || cells.get(at - 1).is_some_and(|before| before.line != first.line);
        let line = || rest.get(..rest.iter().take_while(|cell| cell.line == first.line).count());
        let taken = tables.coded_row(rest, starts_line).or_else(|| tables.line_row(starts_line.then(line)??, named));
        if let Some(last) = taken.and_then(|count| rest.get(count - 1)) {
            in_row.iter_mut().take(last.tokens.end).skip(first.tokens.start).for_each(|flag| *flag = true);
        } else if let Some(code) = starts_row(rest) {
            broken.push(first.line);
            at += code;
        } else {
            tables.heading(rest);
        }
        at += taken.unwrap_or(1);
    }
    tables.prose = tokens.iter().zip(in_row).filter(|(_, in_row)| !in_row).map(|(token, _)| *token).collect();
    tables.pair_halves();
    tables.find_gaps();
    if !broken.is_empty() {
        tables.lost.push(format!(
            "rows of the annexure could not be read, and were lost: line {}",
            some_of(broken.iter().map(usize::to_string))
        ));
    }
    tables
}

/// The place of the instrument code, if these cells start like a row, with or without a serial number.
fn starts_row(cells: &[Cell]) -> Option<usize> {
    let code = usize::from(cells.first()?.serial().is_some());
    let mut next = cells.iter().skip(code + 1).take(3);
    cells
        .get(code)?
        .figure()
        .and(next.any(|cell| cell.date.is_some() || cell.number.is_some() || cell.figure().is_some()).then_some(code))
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

    fn keep(&mut self, figure: Figure, serial: Option<u32>, expiry: Date, prices: [Decimal; 2]) -> Option<()> {
        let [first, second] = [Price::new(prices[0]).ok()?, Price::new(prices[1]).ok()?];
        let (old, new) = if self.new_first { (second, first) } else { (first, second) };
        self.rows.push(PublishedRow { figure, expiry, old, new });
        self.serials.extend(serial);
        Some(())
    }

    /// `12 OPTSTK GAIL 25-JUL-2019 250.00 125.00`, however it is broken over lines. Returns the cells taken.
    fn coded_row(&mut self, cells: &[Cell], starts_line: bool) -> Option<usize> {
        let serial = cells.first()?.serial();
        let [code, symbol, expiry, rest @ ..] = cells.get(usize::from(serial.is_some())..)? else { return None };
        let figure = code.figure().filter(|_| !self.long_and_short || (serial.is_some() && starts_line))?;
        let typed = usize::from(rest.first()?.option_type().is_some());
        let [old, new, after @ ..] = rest.get(typed..)? else { return None };
        // A row that lacks its new strike must not take the next row's number for it.
        let next_is_row = after.first().is_some_and(|cell| cell.figure().is_some());
        let stolen = new.line != old.line && next_is_row && serial.is_some();
        let overlong = after.first().is_some_and(|cell| {
            cell.line == new.line && cell.number.is_some() && after.get(1).is_none_or(|next| next.figure().is_none())
        });
        let named = Symbol::new(&symbol.text)
            .ok()
            .filter(|named| self.symbol.as_ref().is_none_or(|(first, _)| first == named))?;
        if stolen || overlong {
            return None;
        }
        self.keep(figure, serial, expiry.date?, [old.number?, new.number?])?;
        self.symbol.get_or_insert((named, symbol.line));
        let trailing =
            usize::from(after.first().is_some_and(|cell| cell.line == new.line && cell.option_type().is_some()));
        Some(cells.len() - after.len() + trailing)
    }

    /// A line that is some names, one date and then only figures. Returns the cells taken.
    fn line_row(&mut self, line: &[Cell], named: Option<&Symbol>) -> Option<usize> {
        let date_at = line.iter().position(|cell| cell.date.is_some())?;
        let (left, [expiry, right @ ..]) = line.split_at(date_at) else { return None };
        let numbers: Vec<Decimal> =
            right.iter().filter_map(|cell| cell.number.or(cell.is("-").then_some(Decimal::ZERO))).collect();
        let others = right.iter().filter(|cell| cell.option_type().is_some() || cell.is("XX")).count();
        let least = if line.iter().any(|cell| cell.option_type().is_some()) { 1 } else { 2 };
        if numbers.len() < least || numbers.len() + others < right.len() || left.len() > 7 {
            return None;
        }
        let is_symbol = |cell: &Cell| named.is_some_and(|named| named.as_str() == cell.text);
        let holders: Vec<&Cell> = left
            .iter()
            .filter(|cell| cell.figure().is_none() && cell.option_type().is_none() && !is_symbol(cell))
            .collect();
        let serial = holders.first().and_then(|cell| cell.serial());
        let coded = left.iter().any(|cell| cell.figure().is_some());
        if coded
            && !self.long_and_short
            && left.iter().position(|cell| cell.figure().is_some()) <= Some(usize::from(serial.is_some()))
        {
            return None;
        }
        let option_type = line.iter().find_map(Cell::option_type).unwrap_or(OptionType::Future);
        let read = match (holders.len() - usize::from(serial.is_some()), numbers.as_slice()) {
            (0, &[old, new]) if !self.long_and_short => self.keep(Figure::Strike, serial, expiry.date?, [old, new]),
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

    fn position(&mut self, holding: Holding, numbers: &[Decimal], line: usize) -> Option<()> {
        let (price, shares) = (|n: Decimal| Price::new(n).ok(), |n: Decimal| Quantity::new(n).ok());
        let net = |long: Decimal, short: Decimal| shares(long.checked_sub(short.abs())?);
        let half = |strike, quantity| Half { line, strike, quantity };
        let halves = match (self.long_and_short, holding.2 == OptionType::Future, numbers) {
            (true, true, &[long, short]) => vec![half(None, net(long, short)?)],
            (true, true, &[none, long, short]) if none.is_zero() => vec![half(None, net(long, short)?)],
            (true, false, &[strike, long, short]) => vec![half(Some(price(strike)?), net(long, short)?)],
            (false, true, &[old, new]) => vec![half(None, shares(old)?), half(None, shares(new)?)],
            (false, false, &[from, to, old, new]) => {
                vec![half(Some(price(from)?), shares(old)?), half(Some(price(to)?), shares(new)?)]
            }
            _ => return None,
        };
        match halves.as_slice() {
            [before, after] => self.positions.push(example(&holding, before, after)),
            _ => self.halves.entry(holding).or_default().extend(halves),
        }
        Some(())
    }

    fn pair_halves(&mut self) {
        for (holding, halves) in &self.halves {
            if halves.len() % 2 == 1 {
                self.unread.extend(halves.iter().map(|half| half.line));
                continue;
            }
            let (before, after) = halves.split_at(halves.len() / 2);
            self.positions.extend(before.iter().zip(after).map(|(before, after)| example(holding, before, after)));
        }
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

fn example((holders, expiry, option_type): &Holding, before: &Half, after: &Half) -> PublishedPosition {
    let from_end = |back: usize| -> Code { holders.iter().rev().nth(back).map(|code| code.as_str().into()) };
    PublishedPosition {
        clearing_member: from_end(2),
        trading_member: from_end(1),
        client: from_end(0),
        expiry: *expiry,
        option_type: *option_type,
        old_strike: before.strike,
        new_strike: after.strike,
        old_quantity: before.quantity,
        new_quantity: after.quantity,
    }
}
