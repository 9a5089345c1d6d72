//! The tables that a report leads with, and that list what is coming: a line for each symbol, old beside new.

use std::sync::OnceLock;

use super::ladder::after;
use crate::adjust::{Factor, Rule, Rung};
use crate::model::text::weekday;
use crate::model::{Date, RowOf, Shares, doubt_codes};
use crate::present::holders::Holders;
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::{Preview, Status};
use crate::write::{Builder, Cell, Table, cut};

fn action(preview: &Preview) -> Option<String> {
    preview.scenario.terms.action.as_ref().map(ToString::to_string)
}

/// The nearest future, unless it ends.
fn future(preview: &Preview) -> Option<&Rung> {
    preview.outcome.expiries.first()?.future().filter(|_| preview.outcome.rule != Rule::Close)
}

pub fn answer(previews: &[Preview]) -> Table<'_> {
    let any = |test: fn(&Preview) -> bool| previews.iter().any(test);
    let has_futures =
        any(|preview| future(preview).is_some_and(|future| future.before().is_some()));
    let has_limits = any(|preview| preview.outcome.freeze.old.is_some());
    // A status may take a pass over two books, so each is worked out once, and only if it is written.
    let statuses = vec![OnceLock::new(); previews.len()];
    Builder::of(previews)
        .col("Symbol", |preview| &preview.scenario.symbol)
        .extra(if previews.len() > 1 { 1 } else { 5 }, "Ex-date", |preview| {
            preview.scenario.terms.ex_date
        })
        .col("Action", |preview| action(preview))
        .col("Status", move |preview| {
            let at = previews.iter().position(|other| std::ptr::eq(other, *preview))?;
            statuses.get(at)?.get_or_init(|| preview.status()).map(Status::name)
        })
        .only_if(any(|preview| preview.scenario.terms.ex_date.is_some()))
        .extra(2, "Factor", |preview| preview.outcome.rule.factor().map(Factor::value))
        .col("Old lot", |preview| Cell::or_unknown(preview.outcome.old_lot))
        .col("New lot", |preview| after(preview, preview.outcome.new_lot))
        .standing_out()
        .col("Old limit", |preview| Cell::or_unknown(preview.outcome.freeze.old))
        .only_if(has_limits)
        .col("New limit", |preview| after(preview, preview.outcome.freeze.new))
        .standing_out()
        .only_if(has_limits)
        .extra(4, "Old future", |preview| future(preview)?.before())
        .only_if(has_futures)
        .extra(4, "New future", |preview| future(preview)?.after())
        .standing_out()
        .only_if(has_futures)
        .extra(3, "Positions", |preview| preview.scenario.positions.len())
        .only_if(any(|preview| !preview.scenario.positions.is_empty()))
        .extra(1, "Doubt", |preview| preview.codes_on(RowOf::Event))
        .only_if(any(|preview| preview.doubts_on(RowOf::Event).next().is_some()))
        .titled("Answer")
}

/// The same for a client, who has no use for the desk's figures.
pub fn answer_for_client(previews: &[Preview]) -> Table<'_> {
    Builder::of(previews)
        .col("Symbol", |preview| &preview.scenario.symbol)
        .col("Ex-date", |preview| preview.scenario.terms.ex_date)
        .col("Action", |preview| {
            preview.scenario.terms.action.as_ref().map(|action| action.in_words())
        })
        .col("Old lot", |preview| preview.outcome.old_lot)
        .col("New lot", |preview| preview.outcome.new_lot)
        .standing_out()
        .titled("Answer")
}

