//! Which files are used. This is the one place that decides it, for every kind of file and both
//! front ends.
//!
//! 1. A file of the ex-date or later never gives an old figure. The first of them is evidence.
//! 2. Files that were named speak first. Among the others the newer wins, in whichever folder it lies.
//! 3. A file that is surely from before the ex-date ranks above one that may be.
//! 4. Every named file is considered, but of the folders only the best of each layout.
//! 5. A broken file stops the choice, unless a file that is at least as new has answered.
//!
//! A folder's files are at first read only as far as their day. The choice stops with [`Unread`]
//! at one that it must look into, and the caller reads that file and asks again. So the result
//! never depends on what happened to be read.

mod accounts;
mod books;
mod later_books;
mod later_contracts;

pub use accounts::account_files;
pub use books::{OldBooks, holds, old_books, overlap};
pub use later_books::later_books;
pub use later_contracts::{LaterFile, evidence, to_compare};

use super::files::days::{Known, Side};
use super::{Extent, FileKind, FullSource, LoadedSource, Request, Sources, Unread};
use crate::model::calendar::days_apart;
use crate::model::{Date, Exchange, Price, Symbol};
use crate::read::{Content, Listing};

/// A file of this many symbols is a whole market's, so a symbol that it lacks is not listed.
const A_WHOLE_MARKET: usize = 50;

/// Prices and open interest are borrowed only from a file of about the same day, or of the same
/// month if one has no day.
const DAYS_APART: i64 = 7;
const DAYS_APART_UNDATED: i64 = 31;

/// The files of one kind for the last cum day. Books have [`OldBooks`].
#[derive(Default)]
pub struct Choice<'a> {
    /// The best first.
    pub usable: Vec<FullSource<'a>>,
    /// Files of the ex-date or later, the earliest first.
    pub too_late: Vec<&'a LoadedSource>,
    /// A folder's files that only their time of change ranks below a usable one.
    pub rivals: Vec<&'a LoadedSource>,
    /// A folder's file from before the ex-date that is newer than the named one that is used.
    pub newer: Option<&'a LoadedSource>,
}

/// One symbol's contracts on one exchange, with their source.
#[derive(Clone, Copy)]
pub struct Offered<'a> {
    pub from: FullSource<'a>,
    pub listing: &'a Listing,
}

/// The files of a kind that a request may take figures from, the best first.
pub fn candidates<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
) -> Vec<&'a LoadedSource> {
    sources.of_kind(kind).filter(|file| request.may_take_from(&file.id().file)).collect()
}

/// The choice among the [`candidates`] that speak of the request's symbol.
pub fn for_request<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<Choice<'a>, Unread> {
    let is_wanted = |file: FullSource| speaks_of(file, &request.symbol, request.exchange);
    before_ex_date(&candidates(sources, request, kind), ex_date, is_wanted)
}

/// The choice among all files of contracts, whatever symbols they have.
pub fn contracts_of_any_symbol(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<Choice<'_>, Unread> {
    before_ex_date(&sources.of_kind(FileKind::Contracts).collect::<Vec<_>>(), ex_date, |_| true)
}

fn before_ex_date<'a>(
    candidates: &[&'a LoadedSource],
    ex_date: Option<Date>,
    is_wanted: impl Fn(FullSource) -> bool,
) -> Result<Choice<'a>, Unread> {
    let mut choice = Choice::default();
    for group in candidates.chunk_by(|a, b| a.is_named() == b.is_named()) {
        read_those_of_unsure_day(group, ex_date)?;
        let (mut later, mut earlier): (Vec<&LoadedSource>, Vec<&LoadedSource>) =
            group.iter().partition(|file| file.side_of(ex_date) == Side::After);

        later.retain(|file| file.read().ok().is_none_or(&is_wanted));
        later.sort_by_key(|file| (!file.is_dated(), file.first_day()));
        choice.too_late.append(&mut later);

        earlier.sort_by_key(|file| file.side_of(ex_date));
        choice.usable = best_of_each_layout(&earlier, &is_wanted)?;
        if !choice.usable.is_empty() {
            earlier.retain(|other| choice.usable.iter().any(|used| is_rival(used, other)));
            choice.rivals = earlier;
            break;
        }
    }

    if let Some(named) = choice.usable.first().filter(|used| used.is_named()) {
        let mut unnamed = candidates.iter().copied().filter(|other| !other.is_named());
        choice.newer = unnamed.find(|other| {
            other.is_of_a_later_day_than(named) && other.side_of(ex_date) == Side::Before
        });
    }
    Ok(choice)
}

