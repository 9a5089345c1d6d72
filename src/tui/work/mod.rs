//! The work on one symbol: which tab is on show, and where the user stands in each.
//!
//! The scenario itself, with its edits and its undo, is the desk's.

mod commands;
mod dialogs;
mod tab;

pub use commands::update;
pub use tab::Tab;

use super::cursor::stepped;
use super::dialog::Confirmation;
use super::state::State;
use crate::adjust::totals::HolderLevel;
use crate::desk::Desk;
use crate::market::{FileKind, Obstacle};
use crate::model::{Date, Position, Price, Symbol};
use crate::present::pages::{self, FileRow};
use crate::present::{AccountView, LadderPlace, Neighbours, Preview, tables};

/// From this width, a ladder with no columns beside its strikes shows its expiries side by side.
const SIDE_BY_SIDE_WIDTH: u16 = 140;

pub struct WorkScreen {
    pub tab: Tab,
    pub accounts: AccountsChoice,
    /// `None` until the user moves it: the cursor is then at the money.
    ladder_cursor: Option<LadderCursor>,
    what_if_cursor: WhatIfCursor,
    /// For each tab, its selected line or how far its page is scrolled.
    lines: [usize; Tab::ALL.len()],
    /// Whether the ladder shows every expiry at once, if the user has chosen.
    side_by_side: Option<bool>,
    /// The obstacle that a what-if was last offered for.
    asked_about: Option<Obstacle>,
}

/// What the Positions tab shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct AccountsChoice {
    pub view: AccountView,
    pub filter: String,
    /// The level that rows are added up by. `None` shows each row.
    pub level: Option<HolderLevel>,
    /// Whether the rows are of every symbol of the ex-date.
    pub whole_day: bool,
}

/// The ladder's cursor. It holds no indices, so that it stays on its strike when the terms change.
struct LadderCursor {
    symbol: Symbol,
    expiry: Date,
    strike: Option<Price>,
}

/// The What-if tab's cursor. It goes back to the terms in hand when the desk changes.
#[derive(Default)]
struct WhatIfCursor {
    /// The desk's revision when the cursor was last moved.
    revision: u64,
    /// How many rows the cursor is from the terms in hand.
    offset: isize,
}

impl WorkScreen {
    pub fn new(tab: Tab) -> Self {
        Self {
            tab,
            accounts: AccountsChoice::default(),
            ladder_cursor: None,
            what_if_cursor: WhatIfCursor::default(),
            lines: Default::default(),
            side_by_side: None,
            asked_about: None,
        }
    }

    /// Starts at the top and at the money, for a scenario that has just been opened.
    pub fn start_afresh(&mut self, tab: Tab) {
        self.tab = tab;
        self.accounts = AccountsChoice::default();
        self.ladder_cursor = None;
        self.lines = Default::default();
        self.asked_about = None;
    }

    pub fn line(&self, tab: Tab) -> usize {
        self.lines[tab as usize]
    }

    pub fn set_line(&mut self, tab: Tab, line: usize) {
        self.lines[tab as usize] = line;
    }

    pub fn limit_line(&mut self, tab: Tab, most: usize) {
        self.set_line(tab, self.line(tab).min(most));
    }

    /// Where the ladder's cursor stands in a preview.
    pub fn place(&self, preview: &Preview) -> LadderPlace {
        match &self.ladder_cursor {
            Some(cursor) if cursor.symbol == preview.scenario.symbol => {
                let expiries = &preview.outcome.expiries;
                let expiry = expiries.partition_point(|expiry| expiry.date < cursor.expiry);
                preview.place_of(expiry, cursor.strike)
            }
            _ => preview.at_the_money(),
        }
    }

    pub fn move_to(&mut self, preview: &Preview, place: LadderPlace) {
        self.ladder_cursor = preview.rung_at(place).map(|(expiry, rung)| LadderCursor {
            symbol: preview.scenario.symbol.clone(),
            expiry: expiry.date,
            strike: rung.strike,
        });
    }

    /// Whether the ladder shows every expiry at once.
    pub fn is_side_by_side(&self, preview: &Preview, width: u16) -> bool {
        if preview.outcome.expiries.len() <= 1 {
            return false;
        }
        self.side_by_side.unwrap_or(width >= SIDE_BY_SIDE_WIDTH && !tables::has_wings(preview))
    }

    /// The What-if tab's rows: the terms in hand, among their neighbours.
    pub fn neighbours(&self, preview: &Preview) -> Neighbours {
        Neighbours::of(preview, self.place(preview))
    }

    /// The index of the selected row among the neighbours.
    pub fn selected_neighbour(&self, neighbours: &Neighbours, desk: &Desk) -> usize {
        let cursor = &self.what_if_cursor;
        let offset = if cursor.revision == desk.revision() { cursor.offset } else { 0 };
        stepped(neighbours.in_hand, offset, neighbours.rows.len())
    }

    fn step_among_neighbours(&mut self, by: isize, desk: &Desk) {
        let Some(preview) = desk.current() else { return };
        let neighbours = self.neighbours(preview);
        let next = stepped(self.selected_neighbour(&neighbours, desk), by, neighbours.rows.len());

        let offset = next.cast_signed() - neighbours.in_hand.cast_signed();
        self.what_if_cursor = WhatIfCursor { revision: desk.revision(), offset };
    }
}

/// The selected position and its symbol's preview, if the Positions tab is showing positions.
pub fn selected_position(state: &State) -> Option<(&Preview, &Position)> {
    if state.work.tab != Tab::Positions {
        return None;
    }
    state.book_view()?.position(state.work.line(Tab::Positions))
}

/// The Files tab's rows.
pub fn file_rows(desk: &Desk) -> Vec<FileRow<'_>> {
    pages::files(&desk.library.sources, &desk.library.skipped, desk.current())
}

/// Brings each table's cursor back to its last row, where the table has become shorter.
pub fn keep_cursors_in_range(state: &mut State) {
    if let Some(book) = state.book_view() {
        state.work.limit_line(Tab::Positions, book.len().saturating_sub(1));
    }
    if let Some(listing) = state.listing_view() {
        state.work.limit_line(Tab::Positions, listing.len().saturating_sub(1));
    }
    if state.work.tab == Tab::Files {
        state.work.limit_line(Tab::Files, file_rows(&state.desk).len().saturating_sub(1));
    }
    if let Some(check) = state.check() {
        state.work.limit_line(Tab::Check, check.figures().saturating_sub(1));
    }
}

/// Offers a what-if where the ex-date rules the files out, once for each such obstacle.
pub fn offer_what_if(state: &mut State) {
    if !state.dialogs.is_empty() || state.work.tab == Tab::Learn {
        return;
    }
    let Some(obstacle) = state.desk.current().and_then(main_obstacle) else { return };

    if obstacle.is_of_the_ex_date() && state.work.asked_about.as_ref() != Some(obstacle) {
        state.work.asked_about = Some(obstacle.clone());
        state.dialogs.confirm(Confirmation::WhatIf(obstacle.to_string()));
    }
}

/// What keeps the contracts out, or else the book of a scenario that has nothing but a book.
fn main_obstacle(preview: &Preview) -> Option<&Obstacle> {
    match preview.obstacle(FileKind::Contracts) {
        None if preview.scenario.contracts.is_empty() => preview.obstacle(FileKind::Book),
        of_contracts => of_contracts,
    }
}
