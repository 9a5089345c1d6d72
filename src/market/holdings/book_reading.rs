//! What a book's trading symbols leave open, settled by the contracts or the calendar.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::Datelike;

use super::books::Positions;
use crate::market::inquiry::Inquiry;
use crate::market::{Finding, FullSource, Trail};
use crate::model::calendar::{month_near, same_month};
use crate::model::{Position, Scenario, Symbol};
use crate::read::Book;

/// Where trading symbols can be read two ways, the reading that alone names listed contracts, or
/// else the one that alone has expiries that trade on the ex-date. `None` if nothing decides.
pub fn reading_of<'a>(inquiry: &Inquiry, scenario: &Scenario, book: &'a Book) -> Option<&'a Book> {
    let symbol = &inquiry.request.symbol;
    let (Some(other), true) = (book.other_reading.as_deref(), book.positions.contains_key(symbol))
    else {
        return Some(book);
    };

    let by_contracts = only_one_with([book, other], symbol, |held| {
        scenario
            .contracts
            .iter()
            .any(|listed| same_month(listed.expiry, held.expiry) && listed.strike == held.strike)
    });
    let trading = inquiry
        .ex_date
        .map(|ex_date| inquiry.calendar().expiries_from(ex_date))
        .unwrap_or_default();
    let by_calendar = || {
        only_one_with([book, other], symbol, |held| {
            trading.iter().any(|&day| same_month(day, held.expiry))
        })
    };

    by_contracts.or_else(by_calendar).or(book.is_year_first_usual.then_some(book))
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

/// A book that names only months takes each expiry's day from the contracts, or else from the calendar.
/// A year that it leaves out is taken from the ex-date or the contracts.
pub fn give_expiry_days(
    inquiry: &Inquiry,
    scenario: &Scenario,
    from: FullSource,
    book: &Book,
    positions: &mut Positions,
    trail: &mut Trail,
) {
    let (listed, mut days) = (scenario.expiries(), BTreeMap::new());
    for held in Arc::make_mut(positions) {
        held.expiry = *days.entry(held.expiry).or_insert_with(|| {
            let mut month = held.expiry;
            if let Some(&has_day) = book.without_year.get(&month) {
                match inquiry.ex_date.or(listed.first().copied()) {
                    Some(day) => month = month_near(day, month.month()).unwrap_or(month),
                    None => trail.say(Finding::YearAssumed(from.cite())),
                }
                if let (true, Some(printed)) = (has_day, month.with_day(held.expiry.day())) {
                    return printed;
                }
            }

            if let Some(&expiry) = listed.iter().find(|&&expiry| same_month(expiry, month)) {
                return expiry;
            }
            trail.say(Finding::ExpiriesByRule(from.cite()));
            trail.say_all(inquiry.calendar_doubt(month));
            inquiry.calendar().monthly_expiry(month).unwrap_or(month)
        });
    }
}
