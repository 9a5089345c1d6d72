//! The Learn tab: the path, or a lesson with its example's ladder beside it.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;

use super::ladder::ExpiryLadder;
use super::table::TableView;
use super::{Drawn, page};
use crate::learn::Lesson;
use crate::present::pages::Block;
use crate::present::tables::NetHeld;
use crate::tui::learning::Course;
use crate::tui::state::State;
use crate::tui::work::Tab;

const PATH_WIDTH: u16 = 38;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let Some(course) = &state.learning.course else { return Drawn::default() };
    match course.lesson() {
        Some(lesson) => draw_lesson(frame, area, course, lesson, state),
        None => draw_overview(frame, area, course, state),
    }
}

fn draw_path(frame: &mut Frame, area: Rect, course: &Course, state: &State) -> Drawn {
    let path = course.path();
    TableView::new(&path.table(), course.selected)
        .styled(&|row| match path.rows.get(row) {
            Some(row) if row.is_done => state.theme.good,
            _ => Style::new(),
        })
        .draw_titled(frame, area, "The path", state)
}

/// The path, and where there is room what its selected step is about, and the scores.
fn draw_overview(frame: &mut Frame, area: Rect, course: &Course, state: &State) -> Drawn {
    if area.width < 2 * PATH_WIDTH {
        return draw_path(frame, area, course, state);
    }
    let [left, right] = Layout::horizontal([Length(PATH_WIDTH), Fill(1)]).areas(area);

    if let Some(row) = course.path().rows.get(course.selected) {
        let about = row.stop.about(&course.lessons);
        let height = page::height(&about, right.width, state).max(7);
        let [above, below] = Layout::vertical([Length(height), Fill(1)]).areas(right);
        page::draw(frame, above, row.title.trim(), &about, state);

        let scores = [Block::Table(course.trainer.scores())];
        if below.height >= page::lines(&scores, below.width, state).len() as u16 + page::PANE_ENDS {
            page::draw(frame, below, "Answers in lessons and drills", &scores, state);
        }
    }
    draw_path(frame, left, course, state)
}

fn draw_lesson(
    frame: &mut Frame,
    area: Rect,
    course: &Course,
    lesson: &Lesson,
    state: &State,
) -> Drawn {
    let (path_width, ladder_width) = match area.width {
        150.. => (PATH_WIDTH, 52),
        100.. => (0, 40),
        70.. => (0, 26),
        _ => (0, 0),
    };
    let [left, middle, right] =
        Layout::horizontal([Length(path_width), Fill(1), Length(ladder_width)]).areas(area);

    if path_width > 0 {
        draw_path(frame, left, course, state);
    }
    if ladder_width > 0 {
        let ladder = ExpiryLadder {
            preview: &lesson.preview,
            place: lesson.place,
            has_cursor: true,
            held: &NetHeld::default(),
        };
        ladder.draw(frame, right, state);
    }

    let number = course.selected + 1;
    let title = format!("Lesson {number} of {}: {}", course.lessons.len(), lesson.title);
    let pane = state.theme.page(&title);
    let mut blocks = lesson.blocks(state.desk.grouping());
    blocks.extend([Block::Gap, Block::hint("Space asks you about this lesson.")]);

    let lines = page::lines(&blocks, pane.inner(middle).width, state);
    page::draw_lines(frame, middle, pane, lines, state.work.line(Tab::Learn), "Space: more")
}
