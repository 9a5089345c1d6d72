//! Every table, described once for the screen and for reports.
//!
//! `column` adds a column that always stays, and `droppable_column` one that is dropped where room is
//! short, the highest rank first. `only_if` and `standing_out` apply to the column before them.

mod actions;
mod answer;
mod book;
mod chain;
mod ladder;
mod listings;
mod lots;
mod totals;
mod upcoming;

pub use actions::{ActionRow, actions};
pub use answer::{answer, answer_for_client};
pub use book::{book_for_scripts, book_in_full, book_on_screen, statement};
pub use chain::{NetHeld, chain, has_wings};
pub use ladder::{Working, contracts_for_scripts, ladder_in_full, ladder_to_copy};
pub use listings::{
    CheckedLine, check_for_scripts, check_on_screen, check_to_read, contracts, offers,
};
pub use lots::{contract_values, lots, lots_in_full};
pub use totals::totals_in_full;
pub use upcoming::{coming_up, holders, upcoming_for_scripts, upcoming_to_read};

use super::Preview;
use crate::adjust::Rule;
use crate::write::Cell;

/// A figure after the action: unknown if it should exist and is missing, empty if there is to be none.
fn new_figure(preview: &Preview, value: Option<impl Into<Cell>>) -> Cell {
    match preview.outcome.rule {
        Rule::Adjust { .. } => Cell::or_unknown(value),
        Rule::Close | Rule::Pending => Cell::Empty,
    }
}

/// A number of shares with its sign, as in `+500`, or else unknown.
pub(super) fn signed_shares(shares: Option<i64>) -> Cell {
    Cell::or_unknown(shares.map(|shares| Cell::Change(shares.into())))
}

/// The action in notation: `bonus 1:3`.
fn action(preview: &Preview) -> Option<String> {
    preview.scenario.terms.action.as_ref().map(ToString::to_string)
}
