//! Terms near to those in hand: the next usual ratios, other amounts, other factors.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::round;
use crate::model::{Action, ActionKind, ActionPart, Price, Ratio};

/// How many smaller terms are offered, and how many larger.
const EACH_SIDE: usize = 4;

// The ratios that companies usually choose, from the smallest factor to the largest.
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

/// A number by which two terms of one kind are compared, such as 1.5 for a bonus of 1:2.
fn size(part: ActionPart) -> Decimal {
    match part {
        ActionPart::Bonus(ratio) => Decimal::ONE + ratio.a() / ratio.b(),
        ActionPart::Split(ratio)
        | ActionPart::Consolidation(ratio)
        | ActionPart::Rights(ratio, _) => ratio.a() / ratio.b(),
        ActionPart::Factor(_, factor) => factor,
        ActionPart::Dividend(amount) => amount.value(),
        ActionPart::Merger | ActionPart::Demerger => Decimal::ZERO,
    }
}

fn parts_with(ratios: &[(u32, u32)], part_of: fn(Ratio) -> ActionPart) -> Vec<ActionPart> {
    ratios.iter().filter_map(ratio).map(part_of).collect()
}

/// Other terms of the same kind, the smallest first.
fn other_terms(part: ActionPart) -> Vec<ActionPart> {
    match part {
        ActionPart::Bonus(_) | ActionPart::Factor(ActionKind::Bonus, _) => {
            parts_with(&BONUSES, ActionPart::Bonus)
        }
        ActionPart::Split(_) | ActionPart::Factor(ActionKind::Split, _) => {
            parts_with(&SPLITS, ActionPart::Split)
        }
        ActionPart::Consolidation(_) | ActionPart::Factor(ActionKind::Consolidation, _) => {
            parts_with(&CONSOLIDATIONS, ActionPart::Consolidation)
        }
        ActionPart::Factor(kind, factor) => [-20, -10, -5, -1, 1, 5, 10, 20]
            .map(|thousandths| ActionPart::Factor(kind, factor + Decimal::new(thousandths, 3)))
            .into(),
        ActionPart::Dividend(amount) => [25, 50, 75, 90, 110, 125, 150, 200]
            .into_iter()
            .filter_map(|percent| round::percent_to_tick(amount, percent, Price::from_paise(5)))
            .map(ActionPart::Dividend)
            .collect(),
        ActionPart::Rights(..) | ActionPart::Merger | ActionPart::Demerger => Vec::new(),
    }
}

/// The action with its first part a few steps smaller, and a few steps larger.
pub fn around(action: &Action) -> (Vec<Action>, Vec<Action>) {
    let Some((&first, rest)) = action.parts().split_first() else { return Default::default() };
    let mut others = other_terms(first);
    others.dedup();

    let mut smaller = Vec::new();
    let mut larger = Vec::new();
    for other in others {
        let Ok(varied) = Action::new([&[other], rest].concat()) else { continue };
        match size(other).cmp(&size(first)) {
            Ordering::Less => smaller.push(varied),
            Ordering::Greater => larger.push(varied),
            Ordering::Equal => {}
        }
    }

    smaller.drain(..smaller.len().saturating_sub(EACH_SIDE));
    larger.truncate(EACH_SIDE);
    (smaller, larger)
}

/// Common actions, for a symbol that has none to vary. Where its price is known, they include a
/// dividend of 3% of it, and a rights issue at 80%.
pub fn common(price: Option<Price>) -> Vec<Action> {
    let mut parts = parts_with(&[(1, 2), (1, 1), (2, 1)], ActionPart::Bonus);
    parts.extend(parts_with(&[(10, 2), (10, 1)], ActionPart::Split));

    if let Some(price) = price {
        let tick = Price::from_paise(50);
        if let Some(amount) = round::percent_to_tick(price, 3, tick) {
            parts.push(ActionPart::Dividend(amount));
        }
        if let Some(issue_price) = round::percent_to_tick(price, 80, tick)
            && let Some(ratio) = ratio(&(1, 5))
        {
            parts.push(ActionPart::Rights(ratio, Some(issue_price)));
        }
    }
    parts.into_iter().filter_map(|part| Action::new(vec![part]).ok()).collect()
}
