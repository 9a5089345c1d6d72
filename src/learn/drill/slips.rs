//! The mistakes that people make, and the answers that those give.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Rule, round};
use crate::model::{Action, ActionPart};

pub const FLIPPED: &str = "ratio flipped";
pub const MULTIPLIED: &str = "multiplied instead of divided";
pub const DIVIDED: &str = "divided instead of multiplied";
pub const BARE_RATIO: &str = "A/B used for a bonus, which is (A+B)/B";
pub const ROUNDED: &str = "rounded the wrong way";
pub const UNROUNDED: &str = "not rounded";
pub const BY_FACTOR: &str = "quantity times factor";
pub const LIMIT_BY_FACTOR: &str = "limit scaled by the factor, not by the lot";

/// A mistake, and the number that it gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slip {
    pub name: &'static str,
    pub gives: Decimal,
}

fn rule_of(value: Decimal, multiplies_prices: bool) -> Rule {
    let factor = Factor::given(round::to_places(value, 6), multiplies_prices).ok();
    Rule::Adjust { dividend: None, factor }
}

/// The slips in working out the factor. `answer_by` gives the answer that a wrong rule leads to.
pub fn of_factor(action: &Action, answer_by: impl Fn(Rule) -> Option<Decimal>) -> Vec<Slip> {
    let wrong_factors = match action.parts() {
        [ActionPart::Bonus(ratio)] => vec![
            (FLIPPED, (ratio.a() + ratio.b()) / ratio.a()),
            (BARE_RATIO, ratio.a() / ratio.b()),
        ],
        [ActionPart::Split(ratio)] => vec![(FLIPPED, ratio.b() / ratio.a())],
        _ => Vec::new(),
    };
    wrong_factors
        .into_iter()
        .filter_map(|(name, factor)| Some(Slip { name, gives: answer_by(rule_of(factor, false))? }))
        .collect()
}

/// The factor applied the wrong way round to a figure that was `old`.
pub fn of_direction(
    rule: Rule,
    old: Decimal,
    answer_by: impl Fn(Rule) -> Option<Decimal>,
) -> Option<Slip> {
    let factor = rule.factor()?;
    let gives = answer_by(rule_of(factor.value(), !factor.multiplies_prices))?;
    // Multiplying raises a figure if the factor is above one, and lowers it otherwise.
    let was_multiplied = (gives > old) == (factor.value() > Decimal::ONE);
    Some(Slip { name: if was_multiplied { MULTIPLIED } else { DIVIDED }, gives })
}

/// The slips in rounding to a tick or a share. One of the two roundings is the right answer, which
/// does no harm: slips are looked up only for a wrong one.
pub fn of_rounding(unrounded: Decimal, step: Decimal) -> [Slip; 3] {
    let steps = unrounded / step;
    [
        Slip { name: ROUNDED, gives: steps.floor() * step },
        Slip { name: ROUNDED, gives: steps.ceil() * step },
        Slip { name: UNROUNDED, gives: round::to_paise(unrounded) },
    ]
}
