//! The rules. Pure: no file, clock or terminal. Each result carries its working and its findings.

pub mod book;
pub mod check;
pub mod compare;
pub mod dividend;
mod factor;
mod finding;
mod freeze;
pub mod margin;
pub mod neighbours;
pub mod open_orders;
mod outcome;
pub mod round;
mod rule;
pub mod scheme;
pub mod shares;
pub mod totals;
pub mod whatif;
pub mod working;

pub use factor::{Factor, Unready};
pub use finding::{DecidedBy, Input, ResultFinding};
pub use freeze::{Freeze, Orders, new_limit, old_limit};
pub use outcome::{Expiry, Outcome, Rung};
pub use rule::{Moved, Rule};

#[cfg(test)]
mod tests;
