//! Which files are used. This is the one place that decides it, for every kind of file and both
//! front ends.
//!
//! 1. A file of the ex-date or later never gives an old figure. The first of them checks the result.
//! 2. Files that were named come first. Among the others the newer wins, in whichever folder it lies.
//! 3. A file that is surely from before the ex-date ranks above one that may be.
//! 4. Every named file is considered, but of the folders only the best of each layout.
//! 5. A broken file stops the choice, unless a file that is at least as new has answered.
//!
//! A folder's files are at first read only as far as their day. The choice stops with [`UnreadFile`]
//! at one that it must look into, and the caller reads that file and asks again. So the result
//! never depends on what happened to be read.
//!
//! These rules are in this file. The others add those for one kind of file each.

mod accounts;
mod books;
mod closes;
mod contracts;
mod later_books;
mod later_contracts;

pub use accounts::account_files;
pub use books::{OldBooks, old_books, overlap};
pub use closes::{LoadedClose, close_on, newest_close, recent_close};
pub use contracts::{
    ChosenContracts, FileListing, are_of_the_same_days, contracts, may_stand_in_for,
};
pub use later_books::later_books;
pub use later_contracts::{LaterFile, given_to_compare, later_contracts};

use contracts::{exchanges_match, listings};

use super::files::days::{DatedBy, Timing};
use super::{FileKind, FullSource, LoadedSource, ReadState, Request, Sources, UnreadFile};
use crate::model::calendar::days_apart;
use crate::model::{Date, Exchange, Symbol};
use crate::read::Content;

/// The files of one kind for the last cum day. Books have [`OldBooks`].
#[derive(Default)]
pub struct ChosenFiles<'a> {
    /// The best first.
    pub usable: Vec<FullSource<'a>>,
    /// Files of the ex-date or later, the earliest first.
    pub too_late: Vec<&'a LoadedSource>,
    /// A folder's files that only their time of change ranks below a usable one.
    pub rivals: Vec<&'a LoadedSource>,
    /// A folder's file from before the ex-date that is newer than the named one that is used.
    pub newer: Option<&'a LoadedSource>,
}

/// The files of a kind that a request may take figures from, the best first.
pub fn candidates<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
) -> Vec<&'a LoadedSource> {
    sources.of_kind(kind).filter(|file| request.may_take_from(&file.id().file)).collect()
}

/// The choice among the [`candidates`] that have the request's symbol.
pub fn for_request<'a>(
    sources: &'a Sources,
    request: &Request,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<ChosenFiles<'a>, UnreadFile> {
    before_ex_date(&candidates(sources, request, kind), ex_date, |file| {
        has_symbol(file, &request.symbol, request.exchange)
    })
}

/// The choice among all files of contracts, whatever symbols they have.
pub fn contracts_of_any_symbol(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<ChosenFiles<'_>, UnreadFile> {
    before_ex_date(&sources.of_kind(FileKind::Contracts).collect::<Vec<_>>(), ex_date, |_| true)
}

/// Applies the five rules above to `candidates`, which are in the order of [`Sources`].
fn before_ex_date<'a>(
    candidates: &[&'a LoadedSource],
    ex_date: Option<Date>,
    is_wanted: impl Fn(FullSource) -> bool,
) -> Result<ChosenFiles<'a>, UnreadFile> {
    let mut chosen = ChosenFiles::default();

    // The named files are the first group. The folders' are looked at only if none of those serves.
    for group in candidates.chunk_by(|a, b| a.is_named_by_user() == b.is_named_by_user()) {
        read_those_of_unsure_day(group, ex_date)?;
        let (mut later, mut earlier): (Vec<&LoadedSource>, Vec<&LoadedSource>) =
            group.iter().partition(|file| file.timing(ex_date) == Timing::OnOrAfter);

        later.retain(|file| file.read().ok().is_none_or(&is_wanted));
        later.sort_by_key(|file| (!file.is_dated(), file.first_day()));
        chosen.too_late.append(&mut later);

        earlier.sort_by_key(|file| file.timing(ex_date));
        chosen.usable = best_of_each_layout(&earlier, &is_wanted)?;
        if !chosen.usable.is_empty() {
            earlier.retain(|other| chosen.usable.iter().any(|used| is_rival(used, other)));
            chosen.rivals = earlier;
            break;
        }
    }

    if let Some(named) = chosen.usable.first().filter(|used| used.is_named_by_user()) {
        let mut unnamed = candidates.iter().copied().filter(|other| !other.is_named_by_user());
        chosen.newer = unnamed.find(|other| {
            other.is_of_a_later_day_than(named) && other.timing(ex_date) == Timing::Before
        });
    }
    Ok(chosen)
}

