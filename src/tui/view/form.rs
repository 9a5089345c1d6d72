//! A form, docked under the tab.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::{Drawn, page, table};
use crate::model::Kind;
use crate::model::text::{capitalised, harmless};
use crate::tui::dialog::{Dialog, Form, FormPurpose, FormRow, TextInput};
use crate::tui::state::State;

/// Lines of the ladder that a previewing form leaves in sight.
const KEPT_FOR_PREVIEW: u16 = 7;

/// A line of typed text, scrolled to its cursor.
pub fn entry(frame: &mut Frame, area: Rect, entry: &TextInput, focused: bool, state: &State) {
    let scroll = if focused {
        entry.editor.visual_scroll(usize::from(area.width).saturating_sub(1))
    } else {
        0
    };
    let style = if focused && entry.is_offered { state.theme.selected } else { state.theme.strong };
    frame.render_widget(
        Paragraph::new(Span::styled(harmless(entry.text()), style)).scroll((0, scroll as u16)),
        area,
    );
    if focused && !area.is_empty() {
        frame.set_cursor_position((
            area.x
                + (entry.editor.visual_cursor().saturating_sub(scroll) as u16).min(area.width - 1),
            area.y,
        ));
    }
}

fn lead(form: &Form, width: u16) -> Vec<Line<'static>> {
    page::wrapped(&form.lead, "", "", width.into(), Style::new())
        .into_iter()
        .filter(|line| line.width() > 0)
        .collect()
}

/// Under the action's line: the kinds, then what the text means in words.
fn under_action(form: &Form, width: u16, state: &State) -> Vec<Line<'static>> {
    let FormPurpose::Action = form.purpose else { return Vec::new() };
    let (theme, width) = (&state.theme, usize::from(width));
    let kinds = Kind::ALL.map(|kind| kind.example().replace(' ', "\u{a0}")).join("   ");
    let mut lines: Vec<Line> = page::wrapped(&kinds, "  ", "  ", width, theme.quiet);
    lines.iter_mut().for_each(|line| {
        *line = Line::styled(line.to_string().replace('\u{a0}', " "), theme.quiet)
    });
    let is_half_typed = matches!(form.mistake, Some((0, _)));
    let action = form
        .draft
        .as_ref()
        .filter(|_| !is_half_typed)
        .and_then(|draft| draft.scenario.terms.action.as_ref());
    lines.extend(match (action, &form.mistake) {
        (Some(action), _) => {
            page::wrapped(&action.in_words(), "= ", "  ", width, theme.good.bold())
        }
        (None, Some((_, why))) if form.error.is_none() => {
            page::wrapped(&capitalised(&why.0), "… ", "  ", width, Style::new())
        }
        (None, _) => vec![Line::default()],
    });
    lines
}

/// Why Enter was refused, or else help with the field in hand.
fn foot(form: &Form, width: u16, state: &State) -> Vec<Line<'static>> {
    let lines = match (&form.error, form.rows.get(form.focus)) {
        (Some(error), _) => page::wrapped(error, "! ", "  ", width.into(), state.theme.bad),
        (None, Some(row)) => {
            page::wrapped(&row.hint, "→ ", "  ", width.into(), Style::new().italic())
        }
        (None, None) => Vec::new(),
    };
    let rows =
        if matches!(form.purpose, FormPurpose::Circular(..)) { 5 } else { lines.len().min(4) };
    lines.into_iter().chain(std::iter::repeat(Line::default())).take(rows).collect()
}

fn shown(form: &Form) -> Vec<(usize, &FormRow)> {
    form.shown_rows().collect()
}

pub fn height(form: &Form, state: &State, body: Rect) -> u16 {
    let width = body.width.saturating_sub(4);
    let fixed = (2
        + lead(form, width).len()
        + under_action(form, width, state).len()
        + foot(form, width, state).len()) as u16;
    let wanted = fixed + shown(form).len() as u16;
    let most = if form.draft.is_some() {
        body.height.saturating_sub(KEPT_FOR_PREVIEW).max(fixed + 4)
    } else {
        body.height
    };
    let height = wanted.min(most).min(body.height);
    // A sliver of the tab is of no use.
    if body.height - height < 4 { body.height } else { height }
}

pub fn draw(frame: &mut Frame, area: Rect, form: &Form, state: &State) -> Drawn {
    let mut pane = state.theme.dialog(&form.title);
    let inner = pane.inner(area);
    let (lead, under, foot, rows) = (
        lead(form, inner.width),
        under_action(form, inner.width, state),
        foot(form, inner.width, state),
        shown(form),
    );
    let room =
        usize::from(inner.height).saturating_sub(lead.len() + under.len() + foot.len()).max(1);
    let at = rows.iter().position(|&(index, _)| index == form.focus).unwrap_or(0);
    let first = table::first_shown(at, room, rows.len());
    if room < rows.len() {
        pane = pane.title_bottom(
            Line::raw(format!(" ↑↓ field {} of {} ", at + 1, rows.len())).right_aligned(),
        );
    }
    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);
    let has_keyboard = matches!(state.dialogs.top(), Some(Dialog::Form(_)));
    let labels = form.rows.iter().map(|row| row.label.width() as u16).max().unwrap_or(0) + 4;
    let mut rest = inner;
    let mut take = |height: usize| {
        let [taken, left] = Layout::vertical([Length(height as u16), Fill(1)]).areas(rest);
        rest = left;
        taken
    };
    frame.render_widget(
        Paragraph::new(lead.clone()),
        take(lead.len().min(usize::from(inner.height).saturating_sub(1))),
    );
    for &(index, row) in rows.iter().skip(first).take(room) {
        field(frame, take(1), row, labels, has_keyboard && index == form.focus, state);
        if index == 0 {
            frame.render_widget(Paragraph::new(under.clone()), take(under.len()));
        }
    }
    frame.render_widget(Paragraph::new(foot.clone()), take(foot.len()));
    Drawn { page_height: room, ..Drawn::default() }
}

fn field(frame: &mut Frame, area: Rect, row: &FormRow, labels: u16, focused: bool, state: &State) {
    let theme = &state.theme;
    let fits =
        usize::from(labels) + row.text().width() + row.aside.width() + 2 <= usize::from(area.width);
    let aside_width = if fits { row.aside.width() as u16 } else { 0 };
    let [label, value, aside] =
        Layout::horizontal([Length(labels), Fill(1), Length(aside_width)]).areas(area);
    let (mark, style) = if focused { ('▸', theme.accent) } else { (' ', Style::new()) };
    frame.render_widget(Line::styled(format!("{mark} {}", row.label), style), label);
    frame.render_widget(Line::styled(row.aside.as_str(), theme.quiet), aside);
    if row.choices.is_empty() {
        return entry(frame, value, &row.input, focused, state);
    }
    let choice = |&choice: &&str| {
        if choice == row.text() {
            Span::styled(format!("[{choice}]"), theme.strong)
        } else {
            Span::styled(format!(" {choice} "), theme.quiet)
        }
    };
    let all: Line = row.choices.iter().map(choice).collect();
    frame.render_widget(
        if all.width() <= value.width.into() { all } else { choice(&row.text()).into() },
        value,
    );
}
