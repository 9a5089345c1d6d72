//! Why a question about the loaded files got no answer.

use crate::job::Cancelled;
use crate::market::UnreadFile;
use crate::model::InvalidValue;

/// Why there is no answer yet, or none at all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum NoAnswer {
    /// A file must be read in full first, or turned out to be broken.
    Unread(UnreadFile),
    Refused(InvalidValue),
}

impl From<UnreadFile> for NoAnswer {
    fn from(unread: UnreadFile) -> Self {
        Self::Unread(unread)
    }
}

impl From<InvalidValue> for NoAnswer {
    fn from(why: InvalidValue) -> Self {
        Self::Refused(why)
    }
}

impl From<Cancelled> for NoAnswer {
    fn from(cancelled: Cancelled) -> Self {
        Self::Refused(InvalidValue(cancelled.to_string()))
    }
}
