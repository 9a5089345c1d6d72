//! What decides whether a dividend is deducted.

use super::*;
use crate::model::Ruling;

#[derive(Debug, PartialEq)]
enum DividendFate {
    Deducted,
    LeftOut,
    /// An undecided dividend is deducted meanwhile.
    Undecided,
}
use DividendFate::{Deducted, LeftOut, Undecided};

fn fate(setup: &Setup) -> DividendFate {
    let outcome = setup.preview().outcome;
    let is_deducted = outcome.rule.dividend().is_some();
    if outcome.is_undecided() {
        assert!(is_deducted);
        return Undecided;
    }
    if is_deducted { Deducted } else { LeftOut }
}

fn ex_date_master(strikes: &[u32]) -> File {
    master("later", "2024-06-20", strikes, 100)
}

#[test]
fn a_borderline_dividend_is_undecided_until_something_decides_it() {
    let listed = Setup::event().with_all([cum(), list(&[(EX_DATE, "dividend 20")])]);
    let cases = [
        (listed.clone(), Undecided),
        (listed.with(ex_date_master(&[980, 1080])), Deducted),
        (listed.with(ex_date_master(&[1000, 1100])), LeftOut),
        (listed.with(ex_date_master(&[990, 1090])), Undecided),
        (listed.with(master("eve", "2024-06-19", &[1000, 1100], 100)), Undecided),
        (listed.with(circular("Dividend : Rs 20 per share", "June 21, 2024")), Deducted),
        (listed.reference_price("1000.05"), LeftOut),
    ];
    for (setup, expected) in cases {
        assert_eq!(fate(&setup), expected, "{}", setup.said());
    }
}

#[test]
fn the_closes_around_an_announcement_decide_a_dividend_unless_they_disagree() {
    let announced = Setup::typed("dividend 30", EX_DATE).announced("2024-05-21").with(cum());
    // The close before the announcement's day, and that day's own. The Monday between was a
    // holiday.
    let cases = [
        ("1500", None, Deducted),
        ("1500.05", None, LeftOut),
        ("1501", Some("1502"), LeftOut),
        ("1501", Some("1499"), Undecided),
    ];
    for (before, own, expected) in cases {
        let mut setup = announced.with(closes("a", "17-MAY-2024", before));
        if let Some(own) = own {
            setup = setup.with(closes("b", "21-MAY-2024", own));
        }
        assert_eq!(fate(&setup), expected, "{}", setup.said());
    }
}

#[test]
fn a_ruling_holds_only_for_the_terms_that_it_was_made_on() {
    let files = [cum(), ex_date_master(&[1000, 1100])];
    let first = Setup::typed("dividend 20", EX_DATE).with_all(files);
    let saved = Setup::of_saved(first.resolve().scenario);
    let cases = [
        (saved.clone(), Some(Ruling::LeftAlone)),
        (saved.action("dividend 21").ex_date(EX_DATE), None),
        (saved.action("dividend 20").ex_date("2024-06-24"), None),
    ];
    for (setup, ruling) in cases {
        assert_eq!(setup.resolve().scenario.terms.ruling, ruling);
    }
}
