//! The simplest dividend or factor that turns old strikes into new ones. Strikes show the terms
//! only to the tick, so a dividend of 3.22 comes out as 3.20.

use std::cmp::Reverse;
use std::ops::Range;

use rust_decimal::{Decimal, RoundingStrategy};

use super::StrikeMovement;
use crate::adjust::{Factor, Rule, round};
use crate::model::{Price, Rules, Shares};

/// A bonus's or a split's factor is a simple fraction, such as 4/3. The smaller of its two numbers
/// is hardly ever above this.
const LARGEST_SMALL_SIDE: u32 = 25;
const MOST_FACTOR_DECIMALS: u32 = 6;
const MOST_DIVIDEND_DECIMALS: u32 = 2;

/// An old strike, and what it became.
pub type Move = (Price, Price);

/// A move as plain numbers, for arithmetic.
#[derive(Clone, Copy)]
struct MoveInRupees {
    old: Decimal,
    new: Decimal,
}

/// What best explains some moves, given the old and new lot where both are known.
///
/// A few moves may be of tokens that were used again, so no rule need give them all. The strikes
/// stayed if half of them did. Otherwise the rule that gives the most moves wins, if that is three
/// quarters of them. Among equals it is one that gives the new lot, and then the simplest.
pub fn movement_behind(
    moves: &[Move],
    lots: Option<(Shares, Shares)>,
    rules: Rules,
) -> StrikeMovement {
    let unmoved = moves.iter().filter(|(old, new)| old == new).count();
    if unmoved * 2 >= moves.len() {
        return StrikeMovement::Stayed;
    }

    let mut moves = moves.to_vec();
    moves.sort_unstable();
    moves.dedup();

    let tick = rules.strike_tick;
    let best = candidates(&moves, lots, rules).into_iter().min_by_key(|&rule| {
        let explained = count_explained(&moves, rule, tick);
        let gives_all = explained == moves.len();
        let gives_the_lot = lots.is_some_and(|(old, new)| rule.lot(old) == Some(new));

        // A rule that is fitted to the strikes can follow a bonus's odd ones too. So it beats a simple
        // one that gives the lot and enough of the moves only by giving them all.
        let is_plausible =
            gives_all || (!is_fitted(rule) && gives_the_lot && is_enough(explained, &moves));
        Reverse((gives_all, is_plausible, explained, gives_the_lot))
    });
    match best {
        Some(rule) if is_enough(count_explained(&moves, rule, tick), &moves) => {
            StrikeMovement::By(rule)
        }
        _ => StrikeMovement::Unexplained,
    }
}

/// Whether a rule has a figure that may be anything: a rights factor, or a dividend beside a factor.
fn is_fitted(rule: Rule) -> bool {
    rule.factor().is_some_and(|factor| factor.multiplies_prices || rule.dividend().is_some())
}

fn is_enough(explained: usize, moves: &[Move]) -> bool {
    explained * 4 >= moves.len() * 3
}

/// How many of the moves a rule gives.
pub fn count_explained(moves: &[Move], rule: Rule, tick: Price) -> usize {
    moves.iter().filter(|&&(old, new)| rule.new_price(old, tick) == Some(new)).count()
}

/// The rules that may give these moves, the simplest first: a dividend, a bonus or split, a rights
/// issue, and a dividend with a bonus or split.
fn candidates(moves: &[Move], lots: Option<(Shares, Shares)>, rules: Rules) -> Vec<Rule> {
    let moves: Vec<MoveInRupees> = moves
        .iter()
        .map(|(old, new)| MoveInRupees { old: old.value(), new: new.value() })
        .collect();
    let tick = rules.strike_tick.value();
    let mut candidates = Vec::new();

    let fall = median(moves.iter().map(|moved| moved.old - moved.new));
    if fall > Decimal::ZERO {
        candidates.push(Rule::Adjust { dividend: Some(fall), factor: None });
    }

    let ratio = median(moves.iter().map(|moved| moved.old / moved.new));
    let mut factors = simple_ratios_near(ratio, rules);
    factors.extend(rights_factors(&moves, lots, tick));
    for factor in factors {
        candidates.push(Rule::Adjust { dividend: None, factor: Some(factor) });
    }

    // A dividend leaves the gap between two strikes as it is, so old gap ÷ new gap is the factor
    // alone. Each strike is paired with the one half a ladder above it.
    let far_apart = moves.iter().zip(moves.iter().skip(moves.len() / 2));
    let gap_ratios =
        far_apart.filter_map(|(low, high)| (high.old - low.old).checked_div(high.new - low.new));
    for factor in simple_ratios_near(median(gap_ratios), rules) {
        for amount in dividends_before(&moves, factor.value(), tick) {
            candidates.push(Rule::Adjust { dividend: Some(amount), factor: Some(factor) });
        }
    }
    candidates
}

/// The middle figure, or zero where there are none.
fn median(figures: impl Iterator<Item = Decimal>) -> Decimal {
    let mut figures: Vec<Decimal> = figures.collect();
    figures.sort_unstable();
    figures.get(figures.len() / 2).copied().unwrap_or_default()
}

/// The factors of bonuses, splits and consolidations within a twentieth of a ratio.
fn simple_ratios_near(ratio: Decimal, rules: Rules) -> Vec<Factor> {
    if ratio <= Decimal::ZERO {
        return Vec::new();
    }

    let mut factors = Vec::new();
    for small in (1..=LARGEST_SMALL_SIDE).map(Decimal::from) {
        let exact = if ratio >= Decimal::ONE {
            (ratio * small).round() / small
        } else {
            small / (small / ratio).round()
        };
        let is_near = (exact - ratio).abs() * Decimal::from(20) <= ratio && exact != Decimal::ONE;
        let rounded = round::to_places(exact, rules.factor_decimals.get());
        if is_near
            && let Ok(factor) = Factor::dividing(rounded)
            && !factors.contains(&factor)
        {
            factors.push(factor);
        }
    }
    factors
}

