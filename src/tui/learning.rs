//! The Learn tab: the path, a lesson, and the questions that follow it.

use std::path::PathBuf;

use super::dialog::{Asking, Dialog, Reader, Reason};
use super::keymap::Command;
use super::state::{State, Tab};
use super::update::{moved, stepped};
use super::{exam, practice};
use crate::learn::{self, Lesson, Path, Progress, Reached, Stop, Trainer};
use crate::model::Grouping;
use crate::present::pages;

pub struct Learning {
    pub lessons: Vec<Lesson>,
    /// The row of the path that the cursor is on. The lessons come first.
    pub selected: usize,
    /// Whether the selected lesson is on show in the path's place.
    pub is_reading: bool,
    pub trainer: Trainer,
    pub sitting: Option<exam::Sitting>,
}

impl Learning {
    /// Also gives what went wrong with the progress file.
    pub fn new(file: Option<PathBuf>, seed: Option<u64>, g: Grouping) -> (Self, Option<String>) {
        let ((progress, trouble), lessons) = (Progress::load(file), learn::lessons());
        let selected = Path::new(&lessons, &progress).next();
        (
            Self {
                lessons,
                selected,
                is_reading: false,
                trainer: Trainer::new(progress, seed, g),
                sitting: None,
            },
            trouble,
        )
    }

    pub fn path(&self) -> Path {
        Path::new(&self.lessons, &self.trainer.progress)
    }

    pub fn lesson(&self) -> Option<&Lesson> {
        self.lessons.get(self.selected).filter(|_| self.is_reading)
    }
}

pub fn update(state: &mut State, command: Command) {
    let g = state.desk.grouping();
    let Some(learning) = &mut state.learning else { return };
    let (rows, count) = (learning.path().rows, learning.lessons.len());
    let lesson = learning.lessons.get_mut(learning.selected).filter(|_| learning.is_reading);
    match (command, lesson) {
        (Command::Drill, _) => drill(state),
        (Command::Step(by), None) => learning.selected = stepped(learning.selected, by, rows.len()),
        (Command::Enter, None) => match rows.get(learning.selected).map(|row| row.stop) {
            Some(Stop::Lesson(at)) => open_lesson(state, at),
            Some(Stop::Drills) => drill(state),
            Some(Stop::Rehearsal(kind)) => practice::start(state, kind),
            Some(Stop::Test) => exam::start(state),
            None => {}
        },
        (Command::Cancel, Some(_)) => learning.is_reading = false,
        (Command::Side(by), Some(_)) => {
            let at = stepped(learning.selected, by, count);
            open_lesson(state, at);
        }
        (Command::Step(_), Some(lesson)) => {
            lesson.place = moved(&lesson.preview, lesson.place, command)
        }
        (Command::Enter, Some(lesson)) => state.dialogs.push(Dialog::Reader(Reader::new(
            "Working",
            pages::explain(&lesson.preview, lesson.place, g),
        ))),
        _ => {}
    }
}

pub fn open_lesson(state: &mut State, at: usize) {
    if let Some(learning) = &mut state.learning {
        (learning.selected, learning.is_reading) = (at, true);
        state.set_line(Tab::Learn, 0);
    }
}

/// Scrolls the lesson, and at its end asks its questions.
pub fn read_on(state: &mut State, by: isize) {
    let line = state.line(Tab::Learn);
    if by < 0 || state.drawn.most_scroll.is_some_and(|most| line < most) {
        return state
            .set_line(Tab::Learn, line.saturating_add_signed(by * state.drawn.rows.cast_signed()));
    }
    reach(state, Reached::Tried);
    ask_on_lesson(state, 0);
}

fn reach(state: &mut State, reached: Reached) {
    let Some(learning) = &mut state.learning else { return };
    let Some(name) = learning.lesson().map(|lesson| lesson.name) else { return };
    if let Err(why) = learning.trainer.progress.reach_lesson(name, reached) {
        state.warn(why);
    }
}

/// Asks a question of the lesson on show. After the last, the lesson is done.
pub fn ask_on_lesson(state: &mut State, index: usize) {
    let Some(learning) = &mut state.learning else { return };
    let Some((title, asks)) = learning.lesson().map(|lesson| (lesson.title, lesson.asks())) else {
        return;
    };
    if let Some(&ask) = asks.get(index) {
        let title = format!("{title}: question {} of {}", index + 1, asks.len());
        let asking = learning
            .trainer
            .question(ask)
            .map(|drill| Asking::new(title, drill, Reason::Lesson { ask, index }));
        return state.dialogs.extend(asking.map(Dialog::Asking));
    }
    state.say(format!("{title} is done. Enter opens the next step."));
    reach(state, Reached::Passed);
    if let Some(learning) = &mut state.learning {
        (learning.selected, learning.is_reading) = (learning.selected + 1, false);
    }
}

pub fn drill(state: &mut State) {
    let Some(Learning { trainer, .. }) = &mut state.learning else { return };
    if let Some((ask, drill)) = trainer.drill() {
        state.dialogs.push(Dialog::Asking(Asking::new(
            trainer.drill_title(),
            drill,
            Reason::Drill(ask),
        )));
    }
}
