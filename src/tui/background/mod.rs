//! Whatever may take longer than a frame: loading files, writing one, and working views out.
//!
//! Each runs on another thread, shows its progress, and can be cancelled.

pub mod derived;
pub mod landed;
pub mod loading;
mod opened;
pub mod tasks;
pub mod views;

use std::sync::Arc;

use crossterm::event::Event;
use loading::Load;

use super::dialog::Form;
use crate::desk::watch::FolderChanges;
use crate::job::Progress;

/// The files that are being read or written. There is one load at a time, and one write.
#[derive(Default)]
pub struct Background {
    load: Option<Load>,
    /// The number of the newest load. The end of any other is ignored.
    last_load_number: u64,
    /// Keys that must wait for the running load. They are pressed when it ends.
    pub typed_ahead: Vec<Event>,
    /// What has changed in the loaded folders, until it can be read.
    pub landed: FolderChanges,
    pub writing: Option<Writing>,
}

/// An export or a scenario that is being written.
pub struct Writing {
    /// The form to come back to if the writing fails.
    pub form: Form,
    pub progress: Arc<Progress>,
}

impl Background {
    pub fn is_loading(&self) -> bool {
        self.load.is_some()
    }

    /// The load that the user is waiting for. Nobody waits for files that landed in a folder, so
    /// keys go on as if their load were not there.
    pub fn awaited_load(&self) -> Option<&Load> {
        self.load.as_ref().filter(|load| load.is_awaited())
    }
}
