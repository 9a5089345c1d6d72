//! Which column of a book tells a long from a short. A short that is read as a long is the worst mistake there is,
//! so whatever may speak of a side and is not understood raises a doubt.

use rust_decimal::Decimal;

use super::column::{SampleColumn, SampleColumns};
use super::words::Word;
use super::{ColumnChoice, Heading, Role};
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

/// Under a heading that contains one of these, a buy or sell is the last trade's, the exit's or somebody's advice.
const OF_OTHER_SIDES: [&str; 12] = [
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
];

fn is_named_side(column: &SampleColumn) -> bool {
    column.heading.is(
        &[Word::Side],
        &[Word::Type, Word::Position, Word::Trade, Word::Order, Word::Net, Word::Code],
    )
}

/// Headings such as `Action` and `Transaction Type`, which may be the side and may be something else.
fn may_be_named_side(column: &SampleColumn) -> bool {
    column
        .heading
        .is(&[], &[Word::Action, Word::Type, Word::Position, Word::Trade, Word::Order, Word::Net])
}

fn is_side(cell: &str) -> bool {
    Side::of(cell).is_some()
}

fn holds_sides(column: &SampleColumn) -> bool {
    let has_word = column.any(|cell| cell.len() > 1 && is_side(cell));
    // A lone B among other letters is a series or a group.
    let all_are_sides =
        column.values.iter().all(|cell| is_side(cell) || among(cell, &["flat", "closed"]));
    column.mostly(is_side)
        && (has_word || (all_are_sides && !is_one_code(column)) || may_be_named_side(column))
}

/// Whether a column's only value is a code of something else, such as a branch. Its heading may say so. A `B` or `L`
/// in every row counts too, since taking it for the side would change nothing.
fn is_one_code(column: &SampleColumn) -> bool {
    let [letter] = column.values.as_slice() else { return false };
    let is_of_another_thing =
        column.heading.has_any(&OF_OTHER_THINGS) || column.heading.has(Word::Settlement);
    is_of_another_thing
        || (Side::of(letter) == Some(Side::Long)
            && column.cells.iter().all(|cell| !cell.is_empty()))
}

fn sides(column: &SampleColumn) -> Vec<Option<Side>> {
    column.cells.iter().map(|cell| Side::of(cell)).collect()
}

/// Finds the side. This must come before the roles that a heading such as `Type` may have instead.
pub fn assign(columns: &mut SampleColumns) {
    columns.give_first(Role::Side, |column| {
        is_named_side(column) && column.cells.iter().any(|cell| !cell.is_empty())
    });
    columns.give_first(Role::Side, |column| holds_sides(column) && may_be_named_side(column));
    columns.give_first(Role::Side, holds_sides);
    columns.give_first(Role::Side, is_named_side);
}

/// Why shorts may be misread. This must come after all the other roles are given.
pub fn doubt(columns: &SampleColumns) -> Option<String> {
    let quantity = columns.quantity_or_lots()?;
    match columns.with(Role::Side).filter(|side| !side.is_empty()) {
        Some(side) => doubt_of_side(columns, side, quantity),
        None if quantity.has_negatives() || columns.has(Role::ShortQuantity) => None,
        None => columns.all.iter().find_map(|column| hidden_side(column, quantity)),
    }
}

fn doubt_of_side(
    columns: &SampleColumns,
    side: &SampleColumn,
    quantity: &SampleColumn,
) -> Option<String> {
    for rival in columns.free().filter(|other| holds_sides(other) && sides(other) != sides(side)) {
        // One letter throughout is a code of something else.
        let is_one_letter = rival.values.len() <= 1 && !rival.any(|cell| cell.len() > 1);
        if !is_one_letter || !is_named_side(side) {
            return Some(format!("{} and {} could each be the side", side.shown(), rival.shown()));
        }
    }

    // The side changes a figure only where it calls a positive quantity a sale.
    let mut rows = sides(side).into_iter().zip(quantity.quantities());
    if !rows.any(|(side, shares)| side == Some(Side::Short) && shares > Decimal::ZERO) {
        return None;
    }

    let is_named = is_named_side(side) || may_be_named_side(side);
    if !is_named && side.values.iter().all(|cell| cell.eq_ignore_ascii_case("S")) {
        return Some(format!(
            "{} holds only S, which may mean sell or something else",
            side.shown()
        ));
    }
    if OF_OTHER_SIDES.iter().any(|word| side.key.contains(word)) {
        return Some(format!(
            "{} holds sides, but by its heading they may not be those of the positions",
            side.shown()
        ));
    }
    if quantity.has_negatives() {
        return Some(format!(
            "{} has minus signs, but not on every row that {} calls a sale",
            quantity.shown(),
            side.shown()
        ));
    }
    None
}

