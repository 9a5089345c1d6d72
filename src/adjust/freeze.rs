//! The order freeze limit.

use super::{Rule, round};
use crate::model::{FreezeRule, Shares};

/// A symbol's one limit, before and after.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Freeze {
    pub old: Option<Shares>,
    pub new: Option<Shares>,
    /// What the other rule gives, where that differs.
    pub other: Option<Shares>,
    /// The old lot that the same-lots rule counts in.
    pub lot: Option<Shares>,
}

impl Freeze {
    /// `lots` are the old lots, nearest expiry first.
    pub fn of(rule: Rule, by: FreezeRule, old: Option<Shares>, lots: &[Shares]) -> Self {
        let dividing = lots.iter().find(|lot| old.is_some_and(|old| old.get() % lot.get() == 0));
        let lot = dividing.or(lots.first()).copied();
        let limit = |by| new_limit(rule, by, old?, lot);
        let new = limit(by);
        Self { old, new, other: limit(by.other()).filter(|&other| Some(other) != new), lot }
    }
}

pub fn new_limit(rule: Rule, by: FreezeRule, old: Shares, lot: Option<Shares>) -> Option<Shares> {
    if by == FreezeRule::ByFactor || rule.factor().is_none() {
        return rule.lot(old);
    }
    Shares::new((old.value() * rule.lot(lot?)?.value() / lot?.value()).floor()).ok()
}

/// The old limit that gives a published new one, preferring one that is a whole number of lots.
pub fn old_limit(rule: Rule, new: Shares, lot: Option<Shares>) -> Option<Shares> {
    let same_lots = lot.and_then(|lot| {
        let lots = new.value() / rule.lot(lot)?.value();
        Shares::new(round::to_places(lots, 0) * lot.value()).ok().filter(|_| lots.is_integer())
    });
    same_lots.or_else(|| rule.lot_before(new))
}

/// The orders that trade a quantity within a limit: `full` of the largest size, then the `rest`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Orders {
    pub full: i64,
    pub size: i64,
    pub rest: i64,
}

impl Orders {
    /// The most lots that one order may hold.
    pub fn most_lots(limit: Shares, lot: Shares) -> i64 {
        limit.get() / lot.get()
    }

    /// The most shares that one order may hold: the limit rounded down to whole lots.
    pub fn largest(limit: Shares, lot: Shares) -> i64 {
        Self::most_lots(limit, lot) * lot.get()
    }

    /// `None` where the limit is below one lot.
    pub fn to_close(quantity: i64, limit: Shares, lot: Shares) -> Option<Self> {
        let size = Self::largest(limit, lot);
        Some(Self { full: quantity.abs().checked_div(size)?, size, rest: quantity.abs() % size })
    }

    pub fn count(self) -> i64 {
        self.full + i64::from(self.rest > 0)
    }
}
