//! Other people's figures beside ours. Only what was compared can agree.
//!
//! A result is held against three things: the circular ([`against_printed`]), the contracts that
//! the exchange then listed ([`against_listed`]), and the next morning's book ([`against_book`]).
//! Each gives [`Line`]s, which a [`Check`] sorts and sums up.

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
pub use line::{Line, Missing, Topic, Verdict};
pub use listed::{Listed, against_listed};
pub use printed::against_printed;
pub use ruling::dividend_ruling;
pub use signs::{has_dividend_off, leaning};
pub use summary::Check;
