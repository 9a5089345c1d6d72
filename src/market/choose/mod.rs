//! Which files are used. This is the one place that decides it, for every kind of file and every front end.
//!
//! 1. A file of the ex-date or later never gives an old figure. The first of them is evidence.
//! 2. Files that were named speak before a folder's, those before the data folder's, and those before downloads.
//! 3. A file that is surely from before the ex-date ranks above one that may be, and the newer above the older.
//! 4. Every named file is considered, but of a folder only the best of each layout.
//!
//! A folder's files are at first only glanced at. The choice stops with [`Unread`] at one that it must look into;
//! the caller reads that file and asks again. So the result never depends on what happened to be read.

mod books;

pub use books::{book_of, books, is_cleared, later_books, supersedes};

use super::days::{Known, Side};
use super::{Extent, FileKind, LoadedSource, Request, Sources, Standing, Unread};
use crate::model::calendar::days_apart;
use crate::model::{Date, Exchange, Price, Symbol};
use crate::read::{Content, FileId, Listing};

/// A file of this many symbols is a whole market's, so a symbol that it lacks is not listed.
const A_WHOLE_MARKET: usize = 50;

/// Prices and open interest are borrowed only from a file of about the same day, or month if one has no day.
const DAYS_APART: i64 = 7;
const DAYS_APART_UNDATED: i64 = 31;

/// No stock contract lives longer, so a later file shares none with the ex-date.
const DAYS_A_CONTRACT_LIVES: i64 = 100;

/// The files of one kind for the eve of an ex-date.
#[derive(Default)]
pub struct Choice<'a> {
    /// The best first. All are read in full.
    pub usable: Vec<&'a LoadedSource>,
    /// Files of the ex-date or later, the earliest first.
    pub too_late: Vec<&'a LoadedSource>,
    /// A folder's files that only their time of change ranks below a usable one, and all its other books.
    pub rivals: Vec<&'a LoadedSource>,
    /// A folder's file from before the ex-date that is newer than the one that is used, and speaks after it.
    pub newer: Option<&'a LoadedSource>,
    /// A folder's undated books that were changed on the ex-date or later, beside one of the last cum day.
    pub changed_later: Vec<&'a LoadedSource>,
}

/// One symbol's contracts on one exchange, with their source.
#[derive(Clone, Copy)]
pub struct Offered<'a> {
    pub from: &'a LoadedSource,
    pub listing: &'a Listing,
}

/// The files of a kind that a request may take old figures from, and that speak of its symbol.
pub fn for_request<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<Choice<'a>, Unread> {
    let candidates =
        sources.of_kind(kind).filter(|dated| request.may_take_from(&dated.source.id.file));
    on_the_eve(candidates.collect(), ex_date, |dated| {
        speaks_of(dated, &request.symbol, request.exchange)
    })
}

/// The same as [`for_request`], whatever symbols they have.
pub fn for_any_symbol(
    sources: &Sources,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<Choice<'_>, Unread> {
    on_the_eve(sources.of_kind(kind).collect(), ex_date, |_| true)
}

fn on_the_eve<'a>(
    candidates: Vec<&'a LoadedSource>,
    ex_date: Option<Date>,
    is_wanted: impl Fn(&LoadedSource) -> bool,
) -> Result<Choice<'a>, Unread> {
    let mut choice = Choice::default();
    for group in candidates.chunk_by(|a, b| a.standing == b.standing) {
        date_the_doubtful(group, ex_date)?;
        let (mut later, mut earlier): (Vec<&LoadedSource>, Vec<&LoadedSource>) =
            group.iter().partition(|dated| dated.side_of(ex_date) == Side::After);
        earlier.sort_by_key(|dated| dated.side_of(ex_date));
        later.retain(|dated| dated.extent != Extent::Whole || is_wanted(dated));
        choice.too_late.extend(later.into_iter().rev());
        choice.usable = best_of_each_series(&earlier, &is_wanted)?;
        if !choice.usable.is_empty() {
            earlier.retain(|other| choice.usable.iter().any(|used| is_rival(used, other)));
            choice.rivals = earlier;
            break;
        }
    }
    if let Some((standing, used)) =
        choice.usable.first().and_then(|used| Some((used.standing, used.span?)))
    {
        let is_newer =
            |other: &&LoadedSource| other.span.is_some_and(|span| span.first > used.last);
        let unnamed = candidates.into_iter().filter(|other| other.standing > standing);
        choice.newer =
            unnamed.filter(is_newer).find(|other| other.side_of(ex_date) == Side::Before);
    }
    Ok(choice)
}

/// A glance cannot date a list by its expiries, nor always tell on which side of the ex-date a file lies.
fn date_the_doubtful(candidates: &[&LoadedSource], ex_date: Option<Date>) -> Result<(), Unread> {
    for dated in candidates
        .iter()
        .filter(|dated| dated.extent == Extent::Glance && dated.kind() == FileKind::Contracts)
    {
        if dated.span.is_none_or(|span| span.known == Known::Expiries)
            || dated.side_of(ex_date) == Side::Either
        {
            dated.content()?;
        }
    }
    Ok(())
}

