//! A load from its start to its end.
//!
//! Of most files in a folder, only the first rows are read at first. So what follows a load may
//! stop at a file that it needs in full. That starts another load, which carries the `FollowUp` on.

use std::sync::Arc;

use super::landed;
use super::opened::{self, OpenedFiles};
use crate::desk::fetch::Fetch;
use crate::desk::load::{LoadJob, LoadedFiles, PASTED, TableInQuestion};
use crate::desk::watch::Arrival;
use crate::job::Progress;
use crate::market::UnreadFile;
use crate::market::select::{NoAnswer, Query};
use crate::model::text::capitalised;
use crate::present::offers;
use crate::read::{self, FileId};
use crate::tui::dialog::{ColumnsDialog, Confirmation, Dialog};
use crate::tui::home;
use crate::tui::keys::input;
use crate::tui::state::{Effect, State};
use crate::tui::work::Tab;

/// A load that is running.
pub struct Load {
    /// The names of its files, for the progress line.
    pub name: String,
    pub progress: Arc<Progress>,
    cause: LoadCause,
    follow_up: FollowUp,
}

enum LoadCause {
    /// The user opened or pasted something.
    Opened,
    /// The user opened a later file for the Check tab.
    ToCompare,
    /// Some work needs the whole of this file.
    Needed(FileId),
    /// Files came into a folder.
    Landed,
}

/// What is left to do when a load ends. It may take several more loads.
#[derive(Default)]
struct FollowUp {
    /// The files that the user opened, until they have been shown.
    opened: Option<OpenedFiles>,
    /// Files have landed in a folder, so the offers are out of date.
    has_landed_files: bool,
    /// What the command line asks to open on.
    query: Option<Query>,
    errors: Vec<String>,
    /// Tables that cannot be read until the user says what their columns hold.
    tables_in_doubt: Vec<TableInQuestion>,
}

impl Load {
    /// Whether this load reads a file that some work stopped at, so that keys must wait too. That
    /// is not so while files that the user opened are still to be shown.
    pub fn holds_up_the_result(&self) -> bool {
        matches!(self.cause, LoadCause::Needed(_)) && self.follow_up.opened.is_none()
    }

    pub(super) fn is_awaited(&self) -> bool {
        match self.cause {
            LoadCause::Opened | LoadCause::ToCompare | LoadCause::Needed(_) => true,
            LoadCause::Landed => false,
        }
    }
}

/// Loads the files of the workstation's start, then opens what the command line asks for.
pub fn launch(state: &mut State, job: LoadJob, query: Query) {
    let follow_up = FollowUp { query: Some(query), ..FollowUp::default() };
    if job.paths.is_empty() && job.data_folder.is_none() && job.downloads.is_none() {
        follow_up_on_load(state, follow_up);
    } else {
        begin(state, job, follow_up);
    }
}

/// Starts a load that the user asked for, unless another is running.
pub fn open(state: &mut State, job: LoadJob) {
    if state.background.is_loading() {
        return state
            .message
            .warn("A file is still loading: wait for it, or press Esc to cancel it.");
    }
    begin(state, job, FollowUp::default());
}

/// Downloads the day's files, and loads them.
pub fn fetch(state: &mut State) {
    match Fetch::new(&state.desk.settings, state.desk.downloads.clone(), None, chrono::Utc::now()) {
        Ok(fetch) => {
            let downloads = Some(fetch.folder.clone());
            open(state, LoadJob { downloads, fetch: Some(fetch), ..LoadJob::default() });
        }
        Err(why) => state.message.warn(format!("{}.", capitalised(&why.0))),
    }
}

/// Reads the whole of a file that some work stopped at.
pub fn read_needed(state: &mut State, unread: &UnreadFile) {
    begin(state, LoadJob::to_read(unread), FollowUp::default());
}

/// Reads the file that some work stopped at, unless another is being read. In that case the work
/// will stop at the file again afterwards.
pub fn read_needed_soon(state: &mut State, unread: &UnreadFile) {
    if !state.background.is_loading() {
        read_needed(state, unread);
    }
}

pub(super) fn read_landed(state: &mut State, arrived: Vec<Arrival>) {
    let follow_up = FollowUp { has_landed_files: true, ..FollowUp::default() };
    begin(state, LoadJob { arrived, ..LoadJob::default() }, follow_up);
}

fn begin(state: &mut State, job: LoadJob, follow_up: FollowUp) {
    let name = name_of(&job);
    let cause = match &job.needed {
        Some(file) => LoadCause::Needed(file.clone()),
        None if follow_up.has_landed_files => LoadCause::Landed,
        None if job.to_compare => LoadCause::ToCompare,
        None => LoadCause::Opened,
    };
    // An opened notice need not say what it is about, since its form will ask the user.
    let job =
        Box::new(state.desk.library.prepared(LoadJob { vouched_for: !job.to_compare, ..job }));

    let progress = Arc::<Progress>::default();
    state.background.last_load_number += 1;
    let number = state.background.last_load_number;
    state.effects.push(Effect::Load { number, job, progress: progress.clone() });
    state.background.load = Some(Load { name, progress, cause, follow_up });
}

/// The names of all of a job's files and folders.
fn name_of(job: &LoadJob) -> String {
    let given = job.paths.iter().chain(&job.data_folder).chain(&job.downloads).map(AsRef::as_ref);
    let needed = job.needed.iter().filter_map(FileId::path);
    let landed = job.arrived.iter().map(|file| file.path.as_path());

    let names: Vec<String> = given.chain(needed).chain(landed).map(read::name_of).collect();
    if names.is_empty() { PASTED.to_owned() } else { names.join(", ") }
}

