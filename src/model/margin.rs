//! What a future's margin rate is worked out from.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{InvalidValue, embedded};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MarginInputs {
    /// The whole rate in percent, as the user gave it. A typed rate wins over the other inputs.
    #[serde(with = "embedded::decimal")]
    pub typed: Option<Decimal>,
    /// NSE's applicable daily volatility, as a fraction.
    #[serde(with = "embedded::decimal")]
    pub volatility: Option<Decimal>,
    /// NSE's extreme loss margin, in percent.
    #[serde(with = "embedded::decimal")]
    pub extreme_loss: Option<Decimal>,
}

impl MarginInputs {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Refuses a figure in the wrong unit, such as a rate of 0.2 for 20%.
    pub fn check(&self) -> Result<(), InvalidValue> {
        let percentages = Decimal::ONE..=Decimal::ONE_HUNDRED;
        let mut rates = [self.typed, self.extreme_loss].into_iter().flatten();
        if let Some(rate) = rates.find(|rate| !percentages.contains(rate)) {
            return Err(InvalidValue(format!(
                "{rate} is not a margin rate: give a percentage from 1 to 100, such as 17.7"
            )));
        }

        let fractions = Decimal::ZERO..Decimal::new(5, 1);
        if let Some(daily) = self.volatility
            && !fractions.contains(&daily)
        {
            return Err(InvalidValue(format!(
                "{daily} is not a daily volatility: give a fraction below 0.5, such as 0.0215"
            )));
        }
        Ok(())
    }
}
