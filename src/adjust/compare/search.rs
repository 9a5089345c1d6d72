//! Which way a ladder went, where no tokens show it.
//!
//! Each later strike is tried as what one old strike became. If 500 became 400, every strike was
//! either scaled by 0.8, as by a factor, or lowered by 100, as by a dividend. The best guesses are
//! those that bring the most other old strikes onto later ones.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::terms::Move;
use crate::model::{Date, Price};

/// The strikes of each expiry.
pub type Strikes = BTreeMap<Date, BTreeSet<Price>>;

/// So many of the best guesses are weighed in full.
const MOST_GUESSES: usize = 8;

/// The moves of the likeliest guesses, the best first. Only the expiry with the most old strikes is
/// searched, and a guess must place more than half of them.
pub fn guesses(old: &Strikes, later: &Strikes, tick: Price) -> Vec<Vec<Move>> {
    let in_both = old.iter().filter_map(|(expiry, old)| Some((old, later.get(expiry)?)));
    let Some((old, later)) = in_both.max_by_key(|(old, _)| old.len()) else { return Vec::new() };

    // The guesses start from two old strikes, since either may have been withdrawn.
    let anchors =
        [old.len() / 2, old.len() * 3 / 4].into_iter().filter_map(|at| old.iter().nth(at));
    let mut guesses = Vec::new();
    for anchor in anchors {
        for became in later.iter().filter(|&became| became != anchor) {
            let from = anchor.value();
            let to = became.value();
            guesses.push(moves(old, later, tick, |strike| strike * to / from));
            if to < from {
                guesses.push(moves(old, later, tick, |strike| strike - from + to));
            }
        }
    }

    guesses.retain(|moves| moves.len() * 2 > old.len());
    guesses.sort_by(|a, b| b.len().cmp(&a.len()).then_with(|| a.cmp(b)));
    guesses.dedup();
    guesses.truncate(MOST_GUESSES);
    guesses
}

/// Each old strike that a guess brings within two ticks of a later one, with that one. Both sets
/// are walked upwards together, so no later strike is taken twice.
fn moves(
    old: &BTreeSet<Price>,
    later: &BTreeSet<Price>,
    tick: Price,
    guess: impl Fn(Decimal) -> Decimal,
) -> Vec<Move> {
    let reach = tick.value() * Decimal::TWO;
    let mut later = later.iter().peekable();
    let mut moves = Vec::new();
    for &strike in old {
        let expected = guess(strike.value());
        while later.next_if(|new| new.value() < expected - reach).is_some() {}
        if let Some(&new) = later.next_if(|new| new.value() <= expected + reach) {
            moves.push((strike, new));
        }
    }
    moves
}
