//! NSE's list of changes of symbol. It has no header: company, old symbol, new symbol and date.

use std::io::Read;

use crate::model::Symbol;
use crate::read::fault::Fault;
use crate::read::grid::{Delimited, Dialect, Record};
use crate::read::source::{Content, NewName, Source};
use crate::read::values::date;

const ROWS_SAMPLED: usize = 5;
const CELLS: usize = 4;

/// The dialect of a text whose first rows are mostly changes of name.
pub fn dialect(start: &[u8]) -> Option<Dialect> {
    Dialect::possible(start).find(|dialect| {
        let rows = dialect.first_rows(start, ROWS_SAMPLED);
        // The first row must be a change. Any other may be the header of a user's own table.
        rows.first().is_some_and(is_plainly_a_change)
            && rows.iter().filter(|row| is_plainly_a_change(row)).count() * 2 > rows.len()
    })
}

fn is_plainly_a_change(row: &Record) -> bool {
    row.filled_len() == CELLS
        && new_name(row).is_ok_and(|change| is_a_name(&change.old) && is_a_name(&change.new))
}

/// Figures and option types pass as symbols, but are no names: `A1,ACME,FUT,29-Jul-2021` is a row of a book.
fn is_a_name(symbol: &Symbol) -> bool {
    let symbol = symbol.as_str();
    symbol.contains(|c: char| c.is_ascii_alphabetic())
        && !["CE", "PE", "FUT", "XX"].contains(&symbol)
}

pub fn read(name: &str, input: &mut dyn Read, dialect: Dialect) -> Result<Source, Fault> {
    let mut lines = Delimited::new(input, dialect);
    let mut row = Record::default();
    let mut changes = Vec::new();

    while lines.next_line()?.is_some() {
        lines.split(&mut row, usize::MAX)?;
        if !row.is_blank() {
            changes.push(new_name(&row).map_err(|fault| fault.at_line(row.line))?);
        }
    }
    Ok(Source::new(name, "changes of name", changes.len(), Content::NewNames(changes)))
}

/// A company's name may hold the separator, so the cells are counted from the end.
fn new_name(row: &Record) -> Result<NewName, Fault> {
    let cells: Vec<&str> = row.cells().take(row.filled_len()).collect();
    let [_, .., old, new, day] = cells.as_slice() else {
        return Err(Fault::new(
            "it lacks the company, the old symbol, the new one or the date: download the file again",
        ));
    };
    Ok(NewName { old: Symbol::new(old)?, new: Symbol::new(new)?, day: date::parse(day)? })
}
