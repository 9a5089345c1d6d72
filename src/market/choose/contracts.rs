//! Which files give a symbol's old contracts, and which may fill in what the best one lacks.

use super::{ChosenFiles, days_between, for_request};
use crate::market::{FileKind, FullSource, LoadedSource, Request, Sources, UnreadFile};
use crate::model::{Date, Exchange, Symbol};
use crate::read::Listing;

/// Prices and open interest are borrowed from a file that is at most this many days away.
const MOST_DAYS_APART: i64 = 7;
/// The same limit, where the day of either file is only a guess.
const MOST_DAYS_APART_UNDATED: i64 = 31;
/// A full list is preferred to a bhavcopy that is at most this many days away.
const MOST_DAYS_TO_STAND_IN: i64 = 6;

/// One symbol's contracts on one exchange, with the file that they are from.
#[derive(Clone, Copy)]
pub struct FileListing<'a> {
    pub from: FullSource<'a>,
    pub listing: &'a Listing,
}

/// A symbol's contracts in the usable files.
pub struct ChosenContracts<'a> {
    /// The listings of one exchange, the best first.
    pub offered: Vec<FileListing<'a>>,
    /// The listings of the other exchange, which are never mixed in.
    pub on_other_exchange: Vec<FileListing<'a>>,
    pub files: ChosenFiles<'a>,
}

/// The contracts of the request's symbol from before an ex-date. The exchange is the one asked for,
/// else NSE, else the only one there is.
pub fn contracts<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
) -> Result<ChosenContracts<'a>, UnreadFile> {
    let files = for_request(sources, request, FileKind::Contracts, ex_date)?;
    let all: Vec<FileListing> =
        files.usable.iter().flat_map(|&file| listings(file, &request.symbol)).collect();

    let loaded = all.iter().filter_map(|offered| offered.listing.exchange);
    let exchange = request.exchange.or(loaded.min_by_key(|&exchange| exchange != Exchange::Nse));
    let (mut offered, on_other_exchange): (Vec<FileListing>, Vec<FileListing>) =
        all.into_iter().partition(|offered| exchanges_match(offered.listing.exchange, exchange));

    // Two sorts of file go last: one whose contracts have all expired by the ex-date, and an option
    // chain, which has only one expiry's strikes.
    offered.sort_by_key(|offered| {
        let has_expired = offered.listing.contracts.last().map(|last| last.expiry) < ex_date;
        (has_expired, offered.from.contracts().is_some_and(|file| file.is_option_chain))
    });
    Ok(ChosenContracts { offered, on_other_exchange, files })
}

/// A symbol's contracts in one file, on each exchange that the file has.
pub(super) fn listings<'a>(
    from: FullSource<'a>,
    symbol: &Symbol,
) -> impl Iterator<Item = FileListing<'a>> + use<'a> {
    let listings = from.contracts().and_then(|file| file.listings.get(symbol));
    listings.into_iter().flatten().map(move |listing| FileListing { from, listing })
}

/// A file or a request that names no exchange matches either.
pub(super) fn exchanges_match(a: Option<Exchange>, b: Option<Exchange>) -> bool {
    a.is_none() || b.is_none() || a == b
}

/// Whether `list` is a full list that is near enough in time to be used in place of a bhavcopy,
/// which has no tick or limit.
pub fn may_stand_in_for(list: &LoadedSource, bhavcopy: &LoadedSource) -> bool {
    bhavcopy.is_bhavcopy()
        && !list.is_bhavcopy()
        && days_between(list.likely_day, bhavcopy.likely_day) <= MOST_DAYS_TO_STAND_IN
        && (list.is_dated() || list.is_named_by_user())
}

/// Whether one file of contracts may fill in what the other lacks.
pub fn are_of_the_same_days(a: &LoadedSource, b: &LoadedSource) -> bool {
    let both_have_a_day =
        [a, b].iter().all(|file| file.span.is_some_and(|span| span.as_of().is_some()));
    let most = if both_have_a_day { MOST_DAYS_APART } else { MOST_DAYS_APART_UNDATED };
    days_between(a.likely_day, b.likely_day) <= most
}
