//! The arithmetic and the decisions of the trade that tables and pages need, as pure functions
//! over the types of `model` and `adjust`.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use crate::adjust::book::Carried;
use crate::adjust::dividend::Test;
use crate::adjust::whatif::{Leg, Payoff};
use crate::adjust::{Expiry, Outcome, ResultFinding, Rule, Rung};
use crate::job::{Cancelled, Progress};
use crate::model::{
    Account, Action, CarryMethod, Contract, Date, OptionType, Position, Price, Scenario, Shares,
};

// Terms.

/// How the dividend was measured against its threshold. A result has at most one such finding.
pub fn dividend_test(findings: &[ResultFinding]) -> Option<Test> {
    findings.iter().find_map(|finding| match finding {
        ResultFinding::Dividend { test, .. } => Some(*test),
        _ => None,
    })
}

/// A listed dividend measured by the reference price, which settles what `estimate` only suggests.
pub fn by_reference_price(estimate: Test, ex_date: Option<Date>, reference: Option<Price>) -> Test {
    if reference.is_none() {
        return estimate;
    }
    Test::new(estimate.amount, ex_date, reference, None)
}

/// The dividend of an action list that is taken as ordinary, so that nothing is adjusted.
pub fn ordinary_listed_dividend(scenario: &Scenario, rule: Rule) -> Option<Decimal> {
    if !rule.changes_nothing() || !scenario.terms.from_list {
        return None;
    }
    scenario.terms.action.as_ref()?.dividend()
}

/// The close that a what-if works with: the one given, else the loaded price, if the action needs any.
pub fn close_for_what_if(scenario: &Scenario) -> Option<Price> {
    if !scenario.terms.action.as_ref().is_some_and(Action::needs_close) {
        return None;
    }
    scenario.terms.close.or(scenario.spot())
}

/// Whether the factor was taken as somebody printed it, and not computed from the terms.
pub fn is_factor_published(scenario: &Scenario, outcome: &Outcome) -> bool {
    scenario.terms.action.as_ref().is_some_and(|action| action.printed_factor().is_some())
        || outcome.findings.contains(&ResultFinding::PrintedFactor)
}

// Strikes and prices.

/// How far `price` lies above `base`.
pub fn price_difference(price: Price, base: Price) -> Decimal {
    price.value() - base.value()
}

/// An option's premium after the action. It is scaled like the strike, and loses no dividend.
pub fn scaled_premium(rule: Rule, premium: Price, tick: Price) -> Option<Price> {
    Rule::Adjust { dividend: None, factor: rule.factor() }.new_price(premium, tick)
}

/// Before or after the action.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LadderSide {
    Old,
    New,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NearestStrike {
    /// The index of its rung.
    pub rung: usize,
    pub side: LadderSide,
    pub strike: Price,
}

/// The strike nearest to a price, on one side of the ladder or on either. An old strike wins a tie.
pub fn nearest_strike(
    rungs: &[Rung],
    price: Price,
    only: Option<LadderSide>,
) -> Option<NearestStrike> {
    let mut candidates = Vec::new();
    for (index, rung) in rungs.iter().enumerate() {
        for (side, strike) in [(LadderSide::Old, rung.strike), (LadderSide::New, rung.new_strike())]
        {
            if let Some(strike) = strike
                && only.is_none_or(|only| only == side)
            {
                candidates.push(NearestStrike { rung: index, side, strike });
            }
        }
    }
    candidates.into_iter().min_by_key(|found| (found.strike.distance(price), found.side))
}

// Lots.

/// The old lot of an expiry, or the symbol's where there is no expiry.
pub fn old_lot(outcome: &Outcome, expiry: Option<&Expiry>) -> Option<Shares> {
    expiry.map_or(outcome.old_lot, |expiry| expiry.old_lot)
}

/// The new lot of an expiry, or the symbol's where there is no expiry.
pub fn new_lot(outcome: &Outcome, expiry: Option<&Expiry>) -> Option<Shares> {
    expiry.map_or(outcome.new_lot, |expiry| expiry.new_lot)
}

/// A contract's own lot comes before that of its expiry.
pub fn old_lot_of_contract(contract: &Contract, expiry: &Expiry) -> Option<Shares> {
    contract.lot.or(expiry.old_lot)
}

