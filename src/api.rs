//! The library's public face. It is kept small, since whatever is here must keep working in every
//! release.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Outcome, Rule, new_limit};
use crate::model::{InvalidValue, Price, Rules, Scenario, Shares, Symbol};
use crate::read::notation;

/// Why a figure cannot be given. Its message is for people, and its wording may change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn refused(why: InvalidValue) -> Error {
    Error(why.0)
}

fn shares(count: u64) -> Result<Shares, Error> {
    Shares::try_from(count).map_err(refused)
}

/// A new lot or limit as callers are given it.
fn share_count(shares: Option<Shares>) -> Result<u64, Error> {
    shares
        .map(|shares| shares.get().unsigned_abs())
        .ok_or_else(|| Error("the result is no number of shares".to_owned()))
}

/// One ex-date's action under the default rules: a factor of six decimals, strikes on a tick of
/// 0.05, halves rounded up, and a freeze limit that keeps its number of lots.
#[derive(Debug, Clone)]
pub struct Adjustment {
    rule: Rule,
}

impl Adjustment {
    /// Reads an action in the notation of `--action`. A rights issue needs `close`, the share's
    /// last close before the ex-date. A dividend is taken to be extraordinary.
    ///
    /// ```
    /// use exdate::{Adjustment, Decimal};
    ///
    /// let rights = Adjustment::new("rights 3:25 @ 1800", Some(Decimal::new(251_680, 2)))?;
    /// assert_eq!(rights.lot(300)?, 309);
    /// assert!(Adjustment::new("rights 3:25 @ 1800", None).is_err());
    /// assert!(Adjustment::new("demerger", None).is_err());
    /// # Ok::<(), exdate::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not an action, a needed price is missing, or the action is a merger or
    /// demerger, after which no old contract maps to a new one.
    pub fn new(action: &str, close: Option<Decimal>) -> Result<Self, Error> {
        let mut scenario = Scenario::new(Symbol::any(), Rules::default());
        scenario.terms.action = Some(notation::action(action).map_err(refused)?);
        scenario.terms.close = close.map(Price::new).transpose().map_err(refused)?;

        match Outcome::of(&scenario) {
            Outcome { unready: Some(why), .. } => Err(Error(why.to_string())),
            Outcome { rule: Rule::Close, .. } => {
                Err(Error("every contract expires early, so none is adjusted".to_owned()))
            }
            Outcome { rule, .. } => Ok(Self { rule }),
        }
    }

    /// The rounded factor. It divides prices, except that a rights factor multiplies them. A
    /// dividend has none.
    pub fn factor(&self) -> Option<Decimal> {
        self.rule.factor().map(Factor::value)
    }

    /// The new strike.
    ///
    /// # Errors
    /// If the old strike is no price, or the new one falls to zero or below.
    pub fn strike(&self, old: Decimal) -> Result<Decimal, Error> {
        let strike = Price::new(old).map_err(refused)?;
        let moved = self.rule.price(strike, Rules::default().strike_tick);
        moved
            .and_then(|moved| moved.new)
            .map(Price::value)
            .ok_or_else(|| Error(format!("the strike {old} leaves no price")))
    }

    /// The new lot.
    ///
    /// # Errors
    /// If the old or new lot is zero or beyond ten billion shares.
    pub fn lot(&self, old: u64) -> Result<u64, Error> {
        share_count(self.rule.lot(shares(old)?))
    }

    /// The new order freeze limit.
    ///
    /// # Errors
    /// If a figure is zero or beyond ten billion shares.
    pub fn freeze_limit(&self, old: u64, old_lot: u64) -> Result<u64, Error> {
        let old = shares(old)?;
        let old_lot = shares(old_lot)?;
        share_count(new_limit(self.rule, Rules::default().freeze_rule, old, Some(old_lot)))
    }
}
