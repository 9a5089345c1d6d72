//! What each command does.

use super::changes::ChangesView;
use super::dialog::{self, Browser, Columns, Commands, Dialog, Form, Question, Reader, Wanted};
use super::keymap::{self, Command, Focus};
use super::state::{Effect, State, Tab};
use super::{learning, loading, practice};
use crate::adjust::totals::Level;
use crate::desk::export::Export;
use crate::market::{Edit, FileKind};
use crate::model::text::{capitalised, day};
use crate::present::{Client, Field, Place, Preview, View, pages, tables};
use crate::write;

/// An index moved within a list.
pub fn stepped(index: usize, by: isize, length: usize) -> usize {
    index.saturating_add_signed(by).min(length.saturating_sub(1))
}

pub fn update(state: &mut State, command: Command) {
    let focus = state.focus();
    match command {
        Command::Quit => quit(state),
        Command::Help => show(state, Reader::new("Keys", keymap::help(focus))),
        Command::Commands => state.dialogs.push(Dialog::Commands(Commands::new(focus, state.rehearsal.is_some()))),
        Command::Glossary => show(state, Reader::new("Glossary", crate::learn::glossary())),
        Command::Open => state.dialogs.push(Dialog::Browser(Browser::new(Wanted::ToOpen, &state.desk.settings))),
        Command::Fetch if state.is_practice() => state.warn("A made-up desk downloads nothing."),
        Command::Fetch => loading::fetch(state),
        Command::Changes => state.dialogs.push(Dialog::Changes(ChangesView::default())),
        Command::Answer => practice::ask(state),
        Command::Hint => practice::hint(state),
        Command::Show(tab) => {
            state.dialogs.clear();
            state.tab = tab;
        }
        Command::Page(by) if focus == Focus::Lesson => learning::read_on(state, by),
        Command::Page(by) => update(state, Command::Step(by * state.drawn.rows.max(1).cast_signed())),
        Command::Edge(by) => update(state, Command::Step(by * isize::from(i16::MAX).pow(2))),
        _ if !state.dialogs.is_empty() => dialog::update(state, command),
        Command::NextTab(by) => {
            state.tab = Tab::ALL[(state.tab as isize + by).rem_euclid(Tab::ALL.len().cast_signed()) as usize]
        }
        Command::Home => state.go_home(Default::default()),
        Command::Columns => match Columns::of(state.desk.library.own_tables()) {
            Some(columns) => state.dialogs.push(Dialog::Columns(columns)),
            None => state.warn("No table of your own is loaded. The columns of an exchange's or broker's file are fixed."),
        },
        _ if state.tab == Tab::Learn => learning::update(state, command),
        Command::Step(_) | Command::Enter if state.tab == Tab::WhatIf && state.desk.pinned.is_none() => {
            what_if(state, command)
        }
        Command::Step(by) if state.tab != Tab::Ladder => {
            state.set_line(state.tab, stepped(state.line(state.tab), by, usize::MAX))
        }
        Command::Cancel => cancel(state),
        Command::Enter if state.tab == Tab::Files => file_details(state),
        Command::Enter if state.tab == Tab::Positions && (state.views.book.retry() | state.views.listing.retry()) => {}
        Command::Enter if state.tab == Tab::Check => drop(state.views.check.retry()),
        _ if state.desk.current().is_none() => {
            state.warn("No symbol is chosen yet: press s to pick one, or o to open a file.")
        }
        _ => with_scenario(state, command),
    }
}

fn file_details(state: &mut State) {
    let blocks =
        state.files().get(state.line(Tab::Files)).map(|row| row.details(state.desk.grouping()));
    blocks.into_iter().for_each(|blocks| show(state, Reader::new("File", blocks)));
}

/// Moves among the neighbouring terms, or takes the selected ones up.
fn what_if(state: &mut State, command: Command) {
    let Some((neighbours, at)) = state.desk.current().map(|preview| state.neighbours(preview))
    else {
        return;
    };
    match (command, neighbours.rows.get(at)) {
        (Command::Step(by), _) => {
            let offset = stepped(at, by, neighbours.rows.len()).cast_signed()
                - neighbours.present.cast_signed();
            state.what_if = (state.desk.revision(), offset);
        }
        (_, Some(row)) if !row.edits.is_empty() => {
            state.desk.edit(row.edits.clone());
            state.say("These are now the terms. 1 shows the ladder, and u goes back.");
        }
        _ => state.say("These are the current terms: ↑↓ choose others."),
    }
}

/// Stops whatever the user is waiting for, or else clears the filter.
fn cancel(state: &mut State) {
    match (&state.writing, state.tab) {
        (Some(export), _) => export.progress.cancel(),
        (_, Tab::Check) => drop(state.views.check.cancel()),
        (_, Tab::Positions) if state.book.filter.is_empty() => {
            state.views.book.cancel();
            state.views.listing.cancel();
        }
        _ => state.book.filter.clear(),
    }
}

