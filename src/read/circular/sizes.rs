//! The old and new lot, and the old and new limit.

use rust_decimal::Decimal;

use super::candidate::{Candidate, Standing, choose, distinct};
use super::expiries::{self, Month};
use super::mentions::Mention;
use super::prose::Prose;
use super::tables::SizeRow;
use super::vocabulary::{Age, Label};
use super::{CircularProblem, Found, Item};
use crate::adjust::{Factor, Rule};
use crate::model::Shares;

/// A lot or a limit, wherever it was found.
#[derive(Debug, Clone)]
pub struct Size {
    pub shares: Candidate<Shares>,
    pub age: Option<Age>,
    /// The expiries that it is said to be for.
    pub months: Vec<Month>,
    after_formula: bool,
}

#[derive(Default)]
pub struct Sizes {
    pub old: Found<Shares>,
    pub new: Found<Shares>,
}

pub fn gather(prose: &Prose, rows: &[SizeRow], label: Label) -> Vec<Size> {
    let mentions: Vec<&Mention> = prose.under(label).collect();
    let mut sizes = Vec::new();
    for mention in &mentions {
        if let Ok(shares) = Shares::new(mention.figure.value) {
            let months = expiries::months_of(prose, mention);
            sizes.push(Size {
                shares: mention.figure.with(shares),
                age: mention.age,
                months,
                after_formula: mention.after_formula,
            });
        }
    }
    for row in rows.iter().filter(|row| row.label == label) {
        let shares = Candidate {
            value: row.shares,
            line: row.line,
            standing: prose.standing_of_line(row.line),
        };
        sizes.push(Size {
            shares,
            age: row.age,
            months: row.month.into_iter().collect(),
            after_formula: false,
        });
    }
    sizes
}

/// Those that may be of an age. One whose age is not given could be either, so it is never more than loose.
pub fn of_age(sizes: &[Size], age: Age) -> Vec<Candidate<Shares>> {
    let candidate = |size: &Size| match size.age {
        Some(given) => (given == age).then_some(size.shares),
        None => Some(Candidate { standing: Standing::Loose, ..size.shares }),
    };
    distinct(sizes.iter().filter_map(candidate).collect(), Shares::eq)
}

/// Drops the factor, where it stands at the end of a formula for the lot.
pub fn without_factor(
    mut sizes: Vec<Size>,
    rule: Option<Rule>,
    printed: Option<Decimal>,
) -> Vec<Size> {
    let factors = [rule.and_then(Rule::factor).map(Factor::value), printed];
    sizes.retain(|size| {
        !((size.after_formula || size.age.is_none())
            && factors.contains(&Some(size.shares.value.value())))
    });
    sizes
}

/// Chooses the two lots or the two limits. `items` are the old and the new field.
pub fn read(
    mut sizes: Vec<Size>,
    [old_item, new_item]: [Item; 2],
    rule: Option<Rule>,
    doubts: &mut Vec<CircularProblem>,
) -> Sizes {
    if rule.is_some_and(|rule| rule.factor().is_none()) {
        // Nothing changes the size, so one of no stated age is the one that goes on, and an example's is of no use.
        sizes.retain(|size| size.shares.is_stated());
        sizes.iter_mut().for_each(|size| size.age = size.age.or(Some(Age::New)));
    }
    let stated = distinct(
        sizes.iter().map(|size| size.shares).filter(Candidate::is_stated).collect(),
        Shares::eq,
    );
    let is_stated = |shares: Shares| stated.iter().any(|found| found.value == shares);
    let is_pair = |old: Shares, new: Shares| {
        rule.is_some_and(|rule| rule.factor().is_some() && rule.lot(old) == Some(new))
            && (is_stated(old) || is_stated(new))
    };
    let (olds, news) = (of_age(&sizes, Age::Old), of_age(&sizes, Age::New));
    let has_old =
        |new: &Candidate<Shares>| usize::from(olds.iter().any(|old| is_pair(old.value, new.value)));
    let new = choose(new_item, news.clone(), has_old, doubts);
    let gives_new =
        |old: &Candidate<Shares>| usize::from(new.is_some_and(|(new, _)| is_pair(old.value, new)));
    let mut about_old = Vec::new();
    let old = choose(old_item, olds.clone(), gives_new, &mut about_old);
    // An example's made-up old lot is of no interest once the new one is known.
    doubts.extend(
        about_old.into_iter().filter(|doubt| {
            new.is_none() || !matches!(doubt, CircularProblem::OnlyInExample { .. })
        }),
    );
    let is_used = |shares: Shares| [old, new].iter().flatten().any(|(used, _)| *used == shares);
    if let Some(size) = sizes
        .iter()
        .find(|size| size.age.is_none() && size.shares.is_stated() && !is_used(size.shares.value))
    {
        doubts.push(CircularProblem::OldOrNew { item: new_item, seen: size.shares.seen() });
    }
    Sizes { old, new }
}
