//! Which books of the ex-date or later are reconciled: the desk's own and the clearing house's,
//! each of its earliest such day.

use chrono::TimeDelta;

use super::books::{covers_symbol, overlap};
use crate::market::files::days::Timing;
use crate::market::{
    FileKind, Finding, FullSource, LoadedSource, Provenance, Request, Sources, UnreadFile,
};
use crate::model::Date;
use crate::model::calendar::opening_of;

/// A book from later than this has too many trades in it to check an adjustment.
const DAYS_A_BOOK_IS_RECONCILED: i64 = 4;

#[derive(Default)]
pub struct LaterBooks<'a> {
    /// Each book is reconciled by itself, with its parts added up.
    pub books: Vec<Vec<FullSource<'a>>>,
    pub findings: Vec<Finding>,
}

/// The books to reconcile. `known_to_be_later` are those that something other than their day shows
/// to be of the ex-date or after.
pub fn later_books<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
    known_to_be_later: &[&LoadedSource],
) -> Result<LaterBooks<'a>, UnreadFile> {
    let mut candidates = Vec::new();
    for book in sources.all().iter().filter(|loaded| loaded.kind() == FileKind::Book) {
        let is_later = is_given_to_compare(request, book)
            || is_soon_after(request, book, ex_date)
            || known_to_be_later.iter().any(|other| other.id() == book.id());
        if is_later && covers_symbol(book, &request.symbol) {
            candidates.push(book);
        }
    }

    let mut later = LaterBooks::default();
    let (cleared, own): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|book| book.is_clearing_file());
    for of_one_issuer in [own, cleared] {
        let EarliestBooks { to_reconcile, outranked } =
            first_days_books(of_one_issuer, request, ex_date);
        if let Some(other) = outranked.first() {
            later.findings.push(Finding::NotReconciled(other.cite()));
        }
        let grouped = group(&to_reconcile, request)?;
        later.books.extend(grouped.books);
        later.findings.extend(grouped.findings);
    }
    Ok(later)
}

fn is_given_to_compare(request: &Request, book: &LoadedSource) -> bool {
    request.compare_with.contains(&book.id().file)
}

fn is_soon_after(request: &Request, book: &LoadedSource, ex_date: Option<Date>) -> bool {
    let (Some(day), Some(ex_date)) = (book.first_day(), ex_date) else { return false };
    book.provenance != Provenance::ToCompare
        && request.may_take_from(&book.id().file)
        && (0..=DAYS_A_BOOK_IS_RECONCILED).contains(&(day - ex_date).num_days())
}

/// How strong a book's claim to be reconciled is. The lowest is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_not_given: bool,
    is_only_in_a_folder: bool,
    /// A folder that was given to compare with may hold earlier days' books too.
    is_before_ex_date: bool,
}

impl Rank {
    fn of(book: &LoadedSource, request: &Request, ex_date: Option<Date>) -> Self {
        let is_not_given = !is_given_to_compare(request, book);
        Self {
            is_not_given,
            is_only_in_a_folder: is_not_given && !book.is_named_by_user(),
            is_before_ex_date: book.span.is_some() && book.timing(ex_date) != Timing::OnOrAfter,
        }
    }
}

/// A key that sorts first the book that the desk opens with: the last one before the open, or else
/// the first after it.
fn distance_from_the_open(book: &LoadedSource, ex_date: Option<Date>) -> Option<(bool, TimeDelta)> {
    let since_the_open = book.clues().changed? - opening_of(ex_date?);
    Some((since_the_open > TimeDelta::zero(), since_the_open.abs()))
}

/// The books of the first later day, the best first.
#[derive(Default)]
struct EarliestBooks<'a> {
    to_reconcile: Vec<&'a LoadedSource>,
    /// Those that give way to books that were given to compare with, or named.
    outranked: Vec<&'a LoadedSource>,
}

fn first_days_books<'a>(
    mut books: Vec<&'a LoadedSource>,
    request: &Request,
    ex_date: Option<Date>,
) -> EarliestBooks<'a> {
    books.sort_by_key(|book| {
        let day = book.first_day().unwrap_or(Date::MAX);
        (Rank::of(book, request, ex_date), day, distance_from_the_open(book, ex_date))
    });
    let Some(&best) = books.first() else { return EarliestBooks::default() };

    if let Some(first_day) = best.first_day() {
        books.retain(|book| book.first_day().is_none_or(|day| day == first_day));
    }

    let best_rank = Rank::of(best, request, ex_date);
    let (to_reconcile, outranked) =
        books.into_iter().partition(|book| Rank::of(book, request, ex_date) == best_rank);
    EarliestBooks { to_reconcile, outranked }
}

/// Sorts one day's books into whole books, each of parts that do not overlap.
fn group<'a>(
    best_first: &[&'a LoadedSource],
    request: &Request,
) -> Result<LaterBooks<'a>, UnreadFile> {
    let mut later = LaterBooks::default();
    for &loaded in best_first {
        let book = match loaded.read() {
            Ok(book) => book,
            Err(UnreadFile { failure: Some(why), .. }) if !is_given_to_compare(request, loaded) => {
                let is_saved_again = best_first
                    .iter()
                    .any(|other| other.series == loaded.series && !other.is_broken());
                if !is_saved_again {
                    later.findings.push(Finding::LaterUnread(why));
                }
                continue;
            }
            Err(unread) => return Err(unread),
        };

        if later.books.iter().flatten().any(|&first| repeats(book, first, request)) {
            continue;
        }

        let book_it_continues =
            later.books.iter_mut().find(|parts| parts.iter().all(|&part| !overlap(part, book)));
        match book_it_continues {
            Some(parts) => parts.push(book),
            None => later.books.push(vec![book]),
        }
    }
    Ok(later)
}

/// Whether a book is only a copy of one that is reconciled, or the same book at another hour.
fn repeats(book: FullSource, first: FullSource, request: &Request) -> bool {
    let is_asked_for = book.is_named_by_user() || is_given_to_compare(request, &book);
    let is_a_copy = book.book_outline().has_the_positions_of(first.book_outline());
    let is_of_another_hour = book.layout() == first.layout()
        && (book.is_surely_newer_than(&first) || first.is_surely_newer_than(&book))
        && overlap(book, first);
    is_a_copy || (is_of_another_hour && !is_asked_for)
}
