//! Books of the ex-date or later. The result is reconciled with them, and they give no old
//! position.

use std::sync::Arc;

use chrono::TimeDelta;

use super::book_reading::{give_expiry_days, reading_of};
use super::books::{BooksUsed, added_up};
use crate::adjust::check::LaterBook;
use crate::market::inquiry::Inquiry;
use crate::market::{
    AuditTrail, FileKind, Finding, FullSource, Obstacle, UnreadFile, UsedFor, choose,
};
use crate::model::calendar::opening_of;
use crate::model::text::join_in_words;
use crate::model::{Date, Scenario};
use crate::read::ClearingFile;

/// A file that was changed later than this after the open was only copied then.
const WRITTEN_WITHIN: TimeDelta = TimeDelta::days(4);

/// The later books to reconcile the result with, each put together from its parts.
pub fn to_reconcile(
    inquiry: &Inquiry,
    scenario: &Scenario,
    old: &BooksUsed,
    trail: &mut AuditTrail,
) -> Result<Vec<LaterBook>, UnreadFile> {
    let Inquiry { sources, request, ex_date, .. } = inquiry;
    let has_own_book = request.own_scenario().is_some() && !scenario.positions.is_empty();
    if old.parts.is_empty() && !has_own_book && !request.compares_with(sources, FileKind::Book) {
        return Ok(Vec::new());
    }

    let chosen = choose::later_books(sources, request, *ex_date, &old.undated_later)?;
    trail.add_all(chosen.findings);

    let with_positions: Vec<_> = old.parts.iter().filter(|(_, held)| !held.is_empty()).collect();
    let mut books = Vec::new();
    for parts in &chosen.books {
        let Some(mut book) = put_together(inquiry, scenario, parts, trail) else { continue };

        // Where this book follows only some parts of the old one, the other parts' positions are
        // awaited, and not missing: a member's later book may not have come yet.
        let absent: Vec<_> =
            with_positions.iter().filter(|(part, _)| !is_followed(*part, parts)).collect();
        if absent.len() < with_positions.len() {
            book.awaited = added_up(absent.iter().map(|(_, held)| held));
            for (part, _) in absent {
                if !chosen.books.iter().any(|other| is_followed(*part, other)) {
                    trail.add(Finding::NoLaterBookFor(part.cite()));
                }
            }
        }
        books.push(book);
    }
    Ok(books)
}

/// Whether some part of a later book is of the same accounts as a part of the old one.
fn is_followed(old: FullSource, later: &[FullSource]) -> bool {
    later.iter().any(|&part| part.series == old.series || choose::overlap(old, part))
}

/// One later book from its parts. `None` if one of them cannot be read with certainty.
fn put_together(
    inquiry: &Inquiry,
    scenario: &Scenario,
    parts: &[FullSource],
    trail: &mut AuditTrail,
) -> Option<LaterBook> {
    let symbol = &inquiry.request.symbol;
    let mut positions = Vec::new();
    // There are carried-forward values only if every part is the clearing house's adjusted file.
    let mut values = Some(Vec::new());

    for &from in parts {
        let Some(book) = from.book().and_then(|book| reading_of(inquiry, scenario, book)) else {
            trail.add(Finding::LaterUnread(
                Obstacle::AmbiguousTradingSymbols(from.cite()).to_string(),
            ));
            return None;
        };
        let mut held = book.positions.get(symbol).cloned().unwrap_or_default();
        if book.has_expiries_by_rule {
            give_expiry_days(inquiry, scenario, from, book, &mut held, trail);
        }
        positions.push(held);

        match (&mut values, &book.clearing) {
            (Some(all), Some(ClearingFile::Adjusted(more))) => {
                all.extend(more.get(symbol).into_iter().flatten())
            }
            _ => values = None,
        }

        report_use(from, trail);
    }

    let names: Vec<String> = parts.iter().map(|part| part.name().to_owned()).collect();
    let old_book_is_stale = trail.findings.iter().any(
        |finding| matches!(finding, Finding::StaleBook { source, .. } if source.span.is_some()),
    );
    let has_ex_date_trades =
        inquiry.ex_date.is_some_and(|day| parts.iter().any(|&part| is_after_the_open(part, day)));
    Some(LaterBook {
        name: join_in_words(&names, "and"),
        days: parts.first()?.span.map(|span| span.first..=span.last),
        positions: added_up(positions.iter()),
        values: values.map(Arc::new),
        has_trades: old_book_is_stale || has_ex_date_trades,
        awaited: Arc::default(),
    })
}

/// Says that a book is reconciled, in place of any finding that it came too late to be used.
fn report_use(from: FullSource, trail: &mut AuditTrail) {
    for why in &from.source().warnings {
        trail.add(Finding::LaterBookInDoubt { source: from.cite(), why: why.clone() });
    }
    trail.findings.retain(|finding| *finding != Finding::TooLate(from.cite()));
    trail.add(Finding::LaterBook(from.cite()));
    trail.record_use(from.cite(), UsedFor::LaterBook);
}

/// Whether trades of the ex-date may be in a book.
fn is_after_the_open(book: FullSource, ex_date: Date) -> bool {
    // The clearing house carries positions forward before the open, whenever its file is saved.
    if book.is_clearing_file() {
        return false;
    }

    let since_the_open = book.clues().changed.map(|changed| changed - opening_of(ex_date));
    let is_written_after =
        since_the_open.is_some_and(|since| TimeDelta::zero() < since && since < WRITTEN_WITHIN);
    book.first_day() > Some(ex_date) || (is_written_after && book.id().file.path().is_some())
}
