//! One line of typed text.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

#[derive(Debug, Clone, Default)]
pub struct TextInput {
    /// The text and its cursor.
    pub editor: Input,
    /// The text was put there for the user, so typing replaces it. Any other key keeps it.
    pub is_offered: bool,
}

impl TextInput {
    /// Text that typing replaces.
    pub fn offering(text: String) -> Self {
        Self { is_offered: !text.is_empty(), editor: Input::new(text) }
    }

    /// Text that typing adds to.
    pub fn holding(text: String) -> Self {
        Self { is_offered: false, editor: Input::new(text) }
    }

    pub fn text(&self) -> &str {
        self.editor.value()
    }

    /// Returns whether the text changed.
    pub fn type_key(&mut self, key: KeyEvent) -> bool {
        let Some(request) = request_of(key) else { return false };

        // A space or a plus adds to offered text, so that `bonus 1:2` can go on to `+ split 2:1`.
        let starts_anew = matches!(request, InputRequest::InsertChar(c) if !" +".contains(c));
        if self.is_offered && starts_anew {
            self.editor.reset();
        }
        self.is_offered = false;
        self.editor.handle(request).is_some_and(|changed| changed.value)
    }
}

fn request_of(key: KeyEvent) -> Option<InputRequest> {
    // Ctrl with Alt is how Windows reports AltGr.
    let is_alt_gr = key.modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT);
    match key.code {
        KeyCode::Char(character) if is_alt_gr => Some(InputRequest::InsertChar(character)),
        _ => to_input_request(&Event::Key(key)),
    }
}
