//! Every table, described once for the screen and for reports.

mod book;
mod ladder;
mod listings;

pub use book::{book, book_for_scripts, book_in_full, totals_in_full};
pub use ladder::{adjusted, ladder, ladder_in_full, ladder_to_copy, lots, lots_in_full, values};
pub use listings::{ActionRow, actions, checked, contracts, offers};
