//! Everything that has been loaded, and the reading of a folder's files as they turn out to be
//! needed.

use std::collections::BTreeMap;

use super::columns::RememberedColumns;
use super::load::{self, LoadJob, LoadedFiles, TableInQuestion, TableOrigin};
use super::skipped::Skipped;
use crate::job::Progress;
use crate::market::select::NoAnswer;
use crate::market::{FileKind, LoadedSource, Resolved, Sources, UnreadFile};
use crate::model::{InvalidValue, Symbol};
use crate::read::{FaultCause, FileId, Source};
use crate::write::Remark;

#[derive(Debug, Default)]
pub struct Library {
    pub sources: Sources,
    /// The folders' files that are no input: those of no known kind, and those that exdate wrote.
    pub skipped: BTreeMap<FileId, Remark>,
    pub columns: RememberedColumns,
    /// The text of each pasted source, to read it again by.
    pasted: BTreeMap<FileId, String>,
    /// Only this symbol's contracts are kept.
    pub symbol: Option<Symbol>,
}

impl Library {
    pub fn new(columns: RememberedColumns, symbol: Option<Symbol>) -> Self {
        Self { columns, symbol, ..Self::default() }
    }

    /// Takes in what was read. Returns the errors, which are the caller's to show.
    pub fn add(&mut self, loaded: LoadedFiles) -> Vec<String> {
        if let Some(text) = &loaded.pasted {
            self.pasted.extend(loaded.files().into_iter().map(|file| (file, text.clone())));
        }
        for file in loaded.files() {
            self.skipped.remove(&file);
        }
        self.sources.add(loaded.sources);
        self.add_skipped(loaded.skipped);

        match loaded.failed {
            // Only the file's first rows looked like a known layout, as in another segment's master.
            Some((file, error)) if error.cause() == FaultCause::Foreign => {
                self.sources.remove_all(std::slice::from_ref(&file));
                self.skipped.insert(file, Remark::note(error.to_string()));
            }
            Some((file, error)) => self.sources.mark_broken(&file, &error.to_string()),
            None => {}
        }
        loaded.errors
    }

    /// Keeps a broken file among the sources, and only a remark on any other. Either way, what the
    /// file held before is gone.
    fn add_skipped(&mut self, all: Vec<Skipped>) {
        let mut broken = Vec::new();
        let mut replaced = Vec::new();
        for skipped in all {
            let id = skipped.file.id.clone();
            if let Some(like) = skipped.meant_as(self.sources.all().iter()) {
                self.skipped.remove(&id);
                broken.push(LoadedSource::broken(skipped.file, like));
            } else {
                self.skipped.insert(id.clone(), skipped.remark());
                replaced.push(id);
            }
        }

        self.sources.remove_all(&replaced);
        self.sources.add(broken);
    }

    /// Drops all that is known of some files.
    pub fn remove(&mut self, files: &[FileId]) {
        self.sources.remove_all(files);
        self.skipped.retain(|file, _| !files.contains(file));
    }

    /// What was pasted earlier, of the kind that has just been pasted. Circulars never clash.
    pub fn pasted_before(&self, loaded: &LoadedFiles) -> Vec<FileId> {
        if loaded.pasted.is_none() {
            return Vec::new();
        }

        let mut earlier = Vec::new();
        for new in loaded.sources.iter().filter(|new| new.kind() != FileKind::Circular) {
            for old in self.sources.of_kind(new.kind()) {
                let file = &old.id().file;
                if matches!(file, FileId::Pasted(_)) && *file != new.id().file {
                    earlier.push(file.clone());
                }
            }
        }
        earlier
    }

    /// Refuses files to compare with of which none holds contracts or positions.
    pub fn check_comparable(&self, files: &[FileId]) -> Result<(), InvalidValue> {
        let mut given =
            self.sources.all().iter().filter(|source| files.contains(&source.id().file));
        if given.any(|source| matches!(source.kind(), FileKind::Contracts | FileKind::Book)) {
            return Ok(());
        }
        let why = "the file to compare with holds no contracts or positions: give a contract file \
                   or a book of the ex-date or later";
        Err(InvalidValue(why.to_owned()))
    }

    /// The job with what every reading goes by: the symbol and the column choices.
    pub fn prepared(&self, job: LoadJob) -> LoadJob {
        LoadJob { symbol: self.symbol.clone(), choices: self.columns.choices.clone(), ..job }
    }

    /// The tables whose columns were decided by their headings and values, so that the user can
    /// overrule that.
    pub fn tables_with_guessed_columns(&self) -> Vec<TableInQuestion> {
        let whole = self.sources.all().iter().filter_map(|loaded| loaded.read().ok());
        whole.filter_map(|file| self.as_table(file.source())).collect()
    }

    fn as_table(&self, source: &Source) -> Option<TableInQuestion> {
        let origin = match self.pasted.get(&source.id.file) {
            Some(text) => TableOrigin::Pasted(text.clone()),
            None => TableOrigin::InFile(source.id.file.path()?.to_owned()),
        };
        let question = source.column_question.as_deref()?.clone();
        Some(TableInQuestion { name: source.name.clone(), origin, question, is_unread: false })
    }

    /// Drops what was read from a table, and gives the job that reads it again.
    pub fn forget_table(&mut self, origin: &TableOrigin) -> LoadJob {
        match origin {
            TableOrigin::InFile(path) => {
                self.remove(&[FileId::of_path(path)]);
                LoadJob { paths: vec![path.clone()], ..LoadJob::default() }
            }
            TableOrigin::Pasted(text) => {
                let files = self.pasted.iter().filter(|(_, pasted)| *pasted == text);
                self.remove(&files.map(|(file, _)| file.clone()).collect::<Vec<_>>());
                LoadJob { pasted: Some(text.clone()), ..LoadJob::default() }
            }
        }
    }

    /// Asks until there is an answer, reading each file that the question stops at.
    pub fn answer<T>(
        &mut self,
        question: impl Fn(&Sources) -> Result<T, NoAnswer>,
    ) -> Result<T, InvalidValue> {
        loop {
            match question(&self.sources) {
                Ok(answer) => return Ok(answer),
                Err(NoAnswer::Refused(why)) => return Err(why),
                Err(NoAnswer::Unread(UnreadFile { failure: Some(why), .. })) => {
                    return Err(InvalidValue(why));
                }
                Err(NoAnswer::Unread(unread)) => {
                    let job = self.prepared(LoadJob::to_read(&unread));
                    self.add(load::files(&job, &Progress::default()));
                }
            }
        }
    }
}

/// Stops a result that waits for a file, so that [`Library::answer`] reads the file and asks again.
pub(super) fn fully_read(resolved: Resolved) -> Result<Resolved, NoAnswer> {
    match resolved.unread() {
        Some(unread) => Err(unread.clone().into()),
        None => Ok(resolved),
    }
}
