//! Tables that look much like positions, and are not.

use rust_decimal::Decimal;

use super::column::{SampleColumn, SampleColumns, differ_under_one_key};
use super::heading::DAY_OF_THE_TABLE;
use super::words::Word;
use super::{Role, key};
use crate::model::text::quoted;
use crate::read::grid::{Record, is_nothing};
use crate::read::values::codes::{Side, among};

/// What the titles of lists of trades or orders contain.
const TRADE_BOOKS: [&str; 7] = [
    "tradebook",
    "orderbook",
    "tradereport",
    "traderegister",
    "tradehistory",
    "tradelisting",
    "contractnote",
];
/// Statuses that a trade or an order has, and no position.
const TRADE_STATUSES: [&str; 6] =
    ["complete", "executed", "traded", "filled", "rejected", "cancelled"];

/// No list of trades has a net quantity.
fn has_net_quantity(columns: &SampleColumns) -> bool {
    columns.with(Role::Quantity).is_some_and(|quantity| quantity.heading.is_net())
}

/// Whether a column has a trade's or an order's number, time, quantity or status.
fn is_of_a_trade(column: &SampleColumn) -> bool {
    if column.key.ends_with("status") && column.any(|cell| among(cell, &TRADE_STATUSES)) {
        return true;
    }
    let heading = &column.heading;
    if column.values.is_empty() || !heading.has_any(&[Word::Trade, Word::Order]) {
        return false;
    }

    let is_id_or_time = heading.has_any(&[Word::Code, Word::Time]);
    let is_of_something_else = column.role == Role::Side
        || heading.has_any(&[Word::Last, Word::Client, Word::Member, Word::Broker]);
    column.role == Role::Quantity || (is_id_or_time && !is_of_something_else)
}

/// Whether the rows have the numbers or times of orders or trades. A broker's list of those may
/// have all the columns of its positions.
pub fn has_order_numbers(headings: &[&str], rows: &[Record]) -> bool {
    let rows: Vec<&Record> = rows.iter().collect();
    headings.iter().enumerate().any(|(at, name)| is_of_a_trade(&SampleColumn::new(at, name, &rows)))
}

fn column_of_trades<'c, 'a>(columns: &'c SampleColumns<'a>) -> Option<&'c SampleColumn<'a>> {
    if has_net_quantity(columns) {
        return None;
    }
    columns.all.iter().find(|column| is_of_a_trade(column))
}

/// Whether the table has a way to show a sale, as every list of trades has.
fn has_sales(columns: &SampleColumns) -> bool {
    columns.has(Role::Side)
        || columns.has(Role::ShortQuantity)
        || columns.with(Role::Quantity).is_some_and(SampleColumn::has_negatives)
}

/// A row's cells under some roles.
fn cells_of<'a>(columns: &SampleColumns<'a>, roles: &[Role], row: usize) -> Vec<Option<&'a str>> {
    roles.iter().map(|&role| columns.with(role)?.cells.get(row).copied()).collect()
}

/// The cells that say whose position a row is, and in what.
fn holding<'a>(columns: &SampleColumns<'a>, row: usize) -> Vec<Option<&'a str>> {
    let naming =
        [Role::Client, Role::Symbol, Role::Contract, Role::Expiry, Role::OptionType, Role::Strike];
    cells_of(columns, &naming, row)
}

/// Why some rows may be no longer held: those of a closed trade, or of an earlier day.
pub fn doubt_of_past_rows(columns: &SampleColumns) -> Option<String> {
    let shares = columns.with(Role::Quantity)?.quantities();
    if let Some(column) = columns.free().find(|column| closes_a_position(column, &shares, columns))
    {
        return Some(format!(
            "by {}, some rows with a quantity are closed, and would be counted: remove them",
            column.shown()
        ));
    }

    let days = columns
        .free()
        .find(|column| column.heading.is(&[Word::Date], &[Word::Position, Word::Trade]))?;
    // A net quantity on two days is one position twice. Plain ones may be parts bought on several days, so they are
    // suspect only if they are equal.
    let is_net = has_net_quantity(columns);
    let rows = days.cells.iter().enumerate().map(|(row, day)| {
        let size = if is_net { None } else { shares.get(row) };
        ((holding(columns, row), size), day)
    });
    if !differ_under_one_key(rows) {
        return None;
    }
    Some(format!(
        "it has one position on two days, by {}, and both would be counted: keep one day's rows",
        days.shown()
    ))
}

/// Whether a column calls a row that has a quantity closed, or gives it a day or time of exit.
fn closes_a_position(column: &SampleColumn, shares: &[Decimal], columns: &SampleColumns) -> bool {
    let is_of_exit =
        column.key.starts_with("exit") || (column.heading.has(Word::Sell) && !has_sales(columns));
    let is_time_of_exit = is_of_exit && column.heading.has_any(&[Word::Date, Word::Time]);

    let mut held = column.cells.iter().zip(shares).filter(|(_, shares)| !shares.is_zero());
    held.any(|(cell, _)| {
        ["closed", "squaredoff", "exited"].contains(&key(cell).as_str())
            || (is_time_of_exit && !is_nothing(cell))
    })
}

