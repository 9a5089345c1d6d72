//! The one form: labelled lines of text or choices. Each use of it is a purpose and some rows.

use std::path::Path;

use crossterm::event::{KeyCode, KeyEvent};

use super::Entry;
use crate::desk::Desk;
use crate::desk::export::Export;
use crate::market::Edit;
use crate::model::{Kind, Scenario};
use crate::present::typed::{self, Mistake};
use crate::present::{Client, Field, Preview};
use crate::read::SourceId;
use crate::read::circular::Circular;
use crate::tui::update::stepped;
use crate::write::Format;

pub enum Purpose {
    /// The action and what it needs, or the other terms. Both preview on each key.
    Action,
    Terms,
    Symbol,
    Position,
    Circular(SourceId, Box<Circular>),
    /// With the client whose statement can be had.
    Export(Option<Client>),
    Save,
    GoTo,
    Filter,
}

pub struct Row {
    pub label: String,
    pub entry: Entry,
    pub hint: String,
    /// Shown after the value, such as the line it was read from.
    pub aside: String,
    /// If there are any, the text is always one of them.
    pub choices: Vec<&'static str>,
    pub hidden: bool,
    pub(super) field: Option<Field>,
    /// Typing a figure again makes it the user's own, even where it comes out the same.
    pub edited: bool,
}

impl Row {
    pub(super) fn new(
        label: impl Into<String>,
        text: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        let (label, hint) = (label.into(), hint.into());
        Self {
            label,
            entry: Entry::offering(text.into()),
            hint,
            aside: String::new(),
            choices: Vec::new(),
            hidden: false,
            field: None,
            edited: false,
        }
    }

    pub(super) fn of(field: Field, scenario: &Scenario) -> Self {
        Self {
            choices: field.choices(),
            field: Some(field),
            ..Self::new(field.label(), field.get(scenario), field.hint())
        }
    }

    pub(super) fn choice(
        label: &str,
        chosen: &str,
        choices: Vec<&'static str>,
        hint: &str,
    ) -> Self {
        Self { choices, ..Self::new(label, chosen, hint) }
    }

    pub fn text(&self) -> &str {
        self.entry.text()
    }

    fn replace(&mut self, text: impl Into<String>) {
        (self.entry, self.edited) = (Entry::holding(text.into()), true);
    }

    fn choose(&mut self, key: KeyEvent) {
        let (at, count) = (
            self.choices.iter().position(|&choice| choice == self.text()).unwrap_or(0),
            self.choices.len(),
        );
        let next = match key.code {
            KeyCode::Left => self.choices.get((at + count - 1) % count),
            KeyCode::Right | KeyCode::Char(' ') => self.choices.get((at + 1) % count),
            KeyCode::Char(c) => self.choices.iter().find(|choice| {
                choice.starts_with([c.to_ascii_lowercase(), c.to_ascii_uppercase()])
            }),
            _ => None,
        };
        next.copied().into_iter().for_each(|choice| self.replace(choice));
    }
}

pub struct Form {
    pub title: String,
    pub purpose: Purpose,
    pub rows: Vec<Row>,
    pub focus: usize,
    /// A line above the rows.
    pub lead: String,
    /// Why the last Enter was refused.
    pub error: Option<String>,
    /// What stands in the way while typing, which may be only that the line is unfinished.
    pub doubt: Option<Mistake>,
    /// What the changed rows say, and the result with those edits made.
    pub edits: Vec<Edit>,
    pub draft: Option<Box<Preview>>,
    /// It opened by itself, and no key has reached it yet.
    pub(super) is_unasked: bool,
}

impl Form {
    pub(super) fn new(title: &str, purpose: Purpose, rows: Vec<Row>) -> Self {
        Self {
            title: title.to_owned(),
            purpose,
            rows,
            focus: 0,
            lead: String::new(),
            error: None,
            doubt: None,
            edits: Vec::new(),
            draft: None,
            is_unasked: false,
        }
    }

    /// For the action form, where it opens without its key.
    pub fn unasked(self) -> Self {
        Self { is_unasked: true, ..self }
    }

    pub fn texts(&self) -> Vec<&str> {
        self.rows.iter().map(Row::text).collect()
    }

    /// Whether closing the program would lose something worth a question, as it would not a file name or a filter.
    pub fn holds_typed_work(&self) -> bool {
        let is_of_work = !matches!(
            self.purpose,
            Purpose::Export(_) | Purpose::Save | Purpose::GoTo | Purpose::Filter
        );
        is_of_work && self.rows.iter().any(|row| row.edited)
    }

    pub fn index_of(&self, field: Field) -> usize {
        self.rows.iter().position(|row| row.field == Some(field)).unwrap_or(0)
    }

    pub fn step(&mut self, by: isize) {
        let shown: Vec<usize> =
            self.rows.iter().enumerate().filter(|(_, row)| !row.hidden).map(|(at, _)| at).collect();
        let at = shown.iter().position(|&at| at == self.focus).unwrap_or(0);
        let next = if by.abs() == 1 {
            (at + shown.len()).saturating_add_signed(by) % shown.len().max(1)
        } else {
            stepped(at, by, shown.len())
        };
        (self.focus, self.error) = (shown.get(next).copied().unwrap_or(0), None);
    }

