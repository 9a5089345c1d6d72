//! Tables of positions added up by client or by member.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::signed_shares;
use crate::adjust::totals::HolderLevel;
use crate::model::{ReportRow, Symbol};
use crate::present::Preview;
use crate::present::filtered_book::{BookColumns, HolderTotal};
use crate::write::{Cell, Table, TableBuilder};

type TotalsTable<'a> = TableBuilder<'a, HolderTotal>;

/// The totals of a report. The symbol is a column if there are several, and else a heading.
pub fn totals_in_full(
    previews: &[Preview],
    totals: Vec<HolderTotal>,
    level: HolderLevel,
    has: BookColumns,
) -> Table<'_> {
    let table = TableBuilder::lazy(totals.len(), move |row| totals.get(row).copied())
        .column("Symbol", move |row| symbol(row, previews));
    let table = if has.symbols { table } else { table.grouped() };
    let table = holder_columns(table, previews, level, has);
    figure_columns(table, previews, has).titled(title(level))
}

pub(super) fn totals_on_screen<'a>(
    previews: &'a [Preview],
    totals: &'a [HolderTotal],
    level: HolderLevel,
    has: BookColumns,
) -> Table<'a> {
    let table = TableBuilder::lazy(totals.len(), move |line| totals.get(line).copied());
    let table = holder_columns(table, previews, level, has)
        .column("Symbol", move |row| symbol(row, previews))
        .only_if(has.symbols);
    figure_columns(table, previews, has).titled(title(level))
}

fn title(level: HolderLevel) -> &'static str {
    match level {
        HolderLevel::Client => "By client",
        HolderLevel::TradingMember => "By trading member",
        HolderLevel::ClearingMember => "By clearing member",
    }
}

fn symbol<'a>(row: &HolderTotal, previews: &'a [Preview]) -> Option<&'a Symbol> {
    Some(&previews.get(row.preview_index as usize)?.scenario.symbol)
}

/// The code that a total's holder has at a level.
fn code_at(level: HolderLevel, row: &HolderTotal, previews: &[Preview]) -> Cell {
    let code = row.first_position().look_up(previews).and_then(|(_, held)| match level {
        HolderLevel::ClearingMember => held.clearing_member.as_deref(),
        HolderLevel::TradingMember => held.trading_member.as_deref(),
        HolderLevel::Client => held.client.as_deref(),
    });
    code.unwrap_or("(none)").into()
}

/// The holder's own code always stays. The members above it are there if the book names any, and
/// may be dropped for room.
fn holder_columns<'a>(
    table: TotalsTable<'a>,
    previews: &'a [Preview],
    level: HolderLevel,
    has: BookColumns,
) -> TotalsTable<'a> {
    let clearing = move |row: &HolderTotal| code_at(HolderLevel::ClearingMember, row, previews);
    let trading = move |row: &HolderTotal| code_at(HolderLevel::TradingMember, row, previews);
    match level {
        HolderLevel::ClearingMember => table.column("CM", clearing),
        HolderLevel::TradingMember => {
            table.droppable_column(3, "CM", clearing).only_if(has.members).column("TM", trading)
        }
        HolderLevel::Client => table
            .droppable_column(3, "CM", clearing)
            .only_if(has.members)
            .droppable_column(3, "TM", trading)
            .only_if(has.members)
            .column("Client", move |row| code_at(HolderLevel::Client, row, previews)),
    }
}

fn figure_columns<'a>(
    table: TotalsTable<'a>,
    previews: &'a [Preview],
    has: BookColumns,
) -> TotalsTable<'a> {
    table
        .droppable_column(2, "Rows", |row| row.total.positions)
        .column("Old net qty", |row| row.total.old_quantity)
        .column("New net qty", |row| Cell::or_unknown(row.total.new_quantity))
        .standing_out()
        .column("Carry value", |row| Cell::or_unknown(row.total.value))
        .droppable_column(1, "Rounding", |row| {
            Cell::or_unknown(row.total.rounding.map(Cell::Change))
        })
        .droppable_column(1, "Flagged", |row| row.total.flagged)
        .column("Delivery", |row| signed_shares(row.total.delivery))
        .only_if(has.delivery)
        .droppable_column(1, "Doubt", move |row| {
            Some(previews.get(row.preview_index as usize)?.codes_on(ReportRow::Position(None)))
        })
        .only_if(has.doubts)
}
