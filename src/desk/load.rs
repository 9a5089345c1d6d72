//! Loading files and folders. Nothing here touches state, so it can run on any thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Settings;
use super::fetch::{Fetch, FetchOutcome};
use super::skipped::Skipped;
use super::watch::{Arrival, WatchedFolder};
use crate::job::{Progress, parallel};
use crate::market::{BrokenFile, FileKind, LoadedSource, Provenance, ReadState, UnreadFile};
use crate::model::{Grouping, Symbol};
use crate::read::{self, Choices, ColumnQuestion, Content, FileId, ReadError, ReadRequest, Source};

/// What pasted text is called, in place of a file's name.
pub const PASTED: &str = "pasted text";

/// What to load, and how.
#[derive(Debug, Clone, Default)]
pub struct LoadJob {
    /// The files and folders that the user named.
    pub paths: Vec<PathBuf>,
    /// Files that have landed in a loaded folder.
    pub arrived: Vec<Arrival>,
    /// The settings' folder, which gives what `paths` leave out.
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

impl LoadJob {
    /// The job that reads the whole of a file that a result waits for.
    pub fn to_read(unread: &UnreadFile) -> Self {
        Self { needed: Some(unread.source.id.file.clone()), ..Self::default() }
    }
}

/// Where a table can be read again from.
#[derive(Debug, Clone)]
pub enum TableOrigin {
    InFile(PathBuf),
    Pasted(String),
}

/// A table whose columns the user can be asked about.
#[derive(Debug, Clone)]
pub struct TableInQuestion {
    pub name: String,
    pub origin: TableOrigin,
    pub question: ColumnQuestion,
    /// The table could not be read without an answer.
    pub is_unread: bool,
}

/// What a [`LoadJob`] gave.
#[derive(Debug, Default)]
pub struct LoadedFiles {
    pub sources: Vec<LoadedSource>,
    /// Files of a folder that were passed over, each with the reason.
    pub skipped: Vec<Skipped>,
    pub errors: Vec<String>,
    /// The folders as they stood when they were read.
    pub folders: Vec<WatchedFolder>,
    /// Named tables that were not read, each with its error, as their columns are in doubt.
    pub in_doubt: Vec<(TableInQuestion, String)>,
    /// The text that the sources were read from, if it was pasted.
    pub pasted: Option<String>,
    /// The needed file, if it could not be read.
    pub failed: Option<(FileId, ReadError)>,
}

impl LoadedFiles {
    fn add_whole(&mut self, sources: Vec<Source>, provenance: Provenance) {
        for source in sources {
            self.sources.push(LoadedSource::new(source, provenance, ReadState::Whole));
        }
    }

    fn add(&mut self, read: Result<Vec<Source>, ReadError>, provenance: Provenance) {
        match read {
            Ok(sources) => self.add_whole(sources, provenance),
            Err(error) => self.errors.push(error.to_string()),
        }
    }

    /// Adds a named file that can be read again, so that the user may be asked about its columns.
    fn add_or_ask(
        &mut self,
        read: Result<Vec<Source>, ReadError>,
        name: String,
        origin: TableOrigin,
    ) {
        if let Err(error) = &read
            && let Some(question) = error.question().cloned()
        {
            let table = TableInQuestion { name, origin, question, is_unread: true };
            self.in_doubt.push((table, error.to_string()));
        } else {
            self.add(read, Provenance::Named);
        }
    }

    /// Passes over a folder's file. One without an `error` is a scenario.
    fn skip(&mut self, file: &Arrival, error: Option<ReadError>) {
        let name = read::name_of(&file.path);
        let why = match &error {
            Some(error) if error.question().is_some() && !error.is_foreign() => {
                format!("{error}. Open it by name to settle that")
            }
            Some(error) => error.to_string(),
            None => format!("{name}: a scenario is opened only by its name"),
        };

        let file = BrokenFile {
            id: FileId::of_path(&file.path),
            name,
            provenance: file.provenance,
            changed: read::last_changed(&file.path),
            why,
        };
        self.skipped.push(Skipped { file, error });
    }

    /// The files that were loaded, but for a folder's undated books. Those could be of any day, and
    /// so check nothing.
    pub fn files_to_compare(&self) -> Vec<FileId> {
        let mut files = self.files();
        for book in self.sources.iter().filter(|source| is_undated_folder_book(source)) {
            files.retain(|file| *file != book.id().file);
        }
        files
    }

