//! Lines and cells from a stream, in bounded memory.
//!
//! A line is found first and split only if it is wanted. One with a quote in it goes through the CSV
//! library; the rest, which is all of an exchange's file, are cut at their delimiters.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use csv_core::ReadFieldResult;

use crate::read::{Fault, decode};

pub const MOST_LINE: usize = 1 << 20;
const CHUNK: usize = 1 << 18;

pub fn line_too_long() -> Fault {
    Fault::new(
        "the line is longer than 1 MiB, the most that is read: check that this is a table, and that its quotes are closed",
    )
}

/// One row's cells. The same value is filled again for each row.
#[derive(Debug, Default, Clone)]
pub struct Record {
    text: String,
    cells: Vec<Range<usize>>,
    /// Cells after those that were split off.
    unsplit: usize,
    pub line: u64,
    /// The row has a line ending, so it was not cut short.
    pub terminated: bool,
    /// Some of it is not UTF-8, so its code page was assumed.
    pub assumed: bool,
}

impl Record {
    fn clear(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        (self.unsplit, self.line, self.terminated, self.assumed) = (0, line, true, false);
    }

    fn push(&mut self, cell: &str) {
        self.cells.push(self.text.len()..self.text.len() + cell.len());
        self.text.push_str(cell);
    }

    pub fn fill(&mut self, line: u64, cells: impl Iterator<Item = String>) {
        self.clear(line);
        cells.for_each(|cell| self.push(&cell));
    }

    /// A cell without blanks, stray quotes or a spreadsheet's `="…"` around it. Empty if there is none.
    pub fn cell(&self, index: usize) -> &str {
        let cell = self.cells.get(index).and_then(|range| self.text.get(range.clone())).unwrap_or_default();
        let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
        if plain(cell.as_bytes().first()) && plain(cell.as_bytes().last()) {
            return cell;
        }
        let cell = decode::trimmed(cell);
        let inner = cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
        inner.filter(|inner| !inner.contains('"')).map_or(cell, decode::trimmed)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    pub fn len(&self) -> usize {
        self.cells.len() + self.unsplit
    }

    /// The number of cells up to the last that was split off and holds something.
    pub fn filled_len(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(str::is_empty)
    }
}

pub struct Line<'a> {
    pub bytes: &'a [u8],
    terminated: bool,
}

impl Line<'_> {
    /// Whether the line is whole, and is a row by itself.
    pub fn is_simple(&self) -> bool {
        self.terminated && memchr::memchr(b'"', self.bytes).is_none()
    }
}

pub struct Records<'a> {
    input: &'a mut dyn Read,
    delimiter: u8,
    terminator: u8,
    quoted: csv_core::Reader,
    buffer: Vec<u8>,
    /// The part of the buffer that has not been made into lines.
    unread: Range<usize>,
    current: Range<usize>,
    terminated: bool,
    number: u64,
}

impl<'a> Records<'a> {
    pub fn new(input: &'a mut dyn Read, delimiter: u8, terminator: u8) -> Self {
        let quoted =
            csv_core::ReaderBuilder::new().delimiter(delimiter).terminator(csv_core::Terminator::Any(b'\n')).build();
        let (buffer, unread, current) = Default::default();
        Self { input, delimiter, terminator, quoted, buffer, unread, current, terminated: true, number: 0 }
    }

    fn bytes(&self, range: &Range<usize>) -> &[u8] {
        self.buffer.get(range.clone()).unwrap_or_default()
    }

    /// Moves to the next line, blank or not. False at the end.
    fn advance(&mut self) -> Result<bool, Fault> {
        let mut searched = 0;
        let length = loop {
            let rest = self.bytes(&(self.unread.start + searched..self.unread.end));
            let found = memchr::memchr(self.terminator, rest).map(|at| searched + at);
            searched = self.unread.len();
            if found.unwrap_or(searched) > MOST_LINE {
                return Err(line_too_long().at_line(self.number + 1));
            }
            if found.is_some() || !self.refill()? {
                break found;
            }
        };
        let start = self.unread.start;
        self.current = start..start + length.unwrap_or(self.unread.len());
        self.unread.start = self.current.end + usize::from(length.is_some());
        self.terminated = length.is_some();
        self.number += 1;
        let more = length.is_some() || !self.current.is_empty();
        while self.bytes(&self.current).last() == Some(&b'\r') {
            self.current.end -= 1;
        }
        Ok(more)
    }

