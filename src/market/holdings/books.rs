//! A symbol's positions on the last cum day, from the loaded books.

use std::sync::Arc;

use super::book_reading::{give_expiry_days, reading_of};
use super::{adjusted_books, book_lots, unlisted};
use crate::market::action::earlier::{self, CarriedFigures};
use crate::market::choose::OldBooks;
use crate::market::inquiry::Inquiry;
use crate::market::{AuditTrail, Finding, FullSource, LoadedSource, Obstacle, UnreadFile, UsedFor};
use crate::model::text::list_first_few_of;
use crate::model::{Date, Position, Scenario, Subject, Symbol};

/// One symbol's positions, shared with the book that they are from until they are changed.
pub type SharedPositions = Arc<Vec<Position>>;

/// The books behind a scenario's positions.
#[derive(Default)]
pub struct BooksUsed<'a> {
    /// Each book that is used for the last cum day, with its positions in the symbol.
    pub parts: Vec<(FullSource<'a>, SharedPositions)>,
    /// The undated books that turned out to be of the ex-date or later.
    pub undated_later: Vec<&'a LoadedSource>,
    /// All the positions, where an obstacle keeps some from being adjusted.
    pub blocked: Vec<Position>,
}

/// Why a book gives no positions.
enum NoPositions {
    /// A file has to be read first.
    Unread(UnreadFile),
    /// The book cannot be adjusted.
    Blocked(Box<Obstacle>),
}

impl From<UnreadFile> for NoPositions {
    fn from(unread: UnreadFile) -> Self {
        Self::Unread(unread)
    }
}

impl From<Obstacle> for NoPositions {
    fn from(obstacle: Obstacle) -> Self {
        Self::Blocked(Box::new(obstacle))
    }
}

/// Gives a scenario the positions in the chosen books, unless it keeps its own.
pub fn with_positions<'a>(
    inquiry: &Inquiry<'a>,
    mut scenario: Scenario,
    trail: &mut AuditTrail,
) -> Result<(Scenario, BooksUsed<'a>), UnreadFile> {
    let symbol = &inquiry.request.symbol;
    let OldBooks { used, too_late, undated_later, findings } =
        adjusted_books::old_books(inquiry, &scenario)?;
    let mut books = BooksUsed { undated_later, ..BooksUsed::default() };
    let later_books = too_late.iter().filter_map(|book| book.read().ok());

    // A saved scenario keeps its positions.
    if has_own_positions(inquiry, &scenario) && inquiry.request.own_scenario().is_some() {
        trail.add_all(newer_than_scenario(&scenario, &used));
        for book in used.into_iter().chain(later_books).filter(|book| book.holds(symbol)) {
            trail.add(Finding::ScenarioKeepsBook(book.cite()));
        }
        return Ok((scenario, books));
    }

    // With no book to use, the scenario keeps its positions, such as a circular's examples, unless
    // the desk's book is broken or too late.
    let is_broken = findings.iter().any(|finding| matches!(finding, Finding::Obstacle(_)));
    trail.add_all(findings);
    if used.is_empty() {
        if is_broken {
            scenario.positions = Arc::default();
        } else if let Some(refusal) = refusal_of_later(inquiry, &scenario, &too_late)? {
            scenario.positions = Arc::default();
            trail.add(refusal);
        }
        return Ok((scenario, books));
    }

    for book in later_books.filter(|book| book.is_named_by_user() && book.holds(symbol)) {
        trail.add(Finding::TooLate(book.cite()));
    }
    trail.add_all(unlisted::findings(inquiry, &scenario, &used)?);
    take_positions(inquiry, &mut scenario, used, &mut books, trail)?;
    Ok((scenario, books))
}

fn has_own_positions(inquiry: &Inquiry, scenario: &Scenario) -> bool {
    !scenario.positions.is_empty() && !inquiry.edits.uses_opened_book()
}

/// Adds up the positions of the `used` books. If any of them is blocked, none is adjusted.
fn take_positions<'a>(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    mut used: Vec<FullSource<'a>>,
    books: &mut BooksUsed<'a>,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let mut is_blocked = false;
    used.sort_by_key(|book| book.id().clone());
    for &book in &used {
        let positions = match positions_in(inquiry, scenario, book, trail) {
            Ok(positions) => positions,
            Err(NoPositions::Unread(unread)) => return Err(unread),
            Err(NoPositions::Blocked(obstacle)) => {
                is_blocked = true;
                trail.add(Finding::Obstacle(*obstacle));
                as_written(book, &inquiry.request.symbol)
            }
        };
        trail.add_all(adjusted_books::missed_action(inquiry, book)?);
        books.parts.push((book, positions));
    }
    if used.len() > 1 {
        trail.add(Finding::BooksAdded(used.iter().map(|book| book.cite()).collect()));
    }

    // A scenario or an example keeps its positions where the books have none in the symbol.
    let all = added_up(books.parts.iter().map(|(_, positions)| positions));
    if is_blocked {
        books.blocked = Arc::unwrap_or_clone(all);
        scenario.positions = Arc::default();
    } else if !all.is_empty() || inquiry.request.is_from_files() {
        scenario.settle_doubts(&Subject::Positions);
        scenario.positions = all;
    }
    Ok(())
}

