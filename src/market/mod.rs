//! What the records say was true for a symbol on a day. It is pure, and the only place where
//! sources are weighed.
//!
//! Start at [`resolve`], which calls one stage after another. `days` says which day each source
//! describes, `choose` which sources are used, and `finding::class` which findings are doubts.

mod action;
mod asking;
pub mod changes;
mod choose;
mod files;
mod finding;
mod holdings;
mod inquiry;
mod ladder;
mod resolve;
mod trail;

pub use crate::read::FileKind;
pub use action::agenda;
pub use action::events::{DAYS_FETCHED_AHEAD, Lists, broken_list, last_day_covered};
pub use action::notice;
pub use action::terms::says_the_same;
pub use asking::edits::{Edit, Edits};
pub use asking::examples;
pub use asking::request::{Request, Start};
pub use asking::select;
pub use files::days::exchanges;
pub use files::loaded::{BrokenFile, Extent, FullSource, LoadedSource, Standing};
pub use files::sources::Sources;
pub use files::symbols;
pub use finding::{Cite, Class, Finding, Obstacle, Unread, open_findings};
pub use holdings::unlisted;
pub use ladder::generated;
pub use resolve::{Resolved, as_read, resolve};
use trail::Trail;
pub use trail::{Gives, Use};

#[cfg(test)]
mod tests;
