//! Tables that look much like positions, and are not.

use std::collections::HashMap;

use super::column::{Column, Columns};
use super::decide::OF_THE_TABLE;
use super::words::Word;
use super::{Role, key};
use crate::model::text::quoted;
use crate::read::grid::{Record, is_nothing};
use crate::read::values::codes::{Side, among};

fn has_net_quantity(columns: &Columns) -> bool {
    columns.with(Role::Quantity).is_some_and(|quantity| quantity.heading.is_net())
}

fn is_of_a_trade(column: &Column) -> bool {
    let heading = &column.heading;
    let is_id_or_time =
        heading.has_any(&[Word::Trade, Word::Order]) && heading.has_any(&[Word::Code, Word::Time]);
    let is_status = key(column.name).ends_with("status")
        && column.any(|cell| {
            among(cell, &["complete", "executed", "traded", "filled", "rejected", "cancelled"])
        });
    let is_traded_quantity =
        column.role == Role::Quantity && heading.has_any(&[Word::Trade, Word::Order]);
    let is_of_something_else = column.role == Role::Side
        || heading.has_any(&[Word::Last, Word::Client, Word::Member, Word::Broker]);
    let is_so_headed = (is_id_or_time && !is_of_something_else) || is_traded_quantity;
    (is_so_headed && !column.values.is_empty()) || is_status
}

/// Whether the rows have the numbers or times of orders or trades. A broker's list of those may
/// have all the columns of its positions.
pub fn has_order_numbers(headings: &[&str], rows: &[Record]) -> bool {
    let rows: Vec<&Record> = rows.iter().collect();
    headings.iter().enumerate().any(|(at, name)| is_of_a_trade(&Column::new(at, name, &rows)))
}

fn column_of_trades<'c, 'a>(columns: &'c Columns<'a>) -> Option<&'c Column<'a>> {
    columns.all.iter().find(|column| is_of_a_trade(column)).filter(|_| !has_net_quantity(columns))
}

/// Every list of trades has a way to tell a sale.
fn has_sales(columns: &Columns) -> bool {
    columns.has(Role::Side)
        || columns.has(Role::ShortQuantity)
        || columns.with(Role::Quantity).is_some_and(Column::has_negatives)
}

/// The columns that say whose position a row is, and in what.
fn holding<'a>(columns: &Columns<'a>, row: usize) -> Vec<Option<&'a str>> {
    let naming =
        [Role::Client, Role::Symbol, Role::Contract, Role::Expiry, Role::OptionType, Role::Strike];
    naming.into_iter().map(|role| columns.with(role)?.cells.get(row).copied()).collect()
}

/// Rows that are no longer held: those of a closed trade, or of an earlier day.
pub fn doubt_of_past_rows(columns: &Columns) -> Option<String> {
    let shares = columns.with(Role::Quantity)?.quantities();
    let is_closed = |column: &&Column| {
        let is_of_exit = (key(column.name).starts_with("exit")
            || (column.heading.has(Word::Sell) && !has_sales(columns)))
            && column.heading.has_any(&[Word::Date, Word::Time]);
        let says_closed = |cell: &str| {
            ["closed", "squaredoff", "exited"].contains(&key(cell).as_str())
                || (is_of_exit && !is_nothing(cell))
        };
        column
            .cells
            .iter()
            .zip(&shares)
            .any(|(cell, shares)| !shares.is_zero() && says_closed(cell))
    };
    if let Some(column) = columns.free().find(is_closed) {
        return Some(format!(
            "by {}, some rows with a quantity are closed, and would be counted: remove them",
            column.shown()
        ));
    }
    let days = columns
        .free()
        .find(|column| column.heading.is(&[Word::Date], &[Word::Position, Word::Trade]))?;
    // A plain quantity may be bought in parts on several days, but hardly in equal ones.
    let size = |row: usize| shares.get(row).filter(|_| !has_net_quantity(columns));
    let mut seen = HashMap::new();
    let mut rows = days.cells.iter().enumerate();
    rows.any(|(row, day)| *seen.entry((holding(columns, row), size(row))).or_insert(day) != day).then(|| {
        format!("it has one position on two days, by {}, and both would be counted: keep one day's rows", days.shown())
    })
}

