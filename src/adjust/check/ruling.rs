//! Whether later contracts show that a dividend was deducted.

use super::LaterListing;
use crate::adjust::Rule;
use crate::adjust::compare::{ContractsByToken, count_explained};
use crate::model::{Ruling, Scenario};

/// Whether the exchange took the action's dividend off the strikes. `None` where the later
/// contracts do not show it either way.
pub fn dividend_ruling(scenario: &Scenario, rule: Rule, after: &LaterListing) -> Option<Ruling> {
    let amount = scenario.terms.action.as_ref()?.dividend()?;
    if !after.is_from(scenario.terms.ex_date?) {
        return None;
    }

    let deducted = Rule::Adjust { dividend: Some(amount), factor: rule.factor() };
    let left_alone = Rule::Adjust { dividend: None, factor: rule.factor() };
    let moves = ContractsByToken::of(&after.contracts).moves(&scenario.contracts);
    if moves.is_empty() {
        let ladders = after.ladders(scenario);
        return ladders.dividend_ruling(deducted, left_alone, after.is_near_in_time(scenario));
    }

    // A rule fits if it gives more than three quarters of the moves.
    let tick = scenario.rules.strike_tick;
    let [fits_deducted, fits_left_alone] = [deducted, left_alone]
        .map(|rule| count_explained(&moves, rule, tick) * 4 > moves.len() * 3);
    match (fits_deducted, fits_left_alone) {
        (true, false) => Some(Ruling::Adjusted),
        (false, true) => Some(Ruling::LeftAlone),
        (true, true) | (false, false) => None,
    }
}
