//! What is coming and what is past: the listed events, with dividends judged by the newest loaded
//! price.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use foldhash::fast::RandomState;

use super::events::{self, ListScope, ListedEvent};
use super::notice;
use super::overruled::EventStatus;
use crate::adjust::dividend::{DividendClass, DividendTest};
use crate::market::files::days::DaySpan;
use crate::market::files::symbols;
use crate::market::ladder::quotes::Quote;
pub use crate::market::ladder::quotes::quotes;
use crate::market::{Citation, FileKind, Sources, UnreadFile};
use crate::model::{Action, ActionKind, ActionReading, Date, Symbol};
use crate::read::Event;

/// A listed event, with what the newest contracts say about it.
#[derive(Debug, Clone, PartialEq)]
pub struct AgendaItem {
    pub event: Event,
    /// The test of whether a dividend is large enough to be adjusted.
    pub dividend: Option<DividendTest>,
    /// The symbol has contracts in a loaded file.
    pub has_contracts: bool,
    /// The event was still to come when the newest contracts were made, or is today where their day
    /// is not known.
    pub is_upcoming: bool,
}

impl AgendaItem {
    fn new(event: &Event, quote: Option<&Quote>, today: Date) -> Self {
        let price = quote.and_then(|quote| quote.price);
        let span = quote.and_then(|quote| quote.span);
        let amount = event.reading.action().and_then(Action::dividend);
        Self {
            event: event.clone(),
            dividend: amount.map(|amount| DividendTest::new(amount, event.ex_date, None, price)),
            has_contracts: quote.is_some(),
            is_upcoming: event.ex_date.is_none_or(|day| is_upcoming(day, span, today)),
        }
    }

    pub fn class(&self) -> Option<DividendClass> {
        self.dividend?.class()
    }

    /// Whether the event changes the contracts, as far as can be told.
    pub fn adjusts(&self) -> bool {
        let action = self.event.reading.action();
        action.is_some_and(|action| {
            !action.is_only(ActionKind::Dividend) || self.class() != Some(DividendClass::Ordinary)
        })
    }

    /// The action in notation, or else the list's own words.
    pub fn title(&self) -> String {
        self.event.reading.action().map_or_else(|| self.event.text.to_string(), ToString::to_string)
    }
}

/// Whether an ex-date was still to come when the contracts of `span` were made.
fn is_upcoming(ex_date: Date, span: Option<DaySpan>, today: Date) -> bool {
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
    lists: ListScope,
    today: Date,
    is_wanted: impl Fn(&Event) -> bool,
) -> Result<Vec<AgendaItem>, UnreadFile> {
    if !sources.has(FileKind::Actions) {
        return Ok(Vec::new());
    }

    let quotes = quotes(sources)?;
    let mut items = Vec::new();
    for ListedEvent { event, .. } in events::listed(sources, lists, events::ALL_DAYS, None) {
        if is_wanted(event) {
            items.push(AgendaItem::new(event, quotes.get(&event.symbol), today));
        }
    }
    Ok(items)
}

/// The events of symbols with contracts: the soonest first, then the past, the latest first.
pub fn of_listed_symbols(
    sources: &Sources,
    lists: ListScope,
    today: Date,
) -> Result<Vec<AgendaItem>, UnreadFile> {
    let listed: HashSet<&Symbol, RandomState> =
        symbols::listed(sources, None)?.into_iter().collect();
    let all = items(sources, lists, today, |event| {
        event.reading != ActionReading::Nothing && listed.contains(&event.symbol)
    })?;

    let (mut upcoming, past): (Vec<AgendaItem>, Vec<AgendaItem>) =
        all.into_iter().partition(|item| item.is_upcoming);
    upcoming.sort_by_key(|item| item.event.ex_date.is_none());
    Ok(upcoming.into_iter().chain(past.into_iter().rev()).collect())
}

/// The ex-date and symbol of every event that a list or a circular has on these days, and of those
/// that a newer list has withdrawn.
pub fn announced(
    sources: &Sources,
    lists: ListScope,
    days: RangeInclusive<Date>,
) -> BTreeSet<(Date, Symbol)> {
    let mut announced = BTreeSet::new();
    for ListedEvent { event, status, .. } in
        events::ever_listed(sources, lists, events::ex_dates(&days), None)
    {
        if let Some(day) = event.ex_date
            && event.reading != ActionReading::Nothing
            && !matches!(status, EventStatus::Moved { .. })
        {
            announced.insert((day, event.symbol.clone()));
        }
    }

    for found in notice::circulars(sources) {
        if let (Some(day), Some(symbol)) = (found.circular.ex_date, &found.circular.symbol)
            && days.contains(&day)
        {
            announced.insert((day, symbol.clone()));
        }
    }
    announced
}

/// The circulars that cannot be placed among the days, as they lack the symbol or the ex-date.
pub fn unplaced_circulars(sources: &Sources) -> Vec<Citation> {
    let unplaced = notice::circulars(sources)
        .filter(|found| found.circular.ex_date.is_none() || found.circular.symbol.is_none());
    unplaced.map(|found| found.from.cite()).collect()
}

/// The day that the newest contracts describe. Where they may be of several days, that is today if
/// today is among them, and else the first.
pub fn day_described(sources: &Sources, today: Date) -> Result<Option<Date>, UnreadFile> {
    let spans =
        symbols::contract_files(sources, None)?.into_iter().filter_map(|loaded| loaded.span);
    Ok(spans.map(|span| if span.contains(today) { today } else { span.first }).max())
}

/// The events of these days whose symbols have futures and options. Where no file says which have,
/// all of them.
pub fn events_with_contracts(
    sources: &Sources,
    days: RangeInclusive<Date>,
) -> Result<Vec<(Date, Symbol)>, UnreadFile> {
    let day_after = days.end().succ_opt();
    let mut known = symbols::listed(sources, day_after)?;
    known.extend(symbols::held(sources, day_after)?);
    // Open orders alone do not say which symbols have contracts.
    if !known.is_empty() {
        known.extend(symbols::of_accounts(sources, day_after)?);
    }

    // A merger takes its symbol out of the later files.
    for ListedEvent { event, .. } in
        events::listed(sources, ListScope::All, events::ex_dates(&days), None)
    {
        if event.reading.action().is_some_and(Action::ends_contracts)
            && !known.contains(&event.symbol)
            && let Some(symbol) = symbols::listed(sources, event.ex_date)?.take(&event.symbol)
        {
            known.insert(symbol);
        }
    }

    let mut announced = announced(sources, ListScope::All, days);
    if !known.is_empty() {
        known.extend(notice::circulars(sources).filter_map(|found| found.circular.symbol.as_ref()));
        announced.retain(|(_, symbol)| known.contains(symbol));
    }
    Ok(announced.into_iter().collect())
}

/// The day of the newest file of a kind: among the named ones, if there are any.
pub fn newest_day(sources: &Sources, kind: FileKind) -> Option<Date> {
    let are_named = sources.of_kind(kind).next()?.is_named_by_user();
    let files = sources
        .of_kind(kind)
        .filter(|file| file.is_named_by_user() == are_named && !file.is_broken());
    files.filter_map(|file| file.span?.as_of()).max()
}
