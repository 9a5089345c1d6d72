//! Takes a table's rows to its sink, and accounts for each one.

use std::collections::HashSet;
use std::io::Read;

use foldhash::fast::RandomState;

use super::dates::DatesSeen;
use super::layout::Holds;
use super::piece::{self, Piece};
use super::{
    Header, Row, Sink, Taken, Tally, actions, chain, clearing, contracts, furniture, positions,
    reference, shares,
};
use crate::job::parallel;
use crate::model::Grouping;
use crate::model::text::{quoted, some_of};
use crate::read::fault::Fault;
use crate::read::grid::{Delimited, Dialect, Medium, Record};
use crate::read::source::clues::Clues;
use crate::read::source::{Content, Source, own_output};
use crate::read::{Request, decode};

const MOST_ROWS: u64 = 5_000_000;
const MOST_LINES: u64 = 10_000_000;
/// A book of no more rows is not worth sharing among the cores.
const ROWS_READ_ALONE: usize = 10_000;
const MOST_OTHER_SYMBOLS: usize = 10_000;
const OTHER_SYMBOLS: &str = "of other symbols";

pub struct Reader<'a> {
    name: &'a str,
    header: &'a Header,
    request: Request<'a>,
    sink: Box<dyn Sink + 'a>,
    tally: Tally,
    dates: DatesSeen,
    others: HashSet<Vec<u8>, RandomState>,
    short_rows: Vec<u64>,
    /// The first line that is not UTF-8.
    first_assumed: Option<u64>,
    /// The fault of a remark under the table, which counts only if more rows follow it.
    footer: Option<Fault>,
}

impl<'a> Reader<'a> {
    pub fn new(name: &'a str, header: &'a Header, request: Request<'a>) -> Self {
        let sink: Box<dyn Sink> = match header.layout.holds {
            Holds::Contracts | Holds::Prices => {
                Box::new(contracts::Contracts::new(header.layout, request.symbol))
            }
            Holds::OptionChain => Box::new(chain::Chain::new(name)),
            Holds::Lots => Box::new(reference::Lots::default()),
            Holds::Limits => Box::new(reference::Limits::default()),
            Holds::Schemes => Box::new(reference::Schemes::default()),
            Holds::Closes => Box::new(reference::Closes::default()),
            Holds::Actions => Box::new(actions::Actions::default()),
            Holds::Positions => Box::new(positions::Positions::default()),
            Holds::Orders => Box::new(positions::Positions::of_orders()),
            Holds::Shares => Box::new(shares::Shareholdings::default()),
            Holds::Volatilities => Box::new(reference::Volatilities::default()),
            Holds::ExposureRates => Box::new(reference::ExposureRates::default()),
            Holds::ClearedPositions => Box::new(clearing::Positions::default()),
        };
        let (tally, others, short_rows, first_assumed, footer) = Default::default();
        Self {
            name,
            header,
            request,
            sink,
            tally,
            dates: DatesSeen::new(header),
            others,
            short_rows,
            first_assumed,
            footer,
        }
    }

    pub fn has_enough(&self) -> bool {
        self.request.glance && self.tally.kept > 0
    }

    /// Whether a line is another symbol's, told without splitting it. This is most of a contract master.
    fn passes_over(&mut self, line: &[u8], delimiter: u8) -> bool {
        let (Some(wanted), Some(column)) = (self.request.symbol, self.header.filter_column())
        else {
            return false;
        };
        let Some(cell) = line.split(|&byte| byte == delimiter).nth(column) else { return false };
        let other = !cell.is_empty() && !cell.eq_ignore_ascii_case(wanted.as_str().as_bytes());
        let known = self.others.contains(cell);
        let passed = other
            && (known
                || cell
                    .iter()
                    .all(|&b| b.is_ascii_uppercase() || b.is_ascii_digit() || b"&-".contains(&b)));
        if passed && !known && self.others.len() < MOST_OTHER_SYMBOLS {
            self.others.insert(cell.to_vec());
        }
        passed
    }

