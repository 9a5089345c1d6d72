//! The lot, inferred from open interest where no file gives it. Open interest in shares is a whole
//! number of lots.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Contract, Date, Shares};

/// With fewer different values, their common divisor is often a multiple of the lot.
const ENOUGH_VALUES: usize = 10;

fn greatest_common_divisor(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The lot that the open interest of these contracts shows, if there is enough of it.
fn lot_of<'a>(contracts: impl Iterator<Item = &'a Contract>) -> Option<Shares> {
    let values: BTreeSet<u64> = contracts
        .filter_map(|contract| contract.open_interest)
        .filter(|&shares| shares > 0)
        .collect();
    if values.len() < ENOUGH_VALUES {
        return None;
    }

    // A divisor of one means that the figures count contracts, and not shares.
    let common = values.into_iter().fold(0, greatest_common_divisor);
    if common > 1 { Shares::try_from(common).ok() } else { None }
}

/// The lot of each expiry that has enough open interest to show one. If those agree with the lot
/// that all the contracts show together, the other expiries get it too.
pub fn lots(contracts: &[Contract]) -> BTreeMap<Date, Shares> {
    let expiries: BTreeSet<Date> = contracts.iter().map(|contract| contract.expiry).collect();

    let mut shown = BTreeMap::new();
    for &expiry in &expiries {
        if let Some(lot) = lot_of(contracts.iter().filter(|contract| contract.expiry == expiry)) {
            shown.insert(expiry, lot);
        }
    }
    match lot_of(contracts.iter()) {
        Some(common) if shown.values().all(|&lot| lot == common) => {
            expiries.into_iter().map(|day| (day, common)).collect()
        }
        _ => shown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::OptionType;

    /// Each expiry is a lot and a number of contracts, which hold 2, 3, 4 and more lots.
    fn inferred(expiries: &[(u64, u64)]) -> Vec<i64> {
        let mut contracts = Vec::new();
        for (day, &(lot, count)) in Date::default().iter_days().zip(expiries) {
            let with = |lots| Contract {
                open_interest: Some(lot * lots),
                ..Contract::new(day, OptionType::Call, None)
            };
            contracts.extend((2..2 + count).map(with));
        }
        lots(&contracts).into_values().map(Shares::get).collect()
    }

    #[test]
    fn a_lot_is_inferred_only_from_enough_values() {
        assert_eq!(inferred(&[(425, 10), (425, 1), (425, 3)]), [425; 3]);
        assert_eq!(inferred(&[(125, 12), (75, 10), (75, 2)]), [125, 75]);
        assert_eq!(inferred(&[(125, 12), (75, 2)]), [125]);
        assert_eq!(inferred(&[(425, 9)]), [0; 0]);
        assert_eq!(inferred(&[(1, 30)]), [0; 0]);
    }
}