pub fn upcoming<'a>(outlook: &'a Outlook, events: &[&'a UpcomingEvent]) -> Table<'a> {
    Builder::of(events.to_vec())
        .col("Symbol", |event| &event.preview.scenario.symbol)
        .col("Ex-date", |event| event.ex_date)
        .extra(4, "Last cum day", |event| event.preview.scenario.terms.last_cum_day)
        .col("Action", |event| action(&event.preview))
        .col("Status", |event| event.status.name())
        .col("Old lot", |event| event.preview.outcome.old_lot)
        .col("New lot", |event| event.preview.outcome.new_lot)
        .standing_out()
        .extra(3, "Old freeze", |event| event.preview.outcome.freeze.old)
        .extra(3, "New freeze", |event| event.preview.outcome.freeze.new)
        .standing_out()
        .extra(1, "Positions", |event| event.holders.as_ref().map(|holders| holders.positions))
        .extra(2, "Clients", |event| event.holders.as_ref().map(|holders| holders.clients))
        .col("Note", |event| outlook.due(event))
        .extra(1, "Doubt", |event| doubt_codes(event.doubts()))
        .titled("Upcoming")
}

/// The coming events for a reader, who gets each status explained once and not on every row.
pub fn upcoming_to_read<'a>(events: &[&'a UpcomingEvent]) -> Table<'a> {
    let has_orders = events.iter().any(|event| event.orders.0 > 0);
    Builder::of(events.to_vec())
        .col("Ex-date", |event| event.ex_date)
        .col("Symbol", |event| &event.preview.scenario.symbol)
        .col("Action", |event| action(&event.preview))
        .col("Status", |event| event.status.name())
        .col("Old lot", |event| event.preview.outcome.old_lot)
        .col("New lot", |event| event.preview.outcome.new_lot)
        .standing_out()
        .extra(3, "Old limit", |event| event.preview.outcome.freeze.old)
        .extra(3, "New limit", |event| event.preview.outcome.freeze.new)
        .standing_out()
        .extra(1, "Positions", |event| event.holders.as_ref().map(|holders| holders.positions))
        .extra(2, "Clients", |event| event.holders.as_ref().map(|holders| holders.clients))
        .extra(4, "Orders", |event| event.orders.0)
        .only_if(has_orders)
        .extra(2, "Fire", |event| event.orders.1)
        .only_if(has_orders)
        .extra(1, "Doubt", |event| doubt_codes(event.doubts()))
        .titled("Upcoming")
}

/// The home screen's table. A day stands only beside its first event, and a new figure only where it is another.
pub fn coming_up<'a>(
    outlook: &'a Outlook,
    events: &[&'a UpcomingEvent],
    shows_status: bool,
) -> Table<'a> {
    const LONGEST_ACTION: usize = 30;
    let earlier_days = [None].into_iter().chain(events.iter().map(|event| Some(event.ex_date)));
    let changed = |old: Option<Shares>, new: Option<Shares>| new.filter(|_| new != old);
    let count = |count: Option<usize>| match count {
        Some(count @ 1..) => Cell::from(count),
        _ => Cell::Empty,
    };
    let has_orders = events.iter().any(|event| event.orders.0 > 0);
    let has_book = events.iter().any(|event| event.holders.is_some());
    Builder::of(events.iter().copied().zip(earlier_days))
        .col("Ex-date", |(event, earlier): &(&UpcomingEvent, Option<Date>)| {
            Some(event.ex_date).filter(|&day| Some(day) != *earlier).map(weekday)
        })
        .col("Symbol", |(event, _)| &event.preview.scenario.symbol)
        .col("Action", |(event, _)| {
            cut(action(&event.preview).unwrap_or("not read".to_owned()), LONGEST_ACTION)
        })
        .col("Lot", |(event, _)| event.preview.outcome.old_lot)
        .col("New lot", move |(event, _)| {
            changed(event.preview.outcome.old_lot, event.preview.outcome.new_lot)
        })
        .standing_out()
        .extra(4, "Limit", |(event, _)| event.preview.outcome.freeze.old)
        .extra(4, "New limit", move |(event, _)| {
            changed(event.preview.outcome.freeze.old, event.preview.outcome.freeze.new)
        })
        .standing_out()
        .extra(1, "Held", move |(event, _)| {
            count(event.holders.as_ref().map(|holders| holders.positions))
        })
        .only_if(has_book)
        .extra(3, "Clients", move |(event, _)| {
            count(event.holders.as_ref().map(|holders| holders.clients))
        })
        .only_if(has_book)
        .extra(3, "Orders", move |(event, _)| count(Some(event.orders.0)))
        .only_if(has_orders)
        .extra(2, "Fire", move |(event, _)| count(Some(event.orders.1)))
        .only_if(has_orders)
        .col("Status", |(event, _)| status_and_doubt(event))
        .only_if(shows_status)
        .extra(5, "Last cum day", |(event, _)| outlook.last_cum_day(event))
        .titled("Coming up")
}

/// An unsafe input matters more than a status that is going well, so it takes that one's place.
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
    Builder::of(&holders.largest)
        .extra(1, "Member", |holder| &holder.member)
        .only_if(holders.largest.iter().any(|holder| holder.member.is_some()))
        .col("Client", |holder| &holder.client)
        .col("Positions", |holder| holder.positions)
        .col("Long", |holder| holder.long)
        .col("Short", |holder| holder.short)
        .titled("Holders")
}
