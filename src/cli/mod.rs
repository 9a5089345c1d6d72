//! The command line: arguments in, a report out. Results go to standard output and notes to standard error.

mod args;
mod demo;
mod exam;
mod fetch;
mod help;
mod output;
mod session;

use std::io::{self, BufRead, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use args::{Cli, Command, Run};
use clap::{CommandFactory, FromArgMatches};
use output::say;
use session::Session;

use crate::desk::columns::Remembered;
use crate::desk::{Desk, Settings};
use crate::model::calendar::day_in_india;
use crate::model::{Date, Invalid};
use crate::present::report::Data;
use crate::{read, tui};

const BAD_INPUT: u8 = 2;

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
    let arguments = help::grammar().get_matches();
    let cli = Cli::from_arg_matches(&arguments).unwrap_or_else(|error| error.exit());
    execute(cli).unwrap_or_else(|why| {
        why.0.lines().for_each(|line| say("error", line));
        BAD_INPUT.into()
    })
}

fn execute(cli: Cli) -> Result<ExitCode, Invalid> {
    let query = cli.terms.query(today())?;
    let settings = || Settings::load(cli.config.as_deref());
    let desk = || {
        let mut desk = Desk::new(settings()?, today());
        desk.downloads = Settings::downloads();
        desk.exchange = query.exchange;
        desk.library.columns = remembered_columns()?;
        Ok::<_, Invalid>(desk)
    };
    let serve = |run: &Run, command: &dyn Fn(&mut Session) -> Result<ExitCode, Invalid>| {
        Session::serve(
            &settings()?,
            query.clone(),
            [cli.files.as_slice(), &run.files].concat(),
            run,
            command,
        )
    };
    let launch =
        tui::Launch { files: cli.files.clone(), query: query.clone(), ..tui::Launch::default() };
    match cli.command {
        None => workstation(desk()?, launch),
        Some(Command::Learn { seed, test: true, out }) => {
            exam::run(&settings()?, seed, out, today())
        }
        Some(Command::Learn { seed, .. }) => {
            workstation(desk()?, tui::Launch { learn: true, seed, ..launch })
        }
        Some(Command::Demo { out: Some(folder) }) => demo::write(&folder),
        Some(Command::Demo { out: None }) => {
            need_a_terminal()?;
            tui::run_demo(&settings()?).map_err(terminal_failed)
        }
        Some(Command::Fetch { date }) => fetch::run(&settings()?, date),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "exdate", &mut script);
            output::to_stdout(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
        }
        Some(Command::Upcoming { run, from, days, all }) => {
            serve(&run, &|session| session.upcoming(from, days, all))
        }
        Some(Command::Changes { run, from }) => serve(&run, &|session| session.changes(from)),
        Some(Command::Adjust(run)) => serve(&run, &|session| session.adjust()),
        Some(Command::Positions { run, whose, shares }) => {
            let data = if shares { Data::PositionsAndShares } else { Data::Positions };
            match whose.client() {
                Some(client) => serve(&run, &|session| session.statement(&client, data)),
                None => serve(&run, &|session| session.positions(data)),
            }
        }
        Some(Command::Orders { run, whose }) => match whose.client() {
            Some(client) => serve(&run, &|session| session.statement(&client, Data::Orders)),
            None => serve(&run, &|session| session.orders()),
        },
        Some(Command::Statements { files, out, format, force }) => {
            let run = Run { files, format: Some(format), out: None, force };
            serve(&run, &|session| session.statements(&out))
        }
        Some(Command::Contracts(run)) => serve(&run, &|session| session.contracts()),
        Some(Command::Actions { run, all }) => serve(&run, &|session| session.actions(all)),
        Some(Command::Verify { mut run, against }) => {
            let nothing_named = run.files.is_empty()
                && cli.files.is_empty()
                && query.example.is_none()
                && against.is_empty();
            // Under cron nothing is piped in, and a symbol then means the folders that load by themselves.
            let is_piped = || {
                query.symbol.is_none()
                    || io::stdin().lock().fill_buf().is_ok_and(|bytes| !bytes.is_empty())
            };
            if nothing_named && !io::stdin().is_terminal() && is_piped() {
                run.files.push("-".into());
            }
            serve(&run, &|session| session.verify(against.clone()))
        }
    }
}

fn today() -> Date {
    day_in_india(chrono::Utc::now())
}

fn remembered_columns() -> Result<Remembered, Invalid> {
    Remembered::load(Settings::own_folder().as_deref())
}

fn workstation(desk: Desk, launch: tui::Launch) -> Result<ExitCode, Invalid> {
    if let Some(missing) =
        launch.files.iter().find(|path| *path != Path::new("-") && !path.exists())
    {
        return Err(Invalid(format!(
            "{}: there is no such file or command: see exdate --help",
            missing.display()
        )));
    }
    need_a_terminal()?;
    tui::run(desk, launch).map_err(terminal_failed)
}

fn need_a_terminal() -> Result<(), Invalid> {
    if io::stdout().is_terminal() {
        return Ok(());
    }
    Err(Invalid(
        "the workstation needs a terminal: in a script, use a command such as exdate adjust"
            .to_owned(),
    ))
}

fn terminal_failed(error: io::Error) -> Invalid {
    Invalid(format!("the terminal failed: {error}"))
}
