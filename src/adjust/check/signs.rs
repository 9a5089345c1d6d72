//! Signs that a book as a whole has been adjusted, for when that is not known beforehand.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::LaterBook;
use crate::adjust::{Outcome, Rule};
use crate::model::{Date, OptionType, Position, Price, Scenario};

/// So many of a book's first positions are enough to tell by.
const POSITIONS_WEIGHED: usize = 500;

// An old book has hardly a position that fits only the new contracts, while an adjusted one may
// have many that were missed. So a sign of the new contracts weighs more.
const FITS_ONLY_NEW: i64 = 4;
const FITS_ONLY_OLD: i64 = -1;

/// A score that is above zero if a book's first positions show it to be adjusted.
pub fn adjusted_book_score(positions: &[Position], outcome: &Outcome) -> i64 {
    positions.iter().take(POSITIONS_WEIGHED).filter_map(|held| weigh(held, outcome)).sum()
}

/// What a position's strike shows, or else its quantity. `None` if neither tells old from new.
fn weigh(held: &Position, outcome: &Outcome) -> Option<i64> {
    let expiry = outcome.expiry(held.expiry)?;
    if held.strike.is_some() {
        let is_old_strike = expiry.rung(held.strike).is_some();
        let is_new_strike = expiry.rungs.iter().any(|rung| rung.new_strike() == held.strike);
        if is_old_strike != is_new_strike {
            return Some(if is_new_strike { FITS_ONLY_NEW } else { FITS_ONLY_OLD });
        }
    }

    let is_old_lots = held.quantity.get() % expiry.old_lot?.get() == 0;
    let is_new_lots = held.quantity.get() % expiry.new_lot?.get() == 0;
    if is_old_lots == is_new_lots {
        return None;
    }
    Some(if is_new_lots { FITS_ONLY_NEW } else { FITS_ONLY_OLD })
}

/// Whether a later book has an option at a strike that was held, less a dividend. Unlike
/// [`has_dividend_off`], this sees a position that also traded, but it is not proof by itself.
pub(super) fn has_strike_lower_by(
    dividend: Decimal,
    scenario: &Scenario,
    later: &LaterBook,
) -> bool {
    let deduction = Rule::Adjust { dividend: Some(dividend), factor: None };
    let held: BTreeSet<Price> = scenario.positions.iter().filter_map(|held| held.strike).collect();
    let mut lowered: BTreeSet<Price> = held
        .iter()
        .filter_map(|&strike| deduction.new_price(strike, scenario.rules.strike_tick))
        .collect();

    // Under a dividend of 10, a strike of 2,490 shows nothing if it was held beside 2,500.
    lowered.retain(|strike| !held.contains(strike));
    later.positions.iter().filter_map(|held| held.strike).any(|strike| lowered.contains(&strike))
}

/// Whether a later book has taken this dividend off its strikes. The book may have a day's trades
/// in it, so a mere difference shows nothing: an old position must be found lower by the dividend.
pub fn has_dividend_off(scenario: &Scenario, dividend: Decimal, later: &LaterBook) -> bool {
    let deduction = Rule::Adjust { dividend: Some(dividend), factor: None };
    let tick = scenario.rules.strike_tick;
    let old = options_in(&scenario.positions);
    let new = options_in(&later.positions);
    let listed: BTreeSet<Price> =
        scenario.contracts.iter().filter_map(|contract| contract.strike).collect();

    let mut stayed = 0;
    for option in &old {
        if new.contains(option) {
            stayed += 1;
            continue;
        }
        let Some(lower) = option.moved(deduction, tick) else { continue };
        if !new.contains(&lower) {
            continue;
        }

        // One position that moved to a listed strike may have been rolled there by a trade.
        let may_be_rolled = later.has_trades && listed.contains(&lower.strike);
        if !old.contains(&lower) && !may_be_rolled {
            return true;
        }
    }

    // Where strikes step by the dividend, each position lands on its neighbour's. The deduction then
    // shows only in that more positions are found at the lower strike than at their own.
    let lowered = old.iter().filter_map(|option| option.moved(deduction, tick));
    let found_lower = lowered.filter(|lower| new.contains(lower)).count();
    found_lower > stayed
}

/// An option position without its account, since two books may name theirs differently.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OptionHeld {
    expiry: Date,
    option_type: OptionType,
    quantity: i64,
    strike: Price,
}

impl OptionHeld {
    /// `None` for a future.
    fn of(held: &Position) -> Option<Self> {
        Some(Self {
            expiry: held.expiry,
            option_type: held.option_type,
            quantity: held.quantity.get(),
            strike: held.strike?,
        })
    }

    fn moved(self, rule: Rule, tick: Price) -> Option<Self> {
        Some(Self { strike: rule.new_price(self.strike, tick)?, ..self })
    }
}

fn options_in(positions: &[Position]) -> HashSet<OptionHeld, RandomState> {
    positions.iter().filter(|held| held.quantity.get() != 0).filter_map(OptionHeld::of).collect()
}
