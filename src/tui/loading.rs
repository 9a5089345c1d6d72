//! Starting a load, reading whichever of a folder's files turn out to be needed, and deciding what to show at the end.

use std::path::PathBuf;
use std::sync::Arc;

use super::dialog::{Columns, Dialog, Form, Question};
use super::input;
use super::state::{Effect, State, Tab};
use crate::desk::fetch::Fetch;
use crate::desk::load::{Asked, Job, Loaded, PASTED};
use crate::desk::watch::Changes;
use crate::market::select::{Query, Stop};
use crate::market::{self, FileKind, Gives, LoadedSource, Request, Standing, Unread};
use crate::model::Progress;
use crate::model::text::{capitalised, some_of};
use crate::present::{Preview, offers};
use crate::read::{self, Content, FileId};

/// What is left to do when a load ends. It may take several more loads.
#[derive(Default)]
pub struct FollowUp {
    /// The files that the user opened, until they have been shown.
    opened: Option<Opened>,
    /// Files have landed in a folder, so the offers are out of date.
    has_news: bool,
    /// What the command line asks to open on.
    query: Option<Query>,
    errors: Vec<String>,
    /// Tables that cannot be read until the user says what their columns hold.
    in_doubt: Vec<Asked>,
}

struct Opened {
    files: Vec<FileId>,
    /// The result in hand before they came.
    before: Option<Preview>,
}

enum Reading {
    Opened,
    ToCompare,
    Needed(FileId),
    /// These files, which nobody is waiting for.
    Landed(Vec<PathBuf>),
}

pub struct Loading {
    pub name: String,
    pub progress: Arc<Progress>,
    reading: Reading,
    follow_up: FollowUp,
}

impl Loading {
    /// Whether the result on screen is waiting for it, so that keys must wait too.
    pub fn holds_up_the_result(&self) -> bool {
        matches!(self.reading, Reading::Needed(_)) && self.follow_up.opened.is_none()
    }

    /// Whether the user did not ask for it, so that keys go on as if it were not there.
    pub fn is_unasked(&self) -> bool {
        matches!(self.reading, Reading::Landed(_))
    }
}

pub fn launch(state: &mut State, job: Job, query: Query) {
    let follow_up = FollowUp { query: Some(query), ..FollowUp::default() };
    if job.paths.is_empty() && job.data_folder.is_none() && job.downloads.is_none() {
        go_on(state, follow_up);
    } else {
        begin(state, job, follow_up);
    }
}

pub fn open(state: &mut State, job: Job) {
    if state.loading.is_some() {
        return state.warn("A file is still loading: wait for it, or press Esc to cancel it.");
    }
    begin(state, job, FollowUp::default());
}

/// Downloads the day's files, and loads them.
pub fn fetch(state: &mut State) {
    match Fetch::new(&state.desk.settings, state.desk.downloads.clone(), None, chrono::Utc::now()) {
        Ok(fetch) => open(
            state,
            Job { downloads: Some(fetch.folder.clone()), fetch: Some(fetch), ..Job::default() },
        ),
        Err(why) => state.warn(format!("{}.", capitalised(&why.0))),
    }
}

pub fn read_needed(state: &mut State, unread: &Unread, follow_up: FollowUp) {
    begin(state, Job::to_read(unread), follow_up);
}

/// For work that stopped at a file. If another is being read, that work will stop here again afterwards.
pub fn read_needed_soon(state: &mut State, unread: &Unread) {
    if state.loading.is_none() {
        read_needed(state, unread, FollowUp::default());
    }
}

/// Takes note of changes in the loaded folders.
pub fn landed(state: &mut State, mut changes: Changes) {
    changes.arrived.retain(|file| !state.written.contains(&FileId::of_path(&file.path)));
    let is_loaded = |path: &PathBuf| among(state, &[FileId::of_path(path)]).next().is_some();
    changes.gone.retain(is_loaded);
    state.landed.arrived.append(&mut changes.arrived);
    state.landed.gone.append(&mut changes.gone);
    state.settle();
}

pub fn take_landed(state: &mut State) {
    let Changes { arrived, gone } = std::mem::take(&mut state.landed);
    state.desk.forget(&gone);
    let names = |paths: Vec<&PathBuf>| some_of(paths.into_iter().map(|path| read::name_of(path)));
    let mut news: Vec<String> = state.home.arrived.take().into_iter().collect();
    if !arrived.is_empty() {
        news.push(format!("{} arrived", names(arrived.iter().map(|file| &file.path).collect())));
    }
    if !gone.is_empty() {
        news.push(format!("{} went from its folder", names(gone.iter().collect())));
    }
    state.home.arrived = Some(news.join(". "));
    begin(
        state,
        Job { arrived, ..Job::default() },
        FollowUp { has_news: true, ..FollowUp::default() },
    );
}

