//! Finds the header among the first rows of a table in no known layout. It may stand under titles, have two rows,
//! or be missing.

use super::MOST_TITLES;
use crate::read::columns::Heading;
use crate::read::grid::{Medium, Record};
use crate::read::source::table_start::TableStart;
use crate::read::values::date;
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::trading_symbol;

/// How much a row looks like a header. The greater fits better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct HeaderFit {
    /// Headings that name a role, if there are at least two.
    roles_named: usize,
    filled: usize,
}

impl HeaderFit {
    fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let filled: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
        let named =
            filled.iter().filter(|cell| !is_label(cell) && Heading::new(cell).is_of_use()).count();
        Self { roles_named: if named < 2 { 0 } else { named }, filled: filled.len() }
    }

    pub fn of_start(start: &TableStart) -> Self {
        Self::of(start.headings.iter().map(String::as_str))
    }

    pub fn names_roles(self) -> bool {
        self.roles_named > 0
    }
}

/// The header is the first row that names the most roles, or else the first that is over half as wide as the widest.
pub fn table_start(rows: &[Record], medium: &Medium) -> Option<TableStart> {
    // `max_by_key` gives the last of equals, so the rows are reversed to get the first.
    let candidates = rows.iter().take(MOST_TITLES).enumerate().rev();
    let (index, header) =
        candidates.clone().max_by_key(|(_, row)| HeaderFit::of(row.cells()).roles_named)?;
    if HeaderFit::of(header.cells()).names_roles() {
        return headed_by_two_rows(index, rows, medium)
            .or_else(|| TableStart::headed_at(index, rows, medium));
    }

    // No row names roles. The first wide row is the header, unless it has a value and so is data.
    let widest = candidates.map(|(_, row)| row.filled().count()).max()?;
    if widest < 2 {
        return None;
    }
    let index = rows.iter().position(|row| row.filled().count() * 2 > widest)?;
    let table = rows.get(index..)?;
    if !has_value(table.first()?) {
        return TableStart::headed_at(index, rows, medium);
    }

    let width = table.iter().map(Record::len).max()?;
    Some(TableStart::without_header(table, medium, width, &[]))
}

/// The line of an earlier table's header, among rows that would be taken for this one's titles.
pub fn table_above(start: &TableStart, rows: &[Record]) -> Option<u64> {
    let above = rows.get(..rows.partition_point(|row| row.line < start.last_line))?;
    above.windows(2).find_map(|pair| match pair {
        [header, row] if heads_a_table(header) && has_value(row) => Some(header.line),
        _ => None,
    })
}

fn heads_a_table(row: &Record) -> bool {
    HeaderFit::of(row.cells()).names_roles()
        && row.filled().any(|cell| Heading::new(cell).is_of_positions_or_contracts())
        && !has_value(row)
}

/// The table's start, if the row of this index is one half of a header of two rows. It is the upper half if the
/// next row has headings too, and the lower if it repeats a heading, as `Qty, Avg, Qty, Avg` under `Buy, , Sell`.
fn headed_by_two_rows(index: usize, rows: &[Record], medium: &Medium) -> Option<TableStart> {
    let header = rows.get(index)?;
    let is_upper_half = rows
        .get(index + 1)
        .is_some_and(|next| is_half_a_header(next) && !next.cells().eq(header.cells()));
    let upper = if is_upper_half {
        index
    } else if has_repeats(header) && is_half_a_header(rows.get(index.checked_sub(1)?)?) {
        index - 1
    } else {
        return None;
    };

    Some(TableStart {
        headings: stacked(rows.get(upper)?, rows.get(upper + 1)?),
        titles: TableStart::headed_at(upper, rows, medium)?.titles,
        ..TableStart::headed_at(upper + 1, rows, medium)?
    })
}

/// Whether a row could be one half of a header: it has no value, and at least two of its cells and half of them
/// are known headings.
fn is_half_a_header(row: &Record) -> bool {
    let known =
        row.filled().filter(|cell| Heading::new(cell).is_known() && !is_label(cell)).count();
    known >= 2 && known * 2 >= row.filled().count() && !has_value(row)
}

/// `Net` above `Qty` and `Avg` makes `Net Qty` and `Net Avg`.
fn stacked(upper: &Record, lower: &Record) -> Vec<String> {
    let mut headings = Vec::new();
    let mut group = "";

    for column in 0..upper.len().max(lower.len()) {
        let (above, below) = (upper.cell(column), lower.cell(column));
        if below.is_empty() || above == below {
            group = "";
            headings.push(above.to_owned());
            continue;
        }

        if !above.is_empty() {
            group = above;
        }
        // A group such as "Contract details" adds nothing to "Expiry".
        if Heading::new(below).needs_no_group_heading() {
            headings.push(below.to_owned());
        } else {
            headings.push(format!("{group} {below}").trim().to_owned());
        }
    }
    headings
}

/// "Client:" labels the cell beside it, and not a column.
fn is_label(cell: &str) -> bool {
    cell.ends_with(':')
}

/// Whether a row has a number, a date or a trading symbol, as no header has.
fn has_value(row: &Record) -> bool {
    row.filled().any(|cell| {
        number::decimal(cell, DecimalMark::Point).is_ok()
            || date::parse(cell).is_ok()
            || trading_symbol::parse(cell).is_some()
    })
}

fn has_repeats(row: &Record) -> bool {
    row.filled().enumerate().any(|(at, cell)| row.filled().take(at).any(|earlier| earlier == cell))
}
