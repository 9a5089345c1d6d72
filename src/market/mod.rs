//! What the records say was true for a symbol on a day. Pure, and the only place where sources are weighed.
//!
//! Start at [`resolve`]. `days` says which day each source describes, and `choose` which sources are used.

pub mod agenda;
mod book_lots;
mod books;
mod choose;
mod closes;
mod contracts;
mod days;
mod earlier;
mod edits;
mod events;
mod evidence;
pub mod examples;
mod finding;
pub mod generated;
mod interest;
mod later_books;
mod notice;
mod printed;
mod request;
mod resolve;
pub mod select;
mod sizes;
mod sources;
pub mod symbols;
mod terms;

pub use choose::Lists;
pub use days::exchanges;
pub use edits::{Edit, Edits};
pub use finding::{Cite, Finding, Obstacle, Unread};
pub use request::{Request, Start};
pub use resolve::{Gives, Resolved, Use, as_read, resolve};
pub use sources::{Extent, FileKind, LoadedSource, Sources, Standing};
pub use terms::says_the_same;

#[cfg(test)]
mod tests;
