//! The adjustment factor of a bonus, split, consolidation or rights issue.
//!
//! | Action | Factor | Strike and futures price | Lot |
//! |---|---|---|---|
//! | Bonus A:B | (A + B) ÷ B | ÷ factor | × factor |
//! | Split or consolidation, face value A to B | A ÷ B | ÷ factor | × factor |
//! | Rights A:B at S, last cum close P | (P − E) ÷ P, where E = (P − S) × A ÷ (A + B) | × factor | ÷ factor |
//!
//! Actions of one ex-date make one factor, which is rounded once.

use rust_decimal::Decimal;

use super::round;
use crate::model::{Action, ActionKind, ActionPart, FactorDecimals, Price};

/// Why an action cannot be worked out yet.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unready {
    #[error("no action is given")]
    NoAction,
    #[error("a rights issue needs the share's last close before the ex-date")]
    NoClose,
    #[error(
        "a rights issue needs its full issue price, premium plus face value, as in rights 3:25 @ 1800"
    )]
    NoIssuePrice,
    #[error(
        "the factor is too large or too small: it must lie between 0.0001 and 10,000 after rounding"
    )]
    OutOfRange,
    #[error("the contracts are already adjusted, as they are of the ex-date or later")]
    AlreadyAdjusted,
}

/// An exact ratio. Its two numbers are kept apart so that they are divided only once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Fraction {
    pub top: Decimal,
    pub bottom: Decimal,
}

impl Fraction {
    pub const ONE: Self = Self::whole(Decimal::ONE);

    pub const fn whole(top: Decimal) -> Self {
        Self { top, bottom: Decimal::ONE }
    }

    /// What a bonus, split or consolidation multiplies a holder's shares by. `None` for any other
    /// part.
    pub fn of_share_count(part: ActionPart) -> Option<Self> {
        match part {
            ActionPart::Bonus(ratio) => {
                Some(Self { top: ratio.a() + ratio.b(), bottom: ratio.b() })
            }
            ActionPart::Split(ratio) | ActionPart::Consolidation(ratio) => {
                Some(Self { top: ratio.a(), bottom: ratio.b() })
            }
            ActionPart::Factor(ActionKind::Rights, _) => None,
            ActionPart::Factor(_, factor) => Some(Self::whole(factor)),
            ActionPart::Rights(..)
            | ActionPart::Dividend(_)
            | ActionPart::Merger
            | ActionPart::Demerger => None,
        }
    }

    /// The simple ratio that a printed factor was rounded from, such as 4/3 for 1.3333.
    /// Denominators below 100 are tried, and four decimals tell those apart. A factor with fewer
    /// decimals, or that no such ratio gives, is taken as exact.
    pub fn behind_printed(factor: Decimal) -> Self {
        let decimals = factor.normalize().scale();
        if decimals < 4 {
            return Self::whole(factor);
        }

        let mut ratios = (2..100)
            .map(Decimal::from)
            .map(|bottom| Self { top: (factor * bottom).round(), bottom });
        let found =
            ratios.find(|ratio| round::to_places(ratio.top / ratio.bottom, decimals) == factor);
        found.unwrap_or(Self::whole(factor))
    }

    pub fn times(self, other: Self) -> Option<Self> {
        Some(Self {
            top: self.top.checked_mul(other.top)?,
            bottom: self.bottom.checked_mul(other.bottom)?,
        })
    }

    fn inverse(self) -> Self {
        Self { top: self.bottom, bottom: self.top }
    }

    pub fn quotient(self) -> Option<Decimal> {
        self.top.checked_div(self.bottom)
    }
}

/// All tranches of a rights issue as one: `new` shares for `held`, costing `cost` in all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PooledRights {
    pub new: Decimal,
    pub held: Decimal,
    cost: Decimal,
}

impl PooledRights {
    /// `None` for an action that gives no rights ratio.
    pub fn of(action: &Action) -> Result<Option<Self>, Unready> {
        let mut pooled: Option<Self> = None;
        for part in action.parts() {
            let ActionPart::Rights(ratio, price) = *part else { continue };
            let price = price.ok_or(Unready::NoIssuePrice)?;
            let tranche = Self { new: ratio.a(), held: ratio.b(), cost: ratio.a() * price.value() };
            pooled = Some(match pooled {
                Some(earlier) => earlier.plus(tranche).ok_or(Unready::OutOfRange)?,
                None => tranche,
            });
        }
        Ok(pooled)
    }

    /// Adds a tranche, once both are stated for the same number of shares held.
    fn plus(self, other: Self) -> Option<Self> {
        let (first, second) = if self.held == other.held {
            (self, other)
        } else {
            (self.scaled(other.held)?, other.scaled(self.held)?)
        };
        Some(Self {
            new: first.new.checked_add(second.new)?,
            held: first.held,
            cost: first.cost.checked_add(second.cost)?,
        })
    }

    /// The same offer to a holder of so many times the shares.
    fn scaled(self, times: Decimal) -> Option<Self> {
        Some(Self {
            new: self.new.checked_mul(times)?,
            held: self.held.checked_mul(times)?,
            cost: self.cost.checked_mul(times)?,
        })
    }

