//! `exdate fetch`: downloads the day's files, and tells of each as it comes.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::output::{say, to_stdout};
use crate::desk::Settings;
use crate::desk::fetch::{Fetch, FetchOutcome};
use crate::job::Progress;
use crate::model::text::{capitalised, harmless};
use crate::model::{Date, InvalidValue};

const PROGRESS_EVERY: Duration = Duration::from_millis(200);

/// Writes over the last line of progress, on a terminal.
fn show_progress(line: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{line:40}\r");
    }
}

pub fn run(settings: &Settings, date: Option<Date>) -> Result<ExitCode, InvalidValue> {
    let fetch = Fetch::new(settings, Settings::downloads(), date, chrono::Utc::now())?;
    let outcomes = download(&fetch, settings)?;

    let kept = outcomes.iter().filter_map(FetchOutcome::kept).count();
    if kept == 0 {
        return Err(InvalidValue(format!("no source gave a file. {}", fetch.by_hand())));
    }
    if kept < outcomes.len() {
        say("note", &fetch.by_hand());
    }
    say("note", &format!("the files are in {}, and load at every start", fetch.folder.display()));
    Ok(ExitCode::SUCCESS)
}

/// Downloads on another thread, so that this one can show the progress.
fn download(fetch: &Fetch, settings: &Settings) -> Result<Vec<FetchOutcome>, InvalidValue> {
    let choices = super::remembered_columns()?.choices;
    let progress = Progress::default();
    let (sender, receiver) = mpsc::channel();

    std::thread::scope(|scope| {
        let downloads = scope.spawn(|| {
            fetch.run(&choices, &progress, move |outcome| drop(sender.send(outcome.clone())))
        });
        loop {
            match receiver.recv_timeout(PROGRESS_EVERY) {
                Ok(outcome) => report(&outcome, settings)?,
                Err(RecvTimeoutError::Timeout) => {
                    let line = format!("Downloading {}: {}%", progress.stage(), progress.percent());
                    show_progress(&line);
                }
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        downloads.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn report(outcome: &FetchOutcome, settings: &Settings) -> Result<(), InvalidValue> {
    show_progress("");
    let text = outcome.describe(settings.grouping);
    if outcome.kept().is_none() {
        say("warning", &text);
        return Ok(());
    }
    to_stdout(|out| writeln!(out, "{}", harmless(&capitalised(&text))))
}
