//! One account's expected holdings paired with those that were found, and the likely cause of each
//! break.

use rust_decimal::Decimal;

use crate::adjust::Rule;
use crate::adjust::book::Trouble;
use crate::model::{Date, OptionType, Position, Price};

/// The contract that a holding is in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct HeldContract {
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
}

impl HeldContract {
    pub fn of(held: &Position) -> Self {
        Self { expiry: held.expiry, option_type: held.option_type, strike: held.strike }
    }

    /// The contract as a line names it: `440.00 CE`, `FUT`.
    pub fn label(self) -> String {
        let code = self.option_type.code();
        match self.strike {
            Some(strike) => format!("{strike} {code}"),
            None => code.to_owned(),
        }
    }

    /// Whether the two are options that differ at most in their strikes, and by two ticks or less.
    fn is_near(self, other: Self, tick: Price) -> bool {
        let (Some(strike), Some(other_strike)) = (self.strike, other.strike) else { return false };
        self.expiry == other.expiry
            && self.option_type == other.option_type
            && strike.distance(other_strike) <= tick.value() * Decimal::TWO
    }
}

/// A holding of the old book, and what it should have become.
pub struct ExpectedHolding {
    pub old: HeldContract,
    pub old_quantity: i64,
    pub new: HeldContract,
    /// The new quantity. `None` where it cannot be worked out.
    pub quantity: Option<i64>,
    pub value: Option<Decimal>,
    /// The value rests on the book's own price, and not on one from a file of contracts.
    pub has_own_price: bool,
    /// What to tell the user if the new quantity is not known.
    pub trouble: Option<Trouble>,
}

impl ExpectedHolding {
    pub fn changes_strike(&self) -> bool {
        self.old != self.new
    }
}

/// A holding of the later book.
#[derive(Clone, Copy)]
pub struct FoundHolding {
    pub contract: HeldContract,
    pub quantity: i64,
    pub value: Option<Decimal>,
}

/// The likely reason why a holding is not as expected, by what the later book has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BreakCause {
    /// The old strike and the old quantity.
    NeverAdjusted,
    /// The old strike, with another quantity.
    OldStrike,
    /// The new strike, with the old quantity.
    OldQuantity,
    /// The old quantity times the factor, where it should be as many lots as before.
    TimesFactor,
    /// A strike within two ticks of the right one.
    WrongStrike,
    /// Long for short, or short for long.
    WrongSide,
    /// The right contract, in a size that nothing else explains.
    OtherQuantity,
    /// A contract that a merger or demerger ended.
    NotClosed,
    /// No such holding.
    Missing,
    /// A holding that the old book does not have.
    New,
}

impl BreakCause {
    pub fn name(self) -> &'static str {
        match self {
            Self::NeverAdjusted => "never adjusted",
            Self::OldStrike => "old strike",
            Self::OldQuantity => "old quantity",
            Self::TimesFactor => "quantity times factor",
            Self::WrongStrike => "wrong strike",
            Self::WrongSide => "wrong side",
            Self::OtherQuantity => "other quantity",
            Self::NotClosed => "not closed",
            Self::Missing => "missing",
            Self::New => "new",
        }
    }

    /// Whether this is a break even if the factor turns out a little otherwise.
    pub fn is_wrong_at_any_factor(self) -> bool {
        match self {
            Self::NeverAdjusted
            | Self::OldStrike
            | Self::OldQuantity
            | Self::WrongSide
            | Self::NotClosed => true,
            Self::TimesFactor
            | Self::WrongStrike
            | Self::OtherQuantity
            | Self::Missing
            | Self::New => false,
        }
    }
}

/// An expected holding beside the one that was found. At least one of them is there, and without a
/// cause the two agree.
pub struct HoldingPair {
    pub expected: Option<ExpectedHolding>,
    pub found: Option<FoundHolding>,
    pub cause: Option<BreakCause>,
    /// The contract as it should now be, or as it was found if none was expected.
    pub contract: HeldContract,
}

