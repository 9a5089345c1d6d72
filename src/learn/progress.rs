//! How far someone has come, kept between runs.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::drill::DrillTopic;
use crate::desk::save::{self, IfExists};
use crate::model::ActionKind;
use crate::read;

/// Version 1 has only the counts by topic, and is read as it stands.
const VERSION: u32 = 2;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Score {
    pub right: u32,
    pub wrong: u32,
}

impl Score {
    pub fn answers(self) -> u64 {
        u64::from(self.right) + u64::from(self.wrong)
    }

    /// How often the topic should come up: from 10 when mastered to nearly 70 when always missed.
    /// One right and one wrong answer are added to the score, so that a new topic starts at 40.
    pub fn weight(self) -> u32 {
        10 + (60 * (u64::from(self.wrong) + 1) / (self.answers() + 2)) as u32
    }
}

/// How far a lesson or a rehearsal has got. The better is the greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reached {
    /// Gone through to its end.
    Tried,
    /// Gone through to its end, with every answer right.
    Passed,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ProgressFile {
    /// The file's version.
    exdate_progress: u32,
    /// The most right answers in a test.
    best_test: Option<usize>,
    #[serde(default)]
    topics: BTreeMap<DrillTopic, Score>,
    #[serde(default)]
    lessons: BTreeMap<String, Reached>,
    #[serde(default)]
    rehearsals: BTreeMap<String, Reached>,
    /// How often the test of each seed was begun.
    #[serde(default)]
    tests: BTreeMap<String, u32>,
}

/// The one field that a file of any version has.
#[derive(Deserialize)]
struct ProgressVersion {
    exdate_progress: u32,
}

#[derive(Debug, Default)]
pub struct LearnerProgress {
    file: ProgressFile,
    /// Where the file is kept. `None` if it must not be written.
    path: Option<PathBuf>,
}

/// Raises the mark of a lesson or a rehearsal, and never lowers it.
fn reach(marks: &mut BTreeMap<String, Reached>, name: &str, reached: Reached) {
    let mark = marks.entry(name.to_owned()).or_insert(reached);
    *mark = reached.max(*mark);
}

impl LearnerProgress {
    /// The saved progress, and a warning if the file could not be used. A damaged file is set
    /// aside, and one that is unreadable or from a newer exdate is left alone.
    pub fn load(path: Option<PathBuf>) -> (Self, Option<String>) {
        let Some(path) = path else { return (Self::default(), None) };
        let name = path.to_string_lossy().into_owned();

        let bytes = match std::fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return (Self::afresh(path), None);
            }
            Err(error) => return Self::not_kept(&format!("{name} cannot be read ({error}).")),
        };
        let version = read::from_toml::<ProgressVersion>(&name, &bytes);
        if version.is_ok_and(|version| version.exdate_progress > VERSION) {
            return Self::not_kept(&format!("{name} is from a newer exdate."));
        }

        let error = match read::from_toml(&name, &bytes) {
            Ok(file) => return (Self { file, path: Some(path) }, None),
            Err(error) => error,
        };
        let Ok(kept) = set_aside(&path) else { return Self::not_kept(&format!("{error}.")) };
        let message = format!(
            "The progress file is damaged, and was set aside as {}. Progress starts afresh. \
             ({error})",
            kept.display()
        );
        (Self::afresh(path), Some(message))
    }

    fn afresh(path: PathBuf) -> Self {
        Self { file: ProgressFile::default(), path: Some(path) }
    }

    /// Progress that is never written, since the file must be left alone, and the message for that.
    fn not_kept(why: &str) -> (Self, Option<String>) {
        let message = format!("{why} It is left as it is, and today's answers are not kept.");
        (Self::default(), Some(message))
    }

    pub fn score(&self, topic: DrillTopic) -> Score {
        self.file.topics.get(&topic).copied().unwrap_or_default()
    }

    pub fn right_answers(&self) -> usize {
        self.file.topics.values().map(|score| score.right as usize).fold(0, usize::saturating_add)
    }

    pub fn lesson(&self, name: &str) -> Option<Reached> {
        self.file.lessons.get(name).copied()
    }

    pub fn rehearsal(&self, kind: ActionKind) -> Option<Reached> {
        self.file.rehearsals.get(kind.name()).copied()
    }

    pub fn best_test(&self) -> Option<usize> {
        self.file.best_test
    }

    pub fn count(&mut self, topic: DrillTopic, right: bool) -> Result<(), String> {
        self.change(|file| {
            let score = file.topics.entry(topic).or_default();
            let count = if right { &mut score.right } else { &mut score.wrong };
            *count = count.saturating_add(1);
        })
    }

    pub fn reach_lesson(&mut self, name: &str, reached: Reached) -> Result<(), String> {
        self.change(|file| reach(&mut file.lessons, name, reached))
    }

    pub fn reach_rehearsal(&mut self, kind: ActionKind, reached: Reached) -> Result<(), String> {
        self.change(|file| reach(&mut file.rehearsals, kind.name(), reached))
    }

    /// How often the test of a seed has been begun.
    pub fn attempts(&self, seed: u64) -> u32 {
        self.file.tests.get(&seed.to_string()).copied().unwrap_or_default()
    }

    pub fn begin_test(&mut self, seed: u64) -> Result<(), String> {
        self.change(|file| {
            let count = file.tests.entry(seed.to_string()).or_default();
            *count = count.saturating_add(1);
        })
    }

    pub fn record_test_score(&mut self, right: usize) -> Result<(), String> {
        self.change(|file| file.best_test = file.best_test.max(Some(right)))
    }

    /// Reads the file again, since another window may have added to it, and then changes and saves
    /// it. The error says why it was not saved.
    fn change(&mut self, change: impl FnOnce(&mut ProgressFile)) -> Result<(), String> {
        let saved = self.path.as_ref().and_then(|path| std::fs::read(path).ok());
        if let Some(file) = saved.and_then(|bytes| read::from_toml("", &bytes).ok()) {
            self.file = file;
        }

        change(&mut self.file);
        self.file.exdate_progress = VERSION;
        self.save()
    }

    fn save(&self) -> Result<(), String> {
        let Some(path) = &self.path else { return Ok(()) };
        let text = toml::to_string(&self.file).map_err(|error| error.to_string())?;

        if let Some(folder) = path.parent() {
            std::fs::create_dir_all(folder)
                .map_err(|error| format!("{} was not written: {error}", path.display()))?;
        }
        save::atomically(path, IfExists::Replace, |out| out.write_all(text.as_bytes()))
            .map_err(|error| error.to_string())?;
        Ok(())
    }
}

