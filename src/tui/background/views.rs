//! What the screen shows beyond the result itself. Each view is worked out only while it is on
//! show.

use super::derived::{Derived, derive};
use crate::adjust::check::Check;
use crate::desk::Desk;
use crate::market::FileKind;
use crate::market::changes::{self, ContractChanges};
use crate::model::Date;
use crate::present::accounts::ListingView;
use crate::present::outlook::Outlook;
use crate::present::tables::NetHeld;
use crate::present::{AccountView, BookView, DayBook};
use crate::tui::home;
use crate::tui::state::State;
use crate::tui::work::{AccountsChoice, Tab};

/// Counts the changes to the desk. Every view's key starts with it.
type Revision = u64;

#[derive(Default)]
pub struct Views {
    /// The home screen's coming events, from the first day that the user has moved to.
    pub outlook: Derived<(Revision, Option<Date>), Outlook>,
    /// The exchange's changes, since the day that the user has gone back to.
    pub changes: Derived<(Revision, Option<Date>), ContractChanges>,
    /// What is held at each strike of the ladder.
    pub held: Derived<Revision, NetHeld>,
    /// The Positions tab's positions.
    pub book: Derived<(Revision, AccountsChoice), BookView>,
    /// The Positions tab's orders, shares or margin.
    pub listing: Derived<(Revision, AccountsChoice), Option<ListingView>>,
    pub check: Derived<Revision, Option<Check>>,
}

impl Views {
    pub fn cancel_all(&mut self) {
        self.outlook.cancel();
        self.changes.cancel();
        self.held.cancel();
        self.book.cancel();
        self.listing.cancel();
        self.check.cancel();
    }
}

/// The views that are up to date with the desk and with the user's choices.
impl State {
    pub fn book_view(&self) -> Option<&BookView> {
        self.views.book.get_for(&self.accounts_key())
    }

    pub fn listing_view(&self) -> Option<&ListingView> {
        self.views.listing.get_for(&self.accounts_key())?.as_ref()
    }

    pub fn check(&self) -> Option<&Check> {
        self.views.check.get_for(&self.desk.revision())?.as_ref()
    }

    pub fn net_held(&self) -> Option<&NetHeld> {
        self.views.held.get_for(&self.desk.revision())
    }

    fn accounts_key(&self) -> (Revision, AccountsChoice) {
        (self.desk.revision(), self.work.accounts.clone())
    }
}

/// How many rows of contracts, positions, orders and shares are loaded.
pub fn rows_loaded(desk: &Desk) -> usize {
    const TABLES: [FileKind; 4] =
        [FileKind::Contracts, FileKind::Book, FileKind::Orders, FileKind::Shares];

    let tables = desk.library.sources.all().iter().filter(|loaded| TABLES.contains(&loaded.kind()));
    tables.filter_map(|loaded| loaded.read().ok()).map(|file| file.source().rows as usize).sum()
}

/// Starts on whatever is on show and out of date.
pub fn keep_current(state: &mut State) {
    keep_outlook_current(state);
    keep_changes_current(state);

    if state.dialogs.has_home_screen() {
        return;
    }
    match state.work.tab {
        Tab::Ladder => keep_held_current(state),
        Tab::Positions => keep_accounts_current(state),
        Tab::Check => keep_check_current(state),
        Tab::Lots | Tab::Learn | Tab::WhatIf | Tab::Files => {}
    }
}

fn keep_outlook_current(state: &mut State) {
    // The news of a file that lands compares the outlooks before and after it. So those two are
    // worked out even while the home screen is closed.
    let is_wanted = state.dialogs.has_home_screen()
        || state.home.has_pending_news()
        || state.views.outlook.latest().is_none();
    let from = state.home.moved_first_day;
    let key = (state.desk.revision(), from);
    if !is_wanted || state.background.is_loading() || state.views.outlook.is_for(&key) {
        return;
    }

    let sources = state.desk.library.sources.clone();
    let mut query = state.desk.outlook_query();
    query.from = from;
    query.kept_from = if from.is_none() { state.home.usual_first_day } else { None };

    let rows = rows_loaded(&state.desk);
    let work = move |progress: &_| query.outlook(&sources, progress);
    derive(state, |state| &mut state.views.outlook, key, rows, work, home::follow_outlook);
}

fn keep_changes_current(state: &mut State) {
    let Some(view) = state.dialogs.changes() else { return };
    let from = view.from;
    let key = (state.desk.revision(), from);
    if state.background.is_loading() || state.views.changes.is_for(&key) {
        return;
    }

    let sources = state.desk.library.sources.clone();
    let asked = state.desk.outlook_query();
    let rows = rows_loaded(&state.desk);
    let work = move |_: &_| changes::since(&sources, from, &asked.query, asked.rules);
    derive(state, |state| &mut state.views.changes, key, rows, work, |_, _| {});
}

fn keep_held_current(state: &mut State) {
    let Some(preview) = state.desk.current() else { return };
    let revision = state.desk.revision();
    if state.views.held.is_for(&revision) {
        return;
    }

    let rows = preview.account_rows();
    let positions = preview.scenario.positions.clone();
    let work = move |progress: &_| Ok(NetHeld::of(&positions, progress)?);
    derive(state, |state| &mut state.views.held, revision, rows, work, |_, _| {});
}

fn keep_check_current(state: &mut State) {
    let Some(preview) = state.desk.current() else { return };
    let revision = state.desk.revision();
    if state.views.check.is_for(&revision) {
        return;
    }

    // Only the reconciling of a later book goes through the accounts.
    let rows = if preview.later_books.is_empty() { 0 } else { preview.account_rows() };
    let preview = preview.clone();
    let work = move |progress: &_| Ok(preview.check(progress)?);
    derive(state, |state| &mut state.views.check, revision, rows, work, |_, _| {});
}

fn keep_accounts_current(state: &mut State) {
    let Some(preview) = state.desk.current() else { return };
    let key = state.accounts_key();
    let AccountsChoice { view, filter, level, whole_day } = state.work.accounts.clone();
    let is_current = match view {
        AccountView::Positions => state.views.book.is_for(&key),
        AccountView::Orders | AccountView::Shares | AccountView::Margin => {
            state.views.listing.is_for(&key)
        }
    };
    if is_current || (whole_day && state.background.is_loading()) {
        return;
    }

    let Some(day) = state.desk.day_of_work() else { return };
    let rows = if whole_day { rows_loaded(&state.desk) } else { preview.account_rows() };
    let grouping = state.desk.grouping();
    match view {
        AccountView::Positions => {
            let work = move |progress: &_| {
                let previews =
                    if whole_day { DayBook::of(day.previews()?).held } else { vec![day.preview] };
                Ok(BookView::of(previews, &filter, level, progress)?)
            };
            derive(state, |state| &mut state.views.book, key, rows, work, |_, _| {});
        }
        AccountView::Orders | AccountView::Shares | AccountView::Margin => {
            let work = move |_: &_| {
                let previews = if whole_day { day.previews()? } else { vec![day.preview] };
                Ok(ListingView::of(previews, view, &filter, level, grouping))
            };
            derive(state, |state| &mut state.views.listing, key, rows, work, |_, _| {});
        }
    }
}
