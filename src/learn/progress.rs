//! How each topic has gone, kept between runs.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Topic;
use crate::desk::save::{self, Existing};
use crate::read;

const VERSION: u32 = 1;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Score {
    pub right: u32,
    pub wrong: u32,
}

impl Score {
    /// How often the topic should come up: from 10 when mastered to 70 when always missed.
    pub fn weight(self) -> u32 {
        let (right, wrong) = (u64::from(self.right), u64::from(self.wrong));
        10 + (60 * (wrong + 1) / (right + wrong + 2)) as u32
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    exdate_progress: u32,
    #[serde(default)]
    topics: BTreeMap<Topic, Score>,
}

#[derive(Deserialize)]
struct Version {
    exdate_progress: u32,
}

#[derive(Debug, Default)]
pub struct Progress {
    topics: BTreeMap<Topic, Score>,
    /// Where it is kept. `None` if it must not be written.
    path: Option<PathBuf>,
}

impl Progress {
    /// Never fails: what cannot be read is left or set aside, and the message says so.
    pub fn load(path: Option<PathBuf>) -> (Self, Option<String>) {
        let Some(path) = path else { return (Self::default(), None) };
        let untouched = |why: String| {
            (Self::default(), Some(format!("{why} It is left as it is, and today's answers are not kept.")))
        };
        let (name, fresh) =
            (path.to_string_lossy().into_owned(), Self { topics: BTreeMap::new(), path: Some(path.clone()) });
        let bytes = match std::fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return (fresh, None),
            Err(error) => return untouched(format!("{name} cannot be read ({error}).")),
        };
        if read::from_toml(&name, &bytes).is_ok_and(|version: Version| version.exdate_progress > VERSION) {
            return untouched(format!("{name} is from a newer exdate."));
        }
        match read::from_toml::<File>(&name, &bytes).map_err(|error| (error, set_aside(&path))) {
            Ok(file) => (Self { topics: file.topics, ..fresh }, None),
            Err((error, Ok(kept))) => (
                fresh,
                Some(format!(
                    "The progress file is damaged, and was set aside as {}. Progress starts afresh. ({error})",
                    kept.display()
                )),
            ),
            Err((error, Err(_))) => untouched(format!("{error}.")),
        }
    }

    pub fn score(&self, topic: Topic) -> Score {
        self.topics.get(&topic).copied().unwrap_or_default()
    }

    /// Counts an answer and saves. The error says why it could not be saved.
    pub fn record(&mut self, topic: Topic, right: bool) -> Result<(), String> {
        let score = self.topics.entry(topic).or_default();
        let count = if right { &mut score.right } else { &mut score.wrong };
        *count = count.saturating_add(1);
        let Some(path) = &self.path else { return Ok(()) };
        let text = toml::to_string(&File { exdate_progress: VERSION, topics: self.topics.clone() })
            .map_err(|error| error.to_string())?;
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .map_err(|error| format!("{} was not written: {error}", path.display()))?;
        save::atomically(path, Existing::Replace, |out| out.write_all(text.as_bytes()))
            .map(drop)
            .map_err(|error| error.to_string())
    }
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let free = (1..1_000).map(|n| path.with_extension(format!("damaged-{n}.toml"))).find(|name| !name.exists());
    let free = free.ok_or(io::ErrorKind::AlreadyExists)?;
    std::fs::rename(path, &free).map(|()| free)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> (tempfile::TempDir, Progress, Option<String>) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("progress.toml"), text).unwrap();
        let (progress, message) = Progress::load(Some(folder.path().join("progress.toml")));
        (folder, progress, message)
    }

    #[test]
    fn a_version_1_file_opens_and_is_added_to() {
        let (folder, mut progress, message) = load(include_str!("../../tests/fixtures/progress-v1.toml"));
        assert_eq!((message, progress.score(Topic::Strike)), (None, Score { right: 2, wrong: 5 }));
        assert!(Topic::ALL.iter().all(|&topic| progress.score(topic) != Score::default()));
        progress.record(Topic::Strike, true).unwrap();
        assert_eq!(
            Progress::load(Some(folder.path().join("progress.toml"))).0.score(Topic::Strike),
            Score { right: 3, wrong: 5 }
        );
    }

    #[test]
    fn a_damaged_file_is_set_aside() {
        let (folder, mut progress, message) = load("exdate_progress = 1\n[topics.str");
        assert!(message.unwrap().contains("progress.damaged-1.toml"));
        progress.record(Topic::Lot, true).unwrap();
        assert_eq!(
            std::fs::read_to_string(folder.path().join("progress.damaged-1.toml")).unwrap(),
            "exdate_progress = 1\n[topics.str"
        );
    }

    #[test]
    fn a_newer_file_is_never_written_over() {
        let (folder, mut progress, message) = load("exdate_progress = 2\nmore = 1\n");
        progress.record(Topic::Lot, true).unwrap();
        assert!(message.unwrap().contains("newer exdate"));
        assert_eq!(
            std::fs::read_to_string(folder.path().join("progress.toml")).unwrap(),
            "exdate_progress = 2\nmore = 1\n"
        );
    }
}
