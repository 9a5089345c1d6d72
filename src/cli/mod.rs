//! The command line: arguments in, a report out. Results go to standard output and notes to
//! standard error.
//!
//! Start at `execute`, which sends each command of `args.rs` on its way. For one that reports on
//! files, `run.rs` loads them, `reports.rs` makes the report, and `output.rs` writes it.

mod args;
mod demo;
mod exam;
mod fetch;
mod help;
mod output;
mod reports;
mod run;

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Cli, CliCommand, ReportArgs};
use clap::{CommandFactory, FromArgMatches};
use output::say;
use run::CommandRun;

use crate::desk::columns::RememberedColumns;
use crate::desk::command::ActionsWanted;
use crate::desk::{Desk, Settings};
use crate::market::select::Query;
use crate::model::calendar::day_in_india;
use crate::model::{Date, InvalidValue};
use crate::present::report::ScriptRows;
use crate::{read, tui};

/// The exit status for bad input or usage.
const BAD_INPUT: u8 = 2;

/// Runs the `exdate` program on this process's arguments. It is the whole of `main`.
pub fn run() -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == read::pdf::CHILD_ARGUMENT) {
        return read::pdf::child();
    }
    silence_caught_panics();

    let arguments = help::grammar().get_matches();
    let cli = Cli::from_arg_matches(&arguments).unwrap_or_else(|error| error.exit());
    execute(cli).unwrap_or_else(|why| {
        why.0.lines().for_each(|line| say("error", line));
        BAD_INPUT.into()
    })
}

/// A panic that `read` catches becomes an error about the file, and needs no report of its own.
fn silence_caught_panics() {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !read::panic_is_caught() {
            report_panic(panic);
        }
    }));
}

fn execute(cli: Cli) -> Result<ExitCode, InvalidValue> {
    let shared =
        SharedArgs { query: cli.terms.query(today())?, files: cli.files, config: cli.config };
    let Some(command) = cli.command else { return shared.workstation(tui::Launch::default()) };

    match command {
        CliCommand::Learn { seed, test: true, out } => {
            exam::run(&shared.settings()?, seed, out, today())
        }
        CliCommand::Learn { seed, test: false, .. } => {
            shared.workstation(tui::Launch { learn: true, seed, ..tui::Launch::default() })
        }
        CliCommand::Demo { out: Some(folder) } => demo::write(&folder),
        CliCommand::Demo { out: None } => {
            need_a_terminal()?;
            tui::run_demo(&shared.settings()?).map_err(terminal_failed)
        }
        CliCommand::Fetch { date } => fetch::run(&shared.settings()?, date),
        CliCommand::Completions { shell } => completions(shell),

        CliCommand::Upcoming { report, from, days, all } => {
            shared.report_on_files(&report, |run| run.upcoming(from, days, all))
        }
        CliCommand::Changes { report, from } => {
            shared.report_on_files(&report, |run| run.changes(from))
        }
        CliCommand::Adjust(report) => shared.report_on_files(&report, |run| run.adjust()),
        CliCommand::Positions { report, whose, shares } => {
            let rows = if shares { ScriptRows::PositionsAndShares } else { ScriptRows::Positions };
            shared.report_on_files(&report, |run| match whose.client() {
                Some(client) => run.statement(&client, rows),
                None => run.positions(rows),
            })
        }
        CliCommand::Orders { report, whose } => {
            shared.report_on_files(&report, |run| match whose.client() {
                Some(client) => run.statement(&client, ScriptRows::Orders),
                None => run.orders(),
            })
        }
        CliCommand::Statements { files, out, format, force } => {
            let report = ReportArgs { files, format: Some(format), out: None, force };
            shared.report_on_files(&report, |run| run.statements(&out))
        }
        CliCommand::Contracts(report) => shared.report_on_files(&report, |run| run.contracts()),
        CliCommand::Actions { report, all } => {
            let wanted = if all { ActionsWanted::All } else { ActionsWanted::Adjusting };
            shared.report_on_files(&report, |run| run.actions(wanted))
        }
        CliCommand::Verify { mut report, against } => {
            if report.files.is_empty() && against.is_empty() && shared.imply_stdin() {
                report.files.push("-".into());
            }
            shared.report_on_files(&report, |run| run.verify(against))
        }
    }
}

/// The arguments that every command takes.
struct SharedArgs {
    query: Query,
    /// The files that stand before the command's name.
    files: Vec<PathBuf>,
    config: Option<PathBuf>,
}

impl SharedArgs {
    fn settings(&self) -> Result<Settings, InvalidValue> {
        Settings::load(self.config.as_deref())
    }

    /// Loads the files named before and after the command's name, and runs the command on them.
    fn report_on_files(
        self,
        report: &ReportArgs,
        command: impl FnOnce(&mut CommandRun) -> Result<ExitCode, InvalidValue>,
    ) -> Result<ExitCode, InvalidValue> {
        let paths = [self.files.as_slice(), &report.files].concat();
        CommandRun::load_and_run(&self.settings()?, self.query, paths, report, command)
    }

    fn workstation(self, launch: tui::Launch) -> Result<ExitCode, InvalidValue> {
        let mut desk = Desk::new(self.settings()?, today());
        desk.downloads = Settings::downloads();
        desk.exchange = self.query.exchange;
        desk.library.columns = remembered_columns()?;

        let Self { query, files, .. } = self;
        if let Some(missing) = files.iter().find(|path| *path != Path::new("-") && !path.exists()) {
            return Err(InvalidValue(format!(
                "{}: there is no such file or command: see exdate --help",
                missing.display()
            )));
        }

        need_a_terminal()?;
        tui::run(desk, tui::Launch { files, query, ..launch }).map_err(terminal_failed)
    }

    /// Whether the arguments name nothing to verify, so that standard input is meant.
    fn imply_stdin(&self) -> bool {
        if !self.files.is_empty() || self.query.example.is_some() || io::stdin().is_terminal() {
            return false;
        }
        // Under cron, standard input is empty and no terminal. A symbol alone then means the data
        // folder and the downloads, which load unasked.
        self.query.symbol.is_none()
            || io::stdin().lock().fill_buf().is_ok_and(|bytes| !bytes.is_empty())
    }
}

fn completions(shell: clap_complete::Shell) -> Result<ExitCode, InvalidValue> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "exdate", &mut script);
    output::to_stdout(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}

fn today() -> Date {
    day_in_india(chrono::Utc::now())
}

fn remembered_columns() -> Result<RememberedColumns, InvalidValue> {
    RememberedColumns::load(Settings::own_folder().as_deref())
}

fn need_a_terminal() -> Result<(), InvalidValue> {
    if io::stdout().is_terminal() {
        return Ok(());
    }
    Err(InvalidValue(
        "the workstation needs a terminal: in a script, use a command such as exdate adjust"
            .to_owned(),
    ))
}

fn terminal_failed(error: io::Error) -> InvalidValue {
    InvalidValue(format!("the terminal failed: {error}"))
}
