//! The way from the first lesson to the test, with what is done and what is next.

use super::exam::QUESTIONS;
use super::{Lesson, Progress, Reached, Rehearsal};
use crate::model::Kind;
use crate::present::pages::Block;
use crate::write::{Builder, Table};

/// So many right answers, in lessons and drills, and the drills count as done.
const ENOUGH_RIGHT_ANSWERS: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// By its place among the lessons.
    Lesson(usize),
    Drills,
    Rehearsal(Kind),
    Test,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub stop: Stop,
    pub title: String,
    pub is_done: bool,
    /// How it has gone so far.
    note: String,
}

pub struct Path {
    pub rows: Vec<Row>,
}

impl Path {
    pub fn new(lessons: &[Lesson], progress: &Progress) -> Self {
        let row = |stop, title, reached: Option<Reached>, if_tried: &str| Row {
            stop,
            title,
            is_done: reached == Some(Reached::Passed),
            note: if reached == Some(Reached::Tried) { if_tried.to_owned() } else { String::new() },
        };
        let mut rows = Vec::new();
        for (at, lesson) in lessons.iter().enumerate() {
            let title = format!("{:>2} {}", at + 1, lesson.title);
            rows.push(row(Stop::Lesson(at), title, progress.lesson(lesson.name), "read"));
        }
        let right = progress.right_answers();
        let is_done = right >= ENOUGH_RIGHT_ANSWERS;
        let note =
            if is_done { String::new() } else { format!("{right} of {ENOUGH_RIGHT_ANSWERS}") };
        rows.push(Row { stop: Stop::Drills, title: "Drills".to_owned(), is_done, note });
        for kind in Rehearsal::KINDS {
            rows.push(row(
                Stop::Rehearsal(kind),
                format!("Rehearse: {}", kind.name()),
                progress.rehearsal(kind),
                "tried",
            ));
        }
        let note = progress.best_test().map(|right| format!("{right} of {QUESTIONS}"));
        rows.push(Row {
            stop: Stop::Test,
            title: "The test".to_owned(),
            is_done: false,
            note: note.unwrap_or_default(),
        });
        Self { rows }
    }

    /// The first row that is not done.
    pub fn next(&self) -> usize {
        self.rows.iter().position(|row| !row.is_done).unwrap_or_default()
    }

    pub fn table<'a>(&self) -> Table<'a> {
        let next = self.next();
        let state = move |(at, row): &(usize, Row)| match row.note.as_str() {
            _ if row.is_done => "✓ done".to_owned(),
            "" if *at == next => "→ next".to_owned(),
            note if *at == next => format!("→ {note}"),
            note => format!("  {note}"),
        };
        Builder::of(self.rows.iter().cloned().enumerate())
            .col("Step", |(_, row)| row.title.clone())
            .col("So far", state)
            .titled("The path")
    }
}

impl Stop {
    /// What it is, and how to start it.
    pub fn about<'a>(self, lessons: &[Lesson]) -> Vec<Block<'a>> {
        let (text, hint) = match self {
            Self::Lesson(at) => (
                lessons.get(at).map(|lesson| lesson.gist.to_owned()).unwrap_or_default(),
                "Enter opens the lesson. It is done when you have answered its questions.",
            ),
            Self::Drills => (
                format!(
                    "Questions, the easy ones first. Without a seed, they follow the lessons that you have read. {ENOUGH_RIGHT_ANSWERS} right \
                     answers in all count as done."
                ),
                "Enter starts them, and Esc stops.",
            ),
            Self::Rehearsal(_) => (
                "One event, from its announcement to the ex-date's morning, on made-up files. They may hide faults. \
                 Your own files and work are not touched."
                    .to_owned(),
                "Enter starts it. It is done when the debrief is clean.",
            ),
            Self::Test => (
                format!("{QUESTIONS} questions on all topics, without hints, and a record to print."),
                "Enter starts it. Esc pauses it, until you quit.",
            ),
        };
        vec![Block::Text(text), Block::hint(hint)]
    }
}
