//! Positions after an action. Rows are worked out on demand, so a large book is never held twice.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::outcome::tick_of_future;
use super::{Orders, Outcome, Rule, round};
use crate::model::{CarryMethod, Code, OptionType, Origin, Position, Price, Scenario, Shares};

/// Why a position needs a person. It is never rounded or dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    ExpiresFirst,
    ClosedOut,
    OddLot,
    UnknownLot,
    NoStrike,
    NotListed,
}

impl Trouble {
    pub const ALL: [Self; 6] =
        [Self::ExpiresFirst, Self::ClosedOut, Self::OddLot, Self::UnknownLot, Self::NoStrike, Self::NotListed];

    pub fn label(self) -> &'static str {
        match self {
            Self::ExpiresFirst => "expires before the ex-date",
            Self::ClosedOut => "expires on the last cum day",
            Self::OddLot => "not whole lots",
            Self::UnknownLot => "lot unknown",
            Self::NoStrike => "no strike left",
            Self::NotListed => "contract not listed",
        }
    }
}

/// One position after the action.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Carried {
    pub old_lot: Option<Shares>,
    pub new_lot: Option<Shares>,
    pub strike: Option<Price>,
    pub quantity: Option<i64>,
    pub old_price: Option<Price>,
    /// For an option, only an indication.
    pub new_price: Option<Price>,
    /// A future's carry-forward value.
    pub value: Option<Decimal>,
    /// What rounding adds to a future's value, or to an option's value at its strike.
    pub rounding: Option<Decimal>,
    pub orders: Option<Orders>,
    troubles: u8,
}

impl Carried {
    pub fn troubles(&self) -> impl Iterator<Item = Trouble> {
        Trouble::ALL.into_iter().filter(|&trouble| self.troubles & (1 << trouble as u8) != 0)
    }

    pub fn is_flagged(&self) -> bool {
        self.troubles != 0
    }

    /// How many lots a position is, if it is whole lots.
    pub fn contracts(&self, held: &Position) -> Option<i64> {
        let (quantity, lot) = (held.quantity.get(), self.old_lot?.get());
        (quantity % lot == 0).then_some(quantity / lot)
    }

    fn mark(&mut self, trouble: Trouble, found: bool) {
        self.troubles |= u8::from(found) << trouble as u8;
    }

    pub fn of(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        let (rule, is_future) = (outcome.rule, held.option_type == OptionType::Future);
        let expiry = outcome.expiry(held.expiry);
        let rung = expiry.and_then(|expiry| expiry.rung(held.strike));
        let contract = rung.and_then(|rung| rung.contracts.iter().find(|c| c.option_type.covers(held.option_type)));
        let listed_lot = contract.and_then(|c| c.lot).or(expiry.and_then(|expiry| expiry.old_lot));
        let old_lot = match scenario.origins.lot {
            Origin::Typed => listed_lot.or(scenario.lot).or(held.lot),
            _ => held.lot.or(listed_lot).or(scenario.lot),
        };
        let old_price = held.price.or(contract.filter(|_| is_future).and_then(|future| future.price));
        let mut row = Self { old_lot, old_price, ..Self::default() };
        let (alive, quantity) = (scenario.survives(held.expiry), held.quantity.get());
        row.mark(Trouble::ExpiresFirst, !alive);
        row.mark(Trouble::ClosedOut, alive && rule == Rule::Close);
        if !alive || rule == Rule::Close {
            return row;
        }
        // An annexure lists no futures, and a generated ladder is nobody's list.
        let implied = is_future && expiry.is_some() && outcome.expiries.iter().all(|expiry| expiry.future().is_none());
        let has_list = !outcome.expiries.is_empty() && scenario.origins.strikes != Origin::Generated;
        row.mark(Trouble::NotListed, has_list && contract.is_none() && !implied);
        row.mark(Trouble::OddLot, old_lot.is_some() && row.contracts(held).is_none());
        if rule == Rule::Pending {
            return row;
        }
        row.new_lot = old_lot.and_then(|lot| rule.lot(lot));
        row.quantity = match (rule.factor(), row.new_lot) {
            (None, _) => Some(quantity),
            (_, Some(lot)) => row.contracts(held).map(|contracts| contracts * lot.get()),
            (_, None) => (quantity == 0).then_some(0),
        };
        row.mark(Trouble::UnknownLot, row.quantity.is_none() && row.new_lot.is_none());
        let limit = outcome.freeze.new.zip(row.new_lot);
        row.orders = limit.zip(row.quantity).and_then(|((limit, lot), shares)| Orders::to_close(shares, limit, lot));
        let moved = |old: Price, tick| match rung.and_then(|rung| rung.moved).filter(|moved| moved.old == old) {
            Some(known) => known.new,
            None => rule.price(old, tick)?.new,
        };
        let (before, after) = if is_future {
            let tick = |price| match rung.and_then(|rung| rung.moved) {
                Some(known) => known.tick,
                None => tick_of_future(scenario, contract.and_then(|future| future.tick), price),
            };
            row.new_price = old_price.and_then(|price| moved(price, tick(price)));
            (old_price, row.new_price)
        } else {
            let tick = scenario.rules.strike_tick;
            let scaled = Rule::Adjust { dividend: None, factor: rule.factor() };
            row.new_price = old_price.and_then(|premium| scaled.price(premium, tick)?.new);
            row.strike = held.strike.and_then(|strike| moved(strike, tick));
            row.mark(Trouble::NoStrike, row.strike.is_none());
            (held.strike, row.strike)
        };
        let kept = before.map(|price| rule.ex_dividend(price) * Decimal::from(quantity));
        let restated = after.zip(row.quantity).map(|(price, shares)| price.value() * Decimal::from(shares));
        row.rounding = restated.zip(kept).map(|(restated, kept)| round::to_paise(restated - kept));
        let by_mccil = scenario.rules.carry_method == CarryMethod::Mccil && rule.factor().is_some();
        row.value = if by_mccil { restated } else { kept }.filter(|_| is_future).map(round::to_paise);
        row
    }
}

