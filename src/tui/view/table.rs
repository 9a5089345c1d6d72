//! The one table widget. It asks only for the rows in sight.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::{Drawn, Rows};
use crate::tui::state::State;
use crate::write::{Cell, Layout, Table, cut};

const SAMPLE: usize = 24;

/// The first of `rows` lines to show, keeping the selected one in the middle.
pub fn first_shown(selected: usize, rows: usize, length: usize) -> usize {
    selected.saturating_sub(rows / 2).min(length.saturating_sub(rows))
}

/// One line of a list, with a mark beside the selected one for terminals that show no styles.
pub fn list_line(
    text: String,
    selected: bool,
    width: u16,
    style: Style,
    state: &State,
) -> Line<'static> {
    let room = usize::from(width).saturating_sub(1);
    let text = cut(text, room);
    if selected {
        Line::styled(
            format!("▸{text}{}", " ".repeat(room.saturating_sub(text.width()))),
            state.theme.selected,
        )
    } else {
        Line::styled(format!(" {text}"), style)
    }
}

/// Draws the lines of a list that lie around the selected one.
pub fn list(
    frame: &mut Frame,
    area: Rect,
    lines: impl ExactSizeIterator<Item = (String, Style)>,
    selected: usize,
    state: &State,
) -> Drawn {
    let (height, len) = (usize::from(area.height), lines.len());
    let first = first_shown(selected, height, len);
    let shown = lines.enumerate().skip(first).take(height);
    let shown =
        shown.map(|(at, (text, style))| list_line(text, at == selected, area.width, style, state));

    frame.render_widget(Paragraph::new(shown.collect::<Vec<_>>()), area);
    let rows = Rows { area, first, len, rule_at: usize::MAX, selected: selected.cast_signed() };
    Drawn { page_height: height, clickable: Some(rows), ..Drawn::default() }
}

/// A table, and how it is shown.
pub struct Shown<'a> {
    pub table: &'a Table<'a>,
    /// The row to keep in sight.
    pub at: usize,
    /// Whether that row is marked as selected.
    pub has_cursor: bool,
    /// Each row's style, by its index.
    pub style: &'a dyn Fn(usize) -> Style,
    /// A labelled line across the table, above the row of this index.
    pub rule: Option<(usize, String)>,
    pub is_centred: bool,
}

impl<'a> Shown<'a> {
    pub fn new(table: &'a Table<'a>, at: usize, style: &'a dyn Fn(usize) -> Style) -> Self {
        Self { table, at, has_cursor: true, style, rule: None, is_centred: false }
    }

    fn line(
        &self,
        index: usize,
        row: &[Cell],
        layout: &Layout,
        margin: usize,
        width: usize,
        state: &State,
    ) -> Line<'static> {
        let (is_selected, theme) = (self.has_cursor && index == self.at, &state.theme);
        let mut line = Line::raw(format!("{}{:margin$}", if is_selected { '▸' } else { ' ' }, ""));
        for (slot, text) in layout.cells(row) {
            line.push_span(match (slot.stands_out, is_selected) {
                (true, false) => Span::styled(text, theme.accent),
                (true, true) => Span::styled(text, theme.strong),
                (false, _) => Span::raw(text),
            });
        }
        if is_selected {
            line.push_span(" ".repeat(width.saturating_sub(margin + layout.width())));
        }
        line.style(if is_selected { theme.selected } else { (self.style)(index) })
    }

    /// Draws a header and the rows around the one to keep in sight.
    pub fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> Drawn {
        let (table, width) = (self.table, usize::from(area.width));
        // The rule takes the place of a row, and scrolls like one.
        let rule_at = self.rule.as_ref().map_or(usize::MAX, |(index, _)| *index);
        let (height, lines) = (
            usize::from(area.height).saturating_sub(1),
            table.len() + usize::from(self.rule.is_some()),
        );
        let first = first_shown(self.at + usize::from(self.at >= rule_at), height, lines);
        let indices = (first..lines)
            .take(height)
            .map(|line| (line != rule_at).then(|| line - usize::from(line > rule_at)));
        let rows: Vec<Option<(usize, Vec<Cell>)>> =
            indices.map(|index| index.map(|index| (index, table.row(index)))).collect();
        // Rows spread over the whole table are measured too, so that the columns keep still while it scrolls.
        let sample: Vec<_> = (0..table.len())
            .rev()
            .step_by(table.len() / SAMPLE + 1)
            .map(|index| table.row(index))
            .collect();
        let room = width.saturating_sub(1);
        let measured = rows.iter().flatten().map(|(_, row)| row).chain(&sample);
        let layout = Layout::of(table, measured, state.desk.grouping())
            .within(room)
            .spread(room.saturating_sub(1));
        let margin = if self.is_centred { room.saturating_sub(layout.width() + 1) / 2 } else { 0 };
        let mut lines =
            vec![Line::styled(format!(" {:margin$}{}", "", layout.header()), state.theme.strong)];
        lines.extend(rows.iter().map(|row| match (row, &self.rule) {
            (Some((index, row)), _) => self.line(*index, row, &layout, margin, width, state),
            (None, rule) => {
                let label = rule
                    .iter()
                    .map(|(_, label)| format!(" {label} "))
                    .find(|label| label.width() <= width);
                Line::styled(format!("{:┄^width$}", label.unwrap_or_default()), state.theme.quiet)
            }
        }));
        frame.render_widget(Paragraph::new(lines), area);

        let area = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        let rows = Rows { area, first, len: table.len(), rule_at, selected: self.at.cast_signed() };
        Drawn { page_height: height, clickable: Some(rows), ..Drawn::default() }
    }

    /// The same inside a titled pane, whose border says where in the table the selection is.
    pub fn in_pane(&self, frame: &mut Frame, area: Rect, title: &str, state: &State) -> Drawn {
        self.in_block(frame, area, state.theme.pane(title), state)
    }

    /// [`Self::in_pane`], for a pane whose title is more than a text.
    pub fn in_block(&self, frame: &mut Frame, area: Rect, mut pane: Block, state: &State) -> Drawn {
        let (g, len) = (state.desk.grouping(), self.table.len());
        if self.has_cursor {
            pane = pane.title_bottom(
                Line::raw(format!(" {} of {} ", g.of((self.at + 1).min(len)), g.of(len)))
                    .right_aligned(),
            );
        }
        let inner = pane.inner(area);
        frame.render_widget(pane, area);
        self.draw(frame, inner, state)
    }
}

/// For a table whose rows all look alike.
pub fn plain(_: usize) -> Style {
    Style::new()
}