    pub fn take_lines(&mut self, input: &mut dyn Read, dialect: Dialect) -> Result<(), Fault> {
        let mut lines = Delimited::new(input, dialect);
        lines.skip_lines(self.header.start.last_line)?;
        if piece::suits(self.header) && !self.request.glance {
            self.take_some(&mut lines, dialect, ROWS_READ_ALONE)?;
            while let Some((lines_before, block)) = lines.block_without_quotes(piece::BLOCK)? {
                self.take_block(block, lines_before, dialect)?;
            }
        }
        self.take_some(&mut lines, dialect, usize::MAX)
    }

    fn take_block(
        &mut self,
        block: &[u8],
        mut lines_before: u64,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        let (pieces, request) = (Piece::cut(block, self.header, dialect), self.request);
        for (piece, read) in
            pieces.iter().zip(parallel::map(&pieces, |piece| piece.read_alone(request, dialect)))
        {
            let fits = self.footer.is_none() && self.tally.kept + piece.lines <= MOST_ROWS;
            if !read.filter(|_| fits).is_some_and(|source| self.append(source)) {
                let mut bytes = piece.bytes;
                self.take_some(
                    &mut Delimited::new(&mut bytes, dialect).after_line(lines_before),
                    dialect,
                    usize::MAX,
                )?;
            }
            lines_before += piece.lines;
        }
        Ok(())
    }

    fn append(&mut self, mut source: Source) -> bool {
        let is_taken = self.sink.append(source.content);
        if is_taken {
            self.tally.kept += source.rows;
            source.skipped.into_iter().for_each(|(why, rows)| self.tally.skip(why, rows));
            self.dates.stated_elsewhere.append(&mut source.clues.stated);
        }
        is_taken
    }

    /// Takes up to `most` lines, one by one.
    pub fn take_some(
        &mut self,
        lines: &mut Delimited,
        dialect: Dialect,
        most: usize,
    ) -> Result<(), Fault> {
        let (wanted_width, mut record, mut passed) =
            (self.header.wanted_width(), Record::default(), 0);
        for _ in 0..most {
            let Some(line) = lines.next_line()? else { break };
            // A last line without an ending may be cut short, so it is read whoever's it is.
            if self.request.symbol.is_some()
                && line.is_simple()
                && self.passes_over(line.bytes, dialect.delimiter)
            {
                self.dates.see_line(line.bytes, dialect.delimiter);
                if passed == 0 {
                    lines.split(&mut record, wanted_width)?;
                    self.dates.see_record(&record, self.header);
                }
                passed += 1;
                continue;
            }
            lines.split(&mut record, wanted_width)?;
            self.take(&record)?;
            if self.has_enough() {
                break;
            }
        }
        self.tally.skip(OTHER_SYMBOLS, passed);
        Ok(())
    }

    /// A fault in the very first row, under a remembered choice or among orders may be a fault of the columns' roles.
    fn with_question(&self, fault: Fault) -> Fault {
        let may_be_misread = self.tally.kept == 0
            || self.header.is_remembered
            || self.header.layout.holds == Holds::Orders;
        match self.header.question(fault.with_place()).filter(|_| may_be_misread) {
            Some(question) => fault.asking(question),
            None => fault,
        }
    }

