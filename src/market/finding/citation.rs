//! How a finding names a source.

use std::fmt;

use crate::market::files::days::DaySpan;
use crate::read::SourceId;

/// A source as a finding points to it: its identity, and what to call it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Citation {
    pub id: SourceId,
    pub name: String,
    pub layout: &'static str,
    pub span: Option<DaySpan>,
}

impl Citation {
    /// `NSE_FO_contract_12062024.csv.gz (contract master, for 13-Jun-2024)`
    pub fn in_full(&self) -> String {
        let when = self.span.map(|span| format!(", for {span}")).unwrap_or_default();
        format!("{} ({}{when})", self.name, self.layout)
    }

    pub(super) fn day_and_reason(&self) -> String {
        self.span.map_or("no known day".to_owned(), DaySpan::with_reason)
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
