//! The `fetch` command.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::output::{say, to_stdout};
use crate::desk::Settings;
use crate::desk::fetch::{Fetch, Outcome};
use crate::job::Progress;
use crate::model::text::{capitalised, harmless};
use crate::model::{Date, Invalid};

const PROGRESS_EVERY: Duration = Duration::from_millis(200);

/// Writes over the last such line, on a terminal.
fn show(line: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{line:40}\r");
    }
}

pub fn run(settings: &Settings, date: Option<Date>) -> Result<ExitCode, Invalid> {
    let fetch = Fetch::new(settings, Settings::downloads(), date, chrono::Utc::now())?;
    let (choices, progress, (sender, told)) =
        (super::remembered_columns()?.choices, Progress::default(), mpsc::channel());
    let outcomes = std::thread::scope(|scope| {
        let work = scope.spawn(|| {
            fetch.run(&choices, &progress, move |outcome| drop(sender.send(outcome.clone())))
        });
        loop {
            match told.recv_timeout(PROGRESS_EVERY) {
                Ok(outcome) => report(&outcome, settings)?,
                Err(RecvTimeoutError::Timeout) => {
                    show(&format!("Downloading {}: {}%", progress.stage(), progress.percent()))
                }
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        work.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;
    match outcomes.iter().filter_map(Outcome::kept).count() {
        0 => return Err(Invalid(format!("no source gave a file. {}", fetch.by_hand()))),
        count if count < outcomes.len() => say("note", &fetch.by_hand()),
        _ => {}
    }
    say("note", &format!("the files are in {}, and load at every start", fetch.folder.display()));
    Ok(ExitCode::SUCCESS)
}

fn report(outcome: &Outcome, settings: &Settings) -> Result<(), Invalid> {
    show("");
    let text = outcome.describe(settings.grouping);
    if outcome.kept().is_none() {
        say("warning", &text);
        return Ok(());
    }
    to_stdout(|out| writeln!(out, "{}", harmless(&capitalised(&text))))
}
