//! Takes a table's rows to its sink, and accounts for each one.

mod dates;
mod piece;
mod text;
mod widths;

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::header::Header;
use super::layouts::{Holds, clearing};
use super::row::{Row, furniture};
use super::sinks::{self, Sink, Taken, Tally};
use crate::model::Grouping;
use crate::model::text::{list_first_few, quoted};
use crate::read::decode;
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::grid::Record;
use crate::read::request::ReadRequest;
use crate::read::source::clues::Clues;
use crate::read::source::{Content, Source, own_output};
use dates::DatesSeen;
use widths::WidthsSeen;

const MOST_ROWS: u64 = 5_000_000;
const MOST_LINES: u64 = 10_000_000;
const MOST_OTHER_SYMBOLS: usize = 10_000;
const OTHER_SYMBOLS: &str = "of other symbols";
/// Lines under the table are quoted in notes only until there are this many notes.
const MOST_FOOTER_NOTES: usize = 3;

/// Reads one table: give it each row under the header with `take`, and then `finish`.
pub struct TableReader<'a> {
    name: &'a str,
    header: &'a Header,
    request: ReadRequest<'a>,
    sink: Box<dyn Sink + 'a>,
    tally: Tally,
    dates: DatesSeen,
    /// The symbols that were passed over because another was asked for.
    other_symbols: HashSet<Vec<u8>, RandomState>,
    widths: WidthsSeen,
    first_line_not_utf8: Option<u64>,
    /// The fault of the first unreadable line that may be a remark under the table. It stops the file only if a
    /// good row follows.
    footer: Option<Fault>,
}

impl<'a> TableReader<'a> {
    pub fn new(name: &'a str, header: &'a Header, request: ReadRequest<'a>) -> Self {
        Self {
            name,
            header,
            request,
            sink: sinks::for_layout(header.layout, name, request.symbol),
            tally: Tally::default(),
            dates: DatesSeen::new(header),
            other_symbols: HashSet::default(),
            widths: WidthsSeen::default(),
            first_line_not_utf8: None,
            footer: None,
        }
    }

    /// Whether reading may stop. A glance at a file needs only one good row.
    pub fn has_enough(&self) -> bool {
        self.request.glance && self.tally.kept > 0
    }

    /// Keeps a row, or counts it as skipped. A row that can be neither stops the file.
    pub fn take(&mut self, record: &Record) -> Result<(), ReadFailure> {
        if self.tally.kept >= MOST_ROWS || record.line > MOST_LINES {
            let why = "it has more than 50,00,000 rows or 1,00,00,000 lines, the most that are read: split it";
            return Err(Fault::new(why).into());
        }
        if record.is_blank() {
            return Ok(());
        }

        let row = Row::new(record, self.header);
        match self.give_to_sink(&row).map_err(|fault| fault.within(row.name())) {
            Ok(Taken::Kept) => self.count_kept(record)?,
            Ok(Taken::Skipped(why)) => self.tally.skip(why, 1),
            Ok(Taken::OtherSymbol(symbol)) => {
                self.tally.skip(OTHER_SYMBOLS, 1);
                if self.other_symbols.len() < MOST_OTHER_SYMBOLS {
                    self.other_symbols.insert(symbol.into_bytes());
                }
            }
            Err(fault) if self.header.layout.handmade && furniture::may_be_footer(&row) => {
                self.skip_footer(&row, fault);
            }
            Err(fault) => return Err(self.with_question(fault)),
        }

        self.dates.see_record(record, self.header);
        Ok(())
    }

    fn give_to_sink(&mut self, row: &Row) -> Result<Taken, Fault> {
        if let Some(why) = furniture::why_skipped(row) {
            return Ok(Taken::Skipped(why));
        }
        self.widths.check(row.record, self.header)?;
        row.check_cells()?;
        self.sink.take(row)
    }

