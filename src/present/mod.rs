//! Results as tables, pages and reports, for both front ends, and the fields in which inputs are typed.
//!
//! Start at [`Preview`], which is one symbol's scenario with its result and its doubts. `tables`
//! and `pages` lay previews out, and `report` gathers tables into what a command writes.

pub mod accounts;
mod book_view;
pub mod changes;
mod checking;
mod client;
mod day_book;
mod facts;
mod field;
mod filter;
mod filtered_book;
mod holders;
mod neighbours;
pub mod offers;
pub mod outlook;
pub mod pages;
mod people;
mod place;
mod preview;
mod remedy;
pub mod report;
mod status;
pub mod tables;
pub mod typed;

pub use accounts::AccountView;
pub use book_view::BookView;
pub use client::Client;
pub use day_book::DayBook;
pub use field::Field;
pub use neighbours::Neighbours;
pub use place::LadderPlace;
pub use preview::Preview;
pub use status::Status;

#[cfg(test)]
mod tests;
