//! The Positions tab, with its views of open orders, shares held and margin.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::TableView;
use super::{Drawn, ladder, page, tabs};
use crate::market::FileKind;
use crate::present::accounts::gravest_doubt;
use crate::present::pages::{self, Block};
use crate::present::{AccountView, Preview, tables};
use crate::tui::state::State;
use crate::tui::work::{self, AccountsChoice, Tab};
use crate::write::{Remark, Table};

pub fn draw(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    match state.work.accounts.view {
        AccountView::Positions => draw_positions(frame, area, preview, state),
        AccountView::Orders | AccountView::Shares | AccountView::Margin => {
            draw_listing(frame, area, preview, state)
        }
    }
}

fn draw_positions(frame: &mut Frame, mut area: Rect, preview: &Preview, state: &State) -> Drawn {
    let grouping = state.desk.grouping();
    let book = state.book_view();
    let has_rows = book.is_some_and(|book| book.len() > 0);
    if !has_rows && let Some(obstacle) = preview.obstacle(FileKind::Book) {
        return ladder::draw_obstacle(frame, area, "Positions", obstacle, state);
    }
    let Some(book) = book else {
        return tabs::draw_waiting(frame, area, state.views.book.trouble.as_deref(), state);
    };
    if !has_rows {
        return draw_empty(frame, area, preview, state);
    }

    if let Some((its_preview, position)) = work::selected_position(state) {
        let facts = Block::Facts(pages::position_facts(its_preview, position, grouping));
        let height = if area.height > 24 { 7 } else { 4 };
        area = with_selected_below(frame, area, its_preview, facts, height, state);
    }
    area = with_summary_below(frame, area, &book.book.summary(grouping), &book.previews, state);
    draw_rows(frame, area, &tables::book_on_screen(book), |row| book.is_flagged(row), state)
}

fn draw_listing(frame: &mut Frame, mut area: Rect, preview: &Preview, state: &State) -> Drawn {
    let grouping = state.desk.grouping();
    let Some(view) = state.listing_view() else {
        return tabs::draw_waiting(frame, area, state.views.listing.trouble.as_deref(), state);
    };
    if view.len() == 0 {
        return draw_empty(frame, area, preview, state);
    }

    let selected = state.work.line(Tab::Positions);
    if let Some(line) = view.line(selected) {
        let words = view.listing.in_words(&view.previews, selected, grouping).unwrap_or_default();
        area = with_selected_below(frame, area, line.preview, Block::Text(words), 3, state);
    }
    area = with_summary_below(frame, area, &view.summary, &view.previews, state);

    let table = view.table(grouping);
    draw_rows(frame, area, &table, |row| view.line(row).is_some_and(|line| line.is_flagged), state)
}

fn draw_rows(
    frame: &mut Frame,
    area: Rect,
    table: &Table,
    is_flagged: impl Fn(usize) -> bool,
    state: &State,
) -> Drawn {
    let title = match state.work.accounts.filter.as_str() {
        "" => table.title.to_owned(),
        filter => format!("{}, matching \"{filter}\"", table.title),
    };
    TableView::new(table, state.work.line(Tab::Positions))
        .styled(&|row| if is_flagged(row) { state.theme.warning } else { Style::new() })
        .draw_titled(frame, area, &title, state)
}

/// Says why a view has no rows, and how to get some.
fn draw_empty(frame: &mut Frame, area: Rect, preview: &Preview, state: &State) -> Drawn {
    let AccountsChoice { view, ref filter, whole_day, .. } = state.work.accounts;
    let noun = match view {
        AccountView::Positions => "position",
        AccountView::Orders => "open order",
        AccountView::Shares => "holding of shares",
        AccountView::Margin => "future with a margin rate",
    };
    let remedy = match view {
        AccountView::Positions if whole_day => "press o to open a positions file",
        AccountView::Positions => "press + to type one in, or o to open a positions file",
        AccountView::Orders => "press o to open a table of orders",
        AccountView::Shares => "press o to open a holdings file, or a book with EQ rows",
        AccountView::Margin => {
            "press t to type a rate, or o to open NSE's volatility and exposure files"
        }
    };
    let place =
        if whole_day { "any symbol of this ex-date" } else { preview.scenario.symbol.as_str() };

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
    page::draw(frame, area, view.name(), &blocks, state)
}

/// Splits off the bottom of an area for what the rows come to, and the gravest doubt about them.
fn with_summary_below(
    frame: &mut Frame,
    area: Rect,
    summary: &str,
    previews: &[Preview],
    state: &State,
) -> Rect {
    let mut lines = page::plain_lines(summary, area.width);
    if let Some(doubt) = gravest_doubt(previews, state.work.accounts.view) {
        lines.extend(page::warning_lines(&doubt, area.width, state).into_iter().take(3));
    }

    let [above, below] = Layout::vertical([Fill(1), Length(lines.len() as u16)]).areas(area);
    frame.render_widget(Paragraph::new(lines), below);
    above
}

/// Splits off the bottom of an area for `height` lines on the selected row, if there is room for
/// them. `preview` is that of the row's own symbol.
fn with_selected_below(
    frame: &mut Frame,
    area: Rect,
    preview: &Preview,
    detail: Block,
    height: u16,
    state: &State,
) -> Rect {
    const LEAST_LEFT: u16 = 6;
    let height = height + page::PANE_ENDS;
    if area.height < height + LEAST_LEFT {
        return area;
    }
    let [above, below] = Layout::vertical([Fill(1), Length(height)]).areas(area);

    let title = if state.work.accounts.whole_day { preview.title() } else { "Selected".to_owned() };
    let pane = state.theme.page(&title);
    let lines = page::lines(&[detail], pane.inner(below).width, state);
    page::draw_lines(frame, below, pane, lines, 0, "Enter: more");
    above
}
