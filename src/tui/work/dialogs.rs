//! The forms and pages that open on the scenario in hand.

use super::{Tab, selected_position};
use crate::desk::export::Export;
use crate::market::FileKind;
use crate::present::{AccountView, Client, Field, Preview, pages};
use crate::tui::dialog::{BrowseFor, Browser, Dialog, Form};
use crate::tui::keys::Command;
use crate::tui::state::State;

/// A dialog, or the message that says why it cannot open.
type Opening = Result<Dialog, &'static str>;

pub fn opened_by(command: Command, state: &State, preview: &Preview) -> Opening {
    let desk = &state.desk;
    let dialog = match command {
        Command::Action => Dialog::Form(Form::action(desk, preview)),
        Command::Terms => Dialog::Form(terms_form(state, preview)),
        Command::Export => Dialog::Form(export_form(state, preview)?),
        Command::Save => Dialog::Form(Form::save(desk, preview)),
        Command::GoTo => Dialog::Form(Form::go_to()),
        Command::AddPosition => Dialog::Form(Form::position(preview, state.work.place(preview))),
        Command::Filter => Dialog::Form(Form::filter(&state.work.accounts.filter)),
        Command::Compare => Dialog::Browser(Browser::new(BrowseFor::Comparing, &desk.settings)),
        Command::Notes => Dialog::page("Notes", pages::notes(preview, desk.grouping())),

        Command::Chart | Command::Enter
            if state.work.tab == Tab::Positions && selected_position(state).is_none() =>
        {
            return Err("No position is selected: press b to leave the totals, or + to add one.");
        }
        Command::Chart => charts(state, preview)?,
        // Of the keys that the tabs bind, only Enter is left.
        _ => working(state, preview)?,
    };
    Ok(dialog)
}

fn terms_form(state: &State, preview: &Preview) -> Form {
    let mut form = Form::terms(&state.desk, preview);
    if state.work.tab == Tab::Lots {
        form.focus = form.index_of(Field::Lot(None));
    }
    form
}

fn export_form(state: &State, preview: &Preview) -> Result<Form, &'static str> {
    if state.desk.exports().is_empty() && preview.obstacle(FileKind::Contracts).is_some() {
        return Err("There is no result to export: press n to see why.");
    }
    if preview.outcome.unready.is_some() {
        return Err("There is no result to export yet: press a to enter the action.");
    }

    let accounts = &state.work.accounts;
    let client = selected_client(state);
    let is_filtered = state.work.tab == Tab::Positions && !accounts.filter.is_empty();
    let wanted = match state.work.tab {
        // A filter may hide other clients, whom any export but a statement would include.
        Tab::Positions if is_filtered && client.is_some() => Export::Statement,
        Tab::Positions if accounts.view == AccountView::Orders => Export::Orders,
        Tab::Positions if accounts.whole_day => Export::Day,
        Tab::Positions => Export::Positions,
        Tab::Check => Export::Check,
        Tab::Ladder | Tab::Lots | Tab::Learn | Tab::WhatIf | Tab::Files => Export::Ladder,
    };

    let mut form = Form::export(&state.desk, preview, wanted, client);
    if is_filtered {
        let warning = "The filter does not narrow an export. Only a statement is of one client.";
        form.error = Some(warning.to_owned());
    }
    Ok(form)
}

/// The client of the selected row, if the Positions tab is on show.
fn selected_client(state: &State) -> Option<Client> {
    if state.work.tab != Tab::Positions {
        return None;
    }
    let line = state.work.line(Tab::Positions);
    let account = match state.book_view() {
        Some(book) => book.client(line)?.account(),
        None => state.listing_view()?.account(line)?,
    };
    Client::of(account)
}

/// The payoff of the selected position, or else of the ladder's selected contract.
fn charts(state: &State, preview: &Preview) -> Opening {
    let place = state.work.place(preview);
    let grouping = state.desk.grouping();
    let charts = match selected_position(state) {
        Some((its_preview, position)) => {
            pages::charts(its_preview, place, Some(position), grouping)
        }
        None => pages::charts(preview, place, None, grouping),
    };

    if charts.is_empty() {
        return Err("A chart needs an action, the lot, and for a future its price: press a or t.");
    }
    Ok(Dialog::Charts(charts))
}

/// The working of the selected position, or else of the ladder's selected contract.
fn working(state: &State, preview: &Preview) -> Opening {
    let grouping = state.desk.grouping();
    if let Some((its_preview, position)) = selected_position(state) {
        let blocks = pages::explain_position(its_preview, position, grouping);
        return Ok(Dialog::page("Working", blocks));
    }

    let place = state.work.place(preview);
    if preview.rung_at(place).is_none() {
        return Err("There is no ladder: press o to open a contract file, or s to make one.");
    }
    Ok(Dialog::page("Working", pages::explain_rung(preview, place, grouping)))
}
