//! A form, docked under the tab.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::{Drawn, LEAST_TAB_HEIGHT, page, table, text_input};
use crate::model::ActionKind;
use crate::model::text::capitalised;
use crate::tui::dialog::{Form, FormPurpose, FormRow};
use crate::tui::keys::Focus;
use crate::tui::state::State;

/// Lines of the ladder that a previewing form leaves in sight.
const KEPT_FOR_PREVIEW: u16 = 7;

/// A previewing form has room for this many rows, however little that leaves of the ladder.
const LEAST_ROWS: u16 = 4;

/// The action is the first row of the action form.
const ACTION_ROW: usize = 0;

/// The text that stands around a form's rows.
struct FormText {
    lead: Vec<Line<'static>>,
    /// The examples and the action in words. It is empty in any form but the action form.
    under_action: Vec<Line<'static>>,
    foot: Vec<Line<'static>>,
}

impl FormText {
    fn of(form: &Form, width: u16, state: &State) -> Self {
        let mut lead = page::wrapped(&form.lead, "", "", width.into(), Style::new());
        lead.retain(|line| line.width() > 0);

        let mut under_action = Vec::new();
        if matches!(form.purpose, FormPurpose::Action) {
            under_action.extend(examples_of_actions(width.into(), state));
            under_action.extend(meaning_of_action(form, width.into(), state));
        }
        Self { lead, under_action, foot: foot(form, width, state) }
    }

    fn height(&self) -> usize {
        self.lead.len() + self.under_action.len() + self.foot.len()
    }
}

/// An example of each kind of action. Hard spaces keep each on one line while they are wrapped.
fn examples_of_actions(width: usize, state: &State) -> Vec<Line<'static>> {
    const HARD_SPACE: &str = "\u{a0}";
    let quiet = state.theme.quiet;
    let examples = ActionKind::ALL.map(|kind| kind.example().replace(' ', HARD_SPACE)).join("   ");

    let lines = page::wrapped(&examples, "  ", "  ", width, quiet);
    lines
        .iter()
        .map(|line| Line::styled(line.to_string().replace(HARD_SPACE, " "), quiet))
        .collect()
}

/// What the typed action means in words, or what it still lacks.
fn meaning_of_action(form: &Form, width: usize, state: &State) -> Vec<Line<'static>> {
    let is_half_typed = matches!(form.mistake, Some((ACTION_ROW, _)));
    if !is_half_typed
        && let Some(draft) = &form.draft
        && let Some(action) = &draft.scenario.terms.action
    {
        return page::wrapped(&action.in_words(), "= ", "  ", width, state.theme.good.bold());
    }

    match &form.mistake {
        Some((_, why)) if form.error.is_none() => {
            page::wrapped(&capitalised(&why.0), "… ", "  ", width, Style::new())
        }
        _ => vec![Line::default()],
    }
}

/// Why Enter was refused, or else help with the field in hand.
fn foot(form: &Form, width: u16, state: &State) -> Vec<Line<'static>> {
    let mut lines = match (&form.error, form.rows.get(form.focus)) {
        (Some(error), _) => page::error_lines(error, width, state),
        (None, Some(row)) => page::hint_lines(&row.hint, width),
        (None, None) => Vec::new(),
    };

    // A circular's hints quote lines of any length. A fixed height keeps its rows still.
    if matches!(form.purpose, FormPurpose::Circular(..)) {
        lines.resize(5, Line::default());
    } else {
        lines.truncate(4);
    }
    lines
}

/// How much of the body a form takes: all of it, if only a sliver would be left of the tab.
pub fn height(form: &Form, body: Rect, state: &State) -> u16 {
    let text = FormText::of(form, body.width.saturating_sub(page::PANE_SIDES), state);
    let without_rows = text.height() as u16 + page::PANE_ENDS;

    let mut height = (without_rows + form.shown_rows().count() as u16).min(body.height);
    if form.draft.is_some() {
        let most = body.height.saturating_sub(KEPT_FOR_PREVIEW).max(without_rows + LEAST_ROWS);
        height = height.min(most);
    }
    if body.height - height < LEAST_TAB_HEIGHT { body.height } else { height }
}

