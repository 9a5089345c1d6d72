//! Lines and cells from a stream, in bounded memory.
//!
//! A line is found first and split only if it is wanted. It is cut at its delimiters, unless
//! quotes may hide one of those: such a line goes through the CSV library.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use csv_core::{ReadRecordResult, ReaderBuilder, Terminator};

use super::{MOST_LINE_BYTES, Record, line_too_long};
use crate::read::decode;
use crate::read::fault::Fault;

const FIRST_CHUNK: usize = 1 << 12;
const LARGEST_CHUNK: usize = 1 << 18;

/// The bytes that end a text's cells and its lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dialect {
    pub delimiter: u8,
    pub terminator: u8,
}

impl Dialect {
    /// The dialects that a text may be in, the commonest first.
    pub fn possible(start: &[u8]) -> impl Iterator<Item = Self> {
        let terminator =
            if start.contains(&b'\n') || !start.contains(&b'\r') { b'\n' } else { b'\r' };
        let delimiters =
            [b',', b'\t', b';', b'|'].into_iter().filter(|delimiter| start.contains(delimiter));
        delimiters.map(move |delimiter| Self { delimiter, terminator })
    }

    /// The first rows of a text. A row that cannot be split is left out here, and reported when the text is read.
    pub fn first_rows(self, mut start: &[u8], most: usize) -> Vec<Record> {
        let mut lines = Delimited::new(&mut start, self);
        let mut rows = Vec::new();
        while rows.len() < most && matches!(lines.next_line(), Ok(Some(_))) {
            let mut record = Record::default();
            if lines.split(&mut record, usize::MAX).is_ok() && !record.is_blank() {
                rows.push(record);
            }
        }
        rows
    }
}

/// A line that has not been split.
pub struct RawLine<'a> {
    pub bytes: &'a [u8],
    has_line_ending: bool,
}

impl RawLine<'_> {
    /// Whether the line is whole, and is a row by itself.
    pub fn is_simple(&self) -> bool {
        self.has_line_ending && memchr::memchr(b'"', self.bytes).is_none()
    }
}

pub struct Delimited<'a> {
    input: &'a mut dyn Read,
    delimiter: u8,
    terminator: u8,
    /// The CSV library's reader. It is slow to make, so that waits until a line needs it.
    csv: Option<Box<csv_core::Reader>>,
    /// A quoted row's text without its quotes.
    unquoted: Vec<u8>,
    /// Where each cell ends in `unquoted`.
    ends: Vec<usize>,
    /// The most cells that a row has had.
    widest: usize,
    buffer: Vec<u8>,
    /// How much is asked for next. It starts small, so that a glance unpacks little.
    chunk: usize,
    /// The part of the buffer that has not been made into lines.
    unread: Range<usize>,
    /// The line in hand, without its ending.
    current: Range<usize>,
    has_line_ending: bool,
    /// The number of the line in hand, from 1.
    number: u64,
}

impl<'a> Delimited<'a> {
    pub fn new(input: &'a mut dyn Read, dialect: Dialect) -> Self {
        Self {
            input,
            delimiter: dialect.delimiter,
            terminator: dialect.terminator,
            csv: None,
            unquoted: Vec::new(),
            ends: Vec::new(),
            widest: 0,
            buffer: Vec::new(),
            chunk: FIRST_CHUNK,
            unread: 0..0,
            current: 0..0,
            has_line_ending: true,
            number: 0,
        }
    }

    fn bytes(&self, range: &Range<usize>) -> &[u8] {
        self.buffer.get(range.clone()).unwrap_or_default()
    }

    /// Moves to the next line, blank or not. False at the end.
    fn advance(&mut self) -> Result<bool, Fault> {
        let mut searched = 0;
        // The line's length, or `None` if the input ends before the line does.
        let length = loop {
            let rest = self.bytes(&(self.unread.start + searched..self.unread.end));
            let found = memchr::memchr(self.terminator, rest).map(|at| searched + at);
            searched = self.unread.len();
            if found.unwrap_or(searched) > MOST_LINE_BYTES {
                return Err(line_too_long().at_line(self.number + 1));
            }
            if found.is_some() || !self.refill()? {
                break found;
            }
        };

        let start = self.unread.start;
        self.current = start..start + length.unwrap_or(self.unread.len());
        self.unread.start = self.current.end + usize::from(length.is_some());
        self.has_line_ending = length.is_some();
        self.number += 1;

        let is_a_line = length.is_some() || !self.current.is_empty();
        while self.bytes(&self.current).last() == Some(&b'\r') {
            self.current.end -= 1;
        }
        Ok(is_a_line)
    }

