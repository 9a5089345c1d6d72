//! The fresh strikes that the exchange would list around the adjusted price.
//!
//! No formula for their step is published. The step comes from a circular, the scheme file or the
//! user, and is otherwise estimated from the old ladder.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::{Expiry, Outcome, round};
use crate::model::{Origin, Price, Scenario, Scheme};

/// The strikes of a scheme around a price, leaving out any at or below zero.
pub fn strikes_around(scheme: Scheme, price: Price) -> Vec<Price> {
    let centre = round::to_tick(price.value(), scheme.step).unwrap_or(scheme.step).value();
    let side = i32::from(scheme.each_side);
    (-side..=side)
        .filter_map(|steps| Price::new(centre + scheme.step.value() * Decimal::from(steps)).ok())
        .collect()
}

/// Of the steps that the exchange uses, the nearest to a gap.
pub fn usual_step(gap: Decimal) -> Price {
    const USUAL_STEPS_IN_PAISE: [u32; 12] =
        [50, 100, 250, 500, 1_000, 2_000, 2_500, 5_000, 10_000, 25_000, 50_000, 100_000];
    USUAL_STEPS_IN_PAISE
        .map(Price::from_paise)
        .into_iter()
        .min_by_key(|step| (step.value() - gap).abs())
        .unwrap_or(Price::from_paise(50))
}

/// What the exchange would list beside the adjusted strikes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FreshStrikes {
    pub scheme: Scheme,
    pub origin: Origin,
    /// The adjusted price that the strikes are centred on.
    pub around: Option<Price>,
    /// No price is known, so the middle of the ladder stands in for it.
    pub centre_guessed: bool,
    pub strikes: Vec<Price>,
}

impl FreshStrikes {
    pub fn of(scenario: &Scenario, outcome: &Outcome) -> Option<Self> {
        let nearest = outcome.expiries.first();
        let (scheme, origin) = match scenario.scheme {
            Some(scheme) => (scheme, scenario.origins.scheme),
            None => (estimate(outcome, nearest?)?, Origin::Estimated),
        };

        let spot = scenario.spot();
        let old_centre = spot.or_else(|| middle_strike(nearest?));
        let around =
            old_centre.and_then(|price| outcome.rule.price(price, scenario.rules.strike_tick)?.new);
        let strikes = around.map(|price| strikes_around(scheme, price)).unwrap_or_default();
        Some(Self { scheme, origin, around, centre_guessed: spot.is_none(), strikes })
    }
}

fn middle_strike(expiry: &Expiry) -> Option<Price> {
    expiry.rungs.get(expiry.at_the_money(None))?.strike
}

/// Scales the old ladder's commonest gap by the factor, and takes the nearest usual step.
fn estimate(outcome: &Outcome, expiry: &Expiry) -> Option<Scheme> {
    let gap = commonest_gap(expiry.rungs.iter().filter_map(|rung| rung.strike))?;
    let gap = outcome.rule.factor().map_or(gap, |factor| factor.on_price(gap));
    Some(Scheme { step: usual_step(gap), each_side: 10, intraday: None })
}

/// The commonest gap between neighbours among strikes that are in order, and the narrowest of
/// those that are as common.
pub(super) fn commonest_gap(strikes: impl Iterator<Item = Price> + Clone) -> Option<Decimal> {
    let mut counts: BTreeMap<Decimal, usize> = BTreeMap::new();
    for (lower, higher) in strikes.clone().zip(strikes.skip(1)) {
        *counts.entry(lower.distance(higher)).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(gap, count)| (count, Reverse(gap))).map(|(gap, _)| gap)
}
