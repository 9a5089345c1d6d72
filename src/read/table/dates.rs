//! Gathers the clues to a table's day from all its rows, also those of symbols that are not wanted.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;

use super::header::Header;
use super::row;
use crate::model::Date;
use crate::read::columns::Role;
use crate::read::decode;
use crate::read::grid::Record;
use crate::read::source::clues::{Clues, Dating};
use crate::read::values::date;
use crate::read::values::trimmed;

/// No real file has this many different days in a column.
const MOST_DAYS: usize = 5_000;

/// The different cells of one column of dates. They are parsed once, at the end.
struct DateColumn {
    role: Role,
    column: usize,
    cells: HashSet<Vec<u8>, RandomState>,
    /// Most rows repeat the one before, and then need no look-up.
    last: Vec<u8>,
}

impl DateColumn {
    fn see(&mut self, cell: &[u8]) {
        if self.last != cell {
            cell.clone_into(&mut self.last);
            if !self.cells.contains(cell) && self.cells.len() < MOST_DAYS {
                self.cells.insert(cell.to_vec());
            }
        }
    }
}

pub struct DatesSeen {
    columns: Vec<DateColumn>,
    /// The first row's time of writing.
    written: Option<String>,
    /// The trade dates of rows that were read apart.
    pub stated_elsewhere: BTreeSet<Date>,
}

impl DatesSeen {
    pub fn new(header: &Header) -> Self {
        let mut roles = vec![Role::TradeDate, Role::StartDate];
        if matches!(header.layout.dating, Dating::Master | Dating::BrokerList)
            && header.column(Role::Written).is_none()
        {
            roles.push(Role::Expiry);
        }
        let column = |role| {
            Some(DateColumn {
                role,
                column: header.column(role)?,
                cells: HashSet::default(),
                last: Vec::new(),
            })
        };
        let mut columns: Vec<DateColumn> = roles.into_iter().filter_map(column).collect();
        columns.sort_by_key(|dates| dates.column);
        Self { columns, written: None, stated_elsewhere: BTreeSet::new() }
    }

    pub fn see_record(&mut self, record: &Record, header: &Header) {
        for dates in &mut self.columns {
            dates.see(record.cell(dates.column).as_bytes());
        }
        if self.written.is_none() {
            let cell = header.column(Role::Written).map(|column| record.cell(column));
            self.written = cell.filter(|cell| cell.len() > 1).map(str::to_owned);
        }
    }

    /// The same for a line without quotes that is not split.
    pub fn see_line(&mut self, line: &[u8], delimiter: u8) {
        let (mut cells, mut next) = (line.split(|&byte| byte == delimiter), 0);
        for dates in &mut self.columns {
            let Some(cell) = cells.nth(dates.column.saturating_sub(next)) else { return };
            dates.see(cell);
            next = dates.column + 1;
        }
    }

    /// A cell that is no date gives no clue. Where its value matters, reading its row says what is wrong.
    fn days(&self, role: Role, header: &Header) -> BTreeSet<Date> {
        let cells =
            self.columns.iter().filter(|dates| dates.role == role).flat_map(|dates| &dates.cells);
        cells.filter_map(|cell| row::date_in(trimmed(&decode::text(cell)), header).ok()).collect()
    }

    /// The clues of the rows, added to those of the name.
    pub fn clues(&self, header: &Header, of_name: Clues) -> Clues {
        let mut stated = self.days(Role::TradeDate, header);
        stated.extend(&self.stated_elsewhere);
        let seconds =
            self.written.as_ref().and_then(|cell| cell.parse().ok().filter(|_| cell.len() > 8));
        let written = seconds.and_then(date::moment_of_nse_seconds);
        if stated.is_empty() && written.is_none() {
            stated.extend(
                self.written
                    .as_deref()
                    .and_then(|cell| date::parse(cell).ok())
                    .or(header.start.date_above()),
            );
        }
        Clues {
            dating: header.layout.dating,
            stated,
            written,
            latest_start: self.days(Role::StartDate, header).pop_last(),
            expiries: self.days(Role::Expiry, header),
            ..of_name
        }
    }
}
