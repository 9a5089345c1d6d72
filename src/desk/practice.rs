//! A folder of made-up files, for a rehearsal or the demo. The folder is removed when it is
//! dropped.

use std::io;
use std::path::Path;

use tempfile::TempDir;

use super::{Desk, Settings};
use crate::model::Date;

pub struct PracticeFolder(TempDir);

impl PracticeFolder {
    /// Writes files, each given as its name and its text, into a new folder.
    pub fn with(files: &[(String, String)]) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("exdate-practice-").tempdir()?;
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text)?;
        }
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// A desk that loads from this folder alone. The user's rules do not apply, since the files
    /// were made by the usual ones.
    pub fn desk(&self, own: &Settings, today: Date) -> Desk {
        let mut settings = Settings::default();
        settings.grouping = own.grouping;
        settings.mouse = own.mouse;
        settings.data_folder = Some(self.path().to_owned());
        settings.export_folder.clone_from(&own.export_folder);
        Desk::new(settings, today)
    }
}