pub fn draw(frame: &mut Frame, area: Rect, form: &Form, state: &State) -> Drawn {
    let mut pane = state.theme.dialog(&form.title);
    let mut rest = pane.inner(area);
    let text = FormText::of(form, rest.width, state);

    let rows: Vec<(usize, &FormRow)> = form.shown_rows().collect();
    let room = usize::from(rest.height).saturating_sub(text.height()).max(1);
    let focused = rows.iter().position(|&(index, _)| index == form.focus).unwrap_or(0);
    let first = table::first_shown(focused, room, rows.len());
    if room < rows.len() {
        pane = table::with_counter(pane, &format!("↑↓ field {} of {}", focused + 1, rows.len()));
    }
    frame.render_widget(Clear, area);
    frame.render_widget(pane, area);

    let lead_height = text.lead.len().min(usize::from(rest.height).saturating_sub(1));
    frame.render_widget(Paragraph::new(text.lead), take_top(&mut rest, lead_height));

    let has_keyboard = state.focus() == Focus::Form;
    let label_width = form.rows.iter().map(|row| row.label.width() as u16).max().unwrap_or(0) + 4;
    for &(index, row) in rows.iter().skip(first).take(room) {
        let is_focused = has_keyboard && index == form.focus;
        draw_row(frame, take_top(&mut rest, 1), row, label_width, is_focused, state);
        if index == ACTION_ROW {
            let area = take_top(&mut rest, text.under_action.len());
            frame.render_widget(Paragraph::new(text.under_action.clone()), area);
        }
    }

    let foot_area = take_top(&mut rest, text.foot.len());
    frame.render_widget(Paragraph::new(text.foot), foot_area);
    Drawn { page_height: room, ..Drawn::default() }
}

/// Splits lines off the top of an area.
fn take_top(area: &mut Rect, height: usize) -> Rect {
    let [top, rest] = Layout::vertical([Length(height as u16), Fill(1)]).areas(*area);
    *area = rest;
    top
}

fn draw_row(
    frame: &mut Frame,
    area: Rect,
    row: &FormRow,
    label_width: u16,
    is_focused: bool,
    state: &State,
) {
    let theme = &state.theme;
    let full_width = usize::from(label_width) + row.text().width() + row.aside.width() + 2;
    let aside_width = if full_width <= area.width.into() { row.aside.width() as u16 } else { 0 };
    let [label, value, aside] =
        Layout::horizontal([Length(label_width), Fill(1), Length(aside_width)]).areas(area);

    let (mark, style) = if is_focused { ('▸', theme.accent) } else { (' ', Style::new()) };
    frame.render_widget(Line::styled(format!("{mark} {}", row.label), style), label);
    frame.render_widget(Line::styled(row.aside.as_str(), theme.quiet), aside);

    if !row.choices.is_empty() {
        frame.render_widget(choices_line(row, value.width, state), value);
    } else if is_focused {
        text_input::draw_focused(frame, value, &row.input, state);
    } else {
        text_input::draw_idle(frame, value, &row.input, state);
    }
}

/// All of a row's choices, or only the chosen one where they do not fit.
fn choices_line(row: &FormRow, width: u16, state: &State) -> Line<'static> {
    let chosen = Span::styled(format!("[{}]", row.text()), state.theme.strong);

    let mut all = Line::default();
    for &choice in &row.choices {
        if choice == row.text() {
            all.push_span(chosen.clone());
        } else {
            all.push_span(Span::styled(format!(" {choice} "), state.theme.quiet));
        }
    }
    if all.width() <= width.into() { all } else { chosen.into() }
}
