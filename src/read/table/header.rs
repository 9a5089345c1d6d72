//! Finds a table's header, delimiter, decimal mark and layout in the start of a file.

use super::layout::{self, Column, FIELDS, Field, Holds, Layout};
use super::records::{Record, Records};
use crate::model::Date;
use crate::model::text::{listed, quoted, some_of};
use crate::read::number::Mark;
use crate::read::{Fault, date};

/// How many lines of titles may stand above a header.
const MOST_TITLES: usize = 20;
const DELIMITERS: [u8; 4] = [b',', b'\t', b';', b'|'];

#[derive(Debug)]
pub struct Header {
    pub(super) layout: &'static Layout,
    pub(super) delimiter: u8,
    pub(super) terminator: u8,
    pub(super) mark: Mark,
    /// The header's last line.
    pub(super) line: u64,
    /// A date that stands alone above the header.
    pub(super) date: Option<Date>,
    /// Cells past the last heading are expected.
    pub(super) by_position: bool,
    pub(super) is_sheet: bool,
    /// The columns that are months, in a lots file.
    pub(super) months: Vec<(usize, Date)>,
    names: Vec<String>,
    columns: [Option<usize>; FIELDS],
}

/// A heading in lower case, with letters and digits only, and without a unit such as `(Rs)`.
fn key(heading: &str) -> String {
    let lower = heading.to_lowercase();
    let units = ["(rs)", "(rs.)", "(inr)", "(in rs)", "(shares)", "(units)", "(in units)"];
    let bare = units.iter().find_map(|unit| lower.strip_suffix(unit)).unwrap_or(&lower);
    bare.chars().filter(char::is_ascii_alphanumeric).collect()
}

fn place(keys: &[String], (_, headings): &Column) -> Option<usize> {
    headings.split(' ').find_map(|heading| keys.iter().position(|key| key == heading))
}

/// The first rows of a text, as one delimiter splits them.
fn rows(mut start: &[u8], delimiter: u8, terminator: u8, most: usize) -> Vec<Record> {
    let (mut records, mut rows) = (Records::new(&mut start, delimiter, terminator), Vec::new());
    while rows.len() < most && matches!(records.next_line(), Ok(Some(_))) {
        let mut record = Record::default();
        if records.split(&mut record, usize::MAX).is_ok() && !record.is_blank() {
            rows.push(record);
        }
    }
    rows
}

impl Header {
    fn new(layout: &'static Layout, names: Vec<String>) -> Self {
        let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
        let mut columns = [None; FIELDS];
        for column in layout.needs.iter().chain(layout.may_have) {
            columns[column.0 as usize] =
                place(&keys, column).or_else(|| names.iter().position(|name| name == column.1));
        }
        let months = names.iter().enumerate().filter_map(|(at, name)| Some((at, date::month_heading(name)?))).collect();
        let (by_position, is_sheet) = (false, false);
        Self {
            layout,
            delimiter: b',',
            terminator: b'\n',
            mark: Mark::Point,
            line: 0,
            date: None,
            by_position,
            is_sheet,
            months,
            names,
            columns,
        }
    }

    pub fn upstox() -> Self {
        Self::new(&layout::UPSTOX, layout::UPSTOX.needs.iter().map(|(_, name)| (*name).to_owned()).collect())
    }

    pub fn of_sheet(self) -> Self {
        Self { is_sheet: true, by_position: true, ..self }
    }

    pub fn find(start: &[u8]) -> Result<Self, Fault> {
        let terminator = if start.contains(&b'\n') || !start.contains(&b'\r') { b'\n' } else { b'\r' };
        if start.trim_ascii_start().starts_with(b"NEAT") {
            return Self::legacy(start, terminator);
        }
        let mut nearest: Option<(usize, Fault)> = None;
        for delimiter in DELIMITERS {
            let rows = rows(start, delimiter, terminator, MOST_TITLES);
            for (at, row) in rows.iter().enumerate() {
                let keys: Vec<String> = row.cells().map(key).collect();
                let Some(layout) = recognise(row, &keys) else {
                    nearest = nearest.into_iter().chain(near_miss(row, &keys)).rev().max_by_key(|miss| miss.0);
                    continue;
                };
                let mut header =
                    Self { delimiter, terminator, ..Self::new(layout, row.cells().map(str::to_owned).collect()) };
                header.line = row.line + row.cells().map(|cell| cell.matches('\n').count() as u64).sum::<u64>();
                header.date = rows
                    .iter()
                    .take(at)
                    .find_map(|title| date::parse(title.cell(0)).ok().filter(|_| title.filled_len() == 1));
                header.check_repeats(&keys).map_err(|fault| fault.at_line(row.line))?;
                header.mark = header.decimal_mark(start);
                return Ok(header);
            }
        }
        Err(nearest.map_or_else(
            || {
                Fault::foreign(
                    "its layout is not known: open a contract, lot, limit, action or positions file, a circular or a \
                     scenario. A table of your own needs a header such as symbol, expiry, option_type, strike",
                )
            },
            |(_, fault)| fault,
        ))
    }

