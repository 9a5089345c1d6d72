//! A question to the learner, the line for its answer, and the mark.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Clear;

use super::{Drawn, page, text_input};
use crate::present::pages::Block;
use crate::tui::learning::quiz::{Quiz, QuizKind};
use crate::tui::state::State;

const SCORES_WIDTH: u16 = 26;

/// How far to the right of its label the answer is typed.
const ANSWER_INDENT: u16 = 8;

pub fn draw(frame: &mut Frame, mut area: Rect, quiz: &Quiz, state: &State) -> Drawn {
    frame.render_widget(Clear, area);
    if matches!(quiz.kind, QuizKind::Drill(_))
        && area.width >= 100
        && let Some(course) = &state.learning.course
    {
        let [rest, side] = Layout::horizontal([Fill(1), Length(SCORES_WIDTH)]).areas(area);
        page::draw(frame, side, "So far", &[Block::Table(course.trainer.scores())], state);
        area = rest;
    }

    let pane = state.theme.dialog(&quiz.title);
    let inner = pane.inner(area);
    let mut lines = page::lines(&quiz.drill.blocks(), inner.width, state);
    let answer_line = lines.len();
    lines.push(Line::styled("Answer", state.theme.accent));
    if let Some(error) = &quiz.error {
        lines.extend(page::error_lines(error, inner.width, state));
    }
    lines.extend(page::lines(&under_the_answer(quiz, state), inner.width, state));

    // In a small window the start of the question gives way to the answer and its working.
    let scroll = lines.len().saturating_sub(inner.height.into()).min(answer_line);
    page::draw_lines(frame, area, pane, lines, scroll, "");

    let answer_area = inner.intersection(Rect {
        x: inner.x + ANSWER_INDENT,
        y: inner.y + (answer_line - scroll) as u16,
        width: inner.width.saturating_sub(ANSWER_INDENT),
        height: 1,
    });
    if quiz.marked.is_none() {
        text_input::draw_focused(frame, answer_area, &quiz.input, state);
    } else {
        text_input::draw_idle(frame, answer_area, &quiz.input, state);
    }
    Drawn::default()
}

/// The mark and its working, or else when the mark will come.
fn under_the_answer<'a>(quiz: &Quiz, state: &State) -> Vec<Block<'a>> {
    let Some(marked) = &quiz.marked else {
        let hint = match quiz.kind {
            QuizKind::Rehearsal => "Esc goes back to look again. The marks come in the debrief.",
            QuizKind::Test => "Enter alone skips a question. The marks come at the end.",
            QuizKind::Lesson { .. } | QuizKind::Drill(_) => return Vec::new(),
        };
        return vec![Block::Gap, Block::hint(hint)];
    };

    let mut blocks = quiz.drill.verdict(marked, state.desk.grouping());
    if !marked.right
        && let Some(course) = &state.learning.course
        && let Some(index) = quiz.lesson_index(&state.learning)
        && let Some(lesson) = course.lessons.get(index)
    {
        blocks.push(Block::hint(format!("l opens the lesson: {}.", lesson.title)));
    }
    blocks
}
