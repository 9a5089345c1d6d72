//! The layouts of NSE Clearing's existing and adjusted positions of one action. They have no header, and no real
//! file was seen.

use super::{BASE, Holds, Layout};
use crate::read::columns::Role;
use crate::read::fault::Fault;
use crate::read::grid::Record;
use crate::read::source::clues::Dating;
use crate::read::values::date;

pub const WIDTH: usize = 22;
/// Where the four fields of the position before the action start: long quantity and value, short quantity and value.
pub const BEFORE: usize = 14;
/// Where the four fields of the position carried forward start.
pub const CARRIED: usize = 18;

const EXISTING: Layout = Layout {
    name: "existing positions, unconfirmed layout",
    holds: Holds::ClearedPositions,
    needs: &[
        (Role::TradeDate, "date"),
        (Role::ClearingMember, "clearingmember"),
        (Role::TradingMember, "tradingmember"),
        (Role::Client, "client"),
        (Role::Instrument, "instrument"),
        (Role::Symbol, "symbol"),
        (Role::Expiry, "expiry"),
        (Role::Strike, "strike"),
        (Role::OptionType, "type"),
    ],
    ..BASE
};

const ADJUSTED: Layout = Layout {
    name: "adjusted positions, unconfirmed layout",
    dating: Dating::CarriedForward,
    ..EXISTING
};

pub const COLUMNS: [(usize, &str); 18] = [
    (0, "date"),
    (1, "segment"),
    (3, "clearing member"),
    (5, "trading member"),
    (7, "client"),
    (8, "instrument"),
    (9, "symbol"),
    (10, "expiry"),
    (11, "strike"),
    (12, "type"),
    (14, "long quantity"),
    (15, "long value"),
    (16, "short quantity"),
    (17, "short value"),
    (18, "long quantity carried"),
    (19, "long value carried"),
    (20, "short quantity carried"),
    (21, "short value carried"),
];

/// Whether a row's segment and instrument are those of a stock future or option.
pub fn is_of_stock(record: &Record) -> bool {
    record.cell(1) == "F" && matches!(record.cell(8), "FUTSTK" | "OPTSTK")
}

fn has_date(record: &Record) -> bool {
    date::parse(record.cell(0)).is_ok()
}

fn fits(record: &Record) -> bool {
    record.filled_len() == WIDTH && is_of_stock(record) && has_date(record)
}

/// Whether any of the four fields from `first` on is other than zero.
fn has_figures(record: &Record, first: usize) -> bool {
    (first..first + 4).any(|column| record.cell(column).contains(|c| matches!(c, '1'..='9')))
}

/// Which of the two layouts a table's first rows are in, if either.
pub fn layout_of(rows: &[Record]) -> Option<&'static Layout> {
    // A spoilt first row must not let the rest be read as some other table, so any of the first rows tells.
    if !rows.iter().any(fits) {
        return None;
    }
    // With a header above them, the rows are a table of the user's own.
    let first = rows.first()?;
    if !is_of_stock(first) && !has_date(first) {
        return None;
    }

    // An adjusted file has figures only in the fields carried forward.
    let first_open = rows
        .iter()
        .find(|row| fits(row) && (has_figures(row, BEFORE) || has_figures(row, CARRIED)));
    let is_adjusted = first_open.is_some_and(|row| !has_figures(row, BEFORE));
    Some(if is_adjusted { &ADJUSTED } else { &EXISTING })
}

/// Refuses a file that is named for one of the two layouts, and is in the other.
pub fn check_name(name: &str, layout: &Layout) -> Result<(), Fault> {
    let (its_kind, other_kind) = if layout.dating == Dating::CarriedForward {
        ("adjusted", "EXISTING")
    } else {
        ("existing", "ADJUSTED")
    };
    if layout.holds == Holds::ClearedPositions && name.to_uppercase().contains(other_kind) {
        return Err(Fault::new(format!(
            "its name says {other_kind}, and its columns are those of the {its_kind} positions: check which file it is"
        )));
    }
    Ok(())
}
