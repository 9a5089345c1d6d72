//! A symbol's positions on the last cum day, from the loaded books.

use std::sync::Arc;

use super::book_reading::{give_expiry_days, reading_of};
use super::{adjusted_books, book_lots, unlisted};
use crate::market::action::earlier::{self, Carrying};
use crate::market::choose::{self, OldBooks};
use crate::market::inquiry::Inquiry;
use crate::market::{Finding, FullSource, Gives, LoadedSource, Obstacle, Start, Trail, Unread};
use crate::model::text::first_of;
use crate::model::{Position, Scenario, Subject, Symbol};

pub type Positions = Arc<Vec<Position>>;

/// The books behind a scenario's positions.
#[derive(Default)]
pub struct BooksUsed<'a> {
    /// Each book that speaks for the last cum day, with its positions in the symbol.
    pub parts: Vec<(FullSource<'a>, Positions)>,
    /// The undated books that turned out to be of the ex-date or later.
    pub undated_later: Vec<&'a LoadedSource>,
    /// All the positions, where an obstacle keeps some from being adjusted.
    pub blocked: Vec<Position>,
}

pub fn with_positions<'a>(
    inquiry: &Inquiry<'a>,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<(Scenario, BooksUsed<'a>), Unread> {
    let symbol = &inquiry.request.symbol;
    let OldBooks { mut used, too_late, undated_later, findings } =
        adjusted_books::old_books(inquiry, &scenario)?;
    let mut books = BooksUsed { undated_later, ..BooksUsed::default() };

    let has_own_positions = !scenario.positions.is_empty() && !inquiry.edits.uses_opened_book();
    if has_own_positions && inquiry.request.own_scenario().is_some() {
        trail.say_all(newer_than_scenario(&scenario, &used));
        let opened = used.into_iter().chain(too_late.iter().filter_map(|book| book.read().ok()));
        let with_symbol = opened.filter(|&book| choose::holds(book, symbol));
        trail.say_all(with_symbol.map(|book| Finding::ScenarioKeepsBook(book.cite())));
        return Ok((scenario, books));
    }

    // A circular's example positions stand only where there is no book of the desk's own.
    let is_example = matches!(inquiry.request.start, Start::Example(_));
    let is_broken = findings.iter().any(|finding| matches!(finding, Finding::Obstacle(_)));
    trail.say_all(findings);
    if used.is_empty() {
        let refusal =
            if is_broken { None } else { refusal_of_later(inquiry, &too_late, has_own_positions)? };
        if is_broken || refusal.is_some() {
            scenario.positions = Arc::default();
        }
        trail.say_all(refusal);
        return Ok((scenario, books));
    }
    let named_too_late =
        too_late.iter().filter(|book| book.is_named()).filter_map(|book| book.read().ok());
    trail.say_all(
        named_too_late
            .filter(|&book| choose::holds(book, symbol))
            .map(|book| Finding::TooLate(book.cite())),
    );

    trail.say_all(unlisted::findings(inquiry, &scenario, &used)?);

    let mut is_blocked = false;
    used.sort_by_key(|book| book.id().clone());
    for &book in &used {
        let positions = match positions_in(inquiry, &mut scenario, book, trail)? {
            Ok(positions) => positions,
            Err(obstacle) => {
                is_blocked = true;
                trail.say(Finding::Obstacle(obstacle));
                as_written(book, symbol)
            }
        };
        trail.say_all(adjusted_books::missed_action(inquiry, book)?);
        books.parts.push((book, positions));
    }
    if used.len() > 1 {
        trail.say(Finding::BooksAdded(used.iter().map(|book| book.cite()).collect()));
    }

    let all = added_up(books.parts.iter().map(|(_, positions)| positions));
    if is_blocked {
        (books.blocked, scenario.positions) = (Arc::unwrap_or_clone(all), Arc::default());
    } else if !all.is_empty() || !(is_example || inquiry.request.own_scenario().is_some()) {
        scenario.settle_doubts(&Subject::Positions);
        scenario.positions = all;
    }
    Ok((scenario, books))
}

/// The finding on a saved scenario whose positions a later day's book has overtaken.
fn newer_than_scenario(scenario: &Scenario, used: &[FullSource]) -> Option<Finding> {
    let is_unseen = |book: &&FullSource| !scenario.sources.contains(&book.cite().in_full());
    let newer = used
        .iter()
        .filter(is_unseen)
        .find(|book| scenario.as_of.is_some() && book.first_day() > scenario.as_of)?;
    Some(Finding::ScenarioOvertaken(newer.cite()))
}

