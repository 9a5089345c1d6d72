//! A folder of made-up files, which goes when it is dropped.

use std::io;
use std::path::Path;

use tempfile::TempDir;

use super::{Desk, Settings};
use crate::model::Date;

pub struct PracticeFolder(TempDir);

impl PracticeFolder {
    /// `files` are names with their text.
    pub fn with(files: &[(String, String)]) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("exdate-rehearsal-").tempdir()?;
        files.iter().try_for_each(|(name, text)| std::fs::write(folder.path().join(name), text))?;
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// A desk that loads from this folder and writes to it. Of the user's settings it has only the look of numbers.
    pub fn desk(&self, own: &Settings, today: Date) -> Desk {
        let mut settings = Settings::default();
        settings.grouping = own.grouping;
        settings.data_folder = Some(self.path().to_owned());
        settings.export_folder = Some(self.path().to_owned());
        Desk::new(settings, today)
    }
}
