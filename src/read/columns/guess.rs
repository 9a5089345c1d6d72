//! A best guess for the columns that nothing has settled.

use super::column::SampleColumns;
use super::naming::is_symbol;
use super::{Role, TableKind};
use crate::read::values::{date, trading_symbol};

/// Fills the gaps of a guess that the user will see. Nothing is read on the strength of this alone.
/// No figure is guessed: a lot, a profit and a quantity all look alike.
pub fn by_values(columns: &mut SampleColumns, kind: TableKind) {
    if !columns.has(Role::Contract) {
        match kind {
            TableKind::Positions | TableKind::Orders | TableKind::Contracts => {
                guess_dates(columns, Role::Expiry)
            }
            TableKind::Actions => guess_dates(columns, Role::ExDate),
            TableKind::Limits | TableKind::Shares => {}
        }
        columns.give_first(Role::Symbol, |column| column.mostly(is_typical_symbol));
        columns.give_first(Role::Symbol, |column| column.mostly(is_symbol));
    }

    if kind == TableKind::Actions {
        columns.give_first(Role::Purpose, |column| column.mostly(|cell| cell.contains(' ')));
    }
}

/// A column of days on which contracts do expire wins over any other column of dates.
fn guess_dates(columns: &mut SampleColumns, role: Role) {
    columns.give_first(role, |column| {
        column.holds_dates()
            && column.mostly(|cell| date::parse(cell).is_ok_and(trading_symbol::is_real_expiry))
    });
    columns.give_first(role, |column| column.holds_dates());
}

/// Leaves out what is likelier a client's code, which has digits, or an option's type, which has two letters.
fn is_typical_symbol(cell: &str) -> bool {
    is_symbol(cell) && cell.len() > 2 && !cell.contains(char::is_numeric)
}
