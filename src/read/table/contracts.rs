//! Rows of any contract list.

use rust_decimal::Decimal;

use super::layout::{Holds, Layout};
use super::memo::BySymbol;
use super::series::Series;
use super::{Row, Sink, Taken, Tally};
use crate::model::text::quoted;
use crate::model::{Contract, Shares, Symbol};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::source::{Content, ContractFile, Listing};

pub struct Contracts<'a> {
    wanted: Option<&'a Symbol>,
    listings: BySymbol<Vec<Listing>>,
    partial: bool,
}

impl<'a> Contracts<'a> {
    pub fn new(layout: &Layout, wanted: Option<&'a Symbol>) -> Self {
        Self {
            wanted: wanted.filter(|_| !layout.handmade),
            listings: BySymbol::default(),
            partial: layout.holds == Holds::Prices,
        }
    }
}

fn freeze(row: &Row) -> Result<Option<Shares>, Fault> {
    const NONE_ON_BSE: i64 = 100_000_000;
    // NSE writes seven digits, so from here up the added one is lost.
    const ONE_IS_LOST: i64 = 10_000_000;
    let written = row.shares(Role::Freeze)?;
    if !row.header.layout.freeze_plus_one {
        return Ok(written);
    }
    Ok(written.and_then(|written| match written.get() {
        shares if matches!(row.raw(Role::Instrument), "SF" | "SO") => {
            Some(written).filter(|_| shares != NONE_ON_BSE)
        }
        shares if shares >= ONE_IS_LOST && shares % 10 == 0 => Some(written),
        shares => Shares::new(Decimal::from(shares - 1)).ok(),
    }))
}

/// A spoilt code would pass for another segment's, and its row would go missing.
fn check_codes(row: &Row) -> Result<(), Fault> {
    for role in [Role::Segment, Role::Exchange, Role::Instrument] {
        let code = row.raw(role);
        if !row.header.layout.handmade && (!code.is_ascii() || code.ends_with('.')) {
            return Err(row.fault(
                role,
                format!(
                    "{} is not a code of this layout: use the file as downloaded",
                    quoted(code)
                ),
            ));
        }
    }
    Ok(())
}

impl Sink for Contracts<'_> {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        check_codes(row)?;
        if let Some(why) = row.not_a_stock_contract() {
            return Ok(Taken::Skipped(why));
        }
        let symbol = row.listed_symbol()?;
        if let Some(wanted) = self.wanted.filter(|wanted| wanted.as_str() != symbol) {
            let symbol =
                Symbol::new(&symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
            if symbol != *wanted {
                return Ok(Taken::OtherSymbol(symbol.to_string()));
            }
        }
        let Series { expiry, option_type, strike } = row.series()?;
        let actual_expiry = row.date(Role::ActualExpiry)?;
        // On its expiry day, also an early one, a bhavcopy gives the share's price as an option's.
        let is_share_price = self.partial
            && strike.is_some()
            && row.date(Role::TradeDate)? == actual_expiry.or(Some(expiry));
        let is_no_premium =
            is_share_price || (strike.is_some() && row.header.layout.prices_futures_only);
        let contract = Contract {
            lot: row.shares(Role::Lot)?,
            freeze: freeze(row)?,
            price: row.price(Role::Price)?.filter(|_| !is_no_premium),
            tick: row.price(Role::Tick)?,
            token: row.count(Role::Token)?,
            open_interest: row.count(Role::OpenInterest)?,
            ..Contract::new(expiry, option_type, strike)
        };
        let (exchange, share_price) = (row.exchange(), row.price(Role::SharePrice)?);
        let listings =
            self.listings.entry(&symbol).map_err(|invalid| row.fault(Role::Symbol, invalid.0))?;
        if listings.iter().all(|listing| listing.exchange != exchange) {
            listings.push(Listing { exchange, ..Listing::default() });
        }
        for listing in listings.iter_mut().filter(|listing| listing.exchange == exchange) {
            listing.contracts.push(contract);
            listing.share_price = listing.share_price.or(share_price);
            listing.ends_on = listing.ends_on.max(actual_expiry);
        }
        Ok(Taken::Kept)
    }

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content {
        let (mut listings, mut repeats) = (self.listings.into_map(), 0);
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
        Content::Contracts(ContractFile { listings, partial: self.partial, is_option_chain: false })
    }
}
