//! The way from the first lesson to the test, with what is done and what is next.

use super::exam::QUESTIONS;
use super::{LearnerProgress, Lesson, Reached, Rehearsal};
use crate::model::ActionKind;
use crate::present::pages::Block;
use crate::write::{Table, TableBuilder};

/// The drills count as done after so many right answers, in lessons and drills together.
const ENOUGH_RIGHT_ANSWERS: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PathStop {
    /// A lesson, by its place among the lessons.
    Lesson(usize),
    Drills,
    Rehearsal(ActionKind),
    Test,
}

#[derive(Debug, Clone)]
pub struct PathRow {
    pub stop: PathStop,
    pub title: String,
    pub is_done: bool,
    /// How far an unfinished stop has got.
    note: String,
}

impl PathRow {
    /// The row of a lesson or a rehearsal. `if_tried` is its note between a first try and a pass.
    fn of_reached(stop: PathStop, title: String, reached: Option<Reached>, if_tried: &str) -> Self {
        let note = if reached == Some(Reached::Tried) { if_tried } else { "" };
        Self { stop, title, is_done: reached == Some(Reached::Passed), note: note.to_owned() }
    }

    fn of_drills(progress: &LearnerProgress) -> Self {
        let right = progress.right_answers();
        let is_done = right >= ENOUGH_RIGHT_ANSWERS;
        let note =
            if is_done { String::new() } else { format!("{right} of {ENOUGH_RIGHT_ANSWERS}") };
        Self { stop: PathStop::Drills, title: "Drills".to_owned(), is_done, note }
    }

    /// The test can always be taken again, so it is never done.
    fn of_test(progress: &LearnerProgress) -> Self {
        let note =
            progress.best_test().map(|right| format!("{right} of {QUESTIONS}")).unwrap_or_default();
        Self { stop: PathStop::Test, title: "The test".to_owned(), is_done: false, note }
    }

    fn so_far(&self, is_next: bool) -> String {
        if self.is_done {
            "✓ done".to_owned()
        } else if !is_next {
            format!("  {}", self.note)
        } else if self.note.is_empty() {
            "→ next".to_owned()
        } else {
            format!("→ {}", self.note)
        }
    }
}

pub struct LearningPath {
    pub rows: Vec<PathRow>,
}

impl LearningPath {
    pub fn new(lessons: &[Lesson], progress: &LearnerProgress) -> Self {
        let mut rows = Vec::new();
        for (at, lesson) in lessons.iter().enumerate() {
            let title = format!("{:>2} {}", at + 1, lesson.title);
            let reached = progress.lesson(lesson.name);
            rows.push(PathRow::of_reached(PathStop::Lesson(at), title, reached, "read"));
        }
        rows.push(PathRow::of_drills(progress));

        for kind in Rehearsal::KINDS {
            let title = format!("Rehearse: {}", kind.name());
            let reached = progress.rehearsal(kind);
            rows.push(PathRow::of_reached(PathStop::Rehearsal(kind), title, reached, "tried"));
        }
        rows.push(PathRow::of_test(progress));
        Self { rows }
    }

    /// The first row that is not done.
    pub fn next(&self) -> usize {
        self.rows.iter().position(|row| !row.is_done).unwrap_or_default()
    }

    pub fn table<'a>(&self) -> Table<'a> {
        let next = self.next();
        TableBuilder::of(self.rows.iter().cloned().enumerate())
            .column("Step", |(_, row)| row.title.clone())
            .column("So far", move |(at, row)| row.so_far(*at == next))
            .titled("The path")
    }
}

impl PathStop {
    /// What the stop is, and how to start it.
    pub fn about<'a>(self, lessons: &[Lesson]) -> Vec<Block<'a>> {
        let (text, hint) = match self {
            Self::Lesson(at) => (
                lessons.get(at).map(|lesson| lesson.gist.to_owned()).unwrap_or_default(),
                "Enter opens the lesson. It is done when you have answered its questions.",
            ),
            Self::Drills => (
                format!(
                    "Questions, the easy ones first. Without a seed, they follow the lessons that \
                     you have read. {ENOUGH_RIGHT_ANSWERS} right answers in all count as done."
                ),
                "Enter starts them, and Esc stops.",
            ),
            Self::Rehearsal(_) => (
                "One event, from its announcement to the ex-date's morning, on made-up files. \
                 They may hide faults. Your own files and work are not touched."
                    .to_owned(),
                "Enter starts it. It is done when the debrief is clean.",
            ),
            Self::Test => (
                format!(
                    "{QUESTIONS} questions on all topics, without hints, and a record to print."
                ),
                "Enter starts it. Esc pauses it, until you quit.",
            ),
        };
        vec![Block::Text(text), Block::hint(hint)]
    }
}
