//! Which books give the positions of the last cum day.
//!
//! A desk may keep one book a day or one for each member, and may save each several times. So the
//! books are gone through from the newest, and each is either replaced by one already taken, or is
//! another part of the whole. Whatever cannot be told apart is a finding.

use std::collections::BTreeMap;

use super::days_between;
use crate::market::files::days::Timing;
use crate::market::{Finding, FullSource, LoadedSource, Obstacle, Sources, UnreadFile};
use crate::model::calendar::{close_of, day_in_india};
use crate::model::{Date, Symbol};
use crate::read::VERSION_WORDS;

/// A member who has sent no book for so long has left the desk.
const DAYS_A_PART_IS_AWAITED: i64 = 31;
/// A part that lags the others by more is in doubt even while the last cum day is still to come.
const DAYS_A_PART_MAY_LAG: i64 = 7;

/// The books for the last cum day.
#[derive(Default)]
pub struct OldBooks<'a> {
    /// The books to add up.
    pub used: Vec<FullSource<'a>>,
    /// Books of the ex-date or later, the earliest first.
    pub too_late: Vec<&'a LoadedSource>,
    /// Undated books that are taken to be later, since another is of the last cum day.
    pub undated_later: Vec<&'a LoadedSource>,
    pub findings: Vec<Finding>,
}

/// Chooses the books to add up: the named ones, or else those of the folders. `candidates` are in
/// the order of [`Sources`]. Without a symbol, every clearing file counts.
pub fn old_books<'a>(
    sources: &Sources,
    candidates: Vec<&'a LoadedSource>,
    symbol: Option<&Symbol>,
    ex_date: Option<Date>,
) -> Result<OldBooks<'a>, UnreadFile> {
    // A book's first rows show too few expiries to tell whether the time of change can be believed.
    for undated in candidates.iter().filter(|book| book.span.is_none() && !book.is_broken()) {
        undated.require_whole()?;
    }

    let candidates = candidates
        .into_iter()
        .filter(|book| symbol.is_none_or(|symbol| covers_symbol(book, symbol)));
    let (mut too_late, before): (Vec<_>, Vec<_>) =
        candidates.partition(|book| book.timing(ex_date) == Timing::OnOrAfter);
    too_late.sort_by_key(|book| (!book.is_named_by_user(), book.first_day()));

    let named: Vec<FullSource> = before
        .iter()
        .filter(|book| book.is_named_by_user())
        .filter_map(|book| book.read().ok())
        .collect();
    let books = if named.is_empty() {
        among_folders(sources, before, symbol, ex_date)?
    } else {
        among_named(named)
    };
    Ok(OldBooks { too_late, ..books })
}

/// Whether a book tells who holds a symbol. The clearing house's file is of one symbol. Any other
/// book without the symbol says that nobody holds it.
pub fn covers_symbol(book: &LoadedSource, symbol: &Symbol) -> bool {
    !book.is_clearing_file() || book.read().is_ok_and(|book| book.holds(symbol))
}

/// Whether two books have some of the same positions. A clearing file and a desk's book always do,
/// since the clearing house has the desk's accounts, though perhaps under other codes.
pub fn overlap(a: FullSource, b: FullSource) -> bool {
    if a.is_clearing_file() != b.is_clearing_file() {
        return true;
    }
    // A desk may split one day's book by expiry or by type, so within a day only the very same
    // contract counts. Between days a client's contracts change, so the same symbol is enough.
    if are_two_files_of_a_day(a, b) {
        return a.book_outline().shares_a_contract_with(b.book_outline());
    }
    a.book_outline().overlaps(b.book_outline())
}

/// Whether two books bear the same day, under names of different series.
fn are_two_files_of_a_day(a: FullSource, b: FullSource) -> bool {
    let is_known = (a.is_dated() && b.is_dated()) || (a.is_named_by_user() && b.is_named_by_user());
    // A book from the middle of the day and one from its close are two states of the same.
    is_known
        && a.first_day() == b.first_day()
        && a.series != b.series
        && is_from_the_close(a) == is_from_the_close(b)
}

/// Whether a book was written after the close of its day, if its day and its time are known.
fn is_from_the_close(book: FullSource) -> Option<bool> {
    Some(book.clues().changed? >= close_of(book.first_day()?))
}

/// Named books are all added up, except one that a later day's book of its accounts follows.
fn among_named(named: Vec<FullSource>) -> OldBooks {
    let mut books = OldBooks::default();
    for &book in &named {
        if let Some(newer) = named.iter().find(|&&newer| supersedes(newer, book)) {
            books.findings.push(Finding::BookSuperseded { source: book.cite(), by: newer.cite() });
            continue;
        }

        if let Some(other) = books.used.iter().find(|other| overlap(**other, book)) {
            books.findings.push(Finding::BooksOverlap { source: book.cite(), other: other.cite() });
        }
        books.used.push(book);
    }
    books
}

