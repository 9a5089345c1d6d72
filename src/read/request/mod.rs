//! What a caller wants from a file, and what the user has said about it.

mod choices;

use crate::job::Progress;
use crate::model::Symbol;
pub use choices::Choices;

/// What is wanted from a file.
#[derive(Debug, Clone, Copy)]
pub struct ReadRequest<'a> {
    /// From an exchange's or broker's contracts and prices, keep only this symbol's rows, and count the rest.
    pub symbol: Option<&'a Symbol>,
    /// The file merely lies in a folder. Read just enough to learn its layout and date, and refuse
    /// it if it is a report of our own.
    pub glance: bool,
    /// The user gives a symbol, action or ex-date, or is about to be asked for them. A text may then be taken for
    /// a notice that would not pass for one by itself.
    pub vouched_for: bool,
    /// What the user has said about the columns of some tables.
    pub choices: &'a Choices,
    pub progress: &'a Progress,
}

impl<'a> ReadRequest<'a> {
    /// A request for all of a file, with nothing vouched for.
    pub fn whole(choices: &'a Choices, progress: &'a Progress) -> Self {
        Self { symbol: None, glance: false, vouched_for: false, choices, progress }
    }
}
