//! A circular's figures against our arithmetic.

use std::collections::BTreeSet;

use rust_decimal::Decimal;

use super::sizes::{check_limit, check_lot, why_unusable};
use super::{CheckLine, CheckTopic, MissingInput, Verdict};
use crate::adjust::book::CarriedPosition;
use crate::adjust::tick::tick_of_future;
use crate::adjust::{Factor, Outcome, ResultFinding, Rule};
use crate::model::text::list_first_few;
use crate::model::{
    Date, Figure, Price, Published, PublishedPosition, PublishedRow, Scenario, Shares,
};

/// A line for each figure that the circular prints, and for each part of it that was not read.
pub fn against_printed(
    scenario: &Scenario,
    outcome: &Outcome,
    published: &Published,
) -> Vec<CheckLine> {
    let mut lines = about_the_circular(scenario, published);

    if let Some(printed) = published.factor {
        lines.push(check_factor(outcome, printed));
    }
    if let Some(printed) = published.lot {
        lines.push(check_headline_lot(scenario, outcome, printed));
    }
    if let Some(printed) = published.freeze {
        lines.push(check_limit(scenario, outcome, printed));
    }

    lines.extend(published.rows.iter().filter_map(|row| check_row(scenario, outcome, row)));
    for example in &published.positions {
        lines.extend(check_example(scenario, outcome, example));
    }
    lines.extend(one_sided_strikes(outcome, published));
    lines
}

fn about_the_circular(scenario: &Scenario, published: &Published) -> Vec<CheckLine> {
    let mut lines: Vec<CheckLine> =
        published.lost.iter().map(|lost| CheckLine::about_file(Verdict::Unchecked, lost)).collect();

    if let Some(action) = &published.action
        && scenario.published_for_terms().is_none()
    {
        let detail = format!("the figures were published for other terms: {action}");
        lines.push(CheckLine::about_file(Verdict::Remark, detail));
    }

    if !published.unread.is_empty() {
        let at = list_first_few(published.unread.iter().map(usize::to_string));
        let detail = format!("table rows that could not be read were not compared: line {at}");
        lines.push(CheckLine::about_file(Verdict::Unchecked, detail));
    }
    lines
}

fn check_factor(outcome: &Outcome, printed: Decimal) -> CheckLine {
    if outcome.findings.contains(&ResultFinding::PrintedFactor) {
        let why = "it needs the issue price and the last cum close";
        return CheckLine::unchecked(CheckTopic::Factor, printed, why, MissingInput::Close);
    }

    let computed = outcome.rule.factor().map_or(Decimal::ONE, Factor::value);
    CheckLine::compares(CheckTopic::Factor, None, printed, Some(computed))
}

/// A circular prints one lot even where expiries differ, so it may be any expiry's.
fn check_headline_lot(scenario: &Scenario, outcome: &Outcome, printed: Shares) -> CheckLine {
    if outcome.rule == Rule::Close {
        let why = "the exchange sets the lot of fresh contracts anew";
        return CheckLine {
            published: Some(printed.value()),
            ..CheckLine::says(Verdict::Unchecked, CheckTopic::Lot, why)
        };
    }

    let mut old_lots = outcome.expiries.iter().filter_map(|expiry| expiry.old_lot);
    let fitting = old_lots.find(|&old| outcome.rule.lot(old) == Some(printed));
    check_lot(scenario, outcome, fitting.or(outcome.old_lot), printed)
}

/// One row of an annexure. `None` for a lot that is no number of shares.
fn check_row(scenario: &Scenario, outcome: &Outcome, printed: &PublishedRow) -> Option<CheckLine> {
    let line = match printed.figure {
        Figure::Strike => {
            check_price(CheckTopic::Strike, outcome, printed, scenario.rules.strike_tick)
        }
        Figure::Future => {
            let mut futures = scenario.contracts.iter().filter(|contract| contract.is_future());
            let future = futures.find(|future| future.expiry == printed.expiry);
            let tick = tick_of_future(scenario, future.and_then(|future| future.tick), printed.old);
            check_price(CheckTopic::FuturesPrice, outcome, printed, tick)
        }
        Figure::Lot => {
            let old = outcome.expiry(printed.expiry).and_then(|expiry| expiry.old_lot);
            check_lot(scenario, outcome, old, Shares::new(printed.new.value()).ok()?)
        }
    };
    Some(line.for_contract(printed.expiry, ""))
}

