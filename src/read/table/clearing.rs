//! NSE Clearing's existing and adjusted positions of one action.
//!
//! No real file was seen, and the layout has no header to confirm it. So a row that does not fit in every respect
//! stops the file.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::header::Header;
use super::layout::{BASE, Holds, Layout};
use super::positions::code;
use super::start::Start;
use super::{Row, Sink, Taken, Tally, known};
use crate::model::text::{day, quoted};
use crate::model::{Date, OptionType, Position, Price, Quantity, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::source::clues::Dating;
use crate::read::source::{Book, Clearing, Content};
use crate::read::values::date;
use crate::read::values::number::{self, Mark};

const WIDTH: usize = 22;
/// The first of four fields: long quantity, long value, short quantity, short value.
const BEFORE: usize = 14;
const CARRIED: usize = 18;

const EXISTING: Layout = Layout {
    name: "existing positions, unconfirmed layout",
    holds: Holds::ClearedPositions,
    needs: &[
        (Role::TradeDate, "date"),
        (Role::ClearingMember, "clearingmember"),
        (Role::TradingMember, "tradingmember"),
        (Role::Client, "client"),
        (Role::Instrument, "instrument"),
        (Role::Symbol, "symbol"),
        (Role::Expiry, "expiry"),
        (Role::Strike, "strike"),
        (Role::OptionType, "type"),
    ],
    ..BASE
};

const ADJUSTED: Layout = Layout {
    name: "adjusted positions, unconfirmed layout",
    dating: Dating::CarriedForward,
    ..EXISTING
};

const COLUMNS: [(usize, &str); 18] = [
    (0, "date"),
    (1, "segment"),
    (3, "clearing member"),
    (5, "trading member"),
    (7, "client"),
    (8, "instrument"),
    (9, "symbol"),
    (10, "expiry"),
    (11, "strike"),
    (12, "type"),
    (14, "long quantity"),
    (15, "long value"),
    (16, "short quantity"),
    (17, "short value"),
    (18, "long quantity carried"),
    (19, "long value carried"),
    (20, "short quantity carried"),
    (21, "short value carried"),
];

fn is_of_stock(record: &Record) -> bool {
    record.cell(1) == "F" && matches!(record.cell(8), "FUTSTK" | "OPTSTK")
}

fn has_figures(record: &Record, first: usize) -> bool {
    (first..first + 4).any(|column| record.cell(column).contains(|c| matches!(c, '1'..='9')))
}

/// A spoilt first row must not let the rest be read as some other table, so any of the first rows tells.
pub fn header(rows: &[Record], medium: &Medium) -> Option<Header> {
    let fits = |row: &&Record| {
        row.filled_len() == WIDTH && is_of_stock(row) && date::parse(row.cell(0)).is_ok()
    };
    rows.iter().find(fits)?;
    // With a header above them, the rows are a table of the user's own.
    rows.first().filter(|first| is_of_stock(first) || date::parse(first.cell(0)).is_ok())?;
    let telling =
        rows.iter().filter(fits).find(|row| has_figures(row, BEFORE) || has_figures(row, CARRIED));
    let layout =
        if telling.is_some_and(|row| !has_figures(row, BEFORE)) { &ADJUSTED } else { &EXISTING };
    let start = Start::by_place(rows, medium, WIDTH, &COLUMNS);
    Some(Header::new(layout, &start, known::roles(layout, &start.keys())))
}

pub fn check_name(name: &str, layout: &Layout) -> Result<(), Fault> {
    let (holds, other) = if layout.dating == Dating::CarriedForward {
        ("adjusted", "EXISTING")
    } else {
        ("existing", "ADJUSTED")
    };
    if layout.holds == Holds::ClearedPositions && name.to_uppercase().contains(other) {
        return Err(Fault::new(format!(
            "its name says {other}, and its columns are those of the {holds} positions: check which file it is"
        )));
    }
    Ok(())
}

/// One side's quantity and value.
#[derive(Clone, Copy)]
struct Side {
    shares: Decimal,
    value: Decimal,
}

fn misfit(what: impl AsRef<str>) -> Fault {
    Fault::new(format!(
        "{}. NSE Clearing's layout is unconfirmed, so only a file that fits in every respect is read: use it as \
         received, or save its positions as a table with headings",
        what.as_ref()
    ))
}

fn side(row: &Row, first: usize) -> Result<Side, Fault> {
    let figure = |column: usize, whole: bool| {
        let cell = row.record.cell(column);
        let read = number::decimal(cell, Mark::Point).ok();
        let sound = read.filter(|value| {
            !value.is_sign_negative()
                && *value < Decimal::from(i64::MAX)
                && (!whole || value.is_integer())
        });
        sound.ok_or_else(|| misfit(format!("{} is no {}", quoted(cell), row.header.name(column))))
    };
    let side = Side { shares: figure(first, true)?, value: figure(first + 1, false)? };
    if side.shares.is_zero() && !side.value.is_zero() {
        return Err(misfit(format!(
            "the {} is {}, without a quantity",
            row.header.name(first + 1),
            side.value
        )));
    }
    Ok(side)
}

/// A future's value before the action is its quantity at the settlement price.
fn settlement_price(long: Side, short: Side) -> Result<Option<Price>, Fault> {
    let (shares, value) = (long.shares + short.shares, long.value + short.value);
    match value
        .checked_div(shares)
        .filter(|price| !price.is_zero())
        .map(|price| Price::new(price.normalize()))
    {
        Some(Ok(price)) if price.is_multiple_of(Price::HUNDREDTH_OF_A_PAISA) => Ok(Some(price)),
        Some(_) => Err(misfit(format!("the value {value} is not {shares} shares at any price"))),
        None => Ok(None),
    }
}

#[derive(Default)]
pub struct Positions {
    day: Option<Date>,
    held: BTreeMap<Symbol, Vec<Position>>,
    /// What each adjusted position is carried forward at.
    values: BTreeMap<Symbol, Vec<Decimal>>,
}

impl Positions {
    fn check_frame(&mut self, row: &Row) -> Result<(), Fault> {
        let record = row.record;
        if record.filled_len() != WIDTH {
            return Err(misfit(format!("it has {} fields, and not {WIDTH}", record.filled_len())));
        }
        if !is_of_stock(record) {
            let (segment, instrument) = (quoted(record.cell(1)), quoted(record.cell(8)));
            return Err(misfit(format!(
                "it has {segment} and {instrument}, and not F and FUTSTK or OPTSTK"
            )));
        }
        let stated = row.need(Role::TradeDate, row.date(Role::TradeDate)?)?;
        match *self.day.get_or_insert(stated) {
            first if first == stated => Ok(()),
            first => Err(misfit(format!(
                "it is of {}, and the first row of {}",
                day(stated),
                day(first)
            ))),
        }
    }
}

impl Sink for Positions {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        self.check_frame(row)?;
        let is_adjusted = row.header.layout.dating == Dating::CarriedForward;
        let (own, other) = if is_adjusted { (CARRIED, BEFORE) } else { (BEFORE, CARRIED) };
        let (long, short) = (side(row, own)?, side(row, own + 2)?);
        if !side(row, other)?.shares.is_zero() || !side(row, other + 2)?.shares.is_zero() {
            return Err(misfit(
                "the file has quantities both before the action and carried forward",
            ));
        }
        let series = row.series()?;
        let is_future = row.raw(Role::Instrument) == "FUTSTK";
        if is_future != (series.option_type == OptionType::Future)
            || series.option_type == OptionType::Both
        {
            let (instrument, code) = (row.raw(Role::Instrument), quoted(row.raw(Role::OptionType)));
            return Err(misfit(format!("the type {code} does not go with {instrument}")));
        }
        let quantity = Quantity::new(long.shares - short.shares)?;
        let position = Position {
            clearing_member: code(row, Role::ClearingMember),
            trading_member: code(row, Role::TradingMember),
            client: code(row, Role::Client),
            price: if is_future && !is_adjusted { settlement_price(long, short)? } else { None },
            ..Position::new(series.expiry, series.option_type, series.strike, quantity)
        };
        let symbol = row.symbol()?;
        if is_adjusted {
            self.values.entry(symbol.clone()).or_default().push(long.value - short.value);
        }
        self.held.entry(symbol).or_default().push(position);
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content {
        tally.notes.push(
            "NSE Clearing's layout is unconfirmed: check a row against your own records."
                .to_owned(),
        );
        let clearing = if self.values.is_empty() {
            Clearing::Existing
        } else {
            Clearing::Adjusted(self.values)
        };
        let positions =
            self.held.into_iter().map(|(symbol, held)| (symbol, Arc::new(held))).collect();
        Content::Positions(Book { positions, clearing: Some(clearing), ..Book::default() })
    }
}
