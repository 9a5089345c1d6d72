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
use crate::desk::columns::Remembered;
use crate::desk::command::{self, Answer, Errand};
use crate::desk::load::{self, Found, Job};
use crate::desk::{Desk, Library, Settings};
use crate::market::Extent;
use crate::market::select::Query;
use crate::model::calendar::day_in_india;
use crate::model::text::some_of;
use crate::model::{Grouping, Invalid};
use crate::present::{Preview, report};
use crate::read::{self, FileId, Progress};
use crate::tui;
use crate::write::Remark;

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
    let query = cli.terms.query()?;
    let settings = || Settings::load(cli.config.as_deref());
    let desk = || {
        let mut desk = Desk::new(settings()?, day_in_india(chrono::Utc::now()));
        desk.library.columns = remembered_columns()?;
        Ok::<_, Invalid>(desk)
    };
    let session = |run: &Run| Session::open(&settings()?, query.clone(), [cli.files.as_slice(), &run.files].concat());
    let launch = tui::Launch { files: cli.files.clone(), query: query.clone(), ..tui::Launch::default() };
    match cli.command {
        None => workstation(desk()?, launch),
        Some(Command::Learn { seed }) => workstation(desk()?, tui::Launch { learn: true, seed, ..launch }),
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
                run.files.is_empty() && cli.files.is_empty() && query.example.is_none() && against.is_none();
            if nothing_named && !io::stdin().is_terminal() {
                run.files.push("-".into());
            }
            session(&run)?.verify(&run, against)
        }
    }
}

fn remembered_columns() -> Result<Remembered, Invalid> {
    Remembered::load(Settings::own_folder().as_deref())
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

struct Session {
    errand: Errand,
    g: Grouping,
}

impl Session {
    fn open(settings: &Settings, query: Query, paths: Vec<PathBuf>) -> Result<Self, Invalid> {
        let data_folder = settings.data_folder.clone().filter(|_| query.example.is_none());
        let library = Library::new(remembered_columns()?, query.symbol.clone());
        let today = day_in_india(chrono::Utc::now());
        let errand = Errand { library, query, rules: settings.rules(), today, against: Vec::new() };
        let mut session = Self { errand, g: settings.grouping };
        session.load(Job { paths, data_folder, ..Job::default() })?;
        Ok(session)
    }

    fn load(&mut self, job: Job) -> Result<Vec<FileId>, Invalid> {
        let mut loaded = load::files(&self.errand.library.prepared(job), &Progress::default());
        for (table, error) in std::mem::take(&mut loaded.in_doubt) {
            let Found::InFile(path) = table.found else { continue };
            let path = path.display();
            loaded.errors.push(format!(
                "{error}. To say once what its columns hold, open it in the workstation: exdate \"{path}\""
            ));
        }
        let files = loaded.files();
        let errors = self.errand.library.add(loaded);
        if errors.is_empty() {
            return Ok(files);
        }
        self.name_skipped_files();
        Err(Invalid(errors.join("\n")))
    }

    fn name_skipped_files(&self) {
        let mut skipped: Vec<&Remark> = self.errand.library.skipped.iter().collect();
        skipped.sort_by_key(|file| !file.warns);
        skipped.iter().take(MOST_SKIPPED_NAMED).for_each(|file| say(file.level(), &format!("skipped {}", file.text)));
        if let Some(more @ 1..) = skipped.len().checked_sub(MOST_SKIPPED_NAMED) {
            say("note", &format!("skipped {more} more files; the workstation's Files tab lists them"));
        }
    }

    /// Does an errand, then accounts on standard error for every file and row that it read.
    fn accounted<T>(&mut self, errand: impl FnOnce(&mut Errand) -> Result<T, Invalid>) -> Result<T, Invalid> {
        let result = errand(&mut self.errand);
        self.name_skipped_files();
        let all = self.errand.library.sources.all();
        for dated in all.iter().filter(|dated| dated.extent == Extent::Whole) {
            if !dated.source.skipped.is_empty() || !dated.source.notes.is_empty() {
                say("note", &format!("{}: {}", dated.cite().in_full(), dated.source.account(self.g)));
            }
        }
        let unneeded: Vec<&str> =
            all.iter().filter(|dated| dated.extent == Extent::Glance).map(|dated| dated.source.name.as_str()).collect();
        if !unneeded.is_empty() {
            say("note", &format!("not needed: {}", some_of(unneeded.into_iter().map(str::to_owned))));
        }
        result
    }

    fn adjust(mut self, run: &Run) -> Result<ExitCode, Invalid> {
        let Answer { previews, passed, .. } = self.accounted(Errand::adjustments)?;
        emit(run, passed, |format| report::adjustment(&previews, format, self.g))?;
        Ok(ExitCode::SUCCESS)
    }

    fn positions(mut self, run: &Run) -> Result<ExitCode, Invalid> {
        let Answer { previews, passed, .. } = self.accounted(Errand::positions)?;
        emit(run, passed, |format| report::positions(&previews, format, self.g))?;
        Ok(ExitCode::SUCCESS)
    }

    fn contracts(mut self, run: &Run) -> Result<ExitCode, Invalid> {
        let listings = self.accounted(Errand::contracts)?;
        emit(run, Vec::new(), |_| report::contracts(&listings, self.g))?;
        Ok(ExitCode::SUCCESS)
    }

    fn actions(mut self, run: &Run, all: bool) -> Result<ExitCode, Invalid> {
        let (rows, warnings) = self.accounted(|errand| errand.actions(all))?;
        emit(run, warnings, |_| report::actions(&rows, self.g))?;
        Ok(ExitCode::SUCCESS)
    }

    fn verify(mut self, run: &Run, against: Option<PathBuf>) -> Result<ExitCode, Invalid> {
        if let Some(path) = against {
            self.errand.against = self.load(Job { paths: vec![path], to_compare: true, ..Job::default() })?;
            command::check_comparable(&self.errand.library.sources, &self.errand.against)?;
        }
        let Answer { previews, passed, .. } = self.accounted(Errand::verifications)?;
        let checks: Vec<_> = previews.iter().map(Preview::verify).collect::<Result<_, _>>()?;
        if checks.is_empty() {
            passed.iter().for_each(|remark| say(remark.level(), &remark.text));
            return Err(Invalid("no contract is adjusted on that day, so there is nothing to verify".to_owned()));
        }
        emit(run, passed, |format| report::verification(&previews, &checks, format, self.g))?;
        Ok(if checks.iter().any(|check| check.has(Verdict::Differs)) { DIFFERENCE.into() } else { ExitCode::SUCCESS })
    }
}