/// Whether a book is of a later day than another, and of the same file or accounts.
fn supersedes(newer: FullSource, older: FullSource) -> bool {
    newer.is_of_a_later_day_than(&older)
        && (newer.id().file == older.id().file
            || overlap(newer, older)
            || newer.book_outline().shares_an_account_with(older.book_outline()))
}

/// The newest book of each part of the desk, from either its own books or the clearing house's.
fn among_folders<'a>(
    sources: &Sources,
    mut before: Vec<&'a LoadedSource>,
    symbol: Option<&Symbol>,
    ex_date: Option<Date>,
) -> Result<OldBooks<'a>, UnreadFile> {
    let last_cum_day = ex_date.map(|ex_date| sources.calendar().trading_day_before(ex_date));

    // Beside a book of the last cum day, one that nothing dates is likely the next morning's.
    let has_the_day = before.iter().any(|book| {
        !book.is_clearing_file() && book.span.is_some() && book.first_day() == last_cum_day
    });
    let undated_later: Vec<&LoadedSource> = before
        .extract_if(.., |book| has_the_day && book.span.is_none() && book.likely_day >= ex_date)
        .collect();

    // The clearing house's file has the same positions as the desk's book, so only one of them
    // serves.
    let (cleared, own): (Vec<_>, Vec<_>) =
        before.into_iter().partition(|book| book.is_clearing_file());
    let cleared = newest_parts(&cleared)?;
    let own = newest_parts(&own)?;
    let mut books =
        if prefers_cleared(&cleared, &own, symbol, last_cum_day) { cleared } else { own };
    let closed_day = last_cum_day.filter(|&day| sources.has_trading_closed_on(day));
    books.findings.extend(stale_parts(&books.used, closed_day));
    books
        .findings
        .extend(undated_later.iter().map(|book| Finding::UndatedBookSavedLater(book.cite())));
    Ok(OldBooks { undated_later, ..books })
}

/// Whether the clearing house's files serve in place of the desk's own books. Where either has
/// findings and no book, its newest book is broken.
fn prefers_cleared(
    cleared: &OldBooks,
    own: &OldBooks,
    symbol: Option<&Symbol>,
    last_cum_day: Option<Date>,
) -> bool {
    let Some(best_cleared) = cleared.used.first() else {
        return !cleared.findings.is_empty() && own.used.is_empty();
    };
    let Some(best_own) = own.used.first() else {
        return own.findings.is_empty() || best_cleared.first_day() == last_cum_day;
    };

    // The later day wins. On the same day the desk's own book does, if it has the symbol.
    if own.used.iter().any(|book| symbol.is_none_or(|symbol| book.holds(symbol))) {
        best_cleared.is_of_a_later_day_than(best_own)
    } else {
        !best_own.is_of_a_later_day_than(best_cleared)
    }
}

/// The newest book of each part of the desk. If one of the newest day is broken, there is none.
fn newest_parts<'a>(newest_first: &[&'a LoadedSource]) -> Result<OldBooks<'a>, UnreadFile> {
    let recent_days = two_newest_days(newest_first);
    let mut books = OldBooks::default();
    let mut replaced = Vec::new();

    for book in worth_reading(newest_first, &recent_days) {
        let book = match book.read() {
            Ok(book) => book,
            Err(unread) if unread.failure.is_none() => return Err(unread),
            Err(_) if books.used.iter().any(|newer| makes_up_for(newer, book)) => continue,
            Err(broken) => {
                let findings = vec![Finding::Obstacle(Obstacle::BrokenBook(broken))];
                return Ok(OldBooks { findings, ..OldBooks::default() });
            }
        };
        match books.used.iter().find(|&&newer| replaces(newer, book)) {
            Some(&newer) if recent_days.contains(&book.likely_day) => replaced.push((book, newer)),
            Some(_) => {}
            None => books.used.push(book),
        }
    }

    books.findings.extend(recoded_twins(&books.used));
    books.findings.extend(
        replaced.iter().find_map(|&(older, newer)| doubt_of_replacing(older, newer, &books.used)),
    );
    Ok(books)
}

/// The finding on two books that differ only in their account codes, as when two systems each write
/// the same book.
fn recoded_twins(used: &[FullSource]) -> Option<Finding> {
    used.iter().enumerate().find_map(|(at, book)| {
        let mut earlier = used.iter().take(at);
        let twin =
            earlier.find(|other| book.book_outline().is_recoded_from(other.book_outline()))?;
        Some(Finding::BooksOverlap { source: book.cite(), other: twin.cite() })
    })
}

