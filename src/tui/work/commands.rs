//! What each command does on the tabs of a symbol.

use super::{Tab, dialogs, file_rows, selected_position};
use crate::adjust::totals::HolderLevel;
use crate::market::Edit;
use crate::model::text::{capitalised, format_date};
use crate::present::{AccountView, Preview, tables};
use crate::tui::cursor;
use crate::tui::keys::Command;
use crate::tui::state::{Effect, State};
use crate::write;

pub fn update(state: &mut State, command: Command) {
    match command {
        Command::Step(by) => step(state, by),
        Command::Enter => enter(state),
        Command::Cancel => cancel(state),
        _ => update_scenario(state, command),
    }
}

fn step(state: &mut State, by: isize) {
    let tab = state.work.tab;
    match tab {
        Tab::Ladder => update_scenario(state, Command::Step(by)),
        Tab::WhatIf if state.desk.pinned.is_none() => {
            state.work.step_among_neighbours(by, &state.desk);
        }
        // The last line is not known here. `State::settle` or `State::fit` stops the cursor there.
        Tab::Lots | Tab::Positions | Tab::Check | Tab::Learn | Tab::WhatIf | Tab::Files => {
            state.work.set_line(tab, cursor::stepped(state.work.line(tab), by, usize::MAX));
        }
    }
}

/// On the Check and Positions tabs, Enter restarts any work that failed or was cancelled.
fn enter(state: &mut State) {
    match state.work.tab {
        Tab::WhatIf if state.desk.pinned.is_none() => use_selected_neighbour(state),
        Tab::Files => show_file_details(state),
        Tab::Check => {
            state.views.check.retry();
        }
        Tab::Positions => {
            let retried_book = state.views.book.retry();
            let retried_listing = state.views.listing.retry();
            if !retried_book && !retried_listing {
                update_scenario(state, Command::Enter);
            }
        }
        Tab::Ladder | Tab::Lots | Tab::Learn | Tab::WhatIf => {
            update_scenario(state, Command::Enter);
        }
    }
}

/// Stops whatever the user is waiting for, or else clears the filter.
fn cancel(state: &mut State) {
    if let Some(writing) = &state.background.writing {
        return writing.progress.cancel();
    }
    match state.work.tab {
        Tab::Check => state.views.check.cancel(),
        Tab::Positions if state.work.accounts.filter.is_empty() => {
            state.views.book.cancel();
            state.views.listing.cancel();
        }
        Tab::Ladder | Tab::Lots | Tab::Positions | Tab::Learn | Tab::WhatIf | Tab::Files => {
            state.work.accounts.filter.clear();
        }
    }
}

fn show_file_details(state: &mut State) {
    let rows = file_rows(&state.desk);
    if let Some(row) = rows.get(state.work.line(Tab::Files)) {
        state.dialogs.show_page_once("File", row.details(state.desk.grouping()));
    }
}

fn use_selected_neighbour(state: &mut State) {
    let Some(preview) = state.desk.current() else { return };
    let neighbours = state.work.neighbours(preview);

    match neighbours.rows.get(state.work.selected_neighbour(&neighbours, &state.desk)) {
        Some(row) if !row.edits.is_empty() => {
            state.desk.edit(row.edits.clone());
            state.message.say("These are now the terms. 1 shows the ladder, and u goes back.");
        }
        _ => state.message.say("These are the current terms: ↑↓ choose others."),
    }
}

/// Carries out a command that needs a scenario.
fn update_scenario(state: &mut State, command: Command) {
    let Some(preview) = state.desk.current() else {
        return state
            .message
            .warn("No symbol is chosen yet: press s to pick one, or o to open a file.");
    };
    if let Some(why) = refusal(state, preview, command) {
        return state.message.warn(why);
    }

    let work = &mut state.work;
    match command {
        Command::Undo => undo(state),
        Command::Redo => redo(state),
        Command::Pin => pin_or_unpin(state),
        Command::CarryForward => carry_forward(state),

        Command::Step(by) => {
            work.move_to(preview, cursor::stepped_rung(preview, work.place(preview), by));
        }
        Command::Side(by) => {
            work.move_to(preview, cursor::stepped_expiry(preview, work.place(preview), by));
        }
        Command::SideBySide => {
            work.side_by_side = Some(!work.is_side_by_side(preview, state.drawn.width));
        }
        Command::NextHeld(by) => go_to_next_held(state, by),
        Command::Copy => copy_ladder(state),

        Command::Totals => {
            work.accounts.level = next_level(work.accounts.level);
            work.set_line(Tab::Positions, 0);
        }
        Command::WholeDay => {
            work.accounts.whole_day = !work.accounts.whole_day;
            work.set_line(Tab::Positions, 0);
        }
        Command::NextView => {
            work.accounts.view = work.accounts.view.next();
            work.set_line(Tab::Positions, 0);
        }
        Command::RemovePosition => remove_position(state),

        _ => match dialogs::opened_by(command, state, preview) {
            Ok(dialog) => state.dialogs.push(dialog),
            Err(why) => state.message.warn(why),
        },
    }
}

