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
    match whole_ticks(value, divisor, tick) {
        Some(ticks) => tick.times(ticks),
        None => to_tick(value.checked_div(divisor)?, tick),
    }
}

/// The ticks nearest to `value ÷ divisor`. `None` if a number is below zero, or too long for this.
#[inline]
fn whole_ticks(value: Decimal, divisor: Decimal, tick: Price) -> Option<u64> {
    let tick = tick.value();
    let step = digits(divisor)?.checked_mul(digits(tick)?)?;
    let step_scale = divisor.scale() + tick.scale();

    // Both numbers are written with as many decimals as the longer has.
    let top = with_more_zeros(digits(value)?, step_scale.saturating_sub(value.scale()))?;
    let bottom = with_more_zeros(step, value.scale().saturating_sub(step_scale))?;
    let is_half_or_more = top.checked_rem(bottom)? >= bottom.div_ceil(2);
    Some(top / bottom + u64::from(is_half_or_more))
}

/// A number without its decimal point.
fn digits(number: Decimal) -> Option<u64> {
    u64::try_from(number.mantissa()).ok()
}

fn with_more_zeros(digits: u64, zeros: u32) -> Option<u64> {
    (0..zeros).try_fold(digits, |number, _| number.checked_mul(10))
}

/// Rounds an amount of money to the paisa, for showing.
pub fn to_paise(value: Decimal) -> Decimal {
    to_places(value, 2)
}
