//! The column dialog: a line for each column, and under them the rows as they would be read.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::table::{self, ListLine, padded};
use super::{Drawn, height_of, page};
use crate::model::text::capitalised;
use crate::read::columns::{ColumnChoice, Role, TableKind};
use crate::tui::dialog::ColumnsDialog;
use crate::tui::state::State;

/// The width of the longest role, with the marks around it.
const ROLE_WIDTH: usize = 19;

/// The heading of the first line, which chooses the kind of table.
const KIND_HEADING: &str = "This table holds";

pub fn draw(frame: &mut Frame, area: Rect, dialog: &ColumnsDialog, state: &State) -> Drawn {
    let theme = &state.theme;
    let choice = dialog.choice_in_effect();
    let line_count = choice.roles.len() + 1;
    let mut pane = theme.dialog(&title(dialog));
    let inner = pane.inner(area);

    let why = format!("{}.", capitalised(dialog.table.question.why.trim_end_matches('.')));
    let why_style = if dialog.table.is_unread { theme.warning } else { Style::new() };
    let why = page::wrapped(&why, "", "", inner.width.into(), why_style);

    let (Ok(rows_or_fault) | Err(rows_or_fault)) = &dialog.preview;
    let mut preview = vec![Line::styled("As it would be read", theme.accent)];
    preview.extend(page::lines(std::slice::from_ref(rows_or_fault), inner.width, state));

    let least_preview = (inner.height / 3).max(3);
    let why_height = (why.len() as u16).min(inner.height / 5).max(1);
    let room = inner.height.saturating_sub(why_height + least_preview);
    let list_height = (height_of(line_count) + 1).min(room);
    let gap = u16::from(list_height < room);
    let [why_area, list_area, _, preview_area] =
        Layout::vertical([Length(why_height), Length(list_height), Length(gap), Fill(1)])
            .areas(inner);

    let lines_in_sight = usize::from(list_area.height).saturating_sub(1);
    if lines_in_sight < line_count && dialog.line > 0 {
        let counter = format!("column {} of {}", dialog.line, choice.roles.len());
        pane = table::with_counter(pane, &counter);
    }

    let headings = &dialog.table.question.headings;
    let widest = headings.iter().map(|heading| heading.width()).max().unwrap_or(0);
    let heading_width = widest.min(usize::from(inner.width) / 2).max(KIND_HEADING.len());
    let header = format!(" {}", aligned("Column", heading_width, "  Used as", "First values"));
    let mut list = vec![Line::styled(header, theme.strong)];
    let first = table::first_shown(dialog.line, lines_in_sight, line_count);
    for line in (first..line_count).take(lines_in_sight) {
        let line = list_line(dialog, &choice, line, heading_width, state);
        list.push(line.fitted(list_area.width, state));
    }

    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);
    frame.render_widget(Paragraph::new(why), why_area);
    frame.render_widget(Paragraph::new(list), list_area);
    frame.render_widget(Paragraph::new(preview), preview_area);
    Drawn { page_height: lines_in_sight, ..Drawn::default() }
}

fn title(dialog: &ColumnsDialog) -> String {
    let name = &dialog.table.name;
    match dialog.others.len() {
        0 => format!("Columns of {name}"),
        more => format!("Columns of {name} (Tab: {more} more)"),
    }
}

/// Line 0 has the kind of table. Each later one has a column's heading, role and first values.
fn list_line(
    dialog: &ColumnsDialog,
    choice: &ColumnChoice,
    line: usize,
    heading_width: usize,
    state: &State,
) -> ListLine {
    let question = &dialog.table.question;
    let mut style = Style::new();
    let (heading, chosen, values) = match line.checked_sub(1) {
        None => (KIND_HEADING, choice.kind.label(), String::new()),
        Some(column) => {
            let role = choice.roles.get(column);
            if role == Some(&Role::Unused) {
                style = state.theme.quiet;
            }
            let heading = question.headings.get(column).map_or("", String::as_str);
            (
                heading,
                role.map_or("", |&role| label_of(role, choice)),
                first_values(&question.rows, column),
            )
        }
    };

    let is_selected = line == dialog.line;
    let chosen = if is_selected { format!("‹ {chosen} ›") } else { format!("  {chosen}") };
    ListLine { text: aligned(heading, heading_width, &chosen, &values), style, is_selected }
}

fn first_values(rows: &[Vec<String>], column: usize) -> String {
    let cells = rows.iter().filter_map(|row| row.get(column));
    let values: Vec<&str> = cells.map(|cell| if cell.is_empty() { "-" } else { cell }).collect();
    values.join(" · ")
}

fn aligned(heading: &str, heading_width: usize, role: &str, values: &str) -> String {
    let heading = padded(heading.to_owned(), heading_width);
    let role = padded(role.to_owned(), ROLE_WIDTH);
    format!("{heading} {role} {values}")
}

/// What is taken off an order's quantity is the part that was filled, and no short position.
fn label_of(role: Role, choice: &ColumnChoice) -> &'static str {
    if role == Role::ShortQuantity && choice.kind == TableKind::Orders {
        return "filled quantity";
    }
    role.label()
}
