//! Decides what a table holds and what each column is for. Values decide where they can, and headings where
//! they cannot; what neither settles is asked.

use super::column::{SampleColumn, SampleColumns};
use super::orders::{self, Likeness};
use super::words::Word;
use super::{ColumnChoice, Role, TableKind, any_of, assign, guess, lookalike, quantity};
use crate::model::text::{list_first_few, quoted};
use crate::read::grid::Record;
use crate::read::values::trading_symbol;

/// A table's headings, and its first rows without totals and remarks.
pub struct Sample<'a> {
    /// The lines above the header, and the sheet's name.
    pub titles: &'a [String],
    pub headings: &'a [String],
    pub rows: Vec<&'a Record>,
}

/// What can be said of a table without asking the user.
pub enum ColumnVerdict {
    Sure(ColumnChoice),
    /// The table is one of ours, and could be read in more than one way.
    InDoubt {
        why: String,
        guess: ColumnChoice,
    },
    /// The table lacks a column, so it may be none of ours.
    Incomplete {
        why: String,
        guess: ColumnChoice,
    },
    /// The table is known to be something else, for this reason.
    Other(String),
}

pub fn decide(sample: &Sample) -> ColumnVerdict {
    let mut columns = SampleColumns::of(sample);
    let mut kind = kind_of(&columns);
    if matches!(kind, TableKind::Positions | TableKind::Contracts) {
        match orders::likeness(&columns, sample.titles) {
            Likeness::Sure => kind = TableKind::Orders,
            Likeness::Maybe(why) if kind == TableKind::Positions => {
                columns.raise_about(Role::Quantity, Some(why))
            }
            Likeness::Maybe(_) | Likeness::No => {}
        }
    }

    match kind {
        TableKind::Positions | TableKind::Shares => return of_a_book(columns, sample),
        TableKind::Orders => assign::orders(&mut columns),
        TableKind::Contracts => assign::contracts(&mut columns),
        TableKind::Actions | TableKind::Limits => assign::by_symbol(&mut columns, kind),
    }
    verdict(columns, kind)
}

/// The kind of table by its headings, before orders and shares are told from positions.
fn kind_of(columns: &SampleColumns) -> TableKind {
    let has_contracts = columns.any(|column| {
        column.heading.has_any(&[Word::Expiry, Word::Strike])
            || column.mostly(trading_symbol::looks_like_contract)
    });
    let is_held = quantity::is_stated(columns);

    let may_be_actions = !is_held || (has_filled(columns, Role::Purpose) && !has_contracts);
    if has_filled(columns, Role::ExDate) && may_be_actions {
        return TableKind::Actions;
    }
    if has_filled(columns, Role::Freeze) && !has_contracts {
        return TableKind::Limits;
    }

    let is_a_listing = has_heading(columns, &[Role::Freeze, Role::Tick, Role::OpenInterest]);
    let may_be_held = quantity::is_hinted(columns) && !is_a_listing;
    if is_held || may_be_held || has_filled(columns, Role::Client) {
        return TableKind::Positions;
    }
    if has_heading(columns, &[Role::Expiry, Role::Strike]) {
        return TableKind::Contracts;
    }
    TableKind::Positions
}

fn has_heading(columns: &SampleColumns, roles: &[Role]) -> bool {
    columns.any(|column| roles.iter().any(|&role| column.heading.names(role)))
}

/// Whether a column that is headed as a role has values. In a table with no rows, the heading is enough.
fn has_filled(columns: &SampleColumns, role: Role) -> bool {
    let has_rows = columns.any(|column| !column.is_empty());
    columns.any(|column| column.heading.names(role) && (!has_rows || !column.is_empty()))
}

/// The verdict on a table that looks like positions. It may turn out to be of trades, or of shares.
fn of_a_book(mut columns: SampleColumns, sample: &Sample) -> ColumnVerdict {
    assign::positions(&mut columns, sample.titles);
    if let Some(why) = lookalike::trade_book(&columns, sample.titles) {
        return ColumnVerdict::Other(why);
    }
    if !lookalike::is_of_shares(&columns) {
        return verdict(columns, TableKind::Positions);
    }
    if lookalike::is_book_without_contracts(&columns) {
        // The shares' symbols stand where contracts' names would, so the table needs no expiry or strike.
        columns.change(Role::Symbol, Role::Contract);
        columns.doubt = None;
        return verdict(columns, TableKind::Positions);
    }

    let mut columns = SampleColumns::of(sample);
    match assign::shares(&mut columns) {
        Ok(()) => verdict(columns, TableKind::Shares),
        Err(why) => ColumnVerdict::Other(why),
    }
}

/// The verdict once the roles are given out: sure only if none is missing and no doubt was raised.
fn verdict(mut columns: SampleColumns, kind: TableKind) -> ColumnVerdict {
    let missing = choice(&columns, kind).missing();
    if missing.is_empty() {
        return match headed_twice(&columns).or(columns.doubt.take()) {
            Some(why) => ColumnVerdict::InDoubt { why, guess: proposal(&columns, kind) },
            None => ColumnVerdict::Sure(choice(&columns, kind)),
        };
    }

    let why = why_incomplete(&columns, kind, &missing);
    let is_a_book = columns.has_any(&[Role::Quantity, Role::Lots])
        && columns.has_any(&[Role::Contract, Role::Strike, Role::OptionType]);

    guess::by_values(&mut columns, kind);
    let guess = proposal(&columns, kind);
    if is_a_book {
        ColumnVerdict::InDoubt { why, guess }
    } else {
        ColumnVerdict::Incomplete { why, guess }
    }
}

fn why_incomplete(columns: &SampleColumns, kind: TableKind, missing: &[Role]) -> String {
    if missing == [Role::Lot]
        && let Some(lots) = columns.with(Role::Lots)
    {
        return format!(
            "{} counts lots, and no column gives the lot size: add one, or the quantity in shares",
            lots.shown()
        );
    }
    format!(
        "this looks like a table of {}, but it has no {} column: add or rename one. It has {}",
        kind.label(),
        any_of(missing),
        list_first_few(
            columns.all.iter().filter(|column| !column.name.is_empty()).map(SampleColumn::shown)
        )
    )
}

/// The doubt where a used column and an unused one have the same heading, and different cells.
fn headed_twice(columns: &SampleColumns) -> Option<String> {
    let mut used = columns.all.iter().filter(|column| !column.is_free() && !column.key.is_empty());
    let twin = used.find(|column| {
        columns.free().any(|other| other.key == column.key && !other.agrees_with(column))
    })?;
    Some(format!("two columns are headed {}: rename or remove one", quoted(twin.name)))
}

fn choice(columns: &SampleColumns, kind: TableKind) -> ColumnChoice {
    ColumnChoice { kind, roles: columns.all.iter().map(|column| column.role).collect() }
}

/// The choice to put to the user, without the roles that are in doubt.
fn proposal(columns: &SampleColumns, kind: TableKind) -> ColumnChoice {
    let mut proposal = choice(columns, kind);
    for role in &mut proposal.roles {
        // A doubt about the quantity takes the short quantity out too, which would otherwise look settled.
        let doubted_as = if *role == Role::ShortQuantity { Role::Quantity } else { *role };
        if columns.unsettled.contains(&doubted_as) {
            *role = Role::Unused;
        }
    }
    proposal
}