/// Why a table of orders or holdings may have the rows of several days, which would be added up.
pub fn doubt_of_several_days(columns: &SampleColumns) -> Option<String> {
    let days = columns.free().find(|column| {
        column.is_headed(&DAY_OF_THE_TABLE)
            || (column.heading.has(Word::Date) && !is_of_purchase(column))
    })?;

    let has_several = if days.is_headed(&DAY_OF_THE_TABLE) {
        days.cells.iter().any(|day| Some(day) != days.cells.first())
    } else {
        // Orders in one contract may be placed on several days, but hardly the very same ones.
        differ_under_one_key(days.cells.iter().enumerate().map(|(row, day)| {
            let levels = cells_of(columns, &[Role::Trigger, Role::Limit], row);
            ((holding(columns, row), levels), day)
        }))
    };
    has_several.then(|| {
        format!(
            "it has rows of several days, by {}, and all would be counted: keep one day's rows",
            days.shown()
        )
    })
}

/// Whether a column is headed as the day of purchase. Shares that were bought on several days are rightly added up.
fn is_of_purchase(column: &SampleColumn) -> bool {
    ["buy", "bought", "purchase", "acqui"].iter().any(|word| column.key.contains(word))
}

/// Why a table of shares lists trades or orders in them, and not what is held.
pub fn cash_trades(columns: &SampleColumns) -> Option<String> {
    let buys_and_sells =
        columns.with(Role::Side).filter(|side| !side.any(|cell| among(cell, &["long", "short"])));
    let evidence = buys_and_sells.or(column_of_trades(columns))?;
    Some(format!(
        "this is a list of trades or orders in shares, since it has the column {}: export the holdings",
        evidence.shown()
    ))
}

/// Why the table is a list of trades or orders, if it is.
pub fn trade_book(columns: &SampleColumns, titles: &[String]) -> Option<String> {
    if has_net_quantity(columns) {
        return None;
    }

    let evidence = match column_of_trades(columns) {
        Some(column) if has_sales(columns) => format!("has the column {}", column.shown()),
        _ => {
            let title = titles.iter().find(|title| is_title_of_trades(title))?;
            format!("is titled {}", quoted(title))
        }
    };
    Some(format!(
        "this is a trade book or order book, since it {evidence}, and trades are not the positions held: export the net positions"
    ))
}

fn is_title_of_trades(title: &str) -> bool {
    let title = key(title);
    TRADE_BOOKS.iter().any(|name| title.contains(name)) || title == "trades" || title == "orders"
}

/// Why the rows may be trades: they have a trade's number, charges or times, or are dated and both buy and sell one
/// contract in one account.
pub fn doubt_of_trades(columns: &SampleColumns) -> Option<String> {
    if let Some(column) = column_of_trades(columns) {
        return Some(format!("it has the column {}, so its rows may be trades", column.shown()));
    }
    if has_net_quantity(columns) {
        return None;
    }

    let side = columns.with(Role::Side)?;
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

    let rows =
        side.cells.iter().enumerate().map(|(row, cell)| (holding(columns, row), Side::of(cell)));
    differ_under_one_key(rows).then(|| {
        format!(
            "it both buys and sells one contract, with a {}, so its rows may be trades",
            when.shown()
        )
    })
}

/// Whether the table has symbols and quantities, and nothing of a future or option.
pub fn is_of_shares(columns: &SampleColumns) -> bool {
    let is_named = columns.has(Role::Symbol) || has_word(columns, &[Word::Isin]);
    is_named
        && columns.has(Role::Quantity)
        && !columns.has_any(&[Role::Contract, Role::Expiry, Role::Strike, Role::OptionType])
        && !columns.any(hints_at_contracts)
}

/// Dates under a heading that does not call them dates may be expiries.
fn hints_at_contracts(column: &SampleColumn) -> bool {
    let of_contracts =
        [Word::Expiry, Word::Strike, Word::Future, Word::Options, Word::Lot, Word::Lots];
    column.heading.has_any(&of_contracts)
        || (column.holds_dates() && !column.heading.has(Word::Date))
}

/// Whether a table of shares is a broker's positions on a day without futures or options. Those have a `Product`
/// column, and lack the ISIN, cost or holding of a list of holdings.
pub fn is_book_without_contracts(columns: &SampleColumns) -> bool {
    has_word(columns, &[Word::Product])
        && !has_word(columns, &[Word::Isin, Word::Entry, Word::Holding])
}

/// Whether any heading has one of some words.
fn has_word(columns: &SampleColumns, words: &[Word]) -> bool {
    columns.any(|column| column.heading.has_any(words))
}
