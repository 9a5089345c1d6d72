//! Positions after an action. Rows are worked out on demand, so a large book is never held twice.

use rust_decimal::Decimal;

use super::outcome::tick_of_future;
use super::{Expiry, Moved, Orders, Outcome, Rule, round};
use crate::model::{CarryMethod, Contract, OptionType, Origin, Position, Price, Scenario, Shares};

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
    pub const ALL: [Self; 6] = [
        Self::ExpiresFirst,
        Self::ClosedOut,
        Self::OddLot,
        Self::UnknownLot,
        Self::NoStrike,
        Self::NotListed,
    ];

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
    /// The entry price that keeps the holder's cost.
    pub average: Option<Price>,
    /// On an early expiry, the shares to take, or below zero to give.
    pub delivery: Option<i64>,
    /// A future's carry-forward value.
    pub value: Option<Decimal>,
    /// What rounding adds to a future's value, or to an option's value at its strike.
    pub rounding: Option<Decimal>,
    pub orders: Option<Orders>,
    troubles: u8,
}

impl Carried {
    pub fn troubles(&self) -> impl Iterator<Item = Trouble> {
        Trouble::ALL.into_iter().filter(|&trouble| self.has(trouble))
    }

    pub fn has(&self, trouble: Trouble) -> bool {
        self.troubles & (1 << trouble as u8) != 0
    }

    /// Whether its contract is gone by the ex-date.
    pub fn has_ended(&self) -> bool {
        self.has(Trouble::ExpiresFirst) || self.has(Trouble::ClosedOut)
    }

    pub fn is_flagged(&self) -> bool {
        self.troubles != 0
    }

    /// How many lots a position is, if it is whole lots.
    pub fn contracts(&self, held: &Position) -> Option<i64> {
        let (quantity, lot) = (held.quantity.get(), self.old_lot?.get());
        // A processor divides small numbers without a sign several times as fast.
        let contracts =
            (quantity.unsigned_abs() / lot.unsigned_abs()).cast_signed() * quantity.signum();
        (contracts * lot == quantity).then_some(contracts)
    }

    fn flag(&mut self, trouble: Trouble) {
        self.troubles |= 1 << trouble as u8;
    }

    pub fn of(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        let holding = Holding::find(held, scenario, outcome);
        let mut row = Self::new_contract(&holding);
        if row.has_ended() || outcome.rule == Rule::Pending {
            return row;
        }
        row.orders = row.orders_within(outcome.freeze.new);
        row.keep_the_cost(&holding);
        if held.option_type == OptionType::Future {
            row.move_future(&holding);
        } else {
            row.move_premium(&holding);
        }
        row
    }

    /// The new contract and quantity, and every flag. It leaves out the prices and values, which take longest.
    pub fn in_outline(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        Self::new_contract(&Holding::find(held, scenario, outcome))
    }

    /// The orders that trade the new quantity within a freeze limit.
    pub(super) fn orders_within(&self, limit: Option<Shares>) -> Option<Orders> {
        Orders::to_close(self.quantity?, limit?, self.new_lot?)
    }

    pub(super) fn new_contract(holding: &Holding) -> Self {
        let (held, scenario, rule) = (holding.held, holding.scenario, holding.outcome.rule);
        let mut row =
            Self { old_lot: holding.old_lot(), old_price: holding.old_price(), ..Self::default() };
        if !scenario.survives(held.expiry) {
            row.flag(Trouble::ExpiresFirst);
            return row;
        }
        if rule == Rule::Close {
            row.flag(Trouble::ClosedOut);
            row.delivery = delivery(held, scenario.terms.close);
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
        row.count_in_new_lots(holding);
        row.strike =
            held.strike.and_then(|strike| holding.moved(strike, scenario.rules.strike_tick));
        if row.strike.is_none() && held.option_type != OptionType::Future {
            row.flag(Trouble::NoStrike);
        }
        row
    }

    /// The number of contracts stays, so the quantity is that many new lots, and not the old one times the factor.
    fn count_in_new_lots(&mut self, holding: &Holding) {
        let (held, outcome) = (holding.held, holding.outcome);
        let quantity = held.quantity.get();
        self.new_lot = self.old_lot.and_then(|lot| holding.new_lot(lot));
        if outcome.rule.factor().is_none() || quantity == 0 {
            self.quantity = Some(quantity);
        } else if let Some(lot) = self.new_lot {
            self.quantity = self.contracts(held).map(|contracts| contracts * lot.get());
        } else {
            self.flag(Trouble::UnknownLot);
        }
    }

    /// Old entry price × old quantity ÷ new quantity. A dividend comes off a future's, and not off a premium.
    fn keep_the_cost(&mut self, holding: &Holding) {
        let held = holding.held;
        let (Some(old), Some(quantity)) = (held.average, self.quantity) else { return };
        let paid = if held.option_type == OptionType::Future {
            holding.outcome.rule.ex_dividend(old)
        } else {
            old.value()
        };
        self.average = if quantity == held.quantity.get() {
            Price::new(paid).ok().filter(|_| quantity != 0)
        } else {
            let cost = paid * Decimal::from(held.quantity.get().abs());
            round::quotient_to_tick(cost, quantity.abs().into(), Price::HUNDREDTH_OF_A_PAISA)
        };
    }

    /// A future's price moves, and its value is carried over by the clearing house's method.
    fn move_future(&mut self, holding: &Holding) {
        let (Some(old), rule) = (self.old_price, holding.outcome.rule) else { return };
        self.new_price = holding.new_price(old);
        let (kept, restated) = (holding.value_kept(old), self.value_restated(self.new_price));
        self.rounding = restated.map(|restated| round::to_paise(restated - kept));
        let by_mccil =
            holding.scenario.rules.carry_method == CarryMethod::Mccil && rule.factor().is_some();
        self.value = if by_mccil { restated } else { Some(kept) }.map(round::to_paise);
    }

    fn move_premium(&mut self, holding: &Holding) {
        self.new_price = self.old_price.and_then(|premium| holding.new_price(premium));
        if let (Some(old), Some(restated)) = (holding.held.strike, self.value_restated(self.strike))
        {
            self.rounding = Some(round::to_paise(restated - holding.value_kept(old)));
        }
    }

    fn value_restated(&self, new_price: Option<Price>) -> Option<Decimal> {
        Some(new_price?.value() * Decimal::from(self.quantity?))
    }
}

/// A long future or call and a short put take the shares, and their opposites give them. An option settles only if it
/// is in the money at the last cum close, so without that close its delivery is unknown.
fn delivery(held: &Position, close: Option<Price>) -> Option<i64> {
    let quantity = held.quantity.get();
    match held.option_type {
        OptionType::Future => Some(quantity),
        _ if quantity == 0 => Some(0),
        OptionType::Call => Some(if close? > held.strike? { quantity } else { 0 }),
        OptionType::Put => Some(if close? < held.strike? { -quantity } else { 0 }),
        OptionType::Both => None,
    }
}

/// A position, and its contract's place in the ladder as far as it has one.
pub(super) struct Holding<'a> {
    held: &'a Position,
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    expiry: Option<&'a Expiry>,
    /// The ladder's own move of that strike or future.
    known: Option<Moved>,
    contract: Option<&'a Contract>,
}