/// One list of positions from several. A single one is not copied.
pub fn added_up<'a>(parts: impl Iterator<Item = &'a Positions>) -> Positions {
    let parts = parts.filter(|part| !part.is_empty()).cloned();
    let sum = parts.reduce(|mut all, more| {
        Arc::make_mut(&mut all).extend_from_slice(&more);
        all
    });
    sum.unwrap_or_default()
}

fn as_written(book: FullSource, symbol: &Symbol) -> Positions {
    book.book().and_then(|book| book.positions.get(symbol)).cloned().unwrap_or_default()
}

/// The obstacle where every book is of the ex-date or later, and the first of them has the symbol.
fn refusal_of_later(
    inquiry: &Inquiry,
    too_late: &[&LoadedSource],
    has_own_positions: bool,
) -> Result<Option<Finding>, Unread> {
    let Some(first) = too_late.first().filter(|book| book.is_named() || !has_own_positions) else {
        return Ok(None);
    };
    let of_that_day = too_late.iter().filter(|book| book.first_day() == first.first_day());

    for book in of_that_day {
        match book.read() {
            Ok(book) if choose::holds(book, &inquiry.request.symbol) => {
                return Ok(inquiry.refusal_of(book));
            }
            Ok(_) => {}
            Err(unread) if unread.failure.is_none() => return Err(unread),
            Err(broken) => return Ok(Some(Finding::Obstacle(Obstacle::BrokenBook(broken)))),
        }
    }
    Ok(None)
}

/// One book's positions in the symbol as they stand on the last cum day, or what keeps it from
/// giving them. The book may lend the scenario its lots.
fn positions_in(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    from: FullSource,
    trail: &mut Trail,
) -> Result<Result<Positions, Obstacle>, Unread> {
    let symbol = &inquiry.request.symbol;
    trail.say_all(on_the_whole_book(from, symbol));
    let Some(book) = from.book().and_then(|book| reading_of(inquiry, scenario, book)) else {
        return Ok(Err(Obstacle::TwoReadings(from.cite())));
    };
    let Some(mut positions) = book.positions.get(symbol).cloned() else {
        return Ok(Ok(Arc::default()));
    };

    let bridge = earlier::bridge(inquiry, scenario, &from, Carrying::Prices)?;
    if let Some(gap) = bridge.gap {
        return Ok(Err(gap));
    }
    inquiry.take_from(from, Gives::Positions, trail);
    bridge.report(&from, trail);

    let mut samples = book.samples.get(symbol).unwrap_or(&positions).clone();
    if book.months_only {
        give_expiry_days(inquiry, scenario, from, book, &mut positions, trail);
        give_expiry_days(inquiry, scenario, from, book, &mut samples, trail);
    }
    if let Some(obstacle) =
        book_lots::weigh(inquiry, scenario, from, &samples, &mut positions, &bridge, trail)
    {
        return Ok(Err(obstacle));
    }
    book_lots::give_lots(inquiry, scenario, &mut positions, &bridge, trail)?;
    if bridge.steps.is_empty() {
        return Ok(Ok(positions));
    }

    // A position that expires before the ex-date is no loss.
    let count_alive = |positions: &[Position]| {
        positions.iter().filter(|held| Some(held.expiry) >= inquiry.ex_date).count()
    };
    let alive_before = count_alive(&positions);
    let carried = bridge
        .carry(Scenario { positions, ..Scenario::new(symbol.clone(), inquiry.request.rules) })
        .positions;
    if let Some(positions @ 1..) = alive_before.checked_sub(count_alive(&carried)) {
        trail.say(Finding::LeftBehind { source: from.cite(), positions });
    }
    Ok(Ok(carried))
}

/// The reader's own warnings, and what else the book holds.
fn on_the_whole_book(from: FullSource, symbol: &Symbol) -> Vec<Finding> {
    let (source, Some(book)) = (from.source(), from.book()) else { return Vec::new() };
    let warnings = source
        .warnings
        .iter()
        .map(|why| Finding::BookInDoubt { source: from.cite(), why: why.clone() });
    let mut findings: Vec<Finding> = warnings.collect();

    let positions = (source.rows as usize).saturating_sub(as_written(from, symbol).len());
    if positions > 0 {
        let count = book.positions.len() - usize::from(book.positions.contains_key(symbol));
        let others =
            book.positions.keys().filter(|other| *other != symbol).map(ToString::to_string);
        findings.push(Finding::OtherSymbolsHeld {
            source: from.cite(),
            positions,
            symbols: first_of(others, count),
        });
    }
    findings
}