/// The first rows of a list cannot date it by its expiries, nor always tell on which side of the
/// ex-date it lies.
fn read_those_of_unsure_day(
    candidates: &[&LoadedSource],
    ex_date: Option<Date>,
) -> Result<(), Unread> {
    for file in candidates.iter().filter(|file| file.extent == Extent::Glance) {
        let is_vague = file.span.is_none_or(|span| span.known == Known::Expiries);
        if file.kind() == FileKind::Contracts && (is_vague || file.side_of(ex_date) == Side::Either)
        {
            file.read()?;
        }
    }
    Ok(())
}

/// Goes down the ranking. A folder's files of one layout end at the first that has the answer, or
/// that shows there to be none.
fn best_of_each_layout<'a>(
    ranked: &[&'a LoadedSource],
    is_wanted: impl Fn(FullSource) -> bool,
) -> Result<Vec<FullSource<'a>>, Unread> {
    let (mut usable, mut answered): (Vec<FullSource>, Vec<FullSource>) = (Vec::new(), Vec::new());
    for &file in ranked {
        let is_outranked =
            !file.is_named() && answered.iter().any(|first| is_another_day_of(first, file));
        if is_outranked
            || (file.is_broken() && (!answered.is_empty() || has_a_sound_twin(file, ranked)))
        {
            continue;
        }

        let file = file.read()?;
        if is_wanted(file) {
            usable.push(file);
        }
        if is_wanted(file) || is_whole_market(file) {
            answered.push(file);
        }
    }
    Ok(usable)
}

/// The exchange publishes one file a day, so a second download of it that failed loses nothing.
fn has_a_sound_twin(broken: &LoadedSource, all: &[&LoadedSource]) -> bool {
    broken.is_dated()
        && all.iter().any(|other| {
            !other.is_broken()
                && other.kind() == broken.kind()
                && other.first_day() == broken.first_day()
        })
}

/// Whether `other` is another file of the same layout and exchange. The parts of one archive are not.
fn is_another_day_of(first: &LoadedSource, other: &LoadedSource) -> bool {
    let covers = first.exchanges.is_empty()
        || other.exchanges.iter().all(|one| first.exchanges.contains(one));
    first.layout() == other.layout() && first.id().file != other.id().file && covers
}

fn is_rival(used: &LoadedSource, other: &LoadedSource) -> bool {
    let is_same_day = used.first_day() == other.first_day();
    !used.is_named() && !other.is_broken() && is_another_day_of(used, other) && is_same_day
}

pub fn is_whole_market(file: FullSource) -> bool {
    let Some(contracts) = file.contracts() else { return false };
    contracts.listings.len() + file.source().other_symbols.len() >= A_WHOLE_MARKET
}

fn speaks_of(file: FullSource, symbol: &Symbol, exchange: Option<Exchange>) -> bool {
    match file.content() {
        Content::Contracts(_) => {
            listings(file, symbol).any(|offered| fits(offered.listing.exchange, exchange))
        }
        Content::Lots(lots) => lots.contains_key(symbol),
        Content::Limits(limits) => limits.contains_key(symbol),
        Content::Schemes(schemes) => schemes.contains_key(symbol),
        Content::Closes(closes) => closes.contains_key(symbol),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => rates.contains_key(symbol),
        // These are chosen by rules of their own.
        Content::Positions(_)
        | Content::Orders(_)
        | Content::Shares(_)
        | Content::Actions(_)
        | Content::Circular(_)
        | Content::Scenario(_)
        | Content::Holidays(_)
        | Content::NewNames(_) => false,
    }
}

