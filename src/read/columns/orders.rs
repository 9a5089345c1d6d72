//! Tells a table of open orders from a book, and finds its columns.

use rust_decimal::Decimal;

use super::column::{SampleColumn, SampleColumns, number_in};
use super::words::Word;
use super::{Role, key, quantity};
use crate::read::values::codes::{Side, among};

/// Smaller numbers divide a quantity by chance, and are more likely lots or serial numbers.
const SMALLEST_PART: Decimal = Decimal::ONE_HUNDRED;

/// How headings of the quantity that is left begin, where they do not say "pending".
const PENDING_STARTS: [&str; 8] =
    ["balanceq", "balq", "remaining", "unfilled", "leaves", "openq", "qtyleft", "leftq"];

/// Headings of the quantity that is filled, where they do not say "quantity".
const FILLED_HEADINGS: [&str; 6] = ["filled", "executed", "traded", "matched", "done", "cumqty"];

/// Headings that may be of the quantity that is left, or of something else, such as a client's money.
const MAYBE_PENDING: [&str; 4] = ["left", "balance", "bal", "outstanding"];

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
        [(OPEN, Self::Open), (FINISHED, Self::Finished)]
            .into_iter()
            .find(|(words, _)| words.split(' ').any(|known| known == word))
            .map(|(_, status)| status)
    }
}

fn is_status(column: &SampleColumn) -> bool {
    let headings =
        ["status", "state", "orderstatus", "orderstate", "ordstatus", "triggerstatus", "gttstatus"];
    column.is_headed(&headings) && !column.is_empty()
}

/// Some reports give the status as a remark. Another thing's status, such as a settlement's, is none.
fn is_status_in_remarks(column: &SampleColumn) -> bool {
    !column.key.ends_with("status")
        && column.mostly(|cell| OrderStatus::of(cell).is_some())
        && column.any(is_only_of_orders)
}

fn has_prices(column: &SampleColumn) -> bool {
    column.any(|cell| number_in(cell).is_some_and(|price| !price.is_zero()))
}

fn is_trigger(column: &SampleColumn) -> bool {
    column.heading.is(&[Word::Trigger], &[Word::Price, Word::Stop, Word::Value, Word::Order])
        || column.key == "sltp"
}

fn is_stop(column: &SampleColumn) -> bool {
    column.heading.is(&[Word::Stop], &[Word::Price])
        || column.heading.is(&[Word::Order, Word::Stop, Word::Price], &[])
}

fn is_limit(column: &SampleColumn) -> bool {
    let after_limit = column.key.strip_prefix("limit").or(column.key.strip_prefix("lmt"));
    after_limit.is_some_and(|rest| ["", "price", "prc", "px", "rate"].contains(&rest))
        || column.heading.is(&[Word::Order, Word::Price], &[])
}

/// How sure it is that a table holds orders.
#[derive(Debug, PartialEq, Eq)]
pub enum Likeness {
    Sure,
    /// The table may as well be a list of the trades that somebody has on, for this reason.
    Maybe(String),
    No,
}

