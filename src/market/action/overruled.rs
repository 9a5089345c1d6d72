//! Whether a newer action list overrules an older one's event: by giving the same action for
//! another day, or by listing the whole market for that day without it.

use chrono::TimeDelta;

use super::events::within;
use super::terms;
use crate::market::{FullSource, LoadedSource};
use crate::model::{ActionKind, ActionReading, Date, Symbol};
use crate::read::Event;

/// The same dividend further off than this is another, such as next quarter's.
const DAYS_A_DIVIDEND_MOVES: i64 = 45;
const DAYS_ANOTHER_ACTION_MOVES: i64 = 120;

/// So many events around a missing one show whether a list is whole.
const NEIGHBOURS: usize = 20;
/// A list that lacks this many of them, and over half, is taken to be incomplete.
const TOO_MANY_TO_BE_WITHDRAWN: usize = 3;

/// What newer lists make of an event.
#[derive(Clone, Copy)]
pub enum EventStatus<'a> {
    Current,
    Moved { by: FullSource<'a>, to: Date },
    Withdrawn { by: FullSource<'a> },
}

/// What `all` the lists make of an event of one of them.
pub fn status<'a>(event: &Event, list: FullSource, all: &[FullSource<'a>]) -> EventStatus<'a> {
    let Some(day) = event.ex_date else { return EventStatus::Current };
    if all.len() == 1 || event.reading == ActionReading::Nothing {
        return EventStatus::Current;
    }

    let newer_without_it = all
        .iter()
        .copied()
        .filter(|other| may_overrule(other, &list) && !has_event(*other, day, &event.symbol));
    for newer in newer_without_it.clone() {
        if let Some(to) = moved_to(event, day, list, newer) {
            return EventStatus::Moved { by: newer, to };
        }
    }
    for newer in newer_without_it {
        if would_list(newer, day, list, event) {
            return EventStatus::Withdrawn { by: newer };
        }
    }
    EventStatus::Current
}

/// Whether one list was got after another, and the user has not put the other first by naming it.
pub fn may_overrule(newer: &LoadedSource, older: &LoadedSource) -> bool {
    if older.is_named_by_user() && !newer.is_named_by_user() {
        return false;
    }
    if newer.is_surely_newer_than(older) {
        return true;
    }

    // Where the times tell nothing, the list that was asked for from a later day is the later one.
    match (newer.clues().first_in_name, older.clues().first_in_name) {
        (Some(new), Some(old)) => new > old && !older.is_surely_newer_than(newer),
        _ => false,
    }
}

fn has_event(list: FullSource, day: Date, symbol: &Symbol) -> bool {
    within(list, &(Some(day)..=Some(day)), Some(symbol))
        .iter()
        .any(|event| event.reading != ActionReading::Nothing)
}

/// The day for which a newer list has the same action, if the older one had nothing on that day.
fn moved_to(event: &Event, day: Date, older: FullSource, newer: FullSource) -> Option<Date> {
    let action = event.reading.action()?;
    let is_dividend = action.is_only(ActionKind::Dividend);

    // A list that only looks ahead lacks a dividend that was paid, and may have the next one.
    let would_have_it = newer.list_cover().covers(day) || newer.first_day() <= Some(day);
    if is_dividend && !would_have_it {
        return None;
    }

    let days = if is_dividend { DAYS_A_DIVIDEND_MOVES } else { DAYS_ANOTHER_ACTION_MOVES };
    let reach = TimeDelta::days(days);
    let near = within(newer, &(Some(day - reach)..=Some(day + reach)), Some(&event.symbol));
    let same = near.into_iter().filter(|other| {
        other.reading.action().is_some_and(|other| terms::says_the_same(action, other))
    });
    same.filter_map(|other| other.ex_date)
        .find(|&other_day| !has_event(older, other_day, &event.symbol))
}

/// Whether a newer list would have the older one's event, if that still stood.
fn would_list(newer: FullSource, day: Date, older: FullSource, event: &Event) -> bool {
    // The layouts must match, since NSE and BSE have other names for many shares.
    let cover = newer.list_cover();
    if !cover.is_whole_market || !cover.covers(day) || newer.layout() != older.layout() {
        return false;
    }

    let all = older.events();
    let (before, after) = all.split_at(all.partition_point(|other| other.ex_date < Some(day)));

    // A list that was filtered also lacks the like events around this one.
    let alike_before = before.iter().rev().filter(|other| is_alike(other, event));
    let alike_after = after.iter().filter(|other| is_alike(other, event));
    if lacks_most(newer, alike_before.take(NEIGHBOURS / 2).chain(alike_after)) {
        return false;
    }

    // A list that was cut short lacks all that follow.
    !lacks_most(newer, after.iter().filter(|other| other.reading != ActionReading::Nothing))
}

/// Whether a filter by the kind of action would treat `other` as it does `event`.
fn is_alike(other: &Event, event: &Event) -> bool {
    other.reading != ActionReading::Nothing
        && is_more_than_a_dividend(other) == is_more_than_a_dividend(event)
}

fn is_more_than_a_dividend(event: &Event) -> bool {
    event.reading.action().is_some_and(|action| !action.is_only(ActionKind::Dividend))
}

/// Whether a list lacks most of the first few events, among those of the days that it covers.
fn lacks_most<'a>(list: FullSource, events: impl Iterator<Item = &'a Event>) -> bool {
    let mut covered = 0;
    let mut lacking = 0;
    for event in events.take(NEIGHBOURS) {
        if let Some(day) = event.ex_date.filter(|&day| list.list_cover().covers(day)) {
            covered += 1;
            lacking += usize::from(!has_event(list, day, &event.symbol));
        }
    }
    lacking >= TOO_MANY_TO_BE_WITHDRAWN && lacking * 2 > covered
}
