//! The searchable list of commands, made from the keymap.

use crossterm::event::KeyEvent;

use super::{Dialog, Entry};
use crate::tui::keymap::{self, Focus, Listed};
use crate::tui::state::State;
use crate::tui::update::{stepped, update};

pub struct Commands {
    pub input: Entry,
    all: Vec<Listed>,
    pub selected: usize,
}

impl Commands {
    pub fn new(focus: Focus, is_rehearsal: bool) -> Self {
        Self { input: Entry::default(), all: keymap::listed(focus, is_rehearsal), selected: 0 }
    }

    /// Those that have every typed word.
    pub fn shown(&self) -> Vec<&Listed> {
        let typed = self.input.text().to_lowercase();
        let has_the_words = |listed: &&Listed| {
            let line = format!("{} {}", listed.key, listed.does).to_lowercase();
            typed.split_whitespace().all(|word| line.contains(word))
        };
        self.all.iter().filter(has_the_words).collect()
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.input.type_key(key) {
            self.selected = 0;
        }
    }

    pub fn step(&mut self, by: isize) {
        self.selected = stepped(self.selected, by, self.shown().len());
    }
}

/// Runs the chosen command, on its own tab if it belongs to another.
pub fn run(state: &mut State) {
    let Some(Dialog::Commands(list)) = state.dialogs.last() else { return };
    let Some(&&Listed { command, tab, .. }) = list.shown().get(list.selected) else { return };

    state.dialogs.pop();
    if let Some(tab) = tab {
        state.dialogs.clear();
        state.tab = tab;
        state.settle();
    }
    update(state, command);
}
