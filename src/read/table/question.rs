//! Helps a user to answer a question about a table's columns: rows worth showing, and a preview of an answer.

use std::io::Read;

use super::header::own;
use super::reader::TableReader;
use crate::job::Progress;
use crate::read::columns::ColumnChoice;
use crate::read::error::ReadFailure;
use crate::read::grid::{Delimited, Medium, Record};
use crate::read::request::{Choices, ReadRequest};
use crate::read::source::table_start::{MOST_ROWS_SHOWN, TableStart, is_of_a_stock};
use crate::read::source::{ColumnQuestion, Content};

impl ColumnQuestion {
    /// What the table's first rows give if its columns are as `choice` says, or why they cannot be read so.
    pub fn preview(&self, choice: &ColumnChoice) -> Result<Content, String> {
        read_under(choice, &self.start).map_err(|failure| failure.fault.with_place())
    }
}

fn read_under(choice: &ColumnChoice, start: &TableStart) -> Result<Content, ReadFailure> {
    let header = own::as_chosen(start, choice)?;
    let choices = Choices::default();
    let progress = Progress::default();

    let mut reader = TableReader::new("", &header, ReadRequest::whole(&choices, &progress));
    for record in &start.rows {
        reader.take(record)?;
    }
    Ok(reader.finish()?.content)
}

/// A list may start with thousands of index contracts, and a question about its columns then has only those to
/// show. This looks further into the `text` for rows of stocks, and puts them into the failure's question.
pub fn with_rows_of_stocks(failure: ReadFailure, text: &mut dyn Read) -> ReadFailure {
    let Some(question) = &failure.question else { return failure };
    let Medium::Text(dialect) = question.start.medium else { return failure };
    if question.start.rows.iter().any(is_of_a_stock) {
        return failure;
    }

    let mut start = question.start.clone();
    start.rows.truncate(1);

    let mut lines = Delimited::new(text, dialect);
    let mut row = Record::default();
    while start.rows.len() < MOST_ROWS_SHOWN && matches!(lines.next_line(), Ok(Some(_))) {
        let is_split = lines.split(&mut row, usize::MAX).is_ok();
        if is_split && row.line > start.last_line && is_of_a_stock(&row) {
            start.rows.push(row.clone());
        }
    }

    let question = ColumnQuestion::new(&start, &question.why, question.guess.clone());
    failure.asking(question)
}
