//! Rehearsals and the demo.
//!
//! Each is a second workstation in front of the user's own. It gets every key, while the one behind
//! it goes on loading, watching and keeping its recovery copy. A rehearsal's workstation is made
//! afresh for each task. In this file, `own` is always the one behind.

use crossterm::event::Event;

use super::quiz::{Quiz, QuizKind};
use super::record;
use crate::desk::load;
use crate::desk::practice::PracticeFolder;
use crate::learn::{self, MarkedAnswer, Reached, Rehearsal, demo};
use crate::model::{ActionKind, Date};
use crate::tui::Launch;
use crate::tui::background::{loading, tasks};
use crate::tui::dialog::{Dialog, Dialogs, TextPage};
use crate::tui::keys::input;
use crate::tui::recovery::LeftBehind;
use crate::tui::state::{Effect, State};

const NO_REHEARSAL: &str = "That key is for a rehearsal. The Learn tab starts one.";

/// Whose desk a workstation shows.
pub enum DeskKind {
    Own,
    Demo,
    Rehearsal(Box<Rehearsal>),
}

pub struct Practice {
    /// Whose desk this workstation itself shows.
    desk_kind: DeskKind,
    /// The rehearsal or demo that was started from this workstation, and now has the screen.
    in_front: Option<Box<PracticeWorkstation>>,
}

struct PracticeWorkstation {
    state: State,
    /// Dropping the folder removes its made-up files.
    _files: PracticeFolder,
}

impl Practice {
    pub fn new(desk_kind: DeskKind) -> Self {
        Self { desk_kind, in_front: None }
    }

    pub fn in_front(&self) -> Option<&State> {
        self.in_front.as_ref().map(|front| &front.state)
    }

    pub fn in_front_mut(&mut self) -> Option<&mut State> {
        self.in_front.as_mut().map(|front| &mut front.state)
    }

    /// Whether the desk's files are made up.
    pub fn is_made_up(&self) -> bool {
        match self.desk_kind {
            DeskKind::Own => false,
            DeskKind::Demo | DeskKind::Rehearsal(_) => true,
        }
    }

    pub fn is_demo(&self) -> bool {
        matches!(self.desk_kind, DeskKind::Demo)
    }

    pub fn rehearsal(&self) -> Option<&Rehearsal> {
        match &self.desk_kind {
            DeskKind::Rehearsal(rehearsal) => Some(rehearsal),
            DeskKind::Own | DeskKind::Demo => None,
        }
    }

    /// Whether statuses and doubts are hidden, since they would give a rehearsal's answer away.
    pub fn hides_statuses(&self) -> bool {
        self.rehearsal().is_some_and(Rehearsal::hides_statuses)
    }
}

pub fn start_demo(own: &mut State) {
    put_in_front(own, &demo::files().unwrap_or_default(), demo::today(), DeskKind::Demo);
}

pub fn start_rehearsal(own: &mut State, kind: ActionKind) {
    if own.practice.rehearsal().is_some() {
        return own
            .message
            .warn("A rehearsal is running: finish it first, or press q to leave it.");
    }

    let fixed_seed = own.learning.course.as_ref().and_then(|course| course.trainer.seed);
    let seed = fixed_seed.unwrap_or_else(learn::fresh_seed);
    match Rehearsal::new(kind, seed, own.desk.grouping()) {
        Some(rehearsal) => next_task(own, Box::new(rehearsal)),
        None => own.message.warn(format!("The seed {seed} gives no rehearsal: use another.")),
    }
}

/// Sets the desk for a rehearsal's next task, or gives the debrief after the last.
fn next_task(own: &mut State, rehearsal: Box<Rehearsal>) {
    own.practice.in_front = None;
    match rehearsal.files() {
        Some(files) => put_in_front(own, &files, rehearsal.today(), DeskKind::Rehearsal(rehearsal)),
        None => debrief(own, rehearsal),
    }
}

/// Starts a workstation on made-up files, each given as its name and its text.
fn put_in_front(own: &mut State, files: &[(String, String)], today: Date, desk_kind: DeskKind) {
    let folder = match PracticeFolder::with(files) {
        Ok(folder) => folder,
        Err(error) => {
            return own.message.warn(format!(
                "The made-up files cannot be written to the temporary folder: {error}."
            ));
        }
    };

    let practice = Practice::new(desk_kind);
    let desk = folder.desk(&own.desk.settings, today);
    let launch = Launch { is_demo: practice.is_demo(), ..Launch::default() };
    let progress_file = if launch.is_demo { None } else { own.learning.progress_file.clone() };
    let mut state = State::new(desk, launch, progress_file, LeftBehind::default(), own.theme);
    state.practice = practice;
    state.drawn = own.drawn;
    own.practice.in_front = Some(Box::new(PracticeWorkstation { state, _files: folder }));

    // The user did not open the made-up files, so their loading is no news.
    carry_out_effects(own);
    if let Some(front) = own.practice.in_front_mut() {
        front.message.clear();
    }
}

