//! Held symbols that the current contracts lack. Each may be a share under a name that has changed.

use std::collections::BTreeSet;

use chrono::TimeDelta;

use crate::market::changes::ContractDays;
use crate::market::files::symbols;
use crate::market::inquiry::Inquiry;
use crate::market::{FileKind, Finding, FullSource, Sources, UnreadFile};
use crate::model::{Date, Position, Scenario, Symbol};
use crate::read::is_index;

/// A back office may go on writing an old name for a while, so the contracts of a book's day,
/// and of a day, a week and a month before it, are read.
const DAYS_BACK: [i64; 4] = [0, 1, 7, 31];

/// Reads the older contracts that may show a change of name: those of the day on which the newest
/// list was got, and those that [`held`] needs.
pub fn read_for_names(sources: &Sources, ex_date: Option<Date>) -> Result<(), UnreadFile> {
    let days = ContractDays::of(sources, None);
    if !days.can_be_compared() {
        return Ok(());
    }

    // A whole market's action list has the names of the day that it was got. A user's own list may
    // have older ones.
    if let Some(list) = sources.fully_read(FileKind::Actions).next() {
        let reach = if list.list_cover().is_whole_market { &DAYS_BACK[..1] } else { &DAYS_BACK };
        read_back(&days, list.likely_day.min(days.newest()), reach)?;
    }
    // `held` is called only for the files that it asks to be read.
    held(sources, ex_date).map(drop)
}

/// The held symbols that the contracts for an ex-date lack.
pub fn held(sources: &Sources, ex_date: Option<Date>) -> Result<BTreeSet<&Symbol>, UnreadFile> {
    let found = in_books(sources, &symbols::books(sources, ex_date)?, ex_date)?;
    Ok(found.into_iter().map(|(_, symbol)| symbol).collect())
}

/// The symbols with open positions in these books that no whole market's contracts have. Older
/// contracts are read first, since they may show a new name.
fn in_books<'a>(
    sources: &Sources,
    books: &[FullSource<'a>],
    ex_date: Option<Date>,
) -> Result<Vec<(FullSource<'a>, &'a Symbol)>, UnreadFile> {
    let files =
        if books.is_empty() { Vec::new() } else { symbols::contract_files(sources, ex_date)? };
    let newest = files.iter().filter_map(|file| file.first_day()).max();

    let mut unlisted = Vec::new();
    for &from in books {
        let Some(book) = from.book() else { continue };
        for candidate in sources.sometimes_unlisted() {
            let Some((symbol, positions)) = book.samples.get_key_value(candidate) else { continue };
            let is_open = positions.iter().any(|held| Some(held.expiry) >= newest.max(ex_date));
            if is_open && !is_index(symbol.as_str()) && !files.iter().any(|file| file.lists(symbol))
            {
                unlisted.push((from, symbol));
            }
        }
    }

    let days = ContractDays::of(sources, None);
    for (from, _) in &unlisted {
        read_back(&days, from.likely_day.or(newest), &DAYS_BACK)?;
    }
    // A file of a few symbols does not show that any other is unlisted.
    if !files.iter().any(|file| file.is_whole_market()) {
        unlisted.clear();
    }
    Ok(unlisted)
}

/// Reads the contracts of each of so many days before `from`.
fn read_back(days: &ContractDays, from: Option<Date>, reach: &[i64]) -> Result<(), UnreadFile> {
    let Some(from) = from else { return Ok(()) };
    reach.iter().try_for_each(|&back| days.read_those_of(from - TimeDelta::days(back)))
}

/// The findings on the event's own symbol, and on any other whose positions fit its contracts.
pub fn findings(
    inquiry: &Inquiry,
    scenario: &Scenario,
    books: &[FullSource],
) -> Result<Vec<Finding>, UnreadFile> {
    // The contracts of another time say nothing about a scenario's, or a circular's.
    let is_from_a_circular = inquiry.notice.is_some() && scenario.as_of.is_none();
    if inquiry.request.own_scenario().is_some() || is_from_a_circular {
        return Ok(Vec::new());
    }

    let mut findings = Vec::new();
    for (from, symbol) in in_books(inquiry.sources, books, inquiry.ex_date)? {
        let positions = from.book().and_then(|book| book.samples.get(symbol));
        if *symbol == inquiry.request.symbol {
            findings.push(Finding::HeldSymbolNotListed);
        } else if positions
            .is_some_and(|positions| positions.iter().all(|held| fits(held, scenario)))
        {
            findings.push(Finding::MayBeRenamed { source: from.cite(), symbol: symbol.clone() });
        }
    }
    Ok(findings)
}

/// Whether a position could be in one of a scenario's contracts.
fn fits(held: &Position, scenario: &Scenario) -> bool {
    let is_listed = scenario
        .contracts
        .iter()
        .any(|listed| listed.expiry == held.expiry && listed.strike == held.strike);
    let is_whole_lots =
        scenario.lot_of(held.expiry).is_none_or(|lot| held.quantity.get() % lot.get() == 0);
    is_listed && is_whole_lots
}
