//! Tables of positions.

use crate::adjust::book::{Carried, Level, Total};
use crate::adjust::{Orders, working};
use crate::model::{Grouping, OptionType, Position};
use crate::present::{Holdings, Preview};
use crate::write::{Builder, Cell, Table};

struct Held<'a> {
    preview: &'a Preview,
    old: &'a Position,
    new: Carried,
}

fn held(preview: &Preview, index: usize) -> Option<Held<'_>> {
    let old = preview.scenario.positions.get(index)?;
    Some(Held { preview, old, new: Carried::of(old, &preview.scenario, &preview.outcome) })
}

/// All previews' positions, one after another.
fn every(previews: &[Preview]) -> Builder<'_, Held<'_>> {
    let count = |preview: &Preview| preview.scenario.positions.len();
    Builder::lazy(previews.iter().map(count).sum(), move |mut index| {
        previews.iter().find_map(|preview| {
            held(preview, index).or_else(|| {
                index -= count(preview);
                None
            })
        })
    })
}

fn note(row: &Held) -> String {
    let mut notes: Vec<&str> = row.new.troubles().map(|trouble| trouble.label()).collect();
    if row.preview.outcome.is_undecided() {
        notes.push(super::UNDECIDED);
    }
    notes.join("; ")
}

fn carry_value(row: &Held) -> Cell {
    if row.old.option_type == OptionType::Future && row.new.quantity.is_some() {
        Cell::or_unknown(row.new.value)
    } else {
        Cell::Empty
    }
}

pub fn book_for_scripts(previews: &[Preview]) -> Table<'_> {
    every(previews)
        .col("Clearing member", |row| &row.old.clearing_member)
        .col("Trading member", |row| &row.old.trading_member)
        .col("Client", |row| &row.old.client)
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .col("Expiry", |row| row.old.expiry)
        .col("Option type", |row| row.old.option_type.code())
        .col("Old strike", |row| row.old.strike)
        .col("New strike", |row| row.new.strike)
        .col("Old quantity", |row| row.old.quantity.get())
        .col("New quantity", |row| row.new.quantity)
        .col("Old price", |row| row.new.old_price)
        .col("New price", |row| row.new.new_price)
        .col("Carry value", |row| row.new.value)
        .col("Rounding", |row| row.new.rounding)
        .col("Orders to close", |row| row.new.orders.map(Orders::count))
        .col("Note", note)
        .titled("Positions")
}

fn columns<'a>(table: Builder<'a, Held<'a>>, has_members: bool) -> Builder<'a, Held<'a>> {
    let flagged = |row: &Held| if row.new.is_flagged() { " !" } else { "" };
    table
        .extra(8, "CM", |row| &row.old.clearing_member)
        .only_if(has_members)
        .extra(7, "TM", |row| &row.old.trading_member)
        .only_if(has_members)
        .col("Client", |row| &row.old.client)
        .col("Expiry", |row| row.old.expiry)
        .col("Type", move |row| format!("{}{}", row.old.option_type.code(), flagged(row)))
        .col("Old strike", |row| row.old.strike)
        .col("New strike", |row| row.new.strike)
        .col("Old qty", |row| row.old.quantity.get())
        .col("New qty", |row| row.new.quantity)
        .extra(4, "Old price", |row| row.new.old_price)
        .extra(4, "New price", |row| row.new.new_price)
        .extra(3, "Carry value", carry_value)
        .extra(5, "Rounding", |row| row.new.rounding.map(Cell::Change))
}

pub fn book_in_full(previews: &[Preview], has_members: bool, g: Grouping) -> Table<'_> {
    columns(every(previews).col("Symbol", |row| &row.preview.scenario.symbol).grouped(), has_members)
        .col("To close", move |row| row.new.orders.map(|orders| working::orders(orders, g)))
        .col("Note", note)
        .titled("Positions")
}

/// The screen's table: the view's positions, or its totals.
pub fn book<'a>(preview: &'a Preview, view: &'a Holdings) -> Table<'a> {
    match &view.totals {
        Some((level, totals)) => total_columns(
            Builder::lazy(totals.len(), move |at| Some((preview, *totals.get(at)?))),
            *level,
            view.has_members,
        ),
        None => columns(Builder::lazy(view.rows.len(), move |line| held(preview, view.index(line)?)), view.has_members)
            .extra(2, "Orders", |row| row.new.orders.map(Orders::count))
            .extra(if preview.outcome.is_undecided() { 1 } else { 6 }, "Note", note)
            .only_if(view.sum.flagged > 0 || preview.outcome.is_undecided())
            .titled("Positions"),
    }
}

type Summed<'a> = (&'a Preview, Total);

fn total_columns<'a>(table: Builder<'a, Summed<'a>>, level: Level, has_members: bool) -> Table<'a> {
    let code = move |part: usize| {
        move |(preview, total): &Summed| {
            let code = preview
                .scenario
                .positions
                .get(total.first as usize)
                .and_then(|held| level.key(held).get(part)?.as_deref());
            code.unwrap_or("(none)").to_owned()
        }
    };
    let is = |this| u8::from(level != this) * 3;
    table
        .extra(is(Level::ClearingMember), "CM", code(0))
        .only_if(has_members || level == Level::ClearingMember)
        .extra(is(Level::TradingMember), "TM", code(1))
        .only_if(level == Level::TradingMember || (has_members && level == Level::Client))
        .col("Client", code(2))
        .only_if(level == Level::Client)
        .extra(2, "Rows", |(_, total)| total.positions)
        .col("Old net qty", |(_, total)| total.old_quantity)
        .col("New net qty", |(_, total)| Cell::or_unknown(total.new_quantity))
        .col("Carry value", |(_, total)| Cell::or_unknown(total.value))
        .extra(1, "Rounding", |(_, total)| Cell::or_unknown(total.rounding.map(Cell::Change)))
        .extra(1, "Flagged", |(_, total)| total.flagged)
        .titled(match level {
            Level::Client => "By client",
            Level::TradingMember => "By trading member",
            Level::ClearingMember => "By clearing member",
        })
}

pub fn totals_in_full<'a>(totals: Vec<Summed<'a>>, level: Level, has_members: bool) -> Table<'a> {
    total_columns(
        Builder::of(totals).col("Symbol", |(preview, _)| &preview.scenario.symbol).grouped(),
        level,
        has_members,
    )
}
