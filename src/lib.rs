//! Corporate-action adjustments to Indian stock futures and options, in exact decimal arithmetic.
//!
//! The crate is mostly the `exdate` program. For other programs it offers one type, [`Adjustment`]:
//!
//! ```
//! use exdate::{Adjustment, Decimal};
//!
//! let bonus = Adjustment::new("bonus 1:2", None)?;
//! assert_eq!(bonus.factor(), Some(Decimal::new(15, 1)));
//! assert_eq!(bonus.strike(Decimal::from(500))?.to_string(), "333.35");
//! assert_eq!(bonus.lot(1350)?, 2025);
//! assert_eq!(bonus.freeze_limit(40500, 1350)?, 60750);
//! # Ok::<(), exdate::Error>(())
//! ```

mod adjust;
mod api;
mod cli;
mod desk;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod job;
mod learn;
mod market;
mod model;
mod present;
mod read;
mod tui;
mod write;

pub use api::{Adjustment, Error};
pub use cli::run;
pub use rust_decimal::Decimal;
