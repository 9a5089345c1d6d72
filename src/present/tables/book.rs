//! Tables of positions.

use crate::adjust::book::{Carried, Trouble};
use crate::adjust::margin::{Margin, MarginRate};
use crate::adjust::totals::Level;
use crate::adjust::{Orders, Rule, working};
use crate::model::{DoubtCode, Grouping, OptionType, Position, RowOf};
use crate::present::holdings::{Columns, Row, Summed};
use crate::present::{BookView, Preview};
use crate::write::{Builder, Cell, Table};

struct Held<'a> {
    preview: &'a Preview,
    old: &'a Position,
    new: Carried,
}

fn held(previews: &[Preview], row: Row) -> Option<Held<'_>> {
    let (preview, old) = row.within(previews)?;
    Some(Held { preview, old, new: Carried::of(old, &preview.scenario, &preview.outcome) })
}

/// All previews' positions, one after another.
fn every(previews: &[Preview]) -> Builder<'_, Held<'_>> {
    let (mut starts, mut len) = (Vec::new(), 0);
    for preview in previews {
        starts.push(len);
        len += preview.scenario.positions.len();
    }
    Builder::lazy(len, move |index| {
        let preview = starts.partition_point(|&start| start <= index).checked_sub(1)?;
        held(
            previews,
            Row { preview: preview as u32, position: (index - starts.get(preview)?) as u32 },
        )
    })
}

fn doubt(row: &Held) -> Cell {
    if row.preview.doubts.is_empty() {
        Cell::Empty
    } else {
        row.preview.codes_on(RowOf::Position(row.old.strike)).into()
    }
}

fn margin(row: &Held) -> Option<(MarginRate, Margin)> {
    if row.old.option_type != OptionType::Future {
        return None;
    }
    let rate = MarginRate::of(&row.preview.scenario.margin)?;
    Some((rate, Margin::of(row.old, &row.new, rate)?))
}

/// A row that has a margin has the doubts on its rate too.
fn doubt_with_margin(row: &Held) -> Cell {
    if !row.preview.doubts.is_empty() && margin(row).is_some() {
        row.preview.codes_on(RowOf::Margin).into()
    } else {
        doubt(row)
    }
}

/// What needs a person, and why the new figures are missing or may change.
fn note(row: &Held) -> Cell {
    let preview = row.preview;
    let reservation = if preview.outcome.rule == Rule::Pending {
        Some("not known yet")
    } else {
        let open = [DoubtCode::Undecided, DoubtCode::Indicative]
            .into_iter()
            .find(|&code| preview.terms_are(code));
        open.map(DoubtCode::name)
    };
    if !row.new.is_flagged() && reservation.is_none() {
        return Cell::Empty;
    }
    row.new.troubles().map(Trouble::label).chain(reservation).collect::<Vec<_>>().join("; ").into()
}

/// The note for people, who see the doubt in a column of its own.
fn troubles(row: &Held) -> Cell {
    if !row.new.is_flagged() {
        return Cell::Empty;
    }
    row.new.troubles().map(Trouble::label).collect::<Vec<_>>().join("; ").into()
}

fn carry_value(row: &Held) -> Cell {
    if row.old.option_type == OptionType::Future && row.new.quantity.is_some() {
        Cell::or_unknown(row.new.value)
    } else {
        Cell::Empty
    }
}

fn delivery(row: &Held) -> Cell {
    if row.new.has(Trouble::ClosedOut) {
        Cell::or_unknown(row.new.delivery.map(|shares| Cell::Change(shares.into())))
    } else {
        Cell::Empty
    }
}

fn marked_type(row: &Held) -> Cell {
    let code = row.old.option_type.code();
    // That a merger's contracts end early is nothing wrong with the position.
    if row.new.is_flagged() && !row.new.has(Trouble::ClosedOut) {
        format!("{code} !").into()
    } else if row.preview.doubts_on(RowOf::Position(row.old.strike)).next().is_some() {
        format!("{code} ?").into()
    } else {
        code.into()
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
        .col("Old average", |row| row.old.average)
        .col("New average", |row| row.new.average)
        .col("Delivery", |row| row.new.delivery)
        .col("Doubt", doubt_with_margin)
        .col("Margin rate", |row| margin(row).map(|(rate, _)| rate.percent()))
        .col("Margin", |row| margin(row).and_then(|(_, margin)| margin.ex_date))
        .titled("Positions")
}

fn holder<'a>(table: Builder<'a, Held<'a>>, has: Columns) -> Builder<'a, Held<'a>> {
    table
        .extra(9, "CM", |row| &row.old.clearing_member)
        .only_if(has.members)
        .extra(8, "TM", |row| &row.old.trading_member)
        .only_if(has.members)
        .col("Client", |row| &row.old.client)
}

/// The contract and the quantity, before and after.
fn contract<'a>(table: Builder<'a, Held<'a>>, has: Columns) -> Builder<'a, Held<'a>> {
    // Beside the symbol there is no room for longer headings at 80 columns.
    let strikes = if has.symbols { ("Strike", "New") } else { ("Old strike", "New strike") };
    table
        .col("Expiry", |row| row.old.expiry)
        .col("Type", marked_type)
        .col(strikes.0, |row| row.old.strike)
        .col(strikes.1, |row| row.new.strike)
        .standing_out()
        .only_if(has.new_side)
        .col("Old qty", |row| row.old.quantity.get())
        .col("New qty", |row| row.new.quantity)
        .standing_out()
        .only_if(has.new_side)
}

