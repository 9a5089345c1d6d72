//! One account's expected holdings paired with those that were found, and the likely cause of each break.

use rust_decimal::Decimal;

use crate::adjust::Rule;
use crate::adjust::book::Trouble;
use crate::model::{Date, OptionType, Price};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
}

pub struct Expected {
    pub old: Series,
    pub old_quantity: i64,
    pub new: Series,
    /// `None` where it cannot be worked out.
    pub quantity: Option<i64>,
    pub value: Option<Decimal>,
    /// The value rests on the book's own price, and not on one from a file of contracts.
    pub has_own_price: bool,
    pub trouble: Option<Trouble>,
}

#[derive(Clone, Copy)]
pub struct Found {
    pub series: Series,
    pub quantity: i64,
    pub value: Option<Decimal>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    NeverAdjusted,
    OldStrike,
    OldQuantity,
    TimesFactor,
    WrongStrike,
    WrongSide,
    OtherQuantity,
    NotClosed,
    Missing,
    New,
}

impl Cause {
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

    /// Whether it is a break even if the factor turns out a little otherwise.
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

/// It has at least one side. Without a cause, the two agree.
pub struct Pair {
    pub expected: Option<Expected>,
    pub found: Option<Found>,
    pub cause: Option<Cause>,
    /// The contract as it should now be, or as it was found if none was expected.
    pub series: Series,
}

impl Pair {
    fn of(expected: Expected, found: Option<Found>, cause: Option<Cause>) -> Self {
        Self { series: expected.new, expected: Some(expected), found, cause }
    }

    /// The strike that it was found at, if that is not the right one.
    pub fn other_strike(&self) -> Option<Price> {
        self.found
            .and_then(|found| found.series.strike)
            .filter(|&strike| Some(strike) != self.series.strike)
    }

    pub fn describe(&self) -> String {
        let Some(cause) = self.cause else { return String::new() };
        let what = match (cause, self.other_strike()) {
            (Cause::WrongStrike, Some(strike)) => format!("it stands at {strike}"),
            (_, Some(strike)) => format!("it still stands at {strike}"),
            (Cause::OldQuantity, _) => {
                "the strike moved, and the quantity was never adjusted".to_owned()
            }
            (Cause::TimesFactor, _) => "it should be as many lots as before".to_owned(),
            (Cause::WrongSide, _) => "long and short are swapped".to_owned(),
            (Cause::OtherQuantity, _) => "perhaps a trade".to_owned(),
            (Cause::NotClosed, _) => "it expired on the last cum day".to_owned(),
            (Cause::Missing, _) => "it is not in the later book".to_owned(),
            (Cause::New, _) => "it was not in the old book".to_owned(),
            _ => "the quantity is as before".to_owned(),
        };
        format!("{}: {what}", cause.name())
    }
}

/// The holding in exactly this contract, taken out of those that are left.
fn take(found: &mut [Option<Found>], order: &[Series], series: Series) -> Option<Found> {
    found.get_mut(order.binary_search(&series).ok()?)?.take()
}

/// The cause where the right contract has another quantity.
fn cause_of_quantity(expected: &Expected, found: i64, rule: Rule) -> Option<Cause> {
    let scaled = rule.factor().map(|factor| factor.on_shares(expected.old_quantity.into()));
    let Some(right) = expected.quantity else { return cause_without_a_lot(expected, found, rule) };
    Some(match right {
        right if right == found => return None,
        0 if rule == Rule::Close => Cause::NotClosed,
        _ if found == expected.old_quantity && expected.old == expected.new => Cause::NeverAdjusted,
        _ if found == expected.old_quantity => Cause::OldQuantity,
        _ if scaled.is_some_and(|scaled| (scaled - Decimal::from(found)).abs() < Decimal::ONE) => {
            Cause::TimesFactor
        }
        right if right == -found => Cause::WrongSide,
        _ => Cause::OtherQuantity,
    })
}

/// Without the lot the right quantity is unknown, but it is not the old one, nor on the other side.
fn cause_without_a_lot(expected: &Expected, found: i64, rule: Rule) -> Option<Cause> {
    if found.signum() != expected.old_quantity.signum() {
        return Some(Cause::WrongSide);
    }
    if found != expected.old_quantity || rule.factor().is_none() {
        return None;
    }
    Some(if expected.old == expected.new { Cause::NeverAdjusted } else { Cause::OldQuantity })
}

/// `found` is in the order of its contracts.
pub fn pair_off(expected: Vec<Expected>, found: Vec<Found>, rule: Rule, tick: Price) -> Vec<Pair> {
    let order: Vec<Series> = found.iter().map(|one| one.series).collect();
    // One holding's old strike can be another's new one. If more stand still than have moved, that is no agreement.
    let is_found = |series: Series, quantity: Option<i64>| {
        order
            .binary_search(&series)
            .ok()
            .and_then(|at| found.get(at))
            .is_some_and(|one| Some(one.quantity) == quantity)
    };
    let stands_still =
        |one: &Expected| one.old != one.new && is_found(one.old, Some(one.old_quantity));
    let moved =
        expected.iter().filter(|one| one.old != one.new && is_found(one.new, one.quantity)).count();
    let is_as_before = expected.iter().filter(|one| stands_still(one)).count() > moved;
    let mut left: Vec<Option<Found>> = found.iter().copied().map(Some).collect();
    let (mut pairs, mut unmatched) = (Vec::new(), Vec::new());
    for one in expected {
        let found = if is_as_before && stands_still(&one) {
            None
        } else {
            take(&mut left, &order, one.new)
        };
        match found {
            Some(found) => {
                let cause = cause_of_quantity(&one, found.quantity, rule);
                pairs.push(Pair::of(one, Some(found), cause));
            }
            None => unmatched.push(one),
        }
    }
    for one in unmatched {
        let is_near = |found: &mut Found| {
            let distance = found.series.strike.zip(one.new.strike).map(|(a, b)| a.distance(b));
            let is_same_sort = Series { strike: one.new.strike, ..found.series } == one.new;
            is_same_sort && distance.is_some_and(|distance| distance <= tick.value() * Decimal::TWO)
        };
        let (found, cause) = if let Some(found) = take(&mut left, &order, one.old) {
            let is_untouched = found.quantity == one.old_quantity;
            (Some(found), Some(if is_untouched { Cause::NeverAdjusted } else { Cause::OldStrike }))
        } else if let Some(found) = left.iter_mut().find_map(|found| found.take_if(is_near)) {
            (Some(found), Some(Cause::WrongStrike))
        } else {
            (None, Some(Cause::Missing).filter(|_| one.quantity != Some(0)))
        };
        pairs.push(Pair::of(one, found, cause));
    }
    let new = |found: Found| Pair {
        series: found.series,
        expected: None,
        found: Some(found),
        cause: Some(Cause::New),
    };
    pairs.extend(left.into_iter().flatten().map(new));
    pairs
}