    pub fn take(&mut self, record: &Record) -> Result<(), Fault> {
        if self.tally.kept >= MOST_ROWS || record.line > MOST_LINES {
            return Err(Fault::new(
                "it has more than 50,00,000 rows or 1,00,00,000 lines, the most that are read: split it",
            ));
        }
        let row = Row::new(record, self.header);
        let taken = match furniture::of(&row) {
            _ if record.is_blank() => return Ok(()),
            Some(what) => Ok(Taken::Skipped(what)),
            None => self
                .check_width(record)
                .and_then(|()| row.check_cells())
                .and_then(|()| self.sink.take(&row)),
        };
        match taken.map_err(|fault| {
            fault.within(format!("{} {}", self.header.start.medium.row_noun(), record.line))
        }) {
            Ok(Taken::Kept) => {
                self.footer.take().map_or(Ok(()), Err)?;
                self.tally.kept += 1;
                self.first_assumed = self.first_assumed.or(record.assumed.then_some(record.line));
            }
            Ok(Taken::Skipped(why)) => self.tally.skip(why, 1),
            Ok(Taken::OtherSymbol(symbol)) => {
                self.tally.skip(OTHER_SYMBOLS, 1);
                if self.others.len() < MOST_OTHER_SYMBOLS {
                    self.others.insert(symbol.into_bytes());
                }
            }
            Err(fault) if furniture::may_be_footer(&row) && self.header.layout.handmade => {
                self.footer.get_or_insert(match record.filled().collect::<Vec<_>>().as_slice() {
                    [words] if self.tally.kept > 0 => Fault::new(format!(
                        "{} stands among the rows, and may say something of those below it: remove it, and give each row its side",
                        quoted(words)
                    ))
                    .within(format!("{} {}", self.header.start.medium.row_noun(), record.line)),
                    _ => fault,
                });
                self.tally.skip("below the table", 1);
                if self.tally.notes.len() < 3 {
                    self.tally.notes.push(format!(
                        "Line {} is no row: {}.",
                        record.line,
                        quoted(record.filled().next().unwrap_or_default())
                    ));
                }
            }
            Err(fault) => return Err(self.with_question(fault)),
        }
        self.dates.see_record(record, self.header);
        Ok(())
    }

    /// A row of the wrong width has its cells under the wrong headings.
    fn check_width(&mut self, record: &Record) -> Result<(), Fault> {
        let (cells, header) = (record.len(), self.header);
        // The cells of a sheet or of JSON have their places, whatever is missing.
        if cells == header.named_width() || !matches!(header.start.medium, Medium::Text(_)) {
            return Ok(());
        }
        let spills = record.filled_len() > header.named_width()
            || (cells > header.roles.len() + 1 && !header.layout.handmade);
        if spills && !header.by_position {
            return Err(Fault::new(format!(
                "it has {cells} cells and the header {}: put quotes around a value that holds the separator, such as \"2,66,660\"",
                header.named_width()
            )));
        }
        if cells >= header.named_width() {
            return Ok(());
        }
        if !header.layout.handmade || !record.terminated {
            let width = header.named_width();
            return Err(Fault::new(format!(
                "it has {cells} of {width} cells, so the file may be cut short: save or fetch it again"
            )));
        }
        self.short_rows.push(record.line);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Source, Fault> {
        let name = self.name;
        clearing::check_name(name, self.header.layout)?;
        let content = self.sink.finish(&mut self.tally);
        let mut source = Source::new(name, self.header.layout.name, 0, content);
        (source.rows, source.skipped, source.notes) =
            (self.tally.kept, self.tally.skipped, self.tally.notes);
        source.warnings = self.tally.warnings;
        source.is_own_output = own_output::is_contracts_header(&self.header.start.keys());
        source.clues = self.dates.clues(self.header, source.clues);
        if self.header.layout.holds == Holds::OptionChain {
            // The date in its name is the expiry, and not the day that it describes.
            source.clues = Clues::default();
        }
        source.other_symbols =
            self.others.iter().map(|symbol| decode::text(symbol).into_owned()).collect();
        if !self.request.glance && self.header.layout.holds != Holds::ClearedPositions {
            source.unused_columns = self.header.unused();
        }
        source.notes.append(&mut self.header.notes());
        source.columns = self.header.question(self.header.how_decided().to_owned()).map(Box::new);
        let assumed = |line| {
            format!(
                "Line {line} is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8."
            )
        };
        source.notes.extend(self.first_assumed.map(assumed));
        if !self.short_rows.is_empty() {
            let lines = some_of(self.short_rows.iter().map(u64::to_string));
            source.notes.push(format!(
                "Rows shorter than the header were filled with empty cells: line {lines}."
            ));
        }
        let no_stocks = matches!(source.content, Content::Contracts(_))
            && !source.skipped.contains_key(OTHER_SYMBOLS);
        match source.rows {
            0 if source.skipped.is_empty() => Err(self
                .footer
                .unwrap_or(Fault::new("it has a header but no rows: save or fetch it again"))),
            0 if no_stocks => Err(Fault::foreign(format!(
                "it holds no stock futures or options, so it may be another segment's, such as currency: open the F&O file ({})",
                source.account(Grouping::Indian)
            ))),
            _ => Ok(source),
        }
    }
}
