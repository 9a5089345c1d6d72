//! Which tab is drawn.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::{Drawn, accounts, check, files, ladder, learn, page, what_if};
use crate::present::pages::{self, Block};
use crate::tui::state::State;
use crate::tui::work::Tab;

pub fn draw(frame: &mut Frame, area: Rect, state: &State) -> Drawn {
    let tab = state.work.tab;
    if let Some(draft) = state.dialogs.draft()
        && gives_way_to_a_draft(tab)
    {
        return ladder::draw(frame, area, draft, state);
    }

    let blocks = match (tab, state.preview()) {
        (Tab::Learn, _) => return learn::draw(frame, area, state),
        (Tab::Files, _) => return files::draw(frame, area, state),
        (Tab::Ladder, Some(preview)) => return ladder::draw(frame, area, preview, state),
        (Tab::Positions, Some(preview)) => return accounts::draw(frame, area, preview, state),
        (Tab::Check, Some(preview)) => return check::draw(frame, area, preview, state),
        (Tab::WhatIf, Some(preview)) => return what_if::draw(frame, area, preview, state),
        (Tab::Lots, Some(preview)) => {
            pages::lot_and_freeze(preview, state.work.place(preview), state.desk.grouping())
        }
        (Tab::Ladder | Tab::Lots | Tab::Positions | Tab::Check | Tab::WhatIf, None) => {
            vec![Block::hint(
                "Press s for the home screen, with every symbol and example, o to open a file, or \
                 5 to learn how adjustments work.",
            )]
        }
    };
    page::draw_scrolled(frame, area, tab.name(), &blocks, state.work.line(tab), state)
}

/// Whether a tab cannot show what an open form would change, so that the ladder is drawn instead.
fn gives_way_to_a_draft(tab: Tab) -> bool {
    match tab {
        Tab::Positions | Tab::Check | Tab::Files => true,
        Tab::Ladder | Tab::Lots | Tab::Learn | Tab::WhatIf => false,
    }
}

/// An empty pane while a tab's content is being worked out, or why it was not.
pub fn draw_waiting(frame: &mut Frame, area: Rect, trouble: Option<&str>, state: &State) -> Drawn {
    let block = match trouble {
        Some(why) => page::warning(why),
        None => Block::Text("One moment…".to_owned()),
    };
    page::draw(frame, area, state.work.tab.name(), &[block], state)
}
