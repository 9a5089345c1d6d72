//! CSV: one header row, ISO dates, ungrouped numbers, and no text that a spreadsheet would run.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::table::key;
use super::{Cell, Table};

pub fn table(table: &Table, out: &mut impl Write) -> io::Result<()> {
    with(b',', table, out)
}

pub fn with(delimiter: u8, table: &Table, out: &mut impl Write) -> io::Result<()> {
    let mut csv = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
    csv.write_record(table.columns.iter().map(|column| key(column.title))).map_err(unwrapped)?;
    let mut field = String::new();
    for row in table.rows() {
        for cell in &row {
            field.clear();
            if matches!(cell, Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@'])) {
                field.push('\'');
            }
            write!(field, "{cell}").map_err(io::Error::other)?;
            csv.write_field(&field).map_err(unwrapped)?;
        }
        csv.write_record(None::<&[u8]>).map_err(unwrapped)?;
    }
    csv.flush()
}

/// Keeps the kind of an I/O error, by which a closed pipe is known.
fn unwrapped(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
