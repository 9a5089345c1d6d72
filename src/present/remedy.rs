//! How to supply what is missing, in each front end's words.

use crate::adjust::check::{Line, Missing};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Supply {
    /// On the command line, and in what is exported.
    ByFlag,
    ByKey,
}

impl Supply {
    fn remedy(self, missing: Missing) -> &'static str {
        match (self, missing) {
            (Self::ByKey, _) => "press t",
            (Self::ByFlag, Missing::OldLot) => "--lot",
            (Self::ByFlag, Missing::OldLimit) => "--freeze",
            (Self::ByFlag, Missing::Close) => "--close",
        }
    }

    /// `the old lot is unknown: give it (--lot)`
    pub fn detail(self, line: &Line) -> String {
        match line.missing {
            Some(missing) => format!("{} ({})", line.detail, self.remedy(missing)),
            None => line.detail.clone(),
        }
    }
}
