//! The list of what the exchange changed between two days' contracts, which opens over the home
//! screen.

use super::open::open;
use crate::market::changes::{Change, ContractDays};
use crate::model::Date;
use crate::present::changes;
use crate::tui::cursor::stepped;
use crate::tui::dialog::Dialog;
use crate::tui::keys::Command;
use crate::tui::state::State;

#[derive(Default)]
pub struct ChangesView {
    /// The cursor: among the changes on show, or after them on the line of the routine ones.
    pub selected: usize,
    shows_routine: bool,
    /// The day of the older contracts, where the user has gone further back.
    pub from: Option<Date>,
}

impl ChangesView {
    pub fn shown<'a>(&self, state: &'a State) -> Vec<&'a Change> {
        let Some(changes) = state.views.changes.get() else { return Vec::new() };
        changes.all.iter().filter(|change| self.shows_routine || !change.is_routine()).collect()
    }
}

/// The text of the line that folds and unfolds the routine changes, if there are any.
pub fn routine_line(state: &State) -> Option<String> {
    changes::routine(state.views.changes.get()?, state.desk.grouping())
}

pub fn update(state: &mut State, command: Command) {
    let Some(view) = state.dialogs.changes() else { return };
    let shown = view.shown(state);
    let lines = shown.len() + usize::from(routine_line(state).is_some());

    let next = match (command, shown.get(view.selected)) {
        (Command::Step(by), _) => {
            ChangesView { selected: stepped(view.selected, by, lines), ..*view }
        }
        (Command::Side(by), _) => {
            ChangesView { selected: 0, from: stepped_start(state, view.from, by), ..*view }
        }
        (Command::Enter, Some(change)) => {
            let opens = changes::opens(change, state.desk.settings.rules());
            return open(state, &opens);
        }
        // The cursor is on the last line, which folds and unfolds the routine changes.
        (Command::Enter, None) if lines > 0 => {
            let notable = shown.iter().filter(|change| !change.is_routine()).count();
            ChangesView { selected: notable, shows_routine: !view.shows_routine, ..*view }
        }
        _ => return,
    };

    if let Some(Dialog::Changes(view)) = state.dialogs.top_mut() {
        *view = next;
    }
}

/// The loaded day before the present start, or the one after. `None` stands for the usual start,
/// which is the last day but one.
fn stepped_start(state: &State, from: Option<Date>, by: isize) -> Option<Date> {
    let mut starts =
        ContractDays::named_first(&state.desk.library.sources, state.desk.exchange).all();
    starts.pop();
    let usual = starts.len().checked_sub(1)?;

    let present = starts.iter().position(|&day| Some(day) == from).unwrap_or(usual);
    let next = stepped(present, by, starts.len());
    if next < usual { starts.get(next).copied() } else { None }
}
