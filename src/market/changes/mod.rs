//! What the exchange changed between two days' contracts, whether or not anyone announced it.
//!
//! | File | Holds |
//! |---|---|
//! | `interval` | Which two files are compared |
//! | `observed` | What the two show of one symbol, beside what was announced |
//! | `list` | The list of changes over all symbols |
//! | `inferred_terms` | The terms of an event that only the contracts show |

mod inferred_terms;
mod interval;
mod list;
mod observed;

pub use inferred_terms::unannounced;
pub(super) use inferred_terms::{doubt_if_already_adjusted, with_inferred_terms};
pub use interval::{ContractDays, Interval};
pub use list::{Change, ChangeKind, ComparisonGap, ContractChanges, since};
