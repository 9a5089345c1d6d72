//! Which tab is drawn, and the tabs that are a page or a table with a few lines around it.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::table::Shown;
use super::{Drawn, ladder, learn, page, whatif};
use crate::market::FileKind;
use crate::model::RowOf;
use crate::present::pages::{self, Block};
use crate::present::{Preview, tables};
use crate::tui::derived::BookChoice;
use crate::tui::state::{State, Tab};
use crate::write::Remark;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let (g, tab, library) = (state.desk.grouping(), state.tab, &state.desk.library);
    let mut page =
        |blocks: &[Block]| page::draw(frame, area, tab.name(), blocks, state.line(tab), state);

    // Some tabs do not follow an open form's draft, so the ladder stands in for them meanwhile.
    if let (Tab::Positions | Tab::Check | Tab::Files, Some(draft)) = (tab, state.draft()) {
        return ladder::draw(frame, area, draft, state);
    }

    match (tab, state.preview()) {
        (Tab::Learn, _) => learn::draw(frame, area, state),
        (Tab::Files, preview) => {
            page(&pages::files(&library.sources, &library.skipped, preview, g))
        }
        (Tab::Ladder, Some(preview)) => ladder::draw(frame, area, preview, state),
        (Tab::Lots, Some(preview)) => {
            page(&pages::lot_and_freeze(preview, state.place(preview), g))
        }
        (Tab::Positions, Some(preview)) => positions(frame, area, preview, state),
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

/// Splits off the bottom of an area for a pane of text, if there is room for it.
fn with_pane_below(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    blocks: &[Block],
    rows: u16,
    state: &State,
) -> Rect {
    if area.height < rows + 8 {
        return area;
    }
    let [above, below] = Layout::vertical([Fill(1), Length(rows + 2)]).areas(area);
    let pane = state.theme.page(title);
    let lines = page::lines(blocks, pane.inner(below).width, state);
    page::scrolled(frame, below, pane, lines, 0, "Enter: more");
    above
}

/// An empty pane while its content is being worked out, or why it was not.
fn waiting(frame: &mut Frame, area: Rect, trouble: Option<&String>, state: &State) -> Drawn {
    let block = trouble.map_or(Block::Text("One moment…".to_owned()), |why| {
        Block::Remarks(vec![Remark::warning(format!("{why}."))])
    });
    page::draw(frame, area, state.tab.name(), &[block], 0, state)
}

fn positions(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let (g, BookChoice { filter, whole_day, .. }) = (state.desk.grouping(), &state.book);
    let has_rows = state.book_view().is_some_and(|view| view.len() > 0);
    if let (Some(obstacle), false) = (preview.obstacle(FileKind::Book), has_rows) {
        return ladder::in_the_way(frame, area, "Positions", obstacle, state);
    }
    let Some(view) = state.book_view() else {
        return waiting(frame, area, state.views.book.trouble.as_ref(), state);
    };
    if view.len() == 0 {
        let mut doubts = preview.doubts_on(RowOf::Position(None));
        if let (Some(doubt), true) =
            (doubts.find(|doubt| doubt.code.is_unsafe()), filter.is_empty())
        {
            let blocks = [
                Block::Text("No position is shown, but that may be wrong.".to_owned()),
                Block::Remarks(vec![Remark::warning(&doubt.text)]),
            ];
            return page::draw(frame, area, "Positions", &blocks, 0, state);
        }
        let hint = if !filter.is_empty() {
            format!(
                "No position matches \"{filter}\": press / to change the filter, or Esc to clear it."
            )
        } else if *whole_day {
            "There is no position in any symbol of this ex-date: press o to open a positions file."
                .to_owned()
        } else {
            format!(
                "There is no position in {}: press + to type one in, or o to open a positions file.",
                preview.scenario.symbol
            )
        };
        return page::draw(frame, area, "Positions", &[Block::hint(hint)], 0, state);
    }
    let mut area = area;
    if let Some((own, held)) = state.selected_position() {
        let (title, rows) = (
            if *whole_day { own.title() } else { "Selected".to_owned() },
            4 + 3 * u16::from(area.height > 24),
        );
        area = with_pane_below(
            frame,
            area,
            &title,
            &[Block::Facts(pages::position_facts(own, held, g))],
            rows,
            state,
        );
    }
    let mut lines =
        page::wrapped(&view.holdings.summary(g), " ", " ", area.width.into(), Style::new());
    if let Some(doubt) = view.doubt() {
        lines.extend(
            page::wrapped(&doubt, " ! ", "   ", area.width.into(), state.theme.warning)
                .into_iter()
                .take(3),
        );
    }
    let [above, below] = Layout::vertical([Fill(1), Length(lines.len() as u16)]).areas(area);
    frame.render_widget(Paragraph::new(lines), below);
    let rows = tables::book(view);
    let title = if filter.is_empty() {
        rows.title.to_owned()
    } else {
        format!("{}, matching \"{filter}\"", rows.title)
    };
    let style = |line| if view.is_flagged(line) { state.theme.warning } else { Style::new() };
    Shown::new(&rows, state.line(Tab::Positions), &style).in_pane(frame, above, &title, state)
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
    let selected = state.line(Tab::Check);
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
