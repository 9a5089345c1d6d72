//! Rebuilds a page's tables from where its words stand.
//!
//! A PDF, and text that is lined up with blanks, have no cells: only words at places. The result is
//! a line for each row with a tab between its cells, which is also how a pasted table and a
//! workbook's sheet reach the circular reader.

mod columns;
mod furniture;
mod wrapping;

use crate::read::values::tokens;
use wrapping::Joining;

/// Starts the first line of each page.
pub const NEW_PAGE: char = '\x0c';

/// Words that stand together, with a wide gap on each side.
#[derive(Debug, Clone, PartialEq)]
pub struct PageCell {
    pub text: String,
    pub left: f64,
    pub right: f64,
}

impl PageCell {
    /// The width that two cells share. It is negative by the gap between them.
    fn overlap(&self, other: &Self) -> f64 {
        self.right.min(other.right) - self.left.max(other.left)
    }

    fn widen_to(&mut self, other: &Self) {
        self.left = self.left.min(other.left);
        self.right = self.right.max(other.right);
    }
}

/// A line of writing or, once its wrapped cells are joined to it, a row of a table.
#[derive(Debug, Clone, PartialEq)]
pub struct PageLine {
    pub cells: Vec<PageCell>,
    /// How far down the page its first and last lines of writing stand.
    top: f64,
    bottom: f64,
    font_size: f64,
    /// The page of a PDF, or the line of a text, counted from 0.
    place: usize,
}

impl PageLine {
    pub fn new(cells: Vec<PageCell>, down: f64, font_size: f64, place: usize) -> Self {
        Self { cells, top: down, bottom: down, font_size, place }
    }

    fn is_row_of_figures(&self) -> bool {
        self.cells.iter().filter(|cell| is_figure(&cell.text)).count() >= 2
    }

    fn has_date(&self) -> bool {
        self.cells
            .iter()
            .any(|cell| tokens::split(&cell.text).iter().any(|word| word.date().is_some()))
    }
}

/// Whether a cell is one amount and nothing else.
pub fn is_figure(cell: &str) -> bool {
    let signs = ["Rs.", "Rs", "INR", "₹"];
    let digits = signs.iter().find_map(|sign| cell.strip_prefix(sign)).unwrap_or(cell).trim_start();
    let digits = digits.trim_end_matches("/-").trim_end_matches('*');

    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',')
        && digits.matches('.').count() <= 1
}

/// The text of a PDF's pages.
pub fn of_pages(mut pages: Vec<Vec<PageLine>>) -> String {
    furniture::remove(&mut pages);
    let rows: Vec<PageLine> =
        pages.into_iter().flat_map(|page| wrapping::joined(page, Joining::AnyTable)).collect();

    let mut text = String::new();
    let mut pages_begun = 0;
    for (row, cells) in rows.iter().zip(columns::aligned(&rows)) {
        // A page without text gets its mark too.
        text.extend((pages_begun..=row.place).map(|_| NEW_PAGE));
        pages_begun = row.place + 1;
        text += &cells;
        text.push('\n');
    }
    text
}

/// A text with tabs between the cells that it lines up with blanks. Each row keeps its line's number.
pub fn of_text(text: &str) -> String {
    // In font sizes, as in print.
    const LINE_HEIGHT: f64 = 1.2;
    let mut out: Vec<String> = Vec::new();
    let mut lines = Vec::new();

    for (number, line) in (0_u32..).zip(text.lines()) {
        let has_cells = line.contains('\t');
        out.push(if has_cells { line.to_owned() } else { String::new() });
        if !has_cells && !line.trim().is_empty() {
            let down = f64::from(number) * LINE_HEIGHT;
            lines.push(PageLine::new(cells_of(line), down, 1.0, number as usize));
        }
    }

    let rows = wrapping::joined(lines, Joining::RowsOfFigures);
    for (row, cells) in rows.iter().zip(columns::aligned(&rows)) {
        if let Some(line) = out.get_mut(row.place) {
            *line = cells;
        }
    }
    out.join("\n")
}

/// The parts of a line that two or more blanks set apart.
pub fn cells_of(line: &str) -> Vec<PageCell> {
    let mut cells = Vec::new();
    let mut column = 0;

    for part in line.split("  ") {
        let text = part.trim();
        let left = column + usize::from(part.starts_with(' '));
        if !text.is_empty() {
            let right = left + text.chars().count();
            cells.push(PageCell { text: text.to_owned(), left: left as f64, right: right as f64 });
        }
        column += part.chars().count() + 2;
    }
    cells
}

#[cfg(test)]
mod tests;
