//! Tables of positions added up by client or by member.

use crate::adjust::totals::Level;
use crate::model::{RowOf, Symbol};
use crate::present::Preview;
use crate::present::filtered_book::{BookColumns, HolderTotal};
use crate::write::{Builder, Cell, Table};

type TotalsTable<'a> = Builder<'a, HolderTotal>;

/// The totals of a report. Those of one symbol stand under its name.
pub fn totals_in_full(
    previews: &[Preview],
    totals: Vec<HolderTotal>,
    level: Level,
    has: BookColumns,
) -> Table<'_> {
    let table = Builder::lazy(totals.len(), move |row| totals.get(row).copied())
        .col("Symbol", move |row| symbol(row, previews));
    let table = if has.symbols { table } else { table.grouped() };
    let table = holder_columns(table, previews, level, has);
    figure_columns(table, previews, has).titled(title(level))
}

pub(super) fn totals_on_screen<'a>(
    previews: &'a [Preview],
    totals: &'a [HolderTotal],
    level: Level,
    has: BookColumns,
) -> Table<'a> {
    let table = Builder::lazy(totals.len(), move |line| totals.get(line).copied());
    let table = holder_columns(table, previews, level, has)
        .col("Symbol", move |row| symbol(row, previews))
        .only_if(has.symbols);
    figure_columns(table, previews, has).titled(title(level))
}

fn title(level: Level) -> &'static str {
    match level {
        Level::Client => "By client",
        Level::TradingMember => "By trading member",
        Level::ClearingMember => "By clearing member",
    }
}

fn symbol<'a>(row: &HolderTotal, previews: &'a [Preview]) -> Option<&'a Symbol> {
    Some(&previews.get(row.preview as usize)?.scenario.symbol)
}

/// The code that a total's holder has at a level.
fn code_at(level: Level, row: &HolderTotal, previews: &[Preview]) -> Cell {
    let code = row.first_position().look_up(previews).and_then(|(_, held)| match level {
        Level::ClearingMember => held.clearing_member.as_deref(),
        Level::TradingMember => held.trading_member.as_deref(),
        Level::Client => held.client.as_deref(),
    });
    code.unwrap_or("(none)").into()
}

/// The holder's own code always stays. The members above it are there if the book names any, and
/// may be dropped for room.
fn holder_columns<'a>(
    table: TotalsTable<'a>,
    previews: &'a [Preview],
    level: Level,
    has: BookColumns,
) -> TotalsTable<'a> {
    let clearing = move |row: &HolderTotal| code_at(Level::ClearingMember, row, previews);
    let trading = move |row: &HolderTotal| code_at(Level::TradingMember, row, previews);
    match level {
        Level::ClearingMember => table.col("CM", clearing),
        Level::TradingMember => {
            table.extra(3, "CM", clearing).only_if(has.members).col("TM", trading)
        }
        Level::Client => table
            .extra(3, "CM", clearing)
            .only_if(has.members)
            .extra(3, "TM", trading)
            .only_if(has.members)
            .col("Client", move |row| code_at(Level::Client, row, previews)),
    }
}

fn figure_columns<'a>(
    table: TotalsTable<'a>,
    previews: &'a [Preview],
    has: BookColumns,
) -> TotalsTable<'a> {
    table
        .extra(2, "Rows", |row| row.total.positions)
        .col("Old net qty", |row| row.total.old_quantity)
        .col("New net qty", |row| Cell::or_unknown(row.total.new_quantity))
        .standing_out()
        .col("Carry value", |row| Cell::or_unknown(row.total.value))
        .extra(1, "Rounding", |row| Cell::or_unknown(row.total.rounding.map(Cell::Change)))
        .extra(1, "Flagged", |row| row.total.flagged)
        .col("Delivery", |row| {
            Cell::or_unknown(row.total.delivery.map(|shares| Cell::Change(shares.into())))
        })
        .only_if(has.delivery)
        .extra(1, "Doubt", move |row| {
            Some(previews.get(row.preview as usize)?.codes_on(RowOf::Position(None)))
        })
        .only_if(has.doubts)
}
