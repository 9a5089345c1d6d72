//! The Files tab.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::Shown;
use super::{Drawn, page};
use crate::present::pages::{self, Block};
use crate::tui::state::State;
use crate::tui::work::{self, Tab};

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let (rows, at) = (work::file_rows(&state.desk), state.work.line(Tab::Files));
    let Some(selected) = rows.get(at) else {
        let hint = "No file is loaded. Press o to open a contract file, an action list, a circular or \
                    positions, or a whole folder of them.";
        return page::draw(frame, area, "Files", &[Block::hint(hint)], 0, state);
    };

    let lines = match selected.problems().first() {
        Some(problem) => {
            page::wrapped(problem, " ! ", "   ", area.width.into(), state.theme.warning)
        }
        None => page::wrapped(&selected.summary(), " ", " ", area.width.into(), Style::new()),
    };
    let [above, below] = Layout::vertical([Fill(1), Length(2)]).areas(area);
    frame.render_widget(Paragraph::new(lines), below);

    let style = |at: usize| match rows.get(at) {
        Some(row) if !row.problems().is_empty() => state.theme.warning,
        _ => Style::new(),
    };
    Shown::new(&pages::files_table(&rows, state.desk.grouping()), at, &style)
        .in_pane(frame, above, "Files", state)
}
