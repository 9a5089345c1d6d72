//! The one table reader. A header says what a grid's columns are; a sink turns its rows into model.

mod actions;
pub mod annexure;
mod books;
mod brokers;
mod chain;
mod choices;
mod clearing;
mod contracts;
mod dates;
mod exchanges;
mod furniture;
mod header;
mod known;
mod layout;
mod memo;
mod names;
mod own;
mod piece;
mod positions;
mod reader;
mod reference;
mod row;
mod series;
mod shares;
mod start;
mod triggers;

use std::collections::BTreeMap;
use std::io::Read;

use super::Request;
use super::columns::Choice;
use super::fault::Fault;
use super::grid::{Delimited, Dialect, JsonRows, Medium, Record, Rows};
use super::source::{Content, Source, own_output};
use crate::job::Progress;
use crate::model::text::quoted;
pub use choices::Choices;
use header::Header;
use reader::Reader;
use row::Row;
pub use start::Start;

/// How many lines of titles may stand above a header.
const MOST_TITLES: usize = 20;
/// How many rows are looked at to decide what the columns of a user's table are.
const MOST_SAMPLED: usize = 2_000;

/// What became of a row: kept, or passed over for a reason that completes "skipped 3 …".
enum Taken {
    Kept,
    Skipped(&'static str),
    /// It is of this symbol, and another was asked for.
    OtherSymbol(String),
}

trait Sink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault>;
    fn finish(self: Box<Self>, tally: &mut Tally) -> Content;

    /// Takes in the next rows, which were read apart. Returns whether it could.
    fn append(&mut self, _: Content) -> bool {
        false
    }
}

/// The account of a file's rows, so that none is dropped without a word.
#[derive(Default)]
struct Tally {
    kept: u64,
    skipped: BTreeMap<&'static str, u64>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Tally {
    fn skip(&mut self, why: &'static str, rows: u64) {
        if rows > 0 {
            *self.skipped.entry(why).or_default() += rows;
        }
    }
}

/// The header of a text in an exchange's or broker's layout, by its very first lines.
pub fn known_header_of_text(start: &[u8], choices: &Choices) -> Option<Header> {
    Dialect::possible(start).find_map(|dialect| {
        let rows = dialect.first_rows(start, 3);
        known::header(&rows, &Medium::Text(dialect), choices).ok().flatten()
    })
}

pub fn header_of_text(start: &[u8], choices: &Choices) -> Result<Header, Fault> {
    let mut best: Option<(start::Fit, Dialect)> = None;
    for dialect in Dialect::possible(start) {
        let (rows, medium) = (dialect.first_rows(start, 2 * MOST_TITLES), Medium::Text(dialect));
        if let Some(header) = known::header(&rows, &medium, choices)? {
            return Ok(header);
        }
        if let Some(fit) = Start::find(&rows, &medium).map(|found| found.fit())
            && best.is_none_or(|(best_fit, _)| fit > best_fit)
        {
            best = Some((fit, dialect));
        }
    }
    let (_, dialect) = best.ok_or_else(own::unknown)?;
    own::among_rows(&dialect.first_rows(start, MOST_SAMPLED), &Medium::Text(dialect), choices)
}

pub fn read_text(
    name: &str,
    header: &Header,
    input: &mut dyn Read,
    request: Request,
) -> Result<Source, Fault> {
    let mut reader = Reader::new(name, header, request);
    if let Medium::Text(dialect) = header.start.medium {
        reader.take_lines(input, dialect).map_err(|fault| header.blame(fault))?;
    }
    reader.finish().map_err(|fault| header.blame(fault))
}

