//! Starting a load, reading whichever of a folder's files turn out to be needed, and deciding what to show at the end.

use std::sync::Arc;

use super::dialog::{Columns, Dialog, Form, Question};
use super::input;
use super::state::{Effect, State, Tab};
use crate::desk::load::{Asked, Job, Loaded, PASTED};
use crate::market::select::{Query, Stop};
use crate::market::{self, Dated, Gives, Holds, Request, Standing, Unread};
use crate::present::{Preview, offers};
use crate::read::{self, Content, FileId, Progress};

/// What is left to do when a load ends. It may take several more loads.
#[derive(Default)]
pub struct Errands {
    /// The files that the user opened, until they have been shown.
    opened: Option<Opened>,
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
}

pub struct Loading {
    pub name: String,
    pub progress: Arc<Progress>,
    reading: Reading,
    errands: Errands,
}

impl Loading {
    /// Whether the result on screen is waiting for it, so that keys must wait too.
    pub fn holds_up_the_result(&self) -> bool {
        matches!(self.reading, Reading::Needed(_)) && self.errands.opened.is_none()
    }
}

pub fn launch(state: &mut State, job: Job, query: Query) {
    let errands = Errands { query: Some(query), ..Errands::default() };
    if job.paths.is_empty() && job.data_folder.is_none() {
        go_on(state, errands);
    } else {
        begin(state, job, errands);
    }
}

pub fn open(state: &mut State, job: Job) {
    if state.loading.is_some() {
        return state.warn("A file is still loading: wait for it, or press Esc to cancel it.");
    }
    begin(state, job, Errands::default());
}

pub fn read_needed(state: &mut State, unread: &Unread, errands: Errands) {
    begin(state, Job::to_read(unread), errands);
}

fn begin(state: &mut State, job: Job, errands: Errands) {
    let paths = job.paths.iter().chain(&job.data_folder).map(AsRef::as_ref).chain(job.needed.iter().map(FileId::path));
    let names: Vec<String> = paths.map(read::name_of).collect();
    let name = if names.is_empty() { PASTED.to_owned() } else { names.join(", ") };
    let reading = match &job.needed {
        Some(file) => Reading::Needed(file.clone()),
        None if job.to_compare => Reading::ToCompare,
        None => Reading::Opened,
    };
    let progress = Arc::<Progress>::default();
    state.loads += 1;
    state.effects.push(Effect::Load(state.loads, state.desk.library.prepared(job), progress.clone()));
    state.loading = Some(Loading { name, progress, reading, errands });
}

pub fn cancel(state: &mut State) {
    let Some(loading) = state.loading.take() else { return };
    loading.progress.cancel();
    if let Reading::Needed(file) = &loading.reading {
        state.desk.give_up_on(file, &format!("{}: reading it was cancelled: open its folder again", loading.name));
    }
    state.held.clear();
    state.say("Loading was cancelled. What was loaded before is still here.");
}

pub fn finish(state: &mut State, number: u64, mut loaded: Loaded) {
    let Some(Loading { reading, mut errands, .. }) = state.loading.take_if(|_| number == state.loads) else { return };
    let (files, before) = (loaded.files(), state.desk.current().cloned());
    errands.in_doubt.extend(loaded.in_doubt.drain(..).map(|(table, _)| table));
    errands.errors.extend(state.desk.add(loaded));
    match reading {
        Reading::Opened if !files.is_empty() => {
            if saved_among(state, &files).is_none() {
                state.desk.offer_to_scenario(&files);
            }
            errands.opened = Some(Opened { files, before });
        }
        Reading::ToCompare if errands.errors.is_empty() => match state.desk.compare_with(files) {
            Ok(()) => {
                state.dialogs.clear();
                state.set_line(Tab::Check, 0);
            }
            Err(why) => errands.errors.push(why.0),
        },
        _ => {}
    }
    go_on(state, errands);
    if state.loading.is_none() {
        let held = std::mem::take(&mut state.held);
        input::handle(state, held);
    }
}

/// Does the errands, as far as the next file that one of them needs.
fn go_on(state: &mut State, mut errands: Errands) {
    if let Err(unread) = do_errands(state, &mut errands) {
        return read_needed(state, &unread, errands);
    }
    for dialog in &mut state.dialogs {
        if let Dialog::Form(form) = dialog {
            form.redraft(&state.desk);
        }
    }
    if let Some(columns) = Columns::of(errands.in_doubt) {
        state.held.clear();
        state.dialogs.push(Dialog::Columns(columns));
    }
    if !errands.errors.is_empty() {
        state.held.clear();
        state.dialogs.push(Dialog::trouble("Not loaded", errands.errors));
    }
    state.settle();
}

