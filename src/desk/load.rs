//! Loading files and folders. It touches no state, so it can run on any thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Settings;
use super::fetch::{Fetch, Outcome};
use super::skipped::Skipped;
use super::watch::{Arrival, Folder};
use crate::job::{Progress, parallel};
use crate::market::{BrokenFile, Extent, FileKind, LoadedSource, Standing, Unread};
use crate::model::{Grouping, Symbol};
use crate::read::{self, Choices, Content, FileId, Question, ReadError, Request, Source};

pub const PASTED: &str = "pasted text";

#[derive(Debug, Clone, Default)]
pub struct Job {
    pub paths: Vec<PathBuf>,
    /// Files that have landed in a loaded folder.
    pub arrived: Vec<Arrival>,
    /// Gives what `paths` leave out.
    pub data_folder: Option<PathBuf>,
    /// The folder of downloads, which gives what both leave out. It need not exist.
    pub downloads: Option<PathBuf>,
    /// What to download first.
    pub fetch: Option<Fetch>,
    /// `paths` are only to compare with.
    pub to_compare: bool,
    /// A folder's file that was only glanced at, and is now needed in full.
    pub needed: Option<FileId>,
    /// Keep only this symbol's contracts.
    pub symbol: Option<Symbol>,
    /// The user says what a named or pasted notice is about, so that it need not say so itself.
    pub vouched_for: bool,
    /// Text that was pasted, read like a file.
    pub pasted: Option<String>,
    pub choices: Arc<Choices>,
}

impl Job {
    pub fn to_read(unread: &Unread) -> Self {
        Self { needed: Some(unread.source.id.file.clone()), ..Self::default() }
    }
}

/// Where a table can be read again from.
#[derive(Debug, Clone)]
pub enum Found {
    InFile(PathBuf),
    Pasted(String),
}

/// A table whose columns the user can be asked about.
#[derive(Debug, Clone)]
pub struct Asked {
    pub name: String,
    pub found: Found,
    pub question: Question,
    /// It could not be read without an answer.
    pub is_unread: bool,
}

#[derive(Debug, Default)]
pub struct Loaded {
    pub sources: Vec<LoadedSource>,
    /// Files of a folder that were passed over, each with the reason.
    pub skipped: Vec<Skipped>,
    pub errors: Vec<String>,
    /// The folders as they stood when they were read.
    pub folders: Vec<Folder>,
    /// Named tables that were not read, each with its error, as their columns are in doubt.
    pub in_doubt: Vec<(Asked, String)>,
    /// The text that the sources were read from, if it was pasted.
    pub pasted: Option<String>,
    /// The needed file, if it could not be read.
    pub failed: Option<(FileId, ReadError)>,
}

impl Loaded {
    fn add(&mut self, read: Result<Vec<Source>, ReadError>, standing: Standing) {
        match read {
            Ok(sources) => self.sources.extend(
                sources.into_iter().map(|one| LoadedSource::new(one, standing, Extent::Whole)),
            ),
            Err(error) => self.errors.push(error.to_string()),
        }
    }

    fn add_named(&mut self, read: Result<Vec<Source>, ReadError>, name: String, found: Found) {
        if let Err(error) = &read
            && let Some(question) = error.question().cloned()
        {
            return self
                .in_doubt
                .push((Asked { name, found, question, is_unread: true }, error.to_string()));
        }
        self.add(read, Standing::Named);
    }

    fn skip(&mut self, file: &Arrival, error: Option<ReadError>) {
        let name = read::name_of(&file.path);
        let why = match &error {
            Some(error) if error.question().is_some() && !error.is_foreign() => {
                format!("{error}. Open it by name to settle that")
            }
            Some(error) => error.to_string(),
            None => format!("{name}: a scenario is opened only by its name"),
        };
        let (id, changed) = (FileId::of_path(&file.path), read::changed(&file.path));
        self.skipped.push(Skipped {
            file: BrokenFile { id, name, standing: file.standing, changed, why },
            error,
        });
    }

    /// Without a folder's undated books, which could be of any day and so check nothing.
    pub fn files_to_compare(&self) -> Vec<FileId> {
        let is_vague = |loaded: &LoadedSource| {
            let clues = loaded.clues();
            loaded.kind() == FileKind::Book
                && loaded.extent == Extent::Glance
                && clues.stated.is_empty()
                && clues.in_name.is_none()
        };
        let mut files = self.files();
        files.retain(|file| {
            !self.sources.iter().any(|loaded| loaded.id().file == *file && is_vague(loaded))
        });
        files
    }

    pub fn files(&self) -> Vec<FileId> {
        let mut files: Vec<FileId> =
            self.sources.iter().map(|loaded| loaded.id().file.clone()).collect();
        files.dedup();
        files
    }
}

