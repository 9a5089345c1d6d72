//! Blocks of text, facts and small tables, wrapped to a width and scrolled.

use std::fmt::Display;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block as Pane, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::Drawn;
use crate::model::text::harmless;
use crate::present::pages::Block;
use crate::tui::state::State;
use crate::write::{Fact, Remark, Table, TableLayout, text};

/// The columns that the borders and margins of a pane of text take.
pub const PANE_SIDES: u16 = 4;

/// The rows that a pane's borders take.
pub const PANE_ENDS: u16 = 2;

/// Wrapped text, with what stands before its first line and before each later one.
pub fn wrapped(
    text: &str,
    first: &str,
    later: &str,
    width: usize,
    style: Style,
) -> Vec<Line<'static>> {
    let options = text::wrapping(width).initial_indent(first).subsequent_indent(later);
    textwrap::wrap(&harmless(text), options)
        .into_iter()
        .map(|line| Line::styled(line.into_owned(), style))
        .collect()
}

/// Text to stand under a pane.
pub fn plain_lines(text: &str, width: u16) -> Vec<Line<'static>> {
    wrapped(text, " ", " ", width.into(), Style::new())
}

/// A warning to stand under a pane.
pub fn warning_lines(text: &str, width: u16, state: &State) -> Vec<Line<'static>> {
    wrapped(text, " ! ", "   ", width.into(), state.theme.warning)
}

/// Why an answer or a form was refused.
pub fn error_lines(text: &str, width: u16, state: &State) -> Vec<Line<'static>> {
    wrapped(text, "! ", "  ", width.into(), state.theme.bad)
}

pub fn hint_lines(text: &str, width: u16) -> Vec<Line<'static>> {
    wrapped(text, "→ ", "  ", width.into(), Style::new().italic())
}

/// A block of one warning, which is given its full stop.
pub fn warning(why: impl Display) -> Block<'static> {
    Block::Remarks(vec![Remark::warning(format!("{why}."))])
}

/// Blocks as lines of a width.
pub fn lines(blocks: &[Block], pane_width: u16, state: &State) -> Vec<Line<'static>> {
    let theme = &state.theme;
    let width = usize::from(pane_width);

    let mut lines: Vec<Line> = Vec::new();
    for block in blocks {
        match block {
            Block::Heading(text) => {
                if !lines.is_empty() {
                    lines.push(Line::default());
                }
                lines.extend(wrapped(text, "", "", width, theme.accent));
            }
            Block::Text(text) => lines.extend(wrapped(text, "", "", width, Style::new())),
            Block::Figure(text) => lines.extend(wrapped(text, "  ", "  ", width, theme.strong)),
            Block::Hint(text) => lines.extend(hint_lines(text, pane_width)),
            Block::Facts(facts) => lines.extend(fact_lines(facts, width, state)),
            Block::Remarks(remarks) => {
                for remark in remarks {
                    let (mark, style) =
                        if remark.warns { ("! ", theme.warning) } else { ("· ", Style::new()) };
                    lines.extend(wrapped(&remark.text, mark, "  ", width, style));
                }
            }
            Block::Table(table) => lines.extend(table_lines(table, width, state)),
            Block::Gap => lines.push(Line::default()),
        }
    }
    lines
}

/// Labels in one column and values in another. A label too long for its column has its own line.
fn fact_lines(facts: &[Fact], width: usize, state: &State) -> Vec<Line<'static>> {
    const GAP: usize = 2;
    let strong = state.theme.strong;
    let widest_label = facts.iter().map(|fact| fact.label.width()).max().unwrap_or(0);
    let label_width = widest_label.min(width / 3) + GAP;
    let value_width = width.saturating_sub(label_width);

    let mut lines = Vec::new();
    for fact in facts {
        let mut label = fact.label.as_str();
        if label.width() + GAP > label_width {
            lines.push(Line::styled(label.to_owned(), strong));
            label = "";
        }

        let value = text::fact(fact, state.desk.grouping());
        for mut line in wrapped(&value, "", "", value_width, Style::new()) {
            line.spans.insert(0, Span::styled(format!("{label:label_width$}"), strong));
            lines.push(line);
            label = "";
        }
    }
    lines
}

fn table_lines(table: &Table, width: usize, state: &State) -> Vec<Line<'static>> {
    let theme = &state.theme;
    let rows: Vec<_> = table.rows().collect();
    let layout = TableLayout::of(table, rows.iter(), state.desk.grouping()).within(width);

    let mut lines = vec![Line::styled(layout.header(), theme.quiet)];
    for row in &rows {
        let cells = layout.cells(row).into_iter().map(|(column, text)| {
            Span::styled(text, if column.stands_out { theme.accent } else { Style::new() })
        });
        lines.push(cells.collect());
    }
    lines
}

/// How tall a pane of this width must be to hold all the blocks.
pub fn height(blocks: &[Block], width: u16, state: &State) -> u16 {
    lines(blocks, width - PANE_SIDES, state).len() as u16 + PANE_ENDS
}

/// Draws blocks in a titled pane, from their top.
pub fn draw(frame: &mut Frame, area: Rect, title: &str, blocks: &[Block], state: &State) -> Drawn {
    draw_scrolled(frame, area, title, blocks, 0, state)
}

pub fn draw_scrolled(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    blocks: &[Block],
    scroll: usize,
    state: &State,
) -> Drawn {
    let pane = state.theme.page(title);
    let lines = lines(blocks, pane.inner(area).width, state);
    draw_lines(frame, area, pane, lines, scroll, "↓ more")
}

/// Draws lines in a pane. While some are below it, its border shows the text `more`.
pub fn draw_lines(
    frame: &mut Frame,
    area: Rect,
    mut pane: Pane,
    lines: Vec<Line>,
    scroll: usize,
    more: &str,
) -> Drawn {
    let height = usize::from(pane.inner(area).height);
    let most_scroll = lines.len().saturating_sub(height);
    let scroll = scroll.min(most_scroll);
    if scroll < most_scroll {
        let more = Line::styled(format!(" {more} "), Style::new().not_dim());
        pane = pane.title_bottom(more.right_aligned());
    }

    let in_sight: Vec<Line> = lines.into_iter().skip(scroll).take(height).collect();
    frame.render_widget(Paragraph::new(in_sight).block(pane), area);

    // PgUp and PgDn move one line less than fits, so that one line stays in sight.
    let page_height = height.saturating_sub(1);
    Drawn { most_scroll: Some(most_scroll), page_height, ..Drawn::default() }
}
