//! Lots that differ from one expiry to the next.

use std::collections::BTreeMap;

use chrono::Datelike;

use super::sizes::SizeCandidate;
use crate::adjust::Rule;
use crate::model::calendar::same_month;
use crate::model::{Calendar, Date, Shares};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::text::vocabulary::Age;

/// Stocks have three expiries, and a list far longer than that is something else.
const MOST_EXPIRIES: usize = 12;

/// One expiry's lots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ExpiryLot {
    /// Where the notice names only the month, the day is by rule: match it to contracts by month.
    pub expiry: Date,
    pub old: Option<Shares>,
    pub new: Shares,
    pub line: usize,
}

impl ExpiryLot {
    /// Old lots are compared only where both are known.
    fn differs_from(&self, other: &Self) -> bool {
        self.new != other.new || matches!((self.old, other.old), (Some(a), Some(b)) if a != b)
    }

    /// Whether a size could be its old lot or its new one.
    fn may_be(&self, size: &SizeCandidate) -> bool {
        let shares = size.shares.value;
        (size.age != Some(Age::Old) && self.new == shares)
            || (size.age != Some(Age::New) && self.old == Some(shares))
    }
}

#[derive(Clone, Copy)]
struct DatedLot {
    expiry: Date,
    lot: Candidate<Shares>,
}

/// The lot of each expiry, the nearest first. Empty unless they differ.
pub fn read(sizes: &[SizeCandidate], ex_date: Option<Date>, rule: Option<Rule>) -> Vec<ExpiryLot> {
    let old_lots = by_month(sizes, Age::Old, ex_date).unwrap_or_default();
    let new_lots = by_month(sizes, Age::New, ex_date).unwrap_or_default();

    let mut lots = Vec::new();
    for &DatedLot { expiry, lot: new } in new_lots.values().take(MOST_EXPIRIES) {
        let named = old_lots.values().find(|old| same_month(old.expiry, expiry));
        let old =
            named.map(|old| old.lot.value).or_else(|| lot_that_becomes(new.value, sizes, rule?));
        lots.push(ExpiryLot { expiry, old, new: new.value, line: new.line });
    }

    let differ = lots.first().is_some_and(|first| lots.iter().any(|lot| lot.differs_from(first)));
    if differ { lots } else { Vec::new() }
}

/// The first size, outside the examples, that the rule turns into a new lot.
fn lot_that_becomes(new: Shares, sizes: &[SizeCandidate], rule: Rule) -> Option<Shares> {
    sizes
        .iter()
        .filter(|size| size.age != Some(Age::New) && size.shares.standing != Standing::Aside)
        .map(|size| size.shares.value)
        .find(|&old| rule.lot(old) == Some(new))
}

/// The stated lots of one age, by the first day of their month. `None` if a month is given two different
/// lots, or its expiry cannot be worked out.
fn by_month(
    sizes: &[SizeCandidate],
    age: Age,
    ex_date: Option<Date>,
) -> Option<BTreeMap<Date, DatedLot>> {
    let stated = sizes.iter().filter(|size| size.age == Some(age) && size.shares.is_stated());
    let mut named = BTreeMap::new();
    let mut lots = BTreeMap::new();

    for size in stated.clone() {
        let lot = size.shares;
        for month in &size.months {
            let expiry = month.expiry(ex_date)?;
            let first = named.entry(expiry.with_day(1)?).or_insert(DatedLot { expiry, lot });
            if first.lot.value != lot.value {
                return None;
            }
            if month.onwards {
                for later in expiries_trading(ex_date).into_iter().filter(|&day| day > expiry) {
                    lots.insert(later.with_day(1)?, DatedLot { expiry: later, lot });
                }
            }
        }
    }
    // A month that is named wins over one that `onwards` only implies.
    lots.extend(named);

    // A lot that names no expiry is that of the expiries before the first that is named.
    let general = stated.filter(|size| size.months.is_empty()).map(|size| size.shares);
    if let &[lot] = distinct(general, Shares::eq).as_slice()
        && let Some(&first_named) = lots.keys().next()
    {
        for expiry in expiries_trading(ex_date).into_iter().filter(|&day| day < first_named) {
            lots.insert(expiry.with_day(1)?, DatedLot { expiry, lot });
        }
    }
    Some(lots)
}

/// The expiries that trade on the ex-date, or none where that is not known.
fn expiries_trading(ex_date: Option<Date>) -> Vec<Date> {
    ex_date.into_iter().flat_map(|day| Calendar::default().expiries_from(day)).collect()
}

/// The sizes that compete for the headline lot: all but those that are a later expiry's.
pub fn of_nearest(mut sizes: Vec<SizeCandidate>, lots: &[ExpiryLot]) -> Vec<SizeCandidate> {
    if let Some(nearest) = lots.first() {
        sizes.retain(|size| nearest.may_be(size) || !lots.iter().any(|lot| lot.may_be(size)));
    }
    sizes
}
