//! What long work needs, whatever it is about: the machine's cores, and a way to watch and stop it.

pub mod parallel;
mod progress;

pub use progress::{Cancelled, Progress};
