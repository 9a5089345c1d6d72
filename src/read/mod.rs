//! Bytes to model: unpack, decode, recognise by content, parse.
//!
//! Each part imports only from those above it in this table, and by their full paths.
//!
//! | Part | Job |
//! |---|---|
//! | `values` | One value from its text |
//! | `fault` | What is wrong, and where |
//! | `decode` | Text encodings |
//! | `grid` | Any format as rows of cells |
//! | `circular`, `columns` | A notice's figures; what the columns of a user's own table hold |
//! | `source` | What a file turned out to hold |
//! | `error` | What a caller learns of a file that could not be read |
//! | `toml_file` | TOML, with errors in plain words |
//! | `request` | What a caller wants from a file |
//! | `table` | Rows of cells to a source |
//! | `recognise` | What a file is, and so which reader gets it |

pub mod circular;
pub mod columns;
mod decode;
mod error;
mod fault;
pub mod grid;
mod recognise;
mod request;
mod source;
mod table;
mod toml_file;
mod values;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chrono::{DateTime, Utc};

use crate::job::Progress;
use crate::model::text::harmless;
use fault::Fault;

pub use error::{ReadError, Recognised};
pub use fault::FaultCause;
pub use grid::pdf;
pub use recognise::{panic_is_caught, parse_scenario};
pub use request::{Choices, ReadRequest};
pub use source::clues::{Clues, Dating, VERSION_WORDS, series_of};
pub use source::{
    Book, ClearingFile, ColumnQuestion, Content, ContractFile, Event, FileId, FileKind, Listing,
    NewName, Source, SourceId,
};
pub use toml_file::from_toml;
pub use values::trading_symbol::is_index;
pub use values::{date, notation, number};

/// The name under which a path is shown.
pub fn name_of(path: &Path) -> String {
    harmless(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()).into_owned()
}

/// Reads a file, or standard input for `-`. An archive or workbook may hold several sources.
pub fn file(path: &Path, request: ReadRequest) -> Result<Vec<Source>, ReadError> {
    if path == Path::new("-") {
        return stream("standard input", io::stdin(), request);
    }

    let file = open(path).map_err(|fault| ReadError::new(&path.to_string_lossy(), fault))?;
    if !request.glance {
        request.progress.add_steps(file.metadata().map_or(0, |about| about.len()));
    }

    let sources = sources_in(&name_of(path), file, request)?;
    Ok(identified(sources, &FileId::of_path(path), last_changed(path)))
}

fn open(path: &Path) -> Result<File, Fault> {
    File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Fault::new("there is no such file: check the path"),
        _ => Fault::new(format!("it cannot be opened ({error}): check that you may read it")),
    })
}

/// When a file was last changed.
pub fn last_changed(path: &Path) -> Option<DateTime<Utc>> {
    Some(path.metadata().ok()?.modified().ok()?.into())
}

/// Reads what has no path, such as pasted text. Its name is its identity.
pub fn stream(
    name: &str,
    input: impl Read + Send,
    request: ReadRequest,
) -> Result<Vec<Source>, ReadError> {
    let sources = sources_in(name, input, request)?;
    Ok(identified(sources, &FileId::Stream(name.into()), Some(Utc::now())))
}

fn sources_in(
    name: &str,
    input: impl Read + Send,
    request: ReadRequest,
) -> Result<Vec<Source>, ReadError> {
    let mut input = ProgressReader { input, progress: request.progress };
    let sources = recognise::sources(name, &mut input, request)
        .map_err(|failure| ReadError::new(name, failure))?;

    if request.glance && sources.iter().all(is_annexure_without_symbol) {
        let why = "this annexure names no symbol: open it by name, together with its circular";
        return Err(ReadError::new(name, Fault::foreign(why)));
    }
    Ok(sources)
}

fn is_annexure_without_symbol(source: &Source) -> bool {
    let Content::Circular(circular) = &source.content else { return false };
    circular.is_only_an_annexure() && circular.symbol.is_none()
}

/// Gives each source its identity and its file's time of change, and each book its samples.
fn identified(
    mut sources: Vec<Source>,
    file: &FileId,
    changed: Option<DateTime<Utc>>,
) -> Vec<Source> {
    for (part, source) in sources.iter_mut().enumerate() {
        source.id = SourceId { file: file.clone(), part };
        source.clues.changed = changed;
        if let Content::Positions(book) = &mut source.content {
            book.take_samples();
        }
    }
    sources
}

/// Reports the bytes that are read, and fails once the load is cancelled.
struct ProgressReader<'a, R> {
    input: R,
    progress: &'a Progress,
}

impl<R: Read> Read for ProgressReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.progress
            .advance(count)
            .map_err(|cancelled| io::Error::other(Fault::from(cancelled)))?;
        Ok(count)
    }
}

#[cfg(test)]
mod tests;
