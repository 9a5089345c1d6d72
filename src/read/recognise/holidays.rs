//! NSE's list of trading holidays: JSON with a list for each segment.

use std::collections::BTreeSet;
use std::io::Read;

use serde::Deserialize;

use crate::read::decode::{self, whole};
use crate::read::fault::Fault;
use crate::read::source::{Content, Source};
use crate::read::values::date;

#[derive(Deserialize)]
struct Segments {
    #[serde(rename = "FO")]
    futures_and_options: Vec<Holiday>,
}

#[derive(Deserialize)]
struct Holiday {
    #[serde(rename = "tradingDate")]
    day: String,
}

/// Whether a text starts as this list does.
pub fn is_marked(start: &[u8]) -> bool {
    start.trim_ascii_start().starts_with(b"{")
        && memchr::memmem::find(start, b"\"tradingDate\"").is_some()
}

pub fn read(name: &str, input: &mut dyn Read) -> Result<Source, Fault> {
    let bytes = whole(input, 4, "a holiday list")?;
    let segments: Segments = serde_json::from_str(&decode::text(&bytes)).map_err(|error| {
        Fault::new(format!(
            "the holiday list is damaged, or lacks the FO segment ({error}): download it again"
        ))
    })?;

    let mut holidays = BTreeSet::new();
    for (number, holiday) in (1..).zip(&segments.futures_and_options) {
        let day = date::parse(&holiday.day)
            .map_err(|why| Fault::from(why).within(format!("FO entry {number}")))?;
        holidays.insert(day);
    }
    Ok(Source::new(name, "holiday list", holidays.len(), Content::Holidays(holidays)))
}
