//! One labelled line of a form: text to type, or a choice among words.

use crossterm::event::{KeyCode, KeyEvent};

use crate::model::Scenario;
use crate::present::Field;
use crate::tui::cursor::cycled;
use crate::tui::dialog::TextInput;

pub struct FormRow {
    pub label: String,
    pub input: TextInput,
    pub hint: String,
    /// A remark after the value, such as the line that it was read from.
    pub aside: String,
    /// If there are any choices, the text is always one of them.
    pub choices: Vec<&'static str>,
    pub is_hidden: bool,
    /// The input of the scenario that the row changes.
    pub(super) field: Option<Field>,
    /// The user has typed in the row. It stays set even if the text ends up as it was.
    pub(super) is_edited: bool,
}

impl FormRow {
    pub(super) fn new(
        label: impl Into<String>,
        text: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self {
            label: label.into(),
            input: TextInput::offering(text.into()),
            hint: hint.into(),
            aside: String::new(),
            choices: Vec::new(),
            is_hidden: false,
            field: None,
            is_edited: false,
        }
    }

    pub(super) fn of_field(field: Field, scenario: &Scenario) -> Self {
        let row = Self::new(field.label(), field.text_in(scenario), field.hint());
        Self { choices: field.choices(), field: Some(field), ..row }
    }

    pub(super) fn with_choices(self, choices: Vec<&'static str>) -> Self {
        Self { choices, ..self }
    }

    pub(super) fn with_aside(self, aside: impl Into<String>) -> Self {
        Self { aside: aside.into(), ..self }
    }

    pub fn text(&self) -> &str {
        self.input.text()
    }

    /// Replaces the text, as if the user had typed it.
    pub(super) fn replace(&mut self, text: impl Into<String>) {
        self.input = TextInput::holding(text.into());
        self.is_edited = true;
    }

    pub(super) fn type_key(&mut self, key: KeyEvent) {
        if self.choices.is_empty() {
            self.is_edited |= self.input.type_key(key);
        } else if let Some(choice) = self.choice_by(key) {
            self.replace(choice);
        }
    }

    /// Arrows and Space go round the choices. A letter picks the first that starts with it.
    fn choice_by(&self, key: KeyEvent) -> Option<String> {
        let choice = match key.code {
            KeyCode::Left => cycled(&self.choices, self.text(), -1),
            KeyCode::Right | KeyCode::Char(' ') => cycled(&self.choices, self.text(), 1),
            KeyCode::Char(letter) => {
                let either_case = [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()];
                self.choices.iter().find(|choice| choice.starts_with(either_case))?
            }
            _ => return None,
        };
        Some(choice.to_owned())
    }
}
