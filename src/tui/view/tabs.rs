//! Which tab is drawn, and the tabs that are a page or a table with a few lines around it.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::table::Shown;
use super::{Drawn, accounts, files, ladder, learn, page, whatif};
use crate::present::pages::{self, Block};
use crate::present::{Preview, tables};
use crate::tui::state::State;
use crate::tui::work::Tab;
use crate::write::Remark;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let (g, tab) = (state.desk.grouping(), state.work.tab);
    let mut page =
        |blocks: &[Block]| page::draw(frame, area, tab.name(), blocks, state.work.line(tab), state);

    // Some tabs do not follow an open form's draft, so the ladder stands in for them meanwhile.
    if let (Tab::Positions | Tab::Check | Tab::Files, Some(draft)) = (tab, state.dialogs.draft()) {
        return ladder::draw(frame, area, draft, state);
    }

    match (tab, state.preview()) {
        (Tab::Learn, _) => learn::draw(frame, area, state),
        (Tab::Files, _) => files::draw(frame, area, state),
        (Tab::Ladder, Some(preview)) => ladder::draw(frame, area, preview, state),
        (Tab::Lots, Some(preview)) => {
            page(&pages::lot_and_freeze(preview, state.work.place(preview), g))
        }
        (Tab::Positions, Some(preview)) => accounts::draw(frame, area, preview, state),
        (Tab::Check, Some(preview)) => check(frame, area, preview, state),
        (Tab::WhatIf, Some(preview)) => whatif::draw(frame, area, preview, state),
        (Tab::Ladder | Tab::Lots | Tab::Positions | Tab::Check | Tab::WhatIf, None) => {
            page(&[Block::hint(
                "Press s for the home screen, with every symbol and example, o to open a file, or 5 to \
             learn how adjustments work.",
            )])
        }
    }
}

/// An empty pane while its content is being worked out, or why it was not.
pub(super) fn waiting(
    frame: &mut Frame,
    area: Rect,
    trouble: Option<&String>,
    state: &State,
) -> Drawn {
    let block = trouble.map_or(Block::Text("One moment…".to_owned()), |why| {
        Block::Remarks(vec![Remark::warning(format!("{why}."))])
    });
    page::draw(frame, area, state.work.tab.name(), &[block], 0, state)
}

fn check(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let Some(check) = state.check() else {
        if preview.can_be_checked() {
            return waiting(frame, area, state.views.check.trouble.as_ref(), state);
        }
        let hints = match preview.outcome.unready {
            Some(_) => {
                vec![Block::hint("There is nothing to check yet: press a to enter the action.")]
            }
            None if preview.scenario.terms.has_stand_in_close()
                && preview.outcome.rule.factor().is_some() =>
            {
                vec![Block::hint(
                    "An indicative result cannot be checked: press a to give the last cum close, or o to open the circular.",
                )]
            }
            None => vec![
                Block::Text("Nothing published is loaded to compare this preview with.".to_owned()),
                Block::Gap,
                Block::hint("Press o to open a circular, as text or PDF, or paste its text here."),
                Block::hint(
                    "Press m to compare with a contract file, or to reconcile a book, of the ex-date or later.",
                ),
            ],
        };
        return page::draw(frame, area, "Check", &hints, 0, state);
    };
    let (theme, width) = (&state.theme, usize::from(area.width));
    let sentences = check.summary(state.desk.grouping());
    let summary: Vec<Line> = sentences
        .iter()
        .flat_map(|(verdict, text)| {
            page::wrapped(text, "", "  ", width - 4, theme.of_verdict(*verdict))
        })
        .collect();
    let selected = state.work.line(Tab::Check);
    let detail = check.figure(selected).map(pages::check_detail).unwrap_or_default();
    let detail = page::wrapped(&detail, " ", " ", width, Style::new());
    let heights = [
        Length((summary.len() as u16 + 2).min(area.height / 2)),
        Fill(1),
        Length(detail.len() as u16),
    ];
    let [above, middle, below] = Layout::vertical(heights).areas(area);
    let source = preview
        .scenario
        .published
        .as_ref()
        .map(|published| published.source.as_str())
        .filter(|source| !source.is_empty());
    frame.render_widget(
        Paragraph::new(summary).block(
            theme.page(&source.map_or("Result".to_owned(), |source| format!("Result: {source}"))),
        ),
        above,
    );
    frame.render_widget(Paragraph::new(detail), below);
    let style = |index: usize| {
        check
            .figure(index)
            .filter(|line| !line.agrees())
            .map_or(Style::new(), |line| theme.of_verdict(line.verdict))
    };
    Shown::new(&tables::check_on_screen(check), selected, &style).in_pane(
        frame,
        middle,
        "Figures, differences first",
        state,
    )
}
