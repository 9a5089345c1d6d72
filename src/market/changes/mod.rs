//! What the exchange changed between two days' contracts, whether or not anyone announced it.
//!
//! `interval` picks the two files, and `observed` says what they show of one symbol. `list` makes
//! the list of changes from that, and `settle` gives events the terms that only contracts show.

mod interval;
mod list;
mod observed;
mod settle;

pub use interval::{ContractDays, Interval};
pub use list::{Change, Changes, Gap, What, since};
pub use settle::unannounced;
pub(super) use settle::{already_shown, settled};