fn two_newest_days(newest_first: &[&LoadedSource]) -> Vec<Option<Date>> {
    let mut days: Vec<Option<Date>> = newest_first.iter().map(|book| book.likely_day).collect();
    days.dedup();
    days.truncate(2);
    days
}

/// The books of the two newest days, and the last sound ones of any series that has none on those.
fn worth_reading<'a>(
    newest_first: &[&'a LoadedSource],
    recent_days: &[Option<Date>],
) -> Vec<&'a LoadedSource> {
    let newest = newest_first.iter().find_map(|book| book.first_day());
    let mut last_day_of: BTreeMap<&str, Option<Date>> = BTreeMap::new();
    let mut worth = Vec::new();

    for &book in newest_first {
        if days_between(newest, book.first_day()) > DAYS_A_PART_IS_AWAITED {
            break;
        }
        let is_last_of_its_series = !book.is_broken()
            && *last_day_of.entry(&book.series).or_insert(book.likely_day) == book.likely_day;
        if is_last_of_its_series || recent_days.contains(&book.likely_day) {
            worth.push(book);
        }
    }
    worth
}

/// Whether a sound book makes a broken one needless: it is of a later day, or was saved again.
fn makes_up_for(sound: &LoadedSource, broken: &LoadedSource) -> bool {
    let is_its_successor = without_version(&sound.series) == without_version(&broken.series);
    sound.likely_day > broken.likely_day || (is_its_successor && sound.is_surely_newer_than(broken))
}

/// A series without its extension, and without an ending such as `v2` or `corrected`.
fn without_version(series: &str) -> &str {
    let stem = series.split('.').next().unwrap_or_default();

    let unnumbered = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    if unnumbered != stem
        && let Some(rest) = unnumbered.strip_suffix('v')
    {
        return without_version(rest);
    }

    let without_word = VERSION_WORDS.into_iter().find_map(|word| stem.strip_suffix(word));
    without_word.map_or(stem, without_version)
}

/// Whether a book takes the place of one that ranks after it, as opposed to being added to it.
fn replaces(newer: FullSource, older: FullSource) -> bool {
    if overlap(newer, older) {
        return true;
    }
    // The sheets of one workbook are parts, unless they are of different days.
    let is_saved_again = newer.id().file != older.id().file
        && newer.book_outline().shares_an_account_with(older.book_outline());
    newer.series == older.series && (newer.is_of_a_later_day_than(&older) || is_saved_again)
}

/// Why it may be wrong that `newer`, which is among `used`, takes the place of `older`.
fn doubt_of_replacing(
    older: FullSource,
    newer: FullSource,
    used: &[FullSource],
) -> Option<Finding> {
    let (old, new) = (older.book_outline(), newer.book_outline());
    if new.has_the_positions_of(old) {
        return None;
    }

    // A book of the same day under another name may be an extract, or an old book that was saved
    // again, unless it has most of the older one's rows.
    let is_a_correction = newer.is_dated() && old.is_mostly_in(new);
    let is_unexplained = newer.first_day() == older.first_day() && !is_a_correction;
    let may_be_another = newer.series != older.series
        && (is_unexplained || old.is_anonymous() || new.is_anonymous());
    if may_be_another || !newer.is_surely_newer_than(&older) {
        return Some(Finding::RivalBooks { used: newer.cite(), other: older.cite() });
    }

    let outlines: Vec<_> = used.iter().map(|book| book.book_outline()).collect();
    let lost = old.lost_in(&outlines, newer.likely_day?)?;
    Some(Finding::BookLacks { source: newer.cite(), earlier: older.cite(), lost })
}

/// The findings on parts that are out of date. `closed_day` is the last cum day, once it has
/// closed. Each part must then be from its close.
fn stale_parts(used: &[FullSource], closed_day: Option<Date>) -> Vec<Finding> {
    let newest = used.iter().filter_map(|book| book.first_day()).max();

    let mut findings = Vec::new();
    for book in used {
        let lags = days_between(newest, book.first_day()) > DAYS_A_PART_MAY_LAG;
        let needed = if lags { closed_day.or(newest) } else { closed_day };
        let Some(needed) = needed else { continue };

        let written = book.clues().changed;
        let is_early =
            written.is_some_and(|time| day_in_india(time) == needed && time < close_of(needed));
        if book.first_day() != Some(needed) || is_early {
            findings.push(Finding::StaleBook { source: book.cite(), needed });
        }
    }
    findings
}
