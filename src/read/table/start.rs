//! The start of a table: its titles, its headings and its first rows.

use super::MOST_TITLES;
use crate::model::Date;
use crate::read::columns::{Heading, key};
use crate::read::grid::{Medium, Record};
use crate::read::values::codes::{Instrument, Side};
use crate::read::values::date;
use crate::read::values::number::{self, Mark};
use crate::read::values::trading_symbol::{self, is_index};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Start {
    pub(super) medium: Medium,
    /// The lines above the header, and the sheet's name.
    pub(super) titles: Vec<String>,
    pub(super) headings: Vec<String>,
    /// False where the headings are only the columns' numbers.
    pub(super) is_headed: bool,
    /// The header's last line, or 0 if it has none.
    pub(super) last_line: u64,
    pub(super) rows: Vec<Record>,
}

/// How much a row looks like a header. The greater fits better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    /// Headings that name a role, if there are at least two.
    pub of_use: usize,
    filled: usize,
}

fn fit<'a>(cells: impl Iterator<Item = &'a str>) -> Fit {
    let filled: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
    // "Client:" labels the cell beside it, and not a column.
    let of_use =
        filled.iter().filter(|cell| !cell.ends_with(':') && Heading::new(cell).is_of_use()).count();
    Fit { of_use: if of_use < 2 { 0 } else { of_use }, filled: filled.len() }
}

fn is_value(cell: &str) -> bool {
    number::decimal(cell, Mark::Point).is_ok()
        || date::parse(cell).is_ok()
        || trading_symbol::parse(cell).is_some()
}

/// Whether a row could be one half of a header of two rows.
fn is_half_a_header(row: &Record) -> bool {
    let known =
        row.filled().filter(|cell| Heading::new(cell).is_known() && !cell.ends_with(':')).count();
    known >= 2 && known * 2 >= row.filled().count() && !row.filled().any(is_value)
}

fn has_repeats(row: &Record) -> bool {
    row.filled().enumerate().any(|(at, cell)| row.filled().take(at).any(|earlier| earlier == cell))
}

/// `Net` above `Qty` and `Avg` makes `Net Qty` and `Net Avg`.
fn stacked(upper: &Record, lower: &Record) -> Vec<String> {
    let mut group = "";
    let heading = |column| {
        let (above, below) = (upper.cell(column), lower.cell(column));
        if below.is_empty() || above == below {
            group = "";
            return above.to_owned();
        }
        if !above.is_empty() {
            group = above;
        }
        // A group such as "Contract details" adds nothing to "Expiry".
        if Heading::new(below).stands_alone() {
            below.to_owned()
        } else {
            format!("{group} {below}").trim().to_owned()
        }
    };
    (0..upper.len().max(lower.len())).map(heading).collect()
}

/// Whether nothing in a row names an index, or another market.
pub fn is_of_a_stock(row: &Record) -> bool {
    !row.filled().any(|cell| {
        is_index(cell)
            || matches!(Instrument::of(cell), Some(Instrument::Index | Instrument::Other))
    })
}

fn last_line(row: &Record) -> u64 {
    row.line + row.cells().map(|cell| cell.matches('\n').count() as u64).sum::<u64>()
}

impl Start {
    /// With its header in the row of this index.
    pub(super) fn at(index: usize, rows: &[Record], medium: &Medium) -> Option<Self> {
        let (above, [header, below @ ..]) = rows.split_at_checked(index)? else { return None };
        let mut titles: Vec<String> =
            above.iter().map(|row| row.filled().collect::<Vec<_>>().join(" ")).collect();
        if let Medium::Sheet { title } = medium {
            titles.push(title.clone());
        }
        Some(Self {
            medium: medium.clone(),
            titles,
            headings: header.cells().map(str::to_owned).collect(),
            is_headed: true,
            last_line: last_line(header),
            rows: below.to_vec(),
        })
    }

    /// Without a header. Some columns may be known by their places.
    pub(super) fn by_place(
        rows: &[Record],
        medium: &Medium,
        width: usize,
        names: &[(usize, &str)],
    ) -> Self {
        let name = |column: usize| match names.iter().find(|(at, _)| *at == column) {
            Some((_, name)) => (*name).to_owned(),
            None => format!("Column {}", column + 1),
        };
        Self {
            medium: medium.clone(),
            titles: Vec::new(),
            headings: (0..width).map(name).collect(),
            is_headed: false,
            last_line: rows.first().map_or(0, |first| first.line.saturating_sub(1)),
            rows: rows.to_vec(),
        }
    }

    pub(super) fn of_json(keys: &[String], rows: &[Record]) -> Self {
        Self {
            headings: keys.to_vec(),
            is_headed: true,
            ..Self::by_place(rows, &Medium::Json, 0, &[])
        }
    }

