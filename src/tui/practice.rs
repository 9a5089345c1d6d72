//! A rehearsal or the demo is a second workstation in front of the user's own. It gets every key, while
//! the one behind it goes on loading, watching and keeping its recovery copy. A rehearsal's is made
//! afresh for each task.

use crossterm::event::Event;

use super::dialog::{Asking, Dialog, Reader, Reason};
use super::keymap::Command;
use super::state::{Effect, State};
use super::{Launch, input, learning, loading};
use crate::desk::load;
use crate::desk::practice::PracticeFolder;
use crate::desk::save::{self, Existing};
use crate::learn::{self, Reached, Rehearsal, demo};
use crate::model::{Date, Kind};
use crate::write::{self, Format};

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

pub fn start_demo(own: &mut State) {
    let launch = Launch { is_demo: true, ..Launch::default() };
    put_in_front(own, &demo::files().unwrap_or_default(), demo::today(), launch, None);
}

/// Sets the desk for the next task, or gives the debrief.
fn go_on(own: &mut State, rehearsal: Rehearsal) {
    own.practice = None;
    match rehearsal.files() {
        Some(files) => {
            put_in_front(own, &files, rehearsal.today(), Launch::default(), Some(rehearsal))
        }
        None => debrief(own, rehearsal),
    }
}

fn put_in_front(
    own: &mut State,
    files: &[(String, String)],
    today: Date,
    launch: Launch,
    rehearsal: Option<Rehearsal>,
) {
    let folder = match PracticeFolder::with(files) {
        Ok(folder) => folder,
        Err(error) => {
            return own.warn(format!(
                "The made-up files cannot be written to the temporary folder: {error}."
            ));
        }
    };

    let desk = folder.desk(&own.desk.settings, today);
    let progress_file = if launch.is_demo { None } else { own.progress_file.clone() };
    let mut state = State::new(desk, launch, progress_file, Default::default(), own.theme);
    (state.rehearsal, state.drawn) = (rehearsal.map(Box::new), own.drawn);
    own.practice = Some(Box::new(Practice { state, _files: folder }));

    do_effects(own);
    if let Some(practice) = &mut own.practice {
        practice.state.status = None;
    }
}

fn debrief(own: &mut State, rehearsal: Rehearsal) {
    let reached = if rehearsal.is_clean() { Reached::Passed } else { Reached::Tried };
    let progress = own.learning.as_mut().map(|learning| &mut learning.trainer.progress);
    if let Some(Err(why)) =
        progress.map(|progress| progress.reach_rehearsal(rehearsal.kind(), reached))
    {
        own.warn(why);
    }

    let page = Reader::new("Debrief", rehearsal.debrief());
    own.dialogs.push(Dialog::Reader(Reader { debriefed: Some(Box::new(rehearsal)), ..page }));
}

/// Exports the debrief that is on show, or opens the first lesson that it names.
pub fn follow_up(state: &mut State, command: Command) {
    let Some(Dialog::Reader(Reader { debriefed: Some(rehearsal), .. })) = state.dialogs.last()
    else {
        return;
    };

    if command == Command::Export {
        let stem = format!("{}-seed-{}", rehearsal.kind().name(), rehearsal.seed);
        let path =
            save::free_name("exdate-rehearsal", state.real_day(), &stem, &state.desk.settings);
        let written = save::atomically(&path, Existing::Keep, |out| {
            write::report(&rehearsal.record(), Format::Html, out, &Default::default())
        });
        return match written {
            Ok(path) => state.say(format!("Exported to {}", path.display())),
            Err(error) => state.warn(format!("{error}.")),
        };
    }

    let Some(&(at, _)) = rehearsal.lessons_to_read().first() else {
        return state.say("Every task was right, so there is no lesson to read again.");
    };
    state.dialogs.pop();
    learning::open_lesson(state, at);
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
                let left = if state.is_demo { "demo" } else { "rehearsal" };
                own.practice = None;
                own.say(format!("You have left the {left}."));
            }
            Effect::Answered(marked) => {
                if let Some(mut rehearsal) = state.rehearsal.take() {
                    rehearsal.answer(marked);
                    go_on(own, *rehearsal);
                    if let Some(next) = &mut own.practice {
                        next.state
                            .say("Your answer is taken. The next task starts on the home screen.");
                    }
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
