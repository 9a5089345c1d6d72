//! The Positions tab, with its views of open orders, shares held and margin.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::Shown;
use super::tabs::waiting;
use super::{Drawn, ladder, page};
use crate::market::FileKind;
use crate::present::accounts::gravest_doubt;
use crate::present::pages::{self, Block};
use crate::present::{Preview, View, tables};
use crate::tui::state::State;
use crate::tui::work::{self, Tab};
use crate::write::{Remark, Table};

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    match state.work.accounts.view {
        View::Positions => positions(frame, area, preview, state),
        View::Orders | View::Shares | View::Margin => listing(frame, area, preview, state),
    }
}

fn positions(frame: &mut Frame, mut area: Rect, preview: &Preview, state: &State) -> Drawn {
    let g = state.desk.grouping();
    let has_rows = state.book_view().is_some_and(|view| view.len() > 0);
    if let (Some(obstacle), false) = (preview.obstacle(FileKind::Book), has_rows) {
        return ladder::in_the_way(frame, area, "Positions", obstacle, state);
    }
    let Some(view) = state.book_view() else {
        return waiting(frame, area, state.views.book.trouble.as_ref(), state);
    };
    if !has_rows {
        return nothing_to_show(frame, area, preview, state);
    }

    if let Some((own, held)) = work::selected_position(state) {
        let title = if state.work.accounts.whole_day { own.title() } else { "Selected".to_owned() };
        let facts = [Block::Facts(pages::position_facts(own, held, g))];
        area = with_pane_below(
            frame,
            area,
            &title,
            &facts,
            4 + 3 * u16::from(area.height > 24),
            state,
        );
    }
    area = with_summary_below(frame, area, &view.holdings.summary(g), &view.previews, state);
    rows(frame, area, &tables::book(view), &|line| view.is_flagged(line), state)
}

fn listing(frame: &mut Frame, mut area: Rect, preview: &Preview, state: &State) -> Drawn {
    let g = state.desk.grouping();
    let Some(view) = state.listing_view() else {
        return waiting(frame, area, state.views.listing.trouble.as_ref(), state);
    };
    if view.len() == 0 {
        return nothing_to_show(frame, area, preview, state);
    }

    let selected = state.work.line(Tab::Positions);
    if let Some(line) = view.line(selected) {
        let title = if state.work.accounts.whole_day {
            line.preview.title()
        } else {
            "Selected".to_owned()
        };
        let words =
            [Block::Text(view.listing.in_words(&view.previews, selected, g).unwrap_or_default())];
        area = with_pane_below(frame, area, &title, &words, 3, state);
    }
    area = with_summary_below(frame, area, &view.summary, &view.previews, state);
    rows(
        frame,
        area,
        &view.table(g),
        &|at| view.line(at).is_some_and(|line| line.is_flagged),
        state,
    )
}

fn rows(
    frame: &mut Frame,
    area: Rect,
    table: &Table,
    is_flagged: &dyn Fn(usize) -> bool,
    state: &State,
) -> Drawn {
    let title = match state.work.accounts.filter.as_str() {
        "" => table.title.to_owned(),
        filter => format!("{}, matching \"{filter}\"", table.title),
    };
    let style = |line| if is_flagged(line) { state.theme.warning } else { Style::new() };
    Shown::new(table, state.work.line(Tab::Positions), &style).in_pane(frame, area, &title, state)
}

/// Says why a view has no rows, and how to get some.
fn nothing_to_show(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let (view, filter) = (state.work.accounts.view, &state.work.accounts.filter);
    let noun = match view {
        View::Positions => "position",
        View::Orders => "open order",
        View::Shares => "holding of shares",
        View::Margin => "future with a margin rate",
    };
    let remedy = match view {
        View::Positions if state.work.accounts.whole_day => "press o to open a positions file",
        View::Positions => "press + to type one in, or o to open a positions file",
        View::Orders => "press o to open a table of orders",
        View::Shares => "press o to open a holdings file, or a book with EQ rows",
        View::Margin => "press t to type a rate, or o to open NSE's volatility and exposure files",
    };
    let place = if state.work.accounts.whole_day {
        "any symbol of this ex-date"
    } else {
        preview.scenario.symbol.as_str()
    };

    let blocks = match preview.doubts_on(view.row()).find(|doubt| doubt.code.is_unsafe()) {
        _ if !filter.is_empty() => vec![Block::hint(format!(
            "No {noun} matches \"{filter}\": press / to change the filter, or Esc to clear it."
        ))],
        Some(doubt) => vec![
            Block::Text(format!("No {noun} is shown, but that may be wrong.")),
            Block::Remarks(vec![Remark::warning(&doubt.text)]),
        ],
        None => vec![Block::hint(format!("There is no {noun} in {place}: {remedy}."))],
    };
    page::draw(frame, area, view.name(), &blocks, 0, state)
}

/// Splits off the bottom of an area for what the rows come to, and the gravest doubt about them.
fn with_summary_below(
    frame: &mut Frame,
    area: Rect,
    summary: &str,
    previews: &[Preview],
    state: &State,
) -> Rect {
    let width = area.width.into();
    let mut lines = page::wrapped(summary, " ", " ", width, Style::new());
    if let Some(doubt) = gravest_doubt(previews, state.work.accounts.view) {
        lines.extend(
            page::wrapped(&doubt, " ! ", "   ", width, state.theme.warning).into_iter().take(3),
        );
    }

    let [above, below] = Layout::vertical([Fill(1), Length(lines.len() as u16)]).areas(area);
    frame.render_widget(Paragraph::new(lines), below);
    above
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
