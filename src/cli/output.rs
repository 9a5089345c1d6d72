//! Where a command's report and notes go.

use std::io::{self, IsTerminal, Write};

use super::args::Run;
use crate::desk::save::{self, Existing, SaveError};
use crate::job::Progress;
use crate::model::Invalid;
use crate::model::text::harmless;
use crate::write::{self, Format, Report};

/// One line on standard error. If nobody is listening, the result still stands.
pub fn say(level: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{level}: {}", harmless(text));
}

/// A reader that has seen enough, such as `head`, is not an error.
pub fn to_stdout(
    write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<(), Invalid> {
    match write(&mut io::stdout()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Invalid(format!("the result was not written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Whether what goes to standard error is read in the same place as standard output: one terminal, one file, or a
/// terminal and a pipe, which a pager may be at the end of.
fn streams_meet() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::{AsFd, BorrowedFd};
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        let about =
            |stream: BorrowedFd| std::fs::File::from(stream.try_clone_to_owned()?).metadata();
        if let (Ok(out), Ok(error)) = (about(io::stdout().as_fd()), about(io::stderr().as_fd())) {
            let is_paged = out.file_type().is_fifo() && io::stderr().is_terminal();
            return is_paged || (out.dev(), out.ino()) == (error.dev(), error.ino());
        }
    }
    io::stdout().is_terminal() && io::stderr().is_terminal()
}

/// The terminal's width, or for a pipe what `COLUMNS` says.
pub fn terminal_width() -> Option<usize> {
    let of_terminal =
        io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let of_terminal =
        of_terminal.map(|(columns, _)| usize::from(columns)).filter(|&columns| columns > 0);
    of_terminal.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())
}

impl Run {
    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::of_path(self.out.as_deref()?)).unwrap_or(Format::Table)
    }

    pub fn if_there(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Keep }
    }
}

pub fn not_written(error: SaveError) -> Invalid {
    match error {
        SaveError::Exists(_) => Invalid(format!("{error}: add --force to replace it")),
        SaveError::Failed { .. } => Invalid(error.to_string()),
    }
}

/// Writes a report, and says on standard error whatever its reader would not see in it.
pub fn emit(run: &Run, mut report: Report) -> Result<(), Invalid> {
    let (format, progress) = (run.format(), &Progress::default());
    if run.out.is_none() && format == Format::Xlsx && io::stdout().is_terminal() {
        return Err(Invalid(
            "a workbook cannot be shown in a terminal: add --out FILE.xlsx".to_owned(),
        ));
    }
    report.terminal_width = terminal_width().filter(|_| run.out.is_none());
    let write = |out: &mut (dyn Write + Send)| write::report(&report, format, out, progress);
    let written = match &run.out {
        None => to_stdout(write).map(|()| None)?,
        Some(path) => Some(save::atomically(path, run.if_there(), write).map_err(not_written)?),
    };
    let is_on_show = run.out.is_none() && matches!(format, Format::Table | Format::Annexure);
    if !(is_on_show && streams_meet()) {
        report.findings.iter().for_each(|remark| say(remark.level(), &remark.text));
    }
    if format != Format::Table || written.is_some() {
        report.summary.iter().for_each(|line| say("result", line));
    }
    written.iter().for_each(|path| say("note", &format!("wrote {}", path.display())));
    Ok(())
}
