//! Whether a dividend is large enough for contracts to be adjusted.
//!
//! The dividends of one ex-date are added up. The sum is extraordinary, and comes off every strike
//! and futures price, if it reaches the threshold share of the reference price, which is the close
//! before the announcement. An ordinary dividend changes no contract.

use rust_decimal::{Decimal, RoundingStrategy};

use super::round;
use crate::model::calendar::as_yyyymmdd;
use crate::model::{Date, Grouping, Price};

/// The share of the reference price from which a dividend is extraordinary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Threshold {
    pub percent: u8,
    /// Whether a dividend of exactly that share counts.
    inclusive: bool,
}

impl Threshold {
    /// The threshold for a dividend announced on this date: 2% or more from 29 June 2022, 5% or
    /// more from 5 July 2018, and more than 10% before. Without a date, today's applies.
    pub fn on(announced: Option<Date>) -> Self {
        match announced.map(as_yyyymmdd) {
            Some(..20180705) => Self { percent: 10, inclusive: false },
            Some(..20220629) => Self { percent: 5, inclusive: true },
            _ => Self { percent: 2, inclusive: true },
        }
    }

    fn share(self) -> Decimal {
        Decimal::new(self.percent.into(), 2)
    }

    fn is_met(self, amount: Decimal, price: Decimal) -> bool {
        let bar = price * self.share();
        amount > bar || (self.inclusive && amount == bar)
    }

    /// The highest reference price, to the paisa, at which the dividend is extraordinary.
    pub fn highest_price(self, amount: Decimal) -> Decimal {
        let price = (amount / self.share()).round_dp_with_strategy(2, RoundingStrategy::ToZero);
        let highest = if self.is_met(amount, price) { price } else { price - Decimal::new(1, 2) };
        round::to_paise(highest)
    }
}

/// How a dividend stands against the threshold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DividendClass {
    Ordinary,
    /// Too near the threshold for an estimate to tell.
    Borderline,
    Extraordinary,
}

impl DividendClass {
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
pub enum DividendBasis {
    /// The close before the announcement, which settles the matter.
    Reference(Price),
    /// Some other price of the share, which gives an estimate.
    Loaded(Price),
    NoPrice,
}

/// A dividend held against its threshold, at the best price that is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DividendTest {
    pub amount: Decimal,
    pub threshold: Threshold,
    pub basis: DividendBasis,
}

impl DividendTest {
    pub fn new(
        amount: Decimal,
        announced: Option<Date>,
        reference: Option<Price>,
        loaded: Option<Price>,
    ) -> Self {
        let basis = match (reference, loaded) {
            (Some(price), _) => DividendBasis::Reference(price),
            (None, Some(price)) => DividendBasis::Loaded(price),
            (None, None) => DividendBasis::NoPrice,
        };
        Self { amount, threshold: Threshold::on(announced), basis }
    }

    /// `None` where there is no price to measure the dividend by.
    pub fn class(&self) -> Option<DividendClass> {
        match self.basis {
            DividendBasis::NoPrice => None,
            DividendBasis::Reference(price)
                if self.threshold.is_met(self.amount, price.value()) =>
            {
                Some(DividendClass::Extraordinary)
            }
            DividendBasis::Reference(_) => Some(DividendClass::Ordinary),
            DividendBasis::Loaded(price) => Some(self.estimate(price)),
        }
    }

    /// An estimate within a quarter of the threshold, on either side, is borderline.
    fn estimate(&self, price: Price) -> DividendClass {
        let times_the_threshold = self.amount / (price.value() * self.threshold.share());
        if times_the_threshold < Decimal::new(75, 2) {
            DividendClass::Ordinary
        } else if times_the_threshold <= Decimal::new(125, 2) {
            DividendClass::Borderline
        } else {
            DividendClass::Extraordinary
        }
    }

    /// The dividend as a percentage, never rounded up to a threshold that it misses: 1.997 is 1.99.
    fn percent_of(&self, price: Price) -> Decimal {
        let exact = self.amount * Decimal::ONE_HUNDRED / price.value();
        let bar = Decimal::from(self.threshold.percent);
        round::to_places(if exact < bar { exact.min(bar - Decimal::new(1, 2)) } else { exact }, 2)
    }

    pub fn describe(&self, grouping: Grouping) -> String {
        let amount = grouping.format(self.amount);
        let bar = self.threshold.percent;
        let class = self.class().map_or("", DividendClass::name);
        let highest = grouping.format(self.threshold.highest_price(self.amount));
        let condition = format!(
            "adjusted only if the close before its announcement was {highest} or less ({bar}%)"
        );

        match self.basis {
            DividendBasis::Reference(price) => format!(
                "The dividend is {class}: {amount} is {}% of the reference price {}, and the threshold is {bar}%.",
                self.percent_of(price),
                grouping.format(price)
            ),
            DividendBasis::Loaded(price) => format!(
                "The dividend looks {class}, an estimate: {amount} is {}% of the loaded price {}. It is {condition}.",
                self.percent_of(price),
                grouping.format(price)
            ),
            DividendBasis::NoPrice => {
                format!("No reference price is given: the dividend of {amount} is {condition}.")
            }
        }
    }

    /// The same dividend measured by the reference price, if one is given. The ex-date then stands
    /// in for the day of the announcement.
    pub fn by_reference_price(self, ex_date: Option<Date>, reference: Option<Price>) -> Self {
        if reference.is_none() {
            return self;
        }
        Self::new(self.amount, ex_date, reference, None)
    }
}