    /// Moves the unread bytes to the start of the buffer, and reads more after them. False at the end.
    fn refill(&mut self) -> Result<bool, Fault> {
        let kept = self.unread.len();
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
        }
        if self.buffer.len() < kept + self.chunk {
            self.buffer.resize(kept + self.chunk, 0);
        }

        self.chunk = (self.chunk + self.chunk / 2).min(LARGEST_CHUNK);
        let count = self.input.read(self.buffer.get_mut(kept..).unwrap_or_default())?;
        self.unread = 0..kept + count;
        Ok(count > 0)
    }

    /// Numbers the lines as those that follow this line of a file.
    pub fn after_line(self, number: u64) -> Self {
        Self { number, ..self }
    }

    /// The number of the last line read, and the whole lines among about the next `size` bytes. `None` at the end, or
    /// if those bytes have a quote, since a row may then run over several lines.
    pub fn block_without_quotes(&mut self, size: usize) -> Result<Option<(u64, &[u8])>, Fault> {
        while self.unread.len() < size && self.refill()? {}
        let unread = self.bytes(&self.unread);
        let Some(last_end) = memchr::memrchr(self.terminator, unread) else { return Ok(None) };
        if memchr::memchr(b'"', unread).is_some() {
            return Ok(None);
        }

        let lines_before = self.number;
        let block = self.unread.start..self.unread.start + last_end + 1;
        self.number += memchr::memchr_iter(self.terminator, self.bytes(&block)).count() as u64;
        self.unread.start = block.end;
        Ok(Some((lines_before, self.bytes(&block))))
    }

    pub fn skip_lines(&mut self, count: u64) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.advance().map(drop))
    }

    /// The next line that is not empty.
    pub fn next_line(&mut self) -> Result<Option<RawLine<'_>>, Fault> {
        loop {
            self.skip_empty_lines();
            if !self.advance()? {
                return Ok(None);
            }
            if !self.current.is_empty() {
                return Ok(Some(RawLine {
                    bytes: self.bytes(&self.current),
                    has_line_ending: self.has_line_ending,
                }));
            }
        }
    }

    /// Passes over the empty lines in the buffer all at once, since a file may have millions.
    fn skip_empty_lines(&mut self) {
        let unread = self.buffer.get(self.unread.clone()).unwrap_or_default();
        for &byte in unread.iter().take_while(|&&byte| byte == self.terminator || byte == b'\r') {
            self.unread.start += 1;
            self.number += u64::from(byte == self.terminator);
        }
    }

    /// Splits the current line into at least `wanted` cells, and counts the rest.
    pub fn split(&mut self, record: &mut Record, wanted: usize) -> Result<(), Fault> {
        record.clear(self.number);
        let line = self.bytes(&self.current);
        let text = decode::text(line);
        record.is_not_utf8 = matches!(text, Cow::Owned(_));
        record.has_line_ending = self.has_line_ending;
        record.text.push_str(&text);

        let has_quotes = memchr::memchr(b'"', line).is_some();
        let wanted = if has_quotes { usize::MAX } else { wanted };
        record.unsplit = cut(record.text.as_bytes(), self.delimiter, wanted, &mut record.cells);
        if has_quotes && !strip_quotes(record) {
            record.text.clear();
            record.cells.clear();
            return self.split_quoted(record).map_err(|fault| fault.at_line(record.line));
        }
        self.widest = self.widest.max(record.cells.len().min(wanted));
        Ok(())
    }

    fn split_quoted(&mut self, record: &mut Record) -> Result<(), Fault> {
        let cells = self.unquote_row()?;
        record.has_line_ending = self.has_line_ending;
        let ends = self.ends.get(..cells).unwrap_or_default();
        let bytes = self.unquoted.get(..ends.last().copied().unwrap_or(0)).unwrap_or_default();

        // ASCII needs no decoding, and is copied in one piece.
        let ascii = std::str::from_utf8(bytes).ok().filter(|text| text.is_ascii());
        record.text.push_str(ascii.unwrap_or_default());
        let mut start = 0;
        for &end in ends {
            match ascii {
                Some(_) => record.cells.push(start..end),
                None => record.push(&decode::text(bytes.get(start..end).unwrap_or_default())),
            }
            start = end;
        }

        let widest = self.widest.max(cells);
        if self.number > record.line && self.has_swallowed_a_row(record, widest) {
            return Err(unclosed());
        }
        self.widest = widest;
        Ok(())
    }

    /// A quoted cell may run over lines. But if it holds as many delimiters as a row has, a stray quote has drawn the
    /// next row into it.
    fn has_swallowed_a_row(&self, record: &Record, cells_of_a_row: usize) -> bool {
        /// A cell with fewer is taken for text, however narrow the table.
        const FEWEST_DELIMITERS: usize = 3;

        let delimiters = cells_of_a_row.saturating_sub(1).max(FEWEST_DELIMITERS);
        record.cells().any(|cell| {
            cell.contains('\n') && cell.matches(char::from(self.delimiter)).count() >= delimiters
        })
    }

    /// Passes lines to the CSV library until it has a whole row, and gives the number of its cells.
    fn unquote_row(&mut self) -> Result<usize, Fault> {
        let delimiter = self.delimiter;
        self.csv.get_or_insert_with(|| csv_reader(delimiter)).reset();

        let mut written = 0;
        let mut cells = 0;
        loop {
            // Each byte of the line, and its ending, gives at most one byte of text or one cell.
            let room = written + cells + self.current.len() + 2;
            if self.unquoted.len() < room {
                self.unquoted.resize(room, 0);
                self.ends.resize(room, 0);
            }

            for input in [self.buffer.get(self.current.clone()).unwrap_or_default(), b"\n"] {
                // To the library, an empty input is the end of the file.
                if input.is_empty() {
                    continue;
                }
                let output = self.unquoted.get_mut(written..).unwrap_or_default();
                let ends = self.ends.get_mut(cells..).unwrap_or_default();
                let reader = self.csv.get_or_insert_with(|| csv_reader(delimiter));
                let (result, _, bytes, ended) = reader.read_record(input, output, ends);
                written += bytes;
                cells += ended;
                if result == ReadRecordResult::Record {
                    return Ok(cells);
                }
            }

            if written + cells > MOST_LINE_BYTES {
                return Err(line_too_long());
            }
            if !self.advance()? {
                return Err(unclosed());
            }
        }
    }
}

