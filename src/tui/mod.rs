//! The workstation: a key becomes a command, `update` changes the state, and `view` draws it.

mod changes;
mod derived;
mod dialog;
mod exam;
mod home;
mod input;
mod keyboard;
mod keymap;
mod learning;
mod loading;
mod practice;
mod state;
mod tasks;
mod terminal;
mod update;
mod view;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::desk::load::{self, Loaded};
use crate::desk::practice::PracticeFolder;
use crate::desk::recovery::{self, Recovery};
use crate::desk::watch::{Changes, Folder};
use crate::desk::{Desk, PROGRESS_FILE, Settings};
use crate::learn::demo;
use crate::market::select::Query;
use crate::model::Scenario;
use crate::model::calendar::day_in_india;
use crate::present::{Preview, offers};
use crossterm::event::Event;
use ratatui::Frame;
use state::{Effect, State};
use terminal::Screen;
use view::Theme;

/// What the command line asks the workstation to open on.
#[derive(Debug, Default)]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub query: Query,
    pub learn: bool,
    pub seed: Option<u64>,
    /// The desk is the demo's.
    pub is_demo: bool,
}

enum Message {
    /// Events that arrived together.
    Input(Vec<Event>),
    /// The end of the load with this number.
    Loaded(u64, Box<Loaded>),
    Done(tasks::Done),
    Landed(Changes),
    /// Something went wrong on another thread that the user should know of.
    Trouble(String),
    /// A signal, or the terminal's going away, with the exit status for it.
    Stop(u8),
}

/// How often progress is redrawn.
const PROGRESS_EVERY: Duration = Duration::from_millis(80);

/// How often an idle workstation looks whether the day has changed.
const CLOCK_EVERY: Duration = Duration::from_secs(60);

/// How often the loaded folders are looked at.
const LOOK_EVERY: Duration = Duration::from_millis(600);
/// Keys that are waiting are dealt with for this long before the next frame is drawn.
const A_FRAME: Duration = Duration::from_millis(16);

pub fn run(desk: Desk, launch: Launch) -> io::Result<ExitCode> {
    run_with(desk, launch, Settings::own_folder(), view::draw)
}

/// The demo loads none of the user's files, and keeps no progress or recovery copy.
pub fn run_demo(settings: &Settings) -> io::Result<ExitCode> {
    let folder = PracticeFolder::with(&demo::files().unwrap_or_default())?;
    let launch = Launch { is_demo: true, ..Launch::default() };
    run_with(folder.desk(settings, demo::today()), launch, None, view::draw)
}

fn run_with(
    desk: Desk,
    launch: Launch,
    own_folder: Option<PathBuf>,
    draw: fn(&mut Frame, &State) -> view::Drawn,
) -> io::Result<ExitCode> {
    // The examples are read while the files load.
    std::thread::spawn(offers::of_examples);
    let (sender, messages) = mpsc::channel();
    terminal::watch_for_the_end(&sender)?;
    let mut screen = Screen::enter(desk.settings.mouse, sender.clone())?;
    keyboard::forward(sender.clone());
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let copies = own_folder.as_ref().map(|folder| folder.join("recovery"));
    let left =
        copies.as_deref().filter(|_| !launch.learn).map(recovery::left_behind).unwrap_or_default();
    let mut state = State::new(
        desk,
        launch,
        own_folder.map(|folder| folder.join(PROGRESS_FILE)),
        left,
        Theme::new(colour),
    );
    let on_failure = sender.clone();
    let mut keeper = Keeper {
        recovery: copies.map(|root| {
            Recovery::start(root, move |why| drop(on_failure.send(Message::Trouble(why))))
        }),
        revision: 0,
    };
    let (folders, mut workers) = (watch(sender.clone()), Vec::new());
    let status = loop {
        keeper.follow(&mut state);
        for effect in std::mem::take(&mut state.effects) {
            match effect {
                Effect::Quit => {
                    keeper.keep(Vec::new(), &mut state);
                    stop_work(&mut state, workers);
                    return Ok(ExitCode::SUCCESS);
                }
                // A terminal that is gone shows itself at the next frame.
                Effect::Copy(text) => drop(screen.copy(&text)),
                Effect::Load(number, job, progress) => {
                    in_background(sender.clone(), move || {
                        let loaded = load::files(&job, &progress);
                        loaded.sources.iter().for_each(crate::market::LoadedSource::prepare);
                        Message::Loaded(number, Box::new(loaded))
                    });
                }
                Effect::Work(task) => {
                    workers.retain(|worker: &JoinHandle<_>| !worker.is_finished());
                    workers.push(in_background(sender.clone(), move || Message::Done(task())));
                }
                Effect::Watch(more) => drop(folders.send(more)),
                // Only a rehearsal's workstation has tasks.
                Effect::Answered(_) => {}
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
    stop_work(&mut state, workers);
    Ok(status.into())
}

/// Waits for a cancelled export, so that it leaves no half-written file behind.
fn stop_work(state: &mut State, workers: Vec<JoinHandle<bool>>) {
    state.views.cancel_all();
    if let Some(export) = &state.writing {
        export.progress.cancel();
        workers.into_iter().for_each(|worker| drop(worker.join()));
    }
}

/// Looks at the folders that it is sent, from then on. Until the first, it sleeps.
fn watch(sender: Sender<Message>) -> Sender<Vec<Folder>> {
    let (more, added) = mpsc::channel::<Vec<Folder>>();
    std::thread::spawn(move || {
        let mut folders = added.recv().unwrap_or_default();
        loop {
            match added.recv_timeout(LOOK_EVERY) {
                Ok(new) => {
                    folders.retain(|old| new.iter().all(|new| new.path != old.path));
                    folders.extend(new);
                }
                Err(RecvTimeoutError::Timeout) => {
                    let mut changes = Changes::default();
                    folders.iter_mut().for_each(|folder| folder.look(&mut changes));
                    if !changes.is_empty() && sender.send(Message::Landed(changes)).is_err() {
                        return;
                    }
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    more
}

/// Waits for a message, and deals with it and with those that wait behind it. Returns the exit status, if it is the end.
fn receive(messages: &Receiver<Message>, state: &mut State) -> Option<u8> {
    let mut next = if view::activity(state).is_some() {
        messages.recv_timeout(PROGRESS_EVERY)
    } else {
        messages.recv_timeout(CLOCK_EVERY)
    }
    .ok();
    if !state.is_demo {
        state.set_today(day_in_india(chrono::Utc::now()));
    }
    let started = Instant::now();
    while let Some(message) = next.take() {
        match message {
            Message::Input(events) => input::handle(state, events),
            Message::Loaded(number, loaded) => loading::finish(state, number, *loaded),
            Message::Done(done) => {
                done(state);
                state.settle();
            }
            Message::Landed(changes) => loading::landed(state, changes),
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

fn in_background(
    sender: Sender<Message>,
    work: impl FnOnce() -> Message + Send + 'static,
) -> JoinHandle<bool> {
    std::thread::spawn(move || sender.send(work()).is_ok())
}

#[cfg(test)]
mod tests;
