//! Tables of what is coming: a line for each event, and the largest holders of one.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::action;
use crate::model::text::format_weekday;
use crate::model::{Shares, doubt_codes};
use crate::present::Status;
use crate::present::holders::Holders;
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::write::{Cell, Table, TableBuilder, cut_to_width};

/// The most characters of an action that the home screen shows.
const LONGEST_ACTION: usize = 30;

type EventTable<'a> = TableBuilder<'a, &'a UpcomingEvent>;

/// The coming events for scripts.
pub fn upcoming_for_scripts<'a>(outlook: &'a Outlook, events: &[&'a UpcomingEvent]) -> Table<'a> {
    let table = TableBuilder::of(events.to_vec())
        .column("Symbol", |event| &event.preview.scenario.symbol)
        .column("Ex-date", |event| event.ex_date)
        .droppable_column(4, "Last cum day", |event| event.preview.scenario.terms.last_cum_day);
    event_columns(table, ["Old freeze", "New freeze"])
        .column("Note", |event| outlook.due(event))
        .droppable_column(1, "Doubt", |event| doubt_codes(event.doubts()))
        .titled("Upcoming")
}

/// The coming events for a reader, who gets each status explained once and not on every row.
pub fn upcoming_to_read<'a>(events: &[&'a UpcomingEvent]) -> Table<'a> {
    let has_orders = events.iter().any(|event| event.orders.open > 0);
    let table = TableBuilder::of(events.to_vec())
        .column("Ex-date", |event| event.ex_date)
        .column("Symbol", |event| &event.preview.scenario.symbol);
    event_columns(table, ["Old limit", "New limit"])
        .droppable_column(4, "Orders", |event| event.orders.open)
        .only_if(has_orders)
        .droppable_column(2, "Fire", |event| event.orders.firing)
        .only_if(has_orders)
        .droppable_column(2, "May fire", |event| event.orders.unknown)
        .only_if(events.iter().any(|event| event.orders.unknown > 0))
        .droppable_column(1, "Doubt", |event| doubt_codes(event.doubts()))
        .titled("Upcoming")
}

/// The columns that scripts and readers share. Only the titles of the freeze limit differ.
fn event_columns<'a>(
    table: EventTable<'a>,
    [old_limit, new_limit]: [&'static str; 2],
) -> EventTable<'a> {
    table
        .column("Action", |event| action(&event.preview))
        .column("Status", |event| event.status.name())
        .column("Old lot", |event| event.preview.outcome.old_lot)
        .column("New lot", |event| event.preview.outcome.new_lot)
        .standing_out()
        .droppable_column(3, old_limit, |event| event.preview.outcome.freeze.old)
        .droppable_column(3, new_limit, |event| event.preview.outcome.freeze.new)
        .standing_out()
        .droppable_column(1, "Positions", |event| {
            event.holders.as_ref().map(|holders| holders.positions)
        })
        .droppable_column(2, "Clients", |event| {
            event.holders.as_ref().map(|holders| holders.clients)
        })
}

#[derive(Clone, Copy)]
struct ComingUpRow<'a> {
    event: &'a UpcomingEvent,
    is_first_of_its_day: bool,
}

/// The home screen's table. It shows an ex-date only beside that day's first event, and a new lot or
/// limit only where it differs from the old one.
pub fn coming_up<'a>(
    outlook: &'a Outlook,
    events: &[&'a UpcomingEvent],
    shows_status: bool,
) -> Table<'a> {
    let has_orders = events.iter().any(|event| event.orders.open > 0);
    let has_unknown_orders = events.iter().any(|event| event.orders.unknown > 0);
    let has_book = events.iter().any(|event| event.holders.is_some());

    let mut rows = Vec::new();
    for of_one_day in events.chunk_by(|one, next| one.ex_date == next.ex_date) {
        for (index, &event) in of_one_day.iter().enumerate() {
            rows.push(ComingUpRow { event, is_first_of_its_day: index == 0 });
        }
    }

    TableBuilder::of(rows)
        .column("Ex-date", |row| {
            if row.is_first_of_its_day { format_weekday(row.event.ex_date) } else { String::new() }
        })
        .column("Symbol", |row| &row.event.preview.scenario.symbol)
        .column("Action", |row| {
            cut_to_width(
                action(&row.event.preview).unwrap_or("not read".to_owned()),
                LONGEST_ACTION,
            )
        })
        .column("Lot", |row| row.event.preview.outcome.old_lot)
        .column("New lot", |row| {
            let outcome = &row.event.preview.outcome;
            if_changed(outcome.old_lot, outcome.new_lot)
        })
        .standing_out()
        .droppable_column(4, "Limit", |row| row.event.preview.outcome.freeze.old)
        .droppable_column(4, "New limit", |row| {
            let freeze = row.event.preview.outcome.freeze;
            if_changed(freeze.old, freeze.new)
        })
        .standing_out()
        .droppable_column(1, "Held", |row| Some(unless_zero(row.event.holders.as_ref()?.positions)))
        .only_if(has_book)
        .droppable_column(3, "Clients", |row| {
            Some(unless_zero(row.event.holders.as_ref()?.clients))
        })
        .only_if(has_book)
        .droppable_column(3, "Orders", |row| unless_zero(row.event.orders.open))
        .only_if(has_orders)
        .droppable_column(2, "Fire", |row| unless_zero(row.event.orders.firing))
        .only_if(has_orders)
        .droppable_column(2, "May", |row| unless_zero(row.event.orders.unknown))
        .only_if(has_unknown_orders)
        .column("Status", |row| status_and_doubt(row.event))
        .only_if(shows_status)
        .droppable_column(5, "Last cum day", |row| outlook.last_cum_day(row.event))
        .titled("Coming up")
}

fn if_changed(old: Option<Shares>, new: Option<Shares>) -> Cell {
    if new == old { Cell::Empty } else { new.into() }
}

fn unless_zero(count: usize) -> Cell {
    if count == 0 { Cell::Empty } else { count.into() }
}

/// An unsafe input matters more than any status but `differs`, so it takes the status's place. A
/// lesser doubt puts `?` after a status that looks sure.
fn status_and_doubt(event: &UpcomingEvent) -> String {
    let looks_sure = matches!(event.status, Status::Preview | Status::Confirmed | Status::Listed);
    match event.unsafe_doubt() {
        Some(doubt) if event.status != Status::Differs => format!("! {}", doubt.code.name()),
        None if looks_sure && event.doubts().next().is_some() => {
            format!("{} ?", event.status.marked())
        }
        _ => event.status.marked().to_owned(),
    }
}

pub fn holders(holders: &Holders) -> Table<'_> {
    TableBuilder::of(&holders.largest)
        .droppable_column(1, "Member", |holder| &holder.member)
        .only_if(holders.largest.iter().any(|holder| holder.member.is_some()))
        .column("Client", |holder| &holder.client)
        .column("Positions", |holder| holder.gross.positions)
        .column("Long", |holder| holder.gross.long)
        .column("Short", |holder| holder.gross.short)
        .titled("Holders")
}
