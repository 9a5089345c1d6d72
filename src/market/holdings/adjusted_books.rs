//! Tells by a book's strikes and quantities whether it is adjusted, whatever its day is said to be.

use chrono::TimeDelta;

use crate::adjust::Outcome;
use crate::adjust::check::adjusted_book_score;
use crate::market::action::earlier::{self, CarriedFigures};
use crate::market::action::{agenda, other_events};
use crate::market::choose::{self, OldBooks};
use crate::market::inquiry::Inquiry;
use crate::market::resolve::without_books;
use crate::market::{
    FileKind, Finding, FullSource, ListScope, LoadedSource, Request, StartingPoint, UnreadFile,
};
use crate::model::{Date, Scenario, Symbol};

/// A book is checked for a missed action only this far back from its day.
const RECENT: TimeDelta = TimeDelta::days(7);

/// The books for the last cum day. An undated book that looks already adjusted is set aside if
/// there is another that does not. Otherwise a book that looks adjusted is used, with a doubt.
pub fn old_books<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
) -> Result<OldBooks<'a>, UnreadFile> {
    let mut first = choice_without(inquiry, &[])?;
    let adjusted_at_first = adjusted_among(inquiry, scenario, &first.used)?;

    // Undated books that look adjusted are set aside, until the choice has none or nothing is left.
    let mut adjusted = adjusted_at_first.clone();
    while !adjusted.is_empty() && adjusted.iter().all(|book| !book.is_dated()) {
        let mut next = choice_without(inquiry, &adjusted)?;
        if next.used.is_empty() {
            break;
        }

        let more = adjusted_among(inquiry, scenario, &next.used)?;
        if more.is_empty() {
            next.findings.extend(
                adjusted.iter().map(|later| Finding::UndatedBookHoldsNewContracts(later.cite())),
            );
            next.undated_later.extend(adjusted);
            return Ok(next);
        }
        adjusted.extend(more);
    }

    first
        .findings
        .extend(adjusted_at_first.iter().map(|used| Finding::BookLooksAdjusted(used.cite())));
    Ok(first)
}

/// The books that are chosen when the `later` ones are set aside.
fn choice_without<'a>(
    inquiry: &Inquiry<'a>,
    later: &[&LoadedSource],
) -> Result<OldBooks<'a>, UnreadFile> {
    let mut candidates = choose::candidates(inquiry.sources, inquiry.request, FileKind::Book);
    candidates.retain(|book| later.iter().all(|other| other.id() != book.id()));
    choose::old_books(inquiry.sources, candidates, Some(&inquiry.request.symbol), inquiry.ex_date)
}

/// The books that look already adjusted.
fn adjusted_among<'a>(
    inquiry: &Inquiry,
    scenario: &Scenario,
    books: &[FullSource<'a>],
) -> Result<Vec<&'a LoadedSource>, UnreadFile> {
    let mut adjusted = Vec::new();
    for &book in books {
        // A named book with a day is taken at its word, and one from before an earlier action
        // fits neither the old contracts nor the new.
        let is_believed = book.is_named_by_user() && book.is_dated();
        if is_believed
            || !earlier::actions_since(inquiry, scenario, &book, CarriedFigures::Prices)?
                .actions
                .is_empty()
        {
            continue;
        }
        if leaning_of(inquiry, scenario, book)? > 0 {
            adjusted.push(book.loaded());
        }
    }
    Ok(adjusted)
}

/// How far a book leans to the new contracts rather than the old. Above zero it looks adjusted.
fn leaning_of(inquiry: &Inquiry, scenario: &Scenario, from: FullSource) -> Result<i64, UnreadFile> {
    let Inquiry { sources, request, .. } = inquiry;
    let Some(book) = from.book() else { return Ok(0) };

    let mut scenario = scenario.clone();
    inquiry.edits.lay_over(&mut scenario, inquiry.calendar());
    let outcome = Outcome::of(&scenario);
    if outcome.rule.changes_nothing() {
        return Ok(0);
    }
    let mut total = book
        .positions
        .get(&request.symbol)
        .map_or(0, |positions| adjusted_book_score(positions, &outcome));

    // A book is adjusted for all of a day's events or for none. So where an undated book has
    // rivals, the other symbols that go ex on that day are scored too.
    let has_a_choice = !from.is_dated() && sources.of_kind(FileKind::Book).count() > 1;
    if has_a_choice && let Some(ex_date) = inquiry.ex_date {
        for (_, other) in agenda::announced(sources, ListScope::All, ex_date..=ex_date) {
            if other != request.symbol
                && let Some(positions) = book.positions.get(&other)
            {
                total += adjusted_book_score(
                    positions,
                    &Outcome::of(&event_of(inquiry, other, ex_date)?),
                );
            }
        }
    }
    Ok(total)
}

/// The terms and contracts of another event.
fn event_of(inquiry: &Inquiry, symbol: Symbol, ex_date: Date) -> Result<Scenario, UnreadFile> {
    let request = Request::new(symbol, StartingPoint::Event(Some(ex_date)), inquiry.request.rules);
    without_books(inquiry.sources, &request)
}

/// The finding on a book that still holds the contracts from before an action of the last few days.
pub fn missed_action(inquiry: &Inquiry, from: FullSource) -> Result<Option<Finding>, UnreadFile> {
    let symbol = &inquiry.request.symbol;
    let positions = from.book().and_then(|book| book.positions.get(symbol));
    let (Some(positions), Some(ex_date), Some(book_day)) =
        (positions, inquiry.ex_date, from.first_day())
    else {
        return Ok(None);
    };

    for other in other_events::announced_between(inquiry, book_day - RECENT, ex_date) {
        if other.on > book_day || other.is_the_event_of(inquiry) {
            continue;
        }

        let earlier = event_of(inquiry, symbol.clone(), other.on)?;
        let outcome = Outcome::of(&earlier);
        if let Some(action) = &earlier.terms.action
            && !outcome.is_undecided()
            && adjusted_book_score(positions, &outcome) < 0
        {
            return Ok(Some(Finding::MissedAction {
                source: from.cite(),
                action: action.clone(),
                on: other.on,
            }));
        }
    }
    Ok(None)
}
