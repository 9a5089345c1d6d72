//! The lines of the home screen that the cursor can be on. Keys and drawing both count by them.

use super::Search;
use crate::market::StartingPoint;
use crate::present::offers::{Offer, Opens};
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::tui::state::State;

#[derive(Clone, Copy)]
pub enum HomeLine<'a> {
    Demo,
    Event(&'a UpcomingEvent),
    /// The line that folds and unfolds the ordinary dividends.
    OrdinaryDividends,
    /// An index into the home screen's offers.
    Offer(usize),
    /// A what-if on the symbol that is typed.
    NewSymbol,
}

/// Every line, from the top.
pub fn all<'a>(state: &'a State, search: &Search) -> Vec<HomeLine<'a>> {
    let mut lines = Vec::new();
    if shows_demo(state, search) {
        lines.push(HomeLine::Demo);
    }
    lines.extend(events(state, search).into_iter().map(HomeLine::Event));
    if ordinary_dividends(state, search).is_some() {
        lines.push(HomeLine::OrdinaryDividends);
    }
    lines.extend(offers(state, search).into_iter().map(HomeLine::Offer));
    if !search.is_empty() {
        lines.push(HomeLine::NewSymbol);
    }
    lines
}

pub fn selected<'a>(state: &'a State, search: &Search) -> Option<HomeLine<'a>> {
    all(state, search).get(search.selected).copied()
}

/// The demo is the first choice where nothing is loaded, open or typed.
pub fn shows_demo(state: &State, search: &Search) -> bool {
    let is_empty = state.desk.library.sources.all().is_empty() && state.desk.current().is_none();
    is_empty && search.is_empty() && !state.background.is_loading()
}

/// The outlook gives way to a search while something is typed.
fn outlook_on_show<'a>(state: &'a State, search: &Search) -> Option<&'a Outlook> {
    if search.is_empty() { state.views.outlook.latest() } else { None }
}

pub fn events<'a>(state: &'a State, search: &Search) -> Vec<&'a UpcomingEvent> {
    outlook_on_show(state, search)
        .map(|outlook| state.home.events_on_show(outlook))
        .unwrap_or_default()
}

/// The text of the line that stands for the ordinary dividends, if there are any.
pub fn ordinary_dividends(state: &State, search: &Search) -> Option<String> {
    outlook_on_show(state, search)?.ordinary_in_words()
}

/// The indices of the offers on show. Under a list of events, those are only the user's own.
pub fn offers(state: &State, search: &Search) -> Vec<usize> {
    if shows_all_offers(state, search) {
        return search.found.clone();
    }
    if state.views.outlook.latest().is_none() {
        return Vec::new();
    }
    let found = search.found.iter().copied();
    found.filter(|&index| state.home.offers.get(index).is_some_and(is_users_own)).collect()
}

pub(super) fn shows_all_offers(state: &State, search: &Search) -> bool {
    let outlook = &state.views.outlook;
    let has_no_events = outlook.latest().is_some_and(|outlook| outlook.events.is_empty());
    !search.is_empty() || has_no_events || outlook.trouble.is_some()
}

/// Whether an offer is open work or a saved scenario.
fn is_users_own(offer: &Offer) -> bool {
    match &offer.opens {
        Opens::Work(_) => true,
        Opens::Request(request) => matches!(request.start, StartingPoint::Saved(_)),
    }
}
