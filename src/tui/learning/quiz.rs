//! A question of a lesson, a drill, a rehearsal or the test, and what has been typed for it.

use crossterm::event::KeyEvent;

use super::{Learning, exam};
use crate::learn::{Drill, MarkedAnswer, QuestionKind};
use crate::model::text::capitalised;
use crate::tui::dialog::{Dialog, TextInput};
use crate::tui::keys::Command;
use crate::tui::state::{Effect, State};

/// What a question is part of.
#[derive(Debug, Clone, Copy)]
pub enum QuizKind {
    /// `index` counts the lesson's questions.
    Lesson {
        kind: QuestionKind,
        index: usize,
    },
    Drill(QuestionKind),
    Rehearsal,
    Test,
}

pub struct Quiz {
    pub title: String,
    pub drill: Drill,
    pub kind: QuizKind,
    pub input: TextInput,
    /// Why the answer cannot be read, or its mark could not be kept.
    pub error: Option<String>,
    /// The mark, which only a lesson or a drill shows at once.
    pub marked: Option<MarkedAnswer>,
}

impl Quiz {
    pub fn new(title: String, drill: Drill, kind: QuizKind) -> Self {
        Self { title, drill, kind, input: TextInput::default(), error: None, marked: None }
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.marked.is_none() {
            self.input.type_key(key);
            self.error = None;
        }
    }

    /// The index of the lesson that teaches this question.
    pub fn lesson_index(&self, learning: &Learning) -> Option<usize> {
        let name = match self.kind {
            QuizKind::Lesson { kind, .. } | QuizKind::Drill(kind) => kind.lesson(),
            QuizKind::Rehearsal | QuizKind::Test => return None,
        };
        learning.course.as_ref()?.lessons.iter().position(|lesson| lesson.name == name)
    }
}

pub fn update(state: &mut State, command: Command) {
    match command {
        Command::Enter => enter(state),
        Command::ToLesson => go_to_lesson(state),
        _ => {}
    }
}

/// Marks the answer, or goes on from one that is marked.
fn enter(state: &mut State) {
    let Some(Dialog::Quiz(quiz)) = state.dialogs.pop() else { return };
    let Some(marked) = &quiz.marked else { return mark(state, *quiz) };

    match quiz.kind {
        // A lesson's question comes again, with other figures, until it is answered rightly.
        QuizKind::Lesson { index, .. } => {
            super::ask_on_lesson(state, index + usize::from(marked.right));
        }
        // Only a drill comes here: a rehearsal and the test never show a marked answer.
        QuizKind::Drill(_) | QuizKind::Rehearsal | QuizKind::Test => super::ask_drill(state),
    }
}

fn mark(state: &mut State, mut quiz: Quiz) {
    if matches!(quiz.kind, QuizKind::Test) && quiz.input.text().trim().is_empty() {
        return exam::answer(state, None);
    }
    let marked = match quiz.drill.mark(quiz.input.text(), state.desk.grouping()) {
        Ok(marked) => marked,
        Err(why) => {
            quiz.error = Some(capitalised(&why.0));
            return state.dialogs.ask(quiz);
        }
    };

    match quiz.kind {
        QuizKind::Test => exam::answer(state, Some(marked)),
        QuizKind::Rehearsal => state.effects.push(Effect::Answered(marked)),
        QuizKind::Lesson { kind, .. } | QuizKind::Drill(kind) => {
            quiz.error = None;
            if let Some(course) = &mut state.learning.course
                && let Err(why) = course.trainer.count(kind, &quiz.drill, marked.right)
            {
                quiz.error = Some(why);
            }
            quiz.marked = Some(marked);
            state.dialogs.ask(quiz);
        }
    }
}

fn go_to_lesson(state: &mut State) {
    let Some(Dialog::Quiz(quiz)) = state.dialogs.pop() else { return };
    if let Some(index) = quiz.lesson_index(&state.learning) {
        super::open_lesson(state, index);
    }
}
