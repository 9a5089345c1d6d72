//! Positions after an action.
//!
//! A holder keeps the same number of contracts, so the new quantity is that many new lots. An
//! option moves to its new strike, and a future is carried over at its adjusted price. After a
//! merger or demerger a position settles in shares instead.
//!
//! Rows are worked out on demand, so a large book is never held twice.

use rust_decimal::Decimal;

use super::ladder::whole_lots;
use super::tick::tick_of_future;
use super::{Expiry, MovedPrice, OrderSlices, Outcome, Rule, round};
use crate::model::{CarryMethod, Contract, OptionType, Origin, Position, Price, Scenario, Shares};

/// Why a position needs a person. Such a position is flagged, and never rounded or dropped.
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
pub struct CarriedPosition {
    pub old_lot: Option<Shares>,
    pub new_lot: Option<Shares>,
    /// The new strike.
    pub strike: Option<Price>,
    /// The new quantity, where it can be worked out.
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
    /// The orders that would close the position within the new freeze limit.
    pub orders: Option<OrderSlices>,
    /// One bit for each [`Trouble`].
    troubles: u8,
}

impl CarriedPosition {
    pub fn troubles(&self) -> impl Iterator<Item = Trouble> {
        Trouble::ALL.into_iter().filter(|&trouble| self.has(trouble))
    }

    pub fn has(&self, trouble: Trouble) -> bool {
        self.troubles & (1 << trouble as u8) != 0
    }

    /// Whether the position's contract is gone by the ex-date.
    pub fn has_ended(&self) -> bool {
        self.has(Trouble::ExpiresFirst) || self.has(Trouble::ClosedOut)
    }

    pub fn is_flagged(&self) -> bool {
        self.troubles != 0
    }

    /// How many lots a position is, if it is whole lots.
    pub fn contracts(&self, held: &Position) -> Option<i64> {
        whole_lots(held.quantity.get(), self.old_lot?)
    }

    fn flag(&mut self, trouble: Trouble) {
        self.troubles |= 1 << trouble as u8;
    }

