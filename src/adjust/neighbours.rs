//! Terms near to those in hand: the next usual ratios, other amounts, other factors.

use rust_decimal::Decimal;

use super::round;
use crate::model::{Action, Kind, Part, Price, Ratio};

const EACH_SIDE: usize = 4;

const BONUSES: [(u32, u32); 13] = [
    (1, 10),
    (1, 5),
    (1, 4),
    (1, 3),
    (2, 5),
    (1, 2),
    (2, 3),
    (1, 1),
    (3, 2),
    (2, 1),
    (3, 1),
    (4, 1),
    (5, 1),
];
const SPLITS: [(u32, u32); 5] = [(10, 5), (5, 2), (4, 1), (10, 2), (10, 1)];
const CONSOLIDATIONS: [(u32, u32); 3] = [(1, 10), (2, 10), (5, 10)];

fn ratio(&(a, b): &(u32, u32)) -> Option<Ratio> {
    Ratio::new(a.into(), b.into()).ok()
}

/// What the terms of one kind are ordered by.
fn size(part: Part) -> Decimal {
    match part {
        Part::Bonus(ratio) => Decimal::ONE + ratio.a() / ratio.b(),
        Part::Split(ratio) | Part::Consolidation(ratio) | Part::Rights(ratio, _) => {
            ratio.a() / ratio.b()
        }
        Part::Factor(_, factor) => factor,
        Part::Dividend(amount) => amount.value(),
        Part::Merger | Part::Demerger => Decimal::ZERO,
    }
}

/// Other terms of the same kind, the smallest first.
fn others(part: Part) -> Vec<Part> {
    let ratios = |all: &[(u32, u32)], make: fn(Ratio) -> Part| {
        all.iter().filter_map(ratio).map(make).collect()
    };
    match (part.kind(), part) {
        (Kind::Bonus, _) => ratios(&BONUSES, Part::Bonus),
        (Kind::Split, _) => ratios(&SPLITS, Part::Split),
        (Kind::Consolidation, _) => ratios(&CONSOLIDATIONS, Part::Consolidation),
        (_, Part::Factor(kind, factor)) => [-20, -10, -5, -1, 1, 5, 10, 20]
            .map(|thousandths| Part::Factor(kind, factor + Decimal::new(thousandths, 3)))
            .into(),
        (_, Part::Dividend(amount)) => {
            let scaled = |percent| {
                round::to_tick(amount.value() * Decimal::new(percent, 2), Price::paise(5))
            };
            [25, 50, 75, 90, 110, 125, 150, 200]
                .into_iter()
                .filter_map(scaled)
                .map(Part::Dividend)
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The action with its first part a few steps smaller, and a few steps larger.
pub fn around(action: &Action) -> (Vec<Action>, Vec<Action>) {
    let Some((&first, rest)) = action.parts().split_first() else { return Default::default() };
    let mut all = others(first);
    all.dedup();
    let with = |&part: &Part| Action::new([&[part], rest].concat()).ok();
    let mut smaller: Vec<Action> =
        all.iter().filter(|other| size(**other) < size(first)).filter_map(with).collect();
    smaller.drain(..smaller.len().saturating_sub(EACH_SIDE));
    (
        smaller,
        all.iter()
            .filter(|other| size(**other) > size(first))
            .filter_map(with)
            .take(EACH_SIDE)
            .collect(),
    )
}

/// Common actions, for a symbol that has none to vary. A dividend and a rights issue need its price.
pub fn common(price: Option<Price>) -> Vec<Action> {
    let share =
        |percent| round::to_tick(price?.value() * Decimal::new(percent, 2), Price::paise(50));
    let parts = [
        ratio(&(1, 2)).map(Part::Bonus),
        ratio(&(1, 1)).map(Part::Bonus),
        ratio(&(2, 1)).map(Part::Bonus),
        ratio(&(10, 2)).map(Part::Split),
        ratio(&(10, 1)).map(Part::Split),
        share(3).map(Part::Dividend),
        ratio(&(1, 5)).zip(share(80)).map(|(ratio, price)| Part::Rights(ratio, Some(price))),
    ];
    parts.into_iter().flatten().filter_map(|part| Action::new(vec![part]).ok()).collect()
}
