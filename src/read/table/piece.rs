//! A piece of a large book, read by itself on another core.
//!
//! Some rows mean something only with those before them: a client's heading, a missing side, a remark under the
//! table. So a piece counts only if each of its lines was a position and nothing more. Any other is read again in
//! its turn, which also gives its error the right line.

use std::sync::Mutex;

use super::header::Header;
use super::layout::Holds;
use super::positions::FINISHED;
use super::reader::Reader;
use crate::read::Request;
use crate::read::columns::Role;
use crate::read::grid::{Delimited, Dialect};
use crate::read::source::Source;

/// Bytes enough to be worth a thread, and how many such pieces are held at once.
const SIZE: usize = 1 << 19;
pub const BLOCK: usize = 8 * SIZE;

pub fn suits(header: &Header) -> bool {
    let is_row_by_row = match header.layout.holds {
        Holds::Positions => !header.has(Role::Side),
        // Every order must have a side, so one row's has no bearing on another's.
        Holds::Orders => true,
        _ => false,
    };
    is_row_by_row && !header.has(Role::Contract) && !header.has_own_date_column()
}

pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub lines: u64,
    /// Its own, since a header remembers what it has read.
    header: Mutex<Header>,
}

impl<'a> Piece<'a> {
    /// `block` is whole lines.
    pub fn cut(mut block: &'a [u8], header: &Header, dialect: Dialect) -> Vec<Self> {
        let mut pieces = Vec::new();
        while !block.is_empty() {
            let end = block.get(SIZE..).and_then(|rest| memchr::memchr(dialect.terminator, rest));
            let bytes = block
                .split_off(..end.map_or(block.len(), |end| SIZE + end + 1))
                .unwrap_or_default();
            let lines = memchr::memchr_iter(dialect.terminator, bytes).count() as u64;
            pieces.push(Self { bytes, lines, header: Mutex::new(header.clone()) });
        }
        pieces
    }

    /// `None` unless every line gave a position or an order, open or not, and there is nothing to say about any.
    pub fn read_alone(&self, request: Request, dialect: Dialect) -> Option<Source> {
        let (header, mut bytes) = (self.header.lock().ok()?, self.bytes);
        let mut reader = Reader::new("", &header, request);
        reader.take_some(&mut Delimited::new(&mut bytes, dialect), dialect, usize::MAX).ok()?;
        let source = reader.finish().ok()?;
        let ended: u64 = source.skipped.get(FINISHED).copied().unwrap_or(0);
        (source.rows + ended == self.lines
            && source.warnings.is_empty()
            && source.notes == header.notes())
        .then_some(source)
    }
}
