//! How to supply what a check or a finding lacks, in each front end's words.

use crate::adjust::check::{CheckLine, MissingInput};
use crate::market::Finding;
use crate::model::Grouping;

/// A finding in words, with the flag that acts on it, if there is one.
pub fn with_flag(finding: &Finding, grouping: Grouping) -> String {
    let words = finding.describe(grouping);
    let Finding::OtherExchange { other, .. } = finding else { return words };

    let exchange = other.name().to_lowercase();
    format!("{}: --exchange {exchange} gives them.", words.trim_end_matches('.'))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// On the command line, and in what is exported.
    ByFlag,
    /// In the workstation.
    ByKey,
}

impl Remedy {
    /// A line's detail, with the remedy if a figure is missing: `the old lot is unknown: give it (--lot)`
    pub fn detail(self, line: &CheckLine) -> String {
        match line.missing {
            Some(missing) => format!("{} ({})", line.detail, self.for_missing(missing)),
            None => line.detail.clone(),
        }
    }

    fn for_missing(self, missing: MissingInput) -> &'static str {
        match (self, missing) {
            (Self::ByKey, _) => "press t",
            (Self::ByFlag, MissingInput::OldLot) => "--lot",
            (Self::ByFlag, MissingInput::OldLimit) => "--freeze",
            (Self::ByFlag, MissingInput::Close) => "--close",
        }
    }
}