/// The rights factors that give the most strikes, and then those that give the lot as well.
fn rights_factors(
    moves: &[MoveInRupees],
    lots: Option<(Shares, Shares)>,
    tick: Decimal,
) -> Vec<Factor> {
    // Each new strike was rounded by half a tick at most, which bounds the factor.
    let half_a_tick = tick / Decimal::TWO;
    let ranges = moves
        .iter()
        .map(|&MoveInRupees { old, new }| (new - half_a_tick) / old..(new + half_a_tick) / old);
    let Range { start, end: mut high } = range_shared_by_most(ranges);

    // `roundest_between` leaves out its lower bound. Halves round up, so `start` itself gives the
    // strikes: begin just below it.
    let mut low = start - Decimal::new(1, 2 * MOST_FACTOR_DECIMALS);
    let mut factors = roundest_between(low, high, MOST_FACTOR_DECIMALS);

    // The new lot was rounded by half a share at most, which may bound it more closely.
    if let Some((old_lot, new_lot)) = lots {
        let half_a_share = Decimal::new(5, 1);
        low = low.max(old_lot.value() / (new_lot.value() + half_a_share));
        high = high.min(old_lot.value() / (new_lot.value() - half_a_share));
        factors.extend(roundest_between(low, high, MOST_FACTOR_DECIMALS));
    }

    factors.retain(|&factor| factor < Decimal::ONE);
    factors.into_iter().filter_map(|factor| Factor::multiplying(factor).ok()).collect()
}

/// The dividends that give the most strikes if they are deducted before this factor. Each move
/// implies an amount, give or take its rounding.
fn dividends_before(moves: &[MoveInRupees], factor: Decimal, tick: Decimal) -> Vec<Decimal> {
    let reach = tick * factor / Decimal::TWO;
    let implied = moves.iter().map(|moved| moved.old - moved.new * factor);
    let shared = range_shared_by_most(implied.map(|amount| amount - reach..amount + reach));
    roundest_between(shared.start.max(Decimal::ZERO), shared.end, MOST_DIVIDEND_DECIMALS)
}

/// The stretch that lies within the most of these ranges, so that one odd move cannot spoil it.
fn range_shared_by_most(ranges: impl Iterator<Item = Range<Decimal>>) -> Range<Decimal> {
    // Each bound comes with what it adds to the number of ranges that cover a figure.
    let mut bounds: Vec<(Decimal, i32)> =
        ranges.flat_map(|range| [(range.start, 1), (range.end, -1)]).collect();
    bounds.sort_unstable();

    let mut best = Range::default();
    let mut most_covering = 0;
    let mut covering = 0;
    for (&(start, step), &(end, _)) in bounds.iter().zip(bounds.iter().skip(1)) {
        covering += step;
        if covering > most_covering {
            most_covering = covering;
            best = start..end;
        }
    }
    best
}

/// The first figure above `low` with no decimals, with one, and so on, leaving out those above
/// `high`. From 3.17 to 3.22, with two decimals at most, they are 3.2 and 3.18.
fn roundest_between(low: Decimal, high: Decimal, most_decimals: u32) -> Vec<Decimal> {
    (0..=most_decimals)
        .map(|places| {
            low.round_dp_with_strategy(places, RoundingStrategy::ToZero) + Decimal::new(1, places)
        })
        .filter(|&figure| figure <= high)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn price(rupees: Decimal) -> Price {
        Price::new(rupees).unwrap()
    }

    /// The strikes from 2,000 to 2,490 under a rule, with the tenth put out by so many paise.
    fn read_back(rule: Rule, error_in_paise: i64) -> StrikeMovement {
        let rules = Rules::default();
        let mut moves: Vec<Move> = Vec::new();
        for old in (2_000..2_500).step_by(10).map(|rupees| price(rupees.into())) {
            moves.push((old, rule.new_price(old, rules.strike_tick).unwrap()));
        }
        moves[9].1 = price(moves[9].1.value() + Decimal::new(error_in_paise, 2));
        movement_behind(&moves, None, rules)
    }

    #[test]
    fn a_bonus_with_strikes_a_tick_low_is_not_taken_for_a_rights_issue() {
        let moves: Vec<Move> = [50, 100, 110, 120, 130, 140, 150, 160, 170, 180, 400, 410]
            .into_iter()
            .map(|old| {
                let is_odd = old >= 400 || old == 50;
                let new = Decimal::new(old * 50 - if is_odd { 5 } else { 0 }, 2);
                (price(old.into()), price(new))
            })
            .collect();

        let bonus = Rule::Adjust { dividend: None, factor: Factor::dividing(Decimal::TWO).ok() };
        let lots = Shares::try_from(250).ok().zip(Shares::try_from(500).ok());
        assert_eq!(movement_behind(&moves, lots, Rules::default()), StrikeMovement::By(bonus));
    }

    #[test]
    fn one_odd_strike_or_one_on_half_a_tick_does_not_hide_the_terms() {
        // 2,050 × 0.9695 is 1,987.475.
        let rights = Factor::multiplying(Decimal::new(9695, 4)).ok();
        let bonus = Factor::dividing(Decimal::new(15, 1)).ok();
        for rule in [
            Rule::Adjust { dividend: None, factor: rights },
            Rule::Adjust { dividend: Some(Decimal::TEN), factor: bonus },
        ] {
            for error in [0, 5, -5, 500] {
                assert_eq!(read_back(rule, error), StrikeMovement::By(rule), "{error}");
            }
        }
    }
}
