//! The panel at the bottom of a rehearsal or the demo.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::page;
use crate::tui::dialog::Dialog;
use crate::tui::keys::{Command, bindings};
use crate::tui::learning::quiz::QuizKind;
use crate::tui::state::State;
use crate::write::cut_to_width;

/// The demo's bar, or a rehearsal's with its task and any hint below it.
pub fn panel(state: &State, width: u16) -> Vec<Line<'static>> {
    let width = usize::from(width);
    if state.practice.is_demo() {
        let title = "DEMO: all of it is made up. One client's position has a break.";
        return vec![bar(title, "Ctrl-C leaves ", width, state)];
    }
    let Some(rehearsal) = state.practice.rehearsal() else { return Vec::new() };
    let Some(task) = rehearsal.task() else { return Vec::new() };

    let answer_key = bindings::key_of(Command::AnswerTask);
    let hint_key = bindings::key_of(Command::Hint);
    let keys = format!("{answer_key} answer  {hint_key} hint ");
    let mut lines = vec![bar(&rehearsal.title(), &keys, width, state)];

    if !is_task_on_show(state) {
        lines.extend(page::wrapped(&task.drill.question, " ", " ", width - 1, state.theme.strong));
    }
    if let Some(hint) = &rehearsal.hint() {
        lines.extend(page::wrapped(hint, " → ", "   ", width - 1, Style::new().italic()));
    }
    lines
}

/// Whether the dialog for the task's answer is on top, which has the question itself.
fn is_task_on_show(state: &State) -> bool {
    let Some(Dialog::Quiz(quiz)) = state.dialogs.top() else { return false };
    matches!(quiz.kind, QuizKind::Rehearsal)
}

/// A line across the window, with some keys at its end.
fn bar(title: &str, keys: &str, width: usize, state: &State) -> Line<'static> {
    let room = width.saturating_sub(keys.len());
    let title = cut_to_width(format!(" {title}"), room.saturating_sub(1));
    Line::from(Span::styled(format!("{title:room$}{keys}"), state.theme.warning.reversed()))
}
