//! How to supply a figure that a check lacks, in each front end's words.

use crate::adjust::check::{Line, Missing};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// On the command line, and in what is exported.
    ByFlag,
    /// In the workstation.
    ByKey,
}

impl Remedy {
    /// A line's detail, with the remedy if a figure is missing: `the old lot is unknown: give it (--lot)`
    pub fn detail(self, line: &Line) -> String {
        match line.missing {
            Some(missing) => format!("{} ({})", line.detail, self.for_missing(missing)),
            None => line.detail.clone(),
        }
    }

    fn for_missing(self, missing: Missing) -> &'static str {
        match (self, missing) {
            (Self::ByKey, _) => "press t",
            (Self::ByFlag, Missing::OldLot) => "--lot",
            (Self::ByFlag, Missing::OldLimit) => "--freeze",
            (Self::ByFlag, Missing::Close) => "--close",
        }
    }
}