fn do_errands(state: &mut State, errands: &mut Errands) -> Result<(), Unread> {
    if let Some(opened) = &errands.opened {
        state.desk.unread().cloned().map_or(Ok(()), Err)?;
        let offers = match state.desk.offers() {
            Ok(offers) => offers,
            Err(Unread { failure: Some(why), .. }) => {
                errands.errors.push(why);
                offers::of_examples()
            }
            Err(unread) => return Err(unread),
        };
        state.set_offers(offers);
        show_opened(state, opened);
        errands.opened = None;
    }
    if let Some(query) = &errands.query {
        match state.desk.open_as_asked(query) {
            Ok(true) => state.start_afresh(state.tab),
            Ok(false) => {}
            Err(Stop::Unread(Unread { failure: Some(why), .. })) => errands.errors.push(why),
            Err(Stop::Unread(unread)) => return Err(unread),
            Err(Stop::Refused(why)) => state.dialogs.push(Dialog::trouble("Not opened", vec![why.0])),
        }
        errands.query = None;
    }
    Ok(())
}

fn among<'a>(state: &'a State, files: &'a [FileId]) -> impl Iterator<Item = &'a Dated> {
    state.desk.library.sources.all().iter().filter(|dated| files.contains(&dated.source.id.file))
}

/// A saved scenario among the files. The others, having come with it, may fill what it lacks.
fn saved_among(state: &State, files: &[FileId]) -> Option<Request> {
    among(state, files).find_map(|dated| match &dated.source.content {
        Content::Scenario(saved) => {
            let is_asked_for =
                |other: &&Dated| other.standing < Standing::InDataFolder && other.holds() != Holds::Scenario;
            let opened_with =
                among(state, files).filter(is_asked_for).map(|other| other.source.id.file.clone()).collect();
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

/// Goes to whatever the files call for: a scenario, a circular, the work that they changed, or the picker.
fn show_opened(state: &mut State, Opened { files, before }: &Opened) {
    let circular = among(state, files).find_map(|dated| match &dated.source.content {
        Content::Circular(read) if dated.standing == Standing::Named => Some(Form::circular(&dated.source, read)),
        _ => None,
    });
    let has_symbols = among(state, files)
        .any(|dated| matches!(dated.holds(), Holds::Contracts | Holds::Book | Holds::Actions | Holds::Circular));
    let typed = state.dialogs.iter().find_map(|dialog| match dialog {
        Dialog::Picker(picker) => Some(picker.input.clone()),
        _ => None,
    });
    state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Picker(_) | Dialog::Browser(_)));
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
        state.open_picker(typed.unwrap_or_default());
    }
}

/// Whether the files changed a figure of the work in hand, or give one. A remark on them is not enough.
fn bears_on_the_work(state: &State, before: &Preview, files: &[FileId]) -> bool {
    let Some(now) = state.desk.current() else { return false };
    let is_used = now.uses.iter().any(|used| files.contains(&used.source.id.file));
    let obstacles = |preview: &Preview| [Holds::Contracts, Holds::Book].map(|kind| preview.obstacle(kind).cloned());
    is_used
        || now.scenario != before.scenario
        || obstacles(now) != obstacles(before)
        || unused_book(now, files).is_some()
}

/// The opened book that a scenario's own positions keep out.
fn unused_book<'a>(preview: &'a Preview, files: &[FileId]) -> Option<&'a str> {
    preview.inputs.iter().find_map(|finding| match finding {
        market::Finding::ScenarioKeepsBook(book) if files.contains(&book.id.file) => Some(book.name.as_str()),
        _ => None,
    })
}

fn show_changed_work(state: &mut State, files: &[FileId]) {
    let Some(preview) = state.desk.current() else { return };
    let gives = |gives| preview.uses.iter().any(|used| used.gives == gives && files.contains(&used.source.id.file));
    if let Some(book) = unused_book(preview, files) {
        let question = Question::UseBook { name: book.to_owned(), own: preview.scenario.positions.len() };
        state.dialogs.push(Dialog::Question(question));
    } else if gives(Gives::Positions) || preview.obstacle(Holds::Book).is_some() && !gives(Gives::Contracts) {
        state.tab = Tab::Positions;
    } else if gives(Gives::Evidence) || (gives(Gives::Contracts) && preview.scenario.published.is_some()) {
        state.tab = Tab::Check;
    }
}
