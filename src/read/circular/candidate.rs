//! A value that the text may mean, and the one rule by which a field is chosen among them.
//!
//! A value is stated if it stands plainly under its label, an aside if it is in an example or a remark
//! on an earlier action, and loose if it is only near the label or a term of a sum. An aside or a loose
//! value is used only if none is stated and the stated figures bear it out. Between stated values, the
//! one that most of the ratio, factor, lots and strikes agree with wins. A stated value never loses to
//! another kind, so a misprint is reported and not explained away.

use std::fmt::Display;

use super::doubt::{CircularProblem, Seen};
use super::{Found, Item};

/// No real notice gives a field more ways than this, and the arithmetic tries them against each other.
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Candidate<T> {
    pub value: T,
    pub line: usize,
    pub standing: Standing,
}

impl<T> Candidate<T> {
    pub fn is_stated(&self) -> bool {
        self.standing == Standing::Stated
    }

    /// Another value from the same place.
    pub fn with<U>(&self, value: U) -> Candidate<U> {
        Candidate { value, line: self.line, standing: self.standing }
    }
}

impl<T: Display> Candidate<T> {
    pub fn seen(&self) -> Seen {
        Seen { value: self.value.to_string(), line: Some(self.line) }
    }
}

/// Each value once, at its firmest and then earliest place, the firmest first.
pub fn distinct<T>(mut all: Vec<Candidate<T>>, same: impl Fn(&T, &T) -> bool) -> Vec<Candidate<T>> {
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

/// Chooses a field. `support` counts the notice's other figures that a value agrees with.
///
/// A stated value always beats one that is not, so that a misprint is reported and not explained away. Among stated
/// values the best supported wins, and the others are reported. Any other value counts only if it has support.
pub fn choose<T: Clone + PartialEq + Display>(
    item: Item,
    candidates: Vec<Candidate<T>>,
    support: impl Fn(&Candidate<T>) -> usize,
    doubts: &mut Vec<CircularProblem>,
) -> Found<T> {
    let all = distinct(candidates, T::eq);
    let any_stated = all.iter().any(Candidate::is_stated);
    let counts = |candidate: &&Candidate<T>| {
        if any_stated { candidate.is_stated() } else { support(candidate) > 0 }
    };
    let rivals: Vec<&Candidate<T>> = all.iter().filter(counts).collect();
    let most = rivals.iter().map(|rival| support(rival)).max();
    let best: Vec<&Candidate<T>> =
        rivals.iter().copied().filter(|rival| Some(support(rival)) == most).collect();
    match best.as_slice() {
        [] => {
            if let Some(aside) = all.iter().find(|candidate| candidate.standing == Standing::Aside)
            {
                doubts.push(CircularProblem::OnlyInExample { item, seen: aside.seen() });
            }
            None
        }
        [winner] => {
            for loser in
                rivals.iter().filter(|rival| rival.is_stated() && rival.value != winner.value)
            {
                doubts.push(CircularProblem::Overruled {
                    item,
                    used: winner.seen(),
                    other: loser.seen(),
                });
            }
            Some((winner.value.clone(), winner.line))
        }
        _ => {
            doubts.push(CircularProblem::Tie {
                item,
                readings: rivals.iter().map(|rival| rival.seen()).collect(),
            });
            None
        }
    }
}