/// Renames a damaged file to a name that is free, and returns that.
fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let free = (1..1_000)
        .map(|number| path.with_extension(format!("damaged-{number}.toml")))
        .find(|name| !name.exists())
        .ok_or(io::ErrorKind::AlreadyExists)?;
    std::fs::rename(path, &free)?;
    Ok(free)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> (tempfile::TempDir, LearnerProgress, Option<String>) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("progress.toml"), text).unwrap();
        let (progress, message) = LearnerProgress::load(Some(folder.path().join("progress.toml")));
        (folder, progress, message)
    }

    #[test]
    fn a_version_1_file_keeps_its_counts_and_is_added_to() {
        let (folder, mut progress, message) =
            load(include_str!("../../tests/fixtures/progress-v1.toml"));
        assert_eq!(message, None);
        assert_eq!(progress.score(DrillTopic::Strike), Score { right: 2, wrong: 5 });
        let before = DrillTopic::ALL.map(|topic| progress.score(topic));
        assert!(before.iter().take(7).all(|score| score.answers() > 0));

        progress.reach_lesson("bonus", Reached::Passed).unwrap();
        progress.record_test_score(17).unwrap();
        let (mut again, _) = LearnerProgress::load(Some(folder.path().join("progress.toml")));
        assert_eq!(DrillTopic::ALL.map(|topic| again.score(topic)), before);

        again.count(DrillTopic::Strike, true).unwrap();
        progress.count(DrillTopic::Strike, true).unwrap();
        assert_eq!(progress.score(DrillTopic::Strike), Score { right: 4, wrong: 5 });
    }

    #[test]
    fn a_version_2_file_opens_and_nothing_reached_is_taken_back() {
        let (_folder, mut progress, message) =
            load(include_str!("../../tests/fixtures/progress-v2.toml"));
        progress.reach_lesson("why", Reached::Tried).unwrap();
        progress.record_test_score(3).unwrap();

        assert_eq!(message, None);
        assert_eq!(progress.best_test(), Some(17));
        assert_eq!(progress.score(DrillTopic::Files).right, 3);
        assert_eq!([progress.attempts(7), progress.attempts(8)], [2, 0]);
        assert_eq!(progress.lesson("why"), Some(Reached::Passed));
        assert_eq!(progress.lesson("bonus"), Some(Reached::Tried));
        assert_eq!(progress.rehearsal(ActionKind::Split), Some(Reached::Passed));
        assert_eq!(progress.rehearsal(ActionKind::Bonus), None);
    }

    #[test]
    fn a_damaged_file_is_set_aside() {
        let (folder, mut progress, message) = load("exdate_progress = 1\n[topics.str");
        assert!(message.unwrap().contains("progress.damaged-1.toml"));
        progress.count(DrillTopic::Lot, true).unwrap();
        assert_eq!(
            std::fs::read_to_string(folder.path().join("progress.damaged-1.toml")).unwrap(),
            "exdate_progress = 1\n[topics.str"
        );
    }

    #[test]
    fn a_newer_file_is_never_written_over() {
        let (folder, mut progress, message) = load("exdate_progress = 3\nmore = 1\n");
        progress.count(DrillTopic::Lot, true).unwrap();
        assert!(message.unwrap().contains("newer exdate"));
        assert_eq!(
            std::fs::read_to_string(folder.path().join("progress.toml")).unwrap(),
            "exdate_progress = 3\nmore = 1\n"
        );
    }
}
