//! Rounding, written down once: always to the nearest, with halves going up.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::model::Price;

/// To exactly `decimals` places, trailing zeros kept.
pub fn to_places(value: Decimal, decimals: u32) -> Decimal {
    let mut rounded = value.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero);
    rounded.rescale(decimals);
    if rounded.is_zero() { rounded.abs() } else { rounded }
}

/// To a whole number of ticks. `None` where that leaves no price.
pub fn to_tick(value: Decimal, tick: Price) -> Option<Price> {
    let ticks = to_places(value.checked_div(tick.value())?, 0);
    Price::new(ticks.checked_mul(tick.value())?).ok()
}

/// An amount of money, for showing.
pub fn to_paise(value: Decimal) -> Decimal {
    to_places(value, 2)
}
