//! Blocks of text, facts and small tables, wrapped to a width and scrolled.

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
use crate::write::Fact;
use crate::write::{Layout, text};

/// Wrapped text, with what stands before each line.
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

fn facts(facts: &[Fact], width: usize, state: &State) -> Vec<Line<'static>> {
    let labels = facts.iter().map(|fact| fact.label.width()).max().unwrap_or(0).min(width / 3) + 2;
    let mut lines = Vec::new();
    for fact in facts {
        let mut label = fact.label.as_str();
        if label.width() + 2 > labels {
            lines.push(Line::styled(std::mem::take(&mut label).to_owned(), state.theme.strong));
        }
        for mut line in wrapped(
            &text::fact(fact, state.desk.grouping()),
            "",
            "",
            width.saturating_sub(labels),
            Style::new(),
        ) {
            line.spans.insert(
                0,
                Span::styled(format!("{:labels$}", std::mem::take(&mut label)), state.theme.strong),
            );
            lines.push(line);
        }
    }
    lines
}

pub fn lines(blocks: &[Block], width: u16, state: &State) -> Vec<Line<'static>> {
    let (theme, width) = (&state.theme, usize::from(width));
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
            Block::Hint(text) => {
                lines.extend(wrapped(text, "→ ", "  ", width, Style::new().italic()))
            }
            Block::Facts(all) => lines.extend(facts(all, width, state)),
            Block::Remarks(remarks) => {
                for remark in remarks {
                    let (mark, style) =
                        if remark.warns { ("! ", theme.warning) } else { ("· ", Style::new()) };
                    lines.extend(wrapped(&remark.text, mark, "  ", width, style));
                }
            }
            Block::Table(table) => {
                let rows: Vec<_> = table.rows().collect();
                let layout = Layout::of(table, rows.iter(), state.desk.grouping()).within(width);
                lines.push(Line::styled(layout.header(), theme.quiet));
                lines.extend(rows.iter().map(|row| {
                    let cells = layout.cells(row).into_iter();
                    cells
                        .map(|(slot, text)| {
                            Span::styled(
                                text,
                                if slot.stands_out { theme.accent } else { Style::new() },
                            )
                        })
                        .collect::<Line>()
                }));
            }
            Block::Gap => lines.push(Line::default()),
        }
    }
    lines
}

/// Draws lines in a pane, whose border says with `more` when some are below.
pub fn scrolled(
    frame: &mut Frame,
    area: Rect,
    pane: Pane,
    lines: Vec<Line>,
    scroll: usize,
    more: &str,
) -> Drawn {
    let rows = usize::from(pane.inner(area).height);
    let most = lines.len().saturating_sub(rows);
    let scroll = scroll.min(most);
    let pane = if scroll < most {
        pane.title_bottom(Line::styled(format!(" {more} "), Style::new().not_dim()).right_aligned())
    } else {
        pane
    };
    frame.render_widget(
        Paragraph::new(lines.into_iter().skip(scroll).take(rows).collect::<Vec<_>>()).block(pane),
        area,
    );
    Drawn { most_scroll: Some(most), page_height: rows.saturating_sub(1), ..Drawn::default() }
}

pub fn draw(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    blocks: &[Block],
    scroll: usize,
    state: &State,
) -> Drawn {
    let pane = state.theme.page(title);
    let lines = lines(blocks, pane.inner(area).width, state);
    scrolled(frame, area, pane, lines, scroll, "↓ more")
}
