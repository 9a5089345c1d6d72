//! What is loaded, and which day and symbols each file describes.
//!
//! | File | Holds |
//! |---|---|
//! | `sources` | Everything that is loaded, the best first |
//! | `loaded` | One source: how it came to be loaded, and how much of it is read |
//! | `days` | The rules that date a source |
//! | `symbols` | Which symbols have contracts, positions or orders |
//! | `name_changes` | Symbols that were renamed, and the name that each is read under |
//! | `book_outline` | A summary of a book, to compare it with another quickly |
//! | `list_cover` | The days and symbols that an action list covers |

pub mod book_outline;
pub mod days;
pub mod list_cover;
pub mod loaded;
pub mod name_changes;
pub mod sources;
pub mod symbols;
