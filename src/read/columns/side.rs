//! Which column of a book tells a long from a short. A short that is read as a long is the worst mistake there is,
//! so whatever may speak of a side and is not understood raises a doubt.

use super::column::{Column, Columns};
use super::words::Word;
use super::{Choice, Heading, Role, key};
use crate::model::text::quoted;
use crate::read::values::codes::{Side, among};

/// Headings under which a code is no side.
const OF_OTHER_THINGS: [Word; 10] = [
    Word::Remark,
    Word::Product,
    Word::Client,
    Word::Name,
    Word::Exchange,
    Word::Segment,
    Word::Series,
    Word::Instrument,
    Word::Symbol,
    Word::Stock,
];

fn is_named_side(column: &Column) -> bool {
    column.heading.is(
        &[Word::Side],
        &[Word::Type, Word::Position, Word::Trade, Word::Order, Word::Net, Word::Code],
    )
}

/// Headings such as `Action` and `Transaction Type`, which may be the side and may be something else.
fn may_be_named_side(column: &Column) -> bool {
    column
        .heading
        .is(&[], &[Word::Action, Word::Type, Word::Position, Word::Trade, Word::Order, Word::Net])
}

fn holds_sides(column: &Column) -> bool {
    let is_side = |cell: &str| Side::of(cell).is_some();
    let has_word = column.any(|cell| cell.len() > 1 && is_side(cell));
    // A lone B among other letters is a series or a group.
    let all_are =
        column.values.iter().all(|cell| is_side(cell) || among(cell, &["flat", "closed"]));
    column.mostly(is_side)
        && (has_word || (all_are && !is_one_code(column)) || may_be_named_side(column))
}

/// One letter in every row, such as a branch's. As a side, `B` or `L` would change nothing.
fn is_one_code(column: &Column) -> bool {
    let [letter] = column.values.as_slice() else { return false };
    let is_of_another_thing =
        column.heading.has_any(&OF_OTHER_THINGS) || column.heading.has(Word::Settlement);
    is_of_another_thing
        || (Side::of(letter) == Some(Side::Long)
            && column.cells.iter().all(|cell| !cell.is_empty()))
}

fn sides(column: &Column) -> Vec<Option<Side>> {
    column.cells.iter().map(|cell| Side::of(cell)).collect()
}

/// To be called before the roles that a heading such as `Type` may have instead.
pub fn assign(columns: &mut Columns) {
    columns.give_first(Role::Side, |column| {
        is_named_side(column) && column.cells.iter().any(|cell| !cell.is_empty())
    });
    columns.give_first(Role::Side, |column| holds_sides(column) && may_be_named_side(column));
    columns.give_first(Role::Side, holds_sides);
    columns.give_first(Role::Side, is_named_side);
}

/// To be called when all other roles are given.
pub fn doubt(columns: &Columns) -> Option<String> {
    let quantity = columns.with(Role::Quantity).or(columns.with(Role::Lots))?;
    match columns.with(Role::Side).filter(|side| side.is_broken || !side.values.is_empty()) {
        Some(side) => doubt_of_side(columns, side, quantity),
        None if quantity.has_negatives() || columns.has(Role::ShortQuantity) => None,
        None => columns.all.iter().find_map(|column| hidden_side(column, quantity)),
    }
}

fn doubt_of_side(columns: &Columns, side: &Column, quantity: &Column) -> Option<String> {
    if let Some(other) =
        columns.free().find(|other| holds_sides(other) && sides(other) != sides(side))
    {
        // One letter throughout is a code of something else.
        if other.values.len() > 1 || other.any(|cell| cell.len() > 1) || !is_named_side(side) {
            return Some(format!("{} and {} could each be the side", side.shown(), other.shown()));
        }
    }
    let is_named = is_named_side(side) || may_be_named_side(side);
    let has_unsigned_sale =
        sides(side).into_iter().zip(quantity.quantities()).any(|(side, shares)| {
            side == Some(Side::Short) && shares.is_sign_positive() && !shares.is_zero()
        });
    if !is_named
        && has_unsigned_sale
        && side.values.iter().all(|cell| cell.eq_ignore_ascii_case("S"))
    {
        return Some(format!(
            "{} holds only S, which may mean sell or something else",
            side.shown()
        ));
    }
    let is_of_something_else = [
        "last",
        "squareoff",
        "sqoff",
        "exit",
        "rating",
        "reco",
        "signal",
        "term",
        "tenure",
        "horizon",
        "delta",
        "buildup",
    ]
    .iter()
    .any(|word| key(side.name).contains(word));
    if has_unsigned_sale && is_of_something_else {
        return Some(format!(
            "{} holds sides, but by its heading they may not be those of the positions",
            side.shown()
        ));
    }
    if has_unsigned_sale && quantity.has_negatives() {
        return Some(format!(
            "{} has minus signs, but not on every row that {} calls a sale",
            quantity.shown(),
            side.shown()
        ));
    }
    None
}