impl HoldingPair {
    fn of(
        expected: ExpectedHolding,
        found: Option<FoundHolding>,
        cause: Option<BreakCause>,
    ) -> Self {
        Self { contract: expected.new, expected: Some(expected), found, cause }
    }

    fn unexpected(found: FoundHolding) -> Self {
        Self {
            contract: found.contract,
            expected: None,
            found: Some(found),
            cause: Some(BreakCause::New),
        }
    }

    /// The quantity in the later book, which is zero if the holding is not there.
    pub fn found_quantity(&self) -> i64 {
        self.found.map_or(0, |found| found.quantity)
    }

    /// The right quantity, which is zero if no holding was expected. `None` where it is not known.
    pub fn right_quantity(&self) -> Option<i64> {
        self.expected.as_ref().map_or(Some(0), |expected| expected.quantity)
    }

    /// The strike that the holding was found at, if that is not the right one.
    pub fn other_strike(&self) -> Option<Price> {
        self.found
            .and_then(|found| found.contract.strike)
            .filter(|&strike| Some(strike) != self.contract.strike)
    }

    pub fn describe(&self) -> String {
        let Some(cause) = self.cause else { return String::new() };
        let name = cause.name();
        if let Some(strike) = self.other_strike() {
            let stands = if cause == BreakCause::WrongStrike { "stands" } else { "still stands" };
            return format!("{name}: it {stands} at {strike}");
        }

        let explanation = match cause {
            BreakCause::OldQuantity => "the strike moved, and the quantity was never adjusted",
            BreakCause::TimesFactor => "it should be as many lots as before",
            BreakCause::WrongSide => "long and short are swapped",
            BreakCause::OtherQuantity => "perhaps a trade",
            BreakCause::NotClosed => "it expired on the last cum day",
            BreakCause::Missing => "it is not in the later book",
            BreakCause::New => "it was not in the old book",
            BreakCause::NeverAdjusted | BreakCause::OldStrike | BreakCause::WrongStrike => {
                "the quantity is as before"
            }
        };
        format!("{name}: {explanation}")
    }
}

/// An account's holdings in the later book, and which of them are not paired yet.
struct LaterHoldings<'a> {
    all: &'a [FoundHolding],
    unpaired: Vec<Option<FoundHolding>>,
}

impl<'a> LaterHoldings<'a> {
    /// `all` is in the order of its contracts.
    fn new(all: &'a [FoundHolding]) -> Self {
        Self { all, unpaired: all.iter().copied().map(Some).collect() }
    }

    fn index_of(&self, contract: HeldContract) -> Option<usize> {
        self.all.binary_search_by_key(&contract, |holding| holding.contract).ok()
    }

    fn has(&self, contract: HeldContract, quantity: i64) -> bool {
        let found = self.index_of(contract).and_then(|at| self.all.get(at));
        found.is_some_and(|found| found.quantity == quantity)
    }

    /// Whether a holding that should have changed its strike is there exactly as it was.
    fn has_unmoved(&self, expected: &ExpectedHolding) -> bool {
        expected.changes_strike() && self.has(expected.old, expected.old_quantity)
    }

    /// Whether a holding that should have changed its strike is there exactly as it should be.
    fn has_moved(&self, expected: &ExpectedHolding) -> bool {
        expected.changes_strike()
            && expected.quantity.is_some_and(|quantity| self.has(expected.new, quantity))
    }

    /// Takes the unpaired holding in exactly this contract.
    fn take(&mut self, contract: HeldContract) -> Option<FoundHolding> {
        let at = self.index_of(contract)?;
        self.unpaired.get_mut(at)?.take()
    }

    /// Takes the first unpaired holding within two ticks of this contract.
    fn take_near(&mut self, contract: HeldContract, tick: Price) -> Option<FoundHolding> {
        let mut unpaired = self.unpaired.iter_mut();
        unpaired.find_map(|holding| holding.take_if(|found| found.contract.is_near(contract, tick)))
    }
}

