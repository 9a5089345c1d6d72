//! An event's status, in one word.

use super::Preview;
use crate::adjust::check::Verdict;
use crate::market::{Class, Finding};
use crate::model::{DoubtCode, Kind, Subject};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Preview,
    Indicative,
    Undecided,
    Confirmed,
    Listed,
    Unannounced,
    Differs,
    Unclear,
    Ordinary,
    Withdrawn,
}

impl Status {
    /// `check_differs` is whether the preview's own check found a difference.
    pub fn of(preview: &Preview, check_differs: bool) -> Self {
        if preview.withdrawal().is_some() {
            return Self::Withdrawn;
        }
        if preview.scenario.terms.is_unclear_but_left_alone() {
            return Self::Ordinary;
        }
        if preview.scenario.terms.action.is_none() || preview.terms_are(DoubtCode::Unclear) {
            return Self::Unclear;
        }
        if is_ordinary(preview) {
            return Self::Ordinary;
        }
        if check_differs || preview.terms_are(DoubtCode::Conflict) {
            return Self::Differs;
        }
        if preview.scenario.terms.unannounced {
            return Self::Unannounced;
        }
        if preview.terms_are(DoubtCode::Undecided) {
            return Self::Undecided;
        }
        if preview.findings.iter().any(|finding| matches!(finding, Finding::LaterAgrees(_))) {
            return Self::Listed;
        }
        if preview.terms_are(DoubtCode::Indicative) {
            return Self::Indicative;
        }
        if is_confirmed(preview) { Self::Confirmed } else { Self::Preview }
    }

    pub fn name(self) -> &'static str {
        self.marked().trim_start_matches(|c: char| !c.is_ascii_alphabetic())
    }

    /// With a sign, so that it can be told at a glance without colour.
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

fn is_ordinary(preview: &Preview) -> bool {
    let is_dividend =
        preview.scenario.terms.action.as_ref().is_some_and(|action| action.is_only(Kind::Dividend));
    is_dividend
        && preview.scenario.published.is_none()
        && !preview.terms_are(DoubtCode::Conflict)
        && preview.is_left_alone()
}

/// A circular confirms only by a figure that was compared, and only if all of it was read, and
/// without a doubt.
fn is_confirmed(preview: &Preview) -> bool {
    let printed = preview.scenario.published_for_terms().and(preview.printed.as_ref());
    let is_in_doubt = preview.findings.iter().any(|finding| {
        !matches!(finding, Finding::OfResult(_))
            && finding.class() == Class::Doubt(DoubtCode::Assumed, Subject::Terms)
    });
    let lacks_rows =
        preview.scenario.published.as_ref().is_some_and(|published| !published.lost.is_empty());
    printed.is_some_and(|printed| printed.has(Verdict::Agrees)) && !is_in_doubt && !lacks_rows
}
