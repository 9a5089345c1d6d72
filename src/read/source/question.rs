//! The question of what a table's columns are.

use super::Content;
use crate::read::columns::Choice;
use crate::read::table::{self, Start};

/// What a user needs in order to say what a table's columns are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Question {
    /// Why the table was not read, or how it was, in a sentence.
    pub why: String,
    /// `Column 1` and so on, for a table without a header. Like `rows`, they are safe to show.
    pub headings: Vec<String>,
    /// The first rows, each as wide as the headings.
    pub rows: Vec<Vec<String>>,
    pub guess: Choice,
    pub(in crate::read) start: Start,
}

impl Question {
    /// The first rows, read under a choice.
    pub fn preview(&self, choice: &Choice) -> Result<Content, String> {
        table::preview(&self.start, choice).map_err(|fault| fault.with_place())
    }
}
