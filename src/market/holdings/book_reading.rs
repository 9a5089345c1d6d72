//! What a book's trading symbols leave open, settled by the contracts or the calendar.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::Datelike;

use super::books::SharedPositions;
use crate::market::inquiry::Inquiry;
use crate::market::{AuditTrail, Finding, FullSource};
use crate::model::calendar::{contract_month_near, same_month};
use crate::model::{Date, Position, Scenario, Symbol};
use crate::read::Book;

/// Where trading symbols can be read two ways, the reading that alone names listed contracts, or
/// else the one that alone has expiries that trade on the ex-date. `None` if nothing decides.
pub fn reading_of<'a>(inquiry: &Inquiry, scenario: &Scenario, book: &'a Book) -> Option<&'a Book> {
    let symbol = &inquiry.request.symbol;
    let Some(other) = book.other_reading.as_deref() else { return Some(book) };
    if !book.positions.contains_key(symbol) {
        return Some(book);
    }

    let by_contracts = only_one_with([book, other], symbol, |held| {
        scenario
            .contracts
            .iter()
            .any(|listed| same_month(listed.expiry, held.expiry) && listed.strike == held.strike)
    });
    if by_contracts.is_some() {
        return by_contracts;
    }

    let trading = inquiry
        .ex_date
        .map(|ex_date| inquiry.calendar().expiries_from(ex_date))
        .unwrap_or_default();
    let by_calendar = only_one_with([book, other], symbol, |held| {
        trading.iter().any(|&day| same_month(day, held.expiry))
    });
    by_calendar.or(book.is_year_first_usual.then_some(book))
}

/// The reading that alone has a position that passes the test.
fn only_one_with<'a>(
    readings: [&'a Book; 2],
    symbol: &Symbol,
    test: impl Fn(&Position) -> bool,
) -> Option<&'a Book> {
    let mut passing = readings
        .into_iter()
        .filter(|book| book.positions.get(symbol).is_some_and(|held| held.iter().any(&test)));
    let first = passing.next();
    if passing.next().is_some() { None } else { first }
}

/// A book that names only months takes each expiry's day from the contracts, or else from the
/// calendar. A year that it leaves out is taken from the ex-date or the contracts.
pub fn give_expiry_days(
    inquiry: &Inquiry,
    scenario: &Scenario,
    from: FullSource,
    book: &Book,
    positions: &mut SharedPositions,
    trail: &mut AuditTrail,
) {
    let listed = scenario.expiries();
    let mut days = BTreeMap::new();
    for held in Arc::make_mut(positions) {
        let written = held.expiry;
        held.expiry = *days
            .entry(written)
            .or_insert_with(|| expiry_day(inquiry, &listed, from, book, written, trail));
    }
}

/// The day that a book means by an expiry that it has `written` only in part.
fn expiry_day(
    inquiry: &Inquiry,
    listed: &[Date],
    from: FullSource,
    book: &Book,
    written: Date,
    trail: &mut AuditTrail,
) -> Date {
    let mut month = written;
    if let Some(&has_day) = book.without_year.get(&written) {
        match inquiry.ex_date.or(listed.first().copied()) {
            Some(day) => month = contract_month_near(day, written.month()).unwrap_or(written),
            None => trail.add(Finding::YearAssumed(from.cite())),
        }
        if has_day && let Some(day) = month.with_day(written.day()) {
            return day;
        }
    }

    if let Some(&expiry) = listed.iter().find(|&&expiry| same_month(expiry, month)) {
        return expiry;
    }

    trail.add(Finding::ExpiriesByRule(from.cite()));
    trail.add_all(inquiry.calendar_doubt(month));
    inquiry.calendar().monthly_expiry(month).unwrap_or(month)
}