    /// Counts a row that the sink kept. Fails if a line above was passed over as a footer, since it was none.
    fn count_kept(&mut self, record: &Record) -> Result<(), Fault> {
        if let Some(fault) = self.footer.take() {
            return Err(fault);
        }
        self.tally.kept += 1;
        if record.is_not_utf8 {
            self.first_line_not_utf8.get_or_insert(record.line);
        }
        Ok(())
    }

    /// Passes over a row that cannot be read, for as long as it may be a remark under the table.
    fn skip_footer(&mut self, row: &Row, mut fault: Fault) {
        let words = quoted(row.record.filled().next().unwrap_or_default());
        if row.record.filled().count() == 1 && self.tally.kept > 0 {
            let why = format!(
                "{words} stands among the rows, and may say something of those below it: remove it, and give each row its side"
            );
            fault = Fault::new(why).within(row.name());
        }
        self.footer.get_or_insert(fault);

        self.tally.skip("below the table", 1);
        if self.tally.notes.len() < MOST_FOOTER_NOTES {
            self.tally.notes.push(format!("Line {} is no row: {words}.", row.record.line));
        }
    }

    /// Adds the question about the columns to a fault that wrong roles may have caused: one that comes before any
    /// row is kept, under a remembered choice, or in a table of orders.
    fn with_question(&self, fault: Fault) -> ReadFailure {
        let may_be_misread = self.tally.kept == 0
            || self.header.is_remembered
            || self.header.layout.holds == Holds::Orders;
        if may_be_misread && let Some(question) = self.header.question(&fault.with_place()) {
            return ReadFailure::from(fault).asking(question);
        }
        fault.into()
    }

    /// What the table holds. Fails if it has no rows at all, or is a list of contracts without any stock's.
    pub fn finish(self) -> Result<Source, Fault> {
        clearing::check_name(self.name, self.header.layout)?;
        self.widths.check_no_number_is_split(self.header)?;
        let source = self.into_source();
        if source.rows > 0 {
            return Ok(source);
        }

        if source.skipped.is_empty() {
            return Err(Fault::new("it has a header but no rows: save or fetch it again"));
        }
        let has_no_stocks = matches!(source.content, Content::Contracts(_))
            && !source.skipped.contains_key(OTHER_SYMBOLS);
        if has_no_stocks {
            return Err(Fault::foreign(format!(
                "it holds no stock futures or options, so it may be another segment's, such as currency: open the F&O file ({})",
                source.rows_summary(Grouping::Indian)
            )));
        }
        Ok(source)
    }

    fn into_source(mut self) -> Source {
        let header = self.header;
        let mut reading_notes = self.reading_notes();
        let content = self.sink.finish(&mut self.tally);

        let mut source = Source::new(self.name, header.layout.name, 0, content);
        source.rows = self.tally.kept;
        source.skipped = self.tally.skipped;
        source.warnings = self.tally.warnings;
        source.notes = self.tally.notes;
        source.notes.append(&mut reading_notes);
        source.other_symbols =
            self.other_symbols.iter().map(|symbol| decode::text(symbol).into_owned()).collect();

        source.clues = if header.layout.holds == Holds::OptionChain {
            // The date in a chain's name is the expiry, and not the day that it describes.
            Clues::default()
        } else {
            self.dates.clues(header, source.clues)
        };

        source.is_own_output = own_output::is_contracts_header(&header.start.keys());
        source.column_question = header.question(header.how_decided()).map(Box::new);
        if !self.request.glance && header.layout.holds != Holds::ClearedPositions {
            source.unused_columns = header.unused_headings();
        }
        source
    }

    /// What the user should know about how the columns, the encoding and short rows were taken.
    fn reading_notes(&self) -> Vec<String> {
        let mut notes = self.header.notes();
        if let Some(line) = self.first_line_not_utf8 {
            notes.push(format!(
                "Line {line} is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8."
            ));
        }
        if !self.widths.short_lines.is_empty() {
            let lines = list_first_few(self.widths.short_lines.iter().map(u64::to_string));
            notes.push(format!(
                "Rows shorter than the header were filled with empty cells: line {lines}."
            ));
        }
        notes
    }
}
