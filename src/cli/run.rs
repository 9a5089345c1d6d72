//! One command's run: its files are loaded, its report is written, and every file is accounted for.

use std::path::PathBuf;
use std::process::ExitCode;

use super::args::ReportArgs;
use super::output::say;
use crate::desk::command::CommandContext;
use crate::desk::load::{self, LoadJob, TableOrigin};
use crate::desk::{Library, Settings};
use crate::job::Progress;
use crate::market::select::Query;
use crate::market::{FileKind, Sources, UnreadFile};
use crate::model::text::list_first_few;
use crate::model::{Grouping, InvalidValue};
use crate::read::FileId;
use crate::write::Remark;

const MOST_SKIPPED_NAMED: usize = 12;

/// A command that reports on files, with those files loaded. `reports.rs` has the commands.
pub struct CommandRun<'a> {
    pub context: CommandContext,
    pub args: &'a ReportArgs,
    pub grouping: Grouping,
    pub progress: Progress,
}

impl<'a> CommandRun<'a> {
    /// Loads the files and does the command. What became of each file is said last, so that the
    /// answer comes first.
    pub fn load_and_run(
        settings: &Settings,
        query: Query,
        paths: Vec<PathBuf>,
        args: &'a ReportArgs,
        command: impl FnOnce(&mut Self) -> Result<ExitCode, InvalidValue>,
    ) -> Result<ExitCode, InvalidValue> {
        let job = first_job(settings, &query, paths);
        let context = CommandContext {
            library: Library::new(super::remembered_columns()?, query.symbol.clone()),
            query,
            rules: settings.rules(),
            today: super::today(),
            against: Vec::new(),
        };
        let mut run =
            Self { context, args, grouping: settings.grouping, progress: Progress::default() };

        let status = run.open(job).and_then(|()| command(&mut run));
        run.account_for_files();

        // The process is about to end, and freeing a large book row by row would only delay that.
        std::mem::forget(run);
        status
    }

    /// Loads the command's files. Contracts that were read for one symbol are read again in full if
    /// the others turn out to matter.
    fn open(&mut self, job: LoadJob) -> Result<(), InvalidValue> {
        self.load(job)?;

        let library = &mut self.context.library;
        if library.symbol.is_none() || !needs_every_symbol(&library.sources) {
            return Ok(());
        }
        library.symbol = None;

        let paths = library
            .sources
            .fully_read(FileKind::Contracts)
            .filter(|file| !file.source().other_symbols.is_empty())
            .filter_map(|file| Some(file.id().file.path()?.to_owned()))
            .collect();
        self.load(LoadJob { paths, ..LoadJob::default() }).map(drop)
    }

    /// Loads more files, and returns those that a result can be compared with.
    pub fn load(&mut self, job: LoadJob) -> Result<Vec<FileId>, InvalidValue> {
        let mut loaded = load::files(&self.context.library.prepared(job), &self.progress);
        for (table, error) in std::mem::take(&mut loaded.in_doubt) {
            // Only the workstation pastes text, so every table here has a path.
            let TableOrigin::InFile(path) = table.origin else { continue };
            loaded.errors.push(format!(
                "{error}. To say once what its columns hold, open it in the workstation: \
                 exdate \"{}\"",
                path.display()
            ));
        }

        let files = loaded.files_to_compare();
        let errors = self.context.library.add(loaded);
        if errors.is_empty() { Ok(files) } else { Err(InvalidValue(errors.join("\n"))) }
    }

    /// Accounts on standard error for every file and row that was read.
    fn account_for_files(&self) {
        let library = &self.context.library;
        let mut skipped: Vec<Remark> = library.skipped.values().cloned().collect();
        let mut unneeded = Vec::new();
        for loaded in library.sources.all() {
            match loaded.read() {
                Ok(file) => {
                    let source = file.source();
                    if !source.skipped.is_empty() || !source.notes.is_empty() {
                        let account = source.rows_summary(self.grouping);
                        say("note", &format!("{}: {account}", file.cite().in_full()));
                    }
                }
                Err(UnreadFile { failure: Some(why), .. }) => skipped.push(Remark::warning(why)),
                Err(_) => unneeded.push(loaded.name().to_owned()),
            }
        }

        skipped.sort_by_key(|file| !file.warns);
        for file in skipped.iter().take(MOST_SKIPPED_NAMED) {
            say(file.level(), &format!("skipped {}", file.text));
        }
        let more = skipped.len().saturating_sub(MOST_SKIPPED_NAMED);
        if more > 0 {
            let text = format!("skipped {more} more files; the workstation's Files tab lists them");
            say("note", &text);
        }

        if !unneeded.is_empty() {
            say("note", &format!("not needed: {}", list_first_few(unneeded)));
        }
    }
}

/// The named files, and the folders that load by themselves. An example needs neither folder.
fn first_job(settings: &Settings, query: &Query, paths: Vec<PathBuf>) -> LoadJob {
    let mut job = LoadJob { paths, vouched_for: query.names_an_event(), ..LoadJob::default() };
    if query.example.is_some() {
        return job;
    }

    job.data_folder.clone_from(&settings.data_folder);
    let is_bare_what_if = query.needs_no_files() && job.paths.is_empty();
    if !is_bare_what_if {
        job.downloads = Settings::downloads();
    }
    job
}

/// Whether the contracts of other symbols than the one asked for matter. They may show which of
/// several undated books is the old one, or that a symbol has changed its name.
fn needs_every_symbol(sources: &Sources) -> bool {
    let undated_books = sources.of_kind(FileKind::Book).filter(|book| book.span.is_none()).count();
    let may_have_old_names = sources.has(FileKind::Book) || sources.has(FileKind::Actions);

    undated_books > 1
        || sources.has(FileKind::NewNames)
        || (may_have_old_names && sources.of_kind(FileKind::Contracts).count() > 1)
}