    fn legacy(start: &[u8], terminator: u8) -> Result<Self, Fault> {
        let rows = rows(start, b'|', terminator, 2);
        let other = |what| {
            Err(Fault::foreign(format!(
                "this is NSE's {what}, which holds no stock contracts: open the F&O contract file"
            )))
        };
        let line = match rows.as_slice() {
            [first, ..] if first.cell(0) == "NEATCD" => return other("currency master"),
            [first, ..] if first.cell(0) != "NEATFO" => return other("master of another segment"),
            [_, row] if row.len() < layout::LEGACY_WIDTH && row.cell(9).starts_with("FUT") => {
                return other("spread master");
            }
            rows => rows.first().map_or(1, |first| first.line),
        };
        let name =
            |at| layout::LEGACY_COLUMNS.iter().find(|column| column.0 == at).map_or("-", |column| column.1).to_owned();
        let header = Self::new(&layout::LEGACY_MASTER, (0..layout::LEGACY_WIDTH).map(name).collect());
        Ok(Self { delimiter: b'|', terminator, line, by_position: true, ..header })
    }

    fn check_repeats(&self, keys: &[String]) -> Result<(), Fault> {
        let twice = |&at: &usize| keys.iter().filter(|&key| Some(key) == keys.get(at)).count() > 1;
        match self.columns.into_iter().flatten().find(twice) {
            Some(at) => {
                Err(Fault::new(format!("two columns are headed {}: rename or remove one", quoted(self.name(at)))))
            }
            None => Ok(()),
        }
    }

    /// The mark that the first rows' amounts prove. Without proof, semicolons hint at decimal commas.
    fn decimal_mark(&self, start: &[u8]) -> Mark {
        let amounts =
            [Field::Strike, Field::Price, Field::Tick, Field::Step, Field::FaceValue].map(|field| self.column(field));
        let rows = rows(start, self.delimiter, self.terminator, if self.layout.handmade { 2_000 } else { 40 });
        let cells = rows
            .iter()
            .filter(|row| row.line > self.line)
            .flat_map(|row| amounts.iter().flatten().map(|&at| row.cell(at)));
        let shown: Vec<Mark> = cells.filter_map(Mark::shown_by).collect();
        match (shown.contains(&Mark::Point), shown.contains(&Mark::Comma)) {
            (false, true) => Mark::Comma,
            (true, true) if self.delimiter != b',' => Mark::Unknown,
            (false, false) if self.delimiter == b';' => Mark::Unknown,
            _ => Mark::Point,
        }
    }

    pub(super) fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", String::as_str)
    }

    pub(super) fn width(&self) -> usize {
        self.names.len()
    }

    /// The width without the empty headings that trailing delimiters make.
    pub(super) fn named_width(&self) -> usize {
        self.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1)
    }

    /// How many cells of each row must be split off.
    pub(super) fn wanted_width(&self) -> usize {
        let last = self.columns.into_iter().flatten().max().unwrap_or(0);
        if self.width() > 30 && self.months.is_empty() && !self.layout.handmade { last + 1 } else { usize::MAX }
    }

    /// The symbol's column, in an exchange's or broker's list of contracts, where other symbols need no reading.
    pub(super) fn filter_column(&self) -> Option<usize> {
        self.column(Field::Symbol)
            .filter(|_| matches!(self.layout.holds, Holds::Contracts | Holds::Prices) && !self.layout.handmade)
    }

    pub(super) fn row_noun(&self) -> &'static str {
        if self.line == 0 {
            "entry"
        } else if self.is_sheet {
            "row"
        } else {
            "line"
        }
    }

    /// Names the columns of a handmade table that were not used, since one may be misspelt.
    pub(super) fn note(&self) -> Option<String> {
        let unused =
            self.names.iter().enumerate().filter(|(at, name)| !name.is_empty() && !self.columns.contains(&Some(*at)));
        let unused = some_of(unused.map(|(_, name)| quoted(name)));
        (self.layout.handmade && self.layout.holds != Holds::Actions && !unused.is_empty())
            .then(|| format!("Columns not used: {unused}."))
    }
}

fn recognise(row: &Record, keys: &[String]) -> Option<&'static Layout> {
    let fits = |layout: &&Layout| layout.needs.iter().all(|column| place(keys, column).is_some());
    // With an expiry column, a table is about contracts, and one that lacks another column is a mistake.
    let has_expiry = keys.iter().any(|key| key.starts_with("exp") || key.contains("strike"));
    let found = layout::LAYOUTS.iter().filter(fits).find(|layout| layout.needs.len() > 2 || !has_expiry);
    found.or(Some(&layout::MARKET_LOTS)
        .filter(|lots| fits(lots) && row.cells().any(|cell| date::month_heading(cell).is_some())))
}

/// For a row that is nearly a handmade table's header: how near, and what it lacks.
fn near_miss(row: &Record, keys: &[String]) -> Option<(usize, Fault)> {
    let score =
        |layout: &Layout| layout.needs.iter().chain(layout.may_have).filter(|c| place(keys, c).is_some()).count();
    let layout = layout::LAYOUTS.iter().filter(|layout| layout.handmade).max_by_key(|layout| score(layout))?;
    let missing = layout.needs.iter().filter(|column| place(keys, column).is_none());
    let missing: Vec<String> =
        missing.filter_map(|(_, headings)| headings.split(' ').next().map(str::to_owned)).collect();
    let (name, found) = (layout.name, some_of(row.cells().filter(|cell| !cell.is_empty()).map(quoted)));
    let message = format!(
        "this looks like a {name}, but it has no {} column: add or rename one. It has {found}",
        listed(&missing, "or")
    );
    (score(layout) >= 2).then(|| (score(layout), Fault::foreign(message).at_line(row.line)))
}
