//! How well a reading of an action explains a later file's strikes.
//!
//! Without tokens, wrong terms can land on listed strikes: a dividend of 20 for one of 10, on a ladder in steps of
//! 10. The wrong reading then leaves far more old contracts unmatched, or loses some that have open interest.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::search::{self, Strikes};
use super::{Movement, lots_of_one_expiry, options_outliving, terms};
use crate::adjust::Rule;
use crate::model::{Contract, Date, Price, Rules, Shares};

/// Fewer strikes at odd figures may be a file's own slips.
const FEWEST_STRAYS: usize = 4;
/// A day hardly moves more of the open interest than so many thousandths.
const A_DAYS_TRADING: u32 = 200;

/// What one reading fails to explain, the gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misfit {
    /// Unmatched options with open interest, which the exchange never withdraws.
    pub held: usize,
    /// Later strikes that are not round, so cannot be fresh ones, and that no old strike turns into.
    pub stray: usize,
    /// Old options that are not listed where the reading puts them.
    pub unmatched: usize,
    /// How much of the open interest is not where the reading puts it, in thousandths.
    interest_astray: Option<u32>,
}

impl Misfit {
    pub fn is_far_worse_than(self, other: Self) -> bool {
        // Strikes that only an adjustment can have made weigh more than round ones, which come and go.
        if self.stray != other.stray && self.held == other.held {
            return self.stray >= other.stray * 2 + 4
                || (self.stray > other.stray && self.unmatched >= other.unmatched * 2 + 4);
        }
        let loses_more_interest = self.held > other.held * 2 && self.unmatched > other.unmatched;
        loses_more_interest
            || (self.unmatched >= other.unmatched * 2 + 4 && self.held >= other.held)
    }
}

/// The old options that could still be listed, and the strikes that are.
pub struct Ladders<'a> {
    old: Vec<&'a Contract>,
    later: BTreeMap<(Date, Price), Vec<&'a Contract>>,
    /// The later strikes that are not round.
    odd: BTreeSet<(Date, Price)>,
    lots: Option<(Shares, Shares)>,
    rules: Rules,
}

impl<'a> Ladders<'a> {
    pub fn of(before: &'a [Contract], after: &'a [Contract], rules: Rules) -> Self {
        let mut later: BTreeMap<(Date, Price), Vec<&Contract>> = BTreeMap::new();
        for (new, strike) in after.iter().filter_map(|new| Some((new, new.strike?))) {
            later.entry((new.expiry, strike)).or_default().push(new);
        }
        let (old, lots) = (options_outliving(before, after), lots_of_one_expiry(before, after));
        let mut ladders = Self { old, later, odd: BTreeSet::new(), lots, rules };

        let step = ladders.step().and_then(|step| Price::new(step).ok());
        let is_round = |strike: Price| {
            [Some(Price::paise(50)), step]
                .into_iter()
                .flatten()
                .any(|step| strike.is_multiple_of(step))
        };
        let had: BTreeSet<Date> = ladders.old.iter().map(|old| old.expiry).collect();
        ladders.odd = ladders
            .later
            .keys()
            .filter(|(expiry, strike)| had.contains(expiry) && !is_round(*strike))
            .copied()
            .collect();
        ladders
    }

    fn moved(&self, old: &Contract, rule: Rule) -> Option<Price> {
        rule.new_price(old.strike?, self.rules.strike_tick)
    }

