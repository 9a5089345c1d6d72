//! The dialogs that float over a tab.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Clear;

use super::{Drawn, changes, chart, columns, form, learn, page, table};
use crate::model::text::harmless;
use crate::present::pages::Block;
use crate::tui::dialog::{BrowseFor, Browser, CommandList, Dialog, TextInput};
use crate::tui::state::State;

const WIDEST: u16 = 100;

/// `None` for a form, which is docked, and for the home screen.
pub fn draw(frame: &mut Frame, body: Rect, dialog: &Dialog, state: &State) -> Option<Drawn> {
    let tall = body.centered(Length(WIDEST), Length(32));
    match dialog {
        Dialog::Form(_) | Dialog::Home(_) => None,
        Dialog::Changes(view) => Some(changes::draw(frame, body, view, state)),
        Dialog::Browser(open) => Some(browser(frame, tall, open, state)),
        Dialog::Commands(list) => Some(commands(frame, tall, list, state)),
        Dialog::Columns(open) => {
            Some(columns::draw(frame, body.centered(Length(120), Length(44)), open, state))
        }
        Dialog::Page(reader) => {
            Some(fitted(frame, body, reader.title, &reader.blocks, reader.scroll, state))
        }
        Dialog::Confirm(question) => {
            Some(fitted(frame, body, "Confirm", &question.blocks(state.desk.grouping()), 0, state))
        }
        Dialog::Charts(charts) => Some(chart::draw(frame, body, charts.first()?, state)),
        Dialog::Quiz(open) => Some(learn::asking(frame, body, open, state)),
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
    typed: (&TextInput, &str),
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
    let title = if browser.purpose == BrowseFor::Comparing {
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
    let lines = browser.names.iter().map(|name| match name.as_str() {
        "" => ("(this whole folder, with all its days)".to_owned(), Style::new()),
        folder if folder.ends_with(std::path::is_separator) => {
            (harmless(folder).into_owned(), state.theme.strong)
        }
        file => (harmless(file).into_owned(), Style::new()),
    });
    table::list(frame, list, lines, browser.selected, state)
}

fn commands(frame: &mut Frame, area: Rect, commands: &CommandList, state: &State) -> Drawn {
    let shown = commands.shown();
    let bottom =
        if shown.is_empty() { "No command has those words." } else { "Next time, press its key." };
    let typed = (&commands.input, "type a word, such as export");
    let list =
        prompted(frame, area, "Commands", typed, Line::styled(bottom, state.theme.quiet), state);

    let lines = shown
        .iter()
        .map(|listed| (format!("{:8}{}", listed.key, listed.description), Style::new()));
    table::list(frame, list, lines, commands.selected, state)
}
