//! The one table widget. It asks only for the rows in sight.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::Drawn;
use crate::tui::state::State;
use crate::write::Table;
use crate::write::text::{Layout, cut};

const SAMPLE: usize = 24;

/// The first of `rows` lines to show, keeping the selected one in the middle.
pub fn first_shown(selected: usize, rows: usize, length: usize) -> usize {
    selected.saturating_sub(rows / 2).min(length.saturating_sub(rows))
}

/// One line of a list, with a mark beside the selected one for terminals that show no styles.
pub fn list_line(text: String, selected: bool, width: u16, style: Style, state: &State) -> Line<'static> {
    let room = usize::from(width).saturating_sub(1);
    let text = cut(text, room);
    if selected {
        Line::styled(format!("▸{text}{}", " ".repeat(room.saturating_sub(text.width()))), state.theme.selected)
    } else {
        Line::styled(format!(" {text}"), style)
    }
}

/// Draws a header and the rows around `selected`. `style` gives each row's style by its index.
pub fn draw(
    frame: &mut Frame,
    area: Rect,
    table: &Table,
    selected: usize,
    style: impl Fn(usize) -> Style,
    state: &State,
) -> Drawn {
    let height = usize::from(area.height).saturating_sub(1);
    let first = first_shown(selected, height, table.len());
    let rows: Vec<_> = (first..table.len()).take(height).map(|index| table.row(index)).collect();
    // Rows spread over the whole table are measured too, so that the columns keep still while it scrolls.
    let spread = (0..table.len()).rev().step_by(table.len() / SAMPLE + 1).map(|index| table.row(index));
    let sample: Vec<_> = spread.collect();
    let room = usize::from(area.width).saturating_sub(1);
    let layout = Layout::of(table, rows.iter().chain(&sample), state.desk.grouping())
        .within(room)
        .spread(room.saturating_sub(1));
    let line =
        |(index, row): (usize, &Vec<_>)| list_line(layout.row(row), index == selected, area.width, style(index), state);
    let lines = [Line::styled(format!(" {}", layout.header()), state.theme.strong)]
        .into_iter()
        .chain((first..).zip(&rows).map(line));
    frame.render_widget(Paragraph::new(lines.collect::<Vec<_>>()), area);
    Drawn { rows: height, ..Drawn::default() }
}

/// The same inside a titled pane, whose border says where in the table the selection is.
pub fn in_pane(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    table: &Table,
    selected: usize,
    style: impl Fn(usize) -> Style,
    state: &State,
) -> Drawn {
    let g = state.desk.grouping();
    let place = Line::raw(format!(" {} of {} ", g.of((selected + 1).min(table.len())), g.of(table.len())));
    let pane = state.theme.pane(title).title_bottom(place.right_aligned());
    let inner = pane.inner(area);
    frame.render_widget(pane, area);
    draw(frame, inner, table, selected, style, state)
}
