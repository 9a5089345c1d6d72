//! The changes between two days' contracts, and what there is to say of the chosen one.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Clear;

use super::table::{ListLine, TableView};
use super::{Drawn, page};
use crate::market::changes::{Change, ContractChanges};
use crate::model::text::capitalised;
use crate::present::changes as words;
use crate::present::pages::Block;
use crate::tui::home::changes::{ChangesView, routine_line};
use crate::tui::state::State;

pub fn draw(frame: &mut Frame, area: Rect, view: &ChangesView, state: &State) -> Drawn {
    frame.render_widget(Clear, area);
    let Some(changes) = state.views.changes.get() else {
        let block = match &state.views.changes.trouble {
            Some(why) => page::warning(capitalised(why)),
            None => Block::Text("Comparing the contracts…".to_owned()),
        };
        return page::draw(frame, area, "Changes", &[block], state);
    };

    let shown = view.shown(state);
    let notes = notes(changes, shown.get(view.selected).copied(), state);
    let note_lines = page::lines(&notes, area.width.saturating_sub(page::PANE_SIDES), state).len();
    let notes_height = (note_lines.clamp(2, 100) as u16 + page::PANE_ENDS).min(area.height / 2);
    let [list, below] = Layout::vertical([Fill(1), Length(notes_height)]).areas(area);
    page::draw(frame, below, "Notes", &notes, state);

    let pane = state.theme.pane(&format!("Changes {}", words::days(changes)));
    let routine = routine_line(state);
    let [rows, last_line] =
        Layout::vertical([Fill(1), Length(u16::from(routine.is_some()))]).areas(pane.inner(list));
    frame.render_widget(pane, list);
    if let Some(text) = routine {
        let is_selected = view.selected == shown.len();
        ListLine { text, style: state.theme.quiet, is_selected }.draw(frame, last_line, state);
    }

    let table = words::for_people(shown.clone(), false, state.desk.grouping());
    TableView::new(&table, view.selected)
        .styled(&|row| match shown.get(row) {
            Some(change) if change.is_routine() => state.theme.quiet,
            _ => Style::new(),
        })
        .draw(frame, rows, state)
}

fn notes(
    changes: &ContractChanges,
    selected: Option<&Change>,
    state: &State,
) -> Vec<Block<'static>> {
    let text = match selected {
        // A narrow window has no room for the column of what was announced.
        Some(change) if !change.causes.is_empty() => {
            let note = format!("Announced: {}. {}", words::causes(change), words::note(change));
            format!("{} Enter opens its ladder.", note.trim_end())
        }
        Some(change) => format!("{} Enter opens its ladder.", words::note(change)),
        None if changes.all.is_empty() => "No change is seen.".to_owned(),
        None => "The exchange revises many lots and limits at once. Enter shows or hides them."
            .to_owned(),
    };
    vec![
        Block::Text(text.trim().to_owned()),
        Block::Remarks(words::warnings(changes, state.desk.grouping())),
    ]
}
