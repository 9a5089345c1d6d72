//! Deciding what to show once the files that the user opened are in.

use crate::desk::Desk;
use crate::market::{FileKind, Finding, LoadedSource, Request, UsedFor, notice};
use crate::present::Preview;
use crate::read::{Content, FileId};
use crate::tui::dialog::{Confirmation, Dialog, Form};
use crate::tui::home;
use crate::tui::state::State;
use crate::tui::work::Tab;

/// The kinds of file that bring symbols to the home screen.
const WITH_SYMBOLS: [FileKind; 5] =
    [FileKind::Contracts, FileKind::Book, FileKind::Orders, FileKind::Actions, FileKind::Circular];

pub struct OpenedFiles {
    pub files: Vec<FileId>,
    /// The result that was in hand before the files came.
    pub before: Option<Preview>,
}

impl OpenedFiles {
    /// Goes to whatever the files call for: a scenario, a circular, the work that they changed, or
    /// the home screen.
    pub fn show(&self, state: &mut State) {
        let files = &self.files;
        let home_search = state.dialogs.search().map(|search| search.input.clone());
        state.dialogs.retain(|dialog| !matches!(dialog, Dialog::Home(_) | Dialog::Browser(_)));
        state.message.say(summary(&state.desk, files));

        if let Some(saved) = saved_scenario(&state.desk, files) {
            state.switch_work(|desk| desk.open(saved));
            return state.start_afresh(Tab::Ladder);
        }
        if let Some(form) = circular_form(&state.desk, files) {
            return state.dialogs.push(Dialog::Form(form));
        }
        if self.bear_on_the_work(&state.desk) {
            return show_changed_work(state, files);
        }

        let has_symbols =
            sources_of(&state.desk, files).any(|source| WITH_SYMBOLS.contains(&source.kind()));
        let is_learning = state.work.tab == Tab::Learn && home_search.is_none();
        if (has_symbols || self.before.is_none()) && state.dialogs.is_empty() && !is_learning {
            home::show(state, home_search.unwrap_or_default());
        }
    }

    /// Whether the work in hand uses the files, was changed by them, or keeps their book out. A
    /// finding that only mentions them does not count.
    fn bear_on_the_work(&self, desk: &Desk) -> bool {
        let (Some(before), Some(now)) = (&self.before, desk.current()) else { return false };

        now.uses.iter().any(|used| self.files.contains(&used.source.id.file))
            || now.scenario != before.scenario
            || now.obstacle(FileKind::Contracts) != before.obstacle(FileKind::Contracts)
            || now.obstacle(FileKind::Book) != before.obstacle(FileKind::Book)
            || unused_book(now, &self.files).is_some()
    }
}

fn sources_of<'a>(desk: &'a Desk, files: &'a [FileId]) -> impl Iterator<Item = &'a LoadedSource> {
    desk.library.sources.all().iter().filter(|source| files.contains(&source.id().file))
}

/// The request that opens a saved scenario among the files. The others may fill what it lacks.
pub fn saved_scenario(desk: &Desk, files: &[FileId]) -> Option<Request> {
    sources_of(desk, files).find_map(|source| {
        let Content::Scenario(saved) = source.read().ok()?.content() else { return None };
        Some(Request::saved_among(saved, sources_of(desk, files)))
    })
}

/// The form that confirms the first circular that was opened by name, and not with a folder.
fn circular_form(desk: &Desk, files: &[FileId]) -> Option<Form> {
    for file in sources_of(desk, files).filter_map(|source| source.read().ok()) {
        if let Content::Circular(as_read) = file.content()
            && file.is_named_by_user()
        {
            let mut circular = as_read.clone();
            circular.symbol = notice::symbol_of(&desk.library.sources, as_read, None);
            return Some(Form::circular(file.source(), &circular));
        }
    }
    None
}

fn summary(desk: &Desk, files: &[FileId]) -> String {
    let grouping = desk.grouping();
    let read: Vec<_> = sources_of(desk, files).map(LoadedSource::read).collect();
    match read.as_slice() {
        [Ok(only)] => format!("{}: {}", only.name(), only.source().rows_summary(grouping)),
        _ => format!(
            "Loaded {}; the Files tab gives the day of each, and what was skipped.",
            grouping.with_noun(files.len(), "file")
        ),
    }
}

/// The name of an opened book that a scenario's own positions keep out.
fn unused_book<'a>(preview: &'a Preview, files: &[FileId]) -> Option<&'a str> {
    preview.findings.iter().find_map(|finding| match finding {
        Finding::ScenarioKeepsBook(book) if files.contains(&book.id.file) => {
            Some(book.name.as_str())
        }
        _ => None,
    })
}

fn show_changed_work(state: &mut State, files: &[FileId]) {
    let Some(preview) = state.desk.current() else { return };

    if let Some(book) = unused_book(preview, files) {
        let own_positions = preview.scenario.positions.len();
        state.dialogs.confirm(Confirmation::UseBook { name: book.to_owned(), own_positions });
    } else if let Some(tab) = tab_that_shows(preview, files) {
        state.work.tab = tab;
    }
}

/// The tab on which the files' part in a result is seen. `None` leaves the tab on show.
fn tab_that_shows(preview: &Preview, files: &[FileId]) -> Option<Tab> {
    let uses = preview.uses.iter().filter(|used| files.contains(&used.source.id.file));
    let given: Vec<UsedFor> = uses.map(|used| used.used_for).collect();
    let gives_contracts = given.contains(&UsedFor::Contracts);

    if given.contains(&UsedFor::LaterBook) {
        return Some(Tab::Check);
    }
    let is_book_kept_out = preview.obstacle(FileKind::Book).is_some();
    if given.contains(&UsedFor::Positions) || (is_book_kept_out && !gives_contracts) {
        return Some(Tab::Positions);
    }
    let has_circular = preview.scenario.published.is_some();
    if given.contains(&UsedFor::LaterContracts) || (gives_contracts && has_circular) {
        return Some(Tab::Check);
    }
    None
}
