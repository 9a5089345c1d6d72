//! The order freeze limit: the most shares that one order may trade.
//!
//! By the same-lots rule, the new limit is the old limit × new lot ÷ old lot, rounded down. By the
//! by-factor rule, the limit is scaled like a lot. The exchange has used both.

use super::{Rule, round};
use crate::model::{FreezeRule, Shares};

/// A symbol's one limit, before and after.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Freeze {
    pub old: Option<Shares>,
    pub new: Option<Shares>,
    /// The new limit by the freeze rule that was not chosen, where that differs.
    pub other: Option<Shares>,
    /// The old lot that the same-lots rule counts in.
    pub lot: Option<Shares>,
}

impl Freeze {
    /// `lots` are the old lots, nearest expiry first. Where they differ, the nearest that divides
    /// the old limit is used, or else the nearest of all.
    pub fn of(rule: Rule, freeze_rule: FreezeRule, old: Option<Shares>, lots: &[Shares]) -> Self {
        let dividing = lots.iter().find(|lot| old.is_some_and(|old| old.get() % lot.get() == 0));
        let lot = dividing.or(lots.first()).copied();

        let new = old.and_then(|old| new_limit(rule, freeze_rule, old, lot));
        let other = old.and_then(|old| new_limit(rule, freeze_rule.other(), old, lot));
        Self { old, new, other: if other == new { None } else { other }, lot }
    }
}

/// The limit after an action. Under a factor, the same-lots rule needs the old lot.
pub fn new_limit(
    rule: Rule,
    freeze_rule: FreezeRule,
    old: Shares,
    old_lot: Option<Shares>,
) -> Option<Shares> {
    if freeze_rule == FreezeRule::ByFactor || rule.factor().is_none() {
        return rule.lot(old);
    }

    let old_lot = old_lot?;
    let new_lot = rule.lot(old_lot)?;
    Shares::new((old.value() * new_lot.value() / old_lot.value()).floor()).ok()
}

/// The old limit that gives a published new one, preferring one that is a whole number of lots.
pub fn old_limit(rule: Rule, new: Shares, old_lot: Option<Shares>) -> Option<Shares> {
    old_lot.and_then(|lot| as_many_old_lots(rule, new, lot)).or_else(|| rule.lot_before(new))
}

/// The old limit by the same-lots rule. `None` unless the new limit is a whole number of new lots.
fn as_many_old_lots(rule: Rule, new: Shares, old_lot: Shares) -> Option<Shares> {
    let lots = new.value() / rule.lot(old_lot)?.value();
    if !lots.is_integer() {
        return None;
    }
    Shares::new(round::to_places(lots, 0) * old_lot.value()).ok()
}

/// The orders that trade a quantity within a limit: `full` of the largest size, then the `rest`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OrderSlices {
    pub full: i64,
    pub size: i64,
    pub rest: i64,
}

impl OrderSlices {
    /// The most lots that one order may hold.
    pub fn most_lots(limit: Shares, lot: Shares) -> i64 {
        limit.get() / lot.get()
    }

    /// The most shares that one order may hold: the limit rounded down to whole lots.
    pub fn largest(limit: Shares, lot: Shares) -> i64 {
        Self::most_lots(limit, lot) * lot.get()
    }

    /// The orders that close a position. `None` where the limit is below one lot.
    pub fn to_close(quantity: i64, limit: Shares, lot: Shares) -> Option<Self> {
        let size = Self::largest(limit, lot);
        Some(Self { full: quantity.abs().checked_div(size)?, size, rest: quantity.abs() % size })
    }

    pub fn count(self) -> i64 {
        self.full + i64::from(self.rest > 0)
    }
}
