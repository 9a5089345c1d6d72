//! An event's status, in one word.

use super::Preview;
use crate::adjust::check::Verdict;
use crate::market::{Finding, FindingClass};
use crate::model::{ActionKind, DoubtCode, Subject};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The figures follow from the terms, and nothing has confirmed them yet.
    Preview,
    /// The figures wait for the last cum close.
    Indicative,
    /// A dividend is deducted that the exchange may yet leave alone.
    Undecided,
    /// A circular's figures agree.
    Confirmed,
    /// The exchange's later contracts agree.
    Listed,
    /// The exchange's contracts show an action that no loaded list has.
    Unannounced,
    /// Some source or later file disagrees.
    Differs,
    /// The terms could not be read, or give no result.
    Unclear,
    /// Nothing is adjusted, as for a dividend below the threshold.
    Ordinary,
    /// A newer list has withdrawn or moved the event.
    Withdrawn,
}

impl Status {
    /// The first status that applies. `check_differs` is whether the preview's own check found a difference.
    pub fn of(preview: &Preview, check_differs: bool) -> Self {
        let terms = &preview.scenario.terms;

        if preview.withdrawal().is_some() {
            return Self::Withdrawn;
        }
        if terms.is_unclear_but_left_alone() {
            return Self::Ordinary;
        }
        if terms.action.is_none() || preview.terms_have_doubt(DoubtCode::Unclear) {
            return Self::Unclear;
        }
        if is_ordinary_dividend(preview) {
            return Self::Ordinary;
        }

        if check_differs || preview.terms_have_doubt(DoubtCode::Conflict) {
            return Self::Differs;
        }
        if terms.unannounced {
            return Self::Unannounced;
        }
        if preview.terms_have_doubt(DoubtCode::Undecided) {
            return Self::Undecided;
        }
        if preview.findings.iter().any(|finding| matches!(finding, Finding::LaterAgrees(_))) {
            return Self::Listed;
        }
        if preview.terms_have_doubt(DoubtCode::Indicative) {
            return Self::Indicative;
        }
        if is_confirmed(preview) { Self::Confirmed } else { Self::Preview }
    }

    pub fn name(self) -> &'static str {
        self.marked().trim_start_matches(|c: char| !c.is_ascii_alphabetic())
    }

    /// The name after a sign, so that statuses can be told apart at a glance without colour.
    pub fn marked(self) -> &'static str {
        match self {
            Self::Preview => "  preview",
            Self::Indicative => "~ indicative",
            Self::Undecided => "? undecided",
            Self::Confirmed => "✓ confirmed",
            Self::Listed => "✓ listed",
            Self::Unannounced => "! unannounced",
            Self::Differs => "! differs",
            Self::Unclear => "? unclear",
            Self::Ordinary => "  ordinary",
            Self::Withdrawn => "× withdrawn",
        }
    }
}

/// Whether the action is only a dividend that adjusts nothing, and no circular or conflict says otherwise.
fn is_ordinary_dividend(preview: &Preview) -> bool {
    let is_dividend = preview
        .scenario
        .terms
        .action
        .as_ref()
        .is_some_and(|action| action.is_only(ActionKind::Dividend));
    is_dividend
        && preview.scenario.published.is_none()
        && !preview.terms_have_doubt(DoubtCode::Conflict)
        && preview.is_left_alone()
}

/// A circular confirms only by a figure that was compared, and only if all of it was read, and
/// without a doubt.
fn is_confirmed(preview: &Preview) -> bool {
    let Some(published) = preview.scenario.published_for_terms() else { return false };

    let agrees = preview.printed.as_ref().is_some_and(|printed| printed.has(Verdict::Agrees));
    agrees && published.lost.is_empty() && !preview.findings.iter().any(doubts_the_reading)
}

/// Whether the terms were only assumed from their source. An assumption of the rules is another matter.
fn doubts_the_reading(finding: &Finding) -> bool {
    !matches!(finding, Finding::OfResult(_))
        && finding.class() == FindingClass::Doubt(DoubtCode::Assumed, Subject::Terms)
}
