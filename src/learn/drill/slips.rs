//! The mistakes that people make, and the answers that those give.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Rule, round};
use crate::model::{Action, Part};

pub const FLIPPED: &str = "ratio flipped";
pub const MULTIPLIED: &str = "multiplied instead of divided";
pub const DIVIDED: &str = "divided instead of multiplied";
pub const BARE_RATIO: &str = "A/B used for a bonus, which is (A+B)/B";
pub const ROUNDED: &str = "rounded the wrong way";
pub const UNROUNDED: &str = "not rounded";
pub const BY_FACTOR: &str = "quantity times factor";
pub const LIMIT_BY_FACTOR: &str = "limit scaled by the factor, not by the lot";

pub type Slip = (Decimal, &'static str);

fn rule_of(value: Decimal, multiplies: bool) -> Rule {
    Rule::Adjust {
        dividend: None,
        factor: Factor::given(round::to_places(value, 6), multiplies).ok(),
    }
}

/// What `through` makes of each rule that a slip in the factor leads to.
pub fn of_factor(action: &Action, through: impl Fn(Rule) -> Option<Decimal>) -> Vec<Slip> {
    let factors = match action.parts() {
        [Part::Bonus(r)] => vec![((r.a() + r.b()) / r.a(), FLIPPED), (r.a() / r.b(), BARE_RATIO)],
        [Part::Split(r)] => vec![(r.b() / r.a(), FLIPPED)],
        _ => Vec::new(),
    };
    factors
        .into_iter()
        .filter_map(|(value, slip)| Some((through(rule_of(value, false))?, slip)))
        .collect()
}

/// The factor applied the wrong way round to a figure that was `old`.
pub fn of_direction(
    rule: Rule,
    old: Decimal,
    through: impl Fn(Rule) -> Option<Decimal>,
) -> Option<Slip> {
    let factor = rule.factor()?;
    let wrong = through(rule_of(factor.value(), !factor.multiplies))?;
    let was_multiplied = (wrong > old) == (factor.value() > Decimal::ONE);
    Some((wrong, if was_multiplied { MULTIPLIED } else { DIVIDED }))
}

pub fn of_rounding(unrounded: Decimal, step: Decimal) -> [Slip; 3] {
    let steps = unrounded / step;
    [
        (steps.floor() * step, ROUNDED),
        (steps.ceil() * step, ROUNDED),
        (round::to_paise(unrounded), UNROUNDED),
    ]
}
