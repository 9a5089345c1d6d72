//! The exchange's rules for adjusting contracts, as `docs/rules.md` states them.
//!
//! An adjustment keeps what a contract is worth: the strike goes one way, and the lot the other.
//! [`Rule`] moves one price or lot, [`Outcome`] a whole ladder, and [`book`] the positions in it.
//! [`check`] holds other people's figures against ours, and [`compare`] works out an action from
//! two days' contracts.
//!
//! Nothing here touches a file, the clock or the terminal. Each result carries its findings.

pub mod book;
pub mod check;
pub mod compare;
pub mod dividend;
mod factor;
mod finding;
mod freeze;
pub mod held;
mod ladder;
pub mod margin;
pub mod neighbours;
pub mod open_orders;
mod outcome;
pub mod payoff;
pub mod round;
mod rule;
pub mod scheme;
pub mod shares;
mod tick;
pub mod totals;
pub mod whatif;
pub mod working;

pub use factor::{Factor, Unready};
pub use finding::{DecidedBy, DerivedInput, ResultFinding, dividend_test};
pub use freeze::{Freeze, OrderSlices, new_limit, old_limit};
pub use ladder::{Expiry, LadderSide, Rung, nearest_strike};
pub use outcome::Outcome;
pub use rule::{MovedPrice, Rule};

#[cfg(test)]
mod tests;
