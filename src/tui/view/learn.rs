//! The Learn tab: the path, a lesson with its example's ladder beside it, a question, and a rehearsal's panel.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Clear;

use super::ladder::Chain;
use super::table::Shown;
use super::{Drawn, form, ladder, page};
use crate::learn::Lesson;
use crate::present::pages::Block;
use crate::present::tables::NetHeld;
use crate::tui::dialog::Dialog;
use crate::tui::keys::{Command, bindings};
use crate::tui::learning::Course;
use crate::tui::learning::quiz::{Quiz, QuizKind};
use crate::tui::state::State;
use crate::tui::work::Tab;

const PATH_WIDTH: u16 = 38;
const SCORES_WIDTH: u16 = 26;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let Some(learning) = &state.learning.course else { return Drawn::default() };
    match learning.lesson() {
        Some(open) => lesson(frame, area, learning, open, state),
        None => overview(frame, area, learning, state),
    }
}

fn path(frame: &mut Frame, area: Rect, learning: &Course, state: &State) -> Drawn {
    let path = learning.path();
    let style = |at: usize| {
        if path.rows.get(at).is_some_and(|row| row.is_done) {
            state.theme.good
        } else {
            Style::new()
        }
    };
    Shown::new(&path.table(), learning.selected, &style).in_pane(frame, area, "The path", state)
}

fn overview(frame: &mut Frame, area: Rect, learning: &Course, state: &State) -> Drawn {
    if area.width < 2 * PATH_WIDTH {
        return path(frame, area, learning, state);
    }
    let [left, right] = Layout::horizontal([Length(PATH_WIDTH), Fill(1)]).areas(area);
    if let Some(row) = learning.path().rows.get(learning.selected) {
        let about = row.stop.about(&learning.lessons);
        let height = page::lines(&about, right.width - 4, state).len() as u16 + 2;
        let [above, below] = Layout::vertical([Length(height.max(7)), Fill(1)]).areas(right);
        page::draw(frame, above, row.title.trim(), &about, 0, state);
        let scores = [Block::Table(learning.trainer.scores())];
        if usize::from(below.height) >= page::lines(&scores, below.width, state).len() + 2 {
            page::draw(frame, below, "Answers in lessons and drills", &scores, 0, state);
        }
    }
    path(frame, left, learning, state)
}

fn lesson(
    frame: &mut Frame,
    area: Rect,
    learning: &Course,
    lesson: &Lesson,
    state: &State,
) -> Drawn {
    let (contents, beside) = match area.width {
        150.. => (PATH_WIDTH, 52),
        100.. => (0, 40),
        70.. => (0, 26),
        _ => (0, 0),
    };
    let [left, middle, right] =
        Layout::horizontal([Length(contents), Fill(1), Length(beside)]).areas(area);
    if contents > 0 {
        path(frame, left, learning, state);
    }
    if beside > 0 {
        let chain = Chain {
            preview: &lesson.preview,
            place: lesson.place,
            has_cursor: true,
            held: &NetHeld::default(),
        };
        ladder::strikes(frame, right, chain, state);
    }
    let pane = state.theme.page(&format!(
        "Lesson {} of {}: {}",
        learning.selected + 1,
        learning.lessons.len(),
        lesson.title
    ));
    let mut blocks = lesson.blocks(state.desk.grouping());
    blocks.extend([Block::Gap, Block::hint("Space asks you about this lesson.")]);
    let lines = page::lines(&blocks, pane.inner(middle).width, state);
    page::scrolled(frame, middle, pane, lines, state.work.line(Tab::Learn), "Space: more")
}

