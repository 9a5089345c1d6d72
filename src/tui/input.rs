//! Terminal events to commands and typed text.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};

use super::dialog::Dialog;
use super::keymap::{self, Command, Focus};
use super::loading;
use super::state::State;
use super::update::update;
use super::{dialog, practice, view};
use crate::desk::Settings;
use crate::desk::load::Job;

/// Characters that arrive together in this number were not pressed one by one.
const BURST: usize = 6;

fn character(event: &Event) -> Option<char> {
    let key = event.as_key_press_event()?;
    match (key.code, key.modifiers == KeyModifiers::CONTROL) {
        (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        (KeyCode::Char(c), false) => Some(c),
        _ => None,
    }
}

/// Where a terminal has no paste event, pasted text arrives as keys. A long burst is taken as the paste it
/// is; a short one acts as keys, but can neither quit nor answer a question.
pub fn handle(state: &mut State, events: Vec<Event>) {
    if state.practice.is_some() {
        return practice::handle(state, events);
    }
    let text: String = events.iter().filter_map(character).collect();
    let is_varied = text.chars().any(|c| !text.starts_with(c));
    if is_varied && (text.len() >= 400 || (text.len() >= 160 && text.matches('\n').count() >= 3)) {
        paste(state, &text);
        return state.settle();
    }
    for event in events {
        match event {
            _ if state.practice.is_some() => practice::handle(state, vec![event]),
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                press(state, key, text.len() >= BURST)
            }
            Event::Paste(text) => paste(state, &text),
            Event::Mouse(mouse) => match mouse.kind {
                MouseEventKind::ScrollUp => update(state, Command::Step(-1)),
                MouseEventKind::ScrollDown => update(state, Command::Step(1)),
                MouseEventKind::Down(MouseButton::Left) => click(state, mouse.column, mouse.row),
                _ => {}
            },
            _ => {}
        }
        state.settle();
    }
}

/// A click goes to a tab or a row. One on the selected row opens it.
fn click(state: &mut State, column: u16, row: u16) {
    if state.loading.as_ref().is_some_and(|loading| !loading.is_unasked()) {
        return;
    }
    let tab = if state.dialogs.is_empty() { view::tab_at(state, column, row) } else { None };
    let command = match (tab, state.drawn.clickable.and_then(|rows| rows.steps_to(column, row))) {
        (Some(tab), _) => Command::Show(tab),
        (None, Some(0)) => Command::Enter,
        (None, Some(steps)) => Command::Step(steps),
        (None, None) => return,
    };

    // The next click must wait for the next frame, which shows where the rows are then.
    (state.status, state.drawn.clickable) = (None, None);
    update(state, command);
}

fn press(state: &mut State, key: KeyEvent, in_burst: bool) {
    let (focus, command) = (state.focus(), keymap::command(state.focus(), key));
    if let Some(loading) = state.loading.as_ref().filter(|loading| !loading.is_unasked()) {
        if command == Some(Command::Cancel) && key.code == KeyCode::Esc && focus != Focus::Reader {
            return loading::cancel(state);
        }
        // A symbol cannot be picked before its file is in, so that Enter and what follows wait for it.
        let waits = loading.holds_up_the_result()
            || focus == Focus::Browser
            || (focus == Focus::Home && command == Some(Command::Enter));
        if (waits || !state.held.is_empty()) && command != Some(Command::Quit) {
            return state.held.push(Event::Key(key));
        }
    }
    state.status = None;
    super::home::complete_offers(state);
    match command {
        Some(Command::Quit | Command::Yes | Command::No)
            if in_burst && character(&Event::Key(key)).is_some() => {}
        // In a search such as `acme 1:2`, the colon is text.
        Some(Command::Commands) if state.search().is_some_and(|search| !search.is_empty()) => {
            dialog::type_key(state, key)
        }
        Some(command) => update(state, command),
        None => dialog::type_key(state, key),
    }
}

/// One line goes into the field in hand, or is a path dropped on the window. More is a circular or a table.
fn paste(state: &mut State, text: &str) {
    let line = text.trim();
    let path = Settings::expand(line.trim_matches(['\'', '"']));
    if line.contains(['\n', '\r']) && state.dialogs.iter().any(Dialog::has_changes_to_lose) {
        state.warn(
            "Nothing was pasted: accept the open dialog with Enter, or close it with Esc, first.",
        );
    } else if line.contains(['\n', '\r']) {
        loading::open(state, Job { pasted: Some(text.to_owned()), ..Job::default() });
    } else if (state.focus().is_a_tab() || state.focus() == Focus::Home)
        && line.contains(['/', '\\'])
        && path.exists()
    {
        loading::open(state, Job { paths: vec![path], ..Job::default() });
    } else if state.focus().is_a_tab() {
        state.warn(
            "That paste is one line, and no path. Paste a whole circular or table, or press a to enter an action.",
        );
    } else {
        let typed = line
            .chars()
            .take(1_000)
            .map(|c| if c.is_whitespace() { ' ' } else { c })
            .filter(|c| !c.is_control());
        typed.for_each(|c| dialog::type_key(state, KeyCode::Char(c).into()));
    }
}