    fn refill(&mut self) -> Result<bool, Fault> {
        let kept = self.unread.len();
        self.buffer.copy_within(self.unread.clone(), 0);
        if self.buffer.len() < kept + CHUNK / 2 {
            self.buffer.resize(kept + CHUNK, 0);
        }
        let count = self.input.read(self.buffer.get_mut(kept..).unwrap_or_default())?;
        self.unread = 0..kept + count;
        Ok(count > 0)
    }

    pub fn skip_lines(&mut self, count: u64) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.advance().map(drop))
    }

    /// The next line that is not empty.
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, Fault> {
        loop {
            let blanks = self.bytes(&self.unread).iter().take_while(|&&byte| byte == self.terminator || byte == b'\r');
            let (bytes, lines) =
                blanks.fold((0, 0), |(bytes, lines), &byte| (bytes + 1, lines + u64::from(byte == self.terminator)));
            self.unread.start += bytes;
            self.number += lines;
            if !self.advance()? {
                return Ok(None);
            }
            if !self.current.is_empty() {
                return Ok(Some(Line { bytes: self.bytes(&self.current), terminated: self.terminated }));
            }
        }
    }

    /// Splits the current line into at least `wanted` cells, and counts the rest.
    pub fn split(&mut self, record: &mut Record, wanted: usize) -> Result<(), Fault> {
        record.clear(self.number);
        let line = self.bytes(&self.current);
        let text = decode::text(line);
        record.assumed = matches!(text, Cow::Owned(_));
        if memchr::memchr(b'"', line).is_some() {
            return self.split_quoted(record).map_err(|fault| fault.at_line(record.line));
        }
        record.terminated = self.terminated;
        record.text.push_str(&text);
        let (text, mut start) = (record.text.as_bytes(), 0);
        for (at, _) in text.iter().enumerate().filter(|&(_, &byte)| byte == self.delimiter) {
            record.cells.push(start..at);
            start = at + 1;
            if record.cells.len() >= wanted {
                record.unsplit = 1 + memchr::memchr_iter(self.delimiter, text.get(start..).unwrap_or_default()).count();
                return Ok(());
            }
        }
        record.cells.push(start..text.len());
        Ok(())
    }

    fn split_quoted(&mut self, record: &mut Record) -> Result<(), Fault> {
        let unclosed = || Fault::new("a quote opens here and is not closed in this row: close it or remove it");
        let (mut cell, mut scratch) = (Vec::new(), [0; 512]);
        self.quoted.reset();
        loop {
            record.terminated = self.terminated;
            for mut input in [self.buffer.get(self.current.clone()).unwrap_or_default(), b"\n"] {
                while !input.is_empty() {
                    let (result, read, written) = self.quoted.read_field(input, &mut scratch);
                    input = input.get(read..).unwrap_or_default();
                    cell.extend_from_slice(scratch.get(..written).unwrap_or_default());
                    let ReadFieldResult::Field { record_end } = result else { continue };
                    // A cell may run over lines, but one that has swallowed whole rows is a stray quote.
                    if cell.contains(&b'\n') && memchr::memchr_iter(self.delimiter, &cell).count() > 2 {
                        return Err(unclosed());
                    }
                    record.push(&decode::text(&cell));
                    cell.clear();
                    if record_end {
                        return Ok(());
                    }
                }
            }
            if cell.len() + record.text.len() > MOST_LINE {
                return Err(line_too_long());
            }
            if !self.advance()? {
                return Err(unclosed());
            }
        }
    }
}
