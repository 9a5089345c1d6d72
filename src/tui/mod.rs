//! The workstation: a key becomes a command, `update` changes the state, and `view` draws it.

mod dialog;
mod input;
mod keyboard;
mod keymap;
mod loading;
mod state;
mod terminal;
mod update;
mod view;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::Frame;
use state::{Effect, State};
use terminal::Screen;

use crate::desk::load::{self, Loaded};
use crate::desk::recovery::{self, Recovery};
use crate::desk::{Desk, Settings};
use crate::market::select::Query;
use crate::model::Scenario;
use crate::present::Preview;

/// What the command line asks the workstation to open on.
#[derive(Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub query: Query,
    pub learn: bool,
    pub seed: Option<u64>,
}

enum Message {
    /// Events that arrived together.
    Input(Vec<Event>),
    /// The end of the load with this number.
    Loaded(u64, Box<Loaded>),
    /// Something went wrong on another thread that the user should know of.
    Trouble(String),
    /// A signal, or the terminal's going away, with the exit status for it.
    Stop(u8),
}

/// How often a load's progress is redrawn. With nothing loading, the loop sleeps until a message comes.
const PROGRESS_EVERY: Duration = Duration::from_millis(80);

/// Keys that are waiting are dealt with for this long before the next frame is drawn.
const A_FRAME: Duration = Duration::from_millis(16);

pub fn run(desk: Desk, launch: Launch) -> io::Result<ExitCode> {
    run_with(desk, launch, Settings::own_folder(), view::draw)
}

fn run_with(
    desk: Desk,
    launch: Launch,
    own_folder: Option<PathBuf>,
    draw: fn(&mut Frame, &State) -> view::Drawn,
) -> io::Result<ExitCode> {
    let (sender, messages) = mpsc::channel();
    terminal::watch_for_the_end(&sender)?;
    let mut screen = Screen::enter(desk.settings.mouse, sender.clone())?;
    keyboard::forward(sender.clone());
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let copies = own_folder.as_ref().map(|folder| folder.join("recovery"));
    let left = copies.as_deref().filter(|_| !launch.learn).map(recovery::left_behind).unwrap_or_default();
    let mut state = State::new(desk, launch, own_folder.map(|folder| folder.join("progress.toml")), left, colour);
    let on_failure = sender.clone();
    let mut keeper = Keeper {
        recovery: copies.map(|root| Recovery::start(root, move |why| drop(on_failure.send(Message::Trouble(why))))),
        revision: 0,
    };
    let status = loop {
        keeper.follow(&mut state);
        for effect in std::mem::take(&mut state.effects) {
            match effect {
                Effect::Quit => {
                    keeper.keep(Vec::new(), &mut state);
                    return Ok(ExitCode::SUCCESS);
                }
                // A terminal that is gone shows itself at the next frame.
                Effect::Copy(text) => drop(screen.copy(&text)),
                Effect::Load(number, job, progress) => in_background(sender.clone(), move || {
                    Message::Loaded(number, Box::new(load::files(&job, &progress)))
                }),
            }
        }
        match screen.draw(|frame| draw(frame, &state)) {
            Ok(drawn) => state.fit(drawn),
            Err(_) => break terminal::HUNG_UP,
        }
        if let Some(status) = receive(&messages, &mut state) {
            break status;
        }
    };
    // What stands in an open form was typed too.
    state.accept_draft();
    keeper.follow(&mut state);
    Ok(status.into())
}

/// Waits for a message, and deals with it and with those that wait behind it. Returns the exit status, if it is the end.
fn receive(messages: &Receiver<Message>, state: &mut State) -> Option<u8> {
    let mut next = if state.loading.is_some() {
        messages.recv_timeout(PROGRESS_EVERY)
    } else {
        messages.recv().map_err(RecvTimeoutError::from)
    }
    .ok();
    let started = Instant::now();
    while let Some(message) = next.take() {
        match message {
            Message::Input(events) => input::handle(state, events),
            Message::Loaded(number, loaded) => loading::finish(state, number, *loaded),
            Message::Trouble(why) => state.warn(why),
            Message::Stop(status) => return Some(status),
        }
        if state.effects.is_empty() && started.elapsed() < A_FRAME {
            next = messages.try_recv().ok();
        }
    }
    None
}

/// Keeps the recovery copy in step with the desk. Dropping it, also in a panic, waits until the copy is written.
struct Keeper {
    recovery: Option<Recovery>,
    revision: u64,
}

impl Keeper {
    fn follow(&mut self, state: &mut State) {
        if self.revision != state.desk.revision() {
            self.revision = state.desk.revision();
            self.keep(state.desk.unsaved().iter().map(Preview::to_save).collect(), state);
        }
    }

    fn keep(&self, scenarios: Vec<Scenario>, state: &mut State) {
        if let Some(recovery) = &self.recovery {
            recovery.keep(scenarios, std::mem::take(&mut state.restored));
        }
    }
}

fn in_background(sender: Sender<Message>, work: impl FnOnce() -> Message + Send + 'static) {
    std::thread::spawn(move || sender.send(work()).is_ok());
}

#[cfg(test)]
mod tests;
