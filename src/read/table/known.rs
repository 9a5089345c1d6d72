//! Recognises the layouts of exchanges and brokers, which are known by their exact headings.

use super::header::Header;
use super::layout::{Column, Holds, Layout};
use super::start::Start;
use super::{Choices, MOST_TITLES, books, brokers, clearing, exchanges};
use crate::model::text::quoted;
use crate::read::columns::{self, Heading, Role, key};
use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::source::clues::Dating;
use crate::read::values::date;

fn place(keys: &[String], (_, headings): &Column) -> Option<usize> {
    headings.split(' ').find_map(|heading| match heading.strip_suffix('*') {
        Some(start) => keys.iter().position(|key| key.starts_with(start)),
        None => keys.iter().position(|key| key == heading),
    })
}

pub fn header(
    rows: &[Record],
    medium: &Medium,
    choices: &Choices,
) -> Result<Option<Header>, Fault> {
    if rows.first().is_some_and(|first| first.cell(0).starts_with("NEAT") && first.len() > 1) {
        return legacy_master(rows, medium).map(Some);
    }
    if let Some(header) = clearing::header(rows, medium) {
        return Ok(Some(header));
    }
    for (index, row) in rows.iter().enumerate().take(MOST_TITLES) {
        if is_of_fyers(row) {
            // A spoilt first row is no title.
            let first = rows
                .iter()
                .position(|above| above.len() == row.len() && above.cell(11) == row.cell(11));
            let start = Start::by_place(
                rows.get(first.unwrap_or(index)..).unwrap_or_default(),
                medium,
                row.len(),
                &brokers::FYERS_COLUMNS,
            );
            return Ok(Some(Header::new(
                &brokers::FYERS,
                &start,
                roles(&brokers::FYERS, &start.keys()),
            )));
        }
        let headings: Vec<&str> = row.cells().collect();
        let keys: Vec<String> = row.cells().map(key).collect();
        if let Some(layout) = layout(&headings, &keys, rows.get(index + 1..).unwrap_or_default())
            && let Some(start) = Start::at(index, rows, medium)
        {
            return unless_remembered(layout, &start, &keys, choices)
                .map_err(|fault| fault.at_line(row.line));
        }
    }
    Ok(None)
}

/// The same where the headings are given.
pub fn under(start: &Start, choices: &Choices) -> Result<Option<Header>, Fault> {
    let (headings, keys): (Vec<&str>, _) =
        (start.headings.iter().map(String::as_str).collect(), start.keys());
    layout(&headings, &keys, &start.rows)
        .map_or(Ok(None), |layout| unless_remembered(layout, start, &keys, choices))
}

/// Adds the keys that the first entries of Upstox's list may lack.
pub fn complete_keys(keys: &mut Vec<String>) {
    let has = |wanted: &str| keys.iter().any(|key| key == wanted);
    if has("segment") && (has("instrument_key") || has("underlying_symbol")) && !has("groww_symbol")
    {
        let lacking: Vec<String> =
            brokers::UPSTOX_KEYS.split(' ').filter(|key| !has(key)).map(str::to_owned).collect();
        keys.extend(lacking);
    }
}

fn layout(headings: &[&str], keys: &[String], rows: &[Record]) -> Option<&'static Layout> {
    let first_row = rows.iter().find(|row| !row.cells().eq(headings.iter().copied()));
    let fits = |layout: &&Layout| {
        layout.needs.iter().all(|column| place(keys, column).is_some())
            && has_no_other_heading(layout, keys)
            && layout.first_row.as_ref().is_none_or(|sign| {
                let column = keys.iter().position(|key| key == sign.heading);
                column
                    .zip(first_row)
                    .is_some_and(|(column, row)| row.cell(column).eq_ignore_ascii_case(sign.value))
            })
    };
    let has_months =
        |_: &&Layout| headings.iter().any(|heading| date::month_heading(heading).is_some());
    let found = exchanges::LAYOUTS.iter().chain(brokers::LAYOUTS).chain(books::LAYOUTS).find(fits);
    let found = found.or_else(|| Some(&exchanges::MARKET_LOTS).filter(fits).filter(has_months))?;
    // A book may be made from a list by adding a column.
    let may_be_a_book = found.dating != Dating::Master
        && !found.holds.is_of_accounts()
        && !matches!(found.holds, Holds::Closes | Holds::OptionChain);
    let is_a_book =
        may_be_a_book && headings.iter().any(|heading| Heading::new(heading).is_quantity_held());
    let is_of_orders = found.holds == Holds::Positions
        && found.handmade
        && columns::has_order_numbers(headings, rows);
    if is_a_book || is_of_orders { None } else { Some(found) }
}

