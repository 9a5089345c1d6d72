//! The workstation: exdate's full-screen front end.
//!
//! # How a key becomes a frame
//!
//! 1. `runtime` reads the terminal on a thread, and hands each batch of events to `keys::input`.
//! 2. `keys::input` looks the key up in `keys::bindings`, for whatever has the `Focus`. A bound key
//!    becomes a `Command`. Any other is typed into the dialog on top.
//! 3. `update` carries out the commands that work everywhere, and passes the rest to the dialog on
//!    top or to the tab on show. They change the `State`, and leave an `Effect` in it for whatever
//!    is slow or lies outside it.
//! 4. `State::settle` starts on whatever the screen needs and lacks, so that drawing never waits.
//! 5. `runtime` carries out the effects. A load or task that ends on another thread comes back
//!    through the same queue as the keys.
//! 6. `view` draws the state and changes nothing. It returns what only drawing can measure, such as
//!    the height of a page, and `State::fit` keeps that for the next key.
//!
//! # Where the state is
//!
//! `State` holds the desk, and one struct for each screen or concern:
//!
//! | Module | Struct | Holds |
//! |---|---|---|
//! | `home` | `Home` | The coming events' days, the offers and the news |
//! | `work` | `WorkScreen` | The tab, cursors and filter of the work on one symbol |
//! | `learning` | `Learning`, `Practice` | Lessons and the test; a rehearsal or the demo |
//! | `background` | `Background`, `Views` | The running load and export; values worked out aside |
//! | `recovery` | `LeftBehind` | The unsaved work of earlier runs |
//! | `dialog` | `Dialogs` | The open dialogs, of which the home screen is one |
//! | `message_line` | `MessageLine` | What the last key did |

mod background;
mod cursor;
mod dialog;
mod home;
mod keys;
mod learning;
mod message_line;
mod recovery;
mod runtime;
mod state;
mod update;
mod view;
mod work;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::desk::practice::PracticeFolder;
use crate::desk::{Desk, Settings};
use crate::learn::demo;
use crate::market::select::Query;

/// What the command line asks the workstation to open on.
#[derive(Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub query: Query,
    /// Start on the Learn tab, and not on the home screen.
    pub learn: bool,
    /// Makes the drills, rehearsals and test repeatable.
    pub seed: Option<u64>,
    /// The desk is the demo's.
    pub is_demo: bool,
}

pub fn run(desk: Desk, launch: Launch) -> io::Result<ExitCode> {
    runtime::run(desk, launch, Settings::own_folder(), view::draw)
}

/// The demo loads none of the user's files, and keeps no progress or recovery copy.
pub fn run_demo(settings: &Settings) -> io::Result<ExitCode> {
    let folder = PracticeFolder::with(&demo::files().unwrap_or_default())?;
    let launch = Launch { is_demo: true, ..Launch::default() };
    runtime::run(folder.desk(settings, demo::today()), launch, None, view::draw)
}

#[cfg(test)]
mod tests;
