//! The searchable list of commands, made from the table of keys.

use crossterm::event::KeyEvent;

use super::{Dialog, TextInput};
use crate::tui::cursor::stepped;
use crate::tui::keys::Command;
use crate::tui::keys::help::ListedCommand;
use crate::tui::state::State;

pub struct CommandList {
    pub input: TextInput,
    all: Vec<ListedCommand>,
    /// The cursor, among the commands on show.
    pub selected: usize,
}

impl CommandList {
    pub fn new(all: Vec<ListedCommand>) -> Self {
        Self { input: TextInput::default(), all, selected: 0 }
    }

    /// The commands whose line has every typed word.
    pub fn shown(&self) -> Vec<&ListedCommand> {
        let typed = self.input.text().to_lowercase();
        self.all.iter().filter(|listed| has_every_word(listed, &typed)).collect()
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.input.type_key(key) {
            self.selected = 0;
        }
    }
}

fn has_every_word(listed: &ListedCommand, typed: &str) -> bool {
    let line = format!("{} {}", listed.key, listed.description).to_lowercase();
    typed.split_whitespace().all(|word| line.contains(word))
}

pub fn update(state: &mut State, command: Command) {
    let Some(Dialog::Commands(list)) = state.dialogs.top_mut() else { return };
    match command {
        Command::Step(by) => list.selected = stepped(list.selected, by, list.shown().len()),
        Command::Enter => run_selected(state),
        _ => {}
    }
}

/// Runs the chosen command, on its own tab if it belongs to another.
fn run_selected(state: &mut State) {
    let Some(Dialog::Commands(list)) = state.dialogs.top() else { return };
    let Some(&&ListedCommand { command, tab, .. }) = list.shown().get(list.selected) else {
        return;
    };

    state.dialogs.pop();
    if let Some(tab) = tab {
        state.dialogs.clear();
        state.work.tab = tab;
        state.settle();
    }
    crate::tui::update::update(state, command);
}
