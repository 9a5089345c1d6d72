//! Why a question about the loaded files got no answer.

use crate::job::Cancelled;
use crate::market::Unread;
use crate::model::Invalid;

/// Why there is no answer yet, or none at all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stop {
    /// A file must be read in full first, or turned out to be broken.
    Unread(Unread),
    Refused(Invalid),
}

impl From<Unread> for Stop {
    fn from(unread: Unread) -> Self {
        Self::Unread(unread)
    }
}

impl From<Invalid> for Stop {
    fn from(why: Invalid) -> Self {
        Self::Refused(why)
    }
}

impl From<Cancelled> for Stop {
    fn from(cancelled: Cancelled) -> Self {
        Self::Refused(Invalid(cancelled.to_string()))
    }
}
