//! A position's flags, prices and delivery.

use super::setup::*;
use crate::adjust::book::Trouble;
use crate::adjust::totals::PositionTotal;
use crate::model::{CarryMethod, Position, Scenario};

fn flags(scenario: &Scenario, held: &Position) -> Vec<&'static str> {
    carried(scenario, held).troubles().map(Trouble::label).collect()
}

fn delivery(terms: &str, held: &Position) -> Option<i64> {
    carried(&scenario(terms, &[], 100), held).delivery
}

#[test]
fn a_flag_says_why_the_position_needs_a_person() {
    let bonus = scenario("bonus 1:1", &["200"], 100);
    let expired = Position { expiry: date("2025-11-25"), ..call("200", 100) };
    assert!(flags(&bonus, &call("200", 100)).is_empty());
    assert_eq!(flags(&bonus, &expired), ["expires before the ex-date"]);
    assert_eq!(flags(&bonus, &call("205", 150)), ["not whole lots", "contract not listed"]);

    let without_a_lot = Scenario { lot: None, ..bonus };
    assert_eq!(flags(&without_a_lot, &call("200", 100)), ["lot unknown"]);

    let merger = scenario("merger", &["200"], 100);
    assert_eq!(flags(&merger, &call("200", 100)), ["expires on the last cum day"]);

    let dividend = scenario("dividend 10", &["10"], 100);
    assert_eq!(flags(&dividend, &call("10", 100)), ["no strike left"]);
}

#[test]
fn after_a_dividend_both_methods_carry_a_future_at_its_unrounded_price() {
    let mut dividend = scenario("dividend 3.22", &[], 500);
    for method in CarryMethod::ALL {
        dividend.rules.carry_method = method;
        let row = carried(&dividend, &priced("500", future(1_000)));

        assert_eq!(row.new_price, Some(price("496.80")), "{method:?}");
        assert_eq!(row.value, Some(496_780.into()), "{method:?}");
        assert_eq!(row.rounding, Some(20.into()), "{method:?}");
    }
}

#[test]
fn a_future_moves_from_the_books_own_price_or_else_the_listed_one() {
    let mut bonus = scenario("bonus 1:1", &[], 100);
    bonus.set_futures_price(date(EXPIRY), Some(price("600")));

    assert_eq!(carried(&bonus, &priced("612", future(100))).new_price, Some(price("306")));
    assert_eq!(carried(&bonus, &future(100)).new_price, Some(price("300")));
}

#[test]
fn after_a_merger_futures_and_options_in_the_money_settle_in_shares() {
    let cases = [
        (future(300), 300),
        (future(-300), -300),
        (call("190", 100), 100),
        (call("190", -100), -100),
        (put("210", 100), -100),
        (put("210", -100), 100),
    ];
    for (held, shares) in cases {
        assert_eq!(delivery("merger, 200", &held), Some(shares), "{held:?}");
    }
}

#[test]
fn after_a_merger_options_at_or_out_of_the_money_lapse() {
    for held in [call("200", 100), call("210", 100), put("200", 100), put("190", 100)] {
        assert_eq!(delivery("merger, 200", &held), Some(0), "{held:?}");
    }
}

#[test]
fn without_the_close_only_an_open_options_delivery_is_unknown() {
    assert_eq!(delivery("merger", &call("190", 100)), None);
    assert_eq!(delivery("merger", &put("210", 100)), None);
    assert_eq!(delivery("merger", &call("190", 0)), Some(0));
    assert_eq!(delivery("merger", &future(100)), Some(100));
}

#[test]
fn a_total_counts_a_flagged_position_and_is_unknown_with_it() {
    let bonus = scenario("bonus 1:1", &["200"], 100);
    let mut total = PositionTotal::starting_at(0);
    for held in [call("200", 300), put("200", -50)] {
        total.add(&PositionTotal::of(0, &held, &carried(&bonus, &held)));
    }

    assert_eq!((total.positions, total.flagged), (2, 1));
    assert_eq!((total.old_quantity, total.new_quantity), (250, None));
}
