//! Files that come into a loaded folder, or go from it, while the workstation runs.

use super::loading;
use crate::desk::load::LoadedFiles;
use crate::desk::watch::FolderChanges;
use crate::market::Sources;
use crate::model::text::list_first_few;
use crate::read::{self, FileId};
use crate::tui::state::State;

/// Takes note of changes in the loaded folders. They are loaded as soon as no other load runs.
pub fn note(state: &mut State, mut changes: FolderChanges) {
    let landed = &mut state.background.landed;
    landed.arrived.append(&mut changes.arrived);
    landed.gone.append(&mut changes.gone);
    state.settle();
}

/// Forgets the files that went, and starts to load those that came.
pub fn load(state: &mut State) {
    let FolderChanges { arrived, gone } = std::mem::take(&mut state.background.landed);

    let sources = &state.desk.library.sources;
    let were_loaded = gone.iter().filter(|path| is_loaded(sources, &FileId::of_path(path)));
    let names = list_first_few(were_loaded.map(|path| read::name_of(path)));
    if !names.is_empty() {
        state.home.add_pending_news(format!("{names} went from its folder"));
    }

    let gone: Vec<FileId> = gone.iter().map(|path| FileId::of_path(path)).collect();
    state.desk.forget(&gone);
    loading::read_landed(state, arrived);
}

/// Says which files have landed. One that exdate wrote is no news, unless it replaced a source.
pub(super) fn announce(state: &mut State, loaded: &LoadedFiles) {
    let sources = &state.desk.library.sources;
    let not_read: Vec<_> = loaded
        .skipped
        .iter()
        .filter(|skipped| !skipped.is_written_by_exdate() || is_loaded(sources, &skipped.file.id))
        .collect();

    let mut names: Vec<String> =
        loaded.sources.iter().map(|source| source.name().to_owned()).collect();
    names.extend(not_read.iter().map(|skipped| skipped.file.name.clone()));
    names.dedup();

    if !names.is_empty() {
        state.home.add_pending_news(format!("{} arrived", list_first_few(names)));
    }
    if let Some(skipped) = not_read.first() {
        let why = skipped.file.why.trim_end_matches('.');
        state.home.add_pending_news(format!("Not read: {why}"));
    }
}

fn is_loaded(sources: &Sources, file: &FileId) -> bool {
    sources.of_file(file).next().is_some()
}
