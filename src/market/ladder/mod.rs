//! Which contracts, lots and limits were listed on the last cum day.
//!
//! | File | Holds |
//! |---|---|
//! | `contracts` | The old contracts, from the chosen files. Start here |
//! | `sizes` | Lots, the freeze limit and the strike scheme, from files of their own |
//! | `open_interest` | The lot that open interest shows, where no file gives one |
//! | `from_circular` | The old figures that a circular prints, or that can be worked back from it |
//! | `later_contracts` | The check against contracts of the ex-date or later |
//! | `quotes` | Each symbol's price in the newest contracts |

pub mod contracts;
pub mod from_circular;
pub mod later_contracts;
mod open_interest;
pub mod quotes;
pub mod sizes;
