//! Sorts every finding into a doubt or a note. Statuses, marks on rows, titles, the statement's
//! guard, exit statuses and saved scenarios all read this, and none decides it again.

use super::{Finding, Obstacle, UnreadFile};
use crate::adjust::dividend;
use crate::adjust::{DecidedBy, DerivedInput, Outcome, ResultFinding, Unready};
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
pub enum FindingClass {
    /// The code says whether an input is unsafe, or a figure only not final.
    Doubt(DoubtCode, Subject),
    /// A note that says why a figure is empty or as it was, and so stands with the warnings.
    Explanation,
    Note,
}

impl Finding {
    pub fn class(&self) -> FindingClass {
        use FindingClass::{Doubt, Explanation, Note};
        match self {
            Self::Obstacle(obstacle) => class_of_obstacle(obstacle),
            Self::OfResult(finding) => class_of_result(finding),
            Self::SavedDoubt(doubt) => Doubt(doubt.code, doubt.about.clone()),

            // The terms.
            Self::CircularDiffers(_)
            | Self::CircularsClash(_)
            | Self::CircularNotInNewerList(_)
            | Self::LaterDiffers { .. }
            | Self::ListDiffersFromCircular { .. }
            | Self::ListsDiffer { .. }
            | Self::StrikesDoNotFitRights(_)
            | Self::AdjustmentAlreadyMade { .. }
            | Self::LaterFileMayBeOlder(_)
            | Self::SameDayFilesDiffer { .. }
            | Self::OtherExDate { .. } => Doubt(Conflict, Terms),
            Self::CircularInDoubt { doubt: CircularProblem::Withdrawn { .. }, .. } => {
                Doubt(Unclear, Terms)
            }
            Self::CircularInDoubt { .. }
            | Self::CircularOfAnotherName { .. }
            | Self::OnlyAReminder(_)
            | Self::OurOwnNotice(_)
            | Self::ReferencePriceRebased { is_typed: true, .. } => Doubt(Assumed, Terms),
            Self::BrokenList(_) => Doubt(BrokenFile, Terms),
            Self::TypedDiffersFromAnnounced(_) | Self::OtherClose { .. } => Doubt(WhatIf, Terms),
            Self::ClosesDisagree { .. } => Doubt(Undecided, Terms),
            Self::UnknownHolidays { .. } | Self::NoTradingDay(_) => Doubt(Calendar, Terms),

            // The old contracts, lots and limit.
            Self::MayBeAdjusted { about, .. } => Doubt(MaybeAdjusted, about.clone()),
            Self::StaleContracts(_) | Self::EarlierNotApplied { .. } => {
                Doubt(StaleContracts, Contracts)
            }
            Self::CircularsOldLot { .. } => Doubt(Conflict, Contracts),
            Self::EarlierActionApplied { is_undecided: true, .. } => Doubt(Undecided, Contracts),
            Self::EarlierUnclear { .. } => Doubt(Unclear, Contracts),
            Self::TypedForOtherExpiry { .. } => Doubt(Assumed, Contracts),
            Self::SeveralLimits(_)
            | Self::CircularsOldLimit { .. }
            | Self::LimitFrom { may_be_stale: true, .. } => Doubt(Assumed, Limit),

            // The old positions.
            Self::StaleBook { .. } | Self::MissedAction { .. } | Self::BookNewerThanScenario(_) => {
                Doubt(StaleBook, Positions)
            }
            Self::NoLotForPositions(_) => Doubt(Blocked, Positions),
            Self::BookLacks { .. }
            | Self::PositionsNotCarried { .. }
            | Self::MayBeRenamed { .. } => Doubt(MissingBook, Positions),
            Self::BookLooksAdjusted(_) => Doubt(MaybeAdjusted, Positions),
            Self::BooksOverlap { .. } | Self::RivalBooks { .. } => Doubt(Conflict, Positions),
            Self::BookInDoubt { .. }
            | Self::ExDateUnknown { has_book: true, .. }
            | Self::HeldSymbolNotListed
            | Self::BooksOwnLotUsed { .. }
            | Self::LotsAreCounts(_)
            | Self::RemovedPositionNotInBook
            | Self::UndatedBookHoldsNewContracts(_)
            | Self::YearAssumed(_)
            | Self::TypedPositionAlsoInBook => Doubt(Assumed, Positions),

            // Orders, shares and margin.
            Self::AccountsUnread { about, .. } => Doubt(BrokenFile, about.clone()),
            Self::StaleAccounts { about, .. } => Doubt(StaleBook, about.clone()),
            Self::RivalAccounts { about, .. } => Doubt(Conflict, about.clone()),
            Self::SharesLeftOut { .. } => Doubt(Assumed, Subject::Shares),
            Self::OldMarginFile(_) | Self::NoExposureFile => Doubt(Assumed, Subject::Margin),

            // The later files.
            Self::LaterUnread(_) => Doubt(BrokenFile, Check),
            Self::NoLaterBookFor(_) => Doubt(MissingBook, Check),
            Self::UndatedBookSavedLater(_) | Self::LaterBookInDoubt { .. } => Doubt(Assumed, Check),

            // What explains a figure, and casts no doubt on it.
            Self::BookSuperseded { .. }
            | Self::ExDateUnknown { has_book: false, .. }
            | Self::LaterAction { .. }
            | Self::DateInNameDisagrees { .. }
            | Self::TextIsNoNotice(_)
            | Self::SizesNotCarried { .. }
            | Self::SizeRevised(_)
            | Self::ScenarioKeepsOrdersOrShares(_)
            | Self::ScenarioKeepsBook(_)
            | Self::StrikesWithoutExpiry(None)
            | Self::SymbolAmongWords(_)
            | Self::TooLate(_)
            | Self::Withdrawn { .. } => Explanation,

            // What is only for the record.
            Self::AccountsTooLate(_)
            | Self::AccountsReplaced { .. }
            | Self::EarlierActionApplied { is_undecided: false, .. }
            | Self::BooksAdded(_)
            | Self::FactorInferred(_)
            | Self::ReferencePriceRebased { is_typed: false, .. }
            | Self::UnclearEventAdjustedNothing { .. }
            | Self::SymbolUnderOtherName { .. }
            | Self::TermsInferred { .. }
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
            | Self::ContractsNotUsed { .. }
            | Self::OnlyBse
            | Self::OtherExchange { .. }
            | Self::OtherLimit { .. }
            | Self::OtherLot { .. }
            | Self::OtherPrices { .. }
            | Self::OtherSymbolsHeld { .. }
            | Self::OutrankedByTimeOfChange { .. }
            | Self::ReferenceFrom { .. }
            | Self::ReminderIgnored(_)
            | Self::SavedNote(_)
            | Self::ScenarioKeepsContracts(_)
            | Self::SchemeFrom(_)
            | Self::StepSuggested(_)
            | Self::StrikesWithoutExpiry(Some(_))
            | Self::UndatedLotsFile(_) => Note,
        }
    }

