//! Tells what a file is by its content, whatever it is called, and hands it to the reader for that.
//!
//! `unpack` looks at the first bytes, and opens archives, workbooks and PDFs. What is left is text, and `text` tells
//! which kind.

mod ahead;
mod book_days;
mod gzip;
mod holidays;
mod new_names;
mod parts;
mod scenario;
mod sheets;
mod text;
mod unpack;
mod workbook;

pub use scenario::parse_scenario;
pub use unpack::sources;
pub use workbook::panic_is_caught;
