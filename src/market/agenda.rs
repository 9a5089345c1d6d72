//! What is coming and what is past: the listed events, with dividends judged by the newest loaded price.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::choose::Lists;
use super::days::Span;
use super::events::InList;
use super::{
    Cite, FileKind, LoadedSource, Request, Sources, Start, Unread, choose, events, notice, symbols,
};
use crate::adjust::dividend::{Class, Test};
use crate::model::{Action, Date, Kind, Price, Reading, Rules, Scenario, Symbol};
use crate::read::{Content, Event};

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
        action.is_some_and(|action| {
            !action.is_only(Kind::Dividend) || self.class() != Some(Class::Ordinary)
        })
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

fn quote(sources: &Sources, symbol: &Symbol) -> Result<Option<Quote>, Unread> {
    let request = Request::new(symbol.clone(), Start::Symbol, Rules::default());
    let offered = choose::contracts(sources, &request, None)?.offered;
    let price = offered
        .iter()
        .find_map(|one| Scenario::spot_of(one.listing.share_price, &one.listing.contracts));
    Ok(offered.first().map(|best| Quote {
        price,
        contracts: best.listing.contracts.len(),
        span: best.from.span,
        layout: best.from.source.layout,
    }))
}

pub fn quotes(sources: &Sources) -> Result<BTreeMap<&Symbol, Quote>, Unread> {
    let mut quotes = BTreeMap::new();
    for symbol in symbols::of(sources, FileKind::Contracts, None)? {
        quotes.extend(quote(sources, symbol)?.map(|quote| (symbol, quote)));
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
            dividend: amount.map(|amount| {
                Test::new(amount, event.ex_date, None, quote.and_then(|quote| quote.price))
            }),
            has_contracts: quote.is_some(),
            is_upcoming: event
                .ex_date
                .is_none_or(|day| is_upcoming(day, quote.and_then(|quote| quote.span), today)),
            event,
        }
    };
    Ok(events::listed(sources, lists, events::ALL_DAYS, None, is_wanted)
        .into_iter()
        .map(|found| item(found.event))
        .collect())
}

/// The events of symbols with contracts: the soonest first, then the past, the latest first.
pub fn of_listed_symbols(
    sources: &Sources,
    lists: Lists,
    today: Date,
) -> Result<Vec<Item>, Unread> {
    let listed = symbols::of(sources, FileKind::Contracts, None)?;
    let all = items(sources, lists, today, |event| {
        event.reading != Reading::Nothing && listed.contains(&event.symbol)
    })?;
    let (mut upcoming, past): (Vec<Item>, Vec<Item>) =
        all.into_iter().partition(|item| item.is_upcoming);
    upcoming.sort_by_key(|item| item.event.ex_date.is_none());
    Ok(upcoming.into_iter().chain(past.into_iter().rev()).collect())
}

/// The ex-date and symbol of every event that a list or a circular has on these days.
pub fn announced(
    sources: &Sources,
    lists: Lists,
    days: RangeInclusive<Date>,
) -> BTreeSet<(Date, Symbol)> {
    let within = Some(*days.start())..=Some(*days.end());
    let listed =
        events::listed(sources, lists, within, None, |event| event.reading != Reading::Nothing);
    let listed =
        listed.into_iter().filter_map(|found| Some((found.event.ex_date?, found.event.symbol)));
    let printed = notice::circulars(sources)
        .filter_map(|found| found.circular.ex_date.zip(found.circular.symbol.clone()));
    listed.chain(printed.filter(|(day, _)| days.contains(day))).collect()
}

/// The circulars that cannot be placed among the days, as they lack the symbol or the ex-date.
pub fn unplaced_circulars(sources: &Sources) -> Vec<Cite> {
    let unplaced = notice::circulars(sources)
        .filter(|found| found.circular.ex_date.is_none() || found.circular.symbol.is_none());
    unplaced.map(|found| found.from.cite()).collect()
}

/// The day that the newest contracts describe. Where that is only known roughly, today if it can be.
pub fn day_described(sources: &Sources, today: Date) -> Result<Option<Date>, Unread> {
    let spans = symbols::files(sources, FileKind::Contracts, None)?
        .into_iter()
        .filter_map(|dated| dated.span);
    Ok(spans
        .map(|span| if (span.first..=span.last).contains(&today) { today } else { span.first })
        .max())
}

/// The events of these days whose symbols have futures and options. Where no file says which have, all of them.
pub fn with_contracts(
    sources: &Sources,
    days: RangeInclusive<Date>,
) -> Result<Vec<(Date, Symbol)>, Unread> {
    let mut known = symbols::all(sources, days.end().succ_opt())?;
    let announced = announced(sources, Lists::All, days.clone());
    let printed: BTreeSet<&Symbol> =
        notice::circulars(sources).filter_map(|found| found.circular.symbol.as_ref()).collect();
    // A merger takes its symbol out of the later files.
    let ends_contracts = |event: &Event| event.reading.action().is_some_and(Action::ends_contracts);
    let within = Some(*days.start())..=Some(*days.end());
    for InList { event, .. } in events::listed(sources, Lists::All, within, None, ends_contracts) {
        if !known.contains(&event.symbol) {
            known.extend(
                symbols::of(sources, FileKind::Contracts, event.ex_date)?.get(&event.symbol),
            );
        }
    }
    let has_contracts =
        |symbol: &Symbol| known.is_empty() || known.contains(symbol) || printed.contains(symbol);
    Ok(announced.into_iter().filter(|(_, symbol)| has_contracts(symbol)).collect())
}

/// The symbol's price in the newest contracts.
pub fn price(sources: &Sources, symbol: &Symbol) -> Result<Option<Price>, Unread> {
    Ok(quote(sources, symbol)?.and_then(|quote| quote.price))
}

/// The day of the newest file of a kind, among those that speak first.
pub fn newest_day(sources: &Sources, kind: FileKind) -> Option<Date> {
    let standing = sources.of_kind(kind).next()?.standing;
    sources
        .of_kind(kind)
        .filter(|dated| dated.standing == standing)
        .filter_map(|dated| dated.span?.as_of())
        .max()
}

/// The last ex-date of any action list.
pub fn last_listed_day(sources: &Sources) -> Option<Date> {
    let last = |dated: &LoadedSource| {
        if let Content::Actions(events) = &dated.source.content {
            events.last()?.ex_date
        } else {
            None
        }
    };
    sources.of_kind(FileKind::Actions).filter_map(last).max()
}
