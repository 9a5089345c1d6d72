//! Rows of the download from NSE's option chain page: a strike, with its call to the left and its
//! put to the right.

use super::{Row, Sink, Taken, Tally};
use crate::model::{Contract, Date, Exchange, OptionType, Symbol};
use crate::read::columns::{Role, key};
use crate::read::fault::Fault;
use crate::read::source::{Content, ContractFile, Listing};
use crate::read::values::date;
use crate::read::values::trading_symbol::is_index;

pub struct Chain {
    /// `None` if the file's name does not give them.
    named: Option<(Symbol, Date)>,
    contracts: Vec<Contract>,
}

impl Chain {
    pub fn new(file_name: &str) -> Self {
        Self { named: in_name(file_name), contracts: Vec::new() }
    }
}

/// The symbol and expiry in a name such as `option-chain-ED-ACME-29-Dec-2026.csv`.
fn in_name(name: &str) -> Option<(Symbol, Date)> {
    let (_, rest) = name.split_once("-ED-")?;
    let (expiry, place) = date::all_in_name(rest).into_iter().next()?;
    let symbol = rest.get(..place.start)?.trim_end_matches('-').replace("%26", "&");
    Some((Symbol::new(&symbol).ok()?, expiry))
}

impl Sink for Chain {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault> {
        let Some((symbol, expiry)) = &self.named else {
            return Err(Fault::new(
                "an option chain has its symbol and expiry only in the file's name: name it as NSE \
                 does, such as option-chain-ED-ACME-29-Dec-2026.csv",
            ));
        };
        if is_index(symbol.as_str()) {
            return Ok(Taken::Skipped("of indices"));
        }

        let strike = row.need(Role::Strike, row.price(Role::Strike)?)?;
        let headings = row.header.start.headings.iter().enumerate();
        let mut prices = headings.filter(|(_, heading)| key(heading) == "ltp");
        for option_type in [OptionType::Call, OptionType::Put] {
            let price = row.price_at(prices.next().map(|(column, _)| column), Role::Price)?;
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
        let listings = self.named.map(|(symbol, _)| (symbol, vec![listing])).into_iter().collect();
        Content::Contracts(ContractFile { listings, partial: true, is_option_chain: true })
    }
}
