//! A value that the text may mean, and the one rule by which a field is chosen among them.
//!
//! Each candidate has a [`Standing`], and [`choose`] is the rule.

use std::fmt::Display;

use rust_decimal::Decimal;

use super::CircularItem;
use super::doubt::{CircularProblem, Seen};
use crate::model::Price;

/// A field keeps no more readings than this, since the arithmetic tries every combination of them.
pub const MOST_READINGS: usize = 8;

/// How firmly the text ties a value to a field, the weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Near the label, or a term of a sum.
    Loose,
    /// Labelled, but in a worked example or a remark about the past.
    Aside,
    /// Plainly labelled.
    Stated,
}

/// A value that is settled on, and the line that it was read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Located<T> {
    pub value: T,
    pub line: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Candidate<T> {
    pub value: T,
    pub line: usize,
    pub standing: Standing,
}

impl<T> Candidate<T> {
    pub fn stated(value: T, line: usize) -> Self {
        Self { value, line, standing: Standing::Stated }
    }

    pub fn is_loose(&self) -> bool {
        self.standing == Standing::Loose
    }

    pub fn is_stated(&self) -> bool {
        self.standing == Standing::Stated
    }

    /// Another value from the same place.
    pub fn with<U>(&self, value: U) -> Candidate<U> {
        Candidate { value, line: self.line, standing: self.standing }
    }
}

impl Candidate<Decimal> {
    pub fn as_price(&self) -> Option<Candidate<Price>> {
        Some(self.with(Price::new(self.value).ok()?))
    }
}

impl<T: Display> Candidate<T> {
    pub fn seen(&self) -> Seen {
        Seen::on_line(&self.value, self.line)
    }
}

/// Each value once, at its firmest and then earliest place, the firmest first.
pub fn distinct<T>(
    all: impl IntoIterator<Item = Candidate<T>>,
    same: impl Fn(&T, &T) -> bool,
) -> Vec<Candidate<T>> {
    let mut all: Vec<Candidate<T>> = all.into_iter().collect();
    all.sort_by_key(|candidate| std::cmp::Reverse(candidate.standing));

    let mut kept: Vec<Candidate<T>> = Vec::new();
    for candidate in all {
        if kept.len() < MOST_READINGS
            && !kept.iter().any(|earlier| same(&earlier.value, &candidate.value))
        {
            kept.push(candidate);
        }
    }
    kept
}

/// Chooses a field. `support` counts the notice's other figures (ratio, factor, lots, strikes) that a value
/// agrees with. A tie leaves the field empty, with a doubt.
///
/// A stated value always beats one that is not, so that a misprint is reported and not explained away. Among stated
/// values the best supported wins, and the others are reported. Any other value counts only if it has support.
pub fn choose<T: Clone + PartialEq + Display>(
    item: CircularItem,
    candidates: Vec<Candidate<T>>,
    support: impl Fn(&Candidate<T>) -> usize,
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<T>> {
    let all = distinct(candidates, T::eq);
    let rivals: Vec<&Candidate<T>> = if all.iter().any(Candidate::is_stated) {
        all.iter().filter(|candidate| candidate.is_stated()).collect()
    } else {
        all.iter().filter(|candidate| support(candidate) > 0).collect()
    };

    let Some(most_support) = rivals.iter().map(|rival| support(rival)).max() else {
        if let Some(aside) = all.iter().find(|candidate| candidate.standing == Standing::Aside) {
            doubts.push(CircularProblem::OnlyInExample { item, seen: aside.seen() });
        }
        return None;
    };

    let best: Vec<_> = rivals.iter().filter(|rival| support(rival) == most_support).collect();
    let [winner] = best.as_slice() else {
        let readings = rivals.iter().map(|rival| rival.seen()).collect();
        doubts.push(CircularProblem::Tie { item, readings });
        return None;
    };

    for loser in rivals.iter().filter(|rival| rival.is_stated() && rival.value != winner.value) {
        doubts.push(CircularProblem::Overruled { item, used: winner.seen(), other: loser.seen() });
    }
    Some(Located { value: winner.value.clone(), line: winner.line })
}
