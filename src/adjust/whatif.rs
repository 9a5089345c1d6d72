//! Questions around a result: a rights issue at other closes, and the start of the next action.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::book::CarriedPosition;
use super::open_orders::MovedOrder;
use super::shares;
use super::{Factor, Outcome, Rule, round};
use crate::model::text::format_date;
use crate::model::{
    Action, Contract, Doubt, DoubtCode, InvalidValue, Levels, OpenOrder, Origin, Origins, Position,
    Price, Quantity, Scenario, Shareholding, Shares, Subject,
};

/// A rights issue over the closes around the one given. Its factor depends on the last cum close,
/// so until that is known the new lot can still move.
pub struct RightsCloses<'a> {
    scenario: &'a Scenario,
    pub close: Price,
    lot: Option<Shares>,
}

impl<'a> RightsCloses<'a> {
    /// `None` unless the action is a rights issue, and some price of the share is known.
    pub fn of(scenario: &'a Scenario, outcome: &Outcome, lot: Option<Shares>) -> Option<Self> {
        let action = scenario.terms.action.as_ref()?;
        if !action.needs_close() || outcome.rule == Rule::Close {
            return None;
        }
        let close = scenario.terms.close.or(scenario.spot())?;
        Some(Self { scenario, close, lot })
    }

    /// The new lot, if this were the last cum close.
    pub fn lot_at(&self, close: Price) -> Option<Shares> {
        let action = self.scenario.terms.action.as_ref()?;
        let factor = Factor::of(action, Some(close), self.scenario.rules.factor_decimals).ok()?;
        Rule::Adjust { dividend: None, factor }.lot(self.lot?)
    }

    fn lot_at_paise(&self, close: i64) -> Option<Shares> {
        self.lot_at(from_paise(close)?)
    }

    /// The close raised by so many percent, to the nearest five paise.
    fn moved_by(&self, percent: i64) -> Option<Price> {
        round::percent_to_tick(self.close, 100 + percent, Price::from_paise(5))
    }

    /// Other closes from 10% below to 10% above, in order, each with whether the lot changes just
    /// there.
    pub fn around(&self) -> Vec<(Price, bool)> {
        let moved =
            [-10, -5, -2, -1, 1, 2, 5, 10].into_iter().filter_map(|percent| self.moved_by(percent));
        let mut all: BTreeMap<Price, bool> = moved.map(|close| (close, false)).collect();
        all.extend(self.lot_changes(1).into_iter().map(|close| (close, true)));
        all.into_iter().filter(|&(close, _)| close != self.close).collect()
    }

    /// The closes within 10% at which the new lot changes, so that a paisa less gives another lot.
    /// At most `each_side` are looked for on the way down, and as many on the way up.
    pub fn lot_changes(&self, each_side: usize) -> Vec<Price> {
        let mut changes = Vec::new();
        for percent in [-10, 10] {
            let Some(mut near) = in_paise(self.close) else { continue };
            let Some(far) = self.moved_by(percent).and_then(in_paise) else { continue };

            for _ in 0..each_side {
                if self.lot_at_paise(near) == self.lot_at_paise(far) {
                    break;
                }
                let edge = self.edge_of_lot(near, far);
                if let Some(close) = from_paise(edge.last_same.max(edge.first_other)) {
                    changes.push(close);
                }
                near = edge.first_other;
            }
        }
        changes.sort();
        changes
    }

    /// Where the lot first changes on the way from `near` to `far`, which are closes in paise. The
    /// lot never falls as the close rises, so the edge can be found by halving.
    fn edge_of_lot(&self, near: i64, far: i64) -> LotEdge {
        let lot = self.lot_at_paise(near);
        let mut edge = LotEdge { last_same: near, first_other: far };
        while (edge.last_same - edge.first_other).abs() > 1 {
            let middle = edge.last_same.midpoint(edge.first_other);
            if self.lot_at_paise(middle) == lot {
                edge.last_same = middle;
            } else {
                edge.first_other = middle;
            }
        }
        edge
    }
}

/// Two closes, in paise and one apart, that give different lots.
struct LotEdge {
    last_same: i64,
    first_other: i64,
}

fn in_paise(price: Price) -> Option<i64> {
    (price.value() * Decimal::ONE_HUNDRED).to_i64()
}

fn from_paise(paise: i64) -> Option<Price> {
    Price::new(Decimal::new(paise, 2)).ok()
}

