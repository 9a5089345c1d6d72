//! The Files tab: what is loaded or was skipped, and two lines on the selected file.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Paragraph;

use super::table::TableView;
use super::{Drawn, page};
use crate::present::pages::{self, Block};
use crate::tui::state::State;
use crate::tui::work::{self, Tab};

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let files = work::file_rows(&state.desk);
    let selected = state.work.line(Tab::Files);
    let Some(file) = files.get(selected) else {
        let hint = "No file is loaded. Press o to open a contract file, an action list, a circular \
                    or positions, or a whole folder of them.";
        return page::draw(frame, area, "Files", &[Block::hint(hint)], state);
    };

    let lines = match file.problems().first() {
        Some(problem) => page::warning_lines(problem, area.width, state),
        None => page::plain_lines(&file.summary(), area.width),
    };
    let [above, below] = Layout::vertical([Fill(1), Length(2)]).areas(area);
    frame.render_widget(Paragraph::new(lines), below);

    TableView::new(&pages::files_table(&files, state.desk.grouping()), selected)
        .styled(&|row| match files.get(row) {
            Some(file) if !file.problems().is_empty() => state.theme.warning,
            _ => Style::new(),
        })
        .draw_titled(frame, above, "Files", state)
}