    pub fn files(&self) -> Vec<FileId> {
        let mut files: Vec<FileId> =
            self.sources.iter().map(|loaded| loaded.id().file.clone()).collect();
        files.dedup();
        files
    }
}

fn is_undated_folder_book(source: &LoadedSource) -> bool {
    let clues = source.clues();
    source.kind() == FileKind::Book
        && source.read_state == ReadState::FirstRows
        && clues.stated.is_empty()
        && clues.in_name.is_none()
}

/// Does a job. Named files are read in full, and a folder's files only as far as need be.
pub fn files(job: &LoadJob, progress: &Progress) -> LoadedFiles {
    let request =
        ReadRequest { symbol: job.symbol.as_ref(), ..ReadRequest::whole(&job.choices, progress) };
    let (folders, files): (Vec<&PathBuf>, Vec<&PathBuf>) =
        job.paths.iter().partition(|path| path.is_dir());
    let mut loaded = LoadedFiles::default();

    if let Some(fetch) = &job.fetch {
        loaded.errors = download(fetch, request);
    }

    read_named(job, &files, request, &mut loaded);
    if let Some(file) = &job.needed {
        read_needed(file, request, &mut loaded);
    }
    glance_at(&job.arrived, request, &mut loaded);

    let provenance = if job.to_compare { Provenance::ToCompare } else { Provenance::InFolder };
    for path in folders {
        let sources_and_errors = loaded.sources.len() + loaded.errors.len();
        open_folder(path, provenance, request, &mut loaded);
        if loaded.sources.len() + loaded.errors.len() == sources_and_errors {
            loaded.errors.push(format!(
                "{}: the folder gave no file to load: name the files themselves",
                path.display()
            ));
        }
    }

    if let Some(path) = &job.data_folder {
        open_folder(&Settings::expand(path), Provenance::InDataFolder, request, &mut loaded);
    }
    if let Some(path) = job.downloads.as_ref().filter(|path| path.is_dir()) {
        open_folder(path, Provenance::Downloaded, request, &mut loaded);
    }
    loaded
}

/// Reads the files that the user named, and the text that the user pasted.
fn read_named(job: &LoadJob, files: &[&PathBuf], request: ReadRequest, loaded: &mut LoadedFiles) {
    let request = ReadRequest { vouched_for: job.vouched_for, ..request };

    let readings = parallel::map(files, |path| read::file(path, request));
    for (&path, read) in files.iter().zip(readings) {
        if job.to_compare {
            loaded.add(read, Provenance::ToCompare);
        } else if path == Path::new("-") {
            // Standard input cannot be read again, so there is no asking about its columns.
            loaded.add(read, Provenance::Named);
        } else {
            loaded.add_or_ask(read, read::name_of(path), TableOrigin::InFile(path.clone()));
        }
    }

    if let Some(text) = &job.pasted {
        let read = read_pasted(text, request);
        loaded.add_or_ask(read, PASTED.to_owned(), TableOrigin::Pasted(text.clone()));
        loaded.pasted = Some(text.clone());
    }
}

/// Reads the whole of a folder's file that was only glanced at.
fn read_needed(file: &FileId, request: ReadRequest, loaded: &mut LoadedFiles) {
    let Some(path) = file.path() else { return };
    match read::file(path, request) {
        // `Sources::add` keeps the better of a file's two provenances. `ToCompare` is the worst, so the
        // file keeps the one that it had.
        Ok(sources) => loaded.add_whole(sources, Provenance::ToCompare),
        Err(error) => loaded.failed = Some((file.clone(), error)),
    }
}

/// Downloads the day's files. Returns what failed, and what to do about it.
fn download(fetch: &Fetch, request: ReadRequest) -> Vec<String> {
    let outcomes = fetch.run(request.choices, request.progress, |_| {});
    request.progress.set_stage(String::new());
    let outcomes = match outcomes {
        Ok(outcomes) => outcomes,
        Err(why) => return vec![why.0],
    };

    let failed = outcomes.iter().filter(|outcome| matches!(outcome, FetchOutcome::Failed { .. }));
    let mut errors: Vec<String> = failed.map(|outcome| outcome.describe(Grouping::None)).collect();
    if !errors.is_empty() {
        errors.push(fetch.by_hand());
    }
    errors
}

/// Reads pasted text like a file. Pasting the same text again gives the same source.
fn read_pasted(text: &str, request: ReadRequest) -> Result<Vec<Source>, ReadError> {
    // Terminals send a paste's line breaks as carriage returns, and its last line may have none.
    let lines = format!("{text}\n").replace("\r\n", "\n").replace('\r', "\n");
    let mut sources = read::stream(PASTED, lines.as_bytes(), request)?;

    let mut checksum = flate2::Crc::new();
    checksum.update(lines.as_bytes());
    for source in &mut sources {
        source.id.file = FileId::Pasted(checksum.sum());
    }
    Ok(sources)
}

fn open_folder(
    path: &Path,
    provenance: Provenance,
    request: ReadRequest,
    loaded: &mut LoadedFiles,
) {
    match WatchedFolder::open(path, provenance) {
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

/// Reads the first rows of each of a folder's files. A file of one day, such as a contract file or a
/// book, is read no further until it is needed.
fn glance_at(files: &[Arrival], request: ReadRequest, loaded: &mut LoadedFiles) {
    let glance = ReadRequest { symbol: None, glance: true, ..request };
    let glances = parallel::map(files, |file| read::file(&file.path, glance));

    for (file, glanced) in files.iter().zip(glances) {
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
                Ok(whole) => loaded.add_whole(whole, file.provenance),
                Err(error) => loaded.skip(file, Some(error)),
            }
        } else {
            for source in sources {
                let read_state = if source.content.kind().is_of_a_day() {
                    ReadState::FirstRows
                } else {
                    ReadState::Whole
                };
                loaded.sources.push(LoadedSource::new(source, file.provenance, read_state));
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
    let may_have_other_days = source.column_question.is_some()
        && source.clues.stated.first().is_some_and(|&day| Some(day) != source.clues.in_name);
    book.clearing.is_some() || may_have_other_days
}
