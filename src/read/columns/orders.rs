//! Tells a table of open orders from a book, and finds its columns.

use rust_decimal::Decimal;

use super::column::{Column, Columns, number_in};
use super::words::Word;
use super::{Role, key, quantity};
use crate::read::values::codes::{Side, among};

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
    let headings =
        ["status", "state", "orderstatus", "orderstate", "ordstatus", "triggerstatus", "gttstatus"];
    headings.contains(&key(column.name).as_str()) && !column.is_empty()
}

/// Some reports give the status as a remark. Another thing's status, such as a settlement's, is none.
fn is_status_in_remarks(column: &Column) -> bool {
    !key(column.name).ends_with("status")
        && column.mostly(|cell| OrderStatus::of(cell).is_some())
        && column.any(is_only_of_orders)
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

/// Whether a column has an order's type or its validity.
fn has_terms_of_orders(column: &Column) -> bool {
    const TERMS: [&str; 11] =
        ["limit", "lmt", "market", "mkt", "sl", "slm", "sll", "gtc", "gtd", "gtt", "ioc"];
    let is_validity = key(column.name).starts_with("valid") && !column.is_empty();
    is_validity
        || (!column.heading.names(Role::Client)
            && column.mostly(|cell| TERMS.contains(&key(cell).as_str())))
}

/// Whether a status is one that no position has. A position may be open, active, live or closed too.
fn is_only_of_orders(cell: &str) -> bool {
    let of_both = ["open", "active", "live", "new", "closed", "expired", "inactive", "done"];
    OrderStatus::of(cell).is_some() && !of_both.contains(&key(cell).as_str())
}

/// Whether a column has an order's trigger or limit. A limit far from the last price is a client's, in rupees.
fn has_levels(column: &Column, columns: &Columns) -> bool {
    let highest = |column: &Column| column.values.iter().filter_map(|cell| number_in(cell)).max();
    let last_price =
        columns.all.iter().find(|other| other.heading.has(Word::Last)).and_then(highest);
    let is_near = last_price
        .zip(highest(column))
        .is_none_or(|(last, level)| level / Decimal::ONE_THOUSAND < last);
    has_prices(column) && (is_trigger(column) || (is_limit(column) && is_near))
}

pub fn likeness(columns: &Columns, titles: &[String]) -> Likeness {
    let any = |test: &dyn Fn(&Column) -> bool| columns.all.iter().any(test);
    let is_net = any(&|column| column.heading.is_net() && column.heading.is_quantity_held());
    let is_of_trades =
        any(&|column| column.heading.has(Word::Trade) && column.heading.has(Word::Code));
    let is_long_or_short = any(&|column| column.mostly(|cell| among(cell, &["long", "short"])));
    if is_net || is_of_trades {
        return Likeness::No;
    }

    let status = columns.all.iter().find(|column| is_status(column));
    let has_side =
        any(&|column| column.mostly(|cell| Side::of(cell).is_some())) && !is_long_or_short;
    let has_levels = any(&|column| has_levels(column, columns));
    let has_entry_price = any(&|column| column.heading.names(Role::Average) && has_prices(column));
    let is_titled_so = titles.iter().any(|title| {
        ["openorder", "pendingorder", "gtt"].iter().any(|words| key(title).contains(words))
    });
    let speaks_of_orders = is_titled_so
        || any(&has_terms_of_orders)
        || status.is_some_and(|status| status.any(is_only_of_orders));

    let is_sure = match (speaks_of_orders, has_levels) {
        (true, true) => true,
        (true, false) => has_side && (status.is_some() || !has_entry_price),
        (false, true) => has_side && !has_entry_price,
        (false, false) => false,
    };
    if is_sure {
        return Likeness::Sure;
    }

    // Buys and sells at a price that is no entry price may be waiting, or done.
    let has_a_stop = any(&|column| is_stop(column) && has_prices(column));
    let has_a_price = any(&|column| column.heading.is(&[Word::Price], &[]) && has_prices(column));
    let is_waiting = |cell: &str| OrderStatus::of(cell) == Some(OrderStatus::Open);
    let says_pending = any(&|column| is_status_in_remarks(column) && column.any(is_waiting));
    let may_wait = says_pending
        || (has_side && !has_entry_price && (has_a_stop || (status.is_some() && has_a_price)));
    let has_a_trigger = any(&|column| is_trigger(column) && has_prices(column));
    if speaks_of_orders
        || may_wait
        || (has_levels && has_side)
        || (has_a_trigger && !is_long_or_short)
    {
        let why = "its rows may be positions or open orders: say which, in the dialog's first line";
        return Likeness::Maybe(why.to_owned());
    }
    Likeness::No
}

/// Finds the columns that only orders have, and their quantity.
pub fn assign(columns: &mut Columns) {
    columns.give_first(Role::Status, is_status);
    columns.give_first(Role::Status, is_status_in_remarks);
    columns.give_first(Role::Trigger, is_trigger);
    columns.give_first(Role::Limit, is_limit);
    columns.give_first(Role::Limit, |column| {
        matches!(key(column.name).as_str(), "price" | "prc" | "rate")
    });
    columns.give_first(Role::Trigger, is_stop);
    columns
        .give_by_heading(Role::Price, |column| column.heading.has_any(&[Word::Last, Word::Close]));

    let second_trigger =
        columns.free().find(|column| column.heading.has(Word::Trigger) && has_prices(column));
    columns.raise(second_trigger.map(|column| {
        format!(
            "{} may be the trigger of a second order in each row: give each order a row of its own",
            column.shown()
        )
    }));

    columns.raise(doubt_of_finished_orders(columns));
    assign_quantity(columns);
}

/// Without a status, a remark may still say that an order has ended.
fn doubt_of_finished_orders(columns: &Columns) -> Option<String> {
    if columns.has(Role::Status) {
        return None;
    }
    let says_ended = |cell: &str| {
        ["cancelled", "canceled", "reject", "executed", "complete"]
            .iter()
            .any(|word| key(cell).contains(word))
    };
    let remarks = columns.free().find(|column| column.any(says_ended))?;
    Some(format!(
        "by {}, some orders are no longer open, and would be counted: add a status column",
        remarks.shown()
    ))
}

/// Whether a column has, in some row, a whole fraction of the order's quantity or what that leaves.
fn has_part_of(column: &Column, quantity: &Column) -> bool {
    // Smaller numbers divide a quantity by chance, and are more likely lots or serial numbers.
    let divides =
        |whole: Decimal, part: Decimal| part >= Decimal::ONE_HUNDRED && (whole % part).is_zero();
    let mut rows = quantity.quantities().into_iter().zip(column.quantities());
    rows.any(|(whole, part)| {
        part > Decimal::ZERO
            && part < whole
            && (divides(whole, part) || divides(whole, whole - part))
    })
}

/// What was filled already is no longer open.
fn assign_quantity(columns: &mut Columns) {
    let starts_with = |column: &Column, words: &[&str]| {
        words.iter().any(|word| key(column.name).starts_with(word)) && column.holds_numbers()
    };
    let is_quantity = |column: &Column, word| {
        column.heading.is(&[word, Word::Quantity], &[Word::Total, Word::Order])
            && !column.is_empty()
    };

    columns.give_first(Role::Quantity, |column| {
        is_quantity(column, Word::Pending)
            || starts_with(
                column,
                &[
                    "balanceq",
                    "balq",
                    "remaining",
                    "unfilled",
                    "leaves",
                    "openq",
                    "qtyleft",
                    "leftq",
                ],
            )
    });
    if columns.has(Role::Quantity) {
        return;
    }

    columns.give_first(Role::Quantity, |column| is_quantity(column, Word::Quantity));
    if !columns.has(Role::Quantity) {
        return quantity::assign(columns);
    }
    columns.give_first(Role::ShortQuantity, |column| {
        is_quantity(column, Word::Trade)
            || ["filled", "executed", "traded", "done", "cumqty"]
                .contains(&key(column.name).as_str())
                && column.holds_numbers()
    });

    let is_another_count = |column: &&Column| {
        let is_a_part =
            columns.with(Role::Quantity).is_some_and(|quantity| has_part_of(column, quantity));
        let is_something_else = key(column.name).starts_with("disc")
            || column.heading.has_any(&[Word::Lot, Word::Size, Word::Price, Word::Stop])
            || column.heading.names(Role::Average);
        !is_something_else
            && (is_a_part || (column.heading.has(Word::Quantity) && has_prices(column)))
    };
    let other = columns.free().find(is_another_count);
    columns.raise(other.map(|other| {
        format!("{} may be a part of each order that is no longer open", other.shown())
    }));

    let is_partly_filled = columns
        .with(Role::Status)
        .is_some_and(|status| status.any(|cell| key(cell).starts_with("part")));
    if is_partly_filled && !columns.has(Role::ShortQuantity) {
        columns.raise(Some("some orders are partly filled, and no column says how much is left: add the pending quantity".to_owned()));
    }
}
