//! An estimate of the margin on a future that stands on its own.
//!
//! The rate is the price scan range plus the extreme loss margin, unless the user types one.

use rust_decimal::Decimal;

use super::book::CarriedPosition;
use super::round;
use crate::model::{MarginInputs, OptionType, Position};

/// The price scan range in percent is the daily volatility times this: 6 × √2 × 100, about 848.53.
const SCAN_PER_VOLATILITY: Decimal = Decimal::from_parts(2_419_580_111, 197, 0, false, 9);
/// The floor of the price scan range: 14.20%.
const LEAST_SCAN: Decimal = Decimal::from_parts(1_420, 0, 0, false, 2);
/// The extreme loss margin of a share for which none is given: 3.50%.
pub const USUAL_EXTREME_LOSS: Decimal = Decimal::from_parts(350, 0, 0, false, 2);

/// A rate in percent, and how it came about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MarginRate {
    Typed(Decimal),
    /// The price scan range plus the extreme loss margin, each to two decimals.
    ByVolatility {
        volatility: Decimal,
        scan: Decimal,
        extreme_loss: Decimal,
    },
}

impl MarginRate {
    pub fn of(inputs: &MarginInputs) -> Option<Self> {
        if let Some(typed) = inputs.typed {
            return Some(Self::Typed(typed));
        }

        let volatility = inputs.volatility?;
        let scan = round::to_places(volatility * SCAN_PER_VOLATILITY, 2).max(LEAST_SCAN);
        let extreme_loss = round::to_places(inputs.extreme_loss.unwrap_or(USUAL_EXTREME_LOSS), 2);
        Some(Self::ByVolatility { volatility, scan, extreme_loss })
    }

    pub fn percent(self) -> Decimal {
        match self {
            Self::Typed(percent) => percent,
            Self::ByVolatility { scan, extreme_loss, .. } => scan + extreme_loss,
        }
    }

    pub fn working(self) -> String {
        match self {
            Self::Typed(percent) => format!("{percent}%, as typed"),
            Self::ByVolatility { volatility, scan, extreme_loss } => format!(
                "{}% = price scan {scan}% (6 × √2 × daily volatility {volatility}, at least {LEAST_SCAN}%) \
                 + extreme loss {extreme_loss}%",
                self.percent()
            ),
        }
    }

    fn on(self, value: Decimal) -> Decimal {
        round::to_paise(value.abs() * self.percent() / Decimal::ONE_HUNDRED)
    }
}

/// A future's margin at one rate. A figure is `None` where its price is not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Margin {
    /// On the old quantity at the old price.
    pub day_before: Option<Decimal>,
    /// At the start of the ex-date, on the carry-forward value.
    pub ex_date: Option<Decimal>,
}

impl Margin {
    /// `None` for an option, and for a future that is gone by the ex-date.
    pub fn of(held: &Position, row: &CarriedPosition, rate: MarginRate) -> Option<Self> {
        if held.option_type != OptionType::Future || row.has_ended() {
            return None;
        }

        let old_value =
            row.old_price.map(|price| price.value() * Decimal::from(held.quantity.get()));
        Some(Self {
            day_before: old_value.map(|value| rate.on(value)),
            ex_date: row.value.map(|value| rate.on(value)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn percent(volatility: &str, extreme_loss: Option<&str>) -> String {
        let inputs = MarginInputs {
            typed: None,
            volatility: volatility.parse().ok(),
            extreme_loss: extreme_loss.map(|rate| rate.parse().unwrap()),
        };
        MarginRate::of(&inputs).unwrap().percent().to_string()
    }

    #[test]
    fn the_rate_is_the_scan_range_or_its_floor_plus_the_extreme_loss() {
        assert_eq!(SCAN_PER_VOLATILITY.to_string(), "848.528137423");
        assert_eq!(percent("0.01296079", None), "17.70");
        assert_eq!(percent("0.02336579", Some("18.5")), "38.33");
    }
}
