//! Tells a table of open orders from a book, and finds its columns.

use super::column::{Column, Columns, number_in};
use super::words::Word;
use super::{Role, key, quantity};

/// Whether an order is still waiting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OrderStatus {
    Open,
    Finished,
}

impl OrderStatus {
    /// `None` for a word that is not known.
    pub fn of(cell: &str) -> Option<Self> {
        const OPEN: &str = "open pending active waiting working queued placed new live modified triggerpending \
            openpending modifypending validationpending modifyvalidationpending amoreqreceived \
            putorderreqreceived aftermarketorderreqreceived partial partiallyfilled partlyfilled \
            parttraded partiallyexecuted partlyexecuted";
        const FINISHED: &str = "complete completed executed traded filled fullyexecuted done triggered cancelled \
            canceled cancelledamo rejected expired lapsed deleted disabled inactive failed closed";

        let word = key(cell);
        let is_among = |words: &str| words.split(' ').any(|known| known == word);
        if is_among(OPEN) { Some(Self::Open) } else { is_among(FINISHED).then_some(Self::Finished) }
    }
}

fn is_status(column: &Column) -> bool {
    let heading = key(column.name);
    (heading.ends_with("status") || heading == "state") && !column.is_empty()
}

fn has_prices(column: &Column) -> bool {
    column.any(|cell| number_in(cell).is_some_and(|price| !price.is_zero()))
}

fn is_trigger(column: &Column) -> bool {
    column.heading.is(&[Word::Trigger], &[Word::Price, Word::Stop, Word::Value, Word::Order])
}

fn is_stop(column: &Column) -> bool {
    column.heading.is(&[Word::Stop], &[Word::Price])
}

fn is_limit(column: &Column) -> bool {
    matches!(
        key(column.name).as_str(),
        "limit" | "limitprice" | "lmtprice" | "limitrate" | "orderprice"
    )
}

/// How sure it is that a table holds orders.
#[derive(Debug, PartialEq, Eq)]
pub enum Likeness {
    Sure,
    /// It may as well be a list of the trades that somebody has on, for this reason.
    Maybe(String),
    No,
}

pub fn likeness(columns: &Columns, titles: &[String]) -> Likeness {
    let any = |test: &dyn Fn(&Column) -> bool| columns.all.iter().any(test);
    if any(&|column| column.heading.is_net() && column.heading.is_quantity_held()) {
        return Likeness::No;
    }

    let status = columns.all.iter().find(|column| is_status(column));
    let is_open = |cell: &str| OrderStatus::of(cell) == Some(OrderStatus::Open);
    let has_open_rows = status.is_some_and(|status| status.any(is_open));
    // A position may be called open, active or live too.
    let is_only_of_orders =
        |cell: &str| is_open(cell) && !["open", "active", "live"].contains(&&*key(cell));
    let has_levels = any(&|column| (is_trigger(column) || is_limit(column)) && has_prices(column));
    let has_entry_price = any(&|column| column.heading.names(Role::Average) && has_prices(column));
    let speaks_of_orders = any(&|column| column.heading.has(Word::Order) && !column.is_empty())
        || titles.iter().any(|title| {
            ["openorder", "pendingorder", "gtt"].iter().any(|words| key(title).contains(words))
        });

    if status.is_some_and(|status| status.any(is_only_of_orders))
        || (has_open_rows && speaks_of_orders)
        || (has_levels && (speaks_of_orders || !has_entry_price))
    {
        return Likeness::Sure;
    }

    let has_a_level = any(&|column| {
        (column.heading.is(&[Word::Price], &[]) || is_stop(column)) && has_prices(column)
    });
    if has_levels || (has_open_rows && has_a_level && !has_entry_price) {
        let why = "its rows may be positions or open orders: say which, in the dialog's first line";
        return Likeness::Maybe(why.to_owned());
    }
    Likeness::No
}

/// Finds the columns that only orders have, and their quantity.
pub fn assign(columns: &mut Columns) {
    columns.give_first(Role::Status, is_status);
    columns.give_first(Role::Trigger, is_trigger);
    columns.give_first(Role::Limit, is_limit);
    columns.give_first(Role::Limit, |column| {
        matches!(key(column.name).as_str(), "price" | "prc" | "rate")
    });
    columns.give_first(Role::Trigger, is_stop);
    columns
        .give_by_heading(Role::Price, |column| column.heading.has_any(&[Word::Last, Word::Close]));

    let is_quantity = |column: &Column, word| {
        column.heading.is(&[word, Word::Quantity], &[Word::Total, Word::Order])
            && !column.is_empty()
    };
    columns.give_first(Role::Quantity, |column| is_quantity(column, Word::Pending));
    if columns.has(Role::Quantity) {
        return;
    }

    // What was filled already is no longer open.
    columns.give_first(Role::Quantity, |column| is_quantity(column, Word::Quantity));
    if columns.has(Role::Quantity) {
        columns.give_first(Role::ShortQuantity, |column| is_quantity(column, Word::Trade));
    } else {
        quantity::assign(columns);
    }
}
