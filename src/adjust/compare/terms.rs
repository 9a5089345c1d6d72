//! The simplest dividend or factor that turns old strikes into new ones. Strikes show the terms
//! only to the tick, so a dividend of 3.22 comes out as 3.20.

use std::cmp::Reverse;

use rust_decimal::{Decimal, RoundingStrategy};

use super::Movement;
use crate::adjust::{Factor, Rule, round};
use crate::model::{Price, Rules, Shares};

/// The smaller side of a bonus's or a split's ratio is hardly ever larger.
const LARGEST_SMALL_SIDE: u32 = 25;
const FACTOR_DECIMALS: u32 = 6;

/// An old strike, and what it became.
pub type Move = (Price, Price);
type Figures = (Decimal, Decimal);

/// A few moves may be of tokens that were used again, so the rule that gives the most wins. Among
/// equals it is one that gives the new lot, and then the simplest.
pub fn behind(moves: &[Move], lots: Option<(Shares, Shares)>, rules: Rules) -> Movement {
    if moves.iter().filter(|(old, new)| old == new).count() * 2 >= moves.len() {
        return Movement::Stayed;
    }
    let mut moves = moves.to_vec();
    moves.sort_unstable();
    moves.dedup();

    let given_by = |rule: Rule| count_given(&moves, rule, rules.strike_tick);
    let best = candidates(&moves, lots, rules).into_iter().min_by_key(|&rule| {
        let gives_the_lot = lots.is_some_and(|(old, new)| rule.lot(old) == Some(new));
        (Reverse(given_by(rule)), !gives_the_lot)
    });
    best.filter(|&rule| given_by(rule) * 4 >= moves.len() * 3)
        .map_or(Movement::Unexplained, Movement::By)
}

/// How many of the moves a rule gives.
pub fn count_given(moves: &[Move], rule: Rule, tick: Price) -> usize {
    moves.iter().filter(|&&(old, new)| rule.new_price(old, tick) == Some(new)).count()
}

/// The simplest first.
fn candidates(moves: &[Move], lots: Option<(Shares, Shares)>, rules: Rules) -> Vec<Rule> {
    let moves: Vec<Figures> = moves.iter().map(|(old, new)| (old.value(), new.value())).collect();
    let fall = median(moves.iter().map(|(old, new)| old - new));
    let ratio = median(moves.iter().map(|(old, new)| old / new));
    let (by_factor, tick) =
        (|factor| Rule::Adjust { dividend: None, factor: Some(factor) }, rules.strike_tick.value());

    let mut all = Vec::new();
    if fall > Decimal::ZERO {
        all.push(Rule::Adjust { dividend: Some(fall), factor: None });
    }
    all.extend(simple_ratios_near(ratio, rules).into_iter().map(by_factor));
    all.extend(rights_factors(&moves, ratio, lots, tick).into_iter().map(by_factor));

    // With a dividend too, only the gaps between strikes show the ratio.
    let far_apart = moves.iter().zip(moves.iter().skip(moves.len() / 2));
    let slope =
        median(far_apart.filter_map(|(low, high)| (high.0 - low.0).checked_div(high.1 - low.1)));
    for factor in simple_ratios_near(slope, rules) {
        let amounts = dividends_before(&moves, factor.value(), tick).into_iter();
        all.extend(
            amounts.map(|amount| Rule::Adjust { dividend: Some(amount), factor: Some(factor) }),
        );
    }
    all
}

/// Zero where there are none.
fn median(figures: impl Iterator<Item = Decimal>) -> Decimal {
    let mut figures: Vec<Decimal> = figures.collect();
    figures.sort_unstable();
    figures.get(figures.len() / 2).copied().unwrap_or_default()
}

/// The factors of bonuses, splits and consolidations within a twentieth of a ratio.
fn simple_ratios_near(ratio: Decimal, rules: Rules) -> Vec<Factor> {
    let mut factors = Vec::new();
    for small in (1..=LARGEST_SMALL_SIDE).map(Decimal::from).filter(|_| ratio > Decimal::ZERO) {
        let exact = if ratio >= Decimal::ONE {
            (ratio * small).round() / small
        } else {
            small / (small / ratio).round()
        };
        let is_near = (exact - ratio).abs() * Decimal::from(20) <= ratio && exact != Decimal::ONE;
        let factor =
            Factor::given(round::to_places(exact, rules.factor_decimals.get()), false).ok();
        factors.extend(factor.filter(|factor| is_near && !factors.contains(factor)));
    }
    factors
}

/// The factors that give the strikes, and then those that give the lot as well.
fn rights_factors(
    moves: &[Figures],
    ratio: Decimal,
    lots: Option<(Shares, Shares)>,
    tick: Decimal,
) -> Vec<Factor> {
    let (half_a_tick, half) = (tick / Decimal::TWO, Decimal::new(5, 1));
    let (mut low, mut high) = (Decimal::ZERO, Decimal::ONE);
    for (old, new) in
        moves.iter().filter(|(old, new)| (old / ratio - new).abs() <= tick * Decimal::TEN)
    {
        (low, high) = (low.max((new - half_a_tick) / old), high.min((new + half_a_tick) / old));
    }

    let mut factors = roundest_between(low, high, FACTOR_DECIMALS);
    if let Some((old, new)) = lots.map(|(old, new)| (old.value(), new.value())) {
        factors.extend(roundest_between(
            low.max(old / (new + half)),
            high.min(old / (new - half)),
            FACTOR_DECIMALS,
        ));
    }
    factors.retain(|&factor| factor < Decimal::ONE);
    factors.into_iter().filter_map(|factor| Factor::given(factor, true).ok()).collect()
}

/// The dividends that give the strikes if a factor follows them.
fn dividends_before(moves: &[Figures], factor: Decimal, tick: Decimal) -> Vec<Decimal> {
    let rests = moves.iter().map(|(old, new)| old - new * factor);
    let (usual, reach) = (median(rests.clone()), tick * factor / Decimal::TWO);
    let (mut low, mut high) = (Decimal::ZERO, usual + reach);
    for rest in rests.filter(|rest| (rest - usual).abs() <= reach * Decimal::TWO) {
        (low, high) = (low.max(rest - reach), high.min(rest + reach));
    }
    roundest_between(low, high, 2)
}

/// The first figure above `low` with no decimals, with one, and so on, as far as they are up to `high`.
fn roundest_between(low: Decimal, high: Decimal, most_decimals: u32) -> Vec<Decimal> {
    let above = |places| {
        low.round_dp_with_strategy(places, RoundingStrategy::ToZero) + Decimal::new(1, places)
    };
    (0..=most_decimals).map(above).filter(|&figure| figure <= high).collect()
}
