//! Dialogs: what each holds, and how it takes commands and typed text.

mod asking;
mod browser;
mod columns;
mod commands;
mod entry;
mod form;
mod forms;
mod question;
mod search;
mod submit;

pub use asking::{Asking, Reason};
pub use browser::{Browser, Wanted};
pub use columns::Columns;
pub use commands::Commands;
use crossterm::event::KeyEvent;
pub use entry::Entry;
pub use form::{Form, Purpose, Row};
pub use question::Question;
pub use search::Search;

use super::changes::ChangesView;
use super::keymap::{Command, Focus};
use super::state::State;
use crate::desk::save::Existing;
use crate::learn::Rehearsal;
use crate::present::pages::{Block, Chart};
use crate::write::Remark;

pub enum Dialog {
    Home(Search),
    Changes(ChangesView),
    Browser(Browser),
    Form(Form),
    Columns(Box<Columns>),
    Commands(Commands),
    Reader(Reader),
    /// The first is on show.
    Charts(Vec<Chart<'static>>),
    Question(Question),
    Asking(Box<Asking>),
}

/// A page to read and close.
pub struct Reader {
    pub title: &'static str,
    pub blocks: Vec<Block<'static>>,
    pub scroll: usize,
    /// The rehearsal that the page is the debrief of.
    pub debriefed: Option<Box<Rehearsal>>,
}

impl Reader {
    pub fn new(title: &'static str, blocks: Vec<Block<'static>>) -> Self {
        Self { title, blocks, scroll: 0, debriefed: None }
    }
}

impl Dialog {
    pub fn trouble(title: &'static str, messages: Vec<String>) -> Self {
        Self::Reader(Reader::new(
            title,
            vec![Block::Remarks(messages.into_iter().map(Remark::warning).collect())],
        ))
    }

    /// Whether it holds corrections that took some care. Other forms are quickly typed again.
    pub fn has_changes_to_lose(&self) -> bool {
        match self {
            Self::Columns(columns) => columns.is_changed(),
            Self::Form(form) => {
                matches!(form.purpose, Purpose::Circular(..)) && form.holds_typed_work()
            }
            Self::Home(_)
            | Self::Changes(_)
            | Self::Browser(_)
            | Self::Commands(_)
            | Self::Reader(_)
            | Self::Charts(_)
            | Self::Question(_)
            | Self::Asking(_) => false,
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
            Self::Reader(Reader { debriefed: Some(_), .. }) => Focus::Debrief,
            Self::Reader(_) => Focus::Reader,
            Self::Charts(_) => Focus::Chart,
            Self::Question(_) => Focus::Question,
            Self::Asking(open) if open.marked.is_some() => Focus::Marked,
            Self::Asking(_) => Focus::Asking,
        }
    }
}

/// A key that is no command goes to the text being typed.
pub fn type_key(state: &mut State, key: KeyEvent) {
    match state.dialogs.last_mut() {
        Some(Dialog::Home(search)) => search.type_key(key, &state.offers),
        Some(Dialog::Browser(browser)) => browser.type_key(key),
        Some(Dialog::Form(form)) => form.type_key(key, &state.desk),
        Some(Dialog::Columns(columns)) => columns.type_key(key),
        Some(Dialog::Commands(list)) => list.type_key(key),
        Some(Dialog::Asking(open)) => open.type_key(key),
        _ => {}
    }
}

pub fn update(state: &mut State, command: Command) {
    let Some(top) = state.dialogs.last_mut() else { return };
    match (top, command) {
        (top, Command::Cancel) if top.has_changes_to_lose() => {
            state.dialogs.push(Dialog::Question(Question::DropChanges))
        }
        (_, Command::Cancel) => drop(state.dialogs.pop()),
        (Dialog::Reader(reader), Command::Step(by)) => {
            reader.scroll = reader.scroll.saturating_add_signed(by)
        }
        (Dialog::Reader(_), Command::Export | Command::ToLesson) => {
            super::practice::follow_up(state, command)
        }
        (Dialog::Commands(list), Command::Step(by)) => list.step(by),
        (Dialog::Commands(_), Command::Enter) => commands::run(state),
        (Dialog::Charts(charts), Command::Side(_)) => charts.reverse(),
        (Dialog::Home(_), command) => super::home::update(state, command),
        (Dialog::Changes(_), command) => super::changes::update(state, command),
        (Dialog::Browser(browser), Command::Step(by)) => browser.step(by),
        (Dialog::Browser(browser), Command::Complete) => browser.complete(),
        (Dialog::Browser(_), Command::Enter) => browser::choose(state),
        (Dialog::Form(form), Command::Step(by)) => form.step(by),
        (Dialog::Form(form), Command::Complete) => form.complete(&state.desk),
        (Dialog::Form(_), Command::Enter) => submit::submit(state, Existing::Keep),
        (Dialog::Columns(columns), Command::Step(by)) => columns.step(by),
        (Dialog::Columns(columns), Command::Side(by)) => columns.cycle(by),
        (Dialog::Columns(_), Command::Complete) => columns::next_table(state),
        (Dialog::Columns(_), Command::Enter) => columns::accept(state),
        (Dialog::Question(_), Command::Yes) => question::yes(state),
        (Dialog::Question(_), Command::No) => question::no(state),
        (Dialog::Asking(_), Command::Enter) => asking::enter(state),
        (Dialog::Asking(_), Command::ToLesson) => asking::to_lesson(state),
        _ => {}
    }
}
