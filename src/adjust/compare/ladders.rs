//! How well a rule explains a later file's strikes. A rule that is tried so is called a reading.
//!
//! Without tokens, wrong terms can land on listed strikes, as a dividend of 20 for one of 10 does
//! on a ladder in steps of 10. The wrong reading then leaves far more old contracts unmatched, or
//! loses some that have open interest.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::search::{self, Strikes};
use super::{StrikeMovement, lots_of_one_expiry, options_of_shared_expiries, terms};
use crate::adjust::Rule;
use crate::adjust::scheme::commonest_gap;
use crate::model::{Contract, Date, Price, Rules, Ruling, Shares};

/// It takes so many odd strikes to show an adjustment. Fewer may be mistakes in the file.
const FEWEST_STRAYS: usize = 4;
/// The open interest of fewer options shows nothing, since one trader's roll could move it all.
const FEWEST_HELD: usize = 5;
/// The most of the open interest, in thousandths, that a day's trading is taken to move.
const A_DAYS_TRADING: u32 = 200;

/// Whether a strike is a multiple of 0.50, as fresh ones are. Any other strike is called odd.
pub fn is_round(strike: Price) -> bool {
    strike.is_multiple_of(Price::from_paise(50))
}

/// A rule that may have moved a ladder, with what it fails to explain.
#[derive(Debug, Clone, Copy)]
pub struct LadderReading {
    pub rule: Rule,
    pub misfit: Misfit,
}

/// What one reading fails to explain. Misfits are compared field by field, the gravest first, and
/// the lesser one fits better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misfit {
    /// Unmatched options with open interest, which the exchange never withdraws.
    pub unmatched_held: usize,
    /// Odd later strikes that no old strike turns into, though they cannot be fresh ones.
    pub stray: usize,
    /// Old options that are not listed where the reading puts them.
    pub unmatched: usize,
    /// How much of the open interest is not where the reading puts it, in thousandths.
    interest_astray: Option<u32>,
}

impl Misfit {
    /// Whether the other reading fits better by more than strikes coming and going would explain.
    pub fn is_far_worse_than(self, other: Self) -> bool {
        // Only an adjustment makes odd strikes, so of two readings that lose as many held options,
        // the one with fewer strays is never far worse.
        if self.stray != other.stray && self.unmatched_held == other.unmatched_held {
            return is_far_more(self.stray, other.stray)
                || (self.stray > other.stray && is_far_more(self.unmatched, other.unmatched));
        }

        let loses_more_interest =
            self.unmatched_held > other.unmatched_held * 2 && self.unmatched > other.unmatched;
        loses_more_interest
            || (is_far_more(self.unmatched, other.unmatched)
                && self.unmatched_held >= other.unmatched_held)
    }

    /// Whether the open interest went along with this reading: less is astray than a day's trading
    /// moves, and under a third as much as if nothing had moved.
    fn takes_interest_along(self, unmoved: Self) -> bool {
        match (self.interest_astray, unmoved.interest_astray) {
            (Some(astray), Some(if_unmoved)) => astray * 3 < if_unmoved && astray < A_DAYS_TRADING,
            _ => false,
        }
    }

    /// Whether everything is where this reading puts it, give or take a day's trading.
    fn is_in_place(self) -> bool {
        match self.interest_astray {
            Some(astray) => astray < A_DAYS_TRADING && self.unmatched_held == 0,
            None => self.unmatched == 0,
        }
    }
}

/// Whether a count is at least twice another, with a margin so that 2 against 1 is not far more.
fn is_far_more(count: usize, other: usize) -> bool {
    count >= other * 2 + 4
}

/// One symbol's options on two days: the old ones whose expiry is still listed, and the later ones
/// by expiry and strike.
pub struct Ladders<'a> {
    old: Vec<&'a Contract>,
    later: BTreeMap<(Date, Price), Vec<&'a Contract>>,
    /// The later strikes of the old expiries that are neither round nor on the old ladder's step.
    odd: BTreeSet<(Date, Price)>,
    /// The old and the new lot.
    lots: Option<(Shares, Shares)>,
    rules: Rules,
}

impl<'a> Ladders<'a> {
    pub fn of(before: &'a [Contract], after: &'a [Contract], rules: Rules) -> Self {
        let mut later: BTreeMap<(Date, Price), Vec<&Contract>> = BTreeMap::new();
        for new in after {
            if let Some(strike) = new.strike {
                later.entry((new.expiry, strike)).or_default().push(new);
            }
        }

        let old = options_of_shared_expiries(before, after);
        let old_strikes: BTreeSet<Price> = old.iter().filter_map(|old| old.strike).collect();
        let step = commonest_gap(old_strikes.iter().copied()).and_then(|gap| Price::new(gap).ok());
        let old_expiries: BTreeSet<Date> = old.iter().map(|old| old.expiry).collect();
        let odd = later
            .keys()
            .copied()
            .filter(|(expiry, _)| old_expiries.contains(expiry))
            .filter(|&(_, strike)| {
                !is_round(strike) && !step.is_some_and(|step| strike.is_multiple_of(step))
            })
            .collect();

        Self { old, later, odd, lots: lots_of_one_expiry(before, after), rules }
    }

