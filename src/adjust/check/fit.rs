//! Which of two readings of an action explains a later file's strikes.
//!
//! Without tokens, wrong terms can land on listed strikes: a dividend of 20 for one of 10, on a ladder in steps of
//! 10. The wrong reading then leaves far more old contracts unmatched, or loses some that have open interest.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::Listed;
use crate::adjust::{Factor, Rule};
use crate::model::{Contract, Date, OptionType, Price, Ruling, Scenario};

/// What one reading fails to explain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Misfit {
    pub unmatched: usize,
    /// Of those, the ones with open interest, which the exchange never withdraws.
    pub held: usize,
    /// Later strikes that are not round, so cannot be fresh ones, and that no old strike turns into.
    pub stray: usize,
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
    later: BTreeMap<(Date, Price), Vec<OptionType>>,
    /// The later strikes that are not round.
    odd: BTreeSet<(Date, Price)>,
    tick: Price,
}

impl<'a> Ladders<'a> {
    pub fn of(scenario: &'a Scenario, after: &Listed) -> Self {
        let mut later: BTreeMap<(Date, Price), Vec<OptionType>> = BTreeMap::new();
        for (new, strike) in after.contracts.iter().filter_map(|new| Some((new, new.strike?))) {
            later.entry((new.expiry, strike)).or_default().push(new.option_type);
        }
        let expiries: BTreeSet<Date> = later.keys().map(|&(expiry, _)| expiry).collect();
        let old = scenario
            .contracts
            .iter()
            .filter(|old| old.strike.is_some() && expiries.contains(&old.expiry));
        let mut ladders = Self {
            old: old.collect(),
            later,
            odd: BTreeSet::new(),
            tick: scenario.rules.strike_tick,
        };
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
        rule.price(old.strike?, self.tick)?.new
    }

    fn is_listed(&self, old: &Contract, rule: Rule) -> bool {
        let types = self.moved(old, rule).and_then(|new| self.later.get(&(old.expiry, new)));
        types.is_some_and(|types| types.iter().any(|listed| listed.covers(old.option_type)))
    }

    pub fn misfit(&self, rule: Rule) -> Misfit {
        let unmatched = self.old.iter().filter(|old| !self.is_listed(old, rule));
        let held = unmatched
            .clone()
            .filter(|old| old.open_interest.is_some_and(|shares| shares > 0))
            .count();
        let reached: BTreeSet<(Date, Price)> =
            self.old.iter().filter_map(|old| Some((old.expiry, self.moved(old, rule)?))).collect();
        Misfit { unmatched: unmatched.count(), held, stray: self.odd.difference(&reached).count() }
    }

    /// How many of the later strikes that are not round a rule fails to give, if that is most of them.
    pub fn mostly_stray(&self, rule: Rule) -> Option<usize> {
        Some(self.misfit(rule).stray).filter(|&stray| stray >= 4 && stray * 2 > self.odd.len())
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

    /// The likely mistaken reading that fits best: the dividend off by whole steps, or another usual factor.
    pub fn best_rival(&self, rule: Rule) -> Option<(Rule, Misfit)> {
        let mut rivals = vec![Rule::Adjust { dividend: None, factor: None }];
        if let Some((amount, step)) = rule.dividend().zip(self.step()) {
            let amounts = (-10..=10).map(|steps| amount + step * Decimal::from(steps));
            let amounts = amounts.filter(|other| *other > Decimal::ZERO);
            rivals.extend(
                amounts.map(|other| Rule::Adjust { dividend: Some(other), factor: rule.factor() }),
            );
        }
        if rule.factor().is_some_and(|factor| !factor.multiplies) {
            rivals.extend(
                usual_factors()
                    .map(|factor| Rule::Adjust { dividend: rule.dividend(), factor: Some(factor) }),
            );
        }
        rivals
            .into_iter()
            .map(|rival| (rival, self.misfit(rival)))
            .min_by_key(|(_, misfit)| (misfit.held, misfit.stray, misfit.unmatched))
    }

    /// Whether some dividend or usual factor turns nearly all the old options into listed ones.
    pub fn look_adjusted(&self) -> bool {
        let Some(middle) = self.old.get(self.old.len() / 2).and_then(|old| old.strike) else {
            return false;
        };
        let amounts: BTreeSet<Decimal> =
            self.later.keys().map(|(_, strike)| middle.value() - strike.value()).collect();
        let dividends =
            amounts.into_iter().map(|amount| Rule::Adjust { dividend: Some(amount), factor: None });
        let factors =
            usual_factors().map(|factor| Rule::Adjust { dividend: None, factor: Some(factor) });
        dividends.chain(factors).any(|rule| self.misfit(rule).unmatched * 10 <= self.old.len())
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

fn usual_factors() -> impl Iterator<Item = Factor> {
    let percents = [125, 150, 200, 250, 300, 400, 500, 1000];
    percents.into_iter().filter_map(|percent| Factor::given(Decimal::new(percent, 2), false).ok())
}

/// Whether later contracts show that a dividend was deducted. `None` where they do not show it either way.
pub fn dividend_ruling(scenario: &Scenario, rule: Rule, after: &Listed) -> Option<Ruling> {
    let (amount, factor) = (scenario.terms.action.as_ref()?.dividend()?, rule.factor());
    let (deducted, left) =
        (Rule::Adjust { dividend: Some(amount), factor }, Rule::Adjust { dividend: None, factor });
    if !after.is_from(scenario.terms.ex_date?) {
        return None;
    }
    let ladders = Ladders::of(scenario, after);
    let by_token: BTreeMap<u64, &Contract> =
        after.contracts.iter().filter_map(|new| Some((new.token?, new))).collect();
    let became = |old: &Contract| {
        by_token
            .get(&old.token?)
            .filter(|new| new.expiry == old.expiry && new.option_type.covers(old.option_type))?
            .strike
    };
    let pairs: Vec<(&Contract, Price)> =
        ladders.old.iter().filter_map(|&old| Some((old, became(old)?))).collect();
    if !pairs.is_empty() {
        let explains_most = |rule| {
            pairs.iter().filter(|(old, new)| ladders.moved(old, rule) == Some(*new)).count() * 4
                > pairs.len() * 3
        };
        return only_one(explains_most(deducted), explains_most(left));
    }
    let (with, without) = (ladders.misfit(deducted), ladders.misfit(left));
    let (arrived, odd) = ladders.arrivals_off_the_grid(deducted);
    if odd > 0 && factor.is_none() && ladders.arrivals_off_the_grid(left).1 == 0 {
        // Strikes that are as odd, but elsewhere, would mean that another amount was deducted.
        return only_one(
            arrived > 0,
            ladders.odd.is_empty() && without.unmatched * 2 < ladders.old.len(),
        );
    }
    let is_clear = |better: Misfit, worse: Misfit| {
        after.is_next_to(scenario)
            && worse.is_far_worse_than(better)
            && better.unmatched * 4 <= ladders.old.len()
    };
    only_one(is_clear(with, without), is_clear(without, with))
}

fn only_one(adjusted: bool, left_alone: bool) -> Option<Ruling> {
    match (adjusted, left_alone) {
        (true, false) => Some(Ruling::Adjusted),
        (false, true) => Some(Ruling::LeftAlone),
        _ => None,
    }
}
