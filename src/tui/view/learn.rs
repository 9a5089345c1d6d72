//! The Learn tab: a lesson with its example's ladder beside it, and the drills.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph};

use super::{Drawn, form, ladder, page, table};
use crate::present::pages::Block;
use crate::present::tables::NetHeld;
use crate::tui::dialog::Answer;
use crate::tui::state::{Learning, State, Tab};

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let Some((learning, lesson)) = state.learning.as_ref().zip(state.lesson()) else { return Drawn::default() };
    let (contents, beside) = match area.width {
        130.. => (26, 52),
        100.. => (0, 40),
        70.. => (0, 26),
        _ => (0, 0),
    };
    let [left, middle, right] = Layout::horizontal([Length(contents), Fill(1), Length(beside)]).areas(area);
    if contents > 0 {
        contents_and_scores(frame, left, learning, state);
    }
    if beside > 0 {
        ladder::strikes(frame, right, &lesson.preview, lesson.place, true, &NetHeld::default(), state);
    }
    let pane =
        state.theme.page(&format!("Lesson {} of {}: {}", learning.lesson + 1, learning.lessons.len(), lesson.title));
    let lines = page::lines(&lesson.blocks(state.desk.grouping()), pane.inner(middle).width, state);
    page::scrolled(frame, middle, pane, lines, state.line(Tab::Learn), "Space: more")
}

fn contents_and_scores(frame: &mut Frame, area: Rect, learning: &Learning, state: &State) {
    let [above, below] = Layout::vertical([Length(learning.lessons.len() as u16 + 2), Fill(1)]).areas(area);
    let titles = learning.lessons.iter().enumerate().map(|(at, lesson)| {
        table::list_line(
            format!("{:>2} {}", at + 1, lesson.title),
            at == learning.lesson,
            area.width - 2,
            Style::new(),
            state,
        )
    });
    frame.render_widget(Paragraph::new(titles.collect::<Vec<_>>()).block(state.theme.pane("Lessons")), above);
    page::draw(frame, below, "Drills", &[Block::Table(learning.trainer.scores())], 0, state);
}

pub fn drill(frame: &mut Frame, area: Rect, answer: &Answer, state: &State) -> Option<Drawn> {
    let trainer = &state.learning.as_ref()?.trainer;
    frame.render_widget(Clear, area);
    let [main, side] = Layout::horizontal([Fill(1), Length(if area.width >= 76 { 26 } else { 0 })]).areas(area);
    page::draw(frame, side, "So far", &[Block::Table(trainer.scores())], 0, state);
    let pane = state.theme.dialog(&trainer.title());
    let inner = pane.inner(main);
    let mut lines = page::lines(&trainer.question(), inner.width, state);
    let row = lines.len();
    lines.push(Line::styled("Answer", state.theme.accent));
    lines.extend(
        answer.error.iter().flat_map(|error| page::wrapped(error, "! ", "  ", inner.width.into(), state.theme.bad)),
    );
    lines.extend(page::lines(&trainer.verdict(), inner.width, state));
    // In a small window the start of the question gives way to the answer and its working.
    let hidden = lines.len().saturating_sub(inner.height.into()).min(row);
    page::scrolled(frame, main, pane, lines, hidden, "");
    let line =
        Rect { x: inner.x + 8, y: inner.y + (row - hidden) as u16, width: inner.width.saturating_sub(8), height: 1 };
    form::entry(frame, line.intersection(inner), &answer.input, !trainer.is_marked(), state);
    Some(Drawn::default())
}
