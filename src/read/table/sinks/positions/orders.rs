//! What an order's row has and a position's has not: a status, a trigger and a limit.

use rust_decimal::Decimal;

use super::sides;
use crate::model::Levels;
use crate::read::columns::{OrderStatus, Role};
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

pub fn levels(row: &Row) -> Result<Levels, Fault> {
    let is_at_market = among(row.raw(Role::Limit), &["market", "mkt"]);
    let limit = if is_at_market { None } else { row.price(Role::Limit)? };
    Ok(Levels { trigger: row.price(Role::Trigger)?, limit })
}
