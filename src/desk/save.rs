//! Writing files: whole or not at all, and never over another unasked.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Settings;
use crate::model::Date;

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    #[error("{} was not written: {why}", .path.display())]
    Failed { path: PathBuf, why: String },
}

impl SaveError {
    pub(super) fn failed(path: &Path, why: impl ToString) -> Self {
        Self::Failed { path: path.to_owned(), why: why.to_string() }
    }

    fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::failed(path, format!("{}: choose another folder or name", error.kind()))
    }
}

/// What to do if the file is there already.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IfExists {
    Keep,
    Replace,
}

/// A file beside its target, to be moved there when it is whole.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

fn draft(path: &Path, if_exists: IfExists) -> Result<Draft, SaveError> {
    // A link is followed, so that it is the file behind it that is replaced.
    let target = path
        .canonicalize()
        .or_else(|_| std::path::absolute(path))
        .map_err(|_| SaveError::failed(path, "give a file name"))?;

    let existing = target.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Err(SaveError::failed(path, "it is a folder or a device: give a file name"));
    }
    if existing.is_some() && if_exists == IfExists::Keep {
        return Err(SaveError::Exists(path.to_owned()));
    }
    let Some(folder) = target.parent().filter(|folder| folder.is_dir()) else {
        let why = "its folder does not exist: make it, or choose another";
        return Err(SaveError::failed(path, why));
    };

    let file = tempfile::Builder::new()
        .prefix(".exdate-")
        .make_in(folder, |path| std::fs::File::create_new(path))
        .map_err(|error| SaveError::unwritable(path, &error))?;
    if let Some(metadata) = existing {
        file.as_file()
            .set_permissions(metadata.permissions())
            .map_err(|error| SaveError::unwritable(path, &error))?;
    }
    Ok(Draft { file, target })
}

/// Whether a new file could be written here.
pub fn check_free(path: &Path) -> Result<(), SaveError> {
    draft(path, IfExists::Keep).map(drop)
}

/// Writes beside the target, then moves the finished file into place. Returns where it went.
pub fn atomically(
    path: &Path,
    if_exists: IfExists,
    write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<PathBuf, SaveError> {
    let Draft { mut file, target } = draft(path, if_exists)?;
    write(file.as_file_mut())
        .and_then(|()| file.as_file().sync_all())
        .map_err(|error| SaveError::failed(path, error))?;

    let moved = match if_exists {
        IfExists::Keep => file.persist_noclobber(&target),
        IfExists::Replace => file.persist(&target),
    };
    match moved {
        Ok(_) => Ok(without_verbatim_prefix(target)),
        Err(refused) => Err(why_not_moved(path, if_exists, &refused.error)),
    }
}

fn why_not_moved(path: &Path, if_exists: IfExists, error: &io::Error) -> SaveError {
    match error.kind() {
        // That is how Windows answers while Excel has the file open.
        io::ErrorKind::PermissionDenied if cfg!(windows) && if_exists == IfExists::Replace => {
            let why =
                "it is open in another program, or is read-only: close it, or choose another name";
            SaveError::failed(path, why)
        }
        io::ErrorKind::AlreadyExists => SaveError::Exists(path.to_owned()),
        _ => SaveError::unwritable(path, error),
    }
}

/// Windows spells a resolved path `\\?\C:\…` or `\\?\UNC\server\…`, which nobody would type.
fn without_verbatim_prefix(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) else {
        return path;
    };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None => rest.into(),
    }
}

/// `POWERGRID-2021-07-29-ladder.csv`. Nothing in the subject can make it a path, or a flag.
pub fn file_name(subject: &str, ex_date: Option<Date>, ending: &str) -> String {
    let date = ex_date.map(|date| format!("-{date}")).unwrap_or_default();
    let subject = subject.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
    let lead = if subject.starts_with('-') { "_" } else { "" };
    format!("{lead}{subject}{date}-{ending}")
}

/// A [`file_name`] in the export folder.
pub fn suggested(
    subject: &str,
    ex_date: Option<Date>,
    ending: &str,
    settings: &Settings,
) -> String {
    let name = file_name(subject, ex_date, ending);
    settings.export_folder.clone().unwrap_or_default().join(name).to_string_lossy().into_owned()
}

/// A name for an HTML page in the export folder that no file has. If the plain name is taken, `-try-2`
/// is added, and so on up to 999.
pub fn free_name(subject: &str, date: Date, stem: &str, settings: &Settings) -> PathBuf {
    let path_of_try = |try_number: u32| {
        let again = if try_number == 1 { String::new() } else { format!("-try-{try_number}") };
        Settings::expand(suggested(subject, Some(date), &format!("{stem}{again}.html"), settings))
    };
    (1..1_000).map(path_of_try).find(|path| !path.exists()).unwrap_or_else(|| path_of_try(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        atomically(&path, IfExists::Keep, |out| out.write_all(b"first")).unwrap();
        assert!(matches!(
            atomically(&path, IfExists::Keep, |out| out.write_all(b"second")),
            Err(SaveError::Exists(_))
        ));
        let half = |out: &mut (dyn Write + Send)| {
            out.write_all(b"half").and(Err(io::Error::other("disk full")))
        };
        assert!(
            atomically(&path, IfExists::Replace, half)
                .unwrap_err()
                .to_string()
                .contains("disk full")
        );
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
