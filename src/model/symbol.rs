//! A security's symbol.

use std::borrow::Borrow;
use std::fmt;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::InvalidValue;
use super::text::quoted;

/// A symbol in capitals, safe to print and to use in a file name.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Symbol(CompactString);

impl Symbol {
    pub fn new(text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim().trim_end_matches('.');
        let is_symbol = text.starts_with(|c: char| c.is_ascii_alphanumeric())
            && text.len() <= 32
            && text.chars().all(|c| Self::allows(c) || matches!(c, '.' | '_' | ' '));
        if !is_symbol {
            return Err(InvalidValue(format!(
                "{} is not a symbol: use up to 32 letters, digits, & and -, as in M&M",
                quoted(text)
            )));
        }

        let mut capitals = CompactString::new(text);
        capitals.make_ascii_uppercase();
        Ok(Self(capitals))
    }

    /// What stands for the symbol in a what-if that names none.
    pub fn any() -> Self {
        Self(CompactString::const_new("ANY"))
    }

    /// Whether exchanges use this character in symbols.
    pub fn allows(c: char) -> bool {
        c.is_ascii_alphanumeric() || c == '&' || c == '-'
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Symbol {
    type Error = InvalidValue;
    fn try_from(text: String) -> Result<Self, InvalidValue> {
        Self::new(&text)
    }
}

impl Borrow<str> for Symbol {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