/// The finding on a saved scenario whose positions a later day's book has overtaken.
fn newer_than_scenario(scenario: &Scenario, used: &[FullSource]) -> Option<Finding> {
    let as_of = scenario.as_of?;
    let newer = used.iter().find(|book| {
        book.first_day() > Some(as_of) && !scenario.sources.contains(&book.cite().in_full())
    })?;
    Some(Finding::BookNewerThanScenario(newer.cite()))
}

/// One list of positions from several. A single one is not copied.
pub fn added_up<'a>(parts: impl Iterator<Item = &'a SharedPositions>) -> SharedPositions {
    let parts = parts.filter(|part| !part.is_empty()).cloned();
    let sum = parts.reduce(|mut all, more| {
        Arc::make_mut(&mut all).extend_from_slice(&more);
        all
    });
    sum.unwrap_or_default()
}

fn as_written(book: FullSource, symbol: &Symbol) -> SharedPositions {
    book.book().and_then(|book| book.positions.get(symbol)).cloned().unwrap_or_default()
}

/// The obstacle where every book is of the ex-date or later, and the first of them has the symbol.
fn refusal_of_later(
    inquiry: &Inquiry,
    scenario: &Scenario,
    too_late: &[&LoadedSource],
) -> Result<Option<Finding>, UnreadFile> {
    let Some(first) = too_late.first() else { return Ok(None) };
    if !first.is_named_by_user() && has_own_positions(inquiry, scenario) {
        return Ok(None);
    }

    for book in too_late.iter().filter(|book| book.first_day() == first.first_day()) {
        match book.read() {
            Ok(book) if book.holds(&inquiry.request.symbol) => return Ok(inquiry.refusal_of(book)),
            Ok(_) => {}
            Err(unread) if unread.failure.is_none() => return Err(unread),
            Err(broken) => return Ok(Some(Finding::Obstacle(Obstacle::BrokenBook(broken)))),
        }
    }
    Ok(None)
}

/// One book's positions in the symbol as they stand on the last cum day. The book may lend the
/// scenario its lots.
fn positions_in(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    from: FullSource,
    trail: &mut AuditTrail,
) -> Result<SharedPositions, NoPositions> {
    let symbol = &inquiry.request.symbol;
    report_whole_book(from, symbol, trail);
    let Some(book) = from.book().and_then(|book| reading_of(inquiry, scenario, book)) else {
        return Err(Obstacle::AmbiguousTradingSymbols(from.cite()).into());
    };
    let Some(mut positions) = book.positions.get(symbol).cloned() else {
        return Ok(Arc::default());
    };

    let earlier = earlier::actions_since(inquiry, scenario, &from, CarriedFigures::Prices)?;
    if let Some(obstacle) = earlier.obstacle {
        return Err(obstacle.into());
    }
    inquiry.record_source(from, UsedFor::Positions, trail);
    earlier.report(&from, trail);

    let mut samples = book.samples.get(symbol).unwrap_or(&positions).clone();
    if book.has_expiries_by_rule {
        give_expiry_days(inquiry, scenario, from, book, &mut positions, trail);
        give_expiry_days(inquiry, scenario, from, book, &mut samples, trail);
    }

    if let Some(obstacle) = book_lots::check_own_lots(
        inquiry,
        scenario,
        from,
        &samples,
        &mut positions,
        &earlier,
        trail,
    ) {
        return Err(obstacle.into());
    }
    book_lots::give_lots(inquiry, scenario, &mut positions, &earlier, trail)?;
    if earlier.actions.is_empty() {
        return Ok(positions);
    }

    // Carrying drops some positions. Only those that would have lived to the ex-date are reported.
    let alive_before = count_alive(&positions, inquiry.ex_date);
    let before = Scenario { positions, ..Scenario::new(symbol.clone(), inquiry.request.rules) };
    let carried = earlier.carry(before).positions;
    let lost = alive_before.saturating_sub(count_alive(&carried, inquiry.ex_date));
    if lost > 0 {
        trail.add(Finding::PositionsNotCarried { source: from.cite(), positions: lost });
    }
    Ok(carried)
}

fn count_alive(positions: &[Position], ex_date: Option<Date>) -> usize {
    positions.iter().filter(|held| Some(held.expiry) >= ex_date).count()
}

/// Passes on the reader's own warnings, and says what else the book holds.
fn report_whole_book(from: FullSource, symbol: &Symbol, trail: &mut AuditTrail) {
    let Some(book) = from.book() else { return };
    for why in &from.source().warnings {
        trail.add(Finding::BookInDoubt { source: from.cite(), why: why.clone() });
    }

    let positions = (from.source().rows as usize).saturating_sub(as_written(from, symbol).len());
    if positions > 0 {
        let count = book.positions.len() - usize::from(book.positions.contains_key(symbol));
        let others =
            book.positions.keys().filter(|other| *other != symbol).map(ToString::to_string);
        trail.add(Finding::OtherSymbolsHeld {
            source: from.cite(),
            positions,
            symbols: list_first_few_of(others, count),
        });
    }
}
