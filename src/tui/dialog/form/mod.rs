//! Forms: labelled lines of text or choices. All are one `Form`, with other rows and a purpose.

mod export;
mod kinds;
mod row;
mod submit;

use crossterm::event::{KeyCode, KeyEvent};
pub use row::FormRow;
pub use submit::submit;

use super::Dialog;
use crate::desk::Desk;
use crate::desk::save::IfExists;
use crate::market::Edit;
use crate::model::ActionKind;
use crate::present::typed::{self, FieldMistake};
use crate::present::{Client, Field, Preview};
use crate::read::SourceId;
use crate::read::circular::Circular;
use crate::tui::cursor::{cycled, stepped};
use crate::tui::keys::Command;
use crate::tui::state::State;

pub enum FormPurpose {
    /// The action and what it needs. The screen behind follows each key.
    Action,
    /// The other terms, and the rules. The screen behind follows each key.
    Terms,
    /// A what-if on a symbol that no file has.
    Symbol,
    Position,
    /// Confirming or correcting what was read from a circular.
    Circular(SourceId, Box<Circular>),
    /// Holds the client of the selected row, if any. The form then offers that client's statement.
    Export(Option<Client>),
    Save,
    GoTo,
    Filter,
}

pub struct Form {
    pub title: String,
    pub purpose: FormPurpose,
    pub rows: Vec<FormRow>,
    /// The index of the row that takes the keys.
    pub focus: usize,
    /// A line above the rows.
    pub lead: String,
    /// Why the last Enter was refused.
    pub error: Option<String>,
    /// The first changed row that cannot be read. The user may still be typing it.
    pub mistake: Option<FieldMistake>,
    /// What the changed rows say.
    pub edits: Vec<Edit>,
    /// The result with those edits made.
    pub draft: Option<Box<Preview>>,
    /// Set while nothing has been typed into an action form that opened by itself.
    ignores_first_a: bool,
}

impl Form {
    fn new(title: &str, purpose: FormPurpose, rows: Vec<FormRow>) -> Self {
        Self {
            title: title.to_owned(),
            purpose,
            rows,
            focus: 0,
            lead: String::new(),
            error: None,
            mistake: None,
            edits: Vec::new(),
            draft: None,
            ignores_first_a: false,
        }
    }

    /// For an action form that opens by itself. A user may still press `a` to open it, out of
    /// habit, so an `a` as the first key is not typed.
    pub fn opened_automatically(self) -> Self {
        Self { ignores_first_a: true, ..self }
    }

    fn texts(&self) -> Vec<&str> {
        self.rows.iter().map(FormRow::text).collect()
    }

    /// What is typed in a form of one row.
    fn first_text(&self) -> &str {
        self.rows.first().map_or("", FormRow::text)
    }

    /// Whether terms or figures have been typed in. A file name or a filter does not count.
    pub fn holds_typed_work(&self) -> bool {
        match self.purpose {
            FormPurpose::Action
            | FormPurpose::Terms
            | FormPurpose::Symbol
            | FormPurpose::Position
            | FormPurpose::Circular(..) => self.rows.iter().any(|row| row.is_edited),
            FormPurpose::Export(_)
            | FormPurpose::Save
            | FormPurpose::GoTo
            | FormPurpose::Filter => false,
        }
    }

    /// The index of a field's row, or else of the first row.
    pub fn index_of(&self, field: Field) -> usize {
        self.rows.iter().position(|row| row.field == Some(field)).unwrap_or(0)
    }

    /// The rows that are not hidden, each with its index.
    pub fn shown_rows(&self) -> impl Iterator<Item = (usize, &FormRow)> {
        self.rows.iter().enumerate().filter(|(_, row)| !row.is_hidden)
    }

    /// Moves the focus. A single step goes round at either end, and a longer one stops there.
    fn step(&mut self, by: isize) {
        let shown: Vec<usize> = self.shown_rows().map(|(index, _)| index).collect();
        self.focus = if by.abs() == 1 {
            cycled(&shown, self.focus, by)
        } else {
            let present = shown.iter().position(|&index| index == self.focus).unwrap_or(0);
            shown.get(stepped(present, by, shown.len())).copied().unwrap_or(0)
        };
        self.error = None;
    }

