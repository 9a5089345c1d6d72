//! The file browser: a path being typed, and the entries that it could become.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use crossterm::event::KeyEvent;

use super::{Dialog, Entry};
use crate::desk::Settings;
use crate::desk::load::Job;
use crate::model::text::quoted;
use crate::tui::loading;
use crate::tui::state::State;
use crate::tui::update::stepped;

/// What the file is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    ToOpen,
    /// For the Check tab.
    ToCompare,
}

pub struct Browser {
    pub input: Entry,
    pub wanted: Wanted,
    /// The names that fit what is typed. A folder's ends in a separator; the empty name is the folder itself.
    pub names: Vec<String>,
    pub selected: usize,
    pub error: Option<String>,
    /// The folder last read, and all its names.
    listing: Option<(String, Vec<String>)>,
}

impl Browser {
    pub fn new(wanted: Wanted, settings: &Settings) -> Self {
        let start = settings
            .data_folder
            .as_ref()
            .map(|folder| folder.join("").to_string_lossy().into_owned())
            .unwrap_or_default();
        let mut browser = Self {
            input: Entry::offering(start),
            wanted,
            names: Vec::new(),
            selected: 0,
            error: None,
            listing: None,
        };
        browser.refresh();
        browser
    }

    /// The folder as typed, and the start of a name in it.
    fn parts(&self) -> (&str, &str) {
        let text = self.input.text().trim_matches(['"', '\'']);
        text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1))
    }

    fn refresh(&mut self) {
        let (folder, start) = (self.parts().0.to_owned(), self.parts().1.to_lowercase());
        let kept = self.listing.take().filter(|(listed, _)| *listed == folder);
        let (_, all) =
            self.listing.insert(kept.unwrap_or_else(|| (folder.clone(), names_in(&folder))));
        let fits = |name: &&String| {
            name.to_lowercase().contains(&start)
                && (!name.starts_with('.') || name.starts_with("..") || start.starts_with('.'))
        };
        self.names = all.iter().filter(fits).cloned().collect();
        self.names.sort_by_key(|name| {
            (
                name.trim_end_matches(is_separator).to_lowercase() != start,
                !name.to_lowercase().starts_with(&start),
            )
        });
        (self.selected, self.error) = (0, None);
    }

    fn go_to(&mut self, name: &str) {
        self.input = Entry::holding(format!("{}{name}", self.parts().0));
        self.refresh();
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        if self.input.type_key(key) {
            self.refresh();
        }
    }

    pub fn step(&mut self, by: isize) {
        self.selected = stepped(self.selected, by, self.names.len());
    }

    /// Types as much as all the fitting names share, or else the selected one.
    pub fn complete(&mut self) {
        let Some(chosen) = self.names.get(self.selected).cloned() else { return };
        let start = self.parts().1.to_lowercase();
        let rivals = || self.names.iter().filter(|name| name.to_lowercase().starts_with(&start));
        let shared = chosen.char_indices().find(|&(at, c)| {
            rivals().any(|name| !name.get(at..).is_some_and(|rest| rest.starts_with(c)))
        });
        let common = shared
            .and_then(|(at, _)| chosen.get(..at))
            .filter(|common| common.len() > start.len() && self.selected == 0);
        self.go_to(common.unwrap_or(&chosen));
    }
}

fn path_of(typed: &str) -> PathBuf {
    Settings::expand(if typed.is_empty() { "." } else { typed })
}

fn names_in(folder: &str) -> Vec<String> {
    let Ok(entries) = std::fs::read_dir(path_of(folder)) else { return Vec::new() };
    let name = |entry: std::fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() { format!("{name}{MAIN_SEPARATOR}") } else { name }
    };
    let mut names: Vec<String> = entries.flatten().map(name).collect();
    names.sort_by_cached_key(|name| (!name.ends_with(is_separator), name.to_lowercase()));
    [String::new(), format!("..{MAIN_SEPARATOR}")].into_iter().chain(names).collect()
}

/// Goes into the selected folder, or loads the selected file. The browser stays until the load succeeds.
pub fn choose(state: &mut State) {
    let Some(Dialog::Browser(browser)) = state.dialogs.last_mut() else { return };
    let (folder, start) = browser.parts();
    let typed = path_of(&format!("{folder}{start}"));
    let path = match browser.names.get(browser.selected).cloned() {
        _ if browser.selected == 0 && typed.is_file() => typed,
        Some(name) if name.ends_with(is_separator) => return browser.go_to(&name),
        Some(name) => path_of(&format!("{folder}{name}")),
        None => {
            return browser.error = Some(format!(
                "There is no {} here: check the path.",
                quoted(if start.is_empty() { folder } else { start })
            ));
        }
    };
    let to_compare = browser.wanted == Wanted::ToCompare;
    loading::open(state, Job { paths: vec![path], to_compare, ..Job::default() });
}