pub fn cancel(state: &mut State) {
    let Some(load) = state.background.load.take() else { return };
    load.progress.cancel();

    if let LoadCause::Needed(file) = &load.cause {
        let why = format!("{}: reading it was cancelled: open its folder again", load.name);
        state.desk.give_up_on(file, &why);
    }
    state.background.typed_ahead.clear();
    state.message.say("Loading was cancelled. What was loaded before is still here.");
}

/// Takes the result of the load with this number, unless that load was cancelled.
pub fn finish(state: &mut State, number: u64, loaded: LoadedFiles) {
    if number != state.background.last_load_number {
        return;
    }
    let Some(Load { cause, follow_up, .. }) = state.background.load.take() else { return };

    // Text pasted earlier is in no file, so the user is asked before new text replaces it.
    let earlier = state.desk.library.pasted_before(&loaded);
    if !earlier.is_empty() {
        state.background.typed_ahead.clear();
        let new = Box::new(loaded);
        return state.dialogs.confirm(Confirmation::ReplacePasted { earlier, new });
    }
    take_in(state, cause, follow_up, loaded);
}

/// Takes in pasted text that had to wait for an answer.
pub fn take_in_pasted(state: &mut State, loaded: LoadedFiles) {
    take_in(state, LoadCause::Opened, FollowUp::default(), loaded);
}

/// Adds what was loaded to the desk, follows up on it, and then presses the keys typed ahead.
fn take_in(state: &mut State, cause: LoadCause, mut follow_up: FollowUp, mut loaded: LoadedFiles) {
    let files = loaded.files();
    let to_compare = loaded.files_to_compare();
    let before = state.desk.current().cloned();

    if !loaded.folders.is_empty() && !matches!(cause, LoadCause::ToCompare) {
        state.effects.push(Effect::Watch(std::mem::take(&mut loaded.folders)));
    }
    if matches!(cause, LoadCause::Landed) {
        landed::announce(state, &loaded);
    }
    follow_up.tables_in_doubt.extend(loaded.in_doubt.drain(..).map(|(table, _)| table));
    follow_up.errors.extend(state.desk.add(loaded));

    match cause {
        LoadCause::Opened if !files.is_empty() => {
            if opened::saved_scenario(&state.desk, &files).is_none() {
                state.desk.offer_to_scenario(&files);
            }
            follow_up.opened = Some(OpenedFiles { files, before });
        }
        LoadCause::ToCompare if follow_up.errors.is_empty() => {
            match state.desk.compare_with(to_compare) {
                Ok(()) => {
                    state.dialogs.clear();
                    state.work.set_line(Tab::Check, 0);
                }
                Err(why) => follow_up.errors.push(why.0),
            }
        }
        LoadCause::Opened | LoadCause::ToCompare | LoadCause::Needed(_) | LoadCause::Landed => {}
    }

    follow_up_on_load(state, follow_up);
    if !state.background.is_loading() {
        let typed_ahead = std::mem::take(&mut state.background.typed_ahead);
        input::handle(state, typed_ahead);
    }
}

/// Does what follows a load, as far as the next file that some step needs in full.
fn follow_up_on_load(state: &mut State, mut follow_up: FollowUp) {
    if let Err(unread) = follow_up.advance(state) {
        return begin(state, LoadJob::to_read(&unread), follow_up);
    }

    for dialog in state.dialogs.iter_mut() {
        if let Dialog::Form(form) = dialog {
            form.redraft(&state.desk);
        }
    }

    // Keys typed ahead were not meant for a dialog that opens by itself.
    if let Some(columns) = ColumnsDialog::of(follow_up.tables_in_doubt) {
        state.background.typed_ahead.clear();
        state.dialogs.push(Dialog::Columns(columns));
    }
    if !follow_up.errors.is_empty() {
        state.background.typed_ahead.clear();
        state.dialogs.warn("Not loaded", follow_up.errors);
    }
    state.settle();
}

impl FollowUp {
    /// Does the steps that are left, and strikes each off once it is done. The error is the file
    /// that must be read in full before this is called again.
    fn advance(&mut self, state: &mut State) -> Result<(), UnreadFile> {
        if self.opened.is_some() || self.has_landed_files {
            self.renew_offers(state)?;
            self.has_landed_files = false;
        }
        if let Some(opened) = self.opened.take() {
            opened.show(state);
        }
        self.open_as_asked(state)
    }

    fn renew_offers(&mut self, state: &mut State) -> Result<(), UnreadFile> {
        if let Some(unread) = state.desk.unread() {
            return Err(unread.clone());
        }

        let with_events = false;
        let offers = match state.desk.offers(with_events) {
            Ok(offers) => offers,
            Err(UnreadFile { failure: Some(why), .. }) => {
                self.errors.push(why);
                offers::of_examples()
            }
            Err(unread) => return Err(unread),
        };
        state.home.set_offers_without_events(offers);
        home::renew_offers(state);
        Ok(())
    }

    fn open_as_asked(&mut self, state: &mut State) -> Result<(), UnreadFile> {
        let Some(query) = &self.query else { return Ok(()) };

        match state.desk.open_as_asked(query) {
            Ok(true) => state.start_afresh(state.work.tab),
            // The command line asks for nothing.
            Ok(false) => {}
            Err(NoAnswer::Unread(UnreadFile { failure: Some(why), .. })) => self.errors.push(why),
            Err(NoAnswer::Unread(unread)) => return Err(unread),
            Err(NoAnswer::Refused(why)) => state.dialogs.warn("Not opened", vec![why.0]),
        }
        self.query = None;
        Ok(())
    }
}
