//! Noticing files that land in a loaded folder, change there, or go.
//!
//! It looks at the folder now and then, since a network drive tells nobody of a change.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::market::Standing;
use crate::read;

/// What shows that a file has changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Stamp {
    size: u64,
    changed: Option<SystemTime>,
}

/// Hidden files, a spreadsheet's lock files and unfinished downloads are nobody's data.
fn is_data(path: &Path) -> bool {
    let is_unfinished = |end: &std::ffi::OsStr| {
        ["part", "crdownload", "download", "tmp"].iter().any(|one| end.eq_ignore_ascii_case(one))
    };
    let name = read::name_of(path);
    !name.starts_with('.')
        && !name.starts_with("~$")
        && !path.extension().is_some_and(is_unfinished)
}

fn stamps(folder: &Path) -> io::Result<BTreeMap<PathBuf, Stamp>> {
    let stamp = |path: PathBuf| {
        let about = path.metadata().ok().filter(|about| about.is_file())?;
        Some((path, Stamp { size: about.len(), changed: about.modified().ok() }))
    };
    Ok(std::fs::read_dir(folder)?
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| is_data(path))
        .filter_map(stamp)
        .collect())
}

#[derive(Debug, Clone)]
pub struct Folder {
    pub path: PathBuf,
    pub standing: Standing,
    /// Its files as they were when they were last handed over.
    known: BTreeMap<PathBuf, Stamp>,
    /// The same at the last look.
    seen: BTreeMap<PathBuf, Stamp>,
}

/// A file of a loaded folder that is new, or other than it was.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Arrival {
    pub path: PathBuf,
    pub standing: Standing,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Changes {
    pub arrived: Vec<Arrival>,
    pub gone: Vec<PathBuf>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.arrived.is_empty() && self.gone.is_empty()
    }
}

impl Folder {
    pub fn open(path: &Path, standing: Standing) -> io::Result<Self> {
        let known = stamps(path)?;
        Ok(Self { path: path.to_owned(), standing, seen: known.clone(), known })
    }

    pub fn files(&self) -> impl Iterator<Item = Arrival> {
        self.known.keys().map(|path| Arrival { path: path.clone(), standing: self.standing })
    }

    /// A change counts once two looks in a row agree, so that a file is not read while it is being written. A folder
    /// that cannot be read for the moment has lost nothing.
    pub fn look(&mut self, changes: &mut Changes) {
        let Ok(now) = stamps(&self.path) else { return };
        for (path, stamp) in &now {
            if self.seen.get(path) == Some(stamp)
                && self.known.insert(path.clone(), *stamp) != Some(*stamp)
            {
                changes.arrived.push(Arrival { path: path.clone(), standing: self.standing });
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
        let mut folder = Folder::open(home.path(), Standing::InFolder).unwrap();
        let mut look = || {
            let mut changes = Changes::default();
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