fn begin(state: &mut State, job: Job, follow_up: FollowUp) {
    let paths = job
        .paths
        .iter()
        .chain(&job.data_folder)
        .chain(&job.downloads)
        .map(AsRef::as_ref)
        .chain(job.needed.iter().map(FileId::path));
    let landed: Vec<PathBuf> = job.arrived.iter().map(|file| file.path.clone()).collect();
    let names: Vec<String> =
        paths.chain(landed.iter().map(PathBuf::as_path)).map(read::name_of).collect();
    let name = if names.is_empty() { PASTED.to_owned() } else { names.join(", ") };
    let reading = match &job.needed {
        Some(file) => Reading::Needed(file.clone()),
        None if follow_up.has_news => Reading::Landed(landed),
        None if job.to_compare => Reading::ToCompare,
        None => Reading::Opened,
    };
    let progress = Arc::<Progress>::default();
    state.loads += 1;
    state.effects.push(Effect::Load(
        state.loads,
        Box::new(state.desk.library.prepared(job)),
        progress.clone(),
    ));
    state.loading = Some(Loading { name, progress, reading, follow_up });
}

pub fn cancel(state: &mut State) {
    let Some(loading) = state.loading.take() else { return };
    loading.progress.cancel();
    if let Reading::Needed(file) = &loading.reading {
        state.desk.give_up_on(
            file,
            &format!("{}: reading it was cancelled: open its folder again", loading.name),
        );
    }
    state.held.clear();
    state.say("Loading was cancelled. What was loaded before is still here.");
}

pub fn finish(state: &mut State, number: u64, mut loaded: Loaded) {
    let Some(Loading { reading, mut follow_up, .. }) =
        state.loading.take_if(|_| number == state.loads)
    else {
        return;
    };
    let (files, to_compare, before) =
        (loaded.files(), loaded.files_to_compare(), state.desk.current().cloned());
    if !loaded.folders.is_empty() && !matches!(reading, Reading::ToCompare) {
        state.effects.push(Effect::Watch(std::mem::take(&mut loaded.folders)));
    }
    if let Reading::Landed(paths) = &reading {
        // What a file held before it was written over is gone, even if the new content cannot be read.
        let unread: Vec<PathBuf> =
            paths.iter().filter(|path| !files.contains(&FileId::of_path(path))).cloned().collect();
        state.desk.forget(&unread);
        let why = loaded
            .skipped
            .iter()
            .map(|file| file.text.clone())
            .chain(std::mem::take(&mut loaded.errors))
            .next();
        if let Some((news, why)) = state.home.arrived.as_mut().zip(why) {
            *news = format!("{news}. Not read: {}", why.trim_end_matches('.'));
        }
    }
    follow_up.in_doubt.extend(loaded.in_doubt.drain(..).map(|(table, _)| table));
    follow_up.errors.extend(state.desk.add(loaded));
    match reading {
        Reading::Opened if !files.is_empty() => {
            if saved_among(state, &files).is_none() {
                state.desk.offer_to_scenario(&files);
            }
            follow_up.opened = Some(Opened { files, before });
        }
        Reading::ToCompare if follow_up.errors.is_empty() => {
            match state.desk.compare_with(to_compare) {
                Ok(()) => {
                    state.dialogs.clear();
                    state.set_line(Tab::Check, 0);
                }
                Err(why) => follow_up.errors.push(why.0),
            }
        }
        _ => {}
    }
    go_on(state, follow_up);
    if state.loading.is_none() {
        let held = std::mem::take(&mut state.held);
        input::handle(state, held);
    }
}

/// Does what follows a load, as far as the next file that one of them needs.
fn go_on(state: &mut State, mut follow_up: FollowUp) {
    if let Err(unread) = do_follow_up(state, &mut follow_up) {
        return read_needed(state, &unread, follow_up);
    }
    for dialog in &mut state.dialogs {
        if let Dialog::Form(form) = dialog {
            form.redraft(&state.desk);
        }
    }
    if let Some(columns) = Columns::of(follow_up.in_doubt) {
        state.held.clear();
        state.dialogs.push(Dialog::Columns(columns));
    }
    if !follow_up.errors.is_empty() {
        state.held.clear();
        state.dialogs.push(Dialog::trouble("Not loaded", follow_up.errors));
    }
    state.settle();
}

fn do_follow_up(state: &mut State, follow_up: &mut FollowUp) -> Result<(), Unread> {
    if follow_up.opened.is_some() || follow_up.has_news {
        state.desk.unread().cloned().map_or(Ok(()), Err)?;
        state.offers = match state.desk.offers() {
            Ok(offers) => offers,
            Err(Unread { failure: Some(why), .. }) => {
                follow_up.errors.push(why);
                offers::of_examples()
            }
            Err(unread) => return Err(unread),
        };
        state.renew_offers();
        follow_up.has_news = false;
        if let Some(opened) = follow_up.opened.take() {
            show_opened(state, &opened);
        }
    }
    if let Some(query) = &follow_up.query {
        match state.desk.open_as_asked(query) {
            Ok(true) => state.start_afresh(state.tab),
            Ok(false) => {}
            Err(Stop::Unread(Unread { failure: Some(why), .. })) => follow_up.errors.push(why),
            Err(Stop::Unread(unread)) => return Err(unread),
            Err(Stop::Refused(why)) => {
                state.dialogs.push(Dialog::trouble("Not opened", vec![why.0]))
            }
        }
        follow_up.query = None;
    }
    Ok(())
}