pub fn read_sheet(
    name: &str,
    title: &str,
    sheet: &mut dyn Rows,
    request: Request,
) -> Result<Source, Fault> {
    let (first, medium) =
        (sheet.first_rows(MOST_SAMPLED)?, Medium::Sheet { title: title.to_owned() });
    if request.glance && first.first().is_some_and(|row| own_output::is_report_header(row.cells()))
    {
        return Err(own_output::refusal());
    }
    if annexure::is_annexure(&first) {
        let rows = [first, sheet.first_rows(usize::MAX)?].concat();
        return annexure::read(name, title, &rows);
    }

    let header = match known::header(&first, &medium, request.choices)? {
        Some(header) => header,
        None => own::among_rows(&first, &medium, request.choices)?,
    };
    read_rows(name, &header, &first, sheet, request)
}

pub fn read_json(name: &str, input: &mut dyn Read, request: Request) -> Result<Source, Fault> {
    let mut entries = JsonRows::new(input);
    let mut first = entries.first_rows(MOST_TITLES)?;
    if first.is_empty() {
        return Err(Fault::new("its list has no rows: save or fetch it again"));
    }
    if triggers::are_in(&entries.keys) {
        first.append(&mut entries.first_rows(usize::MAX)?);
        let legs: Result<Vec<_>, _> =
            first.iter().map(|entry| triggers::legs(entry, &entries.keys)).collect();
        (first, entries.keys) = (legs?.concat(), triggers::HEADINGS.map(str::to_owned).into());
    }

    known::complete_keys(&mut entries.keys);
    if let Some(header) = known::under(&Start::of_json(&entries.keys, &first), request.choices)? {
        return read_rows(name, &header, &first, &mut entries, request);
    }
    first.append(&mut entries.first_rows(MOST_SAMPLED)?);
    let header = own::header(Start::of_json(&entries.keys, &first), request.choices)?;
    let source = read_rows(name, &header, &first, &mut entries, request)?;
    // It could be the side, or the net quantity.
    match entries.keys.get(header.roles.len()) {
        Some(key) => Err(Fault::new(format!(
            "only its later entries have {}: give every entry the same keys",
            quoted(key)
        ))),
        None => Ok(source),
    }
}

fn read_rows(
    name: &str,
    header: &Header,
    first: &[Record],
    rest: &mut dyn Rows,
    request: Request,
) -> Result<Source, Fault> {
    let (mut reader, mut record) = (Reader::new(name, header, request), Record::default());
    for record in first.iter().filter(|record| record.line > header.start.last_line) {
        reader.take(record).map_err(|fault| header.blame(fault))?;
    }
    while !reader.has_enough() && rest.next_row(&mut record)? {
        reader.take(&record).map_err(|fault| header.blame(fault))?;
    }
    reader.finish().map_err(|fault| header.blame(fault))
}

/// Gives a fault's question rows of stocks to show, where the text starts with thousands of an index's.
pub fn with_rows_of_stocks(fault: Fault, text: &mut dyn Read) -> Fault {
    let Some(question) = fault.question() else { return fault };
    let mut start = question.start.clone();
    let Medium::Text(dialect) = start.medium else { return fault };
    if start.rows.iter().any(start::is_of_a_stock) {
        return fault;
    }

    let (mut lines, mut row) = (Delimited::new(text, dialect), Record::default());
    start.rows.truncate(1);
    while start.rows.len() < MOST_TITLES && matches!(lines.next_line(), Ok(Some(_))) {
        let is_split = lines.split(&mut row, usize::MAX).is_ok();
        if is_split && row.line > start.last_line && start::is_of_a_stock(&row) {
            start.rows.push(row.clone());
        }
    }
    let question = own::question(&start, question.why.clone(), question.guess.clone());
    fault.asking(question)
}

/// A table's first rows, read under a choice.
pub fn preview(start: &Start, choice: &Choice) -> Result<Content, Fault> {
    let header = own::chosen(start, choice)?;
    let (choices, progress) = (Choices::default(), Progress::default());
    let request = Request::whole(&choices, &progress);
    let mut reader = Reader::new("", &header, request);
    for record in &start.rows {
        reader.take(record)?;
    }
    Ok(reader.finish()?.content)
}
