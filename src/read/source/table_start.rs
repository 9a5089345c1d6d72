//! The start of a table: its titles, its headings and its first rows. A question about the columns keeps it, so
//! that any answer can be tried without the file.

use crate::model::Date;
use crate::read::columns::key;
use crate::read::grid::{Medium, Record};
use crate::read::values::codes::{Instrument, Side};
use crate::read::values::date;
use crate::read::values::trading_symbol::{self, is_index};

/// How many rows a question shows.
pub const MOST_ROWS_SHOWN: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TableStart {
    pub medium: Medium,
    /// The lines above the header, and then the sheet's name.
    pub titles: Vec<String>,
    pub headings: Vec<String>,
    /// False where the table has no header, and the headings were made up.
    pub is_headed: bool,
    /// The header's last line, or the line before the first row if there is no header.
    pub last_line: u64,
    pub rows: Vec<Record>,
}

impl TableStart {
    /// A table whose header is the row of this index.
    pub fn headed_at(index: usize, rows: &[Record], medium: &Medium) -> Option<Self> {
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

    /// A table without a header. `names` gives headings to the columns that are known by their places.
    pub fn without_header(
        rows: &[Record],
        medium: &Medium,
        width: usize,
        names: &[(usize, &str)],
    ) -> Self {
        let headings = (0..width).map(|column| match names.iter().find(|(at, _)| *at == column) {
            Some((_, name)) => (*name).to_owned(),
            None => format!("Column {}", column + 1),
        });
        Self {
            medium: medium.clone(),
            titles: Vec::new(),
            headings: headings.collect(),
            is_headed: false,
            last_line: rows.first().map_or(0, |first| first.line.saturating_sub(1)),
            rows: rows.to_vec(),
        }
    }

    pub fn of_json(keys: &[String], rows: &[Record]) -> Self {
        Self {
            headings: keys.to_vec(),
            is_headed: true,
            ..Self::without_header(rows, &Medium::Json, 0, &[])
        }
    }

    /// The headings as they are compared: in lower case, with letters and digits only.
    pub fn keys(&self) -> Vec<String> {
        self.headings.iter().map(|heading| key(heading)).collect()
    }

    /// What a choice is remembered by. Without a header, that is the width and where dates, contracts and sides stand.
    pub fn header_key(&self) -> Vec<String> {
        match self.rows.first() {
            Some(first) if !self.is_headed => {
                let columns = 0..self.headings.len();
                columns.map(|column| unheaded_key(first.cell(column)).to_owned()).collect()
            }
            _ => self.keys(),
        }
    }

    pub fn sheet_title(&self) -> Option<&str> {
        if let Medium::Sheet { title } = &self.medium { Some(title) } else { None }
    }

    /// The first date in the lines above the header. The sheet's name does not count.
    pub fn date_above(&self) -> Option<Date> {
        let sheet_names = usize::from(self.sheet_title().is_some());
        let lines_above = self.titles.len().saturating_sub(sheet_names);
        self.titles.iter().take(lines_above).find_map(|title| date_in_title(title))
    }

    /// A copy with no more rows than a question shows. The first row stays, since `header_key` may rest on it. After
    /// it come only rows of stocks, if there are any.
    pub fn shortened(&self) -> Self {
        let later = self.rows.iter().skip(1);
        let has_stocks = later.clone().any(is_of_a_stock);
        let later = later.filter(|row| !has_stocks || is_of_a_stock(row));

        Self {
            medium: self.medium.clone(),
            titles: self.titles.clone(),
            headings: self.headings.clone(),
            rows: self.rows.iter().take(1).chain(later).take(MOST_ROWS_SHOWN).cloned().collect(),
            ..*self
        }
    }
}

/// Whether nothing in a row names an index, or another market.
pub fn is_of_a_stock(row: &Record) -> bool {
    !row.filled().any(|cell| {
        is_index(cell)
            || matches!(Instrument::of(cell), Some(Instrument::Index | Instrument::Other))
    })
}

/// The line on which a row ends. A quoted cell may run over several.
fn last_line(row: &Record) -> u64 {
    row.line + row.cells().map(|cell| cell.matches('\n').count() as u64).sum::<u64>()
}

/// What stands for a column's heading in saved choices, by the column's first cell.
fn unheaded_key(cell: &str) -> &'static str {
    // Five digits pass for a spreadsheet's day number, but may as well be a quantity.
    if cell.len() > 5 && date::parse(cell).is_ok() {
        "unheadeddate"
    } else if trading_symbol::looks_like_contract(cell) {
        "unheadedcontract"
    } else if Side::of(cell).is_some() {
        "unheadedside"
    } else {
        "unheaded"
    }
}

/// A date that stands alone, or ends a title such as `Positions as on 10-Sep-2024`.
fn date_in_title(title: &str) -> Option<Date> {
    let title = title.to_lowercase();
    let ending =
        ["as on ", "as of ", "as at "].into_iter().find_map(|words| title.split_once(words));
    date::parse(ending.map_or(title.as_str(), |(_, day)| day)).ok()
}
