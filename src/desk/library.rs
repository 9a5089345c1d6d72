//! Everything that has been loaded, and the reading of a folder's files as they turn out to be needed.

use std::collections::BTreeMap;

use super::columns::Remembered;
use super::load::{self, Asked, Found, Job, Loaded};
use crate::market::select::Stop;
use crate::market::{Extent, Sources, Unread};
use crate::model::{Invalid, Progress, Symbol};
use crate::read::{FileId, Source};
use crate::write::Remark;

#[derive(Debug, Default)]
pub struct Library {
    pub sources: Sources,
    pub skipped: Vec<Remark>,
    pub columns: Remembered,
    /// The text of each pasted source, to read it again by.
    pasted: BTreeMap<FileId, String>,
    /// Only this symbol's contracts are kept.
    pub symbol: Option<Symbol>,
}

impl Library {
    pub fn new(columns: Remembered, symbol: Option<Symbol>) -> Self {
        Self { columns, symbol, ..Self::default() }
    }

    /// Takes in what was read. The errors are the caller's to show.
    pub fn add(&mut self, loaded: Loaded) -> Vec<String> {
        if let Some(text) = &loaded.pasted {
            self.pasted.extend(loaded.files().into_iter().map(|file| (file, text.clone())));
        }
        self.sources.add(loaded.sources);
        self.skipped.retain(|old| !loaded.skipped.contains(old));
        self.skipped.extend(loaded.skipped);
        match loaded.failed {
            // Its start looked like one of ours, as another segment's master does.
            Some((file, error)) if error.is_foreign() => {
                self.sources.remove(&file);
                self.skipped.push(Remark::note(error.to_string()));
            }
            Some((file, error)) => self.sources.mark_failed(&file, &error.to_string()),
            None => {}
        }
        loaded.errors
    }

    /// The job with what every reading goes by: the symbol and the column choices.
    pub fn prepared(&self, job: Job) -> Job {
        Job { symbol: self.symbol.clone(), choices: self.columns.choices.clone(), ..job }
    }

    /// The tables whose columns were decided by their headings and values, so that the user can overrule that.
    pub fn own_tables(&self) -> Vec<Asked> {
        let asked = |source: &Source| {
            let file = &source.id.file;
            let found = self
                .pasted
                .get(file)
                .map_or(Found::InFile(file.path().to_owned()), |text| Found::Pasted(text.clone()));
            let question = source.columns.as_deref()?.clone();
            Some(Asked { name: source.name.clone(), found, question, is_unread: false })
        };
        self.sources
            .all()
            .iter()
            .filter(|dated| dated.extent == Extent::Whole)
            .filter_map(|dated| asked(&dated.source))
            .collect()
    }

    /// Drops what was read from a table, and gives the job that reads it again.
    pub fn forget(&mut self, found: &Found) -> Job {
        match found {
            Found::InFile(path) => {
                self.sources.remove(&FileId::of_path(path));
                Job { paths: vec![path.clone()], ..Job::default() }
            }
            Found::Pasted(text) => {
                for (file, _) in self.pasted.iter().filter(|(_, pasted)| *pasted == text) {
                    self.sources.remove(file);
                }
                Job { pasted: Some(text.clone()), ..Job::default() }
            }
        }
    }

    /// Asks until there is an answer, reading each file that the question stops at.
    pub fn answer<T>(
        &mut self,
        question: impl Fn(&Sources) -> Result<T, Stop>,
    ) -> Result<T, Invalid> {
        loop {
            match question(&self.sources) {
                Ok(answer) => return Ok(answer),
                Err(Stop::Refused(why)) => return Err(why),
                Err(Stop::Unread(Unread { failure: Some(why), .. })) => return Err(Invalid(why)),
                Err(Stop::Unread(unread)) => {
                    self.add(load::files(
                        &self.prepared(Job::to_read(&unread)),
                        &Progress::default(),
                    ));
                }
            }
        }
    }
}
