//! Signs that a book as a whole has been adjusted, for when that is not known beforehand.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::LaterBook;
use crate::adjust::{Outcome, Rule};
use crate::model::{Date, OptionType, Position, Price, Scenario, Shares};

/// Above zero if a book's first positions show it to be adjusted. An old book has hardly a position that fits only the
/// new contracts, while an adjusted one may have many that were missed, so the first sort weighs more.
pub fn leaning(positions: &[Position], outcome: &Outcome) -> i64 {
    const ENOUGH: usize = 500;
    const NEW: i64 = 4;
    let lean = |held: &Position| {
        let expiry = outcome.expiry(held.expiry)?;
        let is_old = expiry.rung(held.strike).is_some();
        let is_new = held.strike.is_none()
            || expiry.rungs.iter().any(|rung| rung.new_strike() == held.strike);
        if held.strike.is_some() && is_old != is_new {
            return Some(if is_new { NEW } else { -1 });
        }
        let fits = |lot: Shares| held.quantity.get() % lot.get() == 0;
        match (fits(expiry.old_lot?), fits(expiry.new_lot?)) {
            (false, true) => Some(NEW),
            (true, false) => Some(-1),
            _ => None,
        }
    };
    positions.iter().take(ENOUGH).filter_map(lean).sum()
}

/// Whether a later book has a dividend off its strikes that the exchange leaves alone. Such a book
/// has a day's trades in it more often than not, so a mere difference shows nothing.
pub fn has_dividend_off(scenario: &Scenario, dividend: Decimal, later: &LaterBook) -> bool {
    let deduction = Rule::Adjust { dividend: Some(dividend), factor: None };
    let (old, new) = (options_in(&scenario.positions), options_in(&later.positions));
    let listed: BTreeSet<Price> =
        scenario.contracts.iter().filter_map(|contract| contract.strike).collect();

    let (mut stayed, mut moved) = (0, 0);
    for &holding in &old {
        if new.contains(&holding) {
            stayed += 1;
            continue;
        }
        let (rest, strike) = holding;
        let Some(lower) = deduction.new_price(strike, scenario.rules.strike_tick) else { continue };
        if !new.contains(&(rest, lower)) {
            continue;
        }

        // One position that moved to a listed strike may have been rolled there by a trade.
        if !old.contains(&(rest, lower)) && (!later.has_trades || !listed.contains(&lower)) {
            return true;
        }
        moved += 1;
    }

    // Where strikes step by the dividend, each position lands on its neighbour's, so count those too.
    let shifted = old.iter().filter(|&&(rest, strike)| {
        deduction
            .new_price(strike, scenario.rules.strike_tick)
            .is_some_and(|lower| new.contains(&(rest, lower)))
    });
    moved > 0 && shifted.count() > stayed
}

/// An option's expiry, type and quantity, and its strike. The account is left out, since two books
/// may name theirs differently.
type Holding = ((Date, OptionType, i64), Price);

fn options_in(positions: &[Position]) -> HashSet<Holding, RandomState> {
    let open = positions.iter().filter(|held| held.quantity.get() != 0);
    open.filter_map(|held| {
        Some(((held.expiry, held.option_type, held.quantity.get()), held.strike?))
    })
    .collect()
}