/// Passes events on to the workstation in front.
pub fn handle(own: &mut State, events: Vec<Event>) {
    if let Some(front) = own.practice.in_front_mut() {
        input::handle(front, events);
    }
    carry_out_effects(own);
}

/// Stands in for the event loop of the workstation in front. Its files are small, so everything
/// runs on this thread, and no result can reach the wrong workstation.
fn carry_out_effects(own: &mut State) {
    while let Some(front) = own.practice.in_front_mut()
        && !front.effects.is_empty()
    {
        match front.effects.remove(0) {
            Effect::Load { number, job, progress } => {
                loading::finish(front, number, load::files(&job, &progress));
            }
            Effect::Run(task) => tasks::complete(front, task()),
            Effect::Watch(_) => {}
            Effect::Copy(text) => own.effects.push(Effect::Copy(text)),
            Effect::Answered(marked) => take_answer(own, marked),
            Effect::Quit => {
                let what = if front.practice.is_demo() { "demo" } else { "rehearsal" };
                own.practice.in_front = None;
                own.message.say(format!("You have left the {what}."));
            }
        }
    }
}

/// Closes the workstation of the task that was answered, and goes on with its rehearsal.
fn take_answer(own: &mut State, marked: MarkedAnswer) {
    let answered = own.practice.in_front.take().map(|front| front.state.practice.desk_kind);
    let Some(DeskKind::Rehearsal(mut rehearsal)) = answered else { return };

    rehearsal.answer(marked);
    next_task(own, rehearsal);
    if let Some(front) = own.practice.in_front_mut() {
        front.message.say("Your answer is taken. The next task starts on the home screen.");
    }
}

/// Opens the rehearsal's task in hand for its answer.
pub fn ask_task(state: &mut State) {
    let Some(task) = state.practice.rehearsal().and_then(Rehearsal::task) else {
        return state.message.warn(NO_REHEARSAL);
    };
    if !matches!(state.dialogs.top(), Some(Dialog::Quiz(_))) {
        state.dialogs.ask(Quiz::new(task.name.to_owned(), task.drill.clone(), QuizKind::Rehearsal));
    }
}

pub fn hint(state: &mut State) {
    match &mut state.practice.desk_kind {
        DeskKind::Rehearsal(rehearsal) => rehearsal.take_hint(),
        DeskKind::Own | DeskKind::Demo => state.message.warn(NO_REHEARSAL),
    }
}

fn debrief(own: &mut State, rehearsal: Box<Rehearsal>) {
    let reached = if rehearsal.is_clean() { Reached::Passed } else { Reached::Tried };
    if let Some(course) = &mut own.learning.course
        && let Err(why) = course.trainer.progress.reach_rehearsal(rehearsal.kind(), reached)
    {
        own.message.warn(why);
    }

    let page = TextPage::new("Debrief", rehearsal.debrief());
    own.dialogs.push(Dialog::Page(TextPage { debriefed: Some(rehearsal), ..page }));
}

/// The rehearsal whose debrief is on show.
fn debriefed(dialogs: &Dialogs) -> Option<&Rehearsal> {
    let Some(Dialog::Page(page)) = dialogs.top() else { return None };
    page.debriefed.as_deref()
}

pub fn export_debrief(state: &mut State) {
    let Some(rehearsal) = debriefed(&state.dialogs) else { return };

    let stem = format!("{}-seed-{}", rehearsal.kind().name(), rehearsal.seed);
    let written = record::write_to_free_name(
        &rehearsal.record(),
        "exdate-rehearsal",
        state.real_day(),
        &stem,
        &state.desk.settings,
    );
    match written {
        Ok(path) => state.message.say(format!("Exported to {}", path.display())),
        Err(error) => state.message.warn(format!("{error}.")),
    }
}

/// Closes the debrief, and opens the first lesson that it names.
pub fn open_first_lesson_of_debrief(state: &mut State) {
    let Some(rehearsal) = debriefed(&state.dialogs) else { return };
    let Some(&(index, _)) = rehearsal.lessons_to_read().first() else {
        return state.message.say("Every task was right, so there is no lesson to read again.");
    };

    state.dialogs.pop();
    super::open_lesson(state, index);
}
