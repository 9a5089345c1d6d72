//! Which contracts of the ex-date or later a result is compared with.

use std::cmp::Reverse;

use super::{exchanges_match, listings};
use crate::market::files::days::Timing;
use crate::market::{FileKind, FullSource, LoadedSource, Sources, UnreadFile};
use crate::model::{Date, Exchange, Symbol};
use crate::read::{FileId, Listing};

/// No stock contract lives longer, so a later file shares none with the ex-date.
const DAYS_A_CONTRACT_LIVES: i64 = 100;

/// A later file, and the symbol's contracts in it. After a merger it has none.
pub struct LaterFile<'a> {
    pub from: FullSource<'a>,
    pub listing: Option<&'a Listing>,
}

/// The first dated contracts of the ex-date or later, on the same exchange.
pub fn later_contracts<'a>(
    sources: &'a Sources,
    symbol: &Symbol,
    exchange: Option<Exchange>,
    ex_date: Date,
) -> Result<Option<LaterFile<'a>>, UnreadFile> {
    let mut later = Vec::new();
    for file in sources.of_kind(FileKind::Contracts) {
        if !file.is_dated() || file.is_own_output_in_folder() {
            continue;
        }

        let days_after = file.first_day().map(|day| (day - ex_date).num_days());
        let is_soon_after =
            days_after.is_some_and(|days| (0..=DAYS_A_CONTRACT_LIVES).contains(&days));
        let is_of_the_exchange = file.exchanges.is_empty()
            || exchange.is_none_or(|exchange| file.exchanges.contains(&exchange));
        if is_soon_after && is_of_the_exchange {
            later.push(file);
        }
    }

    later.sort_by_key(|file| (file.first_day(), file.is_broken(), file.is_bhavcopy()));
    first_to_answer(&later, symbol, exchange)
}

/// The best of the files that were given to compare with, on whichever side of the ex-date they
/// lie.
pub fn given_to_compare<'a>(
    sources: &'a Sources,
    files: &[FileId],
    symbol: &Symbol,
    exchange: Option<Exchange>,
    ex_date: Option<Date>,
) -> Result<Option<LaterFile<'a>>, UnreadFile> {
    let mut given: Vec<&LoadedSource> =
        files.iter().flat_map(|file| sources.of_file(file)).collect();
    let has_a_book = given.iter().any(|file| file.kind() == FileKind::Book);
    given.retain(|file| file.kind() == FileKind::Contracts);

    // A folder that was given for its book may also hold the old contracts.
    if has_a_book && ex_date.is_some() {
        given.retain(|file| file.span.is_none() || file.timing(ex_date) != Timing::Before);
    }

    // The first file of the ex-date or later is the best. The others follow, the newest first.
    given.sort_by_key(|file| {
        let day_after =
            if file.timing(ex_date) == Timing::OnOrAfter { file.first_day() } else { None };
        (day_after.unwrap_or(Date::MAX), Reverse(file.likely_day), file.is_bhavcopy())
    });

    let on_the_same_exchange = first_to_answer(&given, symbol, exchange)?;
    if on_the_same_exchange.as_ref().is_some_and(|later| later.listing.is_some()) {
        return Ok(on_the_same_exchange);
    }
    if let Some(on_any_exchange) = first_to_answer(&given, symbol, None)? {
        return Ok(Some(on_any_exchange));
    }

    let Some(best) = given.first() else { return Ok(None) };
    Ok(Some(LaterFile { from: best.read()?, listing: None }))
}

/// The first file that has the symbol, or that shows it to be listed no more. Where it has the
/// symbol on both exchanges and either will do, NSE's is taken, which sorts first.
fn first_to_answer<'a>(
    ranked: &[&'a LoadedSource],
    symbol: &Symbol,
    exchange: Option<Exchange>,
) -> Result<Option<LaterFile<'a>>, UnreadFile> {
    for file in ranked {
        let from = file.read()?;
        let all = listings(from, symbol).map(|offered| offered.listing);
        let listing = all
            .filter(|listing| exchanges_match(listing.exchange, exchange))
            .min_by_key(|listing| listing.exchange);
        if listing.is_some() || from.is_whole_market() {
            return Ok(Some(LaterFile { from, listing }));
        }
    }
    Ok(None)
}
