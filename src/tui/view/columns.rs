//! The column dialog: a line for each column, and under them the rows as they would be read.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::{Drawn, page, table};
use crate::model::text::capitalised;
use crate::read::columns::Role;
use crate::tui::dialog::ColumnsDialog;
use crate::tui::state::State;
use crate::write::cut;

/// The longest role, with the marks around it.
const ROLE: usize = 19;
const KIND: &str = "This table holds";

fn padded(text: &str, width: usize) -> String {
    let text = cut(text.to_owned(), width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

pub fn draw(frame: &mut Frame, area: Rect, columns: &ColumnsDialog, state: &State) -> Drawn {
    let (theme, question, choice) =
        (&state.theme, &columns.table.question, columns.choice_in_effect());
    let more = if columns.others.is_empty() {
        String::new()
    } else {
        format!(" (Tab: {} more)", columns.others.len())
    };
    let pane = theme.dialog(&format!("Columns of {}{more}", columns.table.name));
    let inner = pane.inner(area);
    let why = format!("{}.", capitalised(question.why.trim_end_matches('.')));
    let why = page::wrapped(
        &why,
        "",
        "",
        inner.width.into(),
        if columns.table.is_unread { theme.warning } else { Style::new() },
    );
    let (Ok(shown) | Err(shown)) = &columns.preview;
    let mut preview = vec![Line::styled("As it would be read", theme.accent)];
    preview.extend(page::lines(std::slice::from_ref(shown), inner.width, state));
    let lines = choice.roles.len() + 1;
    let least_preview = (inner.height / 3).max(3);
    let why_height = (why.len() as u16).min(inner.height / 5).max(1);
    let list_height =
        (lines.min(1_000) as u16 + 1).min(inner.height.saturating_sub(why_height + least_preview));
    let gap = u16::from(inner.height > why_height + list_height + least_preview);
    let [top, list, _, bottom] =
        Layout::vertical([Length(why_height), Length(list_height), Length(gap), Fill(1)])
            .areas(inner);

    let widest = question.headings.iter().map(|heading| heading.width()).max().unwrap_or(0);
    let headings = widest.min(usize::from(inner.width) / 2).max(KIND.len());
    let line = |at: usize| {
        let (heading, chosen, values) = match at.checked_sub(1) {
            None => (KIND, choice.kind.label(), String::new()),
            Some(column) => {
                let cells: Vec<&str> = question
                    .rows
                    .iter()
                    .filter_map(|row| row.get(column))
                    .map(String::as_str)
                    .collect();
                let cells: Vec<&str> = cells
                    .into_iter()
                    .map(|cell| if cell.is_empty() { "-" } else { cell })
                    .collect();
                let role = choice.roles.get(column).map_or("", |role| role.label());
                (question.headings.get(column).map_or("", String::as_str), role, cells.join(" · "))
            }
        };
        let chosen =
            if at == columns.line { format!("‹ {chosen} ›") } else { format!("  {chosen}") };
        let is_unused =
            at.checked_sub(1).and_then(|column| choice.roles.get(column)) == Some(&Role::Unused);
        let text = format!("{} {} {values}", padded(heading, headings), padded(&chosen, ROLE));
        table::list_line(
            text,
            at == columns.line,
            list.width,
            if is_unused { theme.quiet } else { Style::new() },
            state,
        )
    };
    let rows = usize::from(list.height).saturating_sub(1);
    let header = Line::styled(
        format!(" {} {} First values", padded("Column", headings), padded("  Used as", ROLE)),
        theme.strong,
    );
    let in_sight = (table::first_shown(columns.line, rows, lines)..lines).take(rows).map(line);
    let place =
        Line::raw(format!(" column {} of {} ", columns.line, choice.roles.len())).right_aligned();
    frame.render_widget(Clear, area);
    frame.render_widget(
        if rows < lines && columns.line > 0 { pane.title_bottom(place) } else { pane },
        area,
    );
    frame.render_widget(Paragraph::new(why), top);
    frame.render_widget(
        Paragraph::new([header].into_iter().chain(in_sight).collect::<Vec<_>>()),
        list,
    );
    frame.render_widget(Paragraph::new(preview), bottom);
    Drawn { page_height: rows, ..Drawn::default() }
}
