//! Carries out the commands that work everywhere, and routes the rest to what has the keyboard.

use super::background::loading;
use super::dialog::{self, BrowseFor, Browser, CommandList, Confirmation, Dialog, TextInput};
use super::home::changes::ChangesView;
use super::keys::{Command, Focus, help};
use super::learning::practice;
use super::state::{Effect, State};
use super::work::Tab;
use super::{home, learning, work};
use crate::present::Preview;

/// A step longer than any list.
const TO_THE_EDGE: isize = 1 << 30;

pub fn update(state: &mut State, command: Command) {
    let focus = state.focus();
    match command {
        Command::Quit => quit(state),
        Command::Help => state.dialogs.show_page_once("Keys", help::page(focus)),
        Command::Glossary => state.dialogs.show_page_once("Glossary", crate::learn::glossary()),
        Command::ListCommands => {
            let commands = help::commands(focus, &state.practice);
            state.dialogs.push(Dialog::Commands(CommandList::new(commands)));
        }

        Command::Open => {
            let browser = Browser::new(BrowseFor::Opening, &state.desk.settings);
            state.dialogs.push(Dialog::Browser(browser));
        }
        Command::Fetch if state.practice.is_made_up() => {
            state.message.warn("A made-up desk downloads nothing.");
        }
        Command::Fetch => loading::fetch(state),
        Command::Changes => state.dialogs.push(Dialog::Changes(ChangesView::default())),
        Command::AnswerTask => practice::ask_task(state),
        Command::Hint => practice::hint(state),
        Command::Show(tab) => {
            state.dialogs.clear();
            state.work.tab = tab;
        }

        Command::Page(by) if focus == Focus::Lesson => learning::read_on(state, by),
        Command::Page(by) => {
            let page_height = state.drawn.page_height.max(1).cast_signed();
            update(state, Command::Step(by * page_height));
        }
        Command::Edge(by) => update(state, Command::Step(by * TO_THE_EDGE)),

        _ if state.dialogs.is_empty() => update_tab(state, command),
        _ => dialog::update(state, command),
    }
}

fn update_tab(state: &mut State, command: Command) {
    match command {
        Command::NextTab(by) => state.work.tab = state.work.tab.cycled(by),
        Command::Home => home::show(state, TextInput::default()),
        Command::Columns => dialog::columns::open_for_own_tables(state),
        _ => match state.work.tab {
            Tab::Learn => learning::update(state, command),
            Tab::Ladder | Tab::Lots | Tab::Positions | Tab::Check | Tab::WhatIf | Tab::Files => {
                work::update(state, command);
            }
        },
    }
}

/// Quits, or asks first if something would be lost. Quitting again answers that question.
fn quit(state: &mut State) {
    if let Some(Dialog::Confirm(Confirmation::Quit(_) | Confirmation::LeaveRehearsal)) =
        state.dialogs.top()
    {
        return state.effects.push(Effect::Quit);
    }
    if state.practice.rehearsal().is_some() {
        return state.dialogs.confirm(Confirmation::LeaveRehearsal);
    }

    let mut unsaved: Vec<String> = state.desk.unsaved().iter().map(Preview::title).collect();
    if state.dialogs.hold_typed_work() {
        unsaved.push("what you typed in the open form".to_owned());
    }
    if state.background.writing.is_some() {
        unsaved.push("the file that is being written".to_owned());
    }

    if unsaved.is_empty() {
        state.effects.push(Effect::Quit);
    } else {
        state.dialogs.confirm(Confirmation::Quit(unsaved));
    }
}
