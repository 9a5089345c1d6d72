//! Questions around a result: other closes, the next action, and the payoff before and after.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::book::Carried;
use super::open_orders::MovedOrder;
use super::shares;
use super::{Factor, Outcome, Rule, round};
use crate::model::text::day;
use crate::model::{Action, OpenOrder, Shareholding};
use crate::model::{
    Contract, Doubt, DoubtCode, Invalid, OptionType, Origin, Origins, Position, Price, Quantity,
    Scenario, Shares, Subject,
};

/// A rights issue over the closes around the one given.
pub struct Closes<'a> {
    scenario: &'a Scenario,
    pub close: Price,
    lot: Option<Shares>,
}

impl<'a> Closes<'a> {
    pub fn of(scenario: &'a Scenario, outcome: &Outcome, lot: Option<Shares>) -> Option<Self> {
        let is_rights =
            scenario.terms.action.as_ref()?.needs_close() && outcome.rule != Rule::Close;
        let close = scenario.terms.close.or(scenario.spot()).filter(|_| is_rights)?;
        Some(Self { scenario, close, lot })
    }

    pub fn lot_at(&self, close: Price) -> Option<Shares> {
        let factor = Factor::of(
            self.scenario.terms.action.as_ref()?,
            Some(close),
            self.scenario.rules.factor_decimals,
        )
        .ok()?;
        Rule::Adjust { dividend: None, factor }.lot(self.lot?)
    }

    fn moved_by(&self, percent: i64) -> Option<Price> {
        round::to_tick(self.close.value() * Decimal::new(100 + percent, 2), Price::paise(5))
    }

    /// Other closes from 10% below to 10% above, in order, each with whether the lot changes just there.
    pub fn around(&self) -> Vec<(Price, bool)> {
        let moved =
            [-10, -5, -2, -1, 1, 2, 5, 10].into_iter().filter_map(|percent| self.moved_by(percent));
        let mut all: BTreeMap<Price, bool> = moved.map(|close| (close, false)).collect();
        all.extend(self.lot_changes(1).into_iter().map(|close| (close, true)));
        all.into_iter().filter(|&(close, _)| close != self.close).collect()
    }

    /// The lowest close, to the paisa, of each lot within 10%: at most `each_side` below and above the close.
    pub fn lot_changes(&self, each_side: usize) -> Vec<Price> {
        let paise = |price: Option<Price>| (price?.value() * Decimal::ONE_HUNDRED).to_i64();
        let price = |paise: i64| Price::new(Decimal::new(paise, 2)).ok();
        let lot = |paise: i64| self.lot_at(price(paise)?);
        let mut changes = Vec::new();
        for end in [-10, 10] {
            let Some((mut near, far)) = paise(Some(self.close)).zip(paise(self.moved_by(end)))
            else {
                continue;
            };
            for _ in 0..each_side {
                if lot(near) == lot(far) {
                    break;
                }
                // The lot never falls as the close rises, so the edge can be found by halving.
                let (mut same, mut other) = (near, far);
                while (same - other).abs() > 1 {
                    let middle = same.midpoint(other);
                    *(if lot(middle) == lot(near) { &mut same } else { &mut other }) = middle;
                }
                changes.extend(price(same.max(other)));
                near = other;
            }
        }
        changes.sort();
        changes
    }
}