fn entry_and_delivery<'a>(table: Builder<'a, Held<'a>>, has: Columns) -> Builder<'a, Held<'a>> {
    table
        .extra(1, "Old entry", |row| row.old.average)
        .only_if(has.average)
        .extra(1, "New entry", |row| row.new.average)
        .only_if(has.average)
        .col("Delivery", delivery)
        .only_if(has.delivery)
}

fn values<'a>(table: Builder<'a, Held<'a>>) -> Builder<'a, Held<'a>> {
    table
        .extra(5, "Old price", |row| row.new.old_price)
        .extra(5, "New price", |row| row.new.new_price)
        .extra(4, "Carry value", carry_value)
        .extra(6, "Rounding", |row| row.new.rounding.map(Cell::Change))
}

/// For reports. Each symbol's positions stand under its name.
pub fn book_in_full(previews: &[Preview], rows: Vec<Row>, has: Columns, g: Grouping) -> Table<'_> {
    let table = Builder::lazy(rows.len(), move |at| held(previews, *rows.get(at)?));
    let table = table.col("Symbol", |row| &row.preview.scenario.symbol);
    let table = holder(table.grouped(), has);
    let table = contract(table, Columns { symbols: false, new_side: true, ..has });
    let table = values(entry_and_delivery(table, has));
    let table = table
        .extra(7, "To close", move |row| row.new.orders.map(|orders| working::orders(orders, g)));
    table.col("Note", troubles).col("Doubt", doubt).only_if(has.doubts).titled("Positions")
}

/// What a client needs to know, and nothing of the desk's.
pub fn statement(previews: &[Preview], has: Columns) -> Table<'_> {
    let table = every(previews).col("Symbol", |row| &row.preview.scenario.symbol);
    entry_and_delivery(contract(table, Columns { symbols: false, new_side: true, ..has }), has)
        .extra(2, "Old price", |row| row.new.old_price.filter(|_| is_a_future(row)))
        .extra(2, "New price", |row| row.new.new_price.filter(|_| is_a_future(row)))
        .col("Note", troubles)
        .col("Doubt", doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

fn is_a_future(row: &Held) -> bool {
    row.old.option_type == OptionType::Future
}

/// The screen's table: the view's positions, or its totals.
pub fn book(view: &BookView) -> Table<'_> {
    let (previews, has) = (view.previews.as_slice(), view.holdings.columns);
    if let Some((level, totals)) = &view.totals {
        let table = Builder::lazy(totals.len(), move |at| totals.get(at).copied());
        let table = total_holder(table, previews, *level, has)
            .col("Symbol", symbol_of(previews))
            .only_if(has.symbols);
        return total_figures(table, previews, *level, has);
    }
    let rows = &view.holdings.rows;
    let table =
        holder(Builder::lazy(rows.len(), move |line| held(previews, *rows.get(line)?)), has);
    let table = table.col("Symbol", |row| &row.preview.scenario.symbol).only_if(has.symbols);
    values(entry_and_delivery(contract(table, has), has))
        .extra(3, "To close", |row| row.new.orders.map(Orders::count))
        .extra(7, "Note", troubles)
        .only_if(has.notes)
        .extra(2, "Doubt", doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

fn symbol_of(previews: &[Preview]) -> impl Fn(&Summed) -> Cell + Send + Sync {
    move |one| previews.get(one.preview as usize).map(|preview| &preview.scenario.symbol).into()
}

fn total_holder<'a>(
    table: Builder<'a, Summed>,
    previews: &'a [Preview],
    level: Level,
    has: Columns,
) -> Builder<'a, Summed> {
    let code = move |part: usize| {
        move |one: &Summed| {
            let code = one
                .first()
                .within(previews)
                .and_then(|(_, held)| level.key(held).get(part)?.as_deref());
            Cell::from(code.unwrap_or("(none)"))
        }
    };
    let rank_unless = |this| u8::from(level != this) * 3;
    table
        .extra(rank_unless(Level::ClearingMember), "CM", code(0))
        .only_if(has.members || level == Level::ClearingMember)
        .extra(rank_unless(Level::TradingMember), "TM", code(1))
        .only_if(level == Level::TradingMember || (has.members && level == Level::Client))
        .col("Client", code(2))
        .only_if(level == Level::Client)
}

fn total_figures<'a>(
    table: Builder<'a, Summed>,
    previews: &'a [Preview],
    level: Level,
    has: Columns,
) -> Table<'a> {
    table
        .extra(2, "Rows", |one| one.total.positions)
        .col("Old net qty", |one| one.total.old_quantity)
        .col("New net qty", |one| Cell::or_unknown(one.total.new_quantity))
        .standing_out()
        .col("Carry value", |one| Cell::or_unknown(one.total.value))
        .extra(1, "Rounding", |one| Cell::or_unknown(one.total.rounding.map(Cell::Change)))
        .extra(1, "Flagged", |one| one.total.flagged)
        .col("Delivery", |one| {
            Cell::or_unknown(one.total.delivery.map(|shares| Cell::Change(shares.into())))
        })
        .only_if(has.delivery)
        .extra(1, "Doubt", move |one| {
            Some(previews.get(one.preview as usize)?.codes_on(RowOf::Position(None)))
        })
        .only_if(has.doubts)
        .titled(match level {
            Level::Client => "By client",
            Level::TradingMember => "By trading member",
            Level::ClearingMember => "By clearing member",
        })
}

pub fn totals_in_full(
    previews: &[Preview],
    totals: Vec<Summed>,
    level: Level,
    has: Columns,
) -> Table<'_> {
    let table = Builder::lazy(totals.len(), move |at| totals.get(at).copied())
        .col("Symbol", symbol_of(previews));
    let table = if has.symbols { table } else { table.grouped() };
    total_figures(total_holder(table, previews, level, has), previews, level, has)
}
