//! A line that is typed in.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use crate::model::text::harmless;
use crate::tui::dialog::TextInput;
use crate::tui::state::State;

/// Draws the text of an input that does not have the keyboard.
pub fn draw_idle(frame: &mut Frame, area: Rect, input: &TextInput, state: &State) {
    let text = Span::styled(harmless(input.text()), state.theme.strong);
    frame.render_widget(Paragraph::new(text), area);
}

/// Draws the text scrolled to its cursor, and puts the terminal's cursor there.
pub fn draw_focused(frame: &mut Frame, area: Rect, input: &TextInput, state: &State) {
    let scroll = input.editor.visual_scroll(usize::from(area.width).saturating_sub(1));
    let style = if input.is_offered { state.theme.selected } else { state.theme.strong };
    let text = Span::styled(harmless(input.text()), style);
    frame.render_widget(Paragraph::new(text).scroll((0, scroll as u16)), area);

    if !area.is_empty() {
        let column = input.editor.visual_cursor().saturating_sub(scroll) as u16;
        frame.set_cursor_position((area.x + column.min(area.width - 1), area.y));
    }
}

/// Says what to type, while nothing is typed.
pub fn draw_placeholder(
    frame: &mut Frame,
    area: Rect,
    input: &TextInput,
    placeholder: &str,
    state: &State,
) {
    if input.text().is_empty() {
        frame.render_widget(Line::styled(placeholder, state.theme.quiet), area);
    }
}
