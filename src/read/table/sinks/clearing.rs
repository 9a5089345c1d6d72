//! Rows of NSE Clearing's existing and adjusted positions of one action.
//!
//! No real file was seen, and the layout has no header to confirm it. So a row that does not fit in every respect
//! stops the file.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Sink, Taken, Tally};
use crate::model::text::{format_date, quoted};
use crate::model::{Date, OptionType, Position, Price, Quantity, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::clues::Dating;
use crate::read::source::{Book, ClearingFile, Content};
use crate::read::table::layouts::clearing::{BEFORE, CARRIED, WIDTH, is_of_stock};
use crate::read::table::row::Row;
use crate::read::values::number::{self, DecimalMark};

/// One side's quantity and value.
#[derive(Clone, Copy)]
struct SideFigures {
    shares: Decimal,
    value: Decimal,
}

/// The fault of a row that does not fit the layout.
fn misfit(what: impl AsRef<str>) -> Fault {
    Fault::new(format!(
        "{}. NSE Clearing's layout is unconfirmed, so only a file that fits in every respect is read: use it as \
         received, or save its positions as a table with headings",
        what.as_ref()
    ))
}

/// The quantity in the column `first`, and the value after it.
fn side(row: &Row, first: usize) -> Result<SideFigures, Fault> {
    let shares =
        figure(row, first).filter(Decimal::is_integer).ok_or_else(|| no_figure(row, first))?;
    let value = figure(row, first + 1).ok_or_else(|| no_figure(row, first + 1))?;

    if shares.is_zero() && !value.is_zero() {
        let heading = row.header.heading(first + 1);
        return Err(misfit(format!("the {heading} is {value}, without a quantity")));
    }
    Ok(SideFigures { shares, value })
}

fn figure(row: &Row, column: usize) -> Option<Decimal> {
    let value = number::decimal(row.record.cell(column), DecimalMark::Point).ok()?;
    (!value.is_sign_negative() && value < Decimal::from(i64::MAX)).then_some(value)
}

fn no_figure(row: &Row, column: usize) -> Fault {
    misfit(format!("{} is no {}", quoted(row.record.cell(column)), row.header.heading(column)))
}

/// Works a future's settlement price back from its value before the action, which is its quantity at that price.
fn settlement_price(long: SideFigures, short: SideFigures) -> Result<Option<Price>, Fault> {
    let shares = long.shares + short.shares;
    let value = long.value + short.value;
    let Some(price) = value.checked_div(shares).filter(|price| !price.is_zero()) else {
        return Ok(None);
    };

    match Price::new(price.normalize()) {
        Ok(price) if price.is_multiple_of(Price::HUNDREDTH_OF_A_PAISA) => Ok(Some(price)),
        _ => Err(misfit(format!("the value {value} is not {shares} shares at any price"))),
    }
}

#[derive(Default)]
pub struct ClearedPositionSink {
    day: Option<Date>,
    held: BTreeMap<Symbol, Vec<Position>>,
    /// What each adjusted position is carried forward at.
    values: BTreeMap<Symbol, Vec<Decimal>>,
}

impl ClearedPositionSink {
    /// Every row must have all its fields, be of a stock's contract, and bear the day of the first.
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
        let first = *self.day.get_or_insert(stated);
        if stated != first {
            return Err(misfit(format!(
                "it is of {}, and the first row of {}",
                format_date(stated),
                format_date(first)
            )));
        }
        Ok(())
    }
}

impl Sink for ClearedPositionSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        self.check_frame(row)?;

        let is_adjusted = row.header.layout.dating == Dating::CarriedForward;
        // Each group of four fields has the long side in its first two, and the short side in the others.
        let (used, unused) = if is_adjusted { (CARRIED, BEFORE) } else { (BEFORE, CARRIED) };
        let (long, short) = (side(row, used)?, side(row, used + 2)?);
        if !side(row, unused)?.shares.is_zero() || !side(row, unused + 2)?.shares.is_zero() {
            return Err(misfit(
                "the file has quantities both before the action and carried forward",
            ));
        }

        let contract = row.contract()?;
        let is_future = row.raw(Role::Instrument) == "FUTSTK";
        if is_future != (contract.option_type == OptionType::Future)
            || contract.option_type == OptionType::Both
        {
            let instrument = row.raw(Role::Instrument);
            let code = quoted(row.raw(Role::OptionType));
            return Err(misfit(format!("the type {code} does not go with {instrument}")));
        }

        let quantity = Quantity::new(long.shares - short.shares)?;
        let position = Position {
            clearing_member: row.code(Role::ClearingMember),
            trading_member: row.code(Role::TradingMember),
            client: row.code(Role::Client),
            price: if is_future && !is_adjusted { settlement_price(long, short)? } else { None },
            ..Position::new(contract.expiry, contract.option_type, contract.strike, quantity)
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
            ClearingFile::Existing
        } else {
            ClearingFile::Adjusted(self.values)
        };
        let positions =
            self.held.into_iter().map(|(symbol, held)| (symbol, Arc::new(held))).collect();
        Content::Positions(Book { positions, clearing: Some(clearing), ..Book::default() })
    }
}