pub fn files(job: &Job, progress: &Progress) -> Loaded {
    let request = Request { symbol: job.symbol.as_ref(), ..Request::whole(&job.choices, progress) };
    let of_named = Request { vouched_for: job.vouched_for, ..request };
    let standing = |usual| if job.to_compare { Standing::ToCompare } else { usual };
    let (folders, files): (Vec<&PathBuf>, Vec<&PathBuf>) =
        job.paths.iter().partition(|path| path.is_dir());
    let mut loaded = Loaded::default();
    if let Some(fetch) = &job.fetch {
        loaded.errors = download(fetch, request);
    }
    for (&path, read) in files.iter().zip(parallel::map(&files, |path| read::file(path, of_named)))
    {
        if job.to_compare || path == Path::new("-") {
            loaded.add(read, standing(Standing::Named));
        } else {
            loaded.add_named(read, read::name_of(path), Found::InFile(path.clone()));
        }
    }
    if let Some(text) = &job.pasted {
        loaded.add_named(pasted(text, of_named), PASTED.to_owned(), Found::Pasted(text.clone()));
        loaded.pasted = Some(text.clone());
    }
    if let Some((file, path)) = job.needed.as_ref().and_then(|file| Some((file, file.path()?))) {
        // It keeps the standing that it had, since that is never worse than this one.
        match read::file(path, request) {
            Ok(sources) => loaded.add(Ok(sources), Standing::ToCompare),
            Err(error) => loaded.failed = Some((file.clone(), error)),
        }
    }
    glance_at(&job.arrived, request, &mut loaded);
    for path in folders {
        let before = (loaded.sources.len(), loaded.errors.len());
        folder(path, standing(Standing::InFolder), request, &mut loaded);
        if (loaded.sources.len(), loaded.errors.len()) == before {
            loaded.errors.push(format!(
                "{}: the folder gave no file to load: name the files themselves",
                path.display()
            ));
        }
    }
    if let Some(path) = &job.data_folder {
        folder(&Settings::expand(path), Standing::InDataFolder, request, &mut loaded);
    }
    if let Some(path) = job.downloads.as_ref().filter(|path| path.is_dir()) {
        folder(path, Standing::Downloaded, request, &mut loaded);
    }
    loaded
}

/// Returns what failed, and what to do about it.
fn download(fetch: &Fetch, request: Request) -> Vec<String> {
    let outcomes = fetch.run(request.choices, request.progress, |_| {});
    request.progress.name(String::new());
    let outcomes = match outcomes {
        Ok(outcomes) => outcomes,
        Err(why) => return vec![why.0],
    };
    let failed = outcomes.iter().filter(|outcome| matches!(outcome, Outcome::Failed { .. }));
    let mut errors: Vec<String> = failed.map(|outcome| outcome.describe(Grouping::None)).collect();
    if !errors.is_empty() {
        errors.push(fetch.by_hand());
    }
    errors
}

/// Reads pasted text like a file. Pasting the same text again gives the same source.
fn pasted(text: &str, request: Request) -> Result<Vec<Source>, ReadError> {
    // Terminals send a paste's line breaks as carriage returns, and its last line may have none.
    let lines = format!("{text}\n").replace("\r\n", "\n").replace('\r', "\n");
    let mut sources = read::stream(PASTED, lines.as_bytes(), request)?;
    let mut sum = flate2::Crc::new();
    sum.update(lines.as_bytes());
    for source in &mut sources {
        source.id.file = FileId::Pasted(sum.sum());
    }
    Ok(sources)
}

fn folder(path: &Path, standing: Standing, request: Request, loaded: &mut Loaded) {
    match Folder::open(path, standing) {
        Ok(folder) => {
            glance_at(&folder.files().collect::<Vec<_>>(), request, loaded);
            loaded.folders.push(folder);
        }
        Err(error) => loaded.errors.push(format!(
            "{}: the folder cannot be read ({error}): check the path",
            path.display()
        )),
    }
}

/// Reads the start of each of a folder's files. Those of one day's state are left at that until
/// they are needed.
fn glance_at(files: &[Arrival], request: Request, loaded: &mut Loaded) {
    let glance =
        |file: &Arrival| read::file(&file.path, Request { symbol: None, glance: true, ..request });
    for (file, glanced) in files.iter().zip(parallel::map(files, glance)) {
        let sources = match glanced {
            Ok(sources) => sources,
            Err(error) => {
                loaded.skip(file, Some(error));
                continue;
            }
        };

        if sources.iter().any(|source| source.content.kind() == FileKind::Scenario) {
            loaded.skip(file, None);
        } else if sources.iter().any(must_be_read_at_once) {
            match read::file(&file.path, request) {
                Ok(whole) => loaded.add(Ok(whole), file.standing),
                Err(error) => loaded.skip(file, Some(error)),
            }
        } else {
            for source in sources {
                let extent = if source.content.kind().is_of_a_day() {
                    Extent::Glance
                } else {
                    Extent::Whole
                };
                loaded.sources.push(LoadedSource::new(source, file.standing, extent));
            }
        }
    }
}

/// Whether the start of a file is too little to tell when it is needed.
fn must_be_read_at_once(source: &Source) -> bool {
    let Content::Positions(book) = &source.content else {
        return source.content.kind() == FileKind::Actions;
    };
    // The clearing house's file is of one symbol, and a book with a date column may have many days.
    let may_have_other_days = source.columns.is_some()
        && source.clues.stated.first().is_some_and(|&day| Some(day) != source.clues.in_name);
    book.clearing.is_some() || may_have_other_days
}