/// Goes down the ranking. A folder's series ends at its first file that has the answer, or shows that there is none.
fn best_of_each_series<'a>(
    ranked: &[&'a LoadedSource],
    is_wanted: impl Fn(&LoadedSource) -> bool,
) -> Result<Vec<&'a LoadedSource>, Unread> {
    let (mut usable, mut ended): (Vec<&LoadedSource>, Vec<&LoadedSource>) =
        (Vec::new(), Vec::new());
    for &dated in ranked {
        if dated.standing != Standing::Named && ended.iter().any(|end| is_of_series(end, dated)) {
            continue;
        }
        dated.content()?;
        let wanted = is_wanted(dated);
        if wanted {
            usable.push(dated);
        }
        if wanted || is_whole_market(dated) {
            ended.push(dated);
        }
    }
    Ok(usable)
}

/// Whether `other` is another day's file of the same layout and exchange. The parts of one archive are not,
/// nor are the clearing house's files of two symbols.
fn is_of_series(first: &LoadedSource, other: &LoadedSource) -> bool {
    let covers = first.exchanges.is_empty()
        || other.exchanges.iter().all(|one| first.exchanges.contains(one));
    let cleared_symbols = |dated| {
        book_of(dated)
            .filter(|book| book.clearing.is_some())
            .map(|book| book.positions.keys().collect::<Vec<_>>())
    };
    first.source.layout == other.source.layout
        && first.source.id.file != other.source.id.file
        && covers
        && cleared_symbols(first) == cleared_symbols(other)
}

fn is_rival(used: &LoadedSource, other: &LoadedSource) -> bool {
    let same_day = used.span.zip(other.span).is_none_or(|(a, b)| a.first == b.first);
    used.standing != Standing::Named
        && is_of_series(used, other)
        && (same_day || used.kind() == FileKind::Book)
}

pub fn is_whole_market(dated: &LoadedSource) -> bool {
    let Content::Contracts(file) = &dated.source.content else { return false };
    file.listings.len() + dated.source.other_symbols.len() >= A_WHOLE_MARKET
}

fn speaks_of(dated: &LoadedSource, symbol: &Symbol, exchange: Option<Exchange>) -> bool {
    match &dated.source.content {
        Content::Contracts(_) => {
            listings(dated, symbol).any(|offered| fits(offered.listing.exchange, exchange))
        }
        Content::Lots(lots) => lots.contains_key(symbol),
        Content::Limits(limits) => limits.contains_key(symbol),
        Content::Schemes(schemes) => schemes.contains_key(symbol),
        Content::Positions(book) if book.clearing.is_some() => book.positions.contains_key(symbol),
        // Any other book without the symbol says that nobody holds it.
        _ => true,
    }
}

/// A file that names no exchange fits either.
fn fits(a: Option<Exchange>, b: Option<Exchange>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

fn listings<'a>(
    from: &'a LoadedSource,
    symbol: &Symbol,
) -> impl Iterator<Item = Offered<'a>> + use<'a> {
    let listings = if let Content::Contracts(file) = &from.source.content {
        file.listings.get(symbol)
    } else {
        None
    };
    listings.into_iter().flatten().map(move |listing| Offered { from, listing })
}

/// A symbol's contracts in the usable files.
pub struct Contracts<'a> {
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
) -> Result<Contracts<'a>, Unread> {
    let choice = for_request(sources, request, FileKind::Contracts, ex_date)?;
    let all: Vec<Offered> =
        choice.usable.iter().flat_map(|dated| listings(dated, &request.symbol)).collect();
    let exchange =
        request.exchange.or(all.iter().filter_map(|offered| offered.listing.exchange).min());
    let (mut offered, elsewhere): (Vec<Offered>, Vec<Offered>) =
        all.into_iter().partition(|offered| fits(offered.listing.exchange, exchange));
    // A file whose contracts have all expired by the ex-date has nothing to adjust.
    offered
        .sort_by_key(|offered| offered.listing.contracts.last().map(|last| last.expiry) < ex_date);
    Ok(Contracts { offered, elsewhere, choice })
}

/// A bhavcopy has no tick or limit, so a full list of the same week is the base, unless the bhavcopy shows it outdated.
pub fn may_stand_in_for(list: &LoadedSource, bhavcopy: &LoadedSource) -> bool {
    let is_recent =
        list.likely_day.zip(bhavcopy.likely_day).is_none_or(|(a, b)| days_apart(a, b) < DAYS_APART);
    is_partial(bhavcopy) && !is_partial(list) && is_recent
}

/// Whether one file of contracts may fill in what the other lacks.
pub fn are_of_the_same_days(a: &LoadedSource, b: &LoadedSource) -> bool {
    let has_a_day = |dated: &LoadedSource| dated.span.is_some_and(|span| span.as_of().is_some());
    let most = if has_a_day(a) && has_a_day(b) { DAYS_APART } else { DAYS_APART_UNDATED };
    a.likely_day.zip(b.likely_day).is_none_or(|(a, b)| days_apart(a, b) <= most)
}

