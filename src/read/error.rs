//! The error of a file that could not be read.
//!
//! An error grows on its way out. A [`Fault`] is the place and the message. A [`ReadFailure`] adds what was
//! learnt of the table, and a [`ReadError`] adds the file's name.

use crate::model::InvalidValue;
use crate::model::text::harmless;
use crate::read::fault::{Fault, FaultCause};
use crate::read::source::clues::Dating;
use crate::read::source::{ColumnQuestion, FileKind};

/// A file that could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {}", .failure.fault.place(), .failure.fault)]
pub struct ReadError {
    file: String,
    failure: ReadFailure,
}

impl ReadError {
    pub(super) fn new(file: &str, failure: impl Into<ReadFailure>) -> Self {
        Self { file: harmless(file).into_owned(), failure: failure.into() }
    }

    /// Whether the file is none of ours, as opposed to one of ours with a mistake in it.
    pub fn is_foreign(&self) -> bool {
        self.failure.fault.is_foreign()
    }

    pub fn cause(&self) -> FaultCause {
        self.failure.fault.cause()
    }

    /// What the file is, as far as that showed before the fault.
    pub fn recognised(&self) -> Option<Recognised> {
        self.failure.recognised
    }

    /// The question to put to the user, if naming the table's columns may mend the fault.
    pub fn question(&self) -> Option<&ColumnQuestion> {
        self.failure.question.as_deref()
    }
}

impl From<ReadError> for InvalidValue {
    fn from(error: ReadError) -> Self {
        Self(error.to_string())
    }
}

/// The layout that a file was found to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Recognised {
    pub kind: FileKind,
    pub layout: &'static str,
    pub dating: Dating,
}

/// A fault, with what only a table can add: its layout, and a question about its columns.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReadFailure {
    pub fault: Fault,
    pub recognised: Option<Recognised>,
    pub question: Option<Box<ColumnQuestion>>,
}

impl ReadFailure {
    pub fn in_layout(self, recognised: Recognised) -> Self {
        Self { recognised: Some(recognised), ..self }
    }

    pub fn asking(self, question: ColumnQuestion) -> Self {
        Self { question: Some(Box::new(question)), ..self }
    }

    /// See [`Fault::within`].
    pub fn within(self, part: impl AsRef<str>) -> Self {
        Self { fault: self.fault.within(part), ..self }
    }
}

impl From<Fault> for ReadFailure {
    fn from(fault: Fault) -> Self {
        Self { fault, recognised: None, question: None }
    }
}
