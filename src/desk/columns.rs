//! The file of remembered column choices, which the workstation writes and every command uses.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::save::{self, Existing};
use crate::model::Invalid;
use crate::read::columns::Choice;
use crate::read::{Choices, Question};

#[derive(Debug, Default)]
pub struct Remembered {
    pub choices: Arc<Choices>,
    /// `None` where there is no data folder. A choice then lasts for this run.
    path: Option<PathBuf>,
}

/// A file that cannot be read is an error: without its choices, a table might be read another way unnoticed.
fn read(path: &Path) -> Result<Choices, Invalid> {
    let name = path.to_string_lossy();
    match std::fs::read(path) {
        Ok(bytes) => Choices::from_toml(&name, &bytes).map_err(|error| {
            Invalid(format!("{error}. Mend that file, or remove it to forget the column choices"))
        }),
        Err(error)
            if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
        {
            Ok(Choices::default())
        }
        Err(error) => Err(Invalid(format!(
            "{name}: the column choices cannot be read ({error}): check that you may read it"
        ))),
    }
}

impl Remembered {
    pub fn load(own_folder: Option<&Path>) -> Result<Self, Invalid> {
        let Some(path) = own_folder.map(|folder| folder.join("columns.toml")) else {
            return Ok(Self::default());
        };
        Ok(Self { choices: Arc::new(read(&path)?), path: Some(path) })
    }

    /// The choice holds for this run even if it cannot be written, which the error then says.
    pub fn remember(&mut self, question: &Question, choice: &Choice) -> Result<(), Invalid> {
        Arc::make_mut(&mut self.choices).remember(question, choice.clone());
        let Some(path) = &self.path else { return Ok(()) };
        // Another run may have added to the file since this one read it.
        let mut all = read(path)?;
        all.remember(question, choice.clone());
        let unwritten = |error: &dyn std::fmt::Display| {
            Invalid(format!("{} was not written: {error}", path.display()))
        };
        let text = all.to_toml().map_err(|error| unwritten(&error))?;
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| unwritten(&error))?;
        let written =
            save::atomically(path, Existing::Replace, |out| out.write_all(text.as_bytes()));
        written.map(drop).map_err(|error| Invalid(error.to_string()))
    }
}
