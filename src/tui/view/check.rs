//! The Check tab: the verdicts, each figure that was compared, and the detail of the selected one.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::TableView;
use super::{Drawn, page, tabs};
use crate::adjust::check::Check;
use crate::present::pages::{self, Block};
use crate::present::{Preview, tables};
use crate::tui::state::State;
use crate::tui::work::Tab;

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    match state.check() {
        Some(check) => draw_result(frame, area, check, preview, state),
        None if preview.can_be_checked() => {
            tabs::draw_waiting(frame, area, state.views.check.trouble.as_deref(), state)
        }
        None => page::draw(frame, area, "Check", &why_nothing_to_check(preview), state),
    }
}

fn why_nothing_to_check(preview: &Preview) -> Vec<Block<'static>> {
    if preview.outcome.unready.is_some() {
        return vec![Block::hint("There is nothing to check yet: press a to enter the action.")];
    }
    if preview.scenario.terms.has_stand_in_close() && preview.outcome.rule.factor().is_some() {
        return vec![Block::hint(
            "An indicative result cannot be checked: press a to give the last cum close, or o to \
             open the circular.",
        )];
    }
    vec![
        Block::Text("Nothing published is loaded to compare this preview with.".to_owned()),
        Block::Gap,
        Block::hint("Press o to open a circular, as text or PDF, or paste its text here."),
        Block::hint(
            "Press m to compare with a contract file, or to reconcile a book, of the ex-date or \
             later.",
        ),
    ]
}

fn draw_result(
    frame: &mut Frame,
    area: Rect,
    check: &Check,
    preview: &Preview,
    state: &State,
) -> Drawn {
    let theme = &state.theme;
    let selected = state.work.line(Tab::Check);

    let text_width = usize::from(area.width - page::PANE_SIDES);
    let mut summary = Vec::new();
    for (verdict, sentence) in check.summary(state.desk.grouping()) {
        summary.extend(page::wrapped(&sentence, "", "  ", text_width, theme.of_verdict(verdict)));
    }
    let detail = check.figure(selected).map(pages::check_detail).unwrap_or_default();
    let detail = page::plain_lines(&detail, area.width);

    let [above, middle, below] = Layout::vertical([
        Length((summary.len() as u16 + page::PANE_ENDS).min(area.height / 2)),
        Fill(1),
        Length(detail.len() as u16),
    ])
    .areas(area);

    let title = match &preview.scenario.published {
        Some(published) if !published.source.is_empty() => format!("Result: {}", published.source),
        _ => "Result".to_owned(),
    };
    frame.render_widget(Paragraph::new(summary).block(theme.page(&title)), above);
    frame.render_widget(Paragraph::new(detail), below);

    TableView::new(&tables::check_on_screen(check), selected)
        .styled(&|row| match check.figure(row) {
            Some(figure) if !figure.agrees() => theme.of_verdict(figure.verdict),
            _ => Style::new(),
        })
        .draw_titled(frame, middle, "Figures, differences first", state)
}
