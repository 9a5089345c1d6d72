//! Whether a dividend is large enough for contracts to be adjusted.

use rust_decimal::{Decimal, RoundingStrategy};

use super::round;
use crate::model::calendar::ordinal;
use crate::model::{Date, Grouping, Price};

/// The share of the reference price from which a dividend is extraordinary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Threshold {
    pub percent: u8,
    /// Whether a dividend of exactly that share counts.
    inclusive: bool,
}

impl Threshold {
    /// The threshold for a dividend announced on this date; today's where no date is known.
    pub fn on(announced: Option<Date>) -> Self {
        match announced.map(ordinal) {
            Some(..20180705) => Self { percent: 10, inclusive: false },
            Some(..20220629) => Self { percent: 5, inclusive: true },
            _ => Self { percent: 2, inclusive: true },
        }
    }

    fn share(self) -> Decimal {
        Decimal::new(self.percent.into(), 2)
    }

    fn met(self, amount: Decimal, price: Decimal) -> bool {
        let bar = price * self.share();
        amount > bar || (self.inclusive && amount == bar)
    }

    /// The highest reference price, to the paisa, at which the dividend is extraordinary.
    pub fn highest_price(self, amount: Decimal) -> Decimal {
        let price = (amount / self.share()).round_dp_with_strategy(2, RoundingStrategy::ToZero);
        round::to_paise(if self.met(amount, price) { price } else { price - Decimal::new(1, 2) })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Ordinary,
    Borderline,
    Extraordinary,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ordinary => "ordinary",
            Self::Borderline => "borderline",
            Self::Extraordinary => "extraordinary",
        }
    }
}

/// What a dividend was measured against.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// The close before the announcement, which settles the matter.
    Reference(Price),
    /// Some other price of the share, which gives an estimate.
    Loaded(Price),
    Nothing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Test {
    pub amount: Decimal,
    pub threshold: Threshold,
    pub basis: Basis,
}

impl Test {
    pub fn new(
        amount: Decimal,
        announced: Option<Date>,
        reference: Option<Price>,
        loaded: Option<Price>,
    ) -> Self {
        let basis =
            reference.map(Basis::Reference).or(loaded.map(Basis::Loaded)).unwrap_or(Basis::Nothing);
        Self { amount, threshold: Threshold::on(announced), basis }
    }

    /// An estimate within a quarter of the threshold, on either side, is borderline.
    pub fn class(&self) -> Option<Class> {
        match self.basis {
            Basis::Nothing => None,
            Basis::Reference(price) if self.threshold.met(self.amount, price.value()) => {
                Some(Class::Extraordinary)
            }
            Basis::Reference(_) => Some(Class::Ordinary),
            Basis::Loaded(price) => {
                Some(match self.amount / (price.value() * self.threshold.share()) {
                    share if share < Decimal::new(75, 2) => Class::Ordinary,
                    share if share <= Decimal::new(125, 2) => Class::Borderline,
                    _ => Class::Extraordinary,
                })
            }
        }
    }

    /// The dividend as a percentage, never rounded up to a threshold that it misses.
    fn percent_of(&self, price: Price) -> Decimal {
        let (exact, bar) = (
            self.amount * Decimal::ONE_HUNDRED / price.value(),
            Decimal::from(self.threshold.percent),
        );
        round::to_paise(if exact < bar { exact.min(bar - Decimal::new(1, 2)) } else { exact })
    }

    pub fn describe(&self, g: Grouping) -> String {
        let (amount, bar) = (g.of(self.amount), self.threshold.percent);
        let class = self.class().map_or("", Class::name);
        let highest = g.of(self.threshold.highest_price(self.amount));
        let condition = format!(
            "adjusted only if the close before its announcement was {highest} or less ({bar}%)"
        );
        match self.basis {
            Basis::Reference(price) => format!(
                "The dividend is {class}: {amount} is {}% of the reference price {}, and the threshold is {bar}%.",
                self.percent_of(price),
                g.of(price)
            ),
            Basis::Loaded(price) => format!(
                "The dividend looks {class}, an estimate: {amount} is {}% of the loaded price {}. It is {condition}.",
                self.percent_of(price),
                g.of(price)
            ),
            Basis::Nothing => {
                format!("No reference price is given: the dividend of {amount} is {condition}.")
            }
        }
    }
}
