//! The home screen: what is coming, and the way to any symbol.
//!
//! It lies among the dialogs, as `Dialog::Home`, which holds what is typed into it.

pub mod changes;
pub mod lines;
mod open;
mod search;

use chrono::TimeDelta;
use crossterm::event::KeyCode;
use lines::HomeLine;
pub use search::Search;

use super::background::loading;
use super::cursor::stepped;
use super::dialog::{self, Dialog, Form, TextInput};
use super::keys::Command;
use super::learning::practice;
use super::state::State;
use super::work::Tab;
use crate::market::{StartingPoint, UnreadFile};
use crate::model::Date;
use crate::model::text::{capitalised, list_first_few};
use crate::present::Status;
use crate::present::offers::{self, Offer, Opens};
use crate::present::outlook::{Outlook, UpcomingEvent};

/// What the home screen remembers, also while other screens are on show.
#[derive(Default)]
pub struct Home {
    /// What a search can find: the open work, then the files' symbols and events, or the examples.
    pub offers: Vec<Offer>,
    /// An action list may hold years of events, so they are added only when the offers are shown.
    offers_lack_events: bool,

    /// The first day of the coming events, where the user has moved it.
    pub moved_first_day: Option<Date>,
    /// The first day that was last shown while the user had not moved it. The next outlook holds on
    /// to it, so that an event stays in sight while newer files arrive.
    pub usual_first_day: Option<Date>,
    shows_ordinary_dividends: bool,

    /// Words such as `book.csv arrived`, until the next outlook tells what that has changed.
    pending_news: Option<String>,
    /// What last landed in a folder, and what it changed.
    pub news: Option<String>,
}

impl Home {
    /// Takes the offers of newly loaded files, which still lack their lists' events.
    pub fn set_offers_without_events(&mut self, offers: Vec<Offer>) {
        self.offers = offers;
        self.offers_lack_events = true;
    }

    pub fn add_pending_news(&mut self, more: String) {
        self.pending_news = Some(match self.pending_news.take() {
            Some(earlier) => format!("{earlier}. {more}"),
            None => more,
        });
    }

    pub fn has_pending_news(&self) -> bool {
        self.pending_news.is_some()
    }

    /// An outlook's events, without the ordinary dividends while those are folded away.
    fn events_on_show<'a>(&self, outlook: &'a Outlook) -> Vec<&'a UpcomingEvent> {
        let events = outlook.events.iter();
        events
            .filter(|event| self.shows_ordinary_dividends || event.status != Status::Ordinary)
            .collect()
    }

    /// Gives each coming event's offer its status.
    fn mark_offers(&mut self, outlook: &Outlook) {
        for offer in &mut self.offers {
            if let Opens::Request(request) = &offer.opens
                && matches!(request.start, StartingPoint::Event(_))
                && let Some(event) = outlook.find(&offer.symbol, offer.ex_date)
            {
                event.status.name().clone_into(&mut offer.mark);
            }
        }
    }

    fn move_by_weeks(&mut self, weeks: isize, outlook: Option<&Outlook>) {
        let first = self.moved_first_day.or(outlook.map(|outlook| *outlook.days.start()));
        let moved = first.and_then(|day| day.checked_add_signed(TimeDelta::weeks(weeks as i64)));
        self.moved_first_day = if moved == self.usual_first_day { None } else { moved };
    }
}

/// Shows the home screen, with the cursor on the event in hand.
pub fn show(state: &mut State, typed: TextInput) {
    state.dialogs.push(Dialog::Home(Search::new(typed)));
    renew_offers(state);
    if let Some(line) = line_of_work_in_hand(state) {
        select(state, line);
    }
}

fn line_of_work_in_hand(state: &State) -> Option<usize> {
    let scenario = &state.desk.current()?.scenario;
    lines::events(state, state.dialogs.search()?).iter().position(|event| {
        *event.symbol() == scenario.symbol && Some(event.ex_date) == scenario.terms.ex_date
    })
}

fn select(state: &mut State, line: usize) {
    if let Some(search) = state.dialogs.search_mut() {
        search.selected = line;
    }
}

/// Puts the open work before what the files offer, and finds what is typed among them again.
pub fn renew_offers(state: &mut State) {
    let offers = &mut state.home.offers;
    offers.retain(|offer| !matches!(offer.opens, Opens::Work(_)));
    offers.splice(..0, state.desk.own_offers());

    for dialog in state.dialogs.iter_mut() {
        if let Dialog::Home(search) = dialog {
            search.find_among(offers);
        }
    }
}

pub fn offer_examples_if_nothing_else(state: &mut State) {
    if state.home.offers.iter().all(|offer| matches!(offer.opens, Opens::Work(_))) {
        state.home.offers = offers::of_examples();
        renew_offers(state);
    }
}

