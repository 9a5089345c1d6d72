//! The column dialog: what each column of a table is for, with its first rows as they would then be
//! read.

use crossterm::event::{KeyCode, KeyEvent};

use super::Dialog;
use crate::desk::load::TableInQuestion;
use crate::present::pages::{self, Block};
use crate::read::columns::{ColumnChoice, Role, TableKind};
use crate::tui::background::loading;
use crate::tui::cursor::{cycled, stepped};
use crate::tui::keys::Command;
use crate::tui::state::State;

pub struct ColumnsDialog {
    pub table: TableInQuestion,
    /// Further tables, which take their turn after this one.
    pub others: Vec<TableInQuestion>,
    choice: ColumnChoice,
    /// The cursor. Line 0 is the kind of table, and the columns follow.
    pub line: usize,
    /// The first rows under the choice, or what is wrong with it.
    pub preview: Result<Block<'static>, Block<'static>>,
}

impl ColumnsDialog {
    /// The dialog for the first of some tables, if there are any.
    pub fn of(tables: Vec<TableInQuestion>) -> Option<Box<Self>> {
        let mut tables = tables.into_iter();
        let table = tables.next()?;
        let choice = table.question.guess.clone();
        let preview = pages::as_read(&table.question, &choice);
        Some(Box::new(Self { table, others: tables.collect(), choice, line: 1, preview }))
    }

    pub fn is_changed(&self) -> bool {
        self.choice != self.table.question.guess
    }

    /// The choice without the roles that its kind of table does not have. They come back with the
    /// kind that has them.
    pub fn choice_in_effect(&self) -> ColumnChoice {
        let mut choice = self.choice.clone();
        for role in &mut choice.roles {
            if !Role::all(choice.kind).contains(role) {
                *role = Role::Unused;
            }
        }
        choice
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Char(letter) => self.change_line(
                |kind| next_starting_with(letter, &TableKind::ALL, kind, TableKind::label),
                |roles, role| next_starting_with(letter, roles, role, Role::label),
            ),
            KeyCode::Backspace | KeyCode::Delete => {
                self.change_line(|kind| kind, |_, _| Role::Unused);
            }
            _ => {}
        }
    }

    fn cycle(&mut self, by: isize) {
        self.change_line(
            |kind| cycled(&TableKind::ALL, kind, by),
            |roles, role| cycled(roles, role, by),
        );
    }

    /// Changes the kind of table or a column's role, whichever the cursor is on. `new_role` is
    /// given the possible roles and the present one.
    fn change_line(
        &mut self,
        new_kind: impl Fn(TableKind) -> TableKind,
        new_role: impl Fn(&[Role], Role) -> Role,
    ) {
        let choice = &mut self.choice;
        match self.line.checked_sub(1).and_then(|column| choice.roles.get_mut(column)) {
            Some(role) => *role = new_role(Role::all(choice.kind), *role),
            None => choice.kind = new_kind(choice.kind),
        }
        self.preview = pages::as_read(&self.table.question, &self.choice_in_effect());
    }
}

/// The next item after `current` whose label starts with a letter, going round.
fn next_starting_with<T: Copy + PartialEq>(
    letter: char,
    all: &[T],
    current: T,
    label: fn(T) -> &'static str,
) -> T {
    let mut following = (1..=all.len().cast_signed()).map(|by| cycled(all, current, by));
    following.find(|&item| label(item).starts_with(letter.to_ascii_lowercase())).unwrap_or(current)
}

/// Lets the user overrule how their own tables were read.
pub fn open_for_own_tables(state: &mut State) {
    match ColumnsDialog::of(state.desk.library.tables_with_guessed_columns()) {
        Some(dialog) => state.dialogs.push(Dialog::Columns(dialog)),
        None => state.message.warn(
            "No table of your own is loaded. The columns of an exchange's or broker's file are \
             fixed.",
        ),
    }
}

pub fn update(state: &mut State, command: Command) {
    let Some(Dialog::Columns(dialog)) = state.dialogs.top_mut() else { return };
    match command {
        Command::Step(by) => dialog.line = stepped(dialog.line, by, dialog.choice.roles.len() + 1),
        Command::Side(by) => dialog.cycle(by),

        // Tab goes to the next table.
        Command::Complete if dialog.others.is_empty() => {}
        Command::Complete if dialog.is_changed() => state
            .message
            .warn("This table's columns are changed: Enter accepts that, and Esc drops it."),
        Command::Complete => next_table(state),

        Command::Enter if state.background.is_loading() => {
            state.message.warn("Files are still loading: press Enter again when they are in.");
        }
        Command::Enter if dialog.preview.is_err() => {
            state.message.warn("The table cannot be read so: see why below the columns.");
        }
        Command::Enter => accept(state),
        _ => {}
    }
}

/// Sends the table on show to the back of the queue.
fn next_table(state: &mut State) {
    let Some(Dialog::Columns(dialog)) = state.dialogs.pop() else { return };
    let mut tables = dialog.others;
    tables.push(dialog.table);

    if let Some(next) = ColumnsDialog::of(tables) {
        state.dialogs.push(Dialog::Columns(next));
    }
}

/// Remembers the choice, and reads the table again by it. The dialog goes on only to those other
/// tables that cannot be read without an answer.
fn accept(state: &mut State) {
    let Some(Dialog::Columns(dialog)) = state.dialogs.pop() else { return };
    let choice = dialog.choice_in_effect();
    if let Err(why) = state.desk.library.columns.remember(&dialog.table.question, &choice) {
        state.dialogs.warn("Not remembered for another day", vec![why.0]);
    }
    let job = state.desk.read_again(&dialog.table);

    let unread = dialog.others.into_iter().filter(|table| table.is_unread).collect();
    if let Some(next) = ColumnsDialog::of(unread) {
        state.dialogs.push(Dialog::Columns(next));
    }
    loading::open(state, job);
}
