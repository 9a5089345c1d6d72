//! The file of remembered column choices, which the workstation writes and every command uses.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::save::{self, IfExists, SaveError};
use crate::model::InvalidValue;
use crate::read::columns::ColumnChoice;
use crate::read::{Choices, ColumnQuestion};

/// What the user has said about the columns of tables, in this run or an earlier one.
#[derive(Debug, Default)]
pub struct RememberedColumns {
    pub choices: Arc<Choices>,
    /// `None` where there is no data folder. A choice then lasts for this run.
    path: Option<PathBuf>,
}

/// A file that cannot be read is an error: without its choices, a table might be read another way
/// unnoticed.
fn read_choices(path: &Path) -> Result<Choices, InvalidValue> {
    let name = path.to_string_lossy();
    match std::fs::read(path) {
        Ok(bytes) => Choices::from_toml(&name, &bytes).map_err(|error| {
            InvalidValue(format!(
                "{error}. Mend that file, or remove it to forget the column choices"
            ))
        }),
        Err(error)
            if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
        {
            Ok(Choices::default())
        }
        Err(error) => Err(InvalidValue(format!(
            "{name}: the column choices cannot be read ({error}): check that you may read it"
        ))),
    }
}

fn write_choices(choices: &Choices, path: &Path) -> Result<(), SaveError> {
    let text = choices.to_toml().map_err(|error| SaveError::failed(path, error))?;
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|error| SaveError::failed(path, error))?;
    }
    save::atomically(path, IfExists::Replace, |out| out.write_all(text.as_bytes())).map(drop)
}

impl RememberedColumns {
    pub fn load(own_folder: Option<&Path>) -> Result<Self, InvalidValue> {
        let Some(path) = own_folder.map(|folder| folder.join("columns.toml")) else {
            return Ok(Self::default());
        };
        Ok(Self { choices: Arc::new(read_choices(&path)?), path: Some(path) })
    }

    /// The choice holds for this run even if it cannot be written, which the error then says.
    pub fn remember(
        &mut self,
        question: &ColumnQuestion,
        choice: &ColumnChoice,
    ) -> Result<(), InvalidValue> {
        Arc::make_mut(&mut self.choices).remember(question, choice.clone());
        let Some(path) = &self.path else { return Ok(()) };

        // Another run may have added to the file since this one read it.
        let mut all = read_choices(path)?;
        all.remember(question, choice.clone());
        write_choices(&all, path).map_err(|error| InvalidValue(error.to_string()))
    }
}
