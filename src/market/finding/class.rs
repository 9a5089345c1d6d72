//! Sorts every finding into a doubt or a note. Statuses, marks on rows, titles, the statement's
//! guard, exit statuses and saved scenarios all read this, and none decides it again.

use super::{Finding, Obstacle, Unread};
use crate::adjust::dividend;
use crate::adjust::{DecidedBy, Input, Outcome, ResultFinding, Unready};
use crate::market::FileKind;
use crate::model::DoubtCode::{
    self, Assumed, Blocked, BrokenFile, Calendar, Conflict, Indicative, MaybeAdjusted, MissingBook,
    StaleBook, StaleContracts, Unclear, Undecided, WhatIf,
};
use crate::model::Subject::{self, Check, Contracts, Ladder, Limit, Positions, Strikes, Terms};
use crate::model::{Origin, Scenario};
use crate::read::circular::CircularProblem;

/// How serious a finding is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Class {
    /// The code says whether an input is unsafe, or a figure only not final.
    Doubt(DoubtCode, Subject),
    /// A note that says why a figure is empty or as it was, and so stands with the warnings.
    Explanation,
    Note,
}

impl Finding {
    pub fn class(&self) -> Class {
        use Class::{Doubt, Explanation, Note};
        match self {
            Self::Obstacle(obstacle) => class_of_obstacle(obstacle),
            Self::OfResult(finding) => class_of_result(finding),
            Self::SavedDoubt(doubt) => Doubt(doubt.code, doubt.about.clone()),

            // The terms.
            Self::CircularDiffers(_)
            | Self::CircularsClash(_)
            | Self::CircularNotInNewerList(_)
            | Self::LaterDiffers { .. }
            | Self::ListDiffers { .. }
            | Self::ListsDiffer { .. }
            | Self::NotByRights(_)
            | Self::AlreadyShown { .. }
            | Self::MayBeBehind(_)
            | Self::DaysFilesDiffer { .. }
            | Self::OtherExDate { .. } => Doubt(Conflict, Terms),
            Self::CircularInDoubt { doubt: CircularProblem::Withdrawn { .. }, .. } => {
                Doubt(Unclear, Terms)
            }
            Self::CircularInDoubt { .. }
            | Self::CircularOfAnotherName { .. }
            | Self::OnlyAReminder(_)
            | Self::OurOwnNotice(_)
            | Self::NewBasis { is_typed: true, .. } => Doubt(Assumed, Terms),
            Self::BrokenList(_) => Doubt(BrokenFile, Terms),
            Self::Announced(_) | Self::OtherClose { .. } => Doubt(WhatIf, Terms),
            Self::ClosesDisagree { .. } => Doubt(Undecided, Terms),
            Self::UnknownHolidays { .. } | Self::NoTradingDay(_) => Doubt(Calendar, Terms),

            // The old contracts, lots and limit.
            Self::MayBeAdjusted { about, .. } => Doubt(MaybeAdjusted, about.clone()),
            Self::StaleContracts(_) | Self::EarlierNotApplied { .. } => {
                Doubt(StaleContracts, Contracts)
            }
            Self::CircularsOldLot { .. } => Doubt(Conflict, Contracts),
            Self::AppliedFirst { is_undecided: true, .. } => Doubt(Undecided, Contracts),
            Self::EarlierUnclear { .. } => Doubt(Unclear, Contracts),
            Self::TypedForOtherExpiry { .. } => Doubt(Assumed, Contracts),
            Self::SeveralLimits(_)
            | Self::CircularsOldLimit { .. }
            | Self::LimitFrom { may_be_stale: true, .. } => Doubt(Assumed, Limit),

            // The old positions.
            Self::StaleBook { .. } | Self::MissedAction { .. } | Self::ScenarioOvertaken(_) => {
                Doubt(StaleBook, Positions)
            }
            Self::NoLotForPositions(_) => Doubt(Blocked, Positions),
            Self::BookLacks { .. } | Self::LeftBehind { .. } | Self::MayBeRenamed { .. } => {
                Doubt(MissingBook, Positions)
            }
            Self::LooksAdjusted(_) => Doubt(MaybeAdjusted, Positions),
            Self::BooksOverlap { .. } | Self::RivalBooks { .. } => Doubt(Conflict, Positions),
            Self::BookInDoubt { .. }
            | Self::ExDateUnknown { has_book: true, .. }
            | Self::NotListed
            | Self::BooksLot { .. }
            | Self::LotsAreCounts(_)
            | Self::RemovedIsGone
            | Self::TakenAsLater(_)
            | Self::YearAssumed(_)
            | Self::TypedIsInBook => Doubt(Assumed, Positions),

            // Orders, shares and margin.
            Self::AccountsUnread { about, .. } => Doubt(BrokenFile, about.clone()),
            Self::StaleAccounts { about, .. } => Doubt(StaleBook, about.clone()),
            Self::RivalAccounts { about, .. } => Doubt(Conflict, about.clone()),
            Self::SharesLeftOut { .. } => Doubt(Assumed, Subject::Shares),
            Self::OldMarginFile(_) | Self::NoExposureFile => Doubt(Assumed, Subject::Margin),

            // The later files.
            Self::LaterUnread(_) => Doubt(BrokenFile, Check),
            Self::NoLaterBookFor(_) => Doubt(MissingBook, Check),
            Self::ChangedLater(_) | Self::LaterBookInDoubt { .. } => Doubt(Assumed, Check),

            // What explains a figure, and casts no doubt on it.
            Self::BookSuperseded { .. }
            | Self::ExDateUnknown { has_book: false, .. }
            | Self::LaterAction { .. }
            | Self::NameDisagrees { .. }
            | Self::NoNoticeByItself(_)
            | Self::NotBridged { .. }
            | Self::Revised(_)
            | Self::ScenarioHasItsOwn(_)
            | Self::ScenarioKeepsBook(_)
            | Self::StrikesWithoutExpiry(None)
            | Self::SymbolAmongWords(_)
            | Self::TooLate(_)
            | Self::Withdrawn { .. } => Explanation,

            // What is only for the record.
            Self::AccountsTooLate(_)
            | Self::AppliedFirst { is_undecided: false, .. }
            | Self::BooksAdded(_)
            | Self::FactorShown(_)
            | Self::NewBasis { is_typed: false, .. }
            | Self::NothingShown { .. }
            | Self::OtherName { .. }
            | Self::TermsShown { .. }
            | Self::CircularStandsIn(_)
            | Self::CloseFrom { .. }
            | Self::ExpiriesByRule(_)
            | Self::ExpiryAssumed(_)
            | Self::FillsScenario(_)
            | Self::LaterAgrees(_)
            | Self::LaterBook(_)
            | Self::LimitFrom { may_be_stale: false, .. }
            | Self::LotInferred
            | Self::NewerInFolder { .. }
            | Self::NoLotFor { .. }
            | Self::NotOfTheCircularsTime(_)
            | Self::NotReconciled(_)
            | Self::NotUsed { .. }
            | Self::OnlyBse
            | Self::OtherExchange { .. }
            | Self::OtherLimit { .. }
            | Self::OtherLot { .. }
            | Self::OtherPrices { .. }
            | Self::OtherSymbolsHeld { .. }
            | Self::PassedOver { .. }
            | Self::ReferenceFrom { .. }
            | Self::ReminderIgnored(_)
            | Self::SavedNote(_)
            | Self::ScenarioKeepsContracts(_)
            | Self::SchemeFrom(_)
            | Self::StepSuggested(_)
            | Self::StrikesWithoutExpiry(Some(_))
            | Self::TakenAtItsWord(_) => Note,
        }
    }

