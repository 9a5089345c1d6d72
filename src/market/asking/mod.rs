//! What the user asks for: a symbol and an event, and what they typed over it.

pub mod edits;
pub mod examples;
pub mod request;
pub mod select;