    fn became(&self, old: &Contract, rule: Rule) -> Option<&'a Contract> {
        let at_the_strike = self.later.get(&(old.expiry, self.moved(old, rule)?))?;
        at_the_strike.iter().copied().find(|new| new.option_type.covers(old.option_type))
    }

    fn is_listed(&self, old: &Contract, rule: Rule) -> bool {
        self.became(old, rule).is_some()
    }

    /// `None` unless both files give the open interest, of more options than one roll would move.
    fn interest_astray(&self, rule: Rule) -> Option<u32> {
        self.old.iter().filter(|old| old.open_interest > Some(0)).nth(FEWEST_STRAYS)?;
        let (mut astray, mut all) = (Decimal::ZERO, Decimal::ZERO);
        for &old in &self.old {
            let shares = Decimal::from(old.open_interest?);
            let expected = rule.factor().map_or(shares, |factor| factor.on_shares(shares));
            let found =
                Decimal::from(self.became(old, rule).map_or(Some(0), |new| new.open_interest)?);
            (astray, all) = (astray + (expected - found).abs(), all + expected + found);
        }
        (astray * Decimal::ONE_THOUSAND).checked_div(all)?.round().try_into().ok()
    }

    pub fn misfit(&self, rule: Rule) -> Misfit {
        let unmatched = self.old.iter().filter(|old| !self.is_listed(old, rule));
        let held = unmatched
            .clone()
            .filter(|old| old.open_interest.is_some_and(|shares| shares > 0))
            .count();
        let reached: BTreeSet<(Date, Price)> =
            self.old.iter().filter_map(|old| Some((old.expiry, self.moved(old, rule)?))).collect();
        let (stray, interest_astray) =
            (self.odd.difference(&reached).count(), self.interest_astray(rule));
        Misfit { held, stray, unmatched: unmatched.count(), interest_astray }
    }

    /// How many of the later strikes that are not round a rule fails to give, if that is most of them.
    pub fn mostly_stray(&self, rule: Rule) -> Option<usize> {
        Some(self.misfit(rule).stray)
            .filter(|&stray| stray >= FEWEST_STRAYS && stray * 2 > self.odd.len())
    }

    /// Whether the later file has about as many contracts, so that it is no mere extract.
    pub fn later_is_as_full(&self) -> bool {
        self.later.values().map(Vec::len).sum::<usize>() * 10 >= self.old.len() * 9
    }

    /// The commonest gap between neighbouring old strikes.
    fn step(&self) -> Option<Decimal> {
        let strikes: BTreeSet<Price> = self.old.iter().filter_map(|old| old.strike).collect();
        let mut gaps: BTreeMap<Decimal, usize> = BTreeMap::new();
        for (a, b) in strikes.iter().zip(strikes.iter().skip(1)) {
            *gaps.entry(a.distance(*b)).or_default() += 1;
        }
        gaps.into_iter().rev().max_by_key(|&(_, count)| count).map(|(gap, _)| gap)
    }

    /// The rules that may have moved the ladder, each with what it fails to explain. The best is first.
    fn readings(&self) -> Vec<(Rule, Misfit)> {
        let (mut old, mut later) = (Strikes::new(), Strikes::new());
        for contract in &self.old {
            old.entry(contract.expiry).or_default().extend(contract.strike);
        }
        for &(expiry, strike) in self.later.keys() {
            later.entry(expiry).or_default().insert(strike);
        }

        let mut readings = Vec::new();
        for moves in search::guesses(&old, &later, self.rules.strike_tick) {
            if let Movement::By(rule) = terms::behind(&moves, self.lots, self.rules)
                && readings.iter().all(|&(known, _)| known != rule)
            {
                readings.push((rule, self.misfit(rule)));
            }
        }
        readings.sort_by_key(|&(_, misfit)| misfit);
        readings
    }

    /// The reading that fits best, which may be that nothing moved.
    pub fn best_reading(&self) -> (Rule, Misfit) {
        let unmoved = (Rule::NO_CHANGE, self.misfit(Rule::NO_CHANGE));
        self.readings().into_iter().next().filter(|&(_, best)| best < unmoved.1).unwrap_or(unmoved)
    }

    /// Strikes come and go at a ladder's ends, which looks like a dividend of whole steps. So a move
    /// counts only if most old strikes are gone, or if the open interest went along.
    pub fn movement(&self) -> Movement {
        let (unmoved, all) = (self.misfit(Rule::NO_CHANGE), self.old.len());
        if all == 0 {
            return Movement::Unknown;
        }
        let is_in_place = |astray| astray < A_DAYS_TRADING && unmoved.held == 0;
        if unmoved.interest_astray.map_or(unmoved.unmatched == 0, is_in_place) {
            return Movement::Stayed;
        }

        let look_moved = unmoved.unmatched * 2 > all || unmoved.stray >= FEWEST_STRAYS;
        let mut readings = self.readings();
        let goes_along = |misfit: Misfit| {
            let interest = unmoved.interest_astray.zip(misfit.interest_astray);
            interest.is_some_and(|(unmoved, moved)| moved * 3 < unmoved && moved < A_DAYS_TRADING)
        };
        readings.retain(|&(_, misfit)| {
            misfit.unmatched * 4 <= all && (unmoved.is_far_worse_than(misfit) || goes_along(misfit))
        });
        readings.sort_by_key(|&(_, misfit)| !goes_along(misfit));
        let Some(&(rule, best)) = readings.first() else {
            return if look_moved { Movement::Unknown } else { Movement::Stayed };
        };

        let interest = unmoved.interest_astray.zip(best.interest_astray);
        if !look_moved && interest.is_some_and(|(unmoved, moved)| unmoved <= moved) {
            return Movement::Stayed;
        }

        let is_in_doubt = readings.get(1).is_some_and(|&(_, next)| next == best)
            || (interest.is_some() && best.unmatched > 0);
        let is_shown =
            goes_along(best) || (look_moved && !is_in_doubt && self.is_beyond_chance(rule, best));
        if is_shown && self.gives_the_odd_strikes(rule, best) {
            Movement::By(rule)
        } else {
            Movement::Unknown
        }
    }

    /// Fresh strikes are round, so a shift by whole steps fits most ladders somewhere. A reading must
    /// also give odd strikes or a new lot, or else fit without a flaw.
    fn is_beyond_chance(&self, rule: Rule, misfit: Misfit) -> bool {
        let gives_the_lot = self.lots.is_none_or(|(old, new)| rule.lot(old) == Some(new));
        let is_lot_new = self.lots.is_some_and(|(old, new)| old != new);
        self.odd.len() >= misfit.stray + FEWEST_STRAYS
            || (gives_the_lot && (is_lot_new || misfit.unmatched == 0))
    }

    /// Only an adjustment makes odd strikes. A dividend with a factor can be made to fit a ladder that
    /// is a step off, so it must give every one.
    fn gives_the_odd_strikes(&self, rule: Rule, misfit: Misfit) -> bool {
        let has_both = rule.dividend().is_some() && rule.factor().is_some();
        misfit.stray == 0 || (!has_both && misfit.stray * 20 <= self.odd.len())
    }

    /// Whether a dividend was deducted, where `left` is the rest of the action. `None` if the ladders
    /// do not show it. Only files that are near in time show it by their round strikes.
    pub fn show_deducted(&self, deducted: Rule, left: Rule, are_near: bool) -> Option<bool> {
        let (with, without, all) = (self.misfit(deducted), self.misfit(left), self.old.len());
        let (arrived, odd) = self.arrivals_off_the_grid(deducted);
        let is_clear = |better: Misfit, worse: Misfit| {
            are_near && worse.is_far_worse_than(better) && better.unmatched * 4 <= all
        };

        let (yes, no) =
            if odd > 0 && left.changes_nothing() && self.arrivals_off_the_grid(left).1 == 0 {
                // Strikes that are as odd, but elsewhere, would mean that another amount was deducted.
                (arrived > 0, self.odd.is_empty() && without.unmatched * 2 < all)
            } else {
                (is_clear(with, without), is_clear(without, with))
            };
        (yes != no).then_some(yes)
    }

    /// Of the old options that a rule moves off the round figures, how many are listed there, and how many there are.
    /// The exchange lists no fresh strike at such a figure.
    fn arrivals_off_the_grid(&self, rule: Rule) -> (usize, usize) {
        let is_odd = |old: &&&Contract| {
            self.moved(old, rule).is_some_and(|new| !new.is_multiple_of(Price::paise(50)))
        };
        let odd = self.old.iter().filter(is_odd);
        (odd.clone().filter(|old| self.is_listed(old, rule)).count(), odd.count())
    }
}
