//! What is loaded, and which day and symbols each file describes.

pub mod book_outline;
pub mod days;
pub mod loaded;
pub mod names;
pub mod sources;
pub mod symbols;
