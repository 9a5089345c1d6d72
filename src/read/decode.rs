//! Text encodings, decided in one place.

use std::borrow::Cow;
use std::io::Read;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Fault;
use super::unpack::head;

/// The stream without its byte-order mark, and turned into UTF-8 if it is UTF-16.
pub fn stream<'a>(input: &'a mut dyn Read) -> Result<Box<dyn Read + 'a>, Fault> {
    let mut start = head(input, 4)?;
    let marked = Encoding::for_bom(&start);
    let encoding = match (marked, start.as_slice()) {
        (_, [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]) => {
            return Err(Fault::new("it is UTF-32 text: save it as UTF-8"));
        }
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0]) => Some(UTF_16LE),
        (None, [0, 1..=255, 0, 1..=255]) => Some(UTF_16BE),
        _ => None,
    };
    start.drain(..marked.map_or(0, |(_, length)| length));
    let rest = std::io::Cursor::new(start).chain(input);
    Ok(match encoding.filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE) {
        Some(wide) => Box::new(DecodeReaderBytesBuilder::new().encoding(Some(wide)).build(rest)),
        None => Box::new(rest),
    })
}

/// UTF-8 where the bytes are that, else Windows-1252, which is what Excel writes in India.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    let piece = |chunk: Utf8Chunk| {
        format!("{}{}", chunk.valid(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0)
    };
    std::str::from_utf8(bytes)
        .map_or_else(|_| bytes.utf8_chunks().map(piece).collect::<String>().into(), Cow::Borrowed)
}

/// Without the blanks, visible or not, that copying leaves around a value.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\x1a')
    })
}
