//! A copy of all unsaved work, kept up to date in the data folder, so that it outlives the program.
//!
//! Each run has a folder of scenario files, and holds a lock on a file in it. The system lets go
//! of that lock however the run ends, so a folder whose lock is free was left behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use super::save::{self, IfExists};
use crate::job::Progress;
use crate::model::Scenario;
use crate::read::{self, Choices, Content, ReadRequest};
use crate::write;

const LOCK: &str = "lock";
/// Where declined work goes, in case the answer was a slip.
const DECLINED: &str = "declined";
const MOST_DECLINED: usize = 10;

/// What the copy is to hold from now on.
struct Update {
    scenarios: Vec<Scenario>,
    /// Folders of earlier runs whose work is among these, to be removed once it is safely written.
    taken_over: Vec<LeftWork>,
}

/// Keeps the copy on a thread of its own, since a large book takes longer to write than a key may
/// take. Dropping this waits for the last write.
pub struct Recovery {
    updates: Option<Sender<Update>>,
    writer: Option<JoinHandle<()>>,
}

impl Recovery {
    /// `on_failure` is told why a copy could not be written.
    pub fn start(root: PathBuf, on_failure: impl Fn(String) + Send + 'static) -> Self {
        let (updates, received) = mpsc::channel();
        let writer = std::thread::spawn(move || keep_writing(&root, &received, on_failure));
        Self { updates: Some(updates), writer: Some(writer) }
    }

    /// Makes the copy hold these scenarios. The folders that are `taken_over` go once it does.
    pub fn keep(&self, scenarios: Vec<Scenario>, taken_over: Vec<LeftWork>) {
        if let Some(updates) = &self.updates {
            // The writer only ends when this sender is dropped.
            let _ = updates.send(Update { scenarios, taken_over });
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.updates = None;
        if let Some(writer) = self.writer.take() {
            let _ = writer.join();
        }
    }
}

fn keep_writing(root: &Path, updates: &Receiver<Update>, on_failure: impl Fn(String)) {
    let mut own: Option<RunFolder> = None;
    let mut written: Vec<Scenario> = Vec::new();

    while let Ok(mut update) = updates.recv() {
        // Of the updates that have piled up, only the newest is worth writing.
        for mut newer in updates.try_iter() {
            update.scenarios = newer.scenarios;
            update.taken_over.append(&mut newer.taken_over);
        }

        match write_copy(root, &mut own, &update.scenarios, &written) {
            Ok(()) => {
                update.taken_over.into_iter().for_each(|left| left.folder.remove());
                written = update.scenarios;
            }
            Err(error) => {
                on_failure(format!(
                    "No recovery copy could be kept in {} ({error}).",
                    root.display()
                ));
                written.clear();
            }
        }
    }
}

/// Brings this run's folder up to date. A scenario that is `written` already is left as it is.
fn write_copy(
    root: &Path,
    own: &mut Option<RunFolder>,
    scenarios: &[Scenario],
    written: &[Scenario],
) -> io::Result<()> {
    if scenarios.is_empty() {
        if let Some(folder) = own.take() {
            folder.remove();
        }
        return Ok(());
    }
    let folder = match own {
        Some(folder) => folder,
        None => own.insert(RunFolder::create(root)?),
    };

    for (at, scenario) in scenarios.iter().enumerate() {
        if written.get(at) != Some(scenario) {
            let path = folder.scenario_path(at);
            save::atomically(&path, IfExists::Replace, |out| write::scenario(scenario, out))
                .map_err(io::Error::other)?;
        }
    }

    let surplus = (scenarios.len()..).map(|at| folder.scenario_path(at));
    surplus.take_while(|path| path.exists()).try_for_each(fs::remove_file)
}

/// A run's folder, locked by this run.
#[derive(Debug)]
struct RunFolder {
    path: PathBuf,
    lock: File,
}

impl RunFolder {
    fn create(root: &Path) -> io::Result<Self> {
        fs::create_dir_all(root)?;
        let name = chrono::Utc::now().format("%Y%m%d-%H%M%S-").to_string();
        let path = tempfile::Builder::new().prefix(&name).tempdir_in(root)?.keep();
        let lock = File::create(path.join(LOCK))?;
        // Where a file system has no locks, the copy is still worth having.
        let _ = lock.lock();
        Ok(Self { path, lock })
    }

    /// Takes an earlier run's folder over, unless that run is still alive.
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::options().write(true).open(path.join(LOCK)).ok()?;
        match lock.try_lock() {
            Err(fs::TryLockError::WouldBlock) => None,
            // Any other error is taken for a file system that has no locks.
            _ => Some(Self { path, lock }),
        }
    }

    fn scenario_path(&self, at: usize) -> PathBuf {
        self.path.join(format!("{at:03}.toml"))
    }

    fn scenarios(&self) -> Result<Vec<Scenario>, String> {
        entries(&self.path)
            .iter()
            .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
            .map(|path| scenario_in(path))
            .collect()
    }