    /// The weighted issue price.
    pub fn price(self) -> Decimal {
        self.cost / self.new
    }

    /// The factor (P − E) ÷ P in another form: the held shares at the close plus what the new ones
    /// cost, over all of them at the close.
    fn factor(self, close: Decimal) -> Option<Fraction> {
        let worth = self.held.checked_mul(close)?.checked_add(self.cost)?;
        let worth_at_close = self.held.checked_add(self.new)?.checked_mul(close)?;
        Some(Fraction { top: worth, bottom: worth_at_close })
    }
}

/// A factor as the exchange uses it: rounded first, then applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Factor {
    value: Decimal,
    exact: Fraction,
    /// A rights factor multiplies prices and divides lots; every other does the opposite.
    pub multiplies_prices: bool,
}

impl Factor {
    /// The factor of an action's terms, rounded to `decimals`. `None` for an action that has no
    /// factor, and for rights priced at or above the close.
    pub fn of(
        action: &Action,
        close: Option<Price>,
        decimals: FactorDecimals,
    ) -> Result<Option<Self>, Unready> {
        if let Some(printed) = action.printed_factor() {
            return Self::given(printed, action.has(ActionKind::Rights)).map(Some);
        }

        // Beside a change in the share count the one factor divides prices, so a rights factor goes
        // into it upside down, whether it was printed or is computed.
        let mut exact = None;
        for &part in action.parts() {
            if let ActionPart::Factor(ActionKind::Rights, printed) = part {
                exact = Some(combine(exact, Fraction::whole(printed).inverse())?);
            } else if let Some(fraction) = Fraction::of_share_count(part) {
                exact = Some(combine(exact, fraction)?);
            }
        }

        let changes_share_count = action.has(ActionKind::Bonus)
            || action.has(ActionKind::Split)
            || action.has(ActionKind::Consolidation);
        if let Some(rights) = discounted_rights(action, close)? {
            let rights = if changes_share_count { rights.inverse() } else { rights };
            exact = Some(combine(exact, rights)?);
        }

        let Some(exact) = exact else { return Ok(None) };
        let unrounded = exact.quotient().ok_or(Unready::OutOfRange)?;
        let rounded = round::to_places(unrounded, decimals.get());
        Ok(Some(Self { exact, ..Self::given(rounded, !changes_share_count)? }))
    }

    /// A factor that divides prices, as a bonus's, a split's or a consolidation's does.
    pub fn dividing(value: Decimal) -> Result<Self, Unready> {
        Self::given(value, false)
    }

    /// A factor that multiplies prices, as a rights issue's does.
    pub fn multiplying(value: Decimal) -> Result<Self, Unready> {
        Self::given(value, true)
    }

    /// A circular's factor, whose action is not known in full. One below 1 is taken as a rights issue's.
    pub fn as_printed(value: Decimal) -> Result<Self, Unready> {
        Self::given(value, value < Decimal::ONE)
    }

    /// A factor that is stated, and not worked out from an action's terms.
    pub fn given(value: Decimal, multiplies_prices: bool) -> Result<Self, Unready> {
        if !(Decimal::new(1, 4)..=Decimal::from(10_000)).contains(&value) {
            return Err(Unready::OutOfRange);
        }
        Ok(Self { value: value.normalize(), exact: Fraction::whole(value), multiplies_prices })
    }

    pub fn value(self) -> Decimal {
        self.value
    }

    /// What a strike or price becomes, before it is rounded to the tick.
    pub fn on_price(self, price: Decimal) -> Decimal {
        if self.multiplies_prices { price * self.value } else { price / self.value }
    }

    /// What a lot becomes, before it is rounded to a whole share.
    pub fn on_shares(self, shares: Decimal) -> Decimal {
        if self.multiplies_prices { shares / self.value } else { shares * self.value }
    }

    /// What a price would become by the unrounded ratio of a bonus or split.
    pub fn exactly_on_price(self, price: Decimal) -> Option<Decimal> {
        if self.multiplies_prices {
            return None;
        }
        price.checked_mul(self.exact.bottom)?.checked_div(self.exact.top)
    }

    /// The signs that apply the factor: first to a price, then to a lot.
    pub fn signs(self) -> (char, char) {
        if self.multiplies_prices { ('×', '÷') } else { ('÷', '×') }
    }
}

/// Multiplies one more part's ratio into those of the parts before it, if there were any.
fn combine(so_far: Option<Fraction>, next: Fraction) -> Result<Fraction, Unready> {
    so_far.unwrap_or(Fraction::ONE).times(next).ok_or(Unready::OutOfRange)
}

/// The exact rights factor. `None` if there are no rights, or they are priced at or above the
/// close.
fn discounted_rights(action: &Action, close: Option<Price>) -> Result<Option<Fraction>, Unready> {
    let Some(rights) = PooledRights::of(action)? else { return Ok(None) };
    let close = close.ok_or(Unready::NoClose)?;
    let factor = rights.factor(close.value()).ok_or(Unready::OutOfRange)?;
    Ok((factor.top < factor.bottom).then_some(factor))
}
