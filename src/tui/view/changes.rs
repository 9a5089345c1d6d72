//! The changes between two days' contracts, and what there is to say of the chosen one.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Clear;

use super::table::{self, Shown};
use super::{Drawn, page};
use crate::market::changes::{Change, Changes};
use crate::model::text::capitalised;
use crate::present::changes as words;
use crate::present::pages::Block;
use crate::tui::home::changes::{self, ChangesView};
use crate::tui::state::State;
use crate::write::Remark;

pub fn draw(frame: &mut Frame, area: Rect, view: &ChangesView, state: &State) -> Drawn {
    frame.render_widget(Clear, area);
    let derived = &state.views.changes;
    let Some(found) = derived.get() else {
        let block = match &derived.trouble {
            Some(why) => Block::Remarks(vec![Remark::warning(format!("{}.", capitalised(why)))]),
            None => Block::Text("Comparing the contracts…".to_owned()),
        };
        return page::draw(frame, area, "Changes", &[block], 0, state);
    };

    let (shown, fold) = (view.shown(state), changes::routine_line(state));
    let blocks = detail(found, shown.get(view.selected).copied(), state);
    let height =
        page::lines(&blocks, area.width.saturating_sub(4), state).len().clamp(2, 100) as u16 + 2;
    let [list, below] =
        Layout::vertical([Fill(1), Length(height.min(area.height / 2))]).areas(area);
    page::draw(frame, below, "Notes", &blocks, 0, state);

    let pane = state.theme.pane(&format!("Changes {}", words::days(found)));
    let [rows, last] =
        Layout::vertical([Fill(1), Length(u16::from(fold.is_some()))]).areas(pane.inner(list));
    frame.render_widget(pane, list);
    if let Some(fold) = fold {
        let is_chosen = view.selected == shown.len();
        frame.render_widget(
            table::list_line(fold, is_chosen, last.width, state.theme.quiet, state),
            last,
        );
    }

    let style = |at: usize| match shown.get(at) {
        Some(change) if change.is_routine() => state.theme.quiet,
        _ => Style::new(),
    };
    let table = words::for_people(shown.clone(), false, state.desk.grouping());
    Shown::new(&table, view.selected, &style).draw(frame, rows, state)
}

fn detail(found: &Changes, chosen: Option<&Change>, state: &State) -> Vec<Block<'static>> {
    let text = match chosen {
        // A narrow window has no room for the column of what was announced.
        Some(change) if !change.causes.is_empty() => {
            let note = format!("Announced: {}. {}", words::causes(change), words::note(change));
            format!("{} Enter opens its ladder.", note.trim_end())
        }
        Some(change) => format!("{} Enter opens its ladder.", words::note(change)),
        None if found.all.is_empty() => "No change is seen.".to_owned(),
        None => "The exchange revises many lots and limits at once. Enter shows or hides them."
            .to_owned(),
    };
    vec![
        Block::Text(text.trim().to_owned()),
        Block::Remarks(words::warnings(found, state.desk.grouping())),
    ]
}
