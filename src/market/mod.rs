//! What the loaded files say was true for a symbol on a day. This layer is pure, and is the only
//! place where sources are weighed against each other.
//!
//! Start at [`resolve()`], which calls one stage after another. Every stage reads the same
//! `inquiry`, and adds its findings and the sources that it used to the `trail`.
//!
//! | Folder | The question that it answers |
//! |---|---|
//! | `asking` | What does the user ask for, and what did they type over it? |
//! | `files` | What is loaded, and which day does each file describe? |
//! | `choose` | Which of the files are used? |
//! | `action` | What is the corporate action, and which others came before it? |
//! | `ladder` | Which contracts, lots and limits were listed on the last cum day? |
//! | `holdings` | What did the desk's clients hold on that day? |
//! | `changes` | What did the exchange change between two days' contracts? |
//! | `finding` | What must the user be told, and how serious is it? |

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

// What is loaded.
pub use crate::read::FileKind;
pub use files::days::exchanges;
pub use files::list_cover::DAYS_FETCHED_AHEAD;
pub use files::loaded::{BrokenFile, FullSource, LoadedSource, Provenance, ReadState};
pub use files::sources::Sources;
pub use files::symbols;
pub use holdings::unlisted;

// What is announced.
pub use action::events::{ListScope, broken_list, last_day_covered};
pub use action::terms::says_the_same;
pub use action::{agenda, notice};

// The question.
pub use asking::edits::{Edit, Edits};
pub use asking::request::{Request, StartingPoint};
pub use asking::{examples, generated, select};

// The answer.
pub use finding::{Citation, Finding, FindingClass, Obstacle, UnreadFile, open_findings};
pub use resolve::{Resolved, as_read, resolve};
use trail::AuditTrail;
pub use trail::{SourceUse, UsedFor};

#[cfg(test)]
mod tests;
