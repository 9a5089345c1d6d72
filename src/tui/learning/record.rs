//! The page to print that a test or a rehearsal leaves.

use std::path::PathBuf;

use crate::desk::Settings;
use crate::desk::save::{self, IfExists, SaveError};
use crate::job::Progress;
use crate::model::Date;
use crate::write::{self, Format, Report};

/// Writes a report as a page in the export folder, under a name that no file has. The name is made
/// of the subject, the date and the stem.
pub fn write_to_free_name(
    report: &Report,
    subject: &str,
    date: Date,
    stem: &str,
    settings: &Settings,
) -> Result<PathBuf, SaveError> {
    let path = save::free_name(subject, date, stem, settings);
    save::atomically(&path, IfExists::Keep, |out| {
        write::report(report, Format::Html, out, &Progress::default())
    })
}
