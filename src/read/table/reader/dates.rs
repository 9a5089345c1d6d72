//! Gathers the clues to a table's day from all its rows, also those of symbols that are not wanted.

use std::collections::{BTreeSet, HashSet};

use chrono::NaiveDateTime;
use foldhash::fast::RandomState;

use crate::model::Date;
use crate::read::columns::Role;
use crate::read::decode;
use crate::read::grid::Record;
use crate::read::source::clues::{Clues, Dating};
use crate::read::table::header::Header;
use crate::read::table::row;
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
    fn of(role: Role, header: &Header) -> Option<Self> {
        Some(Self {
            role,
            column: header.column(role)?,
            cells: HashSet::default(),
            last: Vec::new(),
        })
    }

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
    /// From left to right, so that `see_line` can walk a line once.
    columns: Vec<DateColumn>,
    /// The first cell of the column that says when the file was written. A lone character, such as `0`, is not one.
    written: Option<String>,
    /// The trade dates in the pieces of a large book that other cores read.
    pub stated_elsewhere: BTreeSet<Date>,
}

impl DatesSeen {
    pub fn new(header: &Header) -> Self {
        let mut roles = vec![Role::TradeDate, Role::StartDate];
        // A list that does not say when it was written is dated by its expiries.
        let is_a_list = matches!(header.layout.dating, Dating::Master | Dating::BrokerList);
        if is_a_list && !header.has(Role::Written) {
            roles.push(Role::Expiry);
        }

        let mut columns: Vec<DateColumn> =
            roles.into_iter().filter_map(|role| DateColumn::of(role, header)).collect();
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

    /// Notes the dates of a line that has no quotes, without splitting all of it.
    pub fn see_line(&mut self, line: &[u8], delimiter: u8) {
        let mut cells = line.split(|&byte| byte == delimiter);
        let mut next = 0;
        for dates in &mut self.columns {
            let Some(cell) = cells.nth(dates.column.saturating_sub(next)) else { return };
            dates.see(cell);
            next = dates.column + 1;
        }
    }

    /// The dates in a role's column. A cell that is no date is left out, for the sink to refuse if it needs it.
    fn days(&self, role: Role, header: &Header) -> BTreeSet<Date> {
        let cells =
            self.columns.iter().filter(|dates| dates.role == role).flat_map(|dates| &dates.cells);
        cells.filter_map(|cell| row::date_in(trimmed(&decode::text(cell)), header).ok()).collect()
    }

    /// The time of writing, where it is in NSE's seconds and not a date such as `20240627`.
    fn moment_written(&self) -> Option<NaiveDateTime> {
        let seconds = self.written.as_ref().filter(|cell| cell.len() > 8)?.parse().ok()?;
        date::moment_of_nse_seconds(seconds)
    }

    /// The clues of the rows, added to those of the name.
    pub fn clues(&self, header: &Header, of_name: Clues) -> Clues {
        let mut stated = self.days(Role::TradeDate, header);
        stated.extend(&self.stated_elsewhere);

        let written = self.moment_written();
        if stated.is_empty() && written.is_none() {
            let day_written = self.written.as_deref().and_then(|cell| date::parse(cell).ok());
            if let Some(day) = day_written.or(header.start.date_above()) {
                stated.insert(day);
            }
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
