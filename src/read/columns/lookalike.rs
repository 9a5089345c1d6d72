//! Tables that look much like positions, and are not.

use std::collections::HashMap;

use super::column::{Column, Columns};
use super::words::Word;
use super::{Role, Side, key};
use crate::model::text::quoted;

fn has_net_quantity(columns: &Columns) -> bool {
    columns.with(Role::Quantity).is_some_and(|quantity| quantity.heading.is_net())
}

fn is_of_a_trade(column: &Column) -> bool {
    let heading = &column.heading;
    let is_id_or_time = heading.has_any(&[Word::Trade, Word::Order]) && heading.has_any(&[Word::Code, Word::Time]);
    let is_status = key(column.name).ends_with("status")
        && column
            .any(|cell| super::among(cell, &["complete", "executed", "traded", "filled", "rejected", "cancelled"]));
    let is_traded_quantity = column.role == Role::Quantity && heading.has_any(&[Word::Trade, Word::Order]);
    let is_of_something_else =
        column.role == Role::Side || heading.has_any(&[Word::Last, Word::Client, Word::Member, Word::Broker]);
    (is_id_or_time && !is_of_something_else) || is_status || is_traded_quantity
}

/// Why the table is a list of trades or orders, if it is.
pub fn trade_book(columns: &Columns, titles: &[String]) -> Option<String> {
    if has_net_quantity(columns) {
        return None;
    }
    let kinds =
        ["tradebook", "orderbook", "tradereport", "traderegister", "tradehistory", "tradelisting", "contractnote"];
    let is_of_trades = |title: &&String| {
        let title = key(title);
        kinds.iter().any(|kind| title.contains(kind)) || title == "trades" || title == "orders"
    };
    let by_column =
        columns.all.iter().find(|column| is_of_a_trade(column)).map(|c| format!("has the column {}", c.shown()));
    let sign = by_column.or_else(|| Some(format!("is titled {}", quoted(titles.iter().find(is_of_trades)?))))?;
    Some(format!(
        "this is a trade book or order book, since it {sign}, and trades are not the positions held: export the net positions"
    ))
}

/// Dated rows that buy and sell one contract in one account are likely trades.
pub fn doubt_of_trades(columns: &Columns) -> Option<String> {
    let side = columns.with(Role::Side).filter(|_| !has_net_quantity(columns))?;
    if let Some(charges) = columns.free().find(|column| column.heading.has(Word::Charges)) {
        return Some(format!("its rows have a side and charges, in {}, so they may be trades", charges.shown()));
    }
    let when = columns.free().find(|column| column.heading.has_any(&[Word::Date, Word::Time]))?;
    if when.heading.has(Word::Time) && when.values.len() > 1 && !when.heading.has(Word::Last) {
        return Some(format!("its rows have a side and a time, in {}, so they may be trades", when.shown()));
    }
    let naming = [Role::Client, Role::Symbol, Role::Contract, Role::Expiry, Role::OptionType, Role::Strike];
    let naming: Vec<&Column> = naming.into_iter().filter_map(|role| columns.with(role)).collect();
    let mut seen = HashMap::new();
    for (row, cell) in side.cells.iter().enumerate() {
        let holding: Vec<_> = naming.iter().map(|column| column.cells.get(row)).collect();
        if *seen.entry(holding).or_insert(Side::of(cell)) != Side::of(cell) {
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
        column.heading.has_any(&[Word::Expiry, Word::Strike, Word::Future, Word::Options, Word::Lot, Word::Lots])
            || (column.holds_dates() && !column.heading.has(Word::Date))
    };
    let is_named = columns.has(Role::Symbol) || columns.all.iter().any(|column| column.heading.has(Word::Isin));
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