    /// Everything that the action does to a position.
    pub fn of(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        let holding = PositionInLadder::find(held, scenario, outcome);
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

    /// The new contract and quantity, and every flag. The prices and values, which take longest,
    /// are left out.
    pub fn in_outline(held: &Position, scenario: &Scenario, outcome: &Outcome) -> Self {
        Self::new_contract(&PositionInLadder::find(held, scenario, outcome))
    }

    /// The orders that trade the new quantity within a freeze limit.
    pub(super) fn orders_within(&self, limit: Option<Shares>) -> Option<OrderSlices> {
        OrderSlices::to_close(self.quantity?, limit?, self.new_lot?)
    }

    pub(super) fn new_contract(holding: &PositionInLadder) -> Self {
        let &PositionInLadder { held, scenario, outcome, .. } = holding;
        let rule = outcome.rule;
        let mut row =
            Self { old_lot: holding.old_lot(), old_price: holding.old_price(), ..Self::default() };

        if !scenario.lives_to_ex_date(held.expiry) {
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

    /// The number of contracts stays, so the quantity is that many new lots, and not the old one
    /// times the factor.
    fn count_in_new_lots(&mut self, holding: &PositionInLadder) {
        let &PositionInLadder { held, outcome, .. } = holding;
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

    /// The new entry price keeps the holder's cost: old entry × old quantity ÷ new quantity. A
    /// dividend comes off a future's entry price, and not off an option's premium.
    fn keep_the_cost(&mut self, holding: &PositionInLadder) {
        let held = holding.held;
        let Some(old_entry) = held.average else { return };
        let Some(new_quantity) = self.quantity else { return };
        if new_quantity == 0 {
            return;
        }

        let paid = if held.option_type == OptionType::Future {
            holding.outcome.rule.ex_dividend(old_entry)
        } else {
            old_entry.value()
        };
        self.average = if new_quantity == held.quantity.get() {
            Price::new(paid).ok()
        } else {
            let cost = paid * Decimal::from(held.quantity.get().abs());
            round::quotient_to_tick(cost, new_quantity.abs().into(), Price::HUNDREDTH_OF_A_PAISA)
        };
    }

    /// A future's price moves, and its value is carried over: by NSE Clearing as old quantity × old
    /// price, and by MCCIL as new quantity × new price. After a dividend alone, both take
    /// quantity × (price − dividend).
    fn move_future(&mut self, holding: &PositionInLadder) {
        let Some(old_price) = self.old_price else { return };
        self.new_price = holding.new_price(old_price);

        let kept = holding.value_kept(old_price);
        let restated = self.value_restated(self.new_price);
        self.rounding = restated.map(|restated| round::to_paise(restated - kept));

        let is_restated = carries_at_new_figures(holding.scenario, holding.outcome.rule);
        let carried = if is_restated { restated } else { Some(kept) };
        self.value = carried.map(round::to_paise);
    }

    /// An option's premium is scaled by the factor. Its rounding difference is taken at the strike.
    fn move_premium(&mut self, holding: &PositionInLadder) {
        self.new_price = self.old_price.and_then(|premium| holding.new_price(premium));
        if let Some(old_strike) = holding.held.strike
            && let Some(restated) = self.value_restated(self.strike)
        {
            self.rounding = Some(round::to_paise(restated - holding.value_kept(old_strike)));
        }
    }

    /// The new quantity at a new price or strike.
    fn value_restated(&self, new_price: Option<Price>) -> Option<Decimal> {
        Some(new_price?.value() * Decimal::from(self.quantity?))
    }
}

/// Whether a future is carried at new quantity × new price, and not at its old value.
pub fn carries_at_new_figures(scenario: &Scenario, rule: Rule) -> bool {
    match scenario.rules.carry_method {
        CarryMethod::Mccil => rule.factor().is_some(),
        CarryMethod::NseClearing => false,
    }
}

/// Whether some of these positions or orders can take their lot only from the listed contracts.
/// Without a factor no quantity changes, so no lot is needed.
pub fn needs_listed_lot<'a>(
    scenario: &Scenario,
    rule: Rule,
    mut trades: impl Iterator<Item = &'a Position>,
) -> bool {
    rule.factor().is_some() && scenario.lot.is_none() && trades.any(|trade| trade.lot.is_none())
}

/// A long future or call and a short put take the shares, and their opposites give them. An option
/// settles only if it is in the money at the last cum close, so without that close its delivery is
/// unknown.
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
pub(super) struct PositionInLadder<'a> {
    held: &'a Position,
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    expiry: Option<&'a Expiry>,
    /// The ladder's own move of that strike or future.
    ladder_move: Option<MovedPrice>,
    contract: Option<&'a Contract>,
}

impl<'a> PositionInLadder<'a> {
    #[inline]
    pub(super) fn find(held: &'a Position, scenario: &'a Scenario, outcome: &'a Outcome) -> Self {
        let expiry = outcome.expiry(held.expiry);
        let rung = expiry.and_then(|expiry| expiry.rung(held.strike));
        let contract = rung.and_then(|rung| {
            rung.contracts.iter().find(|contract| contract.option_type.covers(held.option_type))
        });
        let ladder_move = rung.and_then(|rung| rung.moved);
        Self { held, scenario, outcome, expiry, ladder_move, contract }
    }

    /// A typed lot comes first; otherwise the book's own, then the listed one.
    fn old_lot(&self) -> Option<Shares> {
        let listed = self
            .contract
            .and_then(|contract| contract.lot)
            .or(self.expiry.and_then(|expiry| expiry.old_lot))
            .or(self.scenario.lot);
        if self.scenario.origins.lot == Origin::Typed {
            listed.or(self.held.lot)
        } else {
            self.held.lot.or(listed)
        }
    }

    /// The new lot, from the ladder where that has already worked it out.
    fn new_lot(&self, old: Shares) -> Option<Shares> {
        match self.expiry {
            Some(expiry) if expiry.old_lot == Some(old) => expiry.new_lot,
            _ if self.outcome.old_lot == Some(old) => self.outcome.new_lot,
            _ => self.outcome.rule.lot(old),
        }
    }

    /// The book's own price, or else for a future the listed one.
    fn old_price(&self) -> Option<Price> {
        let future = self.contract.filter(|contract| contract.is_future());
        self.held.price.or(future.and_then(|future| future.price))
    }

    /// The contract's price in its own file.
    pub(super) fn listed_price(&self) -> Option<Price> {
        self.contract.filter(|contract| contract.option_type == self.held.option_type)?.price
    }

    /// A price of this contract after the action. An option's premium is scaled like its strike,
    /// and loses no dividend.
    pub(super) fn new_price(&self, old: Price) -> Option<Price> {
        if self.held.option_type == OptionType::Future {
            // The tick goes by the market's price, and not by an order's level.
            return self.moved(old, self.futures_tick(self.held.price.unwrap_or(old)));
        }
        self.outcome.rule.new_premium(old, self.scenario.rules.strike_tick)
    }

    /// Whether the exchange's list of contracts should have this one, and does not.
    fn is_missing_from_the_list(&self) -> bool {
        let expiries = &self.outcome.expiries;
        if self.contract.is_some() || expiries.is_empty() {
            return false;
        }

        // A typed or generated ladder is nobody's list.
        if matches!(self.scenario.origins.strikes, Origin::Generated | Origin::Typed) {
            return false;
        }

        // An annexure lists no futures, so there a future needs only its expiry to be listed.
        let is_future_of_listed_expiry =
            self.held.option_type == OptionType::Future && self.expiry.is_some();
        !is_future_of_listed_expiry || expiries.iter().any(|expiry| expiry.future().is_some())
    }

    fn futures_tick(&self, price: Price) -> Price {
        if let Some(moved) = self.ladder_move {
            return moved.tick;
        }
        tick_of_future(self.scenario, self.contract.and_then(|future| future.tick), price)
    }

    /// A new strike or price, from the ladder where that has already worked it out.
    fn moved(&self, old: Price, tick: Price) -> Option<Price> {
        match self.ladder_move {
            Some(moved) if moved.old == old => moved.new,
            _ => self.outcome.rule.new_price(old, tick),
        }
    }

    /// The old quantity at a price less the dividend.
    fn value_kept(&self, price: Price) -> Decimal {
        self.outcome.rule.ex_dividend(price) * Decimal::from(self.held.quantity.get())
    }
}
