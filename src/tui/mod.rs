//! The workstation: a key becomes a command, `update` changes the state, and `view` draws it.

mod dialog;
mod input;
mod keymap;
mod loading;
mod state;
mod terminal;
mod update;
mod view;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use crossterm::event::Event;
use state::{Effect, State};
use terminal::Screen;

use crate::desk::Wanted;
use crate::desk::load::{self, Loaded};
use crate::desk::{Desk, Settings};

/// What the command line asks the workstation to open on.
#[derive(Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub wanted: Wanted,
    pub learn: bool,
    pub seed: Option<u64>,
}

enum Message {
    /// Events that arrived together.
    Input(Vec<Event>),
    /// The end of the load with this number.
    Loaded(u64, Loaded),
    /// A signal, or the terminal's going away, with the exit status for it.
    Stop(u8),
}

/// How often a load's progress is redrawn. With nothing loading, the loop sleeps until a message comes.
const PROGRESS_EVERY: Duration = Duration::from_millis(80);

pub fn run(desk: Desk, launch: Launch) -> io::Result<ExitCode> {
    let (sender, messages) = mpsc::channel();
    terminal::forward_signals(sender.clone())?;
    let mut screen = Screen::enter(desk.settings.mouse)?;
    terminal::forward_input(sender.clone());
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut state = State::new(desk, launch, Settings::progress_file(), colour);
    loop {
        for effect in std::mem::take(&mut state.effects) {
            match effect {
                Effect::Quit => return Ok(ExitCode::SUCCESS),
                Effect::Copy(text) => screen.copy(&text)?,
                Effect::Load(number, job, progress) => {
                    in_background(sender.clone(), move || Message::Loaded(number, load::files(&job, &progress)))
                }
            }
        }
        let drawn = screen.draw(|frame| view::draw(frame, &state))?;
        state.fit(drawn);
        let next = if state.loading.is_some() {
            messages.recv_timeout(PROGRESS_EVERY)
        } else {
            messages.recv().map_err(Into::into)
        };
        match next {
            Ok(Message::Input(events)) => input::handle(&mut state, events),
            Ok(Message::Loaded(number, loaded)) => loading::finish(&mut state, number, loaded),
            Ok(Message::Stop(status)) => return Ok(status.into()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(ExitCode::FAILURE),
        }
    }
}

fn in_background(sender: Sender<Message>, work: impl FnOnce() -> Message + Send + 'static) {
    std::thread::spawn(move || sender.send(work()).is_ok());
}

#[cfg(test)]
mod tests;
