//! What the newest contracts say of each symbol, whatever the ex-date.

use std::collections::BTreeMap;

use crate::market::files::days::DaySpan;
use crate::market::files::symbols;
use crate::market::{Request, Sources, StartingPoint, UnreadFile, choose};
use crate::model::{Price, Rules, Scenario, Symbol};

/// A symbol's price and number of contracts, with the days and layout of the file that lists them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quote {
    pub price: Option<Price>,
    pub contracts: usize,
    pub span: Option<DaySpan>,
    pub layout: &'static str,
}

/// A quote for each symbol with contracts.
pub fn quotes(sources: &Sources) -> Result<BTreeMap<&Symbol, Quote>, UnreadFile> {
    let mut quotes = BTreeMap::new();
    for symbol in symbols::listed(sources, None)? {
        if let Some(quote) = quote(sources, symbol)? {
            quotes.insert(symbol, quote);
        }
    }
    Ok(quotes)
}

/// The symbol's price in the newest contracts, or else its recent cash close.
pub fn price(sources: &Sources, symbol: &Symbol) -> Result<Option<Price>, UnreadFile> {
    Ok(quote(sources, symbol)?.and_then(|quote| quote.price))
}

fn quote(sources: &Sources, symbol: &Symbol) -> Result<Option<Quote>, UnreadFile> {
    let request = Request::new(symbol.clone(), StartingPoint::Symbol, Rules::default());
    let offered = choose::contracts(sources, &request, None)?.offered;
    let Some(best) = offered.first() else { return Ok(None) };

    let mut price = offered
        .iter()
        .find_map(|file| Scenario::spot_of(file.listing.share_price, &file.listing.contracts));
    if price.is_none() {
        price = choose::recent_close(sources, &request, None)?.map(|close| close.price);
    }

    Ok(Some(Quote {
        price,
        contracts: best.listing.contracts.len(),
        span: best.from.span,
        layout: best.from.layout(),
    }))
}