    /// Whether a saved scenario keeps this finding. The others follow from the scenario's own
    /// figures, or are about what is loaded beside it, and so are found anew.
    pub fn is_saved(&self) -> bool {
        !matches!(
            self,
            Self::OfResult(_)
                | Self::CircularDiffers(_)
                | Self::SavedDoubt(_)
                | Self::SavedNote(_)
                | Self::Obstacle(Obstacle::ScenarioAdjusted { .. })
                | Self::NoTradingDay(_)
                | Self::ScenarioKeepsContracts(_)
                | Self::ScenarioKeepsBook(_)
                | Self::ScenarioOvertaken(_)
                | Self::LaterAgrees(_)
                | Self::FactorShown(_)
                | Self::LaterAction { .. }
                | Self::LaterUnread(_)
                | Self::LaterBookInDoubt { .. }
                | Self::NoLaterBookFor(_)
                | Self::NotReconciled(_)
                | Self::LaterBook(_)
        )
    }

    /// Whether this finding is the same for every symbol of a file.
    pub fn is_about_a_whole_file(&self) -> bool {
        matches!(
            self,
            Self::NameDisagrees { .. }
                | Self::NotUsed { .. }
                | Self::PassedOver { .. }
                | Self::NewerInFolder { .. }
                | Self::OtherExchange { .. }
                | Self::LimitFrom { .. }
                | Self::CircularInDoubt { .. }
                | Self::BookInDoubt { .. }
        )
    }
}

