//! One value from its text: a number, a date, a code, a trading symbol or an action's terms.
//!
//! Much of this runs for each cell of a large file, and none of it uses the rest of `read`.

pub mod codes;
pub mod date;
pub mod notation;
pub mod number;
pub mod tokens;
pub mod trading_symbol;

/// The text without the blanks, visible or not, that copying leaves around a value.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\x1a')
    })
}
