//! Drawing. It reads the state and changes nothing.

mod accounts;
mod changes;
mod chart;
mod chrome;
mod columns;
mod dialogs;
mod files;
mod form;
mod home;
mod ladder;
mod learn;
mod page;
mod table;
mod tabs;
mod theme;
mod whatif;

pub use chrome::{activity, tab_at};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Paragraph, Wrap};
pub use theme::Theme;

use super::dialog::Dialog;
use super::state::State;

const LEAST_WIDTH: u16 = 44;
const LEAST_HEIGHT: u16 = 14;

/// What only drawing can measure, about whatever has the keyboard.
#[derive(Debug, Clone, Copy, Default)]
pub struct Drawn {
    /// How far a page can scroll.
    pub most_scroll: Option<usize>,
    /// How many lines make a page.
    pub page_height: usize,
    pub width: u16,
    pub clickable: Option<Rows>,
}

/// Where the rows of a table or a list stand on screen.
#[derive(Debug, Clone, Copy)]
pub struct Rows {
    area: Rect,
    /// The first line in sight. A ruled line counts as one, and stands at `rule_at`.
    first: usize,
    rule_at: usize,
    len: usize,
    /// The cursor, which may be on a line above the first row.
    selected: isize,
}

impl Rows {
    /// How far the cursor must move to reach the row under a click.
    pub fn steps_to(self, column: u16, row: u16) -> Option<isize> {
        if !self.area.contains((column, row).into()) {
            return None;
        }
        let line = self.first + usize::from(row - self.area.y);
        let index = line - usize::from(line > self.rule_at);
        (line != self.rule_at && index < self.len).then(|| index.cast_signed() - self.selected)
    }
}

pub fn draw(frame: &mut Frame, state: &State) -> Drawn {
    if let Some(practice) = state.practice.in_front() {
        return draw(frame, practice);
    }
    let area = frame.area();
    if area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT {
        let text = format!(
            "The window is too small. exdate needs {LEAST_WIDTH}x{LEAST_HEIGHT}, and is best from 80x24."
        );
        frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
        return Drawn::default();
    }
    let (status, footer) = (chrome::status(state, area.width), chrome::footer(state, area.width));
    let panel = learn::panel(state, area.width);
    let heights = [
        Constraint::Length(2),
        Constraint::Fill(1),
        Constraint::Length(status.len() as u16),
        Constraint::Length(1),
        Constraint::Length((panel.len() as u16).min(area.height / 4)),
    ];
    let [top, body, status_area, footer_area, panel_area] = Layout::vertical(heights).areas(area);
    match state.dialogs.search().filter(|_| state.dialogs.quiz().is_none()) {
        Some(search) => home::top(frame, top, search, state),
        None => frame.render_widget(
            Paragraph::new(vec![
                chrome::header(state, area.width),
                chrome::tabs(state, area.width),
            ]),
            top,
        ),
    }
    frame.render_widget(Paragraph::new(status), status_area);
    frame.render_widget(Paragraph::new(footer), footer_area);
    frame.render_widget(Paragraph::new(panel), panel_area);
    // A form docks under the tab and leaves it the rest, so that what it previews stays in sight.
    let docked = state.dialogs.forms().next_back();
    let height = docked.map_or(0, |form| form::height(form, state, body));
    let [behind, dock] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(body);
    let mut drawn = match state.dialogs.search() {
        _ if behind.height < 4 => Drawn::default(),
        Some(search) => home::draw(frame, behind, search, state),
        None => tabs::draw(frame, behind, state),
    };
    if let Some(docked) = docked {
        drawn = form::draw(frame, dock, docked, state);
    }
    if state.dialogs.top().is_some_and(|top| !matches!(top, Dialog::Form(_) | Dialog::Home(_))) {
        frame.buffer_mut().set_style(body, state.theme.faded);
    }
    drawn =
        state.dialogs.top().and_then(|top| dialogs::draw(frame, body, top, state)).unwrap_or(drawn);
    Drawn { width: area.width, ..drawn }
}
