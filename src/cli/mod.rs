//! The command line: arguments in, a report out. Results go to standard output and notes to standard error.

mod args;
mod output;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Cli, Command, Run};
use clap::{CommandFactory, Parser};
use output::{emit, say};

use crate::adjust::check::Verdict;
use crate::desk::Wanted;
use crate::desk::choose::Chooser;
use crate::desk::load::{self, Job};
use crate::desk::tables::ActionRow;
use crate::desk::{Desk, Library, Settings, report};
use crate::model::Invalid;
use crate::read::{self, Progress};
use crate::tui;

const DIFFERENCE: u8 = 1;
const BAD_INPUT: u8 = 2;
const MOST_SKIPPED_NAMED: usize = 12;

/// Runs the `exdate` program on this process's arguments. It is the whole of `main`.
pub fn run() -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == read::pdf::CHILD_ARGUMENT) {
        return read::pdf::child();
    }
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !read::panic_is_caught() {
            report_panic(panic);
        }
    }));
    execute(Cli::parse()).unwrap_or_else(|why| {
        why.0.lines().for_each(|line| say("error", line));
        BAD_INPUT.into()
    })
}

fn execute(cli: Cli) -> Result<ExitCode, Invalid> {
    let wanted = cli.terms.wanted()?;
    let desk = || {
        Ok::<_, Invalid>(Desk::new(
            Settings::load(cli.config.as_deref())?,
            crate::model::calendar::day_in_india(chrono::Utc::now()),
        ))
    };
    let session = |run: &Run| Session::open(desk()?, &wanted, [cli.files.as_slice(), &run.files].concat());
    match cli.command {
        None => workstation(desk()?, tui::Launch { files: cli.files, wanted, learn: false, seed: None }),
        Some(Command::Learn { seed }) => {
            workstation(desk()?, tui::Launch { files: cli.files, wanted, learn: true, seed })
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "exdate", &mut script);
            output::to_stdout(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
        }
        Some(Command::Adjust(run)) => session(&run)?.adjust(&run),
        Some(Command::Positions(run)) => session(&run)?.positions(&run),
        Some(Command::Contracts(run)) => session(&run)?.contracts(&run),
        Some(Command::Actions { run, all }) => session(&run)?.actions(&run, all),
        Some(Command::Verify { mut run, against }) => {
            let nothing_named =
                run.files.is_empty() && cli.files.is_empty() && wanted.example.is_none() && against.is_none();
            run.files.extend((nothing_named && !io::stdin().is_terminal()).then(|| "-".into()));
            session(&run)?.verify(&run, against)
        }
    }
}

fn workstation(desk: Desk, launch: tui::Launch) -> Result<ExitCode, Invalid> {
    if let Some(missing) = launch.files.iter().find(|path| *path != Path::new("-") && !path.exists()) {
        return Err(Invalid(format!("{}: there is no such file or command: see exdate --help", missing.display())));
    }
    if !io::stdout().is_terminal() {
        return Err(Invalid(
            "the workstation needs a terminal: in a script, use a command such as exdate adjust".to_owned(),
        ));
    }
    tui::run(desk, launch).map_err(|error| Invalid(format!("the terminal failed: {error}")))
}

/// Loads files into a library, and accounts for every file and row on standard error.
fn load_into(library: &mut Library, job: &Job, settings: &Settings) -> Result<(), Invalid> {
    let errors = library.add(load::files(job, &Progress::default()));
    library.skipped.iter().take(MOST_SKIPPED_NAMED).for_each(|skipped| say("note", &format!("skipped {skipped}")));
    if let Some(more @ 1..) = library.skipped.len().checked_sub(MOST_SKIPPED_NAMED) {
        say("note", &format!("skipped {more} more files; the workstation's Files tab lists them"));
    }
    if !errors.is_empty() {
        return Err(Invalid(errors.join("\n")));
    }
    let eventful = library.sources.iter().filter(|source| !source.skipped.is_empty() || !source.notes.is_empty());
    eventful.for_each(|source| say("note", &format!("{}: {}", source.cited(), source.account(settings.grouping))));
    Ok(())
}

struct Session<'a> {
    desk: Desk,
    wanted: &'a Wanted,
}

impl<'a> Session<'a> {
    fn open(mut desk: Desk, wanted: &'a Wanted, paths: Vec<PathBuf>) -> Result<Self, Invalid> {
        let data_folder = desk.settings.data_folder.clone().filter(|_| wanted.example.is_none());
        load_into(
            &mut desk.library,
            &Job { paths, data_folder, symbol: wanted.symbol.clone(), pasted: None },
            &desk.settings,
        )?;
        Ok(Self { desk, wanted })
    }

    fn chooser(&self) -> Chooser<'_> {
        self.desk.chooser(self.wanted)
    }

    fn adjust(&self, run: &Run) -> Result<ExitCode, Invalid> {
        let (previews, passed) = self.chooser().previews()?;
        emit(run, passed, |format| report::adjustment(&previews, format, self.desk.grouping()))
            .map(|()| ExitCode::SUCCESS)
    }

    fn positions(&self, run: &Run) -> Result<ExitCode, Invalid> {
        let (previews, passed) = self.chooser().with_positions()?;
        emit(run, passed, |format| report::positions(&previews, format, self.desk.grouping()))
            .map(|()| ExitCode::SUCCESS)
    }

    fn contracts(&self, run: &Run) -> Result<ExitCode, Invalid> {
        let scenarios = self.chooser().as_read()?;
        emit(run, Vec::new(), |_| report::contracts(&scenarios, self.desk.grouping())).map(|()| ExitCode::SUCCESS)
    }

    fn actions(&self, run: &Run, all: bool) -> Result<ExitCode, Invalid> {
        let rows = ActionRow::chosen(&self.chooser(), all)?;
        emit(run, Vec::new(), |_| report::actions(&rows, self.desk.grouping())).map(|()| ExitCode::SUCCESS)
    }

    fn verify(&self, run: &Run, against: Option<PathBuf>) -> Result<ExitCode, Invalid> {
        let mut later = Library::default();
        if let Some(path) = &against {
            load_into(
                &mut later,
                &Job { paths: vec![path.clone()], symbol: self.wanted.symbol.clone(), ..Job::default() },
                &self.desk.settings,
            )?;
        }
        let (previews, passed) = self.chooser().previews()?;
        let checks: Vec<_> = previews
            .iter()
            .map(|preview| preview.verify(against.as_ref().map(|_| &later)))
            .collect::<Result<_, _>>()?;
        if checks.is_empty() {
            return Err(Invalid("no contract is adjusted on that day, so there is nothing to verify".to_owned()));
        }
        emit(run, passed, |format| report::verification(&previews, &checks, format, self.desk.grouping()))?;
        Ok(if checks.iter().any(|check| check.has(Verdict::Differs)) { DIFFERENCE.into() } else { ExitCode::SUCCESS })
    }
}