/// Opens a page, unless it is the one on top already.
fn show(state: &mut State, reader: Reader) {
    if !matches!(state.dialogs.last(), Some(Dialog::Reader(top)) if top.title == reader.title) {
        state.dialogs.push(Dialog::Reader(reader));
    }
}

fn quit(state: &mut State) {
    if matches!(
        state.dialogs.last(),
        Some(Dialog::Question(Question::Quit(_) | Question::LeaveRehearsal))
    ) {
        return state.effects.push(Effect::Quit);
    }
    if state.rehearsal.is_some() {
        return state.dialogs.push(Dialog::Question(Question::LeaveRehearsal));
    }
    let mut unsaved: Vec<String> = state.desk.unsaved().iter().map(Preview::title).collect();
    if state.dialogs.iter().any(|dialog| {
        dialog.has_changes_to_lose()
            || matches!(dialog, Dialog::Form(form) if form.holds_typed_work())
    }) {
        unsaved.push("what you typed in the open form".to_owned());
    }
    if state.writing.is_some() {
        unsaved.push("the file that is being written".to_owned());
    }
    if unsaved.is_empty() {
        state.effects.push(Effect::Quit);
    } else {
        state.dialogs.push(Dialog::Question(Question::Quit(unsaved)));
    }
}

fn with_scenario(state: &mut State, command: Command) {
    match command {
        Command::Undo | Command::Redo => {
            let (done, verb) =
                if command == Command::Undo { (state.desk.undo(), "undo") } else { (state.desk.redo(), "redo") };
            match state.desk.current().filter(|_| done) {
                Some(preview) => state.say(format!("Now at {}. u undoes, r redoes.", preview.title())),
                None => state.warn(format!("There is nothing to {verb}.")),
            }
        }
        Command::Pin if state.desk.pinned.take().is_some() => state.say("Unpinned."),
        Command::Pin => {
            (state.desk.pinned, state.tab) = (state.desk.current().cloned(), Tab::WhatIf);
            state.say("Pinned. Change the terms with a or t to see both side by side.");
        }
        Command::Forward => match state.desk.carry_forward() {
            Ok(()) => {
                state.start_afresh(Tab::Ladder);
                state.say("The new figures are now the old ones. Press a for the next action, or u to go back.");
            }
            Err(why) => state.warn(capitalised(&why.0)),
        },
        Command::Totals => {
            let mut after =
                Level::ALL.into_iter().skip_while(|&level| state.book.level.is_some_and(|now| now != level));
            state.book.level = after.nth(usize::from(state.book.level.is_some()));
            state.set_line(Tab::Positions, 0);
        }
        Command::WholeDay if state.desk.current().is_some_and(|preview| preview.scenario.terms.ex_date.is_none()) => {
            state.warn("This has no ex-date, so no day to share with other symbols: press t to give one.");
        }
        Command::WholeDay => {
            state.book.whole_day = !state.book.whole_day;
            state.set_line(Tab::Positions, 0);
        }
        Command::NextView => {
            state.book.view = state.book.view.next();
            state.set_line(Tab::Positions, 0);
        }
        Command::Enter | Command::Chart | Command::RemovePosition if state.tab == Tab::Positions && state.book.view != View::Positions => {
            state.warn("That key is for positions: press v to go back to them.");
        }
        Command::SideBySide => {
            state.side_by_side = state.desk.current().map(|preview| !state.is_side_by_side(preview, state.drawn.width));
        }
        Command::Held(by) => match state.desk.current().and_then(|preview| next_held(state, preview, by)) {
            Some(place) => state.move_to(place),
            None => state.warn("No contract of this ladder is held: press o to open a book, or 3 to type a position."),
        },
        Command::AddPosition | Command::RemovePosition if state.book.whole_day => {
            state.warn("Positions are added and removed in one symbol's view: press d first.");
        }
        Command::RemovePosition => match state.selected_position().map(|(_, held)| held.clone()) {
            Some(held) => {
                state.desk.edit([Edit::RemovePosition(held)]);
                state.say("The position is removed. Press u to bring it back.");
            }
            None => state.warn("No position is selected."),
        },
        Command::Step(_) | Command::Side(_) => {
            let place = state.desk.current().map(|preview| moved(preview, state.place(preview), command));
            place.into_iter().for_each(|place| state.move_to(place));
        }
        Command::Copy => copy(state),
        _ => match state.desk.current().map(|preview| dialog_for(state, preview, command)) {
            Some(Ok(dialog)) => state.dialogs.push(dialog),
            Some(Err(why)) => state.warn(why),
            None => {}
        },
    }
}

