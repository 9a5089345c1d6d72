//! Takes the rows of delimited text, with two short cuts: the lines of unwanted symbols are not split, and a large
//! book is read in pieces on every core.

use std::io::Read;

use super::piece::{self, BookPiece};
use super::{MOST_OTHER_SYMBOLS, MOST_ROWS, OTHER_SYMBOLS, TableReader};
use crate::job::parallel;
use crate::read::error::ReadFailure;
use crate::read::grid::{Delimited, Dialect, Record};
use crate::read::source::Source;

/// A book of no more rows is not worth sharing among the cores.
const ROWS_READ_ALONE: usize = 10_000;

impl TableReader<'_> {
    /// `input` is the whole text, with its header.
    pub fn take_text(&mut self, input: &mut dyn Read, dialect: Dialect) -> Result<(), ReadFailure> {
        let mut lines = Delimited::new(input, dialect);
        lines.skip_lines(self.header.start.last_line)?;

        if piece::suits(self.header) && !self.request.glance {
            self.take_lines(&mut lines, dialect, ROWS_READ_ALONE)?;
            while let Some((lines_before, block)) =
                lines.block_without_quotes(piece::BLOCK_BYTES)?
            {
                self.take_block(block, lines_before, dialect)?;
            }
        }
        self.take_lines(&mut lines, dialect, usize::MAX)
    }

    /// Takes up to `most` lines, one by one.
    pub(super) fn take_lines(
        &mut self,
        lines: &mut Delimited,
        dialect: Dialect,
        most: usize,
    ) -> Result<(), ReadFailure> {
        let wanted_width = self.header.wanted_width();
        let mut record = Record::default();
        let mut passed_over = 0;

        for _ in 0..most {
            let Some(line) = lines.next_line()? else { break };

            // A line with quotes, or a last line that may be cut short, is read whatever its symbol.
            if self.request.symbol.is_some()
                && line.is_simple()
                && self.passes_over(line.bytes, dialect.delimiter)
            {
                self.dates.see_line(line.bytes, dialect.delimiter);
                // The first row gives the time at which the file was written.
                if passed_over == 0 {
                    lines.split(&mut record, wanted_width)?;
                    self.dates.see_record(&record, self.header);
                }
                passed_over += 1;
                continue;
            }

            lines.split(&mut record, wanted_width)?;
            self.take(&record)?;
            if self.has_enough() {
                break;
            }
        }

        self.tally.skip(OTHER_SYMBOLS, passed_over);
        Ok(())
    }

    /// Whether a line is another symbol's, told without splitting it. Such lines are most of a contract master.
    fn passes_over(&mut self, line: &[u8], delimiter: u8) -> bool {
        let Some(wanted) = self.request.symbol else { return false };
        let Some(column) = self.header.filter_column() else { return false };
        let Some(cell) = line.split(|&byte| byte == delimiter).nth(column) else { return false };
        if cell.is_empty() || cell.eq_ignore_ascii_case(wanted.as_str().as_bytes()) {
            return false;
        }

        if self.other_symbols.contains(cell) {
            return true;
        }
        // A cell with anything odd in it may be the wanted symbol, spoilt.
        if !is_plain_symbol(cell) {
            return false;
        }
        if self.other_symbols.len() < MOST_OTHER_SYMBOLS {
            self.other_symbols.insert(cell.to_vec());
        }
        true
    }

    /// Reads whole lines in pieces on every core. A piece that cannot stand alone is read again in its turn.
    fn take_block(
        &mut self,
        block: &[u8],
        mut lines_before: u64,
        dialect: Dialect,
    ) -> Result<(), ReadFailure> {
        let request = self.request;
        let pieces = BookPiece::cut(block, self.header, dialect);

        // Each piece is taken in while the later ones are still being read. `in_order` hands out ranges, here of
        // one piece each.
        parallel::in_order(
            pieces.len(),
            1,
            |one| pieces.get(one.start).map(|piece| (piece, piece.read_alone(request, dialect))),
            |read| {
                let Some((piece, source)) = read else { return Ok(()) };
                self.take_piece(piece, source, lines_before, dialect)?;
                lines_before += piece.lines;
                Ok(())
            },
        )
    }

    /// `source` is what the piece gave by itself. Without one that fits, its lines are taken one by one.
    fn take_piece(
        &mut self,
        piece: &BookPiece,
        source: Option<Source>,
        lines_before: u64,
        dialect: Dialect,
    ) -> Result<(), ReadFailure> {
        let fits = self.footer.is_none() && self.tally.kept + piece.lines <= MOST_ROWS;
        if fits && source.is_some_and(|source| self.append(source)) {
            return Ok(());
        }

        let mut bytes = piece.bytes;
        let mut lines = Delimited::new(&mut bytes, dialect).after_line(lines_before);
        self.take_lines(&mut lines, dialect, usize::MAX)
    }

    /// Takes in a piece that was read alone. Returns whether the sink could.
    fn append(&mut self, mut source: Source) -> bool {
        if !self.sink.append(source.content) {
            return false;
        }

        self.tally.kept += source.rows;
        for (why, rows) in source.skipped {
            self.tally.skip(why, rows);
        }
        self.dates.stated_elsewhere.append(&mut source.clues.stated);
        true
    }
}

fn is_plain_symbol(cell: &[u8]) -> bool {
    cell.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'&' | b'-'))
}
