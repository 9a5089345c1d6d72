//! Open orders after an action. No rule says how to place them again, so these are suggestions.

use super::book::{CarriedPosition, PositionInLadder, Trouble};
use super::{OrderSlices, Outcome, Rule};
use crate::model::{Levels, OpenOrder, Price, Scenario};

/// One order after the action.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct MovedOrder {
    /// The order's contract and quantity, which move as a position's do.
    pub trade: CarriedPosition,
    pub levels: Levels,
    /// The orders that the new freeze limit cuts this one into.
    pub slices: Option<OrderSlices>,
    /// The last price, before and after.
    pub old_price: Option<Price>,
    pub new_price: Option<Price>,
    /// Whether the order would act at the open if it were left as it is. Unknown without a last price.
    pub fires: Option<bool>,
}

impl MovedOrder {
    #[inline]
    pub fn of(order: OpenOrder, scenario: &Scenario, outcome: &Outcome) -> Self {
        let holding = PositionInLadder::find(order.trade, scenario, outcome);
        let trade = CarriedPosition::new_contract(&holding);
        if trade.has_ended() || outcome.rule == Rule::Pending {
            return Self { trade, ..Self::default() };
        }

        let old_price = order.trade.price.or(holding.listed_price());
        let new_price = old_price.and_then(|price| holding.new_price(price));
        Self {
            trade,
            levels: Levels {
                trigger: order.levels.trigger.and_then(|price| holding.new_price(price)),
                limit: order.levels.limit.and_then(|price| holding.new_price(price)),
            },
            slices: trade.orders_within(outcome.freeze.new),
            old_price,
            new_price,
            fires: fires(order, old_price, new_price),
        }
    }

    /// Whether a merger or demerger ends the order's contract.
    pub fn is_void(&self) -> bool {
        self.trade.has(Trouble::ClosedOut)
    }

    /// Whether the trigger or the limit falls to nothing.
    pub fn loses_a_level(&self, order: OpenOrder) -> bool {
        let loses_trigger = order.levels.trigger.is_some() && self.levels.trigger.is_none();
        let loses_limit = order.levels.limit.is_some() && self.levels.limit.is_none();
        self.trade.quantity.is_some() && (loses_trigger || loses_limit)
    }
}

/// Whether the jump from the old price to the new one crosses the trigger or, for an order without
/// one, reaches the limit. An order with neither is at market, and always fires.
fn fires(order: OpenOrder, old_price: Option<Price>, new_price: Option<Price>) -> Option<bool> {
    let Levels { trigger, limit } = order.levels;
    if trigger.is_none() && limit.is_none() {
        return Some(true);
    }

    // A new price that rounds to nothing is `None`, and so lies below every level.
    let old_price = Some(old_price?);
    if trigger.is_some() {
        let falls_through = old_price >= trigger && new_price <= trigger;
        let rises_through = old_price <= trigger && new_price >= trigger;
        return Some(falls_through || rises_through);
    }
    Some(if order.is_sale() { new_price >= limit } else { new_price <= limit })
}
