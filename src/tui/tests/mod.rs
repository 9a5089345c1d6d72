//! The workstation driven by keys, with its screens as snapshots. This file has the means, and the
//! others have the tests.

mod columns;
mod day;
mod doubts;
mod first_minutes;
mod learn;
mod picture;
mod screens;
mod work;

use std::path::Path;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::background::{loading, tasks};
use super::keys::input;
use super::state::{Effect, State};
use super::view::Theme;
use super::work::Tab;
use super::*;
use crate::desk::load;
use crate::desk::watch::WatchedFolder;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
const MASTER: &str = "NSE_FO_contract_12062024.csv";

/// A workstation without a terminal or threads.
struct Station {
    state: State,
    size: (u16, u16),
    copied: Option<String>,
    folders: Vec<WatchedFolder>,
    quit: bool,
}

impl Station {
    /// Started on these fixtures, which are still loading.
    fn loading(files: &[&str]) -> Self {
        let files = files.iter().map(|name| [FIXTURES, name].iter().collect()).collect();
        let desk = Desk::new(Settings::default(), "2026-01-05".parse().unwrap());
        let state = State::new(
            desk,
            Launch { files, seed: Some(7), ..Launch::default() },
            None,
            Default::default(),
            Theme::coloured(),
        );
        Self { state, size: (80, 24), copied: None, folders: Vec::new(), quit: false }
    }

    fn with(files: &[&str]) -> Self {
        Self::loading(files).settled()
    }

    /// Does what the event loop would.
    fn settled(mut self) -> Self {
        while let Some(effect) = self.state.effects.pop() {
            match effect {
                Effect::Load { number, job, progress } => {
                    loading::finish(&mut self.state, number, load::files(&job, &progress))
                }
                Effect::Run(task) => tasks::complete(&mut self.state, task()),
                Effect::Watch(folders) => self.folders.extend(folders),
                Effect::Copy(text) => self.copied = Some(text),
                Effect::Quit => self.quit = true,
                Effect::Answered(_) => {}
            }
        }
        self.draw();
        self
    }

    fn events(mut self, events: Vec<Event>) -> Self {
        input::handle(&mut self.state, events);
        self.settled()
    }

    /// One key at a time. Arrows stand for themselves, `⎋` for Esc and `⌃` for Ctrl with the next
    /// letter.
    fn keys(self, keys: &str) -> Self {
        presses(keys).into_iter().fold(self, |station, key| station.events(vec![key]))
    }

    /// Presses keys, and leaves whatever they start running.
    fn start(&mut self, keys: &str) {
        for key in presses(keys) {
            input::handle(&mut self.state, vec![key]);
        }
    }

    fn paste(self, text: impl Into<String>) -> Self {
        self.events(vec![Event::Paste(text.into())])
    }

    /// Pastes a path, as dropping a file on the window does.
    fn drop_path(self, path: impl AsRef<Path>) -> Self {
        self.paste(path.as_ref().display().to_string())
    }

    /// Gives the open browser a fixture's path, and accepts it.
    fn open(self, name: &str) -> Self {
        self.paste(format!("{FIXTURES}/{name}")).keys("\n")
    }

    fn draw(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        let mut drawn = view::Drawn::default();
        let buffer =
            terminal.draw(|frame| drawn = view::draw(frame, &self.state)).unwrap().buffer.clone();
        self.state.keep_measures(drawn);
        buffer
    }

    fn screen(&mut self) -> String {
        let buffer = self.draw();
        let mut lines = Vec::new();
        for cells in buffer.content.chunks(self.size.0.into()) {
            let line: String = cells.iter().map(|cell| cell.symbol()).collect();
            lines.push(line.trim_end().to_owned());
        }
        lines.join("\n")
    }

    #[track_caller]
    fn shows(mut self, text: &str) -> Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    fn snapshot(mut self, name: &str) -> Self {
        assert_snapshot!(name, self.screen());
        self
    }
}

fn presses(keys: &str) -> Vec<Event> {
    let mut events = Vec::new();
    let mut modifiers = KeyModifiers::NONE;
    for key in keys.chars() {
        let code = match key {
            '⌃' => {
                modifiers = KeyModifiers::CONTROL;
                continue;
            }
            '\n' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            '⎋' => KeyCode::Esc,
            '↑' => KeyCode::Up,
            '↓' => KeyCode::Down,
            '←' => KeyCode::Left,
            '→' => KeyCode::Right,
            character => KeyCode::Char(character),
        };
        events.push(Event::Key(KeyEvent::new(code, modifiers)));
        modifiers = KeyModifiers::NONE;
    }
    events
}

fn click(column: u16, row: u16) -> Vec<Event> {
    let kind = MouseEventKind::Down(MouseButton::Left);
    vec![Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })]
}
