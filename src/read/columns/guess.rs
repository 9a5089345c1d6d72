//! A best guess for the columns that nothing has settled.

use super::column::Columns;
use super::naming::is_symbol;
use super::{Role, TableKind};
use crate::read::values::{date, trading_symbol};

/// Fills the gaps of a guess that the user will see. Nothing is read on the strength of this alone.
/// No figure is guessed: a lot, a profit and a quantity all look alike.
pub fn by_values(columns: &mut Columns, kind: TableKind) {
    let dates = if kind == TableKind::Actions { Role::ExDate } else { Role::Expiry };
    if !columns.has(Role::Contract) {
        if !matches!(kind, TableKind::Limits | TableKind::Shares) {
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
    if kind == TableKind::Actions {
        columns.give_first(Role::Purpose, |column| column.mostly(|cell| cell.contains(' ')));
    }
}
