//! Text encodings, decided in one place.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::read::fault::Fault;

/// The stream without its byte-order mark, and turned into UTF-8 if it is UTF-16.
pub fn stream<'a>(input: &'a mut dyn Read) -> Result<Box<dyn Read + 'a>, Fault> {
    let mut start = head(input, 4)?;
    let marked = Encoding::for_bom(&start);
    let encoding = match (marked, start.as_slice()) {
        (_, [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]) => {
            return Err(Fault::new("it is UTF-32 text: save it as UTF-8"));
        }
        (Some((encoding, _)), _) => Some(encoding),
        // Without a mark, UTF-16 shows by the zero byte beside each Latin letter.
        (None, [1..=255, 0, 1..=255, 0]) => Some(UTF_16LE),
        (None, [0, 1..=255, 0, 1..=255]) => Some(UTF_16BE),
        _ => None,
    };

    start.drain(..marked.map_or(0, |(_, length)| length));
    let rest = std::io::Cursor::new(start).chain(input);
    if encoding == Some(UTF_16LE) || encoding == Some(UTF_16BE) {
        return Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(rest)));
    }
    Ok(Box::new(rest))
}

/// UTF-8 where the bytes are that, else Windows-1252, which is what Excel writes in India.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }

    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    Cow::Owned(text)
}

/// Up to `most` bytes from the start of a stream.
pub fn head(input: &mut dyn Read, most: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    input.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A whole stream, refused if it is too long. `sort` names it in the message, as in `a PDF`.
pub fn whole(input: &mut dyn Read, most_mib: u64, sort: &str) -> Result<Vec<u8>, Fault> {
    let bytes = head(input, (most_mib << 20) + 1)?;
    if bytes.len() as u64 > most_mib << 20 {
        return Err(Fault::new(format!(
            "{sort} may be up to {most_mib} MiB, and this is larger: check that it is the right file"
        )));
    }
    Ok(bytes)
}
