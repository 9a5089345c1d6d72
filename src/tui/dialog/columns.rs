//! The column dialog: what each column of a table is for, with its first rows as they would then be read.

use crossterm::event::{KeyCode, KeyEvent};

use super::Dialog;
use crate::desk::load::Asked;
use crate::present::pages::{self, Block};
use crate::read::columns::{Choice, Role, TableKind};
use crate::tui::loading;
use crate::tui::state::State;
use crate::tui::update::stepped;

pub struct Columns {
    pub table: Asked,
    /// Further tables, which take their turn after this one.
    pub others: Vec<Asked>,
    pub choice: Choice,
    /// 0 is the kind of table, and the columns follow.
    pub line: usize,
    /// The first rows under the choice, or what is wrong with it.
    pub preview: Result<Block<'static>, Block<'static>>,
}

/// The item `by` places on from `now`, going round.
fn cycled<T: Copy + PartialEq>(all: &[T], now: T, by: isize) -> T {
    let at = all.iter().position(|&item| item == now).unwrap_or(0).cast_signed();
    let next = (at + by).checked_rem_euclid(all.len().cast_signed()).unwrap_or(0);
    all.get(next.cast_unsigned()).copied().unwrap_or(now)
}

/// The next item after `now` whose label starts with a letter.
fn next_with<T: Copy + PartialEq>(
    all: &[T],
    now: T,
    letter: char,
    label: fn(T) -> &'static str,
) -> T {
    let mut after = (1..=all.len().cast_signed()).map(|by| cycled(all, now, by));
    after.find(|&item| label(item).starts_with(letter.to_ascii_lowercase())).unwrap_or(now)
}

impl Columns {
    pub fn of(tables: Vec<Asked>) -> Option<Box<Self>> {
        let mut tables = tables.into_iter();
        let table = tables.next()?;
        let choice = table.question.guess.clone();
        let preview = pages::as_read(&table.question, &choice);
        Some(Box::new(Self { table, others: tables.collect(), choice, line: 1, preview }))
    }

    pub fn is_changed(&self) -> bool {
        self.choice != self.table.question.guess
    }

    pub fn step(&mut self, by: isize) {
        self.line = stepped(self.line, by, self.choice.roles.len() + 1);
    }

    pub fn cycle(&mut self, by: isize) {
        self.change(|now| cycled(&TableKind::ALL, now, by), |all, now| cycled(all, now, by));
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Char(c) => self.change(
                |now| next_with(&TableKind::ALL, now, c, TableKind::label),
                |all, now| next_with(all, now, c, Role::label),
            ),
            KeyCode::Backspace | KeyCode::Delete => self.change(|now| now, |_, _| Role::Unused),
            _ => {}
        }
    }

    fn change(
        &mut self,
        kind: impl Fn(TableKind) -> TableKind,
        role: impl Fn(&[Role], Role) -> Role,
    ) {
        let choice = &mut self.choice;
        match self.line.checked_sub(1).and_then(|column| choice.roles.get_mut(column)) {
            Some(chosen) => *chosen = role(Role::all(choice.kind), *chosen),
            None => choice.kind = kind(choice.kind),
        }
        self.preview = pages::as_read(&self.table.question, &self.in_effect());
    }

    /// The choice without the roles that its kind of table does not have. They come back with the kind that has them.
    pub fn in_effect(&self) -> Choice {
        let Choice { kind, roles } = &self.choice;
        let possible =
            |&role: &Role| if Role::all(*kind).contains(&role) { role } else { Role::Unused };
        Choice { kind: *kind, roles: roles.iter().map(possible).collect() }
    }
}

fn take(state: &mut State) -> Option<Box<Columns>> {
    match state.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Columns(_)))? {
        Dialog::Columns(columns) => Some(columns),
        _ => None,
    }
}

pub fn next_table(state: &mut State) {
    let Some(mut columns) = take(state) else { return };
    if columns.others.is_empty() {
        return state.dialogs.push(Dialog::Columns(columns));
    }
    if columns.is_changed() {
        state.warn("This table's columns are changed: Enter accepts that, and Esc drops it.");
        return state.dialogs.push(Dialog::Columns(columns));
    }
    columns.others.push(columns.table);
    state.dialogs.extend(Columns::of(columns.others).map(Dialog::Columns));
}

/// Remembers the choice, and reads the table again by it.
pub fn accept(state: &mut State) {
    let Some(columns) = take(state) else { return };
    if columns.preview.is_err() || state.loading.is_some() {
        state.warn("The table cannot be read so: see why below the columns.");
        return state.dialogs.push(Dialog::Columns(columns));
    }
    let remembered =
        state.desk.library.columns.remember(&columns.table.question, &columns.in_effect());
    let job = state.desk.read_again(&columns.table);
    if let Err(why) = remembered {
        state.dialogs.push(Dialog::trouble("Not remembered for another day", vec![why.0]));
    }
    let waiting = columns.others.into_iter().filter(|table| table.is_unread);
    state.dialogs.extend(Columns::of(waiting.collect()).map(Dialog::Columns));
    loading::open(state, job);
}