fn has_no_other_heading(layout: &Layout, keys: &[String]) -> bool {
    let Some(others) = layout.only_others else { return true };
    let used = layout.needs.iter().chain(layout.may_have).map(|&(_, headings)| headings);
    let known: Vec<&str> = used.chain([others]).flat_map(|headings| headings.split(' ')).collect();
    keys.iter().all(|key| key.is_empty() || known.contains(&key.as_str()))
}

pub fn roles(layout: &Layout, keys: &[String]) -> Vec<Role> {
    let mut roles = vec![Role::Unused; keys.len()];
    for column in layout.needs.iter().chain(layout.may_have) {
        if let Some(role) = place(keys, column).and_then(|at| roles.get_mut(at)) {
            *role = column.0;
        }
    }
    roles
}

fn unless_remembered(
    layout: &'static Layout,
    start: &Start,
    keys: &[String],
    choices: &Choices,
) -> Result<Option<Header>, Fault> {
    if choices.get(keys).is_some() {
        return Ok(None);
    }
    let header = Header::new(layout, start, roles(layout, keys));
    // BSE's JSON has the ex-date twice, in two spellings, and Upstox's the trading symbol.
    let agree = |a, b| {
        start.rows.iter().all(|row| {
            row.cell(a) == row.cell(b)
                || date::parse(row.cell(a)).is_ok_and(|day| Ok(day) == date::parse(row.cell(b)))
        })
    };
    for (column, _) in header.roles.iter().enumerate().filter(|(_, role)| **role != Role::Unused) {
        if (column + 1..keys.len())
            .any(|other| keys.get(other) == keys.get(column) && !agree(column, other))
        {
            return Err(Fault::new(format!(
                "two columns are headed {}: rename or remove one",
                quoted(header.name(column))
            )));
        }
    }
    Ok(Some(header))
}

/// Its tenth cell is a ticker such as `NSE:ACME26AUGFUT`, and its twelfth the code of the F&O segment.
fn is_of_fyers(row: &Record) -> bool {
    row.len() >= 17
        && ["NSE:", "BSE:"].iter().any(|start| row.cell(9).starts_with(start))
        && row.cell(11) == "11"
}

fn legacy_master(rows: &[Record], medium: &Medium) -> Result<Header, Fault> {
    let other = |what| {
        Err(Fault::foreign(format!(
            "this is NSE's {what}, which holds no stock contracts: open the F&O contract file"
        )))
    };
    let last_line = match rows {
        [first, ..] if first.cell(0) == "NEATCD" => return other("currency master"),
        [first, ..] if first.cell(0) != "NEATFO" => return other("master of another segment"),
        [_, row, ..] if row.len() < exchanges::LEGACY_WIDTH && row.cell(9).starts_with("FUT") => {
            return other("spread master");
        }
        rows => rows.first().map_or(1, |first| first.line),
    };
    let below = rows.get(1..).unwrap_or_default();
    let start = Start {
        last_line,
        ..Start::by_place(below, medium, exchanges::LEGACY_WIDTH, &exchanges::LEGACY_COLUMNS)
    };
    Ok(Header::new(
        &exchanges::LEGACY_MASTER,
        &start,
        roles(&exchanges::LEGACY_MASTER, &start.keys()),
    ))
}
