//! The What-if tab: the terms beside their neighbours, and where there is room the ladder under the selected ones.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::{self, Shown};
use super::{Drawn, ladder, page};
use crate::market::FileKind;
use crate::model::text::day;
use crate::present::{Preview, pages};
use crate::tui::state::State;
use crate::tui::work::Tab;

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let (g, place) = (state.desk.grouping(), state.work.place(preview));
    if let Some(obstacle) = preview.obstacle(FileKind::Contracts) {
        return ladder::in_the_way(frame, area, "What-if", obstacle, state);
    }
    if let Some(pinned) = &state.desk.pinned {
        return page::draw(
            frame,
            area,
            "What-if",
            &pages::pinned(pinned, preview, place, g),
            state.work.line(Tab::WhatIf),
            state,
        );
    }
    let neighbours = state.work.neighbours(preview);
    let at = state.work.selected_neighbour(&neighbours, &state.desk);
    let beside = preview
        .at(place)
        .filter(|(expiry, _)| area.width >= 130 && expiry.strikes().next().is_some());
    let [left, right] =
        Layout::horizontal([Fill(1), Length(if beside.is_some() { 58 } else { 0 })]).areas(area);
    if let Some((expiry, _)) = beside {
        let (rows, row) = (
            neighbours.ladder(at, expiry, preview.scenario.rules.strike_tick),
            place.rung.saturating_sub(1),
        );
        Shown { has_cursor: false, ..Shown::new(&rows, row, &table::plain) }.in_pane(
            frame,
            right,
            &day(expiry.date),
            state,
        );
    }
    let lines =
        page::lines(&pages::beside_neighbours(preview, g), left.width.saturating_sub(2), state);
    let height = (neighbours.rows.len() as u16 + 3)
        .min(left.height.saturating_sub(lines.len() as u16).max(5));
    let [above, below] = Layout::vertical([Length(height), Fill(1)]).areas(left);
    frame.render_widget(Paragraph::new(lines), below.inner(Margin::new(1, 0)));
    let style =
        |row: usize| if row == neighbours.present { state.theme.strong } else { Style::new() };
    Shown::new(&neighbours.table(preview), at, &style).in_pane(
        frame,
        above,
        &neighbours.title(g),
        state,
    )
}
