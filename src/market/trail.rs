//! What the stages of [`resolve`](super::resolve()) report beside their figures.

use super::{Citation, Finding};

/// What a source was used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UsedFor {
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
    LaterContracts,
    /// A book of the ex-date or later, which is reconciled.
    LaterBook,
}

/// One source, and one thing that it was used for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SourceUse {
    pub source: Citation,
    pub used_for: UsedFor,
}

/// The findings so far, and the source of each figure. Each is kept once.
#[derive(Debug, Clone, Default)]
pub struct AuditTrail {
    pub findings: Vec<Finding>,
    pub uses: Vec<SourceUse>,
}

impl AuditTrail {
    pub fn add(&mut self, finding: Finding) {
        if !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }

    pub fn add_all(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            self.add(finding);
        }
    }

    /// Records what a source was used for.
    pub fn record_use(&mut self, source: Citation, used_for: UsedFor) {
        let used = SourceUse { source, used_for };
        if !self.uses.contains(&used) {
            self.uses.push(used);
        }
    }

    pub fn has_source_for(&self, used_for: UsedFor) -> bool {
        self.uses.iter().any(|used| used.used_for == used_for)
    }
}
