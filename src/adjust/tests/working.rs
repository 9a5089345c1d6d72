//! The arithmetic as it is written out.

use super::setup::*;
use crate::adjust::{Outcome, working};
use crate::model::Grouping;

fn factor_working(terms: &str) -> Option<String> {
    let scenario = scenario(terms, &[], 100);
    working::factor(&scenario, Outcome::of(&scenario).rule, Grouping::Indian)
}

fn strike_working(terms: &str, strike: &str) -> String {
    let rule = Outcome::of(&scenario(terms, &[], 100)).rule;
    working::price(rule, rule.price(price(strike), price("0.05")).unwrap(), Grouping::Indian)
}

#[test]
fn a_factor_is_worked_out_from_its_ratios() {
    let cases = [
        ("bonus 1:3", "(1 + 3) ÷ 3 = 1.333333, to 6 decimals"),
        ("split 10:2", "10 ÷ 2 = 5, to 6 decimals"),
        ("consolidation 1:10", "1 ÷ 10 = 0.1, to 6 decimals"),
        ("bonus 4:1 + split 2:1", "(4 + 1) ÷ 1 × 2 ÷ 1 = 10, to 6 decimals"),
        ("bonus factor 1.3333", "1.3333, as printed"),
    ];
    for (terms, words) in cases {
        assert_eq!(factor_working(terms).unwrap(), words);
    }
}

#[test]
fn a_rights_factor_is_worked_out_from_the_benefit_a_share() {
    let benefit = "the benefit a share is (200.00 − 100) × 2 ÷ (2 + 3) = 40";
    assert_eq!(
        factor_working("rights 2:3 @ 100, 200").unwrap(),
        format!("{benefit}, so (200.00 − 40) ÷ 200.00 = 0.8, to 6 decimals")
    );
    assert_eq!(
        factor_working("bonus 1:1 + rights 2:3 @ 100, 200").unwrap(),
        format!("{benefit}, so (1 + 1) ÷ 1 ÷ ((200.00 − 40) ÷ 200.00) = 2.5, to 6 decimals")
    );
}

#[test]
fn a_dividend_and_rights_without_a_discount_put_nothing_into_the_factor() {
    assert_eq!(factor_working("dividend 10"), None);
    assert_eq!(factor_working("bonus 1:1 + rights 2:3 @ 200, 200"), factor_working("bonus 1:1"));
}

#[test]
fn a_strike_is_worked_out_and_then_rounded_to_the_tick() {
    let cases = [
        ("bonus factor 1.3333", "230", "230.00 ÷ 1.3333 = 172.5043, to the nearest 0.05 = 172.50"),
        ("dividend 3.22", "78", "78.00 − 3.22 = 74.7800, to the nearest 0.05 = 74.80"),
        (
            "rights 2:3 @ 100, 200",
            "2000",
            "2,000.00 × 0.8 = 1,600.0000, to the nearest 0.05 = 1,600.00",
        ),
        (
            "bonus 1:1 + dividend 10",
            "200",
            "(200.00 − 10.00) ÷ 2 = 95.0000, to the nearest 0.05 = 95.00",
        ),
    ];
    for (terms, strike, words) in cases {
        assert_eq!(strike_working(terms, strike), words);
    }
}

#[test]
fn the_working_says_when_a_strike_stays_or_vanishes() {
    assert_eq!(strike_working("rights 2:3 @ 250, 200", "230"), "230.00 is unchanged");
    assert_eq!(
        strike_working("dividend 12", "10"),
        "10.00 − 12.00 = -2.0000, which leaves no price"
    );
}