/// For a book in which no quantity has a sign, the doubt that a column holds the side in a form that is not read.
fn hidden_side(column: &SampleColumn, quantity: &SampleColumn) -> Option<String> {
    if column.role == Role::Contract {
        return Some(unclear_side(column, first_mention_of_a_short(column)?));
    }
    if !column.is_free() {
        return None;
    }
    let heading = &column.heading;

    let is_unreadable = column.is_broken && column.values.is_empty();
    if is_unreadable && (may_be_named_side(column) || !heading.is_known()) {
        return Some(format!(
            "{} may be the side, and holds errors or formulas that were never calculated",
            column.shown()
        ));
    }

    let is_a_value =
        heading.is(&[Word::Value], &[Word::Market, Word::Position, Word::Net, Word::Contract]);
    let follows_the_position = is_a_value || heading.counts().is_some();
    if follows_the_position && !quantity.heading.is_net() && column.has_negatives() {
        return Some(format!(
            "{} has no minus signs and {} has, so the side is not clear",
            quantity.shown(),
            column.shown()
        ));
    }

    if heading.has_any(&[Word::Client, Word::Name]) && !holds_sides(column) {
        return None;
    }
    let example = if may_be_coded_side(column) {
        column.values.first()?
    } else {
        first_mention_of_a_short(column)?
    };
    Some(unclear_side(column, example))
}

fn first_mention_of_a_short<'a>(column: &SampleColumn<'a>) -> Option<&'a str> {
    column.values.iter().copied().find(|cell| Side::mentioned_in(cell).contains(&Side::Short))
}

fn unclear_side(column: &SampleColumn, example: &str) -> String {
    format!(
        "no quantity has a sign, and {} holds {}, which may be a side but is not plainly buy or sell",
        column.shown(),
        quoted(example)
    )
}

fn may_be_coded_side(column: &SampleColumn) -> bool {
    const SIGNS: [&str; 11] =
        ["-1", "+1", "Dr", "Cr", "debit", "credit", "W", "write", "sh", "STO", "BTO"];
    const NO_SIDES: [&str; 12] =
        ["Y", "yes", "true", "ITM", "ATM", "OTM", "NRML", "MIS", "CNC", "NSE", "NFO", "near"];

    let holds_signs = column.any(|cell| among(cell, &SIGNS))
        && column.values.iter().all(|&cell| among(cell, &SIGNS) || cell == "1");
    let holds_both_letters =
        column.any(|cell| cell == "S") && column.any(|cell| cell == "B" || cell == "L");
    // A column of just two words may be the side, in another language or code.
    let parts_rows_in_two = column.values.len() == 2
        && column.values.iter().all(|cell| cell.chars().all(char::is_alphabetic))
        && !column.any(|cell| among(cell, &NO_SIDES))
        && !column.heading.has_any(&OF_OTHER_THINGS);

    is_headed_like_a_side(column) || holds_signs || holds_both_letters || parts_rows_in_two
}

fn is_headed_like_a_side(column: &SampleColumn) -> bool {
    let heading = &column.heading;
    let is_numeric = column.holds_numbers();

    let says_side = heading.has(Word::Side) && heading.counts().is_none();
    let names_one_side = heading.has_any(&[Word::Long, Word::Short, Word::Buy, Word::Sell]);
    let is_a_flag_for_shorts = heading.has_any(&[Word::Short, Word::Sell])
        && heading.is(&[], &[Word::Short, Word::Sell, Word::Type, Word::Unknown]);
    says_side
        || is_a_flag_for_shorts
        || (names_one_side && !is_numeric && !column.holds_dates())
        || (may_be_named_side(column) && is_numeric)
}

/// Drops a side in numbers, such as 1 and -1, where the net quantities have their own signs.
pub fn drop_if_needless(columns: &mut SampleColumns) {
    let is_signed = columns
        .with(Role::Quantity)
        .is_some_and(|quantity| quantity.heading.is_net() && quantity.has_negatives());
    if is_signed && columns.with(Role::Side).is_some_and(SampleColumn::holds_numbers) {
        columns.change(Role::Side, Role::Unused);
    }
}

/// Refuses a book whose title or sheet's name says what its columns do not: `Short positions` above quantities
/// without a sign, or `in lots` above quantities that would be read as shares.
pub fn check_titles(
    titles: &[String],
    choice: &ColumnChoice,
    has_negatives: bool,
) -> Result<(), String> {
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
