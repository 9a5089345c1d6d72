//! Results as tables, pages and reports, for both front ends, and the fields in which inputs are typed.

pub mod accounts;
pub mod changes;
mod checking;
mod client;
mod day_book;
mod facts;
mod field;
mod filter;
mod holders;
mod holdings;
mod neighbours;
pub mod offers;
pub mod outlook;
pub mod pages;
mod place;
mod preview;
mod remedy;
pub mod report;
mod status;
pub mod tables;
pub mod typed;

pub use accounts::View;
pub use client::Client;
pub use day_book::DayBook;
pub use field::Field;
pub use holdings::{BookView, Holdings};
pub use neighbours::Neighbours;
pub use place::Place;
pub use preview::{Preview, remark_on};
pub use remedy::Supply;
pub use status::Status;