/// The result as the start of the next action, which works from the rounded figures.
pub fn carry_forward(scenario: &Scenario, outcome: &Outcome) -> Result<Scenario, InvalidValue> {
    let rule = outcome.rule;
    let (Rule::Adjust { .. }, Some(action)) = (rule, &scenario.terms.action) else {
        return Err(InvalidValue(
            "there is no adjusted ladder to carry forward: enter an action that gives one".into(),
        ));
    };

    let mut next = Scenario::new(scenario.symbol.clone(), scenario.rules);
    next.contracts = contracts_after(outcome);
    next.lot = scenario.lot.and_then(|lot| rule.lot(lot));
    next.freeze = outcome.freeze.new;
    next.share_price =
        scenario.share_price.and_then(|price| rule.price(price, scenario.rules.strike_tick)?.new);

    let positions = scenario
        .positions
        .iter()
        .filter_map(|held| position_after(held, &CarriedPosition::of(held, scenario, outcome)));
    let orders = scenario.orders.iter().filter_map(|order| order_after(order, scenario, outcome));
    let shares = scenario.shares.iter().filter_map(|held| shares_after(held, action));
    next.positions = Arc::new(positions.collect());
    next.orders = orders.collect();
    next.shares = Arc::new(shares.collect());
    next.margin = scenario.margin;

    next.origins = Origins::all(Origin::Carried);
    if scenario.origins.strikes == Origin::Generated {
        next.origins.strikes = Origin::Generated;
    }
    next.exchange = scenario.exchange;
    next.sources.clone_from(&scenario.sources);
    let when =
        scenario.terms.ex_date.map(|date| format!(" on {}", format_date(date))).unwrap_or_default();
    next.sources.push(format!("after {action}{when}"));

    let positions_behind = scenario.positions.len() - next.positions.len();
    let orders_behind = scenario.orders.len() - next.orders.len();
    for (about, rows, behind) in [
        (Subject::Positions, "Positions", positions_behind),
        (Subject::Orders, "Orders", orders_behind),
    ] {
        if behind > 0 {
            let text = format!(
                "{rows} that expired or could not be adjusted were not carried forward: {behind}."
            );
            next.doubts.push(Doubt { code: DoubtCode::Assumed, about, text });
        }
    }
    Ok(next)
}

/// The adjusted contracts, without the strikes that have no price left.
fn contracts_after(outcome: &Outcome) -> Vec<Contract> {
    let mut contracts = Vec::new();
    for (expiry, rung) in outcome.rungs() {
        if rung.strike.is_some() && rung.after().is_none() {
            continue;
        }
        contracts.extend(rung.contracts.iter().map(|old| Contract {
            strike: rung.new_strike(),
            price: if old.is_future() { rung.after() } else { None },
            lot: expiry.old_lot_of(old).and_then(|lot| outcome.rule.lot(lot)),
            freeze: None,
            open_interest: None,
            ..*old
        }));
    }
    contracts
}

/// `None` for a position that expired, or could not be adjusted.
fn position_after(held: &Position, row: &CarriedPosition) -> Option<Position> {
    if row.strike.is_some() != held.strike.is_some() {
        return None;
    }
    Some(Position {
        strike: row.strike,
        quantity: Quantity::try_from(row.quantity?).ok()?,
        price: row.new_price,
        lot: row.new_lot,
        average: row.average,
        ..held.clone()
    })
}

/// The order as it is suggested to place it again.
fn order_after(
    order: OpenOrder,
    scenario: &Scenario,
    outcome: &Outcome,
) -> Option<(Position, Levels)> {
    let moved = MovedOrder::of(order, scenario, outcome);
    if moved.loses_a_level(order) {
        return None;
    }
    let trade = Position { price: moved.new_price, ..position_after(order.trade, &moved.trade)? };
    Some((trade, moved.levels))
}

fn shares_after(held: &Shareholding, action: &Action) -> Option<Shareholding> {
    let quantity = Quantity::try_from(shares::after(held.quantity.get(), action)?).ok()?;
    Some(Shareholding { quantity, ..held.clone() })
}

/// The close that a what-if works with: the one given, else the loaded price, if the action needs any.
pub fn close_for_what_if(scenario: &Scenario) -> Option<Price> {
    if !scenario.terms.action.as_ref().is_some_and(Action::needs_close) {
        return None;
    }
    scenario.terms.close.or(scenario.spot())
}
