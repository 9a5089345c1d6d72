//! Rows that have lost the places of their cells, as text copied from a PDF has. Their figures are
//! taken in the order of the heading, with a row or a cell to a line.

use super::TableScanner;
use super::cells::TextCell;
use super::figures::{FigureCell, count_pairs};
use super::heading::{self, TextHeading};
use crate::model::{Figure, Symbol};
use crate::read::circular::text::month::ExpiryMonth;
use crate::read::circular::text::sentence::{has_digit, says, within, year};
use crate::read::circular::text::vocabulary::age_of;
use crate::read::grid::Record;
use crate::read::values::date;
use crate::read::values::tokens::Token;

const MOST_CELLS_IN_ROW: usize = 24;

/// `June`, `Jun-25`
fn is_month(cell: &TextCell) -> bool {
    cell.text.starts_with(char::is_uppercase)
        && cell.text.split('-').next().and_then(date::month).is_some()
}

/// Whether a cell could be in a row.
pub fn is_data(cell: &TextCell, symbol: Option<&Symbol>) -> bool {
    cell.number.is_some()
        || cell.date.is_some()
        || cell.figure().is_some()
        || cell.option_type().is_some()
        || is_month(cell)
        || cell.is("XX|FUT|CE/PE|-|NA|→|->|onwards")
        || cell.names(symbol)
}

/// The cells that fill a column of figures, with a figure or with a dash.
fn figures(row: &[TextCell]) -> Vec<&TextCell> {
    let mut figures = Vec::new();
    let mut follows_month = false;
    for cell in row {
        let is_year = follows_month && year(&cell.text).is_some();
        if (cell.number.is_some() && !is_year) || cell.is("-|NA") {
            figures.push(cell);
        }
        follows_month = is_month(cell);
    }
    figures
}

/// The cells of the row that starts here, if it is a row of this heading.
fn row<'c>(
    cells: &'c [TextCell],
    heading: &TextHeading,
    symbol: Option<&Symbol>,
) -> Option<&'c [TextCell]> {
    let data_cells =
        cells.iter().take(MOST_CELLS_IN_ROW).take_while(|cell| is_data(cell, symbol)).count();
    // The first line, the first two lines, and so on.
    let mut whole_lines = (1..=data_cells)
        .filter(|&length| ends_line(cells, length))
        .filter_map(|length| cells.get(..length));

    let first_line = whole_lines.clone().next()?;
    let count = figures(first_line).len();
    if count > 1 || (count == 1 && first_line.len() > 1 && heading.columns.len() == 1) {
        return Some(first_line);
    }

    // With a cell to a line, the row is as many lines as fill the heading.
    let wanted = heading.columns.len() + usize::from(heading.has_serial);
    whole_lines.find(|row| {
        let is_dated = row.iter().any(|cell| cell.date.is_some() || is_month(cell));
        figures(row).len() == wanted && (is_dated || !heading.has_expiry)
    })
}

/// Whether a line ends after so many cells, which must be at least one.
fn ends_line(cells: &[TextCell], length: usize) -> bool {
    cells.get(length).map(|next| next.line) != cells.get(length - 1).map(|last| last.line)
}

impl TableScanner<'_> {
    /// Takes the columns from the words above a row. After a page's footer, the table goes on as it was.
    pub(super) fn look_above(&mut self, tokens: &[Token], first: &TextCell) {
        let start = first.tokens.start;
        if start == self.last_row_end {
            return;
        }

        let above = heading::words_above(tokens, start);
        let since_last_row = within(
            tokens,
            self.last_row_end.max(start.saturating_sub(heading::MOST_TOKENS))..start,
        );
        let is_footer = start - self.last_row_end <= heading::MOST_TOKENS
            && !since_last_row.iter().any(|word| {
                age_of(word).is_some() || word.is("annexure|position|positions|client|example")
            });

        if let Some(heading) = TextHeading::of(above) {
            self.text_heading = Some(heading);
        } else if !is_footer {
            self.text_heading = None;
        }
        let is_first_row = self.last_row_end == 0;
        if !is_footer || is_first_row {
            self.is_of_other_figures =
                !says(above, "strike|strikes") && says(above, "lot|price|position|quantity|limit");
        }
    }

    /// Reads one row under the heading in hand. Returns how many cells were taken.
    pub(super) fn headed_row(
        &mut self,
        cells: &[TextCell],
        tokens: &[Token],
        lines_above: &[Record],
        symbol: Option<&Symbol>,
    ) -> Option<usize> {
        let heading = self.text_heading.clone()?;
        let first = cells.first()?;
        let Some(row) = row(cells, &heading, symbol) else { return self.spoilt_row(cells) };

        let mut figures = figures(row);
        let has_one_more = figures.len() == heading.columns.len() + 1;
        // A serial number under no heading must at least look like one.
        let serial = first
            .serial()
            .filter(|&serial| has_one_more && (heading.has_serial || self.is_next_serial(serial)));
        if serial.is_some() {
            figures.remove(0);
        }

        // What passes for the first figure may be the serial number of a row that has lost one.
        let lacks_one = heading.has_serial && serial.is_none() && first.serial().is_some();
        if figures.len() != heading.columns.len() || lacks_one {
            return self.spoilt_row(cells);
        }
        self.serials.extend(serial);

        let under_columns = heading.columns.iter().zip(figures);
        let placed: Vec<_> = under_columns
            .map(|(&column, cell)| FigureCell { column, value: cell.number })
            .collect();
        let expiries: Vec<_> = row.iter().map(|cell| cell.date).filter(Option::is_some).collect();
        let is_future = row.iter().any(|cell| cell.figure() == Some(Figure::Future));
        let under_strike = if is_future { Figure::Future } else { Figure::Strike };
        let words = within(tokens, first.tokens.start..row.last()?.tokens.end);

        self.note_expiries(lines_above, count_pairs(&placed));
        self.keep_prices(&placed, &expiries, under_strike, first.line);
        self.keep_sizes(&placed, ExpiryMonth::first_in(words), first.line);
        Some(row.len())
    }

    fn is_next_serial(&self, serial: u32) -> bool {
        serial == 1 || self.serials.last() == Some(&serial.saturating_sub(1))
    }

    /// Notes as spoilt a line of figures that comes straight after a row and does not fit the heading.
    /// Returns how many cells were taken, or `None` for any other line.
    fn spoilt_row(&mut self, cells: &[TextCell]) -> Option<usize> {
        let first = cells.first()?;
        let line: Vec<&TextCell> = cells
            .iter()
            .take(MOST_CELLS_IN_ROW)
            .take_while(|cell| cell.line == first.line)
            .collect();

        let is_figures =
            line.iter().all(|cell| has_digit(&cell.text) || cell.option_type().is_some())
                && line.iter().any(|cell| cell.number.is_some());
        let is_marker = first.text.ends_with(['.', ')']);
        let is_dated = line.iter().any(|cell| cell.date.is_some());
        if !is_figures || is_marker || is_dated || first.tokens.start != self.last_row_end {
            return None;
        }

        self.found.spoilt_lines.push(first.line);
        Some(line.len())
    }
}
