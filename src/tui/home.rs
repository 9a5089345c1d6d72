//! The home screen: what is coming, and the way to any symbol.

use chrono::TimeDelta;
use crossterm::event::KeyCode;

use super::dialog::{Dialog, Form, Search};
use super::keymap::Command;
use super::state::{State, Tab};
use super::update::stepped;
use crate::market::{FileKind, Obstacle, Start, Unread};
use crate::model::Date;
use crate::model::text::{capitalised, some_of};
use crate::present::offers::Opens;
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::{Status, View};

/// What the home screen remembers while other screens are on show.
#[derive(Default)]
pub struct Home {
    /// The first day, where the user has moved it.
    pub from: Option<Date>,
    /// The first day that was last shown without that.
    pub first_day: Option<Date>,
    pub shows_ordinary: bool,
    /// A list has years of events, so they join the offers only once those are on show.
    pub offers_lack_events: bool,
    /// What has landed in a folder, until it is known what that changes.
    pub arrived: Option<String>,
    /// The last such news.
    pub news: Option<String>,
}

/// A line that can be chosen.
#[derive(Clone, Copy)]
pub enum Line<'a> {
    Demo,
    Event(&'a UpcomingEvent),
    /// It stands for the ordinary dividends.
    Fold,
    Offer(usize),
    NewSymbol,
}

/// The events on show. There are none while something is typed.
pub fn events<'a>(state: &'a State, search: &Search) -> Vec<&'a UpcomingEvent> {
    let all = state
        .views
        .outlook
        .latest()
        .filter(|_| search.is_empty())
        .into_iter()
        .flat_map(|outlook| &outlook.events);
    all.filter(|event| state.home.shows_ordinary || event.status != Status::Ordinary).collect()
}

pub fn fold(state: &State, search: &Search) -> Option<String> {
    state.views.outlook.latest().filter(|_| search.is_empty())?.ordinary()
}

fn shows_all_offers(state: &State, search: &Search) -> bool {
    let has_no_events =
        state.views.outlook.latest().is_some_and(|outlook| outlook.events.is_empty());
    !search.is_empty() || has_no_events || state.views.outlook.trouble.is_some()
}

/// Adds the lists' events to the offers, if they are on show and lack them.
pub fn complete_offers(state: &mut State) {
    let is_on_show = state.search().is_some_and(|search| shows_all_offers(state, search));
    if !is_on_show || !std::mem::take(&mut state.home.offers_lack_events) {
        return;
    }
    match state.desk.offers(true) {
        Ok(offers) => {
            state.offers = offers;
            mark_offers(state);
            state.renew_offers();
        }
        Err(Unread { failure: Some(why), .. }) => state.warn(why),
        Err(unread) => {
            state.home.offers_lack_events = true;
            super::loading::read_needed_soon(state, &unread);
        }
    }
}

/// Gives each coming event's offer its status.
fn mark_offers(state: &mut State) {
    let Some(outlook) = state.views.outlook.latest() else { return };
    for offer in &mut state.offers {
        let is_event = matches!(&offer.opens, Opens::Afresh(request) if matches!(request.start, Start::Event(_)));
        if let Some(event) = outlook.find(&offer.symbol, offer.ex_date).filter(|_| is_event) {
            event.status.name().clone_into(&mut offer.mark);
        }
    }
}

/// The offers on show. Under a list of events, those are only the user's own.
pub fn offers(state: &State, search: &Search) -> Vec<usize> {
    let outlook = state.views.outlook.latest();
    if shows_all_offers(state, search) {
        return search.shown.clone();
    }
    let is_own = |opens: &Opens| match opens {
        Opens::Work(_) => true,
        Opens::Afresh(request) => matches!(request.start, Start::Saved(_)),
    };
    search
        .shown
        .iter()
        .copied()
        .filter(|&at| {
            outlook.is_some() && state.offers.get(at).is_some_and(|offer| is_own(&offer.opens))
        })
        .collect()
}

/// The demo is the first choice where nothing is loaded, open or typed.
pub fn offers_demo(state: &State, search: &Search) -> bool {
    let is_empty = state.desk.library.sources.all().is_empty() && state.desk.current().is_none();
    is_empty && search.is_empty() && state.loading.is_none()
}

pub fn lines<'a>(state: &'a State, search: &Search) -> Vec<Line<'a>> {
    let mut lines = Vec::from_iter(offers_demo(state, search).then_some(Line::Demo));
    lines.extend(events(state, search).into_iter().map(Line::Event));
    lines.extend(fold(state, search).map(|_| Line::Fold));
    lines.extend(offers(state, search).into_iter().map(Line::Offer));
    if !search.is_empty() {
        lines.push(Line::NewSymbol);
    }
    lines
}

pub fn selected<'a>(state: &'a State, search: &Search) -> Option<Line<'a>> {
    lines(state, search).get(search.selected).copied()
}

fn select(state: &mut State, line: impl FnOnce(&State, &Search) -> Option<usize>) {
    let line = state.search().and_then(|search| line(state, search));
    if let Some((search, line)) = state.search_mut().zip(line) {
        search.selected = line;
    }
}