/// Where no quantity has a sign, a column that may hold the side in a form that is not read.
fn hidden_side(column: &Column, quantity: &Column) -> Option<String> {
    let is_unreadable = column.is_broken && column.values.is_empty();
    if column.is_free()
        && is_unreadable
        && (may_be_named_side(column) || !column.heading.is_known())
    {
        return Some(format!(
            "{} may be the side, and holds errors or formulas that were never calculated",
            column.shown()
        ));
    }
    let is_a_value = column
        .heading
        .is(&[Word::Value], &[Word::Market, Word::Position, Word::Net, Word::Contract]);
    if column.is_free()
        && (is_a_value || column.heading.counts().is_some())
        && !quantity.heading.is_net()
        && column.has_negatives()
    {
        return Some(format!(
            "{} has no minus signs and {} has, so the side is not clear",
            quantity.shown(),
            column.shown()
        ));
    }
    let speaks_of_a_short = |cell: &&&str| Side::mentioned_in(cell).contains(&Side::Short);
    let example = match column.role {
        Role::Unused
            if column.heading.has_any(&[Word::Client, Word::Name]) && !holds_sides(column) =>
        {
            return None;
        }
        Role::Unused if may_be_coded_side(column) => column.values.first()?,
        Role::Unused | Role::Contract => column.values.iter().find(speaks_of_a_short)?,
        _ => return None,
    };
    Some(format!(
        "no quantity has a sign, and {} holds {}, which may be a side but is not plainly buy or sell",
        column.shown(),
        quoted(example)
    ))
}

fn may_be_coded_side(column: &Column) -> bool {
    const SIGNS: [&str; 11] =
        ["-1", "+1", "Dr", "Cr", "debit", "credit", "W", "write", "sh", "STO", "BTO"];
    const NO_SIDES: [&str; 12] =
        ["Y", "yes", "true", "ITM", "ATM", "OTM", "NRML", "MIS", "CNC", "NSE", "NFO", "near"];
    let (heading, is_numeric) = (&column.heading, column.holds_numbers());
    let is_headed_so = (heading.has(Word::Side) && heading.counts().is_none())
        || (heading.has_any(&[Word::Long, Word::Short, Word::Buy, Word::Sell])
            && !is_numeric
            && !column.holds_dates())
        || (heading.is(&[], &[Word::Short, Word::Sell, Word::Type, Word::Unknown])
            && heading.has_any(&[Word::Short, Word::Sell]))
        || (may_be_named_side(column) && is_numeric);
    let holds_signs = column.any(|cell| among(cell, &SIGNS))
        && !column.any(|cell| !among(cell, &SIGNS) && cell != "1");
    let holds_both_letters =
        column.any(|cell| cell == "S") && column.any(|cell| cell == "B" || cell == "L");
    // A side has two values, in whatever language or code.
    let parts_rows_in_two = column.values.len() == 2
        && !column.any(|cell| !cell.chars().all(char::is_alphabetic) || among(cell, &NO_SIDES))
        && !heading.has_any(&OF_OTHER_THINGS);
    is_headed_so || holds_signs || holds_both_letters || parts_rows_in_two
}

/// Beside quantities that have signs, a side in numbers, such as 1 and -1, adds nothing.
pub fn drop_if_needless(columns: &mut Columns) {
    if columns
        .with(Role::Quantity)
        .is_some_and(|quantity| quantity.heading.is_net() && quantity.has_negatives())
    {
        columns.give(
            Role::Unused,
            columns.with(Role::Side).filter(|side| side.holds_numbers()).map(|side| side.at),
        );
    }
}

/// A title or a sheet's name can say what no column does. No choice of columns mends that.
pub fn check_titles(titles: &[String], choice: &Choice, has_negatives: bool) -> Result<(), String> {
    let is_signed = has_negatives || choice.has(Role::Side) || choice.has(Role::ShortQuantity);
    for title in titles {
        let sides = Side::mentioned_in(title);
        if !is_signed && sides.contains(&Side::Short) && !sides.contains(&Side::Long) {
            return Err(format!(
                "it is titled {}, but no quantity has a sign: write shorts with a minus, or add a side column",
                quoted(title)
            ));
        }
        let counts_lots =
            title.to_lowercase().contains("in lots") && Heading::new(title).has(Word::Lots);
        if counts_lots && !choice.has(Role::Lots) {
            return Err(format!("it is titled {}: give the quantities in shares", quoted(title)));
        }
    }
    Ok(())
}
