//! An annexure that comes apart from its circular, as a workbook or a CSV file.

use super::tables::{GridHeading, is_row};
use super::{Circular, Item, into_source, read_whole};
use crate::model::Symbol;
use crate::read::grid::Record;
use crate::read::{Content, Fault, Source, own_output};

/// Whether a table's first rows have a heading of old and new strikes.
pub fn is_annexure(rows: &[Record]) -> bool {
    let above = rows.split(is_row).next().unwrap_or_default();
    let is_a_report = above.iter().any(|row| own_output::is_report_header(row.cells()));
    !is_a_report && GridHeading::above(above).is_some_and(|heading| heading.has_strikes())
}

/// `title` is the sheet's name, which may be its expiry.
pub fn read(name: &str, title: &str, rows: &[Record]) -> Result<Source, Fault> {
    let mut lines = vec![String::new(); rows.last().map_or(0, |last| last.line as usize)];
    for row in rows {
        if let Some(line) = (row.line as usize).checked_sub(1).and_then(|at| lines.get_mut(at)) {
            *line = row.to_tabbed();
        }
    }

    let circular = read_whole(&lines.join("\n"), title).ok_or_else(|| {
        Fault::new("this annexure has too many rows that cannot be read: check its columns")
    })?;
    Ok(into_source(name, circular))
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

impl Circular {
    /// Whether it has strikes, and says nothing of an action or its day.
    pub fn is_only_an_annexure(&self) -> bool {
        let has_terms = self.evidence(Item::Action).is_some() || self.ex_date.is_some();
        !self.strikes.is_empty() && !has_terms
    }

    /// Whether an annexure is this circular's. `symbols` are those of all the circulars at hand:
    /// among several, one that names no symbol goes by its file's name.
    pub fn owns(&self, annexure: &Self, file_name: &str, symbols: &[Symbol]) -> bool {
        match (&self.symbol, &annexure.symbol) {
            (Some(own), None) if symbols.iter().any(|other| other != own) => {
                let mut words = file_name
                    .rsplit('/')
                    .next()
                    .unwrap_or_default()
                    .split(|c: char| !c.is_alphanumeric() && c != '&');
                words.any(|word| word.eq_ignore_ascii_case(own.as_str()))
            }
            (Some(own), Some(theirs)) => own == theirs,
            _ => true,
        }
    }

    fn add_annexure(&mut self, annexure: &Self, name: &str) {
        let (own, more) = (&mut self.published, &annexure.published);
        let rows: Vec<_> =
            more.rows.iter().filter(|row| !own.rows.contains(row)).copied().collect();
        own.rows.extend(rows);
        own.lost.extend(more.lost.iter().map(|lost| format!("in {name}, {lost}")));

        self.symbol = self.symbol.take().or(annexure.symbol.clone());
        self.strikes.extend_from_slice(&annexure.strikes);
        self.cross_check();
    }
}
