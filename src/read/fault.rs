//! What is wrong in a file, and where. A message names the value and the remedy.

use std::io;

use crate::job::Cancelled;
use crate::model::InvalidValue;
use crate::model::text::harmless;

/// Why a file gives nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FaultCause {
    /// The file has a mistake in it, or is damaged.
    Broken,
    /// The file is empty, or is the web page that a failed download leaves.
    NoContent,
    /// The file is of no known layout.
    Foreign,
    /// The file lies in a folder, and is a report that exdate wrote.
    OwnReport,
}

/// What is wrong and where, before the file's name is known.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    place: String,
    message: String,
    cause: FaultCause,
}

impl Fault {
    /// A mistake in a file of a kind that exdate reads.
    pub fn new(message: impl AsRef<str>) -> Self {
        Self::because(FaultCause::Broken, message)
    }

    pub fn foreign(message: impl AsRef<str>) -> Self {
        Self::because(FaultCause::Foreign, message)
    }

    pub fn because(cause: FaultCause, message: impl AsRef<str>) -> Self {
        Self { place: String::new(), message: harmless(message.as_ref()).into_owned(), cause }
    }

    /// Puts a larger part of the file before the place, so that `row 2` becomes `sheet Book, row 2`.
    pub fn within(self, part: impl AsRef<str>) -> Self {
        Self { place: format!(", {}{}", harmless(part.as_ref()), self.place), ..self }
    }

    pub fn at_line(self, line: u64) -> Self {
        self.within(format!("line {line}"))
    }

    pub fn cause(&self) -> FaultCause {
        self.cause
    }

    /// Whether the file is none of ours, as opposed to one of ours with a mistake in it.
    pub fn is_foreign(&self) -> bool {
        match self.cause {
            FaultCause::Broken => false,
            FaultCause::NoContent | FaultCause::Foreign | FaultCause::OwnReport => true,
        }
    }

    /// The place as it follows a file's name, such as `, sheet Book, row 2`. Empty if none is known.
    pub fn place(&self) -> &str {
        &self.place
    }

    pub fn has_place(&self) -> bool {
        !self.place.is_empty()
    }

    /// The message after its place, without the file's name.
    pub fn with_place(&self) -> String {
        match self.place.strip_prefix(", ") {
            Some(place) => format!("{place}: {}", self.message),
            None => self.message.clone(),
        }
    }
}

impl From<InvalidValue> for Fault {
    fn from(invalid: InvalidValue) -> Self {
        Self::new(invalid.0)
    }
}

impl From<Cancelled> for Fault {
    fn from(_: Cancelled) -> Self {
        Self::new("loading was cancelled")
    }
}

/// A fault passes through a `Read` inside an `io::Error`, and comes out here as it went in.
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
