//! The rows of a circular's tables: strikes, lots and a clearing house's example positions.
//!
//! [`read`] walks the text, and tries each way to read a row, the surest first: by the places of its cells
//! (`grid`), by its instrument's code (`bare`), by the order of its heading's words (`headed`), and by its
//! date alone (`bare` again). What it takes for no row is the prose.

mod bare;
mod cells;
mod expiry;
mod figures;
mod grid;
mod headed;
mod heading;
mod positions;
mod unread;

use std::collections::{BTreeMap, BTreeSet};

pub use figures::PrintedSizeRow;
pub use grid::{GridHeading, is_row};
pub use unread::unread;

use super::MOST_PROSE;
use super::candidate::Located;
use super::text::sentence::inserted_mark;
use crate::model::{Date, Price, PublishedPosition, PublishedRow, Symbol};
use crate::read::grid::Record;
use crate::read::values::tokens::Token;
use cells::TextCell;
use heading::TextHeading;
use positions::{ExampleHolding, HalfPosition};

/// A row's heading and caption are looked for in so many lines above it.
const MOST_LINES_ABOVE: usize = 30;

/// A strike before and after, as a table prints it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StrikeRow {
    pub expiry: Option<Date>,
    pub old: Price,
    pub new: Price,
    pub line: usize,
}

/// What the tables gave.
#[derive(Default)]
pub struct Tables<'a> {
    pub rows: Vec<PublishedRow>,
    pub positions: Vec<PublishedPosition>,
    pub strikes: Vec<StrikeRow>,
    pub sizes: Vec<PrintedSizeRow>,
    /// The symbol that the first row names.
    pub symbol: Option<Located<Symbol>>,
    /// The serial numbers that no row has, such as `4` and `7 to 9`.
    pub missing_serials: Vec<String>,
    /// The lines of rows that were begun, and could not be read.
    pub spoilt_lines: Vec<usize>,
    /// Every token that is not in a row.
    pub prose: Vec<Token<'a>>,
}

/// What has been found so far, and what is known about the table in hand.
#[derive(Default)]
struct TableScanner<'a> {
    found: Tables<'a>,
    serials: Vec<u32>,
    /// Example positions that are waiting for their other half.
    halves: BTreeMap<ExampleHolding, Vec<HalfPosition>>,
    /// The table in hand is of positions, and gives them as long and short.
    is_long_and_short: bool,
    /// The words above the rows in hand name the new strike before the old.
    is_new_first: bool,
    /// The words above the rows in hand speak of no strikes, so two bare figures are not strikes.
    is_of_other_figures: bool,
    /// The heading of the table in hand, where it was understood from the order of its words.
    text_heading: Option<TextHeading>,
    /// The heading of the table in hand, where its cells have their places.
    grid_heading: Option<GridHeading>,
    /// The expiries in the caption or heading of the table in hand.
    expiries_above: Vec<Date>,
    /// The last cell that gave an expiry.
    last_expiry_cell: String,
    /// The expiry that `last_expiry_cell` gave.
    last_expiry: Option<Date>,
    /// The place of the token after the last row.
    last_row_end: usize,
}

