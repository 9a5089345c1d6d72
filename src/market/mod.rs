//! What the records say was true for a symbol on a day. It is pure, and the only place where
//! sources are weighed.
//!
//! Start at [`resolve`], which calls one stage after another. `days` says which day each source
//! describes, `choose` which sources are used, and `finding::class` which findings are doubts.

mod accounts;
mod adjusted_books;
pub mod agenda;
mod book_lots;
mod book_outline;
mod book_reading;
mod books;
pub mod changes;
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
mod inquiry;
mod interest;
mod later_books;
mod loaded;
mod margin;
mod names;
pub mod notice;
mod other_events;
mod printed;
mod request;
mod resolve;
pub mod select;
mod sizes;
mod sources;
pub mod symbols;
mod terms;
mod trail;
pub mod unlisted;

pub use days::exchanges;
pub use edits::{Edit, Edits};
pub use events::{DAYS_FETCHED_AHEAD, Lists, broken_list, last_day_covered};
pub use finding::{Cite, Class, Finding, Obstacle, Unread, open_findings};
pub use loaded::{BrokenFile, Extent, FullSource, LoadedSource, Standing};
pub use request::{Request, Start};
pub use resolve::{Resolved, as_read, resolve};
pub use sources::Sources;
pub use terms::says_the_same;
use trail::Trail;
pub use trail::{Gives, Use};

pub use crate::read::FileKind;

#[cfg(test)]
mod tests;
