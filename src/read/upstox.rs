//! Upstox's instrument list: a JSON array, read one entry at a time and handed on as table rows.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, Read};

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::table::{self, Header, Reader, Record};
use super::{Fault, Request, Source};

/// Values are kept as written, so that no price passes through a float.
type Raw = Option<Box<RawValue>>;

#[derive(Deserialize)]
struct Entry {
    segment: Raw,
    underlying_symbol: Raw,
    underlying_type: Raw,
    expiry: Raw,
    instrument_type: Raw,
    strike_price: Raw,
    lot_size: Raw,
    freeze_quantity: Raw,
    tick_size: Raw,
    exchange_token: Raw,
}

/// Refuses an entry longer than a table's line may be.
struct Bounded<'a>(&'a mut dyn Read, &'a Cell<usize>);

impl Read for Bounded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.set(self.1.get() + count);
        if self.1.get() > table::MOST_LINE { Err(io::Error::other(table::line_too_long())) } else { Ok(count) }
    }
}

struct Entries<'a, 'r> {
    reader: &'a mut Reader<'r>,
    length: &'a Cell<usize>,
    /// Why reading stopped early, if it did.
    stopped: &'a mut Option<Result<(), Fault>>,
}

impl<'de> Visitor<'de> for Entries<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of instruments")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let mut record = Record::default();
        while let Some(e) = entries.next_element::<Entry>()? {
            self.length.set(0);
            let (first, second) = (
                [e.segment, e.underlying_symbol, e.underlying_type, e.expiry, e.instrument_type],
                [e.strike_price, e.lot_size, e.freeze_quantity, e.tick_size, e.exchange_token],
            );
            let text =
                |raw: Raw| raw.map(|raw| serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned()));
            record.fill(record.line + 1, first.into_iter().chain(second).map(|raw| text(raw).unwrap_or_default()));
            let taken = self.reader.take(&record);
            if taken.is_err() || self.reader.has_enough() {
                *self.stopped = Some(taken);
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

pub fn read(name: &str, input: &mut dyn Read, request: Request) -> Result<Source, Fault> {
    let (header, length, mut stopped) = (Header::upstox(), Cell::new(0), None);
    let mut reader = Reader::new(&header, request);
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(Bounded(input, &length)));
    let walked = json.deserialize_seq(Entries { reader: &mut reader, length: &length, stopped: &mut stopped });
    match (stopped, walked.and_then(|()| json.end())) {
        (Some(taken), _) => taken?,
        (None, Err(error)) if error.is_io() => return Err(io::Error::from(error).into()),
        (None, Err(error)) => {
            return Err(Fault::new(format!("the JSON is truncated or damaged ({error}): download it again")));
        }
        (None, Ok(())) => {}
    }
    reader.finish(name)
}
