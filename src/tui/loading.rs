//! Starting a load, reading whichever of a folder's files turn out to be needed, and deciding what to show at the end.

use std::sync::Arc;

use super::dialog::{Columns, Dialog, Form, Question};
use super::input;
use super::state::{Effect, State, Tab};
use crate::desk::fetch::Fetch;
use crate::desk::load::{Asked, Job, Loaded, PASTED};
use crate::desk::watch::Changes;
use crate::job::Progress;
use crate::market::select::{Query, Stop};
use crate::market::{self, FileKind, Gives, LoadedSource, Request, Unread, notice};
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
    /// Files that came into a folder, which nobody is waiting for.
    Landed,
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
        matches!(self.reading, Reading::Landed)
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
    state.landed.arrived.append(&mut changes.arrived);
    state.landed.gone.append(&mut changes.gone);
    state.settle();
}

pub fn take_landed(state: &mut State) {
    let Changes { arrived, gone } = std::mem::take(&mut state.landed);
    let sources = &state.desk.library.sources;
    let missed =
        gone.iter().filter(|path| sources.of_file(&FileId::of_path(path)).next().is_some());
    let missed = some_of(missed.map(|path| read::name_of(path)));
    if !missed.is_empty() {
        add_news(state, format!("{missed} went from its folder"));
    }

    state.desk.forget(&gone.iter().map(|path| FileId::of_path(path)).collect::<Vec<_>>());
    begin(
        state,
        Job { arrived, ..Job::default() },
        FollowUp { has_news: true, ..FollowUp::default() },
    );
}

fn add_news(state: &mut State, more: String) {
    let news: Vec<String> = state.home.arrived.take().into_iter().chain([more]).collect();
    state.home.arrived = Some(news.join(". "));
}

/// Says which files have landed. One that exdate wrote is no news, unless it replaced a source.
fn announce(state: &mut State, loaded: &Loaded) {
    let sources = &state.desk.library.sources;
    let unread: Vec<_> = loaded
        .skipped
        .iter()
        .filter(|skipped| !skipped.is_ours() || sources.of_file(&skipped.file.id).next().is_some())
        .collect();

    let mut names: Vec<String> =
        loaded.sources.iter().map(|source| source.name().to_owned()).collect();
    names.extend(unread.iter().map(|skipped| skipped.file.name.clone()));
    names.dedup();
    if !names.is_empty() {
        add_news(state, format!("{} arrived", some_of(names)));
    }
    if let Some(skipped) = unread.first() {
        add_news(state, format!("Not read: {}", skipped.file.why.trim_end_matches('.')));
    }
}

fn begin(state: &mut State, job: Job, follow_up: FollowUp) {
    let paths = job
        .paths
        .iter()
        .chain(&job.data_folder)
        .chain(&job.downloads)
        .map(AsRef::as_ref)
        .chain(job.needed.iter().filter_map(FileId::path));
    let landed = job.arrived.iter().map(|file| file.path.as_path());
    let names: Vec<String> = paths.chain(landed).map(read::name_of).collect();
    let name = if names.is_empty() { PASTED.to_owned() } else { names.join(", ") };
    let reading = match &job.needed {
        Some(file) => Reading::Needed(file.clone()),
        None if follow_up.has_news => Reading::Landed,
        None if job.to_compare => Reading::ToCompare,
        None => Reading::Opened,
    };
    let progress = Arc::<Progress>::default();
    state.loads += 1;
    state.effects.push(Effect::Load(
        state.loads,
        // A notice opens in a form, where the user gives what it lacks.
        Box::new(state.desk.library.prepared(Job { vouched_for: !job.to_compare, ..job })),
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

pub fn finish(state: &mut State, number: u64, loaded: Loaded) {
    let Some(Loading { reading, follow_up, .. }) = state.loading.take_if(|_| number == state.loads)
    else {
        return;
    };

    // Pasted text is in no file, so nothing may take its place unasked.
    let earlier = state.desk.library.pasted_before(&loaded);
    if !earlier.is_empty() {
        state.held.clear();
        return state
            .dialogs
            .push(Dialog::Question(Question::ReplacePasted { earlier, new: Box::new(loaded) }));
    }
    take_in(state, reading, follow_up, loaded);
}

/// Takes in pasted text that had to wait for an answer.
pub fn take_pasted(state: &mut State, loaded: Loaded) {
    take_in(state, Reading::Opened, FollowUp::default(), loaded);
}

fn take_in(state: &mut State, reading: Reading, mut follow_up: FollowUp, mut loaded: Loaded) {
    let (files, to_compare, before) =
        (loaded.files(), loaded.files_to_compare(), state.desk.current().cloned());
    if !loaded.folders.is_empty() && !matches!(reading, Reading::ToCompare) {
        state.effects.push(Effect::Watch(std::mem::take(&mut loaded.folders)));
    }
    if matches!(reading, Reading::Landed) {
        announce(state, &loaded);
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
        Reading::Opened | Reading::ToCompare | Reading::Needed(_) | Reading::Landed => {}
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
        state.offers = match state.desk.offers(false) {
            Ok(offers) => offers,
            Err(Unread { failure: Some(why), .. }) => {
                follow_up.errors.push(why);
                offers::of_examples()
            }
            Err(unread) => return Err(unread),
        };
        state.home.offers_lack_events = true;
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
    state.desk.library.sources.all().iter().filter(|loaded| files.contains(&loaded.id().file))
}

/// A saved scenario among the files. The others, having come with it, may fill what it lacks.
fn saved_among(state: &State, files: &[FileId]) -> Option<Request> {
    among(state, files).find_map(|loaded| match loaded.read().ok()?.content() {
        Content::Scenario(saved) => Some(Request::saved_among(saved, among(state, files))),
        _ => None,
    })
}

fn summary(state: &State, files: &[FileId]) -> String {
    let g = state.desk.grouping();
    let read: Vec<_> = among(state, files).map(LoadedSource::read).collect();
    match read.as_slice() {
        [Ok(only)] => format!("{}: {}", only.name(), only.source().account(g)),
        _ => format!(
            "Loaded {}; the Files tab gives the day of each, and what was skipped.",
            g.count(files.len(), "file")
        ),
    }
}

/// Goes to whatever the files call for: a scenario, a circular, the work that they changed, or the home screen.
fn show_opened(state: &mut State, Opened { files, before }: &Opened) {
    let circular = among(state, files).filter_map(|loaded| loaded.read().ok()).find_map(|file| {
        match file.content() {
            Content::Circular(read) if file.is_named() => {
                let mut circular = read.clone();
                circular.symbol = notice::symbol_of(&state.desk.library.sources, read, None);
                Some(Form::circular(file.source(), &circular))
            }
            _ => None,
        }
    });
    let has_symbols = among(state, files).any(|loaded| {
        matches!(
            loaded.kind(),
            FileKind::Contracts
                | FileKind::Book
                | FileKind::Orders
                | FileKind::Actions
                | FileKind::Circular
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
    preview.findings.iter().find_map(|finding| match finding {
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
