//! The folder of downloads: what is let in, under which name, and how much is kept.

use std::path::{Path, PathBuf};

use crate::desk::save::{self, Existing};
use crate::job::Progress;
use crate::market::{self, FileKind};
use crate::model::Date;
use crate::read::{self, Choices, Request, Source};

/// Of each kind, this many are kept: the newest day's, and the last to be downloaded.
pub const MOST_KEPT: usize = 30;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Kept {
    pub path: PathBuf,
    pub layout: &'static str,

    pub rows: u64,
    /// The day in its name.
    pub day: Date,
}

fn sources_in(bytes: &[u8], choices: &Choices) -> Result<Vec<Source>, String> {
    let progress = Progress::default();
    let request = Request::whole(choices, &progress);
    read::stream("what came", bytes, request).map_err(|error| error.to_string())
}

fn rows(sources: &[Source]) -> u64 {
    sources.iter().map(|source| source.rows).sum()
}

/// By the first bytes, so that another program opens it too.
fn ending(bytes: &[u8], holds: FileKind) -> &'static str {
    match bytes.trim_ascii_start() {
        [0x1f, 0x8b, ..] => "gz",
        [b'P', b'K', ..] => "zip",
        [0xd0, 0xcf, ..] => "xls",
        [b'%', b'P', b'D', b'F', ..] => "pdf",
        [b'[' | b'{', ..] => "json",
        _ if holds == FileKind::Circular => "txt",
        _ => "csv",
    }
}

/// `contract-master-nse`, in our own words: nothing that a server says goes into a name.
fn series(source: &Source) -> String {
    let words =
        source.layout.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.len() > 1);
    let exchanges = market::exchanges(source).into_iter().map(|exchange| exchange.name());
    words.chain(exchanges).collect::<Vec<_>>().join("-").to_lowercase()
}

/// Keeps a download if it reads as a known layout. It is named for the day that it bears, or else for `day`.
/// `earlier` came in the same run, and are not replaced.
pub fn keep(
    folder: &Path,
    bytes: &[u8],
    day: Date,
    earlier: &[Kept],
    choices: &Choices,
) -> Result<Kept, String> {
    let sources = sources_in(bytes, choices)?;
    let first = sources.first().filter(|first| first.content.kind() != FileKind::Scenario);
    let first = first.ok_or("what came is a saved scenario, and no market file")?;
    let (holds, clues) = (first.content.kind(), &first.clues);
    let borne = clues.written.map(|moment| moment.date()).or(clues.stated.first().copied());
    let day = borne.or(clues.packed.filter(|_| holds == FileKind::Contracts)).unwrap_or(day);
    let path_of = |series: &str| folder.join(format!("{series}_{day}.{}", ending(bytes, holds)));
    let mut series = series(first);
    while earlier.iter().any(|kept| kept.path == path_of(&series)) {
        series += "-again";
    }
    let path = path_of(&series);
    // A table that was cut at the end of a line still reads.
    let before = std::fs::read(&path)
        .ok()
        .and_then(|old| sources_in(&old, choices).ok())
        .map_or(0, |old| rows(&old));
    // Only an action list may rightly lose a few rows within a day.
    let least = if holds == FileKind::Actions { before * 9 / 10 } else { before };
    if rows(&sources) < least {
        let name = read::name_of(&path);
        return Err(format!(
            "what came has {} rows, and {name} has {before}: remove that file if the new one is right",
            rows(&sources)
        ));
    }
    save::atomically(&path, Existing::Replace, |out| out.write_all(bytes))
        .map_err(|error| error.to_string())?;
    prune(folder, &series, &path);
    Ok(Kept { path, layout: first.layout, rows: rows(&sources), day })
}

/// Only files with our own names are removed, and never one that was saved here by hand.
fn prune(folder: &Path, series: &str, just_kept: &Path) {
    let is_ours = |path: &PathBuf| {
        let name = read::name_of(path);
        let rest =
            name.strip_prefix(series).and_then(|rest| rest.strip_prefix('_')?.split_once('.'));
        rest.is_some_and(|(day, _)| day.parse::<Date>().is_ok())
    };
    let mut ours: Vec<PathBuf> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(is_ours)
        .collect();
    let newest_day = ours.iter().max().cloned();
    ours.sort_by_cached_key(|path| {
        (
            path == just_kept || Some(path) == newest_day.as_ref(),
            path.metadata().and_then(|about| about.modified()).ok(),
            path.clone(),
        )
    });
    // One that cannot be removed now is tried again at the next download.
    ours.iter().rev().skip(MOST_KEPT).for_each(|path| drop(std::fs::remove_file(path)));
}
