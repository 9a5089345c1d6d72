//! Joins the lines of a wrapped cell to their row.
//!
//! The lines of one row stand closer together than two rows do. So a line that is no row by itself
//! belongs with its nearer neighbour, whether the cells are aligned at the top, middle or bottom.

use super::{PageCell, PageLine, is_figure};
use crate::read::values::{date, tokens};

/// Which rows may take a line in.
#[derive(Clone, Copy, PartialEq)]
pub enum Joining {
    AnyTable,
    /// For plain text, where two blanks after a full stop would make prose look like a row.
    RowsOfFigures,
}

/// No cell is wrapped over more lines than this.
const MOST_LINES: usize = 6;

// Gaps between two lines, in font sizes.
/// A cell that is centred beside a wrapped one stands half a line from it.
const HALF_A_LINE: f64 = 1.05;
const A_LINE: f64 = 1.55;
const A_DOUBLE_SPACED_LINE: f64 = 2.2;
/// Two gaps that differ by less than this are equal.
const TOLERANCE: f64 = 0.02;

/// How a line stands between its neighbours.
#[derive(Clone, Copy)]
struct Spacing {
    /// The distance to the nearer one, in font sizes.
    gap: f64,
    /// The other one is just as near.
    is_even: bool,
}

/// The rows that some lines make. A cell of several lines may need a pass for each.
pub fn joined(mut lines: Vec<PageLine>, joining: Joining) -> Vec<PageLine> {
    for _ in 0..MOST_LINES {
        let before = lines.len();
        lines = joined_once(lines, joining);
        if lines.len() == before {
            break;
        }
    }
    lines
}

fn joined_once(lines: Vec<PageLine>, joining: Joining) -> Vec<PageLine> {
    let mut rows: Vec<PageLine> = Vec::new();
    let mut lines = lines.into_iter().peekable();

    while let Some(line) = lines.next() {
        let above = rows.last().map_or(f64::INFINITY, |above| line.top - above.bottom);
        let below = lines.peek().map_or(f64::INFINITY, |below| below.top - line.bottom);
        let is_even = (above - below).abs() < TOLERANCE * line.font_size;
        let (nearer, gap) = if above < below || is_even {
            (rows.last_mut(), above)
        } else {
            (lines.peek_mut(), below)
        };

        let spacing = Spacing { gap: gap / line.font_size, is_even };
        match nearer {
            Some(row) if may_join(&line, row, spacing, joining) => take_in(row, line),
            _ => rows.push(line),
        }
    }
    rows
}

fn may_join(part: &PageLine, row: &PageLine, spacing: Spacing, joining: Joining) -> bool {
    let Spacing { gap, is_even } = spacing;
    let is_of_figures = row.is_row_of_figures();
    if gap > A_DOUBLE_SPACED_LINE || (joining == Joining::RowsOfFigures && !is_of_figures) {
        return false;
    }
    let Some(new_cells) = count_new_cells(part, row) else { return false };

    if new_cells > 0 {
        return gap < HALF_A_LINE && !(is_of_figures && part.is_row_of_figures());
    }
    if is_of_figures {
        // A line with a date is the heading of the rows below it, and no part of one.
        return !part.has_date();
    }

    // Under `Label   value`, an evenly spaced line that starts with a capital starts something new.
    let has_capital = part.cells.iter().any(|cell| cell.text.starts_with(char::is_uppercase));
    let starts_anew = is_even && row.cells.len() == 2 && has_capital;
    gap < A_LINE && part.cells.len() < row.cells.len() && !starts_anew
}

/// How many of a line's cells stand clear of all the row's. `None` if one spans two of them, or
/// cannot be the rest of the one that it stands over or under.
fn count_new_cells(part: &PageLine, row: &PageLine) -> Option<usize> {
    let mut new_cells = 0;
    for cell in &part.cells {
        let mut in_line = row.cells.iter().filter(|other| other.overlap(cell) > 0.0);
        let Some(other) = in_line.next() else {
            new_cells += 1;
            continue;
        };

        let is_shared = part.cells.iter().filter(|cell| other.overlap(cell) > 0.0).count() > 1;
        let (upper, lower) = if part.top < row.top { (cell, other) } else { (other, cell) };
        if in_line.next().is_some() || is_shared || !may_be_one_cell(upper, lower) {
            return None;
        }
    }
    Some(new_cells)
}

/// Whether two cells may be the lines of one. A figure is a cell by itself, unless it is the year of a
/// wrapped date, as `2021` is under `29-Jul-`.
fn may_be_one_cell(upper: &PageCell, lower: &PageCell) -> bool {
    let ends_its_date = !ends_in_a_date(&upper.text) && ends_in_a_date(&unwrapped(upper, lower));
    !is_figure(&upper.text) && (!is_figure(&lower.text) || ends_its_date)
}

fn ends_in_a_date(text: &str) -> bool {
    tokens::split(text).last().is_some_and(|last| last.date().is_some())
}

fn take_in(row: &mut PageLine, part: PageLine) {
    let is_above = part.top < row.top;
    for cell in part.cells {
        let Some(own) = row.cells.iter_mut().find(|own| own.overlap(&cell) > 0.0) else {
            row.cells.push(cell);
            continue;
        };
        own.text = if is_above { unwrapped(&cell, own) } else { unwrapped(own, &cell) };
        own.widen_to(&cell);
    }

    row.cells.sort_by(|a, b| a.left.total_cmp(&b.left));
    row.top = row.top.min(part.top);
    row.bottom = row.bottom.max(part.bottom);
}

/// Two lines of a cell as one text. A blank joins them, unless the break came after a hyphen or slash,
/// or within a date.
fn unwrapped(upper: &PageCell, lower: &PageCell) -> String {
    let (upper, lower) = (upper.text.as_str(), lower.text.as_str());
    let unbroken = [upper, lower].concat();
    let is_a_date = !unbroken.contains(' ') && date::parse(&unbroken).is_ok();

    if upper.ends_with(['-', '/']) || is_a_date { unbroken } else { [upper, lower].join(" ") }
}
