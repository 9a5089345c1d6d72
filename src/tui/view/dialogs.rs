//! The dialogs that float over a tab.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph};

use super::{Drawn, changes, chart, columns, form, learn, page, table};
use crate::model::text::harmless;
use crate::present::pages::Block;
use crate::tui::dialog::{Browser, Dialog, Entry, Wanted};
use crate::tui::state::State;

const WIDEST: u16 = 100;

/// `None` for a form, which is docked, and for the home screen.
pub fn draw(frame: &mut Frame, body: Rect, dialog: &Dialog, state: &State) -> Option<Drawn> {
    let tall = body.centered(Length(WIDEST), Length(32));
    match dialog {
        Dialog::Form(_) | Dialog::Home(_) => None,
        Dialog::Changes(view) => Some(changes::draw(frame, body, view, state)),
        Dialog::Browser(open) => Some(browser(frame, tall, open, state)),
        Dialog::Columns(open) => {
            Some(columns::draw(frame, body.centered(Length(120), Length(44)), open, state))
        }
        Dialog::Reader(reader) => {
            Some(fitted(frame, body, reader.title, &reader.blocks, reader.scroll, state))
        }
        Dialog::Question(question) => {
            Some(fitted(frame, body, "Confirm", &question.blocks(state.desk.grouping()), 0, state))
        }
        Dialog::Charts(charts) => Some(chart::draw(frame, body, charts.first()?, state)),
        Dialog::Asking(open) => Some(learn::asking(frame, body, open, state)),
    }
}

/// A page no taller than its text.
fn fitted(
    frame: &mut Frame,
    body: Rect,
    title: &str,
    blocks: &[Block],
    scroll: usize,
    state: &State,
) -> Drawn {
    let lines = page::lines(blocks, body.width.min(WIDEST) - 4, state);
    let area = body.centered(Length(WIDEST), Length(lines.len().min(1_000) as u16 + 2));
    frame.render_widget(Clear, area);
    page::scrolled(frame, area, state.theme.dialog(title), lines, scroll, "↓ more")
}

/// A dialog with a line to type in at the top and a line at the bottom. Returns the room between them.
fn prompted(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    typed: (&Entry, &str),
    bottom: Line,
    state: &State,
) -> Rect {
    let pane = state.theme.dialog(title);
    let [top, _, list, last] =
        Layout::vertical([Length(1), Length(u16::from(area.height > 12)), Fill(1), Length(1)])
            .areas(pane.inner(area));
    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);
    let [prompt, line] = Layout::horizontal([Length(2), Fill(1)]).areas(top);
    frame.render_widget(Line::styled("›", state.theme.accent), prompt);
    if typed.0.text().is_empty() {
        frame.render_widget(Line::styled(typed.1, state.theme.quiet), line);
    }
    form::entry(frame, line, typed.0, true, state);
    frame.render_widget(bottom, last);
    list
}

fn browser(frame: &mut Frame, area: Rect, browser: &Browser, state: &State) -> Drawn {
    let title = if browser.wanted == Wanted::ToCompare {
        "Open the contracts or the book of the ex-date or later"
    } else {
        "Open a file or folder"
    };
    let bottom = match &browser.error {
        Some(error) => Line::styled(format!("! {error}"), state.theme.bad),
        None if browser.names.is_empty() => {
            Line::styled("Nothing here is named like that.", state.theme.quiet)
        }
        None => Line::styled(
            "Contracts, lots, limits, action lists, circulars, positions, scenarios",
            state.theme.quiet,
        ),
    };
    let list = prompted(
        frame,
        area,
        title,
        (&browser.input, "type a path, or choose below"),
        bottom,
        state,
    );
    let rows = usize::from(list.height);
    let names = browser
        .names
        .iter()
        .enumerate()
        .skip(table::first_shown(browser.selected, rows, browser.names.len()))
        .take(rows);
    let lines = names.map(|(at, name)| {
        let style =
            if name.ends_with(std::path::is_separator) { state.theme.strong } else { Style::new() };
        let name = if name.is_empty() {
            "(this whole folder, with all its days)".to_owned()
        } else {
            harmless(name).into_owned()
        };
        table::list_line(name, at == browser.selected, list.width, style, state)
    });
    frame.render_widget(Paragraph::new(lines.collect::<Vec<_>>()), list);
    Drawn { rows, ..Drawn::default() }
}
