//! Turns the terminal's keys, clicks and pastes into commands and typed text.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::{Command, Focus, bindings};
use crate::desk::Settings;
use crate::desk::load::LoadJob;
use crate::tui::background::loading;
use crate::tui::learning::practice;
use crate::tui::state::State;
use crate::tui::update::update;
use crate::tui::{dialog, home, view};

/// Characters that arrive together in this number were not pressed one by one.
const BURST: usize = 6;

/// So many characters that arrive together are one pasted text, and none of them is a command.
const LONG_PASTE: usize = 400;
/// Fewer are enough where they hold `LINE_ENDS_OF_A_PASTE` line ends or more.
const LONG_PASTE_OF_LINES: usize = 160;
const LINE_ENDS_OF_A_PASTE: usize = 3;

/// The most characters of a pasted line that are typed into a field.
const LONGEST_PASTED_LINE: usize = 1_000;

/// How a key arrived. Where a terminal has no paste event, pasted text arrives as keys.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Typed,
    /// The key may be part of a short paste, so it can neither quit nor answer a question.
    Burst,
}

/// Deals with events that arrived together.
pub fn handle(state: &mut State, events: Vec<Event>) {
    if state.practice.in_front().is_some() {
        return practice::handle(state, events);
    }

    let text: String = events.iter().filter_map(character_of).collect();
    if is_long_paste(&text) {
        paste(state, &text);
        return state.settle();
    }

    let pace = if text.len() >= BURST { Pace::Burst } else { Pace::Typed };
    for event in events {
        match event {
            // An earlier key of this batch has started a rehearsal or the demo.
            _ if state.practice.in_front().is_some() => practice::handle(state, vec![event]),
            Event::Key(key) if key.kind != KeyEventKind::Release => press(state, key, pace),
            Event::Paste(text) => paste(state, &text),
            Event::Mouse(event) => mouse(state, event),
            _ => {}
        }
        state.settle();
    }
}

/// The character of pasted text that a key would stand for.
fn character_of(event: &Event) -> Option<char> {
    let key = event.as_key_press_event()?;
    let has_control = key.modifiers == KeyModifiers::CONTROL;
    match key.code {
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        // A terminal in raw mode reports a line feed as Ctrl-J.
        KeyCode::Char('j') if has_control => Some('\n'),
        KeyCode::Char(character) if !has_control => Some(character),
        _ => None,
    }
}

/// Whether keys that arrived together are too many for anything but a paste.
fn is_long_paste(text: &str) -> bool {
    let is_held_key = text.chars().all(|c| text.starts_with(c));
    let has_lines = text.matches('\n').count() >= LINE_ENDS_OF_A_PASTE;
    let least_length = if has_lines { LONG_PASTE_OF_LINES } else { LONG_PASTE };
    !is_held_key && text.len() >= least_length
}

/// Carries out a key's command, or types the key. During a load, the key may have to wait.
fn press(state: &mut State, key: KeyEvent, pace: Pace) {
    let focus = state.focus();
    let command = bindings::command_of(focus, key);

    if let Some(load) = state.background.awaited_load() {
        let is_escape = command == Some(Command::Cancel) && key.code == KeyCode::Esc;
        if is_escape && focus != Focus::TextPage {
            return loading::cancel(state);
        }

        // A symbol cannot be picked before its file is in, so that Enter and what follows wait.
        let must_wait = load.holds_up_the_result()
            || focus == Focus::Browser
            || (focus == Focus::Home && command == Some(Command::Enter))
            || !state.background.typed_ahead.is_empty();
        if must_wait && command != Some(Command::Quit) {
            return state.background.typed_ahead.push(Event::Key(key));
        }
    }

    state.message.clear();
    home::complete_offers(state);

    let may_be_pasted = pace == Pace::Burst && character_of(&Event::Key(key)).is_some();
    let is_searching = state.dialogs.search().is_some_and(|search| !search.is_empty());
    match command {
        Some(Command::Quit | Command::Yes | Command::No) if may_be_pasted => {}
        // In a search such as `acme 1:2`, the colon is text.
        Some(Command::ListCommands) if is_searching => dialog::type_key(state, key),
        Some(command) => update(state, command),
        None => dialog::type_key(state, key),
    }
}

fn mouse(state: &mut State, event: MouseEvent) {
    match event.kind {
        MouseEventKind::ScrollUp => update(state, Command::Step(-1)),
        MouseEventKind::ScrollDown => update(state, Command::Step(1)),
        MouseEventKind::Down(MouseButton::Left) => click(state, event.column, event.row),
        _ => {}
    }
}

fn click(state: &mut State, column: u16, row: u16) {
    if state.background.awaited_load().is_some() {
        return;
    }
    let Some(command) = command_of_click(state, column, row) else { return };

    // The next click must wait for the next frame, which shows where the rows are then.
    state.drawn.clickable = None;
    state.message.clear();
    update(state, command);
}

/// A click goes to a tab or a row. A click on the selected row opens it.
fn command_of_click(state: &State, column: u16, row: u16) -> Option<Command> {
    if state.dialogs.is_empty()
        && let Some(tab) = view::tab_at(state, column, row)
    {
        return Some(Command::Show(tab));
    }
    match state.drawn.clickable?.steps_to(column, row)? {
        0 => Some(Command::Enter),
        steps => Some(Command::Step(steps)),
    }
}

/// Loads several pasted lines as a circular or a table. One line is opened if it is a path, as when
/// a file is dropped on the window, and is otherwise typed into the dialog on top.
fn paste(state: &mut State, text: &str) {
    let line = text.trim();
    if line.contains(['\n', '\r']) {
        return paste_document(state, text);
    }

    let focus = state.focus();
    let path = Settings::expand(line.trim_matches(['\'', '"']));
    let takes_a_path = focus.is_a_tab() || focus == Focus::Home;
    if takes_a_path && line.contains(['/', '\\']) && path.exists() {
        loading::open(state, LoadJob { paths: vec![path], ..LoadJob::default() });
    } else if focus.is_a_tab() {
        state.message.warn(
            "That paste is one line, and no path. Paste a whole circular or table, or press a to \
             enter an action.",
        );
    } else {
        type_line(state, line);
    }
}

fn paste_document(state: &mut State, text: &str) {
    if state.dialogs.have_changes_to_lose() {
        return state.message.warn(
            "Nothing was pasted: accept the open dialog with Enter, or close it with Esc, first.",
        );
    }
    loading::open(state, LoadJob { pasted: Some(text.to_owned()), ..LoadJob::default() });
}

fn type_line(state: &mut State, line: &str) {
    for character in line.chars().take(LONGEST_PASTED_LINE) {
        let character = if character.is_whitespace() { ' ' } else { character };
        if !character.is_control() {
            dialog::type_key(state, KeyCode::Char(character).into());
        }
    }
}