    /// Completes the kind of action being typed, or else goes to the next field.
    fn complete(&mut self, desk: &Desk) {
        if let Some(row) = self.rows.get_mut(self.focus)
            && row.field == Some(Field::Action)
            && let Some(completed) = with_kind_completed(row.text())
        {
            row.replace(completed);
            self.follow_change(desk);
        } else {
            self.step(1);
        }
    }

    pub fn type_key(&mut self, key: KeyEvent, desk: &Desk) {
        if std::mem::take(&mut self.ignores_first_a) && key.code == KeyCode::Char('a') {
            return;
        }

        if let Some(row) = self.rows.get_mut(self.focus) {
            row.type_key(key);
        }
        self.follow_change(desk);
    }

    /// Brings whatever depends on the rows up to date.
    fn follow_change(&mut self, desk: &Desk) {
        self.error = None;
        match self.purpose {
            FormPurpose::Action | FormPurpose::Terms => self.redraft(desk),
            FormPurpose::Symbol => self.suggest_for_empty_rows(desk),
            FormPurpose::Export(_) => self.match_name_and_format(desk),
            FormPurpose::Position
            | FormPurpose::Circular(..)
            | FormPurpose::Save
            | FormPurpose::GoTo
            | FormPurpose::Filter => {}
        }
    }

    fn suggest_for_empty_rows(&mut self, desk: &Desk) {
        let mut suggestions = typed::suggestions(&self.texts(), desk.grouping()).into_iter();
        for row in &mut self.rows {
            row.aside = match suggestions.next().flatten() {
                Some(value) if row.text().is_empty() => format!("suggested: {value}"),
                _ => String::new(),
            };
        }
    }

    /// Works out `edits`, `mistake` and `draft` from the changed rows, so that the screen behind
    /// follows each key. The action form also hides the rows that its action does not need.
    pub fn redraft(&mut self, desk: &Desk) {
        let (FormPurpose::Action | FormPurpose::Terms) = self.purpose else { return };
        let Some(current) = desk.current() else { return };
        let hides_unneeded_rows = matches!(self.purpose, FormPurpose::Action);

        let mut action = current.scenario.terms.action.clone();
        self.mistake = None;
        self.edits.clear();
        for (index, row) in self.rows.iter_mut().enumerate() {
            let Some(field) = row.field else { continue };
            row.is_hidden = hides_unneeded_rows && !field.is_needed_by(action.as_ref());
            if row.is_hidden || !row.is_edited {
                continue;
            }

            let parsed = field.parse(row.text());
            if field == Field::Action {
                action =
                    if let Ok(Edit::Action(typed)) = &parsed { Some(typed.clone()) } else { None };
            }
            match parsed {
                Ok(edit) => self.edits.push(edit),
                Err(why) if self.mistake.is_none() => self.mistake = Some((index, why)),
                Err(_) => {}
            }
        }

        // A half-typed action keeps the last whole one's ladder in view.
        if action.is_some() || self.draft.is_none() {
            self.draft = desk.try_edits(&self.edits).map(|resolved| Box::new(resolved.into()));
        }
    }
}

/// An action's text after Tab: `bo` becomes `bonus `, and `bonus ` the next kind, `split `. `None`
/// if there is nothing to complete, as in `bonus 1:2`, or in `merger`, which takes no terms.
fn with_kind_completed(text: &str) -> Option<String> {
    let (earlier_actions, last) = text.split_at(text.rfind('+').map_or(0, |at| at + 1));
    let word = last.trim().to_lowercase();
    let mut kind = ActionKind::ALL.into_iter().find(|kind| kind.name().starts_with(&word))?;

    if kind.name() == word {
        if last.ends_with(' ') {
            kind = cycled(&ActionKind::ALL, kind, 1);
        } else if kind.ends_contracts() {
            return None;
        }
    }

    let gap = if earlier_actions.is_empty() { "" } else { " " };
    Some(format!("{earlier_actions}{gap}{} ", kind.name()))
}

pub fn update(state: &mut State, command: Command) {
    let Some(Dialog::Form(form)) = state.dialogs.top_mut() else { return };
    match command {
        Command::Step(by) => form.step(by),
        Command::Complete => form.complete(&state.desk),
        Command::Enter => submit(state, IfExists::Keep),
        _ => {}
    }
}
