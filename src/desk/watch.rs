//! Noticing files that land in a loaded folder, change there, or go.
//!
//! The folder is looked at now and then, since a network drive tells nobody of a change.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::market::Provenance;
use crate::read;

/// What shows that a file has changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Stamp {
    size: u64,
    changed: Option<SystemTime>,
}

/// Hidden files, a spreadsheet's lock files and unfinished downloads are nobody's data.
fn is_data(path: &Path) -> bool {
    let name = read::name_of(path);
    let is_unfinished = path.extension().is_some_and(|extension| {
        ["part", "crdownload", "download", "tmp"]
            .iter()
            .any(|one| extension.eq_ignore_ascii_case(one))
    });
    !name.starts_with('.') && !name.starts_with("~$") && !is_unfinished
}

fn stamps(folder: &Path) -> io::Result<BTreeMap<PathBuf, Stamp>> {
    let mut stamps = BTreeMap::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        let path = entry.path();
        if is_data(&path)
            && let Ok(metadata) = path.metadata()
            && metadata.is_file()
        {
            stamps.insert(path, Stamp { size: metadata.len(), changed: metadata.modified().ok() });
        }
    }
    Ok(stamps)
}

/// A loaded folder that is being watched.
#[derive(Debug, Clone)]
pub struct WatchedFolder {
    pub path: PathBuf,
    pub provenance: Provenance,
    /// The files as they were when they were last handed over.
    known: BTreeMap<PathBuf, Stamp>,
    /// The files as they were at the last look.
    seen: BTreeMap<PathBuf, Stamp>,
}

/// A file of a loaded folder that is new, or other than it was.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Arrival {
    pub path: PathBuf,
    pub provenance: Provenance,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct FolderChanges {
    pub arrived: Vec<Arrival>,
    pub gone: Vec<PathBuf>,
}

impl FolderChanges {
    pub fn is_empty(&self) -> bool {
        self.arrived.is_empty() && self.gone.is_empty()
    }
}

impl WatchedFolder {
    pub fn open(path: &Path, provenance: Provenance) -> io::Result<Self> {
        let known = stamps(path)?;
        Ok(Self { path: path.to_owned(), provenance, seen: known.clone(), known })
    }

    pub fn files(&self) -> impl Iterator<Item = Arrival> {
        self.known.keys().map(|path| Arrival { path: path.clone(), provenance: self.provenance })
    }

    /// Adds what has changed to `changes`. A change counts once two looks in a row agree, so that a
    /// file is not read while it is being written. A folder that cannot be read for the moment has
    /// lost nothing.
    pub fn look(&mut self, changes: &mut FolderChanges) {
        let Ok(now) = stamps(&self.path) else { return };

        for (path, stamp) in &now {
            let has_settled = self.seen.get(path) == Some(stamp);
            if has_settled && self.known.get(path) != Some(stamp) {
                self.known.insert(path.clone(), *stamp);
                changes.arrived.push(Arrival { path: path.clone(), provenance: self.provenance });
            }
        }

        let gone = self
            .known
            .extract_if(.., |path, _| !now.contains_key(path) && !self.seen.contains_key(path));
        changes.gone.extend(gone.map(|(path, _)| path));
        self.seen = now;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_counts_once_it_has_stopped_changing() {
        let home = tempfile::tempdir().unwrap();
        let path = |name: &str| home.path().join(name);
        std::fs::write(path("old.csv"), "a").unwrap();
        let mut folder = WatchedFolder::open(home.path(), Provenance::InFolder).unwrap();
        let mut look = || {
            let mut changes = FolderChanges::default();
            folder.look(&mut changes);
            (changes.arrived.into_iter().map(|one| one.path).collect::<Vec<_>>(), changes.gone)
        };
        for text in ["a", "ab"] {
            ["new.csv", "new.csv.crdownload", "~$new.xlsx"]
                .iter()
                .for_each(|name| std::fs::write(path(name), text).unwrap());
            assert_eq!(look(), (vec![], vec![]));
        }
        std::fs::remove_file(path("old.csv")).unwrap();
        assert_eq!(look(), (vec![path("new.csv")], vec![]));
        assert_eq!(look(), (vec![], vec![path("old.csv")]));
        assert_eq!(look(), (vec![], vec![]));

        std::fs::write(path("new.csv"), "").unwrap();
        assert_eq!([look().0, look().0], [vec![], vec![path("new.csv")]]);
    }
}