/// Puts the cursor on the event in hand.
pub fn select_work(state: &mut State) {
    select(state, |state, search| {
        let scenario = &state.desk.current()?.scenario;
        events(state, search).iter().position(|event| {
            (event.symbol(), Some(event.ex_date)) == (&scenario.symbol, scenario.terms.ex_date)
        })
    });
}

/// Keeps the cursor on its event in a new outlook, and says what any new file has changed.
pub fn take_outlook(state: &mut State, before: Option<&Outlook>) {
    select(state, |state, search| {
        let shown =
            before.into_iter().flat_map(|before| &before.events).filter(|_| search.is_empty());
        let was = shown
            .filter(|event| state.home.shows_ordinary || event.status != Status::Ordinary)
            .nth(search.selected);
        let now = was.and_then(|was| {
            events(state, search)
                .iter()
                .position(|event| (event.symbol(), event.ex_date) == (was.symbol(), was.ex_date))
        });
        now.or(Some(stepped(search.selected, 0, lines(state, search).len())))
    });
    mark_offers(state);
    let Some(outlook) = state.views.outlook.latest() else { return };
    if state.home.from.is_none() {
        state.home.first_day = Some(*outlook.days.start()).filter(|_| !outlook.events.is_empty());
    }
    let Some(arrived) = state.home.arrived.take() else { return };
    let changes = before.map(|before| outlook.changes_since(before)).unwrap_or_default();
    let differs =
        changes.iter().any(|change| change.contains("differs") || change.ends_with("warning"));
    let changes =
        if changes.is_empty() { "no event has changed".to_owned() } else { some_of(changes) };
    let news = format!("{arrived}. {}.", capitalised(&changes));
    if differs {
        state.warn(&news)
    } else {
        state.say(&news)
    }
    state.home.news = Some(news);
}

pub fn update(state: &mut State, command: Command) {
    let Some(search) = state.search() else { return };
    match (command, selected(state, search)) {
        (Command::Step(by), _) => select(state, |state, search| {
            Some(stepped(search.selected, by, lines(state, search).len()))
        }),
        (Command::Side(by), _) if search.is_empty() => move_by_weeks(state, by),
        (Command::Side(by), _) => super::dialog::type_key(
            state,
            if by < 0 { KeyCode::Left } else { KeyCode::Right }.into(),
        ),
        (Command::Enter, Some(Line::Demo)) => super::practice::start_demo(state),
        (Command::Enter, Some(Line::Fold)) => {
            state.home.shows_ordinary = !state.home.shows_ordinary;
            select(state, |state, search| Some(events(state, search).len()));
        }
        (Command::Enter, Some(Line::NewSymbol)) => {
            state.dialogs.push(Dialog::Form(Form::symbol(search.input.text())))
        }
        (Command::Enter, Some(Line::Offer(at))) => {
            if let Some(opens) = state.offers.get(at).map(|offer| offer.opens.clone()) {
                open(state, &opens);
            }
        }
        (Command::Enter, Some(Line::Event(event))) => {
            let (opens, differs) = (
                Opens::event(event),
                event.status == Status::Differs && event.preview.can_be_checked(),
            );
            open(state, &opens);
            if differs && !state.hides_statuses() {
                state.tab = Tab::Check;
            }
        }
        (Command::WholeDay, Some(Line::Event(event))) => {
            let opens = Opens::event(event);
            open(state, &opens);
            state.start_afresh(Tab::Positions);
            state.book.whole_day = true;
        }
        (Command::WholeDay, _) => {
            state.warn("Choose an event first: Tab then shows every position of its ex-date.")
        }
        _ => {}
    }
}

fn move_by_weeks(state: &mut State, weeks: isize) {
    let first =
        state.home.from.or(state.views.outlook.latest().map(|outlook| *outlook.days.start()));
    let moved = first.and_then(|first| first.checked_add_signed(TimeDelta::weeks(weeks as i64)));
    state.home.from = moved.filter(|&day| Some(day) != state.home.first_day);
}

pub fn open(state: &mut State, opens: &Opens) {
    state.take_up(|desk| desk.open_offer(opens));
    let Some(preview) = state.desk.current() else { return };
    let is_blocked = preview.obstacle(FileKind::Contracts).is_some_and(Obstacle::is_of_the_ex_date);
    let only_positions = preview.scenario.contracts.is_empty() && preview.account_rows() > 0;
    let has_only_orders = only_positions
        && preview.scenario.positions.is_empty()
        && !preview.scenario.orders.is_empty();
    let tab = if only_positions && preview.obstacle(FileKind::Contracts).is_none() {
        Tab::Positions
    } else {
        Tab::Ladder
    };

    // An unclear event lacks its terms, and so does a symbol without an event.
    let needs_terms = matches!(opens, Opens::Afresh(request) if matches!(request.start, Start::Event(_) | Start::Symbol))
        && preview.outcome.unready.is_some()
        && preview.withdrawal().is_none()
        && !is_blocked
        && state.desk.unread().is_none();
    let form = needs_terms.then(|| Form::action(&state.desk, preview).unasked());
    state.start_afresh(tab);
    if has_only_orders {
        state.book.view = View::Orders;
    }
    state.dialogs.extend(form.map(Dialog::Form));
}
