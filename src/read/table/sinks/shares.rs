//! Rows of shares held: a holdings file's, or a book's beside its contracts.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::clients::ClientGroups;
use super::{Sink, Taken, Tally};
use crate::model::{Quantity, Shareholding, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, ShareRow};
use crate::read::table::row::Row;
use crate::read::table::row::furniture::client_heading;
use crate::read::values::codes::{Side, among, is_cash};
use crate::read::values::trading_symbol;

#[derive(Default)]
pub struct ShareSink {
    held: BTreeMap<Symbol, Vec<Shareholding>>,
    groups: ClientGroups,
}

impl Sink for ShareSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(client) = client_heading(row.record) {
            let earlier = self.held.values_mut().flatten().map(|holding| &mut holding.client);
            return Ok(self.groups.begin(&client, row, earlier));
        }
        if row.text(Role::Series).is_some_and(|series| !is_series_of_shares(series)) {
            return Ok(Taken::Skipped("of other series"));
        }

        let name = row.raw(Role::Symbol);
        if trading_symbol::parse(name).is_some() {
            return Err(
                row.bad_cell(Role::Symbol, "is a contract, among shares: keep it in the book")
            );
        }
        // Bonds and funds have names that are no symbols, and no contracts either.
        if !name.is_empty() && Symbol::new(without_exchange(name)).is_err() {
            return Ok(Taken::Skipped("not named by a symbol"));
        }

        self.held.entry(symbol(row)?).or_default().push(holding(row, &self.groups)?);
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Shares(self.held)
    }
}

/// Whether a book's row that names no contract is of the cash market, by its exchange or its product.
pub fn is_of_the_cash_market(row: &Row) -> bool {
    among(row.raw(Role::Exchange), &["NSE", "BSE"])
        || row.record.cells().any(|cell| is_cash(cell) || cell == "CNC" || cell.ends_with("-EQ"))
}

/// Reads a book's row of shares. A fault in it must not stop the book, so only its line is kept. Bonds
/// and funds have names that are no symbols, and give `None`.
pub fn in_a_book(row: &Row, groups: &ClientGroups) -> Option<(Symbol, ShareRow)> {
    let symbol = symbol(row).ok()?;
    let is_dated = row.header.has_own_date_column();
    let day = if is_dated { row.date(Role::TradeDate).ok().flatten() } else { None };

    let holding = if is_dated && day.is_none() { None } else { holding(row, groups).ok() };
    Some((symbol, ShareRow { day, holding: holding.ok_or(row.record.line) }))
}

fn is_series_of_shares(series: &str) -> bool {
    is_cash(series) || among(series, &["A", "B", "BZ"])
}

fn without_exchange(name: &str) -> &str {
    name.trim_start_matches("NSE:").trim_start_matches("BSE:")
}

fn symbol(row: &Row) -> Result<Symbol, Fault> {
    let role = if row.raw(Role::Symbol).is_empty() { Role::Contract } else { Role::Symbol };
    let name = without_exchange(row.raw(role)).trim_end_matches("-EQ").trim_end_matches("-BE");
    Symbol::new(name).map_err(|invalid| row.fault(role, invalid.0))
}

fn holding(row: &Row, groups: &ClientGroups) -> Result<Shareholding, Fault> {
    let mut shares = row.net_quantity()?.unwrap_or(Decimal::ZERO);
    if let Some(side) = row.text(Role::Side) {
        match Side::of(side) {
            Some(Side::Long) => {}
            Some(Side::Short) => shares = -shares.abs(),
            None => return Err(row.unreadable_side()),
        }
    }

    Ok(Shareholding {
        clearing_member: row.code(Role::ClearingMember),
        trading_member: row.code(Role::TradingMember),
        client: groups.client_of(row),
        quantity: Quantity::new(shares).map_err(|invalid| row.fault(Role::Quantity, invalid.0))?,
    })
}
