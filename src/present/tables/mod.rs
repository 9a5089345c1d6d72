//! Every table, described once for the screen and for reports.

mod actions;
mod answer;
mod book;
mod chain;
mod ladder;
mod listings;

pub use actions::{ActionRow, actions};
pub use answer::{answer, answer_for_client, coming_up, holders, upcoming, upcoming_to_read};
pub use book::{book, book_for_scripts, book_in_full, statement, totals_in_full};
pub use chain::{NetHeld, chain, has_wings};
pub use ladder::{Working, adjusted, ladder_in_full, ladder_to_copy, lots, lots_in_full, values};
pub use listings::{check_on_screen, checked, checked_to_read, contracts, offers};
