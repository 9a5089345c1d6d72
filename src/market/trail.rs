//! What the stages of [`resolve`](super::resolve) report beside their figures.

use super::{Cite, Finding};

/// What a source was used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    Terms,
    EarlierAction,
    Contracts,
    /// Prices, ticks or open interest that the contracts' own file lacks.
    Details,
    Lot,
    Limit,
    Scheme,
    /// A rights issue's last cum close, or a dividend's reference price.
    Close,
    Positions,
    Orders,
    Shares,
    MarginRate,
    /// Contracts of the ex-date or later, which check the result.
    Evidence,
    /// A book of the ex-date or later, which is reconciled.
    LaterBook,
}

/// One source, and one thing that it was used for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Use {
    pub source: Cite,
    pub gives: Gives,
}

/// The findings so far, and the source of each figure. Each is kept once.
#[derive(Debug, Clone, Default)]
pub struct Trail {
    pub findings: Vec<Finding>,
    pub uses: Vec<Use>,
}

impl Trail {
    pub fn say(&mut self, finding: Finding) {
        if !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }

    pub fn say_all(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            self.say(finding);
        }
    }

    /// Records what a source was used for.
    pub fn cite(&mut self, source: Cite, used_for: Gives) {
        let used = Use { source, gives: used_for };
        if !self.uses.contains(&used) {
            self.uses.push(used);
        }
    }

    pub fn has_source_for(&self, used_for: Gives) -> bool {
        self.uses.iter().any(|used| used.gives == used_for)
    }
}