fn class_of_obstacle(obstacle: &Obstacle) -> Class {
    let (code, about) = match obstacle {
        Obstacle::Unread(Unread { failure: Some(_), .. }) => (BrokenFile, Contracts),
        Obstacle::Unread(_) | Obstacle::ScenarioAdjusted { .. } => (Blocked, Contracts),
        Obstacle::BrokenBook(_) => (BrokenFile, Positions),
        Obstacle::AdjustedPositions(_) | Obstacle::AlreadyAdjusted { kind: FileKind::Book, .. } => {
            (MissingBook, Positions)
        }
        Obstacle::TwoReadings(_)
        | Obstacle::LotInDoubt { .. }
        | Obstacle::Unbridged { kind: FileKind::Book, .. } => (Blocked, Positions),
        Obstacle::AlreadyAdjusted { .. } | Obstacle::Unbridged { .. } => (Blocked, Ladder),
    };
    Class::Doubt(code, about)
}

fn class_of_result(finding: &ResultFinding) -> Class {
    use Class::{Doubt, Explanation, Note};
    match finding {
        ResultFinding::Unready(Unready::NoClose) | ResultFinding::Indicative { .. } => Doubt(Indicative, Terms),
        ResultFinding::IndicativeDelivery(_) => Doubt(Indicative, Positions),
        ResultFinding::Unready(Unready::NoAction | Unready::NoIssuePrice | Unready::OutOfRange)
        | ResultFinding::UnclearTerms(_) => Doubt(Unclear, Terms),
        ResultFinding::Assumed(_) | ResultFinding::Caveat(_) => Doubt(Assumed, Terms),
        ResultFinding::Flagged(_, strikes) => Doubt(Assumed, Strikes(strikes.clone())),

        ResultFinding::Dividend { decided_by: DecidedBy::Nothing, .. } => Doubt(Undecided, Terms),
        // A typed dividend is deducted on the user's word, even where no price bears that out.
        ResultFinding::Dividend { decided_by: DecidedBy::Estimate, deducted: true, test }
            if test.class() != Some(dividend::Class::Extraordinary) => Doubt(Assumed, Terms),
        ResultFinding::Dividend { deducted: false, .. } => Explanation,

        ResultFinding::Derived(_, Origin::WorkedBack) => Note,
        ResultFinding::Derived(Input::Ladder, _) => Doubt(Assumed, Ladder),
        ResultFinding::Derived(Input::Lot, _) => Doubt(Assumed, Contracts),
        ResultFinding::Derived(Input::Limit, _) => Doubt(Assumed, Limit),

        ResultFinding::Closes { .. }
        | ResultFinding::LotVanishes
        | ResultFinding::NoContracts
        | ResultFinding::Stale(_)
        | ResultFinding::UnknownLot => Explanation,

        ResultFinding::Dividend { deducted: true, .. }
        | ResultFinding::Expired { .. }
        | ResultFinding::FuturesByFormula
        | ResultFinding::NoExDate
        | ResultFinding::PrintedFactor
        | ResultFinding::TickByRule(_)
        | ResultFinding::UnknownLimit
        // An obstacle says this.
        | ResultFinding::Unready(Unready::AlreadyAdjusted) => Note,
    }
}

/// The findings on a result and on its inputs, without the doubts that the result has settled.
/// What stands in the way comes first.
pub fn open_findings(
    scenario: &Scenario,
    outcome: &Outcome,
    of_inputs: Vec<Finding>,
) -> Vec<Finding> {
    let (mut all, of_inputs): (Vec<Finding>, Vec<Finding>) =
        of_inputs.into_iter().partition(|finding| matches!(finding, Finding::Obstacle(_)));
    all.extend(outcome.findings.iter().cloned().map(Finding::OfResult));
    all.extend(of_inputs);
    all.extend(scenario.doubts.iter().cloned().map(Finding::SavedDoubt));
    all.extend(scenario.notes.iter().cloned().map(Finding::SavedNote));

    // The exchange's own contracts bear out terms that were only assumed.
    if all.iter().any(|finding| matches!(finding, Finding::LaterAgrees(_))) {
        all.retain(|finding| !matches!(finding.class(), Class::Doubt(Assumed | Indicative, Terms)));
    }
    all
}
