//! Which books of the ex-date or later are reconciled: the desk's first, and the clearing house's.

use chrono::TimeDelta;

use super::books::{overlap, speaks_of};
use crate::market::files::days::Side;
use crate::market::{
    FileKind, Finding, FullSource, LoadedSource, Request, Sources, Standing, Unread,
};
use crate::model::Date;
use crate::model::calendar::opening_of;

/// A book from later than this has too many trades in it to check an adjustment.
const DAYS_A_BOOK_IS_RECONCILED: i64 = 4;

#[derive(Default)]
pub struct LaterBooks<'a> {
    /// Each is reconciled by itself, with its parts added up.
    pub books: Vec<Vec<FullSource<'a>>>,
    pub findings: Vec<Finding>,
}

/// `undated` are known to be later in some other way than by their day.
pub fn later_books<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
    undated: &[&LoadedSource],
) -> Result<LaterBooks<'a>, Unread> {
    let mut candidates = Vec::new();
    for book in sources.all().iter().filter(|loaded| loaded.kind() == FileKind::Book) {
        let is_later = is_given(request, book)
            || is_soon_after(request, book, ex_date)
            || undated.iter().any(|other| other.id() == book.id());
        if is_later && speaks_of(book, &request.symbol) {
            candidates.push(book);
        }
    }

    let mut later = LaterBooks::default();
    let (cleared, own): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|book| book.is_cleared());
    for of_one_issuer in [own, cleared] {
        let (first, others) = first_days_books(of_one_issuer, request, ex_date);
        later.findings.extend(others.first().map(|other| Finding::NotReconciled(other.cite())));
        let grouped = group(&first, request)?;
        later.books.extend(grouped.books);
        later.findings.extend(grouped.findings);
    }
    Ok(later)
}

fn is_given(request: &Request, book: &LoadedSource) -> bool {
    request.against.contains(&book.id().file)
}

fn is_soon_after(request: &Request, book: &LoadedSource, ex_date: Option<Date>) -> bool {
    let days = book.first_day().zip(ex_date).map(|(day, ex_date)| (day - ex_date).num_days());
    book.standing != Standing::ToCompare
        && request.may_take_from(&book.id().file)
        && days.is_some_and(|days| (0..=DAYS_A_BOOK_IS_RECONCILED).contains(&days))
}

/// The books of the first later day, the best first. Books that were given to compare with
/// put the others aside, and so do named ones; those of that day are returned too.
fn first_days_books<'a>(
    mut books: Vec<&'a LoadedSource>,
    request: &Request,
    ex_date: Option<Date>,
) -> (Vec<&'a LoadedSource>, Vec<&'a LoadedSource>) {
    let rank = |book: &LoadedSource| {
        // A folder that was given to compare with may hold earlier days' books too.
        let is_before = book.span.is_some() && book.side_of(ex_date) != Side::After;
        (!is_given(request, book), !is_given(request, book) && !book.is_named(), is_before)
    };
    // The book that the desk opens with is the last one before the open, or else the first after it.
    let nearness = |book: &LoadedSource| {
        let since_the_open = book.clues().changed? - opening_of(ex_date?);
        Some((since_the_open > TimeDelta::zero(), since_the_open.abs()))
    };
    books.sort_by_key(|book| (rank(book), book.first_day().unwrap_or(Date::MAX), nearness(book)));

    let Some(&best) = books.first() else { return (Vec::new(), Vec::new()) };
    books.retain(|book| {
        book.first_day().zip(best.first_day()).is_none_or(|(day, first)| day == first)
    });
    books.into_iter().partition(|book| rank(book) == rank(best))
}

/// Sorts one day's books into whole books, each of parts that do not overlap.
fn group<'a>(best_first: &[&'a LoadedSource], request: &Request) -> Result<LaterBooks<'a>, Unread> {
    let mut later = LaterBooks::default();
    for &loaded in best_first {
        let is_asked_for = loaded.is_named() || is_given(request, loaded);
        let book = match loaded.read() {
            Ok(book) => book,
            Err(Unread { failure: Some(why), .. }) if !is_given(request, loaded) => {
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

        if later.books.iter().flatten().any(|&first| repeats(book, first, is_asked_for)) {
            continue;
        }
        let has_room =
            |parts: &&mut Vec<FullSource>| parts.iter().all(|&part| !overlap(part, book));
        match later.books.iter_mut().find(has_room) {
            Some(parts) => parts.push(book),
            None => later.books.push(vec![book]),
        }
    }
    Ok(later)
}

/// Whether a book is only a copy of one that is reconciled, or the same book at another hour.
fn repeats(book: FullSource, first: FullSource, is_asked_for: bool) -> bool {
    let is_a_copy = book.book_outline().has_the_positions_of(first.book_outline());
    let is_of_another_hour = book.layout() == first.layout()
        && (book.is_surely_newer_than(&first) || first.is_surely_newer_than(&book))
        && overlap(book, first);
    is_a_copy || (is_of_another_hour && !is_asked_for)
}