/// The next held contract through all the expiries, going round at the end.
fn next_held(state: &State, preview: &Preview, by: isize) -> Option<Place> {
    let (net, now, mut held) = (state.net_held()?, state.place(preview), Vec::new());
    for (at, expiry) in preview.outcome.expiries.iter().enumerate() {
        let rungs = expiry.rungs.iter().enumerate().filter(|(_, rung)| net.is_held(expiry, rung));
        held.extend(rungs.map(|(rung, _)| Place { expiry: at, rung }));
    }
    if by > 0 {
        held.iter().find(|&&place| place > now).or(held.first())
    } else {
        held.iter().rfind(|&&place| place < now).or(held.last())
    }
    .copied()
}

fn export_form(state: &State, preview: &Preview) -> Form {
    let line = state.line(Tab::Positions);
    let account = match state.book_view() {
        Some(view) => view.client(line).map(|held| held.account()),
        None => state.listing_view().and_then(|view| view.account(line)),
    };
    let client = account.filter(|_| state.tab == Tab::Positions).and_then(Client::of);
    let is_filtered = state.tab == Tab::Positions && !state.book.filter.is_empty();
    let wanted = match state.tab {
        // Whoever has only one client on the screen must not send out the others.
        Tab::Positions if is_filtered && client.is_some() => Export::Statement,
        Tab::Positions if state.book.view == View::Orders => Export::Orders,
        Tab::Positions if state.book.whole_day => Export::Day,
        Tab::Positions => Export::Positions,
        Tab::Check => Export::Check,
        _ => Export::Ladder,
    };
    let mut form = Form::export(&state.desk, preview, wanted, client);
    if is_filtered {
        form.error = Some(
            "The filter does not narrow an export. Only a statement is of one client.".to_owned(),
        );
    }
    form
}

pub fn moved(preview: &Preview, place: Place, command: Command) -> Place {
    match (command, preview.at(place)) {
        (Command::Step(by), Some((expiry, _))) => {
            Place { rung: stepped(place.rung, by, expiry.rungs.len()), ..place }
        }
        (Command::Side(by), Some((_, rung))) => {
            preview.place_of(place.expiry.saturating_add_signed(by), rung.strike)
        }
        _ => place,
    }
}

/// The dialog that a command opens, or why it cannot.
fn dialog_for(state: &State, preview: &Preview, command: Command) -> Result<Dialog, &'static str> {
    let (place, position, g) =
        (state.place(preview), state.selected_position(), state.desk.grouping());
    let no_ladder = "There is no ladder: press o to open a contract file, or s to make one.";
    Ok(match command {
        Command::Action => Dialog::Form(Form::action(&state.desk, preview)),
        Command::Terms => {
            let mut form = Form::terms(&state.desk, preview);
            if state.tab == Tab::Lots {
                form.focus = form.index_of(Field::Lot(None));
            }
            Dialog::Form(form)
        }
        Command::Export
            if state.desk.exports().is_empty()
                && preview.obstacle(FileKind::Contracts).is_some() =>
        {
            return Err("There is no result to export: press n to see why.");
        }
        Command::Export if preview.outcome.unready.is_some() => {
            return Err("There is no result to export yet: press a to enter the action.");
        }
        Command::Export => Dialog::Form(export_form(state, preview)),
        Command::Save => Dialog::Form(Form::save(&state.desk, preview)),
        Command::GoTo => Dialog::Form(Form::go_to()),
        Command::AddPosition => Dialog::Form(Form::position(preview, place)),
        Command::Filter => Dialog::Form(Form::filter(&state.book.filter)),
        Command::Against => Dialog::Browser(Browser::new(Wanted::ToCompare, &state.desk.settings)),
        Command::Notes => Dialog::Reader(Reader::new("Notes", pages::notes(preview, g))),
        Command::Chart | Command::Enter if state.tab == Tab::Positions && position.is_none() => {
            return Err("No position is selected: press b to leave the totals, or + to add one.");
        }
        Command::Chart => {
            let charts = Some(pages::charts(
                position.map_or(preview, |(own, _)| own),
                place,
                position.map(|(_, held)| held),
                g,
            ))
            .filter(|charts| !charts.is_empty());
            Dialog::Charts(charts.ok_or(
                "A chart needs an action, the lot, and for a future its price: press a or t.",
            )?)
        }
        _ => match position {
            Some((own, held)) => {
                Dialog::Reader(Reader::new("Working", pages::explain_position(own, held, g)))
            }
            None => preview
                .at(place)
                .map(|_| Dialog::Reader(Reader::new("Working", pages::explain(preview, place, g))))
                .ok_or(no_ladder)?,
        },
    })
}

fn copy(state: &mut State) {
    let copied = state.desk.current().and_then(|preview| {
        let (expiry, _) = preview.at(state.place(preview))?;
        Some((write::for_clipboard(&tables::ladder_to_copy(preview, expiry)).ok()?, expiry.date))
    });
    let Some((text, expiry)) = copied else { return state.warn("There is no ladder to copy.") };
    state.effects.push(Effect::Copy(text));
    state.say(format!(
        "Sent the {} ladder to the clipboard, if this terminal allows it.",
        day(expiry)
    ));
}
