//! Loading files and folders. It touches no state, so it can run on any thread.

use std::collections::BTreeMap;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::{DateTime, Local};

use super::Settings;
use crate::model::{Date, Symbol};
use crate::read::{self, Content, Progress, ReadError, Request, Source};

#[derive(Debug, Clone, Default)]
pub struct Job {
    pub paths: Vec<PathBuf>,
    /// Gives what `paths` leave out.
    pub data_folder: Option<PathBuf>,
    /// Keep only this symbol's contracts.
    pub symbol: Option<Symbol>,
    /// Text that was pasted, read like a file.
    pub pasted: Option<String>,
}

#[derive(Debug, Default)]
pub struct Loaded {
    pub sources: Vec<Source>,
    /// Files of a folder that were passed over, each with the reason.
    pub skipped: Vec<String>,
    pub errors: Vec<String>,
}

impl Loaded {
    fn add(&mut self, read: Result<Vec<Source>, ReadError>) {
        match read {
            Ok(sources) => self.sources.extend(sources),
            Err(error) => self.errors.push(error.to_string()),
        }
    }
}

pub fn files(job: &Job, progress: &Progress) -> Loaded {
    let request = Request { symbol: job.symbol.as_ref(), glance: false, progress };
    let (folders, files): (Vec<&PathBuf>, Vec<&PathBuf>) = job.paths.iter().partition(|path| path.is_dir());
    let mut loaded = Loaded::default();
    files.into_iter().for_each(|path| loaded.add(read::file(path, request)));
    if let Some(text) = &job.pasted {
        // Terminals send a paste's line breaks as carriage returns, and its last line may have none.
        let lines = format!("{text}\n").replace("\r\n", "\n").replace('\r', "\n");
        loaded.add(read::stream("pasted text", lines.as_bytes(), request));
    }
    loaded.sources.iter_mut().for_each(|source| source.named = true);
    for path in folders {
        let before = loaded.sources.len();
        folder(path, request, &mut loaded);
        if loaded.sources.len() == before {
            loaded
                .errors
                .push(format!("{}: the folder gave no file to load: name the files themselves", path.display()));
        }
    }
    job.data_folder.iter().for_each(|path| folder(&Settings::expand(path), request, &mut loaded));
    loaded
}

/// Loads the newest file of each layout, unless its kind of content is loaded already. If the newest turns out
/// to be broken, an older one is not put in its place: stale figures are worse than none.
fn folder(path: &Path, request: Request, loaded: &mut Loaded) {
    let entries = match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()),
        Err(error) => {
            return loaded
                .errors
                .push(format!("{}: the folder cannot be read ({error}): check the path", path.display()));
        }
    };
    let mut paths: Vec<PathBuf> =
        entries.filter(|path| path.is_file() && !read::name_of(path).starts_with('.')).collect();
    paths.sort();
    let mut by_layout: BTreeMap<&str, Vec<(Date, SystemTime, PathBuf)>> = BTreeMap::new();
    for path in paths.into_iter().take_while(|_| !request.progress.is_cancelled()) {
        let name = read::name_of(&path);
        let source = match read::file(&path, Request { glance: true, symbol: None, ..request })
            .map(|sources| sources.into_iter().next())
        {
            Ok(Some(source)) => source,
            Ok(None) => continue,
            Err(error) => {
                loaded.skipped.push(error.to_string());
                continue;
            }
        };
        let modified = path.metadata().and_then(|about| about.modified()).unwrap_or(SystemTime::UNIX_EPOCH);
        let date = match &source.content {
            Content::Scenario(_) => {
                loaded.skipped.push(format!("{name}: a scenario is opened only by its name"));
                continue;
            }
            content if loaded.sources.iter().any(|other| discriminant(&other.content) == discriminant(content)) => {
                loaded.skipped.push(format!("{name}: another file of its kind was given"));
                continue;
            }
            Content::Circular(circular) => circular.ex_date,
            _ => source.date,
        };
        let changed = DateTime::<Local>::from(modified).date_naive();
        let date =
            date.unwrap_or_else(|| read::date::year_in_name(&name).map_or(changed, |year_end| year_end.min(changed)));
        by_layout.entry(source.layout).or_default().push((date, modified, path));
    }
    for mut found in by_layout.into_values() {
        found.sort();
        let Some((.., newest)) = found.pop() else { continue };
        let older =
            |(.., path): (_, _, PathBuf)| format!("{}: {} is newer", read::name_of(&path), read::name_of(&newest));
        loaded.skipped.extend(found.into_iter().map(older));
        loaded.add(read::file(&newest, request));
    }
}
