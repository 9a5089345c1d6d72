//! Rows of any contract list.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::layout::{Field, Holds, Layout};
use super::{Row, Sink, Taken, Tally};
use crate::model::{Contract, Shares, Symbol};
use crate::read::{Content, ContractFile, Fault, Listing};

pub struct Contracts {
    listings: BTreeMap<Symbol, Listing>,
    /// A broker's full list has each contract twice. BSE's are used only where it has none of NSE's.
    on_bse: BTreeMap<Symbol, Listing>,
    partial: bool,
}

impl Contracts {
    pub fn new(layout: &Layout) -> Self {
        Self { listings: BTreeMap::new(), on_bse: BTreeMap::new(), partial: layout.holds == Holds::Prices }
    }
}

fn freeze(row: &Row) -> Result<Option<Shares>, Fault> {
    const NONE_ON_BSE: i64 = 100_000_000;
    // NSE writes seven digits, so from here up the added one is lost.
    const ONE_IS_LOST: i64 = 10_000_000;
    let written = row.shares(Field::Freeze)?;
    if !row.header.layout.freeze_plus_one {
        return Ok(written);
    }
    Ok(written.and_then(|written| match written.get() {
        shares if matches!(row.raw(Field::Instrument), "SF" | "SO") => Some(written).filter(|_| shares != NONE_ON_BSE),
        shares if shares >= ONE_IS_LOST && shares % 10 == 0 => Some(written),
        _ => Shares::new(written.value() - Decimal::ONE).ok(),
    }))
}

impl Sink for Contracts {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(why) = row.not_a_stock_contract() {
            return Ok(Taken::Skipped(why));
        }
        let (expiry, option_type, strike) = row.series()?;
        // On its expiry day, a bhavcopy gives the share's price as an option's.
        let is_share_price = self.partial && strike.is_some() && row.date(Field::TradeDate)? == Some(expiry);
        let contract = Contract {
            lot: row.shares(Field::Lot)?,
            freeze: freeze(row)?,
            price: row.price(Field::Price)?.filter(|_| !is_share_price),
            tick: row.price(Field::Tick)?,
            token: row.count(Field::Token)?,
            open_interest: row.count(Field::OpenInterest)?,
            ..Contract::new(expiry, option_type, strike)
        };
        let share_price = row.price(Field::SharePrice)?;
        let listings = if row.raw(Field::Segment).starts_with('B') { &mut self.on_bse } else { &mut self.listings };
        row.update(listings, |listing| {
            listing.contracts.push(contract);
            listing.share_price = listing.share_price.or(share_price);
        })?;
        Ok(Taken::Kept)
    }

    fn finish(mut self: Box<Self>, tally: &mut Tally) -> Content {
        if self.listings.is_empty() {
            std::mem::swap(&mut self.listings, &mut self.on_bse);
        }
        let twins: u64 = self.on_bse.values().map(|listing| listing.contracts.len() as u64).sum();
        tally.kept -= twins;
        tally.skip("of BSE, beside NSE's", twins);
        let mut repeats = 0;
        for Listing { contracts, .. } in self.listings.values_mut() {
            contracts.sort_by_key(Contract::key);
            contracts.shrink_to_fit();
            repeats += contracts.chunk_by(|a, b| a.key() == b.key()).filter(|same| same.len() > 1).count();
        }
        if repeats > 0 {
            tally.notes.push(format!("Contracts that stand more than once, and were all kept: {repeats}."));
        }
        Content::Contracts(ContractFile { listings: self.listings, partial: self.partial })
    }
}
