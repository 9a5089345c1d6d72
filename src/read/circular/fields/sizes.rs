//! The old and new lot, and the old and new freeze limit. A "size" is any of the four.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Rule};
use crate::model::Shares;
use crate::read::circular::candidate::{Candidate, Located, Standing, choose, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::tables::PrintedSizeRow;
use crate::read::circular::text::month::{self, ExpiryMonth};
use crate::read::circular::text::vocabulary::{Age, Label};
use crate::read::circular::{CircularItem, CircularProblem};

/// A lot or a limit, wherever it was found.
#[derive(Debug, Clone)]
pub struct SizeCandidate {
    pub shares: Candidate<Shares>,
    pub age: Option<Age>,
    /// The expiries that it is said to be for.
    pub months: Vec<ExpiryMonth>,
    /// Whether it follows a formula, and so may be the factor and no size.
    after_formula: bool,
}

pub struct StatedSizes {
    pub old: Option<Located<Shares>>,
    pub new: Option<Located<Shares>>,
}

/// Every size under a label, in the prose and then in the tables.
pub fn gather(prose: &Prose, rows: &[PrintedSizeRow], label: Label) -> Vec<SizeCandidate> {
    let mut sizes = Vec::new();
    for mention in prose.under(label) {
        let Ok(shares) = Shares::new(mention.figure.value) else { continue };
        sizes.push(SizeCandidate {
            shares: mention.figure.with(shares),
            age: mention.age,
            months: month::named_with(&prose.tokens, mention.at),
            after_formula: mention.after_formula,
        });
    }

    for row in rows.iter().filter(|row| row.label == label) {
        let standing = prose.standing_of_line(row.line);
        sizes.push(SizeCandidate {
            shares: Candidate { value: row.shares, line: row.line, standing },
            age: row.age,
            months: row.month.into_iter().collect(),
            after_formula: false,
        });
    }
    sizes
}

/// The sizes that may be of an age. One whose age is not given could be either, so it is never more than loose.
pub fn of_age(sizes: &[SizeCandidate], age: Age) -> Vec<Candidate<Shares>> {
    let candidates = sizes.iter().filter_map(|size| match size.age {
        Some(given) => (given == age).then_some(size.shares),
        None => Some(Candidate { standing: Standing::Loose, ..size.shares }),
    });
    distinct(candidates, Shares::eq)
}

/// Drops the factor, where it stands at the end of a formula for the lot.
pub fn without_factor(
    mut sizes: Vec<SizeCandidate>,
    rule: Option<Rule>,
    printed: Option<Decimal>,
) -> Vec<SizeCandidate> {
    let factors = [rule.and_then(Rule::factor).map(Factor::value), printed];
    sizes.retain(|size| {
        let is_plainly_a_size = size.age.is_some() && !size.after_formula;
        is_plainly_a_size || !factors.contains(&Some(size.shares.value.value()))
    });
    sizes
}

/// Chooses the two lots or the two limits.
pub fn read(
    mut sizes: Vec<SizeCandidate>,
    old_item: CircularItem,
    new_item: CircularItem,
    rule: Option<Rule>,
    doubts: &mut Vec<CircularProblem>,
) -> StatedSizes {
    if rule.is_some_and(|rule| rule.factor().is_none()) {
        // With no factor, as for a dividend, the size does not change. So one that is called neither old
        // nor new is taken as the new one, and no arithmetic can vouch for one that is not stated.
        sizes.retain(|size| size.shares.is_stated());
        for size in &mut sizes {
            size.age.get_or_insert(Age::New);
        }
    }
    let stated =
        distinct(sizes.iter().map(|size| size.shares).filter(Candidate::is_stated), Shares::eq);
    let olds = of_age(&sizes, Age::Old);

    let new = choose(
        new_item,
        of_age(&sizes, Age::New),
        |new| usize::from(olds.iter().any(|old| is_pair(old.value, new.value, rule, &stated))),
        doubts,
    );

    let mut doubts_about_old = Vec::new();
    let old = choose(
        old_item,
        olds,
        |old| usize::from(new.is_some_and(|new| is_pair(old.value, new.value, rule, &stated))),
        &mut doubts_about_old,
    );
    if new.is_some() {
        // An example's made-up old lot is of no interest once the new one is known.
        doubts_about_old.retain(|doubt| !matches!(doubt, CircularProblem::OnlyInExample { .. }));
    }
    doubts.extend(doubts_about_old);

    let mut ageless = sizes.iter().filter(|size| size.age.is_none() && size.shares.is_stated());
    let used = [old, new].map(|chosen| chosen.map(|chosen| chosen.value));
    if let Some(unused) = ageless.find(|size| !used.contains(&Some(size.shares.value))) {
        doubts.push(CircularProblem::OldOrNew { item: new_item, seen: unused.shares.seen() });
    }
    StatedSizes { old, new }
}

/// Whether the rule's factor turns one size into the other, and at least one of the two is stated.
fn is_pair(old: Shares, new: Shares, rule: Option<Rule>, stated: &[Candidate<Shares>]) -> bool {
    rule.is_some_and(|rule| rule.factor().is_some() && rule.lot(old) == Some(new))
        && stated.iter().any(|size| size.value == old || size.value == new)
}