/// Whether a column has an order's type or its validity.
fn has_terms_of_orders(column: &SampleColumn) -> bool {
    const TERMS: [&str; 11] =
        ["limit", "lmt", "market", "mkt", "sl", "slm", "sll", "gtc", "gtd", "gtt", "ioc"];
    let is_validity = column.key.starts_with("valid") && !column.is_empty();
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
fn has_levels(column: &SampleColumn, columns: &SampleColumns) -> bool {
    let last_price =
        columns.all.iter().find(|other| other.heading.has(Word::Last)).and_then(highest);
    let is_near = match (last_price, highest(column)) {
        (Some(last_price), Some(level)) => level / Decimal::ONE_THOUSAND < last_price,
        _ => true,
    };
    has_prices(column) && (is_trigger(column) || (is_limit(column) && is_near))
}

fn highest(column: &SampleColumn) -> Option<Decimal> {
    column.values.iter().filter_map(|cell| number_in(cell)).max()
}

fn is_title_of_orders(title: &str) -> bool {
    let title = key(title);
    ["openorder", "pendingorder", "gtt"].iter().any(|words| title.contains(words))
}

/// Weighs the signs of orders against those of positions, before any column has a role.
pub fn likeness(columns: &SampleColumns, titles: &[String]) -> Likeness {
    let is_net = columns.any(|column| column.heading.is_net() && column.heading.is_quantity_held());
    let has_trade_numbers =
        columns.any(|column| column.heading.has(Word::Trade) && column.heading.has(Word::Code));
    if is_net || has_trade_numbers {
        return Likeness::No;
    }

    // Orders buy and sell. Only positions are long or short, or have an entry price.
    let is_long_or_short =
        columns.any(|column| column.mostly(|cell| among(cell, &["long", "short"])));
    let has_side =
        !is_long_or_short && columns.any(|column| column.mostly(|cell| Side::of(cell).is_some()));
    let has_entry_price =
        columns.any(|column| column.heading.names(Role::Average) && has_prices(column));

    let status = columns.all.iter().find(|column| is_status(column));
    let has_levels = columns.any(|column| has_levels(column, columns));
    let speaks_of_orders = titles.iter().any(|title| is_title_of_orders(title))
        || columns.any(has_terms_of_orders)
        || status
            .is_some_and(|status| status.heading.has(Word::Order) || status.any(is_only_of_orders));

    let is_sure = match (speaks_of_orders, has_levels) {
        (true, true) => true,
        (true, false) => has_side && (status.is_some() || !has_entry_price),
        (false, true) => has_side && !has_entry_price,
        (false, false) => false,
    };
    if is_sure && !may_be_trade_book(columns) {
        return Likeness::Sure;
    }

    // Buys and sells at a price that is no entry price may be waiting, or done.
    let has_a_stop = columns.any(|column| is_stop(column) && has_prices(column));
    let has_a_price = columns.any(is_bare_price) || has_only_a_target(columns);
    let may_wait =
        has_side && !has_entry_price && (has_a_stop || (status.is_some() && has_a_price));
    let has_a_trigger = columns.any(|column| is_trigger(column) && has_prices(column));

    if speaks_of_orders
        || may_wait
        || columns.any(remarks_on_open_orders)
        || (has_levels && has_side)
        || (has_a_trigger && !is_long_or_short)
    {
        let why = "its rows may be positions or open orders: say which, in the dialog's first line";
        return Likeness::Maybe(why.to_owned());
    }
    Likeness::No
}

/// A trade book may give each order's price beside the trade's time. Unlike an order book, it has no status.
fn may_be_trade_book(columns: &SampleColumns) -> bool {
    columns.any(|column| column.key == "tradetime" && !column.is_empty()) && !columns.any(is_status)
}

/// Whether a target stands without the entry or the profit that a position's would have beside it.
fn has_only_a_target(columns: &SampleColumns) -> bool {
    columns.any(|column| column.key.starts_with("target") && has_prices(column))
        && !columns.any(|column| column.is_headed(&["entry", "pl", "pnl", "mtm"]))
}

/// The cells need not be plain numbers: Kite's page has `509.00 / 510.00 trg.`
fn is_bare_price(column: &SampleColumn) -> bool {
    column.heading.is(&[Word::Price], &[])
        && column.any(|cell| number_in(cell) != Some(Decimal::ZERO))
}

fn remarks_on_open_orders(column: &SampleColumn) -> bool {
    is_status_in_remarks(column)
        && column.any(|cell| OrderStatus::of(cell) == Some(OrderStatus::Open))
}

/// Finds the columns that only orders have, and their quantity.
pub fn assign(columns: &mut SampleColumns) {
    columns.give_first(Role::Status, is_status);
    columns.give_first(Role::Status, is_status_in_remarks);
    columns.give_first(Role::Trigger, is_trigger);
    columns.give_first(Role::Limit, is_limit);
    columns.give_first(Role::Limit, |column| column.is_headed(&["price", "prc", "rate"]));
    columns.give_first(Role::Trigger, is_stop);
    columns
        .give_by_heading(Role::Price, |column| column.heading.has_any(&[Word::Last, Word::Close]));

    assign_quantity(columns);
}

/// What was filled already is no longer open. So the pending quantity wins, and else what was filled
/// is taken off the whole, as a short quantity is.
fn assign_quantity(columns: &mut SampleColumns) {
    columns.give_first(Role::Quantity, is_pending_quantity);
    if columns.has(Role::Quantity) {
        return;
    }

    columns.give_first(Role::Quantity, |column| is_quantity_of(column, Word::Quantity));
    if !columns.has(Role::Quantity) {
        return quantity::assign(columns);
    }

    columns.give_first(Role::ShortQuantity, is_filled_quantity);
    columns.raise(doubt_of_another_count(columns));
}

/// Whether a column has values, under a heading such as `Pending Qty` for the word `Pending`.
fn is_quantity_of(column: &SampleColumn, word: Word) -> bool {
    column.heading.is(&[word, Word::Quantity], &[Word::Total, Word::Order]) && !column.is_empty()
}

pub(super) fn is_pending_quantity(column: &SampleColumn) -> bool {
    let is_in_shares = column.holds_numbers() && !column.heading.has(Word::Lots);
    is_quantity_of(column, Word::Pending) || (starts_as_pending(column) && is_in_shares)
}

/// Whether a heading alone says that a column may count what is left, in shares or in lots.
pub(super) fn is_headed_pending(column: &SampleColumn) -> bool {
    column.heading.is(&[Word::Pending], &[Word::Quantity, Word::Lots, Word::Total, Word::Order])
        || column.is_headed(&MAYBE_PENDING)
        || starts_as_pending(column)
}

fn starts_as_pending(column: &SampleColumn) -> bool {
    PENDING_STARTS.iter().any(|start| column.key.starts_with(start))
}

fn is_filled_quantity(column: &SampleColumn) -> bool {
    is_quantity_of(column, Word::Trade)
        || (column.is_headed(&FILLED_HEADINGS) && column.holds_numbers())
}

/// A count that is not understood may be what was filled. The disclosed quantity is not.
fn doubt_of_another_count(columns: &SampleColumns) -> Option<String> {
    let quantity = columns.with(Role::Quantity)?;
    let other = columns.free().find(|column| {
        let is_a_quantity = column.heading.has(Word::Quantity) && has_prices(column);
        !is_no_part(column) && (is_a_quantity || has_part_of(column, quantity))
    })?;
    Some(format!("{} may be a part of each order that is no longer open", other.shown()))
}

/// Whether a heading shows that its numbers are no part of an order's quantity.
fn is_no_part(column: &SampleColumn) -> bool {
    column.key.starts_with("disc")
        || column.heading.has_any(&[Word::Lot, Word::Size, Word::Price, Word::Stop])
        || column.heading.names(Role::Average)
}

/// Whether a heading alone says that a column may count what is filled.
pub(super) fn may_count_a_part(column: &SampleColumn) -> bool {
    let is_filled = column.is_headed(&FILLED_HEADINGS)
        || FILLED_HEADINGS.iter().any(|start| column.key == format!("{start}lots"));
    let is_a_quantity = column.heading.has(Word::Quantity) && !column.heading.names(Role::Freeze);
    is_filled || (is_a_quantity && !is_no_part(column))
}

/// Whether a column has, in some row, a whole fraction of the order's quantity or what that leaves.
fn has_part_of(column: &SampleColumn, quantity: &SampleColumn) -> bool {
    let mut rows = quantity.quantities().into_iter().zip(column.quantities());
    rows.any(|(whole, part)| {
        part > Decimal::ZERO
            && part < whole
            && (divides(part, whole) || divides(whole - part, whole))
    })
}

fn divides(part: Decimal, whole: Decimal) -> bool {
    part >= SMALLEST_PART && (whole % part).is_zero()
}
