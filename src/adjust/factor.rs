//! The adjustment factor of a bonus, split, consolidation or rights issue.

use rust_decimal::Decimal;

use super::round;
use crate::model::{Action, Decimals, Kind, Part, Price};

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

/// An exact ratio, kept apart so that it is divided only once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Fraction(Decimal, Decimal);

impl Fraction {
    fn times(self, top: Decimal, bottom: Decimal) -> Option<Self> {
        Some(Self(self.0.checked_mul(top)?, self.1.checked_mul(bottom)?))
    }
}

/// All tranches of a rights issue as one: `new` shares for `held`, costing `cost` in all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pool {
    pub new: Decimal,
    pub held: Decimal,
    cost: Decimal,
}

impl Pool {
    pub fn of(action: &Action) -> Result<Option<Self>, Unready> {
        let mut pool: Option<Self> = None;
        for part in action.parts() {
            let Part::Rights(ratio, price) = *part else { continue };
            let cost = ratio.a() * price.ok_or(Unready::NoIssuePrice)?.value();
            let tranche = Self { new: ratio.a(), held: ratio.b(), cost };
            pool = Some(
                pool.map_or(Some(tranche), |pool| pool.plus(tranche)).ok_or(Unready::OutOfRange)?,
            );
        }
        Ok(pool)
    }

    fn plus(self, other: Self) -> Option<Self> {
        let (mine, theirs) = if self.held == other.held {
            (Decimal::ONE, Decimal::ONE)
        } else {
            (other.held, self.held)
        };
        let sum = |a: Decimal, b: Decimal| a.checked_mul(mine)?.checked_add(b.checked_mul(theirs)?);
        let held = self.held.checked_mul(mine)?;
        Some(Self { new: sum(self.new, other.new)?, held, cost: sum(self.cost, other.cost)? })
    }

    /// The weighted issue price.
    pub fn price(self) -> Decimal {
        self.cost / self.new
    }

    /// (P - E) / P, which is what the old and new shares are worth together over what they would be at P.
    fn factor(self, close: Decimal) -> Option<Fraction> {
        let worth = self.held.checked_mul(close)?.checked_add(self.cost)?;
        Some(Fraction(worth, self.held.checked_add(self.new)?.checked_mul(close)?))
    }
}

/// A factor as the exchange uses it: rounded first, then applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Factor {
    value: Decimal,
    exact: Fraction,
    /// A rights factor multiplies prices and divides lots; every other does the opposite.
    pub multiplies: bool,
}

impl Factor {
    /// `None` for an action that has no factor, and for rights priced at or above the close.
    pub fn of(
        action: &Action,
        close: Option<Price>,
        decimals: Decimals,
    ) -> Result<Option<Self>, Unready> {
        if let Some(printed) = action.printed_factor() {
            return Self::given(printed, action.has(Kind::Rights)).map(Some);
        }
        let mut exact = None;
        let mut scale = |top, bottom| {
            let scaled = exact.unwrap_or(Fraction(Decimal::ONE, Decimal::ONE)).times(top, bottom);
            scaled.map(|scaled| exact = Some(scaled)).ok_or(Unready::OutOfRange)
        };
        for part in action.parts() {
            match *part {
                Part::Bonus(r) => scale(r.a() + r.b(), r.b())?,
                Part::Split(r) | Part::Consolidation(r) => scale(r.a(), r.b())?,
                Part::Factor(Kind::Rights, factor) => scale(Decimal::ONE, factor)?,
                Part::Factor(_, factor) => scale(factor, Decimal::ONE)?,
                _ => {}
            }
        }
        let multiplies =
            ![Kind::Bonus, Kind::Split, Kind::Consolidation].iter().any(|&kind| action.has(kind));
        if let Some(pool) = Pool::of(action)? {
            let close = close.ok_or(Unready::NoClose)?.value();
            let Fraction(top, bottom) = pool.factor(close).ok_or(Unready::OutOfRange)?;
            match (top < bottom, multiplies) {
                (false, _) => {}
                (true, true) => scale(top, bottom)?,
                (true, false) => scale(bottom, top)?,
            }
        }
        let Some(exact) = exact else { return Ok(None) };
        let unrounded = exact.0.checked_div(exact.1).ok_or(Unready::OutOfRange)?;
        Ok(Some(Self {
            exact,
            ..Self::given(round::to_places(unrounded, decimals.get()), multiplies)?
        }))
    }

    /// A factor taken as printed.
    pub fn given(value: Decimal, multiplies: bool) -> Result<Self, Unready> {
        if !(Decimal::new(1, 4)..=Decimal::from(10_000)).contains(&value) {
            return Err(Unready::OutOfRange);
        }
        Ok(Self { value: value.normalize(), exact: Fraction(value, Decimal::ONE), multiplies })
    }

    pub fn value(self) -> Decimal {
        self.value
    }

    pub fn on_price(self, price: Decimal) -> Decimal {
        if self.multiplies { price * self.value } else { price / self.value }
    }

    pub fn on_shares(self, shares: Decimal) -> Decimal {
        if self.multiplies { shares / self.value } else { shares * self.value }
    }

    /// What a price would become by the unrounded ratio of a bonus or split.
    pub fn exactly_on_price(self, price: Decimal) -> Option<Decimal> {
        if self.multiplies {
            None
        } else {
            price.checked_mul(self.exact.1)?.checked_div(self.exact.0)
        }
    }

    /// The signs that apply it to a price and to a lot.
    pub fn signs(self) -> (char, char) {
        if self.multiplies { ('×', '÷') } else { ('÷', '×') }
    }
}