    /// The header is the row that names the most roles, or else the first of the widest.
    pub(super) fn find(rows: &[Record], medium: &Medium) -> Option<Self> {
        let candidates = rows.iter().take(MOST_TITLES).enumerate().rev();
        let has_no_value = |row: &Record| !row.filled().any(is_value);
        let (index, header) = candidates.clone().max_by_key(|(_, row)| fit(row.cells()).of_use)?;
        if fit(header.cells()).of_use > 0 {
            return Self::of_two_rows(index, rows, medium)
                .or_else(|| Self::at(index, rows, medium));
        }
        let width =
            candidates.map(|(_, row)| row.filled().count()).max().filter(|&width| width >= 2)?;
        let index = rows.iter().position(|row| row.filled().count() * 2 > width)?;
        let table = rows.get(index..)?;
        if table.first().is_some_and(has_no_value) {
            return Self::at(index, rows, medium);
        }
        Some(Self::by_place(table, medium, table.iter().map(Record::len).max()?, &[]))
    }

    fn of_two_rows(index: usize, rows: &[Record], medium: &Medium) -> Option<Self> {
        let header = rows.get(index)?;
        let is_lower_half =
            |next: &Record| is_half_a_header(next) && !next.cells().eq(header.cells());
        let lower = if rows.get(index + 1).is_some_and(is_lower_half) {
            index + 1
        } else if has_repeats(header) && is_half_a_header(rows.get(index.checked_sub(1)?)?) {
            index
        } else {
            return None;
        };
        let headings = stacked(rows.get(lower - 1)?, rows.get(lower)?);
        let titles = Self::at(lower - 1, rows, medium)?.titles;
        Some(Self { headings, titles, ..Self::at(lower, rows, medium)? })
    }

    /// The line of an earlier table's header, among rows that would be taken for this one's titles.
    pub(super) fn table_above(&self, rows: &[Record]) -> Option<u64> {
        let heads_a_table = |row: &Record| {
            fit(row.cells()).of_use > 0
                && row.filled().any(|cell| Heading::new(cell).is_of_positions_or_contracts())
        };
        let above = rows.get(..rows.partition_point(|row| row.line < self.last_line))?;
        above.windows(2).find_map(|pair| match pair {
            [header, row]
                if heads_a_table(header)
                    && !header.filled().any(is_value)
                    && row.filled().any(is_value) =>
            {
                Some(header.line)
            }
            _ => None,
        })
    }

    pub(super) fn fit(&self) -> Fit {
        fit(self.headings.iter().map(String::as_str))
    }

    pub(super) fn keys(&self) -> Vec<String> {
        self.headings.iter().map(|heading| key(heading)).collect()
    }

    /// What a choice is remembered by. Without a header, that is the width and where dates, contracts and sides stand.
    pub(in crate::read) fn header_key(&self) -> Vec<String> {
        let Some(first) = self.rows.first().filter(|_| !self.is_headed) else { return self.keys() };
        let shape = |column| match first.cell(column) {
            cell if cell.len() > 5 && date::parse(cell).is_ok() => "unheadeddate",
            cell if trading_symbol::looks_like_contract(cell) => "unheadedcontract",
            cell if Side::of(cell).is_some() => "unheadedside",
            _ => "unheaded",
        };
        (0..self.headings.len()).map(|column| shape(column).to_owned()).collect()
    }

    pub(in crate::read) fn sheet_title(&self) -> Option<&str> {
        if let Medium::Sheet { title } = &self.medium { Some(title) } else { None }
    }

    /// A date above the header that stands alone, or ends a title such as `Positions as on 10-Sep-2024`.
    pub(super) fn date_above(&self) -> Option<Date> {
        let sheet_names = usize::from(self.sheet_title().is_some());
        let above = self.titles.iter().take(self.titles.len().saturating_sub(sheet_names));
        let day_in = |title: &String| {
            let title = title.to_lowercase();
            let ending = ["as on ", "as of ", "as at "]
                .into_iter()
                .find_map(|words| title.split_once(words));
            date::parse(ending.map_or(title.as_str(), |(_, day)| day)).ok()
        };
        above.filter_map(day_in).next()
    }

    /// The same with no more rows than a question shows: the first, and then those of stocks before any others.
    pub(super) fn shortened(&self) -> Self {
        let later = self.rows.iter().skip(1);
        let has_stocks = later.clone().any(is_of_a_stock);
        let shown = self
            .rows
            .first()
            .into_iter()
            .chain(later.filter(|row| !has_stocks || is_of_a_stock(row)));
        Self {
            medium: self.medium.clone(),
            titles: self.titles.clone(),
            headings: self.headings.clone(),
            rows: shown.take(MOST_TITLES).cloned().collect(),
            ..*self
        }
    }
}