/// Parts a text into the rows of its tables and its prose.
///
/// `grid` has the same text as `tokens`, a row for each line, and `title` stands above it. `None` if
/// there is more prose around the tables than any circular has.
pub fn read<'a>(
    tokens: &[Token<'a>],
    grid: &[Record],
    title: &str,
    symbol: Option<&Symbol>,
) -> Option<Tables<'a>> {
    let cells = cells::of(tokens);
    let mut scanner = TableScanner::default();
    scanner.note_expiries(&[Record::of_tabbed(title, 0)], 1);

    let mut in_row = vec![false; tokens.len()];
    let mut last_row_line = 0;
    let mut cells_of_prose = 0;
    let mut at = 0;
    while let Some(rest @ [first, ..]) = cells.get(at..) {
        let starts_line =
            at == 0 || cells.get(at - 1).is_some_and(|before| before.line != first.line);
        let taken = if starts_line {
            let since_last_row = grid.get(last_row_line..first.line).unwrap_or_default();
            scanner.row_at_start_of_line(rest, tokens, since_last_row, symbol)
        } else if scanner.is_long_and_short {
            // A code in the middle of a line is that of an example position.
            None
        } else {
            scanner.coded_row(rest)
        };

        if let Some(last) = taken.and_then(|count| rest.get(count - 1)) {
            in_row.get_mut(first.tokens.start..last.tokens.end).unwrap_or_default().fill(true);
            scanner.last_row_end = last.tokens.end;
            last_row_line = last.line;
        } else if let Some(code_at) = bare::starts_like_coded_row(rest) {
            scanner.found.spoilt_lines.push(first.line);
            // Passes the serial number too, so that the code is not tried as the start of a row.
            at += code_at;
        } else {
            scanner.note_word_of_heading(rest);
        }

        at += taken.unwrap_or(1);
        cells_of_prose += usize::from(taken.is_none());
        if cells_of_prose > MOST_PROSE {
            return None;
        }
    }

    scanner.share_merged_expiries();
    scanner.pair_halves();
    let tables = Tables {
        prose: outside_rows(tokens, &in_row),
        missing_serials: missing_serials(&scanner.serials),
        ..scanner.found
    };
    (tables.prose.len() <= MOST_PROSE).then_some(tables)
}

impl TableScanner<'_> {
    /// Tries each way to read a row, the surest first. `lines` run from the last row to this one.
    /// Returns how many cells were taken.
    fn row_at_start_of_line(
        &mut self,
        cells: &[TextCell],
        tokens: &[Token],
        lines: &[Record],
        symbol: Option<&Symbol>,
    ) -> Option<usize> {
        let first = cells.first()?;
        let line = cells.get(..cells.iter().take_while(|cell| cell.line == first.line).count())?;
        let (row, earlier) = lines.split_last()?;
        let lines_above = earlier.get(earlier.len().saturating_sub(MOST_LINES_ABOVE)..)?;
        if self.grid_row(row, lines_above) {
            return Some(line.len());
        }

        if headed::is_data(first, symbol) {
            self.look_above(tokens, first);
        }
        self.coded_row(cells)
            .or_else(|| self.headed_row(cells, tokens, lines_above, symbol))
            .or_else(|| self.dated_row(line, symbol))
    }

    /// Whether a row's symbol is not that of the rows before it.
    fn is_another_symbol(&self, symbol: &Symbol) -> bool {
        self.found.symbol.as_ref().is_some_and(|first| first.value != *symbol)
    }
}

/// The gaps in the serial numbers, which run from 1 and may start again for each expiry.
fn missing_serials(serials: &[u32]) -> Vec<String> {
    let mut gaps = Vec::new();
    for run in serials.chunk_by(|_, &next| next != 1) {
        let mut last = 0;
        for serial in run.iter().copied().collect::<BTreeSet<u32>>() {
            match serial - last {
                0 | 1 => {}
                2 => gaps.push((last + 1).to_string()),
                _ => gaps.push(format!("{} to {}", last + 1, serial - 1)),
            }
            last = serial;
        }
    }
    gaps
}

/// The tokens that are in no row. A full stop is put in each table's place, so that a label in its
/// heading cannot claim a figure from the text below the table.
fn outside_rows<'a>(tokens: &[Token<'a>], in_row: &[bool]) -> Vec<Token<'a>> {
    let mut prose = Vec::new();
    let mut was_in_row = false;
    for (token, &is_in_row) in tokens.iter().zip(in_row) {
        if !is_in_row {
            prose.push(*token);
        } else if !was_in_row {
            prose.push(inserted_mark(".", token.line));
        }
        was_in_row = is_in_row;
    }
    prose
}
