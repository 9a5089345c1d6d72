//! The file browser: a path being typed, and the entries that it could become.

use std::fs::DirEntry;
use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use crossterm::event::KeyEvent;

use super::{Dialog, TextInput};
use crate::desk::Settings;
use crate::desk::load::LoadJob;
use crate::model::text::quoted;
use crate::tui::background::loading;
use crate::tui::cursor::stepped;
use crate::tui::keys::Command;
use crate::tui::state::State;

/// What the file is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BrowseFor {
    Opening,
    /// The Check tab compares the result with the file.
    Comparing,
}

pub struct Browser {
    pub input: TextInput,
    pub purpose: BrowseFor,
    /// The names that fit what is typed. A folder's ends in a separator, and the empty name is the
    /// typed folder itself.
    pub names: Vec<String>,
    pub selected: usize,
    pub error: Option<String>,
    /// Kept so that a folder is not read again for each letter of a name.
    last_read: Option<FolderNames>,
}

struct FolderNames {
    folder: String,
    names: Vec<String>,
}

impl Browser {
    pub fn new(purpose: BrowseFor, settings: &Settings) -> Self {
        let start = match &settings.data_folder {
            Some(folder) => folder.join("").to_string_lossy().into_owned(),
            None => String::new(),
        };
        let mut browser = Self {
            input: TextInput::offering(start),
            purpose,
            names: Vec::new(),
            selected: 0,
            error: None,
            last_read: None,
        };
        browser.refresh();
        browser
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.input.type_key(key) {
            self.refresh();
        }
    }

    /// The typed path cut after its last separator: `data/boo` gives `data/` and `boo`.
    fn folder_and_start(&self) -> (&str, &str) {
        let text = self.input.text().trim_matches(['"', '\'']);
        text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1))
    }

    /// Lists the names that have the typed text: an exact match first, then those that start with
    /// it, then the others.
    fn refresh(&mut self) {
        let (folder, start) = self.folder_and_start();
        let folder = folder.to_owned();
        let start = start.to_lowercase();

        let read = match self.last_read.take() {
            Some(read) if read.folder == folder => read,
            _ => FolderNames { names: names_in(&folder), folder },
        };
        self.names = read.names.iter().filter(|name| fits(name, &start)).cloned().collect();
        self.names.sort_by_key(|name| {
            let is_exact = name.trim_end_matches(is_separator).to_lowercase() == start;
            (!is_exact, !name.to_lowercase().starts_with(&start))
        });

        self.last_read = Some(read);
        self.selected = 0;
        self.error = None;
    }

    /// Puts a name in the place of the start that was typed.
    fn go_to(&mut self, name: &str) {
        let (folder, _) = self.folder_and_start();
        self.input = TextInput::holding(format!("{folder}{name}"));
        self.refresh();
    }

    /// Completes the name as a shell does, as far as the names that start alike agree. If that adds
    /// nothing, or the cursor has been moved, it takes the selected name whole.
    fn complete(&mut self) {
        let Some(chosen) = self.names.get(self.selected).cloned() else { return };
        let start = self.folder_and_start().1.to_lowercase();
        let rivals: Vec<&String> =
            self.names.iter().filter(|name| name.to_lowercase().starts_with(&start)).collect();

        let shared = shared_start(&chosen, &rivals);
        if self.selected == 0 && shared.len() > start.len() {
            self.go_to(shared);
        } else {
            self.go_to(&chosen);
        }
    }

    /// The path that Enter opens. On a folder's name it goes into that folder, and opens nothing.
    fn choose(&mut self) -> Option<PathBuf> {
        let (folder, start) = self.folder_and_start();
        let typed = path_of(&format!("{folder}{start}"));
        if self.selected == 0 && typed.is_file() {
            return Some(typed);
        }

        let Some(name) = self.names.get(self.selected).cloned() else {
            let missing = quoted(if start.is_empty() { folder } else { start });
            self.error = Some(format!("There is no {missing} here: check the path."));
            return None;
        };
        if name.ends_with(is_separator) {
            self.go_to(&name);
            return None;
        }
        Some(path_of(&format!("{folder}{name}")))
    }
}

/// Whether a name has what was typed. A hidden name fits only once a dot is typed.
fn fits(name: &str, typed: &str) -> bool {
    let is_hidden = name.starts_with('.') && !name.starts_with("..");
    name.to_lowercase().contains(typed) && (!is_hidden || typed.starts_with('.'))
}

/// As much of a name as all its rivals start with too.
fn shared_start<'a>(name: &'a str, rivals: &[&String]) -> &'a str {
    let first_difference = name.char_indices().find(|&(at, letter)| {
        rivals.iter().any(|rival| !rival.get(at..).is_some_and(|rest| rest.starts_with(letter)))
    });
    first_difference.and_then(|(at, _)| name.get(..at)).unwrap_or(name)
}

fn path_of(typed: &str) -> PathBuf {
    Settings::expand(if typed.is_empty() { "." } else { typed })
}

/// The folder itself, its parent, its folders and then its files.
fn names_in(folder: &str) -> Vec<String> {
    let Ok(entries) = std::fs::read_dir(path_of(folder)) else { return Vec::new() };
    let mut names: Vec<String> = entries.flatten().map(name_of).collect();
    names.sort_by_cached_key(|name| (!name.ends_with(is_separator), name.to_lowercase()));
    [String::new(), format!("..{MAIN_SEPARATOR}")].into_iter().chain(names).collect()
}

fn name_of(entry: DirEntry) -> String {
    let name = entry.file_name().to_string_lossy().into_owned();
    if entry.path().is_dir() { format!("{name}{MAIN_SEPARATOR}") } else { name }
}

pub fn update(state: &mut State, command: Command) {
    let Some(Dialog::Browser(browser)) = state.dialogs.top_mut() else { return };
    match command {
        Command::Step(by) => browser.selected = stepped(browser.selected, by, browser.names.len()),
        Command::Complete => browser.complete(),
        // The browser stays open until the load succeeds.
        Command::Enter => {
            let Some(path) = browser.choose() else { return };
            let to_compare = browser.purpose == BrowseFor::Comparing;
            loading::open(state, LoadJob { paths: vec![path], to_compare, ..LoadJob::default() });
        }
        _ => {}
    }
}
