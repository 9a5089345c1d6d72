//! A piece of a large book, read by itself on another core.
//!
//! Some rows mean something only with those before them: a client's heading, a missing side, a remark under the
//! table. So a piece counts only if each of its lines was a position and nothing more. Any other is read again in
//! its turn, which also gives its error the right line.

use std::sync::Mutex;

use super::TableReader;
use crate::read::columns::Role;
use crate::read::grid::{Delimited, Dialect};
use crate::read::request::ReadRequest;
use crate::read::source::Source;
use crate::read::table::header::Header;
use crate::read::table::layouts::Holds;
use crate::read::table::sinks::FINISHED;

/// Bytes enough to be worth a thread. Larger pieces leave more memory behind in each thread's allocator.
const PIECE_BYTES: usize = 1 << 18;
/// The bytes of all the pieces that are held at once.
pub const BLOCK_BYTES: usize = 8 * PIECE_BYTES;

/// Whether a table's rows can mean the same in pieces as they do together.
pub fn suits(header: &Header) -> bool {
    let is_row_by_row = match header.layout.holds {
        Holds::Positions => !header.has(Role::Side),
        // Every order must have a side, so one row's has no bearing on another's.
        Holds::Orders => true,
        _ => false,
    };
    is_row_by_row && !header.has(Role::Contract) && !header.has_own_date_column()
}

pub struct BookPiece<'a> {
    pub bytes: &'a [u8],
    pub lines: u64,
    /// Each piece has a header of its own, since a header remembers what it has read.
    header: Mutex<Header>,
}

impl<'a> BookPiece<'a> {
    /// `block` is whole lines.
    pub fn cut(mut block: &'a [u8], header: &Header, dialect: Dialect) -> Vec<Self> {
        let mut pieces = Vec::new();
        while !block.is_empty() {
            let beyond = block.get(PIECE_BYTES..).unwrap_or_default();
            let length = match memchr::memchr(dialect.terminator, beyond) {
                Some(line_end) => PIECE_BYTES + line_end + 1,
                None => block.len(),
            };

            let bytes = block.split_off(..length).unwrap_or_default();
            let lines = memchr::memchr_iter(dialect.terminator, bytes).count() as u64;
            pieces.push(Self { bytes, lines, header: Mutex::new(header.clone()) });
        }
        pieces
    }

    /// `None` unless every line gave a position or an order, open or not, and there is nothing to say about any.
    pub fn read_alone(&self, request: ReadRequest, dialect: Dialect) -> Option<Source> {
        let header = self.header.lock().ok()?;
        let mut bytes = self.bytes;
        let mut reader = TableReader::new("", &header, request);
        reader.take_lines(&mut Delimited::new(&mut bytes, dialect), dialect, usize::MAX).ok()?;
        let source = reader.finish().ok()?;

        let finished = source.skipped.get(FINISHED).copied().unwrap_or(0);
        let stands_alone = source.rows + finished == self.lines
            && source.warnings.is_empty()
            && source.notes == header.notes();
        stands_alone.then_some(source)
    }
}
