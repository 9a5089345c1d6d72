//! Which columns say what contract a row is about.

use super::Role;
use super::column::{SampleColumn, SampleColumns};
use super::words::Word;
use crate::model::{OptionType, Symbol};
use crate::read::values::codes::{Instrument, option_type};
use crate::read::values::trading_symbol;

/// Whether a cell could be a stock's symbol.
pub fn is_symbol(cell: &str) -> bool {
    cell.chars().all(Symbol::allows)
        && cell.contains(char::is_alphabetic)
        && Instrument::of(cell).is_none()
}

pub fn assign_symbol(columns: &mut SampleColumns) {
    // Beside a contract's name, a bare "Name" may be anybody's.
    let needs_plain_heading = columns.has(Role::Contract);
    columns.give_by_heading(Role::Symbol, |column| {
        let is_plainly_headed =
            column.heading.has_any(&[Word::Symbol, Word::Stock, Word::Underlying]);
        column.mostly(is_symbol)
            && !column.holds_contracts()
            && (is_plainly_headed || !needs_plain_heading)
    });

    // Failing that, a column whose values are not plainly symbols will do, by its heading.
    if !needs_plain_heading {
        columns.give_by_heading(Role::Symbol, |column| {
            column.heading.is(&[Word::Symbol], &[])
                || (!column.holds_numbers() && !column.any(is_instrument))
        });
    }
}

/// Finds the columns that name a row's contract, whole or in parts.
pub fn assign_contract(columns: &mut SampleColumns) {
    assign_trading_symbol(columns);
    assign_symbol(columns);
    columns.give_by_heading(Role::Expiry, |column| column.holds_dates());
    columns.give_by_heading(Role::Expiry, |_| true);
    columns.give_by_heading(Role::Strike, |_| true);
    assign_type_and_instrument(columns);

    columns.raise(second_contract(columns));
    columns.raise_about(Role::Expiry, rival(columns, Role::Expiry, SampleColumn::holds_dates));
    columns.raise_about(Role::Strike, rival(columns, Role::Strike, SampleColumn::holds_numbers));
}

fn assign_trading_symbol(columns: &mut SampleColumns) {
    columns.give_first(Role::Contract, |column| {
        column.mostly(is_trading_symbol) && is_for_names(column)
    });
    columns.give_first(Role::Contract, |column| column.holds_contracts() && is_for_names(column));
    if !columns.any(|column| column.heading.names(Role::Expiry)) {
        columns.give_first(Role::Contract, |column| column.mostly(is_trading_symbol));
    }
}

/// A heading such as `Type` or `Instrument Type` may be either, so the values decide.
fn assign_type_and_instrument(columns: &mut SampleColumns) {
    columns.give_by_heading(Role::OptionType, |column| column.any(is_call_or_put));
    // A lone C or P may be client or proprietary.
    columns.give_first(Role::OptionType, |column| {
        column.mostly(is_option_type) && column.any(|cell| cell.len() > 1 && is_call_or_put(cell))
    });
    columns.give_by_heading(Role::OptionType, |column| {
        let is_plainly_headed = column.heading.has_any(&[Word::Options, Word::OptionType]);
        column.mostly(is_option_type) || (is_plainly_headed && !column.mostly(is_instrument))
    });

    columns.give_by_heading(Role::Instrument, |column| column.mostly(is_instrument));
    columns.give_first(Role::Instrument, |column| {
        column.mostly(is_instrument) && !column.heading.names(Role::Client)
    });

    if columns.has(Role::Expiry) && !columns.has_any(&[Role::Contract, Role::Instrument]) {
        columns.give_by_heading(Role::OptionType, |_| true);
    }
}

fn is_trading_symbol(cell: &str) -> bool {
    trading_symbol::parse(cell).is_some()
}

fn is_instrument(cell: &str) -> bool {
    Instrument::of(cell).is_some()
}

fn is_option_type(cell: &str) -> bool {
    option_type(cell).is_some()
}

fn is_call_or_put(cell: &str) -> bool {
    option_type(cell).is_some_and(|found| found != OptionType::Future)
}

/// The doubt where a second column is headed as a role, holds such values, and disagrees with the chosen one.
fn rival<'a>(
    columns: &SampleColumns<'a>,
    role: Role,
    holds_such: fn(&SampleColumn<'a>) -> bool,
) -> Option<String> {
    let chosen = columns.with(role)?;
    let other = columns.free().find(|other| {
        other.heading.names(role) && holds_such(other) && !other.agrees_with(chosen)
    })?;
    Some(format!("{} and {} could each be the {}", chosen.shown(), other.shown(), role.label()))
}

/// Two tables side by side, or the legs of a spread, have two contracts in a row.
fn second_contract(columns: &SampleColumns) -> Option<String> {
    let chosen = columns.with(Role::Contract)?;
    let other = columns.free().filter(|other| is_for_names(other)).find(|other| {
        chosen.cells.iter().zip(&other.cells).any(|(own, other)| names_another_contract(own, other))
    })?;
    Some(format!("{} and {} name different contracts in one row", chosen.shown(), other.shown()))
}

fn names_another_contract(chosen: &str, other: &str) -> bool {
    let Some(other) = trading_symbol::parse(other) else { return false };
    match trading_symbol::parse(chosen) {
        Some(chosen) => !chosen.may_be(&other),
        None => chosen.is_empty(),
    }
}

/// Whether a column is headed as the name of what is held. A remark may mention a contract too.
fn is_for_names(column: &SampleColumn) -> bool {
    let words = [
        Word::Symbol,
        Word::Stock,
        Word::Instrument,
        Word::Contract,
        Word::Description,
        Word::Name,
    ];
    column.heading.has_any(&words) && !column.heading.has(Word::Client)
}
