//! What a holding pays at expiry, before and after the action. The two differ only by rounding.

use rust_decimal::Decimal;

use super::book::CarriedPosition;
use super::{Expiry, Rule, Rung, round};
use crate::model::{OptionType, Position, Price};

/// A holding on one side of the ex-date: its strike or futures price, and its signed quantity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Leg {
    pub price: Price,
    pub quantity: i64,
}

impl Leg {
    /// What the holding pays at expiry with the share at this price.
    fn payoff(self, option_type: OptionType, share_price: Decimal) -> Decimal {
        let gain = share_price - self.price.value();
        let per_share = match option_type {
            OptionType::Future => gain,
            OptionType::Put => (-gain).max(Decimal::ZERO),
            OptionType::Call | OptionType::Both => gain.max(Decimal::ZERO),
        };
        round::to_paise(per_share.saturating_mul(Decimal::from(self.quantity)))
    }
}

/// One holding on both sides of the ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Legs {
    pub old: Leg,
    pub new: Leg,
}

impl Legs {
    /// An option pays from its strike, and a future from its price. `None` where a figure is unknown.
    pub fn of_position(held: &Position, carried: &CarriedPosition) -> Option<Self> {
        let (old_price, new_price) = match held.strike {
            Some(strike) => (strike, carried.strike?),
            None => (carried.old_price?, carried.new_price?),
        };
        Some(Self {
            old: Leg { price: old_price, quantity: held.quantity.get() },
            new: Leg { price: new_price, quantity: carried.quantity? },
        })
    }

    /// One lot bought at a rung. `None` where a figure is unknown.
    pub fn of_one_lot(expiry: &Expiry, rung: &Rung) -> Option<Self> {
        Some(Self {
            old: Leg { price: rung.before()?, quantity: expiry.old_lot?.get() },
            new: Leg { price: rung.after()?, quantity: expiry.new_lot?.get() },
        })
    }
}

/// The payoff at one share price before the action, and at the price that is worth the same after
/// it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Payoff {
    pub old_price: Price,
    pub new_price: Decimal,
    pub before: Decimal,
    pub after: Decimal,
}

impl Payoff {
    /// What the action adds to the payoff, which is only rounding.
    pub fn difference(&self) -> Decimal {
        self.after - self.before
    }
}

/// The difference that lies furthest from zero, with its sign.
pub fn largest_difference(payoffs: &[Payoff]) -> Option<Decimal> {
    payoffs.iter().map(Payoff::difference).max_by_key(Decimal::abs)
}

/// Payoffs at expiry at `steps + 1` prices from 20% below the old strike to 20% above.
pub fn payoffs(rule: Rule, option_type: OptionType, old: Leg, new: Leg, steps: u16) -> Vec<Payoff> {
    let old_prices = (0..=steps).filter_map(|step| price_at_step(old.price, step, steps));
    old_prices
        .filter_map(|old_price| {
            let new_price = rule.equivalent_price(old_price)?;
            Some(Payoff {
                old_price,
                new_price: round::to_paise(new_price),
                before: old.payoff(option_type, old_price.value()),
                after: new.payoff(option_type, new_price),
            })
        })
        .collect()
}

/// The price that lies `step` of `steps` along the way from 80% of a strike to 120%.
fn price_at_step(strike: Price, step: u16, steps: u16) -> Option<Price> {
    let rise = (Decimal::new(4, 1) * Decimal::from(step)).checked_div(steps.into())?;
    round::to_tick(strike.value() * (Decimal::new(8, 1) + rise), Price::from_paise(1))
}
