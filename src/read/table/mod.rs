//! The one table reader. A header says what a grid's columns are, and a sink turns its rows into contracts,
//! positions and so on. Start at [`read_sheet`], which finds a header and then reads the rows under it.
//!
//! | Folder | Job |
//! |---|---|
//! | `layouts` | The files of exchanges and brokers, as data. A new layout is added there |
//! | `header` | Finds a table's header, and gives each column its role |
//! | `row` | One row's cells as checked values |
//! | `sinks` | One sink for each kind of table |
//! | `reader` | Takes each row to the sink, and accounts for it |

pub mod annexure;
mod header;
mod layouts;
mod memo;
mod question;
mod reader;
mod row;
mod sinks;
mod triggers;

use std::io::Read;

use crate::model::text::quoted;
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::grid::{Dialect, Grid, JsonRows, Medium, Record};
use crate::read::request::{Choices, ReadRequest};
use crate::read::source::table_start::TableStart;
use crate::read::source::{Source, own_output};
use header::find::{self, HeaderFit};
use header::{Header, MOST_TITLES, known, own};
use layouts::broker_lists;
pub use question::with_rows_of_stocks;
use reader::TableReader;

/// How many rows are looked at to decide what the columns of a user's table are.
const MOST_SAMPLED: usize = 2_000;

/// The header of a text in an exchange's or broker's layout, by its very first lines.
pub fn known_header_of_text(start: &[u8], choices: &Choices) -> Option<Header> {
    Dialect::possible(start).find_map(|dialect| {
        let rows = dialect.first_rows(start, 3);
        known::among_rows(&rows, &Medium::Text(dialect), choices).ok().flatten()
    })
}

/// The header of a text: a known layout's in any dialect, or else the user's own in the dialect that fits best.
pub fn header_of_text(start: &[u8], choices: &Choices) -> Result<Header, ReadFailure> {
    let mut best: Option<(HeaderFit, Dialect)> = None;
    for dialect in Dialect::possible(start) {
        let rows = dialect.first_rows(start, 2 * MOST_TITLES);
        let medium = Medium::Text(dialect);
        if let Some(header) = known::among_rows(&rows, &medium, choices)? {
            return Ok(header);
        }

        let Some(found) = find::table_start(&rows, &medium) else { continue };
        let fit = HeaderFit::of_start(&found);
        if best.is_none_or(|(best_fit, _)| fit > best_fit) {
            best = Some((fit, dialect));
        }
    }

    let (_, dialect) = best.ok_or_else(own::unknown_layout)?;
    own::among_rows(&dialect.first_rows(start, MOST_SAMPLED), &Medium::Text(dialect), choices)
}

/// Reads delimited text whose header has been found. `input` is the whole text, from its first line.
pub fn read_text(
    name: &str,
    header: &Header,
    input: &mut dyn Read,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    let mut reader = TableReader::new(name, header, request);
    if let Medium::Text(dialect) = header.start.medium {
        reader.take_text(input, dialect).map_err(|failure| header.note_layout_in(failure))?;
    }
    reader.finish().map_err(|fault| header.note_layout_in(fault))
}

/// Reads one sheet of a workbook, or a web page's table. `name` is the file's, and `title` the sheet's.
pub fn read_sheet(
    name: &str,
    title: &str,
    sheet: &mut dyn Grid,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    let first = sheet.first_rows(MOST_SAMPLED)?;
    if request.glance && first.first().is_some_and(|row| own_output::is_report_header(row.cells()))
    {
        return Err(own_output::refusal().into());
    }
    if annexure::is_annexure(&first) {
        let rows = [first, sheet.first_rows(usize::MAX)?].concat();
        return Ok(annexure::read(name, title, &rows)?);
    }

    let medium = Medium::Sheet { title: title.to_owned() };
    let header = match known::among_rows(&first, &medium, request.choices)? {
        Some(header) => header,
        None => own::among_rows(&first, &medium, request.choices)?,
    };
    read_rows(name, &header, &first, sheet, request)
}

/// Reads a JSON list of objects as a table, with their keys as its headings.
pub fn read_json(
    name: &str,
    input: &mut dyn Read,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    let mut entries = JsonRows::new(input);
    let mut first = entries.first_rows(MOST_TITLES)?;
    if first.is_empty() {
        return Err(Fault::new("its list has no rows: save or fetch it again").into());
    }

    if triggers::is_list_of_triggers(&entries.keys) {
        first.append(&mut entries.first_rows(usize::MAX)?);
        first = triggers::row_for_each_leg(&first, &entries.keys)?;
        entries.keys = triggers::HEADINGS.map(str::to_owned).into();
    }
    broker_lists::complete_upstox_keys(&mut entries.keys);

    let start = TableStart::of_json(&entries.keys, &first);
    if let Some(header) = known::of_start(&start, request.choices)? {
        return read_rows(name, &header, &first, &mut entries, request);
    }

    first.append(&mut entries.first_rows(MOST_SAMPLED)?);
    let header = own::of_start(&TableStart::of_json(&entries.keys, &first), request.choices)?;
    let source = read_rows(name, &header, &first, &mut entries, request)?;

    // A key that came too late to be given a role could be the side, or the net quantity.
    if let Some(late) = entries.keys.get(header.roles.len()) {
        let why =
            format!("only its later entries have {}: give every entry the same keys", quoted(late));
        return Err(Fault::new(why).into());
    }
    Ok(source)
}

/// Reads a grid whose `first` rows have been taken from it to find the header.
fn read_rows(
    name: &str,
    header: &Header,
    first: &[Record],
    rest: &mut dyn Grid,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    let mut reader = TableReader::new(name, header, request);
    for record in first.iter().filter(|record| record.line > header.start.last_line) {
        reader.take(record).map_err(|failure| header.note_layout_in(failure))?;
    }

    let mut record = Record::default();
    while !reader.has_enough() && rest.next_row(&mut record)? {
        reader.take(&record).map_err(|failure| header.note_layout_in(failure))?;
    }
    reader.finish().map_err(|fault| header.note_layout_in(fault))
}
