//! One command's run: its files are loaded, its report is written, and every file is accounted for.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::args::Run;
use super::output::{emit, not_written, say};
use crate::adjust::check::{Check, Verdict};
use crate::desk::command::{self, Answer, CommandContext};
use crate::desk::load::{self, Found, Job};
use crate::desk::{Library, Settings, statements};
use crate::job::{Cancelled, Progress};
use crate::market::select::Query;
use crate::market::{FileKind, Unread};
use crate::model::text::some_of;
use crate::model::{Date, Grouping, Invalid, Subject};
use crate::present::outlook::UpcomingEvent;
use crate::present::report::{self, Data, Output};
use crate::present::{Client, Preview, Status, changes};
use crate::read::FileId;
use crate::write::{Format, Remark, Report};

const DIFFERENCE: u8 = 1;
const MOST_SKIPPED_NAMED: usize = 12;

pub struct Session<'a> {
    context: CommandContext,
    run: &'a Run,
    g: Grouping,
    progress: Progress,
}

fn status(differs: bool) -> ExitCode {
    if differs { DIFFERENCE.into() } else { ExitCode::SUCCESS }
}

impl<'a> Session<'a> {
    /// Loads the files and does the command. What became of each file is said last, so that the answer comes first.
    pub fn serve(
        settings: &Settings,
        query: Query,
        paths: Vec<PathBuf>,
        run: &'a Run,
        command: impl FnOnce(&mut Self) -> Result<ExitCode, Invalid>,
    ) -> Result<ExitCode, Invalid> {
        let data_folder = settings.data_folder.clone().filter(|_| query.example.is_none());
        let downloads = Settings::downloads()
            .filter(|_| query.example.is_none() && !(query.stands_alone() && paths.is_empty()));
        let vouched_for = query.names_an_event();
        let library = Library::new(super::remembered_columns()?, query.symbol.clone());
        let context = CommandContext {
            library,
            query,
            rules: settings.rules(),
            today: super::today(),
            against: Vec::new(),
        };
        let mut session =
            Self { context, run, g: settings.grouping, progress: Progress::default() };
        let done = session
            .open(Job { paths, data_folder, downloads, vouched_for, ..Job::default() })
            .and_then(|()| command(&mut session));
        session.account();
        // The process is about to end, and giving a large book back row by row would only delay that.
        std::mem::forget(session);
        done
    }

    fn open(&mut self, job: Job) -> Result<(), Invalid> {
        self.load(job)?;

        // The day's other symbols may show which undated book is the old one, or a change of name.
        let library = &mut self.context.library;
        let sources = &library.sources;
        let undated_books = sources.of_kind(FileKind::Book).filter(|book| book.span.is_none());
        let needs_all = undated_books.count() > 1
            || sources.has(FileKind::NewNames)
            || ((sources.has(FileKind::Book) || sources.has(FileKind::Actions))
                && sources.of_kind(FileKind::Contracts).count() > 1);
        if !needs_all || library.symbol.take().is_none() {
            return Ok(());
        }
        let filtered = sources
            .read(FileKind::Contracts)
            .filter(|file| !file.source().other_symbols.is_empty());
        let paths = filtered.filter_map(|file| Some(file.id().file.path()?.to_owned())).collect();
        self.load(Job { paths, ..Job::default() }).map(drop)
    }

    /// Returns the files that a result can be compared with.
    fn load(&mut self, job: Job) -> Result<Vec<FileId>, Invalid> {
        let mut loaded = load::files(&self.context.library.prepared(job), &self.progress);
        for (table, error) in std::mem::take(&mut loaded.in_doubt) {
            let Found::InFile(path) = table.found else { continue };
            let path = path.display();
            loaded.errors.push(format!(
                "{error}. To say once what its columns hold, open it in the workstation: exdate \"{path}\""
            ));
        }
        let files = loaded.files_to_compare();
        let errors = self.context.library.add(loaded);
        if errors.is_empty() { Ok(files) } else { Err(Invalid(errors.join("\n"))) }
    }

    /// Accounts on standard error for every file and row that was read.
    fn account(&self) {
        let library = &self.context.library;
        let (mut skipped, mut unneeded) =
            (Vec::from_iter(library.skipped.values().cloned()), Vec::new());
        for loaded in library.sources.all() {
            match loaded.read() {
                Ok(file)
                    if !file.source().skipped.is_empty() || !file.source().notes.is_empty() =>
                {
                    say(
                        "note",
                        &format!("{}: {}", file.cite().in_full(), file.source().account(self.g)),
                    );
                }
                Ok(_) => {}
                Err(Unread { failure: Some(why), .. }) => skipped.push(Remark::warning(why)),
                Err(_) => unneeded.push(loaded.name().to_owned()),
            }
        }

        skipped.sort_by_key(|file| !file.warns);
        for file in skipped.iter().take(MOST_SKIPPED_NAMED) {
            say(file.level(), &format!("skipped {}", file.text));
        }
        if let Some(more @ 1..) = skipped.len().checked_sub(MOST_SKIPPED_NAMED) {
            say(
                "note",
                &format!("skipped {more} more files; the workstation's Files tab lists them"),
            );
        }
        if !unneeded.is_empty() {
            say("note", &format!("not needed: {}", some_of(unneeded)));
        }
    }