fn check_price(
    topic: CheckTopic,
    outcome: &Outcome,
    printed: &PublishedRow,
    tick: Price,
) -> CheckLine {
    let computed = outcome.rule.price(printed.old, tick).and_then(|moved| moved.new);
    CheckLine::prices(topic, printed.old, printed.new, computed, tick)
}

/// The strike, if it has one, and the quantity of a clearing circular's example position.
fn check_example(
    scenario: &Scenario,
    outcome: &Outcome,
    printed: &PublishedPosition,
) -> Vec<CheckLine> {
    let row = CarriedPosition::of(&printed.before(), scenario, outcome);

    let mut lines = Vec::new();
    if let Some(old) = printed.old_strike
        && let Some(new) = printed.new_strike
    {
        let tick = scenario.rules.strike_tick;
        lines.push(CheckLine::prices(CheckTopic::PositionStrike, old, new, row.strike, tick));
    }
    lines.push(check_example_quantity(scenario, outcome, printed, &row));

    let client = printed.client.as_deref().unwrap_or_default();
    lines.into_iter().map(|line| line.for_contract(printed.expiry, client)).collect()
}

fn check_example_quantity(
    scenario: &Scenario,
    outcome: &Outcome,
    printed: &PublishedPosition,
    row: &CarriedPosition,
) -> CheckLine {
    let old = Some(Decimal::from(printed.old_quantity.get()));
    let new = Decimal::from(printed.new_quantity.get());

    // Only under a factor does the new quantity depend on the lot.
    if outcome.rule.factor().is_some()
        && let Some(why) = why_unusable(row.old_lot, scenario.origins.lot, "lot")
    {
        return CheckLine {
            old,
            ..CheckLine::unchecked(CheckTopic::PositionQuantity, new, &why, MissingInput::OldLot)
        };
    }

    let mut line =
        CheckLine::compares(CheckTopic::PositionQuantity, old, new, row.quantity.map(Into::into));
    if row.quantity.is_none()
        && let Some(trouble) = row.troubles().next()
    {
        line.detail = trouble.label().to_owned();
    }
    line
}

/// Strikes that only the annexure or only the contracts have. Strikes come and go daily, so these
/// are remarks.
fn one_sided_strikes(outcome: &Outcome, published: &Published) -> Vec<CheckLine> {
    let printed: BTreeSet<(Date, Price)> =
        published.rows_of(Figure::Strike).map(|row| (row.expiry, row.old)).collect();
    if printed.is_empty() {
        return Vec::new();
    }
    let listed: BTreeSet<(Date, Price)> =
        outcome.rungs().filter_map(|(expiry, rung)| Some((expiry.date, rung.strike?))).collect();

    let mut lines = Vec::new();
    for &(expiry, strike) in printed.difference(&listed) {
        lines.push(remark_on_strike(expiry, strike, "only in the circular"));
    }
    let only_printed = lines.len();
    for &(expiry, strike) in listed.difference(&printed) {
        lines.push(remark_on_strike(expiry, strike, "only in the contracts"));
    }
    let only_listed = lines.len() - only_printed;

    if !lines.is_empty() {
        let detail = format!(
            "strikes only in the circular: {only_printed}; only in the contracts: {only_listed}"
        );
        lines.push(CheckLine::about_file(Verdict::Remark, detail));
    }
    lines
}

fn remark_on_strike(expiry: Date, strike: Price, detail: &str) -> CheckLine {
    let remark =
        CheckLine::says(Verdict::Remark, CheckTopic::Strike, detail).for_contract(expiry, "");
    CheckLine { old: Some(strike.value()), ..remark }
}