    fn new_strike(&self, old: &Contract, rule: Rule) -> Option<Price> {
        rule.new_price(old.strike?, self.rules.strike_tick)
    }

    /// The later contract at the strike where a rule puts an old one.
    fn became(&self, old: &Contract, rule: Rule) -> Option<&'a Contract> {
        let at_the_strike = self.later.get(&(old.expiry, self.new_strike(old, rule)?))?;
        at_the_strike.iter().copied().find(|new| new.option_type.covers(old.option_type))
    }

    /// How many thousandths of the open interest are not where a rule puts them. `None` unless both
    /// files give the open interest, and enough old options have some.
    fn interest_astray(&self, rule: Rule) -> Option<u32> {
        let held = self.old.iter().filter(|old| old.open_interest > Some(0));
        if held.take(FEWEST_HELD).count() < FEWEST_HELD {
            return None;
        }

        let mut astray = Decimal::ZERO;
        let mut all = Decimal::ZERO;
        for &old in &self.old {
            let shares = Decimal::from(old.open_interest?);
            let expected = rule.factor().map_or(shares, |factor| factor.on_shares(shares));
            let found = match self.became(old, rule) {
                Some(new) => Decimal::from(new.open_interest?),
                None => Decimal::ZERO,
            };
            astray += (expected - found).abs();
            all = all + expected + found;
        }
        (astray * Decimal::ONE_THOUSAND).checked_div(all)?.round().try_into().ok()
    }

    pub fn misfit(&self, rule: Rule) -> Misfit {
        let unmatched = self.old.iter().filter(|old| self.became(old, rule).is_none());
        let reached: BTreeSet<(Date, Price)> = self
            .old
            .iter()
            .filter_map(|old| Some((old.expiry, self.new_strike(old, rule)?)))
            .collect();
        Misfit {
            unmatched_held: unmatched.clone().filter(|old| old.open_interest > Some(0)).count(),
            stray: self.odd.difference(&reached).count(),
            unmatched: unmatched.count(),
            interest_astray: self.interest_astray(rule),
        }
    }

    /// How many of the odd later strikes a rule fails to give, if that is most of them.
    pub fn mostly_stray(&self, rule: Rule) -> Option<usize> {
        let stray = self.misfit(rule).stray;
        (stray >= FEWEST_STRAYS && stray * 2 > self.odd.len()).then_some(stray)
    }

    /// Whether the later file has at least nine tenths as many options, and so is no mere extract.
    pub fn later_is_as_full(&self) -> bool {
        self.later.values().map(Vec::len).sum::<usize>() * 10 >= self.old.len() * 9
    }

    fn reading(&self, rule: Rule) -> LadderReading {
        LadderReading { rule, misfit: self.misfit(rule) }
    }

    /// The rules that may have moved the ladder, the best first.
    fn readings(&self) -> Vec<LadderReading> {
        let mut old = Strikes::new();
        for contract in &self.old {
            if let Some(strike) = contract.strike {
                old.entry(contract.expiry).or_default().insert(strike);
            }
        }
        let mut later = Strikes::new();
        for &(expiry, strike) in self.later.keys() {
            later.entry(expiry).or_default().insert(strike);
        }

        let mut readings: Vec<LadderReading> = Vec::new();
        for moves in search::guesses(&old, &later, self.rules.strike_tick) {
            if let StrikeMovement::By(rule) = terms::movement_behind(&moves, self.lots, self.rules)
                && readings.iter().all(|known| known.rule != rule)
            {
                readings.push(self.reading(rule));
            }
        }
        readings.sort_by_key(|reading| reading.misfit);
        readings
    }

    /// The reading that fits best, which may be that nothing moved.
    pub fn best_reading(&self) -> LadderReading {
        let unmoved = self.reading(Rule::NO_CHANGE);
        match self.readings().first() {
            Some(&best) if best.misfit < unmoved.misfit => best,
            _ => unmoved,
        }
    }

    /// The readings that find three quarters of the old options, and do clearly better than no move
    /// at all. Those that take the open interest along come first.
    fn readings_better_than(&self, unmoved: Misfit) -> Vec<LadderReading> {
        let mut readings = self.readings();
        readings.retain(|&LadderReading { misfit, .. }| {
            self.finds_most(misfit)
                && (unmoved.is_far_worse_than(misfit) || misfit.takes_interest_along(unmoved))
        });
        readings.sort_by_key(|reading| !reading.misfit.takes_interest_along(unmoved));
        readings
    }

    /// Whether a reading leaves at most a quarter of the old options unmatched.
    fn finds_most(&self, misfit: Misfit) -> bool {
        misfit.unmatched * 4 <= self.old.len()
    }

    /// Which way the ladder went. Strikes come and go at its ends, which looks like a dividend of
    /// whole steps. So a move counts only if most old strikes are gone, or if the open interest
    /// went along.
    pub fn movement(&self) -> StrikeMovement {
        if self.old.is_empty() {
            return StrikeMovement::Unknown;
        }
        let unmoved = self.misfit(Rule::NO_CHANGE);
        if unmoved.is_in_place() {
            return StrikeMovement::Stayed;
        }

        let looks_moved = unmoved.unmatched * 2 > self.old.len() || unmoved.stray >= FEWEST_STRAYS;
        let readings = self.readings_better_than(unmoved);
        let Some(&LadderReading { rule, misfit: best }) = readings.first() else {
            return if looks_moved { StrikeMovement::Unknown } else { StrikeMovement::Stayed };
        };

        // The strikes fit a move, but the open interest fits as well where it was.
        let knows_interest = unmoved.interest_astray.is_some() && best.interest_astray.is_some();
        if !looks_moved && knows_interest && unmoved.interest_astray <= best.interest_astray {
            return StrikeMovement::Stayed;
        }

        // Unless the open interest went along, the strikes alone must leave no doubt.
        let has_an_equal = readings.get(1).is_some_and(|next| next.misfit == best);
        let is_in_doubt = has_an_equal || (knows_interest && best.unmatched > 0);
        let is_shown = best.takes_interest_along(unmoved)
            || (looks_moved && !is_in_doubt && self.is_beyond_chance(rule, best));
        if is_shown && self.gives_the_odd_strikes(rule, best) {
            StrikeMovement::By(rule)
        } else {
            StrikeMovement::Unknown
        }
    }

    /// Fresh strikes are round, so a shift by whole steps fits most ladders somewhere. A reading
    /// must also give odd strikes or a new lot, or else fit without a flaw.
    fn is_beyond_chance(&self, rule: Rule, misfit: Misfit) -> bool {
        let gives_the_lot = self.lots.is_none_or(|(old, new)| rule.lot(old) == Some(new));
        let is_lot_new = self.lots.is_some_and(|(old, new)| old != new);
        self.odd.len() >= misfit.stray + FEWEST_STRAYS
            || (gives_the_lot && (is_lot_new || misfit.unmatched == 0))
    }

    /// Whether a rule gives the odd later strikes, but for one in twenty. A dividend with a factor
    /// can be made to fit a ladder that is a step off, so such a rule must give every one.
    fn gives_the_odd_strikes(&self, rule: Rule, misfit: Misfit) -> bool {
        let has_both = rule.dividend().is_some() && rule.factor().is_some();
        misfit.stray == 0 || (!has_both && misfit.stray * 20 <= self.odd.len())
    }

    /// Which of two rules the exchange applied: the action with its dividend, or without. `None` if
    /// the ladders do not show it. Round strikes come and go, so they count only if the two files
    /// are near in time.
    pub fn dividend_ruling(
        &self,
        deducted: Rule,
        left_alone: Rule,
        are_files_near: bool,
    ) -> Option<Ruling> {
        let with = self.misfit(deducted);
        let without = self.misfit(left_alone);

        // The exchange lists no fresh strike at an odd figure, so one that is listed was adjusted.
        let only_the_dividend_makes_odd_strikes = left_alone.changes_nothing()
            && self.moved_to_odd_strikes(deducted).next().is_some()
            && self.moved_to_odd_strikes(left_alone).next().is_none();

        let (shows_deducted, shows_left_alone) = if only_the_dividend_makes_odd_strikes {
            let has_arrived =
                self.moved_to_odd_strikes(deducted).any(|old| self.became(old, deducted).is_some());
            // Any other odd strikes would mean that another amount was deducted.
            let has_stayed = self.odd.is_empty() && without.unmatched * 2 < self.old.len();
            (has_arrived, has_stayed)
        } else if are_files_near {
            (self.is_clearly_better(with, without), self.is_clearly_better(without, with))
        } else {
            return None;
        };

        match (shows_deducted, shows_left_alone) {
            (true, false) => Some(Ruling::Adjusted),
            (false, true) => Some(Ruling::LeftAlone),
            (true, true) | (false, false) => None,
        }
    }

    fn is_clearly_better(&self, better: Misfit, worse: Misfit) -> bool {
        worse.is_far_worse_than(better) && self.finds_most(better)
    }

    /// The old options that a rule moves to a strike that is not round.
    fn moved_to_odd_strikes(&self, rule: Rule) -> impl Iterator<Item = &'a Contract> {
        let options = self.old.iter().copied();
        options.filter(move |old| self.new_strike(old, rule).is_some_and(|new| !is_round(new)))
    }
}
