//! Rows of shares held: a holdings file's, or a book's beside its contracts.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::positions::{code, net_quantity};
use super::{Row, Sink, Taken, Tally, furniture};
use crate::model::text::{harmless, quoted};
use crate::model::{Code, Quantity, Shareholding, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, ShareRow};
use crate::read::values::codes::{Side, among, is_cash};
use crate::read::values::trading_symbol;

#[derive(Default)]
pub struct Shareholdings {
    held: BTreeMap<Symbol, Vec<Shareholding>>,
    /// The client that the last heading among the rows named.
    group: Code,
}

/// Whether a book's row that names no contract is of the cash market, by its exchange or its product.
pub fn is_of_the_cash_market(row: &Row) -> bool {
    among(row.raw(Role::Exchange), &["NSE", "BSE"])
        || row.record.cells().any(|cell| is_cash(cell) || cell == "CNC" || cell.ends_with("-EQ"))
}

fn symbol(row: &Row) -> Result<Symbol, Fault> {
    let role = if row.raw(Role::Symbol).is_empty() { Role::Contract } else { Role::Symbol };
    let name = row.raw(role).trim_start_matches("NSE:").trim_start_matches("BSE:");
    Symbol::new(name.trim_end_matches("-EQ").trim_end_matches("-BE"))
        .map_err(|invalid| row.fault(role, invalid.0))
}

/// `group` is the client of a row that names none.
fn holding(row: &Row, group: &Code) -> Result<Shareholding, Fault> {
    let shares = net_quantity(row)?.unwrap_or(Decimal::ZERO);
    let shares = match row.text(Role::Side).map(|side| (side, Side::of(side))) {
        None | Some((_, Some(Side::Long))) => shares,
        Some((_, Some(Side::Short))) => -shares.abs(),
        Some((side, None)) => {
            let why = format!("{} is not a side: write buy or sell", quoted(side));
            return Err(row.fault(Role::Side, why));
        }
    };

    Ok(Shareholding {
        clearing_member: code(row, Role::ClearingMember),
        trading_member: code(row, Role::TradingMember),
        client: code(row, Role::Client).or_else(|| group.clone()),
        quantity: Quantity::new(shares).map_err(|invalid| row.fault(Role::Quantity, invalid.0))?,
    })
}

/// A book's row of shares. A fault in it must not cost the positions, so it is kept as a gap. Bonds
/// and funds have names that are no symbols, and give `None`.
pub fn in_a_book(row: &Row, group: &Code) -> Option<(Symbol, ShareRow)> {
    let is_dated = row.header.has_own_date_column();
    let day = if is_dated { row.date(Role::TradeDate).ok().flatten() } else { None };
    let holding = holding(row, group).ok().filter(|_| day.is_some() || !is_dated);
    Some((symbol(row).ok()?, ShareRow { day, holding: holding.ok_or(row.record.line) }))
}

impl Sink for Shareholdings {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(client) = furniture::client_heading(row) {
            if let (None, Some(first)) = (&self.group, furniture::client_above_header(row)) {
                for holding in self.held.values_mut().flatten() {
                    holding.client.get_or_insert_with(|| harmless(&first).as_ref().into());
                }
            }
            self.group = Some(harmless(&client).as_ref().into());
            return Ok(Taken::Skipped("of client headings"));
        }

        if row
            .text(Role::Series)
            .is_some_and(|series| !is_cash(series) && !among(series, &["A", "B", "BZ"]))
        {
            return Ok(Taken::Skipped("of other series"));
        }

        let name = row.raw(Role::Symbol);
        if trading_symbol::parse(name).is_some() {
            let why = format!("{} is a contract, among shares: keep it in the book", quoted(name));
            return Err(row.fault(Role::Symbol, why));
        }
        // Bonds and funds have names that are no symbols, and no contracts either.
        if !name.is_empty()
            && Symbol::new(name.trim_start_matches("NSE:").trim_start_matches("BSE:")).is_err()
        {
            return Ok(Taken::Skipped("not named by a symbol"));
        }
        self.held.entry(symbol(row)?).or_default().push(holding(row, &self.group)?);
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, _: &mut Tally) -> Content {
        Content::Shares(self.held)
    }
}
