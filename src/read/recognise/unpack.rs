//! Looks inside gzip and zip, within limits, and hands on what it finds.

use std::cell::Cell;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::gzip::Gzip;
use super::{ahead, book_days, workbook};
use crate::job::Progress;
use crate::model::Date;
use crate::model::text::harmless;
use crate::read::decode::{head, whole};
use crate::read::fault::Fault;
use crate::read::grid::pdf;
use crate::read::source::{Content, Source, own_output};
use crate::read::table::annexure;
use crate::read::values::date;
use crate::read::{Request, circular, recognise};

const MOST_UNPACKED: u64 = 1 << 30;
/// A zip or workbook is read from its end, so it is held in memory.
const MOST_ARCHIVE_MIB: u64 = 128;
const MOST_ENTRIES: usize = 1_000;
const MOST_DEPTH: u8 = 3;

/// The bytes unpacked so far from one file, over all its entries and layers.
#[derive(Default)]
pub struct Budget {
    spent: Cell<u64>,
}

fn too_large() -> Fault {
    Fault::new(
        "it holds more than 1 GiB, the most that is read: check that it is the right file, or split it",
    )
}

struct Metered<'a, R> {
    input: R,
    budget: &'a Budget,
    progress: &'a Progress,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        let spent = self.budget.spent.get() + count as u64;
        self.budget.spent.set(spent);
        self.progress.advance(0).map_err(|cancelled| io::Error::other(Fault::from(cancelled)))?;
        if spent > MOST_UNPACKED { Err(io::Error::other(too_large())) } else { Ok(count) }
    }
}

/// Notes the day on which sources were packed. The innermost archive's is kept, as the first to be made.
fn packed_on(day: Option<Date>, mut sources: Vec<Source>) -> Vec<Source> {
    for source in &mut sources {
        source.clues.packed = source.clues.packed.or(day);
    }
    sources
}

pub fn open(
    name: &str,
    input: &mut (dyn Read + Send),
    request: Request,
    budget: &Budget,
    depth: u8,
) -> Result<Vec<Source>, Fault> {
    if depth > MOST_DEPTH {
        return Err(Fault::new("its archives are nested more than three deep: unpack it first"));
    }
    let magic = head(input, 64)?;
    let mut input = magic.as_slice().chain(input);
    match magic.trim_ascii_start() {
        [0x1f, 0x8b, ..] => {
            let mut unpacked =
                Gzip::new(&mut input, if request.glance { 1 << 12 } else { 1 << 16 });
            let day = unpacked.packed_on();
            let inside =
                |input: &mut (dyn Read + Send)| open(name, input, request, budget, depth + 1);
            let sources = if request.glance {
                inside(&mut unpacked)
            } else {
                ahead::with(unpacked, |mut ahead| inside(&mut ahead))
            };
            Ok(packed_on(day, sources?))
        }
        [b'P', b'K', 3 | 5, 4 | 6, ..] => zip(
            name,
            &whole(&mut input, MOST_ARCHIVE_MIB, "a zip or workbook")?,
            request,
            budget,
            depth,
        ),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            workbook::xls(name, &whole(&mut input, 32, "an .xls workbook")?, request)
        }
        [b'%', b'P', b'D', b'F', ..] => {
            let text = pdf::text(whole(&mut input, pdf::MOST_MIB, "a PDF")?, request.progress)?;
            if request.glance && own_output::is_report_text(text.as_bytes()) {
                return Err(own_output::refusal());
            }
            let missing = || {
                Fault::foreign(
                    "this PDF is not an adjustment circular: it names no symbol and action, or is far too long",
                )
            };
            let circular =
                circular::parse_notice(&text, request.vouched_for).ok_or_else(missing)?;
            Ok(vec![Source::of_circular(name, circular)])
        }
        _ => {
            let mut input = Metered { input, budget, progress: request.progress };
            Ok(book_days::split(recognise::text(name, &mut input, request)?))
        }
    }
}

fn zip(
    name: &str,
    bytes: &[u8],
    request: Request,
    budget: &Budget,
    depth: u8,
) -> Result<Vec<Source>, Fault> {
    let damaged = |error| {
        Fault::new(format!(
            "the zip is truncated, damaged or encrypted ({error}): download it again"
        ))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MOST_ENTRIES {
        return Err(Fault::new("the zip has more than 1,000 entries: unpack the files you need"));
    }
    let mut entries = Vec::new();
    let mut declared = 0_u64;
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        declared = declared.saturating_add(entry.size());
        let path = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if !entry.is_dir() && !path.starts_with("__MACOSX") {
            entries.push((index, path));
        }
    }
    if declared > MOST_UNPACKED {
        return Err(too_large());
    }
    if entries.iter().any(|(_, path)| path.starts_with("xl/workbook")) {
        return workbook::xlsx(name, bytes, request);
    }
    let alone = entries.len() == 1;
    // What the user says of a notice does not make one of every text beside it.
    let request = Request { vouched_for: request.vouched_for && alone, ..request };
    let results = entries.into_iter().map(|(index, path)| {
        let inner = harmless(path.rsplit('/').next().unwrap_or_default()).into_owned();
        let shown =
            if alone && date::in_name(&inner).is_none() { name.to_owned() } else { inner.clone() };
        let sources = archive.by_index(index).map_err(damaged).and_then(|mut entry| {
            let day = entry.last_modified().and_then(day_of);
            Ok(packed_on(day, open(&shown, &mut entry, request, budget, depth + 1)?))
        });
        (inner, sources)
    });
    gather(results, "the zip holds no file").map(annexure::joined)
}

fn day_of(time: zip::DateTime) -> Option<Date> {
    date::plausible(Date::from_ymd_opt(time.year().into(), time.month().into(), time.day().into())?)
}

/// The sources among the parts of a zip or workbook. A part of no known layout is noted; a broken one is an error.
pub fn gather(
    parts: impl Iterator<Item = (String, Result<Vec<Source>, Fault>)>,
    if_none: &str,
) -> Result<Vec<Source>, Fault> {
    let (mut sources, mut foreign) = (Vec::new(), Vec::new());
    for (part, result) in parts {
        match result {
            Ok(found) => sources.extend(found),
            Err(fault) if fault.is_foreign() => foreign.push((part, fault)),
            Err(fault) => return Err(fault.within(part)),
        }
    }
    let Some(first) = sources.first_mut() else {
        let fault = foreign.into_iter().next().map(|(part, fault)| fault.within(part));
        return Err(fault.unwrap_or_else(|| Fault::foreign(if_none)));
    };
    for (part, fault) in foreign {
        let message = fault.to_string();
        let cause = message.split(": ").next().unwrap_or_default();
        // A table that could be mapped may hold more of the book.
        let may_hold_positions =
            fault.question().is_some() && matches!(first.content, Content::Positions(_));
        let said = if may_hold_positions { &mut first.warnings } else { &mut first.notes };
        said.push(format!("Not read: {part} ({cause})."));
    }
    Ok(sources)
}
