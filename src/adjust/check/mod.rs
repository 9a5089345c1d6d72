//! Other people's figures beside ours. Only what was compared can agree.
//!
//! A result is held against three things: the circular ([`against_printed`]), the contracts that
//! the exchange then listed ([`against_listed`]), and the next morning's book ([`against_book`]).
//! Each gives [`CheckLine`]s, which a [`Check`] sorts and sums up.

mod book;
mod breaks;
mod closed;
mod line;
mod listed;
mod matching;
mod netting;
mod printed;
mod ruling;
mod signs;
mod sizes;
mod summary;

pub use book::{LaterBook, against_book};
pub use line::{CheckLine, CheckTopic, MissingInput, Verdict};
pub use listed::{LaterListing, against_listed};
pub use printed::against_printed;
pub use ruling::dividend_ruling;
pub use signs::{adjusted_book_score, has_dividend_off};
pub use summary::Check;

#[cfg(test)]
mod tests;
