//! A notice's text made regular, and the small questions that every later stage asks of its tokens.
//!
//! `markup`, `labels_across` and `labels_down` undo what converters and layouts do to the text. None of
//! them changes a line's number, so that a value can be shown beside the line that gave it.

pub mod capitals;
pub mod labels_across;
pub mod labels_down;
pub mod markup;
pub mod month;
pub mod pages;
pub mod sentence;
pub mod vocabulary;
