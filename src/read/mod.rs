//! Bytes to model: unpack, decode, recognise by content, parse.

pub mod circular;
pub mod columns;
mod decode;
mod error;
mod fault;
pub mod grid;
mod recognise;
mod source;
mod table;
mod values;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::job::Progress;
use crate::model::Symbol;
use crate::model::text::harmless;
use chrono::{DateTime, Utc};
pub use error::{ReadError, Recognised};
pub use fault::Cause;
use fault::Fault;
pub use grid::pdf;
pub use recognise::scenario::{from_toml, parse_scenario};
use recognise::unpack;
pub use recognise::workbook::panic_is_caught;
pub use source::Question;
pub use source::clues::{Clues, Dating, VERSION_WORDS, series_of};
pub use source::{
    Book, Clearing, Content, ContractFile, Event, FileId, FileKind, Listing, NewName, Source,
    SourceId,
};
pub use table::Choices;
pub use values::trading_symbol::is_index;
pub use values::{date, notation, number};

/// What is wanted from a file.
#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    /// From an exchange's or broker's contracts and prices, keep only this symbol's rows, and count the rest.
    pub symbol: Option<&'a Symbol>,
    /// The file merely lies in a folder. Read just enough to learn its layout and date, and refuse
    /// it if it is a report of our own.
    pub glance: bool,
    /// The user gives a notice's symbol, action or ex-date, or is about to be asked for them.
    pub vouched_for: bool,
    /// What the user has said about the columns of some tables.
    pub choices: &'a Choices,
    pub progress: &'a Progress,
}

impl<'a> Request<'a> {
    /// All of a file, taken on its own merits.
    pub fn whole(choices: &'a Choices, progress: &'a Progress) -> Self {
        Self { symbol: None, glance: false, vouched_for: false, choices, progress }
    }
}

struct Watched<'a, R> {
    input: R,
    progress: &'a Progress,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.progress
            .advance(count)
            .map_err(|cancelled| io::Error::other(Fault::from(cancelled)))?;
        Ok(count)
    }
}

/// The name under which a path is shown.
pub fn name_of(path: &Path) -> String {
    harmless(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()).into_owned()
}

/// Reads a file, or standard input for `-`. An archive or workbook may hold several sources.
pub fn file(path: &Path, request: Request) -> Result<Vec<Source>, ReadError> {
    if path == Path::new("-") {
        return stream("standard input", io::stdin(), request);
    }
    let shown = path.to_string_lossy();
    let file = File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            Fault::new("there is no such file: check the path").in_file(&shown)
        }
        _ => Fault::new(format!("it cannot be opened ({error}): check that you may read it"))
            .in_file(&shown),
    })?;
    let about = file.metadata().ok();
    if !request.glance {
        request.progress.expect(about.as_ref().map_or(0, |about| about.len()));
    }
    let name = name_of(path);
    Ok(identified(unpacked(&name, file, request)?, &FileId::of_path(path), changed(path)))
}

/// When a file was last changed.
pub fn changed(path: &Path) -> Option<DateTime<Utc>> {
    Some(path.metadata().ok()?.modified().ok()?.into())
}

/// Reads what has no path, such as pasted text. Its name is its identity.
pub fn stream(
    name: &str,
    input: impl Read + Send,
    request: Request,
) -> Result<Vec<Source>, ReadError> {
    Ok(identified(unpacked(name, input, request)?, &FileId::Stream(name.into()), Some(Utc::now())))
}

fn unpacked(
    name: &str,
    input: impl Read + Send,
    request: Request,
) -> Result<Vec<Source>, ReadError> {
    let mut input = Watched { input, progress: request.progress };
    let sources = unpack::open(name, &mut input, request, &unpack::Budget::default(), 0)
        .map_err(|fault| fault.in_file(name))?;

    let is_an_annexure = |source: &Source| matches!(&source.content, Content::Circular(read) if read.is_only_an_annexure() && read.symbol.is_none());
    if request.glance && sources.iter().all(is_an_annexure) {
        let why = "this annexure names no symbol: open it by name, together with its circular";
        return Err(Fault::foreign(why).in_file(name));
    }
    Ok(sources)
}

fn identified(
    mut sources: Vec<Source>,
    file: &FileId,
    changed: Option<DateTime<Utc>>,
) -> Vec<Source> {
    for (part, source) in sources.iter_mut().enumerate() {
        source.id = SourceId { file: file.clone(), part };
        source.clues.changed = changed;
        if let Content::Positions(book) | Content::Orders(book) = &mut source.content {
            book.take_samples();
        }
    }
    sources
}

#[cfg(test)]
mod tests;