/// The old lot that every expiry has, if they all have the same.
pub fn common_lot(scenario: &Scenario) -> Option<Shares> {
    let mut lots: Vec<Option<Shares>> =
        scenario.expiries().into_iter().map(|expiry| scenario.lot_of(expiry)).collect();
    lots.dedup();

    match lots.as_slice() {
        [] => scenario.lot,
        [only] => *only,
        _ => None,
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

// Positions.

/// Whether a position or an order has a quantity, in a contract that lives to the ex-date.
pub fn is_open_on_ex_date(scenario: &Scenario, trade: &Position) -> bool {
    trade.quantity.get() != 0 && scenario.survives(trade.expiry)
}

/// An old quantity as the same number of new lots. `None` unless it is whole lots.
pub fn in_new_lots(expiry: &Expiry, quantity: i64) -> Option<i64> {
    let old_lot = expiry.old_lot?.get();
    if quantity % old_lot != 0 {
        return None;
    }
    (quantity / old_lot).checked_mul(expiry.new_lot?.get())
}

/// Whether a future is carried at new quantity × new price, and not at its old value.
pub fn carries_at_new_figures(scenario: &Scenario, rule: Rule) -> bool {
    match scenario.rules.carry_method {
        CarryMethod::Mccil => rule.factor().is_some(),
        CarryMethod::NseClearing => false,
    }
}

/// Net quantities, by expiry, strike and type.
pub type NetByContract = HashMap<(Date, Option<Price>, OptionType), i64, RandomState>;

/// The net quantity of each contract that somebody holds.
pub fn net_by_contract(
    positions: &[Position],
    progress: &Progress,
) -> Result<NetByContract, Cancelled> {
    let mut nets = NetByContract::default();
    progress.begin(positions.len());
    for held in positions.iter().filter(|held| held.quantity.get() != 0) {
        let net = nets.entry((held.expiry, held.strike, held.option_type)).or_default();
        *net = net.saturating_add(held.quantity.get());
        progress.advance(1)?;
    }
    Ok(nets)
}

/// One client's open positions in a symbol, with the long and the short shares kept apart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GrossHolding {
    pub positions: usize,
    pub long: i64,
    /// Zero or below.
    pub short: i64,
}

impl GrossHolding {
    fn add(&mut self, quantity: i64) {
        self.positions += 1;
        if quantity > 0 {
            self.long = self.long.saturating_add(quantity);
        } else {
            self.short = self.short.saturating_add(quantity);
        }
    }
}

/// Each client's open positions. Those with the most shares, long and short together, come first.
pub fn gross_holdings(scenario: &Scenario) -> Vec<(Account<'_>, GrossHolding)> {
    let mut by_account: HashMap<Account, GrossHolding, RandomState> = HashMap::default();
    for held in scenario.positions.iter().skip(example_positions(scenario)) {
        if is_open_on_ex_date(scenario, held) {
            by_account.entry(held.account()).or_default().add(held.quantity.get());
        }
    }

    let mut ranked: Vec<_> = by_account.into_iter().collect();
    ranked.sort_unstable_by_key(|&(account, gross)| {
        (gross.short.saturating_sub(gross.long), account)
    });
    ranked
}

/// How many of the first positions are a circular's examples, which are nobody's.
fn example_positions(scenario: &Scenario) -> usize {
    let Some(published) = &scenario.published else { return 0 };
    let pairs = published.positions.iter().zip(scenario.positions.iter());
    pairs.take_while(|(example, held)| example.before() == **held).count()
}

// Payoffs.

/// One holding on both sides of the ex-date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Legs {
    pub old: Leg,
    pub new: Leg,
}

impl Legs {
    /// An option pays from its strike, and a future from its price. `None` where a figure is unknown.
    pub fn of_position(held: &Position, carried: &Carried) -> Option<Self> {
        let (old_price, new_price) = match held.strike {
            Some(strike) => (strike, carried.strike?),
            None => (carried.old_price?, carried.new_price?),
        };
        Some(Self {
            old: Leg { price: old_price, quantity: held.quantity.get() },
            new: Leg { price: new_price, quantity: carried.quantity? },
        })
    }

    /// One lot bought at a rung. `None` where a figure is unknown.
    pub fn of_one_lot(expiry: &Expiry, rung: &Rung) -> Option<Self> {
        Some(Self {
            old: Leg { price: rung.before()?, quantity: expiry.old_lot?.get() },
            new: Leg { price: rung.after()?, quantity: expiry.new_lot?.get() },
        })
    }
}

/// What the action adds to a payoff, which is only rounding.
pub fn payoff_difference(payoff: &Payoff) -> Decimal {
    payoff.after - payoff.before
}

/// The difference that lies furthest from zero, with its sign.
pub fn largest_payoff_difference(payoffs: &[Payoff]) -> Option<Decimal> {
    payoffs.iter().map(payoff_difference).max_by_key(Decimal::abs)
}