fn among<'a>(state: &'a State, files: &'a [FileId]) -> impl Iterator<Item = &'a LoadedSource> {
    state.desk.library.sources.all().iter().filter(|dated| files.contains(&dated.source.id.file))
}

/// A saved scenario among the files. The others, having come with it, may fill what it lacks.
fn saved_among(state: &State, files: &[FileId]) -> Option<Request> {
    among(state, files).find_map(|dated| match &dated.source.content {
        Content::Scenario(saved) => {
            let is_asked_for = |other: &&LoadedSource| {
                other.standing < Standing::InDataFolder && other.kind() != FileKind::Scenario
            };
            let opened_with = among(state, files)
                .filter(is_asked_for)
                .map(|other| other.source.id.file.clone())
                .collect();
            Some(Request { opened_with, ..Request::saved((**saved).clone()) })
        }
        _ => None,
    })
}

fn summary(state: &State, files: &[FileId]) -> String {
    let g = state.desk.grouping();
    match among(state, files).collect::<Vec<_>>().as_slice() {
        [only] => format!("{}: {}", only.source.name, only.source.account(g)),
        _ => format!(
            "Loaded {}; the Files tab gives the day of each, and what was skipped.",
            g.count(files.len(), "file")
        ),
    }
}

/// Goes to whatever the files call for: a scenario, a circular, the work that they changed, or the home screen.
fn show_opened(state: &mut State, Opened { files, before }: &Opened) {
    let circular = among(state, files).find_map(|dated| match &dated.source.content {
        Content::Circular(read) if dated.standing == Standing::Named => {
            Some(Form::circular(&dated.source, read))
        }
        _ => None,
    });
    let has_symbols = among(state, files).any(|dated| {
        matches!(
            dated.kind(),
            FileKind::Contracts | FileKind::Book | FileKind::Actions | FileKind::Circular
        )
    });
    let typed = state.search().map(|search| search.input.clone());
    state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Home(_) | Dialog::Browser(_)));
    state.say(summary(state, files));
    if let Some(saved) = saved_among(state, files) {
        state.take_up(|desk| desk.open(saved));
        state.start_afresh(Tab::Ladder);
    } else if let Some(form) = circular {
        state.dialogs.push(Dialog::Form(form));
    } else if before.as_ref().is_some_and(|before| bears_on_the_work(state, before, files)) {
        show_changed_work(state, files);
    } else if (has_symbols || before.is_none())
        && state.dialogs.is_empty()
        && (state.tab != Tab::Learn || typed.is_some())
    {
        state.go_home(typed.unwrap_or_default());
    }
}

/// Whether the files changed a figure of the work in hand, or give one. A remark on them is not enough.
fn bears_on_the_work(state: &State, before: &Preview, files: &[FileId]) -> bool {
    let Some(now) = state.desk.current() else { return false };
    let is_used = now.uses.iter().any(|used| files.contains(&used.source.id.file));
    let obstacles = |preview: &Preview| {
        [FileKind::Contracts, FileKind::Book].map(|kind| preview.obstacle(kind).cloned())
    };
    is_used
        || now.scenario != before.scenario
        || obstacles(now) != obstacles(before)
        || unused_book(now, files).is_some()
}

/// The opened book that a scenario's own positions keep out.
fn unused_book<'a>(preview: &'a Preview, files: &[FileId]) -> Option<&'a str> {
    preview.inputs.iter().find_map(|finding| match finding {
        market::Finding::ScenarioKeepsBook(book) if files.contains(&book.id.file) => {
            Some(book.name.as_str())
        }
        _ => None,
    })
}

fn show_changed_work(state: &mut State, files: &[FileId]) {
    let Some(preview) = state.desk.current() else { return };
    let gives = |gives| {
        preview.uses.iter().any(|used| used.gives == gives && files.contains(&used.source.id.file))
    };
    if let Some(book) = unused_book(preview, files) {
        let question =
            Question::UseBook { name: book.to_owned(), own: preview.scenario.positions.len() };
        state.dialogs.push(Dialog::Question(question));
    } else if gives(Gives::LaterBook) {
        state.tab = Tab::Check;
    } else if gives(Gives::Positions)
        || preview.obstacle(FileKind::Book).is_some() && !gives(Gives::Contracts)
    {
        state.tab = Tab::Positions;
    } else if gives(Gives::Evidence)
        || (gives(Gives::Contracts) && preview.scenario.published.is_some())
    {
        state.tab = Tab::Check;
    }
}
