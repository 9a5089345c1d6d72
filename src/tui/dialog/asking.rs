//! A question of a lesson, a drill, a rehearsal or the test, and what has been typed for it.

use crossterm::event::KeyEvent;

use super::{Dialog, Entry};
use crate::learn::{Ask, Drill, Marked};
use crate::model::text::capitalised;
use crate::tui::state::{Effect, State};
use crate::tui::{exam, learning};

#[derive(Debug, Clone, Copy)]
pub enum Reason {
    /// `index` counts the lesson's questions.
    Lesson {
        ask: Ask,
        index: usize,
    },
    Drill(Ask),
    Rehearsal,
    Test,
}

impl Reason {
    fn ask(self) -> Option<Ask> {
        match self {
            Self::Lesson { ask, .. } | Self::Drill(ask) => Some(ask),
            Self::Rehearsal | Self::Test => None,
        }
    }
}

pub struct Asking {
    pub title: String,
    pub drill: Drill,
    pub reason: Reason,
    pub input: Entry,
    pub error: Option<String>,
    pub marked: Option<Marked>,
}

impl Asking {
    pub fn new(title: String, drill: Drill, reason: Reason) -> Box<Self> {
        Box::new(Self { title, drill, reason, input: Entry::default(), error: None, marked: None })
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.marked.is_none() {
            self.input.type_key(key);
            self.error = None;
        }
    }

    /// The place among the lessons of the one that teaches it.
    pub fn lesson(&self, state: &State) -> Option<usize> {
        let name = self.reason.ask()?.lesson();
        state.learning.as_ref()?.lessons.iter().position(|lesson| lesson.name == name)
    }
}

/// Marks the answer, or goes on from one that is marked. A lesson's question comes again, with other figures, until it
/// is answered rightly.
pub fn enter(state: &mut State) {
    let Some(Dialog::Asking(mut asking)) = state.dialogs.pop() else { return };
    match (&asking.marked, asking.reason) {
        (Some(marked), Reason::Lesson { index, .. }) => {
            return learning::ask_on_lesson(state, index + usize::from(marked.right));
        }
        (Some(_), _) => return learning::drill(state),
        (None, Reason::Test) if asking.input.text().trim().is_empty() => {
            return exam::answer(state, None);
        }
        (None, _) => {}
    }
    match (asking.drill.mark(asking.input.text(), state.desk.grouping()), asking.reason.ask()) {
        (Err(why), _) => asking.error = Some(capitalised(&why.0)),
        (Ok(marked), None) if matches!(asking.reason, Reason::Test) => {
            return exam::answer(state, Some(marked));
        }
        (Ok(marked), None) => return state.effects.push(Effect::Answered(marked)),
        (Ok(marked), Some(ask)) => {
            let trainer = state.learning.as_mut().map(|learning| &mut learning.trainer);
            asking.error =
                trainer.and_then(|trainer| trainer.count(ask, &asking.drill, marked.right).err());
            asking.marked = Some(marked);
        }
    }
    state.dialogs.push(Dialog::Asking(asking));
}

pub fn to_lesson(state: &mut State) {
    let Some(Dialog::Asking(asking)) = state.dialogs.pop() else { return };
    if let Some(at) = asking.lesson(state) {
        learning::open_lesson(state, at);
    }
}