/// The cause of a break in a holding that was found in the right contract. `None` if it has none.
fn cause_of_quantity(expected: &ExpectedHolding, found: i64, rule: Rule) -> Option<BreakCause> {
    let Some(right) = expected.quantity else { return cause_without_a_lot(expected, found, rule) };
    if right == found {
        return None;
    }

    let is_times_factor = rule.factor().is_some_and(|factor| {
        let scaled = factor.on_shares(expected.old_quantity.into());
        (scaled - Decimal::from(found)).abs() < Decimal::ONE
    });
    Some(if right == 0 && rule == Rule::Close {
        BreakCause::NotClosed
    } else if found == expected.old_quantity {
        cause_of_old_quantity(expected)
    } else if is_times_factor {
        BreakCause::TimesFactor
    } else if right == -found {
        BreakCause::WrongSide
    } else {
        BreakCause::OtherQuantity
    })
}

/// Without the lot the right quantity is unknown, but it is not the old one, nor on the other side.
fn cause_without_a_lot(expected: &ExpectedHolding, found: i64, rule: Rule) -> Option<BreakCause> {
    if found.signum() != expected.old_quantity.signum() {
        return Some(BreakCause::WrongSide);
    }
    if found != expected.old_quantity || rule.factor().is_none() {
        return None;
    }
    Some(cause_of_old_quantity(expected))
}

/// The cause where the right contract still has the old quantity.
fn cause_of_old_quantity(expected: &ExpectedHolding) -> BreakCause {
    if expected.changes_strike() { BreakCause::OldQuantity } else { BreakCause::NeverAdjusted }
}

/// Pairs one account's holdings: first those in the right contract, then those at the old strike or
/// near the right one, and last those that were not expected. `found` is in the order of its
/// contracts.
pub fn pair_off(
    expected: Vec<ExpectedHolding>,
    found: &[FoundHolding],
    rule: Rule,
    tick: Price,
) -> Vec<HoldingPair> {
    let mut later = LaterHoldings::new(found);

    // One holding's old strike can be another's new one, as with 100 and 110 under a dividend of
    // 10. So if more holdings are as they were than as they should be, those are paired with
    // themselves.
    let unmoved = expected.iter().filter(|holding| later.has_unmoved(holding)).count();
    let moved = expected.iter().filter(|holding| later.has_moved(holding)).count();
    let is_mostly_unmoved = unmoved > moved;

    let mut pairs = Vec::new();
    let mut astray = Vec::new();
    for holding in expected {
        let stands_still = is_mostly_unmoved && later.has_unmoved(&holding);
        if !stands_still && let Some(found) = later.take(holding.new) {
            let cause = cause_of_quantity(&holding, found.quantity, rule);
            pairs.push(HoldingPair::of(holding, Some(found), cause));
        } else {
            astray.push(holding);
        }
    }

    pairs.extend(astray.into_iter().map(|holding| pair_elsewhere(holding, &mut later, tick)));
    pairs.extend(later.unpaired.into_iter().flatten().map(HoldingPair::unexpected));
    pairs
}

/// Pairs a holding that is not in its new contract.
fn pair_elsewhere(
    expected: ExpectedHolding,
    later: &mut LaterHoldings,
    tick: Price,
) -> HoldingPair {
    if let Some(found) = later.take(expected.old) {
        let is_untouched = found.quantity == expected.old_quantity;
        let cause = if is_untouched { BreakCause::NeverAdjusted } else { BreakCause::OldStrike };
        return HoldingPair::of(expected, Some(found), Some(cause));
    }

    if let Some(found) = later.take_near(expected.new, tick) {
        return HoldingPair::of(expected, Some(found), Some(BreakCause::WrongStrike));
    }

    let is_rightly_gone = expected.quantity == Some(0);
    HoldingPair::of(expected, None, if is_rightly_gone { None } else { Some(BreakCause::Missing) })
}
