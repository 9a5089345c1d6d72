//! The demo, and lessons, drills, rehearsals and a test for new operations staff.
//! Every figure comes from the engine.
//!
//! `path` lists the lessons, rehearsals and test in their order, and `progress` keeps how far
//! someone has come. `drill` makes the questions that `lesson`, `trainer` and `exam` ask.
//! `specimens` writes the made-up files of `demo` and `rehearsal`.

pub mod demo;
mod drill;
mod exam;
mod lesson;
mod path;
mod progress;
mod rehearsal;
mod specimens;
mod trainer;

#[cfg(test)]
pub use drill::tests;
pub use drill::{Drill, MarkedAnswer, QuestionKind};
pub use exam::Exam;
pub use lesson::{Lesson, glossary, lessons};
pub use path::{LearningPath, PathStop};
pub use progress::{LearnerProgress, Reached};
pub use rehearsal::Rehearsal;
pub use trainer::Trainer;

/// A seed that is short enough to pass on by word of mouth.
pub fn fresh_seed() -> u64 {
    fastrand::u64(1..1_000_000)
}
