//! What touches the outside or remembers: loading, fetching, settings, open work, undo, saving and
//! recovery.
//!
//! A command starts at [`command::CommandContext`], and the workstation at [`Desk`]. Both keep
//! their files in a [`Library`].

mod advice;
pub mod columns;
pub mod command;
pub mod export;
pub mod fetch;
mod library;
pub mod load;
pub mod outlook;
pub mod practice;
pub mod recovery;
pub mod save;
mod session;
mod settings;
mod skipped;
pub mod statements;
mod warnings;
pub mod watch;
mod work;

pub use library::Library;
pub use session::Desk;
pub use settings::{PROGRESS_FILE, Settings};

#[cfg(test)]
mod tests;
