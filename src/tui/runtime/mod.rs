//! The event loop, and the threads that feed it. It carries out the state's effects.

mod keyboard;
mod terminal;
mod watcher;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::Frame;
use terminal::Screen;

use super::Launch;
use super::background::tasks::{self, BackgroundTask, Completion};
use super::background::{landed, loading};
use super::keys::input;
use super::recovery::{LeftBehind, RecoveryKeeper};
use super::state::{Effect, State};
use super::view::{self, Drawn, Theme};
use crate::desk::load::{self, LoadJob, LoadedFiles};
use crate::desk::recovery::Recovery;
use crate::desk::watch::FolderChanges;
use crate::desk::{Desk, PROGRESS_FILE};
use crate::job::Progress;
use crate::market::LoadedSource;
use crate::model::calendar::day_in_india;
use crate::present::offers;

/// How often progress is redrawn.
const PROGRESS_EVERY: Duration = Duration::from_millis(80);

/// How often an idle workstation looks whether the day has changed.
const CLOCK_EVERY: Duration = Duration::from_secs(60);

/// Keys that are waiting are dealt with for this long before the next frame is drawn.
const FRAME_TIME: Duration = Duration::from_millis(16);

/// What another thread tells the event loop.
enum LoopEvent {
    /// Terminal events that arrived together.
    Input(Vec<Event>),
    /// The load with this number has ended.
    Loaded(u64, Box<LoadedFiles>),
    TaskDone(Completion),
    /// Files have come into a loaded folder, or gone from it.
    Landed(FolderChanges),
    /// Something went wrong that the user should know of.
    Trouble(String),
    /// A signal came or the terminal went away. Holds the exit status for that.
    Stop(u8),
}

/// Runs the workstation until it ends. `own_folder` is where progress and recovery copies are kept.
pub fn run(
    desk: Desk,
    launch: Launch,
    own_folder: Option<PathBuf>,
    draw: fn(&mut Frame, &State) -> Drawn,
) -> io::Result<ExitCode> {
    // The examples are read while the files load.
    thread::spawn(offers::of_examples);

    let (sender, events) = mpsc::channel();
    terminal::watch_for_the_end(&sender)?;
    let mut screen = Screen::enter(desk.settings.mouse, sender.clone())?;
    keyboard::forward(sender.clone());

    let recovery_folder = own_folder.as_ref().map(|folder| folder.join("recovery"));
    let left_behind = match &recovery_folder {
        Some(folder) if !launch.learn => LeftBehind::in_folder(folder),
        _ => LeftBehind::default(),
    };
    let progress_file = own_folder.map(|folder| folder.join(PROGRESS_FILE));
    let has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let theme = if has_colour { Theme::coloured() } else { Theme::plain() };
    let mut state = State::new(desk, launch, progress_file, left_behind, theme);

    let recovery = recovery_folder.map(|folder| start_recovery(folder, sender.clone()));
    let mut keeper = RecoveryKeeper::new(recovery);
    let watcher = watcher::start(sender.clone());
    let mut workers = Workers { sender, tasks: Vec::new() };

    let status = loop {
        keeper.follow(&mut state);
        for effect in std::mem::take(&mut state.effects) {
            match effect {
                Effect::Quit => {
                    keeper.discard(&mut state);
                    workers.stop(&mut state);
                    return Ok(ExitCode::SUCCESS);
                }
                // A terminal that is gone shows itself at the next frame.
                Effect::Copy(text) => drop(screen.copy(&text)),
                Effect::Load { number, job, progress } => workers.load(number, job, progress),
                Effect::Run(task) => workers.run(task),
                Effect::Watch(folders) => drop(watcher.send(folders)),
                // Only a rehearsal's workstation has tasks to answer.
                Effect::Answered(_) => {}
            }
        }

        match screen.draw(|frame| draw(frame, &state)) {
            Ok(drawn) => state.keep_measures(drawn),
            Err(_) => break terminal::HUNG_UP,
        }
        if let Some(status) = receive(&events, &mut state) {
            break status;
        }
    };

    // The user did not choose to quit, so what stands in an open form is kept as typed work too.
    for form in state.dialogs.forms() {
        state.desk.edit(form.edits.clone());
    }
    keeper.follow(&mut state);
    workers.stop(&mut state);
    Ok(status.into())
}

fn start_recovery(folder: PathBuf, sender: Sender<LoopEvent>) -> Recovery {
    Recovery::start(folder, move |why| drop(sender.send(LoopEvent::Trouble(why))))
}

/// Waits for an event, and deals with it and with those that wait behind it. Returns the exit
/// status, if the program must end.
fn receive(events: &Receiver<LoopEvent>, state: &mut State) -> Option<u8> {
    let wait = if view::activity(state).is_some() { PROGRESS_EVERY } else { CLOCK_EVERY };
    let mut next = events.recv_timeout(wait).ok();

    if !state.practice.is_demo() {
        state.set_today(day_in_india(chrono::Utc::now()));
    }

    let started = Instant::now();
    while let Some(event) = next.take() {
        match event {
            LoopEvent::Input(events) => input::handle(state, events),
            LoopEvent::Loaded(number, loaded) => loading::finish(state, number, *loaded),
            LoopEvent::TaskDone(completion) => tasks::complete(state, completion),
            LoopEvent::Landed(changes) => landed::note(state, changes),
            LoopEvent::Trouble(why) => state.message.warn(why),
            LoopEvent::Stop(status) => return Some(status),
        }
        // An event that leaves an effect ends the round, so that the effect starts at once.
        if state.effects.is_empty() && started.elapsed() < FRAME_TIME {
            next = events.try_recv().ok();
        }
    }
    None
}

/// Gives each load and task a thread, which tells the event loop when it has ended.
struct Workers {
    sender: Sender<LoopEvent>,
    tasks: Vec<JoinHandle<()>>,
}

impl Workers {
    fn load(&self, number: u64, job: Box<LoadJob>, progress: Arc<Progress>) {
        self.spawn(move || {
            let loaded = load::files(&job, &progress);
            loaded.sources.iter().for_each(LoadedSource::prepare_book_outline);
            LoopEvent::Loaded(number, Box::new(loaded))
        });
    }

    fn run(&mut self, task: BackgroundTask) {
        self.tasks.retain(|thread| !thread.is_finished());
        self.tasks.push(self.spawn(move || LoopEvent::TaskDone(task())));
    }

    fn spawn(&self, work: impl FnOnce() -> LoopEvent + Send + 'static) -> JoinHandle<()> {
        let sender = self.sender.clone();
        thread::spawn(move || drop(sender.send(work())))
    }

    /// Cancels the tasks. It waits for a cancelled export, so that no half-written file is left.
    fn stop(self, state: &mut State) {
        state.views.cancel_all();

        let Some(writing) = &state.background.writing else { return };
        writing.progress.cancel();
        for thread in self.tasks {
            let _ = thread.join();
        }
    }
}