/// The symbol's close on exactly this day. No other day's will do.
pub fn close<'a>(
    sources: &'a Sources,
    request: &Request,
    day: Date,
) -> Result<Option<(&'a LoadedSource, Price)>, Unread> {
    let is_of_the_day = |dated: &&LoadedSource| {
        dated.span.is_some_and(|span| (span.first, span.last) == (day, day))
    };
    let may_give = |dated: &&LoadedSource| request.may_take_from(&dated.source.id.file);
    for from in sources.of_kind(FileKind::Closes).filter(is_of_the_day).filter(may_give) {
        if let Content::Closes(closes) = from.content()?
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
) -> Result<Option<(&'a LoadedSource, Price)>, Unread> {
    let days =
        sources.of_kind(FileKind::Closes).filter_map(|dated| dated.span).map(|span| span.first);
    let newest =
        days.filter(|&day| Some(day) >= since && ex_date.is_none_or(|ex_date| day < ex_date)).max();
    newest.map_or(Ok(None), |day| close(sources, request, day))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lists {
    /// For what is known about a symbol.
    All,
    /// For which events a command is about: the named lists, if there are any.
    Nearest,
}

/// The best first.
pub fn action_lists(sources: &Sources, which: Lists) -> Vec<&LoadedSource> {
    let best = sources.of_kind(FileKind::Actions).map(|dated| dated.standing).min();
    sources
        .of_kind(FileKind::Actions)
        .filter(|dated| which == Lists::All || Some(dated.standing) == best)
        .collect()
}

/// A later file, and the symbol's contracts in it. After a merger it has none.
pub struct Later<'a> {
    pub from: &'a LoadedSource,
    pub listing: Option<&'a Listing>,
}

/// The first contracts of the ex-date or later, on the same exchange.
pub fn evidence<'a>(
    sources: &'a Sources,
    symbol: &Symbol,
    exchange: Option<Exchange>,
    ex_date: Date,
) -> Result<Option<Later<'a>>, Unread> {
    let is_soon_after = |dated: &&LoadedSource| {
        dated.span.is_some_and(|span| {
            (0..=DAYS_A_CONTRACT_LIVES).contains(&(span.first - ex_date).num_days())
        })
    };
    let of_exchange = |dated: &&LoadedSource| {
        dated.exchanges.is_empty() || dated.exchanges.iter().any(|&one| fits(Some(one), exchange))
    };
    let mut later: Vec<&LoadedSource> =
        sources.of_kind(FileKind::Contracts).filter(is_soon_after).filter(of_exchange).collect();
    later.sort_by_key(|dated| (dated.span.map(|span| span.first), is_partial(dated)));
    first_to_answer(later, symbol, |listing| fits(listing.exchange, exchange))
}

/// The best of the files that were given to compare with, on whichever side of the ex-date they lie.
pub fn to_compare<'a>(
    sources: &'a Sources,
    files: &[FileId],
    symbol: &Symbol,
    exchange: Option<Exchange>,
    ex_date: Option<Date>,
) -> Result<Option<Later<'a>>, Unread> {
    let is_given = |dated: &&LoadedSource| {
        dated.kind() == FileKind::Contracts && files.contains(&dated.source.id.file)
    };
    let mut given: Vec<&LoadedSource> = sources.all().iter().filter(is_given).collect();
    // A folder that was given for its book may also hold the old contracts.
    if sources
        .all()
        .iter()
        .any(|dated| dated.kind() == FileKind::Book && files.contains(&dated.source.id.file))
    {
        given.retain(|dated| {
            dated.span.is_none() || dated.side_of(ex_date) != Side::Before || ex_date.is_none()
        });
    }
    given.sort_by_key(|dated| {
        let after =
            dated.span.filter(|_| dated.side_of(ex_date) == Side::After).map(|span| span.first);
        (after.unwrap_or(Date::MAX), std::cmp::Reverse(dated.likely_day), is_partial(dated))
    });
    let same_exchange =
        first_to_answer(given.clone(), symbol, |listing| fits(listing.exchange, exchange))?;
    if same_exchange.as_ref().is_some_and(|later| later.listing.is_some()) {
        return Ok(same_exchange);
    }
    let any = first_to_answer(given.clone(), symbol, |_| true)?;
    Ok(any.or(given.first().map(|&from| Later { from, listing: None })))
}

fn first_to_answer<'a>(
    ranked: Vec<&'a LoadedSource>,
    symbol: &Symbol,
    is_ours: impl Fn(&Listing) -> bool,
) -> Result<Option<Later<'a>>, Unread> {
    for from in ranked {
        from.content()?;
        let ours = listings(from, symbol)
            .map(|offered| offered.listing)
            .filter(|listing| is_ours(listing));
        let listing = ours.min_by_key(|listing| listing.exchange);
        if listing.is_some() || is_whole_market(from) {
            return Ok(Some(Later { from, listing }));
        }
    }
    Ok(None)
}

/// Whether it is a bhavcopy, which has prices but no tick or limit.
pub fn is_partial(dated: &LoadedSource) -> bool {
    matches!(&dated.source.content, Content::Contracts(file) if file.partial)
}
