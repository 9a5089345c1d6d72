//! Whether later contracts show that a dividend was deducted.

use super::Listed;
use crate::adjust::Rule;
use crate::adjust::compare::{Tokens, count_given};
use crate::model::{Ruling, Scenario};

/// `None` where they do not show it either way.
pub fn dividend_ruling(scenario: &Scenario, rule: Rule, after: &Listed) -> Option<Ruling> {
    let (amount, factor) = (scenario.terms.action.as_ref()?.dividend()?, rule.factor());
    let deducted = Rule::Adjust { dividend: Some(amount), factor };
    let left = Rule::Adjust { dividend: None, factor };
    if !after.is_from(scenario.terms.ex_date?) {
        return None;
    }

    let moves = Tokens::of(&after.contracts).moves(&scenario.contracts);
    let gives_most =
        |rule| count_given(&moves, rule, scenario.rules.strike_tick) * 4 > moves.len() * 3;

    let is_deducted = if moves.is_empty() {
        after.ladders(scenario).show_deducted(deducted, left, after.is_next_to(scenario))?
    } else {
        Some(gives_most(deducted)).filter(|&shown| shown != gives_most(left))?
    };
    Some(if is_deducted { Ruling::Adjusted } else { Ruling::LeftAlone })
}
