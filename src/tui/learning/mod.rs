//! The Learn tab: the path, a lesson, and the questions that follow it.

mod exam;
pub mod practice;
pub mod quiz;
mod record;

use std::path::PathBuf;

use quiz::{Quiz, QuizKind};

use super::cursor::{stepped, stepped_rung};
use super::dialog::Dialog;
use super::keys::Command;
use super::state::State;
use super::work::Tab;
use crate::learn::{self, LearnerProgress, LearningPath, Lesson, PathStop, Reached, Trainer};
use crate::present::pages;

pub struct Learning {
    /// Set up when the Learn tab is first shown, so that nothing else touches the progress file.
    pub course: Option<Course>,
    progress_file: Option<PathBuf>,
    seed: Option<u64>,
}

impl Learning {
    pub fn new(progress_file: Option<PathBuf>, seed: Option<u64>) -> Self {
        Self { course: None, progress_file, seed }
    }

    /// The lesson that is being read.
    pub fn lesson(&self) -> Option<&Lesson> {
        self.course.as_ref()?.lesson()
    }
}

/// The lessons, and how far the learner has come.
pub struct Course {
    pub lessons: Vec<Lesson>,
    /// The row of the path that the cursor is on. The lessons come first.
    pub selected: usize,
    /// Whether the selected lesson is on show in the path's place.
    is_reading: bool,
    pub trainer: Trainer,
    sitting: Option<exam::Sitting>,
}

impl Course {
    pub fn path(&self) -> LearningPath {
        LearningPath::new(&self.lessons, &self.trainer.progress)
    }

    /// The lesson that is being read.
    pub fn lesson(&self) -> Option<&Lesson> {
        if self.is_reading { self.lessons.get(self.selected) } else { None }
    }
}

/// Reads the lessons and the progress file, unless that has been done.
pub fn set_up(state: &mut State) {
    let learning = &mut state.learning;
    if learning.course.is_some() {
        return;
    }

    let (progress, trouble) = LearnerProgress::load(learning.progress_file.clone());
    let lessons = learn::lessons();
    let selected = LearningPath::new(&lessons, &progress).next();
    let trainer = Trainer::new(progress, learning.seed, state.desk.grouping());
    learning.course = Some(Course { lessons, selected, is_reading: false, trainer, sitting: None });

    if let Some(trouble) = trouble {
        state.dialogs.warn("Progress", vec![trouble]);
    }
    if state.practice.is_demo() {
        state.message.warn("The demo keeps no progress. To have yours kept, run exdate learn.");
    }
}

pub fn update(state: &mut State, command: Command) {
    if command == Command::Drill {
        ask_drill(state);
    } else if state.learning.lesson().is_some() {
        update_lesson(state, command);
    } else {
        update_path(state, command);
    }
}

fn update_path(state: &mut State, command: Command) {
    let Some(course) = &mut state.learning.course else { return };
    let rows = course.path().rows;

    match command {
        Command::Step(by) => course.selected = stepped(course.selected, by, rows.len()),
        Command::Enter => match rows.get(course.selected).map(|row| row.stop) {
            Some(PathStop::Lesson(index)) => open_lesson(state, index),
            Some(PathStop::Drills) => ask_drill(state),
            Some(PathStop::Rehearsal(kind)) => practice::start_rehearsal(state, kind),
            Some(PathStop::Test) => exam::start(state),
            None => {}
        },
        _ => {}
    }
}

fn update_lesson(state: &mut State, command: Command) {
    let Some(course) = &mut state.learning.course else { return };
    let Some(lesson) = course.lessons.get_mut(course.selected) else { return };

    match command {
        Command::Cancel => course.is_reading = false,
        Command::Side(by) => {
            let index = stepped(course.selected, by, course.lessons.len());
            open_lesson(state, index);
        }
        Command::Step(by) => lesson.place = stepped_rung(&lesson.preview, lesson.place, by),
        Command::Enter => {
            let working = pages::explain_rung(&lesson.preview, lesson.place, state.desk.grouping());
            state.dialogs.push(Dialog::page("Working", working));
        }
        _ => {}
    }
}

fn open_lesson(state: &mut State, index: usize) {
    let Some(course) = &mut state.learning.course else { return };
    course.selected = index;
    course.is_reading = true;
    state.work.set_line(Tab::Learn, 0);
}

/// Scrolls the lesson by pages, and at its end asks its questions.
pub fn read_on(state: &mut State, pages: isize) {
    let line = state.work.line(Tab::Learn);
    let has_more = state.drawn.most_scroll.is_some_and(|most| line < most);
    if pages < 0 || has_more {
        let by = pages * state.drawn.page_height.cast_signed();
        return state.work.set_line(Tab::Learn, line.saturating_add_signed(by));
    }

    record_progress(state, Reached::Tried);
    ask_on_lesson(state, 0);
}

/// Notes in the progress file how far the lesson on show has been taken.
fn record_progress(state: &mut State, reached: Reached) {
    let Some(course) = &mut state.learning.course else { return };
    let Some(name) = course.lesson().map(|lesson| lesson.name) else { return };
    if let Err(why) = course.trainer.progress.reach_lesson(name, reached) {
        state.message.warn(why);
    }
}

/// Asks a question of the lesson on show. After the last, the lesson is done.
fn ask_on_lesson(state: &mut State, index: usize) {
    let Some(course) = &mut state.learning.course else { return };
    let Some(lesson) = course.lesson() else { return };
    let title = lesson.title;
    let kinds = lesson.question_kinds();
    let Some(&kind) = kinds.get(index) else { return finish_lesson(state, title) };

    if let Some(drill) = course.trainer.question(kind) {
        let title = format!("{title}: question {} of {}", index + 1, kinds.len());
        state.dialogs.ask(Quiz::new(title, drill, QuizKind::Lesson { kind, index }));
    }
}

fn finish_lesson(state: &mut State, title: &str) {
    state.message.say(format!("{title} is done. Enter opens the next step."));
    record_progress(state, Reached::Passed);

    if let Some(course) = &mut state.learning.course {
        course.selected += 1;
        course.is_reading = false;
    }
}

fn ask_drill(state: &mut State) {
    let Some(Course { trainer, .. }) = &mut state.learning.course else { return };
    if let Some((kind, drill)) = trainer.drill() {
        state.dialogs.ask(Quiz::new(trainer.drill_title(), drill, QuizKind::Drill(kind)));
    }
}
