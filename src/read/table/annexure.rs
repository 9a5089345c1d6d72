//! A table of old and new strikes that arrives separately from its circular, as a workbook or a CSV file.

use crate::read::circular::annexure;
use crate::read::fault::Fault;
use crate::read::grid::Record;
use crate::read::source::{Source, own_output};

/// Whether a table's first rows have a heading of old and new strikes, and are no report of ours.
pub fn is_annexure(rows: &[Record]) -> bool {
    let Some(heading) = annexure::heading(rows) else { return false };
    !heading.iter().any(|row| own_output::is_report_header(row.cells()))
}

/// Reads the table as a circular. `title` is the sheet's name, which may give the strikes' expiry.
pub fn read(name: &str, title: &str, rows: &[Record]) -> Result<Source, Fault> {
    let circular = annexure::read(title, rows).ok_or_else(|| {
        Fault::new("this annexure has too many rows that cannot be read: check its columns")
    })?;
    Ok(Source::of_circular(name, circular))
}
