//! Results as tables, pages and reports, for both front ends, and the fields in which inputs are typed.

mod client;
mod facts;
mod field;
mod filter;
mod holders;
mod holdings;
mod neighbours;
pub mod offers;
pub mod outlook;
pub mod pages;
mod preview;
mod remedy;
pub mod report;
pub mod tables;
pub mod typed;

pub use client::Client;
pub use field::Field;
pub use holdings::{BookView, Holdings};
pub use neighbours::Neighbours;
pub use preview::{Place, Preview};
pub use remedy::Supply;
