//! Rounding, written down once: always to the nearest, with halves going up.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::model::Price;

/// Rounds to exactly `decimals` places, trailing zeros kept.
pub fn to_places(value: Decimal, decimals: u32) -> Decimal {
    let mut rounded = value;
    if value.scale() != decimals {
        rounded = value.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero);
        rounded.rescale(decimals);
    }
    // A small loss must not show as -0.00.
    if rounded.is_zero() { rounded.abs() } else { rounded }
}

/// Rounds to a whole number of ticks. `None` where that leaves no price.
pub fn to_tick(value: Decimal, tick: Price) -> Option<Price> {
    let ticks = to_places(value.checked_div(tick.value())?, 0);
    Price::new(ticks.checked_mul(tick.value())?).ok()
}

/// Rounds so many percent of a price to a whole number of ticks.
pub(super) fn percent_to_tick(price: Price, percent: i64, tick: Price) -> Option<Price> {
    to_tick(price.value() * Decimal::new(percent, 2), tick)
}

/// Rounds `value ÷ divisor` to a whole number of ticks. The result is that of [`to_tick`], but
/// whole numbers stand in for the long decimal division, which takes most of a large book's time.
pub fn quotient_to_tick(value: Decimal, divisor: Decimal, tick: Price) -> Option<Price> {
    let step = divisor.checked_mul(tick.value())?;
    let scale = value.scale().max(step.scale());
    match (digits_at_scale(value, scale), digits_at_scale(step, scale)) {
        (Some(top), Some(bottom @ 1..)) => {
            let is_half_or_more = top % bottom >= bottom.div_ceil(2);
            tick.times(top / bottom + u64::from(is_half_or_more))
        }
        _ => to_tick(value.checked_div(divisor)?, tick),
    }
}

/// A number's digits when it is written with `scale` decimals, which are no fewer than its own.
/// `None` if the number is below zero, or its digits do not fit.
fn digits_at_scale(number: Decimal, scale: u32) -> Option<u64> {
    let digits = u64::try_from(number.mantissa()).ok()?;
    digits.checked_mul(10_u64.checked_pow(scale.saturating_sub(number.scale()))?)
}

/// Rounds an amount of money to the paisa, for showing.
pub fn to_paise(value: Decimal) -> Decimal {
    to_places(value, 2)
}
