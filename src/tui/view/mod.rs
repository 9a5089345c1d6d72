//! Drawing. It reads the state and changes nothing.
//!
//! From the top, a frame has the header, the body, the status line, the footer, and in a rehearsal
//! or the demo a panel. The body is a tab or the home screen, with any dialogs over it.

mod accounts;
mod changes;
mod chart;
mod check;
mod columns;
mod dialogs;
mod files;
mod footer;
mod form;
mod header;
mod home;
mod ladder;
mod learn;
mod page;
mod practice;
mod quiz;
mod table;
mod tabs;
mod text_input;
mod theme;
mod what_if;

pub use footer::activity;
pub use header::tab_at;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::widgets::{Paragraph, Wrap};
use table::ClickableRows;
pub use theme::Theme;

use super::state::State;

const LEAST_WIDTH: u16 = 44;
const LEAST_HEIGHT: u16 = 14;

/// A sliver of a tab, lower than this, is of no use behind a form.
const LEAST_TAB_HEIGHT: u16 = 4;

/// What only drawing can measure, about whatever has the keyboard.
#[derive(Debug, Clone, Copy, Default)]
pub struct Drawn {
    /// How far a page can scroll.
    pub most_scroll: Option<usize>,
    /// How many lines PgUp and PgDn move.
    pub page_height: usize,
    /// The window's width.
    pub width: u16,
    pub clickable: Option<ClickableRows>,
}

pub fn draw(frame: &mut Frame, state: &State) -> Drawn {
    if let Some(front) = state.practice.in_front() {
        return draw(frame, front);
    }

    let area = frame.area();
    if area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT {
        let text = format!(
            "The window is too small. exdate needs {LEAST_WIDTH}x{LEAST_HEIGHT}, and is best from \
             80x24."
        );
        frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
        return Drawn::default();
    }

    let status = footer::status(state, area.width);
    let panel = practice::panel(state, area.width);
    let [top, body, status_area, keys_area, panel_area] = Layout::vertical([
        Length(2),
        Fill(1),
        Length(status.len() as u16),
        Length(1),
        Length((panel.len() as u16).min(area.height / 4)),
    ])
    .areas(area);

    match state.dialogs.search() {
        Some(search) if state.dialogs.quiz().is_none() => {
            home::draw_header(frame, top, search, state);
        }
        _ => header::draw(frame, top, state),
    }
    frame.render_widget(Paragraph::new(status), status_area);
    frame.render_widget(Paragraph::new(footer::keys(state, area.width)), keys_area);
    frame.render_widget(Paragraph::new(panel), panel_area);

    Drawn { width: area.width, ..draw_body(frame, body, state) }
}

/// A count of lines as a height. It is capped, so that borders can be added without overflow.
fn height_of(lines: usize) -> u16 {
    lines.min(1_000) as u16
}

/// Draws from the back to the front, and returns the measures of what is in front.
fn draw_body(frame: &mut Frame, body: Rect, state: &State) -> Drawn {
    // A form docks under the tab and leaves it the rest, so that what it previews stays in sight.
    let docked = state.dialogs.forms().next_back();
    let dock_height = docked.map_or(0, |form| form::height(form, body, state));
    let [behind, dock] = Layout::vertical([Fill(1), Length(dock_height)]).areas(body);

    let mut drawn = match state.dialogs.search() {
        _ if behind.height < LEAST_TAB_HEIGHT => Drawn::default(),
        Some(search) => home::draw(frame, behind, search, state),
        None => tabs::draw(frame, behind, state),
    };
    if let Some(form) = docked {
        drawn = form::draw(frame, dock, form, state);
    }
    dialogs::draw_floating(frame, body, state).unwrap_or(drawn)
}
