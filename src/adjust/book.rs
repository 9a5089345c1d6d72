//! Positions after an action. Rows are worked out on demand, so a large book is never held twice.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::outcome::tick_of_future;
use super::{Expiry, Moved, Orders, Outcome, Rule, round};
use crate::model::{CarryMethod, Code, Contract, OptionType, Origin, Position, Price, Scenario, Shares};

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

    fn flag(&mut self, trouble: Trouble) {
        self.troubles |= 1 << trouble as u8;
    }

    pub fn of(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        let (rule, holding) = (outcome.rule, Holding::find(held, scenario, outcome));
        let mut row = Self { old_lot: holding.old_lot(), old_price: holding.old_price(), ..Self::default() };
        if !scenario.survives(held.expiry) {
            row.flag(Trouble::ExpiresFirst);
            return row;
        }
        if rule == Rule::Close {
            row.flag(Trouble::ClosedOut);
            return row;
        }
        if holding.is_missing_from_the_list() {
            row.flag(Trouble::NotListed);
        }
        if row.old_lot.is_some() && row.contracts(held).is_none() {
            row.flag(Trouble::OddLot);
        }
        if rule == Rule::Pending {
            return row;
        }
        row.count_in_new_lots(held, outcome);
        if held.option_type == OptionType::Future {
            row.move_future(&holding);
        } else {
            row.move_option(&holding);
        }
        row
    }

    /// The number of contracts stays, so the quantity is that many new lots, and not the old one times the factor.
    fn count_in_new_lots(&mut self, held: &Position, outcome: &Outcome) {
        let quantity = held.quantity.get();
        self.new_lot = self.old_lot.and_then(|lot| outcome.rule.lot(lot));
        if outcome.rule.factor().is_none() || quantity == 0 {
            self.quantity = Some(quantity);
        } else if let Some(lot) = self.new_lot {
            self.quantity = self.contracts(held).map(|contracts| contracts * lot.get());
        } else {
            self.flag(Trouble::UnknownLot);
        }
        if let (Some(shares), Some(limit), Some(lot)) = (self.quantity, outcome.freeze.new, self.new_lot) {
            self.orders = Orders::to_close(shares, limit, lot);
        }
    }

    /// A future's price moves, and its value is carried over by the clearing house's method.
    fn move_future(&mut self, holding: &Holding) {
        let (Some(old), rule) = (self.old_price, holding.outcome.rule) else { return };
        self.new_price = holding.moved(old, holding.futures_tick(old));
        let (kept, restated) = (holding.value_kept(old), self.value_restated(self.new_price));
        self.rounding = restated.map(|restated| round::to_paise(restated - kept));
        let by_mccil = holding.scenario.rules.carry_method == CarryMethod::Mccil && rule.factor().is_some();
        self.value = if by_mccil { restated } else { Some(kept) }.map(round::to_paise);
    }

    /// An option moves to the new strike. Its premium is scaled alike, and loses no dividend.
    fn move_option(&mut self, holding: &Holding) {
        let tick = holding.scenario.rules.strike_tick;
        let scaled = Rule::Adjust { dividend: None, factor: holding.outcome.rule.factor() };
        self.new_price = self.old_price.and_then(|premium| scaled.price(premium, tick)?.new);
        self.strike = holding.held.strike.and_then(|strike| holding.moved(strike, tick));
        if self.strike.is_none() {
            self.flag(Trouble::NoStrike);
        }
        if let (Some(old), Some(restated)) = (holding.held.strike, self.value_restated(self.strike)) {
            self.rounding = Some(round::to_paise(restated - holding.value_kept(old)));
        }
    }

    fn value_restated(&self, new_price: Option<Price>) -> Option<Decimal> {
        Some(new_price?.value() * Decimal::from(self.quantity?))
    }
}

/// A position, and its contract's place in the ladder as far as it has one.
struct Holding<'a> {
    held: &'a Position,
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    expiry: Option<&'a Expiry>,
    /// The ladder's own move of that strike or future.
    known: Option<Moved>,
    contract: Option<&'a Contract>,
}

impl<'a> Holding<'a> {
    fn find(held: &'a Position, scenario: &'a Scenario, outcome: &'a Outcome) -> Self {
        let expiry = outcome.expiry(held.expiry);
        let rung = expiry.and_then(|expiry| expiry.rung(held.strike));
        let contract = rung.and_then(|rung| rung.contracts.iter().find(|c| c.option_type.covers(held.option_type)));
        Self { held, scenario, outcome, expiry, known: rung.and_then(|rung| rung.moved), contract }
    }

    /// A typed lot comes first; otherwise the book's own, then the listed one.
    fn old_lot(&self) -> Option<Shares> {
        let listed = self.contract.and_then(|contract| contract.lot).or(self.expiry.and_then(|expiry| expiry.old_lot));
        let listed = listed.or(self.scenario.lot);
        if self.scenario.origins.lot == Origin::Typed { listed.or(self.held.lot) } else { self.held.lot.or(listed) }
    }

    fn old_price(&self) -> Option<Price> {
        self.held.price.or(self.contract.filter(|contract| contract.is_future()).and_then(|future| future.price))
    }

    /// An annexure lists no futures, and a generated ladder is nobody's list.
    fn is_missing_from_the_list(&self) -> bool {
        let expiries = &self.outcome.expiries;
        if self.contract.is_some() || expiries.is_empty() || self.scenario.origins.strikes == Origin::Generated {
            return false;
        }
        let lists_no_futures = expiries.iter().all(|expiry| expiry.future().is_none());
        !(self.held.option_type == OptionType::Future && self.expiry.is_some() && lists_no_futures)
    }

    fn futures_tick(&self, price: Price) -> Price {
        match self.known {
            Some(known) => known.tick,
            None => tick_of_future(self.scenario, self.contract.and_then(|future| future.tick), price),
        }
    }

    fn moved(&self, old: Price, tick: Price) -> Option<Price> {
        match self.known {
            Some(known) if known.old == old => known.new,
            _ => self.outcome.rule.price(old, tick)?.new,
        }
    }

    /// The old quantity at a price less the dividend.
    fn value_kept(&self, price: Price) -> Decimal {
        self.outcome.rule.ex_dividend(price) * Decimal::from(self.held.quantity.get())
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
