//! Lessons, drills and progress for new operations staff. Every figure comes from the engine.

mod drill;
mod lesson;
mod progress;
mod trainer;

pub use drill::Topic;
pub use lesson::{Lesson, glossary, lessons};
pub use trainer::Trainer;