/// A file that names no exchange fits either.
fn fits(a: Option<Exchange>, b: Option<Exchange>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

fn listings<'a>(
    from: FullSource<'a>,
    symbol: &Symbol,
) -> impl Iterator<Item = Offered<'a>> + use<'a> {
    let listings = from.contracts().and_then(|file| file.listings.get(symbol));
    listings.into_iter().flatten().map(move |listing| Offered { from, listing })
}

/// A symbol's contracts in the usable files.
pub struct ChosenContracts<'a> {
    /// Of one exchange, the best first.
    pub offered: Vec<Offered<'a>>,
    /// Those of the other exchange, which are never mixed in.
    pub elsewhere: Vec<Offered<'a>>,
    pub choice: Choice<'a>,
}

/// The exchange is the one asked for, else NSE, else the only one there is.
pub fn contracts<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
) -> Result<ChosenContracts<'a>, Unread> {
    let choice = for_request(sources, request, FileKind::Contracts, ex_date)?;
    let all: Vec<Offered> =
        choice.usable.iter().flat_map(|&file| listings(file, &request.symbol)).collect();
    let exchange =
        request.exchange.or(all.iter().filter_map(|offered| offered.listing.exchange).min());
    let (mut offered, elsewhere): (Vec<Offered>, Vec<Offered>) =
        all.into_iter().partition(|offered| fits(offered.listing.exchange, exchange));

    // A file whose contracts have all expired by the ex-date has nothing to adjust, and an option
    // chain has only one expiry's strikes.
    offered.sort_by_key(|offered| {
        let has_expired = offered.listing.contracts.last().map(|last| last.expiry) < ex_date;
        (has_expired, offered.from.contracts().is_some_and(|file| file.is_option_chain))
    });
    Ok(ChosenContracts { offered, elsewhere, choice })
}

/// A bhavcopy has no tick or limit, so a full list of the same week is the base, unless the
/// bhavcopy shows it to be outdated.
pub fn may_stand_in_for(list: &LoadedSource, bhavcopy: &LoadedSource) -> bool {
    let is_recent =
        list.likely_day.zip(bhavcopy.likely_day).is_none_or(|(a, b)| days_apart(a, b) < DAYS_APART);
    bhavcopy.is_bhavcopy()
        && !list.is_bhavcopy()
        && is_recent
        && (list.is_dated() || list.is_named())
}

/// Whether one file of contracts may fill in what the other lacks.
pub fn are_of_the_same_days(a: &LoadedSource, b: &LoadedSource) -> bool {
    let both_have_a_day =
        [a, b].iter().all(|file| file.span.is_some_and(|span| span.as_of().is_some()));
    let most = if both_have_a_day { DAYS_APART } else { DAYS_APART_UNDATED };
    a.likely_day.zip(b.likely_day).is_none_or(|(a, b)| days_apart(a, b) <= most)
}

/// The symbol's close on exactly this day. No other day's will do.
pub fn close<'a>(
    sources: &'a Sources,
    request: &Request,
    day: Date,
) -> Result<Option<(FullSource<'a>, Price)>, Unread> {
    let mut of_the_day = candidates(sources, request, FileKind::Closes);
    of_the_day.retain(|file| file.span.is_some_and(|span| (span.first, span.last) == (day, day)));
    of_the_day.sort_by_key(|file| file.is_broken());

    for file in of_the_day {
        let from = file.read()?;
        if let Content::Closes(closes) = from.content()
            && let Some(&close) = closes.get(&request.symbol)
        {
            return Ok(Some((from, close)));
        }
    }
    Ok(None)
}

/// The symbol's close in the newest cash bhavcopy that is from `since` or later, and from before the ex-date.
pub fn newest_close<'a>(
    sources: &'a Sources,
    request: &Request,
    since: Option<Date>,
    ex_date: Option<Date>,
) -> Result<Option<(FullSource<'a>, Price)>, Unread> {
    let days = sources.of_kind(FileKind::Closes).filter_map(LoadedSource::first_day);
    let newest =
        days.filter(|&day| Some(day) >= since && ex_date.is_none_or(|ex_date| day < ex_date)).max();
    newest.map_or(Ok(None), |day| close(sources, request, day))
}
