//! Where a command's report and notes go.

use std::io::{self, IsTerminal, Write};

use super::args::Run;
use crate::desk::save::{self, Existing, SaveError};
use crate::model::Invalid;
use crate::model::text::harmless;
use crate::write::{self, Format, Remark, Report};

/// One line on standard error. If nobody is listening, the result still stands.
pub fn say(level: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{level}: {}", harmless(text));
}

/// A reader that has seen enough, such as `head`, is not an error.
pub fn to_stdout(write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> Result<(), Invalid> {
    match write(&mut io::stdout()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Invalid(format!("the result was not written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Builds the report for the format asked for and writes it. `passed` are remarks on what it leaves out.
pub fn emit<'a>(run: &Run, passed: Vec<Remark>, build: impl FnOnce(Format) -> Report<'a>) -> Result<(), Invalid> {
    let format = run.format.or_else(|| Format::of_path(run.out.as_deref()?)).unwrap_or(Format::Table);
    let on_screen = run.out.is_none() && io::stdout().is_terminal();
    if on_screen && format == Format::Xlsx {
        return Err(Invalid("a workbook cannot be shown in a terminal: add --out FILE.xlsx".to_owned()));
    }
    let mut report = build(format);
    report.findings.extend(passed);
    // On a screen the notes follow the table anyway, and need not stand twice.
    let findings = if on_screen && format == Format::Table {
        std::mem::take(&mut report.findings)
    } else {
        report.findings.clone()
    };
    let if_there = if run.force { Existing::Replace } else { Existing::Keep };
    let written = match &run.out {
        None => to_stdout(|out| write::report(&report, format, out)).map(|()| None)?,
        Some(path) => match save::atomically(path, if_there, |out| write::report(&report, format, out)) {
            Ok(path) => Some(path),
            Err(exists @ SaveError::Exists(_)) => return Err(Invalid(format!("{exists}: add --force to replace it"))),
            Err(error) => return Err(Invalid(error.to_string())),
        },
    };
    findings.iter().for_each(|remark| say(remark.level(), &remark.text));
    if format != Format::Table || written.is_some() {
        report.summary.iter().for_each(|line| say("result", line));
    }
    written.iter().for_each(|path| say("note", &format!("wrote {}", path.display())));
    Ok(())
}
