//! Errors that name the file, the line, the value and the remedy.

use std::io;

use super::source::clues::Dating;
use super::source::{FileKind, Question};
use crate::job::Cancelled;
use crate::model::Invalid;
use crate::model::text::harmless;

/// A file that could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {}", .fault.place, .fault.message)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// Whether the file is none of ours, as opposed to one of ours with a mistake in it.
    pub fn is_foreign(&self) -> bool {
        self.fault.is_foreign()
    }

    pub fn cause(&self) -> Cause {
        self.fault.cause
    }

    /// What the file is, as far as that showed before the fault.
    pub fn recognised(&self) -> Option<Recognised> {
        self.fault.recognised
    }

    /// What to ask, where saying what the table's columns are may mend the fault.
    pub fn question(&self) -> Option<&Question> {
        self.fault.question.as_deref()
    }
}

impl From<ReadError> for Invalid {
    fn from(error: ReadError) -> Self {
        Self(error.to_string())
    }
}

/// Why a file gives nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// It has a mistake in it, or is damaged.
    Broken,
    /// It is empty, or is the web page that a failed download leaves.
    NoContent,
    /// It is of no known layout.
    Foreign,
    /// It lies in a folder, and is a report that exdate wrote.
    OwnReport,
}

/// The layout that a file was found to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Recognised {
    pub kind: FileKind,
    pub layout: &'static str,
    pub dating: Dating,
}

/// What is wrong and where, before the file's name is known.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    place: String,
    message: String,
    cause: Cause,
    recognised: Option<Recognised>,
    question: Option<Box<Question>>,
}

impl Fault {
    pub fn new(message: impl AsRef<str>) -> Self {
        Self {
            place: String::new(),
            message: harmless(message.as_ref()).into_owned(),
            cause: Cause::Broken,
            recognised: None,
            question: None,
        }
    }

    pub fn foreign(message: impl AsRef<str>) -> Self {
        Self::because(Cause::Foreign, message)
    }

    pub fn because(cause: Cause, message: impl AsRef<str>) -> Self {
        Self { cause, ..Self::new(message) }
    }

    pub fn in_layout(self, recognised: Recognised) -> Self {
        Self { recognised: Some(recognised), ..self }
    }

    pub fn is_foreign(&self) -> bool {
        self.cause != Cause::Broken
    }

    pub fn question(&self) -> Option<&Question> {
        self.question.as_deref()
    }

    pub fn asking(self, question: Question) -> Self {
        Self { question: Some(Box::new(question)), ..self }
    }

    /// The message after its place, without the file's name.
    pub fn with_place(&self) -> String {
        match self.place.strip_prefix(", ") {
            Some(place) => format!("{place}: {}", self.message),
            None => self.message.clone(),
        }
    }

    pub fn is_at_line(&self) -> bool {
        !self.place.is_empty()
    }

    /// Adds the part of the file that holds the place named so far.
    pub fn within(self, part: impl AsRef<str>) -> Self {
        Self { place: format!(", {}{}", harmless(part.as_ref()), self.place), ..self }
    }

    pub fn at_line(self, line: u64) -> Self {
        self.within(format!("line {line}"))
    }

    pub fn in_file(self, name: &str) -> ReadError {
        ReadError { file: harmless(name).into_owned(), fault: self }
    }
}

impl From<Invalid> for Fault {
    fn from(invalid: Invalid) -> Self {
        Self::new(invalid.0)
    }
}

impl From<Cancelled> for Fault {
    fn from(_: Cancelled) -> Self {
        Self::new("loading was cancelled")
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        error.downcast::<Self>().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                Self::new("the archive is truncated: download it again")
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                Self::new(format!("the archive is damaged ({error}): download it again"))
            }
            _ => Self::new(format!("it cannot be read ({error})")),
        })
    }
}