/// Whose positions are added up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Client,
    TradingMember,
    ClearingMember,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Client, Self::TradingMember, Self::ClearingMember];

    /// A client's code is its own only under its members, so the members are part of its key.
    pub fn key(self, held: &Position) -> [&Code; 3] {
        match self {
            Self::Client => [&held.clearing_member, &held.trading_member, &held.client],
            Self::TradingMember => [&held.clearing_member, &held.trading_member, &None],
            Self::ClearingMember => [&held.clearing_member, &None, &None],
        }
    }
}

/// Sums over some positions. A sum with an unknown term is unknown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Total {
    /// The index of the first position, which names the holder.
    pub first: u32,
    pub positions: u32,
    pub flagged: u32,
    pub old_quantity: i64,
    pub new_quantity: Option<i64>,
    pub value: Option<Decimal>,
    pub rounding: Option<Decimal>,
}

impl Total {
    pub fn starting_at(first: u32) -> Self {
        let zero = Some(Decimal::new(0, 2));
        Self { first, positions: 0, flagged: 0, old_quantity: 0, new_quantity: Some(0), value: zero, rounding: zero }
    }

    pub fn add(&mut self, held: &Position, row: &Carried) {
        self.positions += 1;
        self.flagged += u32::from(row.is_flagged());
        self.old_quantity = self.old_quantity.saturating_add(held.quantity.get());
        if row.troubles().any(|trouble| matches!(trouble, Trouble::ExpiresFirst | Trouble::ClosedOut)) {
            return;
        }
        self.new_quantity = self.new_quantity.zip(row.quantity).and_then(|(sum, shares)| sum.checked_add(shares));
        if held.option_type == OptionType::Future {
            self.value = self.value.zip(row.value).and_then(|(sum, value)| sum.checked_add(value));
        }
        self.rounding = self.rounding.zip(row.rounding).and_then(|(sum, by)| sum.checked_add(by));
    }
}

/// The totals of each holder among the positions at `rows`, in order of first appearance.
pub fn totals(scenario: &Scenario, outcome: &Outcome, rows: impl Iterator<Item = u32>, level: Level) -> Vec<Total> {
    let mut totals: Vec<Total> = Vec::new();
    let mut places: HashMap<[&Code; 3], usize> = HashMap::new();
    for (at, held) in rows.filter_map(|at| Some((at, scenario.positions.get(at as usize)?))) {
        let place = *places.entry(level.key(held)).or_insert_with(|| {
            totals.push(Total::starting_at(at));
            totals.len() - 1
        });
        if let Some(total) = totals.get_mut(place) {
            total.add(held, &Carried::of(held, scenario, outcome));
        }
    }
    totals
}
