//! A rehearsal is a second workstation in front of the user's own, made afresh for each task. It gets every key, and
//! shares only the progress file with the one behind it, which goes on loading, watching and keeping its recovery copy.

use crossterm::event::Event;

use super::dialog::{Asking, Dialog, Reader, Reason};
use super::state::{Effect, State};
use super::{Launch, input, loading};
use crate::desk::load;
use crate::desk::practice::PracticeFolder;
use crate::learn::{self, Reached, Rehearsal};
use crate::model::Kind;

pub struct Practice {
    pub state: State,
    _files: PracticeFolder,
}

pub fn start(own: &mut State, kind: Kind) {
    if own.rehearsal.is_some() {
        return own.warn("A rehearsal is running: finish it first, or press q to leave it.");
    }
    let seed = own
        .learning
        .as_ref()
        .and_then(|learning| learning.trainer.seed)
        .unwrap_or_else(learn::fresh_seed);
    match Rehearsal::new(kind, seed, own.desk.grouping()) {
        Some(rehearsal) => go_on(own, rehearsal),
        None => own.warn(format!("The seed {seed} gives no rehearsal: use another.")),
    }
}

/// Sets the desk for the next task, or gives the debrief.
fn go_on(own: &mut State, rehearsal: Rehearsal) {
    own.practice = None;
    let Some(files) = rehearsal.files() else { return debrief(own, &rehearsal) };
    let folder = match PracticeFolder::with(&files) {
        Ok(folder) => folder,
        Err(error) => {
            return own.warn(format!(
                "The rehearsal's files cannot be written to the temporary folder: {error}."
            ));
        }
    };
    let desk = folder.desk(&own.desk.settings, rehearsal.today());
    let mut state = State::new(
        desk,
        Launch::default(),
        own.progress_file.clone(),
        Default::default(),
        own.theme,
    );
    (state.rehearsal, state.drawn) = (Some(Box::new(rehearsal)), own.drawn);
    own.practice = Some(Box::new(Practice { state, _files: folder }));
    do_effects(own);
    if let Some(practice) = &mut own.practice {
        practice.state.status = None;
    }
}

fn debrief(own: &mut State, rehearsal: &Rehearsal) {
    own.dialogs.push(Dialog::Reader(Reader::new("Debrief", rehearsal.debrief())));
    let reached = if rehearsal.is_clean() { Reached::Passed } else { Reached::Tried };
    let progress = own.learning.as_mut().map(|learning| &mut learning.trainer.progress);
    if let Some(Err(why)) =
        progress.map(|progress| progress.reach_rehearsal(rehearsal.kind(), reached))
    {
        own.warn(why);
    }
}

pub fn handle(own: &mut State, events: Vec<Event>) {
    if let Some(practice) = &mut own.practice {
        input::handle(&mut practice.state, events);
    }
    do_effects(own);
}

/// Its files are small, so that nothing has to run on another thread, and no result can reach the wrong workstation.
fn do_effects(own: &mut State) {
    while let Some(state) = own
        .practice
        .as_mut()
        .map(|practice| &mut practice.state)
        .filter(|state| !state.effects.is_empty())
    {
        match state.effects.remove(0) {
            Effect::Load(number, job, progress) => {
                loading::finish(state, number, load::files(&job, &progress))
            }
            Effect::Work(task) => {
                task()(state);
                state.settle();
            }
            Effect::Watch(_) => {}
            Effect::Copy(text) => own.effects.push(Effect::Copy(text)),
            Effect::Quit => {
                own.practice = None;
                own.say("You have left the rehearsal.");
            }
            Effect::Answered(marked) => {
                if let Some(mut rehearsal) = state.rehearsal.take() {
                    rehearsal.answer(marked);
                    go_on(own, *rehearsal);
                }
            }
        }
    }
}

const NOT_RUNNING: &str = "That key is for a rehearsal. The Learn tab starts one.";

/// Opens the task in hand for its answer.
pub fn ask(state: &mut State) {
    let Some(task) = state.rehearsal.as_ref().and_then(|rehearsal| rehearsal.task()) else {
        return state.warn(NOT_RUNNING);
    };
    if !matches!(state.dialogs.last(), Some(Dialog::Asking(_))) {
        state.dialogs.push(Dialog::Asking(Asking::new(
            task.name.to_owned(),
            task.drill.clone(),
            Reason::Rehearsal,
        )));
    }
}

pub fn hint(state: &mut State) {
    match &mut state.rehearsal {
        Some(rehearsal) => rehearsal.take_hint(),
        None => state.warn(NOT_RUNNING),
    }
}