    fn output(&self) -> Output<'_> {
        Output { format: self.run.format(), g: self.g, progress: &self.progress }
    }

    /// `passed` are remarks on what the report leaves out.
    fn emit(
        &self,
        report: Result<Report, Cancelled>,
        passed: Vec<Remark>,
    ) -> Result<ExitCode, Invalid> {
        let mut report = report.map_err(|cancelled| Invalid(cancelled.to_string()))?;
        report.findings.extend(passed);
        report.findings.sort_by_key(|remark| !remark.warns);
        emit(self.run, report).map(|()| ExitCode::SUCCESS)
    }

    pub fn upcoming(
        &mut self,
        from: Option<Date>,
        days: Option<u32>,
        with_ordinary: bool,
    ) -> Result<ExitCode, Invalid> {
        let outlook = self.context.upcoming(from, days, self.g)?;
        let events: Vec<&UpcomingEvent> = if with_ordinary {
            outlook.events.iter().collect()
        } else {
            outlook.adjusting().collect()
        };
        self.emit(Ok(report::upcoming(&outlook, &events, self.run.format())), Vec::new())?;
        Ok(status(events.iter().any(|event| event.status == Status::Differs)))
    }

    pub fn changes(&mut self, from: Option<Date>) -> Result<ExitCode, Invalid> {
        let found = self.context.changes(from)?;
        self.emit(Ok(changes::report(&found, self.run.format(), self.g)), Vec::new())
    }

    pub fn adjust(&mut self) -> Result<ExitCode, Invalid> {
        let Answer { previews, passed, .. } = self.context.adjustments()?;
        self.emit(report::adjustment(&previews, self.output()), passed)
    }

    pub fn positions(&mut self, data: Data) -> Result<ExitCode, Invalid> {
        let (day, passed) = self.context.accounts(data)?;
        self.emit(report::positions(&day.held, data, self.output()), passed)
    }

    pub fn orders(&mut self) -> Result<ExitCode, Invalid> {
        let Answer { previews, passed } = self.context.orders()?;
        self.emit(Ok(report::orders(&previews, self.output())), passed)
    }

    pub fn statement(&mut self, client: &Client, data: Data) -> Result<ExitCode, Invalid> {
        let (day, passed) = self.context.accounts(Data::Orders)?;
        let own = client.share_of(&day)?;
        let statement = report::statement(&own, client, data, self.output());

        let beside = statement
            .iter()
            .flat_map(|statement| report::beside_statement(&own, statement, self.g));
        let mut for_the_sender: Vec<Remark> =
            passed.into_iter().filter(|remark| remark.warns).chain(beside).collect();
        let mut orders = day.held.iter().flat_map(|preview| preview.scenario.orders.iter());
        if orders.any(|order| order.trade.client.is_none()) {
            for_the_sender.push(Remark::warning(
                "Some open orders have no client code, and are in no statement.",
            ));
        }
        let has_orders = own.iter().any(|preview| !preview.scenario.orders.is_empty());
        if has_orders && data != Data::Orders && self.run.format() == Format::Csv {
            for_the_sender.push(Remark::warning(
                "CSV leaves out the client's open orders: use another format, or exdate orders --client.",
            ));
        }

        let done = self.emit(statement, Vec::new());
        for_the_sender.iter().for_each(|remark| say(remark.level(), &remark.text));
        done
    }

    pub fn statements(&mut self, folder: &Path) -> Result<ExitCode, Invalid> {
        let (day, passed) = self.context.accounts(Data::Orders)?;
        let done = statements::write_all(&day, folder, self.run.if_there(), self.output())
            .map_err(not_written)?;

        let warnings = passed.into_iter().chain(report::findings(&day.held, None, self.g));
        warnings.filter(|remark| remark.warns).for_each(|remark| say("warning", &remark.text));
        done.refused.iter().for_each(|why| say("refused", why));
        say("result", &done.summary(self.g));
        Ok(status(!done.refused.is_empty()))
    }

    pub fn contracts(&mut self) -> Result<ExitCode, Invalid> {
        let listings = self.context.contracts()?;
        self.emit(Ok(report::contracts(&listings, self.g)), Vec::new())
    }

    pub fn actions(&mut self, all: bool) -> Result<ExitCode, Invalid> {
        let (rows, warnings) = self.context.actions(all)?;
        self.emit(Ok(report::actions(&rows, self.g)), warnings)
    }

    pub fn verify(&mut self, against: Vec<PathBuf>) -> Result<ExitCode, Invalid> {
        if !against.is_empty() {
            self.context.against =
                self.load(Job { paths: against, to_compare: true, ..Job::default() })?;
            command::check_comparable(&self.context.library.sources, &self.context.against)?;
        }
        let Answer { previews, passed, .. } = self.context.verifications()?;
        let checks: Vec<Check> = previews.iter().map(Preview::verify).collect::<Result<_, _>>()?;
        if checks.is_empty() {
            passed.iter().for_each(|remark| say(remark.level(), &remark.text));
            return Err(Invalid(
                "no contract is adjusted on that day, so there is nothing to verify".to_owned(),
            ));
        }
        let checks: Vec<&Check> = checks.iter().collect();
        self.emit(Ok(report::verification(&previews, &checks, self.output())), passed)?;
        if checks.iter().any(|check| check.has(Verdict::Differs)) {
            return Ok(status(true));
        }

        // A later file that could not be compared must not pass for one that agrees.
        let mut doubts = previews.iter().flat_map(|preview| &preview.doubts);
        match doubts.find(|doubt| doubt.about == Subject::Check && doubt.code.is_unsafe()) {
            Some(doubt) => Err(Invalid(format!("the check is not complete: {}", doubt.text))),
            None => Ok(status(false)),
        }
    }
}
