//! Where a command's report and notes go.

use std::io::{self, IsTerminal, Write};

use super::args::ReportArgs;
use crate::desk::save::{self, IfExists, SaveError};
use crate::job::Progress;
use crate::model::InvalidValue;
use crate::model::text::harmless;
use crate::write::{self, Format, Remark, Report};

/// Writes one line on standard error. If nobody is listening, the result still stands.
pub fn say(level: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{level}: {}", harmless(text));
}

pub fn say_remark(remark: &Remark) {
    say(remark.level(), &remark.text);
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is not an error.
pub fn to_stdout(
    write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<(), InvalidValue> {
    match write(&mut io::stdout()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(InvalidValue(format!("the result was not written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Whether what goes to standard error is read in the same place as standard output: one terminal,
/// one file, or a terminal and a pipe, which a pager may be at the end of.
fn streams_meet() -> bool {
    #[cfg(unix)]
    if let (Ok(out), Ok(error)) = (metadata_of(io::stdout()), metadata_of(io::stderr())) {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};

        let is_paged = out.file_type().is_fifo() && io::stderr().is_terminal();
        return is_paged || (out.dev(), out.ino()) == (error.dev(), error.ino());
    }
    io::stdout().is_terminal() && io::stderr().is_terminal()
}

#[cfg(unix)]
fn metadata_of(stream: impl std::os::fd::AsFd) -> io::Result<std::fs::Metadata> {
    std::fs::File::from(stream.as_fd().try_clone_to_owned()?).metadata()
}

/// The terminal's width, or for a pipe what `COLUMNS` says.
pub fn terminal_width() -> Option<usize> {
    if io::stdout().is_terminal()
        && let Ok((columns, _)) = crossterm::terminal::size()
        && columns > 0
    {
        return Some(columns.into());
    }
    std::env::var("COLUMNS").ok()?.parse().ok()
}

impl ReportArgs {
    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::of_path(self.out.as_deref()?)).unwrap_or(Format::Table)
    }

    pub fn if_exists(&self) -> IfExists {
        if self.force { IfExists::Replace } else { IfExists::Keep }
    }
}

pub fn not_written(error: SaveError) -> InvalidValue {
    match error {
        SaveError::Exists(_) => InvalidValue(format!("{error}: add --force to replace it")),
        SaveError::Failed { .. } => InvalidValue(error.to_string()),
    }
}

/// Writes a report, and says on standard error whatever its reader would not see in it.
pub fn emit(args: &ReportArgs, mut report: Report) -> Result<(), InvalidValue> {
    let format = args.format();
    let progress = &Progress::default();
    let is_to_stdout = args.out.is_none();
    if is_to_stdout && format == Format::Xlsx && io::stdout().is_terminal() {
        return Err(InvalidValue(
            "a workbook cannot be shown in a terminal: add --out FILE.xlsx".to_owned(),
        ));
    }

    report.terminal_width = if is_to_stdout { terminal_width() } else { None };
    let write = |out: &mut (dyn Write + Send)| write::report(&report, format, out, progress);
    let saved_as = match &args.out {
        Some(path) => Some(save::atomically(path, args.if_exists(), write).map_err(not_written)?),
        None => {
            to_stdout(write)?;
            None
        }
    };

    let shows_findings = is_to_stdout && matches!(format, Format::Table | Format::Annexure);
    if !(shows_findings && streams_meet()) {
        report.findings.iter().for_each(say_remark);
    }
    let shows_summary = is_to_stdout && format == Format::Table;
    if !shows_summary {
        report.summary.iter().for_each(|line| say("result", line));
    }
    if let Some(path) = saved_as {
        say("note", &format!("wrote {}", path.display()));
        if args.format.is_none() && path.extension().is_some() && Format::of_path(&path).is_none() {
            say("note", "it is plain text, whatever its ending: for a workbook, end it in .xlsx");
        }
    }
    Ok(())
}
