//! Rows of any contract list.

use rust_decimal::Decimal;

use super::{Sink, Taken, Tally};
use crate::model::{Contract, Date, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, ContractFile, Listing};
use crate::read::table::layouts::{Holds, Layout};
use crate::read::table::memo::BySymbol;
use crate::read::table::row::Row;
use crate::read::table::row::contract::RowContract;

pub struct ContractSink<'a> {
    /// The one symbol to keep. A table of the user's own is kept whole.
    wanted: Option<&'a Symbol>,
    listings: BySymbol<Vec<Listing>>,
    /// The file is a bhavcopy or a daily report, and lists only contracts that have a price that day.
    only_priced_contracts: bool,
}

impl<'a> ContractSink<'a> {
    pub fn new(layout: &Layout, wanted: Option<&'a Symbol>) -> Self {
        Self {
            wanted: if layout.handmade { None } else { wanted },
            listings: BySymbol::default(),
            only_priced_contracts: layout.holds == Holds::Prices,
        }
    }

    /// Whether the price on an option's row is its premium. `last_day` is the day on which it really expires.
    fn is_price_a_premium(&self, row: &Row, last_day: Date) -> Result<bool, Fault> {
        // On its expiry day, also an early one, a bhavcopy gives the share's price as an option's.
        let is_share_price =
            self.only_priced_contracts && row.date(Role::TradeDate)? == Some(last_day);
        Ok(!is_share_price && !row.header.layout.prices_futures_only)
    }
}

/// The freeze limit. NSE writes the first quantity that is frozen, so its 36001 is a limit of 36000. BSE's master
/// has the same layout, but writes the limit itself.
fn freeze(row: &Row) -> Result<Option<Shares>, Fault> {
    const BSE_NO_LIMIT: i64 = 100_000_000;
    // NSE writes seven digits, as in `3.600100E+04`, so from here up the added one is rounded away.
    const NSE_ROUNDS_FROM: i64 = 10_000_000;

    let Some(written) = row.shares(Role::Freeze)? else { return Ok(None) };
    if !row.header.layout.freeze_plus_one {
        return Ok(Some(written));
    }

    let shares = written.get();
    // SF and SO are BSE's codes for stock futures and options.
    let is_of_bse = matches!(row.raw(Role::Instrument), "SF" | "SO");
    if is_of_bse {
        return Ok(if shares == BSE_NO_LIMIT { None } else { Some(written) });
    }
    if shares >= NSE_ROUNDS_FROM && shares % 10 == 0 {
        return Ok(Some(written));
    }
    Ok(Shares::new(Decimal::from(shares - 1)).ok())
}

/// Refuses a segment, exchange or instrument that is plainly spoilt. Its row would otherwise be skipped as another
/// segment's.
fn check_codes(row: &Row) -> Result<(), Fault> {
    if row.header.layout.handmade {
        return Ok(());
    }
    for role in [Role::Segment, Role::Exchange, Role::Instrument] {
        let code = row.raw(role);
        if !code.is_ascii() || code.ends_with('.') {
            return Err(
                row.bad_cell(role, "is not a code of this layout: use the file as downloaded")
            );
        }
    }
    Ok(())
}

impl Sink for ContractSink<'_> {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        check_codes(row)?;
        if let Some(why) = row.not_a_stock_contract() {
            return Ok(Taken::Skipped(why));
        }

        let symbol = row.listed_symbol()?;
        if let Some(wanted) = self.wanted
            && wanted.as_str() != symbol
        {
            // The cell may be another spelling of the wanted symbol.
            let symbol =
                Symbol::new(&symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
            if symbol != *wanted {
                return Ok(Taken::OtherSymbol(symbol.to_string()));
            }
        }

        let RowContract { expiry, option_type, strike } = row.contract()?;
        let actual_expiry = row.date(Role::ActualExpiry)?;
        let is_price_of_use =
            strike.is_none() || self.is_price_a_premium(row, actual_expiry.unwrap_or(expiry))?;
        let mut contract = Contract {
            lot: row.shares(Role::Lot)?,
            freeze: freeze(row)?,
            price: row.price(Role::Price)?,
            tick: row.price(Role::Tick)?,
            token: row.count(Role::Token)?,
            open_interest: row.count(Role::OpenInterest)?,
            ..Contract::new(expiry, option_type, strike)
        };
        if !is_price_of_use {
            contract.price = None;
        }

        let exchange = row.exchange();
        let share_price = row.price(Role::SharePrice)?;
        let listings =
            self.listings.entry(&symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
        if listings.iter().all(|listing| listing.exchange != exchange) {
            listings.push(Listing { exchange, ..Listing::default() });
        }
        if let Some(listing) = listings.iter_mut().find(|listing| listing.exchange == exchange) {
            listing.contracts.push(contract);
            listing.share_price = listing.share_price.or(share_price);
            listing.ends_on = listing.ends_on.max(actual_expiry);
        }
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content {
        let mut listings = self.listings.into_map();
        let mut repeats = 0;
        for Listing { contracts, .. } in listings.values_mut().flatten() {
            contracts.sort_by_key(Contract::key);
            contracts.shrink_to_fit();
            repeats +=
                contracts.chunk_by(|a, b| a.key() == b.key()).filter(|same| same.len() > 1).count();
        }

        if repeats > 0 {
            tally.notes.push(format!(
                "Contracts that stand more than once, and were all kept: {repeats}."
            ));
        }
        Content::Contracts(ContractFile {
            listings,
            only_priced_contracts: self.only_priced_contracts,
            is_option_chain: false,
        })
    }
}
