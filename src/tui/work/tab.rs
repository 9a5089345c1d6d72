//! The tabs, in the order of their keys.

use crate::tui::cursor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Ladder,
    Lots,
    Positions,
    Check,
    Learn,
    WhatIf,
    Files,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Ladder,
        Self::Lots,
        Self::Positions,
        Self::Check,
        Self::Learn,
        Self::WhatIf,
        Self::Files,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ladder => "Ladder",
            Self::Lots => "Lot & freeze",
            Self::Positions => "Positions",
            Self::Check => "Check",
            Self::Learn => "Learn",
            Self::WhatIf => "What-if",
            Self::Files => "Files",
        }
    }

    /// The tab so many places on, going round at either end.
    pub fn cycled(self, by: isize) -> Self {
        cursor::cycled(&Self::ALL, self, by)
    }
}
