//! The view of what the exchange changed between two days' contracts.

use super::dialog::Dialog;
use super::home;
use super::keymap::Command;
use super::state::State;
use super::update::stepped;
use crate::market::changes::{Change, ContractDays};
use crate::model::Date;
use crate::present::changes;

#[derive(Default)]
pub struct ChangesView {
    /// Among the changes on show, and then the line that folds the routine ones.
    pub selected: usize,
    pub shows_routine: bool,
    /// The day of the older contracts, where the user has gone further back.
    pub from: Option<Date>,
}

impl State {
    pub fn changes_view(&self) -> Option<&ChangesView> {
        self.dialogs
            .iter()
            .find_map(|dialog| if let Dialog::Changes(view) = dialog { Some(view) } else { None })
    }
}

pub fn shown<'a>(state: &'a State, view: &ChangesView) -> Vec<&'a Change> {
    let all = state.views.changes.get().into_iter().flat_map(|changes| &changes.all);
    all.filter(|change| view.shows_routine || !change.is_routine()).collect()
}

pub fn fold(state: &State) -> Option<String> {
    changes::routine(state.views.changes.get()?, state.desk.grouping())
}

pub fn update(state: &mut State, command: Command) {
    let Some(view) = state.changes_view() else { return };
    let (shown, rules) = (shown(state, view), state.desk.settings.rules());
    let lines = shown.len() + usize::from(fold(state).is_some());

    let next = match (command, shown.get(view.selected)) {
        (Command::Step(by), _) => {
            ChangesView { selected: stepped(view.selected, by, lines), ..*view }
        }
        (Command::Side(by), _) => {
            ChangesView { selected: 0, from: moved_start(state, view.from, by), ..*view }
        }
        (Command::Enter, Some(change)) => return home::open(state, &changes::opens(change, rules)),
        (Command::Enter, None) if lines > 0 => {
            let notable = shown.iter().filter(|change| !change.is_routine()).count();
            ChangesView { selected: notable, shows_routine: !view.shows_routine, ..*view }
        }
        _ => return,
    };
    if let Some(Dialog::Changes(view)) = state.dialogs.last_mut() {
        *view = next;
    }
}

/// The loaded day before the present start, or the one after. `None` is the last but one.
fn moved_start(state: &State, from: Option<Date>, by: isize) -> Option<Date> {
    let mut starts =
        ContractDays::named_first(&state.desk.library.sources, state.desk.exchange).all();
    starts.pop();
    let usual = starts.len().checked_sub(1)?;
    let at = starts.iter().position(|&day| Some(day) == from).unwrap_or(usual);
    let moved = stepped(at, by, starts.len());
    starts.get(moved).copied().filter(|_| moved < usual)
}