    /// Completes the kind of action being typed, or else goes to the next field.
    pub fn complete(&mut self, desk: &Desk) {
        let row = self.rows.get_mut(self.focus).filter(|row| row.field == Some(Field::Action));
        let Some((completed, row)) = row.and_then(|row| Some((completed(row.text())?, row))) else {
            return self.step(1);
        };
        row.replace(completed);
        self.changed(desk);
    }

    pub fn type_key(&mut self, key: KeyEvent, desk: &Desk) {
        // Whoever presses `a` for the form out of habit does not mean to type that letter.
        if std::mem::take(&mut self.is_unasked) && key.code == KeyCode::Char('a') {
            return;
        }
        match self.rows.get_mut(self.focus) {
            Some(row) if row.choices.is_empty() => row.edited |= row.entry.type_key(key),
            Some(row) => row.choose(key),
            None => {}
        }
        self.changed(desk);
    }

    fn changed(&mut self, desk: &Desk) {
        self.error = None;
        self.redraft(desk);
        if matches!(self.purpose, Purpose::Symbol) {
            let mut suggestions = typed::suggestions(&self.texts(), desk.grouping()).into_iter();
            for row in &mut self.rows {
                let suggested = suggestions.next().flatten().filter(|_| row.text().is_empty());
                row.aside =
                    suggested.map(|value| format!("suggested: {value}")).unwrap_or_default();
            }
        }
        if let (Purpose::Export(_), Some(preview)) = (&self.purpose, desk.current()) {
            self.match_name_and_format(desk, preview);
        }
    }

    /// Tries every changed row that can be read, so that the screen behind follows each key.
    pub fn redraft(&mut self, desk: &Desk) {
        let (Purpose::Action | Purpose::Terms, Some(current)) = (&self.purpose, desk.current())
        else {
            return;
        };
        let mut action = current.scenario.terms.action.clone();
        (self.doubt, self.edits) = (None, Vec::new());
        for (at, row) in self.rows.iter_mut().enumerate() {
            let Some(field) = row.field else { continue };
            row.hidden =
                matches!(self.purpose, Purpose::Action) && !field.is_needed_by(action.as_ref());
            if row.hidden || !row.edited {
                continue;
            }
            let parsed = field.parse(row.text());
            if field == Field::Action {
                action =
                    if let Ok(Edit::Action(typed)) = &parsed { Some(typed.clone()) } else { None };
            }
            match parsed {
                Ok(edit) => self.edits.push(edit),
                Err(why) => drop(self.doubt.get_or_insert((at, why))),
            }
        }

        // A half-typed action keeps the last whole one's ladder in view.
        if action.is_some() || self.draft.is_none() {
            self.draft = desk.try_edits(&self.edits).map(|resolved| Box::new(resolved.into()));
        }
    }

    /// A typed name's ending picks the format; a picked format changes the name's ending.
    fn match_name_and_format(&mut self, desk: &Desk, preview: &Preview) {
        let ([name, format, what], Purpose::Export(client)) =
            (self.rows.as_mut_slice(), &self.purpose)
        else {
            return;
        };
        what.hint = Export::named(what.text()).hint(client.as_ref());
        if self.focus == 2 && !format.edited && !name.edited {
            let usual = Export::named(what.text()).usual_format(preview);
            format.entry = Entry::holding(usual.name().to_owned());
        }
        let Some(chosen) = Format::named(format.text()) else { return };
        match Format::of_path(Path::new(name.text())) {
            Some(named) if self.focus == 0 && named.extension() != chosen.extension() => {
                format.entry = Entry::holding(named.name().to_owned())
            }
            _ if self.focus == 0 => {}
            _ if !name.edited => {
                *name = Row::new(
                    "File",
                    Export::named(what.text()).suggested(
                        &preview.scenario,
                        client.as_ref(),
                        chosen,
                        &desk.settings,
                    ),
                    name.hint.clone(),
                )
            }
            Some(_) => {
                name.entry = Entry::holding(
                    Path::new(name.text())
                        .with_extension(chosen.extension())
                        .to_string_lossy()
                        .into_owned(),
                )
            }
            None => {}
        }
    }
}

/// The text with its last word completed to a kind. A kind that has no terms yet gives way to the next.
fn completed(text: &str) -> Option<String> {
    let (done, last) = text.split_at(text.rfind('+').map_or(0, |at| at + 1));
    let word = last.trim().to_lowercase();
    let mut kinds = Kind::ALL.into_iter().cycle().take(Kind::ALL.len() + 1);
    let kind = kinds.find(|kind| kind.name().starts_with(&word))?;
    let is_whole = kind.name() == word;
    if is_whole && kind.ends_contracts() && !last.ends_with(' ') {
        return None;
    }
    let kind = if is_whole && last.ends_with(' ') { kinds.next()? } else { kind };
    Some(format!("{done}{}{} ", if done.is_empty() { "" } else { " " }, kind.name()))
}
