//! What an order's row has and a position's has not: a status, a trigger and a limit.

use rust_decimal::Decimal;

use super::sides;
use crate::model::Levels;
use crate::read::columns::{OrderStatus, OrderType, Role};
use crate::read::fault::Fault;
use crate::read::table::row::Row;
use crate::read::values::codes::{Side, among};

/// Whether a row is an order that no longer waits.
pub fn is_finished(row: &Row) -> Result<bool, Fault> {
    if !row.header.has(Role::Status) {
        return Ok(false);
    }
    match OrderStatus::of(row.raw(Role::Status)) {
        Some(status) => Ok(status == OrderStatus::Finished),
        None => Err(row.bad_cell(
            Role::Status,
            "does not say whether the order is still open: write open, complete or cancelled",
        )),
    }
}

/// Refuses an open order whose row shows that it may not be open in full.
pub fn check_is_open(row: &Row) -> Result<(), Fault> {
    match row.header.order_watch.doubt_of(row.record) {
        Some(why) => Err(Fault::new(why)),
        None => Ok(()),
    }
}

/// An order's shares, below zero for a sale. An order must have a side, which a quantity's sign cannot stand in for.
pub fn signed(row: &Row, shares: Decimal) -> Result<Decimal, Fault> {
    let side = Side::of(row.raw(Role::Side)).ok_or_else(|| row.unreadable_side())?;
    sides::with_sign(row, side, shares)
}

/// The shares that are still open. `net` is the quantity less what is filled, which is wrong for a sale that is
/// written below zero.
pub fn still_open(row: &Row, net: Decimal) -> Result<Decimal, Fault> {
    if !row.header.has(Role::ShortQuantity) {
        return Ok(net);
    }
    // Without a whole quantity, the two columns are of shares to buy and to sell.
    let Some(whole) = row.integer(Role::Quantity)?.filter(|whole| !whole.is_zero()) else {
        return Ok(net);
    };

    let filled = whole.saturating_sub(net);
    if filled > whole.abs() {
        let complaint = format!("is more than the order's {}: mend one of the two", whole.abs());
        return Err(row.bad_cell(Role::ShortQuantity, &complaint));
    }
    Ok(if whole.is_sign_negative() { whole + filled } else { net })
}

pub fn levels(row: &Row) -> Result<Levels, Fault> {
    let order_type = row.header.order_watch.type_of(row.record);
    let trigger = row.price(Role::Trigger)?;
    if order_type == Some(OrderType::Stop) && trigger.is_none() {
        let why = "it is a stop order, and has no trigger: give it one, in a column headed trigger";
        return Err(Fault::new(why));
    }

    let is_at_market =
        order_type == Some(OrderType::Market) || among(row.raw(Role::Limit), &["market", "mkt"]);
    let limit = if is_at_market { None } else { row.price(Role::Limit)? };
    Ok(Levels { trigger, limit })
}
