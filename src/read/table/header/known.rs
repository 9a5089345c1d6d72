//! Recognises the layouts of exchanges and brokers: by their exact headings, or by their rows if they have none.

use super::{Header, MOST_TITLES};
use crate::model::text::quoted;
use crate::read::columns::{self, Heading, Role, key};
use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::request::Choices;
use crate::read::source::clues::Dating;
use crate::read::source::table_start::TableStart;
use crate::read::table::layouts::{self, Holds, Layout, broker_lists, clearing, exchanges};
use crate::read::values::date;

/// The header among the first rows of a text or sheet. `None` if the table is to be read as the user's own.
pub fn among_rows(
    rows: &[Record],
    medium: &Medium,
    choices: &Choices,
) -> Result<Option<Header>, Fault> {
    if rows.first().is_some_and(|first| first.cell(0).starts_with("NEAT") && first.len() > 1) {
        return legacy_master(rows, medium).map(Some);
    }
    if let Some(layout) = clearing::layout_of(rows) {
        let start = TableStart::without_header(rows, medium, clearing::WIDTH, &clearing::COLUMNS);
        return Ok(Some(header_in(layout, &start)));
    }

    for (index, row) in rows.iter().enumerate().take(MOST_TITLES) {
        if is_of_fyers(row) {
            return Ok(Some(fyers_list(row, rows, medium)));
        }

        let headings: Vec<&str> = row.cells().collect();
        let below = rows.get(index + 1..).unwrap_or_default();
        if let Some(layout) = layout_of(&headings, below)
            && let Some(start) = TableStart::headed_at(index, rows, medium)
        {
            return header_unless_overruled(layout, &start, choices)
                .map_err(|fault| fault.at_line(row.line));
        }
    }
    Ok(None)
}

/// The header of a table whose headings are given. `None` if the table is to be read as the user's own.
pub fn of_start(start: &TableStart, choices: &Choices) -> Result<Option<Header>, Fault> {
    let headings: Vec<&str> = start.headings.iter().map(String::as_str).collect();
    match layout_of(&headings, &start.rows) {
        Some(layout) => header_unless_overruled(layout, start, choices),
        None => Ok(None),
    }
}

fn header_in(layout: &'static Layout, start: &TableStart) -> Header {
    Header::new(layout, start, &layout.roles(&start.keys()))
}

/// The layout of a table with these headings above these rows.
fn layout_of(headings: &[&str], rows: &[Record]) -> Option<&'static Layout> {
    let keys: Vec<String> = headings.iter().map(|heading| key(heading)).collect();
    let first_row = rows.iter().find(|row| !row.cells().eq(headings.iter().copied()));

    // The lots file needs only a symbol, so it is tried last, and must have a month among its headings.
    let layout = match layouts::with_headings().find(|layout| layout.fits(&keys, first_row)) {
        Some(layout) => layout,
        None if exchanges::MARKET_LOTS.fits(&keys, first_row) && has_month(headings) => {
            &exchanges::MARKET_LOTS
        }
        None => return None,
    };

    // A list to which somebody has added a quantity is a book, and is read as the user's own table.
    let may_be_a_book = layout.dating != Dating::Master
        && !layout.holds.is_of_accounts()
        && !matches!(layout.holds, Holds::Closes | Holds::OptionChain);
    if may_be_a_book && headings.iter().any(|heading| Heading::new(heading).is_quantity_held()) {
        return None;
    }

    // A broker's list of orders or trades may have all the columns of its positions.
    let is_of_orders = layout.holds == Holds::Positions
        && layout.handmade
        && columns::has_order_numbers(headings, rows);
    if is_of_orders { None } else { Some(layout) }
}

fn has_month(headings: &[&str]) -> bool {
    headings.iter().any(|heading| date::month_heading(heading).is_some())
}

/// The header in a layout, or `None` if the user has chosen other roles for these headings. Fails if a heading
/// that is used stands twice, over different values.
fn header_unless_overruled(
    layout: &'static Layout,
    start: &TableStart,
    choices: &Choices,
) -> Result<Option<Header>, Fault> {
    let keys = start.keys();
    if choices.get(&keys).is_some() {
        return Ok(None);
    }

    let header = header_in(layout, start);
    for (column, _) in header.roles.iter().enumerate().filter(|(_, role)| **role != Role::Unused) {
        let mut namesakes =
            (column + 1..keys.len()).filter(|&other| keys.get(other) == keys.get(column));
        if namesakes.any(|other| !columns_agree(&start.rows, column, other)) {
            return Err(Fault::new(format!(
                "two columns are headed {}: rename or remove one",
                quoted(header.heading(column))
            )));
        }
    }
    Ok(Some(header))
}

/// Whether two columns say the same in every row. BSE's JSON has the ex-date twice, written in two ways, and
/// Upstox's has the trading symbol twice.
fn columns_agree(rows: &[Record], column: usize, other: usize) -> bool {
    rows.iter().all(|row| {
        let (cell, other_cell) = (row.cell(column), row.cell(other));
        cell == other_cell || date::parse(cell).is_ok_and(|day| Ok(day) == date::parse(other_cell))
    })
}

/// A row of Fyers' list has a ticker such as `NSE:ACME26AUGFUT`, and the code of the F&O segment.
fn is_of_fyers(row: &Record) -> bool {
    let ticker = row.cell(broker_lists::FYERS_TICKER);
    row.len() >= broker_lists::FYERS_LEAST_WIDTH
        && ["NSE:", "BSE:"].iter().any(|start| ticker.starts_with(start))
        && row.cell(broker_lists::FYERS_SEGMENT) == "11"
}

/// The header of Fyers' list. `sound` is the first of `rows` that is plainly of Fyers. A row above it with the same
/// width and segment is read too, so that a spoilt ticker does not make it pass for a title.
fn fyers_list(sound: &Record, rows: &[Record], medium: &Medium) -> Header {
    let segment = broker_lists::FYERS_SEGMENT;
    let first = rows
        .iter()
        .position(|row| row.len() == sound.len() && row.cell(segment) == sound.cell(segment));
    let rows = rows.get(first.unwrap_or_default()..).unwrap_or_default();

    let start = TableStart::without_header(rows, medium, sound.len(), &broker_lists::FYERS_COLUMNS);
    header_in(&broker_lists::FYERS, &start)
}

/// NSE's legacy masters have a line such as `NEATFO|7.0.4|` in place of a header.
fn legacy_master(rows: &[Record], medium: &Medium) -> Result<Header, Fault> {
    if let Some(what) = other_legacy_master(rows) {
        return Err(Fault::foreign(format!(
            "this is NSE's {what}, which holds no stock contracts: open the F&O contract file"
        )));
    }

    let below = rows.get(1..).unwrap_or_default();
    let mut start = TableStart::without_header(
        below,
        medium,
        exchanges::LEGACY_WIDTH,
        &exchanges::LEGACY_COLUMNS,
    );
    start.last_line = rows.first().map_or(1, |first| first.line);
    Ok(header_in(&exchanges::LEGACY_MASTER, &start))
}

/// What a legacy master is, if it is not that of futures and options.
fn other_legacy_master(rows: &[Record]) -> Option<&'static str> {
    match rows {
        [first, ..] if first.cell(0) == "NEATCD" => Some("currency master"),
        [first, ..] if first.cell(0) != "NEATFO" => Some("master of another segment"),
        [_, row, ..] if row.len() < exchanges::LEGACY_WIDTH && row.cell(9).starts_with("FUT") => {
            Some("spread master")
        }
        _ => None,
    }
}
