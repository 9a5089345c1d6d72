//! Every table, described once for the screen and for reports.

mod actions;
mod book;
mod ladder;
mod listings;

pub use actions::{ActionRow, actions};
pub use book::{book, book_for_scripts, book_in_full, totals_in_full};
pub use ladder::{adjusted, ladder, ladder_in_full, ladder_to_copy, lots, lots_in_full, values};
pub use listings::{checked, contracts, offers};

/// The note on every row of a dividend that the exchange may yet leave alone.
const UNDECIDED: &str = "undecided";
