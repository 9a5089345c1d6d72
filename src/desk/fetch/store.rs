//! The folder of downloads: what is let in, under which name, and how much is kept.

use std::path::{Path, PathBuf};

use crate::desk::save::{self, IfExists};
use crate::job::Progress;
use crate::market::{self, FileKind};
use crate::model::Date;
use crate::read::{self, Choices, ReadRequest, Source};

/// How many downloads of one series are kept. They are the latest to be downloaded, and always
/// include the file of the newest day.
pub const MOST_KEPT: usize = 30;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeptFile {
    pub path: PathBuf,
    pub layout: &'static str,
    pub rows: u64,
    /// The day in the file's name.
    pub day: Date,
}

fn sources_in(bytes: &[u8], choices: &Choices) -> Result<Vec<Source>, String> {
    let progress = Progress::default();
    let request = ReadRequest::whole(choices, &progress);
    read::stream("what came", bytes, request).map_err(|error| error.to_string())
}

fn rows(sources: &[Source]) -> u64 {
    sources.iter().map(|source| source.rows).sum()
}

/// The extension that a file's first bytes call for, so that another program opens it too.
fn extension(bytes: &[u8], kind: FileKind) -> &'static str {
    match bytes.trim_ascii_start() {
        [0x1f, 0x8b, ..] => "gz",
        [b'P', b'K', ..] => "zip",
        [0xd0, 0xcf, ..] => "xls",
        [b'%', b'P', b'D', b'F', ..] => "pdf",
        [b'[' | b'{', ..] => "json",
        _ if kind == FileKind::Circular => "txt",
        _ => "csv",
    }
}

/// The start of a download's name, such as `contract-master-nse`. It is made from the layout and the
/// exchange, so that nothing that a server says goes into a name.
fn series(source: &Source) -> String {
    let words =
        source.layout.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.len() > 1);
    let exchanges = market::exchanges(source).into_iter().map(|exchange| exchange.name());
    words.chain(exchanges).collect::<Vec<_>>().join("-").to_lowercase()
}

/// Keeps a download if it reads as a known layout. It is named for the day that it bears, or else
/// for `day`. The `earlier` files came in the same run, and are not replaced.
pub fn keep(
    folder: &Path,
    bytes: &[u8],
    day: Date,
    earlier: &[KeptFile],
    choices: &Choices,
) -> Result<KeptFile, String> {
    let sources = sources_in(bytes, choices)?;
    let first = sources.first().filter(|first| first.content.kind() != FileKind::Scenario);
    let first = first.ok_or("what came is a saved scenario, and no market file")?;
    let kind = first.content.kind();

    let day = day_borne(first).unwrap_or(day);
    let ending = format!("_{day}.{}", extension(bytes, kind));
    let mut series = series(first);
    let path = loop {
        let path = folder.join(format!("{series}{ending}"));
        if earlier.iter().all(|kept| kept.path != path) {
            break path;
        }
        series += "-again";
    };

    let rows = rows(&sources);
    check_no_rows_are_lost(&path, kind, rows, choices)?;
    save::atomically(&path, IfExists::Replace, |out| out.write_all(bytes))
        .map_err(|error| error.to_string())?;
    prune(folder, &series, &path);
    Ok(KeptFile { path, layout: first.layout, rows, day })
}

/// The day that a file gives for itself.
fn day_borne(source: &Source) -> Option<Date> {
    let clues = &source.clues;
    let packed = if source.content.kind() == FileKind::Contracts { clues.packed } else { None };
    clues.written.map(|moment| moment.date()).or(clues.stated.first().copied()).or(packed)
}

/// Refuses a download with fewer rows than the file that it would replace, since a table that was
/// cut at the end of a line still reads.
fn check_no_rows_are_lost(
    path: &Path,
    kind: FileKind,
    new_rows: u64,
    choices: &Choices,
) -> Result<(), String> {
    let old = std::fs::read(path).ok().and_then(|bytes| sources_in(&bytes, choices).ok());
    let old_rows = old.map_or(0, |sources| rows(&sources));

    // Only an action list may rightly lose a few rows within a day: up to a tenth.
    let least = if kind == FileKind::Actions { old_rows * 9 / 10 } else { old_rows };
    if new_rows >= least {
        return Ok(());
    }
    Err(format!(
        "what came has {new_rows} rows, and {} has {old_rows}: remove that file if the new one is \
         right",
        read::name_of(path)
    ))
}

/// Removes the oldest downloads of a series, and never a file that was saved here by hand.
fn prune(folder: &Path, series: &str, just_kept: &Path) {
    let Ok(entries) = std::fs::read_dir(folder) else { return };
    let mut downloads: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| is_of_series(path, series))
        .collect();

    // The names differ first in their day, so the greatest is the newest.
    let of_newest_day = downloads.iter().max().cloned();
    downloads.sort_by_cached_key(|path| {
        let must_stay = path == just_kept || Some(path) == of_newest_day.as_ref();
        let modified = path.metadata().and_then(|metadata| metadata.modified()).ok();
        (must_stay, modified, path.clone())
    });

    for path in downloads.iter().rev().skip(MOST_KEPT) {
        // A file that cannot be removed is tried again at the next download.
        let _ = std::fs::remove_file(path);
    }
}

/// Whether a file has one of our own names: `SERIES_DAY.EXTENSION`.
fn is_of_series(path: &Path, series: &str) -> bool {
    read::name_of(path)
        .strip_prefix(series)
        .and_then(|rest| rest.strip_prefix('_')?.split_once('.'))
        .is_some_and(|(day, _)| day.parse::<Date>().is_ok())
}
