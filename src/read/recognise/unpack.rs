//! Looks inside gzip and zip, within limits, and hands on what it finds.

use std::cell::Cell;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::gzip::Gzip;
use super::parts::{FilePart, gather};
use super::{ahead, book_days, text, workbook};
use crate::job::Progress;
use crate::model::Date;
use crate::model::text::harmless;
use crate::read::circular;
use crate::read::decode::{head, whole};
use crate::read::error::ReadFailure;
use crate::read::fault::Fault;
use crate::read::grid::pdf;
use crate::read::request::ReadRequest;
use crate::read::source::{Source, own_output};
use crate::read::values::date;

const MOST_UNPACKED: u64 = 1 << 30;
/// A zip or workbook is read from its end, so it is held in memory.
const MOST_ARCHIVE_MIB: u64 = 128;
const MOST_ENTRIES: usize = 1_000;
const MOST_DEPTH: u8 = 3;

/// Everything that a file holds.
pub fn sources(
    name: &str,
    input: &mut (dyn Read + Send),
    request: ReadRequest,
) -> Result<Vec<Source>, ReadFailure> {
    open(name, input, request, Nesting { depth: 0, unpacked: &Cell::new(0) })
}

/// How far the unpacking of one file has gone.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    /// How many archives lie around the part in hand.
    depth: u8,
    /// The bytes unpacked so far, over all entries and layers.
    unpacked: &'a Cell<u64>,
}

impl Nesting<'_> {
    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

fn open(
    name: &str,
    input: &mut (dyn Read + Send),
    request: ReadRequest,
    nesting: Nesting,
) -> Result<Vec<Source>, ReadFailure> {
    if nesting.depth > MOST_DEPTH {
        let why = "its archives are nested more than three deep: unpack it first";
        return Err(Fault::new(why).into());
    }

    // The signatures are those of gzip, zip, the old Excel format and PDF, in that order.
    let magic = head(input, 64)?;
    let mut input = magic.as_slice().chain(input);
    match magic.trim_ascii_start() {
        [0x1f, 0x8b, ..] => open_gzip(name, &mut input, request, nesting),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => {
            let bytes = whole(&mut input, MOST_ARCHIVE_MIB, "a zip or workbook")?;
            open_zip(name, &bytes, request, nesting)
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            workbook::xls(name, &whole(&mut input, 32, "an .xls workbook")?, request)
        }
        [b'%', b'P', b'D', b'F', ..] => Ok(vec![read_pdf(name, &mut input, request)?]),
        _ => {
            let mut input =
                Metered { input, unpacked: nesting.unpacked, progress: request.progress };
            Ok(book_days::split(text::read(name, &mut input, request)?))
        }
    }
}

/// A glance unpacks as little as it can. A whole file is unpacked on another core while it is parsed.
fn open_gzip(
    name: &str,
    input: &mut (dyn Read + Send),
    request: ReadRequest,
    nesting: Nesting,
) -> Result<Vec<Source>, ReadFailure> {
    let mut gzip = Gzip::new(input, if request.glance { 1 << 12 } else { 1 << 16 });
    let day = gzip.packed_on();

    let sources = if request.glance {
        open(name, &mut gzip, request, nesting.deeper())?
    } else {
        ahead::with(gzip, |mut ahead| open(name, &mut ahead, request, nesting.deeper()))?
    };
    Ok(packed_on(day, sources))
}

fn read_pdf(name: &str, input: &mut dyn Read, request: ReadRequest) -> Result<Source, Fault> {
    let text = pdf::text(whole(input, pdf::MOST_MIB, "a PDF")?, request.progress)?;
    if request.glance && own_output::is_report_text(text.as_bytes()) {
        return Err(own_output::refusal());
    }

    match circular::parse_notice(&text, request.vouched_for) {
        Some(circular) => Ok(Source::of_circular(name, circular)),
        None => Err(Fault::foreign(
            "this PDF is not an adjustment circular: it names no symbol and action, or is far too long",
        )),
    }
}

type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A file in a zip.
struct ZipEntry {
    index: usize,
    path: String,
}

/// An `.xlsx` workbook is a zip too.
fn open_zip(
    name: &str,
    bytes: &[u8],
    request: ReadRequest,
    nesting: Nesting,
) -> Result<Vec<Source>, ReadFailure> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let entries = entries(&mut archive)?;
    if entries.iter().any(|entry| entry.path.starts_with("xl/workbook")) {
        return workbook::xlsx(name, bytes, request);
    }

    let is_alone = entries.len() == 1;
    // A symbol or action that the user gave cannot tell which of several files is the notice.
    let request = ReadRequest { vouched_for: request.vouched_for && is_alone, ..request };

    let parts = entries.into_iter().map(|entry| {
        let own_name = harmless(entry.path.rsplit('/').next().unwrap_or_default()).into_owned();
        // A zip's only file goes by the zip's name, unless its own bears a date.
        let shown = if is_alone && date::in_name(&own_name).is_none() { name } else { &own_name };
        let sources = open_entry(shown, &mut archive, entry.index, request, nesting);
        FilePart { name: own_name, sources }
    });
    gather(parts, "the zip holds no file")
}

/// A zip's files, if they are within the limits by the sizes that it declares.
fn entries(archive: &mut Zip) -> Result<Vec<ZipEntry>, Fault> {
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
            entries.push(ZipEntry { index, path });
        }
    }

    if declared > MOST_UNPACKED { Err(too_large()) } else { Ok(entries) }
}

fn open_entry(
    name: &str,
    archive: &mut Zip,
    index: usize,
    request: ReadRequest,
    nesting: Nesting,
) -> Result<Vec<Source>, ReadFailure> {
    let mut entry = archive.by_index(index).map_err(damaged)?;
    let day = entry.last_modified().and_then(day_of);
    Ok(packed_on(day, open(name, &mut entry, request, nesting.deeper())?))
}

fn day_of(time: zip::DateTime) -> Option<Date> {
    date::plausible(Date::from_ymd_opt(time.year().into(), time.month().into(), time.day().into())?)
}

/// Notes the day on which sources were packed. Of nested archives, the innermost was made first, and its day is kept.
fn packed_on(day: Option<Date>, mut sources: Vec<Source>) -> Vec<Source> {
    for source in &mut sources {
        source.clues.packed = source.clues.packed.or(day);
    }
    sources
}

fn damaged(error: ZipError) -> Fault {
    Fault::new(format!("the zip is truncated, damaged or encrypted ({error}): download it again"))
}

fn too_large() -> Fault {
    Fault::new(
        "it holds more than 1 GiB, the most that is read: check that it is the right file, or split it",
    )
}

/// Counts the bytes that are unpacked, and fails once they are too many or the load is cancelled.
struct Metered<'a, R> {
    input: R,
    unpacked: &'a Cell<u64>,
    progress: &'a Progress,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        let unpacked = self.unpacked.get() + count as u64;
        self.unpacked.set(unpacked);

        self.progress.advance(0).map_err(|cancelled| io::Error::other(Fault::from(cancelled)))?;
        if unpacked > MOST_UNPACKED { Err(io::Error::other(too_large())) } else { Ok(count) }
    }
}
