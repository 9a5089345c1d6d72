//! The What-if tab: the terms beside their neighbours, and where there is room the ladder under the
//! selected ones.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::{self, TableView};
use super::{Drawn, ladder, page};
use crate::market::FileKind;
use crate::model::text::format_date;
use crate::present::{Preview, pages};
use crate::tui::state::State;
use crate::tui::work::Tab;

const LADDER_WIDTH: u16 = 58;
const LEAST_WIDTH_FOR_LADDER: u16 = 130;

pub fn draw(frame: &mut Frame, mut area: Rect, preview: &Preview, state: &State) -> Drawn {
    let grouping = state.desk.grouping();
    let place = state.work.place(preview);
    if let Some(obstacle) = preview.obstacle(FileKind::Contracts) {
        return ladder::draw_obstacle(frame, area, "What-if", obstacle, state);
    }
    if let Some(pinned) = &state.desk.pinned {
        let blocks = pages::pinned(pinned, preview, place, grouping);
        let scroll = state.work.line(Tab::WhatIf);
        return page::draw_scrolled(frame, area, "What-if", &blocks, scroll, state);
    }

    let neighbours = state.work.neighbours(preview);
    let selected = state.work.selected_neighbour(&neighbours, &state.desk);

    if area.width >= LEAST_WIDTH_FOR_LADDER
        && let Some((expiry, _)) = preview.rung_at(place)
        && expiry.strikes().next().is_some()
    {
        let [rest, right] = Layout::horizontal([Fill(1), Length(LADDER_WIDTH)]).areas(area);
        let table = neighbours.ladder(selected, expiry, preview.scenario.rules.strike_tick);
        // This ladder has no row for the future.
        let row = place.rung.saturating_sub(1);
        let view = TableView { has_cursor: false, ..TableView::new(&table, row) };
        view.draw_titled(frame, right, &format_date(expiry.date), state);
        area = rest;
    }

    let notes = pages::beside_neighbours(preview, grouping);
    let notes = page::lines(&notes, area.width.saturating_sub(2), state);
    let room = area.height.saturating_sub(notes.len() as u16).max(5);
    let height = (neighbours.rows.len() as u16 + table::FRAME_HEIGHT).min(room);
    let [above, below] = Layout::vertical([Length(height), Fill(1)]).areas(area);
    frame.render_widget(Paragraph::new(notes), below.inner(Margin::new(1, 0)));

    TableView::new(&neighbours.table(preview), selected)
        .styled(&|row| if row == neighbours.in_hand { state.theme.strong } else { Style::new() })
        .draw_titled(frame, above, &neighbours.title(grouping), state)
}
