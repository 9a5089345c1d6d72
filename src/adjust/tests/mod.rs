//! The rules, a topic to a file. `check` and `compare` have tests of their own.

mod next_action;
mod orders;
mod positions;
mod rules;
pub(super) mod setup;
mod shares_held;
mod what_if;
mod working;