/// What follows the line that is typed in.
fn outcome<'a>(asking: &Quiz, state: &State) -> Vec<Block<'a>> {
    let Some(marked) = &asking.marked else {
        return match asking.kind {
            QuizKind::Rehearsal => {
                vec![
                    Block::Gap,
                    Block::hint("Esc goes back to look again. The marks come in the debrief."),
                ]
            }
            QuizKind::Test => vec![
                Block::Gap,
                Block::hint("Enter alone skips a question. The marks come at the end."),
            ],
            QuizKind::Lesson { .. } | QuizKind::Drill(_) => Vec::new(),
        };
    };
    let mut blocks = asking.drill.verdict(marked, state.desk.grouping());
    let lesson = asking
        .lesson_index(&state.learning)
        .and_then(|at| state.learning.course.as_ref()?.lessons.get(at));
    blocks.extend(
        lesson
            .filter(|_| !marked.right)
            .map(|lesson| Block::hint(format!("l opens the lesson: {}.", lesson.title))),
    );
    blocks
}

pub fn asking(frame: &mut Frame, area: Rect, asking: &Quiz, state: &State) -> Drawn {
    frame.render_widget(Clear, area);
    let learning = state
        .learning
        .course
        .as_ref()
        .filter(|_| matches!(asking.kind, QuizKind::Drill(_)) && area.width >= 100);
    let [main, side] =
        Layout::horizontal([Fill(1), Length(learning.map_or(0, |_| SCORES_WIDTH))]).areas(area);
    if let Some(learning) = learning {
        page::draw(frame, side, "So far", &[Block::Table(learning.trainer.scores())], 0, state);
    }
    let pane = state.theme.dialog(&asking.title);
    let inner = pane.inner(main);
    let mut lines = page::lines(&asking.drill.blocks(), inner.width, state);
    let row = lines.len();
    lines.push(Line::styled("Answer", state.theme.accent));
    lines.extend(
        asking.error.iter().flat_map(|error| {
            page::wrapped(error, "! ", "  ", inner.width.into(), state.theme.bad)
        }),
    );
    lines.extend(page::lines(&outcome(asking, state), inner.width, state));
    // In a small window the start of the question gives way to the answer and its working.
    let hidden = lines.len().saturating_sub(inner.height.into()).min(row);
    page::scrolled(frame, main, pane, lines, hidden, "");
    let line = Rect {
        x: inner.x + 8,
        y: inner.y + (row - hidden) as u16,
        width: inner.width.saturating_sub(8),
        height: 1,
    };
    form::entry(frame, line.intersection(inner), &asking.input, asking.marked.is_none(), state);
    Drawn::default()
}

/// A line across the window, with some keys at its end.
fn bar(title: &str, keys: &str, width: usize, state: &State) -> Line<'static> {
    let room = width.saturating_sub(keys.len());
    let title = crate::write::cut(format!(" {title}"), room.saturating_sub(1));
    Line::from(Span::styled(format!("{title:room$}{keys}"), state.theme.warning.reversed()))
}

/// The demo's bar, or a rehearsal's with its task and any hint below it.
pub fn panel(state: &State, width: u16) -> Vec<Line<'static>> {
    if state.practice.is_demo() {
        let title = "DEMO: all of it is made up. One client's position has a break.";
        return vec![bar(title, "Ctrl-C leaves ", width.into(), state)];
    }
    let Some((rehearsal, task)) =
        state.practice.rehearsal().and_then(|rehearsal| Some((rehearsal, rehearsal.task()?)))
    else {
        return Vec::new();
    };
    let (theme, width) = (&state.theme, usize::from(width));
    let keys = format!(
        "{} answer  {} hint ",
        bindings::key_of(Command::AnswerTask),
        bindings::key_of(Command::Hint)
    );
    let mut lines = vec![bar(&rehearsal.title(), &keys, width, state)];
    if !matches!(state.dialogs.top(), Some(Dialog::Quiz(open)) if matches!(open.kind, QuizKind::Rehearsal))
    {
        lines.extend(page::wrapped(&task.drill.question, " ", " ", width - 1, theme.strong));
    }
    lines.extend(
        rehearsal
            .hint()
            .iter()
            .flat_map(|hint| page::wrapped(hint, " → ", "   ", width - 1, Style::new().italic())),
    );
    lines
}