/// Adds the lists' events to the offers, if the offers are on show and lack them.
pub fn complete_offers(state: &mut State) {
    let Some(search) = state.dialogs.search() else { return };
    if !state.home.offers_lack_events || !lines::shows_all_offers(state, search) {
        return;
    }

    let with_events = true;
    match state.desk.offers(with_events) {
        Ok(offers) => {
            state.home.offers = offers;
            state.home.offers_lack_events = false;
            if let Some(outlook) = state.views.outlook.latest() {
                state.home.mark_offers(outlook);
            }
            renew_offers(state);
        }
        Err(UnreadFile { failure: Some(why), .. }) => {
            state.home.offers_lack_events = false;
            state.message.warn(why);
        }
        Err(unread) => loading::read_needed_soon(state, &unread),
    }
}

/// Follows a new outlook: keeps the cursor on its event, and says what any new file has changed.
pub fn follow_outlook(state: &mut State, before: Option<&Outlook>) {
    if let Some(search) = state.dialogs.search() {
        let last_line = lines::all(state, search).len().saturating_sub(1);
        let same_event = line_of_same_event(state, search, before);
        let line = same_event.unwrap_or(search.selected.min(last_line));
        select(state, line);
    }

    let Some(outlook) = state.views.outlook.latest() else { return };
    let home = &mut state.home;
    home.mark_offers(outlook);
    if home.moved_first_day.is_none() {
        home.usual_first_day =
            if outlook.events.is_empty() { None } else { Some(*outlook.days.start()) };
    }

    let Some(landed) = home.pending_news.take() else { return };
    let changes = before.map(|before| outlook.changes_since(before)).unwrap_or_default();
    let is_alarming = changes.iter().any(|change| change.warns);
    let changes = if changes.is_empty() {
        "no event has changed".to_owned()
    } else {
        list_first_few(changes.into_iter().map(|change| change.text))
    };

    let news = format!("{landed}. {}.", capitalised(&changes));
    if is_alarming {
        state.message.warn(&news);
    } else {
        state.message.say(&news);
    }
    home.news = Some(news);
}

/// The line that the event selected in the earlier outlook has in the present one.
fn line_of_same_event(state: &State, search: &Search, before: Option<&Outlook>) -> Option<usize> {
    let selected = *state.home.events_on_show(before?).get(search.selected)?;
    lines::events(state, search)
        .iter()
        .position(|event| event.symbol() == selected.symbol() && event.ex_date == selected.ex_date)
}

pub fn update(state: &mut State, command: Command) {
    let Some(search) = state.dialogs.search() else { return };
    match command {
        Command::Step(by) => {
            let line = stepped(search.selected, by, lines::all(state, search).len());
            select(state, line);
        }
        Command::Side(by) if search.is_empty() => {
            state.home.move_by_weeks(by, state.views.outlook.latest());
        }
        Command::Side(by) => {
            let arrow = if by < 0 { KeyCode::Left } else { KeyCode::Right };
            dialog::type_key(state, arrow.into());
        }
        Command::Enter => open_selected(state),
        Command::WholeDay => open_whole_day(state),
        _ => {}
    }
}

fn open_selected(state: &mut State) {
    let Some(search) = state.dialogs.search() else { return };
    let Some(line) = lines::selected(state, search) else { return };

    match line {
        HomeLine::Demo => practice::start_demo(state),
        HomeLine::Event(event) => {
            let differs = event.status == Status::Differs && event.preview.can_be_checked();
            let opens = Opens::event(event);
            open::open(state, &opens);
            if differs && !state.practice.hides_statuses() {
                state.work.tab = Tab::Check;
            }
        }
        HomeLine::OrdinaryDividends => fold_or_unfold(state),
        HomeLine::Offer(index) => {
            if let Some(offer) = state.home.offers.get(index) {
                let opens = offer.opens.clone();
                open::open(state, &opens);
            }
        }
        HomeLine::NewSymbol => {
            let form = Form::symbol(search.input.text());
            state.dialogs.push(Dialog::Form(form));
        }
    }
}

/// Shows or hides the ordinary dividends. The cursor stays on their line, which follows the events.
fn fold_or_unfold(state: &mut State) {
    state.home.shows_ordinary_dividends = !state.home.shows_ordinary_dividends;
    if let Some(search) = state.dialogs.search() {
        let line = lines::events(state, search).len();
        select(state, line);
    }
}

fn open_whole_day(state: &mut State) {
    let selected = state.dialogs.search().and_then(|search| lines::selected(state, search));
    let Some(HomeLine::Event(event)) = selected else {
        return state
            .message
            .warn("Choose an event first: Tab then shows every position of its ex-date.");
    };

    let opens = Opens::event(event);
    open::open(state, &opens);
    state.start_afresh(Tab::Positions);
    state.work.accounts.whole_day = true;
}
