//! A table of old and new strikes that comes apart from its circular, as a workbook or a CSV file.

use crate::model::Symbol;
use crate::read::circular::annexure;
use crate::read::fault::Fault;
use crate::read::grid::Record;
use crate::read::source::{Content, Source, own_output};

/// Whether a table's first rows have a heading of old and new strikes, and are no report of ours.
pub fn is_annexure(rows: &[Record]) -> bool {
    let Some(heading) = annexure::heading(rows) else { return false };
    !heading.iter().any(|row| own_output::is_report_header(row.cells()))
}

/// `title` is the sheet's name, which may be its expiry.
pub fn read(name: &str, title: &str, rows: &[Record]) -> Result<Source, Fault> {
    let circular = annexure::read(title, rows).ok_or_else(|| {
        Fault::new("this annexure has too many rows that cannot be read: check its columns")
    })?;
    Ok(Source::of_circular(name, circular))
}

/// Gives the annexures among a zip's files or a workbook's sheets to their circular, or to the first of them.
pub fn joined(sources: Vec<Source>) -> Vec<Source> {
    let (annexures, mut joined): (Vec<Source>, Vec<Source>) = sources.into_iter().partition(
        |source| matches!(&source.content, Content::Circular(read) if read.is_only_an_annexure()),
    );

    for annexure in annexures {
        let Content::Circular(more) = &annexure.content else { continue };
        let symbols: Vec<Symbol> = joined.iter().filter_map(symbol_of).cloned().collect();
        let mut fitting = joined.iter_mut().filter_map(|source| match &mut source.content {
            Content::Circular(circular) if circular.owns(more, &annexure.name, &symbols) => {
                Some((circular, &mut source.rows))
            }
            _ => None,
        });
        match (fitting.next(), fitting.next()) {
            (Some((circular, rows)), None) => {
                circular.add_annexure(more, &annexure.name);
                *rows += annexure.rows;
            }
            _ => joined.push(annexure),
        }
    }
    joined
}

fn symbol_of(source: &Source) -> Option<&Symbol> {
    let Content::Circular(circular) = &source.content else { return None };
    circular.symbol.as_ref()
}
