//! The dialogs that float over a tab.

use std::path::is_separator;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Clear;

use super::{Drawn, changes, chart, columns, height_of, page, quiz, table, text_input};
use crate::model::text::harmless;
use crate::present::pages::Block;
use crate::tui::dialog::{BrowseFor, Browser, CommandList, Dialog, TextInput};
use crate::tui::state::State;

const WIDEST: u16 = 100;

/// Fades the body and draws the dialog on top over it. A form, which is docked, and the home
/// screen do not float, and give `None`.
pub fn draw_floating(frame: &mut Frame, body: Rect, state: &State) -> Option<Drawn> {
    let dialog = state.dialogs.top()?;
    if !matches!(dialog, Dialog::Form(_) | Dialog::Home(_)) {
        frame.buffer_mut().set_style(body, state.theme.faded);
    }

    let picker_area = body.centered(Length(WIDEST), Length(32));
    let drawn = match dialog {
        Dialog::Form(_) | Dialog::Home(_) => return None,
        Dialog::Changes(view) => changes::draw(frame, body, view, state),
        Dialog::Browser(browser) => draw_browser(frame, picker_area, browser, state),
        Dialog::Commands(list) => draw_commands(frame, picker_area, list, state),
        Dialog::Columns(dialog) => {
            columns::draw(frame, body.centered(Length(120), Length(44)), dialog, state)
        }
        Dialog::Page(page) => draw_page(frame, body, page.title, &page.blocks, page.scroll, state),
        Dialog::Confirm(confirmation) => {
            let blocks = confirmation.blocks(state.desk.grouping());
            draw_page(frame, body, "Confirm", &blocks, 0, state)
        }
        Dialog::Charts(charts) => chart::draw(frame, body, charts.first()?, state),
        Dialog::Quiz(quiz) => quiz::draw(frame, body, quiz, state),
    };
    Some(drawn)
}

/// A page in the middle of the body, no taller than its text.
fn draw_page(
    frame: &mut Frame,
    body: Rect,
    title: &str,
    blocks: &[Block],
    scroll: usize,
    state: &State,
) -> Drawn {
    let lines = page::lines(blocks, body.width.min(WIDEST) - page::PANE_SIDES, state);
    let height = height_of(lines.len()) + page::PANE_ENDS;
    let area = body.centered(Length(WIDEST), Length(height));

    frame.render_widget(Clear, area);
    page::draw_lines(frame, area, state.theme.dialog(title), lines, scroll, "↓ more")
}

/// The frame of a list that is searched: a line to type in at the top, and a remark at the bottom.
struct Picker<'a> {
    title: &'a str,
    input: &'a TextInput,
    placeholder: &'a str,
    remark: Line<'a>,
}

impl Picker<'_> {
    /// Returns the room that is left for the list.
    fn draw(self, frame: &mut Frame, area: Rect, state: &State) -> Rect {
        let pane = state.theme.dialog(self.title);
        let gap = u16::from(area.height > 12);
        let [top, _, list, bottom] =
            Layout::vertical([Length(1), Length(gap), Fill(1), Length(1)]).areas(pane.inner(area));
        frame.render_widget(Clear, area);
        frame.render_widget(pane, area);

        let [prompt, line] = Layout::horizontal([Length(2), Fill(1)]).areas(top);
        frame.render_widget(Line::styled("›", state.theme.accent), prompt);
        text_input::draw_placeholder(frame, line, self.input, self.placeholder, state);
        text_input::draw_focused(frame, line, self.input, state);

        frame.render_widget(self.remark, bottom);
        list
    }
}

fn draw_browser(frame: &mut Frame, area: Rect, browser: &Browser, state: &State) -> Drawn {
    let theme = &state.theme;
    let title = match browser.purpose {
        BrowseFor::Opening => "Open a file or folder",
        BrowseFor::Comparing => "Open the contracts or the book of the ex-date or later",
    };
    let remark = match &browser.error {
        Some(error) => Line::styled(format!("! {error}"), theme.bad),
        None if browser.names.is_empty() => {
            Line::styled("Nothing here is named like that.", theme.quiet)
        }
        None => Line::styled(
            "Contracts, lots, limits, action lists, circulars, positions, scenarios",
            theme.quiet,
        ),
    };
    let placeholder = "type a path, or choose below";
    let list =
        Picker { title, input: &browser.input, placeholder, remark }.draw(frame, area, state);

    let items = browser.names.iter().map(|name| match name.as_str() {
        "" => ("(this whole folder, with all its days)".to_owned(), Style::new()),
        folder if folder.ends_with(is_separator) => (harmless(folder).into_owned(), theme.strong),
        file => (harmless(file).into_owned(), Style::new()),
    });
    table::draw_list(frame, list, items, browser.selected, state)
}

fn draw_commands(frame: &mut Frame, area: Rect, commands: &CommandList, state: &State) -> Drawn {
    let shown = commands.shown();
    let remark =
        if shown.is_empty() { "No command has those words." } else { "Next time, press its key." };
    let picker = Picker {
        title: "Commands",
        input: &commands.input,
        placeholder: "type a word, such as export",
        remark: Line::styled(remark, state.theme.quiet),
    };
    let list = picker.draw(frame, area, state);

    let items = shown
        .iter()
        .map(|listed| (format!("{:8}{}", listed.key, listed.description), Style::new()));
    table::draw_list(frame, list, items, commands.selected, state)
}
