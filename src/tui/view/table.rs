//! The one table widget, which asks only for the rows in sight, and plain lists.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block as Pane, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::Drawn;
use crate::tui::state::State;
use crate::write::{Cell, Table, TableLayout, cut_to_width};

/// The rows that a table's pane and header take.
pub const FRAME_HEIGHT: u16 = 3;

/// About this many rows out of sight are measured for the columns' widths.
const SAMPLED_ROWS: usize = 24;

/// The first line to show of `length`, where `height` fit, keeping the selected one in the middle.
pub fn first_shown(selected: usize, height: usize, length: usize) -> usize {
    selected.saturating_sub(height / 2).min(length.saturating_sub(height))
}

/// A pane whose lower border says where the cursor is, such as "3 of 40".
pub fn with_counter<'a>(pane: Pane<'a>, counter: &str) -> Pane<'a> {
    pane.title_bottom(Line::raw(format!(" {counter} ")).right_aligned())
}

/// Where the rows of a table or a list stand on screen.
#[derive(Debug, Clone, Copy)]
pub struct ClickableRows {
    area: Rect,
    /// The first line in sight. A divider counts as a line.
    first_line: usize,
    divider_line: Option<usize>,
    row_count: usize,
    /// The row of the cursor, which may be above the first row or below the last.
    pub(super) cursor: isize,
}

impl ClickableRows {
    /// How far the cursor must move to reach the row under a click.
    pub fn steps_to(self, column: u16, row: u16) -> Option<isize> {
        if !self.area.contains((column, row).into()) {
            return None;
        }
        let line = self.first_line + usize::from(row - self.area.y);
        let index = row_on_line(line, self.divider_line)?;
        if index < self.row_count { Some(index.cast_signed() - self.cursor) } else { None }
    }
}

/// The index of the row that stands on a line. The divider takes a line, and scrolls like a row.
fn row_on_line(line: usize, divider_line: Option<usize>) -> Option<usize> {
    match divider_line {
        Some(divider) if line == divider => None,
        Some(divider) if line > divider => Some(line - 1),
        _ => Some(line),
    }
}

/// One line of a list.
pub struct ListLine {
    pub text: String,
    /// How the line looks while it is not selected.
    pub style: Style,
    pub is_selected: bool,
}

impl ListLine {
    /// The selected line has a mark too, for terminals that show no styles.
    pub fn fitted(self, width: u16, state: &State) -> Line<'static> {
        let room = usize::from(width).saturating_sub(1);
        if self.is_selected {
            Line::styled(format!("▸{}", padded(self.text, room)), state.theme.selected)
        } else {
            Line::styled(format!(" {}", cut_to_width(self.text, room)), self.style)
        }
    }

    pub fn draw(self, frame: &mut Frame, area: Rect, state: &State) {
        frame.render_widget(self.fitted(area.width, state), area);
    }
}

