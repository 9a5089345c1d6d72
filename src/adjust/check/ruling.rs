//! Whether later contracts show that a dividend was deducted.

use super::Listed;
use crate::adjust::Rule;
use crate::adjust::compare::Tokens;
use crate::model::{Price, Ruling, Scenario};

/// `None` where they do not show it either way.
pub fn dividend_ruling(scenario: &Scenario, rule: Rule, after: &Listed) -> Option<Ruling> {
    let (amount, factor) = (scenario.terms.action.as_ref()?.dividend()?, rule.factor());
    let deducted = Rule::Adjust { dividend: Some(amount), factor };
    let left = Rule::Adjust { dividend: None, factor };
    if !after.is_from(scenario.terms.ex_date?) {
        return None;
    }

    let tokens = Tokens::of(&after.contracts);
    let moves: Vec<(Price, Price)> = scenario
        .contracts
        .iter()
        .filter_map(|old| old.strike.zip(tokens.successor(old)?.1.strike))
        .collect();
    let gives_most = |rule: Rule| {
        let is_given = |&&(old, new): &&(Price, Price)| {
            rule.new_price(old, scenario.rules.strike_tick) == Some(new)
        };
        moves.iter().filter(is_given).count() * 4 > moves.len() * 3
    };

    let is_deducted = if moves.is_empty() {
        after.ladders(scenario).show_deducted(deducted, left, after.is_next_to(scenario))?
    } else {
        Some(gives_most(deducted)).filter(|&shown| shown != gives_most(left))?
    };
    Some(if is_deducted { Ruling::Adjusted } else { Ruling::LeftAlone })
}