impl<'a> Holding<'a> {
    pub(super) fn find(held: &'a Position, scenario: &'a Scenario, outcome: &'a Outcome) -> Self {
        let expiry = outcome.expiry(held.expiry);
        let rung = expiry.and_then(|expiry| expiry.rung(held.strike));
        let contract = rung.and_then(|rung| {
            rung.contracts.iter().find(|c| c.option_type.covers(held.option_type))
        });
        Self { held, scenario, outcome, expiry, known: rung.and_then(|rung| rung.moved), contract }
    }

    /// A typed lot comes first; otherwise the book's own, then the listed one.
    fn old_lot(&self) -> Option<Shares> {
        let listed = self
            .contract
            .and_then(|contract| contract.lot)
            .or(self.expiry.and_then(|expiry| expiry.old_lot));
        let listed = listed.or(self.scenario.lot);
        if self.scenario.origins.lot == Origin::Typed {
            listed.or(self.held.lot)
        } else {
            self.held.lot.or(listed)
        }
    }

    fn new_lot(&self, old: Shares) -> Option<Shares> {
        match self.expiry {
            Some(expiry) if expiry.old_lot == Some(old) => expiry.new_lot,
            _ if self.outcome.old_lot == Some(old) => self.outcome.new_lot,
            _ => self.outcome.rule.lot(old),
        }
    }

    fn old_price(&self) -> Option<Price> {
        self.held.price.or(self
            .contract
            .filter(|contract| contract.is_future())
            .and_then(|future| future.price))
    }

    /// The contract's price in its own file.
    pub(super) fn listed_price(&self) -> Option<Price> {
        self.contract.filter(|contract| contract.option_type == self.held.option_type)?.price
    }

    /// A price of this contract after the action. An option's premium is scaled like its strike, and loses no dividend.
    pub(super) fn new_price(&self, old: Price) -> Option<Price> {
        if self.held.option_type == OptionType::Future {
            // The tick goes by the market's price, and not by an order's level.
            return self.moved(old, self.futures_tick(self.held.price.unwrap_or(old)));
        }
        let scaled = Rule::Adjust { dividend: None, factor: self.outcome.rule.factor() };
        scaled.new_price(old, self.scenario.rules.strike_tick)
    }

    /// An annexure lists no futures, and a typed or generated ladder is nobody's list.
    fn is_missing_from_the_list(&self) -> bool {
        let expiries = &self.outcome.expiries;
        if self.contract.is_some()
            || expiries.is_empty()
            || matches!(self.scenario.origins.strikes, Origin::Generated | Origin::Typed)
        {
            return false;
        }
        let lists_no_futures = expiries.iter().all(|expiry| expiry.future().is_none());
        !(self.held.option_type == OptionType::Future && self.expiry.is_some() && lists_no_futures)
    }

    fn futures_tick(&self, price: Price) -> Price {
        match self.known {
            Some(known) => known.tick,
            None => {
                tick_of_future(self.scenario, self.contract.and_then(|future| future.tick), price)
            }
        }
    }

    fn moved(&self, old: Price, tick: Price) -> Option<Price> {
        match self.known {
            Some(known) if known.old == old => known.new,
            _ => self.outcome.rule.new_price(old, tick),
        }
    }

    /// The old quantity at a price less the dividend.
    fn value_kept(&self, price: Price) -> Decimal {
        self.outcome.rule.ex_dividend(price) * Decimal::from(self.held.quantity.get())
    }
}
