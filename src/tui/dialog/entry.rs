//! One line of typed text.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

#[derive(Debug, Clone, Default)]
pub struct Entry {
    pub input: Input,
    /// The text was put there for the user, so typing replaces it. Any other key keeps it.
    pub offered: bool,
}

impl Entry {
    pub fn offering(text: String) -> Self {
        Self { offered: !text.is_empty(), input: Input::new(text) }
    }

    pub fn holding(text: String) -> Self {
        Self { offered: false, input: Input::new(text) }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Returns whether the text changed.
    pub fn type_key(&mut self, key: KeyEvent) -> bool {
        let request = match key.code {
            KeyCode::Char(c)
                if key.modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT) =>
            {
                Some(InputRequest::InsertChar(c))
            }
            _ => to_input_request(&Event::Key(key)),
        };
        let Some(request) = request else { return false };
        if std::mem::take(&mut self.offered)
            && matches!(request, InputRequest::InsertChar(c) if !" +".contains(c))
        {
            self.input.reset();
        }
        self.input.handle(request).is_some_and(|changed| changed.value)
    }
}
