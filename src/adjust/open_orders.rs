//! Open orders after an action. No rule says how to place them again, so these are suggestions.

use super::book::{Carried, Holding, Trouble};
use super::{Orders, Outcome, Rule};
use crate::model::{Levels, OpenOrder, Price, Scenario};

/// One order after the action.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct MovedOrder {
    /// Its contract and quantity, which move as a position's do.
    pub trade: Carried,
    pub levels: Levels,
    /// The orders that the new freeze limit cuts it into.
    pub slices: Option<Orders>,
    /// The last price, before and after.
    pub old_price: Option<Price>,
    pub new_price: Option<Price>,
    /// Whether it would act at the open if it were left as it is. Unknown without a last price.
    pub fires: Option<bool>,
}

impl MovedOrder {
    pub fn of(order: &OpenOrder, scenario: &Scenario, outcome: &Outcome) -> Self {
        let holding = Holding::find(&order.trade, scenario, outcome);
        let trade = Carried::new_contract(&holding);
        if trade.has_ended() || outcome.rule == Rule::Pending {
            return Self { trade, ..Self::default() };
        }

        let moved = |price: Option<Price>| holding.new_price(price?);
        let old_price = order.trade.price.or(holding.listed_price());
        let new_price = moved(old_price);
        Self {
            trade,
            levels: Levels {
                trigger: moved(order.levels.trigger),
                limit: moved(order.levels.limit),
            },
            slices: trade.orders_within(outcome.freeze.new),
            old_price,
            new_price,
            fires: fires(order, old_price, new_price),
        }
    }

    /// Whether a merger or demerger ends its contract.
    pub fn is_void(&self) -> bool {
        self.trade.has(Trouble::ClosedOut)
    }

    /// Whether one of its levels falls to nothing.
    pub fn loses_a_level(&self, order: &OpenOrder) -> bool {
        let count = |levels: Levels| levels.trigger.iter().chain(&levels.limit).count();
        self.trade.quantity.is_some() && count(self.levels) < count(order.levels)
    }
}

fn fires(order: &OpenOrder, old_price: Option<Price>, new_price: Option<Price>) -> Option<bool> {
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