/// The result as the start of the next action, which works from the rounded figures.
pub fn carry_forward(scenario: &Scenario, outcome: &Outcome) -> Result<Scenario, Invalid> {
    let (Rule::Adjust { .. }, Some(action)) = (outcome.rule, &scenario.terms.action) else {
        return Err(Invalid(
            "there is no adjusted ladder to carry forward: enter an action that gives one".into(),
        ));
    };
    let rule = outcome.rule;
    let mut next = Scenario::new(scenario.symbol.clone(), scenario.rules);
    for (expiry, rung) in
        outcome.rungs().filter(|(_, rung)| rung.strike.is_none() || rung.after().is_some())
    {
        next.contracts.extend(rung.contracts.iter().map(|old| Contract {
            strike: rung.new_strike(),
            price: rung.after().filter(|_| old.is_future()),
            lot: old.lot.or(expiry.old_lot).and_then(|lot| rule.lot(lot)),
            freeze: None,
            open_interest: None,
            ..*old
        }));
    }

    let carried = |held| position_after(held, &Carried::of(held, scenario, outcome));
    next.positions = Arc::new(scenario.positions.iter().filter_map(carried).collect());
    next.orders = Arc::new(
        scenario.orders.iter().filter_map(|order| order_after(order, scenario, outcome)).collect(),
    );
    next.shares =
        Arc::new(scenario.shares.iter().filter_map(|held| shares_after(held, action)).collect());
    next.margin = scenario.margin;
    next.lot = scenario.lot.and_then(|lot| rule.lot(lot));
    next.freeze = outcome.freeze.new;
    next.share_price =
        scenario.share_price.and_then(|price| rule.price(price, scenario.rules.strike_tick)?.new);
    next.origins = Origins::all(Origin::Carried);
    if scenario.origins.strikes == Origin::Generated {
        next.origins.strikes = Origin::Generated;
    }
    next.exchange = scenario.exchange;
    next.sources.clone_from(&scenario.sources);
    let when = scenario.terms.ex_date.map(|date| format!(" on {}", day(date))).unwrap_or_default();
    next.sources.push(format!("after {action}{when}"));
    let behind =
        scenario.positions.len() + scenario.orders.len() - next.positions.len() - next.orders.len();
    if behind > 0 {
        let text = format!(
            "Positions or orders that expired or could not be adjusted were not carried forward: {behind}."
        );
        next.doubts.push(Doubt { code: DoubtCode::Assumed, about: Subject::Positions, text });
    }
    Ok(next)
}

/// `None` for a position that expired, or could not be adjusted.
fn position_after(held: &Position, row: &Carried) -> Option<Position> {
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
fn order_after(order: &OpenOrder, scenario: &Scenario, outcome: &Outcome) -> Option<OpenOrder> {
    let moved = MovedOrder::of(order, scenario, outcome);
    let trade = Position { price: moved.new_price, ..position_after(&order.trade, &moved.trade)? };
    (!moved.loses_a_level(order)).then_some(OpenOrder { trade, levels: moved.levels })
}

fn shares_after(held: &Shareholding, action: &Action) -> Option<Shareholding> {
    let quantity = Quantity::try_from(shares::after(held.quantity.get(), action)?).ok()?;
    Some(Shareholding { quantity, ..held.clone() })
}

/// A holding on one side of the ex-date: its strike or futures price, and its signed quantity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Leg {
    pub price: Price,
    pub quantity: i64,
}

/// The payoff at one share price before the action, and at the price that is worth the same after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Payoff {
    pub old_price: Price,
    pub new_price: Decimal,
    pub before: Decimal,
    pub after: Decimal,
}

/// Payoffs at expiry at `steps + 1` prices from 20% below the old strike to 20% above.
pub fn payoffs(rule: Rule, option_type: OptionType, old: Leg, new: Leg, steps: u16) -> Vec<Payoff> {
    let pays = |leg: Leg, share: Decimal| {
        let gain = share - leg.price.value();
        let a_share = match option_type {
            OptionType::Future => gain,
            OptionType::Put => (-gain).max(Decimal::ZERO),
            OptionType::Call | OptionType::Both => gain.max(Decimal::ZERO),
        };
        round::to_paise(a_share.saturating_mul(Decimal::from(leg.quantity)))
    };
    let point = |step: u16| {
        let share = Decimal::new(8, 1)
            + (Decimal::new(4, 1) * Decimal::from(step)).checked_div(steps.into())?;
        let old_price = round::to_tick(old.price.value() * share, Price::paise(1))?;
        let new_price = rule.comparable(old_price)?;
        let (before, after) = (pays(old, old_price.value()), pays(new, new_price));
        Some(Payoff { old_price, new_price: round::to_paise(new_price), before, after })
    };
    (0..=steps).filter_map(point).collect()
}
