//! What is coming and what is past: the listed events, with dividends judged by the newest loaded price.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::RangeInclusive;

use chrono::TimeDelta;
use foldhash::fast::RandomState;

use super::events::{self, Fate, InList, Lists};
use super::notice;
use crate::adjust::dividend::{Class, Test};
use crate::market::files::days::Span;
use crate::market::files::symbols;
use crate::market::{Cite, FileKind, FullSource, Request, Sources, Start, Unread, choose};
use crate::model::{Action, Date, Kind, Price, Reading, Rules, Scenario, Symbol};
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
        action.is_some_and(|action| {
            !action.is_only(Kind::Dividend) || self.class() != Some(Class::Ordinary)
        })
    }

    /// The action in notation, or else the list's own words.
    pub fn title(&self) -> String {
        self.event.reading.action().map_or_else(|| self.event.text.to_string(), ToString::to_string)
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
    let price = match price {
        None if !offered.is_empty() => {
            recent_close(sources, &request, None)?.map(|(_, close)| close)
        }
        price => price,
    };
    Ok(offered.first().map(|best| Quote {
        price,
        contracts: best.listing.contracts.len(),
        span: best.from.span,
        layout: best.from.layout(),
    }))
}

/// The newest cash close from before an ex-date, unless it is too old to judge a dividend by.
pub fn recent_close<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
) -> Result<Option<(FullSource<'a>, Price)>, Unread> {
    const A_QUARTER: TimeDelta = TimeDelta::days(92);
    let since = ex_date.into_iter().chain(sources.newest_day()).min().map(|day| day - A_QUARTER);
    choose::newest_close(sources, request, since, ex_date)
}

pub fn quotes(sources: &Sources) -> Result<BTreeMap<&Symbol, Quote>, Unread> {
    let mut quotes = BTreeMap::new();
    for symbol in symbols::listed(sources, None)? {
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
    if !sources.has(FileKind::Actions) {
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
    let listed =
        events::listed(sources, lists, events::ALL_DAYS, None).into_iter().map(|found| found.event);
    Ok(listed.filter(|event| is_wanted(event)).cloned().map(item).collect())
}

/// The events of symbols with contracts: the soonest first, then the past, the latest first.
pub fn of_listed_symbols(
    sources: &Sources,
    lists: Lists,
    today: Date,
) -> Result<Vec<Item>, Unread> {
    let listed: HashSet<&Symbol, RandomState> =
        symbols::listed(sources, None)?.into_iter().collect();
    let all = items(sources, lists, today, |event| {
        event.reading != Reading::Nothing && listed.contains(&event.symbol)
    })?;
    let (mut upcoming, past): (Vec<Item>, Vec<Item>) =
        all.into_iter().partition(|item| item.is_upcoming);
    upcoming.sort_by_key(|item| item.event.ex_date.is_none());
    Ok(upcoming.into_iter().chain(past.into_iter().rev()).collect())
}

/// The ex-date and symbol of every event that a list or a circular has on these days, and of those
/// that a newer list has withdrawn.
pub fn announced(
    sources: &Sources,
    lists: Lists,
    days: RangeInclusive<Date>,
) -> BTreeSet<(Date, Symbol)> {
    let mut announced = BTreeSet::new();
    for InList { event, fate, .. } in
        events::ever_listed(sources, lists, Some(*days.start())..=Some(*days.end()), None)
    {
        if event.reading != Reading::Nothing && !matches!(fate, Fate::Moved { .. }) {
            announced.extend(event.ex_date.map(|day| (day, event.symbol.clone())));
        }
    }

    let printed = notice::circulars(sources)
        .filter_map(|found| found.circular.ex_date.zip(found.circular.symbol.clone()));
    announced.extend(printed.filter(|(day, _)| days.contains(day)));
    announced
}

/// The circulars that cannot be placed among the days, as they lack the symbol or the ex-date.
pub fn unplaced_circulars(sources: &Sources) -> Vec<Cite> {
    let unplaced = notice::circulars(sources)
        .filter(|found| found.circular.ex_date.is_none() || found.circular.symbol.is_none());
    unplaced.map(|found| found.from.cite()).collect()
}

/// The day that the newest contracts describe. Where that is only known roughly, today if it can be.
pub fn day_described(sources: &Sources, today: Date) -> Result<Option<Date>, Unread> {
    let spans =
        symbols::contract_files(sources, None)?.into_iter().filter_map(|loaded| loaded.span);
    Ok(spans
        .map(|span| if (span.first..=span.last).contains(&today) { today } else { span.first })
        .max())
}

/// The events of these days whose symbols have futures and options. Where no file says which have, all of them.
pub fn with_contracts(
    sources: &Sources,
    days: RangeInclusive<Date>,
) -> Result<Vec<(Date, Symbol)>, Unread> {
    let mut known = symbols::listed(sources, days.end().succ_opt())?;
    known.extend(symbols::held(sources, days.end().succ_opt())?);
    if !known.is_empty() {
        known.extend(symbols::of_accounts(sources, days.end().succ_opt())?);
    }
    let announced = announced(sources, Lists::All, days.clone());
    let printed: BTreeSet<&Symbol> =
        notice::circulars(sources).filter_map(|found| found.circular.symbol.as_ref()).collect();
    // A merger takes its symbol out of the later files.
    for InList { event, .. } in
        events::listed(sources, Lists::All, Some(*days.start())..=Some(*days.end()), None)
    {
        if event.reading.action().is_some_and(Action::ends_contracts)
            && !known.contains(&event.symbol)
        {
            known.extend(symbols::listed(sources, event.ex_date)?.get(&event.symbol));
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
    let are_named = sources.of_kind(kind).next()?.is_named();
    let speaking =
        sources.of_kind(kind).filter(|file| file.is_named() == are_named && !file.is_broken());
    speaking.filter_map(|file| file.span?.as_of()).max()
}
