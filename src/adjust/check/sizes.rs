//! A published lot or freeze limit against ours, whether a circular or a later file gives it.

use super::line::off_by;
use super::{CheckLine, CheckTopic, MissingInput};
use crate::adjust::{Outcome, new_limit};
use crate::model::{FreezeRule, Origin, Scenario, Shares};

/// Why an old lot or limit cannot confirm the published new one, if it cannot. One that was worked
/// back from the published figure would always agree with it.
pub fn why_unusable(old: Option<Shares>, origin: Origin, figure: &str) -> Option<String> {
    if old.is_none() {
        Some(format!("the old {figure} is unknown: give it"))
    } else if origin == Origin::WorkedBack {
        Some(format!("the old {figure} is worked back: give it"))
    } else {
        None
    }
}

pub fn check_lot(
    scenario: &Scenario,
    outcome: &Outcome,
    old: Option<Shares>,
    published: Shares,
) -> CheckLine {
    let published = published.value();
    if let Some(why) = why_unusable(old, scenario.origins.lot, "lot") {
        return CheckLine::unchecked(CheckTopic::Lot, published, &why, MissingInput::OldLot);
    }

    let computed = old.and_then(|old| outcome.rule.lot(old)).map(Shares::value);
    let mut line =
        CheckLine::compares(CheckTopic::Lot, old.map(Shares::value), published, computed);
    if let Some(computed) = computed
        && computed != published
    {
        line.off_by = off_by(published - computed, "share");
    }
    line
}

/// A published limit agrees if either freeze rule gives it. The line names the one that does.
pub fn check_limit(scenario: &Scenario, outcome: &Outcome, published: Shares) -> CheckLine {
    let freeze = outcome.freeze;
    if let Some(why) = why_unusable(freeze.old, scenario.origins.freeze, "limit") {
        return CheckLine::unchecked(
            CheckTopic::Limit,
            published.value(),
            &why,
            MissingInput::OldLimit,
        );
    }

    let same_lots = limit_by(FreezeRule::SameLots, outcome);
    let by_factor = limit_by(FreezeRule::ByFactor, outcome);
    let (computed, detail) = if same_lots == Some(published) && by_factor == Some(published) {
        (same_lots, "by either freeze rule".to_owned())
    } else if same_lots == Some(published) {
        (same_lots, format!("by the {} rule", FreezeRule::SameLots.name()))
    } else if by_factor == Some(published) {
        (by_factor, format!("by the {} rule", FreezeRule::ByFactor.name()))
    } else if same_lots.is_none() && by_factor.is_some() {
        let why = "the old lot is unknown: give it";
        return CheckLine::unchecked(
            CheckTopic::Limit,
            published.value(),
            why,
            MissingInput::OldLot,
        );
    } else {
        let why = "neither freeze rule gives it; the exchange also resets limits monthly";
        (freeze.new, why.to_owned())
    };

    let old = freeze.old.map(Shares::value);
    let computed = computed.map(Shares::value);
    CheckLine { detail, ..CheckLine::compares(CheckTopic::Limit, old, published.value(), computed) }
}

fn limit_by(freeze_rule: FreezeRule, outcome: &Outcome) -> Option<Shares> {
    new_limit(outcome.rule, freeze_rule, outcome.freeze.old?, outcome.freeze.lot)
}
