//! `exdate demo --out`: the files of the made-up desk.

use std::path::Path;
use std::process::ExitCode;

use super::output::say;
use crate::desk::save::{self, IfExists};
use crate::learn::demo;
use crate::model::InvalidValue;

/// Writes the demo's files into a folder that is new or empty, so that none can mix with real ones.
pub fn write(folder: &Path) -> Result<ExitCode, InvalidValue> {
    let name = folder.display();
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(InvalidValue(format!(
            "{name} is not empty, and made-up files must not mix with others: give --out a new folder"
        )));
    }
    std::fs::create_dir_all(folder).map_err(|error| {
        InvalidValue(format!("{name} cannot be made ({}): choose another folder", error.kind()))
    })?;

    let files = demo::files().unwrap_or_default();
    for (file, text) in &files {
        save::atomically(&folder.join(file), IfExists::Keep, |out| out.write_all(text.as_bytes()))
            .map_err(|error| InvalidValue(error.to_string()))?;
    }

    let count = files.len();
    say("note", &format!("wrote {count} made-up files to {name}. Try: exdate upcoming {name}"));
    Ok(ExitCode::SUCCESS)
}