/// Why a table of orders or holdings may have the rows of several days, which would be added up.
pub fn doubt_of_several_days(columns: &Columns) -> Option<String> {
    let is_of_the_table = |column: &Column| OF_THE_TABLE.contains(&key(column.name).as_str());
    // Shares that were bought on several days are rightly added up.
    let is_of_purchase = |column: &Column| {
        ["buy", "bought", "purchase", "acqui"].iter().any(|word| key(column.name).contains(word))
    };
    let days = columns.free().find(|column| {
        is_of_the_table(column) || (column.heading.has(Word::Date) && !is_of_purchase(column))
    })?;

    // Orders in one contract may be placed on several days, but hardly the very same ones.
    let figures = |row: usize| {
        let of_order =
            [Role::Trigger, Role::Limit].map(|role| columns.with(role)?.cells.get(row).copied());
        (!is_of_the_table(days)).then(|| (holding(columns, row), of_order))
    };
    let mut seen = HashMap::new();
    let mut rows = days.cells.iter().enumerate();
    rows.any(|(row, day)| *seen.entry(figures(row)).or_insert(day) != day).then(|| {
        format!(
            "it has rows of several days, by {}, and all would be counted: keep one day's rows",
            days.shown()
        )
    })
}

/// Why a table of shares lists trades or orders in them, and not what is held.
pub fn cash_trades(columns: &Columns) -> Option<String> {
    let buys_and_sells =
        columns.with(Role::Side).filter(|side| !side.any(|cell| among(cell, &["long", "short"])));
    let sign = buys_and_sells.or(column_of_trades(columns))?;
    Some(format!(
        "this is a list of trades or orders in shares, since it has the column {}: export the holdings",
        sign.shown()
    ))
}

/// Why the table is a list of trades or orders, if it is.
pub fn trade_book(columns: &Columns, titles: &[String]) -> Option<String> {
    if has_net_quantity(columns) {
        return None;
    }
    let kinds = [
        "tradebook",
        "orderbook",
        "tradereport",
        "traderegister",
        "tradehistory",
        "tradelisting",
        "contractnote",
    ];
    let is_of_trades = |title: &&String| {
        let title = key(title);
        kinds.iter().any(|kind| title.contains(kind)) || title == "trades" || title == "orders"
    };
    let by_column = column_of_trades(columns)
        .filter(|_| has_sales(columns))
        .map(|c| format!("has the column {}", c.shown()));
    let sign = by_column
        .or_else(|| Some(format!("is titled {}", quoted(titles.iter().find(is_of_trades)?))))?;
    Some(format!(
        "this is a trade book or order book, since it {sign}, and trades are not the positions held: export the net positions"
    ))
}

/// Dated rows that buy and sell one contract in one account are likely trades.
pub fn doubt_of_trades(columns: &Columns) -> Option<String> {
    if let Some(column) = column_of_trades(columns) {
        return Some(format!("it has the column {}, so its rows may be trades", column.shown()));
    }
    let side = columns.with(Role::Side).filter(|_| !has_net_quantity(columns))?;
    if let Some(charges) = columns.free().find(|column| column.heading.has(Word::Charges)) {
        return Some(format!(
            "its rows have a side and charges, in {}, so they may be trades",
            charges.shown()
        ));
    }
    let when = columns.free().find(|column| column.heading.has_any(&[Word::Date, Word::Time]))?;
    if when.heading.has(Word::Time) && when.values.len() > 1 && !when.heading.has(Word::Last) {
        return Some(format!(
            "its rows have a side and a time, in {}, so they may be trades",
            when.shown()
        ));
    }
    let mut seen = HashMap::new();
    for (row, cell) in side.cells.iter().enumerate() {
        if *seen.entry(holding(columns, row)).or_insert(Side::of(cell)) != Side::of(cell) {
            return Some(format!(
                "it both buys and sells one contract, with a {}, so its rows may be trades",
                when.shown()
            ));
        }
    }
    None
}

/// Whether the table has symbols and quantities, and nothing of a future or option.
pub fn is_of_shares(columns: &Columns) -> bool {
    let of_contracts = [Role::Contract, Role::Expiry, Role::Strike, Role::OptionType];
    let hints_at_contracts = |column: &Column| {
        column.heading.has_any(&[
            Word::Expiry,
            Word::Strike,
            Word::Future,
            Word::Options,
            Word::Lot,
            Word::Lots,
        ]) || (column.holds_dates() && !column.heading.has(Word::Date))
    };
    let is_named = columns.has(Role::Symbol)
        || columns.all.iter().any(|column| column.heading.has(Word::Isin));
    is_named
        && columns.has(Role::Quantity)
        && !of_contracts.into_iter().any(|role| columns.has(role))
        && !columns.all.iter().any(hints_at_contracts)
}

/// A broker's positions have a product on each row, and may hold nothing but shares on some day.
pub fn is_book_without_contracts(columns: &Columns) -> bool {
    let has = |word| columns.all.iter().any(|column| column.heading.has(word));
    has(Word::Product) && !has(Word::Isin) && !has(Word::Entry) && !has(Word::Holding)
}
