//! Which columns say what contract a row is about.

use super::Role;
use super::column::{Column, Columns};
use super::words::Word;
use crate::model::{OptionType, Symbol};
use crate::read::values::codes::{Instrument, option_type};
use crate::read::values::trading_symbol;

pub fn is_symbol(cell: &str) -> bool {
    cell.chars().all(Symbol::allows)
        && cell.contains(char::is_alphabetic)
        && Instrument::of(cell).is_none()
}

pub fn assign_symbol(columns: &mut Columns) {
    let is_named_so =
        |column: &Column| column.heading.has_any(&[Word::Symbol, Word::Stock, Word::Underlying]);
    // Beside a contract's name, a bare "Name" may be anybody's.
    let needs_plain_heading = columns.has(Role::Contract);
    columns.give_by_heading(Role::Symbol, |column| {
        column.mostly(is_symbol)
            && !column.holds_contracts()
            && (is_named_so(column) || !needs_plain_heading)
    });
    if !needs_plain_heading {
        columns.give_by_heading(Role::Symbol, |column| {
            column.heading.is(&[Word::Symbol], &[])
                || !(column.holds_numbers() || column.any(|c| Instrument::of(c).is_some()))
        });
    }
}

pub fn assign_series(columns: &mut Columns) {
    columns.give_first(Role::Contract, |column| {
        column.mostly(|cell| trading_symbol::parse(cell).is_some()) && is_for_names(column)
    });
    columns.give_first(Role::Contract, |column| column.holds_contracts() && is_for_names(column));
    if !columns.all.iter().any(|column| column.heading.rank(Role::Expiry).is_some()) {
        columns.give_first(Role::Contract, |column| {
            column.mostly(|cell| trading_symbol::parse(cell).is_some())
        });
    }
    assign_symbol(columns);
    columns.give_by_heading(Role::Expiry, |column| column.holds_dates());
    columns.give_by_heading(Role::Expiry, |_| true);
    columns.give_by_heading(Role::Strike, |_| true);
    let is_call_or_put =
        |cell: &str| option_type(cell).is_some_and(|found| found != OptionType::Future);
    let holds_types = |column: &Column| column.mostly(|cell| option_type(cell).is_some());
    columns.give_by_heading(Role::OptionType, |column| column.any(is_call_or_put));
    // A lone C or P may be client or proprietary.
    columns.give_first(Role::OptionType, |column| {
        holds_types(column) && column.any(|c| c.len() > 1 && is_call_or_put(c))
    });
    let holds_instruments = |column: &Column| column.mostly(|cell| Instrument::of(cell).is_some());
    columns.give_by_heading(Role::OptionType, |column| {
        holds_types(column)
            || (column.heading.has_any(&[Word::Options, Word::OptionType])
                && !holds_instruments(column))
    });
    columns.give_by_heading(Role::Instrument, holds_instruments);
    columns.give_first(Role::Instrument, |column| {
        holds_instruments(column) && column.heading.rank(Role::Client).is_none()
    });
    if !columns.has(Role::Contract) && !columns.has(Role::Instrument) && columns.has(Role::Expiry) {
        columns.give_by_heading(Role::OptionType, |_| true);
    }
    columns.raise(second_contract(columns));
    for role in [Role::Expiry, Role::Strike] {
        let rival = columns.with(role).and_then(|chosen| {
            let is_rival = |other: &&Column| {
                let is_alike =
                    if role == Role::Expiry { other.holds_dates() } else { other.holds_numbers() };
                other.heading.rank(role).is_some() && is_alike && !other.agrees_with(chosen)
            };
            let other = columns.free().find(is_rival)?;
            Some(format!(
                "{} and {} could each be the {}",
                chosen.shown(),
                other.shown(),
                role.label()
            ))
        });
        columns.raise_about(role, rival);
    }
}

/// Two tables side by side, or the legs of a spread, have two contracts in a row.
fn second_contract(columns: &Columns) -> Option<String> {
    let chosen = columns.with(Role::Contract)?;
    let differ = |(a, b): (&&str, &&str)| match (trading_symbol::parse(a), trading_symbol::parse(b))
    {
        (Some(a), Some(b)) => !a.may_be(&b),
        (None, Some(_)) => a.is_empty(),
        _ => false,
    };
    let other = columns
        .free()
        .find(|other| is_for_names(other) && chosen.cells.iter().zip(&other.cells).any(differ))?;
    Some(format!("{} and {} name different contracts in one row", chosen.shown(), other.shown()))
}

/// A remark may mention a contract too.
fn is_for_names(column: &Column) -> bool {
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