    /// A failure is ignored: at worst, a later run offers the work again.
    fn remove(self) {
        drop(self.lock);
        let _ = fs::remove_dir_all(self.path);
    }
}

/// The unsaved work of a run that did not end by quitting.
#[derive(Debug)]
pub struct LeftWork {
    pub scenarios: Vec<Scenario>,
    folder: RunFolder,
}

impl LeftWork {
    /// Moves the work out of the way, among the last few that were declined. Returns where those
    /// are.
    pub fn decline(self) -> io::Result<PathBuf> {
        let RunFolder { path, lock } = self.folder;
        drop(lock);

        let declined = path.with_file_name(DECLINED);
        fs::create_dir_all(&declined)?;
        fs::rename(&path, declined.join(path.file_name().unwrap_or_default()))?;

        // A folder's name starts with the time at which it was made, so the newest are kept.
        for old in entries(&declined).into_iter().rev().skip(MOST_DECLINED) {
            fs::remove_dir_all(old)?;
        }
        Ok(declined)
    }
}

/// The paths in a folder, in the order of their names. What cannot be read is left out.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// What earlier runs left, the oldest first, and a message for each copy that cannot be read. Such
/// a copy is not touched.
pub fn left_behind(root: &Path) -> (Vec<LeftWork>, Vec<String>) {
    let mut found = Vec::new();
    let mut troubles = Vec::new();
    for folder in entries(root).into_iter().filter_map(RunFolder::claim) {
        match folder.scenarios() {
            Ok(scenarios) if scenarios.is_empty() => {}
            Ok(scenarios) => found.push(LeftWork { scenarios, folder }),
            Err(why) => troubles.push(format!(
                "The unsaved work in {} cannot be restored. {why}.",
                folder.path.display()
            )),
        }
    }
    (found, troubles)
}

fn scenario_in(path: &Path) -> Result<Scenario, String> {
    let mut sources =
        read::file(path, ReadRequest::whole(&Choices::default(), &Progress::default()))
            .map_err(|error| error.to_string())?;
    match sources.pop().map(|source| source.content) {
        Some(Content::Scenario(scenario)) => Ok(*scenario),
        _ => Err(format!("{} is not a scenario", read::name_of(path))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::market::examples;

    fn symbols(left: &[LeftWork]) -> Vec<String> {
        left.iter()
            .flat_map(|left| &left.scenarios)
            .map(|scenario| scenario.symbol.to_string())
            .collect()
    }

    fn run(root: &Path, updates: &[&[&str]], taken_over: Vec<LeftWork>) {
        let (recovery, mut taken_over) =
            (Recovery::start(root.to_owned(), |why| panic!("{why}")), Some(taken_over));
        for names in updates {
            let scenarios = names.iter().map(|name| examples::named(name).unwrap()).collect();
            recovery.keep(scenarios, taken_over.take().unwrap_or_default());
        }
    }

    #[test]
    fn the_last_state_is_left_behind_and_nothing_once_all_is_saved() {
        let root = tempfile::tempdir().unwrap();
        run(root.path(), &[&["gail", "itc"], &[]], Vec::new());
        assert!(entries(root.path()).is_empty());
        run(root.path(), &[&["gail", "itc", "ntpc"], &["itc", "gail"]], Vec::new());
        let (left, troubles) = left_behind(root.path());
        assert_eq!(
            (symbols(&left), troubles.len()),
            (vec!["ITC".to_owned(), "GAIL".to_owned()], 0)
        );
        assert_eq!(left[0].scenarios[1], examples::named("gail").unwrap());
    }

    #[test]
    fn work_that_another_run_holds_is_not_offered() {
        let root = tempfile::tempdir().unwrap();
        let mut own = None;
        write_copy(root.path(), &mut own, &[examples::named("itc").unwrap()], &[]).unwrap();
        assert!(left_behind(root.path()).0.is_empty());
        drop(own);
        assert_eq!(symbols(&left_behind(root.path()).0), ["ITC"]);
    }

    #[test]
    fn restored_work_moves_to_the_new_run_and_declined_work_aside() {
        let root = tempfile::tempdir().unwrap();
        run(root.path(), &[&["itc"]], Vec::new());
        run(root.path(), &[&["itc", "gail"]], left_behind(root.path()).0);
        let mut left = left_behind(root.path()).0;
        assert_eq!(symbols(&left), ["ITC", "GAIL"]);
        let declined = left.remove(0).decline().unwrap();
        assert!(
            left_behind(root.path()).0.is_empty()
                && entries(&declined)[0].join("001.toml").exists()
        );
    }

    #[test]
    fn a_damaged_copy_is_named_and_left_alone() {
        let root = tempfile::tempdir().unwrap();
        run(root.path(), &[&["itc"]], Vec::new());
        let copy = entries(root.path())[0].join("000.toml");
        fs::write(&copy, "exdate_scenario = 2\nsymbol = ").unwrap();
        let (left, troubles) = left_behind(root.path());
        assert!(left.is_empty() && troubles[0].contains("000.toml, line 2") && copy.exists());
    }
}
