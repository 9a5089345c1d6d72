//! The header of a table in no known layout: by a remembered choice, by its headings and values, or not at all.

use super::Header;
use super::find::{self, HeaderFit};
use crate::read::columns::{
    self, ColumnChoice, ColumnVerdict, OrderWatch, Role, Sample, TableKind,
};
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::request::Choices;
use crate::read::source::ColumnQuestion;
use crate::read::source::table_start::TableStart;
use crate::read::table::layouts;
use crate::read::table::row::furniture;
use crate::read::values::number::{self, DecimalMark};

pub fn unknown_layout() -> Fault {
    Fault::foreign(
        "its layout is not known: open a contract, lot, limit, action or positions file, a circular or a \
         scenario. A table of your own needs a header such as symbol, expiry, option_type, strike",
    )
}

/// The header among the first rows of a text or sheet.
pub fn among_rows(
    rows: &[Record],
    medium: &Medium,
    choices: &Choices,
) -> Result<Header, ReadFailure> {
    let start = find::table_start(rows, medium).ok_or_else(unknown_layout)?;
    if let Some(line) = find::table_above(&start, rows) {
        let noun = medium.row_noun();
        let why = format!(
            "it holds two tables with different columns, headed on {noun}s {line} and {}: give them one header, or a \
             sheet or file each",
            start.last_line
        );
        return Err(Fault::new(why).into());
    }
    of_start(&start, choices)
}

/// The header of a table whose headings are found: by the user's earlier choice, or else by `columns::decide`.
/// Where that is not sure, the failure carries the question to ask.
pub fn of_start(start: &TableStart, choices: &Choices) -> Result<Header, ReadFailure> {
    let rows =
        start.rows.iter().filter(|row| furniture::is_plainly_data(row, &start.headings)).collect();
    let sample = Sample { titles: &start.titles, headings: &start.headings, rows };

    if let Some(choice) = choices.get(&start.header_key())
        && choice.check(start.headings.len()).is_ok()
    {
        let mut header = as_chosen(start, choice)?;
        header.is_remembered = true;
        if choice.kind == TableKind::Orders {
            header.order_watch = OrderWatch::under_choice(&sample, choice);
        }
        return Ok(header);
    }

    let names_roles = HeaderFit::of_start(start).names_roles();

    match columns::decide(&sample) {
        ColumnVerdict::Sure(choice) if start.is_headed => {
            let mut header = as_chosen(start, &choice)?;
            if choice.kind == TableKind::Orders {
                header.order_watch = OrderWatch::of(&sample, &choice);
            }
            Ok(header)
        }
        ColumnVerdict::Other(why) if names_roles => Err(at_header(Fault::foreign(why), start)),
        ColumnVerdict::Other(_) => Err(unknown_layout().into()),
        ColumnVerdict::InDoubt { why, guess } if names_roles => {
            let layout = layouts::own(guess.kind, &start.keys());
            let failure = at_header(Fault::new(&why), start).in_layout(layout.recognised());
            Err(failure.asking(ColumnQuestion::new(start, &why, guess)))
        }
        ColumnVerdict::Incomplete { why, guess } if names_roles => {
            Err(at_header(Fault::foreign(&why), start)
                .asking(ColumnQuestion::new(start, &why, guess)))
        }
        ColumnVerdict::Sure(guess)
        | ColumnVerdict::InDoubt { guess, .. }
        | ColumnVerdict::Incomplete { guess, .. } => Err(not_recognised(start, guess)),
    }
}

/// The header of a table whose columns have the roles of a choice.
pub fn as_chosen(start: &TableStart, choice: &ColumnChoice) -> Result<Header, Fault> {
    choice.check(start.headings.len()).map_err(Fault::new)?;

    let layout = layouts::own(choice.kind, &start.keys());
    let mut header = Header::new(layout, start, &choice.roles);
    header.choice = Some(choice.clone());
    if choice.kind != TableKind::Positions {
        return Ok(header);
    }

    let quantity = header.column(Role::Quantity).or(header.column(Role::Lots)).unwrap_or_default();
    let has_negatives = start.rows.iter().any(|row| is_negative(row.cell(quantity)));
    columns::check_titles(&titles_and_totals(start), choice, has_negatives).map_err(Fault::new)?;

    if !has_negatives && !choice.has(Role::Side) && !choice.has(Role::ShortQuantity) {
        header.may_hide_sides = super::columns_with(Role::Unused, &choice.roles);
    }
    Ok(header)
}

fn is_negative(cell: &str) -> bool {
    number::integer(cell, DecimalMark::Unknown).is_ok_and(|number| number < 0.into())
}

/// The table's titles, and the labels of its totals. `Total Short` under some rows says as much as a title would.
fn titles_and_totals(start: &TableStart) -> Vec<String> {
    let mut titles = start.titles.clone();
    for row in &start.rows {
        if !furniture::is_plainly_data(row, &start.headings)
            && let Some(label) = row.filled().next()
            && furniture::is_total(label)
        {
            titles.push(label.to_owned());
        }
    }
    titles
}

/// Places a fault on the header's line. JSON has no such line.
fn at_header(fault: Fault, start: &TableStart) -> ReadFailure {
    match start.medium {
        Medium::Json => fault.into(),
        Medium::Text(_) | Medium::Sheet { .. } => {
            fault.within(start.medium.row_name(start.last_line)).into()
        }
    }
}

/// The failure of a table that has no header, or one with too few known headings.
fn not_recognised(start: &TableStart, guess: ColumnChoice) -> ReadFailure {
    let may_name_contracts = guess.has(Role::Contract) || guess.has(Role::Expiry);
    // Prose has commas too, but not as many on each line.
    let regular_rows = start.rows.iter().filter(|row| row.len() == start.headings.len()).count();
    let is_regular = regular_rows * 2 > start.rows.len();
    if !is_regular && !may_name_contracts {
        return unknown_layout().into();
    }

    let why =
        if start.is_headed { "too few of its headings are known" } else { "it has no header" };
    let message = format!(
        "its layout is not known, as {why}: head its columns symbol, expiry, option_type, strike and so on"
    );

    // A foreign file in a folder is merely passed over, so one that names contracts must count as broken.
    let is_of_contracts =
        guess.has(Role::Contract) || (guess.has(Role::Expiry) && guess.has(Role::OptionType));
    let fault = if is_of_contracts { Fault::new(message) } else { Fault::foreign(message) };
    ReadFailure::from(fault).asking(ColumnQuestion::new(start, why, guess))
}