fn csv_reader(delimiter: u8) -> Box<csv_core::Reader> {
    Box::new(ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build())
}

/// Takes the quotes off cells that were cut at every delimiter. False if a quote stands anywhere
/// but around a whole cell, since the cuts may then be wrong.
fn strip_quotes(record: &mut Record) -> bool {
    let line = record.text.as_bytes();
    let mut stripped = 0;
    for cell in &mut record.cells {
        if let Some([b'"', .., b'"']) = line.get(cell.clone()) {
            *cell = cell.start + 1..cell.end - 1;
            stripped += 2;
        }
    }
    stripped == memchr::memchr_iter(b'"', line).count()
}

/// Cuts a line at its delimiters until it has `wanted` cells or more, and gives the number of cells left uncut.
fn cut(line: &[u8], delimiter: u8, wanted: usize, cells: &mut Vec<Range<usize>>) -> usize {
    let mut start = 0;
    for (block, bytes) in line.chunks(64).enumerate() {
        let mut places = places_of(delimiter, bytes);
        cells.extend((0..places.count_ones()).map(|_| {
            // The lowest bit that is set is the next delimiter. It is cleared once it is used.
            let end = block * 64 + places.trailing_zeros() as usize;
            places &= places.wrapping_sub(1);
            std::mem::replace(&mut start, end + 1)..end
        }));

        if cells.len() >= wanted {
            let rest = line.get(start..).unwrap_or_default();
            return 1 + memchr::memchr_iter(delimiter, rest).count();
        }
    }
    cells.push(start..line.len());
    0
}

/// A bit for each of up to 64 bytes, set where the byte is the delimiter. The compiler makes vector
/// instructions of the comparison, and a product then gathers eight of its answers at a time.
fn places_of(delimiter: u8, bytes: &[u8]) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut answers = [0_u8; 64];
    for (answer, &byte) in answers.iter_mut().zip(bytes) {
        *answer = u8::from(byte == delimiter);
    }

    let mut places = 0;
    for (at, &eight) in answers.as_chunks::<8>().0.iter().enumerate() {
        places |= u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56 << (8 * at);
    }
    places
}

fn unclosed() -> Fault {
    Fault::new("a quote opens here and is not closed in this row: close it or remove it")
}
