//! Opening what was chosen on the home screen, on the tab that has most to show of it.

use crate::market::{FileKind, Obstacle, StartingPoint};
use crate::present::offers::Opens;
use crate::present::{AccountView, Preview};
use crate::tui::dialog::{Dialog, Form};
use crate::tui::state::State;
use crate::tui::work::Tab;

pub fn open(state: &mut State, opens: &Opens) {
    state.switch_work(|desk| desk.open_offer(opens));
    let Some(preview) = state.desk.current() else { return };

    let scenario = &preview.scenario;
    let has_only_accounts = scenario.contracts.is_empty() && preview.account_rows() > 0;
    if has_only_accounts && preview.obstacle(FileKind::Contracts).is_none() {
        state.work.start_afresh(Tab::Positions);
    } else {
        state.work.start_afresh(Tab::Ladder);
    }
    if has_only_accounts && scenario.positions.is_empty() && !scenario.orders.is_empty() {
        state.work.accounts.view = AccountView::Orders;
    }

    state.dialogs.clear();
    if lacks_terms(opens, preview) && state.desk.unread().is_none() {
        state.dialogs.push(Dialog::Form(Form::action(&state.desk, preview).opened_automatically()));
    }
}

/// Whether the action form should open by itself: for an event whose terms are unclear or
/// incomplete, or a symbol without an event. It does not for a withdrawn event, or one whose
/// ex-date rules the files out.
fn lacks_terms(opens: &Opens, preview: &Preview) -> bool {
    let Opens::Request(request) = opens else { return false };
    let is_blocked = preview.obstacle(FileKind::Contracts).is_some_and(Obstacle::is_of_the_ex_date);

    matches!(request.start, StartingPoint::Event(_) | StartingPoint::Symbol)
        && preview.outcome.unready.is_some()
        && preview.withdrawal().is_none()
        && !is_blocked
}