/// Asks for a contract list to be read in full if its first rows leave its day vague, or do not
/// tell on which side of the ex-date it lies.
fn read_those_of_unsure_day(
    candidates: &[&LoadedSource],
    ex_date: Option<Date>,
) -> Result<(), UnreadFile> {
    for file in candidates {
        if file.kind() != FileKind::Contracts || file.read_state != ReadState::FirstRows {
            continue;
        }
        let is_vague = file.span.is_none_or(|span| span.dated_by == DatedBy::Expiries);
        if is_vague || file.timing(ex_date) == Timing::Unsure {
            file.require_whole()?;
        }
    }
    Ok(())
}

/// The wanted files, the best first. Of a folder's files of one layout, none is read after the
/// first that is wanted, or that lists the whole market and so shows the symbol to be absent.
fn best_of_each_layout<'a>(
    ranked: &[&'a LoadedSource],
    is_wanted: impl Fn(FullSource) -> bool,
) -> Result<Vec<FullSource<'a>>, UnreadFile> {
    let mut usable = Vec::new();
    let mut answered: Vec<FullSource> = Vec::new();

    for &file in ranked {
        if !file.is_named_by_user() && answered.iter().any(|first| is_another_day_of(first, file)) {
            continue;
        }
        if file.is_broken() && (!answered.is_empty() || has_a_sound_twin(file, ranked)) {
            continue;
        }

        let file = file.read()?;
        if is_wanted(file) {
            usable.push(file);
            answered.push(file);
        } else if file.is_whole_market() {
            answered.push(file);
        }
    }
    Ok(usable)
}

/// Whether a sound file is of the same kind and day. The exchange publishes one file a day, so a
/// second download of it that failed loses nothing.
fn has_a_sound_twin(broken: &LoadedSource, all: &[&LoadedSource]) -> bool {
    broken.is_dated()
        && all.iter().any(|other| {
            !other.is_broken()
                && other.kind() == broken.kind()
                && other.first_day() == broken.first_day()
        })
}

/// Whether `other` is another file of the same layout and exchange. The parts of one archive are
/// not.
fn is_another_day_of(first: &LoadedSource, other: &LoadedSource) -> bool {
    let has_its_exchanges = first.exchanges.is_empty()
        || other.exchanges.iter().all(|exchange| first.exchanges.contains(exchange));
    first.layout() == other.layout() && first.id().file != other.id().file && has_its_exchanges
}

/// Whether only its time of change ranks `other` below a folder's file that is used.
fn is_rival(used: &LoadedSource, other: &LoadedSource) -> bool {
    let is_same_day = used.first_day() == other.first_day();
    !used.is_named_by_user() && !other.is_broken() && is_another_day_of(used, other) && is_same_day
}

fn has_symbol(file: FullSource, symbol: &Symbol, exchange: Option<Exchange>) -> bool {
    match file.content() {
        Content::Contracts(_) => listings(file, symbol)
            .any(|offered| exchanges_match(offered.listing.exchange, exchange)),
        Content::Lots(lots) => lots.contains_key(symbol),
        Content::Limits(limits) => limits.contains_key(symbol),
        Content::Schemes(schemes) => schemes.contains_key(symbol),
        Content::Closes(closes) => closes.contains_key(symbol),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => rates.contains_key(symbol),
        // These kinds of file are chosen by rules of their own.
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

/// How far apart two files' days are. A day that is not known counts as no distance.
fn days_between(a: Option<Date>, b: Option<Date>) -> i64 {
    match (a, b) {
        (Some(a), Some(b)) => days_apart(a, b),
        _ => 0,
    }
}
