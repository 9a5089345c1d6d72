//! What the screen shows beyond the result itself. Each is worked out only while it is on show.

use super::home;
use super::state::{State, Tab};
use super::tasks::{self, Derived};
use crate::adjust::check::Check;
use crate::adjust::totals::Level;
use crate::market::FileKind;
use crate::market::changes::{self, Changes};
use crate::model::Date;
use crate::present::accounts::ListingView;
use crate::present::outlook::Outlook;
use crate::present::tables::NetHeld;
use crate::present::{BookView, DayBook, View};

/// What the Positions tab shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BookChoice {
    pub view: View,
    pub filter: String,
    pub level: Option<Level>,
    /// Those in every symbol of the ex-date.
    pub whole_day: bool,
}

/// Each is for a revision of the desk.
#[derive(Default)]
pub struct Views {
    pub outlook: Derived<(u64, Option<Date>), Outlook>,
    pub changes: Derived<(u64, Option<Date>), Changes>,
    pub held: Derived<u64, NetHeld>,
    pub book: Derived<(u64, BookChoice), BookView>,
    /// The Positions tab's other views.
    pub listing: Derived<(u64, BookChoice), Option<ListingView>>,
    pub check: Derived<u64, Option<Check>>,
}

impl Views {
    /// Stops whatever is running. Returns whether anything was.
    pub fn cancel_all(&mut self) -> bool {
        [
            self.outlook.cancel(),
            self.changes.cancel(),
            self.held.cancel(),
            self.book.cancel(),
            self.listing.cancel(),
            self.check.cancel(),
        ]
        .contains(&true)
    }
}

/// How many rows of contracts and positions are loaded.
pub fn rows_loaded(state: &State) -> usize {
    let all = state.desk.library.sources.all().iter();
    let tables = all.filter(|loaded| {
        matches!(
            loaded.kind(),
            FileKind::Contracts | FileKind::Book | FileKind::Orders | FileKind::Shares
        )
    });
    tables.filter_map(|loaded| loaded.read().ok()).map(|file| file.source().rows as usize).sum()
}

/// Starts on whatever is on show and out of date.
pub fn keep_current(state: &mut State) {
    let revision = state.desk.revision();
    // It is kept even out of sight, to tell by it what a new file changes.
    let is_wanted = state.search().is_some()
        || state.home.arrived.is_some()
        || state.views.outlook.latest().is_none();
    let key = (revision, state.home.from);
    if is_wanted && state.loading.is_none() && !state.views.outlook.is_for(&key) {
        let (sources, mut outlook_query) =
            (state.desk.library.sources.clone(), state.desk.outlook_query());
        (outlook_query.from, outlook_query.kept_from) =
            (state.home.from, state.home.first_day.filter(|_| state.home.from.is_none()));
        let work = move |progress: &_| outlook_query.outlook(&sources, progress);
        tasks::derive(
            state,
            |state| &mut state.views.outlook,
            key,
            rows_loaded(state),
            work,
            home::take_outlook,
        );
    }
    keep_changes_current(state);

    let Some(preview) = state.desk.current().filter(|_| state.search().is_none()) else { return };
    let rows = preview.account_rows();
    match state.tab {
        Tab::Positions if state.loading.is_none() || !state.book.whole_day => {
            keep_accounts_current(state, rows);
        }
        Tab::Check if !state.views.check.is_for(&revision) => {
            let (rows, preview) =
                (if preview.later_books.is_empty() { 0 } else { rows }, preview.clone());
            let work = move |progress: &_| Ok(preview.check(progress)?);
            tasks::derive(state, |state| &mut state.views.check, revision, rows, work, |_, _| {});
        }
        Tab::Ladder if !state.views.held.is_for(&revision) => {
            let positions = preview.scenario.positions.clone();
            let work = move |progress: &_| Ok(NetHeld::of(&positions, progress)?);
            tasks::derive(state, |state| &mut state.views.held, revision, rows, work, |_, _| {});
        }
        _ => {}
    }
}

/// `rows` is how many the symbol in hand has.
fn keep_accounts_current(state: &mut State, rows: usize) {
    let key = (state.desk.revision(), state.book.clone());
    let BookChoice { view, filter, level, whole_day } = state.book.clone();
    let is_current = match view {
        View::Positions => state.views.book.is_for(&key),
        _ => state.views.listing.is_for(&key),
    };
    if is_current {
        return;
    }

    let Some(day) = state.desk.day_of_work() else { return };
    let (rows, g) = (if whole_day { rows_loaded(state) } else { rows }, state.desk.grouping());
    let previews = move || if whole_day { day.previews() } else { Ok(vec![day.preview]) };
    if view == View::Positions {
        let work = move |progress: &_| {
            let previews = if whole_day { DayBook::of(previews()?).held } else { previews()? };
            Ok(BookView::of(previews, &filter, level, progress)?)
        };
        tasks::derive(state, |state| &mut state.views.book, key, rows, work, |_, _| {});
    } else {
        let work = move |_: &_| Ok(ListingView::of(previews()?, view, &filter, level, g));
        tasks::derive(state, |state| &mut state.views.listing, key, rows, work, |_, _| {});
    }
}

fn keep_changes_current(state: &mut State) {
    let Some(from) = state.changes_view().map(|view| view.from) else { return };
    let key = (state.desk.revision(), from);
    if state.loading.is_none() && !state.views.changes.is_for(&key) {
        let (sources, asked) = (state.desk.library.sources.clone(), state.desk.outlook_query());
        let work = move |_: &_| changes::since(&sources, from, &asked.query, asked.rules);
        tasks::derive(
            state,
            |state| &mut state.views.changes,
            key,
            rows_loaded(state),
            work,
            |_, _| {},
        );
    }
}

impl State {
    pub fn book_view(&self) -> Option<&BookView> {
        self.views
            .book
            .get()
            .filter(|_| self.views.book.is_for(&(self.desk.revision(), self.book.clone())))
    }

    pub fn listing_view(&self) -> Option<&ListingView> {
        let is_current = self.views.listing.is_for(&(self.desk.revision(), self.book.clone()));
        self.views.listing.get().filter(|_| is_current)?.as_ref()
    }

    pub fn check(&self) -> Option<&Check> {
        self.views.check.get().filter(|_| self.views.check.is_for(&self.desk.revision()))?.as_ref()
    }

    pub fn net_held(&self) -> Option<&NetHeld> {
        self.views.held.get().filter(|_| self.views.held.is_for(&self.desk.revision()))
    }
}
