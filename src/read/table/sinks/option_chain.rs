//! Rows of the download from NSE's option chain page: a strike, with its call to the left and its
//! put to the right.

use std::collections::BTreeMap;

use super::{Sink, Taken, Tally};
use crate::model::{Contract, Date, Exchange, OptionType, Symbol};
use crate::read::columns::{Role, key};
use crate::read::fault::Fault;
use crate::read::source::{Content, ContractFile, Listing};
use crate::read::table::row::Row;
use crate::read::values::date;
use crate::read::values::trading_symbol::is_index;

pub struct OptionChainSink {
    /// `None` if the file's name does not give them.
    symbol_and_expiry: Option<(Symbol, Date)>,
    contracts: Vec<Contract>,
}

impl OptionChainSink {
    pub fn new(file_name: &str) -> Self {
        Self { symbol_and_expiry: in_name(file_name), contracts: Vec::new() }
    }
}

/// The symbol and expiry in a name such as `option-chain-ED-ACME-29-Dec-2026.csv`.
fn in_name(name: &str) -> Option<(Symbol, Date)> {
    let (_, rest) = name.split_once("-ED-")?;
    let (expiry, place) = date::all_in_name(rest).into_iter().next()?;
    let symbol = rest.get(..place.start)?.trim_end_matches('-').replace("%26", "&");
    Some((Symbol::new(&symbol).ok()?, expiry))
}

impl Sink for OptionChainSink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let Some((symbol, expiry)) = &self.symbol_and_expiry else {
            return Err(Fault::new(
                "an option chain has its symbol and expiry only in the file's name: name it as NSE \
                 does, such as option-chain-ED-ACME-29-Dec-2026.csv",
            ));
        };
        if is_index(symbol.as_str()) {
            return Ok(Taken::Skipped("of indices"));
        }

        let strike = row.need(Role::Strike, row.price(Role::Strike)?)?;
        // Two columns are headed LTP: the call's, and then the put's.
        let headings = row.header.start.headings.iter().enumerate();
        let mut price_columns = headings.filter(|(_, heading)| key(heading) == "ltp");
        for option_type in [OptionType::Call, OptionType::Put] {
            let price =
                row.price_at(price_columns.next().map(|(column, _)| column), Role::Price)?;
            self.contracts
                .push(Contract { price, ..Contract::new(*expiry, option_type, Some(strike)) });
        }
        Ok(Taken::Kept)
    }

    fn finish(mut self: Box<Self>, _: &mut Tally) -> Content {
        self.contracts.sort_by_key(Contract::key);
        let listing = Listing {
            exchange: Some(Exchange::Nse),
            contracts: self.contracts,
            ..Listing::default()
        };

        let mut listings = BTreeMap::new();
        if let Some((symbol, _)) = self.symbol_and_expiry {
            listings.insert(symbol, vec![listing]);
        }
        Content::Contracts(ContractFile {
            listings,
            only_priced_contracts: true,
            is_option_chain: true,
        })
    }
}
