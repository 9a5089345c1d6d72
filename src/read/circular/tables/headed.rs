//! Rows that have lost the places of their cells, as text copied from a PDF has. Their figures are
//! taken in the order of the heading, with a row or a cell to a line.

use super::Tables;
use super::cells::Cell;
use super::heading::{self, Heading};
use crate::model::{Figure, Symbol};
use crate::read::circular::expiries::Month;
use crate::read::circular::sentence::{says, within, year};
use crate::read::circular::vocabulary::age_of;
use crate::read::grid::Record;
use crate::read::values::date;
use crate::read::values::tokens::Token;

/// No row has more cells than this.
const WIDEST: usize = 24;

/// `June`, `Jun-25`
fn is_month(cell: &Cell) -> bool {
    cell.text.starts_with(char::is_uppercase)
        && cell.text.split('-').next().and_then(date::month).is_some()
}

/// Whether a cell could be in a row.
pub fn is_data(cell: &Cell, named: Option<&Symbol>) -> bool {
    cell.number.is_some()
        || cell.date.is_some()
        || cell.figure().is_some()
        || cell.option_type().is_some()
        || is_month(cell)
        || cell.is("XX|FUT|CE/PE|-|NA|→|->|onwards")
        || named.is_some_and(|named| named.as_str() == cell.text)
}

/// The cells that fill a column of figures, with a figure or with a dash.
fn figures(row: &[Cell]) -> Vec<&Cell> {
    let is_year = |at: usize, cell: &Cell| {
        year(&cell.text).is_some()
            && at.checked_sub(1).and_then(|at| row.get(at)).is_some_and(is_month)
    };
    let fills = |&(at, cell): &(usize, &Cell)| {
        (cell.number.is_some() && !is_year(at, cell)) || cell.is("-|NA")
    };
    row.iter().enumerate().filter(fills).map(|(_, cell)| cell).collect()
}

/// The cells of the row that starts here, if it is a row of this heading.
fn row<'c>(cells: &'c [Cell], heading: &Heading, named: Option<&Symbol>) -> Option<&'c [Cell]> {
    let data = cells.iter().take(WIDEST).take_while(|cell| is_data(cell, named)).count();
    let ends_line = |&length: &usize| {
        cells.get(length).map(|next| next.line) != cells.get(length - 1).map(|last| last.line)
    };
    let mut rows = (1..=data).filter(ends_line).filter_map(|length| cells.get(..length));
    let line = rows.clone().next()?;
    let count = figures(line).len();
    if count > 1 || (count == 1 && line.len() > 1 && heading.columns.len() == 1) {
        return Some(line);
    }
    let wanted = heading.columns.len() + usize::from(heading.has_serial);
    let is_dated = |row: &[Cell]| row.iter().any(|cell| cell.date.is_some() || is_month(cell));
    rows.find(|row| figures(row).len() == wanted && (is_dated(row) || !heading.has_expiry))
}

impl Tables<'_> {
    /// Takes the columns from the words above a row. After a page's footer, the table goes on as it was.
    pub(super) fn look_above(&mut self, tokens: &[Token], first: &Cell) {
        let start = first.tokens.start;
        if start == self.last_row_end {
            return;
        }
        let above = heading::words_above(tokens, start);
        let between =
            within(tokens, self.last_row_end.max(start.saturating_sub(heading::LONGEST))..start);
        let is_footer = start - self.last_row_end <= heading::LONGEST
            && !between.iter().any(|word| {
                age_of(word).is_some() || word.is("annexure|position|positions|client|example")
            });
        if let Some(heading) = Heading::of(above) {
            self.columns = Some(heading);
        } else if !is_footer {
            self.columns = None;
        }
        if !is_footer || self.last_row_end == 0 {
            self.is_of_other_figures =
                !says(above, "strike|strikes") && says(above, "lot|price|position|quantity|limit");
        }
    }

    /// Reads one row under the heading in hand. Returns the cells taken.
    pub(super) fn headed_row(
        &mut self,
        cells: &[Cell],
        tokens: &[Token],
        between: &[Record],
        named: Option<&Symbol>,
    ) -> Option<usize> {
        let heading = self.columns.clone()?;
        let first = cells.first()?;
        let Some(row) = row(cells, &heading, named) else { return self.spoilt_row(cells) };
        let mut figures = figures(row);
        // A serial number under no heading must at least look like one.
        let is_next = |serial: &u32| {
            heading.has_serial
                || *serial == 1
                || self.serials.last() == Some(&(serial.saturating_sub(1)))
        };
        let serial =
            first.serial().filter(|_| figures.len() == heading.columns.len() + 1).filter(is_next);
        if serial.is_some() && !figures.is_empty() {
            figures.remove(0);
        }
        let lacks_one = heading.has_serial && serial.is_none() && first.serial().is_some();
        if figures.len() != heading.columns.len() || lacks_one {
            return self.spoilt_row(cells);
        }
        self.serials.extend(serial);

        let values: Vec<_> =
            heading.columns.iter().copied().zip(figures.iter().map(|cell| cell.number)).collect();
        let expiries: Vec<_> = row.iter().map(|cell| cell.date).filter(Option::is_some).collect();
        let is_future = row.iter().any(|cell| cell.figure() == Some(Figure::Future));
        let words = within(tokens, first.tokens.start..row.last()?.tokens.end);

        self.note_expiries(between, heading::pairs(&values));
        self.keep_prices(&values, &expiries, is_future, first.line);
        self.keep_sizes(&values, Month::first_in(words), first.line);
        Some(row.len())
    }

    /// A line of figures straight after a row or a heading, which does not fit it.
    fn spoilt_row(&mut self, cells: &[Cell]) -> Option<usize> {
        let first = cells.first()?;
        let line: Vec<&Cell> =
            cells.iter().take(WIDEST).take_while(|cell| cell.line == first.line).collect();
        let has_digits = |cell: &&Cell| cell.text.contains(|c: char| c.is_ascii_digit());
        let is_figures = line.iter().all(|cell| has_digits(cell) || cell.option_type().is_some())
            && line.iter().any(|cell| cell.number.is_some());
        let is_marker = first.text.ends_with(['.', ')']);
        let is_dated = line.iter().any(|cell| cell.date.is_some());
        if !is_figures || is_marker || is_dated || first.tokens.start != self.last_row_end {
            return None;
        }
        self.unread.push(first.line);
        Some(line.len())
    }
}