/// Why a command makes no sense for the accounts as they are shown.
fn refusal(state: &State, preview: &Preview, command: Command) -> Option<&'static str> {
    let accounts = &state.work.accounts;
    let shows_other_view =
        state.work.tab == Tab::Positions && accounts.view != AccountView::Positions;
    match command {
        Command::WholeDay if preview.scenario.terms.ex_date.is_none() => {
            Some("This has no ex-date, so no day to share with other symbols: press t to give one.")
        }
        Command::Enter | Command::Chart | Command::RemovePosition if shows_other_view => {
            Some("That key is for positions: press v to go back to them.")
        }
        Command::AddPosition | Command::RemovePosition if accounts.whole_day => {
            Some("Positions are added and removed in one symbol's view: press d first.")
        }
        _ => None,
    }
}

fn undo(state: &mut State) {
    if state.desk.undo()
        && let Some(preview) = state.desk.current()
    {
        state.message.say(now_at(preview));
    } else {
        state.message.warn("There is nothing to undo.");
    }
}

fn redo(state: &mut State) {
    if state.desk.redo()
        && let Some(preview) = state.desk.current()
    {
        state.message.say(now_at(preview));
    } else {
        state.message.warn("There is nothing to redo.");
    }
}

fn now_at(preview: &Preview) -> String {
    format!("Now at {}. u undoes, r redoes.", preview.title())
}

fn pin_or_unpin(state: &mut State) {
    if state.desk.pinned.take().is_some() {
        return state.message.say("Unpinned.");
    }
    state.desk.pinned = state.desk.current().cloned();
    state.work.tab = Tab::WhatIf;
    state.message.say("Pinned. Change the terms with a or t to see both side by side.");
}

fn carry_forward(state: &mut State) {
    if let Err(why) = state.desk.carry_forward() {
        return state.message.warn(capitalised(&why.0));
    }
    state.start_afresh(Tab::Ladder);
    state
        .message
        .say("The new figures are now the old ones. Press a for the next action, or u to go back.");
}

fn go_to_next_held(state: &mut State, by: isize) {
    let Some(preview) = state.desk.current() else { return };
    let from = state.work.place(preview);

    match state.net_held().and_then(|net| cursor::next_held(preview, net, from, by)) {
        Some(place) => state.work.move_to(preview, place),
        None => state.message.warn(
            "No contract of this ladder is held: press o to open a book, or 3 to type a position.",
        ),
    }
}

fn copy_ladder(state: &mut State) {
    if let Some(preview) = state.desk.current()
        && let Some((expiry, _)) = preview.rung_at(state.work.place(preview))
        && let Ok(text) = write::for_clipboard(&tables::ladder_to_copy(preview, expiry))
    {
        state.effects.push(Effect::Copy(text));
        state.message.say(format!(
            "Sent the {} ladder to the clipboard, if this terminal allows it.",
            format_date(expiry.date)
        ));
    } else {
        state.message.warn("There is no ladder to copy.");
    }
}

/// From single rows through each level of totals, and back to single rows.
fn next_level(level: Option<HolderLevel>) -> Option<HolderLevel> {
    let mut levels = HolderLevel::ALL.into_iter();
    match level {
        None => levels.next(),
        Some(present) => levels.skip_while(|&level| level != present).nth(1),
    }
}

fn remove_position(state: &mut State) {
    let Some((_, position)) = selected_position(state) else {
        return state.message.warn("No position is selected.");
    };
    state.desk.edit([Edit::RemovePosition(position.clone())]);
    state.message.say("The position is removed. Press u to bring it back.");
}