/// Text cut or filled with spaces to a width on screen.
pub fn padded(text: String, width: usize) -> String {
    let text = cut_to_width(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Draws the lines of a list that lie around the selected one.
pub fn draw_list(
    frame: &mut Frame,
    area: Rect,
    items: impl ExactSizeIterator<Item = (String, Style)>,
    selected: usize,
    state: &State,
) -> Drawn {
    let height = usize::from(area.height);
    let row_count = items.len();
    let first_line = first_shown(selected, height, row_count);

    let mut lines = Vec::new();
    for (index, (text, style)) in items.enumerate().skip(first_line).take(height) {
        let line = ListLine { text, style, is_selected: index == selected };
        lines.push(line.fitted(area.width, state));
    }
    frame.render_widget(Paragraph::new(lines), area);

    let cursor = selected.cast_signed();
    let rows = ClickableRows { area, first_line, divider_line: None, row_count, cursor };
    Drawn { page_height: height, clickable: Some(rows), ..Drawn::default() }
}

/// A labelled line across a table.
pub struct Divider {
    pub above_row: usize,
    pub label: String,
}

/// A table, and how it is shown.
pub struct TableView<'a> {
    pub table: &'a Table<'a>,
    /// The row to keep in sight.
    pub selected: usize,
    /// Whether that row is marked.
    pub has_cursor: bool,
    /// Each row's style, by its index.
    pub style: &'a dyn Fn(usize) -> Style,
    pub divider: Option<Divider>,
    pub is_centred: bool,
}

impl<'a> TableView<'a> {
    pub fn new(table: &'a Table<'a>, selected: usize) -> Self {
        let style = &|_| Style::new();
        Self { table, selected, has_cursor: true, style, divider: None, is_centred: false }
    }

    pub fn styled(self, style: &'a dyn Fn(usize) -> Style) -> Self {
        Self { style, ..self }
    }

    /// Draws the table inside a titled pane.
    pub fn draw_titled(&self, frame: &mut Frame, area: Rect, title: &str, state: &State) -> Drawn {
        self.draw_in_pane(frame, area, state.theme.pane(title), state)
    }

    /// Draws the table inside a pane, whose border says where in the table the cursor is.
    pub fn draw_in_pane(
        &self,
        frame: &mut Frame,
        area: Rect,
        mut pane: Pane,
        state: &State,
    ) -> Drawn {
        if self.has_cursor {
            let grouping = state.desk.grouping();
            let count = self.table.len();
            let number = (self.selected + 1).min(count);
            pane = with_counter(
                pane,
                &format!("{} of {}", grouping.format(number), grouping.format(count)),
            );
        }

        let inner = pane.inner(area);
        frame.render_widget(pane, area);
        self.draw(frame, inner, state)
    }

    /// Draws a header, and the rows around the one to keep in sight.
    pub fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> Drawn {
        let rows_area = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        let height = usize::from(rows_area.height);
        let width = usize::from(area.width);

        let divider_line = self.divider.as_ref().map(|divider| divider.above_row);
        let line_count = self.table.len() + usize::from(divider_line.is_some());
        let is_below_divider = divider_line.is_some_and(|divider| self.selected >= divider);
        let first_line =
            first_shown(self.selected + usize::from(is_below_divider), height, line_count);

        // Each line in sight has a row's index and cells, or else is the divider.
        let in_sight: Vec<Option<(usize, Vec<Cell>)>> = (first_line..line_count)
            .take(height)
            .map(|line| row_on_line(line, divider_line).map(|row| (row, self.table.row(row))))
            .collect();

        // The first column of the area is for the cursor's mark.
        let room = width.saturating_sub(1);
        let sample = self.sample();
        let measured = in_sight.iter().flatten().map(|(_, cells)| cells).chain(&sample);
        let layout = TableLayout::of(self.table, measured, state.desk.grouping())
            .within(room)
            .spread(room.saturating_sub(1));
        let margin = if self.is_centred { room.saturating_sub(layout.width() + 1) / 2 } else { 0 };

        let header = format!(" {:margin$}{}", "", layout.header());
        let mut lines = vec![Line::styled(header, state.theme.strong)];
        lines.extend(in_sight.iter().map(|line| match line {
            Some((row, cells)) => self.row_line(*row, cells, &layout, margin, width, state),
            None => self.divider_line(width, state),
        }));
        frame.render_widget(Paragraph::new(lines), area);

        let clickable = ClickableRows {
            area: rows_area,
            first_line,
            divider_line,
            row_count: self.table.len(),
            cursor: self.selected.cast_signed(),
        };
        Drawn { page_height: height, clickable: Some(clickable), ..Drawn::default() }
    }

    /// Rows spread over the whole table. Measuring them keeps the columns still while it scrolls.
    fn sample(&self) -> Vec<Vec<Cell>> {
        let count = self.table.len();
        (0..count).rev().step_by(count / SAMPLED_ROWS + 1).map(|row| self.table.row(row)).collect()
    }

    fn row_line(
        &self,
        row: usize,
        cells: &[Cell],
        layout: &TableLayout,
        margin: usize,
        width: usize,
        state: &State,
    ) -> Line<'static> {
        let theme = &state.theme;
        let is_selected = self.has_cursor && row == self.selected;
        let (mark, standing_out) =
            if is_selected { ('▸', theme.strong) } else { (' ', theme.accent) };

        let mut line = Line::raw(format!("{mark}{:margin$}", ""));
        for (column, text) in layout.cells(cells) {
            let style = if column.stands_out { standing_out } else { Style::new() };
            line.push_span(Span::styled(text, style));
        }
        if !is_selected {
            return line.style((self.style)(row));
        }

        line.push_span(" ".repeat(width.saturating_sub(margin + layout.width())));
        line.style(theme.selected)
    }

    fn divider_line(&self, width: usize, state: &State) -> Line<'static> {
        let label = self.divider.as_ref().map(|divider| format!(" {} ", divider.label));
        let label = label.filter(|label| label.width() <= width).unwrap_or_default();
        Line::styled(format!("{label:┄^width$}"), state.theme.quiet)
    }
}
