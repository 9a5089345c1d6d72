//! A best guess for the columns that nothing has settled.

use super::column::{Column, Columns, number_in};
use super::naming::is_symbol;
use super::{Role, TableKind};
use crate::read::{date, trading_symbol};

/// Fills the gaps of a guess that the user will see. Nothing is read on the strength of this alone.
pub fn by_values(columns: &mut Columns, kind: TableKind) {
    let is_whole = |column: &Column| {
        column.mostly(|cell| number_in(cell).is_some_and(|number| number.scale() == 0))
    };
    let dates = if kind == TableKind::Actions { Role::ExDate } else { Role::Expiry };
    if !columns.has(Role::Contract) {
        if kind != TableKind::Limits {
            columns.give_first(dates, |column| {
                column.holds_dates()
                    && column
                        .mostly(|cell| date::parse(cell).is_ok_and(trading_symbol::is_real_expiry))
            });
            columns.give_first(dates, |column| column.holds_dates());
        }
        columns.give_first(Role::Symbol, |column| {
            column.mostly(|c| is_symbol(c) && c.len() > 2 && !c.contains(char::is_numeric))
        });
        columns.give_first(Role::Symbol, |column| column.mostly(is_symbol));
    }
    if kind == TableKind::Positions && !columns.has(Role::Lots) {
        columns.give_first(Role::Quantity, |column| is_whole(column) && column.has_negatives());
    }
    match kind {
        TableKind::Positions | TableKind::Contracts if !columns.has(Role::Contract) => {
            columns.give_first(Role::Strike, |column| {
                column.holds_numbers() && !column.heading.is_known()
            });
        }
        TableKind::Actions => {
            columns.give_first(Role::Purpose, |column| column.mostly(|cell| cell.contains(' ')))
        }
        _ => {}
    }
    if kind == TableKind::Positions && !columns.has(Role::Lots) {
        columns.give_first(Role::Quantity, is_whole);
    }
}
