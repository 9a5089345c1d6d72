//! Rounding, written down once: always to the nearest, with halves going up.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::model::Price;

/// To exactly `decimals` places, trailing zeros kept.
pub fn to_places(value: Decimal, decimals: u32) -> Decimal {
    let mut rounded = value;
    if value.scale() != decimals {
        rounded = value.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero);
        rounded.rescale(decimals);
    }
    if rounded.is_zero() { rounded.abs() } else { rounded }
}

/// To a whole number of ticks. `None` where that leaves no price.
pub fn to_tick(value: Decimal, tick: Price) -> Option<Price> {
    let ticks = to_places(value.checked_div(tick.value())?, 0);
    Price::new(ticks.checked_mul(tick.value())?).ok()
}

/// `value ÷ divisor` to a whole number of ticks. It is [`to_tick`] without the long division, which takes most of a
/// large book's time.
pub fn quotient_to_tick(value: Decimal, divisor: Decimal, tick: Price) -> Option<Price> {
    let step = divisor.checked_mul(tick.value())?;
    let whole = |number: Decimal, other: Decimal| {
        u64::try_from(number.mantissa())
            .ok()?
            .checked_mul(10_u64.checked_pow(other.scale().saturating_sub(number.scale()))?)
    };
    match (whole(value, step), whole(step, value)) {
        (Some(top), Some(bottom @ 1..)) => {
            tick.times(top / bottom + u64::from(top % bottom >= bottom.div_ceil(2)))
        }
        _ => to_tick(value.checked_div(divisor)?, tick),
    }
}

/// An amount of money, for showing.
pub fn to_paise(value: Decimal) -> Decimal {
    to_places(value, 2)
}
