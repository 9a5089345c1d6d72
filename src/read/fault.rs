//! What is wrong in a file, and where.

pub use super::error::{Cause, Fault};
