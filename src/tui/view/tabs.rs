//! Which tab is drawn, and the tabs that are a page or a table with a few lines around it.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::{Drawn, ladder, learn, page, table};
use crate::market::Holds;
use crate::present::pages::{self, Block};
use crate::present::{Preview, Supply, tables};
use crate::tui::state::{State, Tab};

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let (g, tab, library) = (state.desk.grouping(), state.tab, &state.desk.library);
    let mut page = |blocks: &[Block]| page::draw(frame, area, tab.name(), blocks, state.line(tab), state);
    match (tab, state.preview()) {
        (Tab::Learn, _) => learn::draw(frame, area, state),
        (Tab::Lots, Some(preview)) => page(&pages::lot_and_freeze(preview, state.place(preview), g)),
        (Tab::WhatIf, Some(preview)) => {
            page(&pages::whatif(preview, state.desk.pinned.as_ref(), state.place(preview), g))
        }
        // The other tabs do not follow a draft, so the ladder stands in for them while one is typed.
        (_, Some(preview)) if tab == Tab::Ladder || state.draft().is_some() => {
            ladder::draw(frame, area, preview, state)
        }
        (Tab::Files, _) => page(&pages::files(&library.sources, &library.skipped, state.desk.current(), g)),
        (Tab::Positions, Some(preview)) => positions(frame, area, preview, state),
        (_, Some(preview)) => check(frame, area, preview, state),
        (_, None) => page(&[Block::hint(
            "Press s to pick a symbol or a built-in example, o to open a file, or 5 to learn how adjustments work.",
        )]),
    }
}

/// Splits off the bottom of an area for a pane of text, if there is room for it.
fn with_pane_below(frame: &mut Frame, area: Rect, title: &str, blocks: &[Block], rows: u16, state: &State) -> Rect {
    if area.height < rows + 8 {
        return area;
    }
    let [above, below] = Layout::vertical([Fill(1), Length(rows + 2)]).areas(area);
    let pane = state.theme.page(title);
    let lines = page::lines(blocks, pane.inner(below).width, state);
    page::scrolled(frame, below, pane, lines, 0, "Enter: more");
    above
}

fn positions(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let (g, filter) = (state.desk.grouping(), &state.book.filter);
    if let Some(obstacle) = preview.obstacle(Holds::Book).filter(|_| preview.scenario.positions.is_empty()) {
        return ladder::in_the_way(frame, area, "Positions", obstacle, state);
    }
    let Some(view) = state.holdings().filter(|view| view.len() > 0) else {
        let hint = if filter.is_empty() {
            let symbol = &preview.scenario.symbol;
            format!("There is no position in {symbol}: press + to type one in, or o to open a positions file.")
        } else {
            format!("No position matches \"{filter}\": press / to change the filter, or Esc to clear it.")
        };
        return page::draw(frame, area, "Positions", &[Block::hint(hint)], 0, state);
    };
    let area = match state.selected_position() {
        Some(index) => with_pane_below(
            frame,
            area,
            "Selected",
            &[Block::Facts(pages::position_lines(preview, index, g))],
            4 + 2 * u16::from(area.height > 24),
            state,
        ),
        None => area,
    };
    let sums = page::wrapped(&view.summary(g), " ", " ", area.width.into(), Style::new());
    let [above, below] = Layout::vertical([Fill(1), Length(sums.len() as u16)]).areas(area);
    frame.render_widget(Paragraph::new(sums), below);
    let rows = tables::book(preview, view);
    let title =
        if filter.is_empty() { rows.title.to_owned() } else { format!("{}, matching \"{filter}\"", rows.title) };
    let style = |line| if view.is_flagged(preview, line) { state.theme.warning } else { Style::new() };
    table::in_pane(frame, above, &title, &rows, state.line(Tab::Positions), style, state)
}

fn check(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let Some(check) = state.desk.check() else {
        let hints = match preview.outcome.unready {
            Some(_) => vec![Block::hint("There is nothing to check yet: press a to enter the action.")],
            None => vec![
                Block::Text("Nothing published is loaded to compare this preview with.".to_owned()),
                Block::Gap,
                Block::hint("Press o to open a circular, as text or PDF, or paste its text here."),
                Block::hint("Press m to compare with a contract file of the ex-date or later."),
            ],
        };
        return page::draw(frame, area, "Check", &hints, 0, state);
    };
    let (theme, width) = (&state.theme, usize::from(area.width));
    let sentences = check.summary(state.desk.grouping());
    let summary: Vec<Line> = sentences
        .iter()
        .flat_map(|(verdict, text)| page::wrapped(text, "", "  ", width - 4, theme.of_verdict(*verdict)))
        .collect();
    let lines: Vec<_> = check.figures().map(|line| (&preview.scenario.symbol, line)).collect();
    let selected = state.line(Tab::Check);
    let detail = lines.get(selected).map(|(_, line)| pages::check_detail(line)).unwrap_or_default();
    let detail = page::wrapped(&detail, " ", " ", width, Style::new());
    let heights = [Length((summary.len() as u16 + 2).min(area.height / 2)), Fill(1), Length(detail.len() as u16)];
    let [above, middle, below] = Layout::vertical(heights).areas(area);
    let source = preview
        .scenario
        .published
        .as_ref()
        .map(|published| published.source.as_str())
        .filter(|source| !source.is_empty());
    frame.render_widget(
        Paragraph::new(summary)
            .block(theme.page(&source.map_or("Result".to_owned(), |source| format!("Result: {source}")))),
        above,
    );
    frame.render_widget(Paragraph::new(detail), below);
    let style = |index: usize| {
        lines
            .get(index)
            .filter(|(_, line)| !line.agrees())
            .map_or(Style::new(), |(_, line)| theme.of_verdict(line.verdict))
    };
    table::in_pane(
        frame,
        middle,
        "Figures, differences first",
        &tables::checked(lines.clone(), false, Supply::ByKey),
        selected,
        style,
        state,
    )
}
