//! What is coming and what is past: the listed events, with dividends judged by the newest loaded price.

use std::collections::BTreeMap;

use super::choose::Lists;
use super::days::Span;
use super::{Holds, Request, Sources, Start, Unread, choose, events, symbols};
use crate::adjust::dividend::{Class, Test};
use crate::model::{Date, Kind, Price, Reading, Rules, Scenario, Symbol};
use crate::read::Event;

#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    pub event: Event,
    pub dividend: Option<Test>,
    /// Its symbol has contracts in a loaded file.
    pub has_contracts: bool,
    /// It was still to come when the newest contracts were made, or is today where their day is not known.
    pub is_upcoming: bool,
}

impl Item {
    pub fn class(&self) -> Option<Class> {
        self.dividend?.class()
    }

    /// Whether it changes the contracts, as far as can be told.
    pub fn adjusts(&self) -> bool {
        let action = self.event.reading.action();
        action.is_some_and(|action| !action.is_only(Kind::Dividend) || self.class() != Some(Class::Ordinary))
    }

    /// The action in notation, or else the list's own words.
    pub fn title(&self) -> String {
        self.event.reading.action().map_or_else(|| self.event.text.clone(), ToString::to_string)
    }
}

/// What the newest contracts say of a symbol.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quote {
    pub price: Option<Price>,
    pub contracts: usize,
    pub span: Option<Span>,
    pub layout: &'static str,
}

pub fn quotes(sources: &Sources) -> Result<BTreeMap<&Symbol, Quote>, Unread> {
    let mut quotes = BTreeMap::new();
    for symbol in symbols::of(sources, Holds::Contracts, None)? {
        let request = Request::new(symbol.clone(), Start::Symbol, Rules::default());
        let offered = choose::contracts(sources, &request, None)?.offered;
        let Some(best) = offered.first() else { continue };
        let price = offered.iter().find_map(|one| Scenario::spot_of(one.listing.share_price, &one.listing.contracts));
        let (contracts, span, layout) = (best.listing.contracts.len(), best.from.span, best.from.source.layout);
        quotes.insert(symbol, Quote { price, contracts, span, layout });
    }
    Ok(quotes)
}

fn is_upcoming(ex_date: Date, span: Option<Span>, today: Date) -> bool {
    match span {
        // A master is made the evening before the day that it describes.
        Some(span) if span.is_master() => ex_date >= span.first,
        Some(span) if span.first == span.last => ex_date > span.first,
        Some(span) => ex_date >= span.last.min(today),
        None => ex_date >= today,
    }
}

/// The wanted events, by ex-date and symbol.
pub fn items(
    sources: &Sources,
    lists: Lists,
    today: Date,
    is_wanted: impl Fn(&Event) -> bool,
) -> Result<Vec<Item>, Unread> {
    if !events::any_list(sources) {
        return Ok(Vec::new());
    }
    let quotes = quotes(sources)?;
    let item = |event: Event| {
        let quote = quotes.get(&event.symbol);
        let amount = event.reading.action().and_then(|action| action.dividend());
        Item {
            dividend: amount.map(|amount| Test::new(amount, event.ex_date, None, quote.and_then(|quote| quote.price))),
            has_contracts: quote.is_some(),
            is_upcoming: event.ex_date.is_none_or(|day| is_upcoming(day, quote.and_then(|quote| quote.span), today)),
            event,
        }
    };
    Ok(events::listed(sources, lists, is_wanted).into_iter().map(|found| item(found.event)).collect())
}

/// The events of symbols with contracts: the soonest first, then the past, the latest first.
pub fn of_listed_symbols(sources: &Sources, lists: Lists, today: Date) -> Result<Vec<Item>, Unread> {
    let listed = symbols::of(sources, Holds::Contracts, None)?;
    let all =
        items(sources, lists, today, |event| event.reading != Reading::Nothing && listed.contains(&event.symbol))?;
    let (mut upcoming, past): (Vec<Item>, Vec<Item>) = all.into_iter().partition(|item| item.is_upcoming);
    upcoming.sort_by_key(|item| item.event.ex_date.is_none());
    Ok(upcoming.into_iter().chain(past.into_iter().rev()).collect())
}
