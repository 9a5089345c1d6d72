//! Everything that has been loaded, and the reading of a folder's files as they turn out to be needed.

use super::load::{self, Job, Loaded};
use crate::market::select::Stop;
use crate::market::{Sources, Unread};
use crate::model::{Invalid, Symbol};
use crate::read::Progress;

#[derive(Debug, Default)]
pub struct Library {
    pub sources: Sources,
    pub skipped: Vec<String>,
    /// Only this symbol's contracts are kept.
    pub symbol: Option<Symbol>,
}

impl Library {
    /// Takes in what was read. The errors are the caller's to show.
    pub fn add(&mut self, loaded: Loaded) -> Vec<String> {
        self.sources.add(loaded.sources);
        self.skipped.retain(|old| !loaded.skipped.contains(old));
        self.skipped.extend(loaded.skipped);
        match loaded.failed {
            // Its start looked like one of ours, as another segment's master does.
            Some((file, error)) if error.is_foreign() => {
                self.sources.remove(&file);
                self.skipped.push(error.to_string());
            }
            Some((file, error)) => self.sources.mark_failed(&file, &error.to_string()),
            None => {}
        }
        loaded.errors
    }

    pub fn job_for(&self, unread: &Unread) -> Job {
        Job { needed: Some(unread.source.id.file.clone()), symbol: self.symbol.clone(), ..Job::default() }
    }

    /// Asks until there is an answer, reading each file that the question stops at.
    pub fn answer<T>(&mut self, question: impl Fn(&Sources) -> Result<T, Stop>) -> Result<T, Invalid> {
        loop {
            match question(&self.sources) {
                Ok(answer) => return Ok(answer),
                Err(Stop::Refused(why)) => return Err(why),
                Err(Stop::Unread(Unread { failure: Some(why), .. })) => return Err(Invalid(why)),
                Err(Stop::Unread(unread)) => {
                    self.add(load::files(&self.job_for(&unread), &Progress::default()));
                }
            }
        }
    }
}
