//! Dialogs: what each holds, and how the one on top takes commands and typed text.

mod browser;
pub mod columns;
mod commands;
mod confirmation;
mod form;
mod page;
mod stack;
mod text_input;

pub use browser::{BrowseFor, Browser};
pub use columns::ColumnsDialog;
pub use commands::CommandList;
pub use confirmation::Confirmation;
use crossterm::event::KeyEvent;
pub use form::{Form, FormPurpose, FormRow};
pub use page::TextPage;
pub use stack::Dialogs;
pub use text_input::TextInput;

use super::home::changes::{self, ChangesView};
use super::home::{self, Search};
use super::keys::{Command, Focus};
use super::learning::quiz::{self, Quiz};
use super::state::State;
use crate::present::pages::{Block, Chart};

pub enum Dialog {
    Home(Search),
    Changes(ChangesView),
    Browser(Browser),
    Form(Form),
    Columns(Box<ColumnsDialog>),
    Commands(CommandList),
    Page(TextPage),
    /// Payoff charts, of which the first is on show.
    Charts(Vec<Chart<'static>>),
    Confirm(Confirmation),
    Quiz(Box<Quiz>),
}

impl Dialog {
    pub fn page(title: &'static str, blocks: Vec<Block<'static>>) -> Self {
        Self::Page(TextPage::new(title, blocks))
    }

    /// Whether the dialog holds corrections to a table's columns or to a circular. Those take some
    /// care, so closing asks first. Other forms are quickly typed again.
    fn has_changes_to_lose(&self) -> bool {
        match self {
            Self::Columns(columns) => columns.is_changed(),
            Self::Form(form) => {
                matches!(form.purpose, FormPurpose::Circular(..)) && form.holds_typed_work()
            }
            Self::Home(_)
            | Self::Changes(_)
            | Self::Browser(_)
            | Self::Commands(_)
            | Self::Page(_)
            | Self::Charts(_)
            | Self::Confirm(_)
            | Self::Quiz(_) => false,
        }
    }

    pub fn focus(&self) -> Focus {
        match self {
            Self::Home(_) => Focus::Home,
            Self::Changes(_) => Focus::Changes,
            Self::Browser(_) => Focus::Browser,
            Self::Form(_) => Focus::Form,
            Self::Columns(_) => Focus::Columns,
            Self::Commands(_) => Focus::Commands,
            Self::Page(page) if page.debriefed.is_some() => Focus::Debrief,
            Self::Page(_) => Focus::TextPage,
            Self::Charts(_) => Focus::Chart,
            Self::Confirm(_) => Focus::Confirm,
            Self::Quiz(quiz) if quiz.marked.is_some() => Focus::MarkedQuiz,
            Self::Quiz(_) => Focus::Quiz,
        }
    }
}

/// Gives a key that is no command to the text being typed.
pub fn type_key(state: &mut State, key: KeyEvent) {
    let Some(top) = state.dialogs.top_mut() else { return };
    match top {
        Dialog::Home(search) => search.type_key(key, &state.home.offers),
        Dialog::Browser(browser) => browser.type_key(key),
        Dialog::Form(form) => form.type_key(key, &state.desk),
        Dialog::Columns(columns) => columns.type_key(key),
        Dialog::Commands(list) => list.type_key(key),
        Dialog::Quiz(quiz) => quiz.type_key(key),
        Dialog::Changes(_) | Dialog::Page(_) | Dialog::Charts(_) | Dialog::Confirm(_) => {}
    }
}

/// Gives a command to the dialog on top.
pub fn update(state: &mut State, command: Command) {
    if command == Command::Cancel {
        return state.dialogs.close_or_ask();
    }

    let Some(top) = state.dialogs.top_mut() else { return };
    match top {
        Dialog::Home(_) => home::update(state, command),
        Dialog::Changes(_) => changes::update(state, command),
        Dialog::Browser(_) => browser::update(state, command),
        Dialog::Form(_) => form::update(state, command),
        Dialog::Columns(_) => columns::update(state, command),
        Dialog::Commands(_) => commands::update(state, command),
        Dialog::Page(_) => page::update(state, command),
        Dialog::Confirm(_) => confirmation::update(state, command),
        Dialog::Quiz(_) => quiz::update(state, command),
        Dialog::Charts(charts) => {
            if let Command::Side(_) = command {
                charts.reverse();
            }
        }
    }
}