    /// Whether a saved scenario keeps this finding. The others follow from the scenario's own
    /// figures, or are about what is loaded beside it, and so are found anew.
    pub fn is_kept_when_saved(&self) -> bool {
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
                | Self::ScenarioKeepsOrdersOrShares(_)
                | Self::BookNewerThanScenario(_)
                | Self::LaterAgrees(_)
                | Self::FactorInferred(_)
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
            Self::DateInNameDisagrees { .. }
                | Self::ContractsNotUsed { .. }
                | Self::OutrankedByTimeOfChange { .. }
                | Self::NewerInFolder { .. }
                | Self::OtherExchange { .. }
                | Self::LimitFrom { .. }
                | Self::CircularInDoubt { .. }
                | Self::BookInDoubt { .. }
        )
    }
}

fn class_of_obstacle(obstacle: &Obstacle) -> FindingClass {
    let (code, about) = match obstacle {
        Obstacle::Unread(UnreadFile { failure: Some(_), .. }) => (BrokenFile, Contracts),
        Obstacle::Unread(_) | Obstacle::ScenarioAdjusted { .. } => (Blocked, Contracts),
        Obstacle::BrokenBook(_) => (BrokenFile, Positions),
        Obstacle::ClearingFileAlreadyAdjusted(_)
        | Obstacle::AlreadyAdjusted { kind: FileKind::Book, .. } => (MissingBook, Positions),
        Obstacle::AmbiguousTradingSymbols(_)
        | Obstacle::LotInDoubt { .. }
        | Obstacle::EarlierActionNotApplicable { kind: FileKind::Book, .. } => (Blocked, Positions),
        Obstacle::AlreadyAdjusted { .. } | Obstacle::EarlierActionNotApplicable { .. } => {
            (Blocked, Ladder)
        }
    };
    FindingClass::Doubt(code, about)
}

fn class_of_result(finding: &ResultFinding) -> FindingClass {
    use FindingClass::{Doubt, Explanation, Note};
    match finding {
        ResultFinding::Unready(Unready::NoClose) | ResultFinding::Indicative { .. } => Doubt(Indicative, Terms),
        ResultFinding::IndicativeDelivery(_) => Doubt(Indicative, Positions),
        ResultFinding::Unready(Unready::NoAction | Unready::NoIssuePrice | Unready::OutOfRange)
        | ResultFinding::UnclearTerms(_) => Doubt(Unclear, Terms),
        ResultFinding::Assumed(_) | ResultFinding::Caveat(_) => Doubt(Assumed, Terms),
        ResultFinding::Flagged(_, strikes) => Doubt(Assumed, Strikes(strikes.clone())),

        ResultFinding::Dividend { decided_by: DecidedBy::Undecided, .. } => Doubt(Undecided, Terms),
        // A typed dividend is deducted on the user's word, even where no price bears that out.
        ResultFinding::Dividend { decided_by: DecidedBy::Estimate, deducted: true, test }
            if test.class() != Some(dividend::DividendClass::Extraordinary) => Doubt(Assumed, Terms),
        ResultFinding::Dividend { deducted: false, .. } => Explanation,

        ResultFinding::Derived(_, Origin::WorkedBack) => Note,
        ResultFinding::Derived(DerivedInput::Ladder, _) => Doubt(Assumed, Ladder),
        ResultFinding::Derived(DerivedInput::Lot, _) => Doubt(Assumed, Contracts),
        ResultFinding::Derived(DerivedInput::Limit, _) => Doubt(Assumed, Limit),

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
        all.retain(|finding| {
            !matches!(finding.class(), FindingClass::Doubt(Assumed | Indicative, Terms))
        });
    }
    all
}
