//! The adjusted book against the next morning's.

use std::sync::Arc;

use super::{morning_book, said_of, traded_book};
use crate::adjust::Outcome;
use crate::adjust::check::{CheckLine, CheckTopic, LaterBook, MissingInput, Verdict, against_book};
use crate::adjust::tests::setup::*;
use crate::job::Progress;
use crate::model::{Position, Ruling, Scenario};

const TRADES_SHOW: &str = "note | trades since the open also show as breaks";

/// An action on an old book, whose lot is 100.
fn old_book(terms: &str, positions: &[Position]) -> Scenario {
    Scenario { positions: Arc::new(positions.to_vec()), ..scenario(terms, &[], 100) }
}

fn reconcile(old: &Scenario, later: &LaterBook) -> Vec<CheckLine> {
    against_book(old, &Outcome::of(old), later, &Progress::default()).unwrap()
}

fn of_positions(old: &Scenario, later: &LaterBook) -> Vec<String> {
    said_of(CheckTopic::Position, &reconcile(old, later))
}

fn of_the_book(old: &Scenario, later: &LaterBook) -> Vec<String> {
    said_of(CheckTopic::File, &reconcile(old, later))
}

#[test]
fn a_line_gives_the_client_the_new_contract_and_each_quantity() {
    let old = old_book("split 10:2", &[of_client("A", call("2200", 2_000))]);
    let line = &reconcile(&old, &morning_book(&[of_client("A", call("440", 3_000))]))[0];

    assert_eq!(line.client.as_deref(), Some("A"));
    assert_eq!((line.expiry, line.label.as_str()), (Some(date(EXPIRY)), "440.00 CE"));
    assert_eq!(line.old, Some(2_000.into()));
    assert_eq!((line.published, line.computed), (Some(3_000.into()), Some(10_000.into())));
}

#[test]
fn a_right_book_agrees_however_its_rows_are_split() {
    let old = [future(300), future(-100), call("500", -200), put("500", 100), put("500", -100)];
    let old = old_book("bonus 1:1", &old);
    let later = morning_book(&[call("250", -200), future(400), call("250", -200)]);

    assert_eq!(of_positions(&old, &later), ["agrees | FUT", "agrees | 250.00 CE"]);
    assert_eq!(of_the_book(&old, &later), [TRADES_SHOW]);
}

#[test]
fn each_break_comes_with_its_size_and_likely_cause() {
    // Three lots of 100 at 400 become three lots of 133 at 300.
    let old = old_book("bonus 1:3", &[call("400", 300)]);
    let cases = [
        (call("400", 300), "at 400.00 | never adjusted: it still stands at 400.00"),
        (call("400", 399), "at 400.00 | old strike: it still stands at 400.00"),
        (call("300.10", 399), "at 300.10 | wrong strike: it stands at 300.10"),
        (
            call("300", 300),
            "99 shares lower | old quantity: the strike moved, and the quantity was never adjusted",
        ),
        (
            call("300", 400),
            "1 share higher | quantity times factor: it should be as many lots as before",
        ),
        (call("300", -399), "798 shares lower | wrong side: long and short are swapped"),
        (call("300", 532), "133 shares higher | other quantity: perhaps a trade"),
    ];
    for (found, words) in cases {
        let expected = format!("DIFFERS | 300.00 CE | {words}");
        assert_eq!(of_positions(&old, &morning_book(&[found])), [expected]);
    }
}

#[test]
fn a_strike_three_ticks_off_is_one_position_missing_and_another_new() {
    let old = old_book("bonus 1:1", &[call("500", 100)]);
    let later = morning_book(&[call("250.15", 200)]);

    assert_eq!(
        of_positions(&old, &later),
        [
            "DIFFERS | 250.00 CE | 200 shares lower | missing: it is not in the later book",
            "DIFFERS | 250.15 CE | 200 shares higher | new: it was not in the old book",
        ]
    );
    assert_eq!(
        of_the_book(&old, &later),
        ["DIFFERS | the breaks in book.csv: 1 missing and 1 new", TRADES_SHOW]
    );
}

#[test]
fn an_untouched_position_does_not_pass_for_its_neighbour_adjusted() {
    let held = [call("490", 100), call("500", 100)];
    let old = old_book("dividend 10", &held);

    assert_eq!(
        of_positions(&old, &morning_book(&held)),
        [
            "DIFFERS | 480.00 CE | at 490.00 | never adjusted: it still stands at 490.00",
            "DIFFERS | 490.00 CE | at 500.00 | never adjusted: it still stands at 500.00",
        ]
    );
    assert_eq!(
        of_positions(&old, &morning_book(&[call("480", 100), call("490", 100)])),
        ["agrees | 480.00 CE", "agrees | 490.00 CE"]
    );
}

#[test]
fn after_a_merger_a_position_must_be_gone() {
    let old = old_book("merger", &[future(100)]);

    assert_eq!(of_positions(&old, &morning_book(&[])), ["agrees | FUT"]);
    assert_eq!(
        of_positions(&old, &morning_book(&[future(100)])),
        ["DIFFERS | FUT | 100 shares higher | not closed: it expired on the last cum day"]
    );
}

#[test]
fn a_trade_explains_only_whole_new_lots_at_the_new_strike() {
    let old = old_book("bonus 1:1", &[call("500", 100)]);
    assert_eq!(
        of_positions(&old, &traded_book(&[call("250", 600)])),
        ["not checked | 250.00 CE | a trade since the old book would explain it"]
    );

    for found in [call("250", 300), call("500", 200)] {
        assert_eq!(reconcile(&old, &traded_book(&[found]))[0].verdict, Verdict::Differs);
    }
}

#[test]
fn after_an_early_expiry_a_trade_explains_only_another_size_in_a_relisted_contract() {
    let cases = [
        ("demerger", 300, Verdict::Unchecked),
        ("demerger", 100, Verdict::Differs),
        ("merger", 300, Verdict::Differs),
    ];
    for (terms, found, verdict) in cases {
        let lines = reconcile(&old_book(terms, &[future(100)]), &traded_book(&[future(found)]));
        assert_eq!(lines[0].verdict, verdict, "{terms}, {found}");
    }
}

#[test]
fn an_undecided_dividend_may_be_off_no_strike_but_not_off_only_some() {
    let mut old = old_book("dividend 4", &[call("200", 100), put("220", 100)]);
    old.terms.ruling = Some(Ruling::InDoubt);

    let untouched = morning_book(&old.positions);
    assert_eq!(of_the_book(&old, &untouched), [TRADES_SHOW]);
    assert_eq!(
        reconcile(&old, &untouched)[0].detail,
        "not adjusted, which is right if the undecided dividend was left alone"
    );

    assert_eq!(
        of_the_book(&old, &morning_book(&[call("196", 100), put("220", 100)])),
        ["DIFFERS | book.csv has the dividend off some strikes, and not off others", TRADES_SHOW]
    );
}

#[test]
fn a_book_from_before_the_ex_date_differs() {
    let old = old_book("bonus 1:1", &[future(100)]);
    let mut later = morning_book(&[future(200)]);
    later.days = Some(date("2025-11-27")..=date("2025-11-28"));

    assert_eq!(
        of_the_book(&old, &later),
        ["DIFFERS | the book book.csv is of 28-Nov-2025, before the ex-date", TRADES_SHOW]
    );
}

#[test]
fn a_contract_is_reconciled_up_to_its_expiry_day_and_no_longer() {
    let old = old_book("bonus 1:1", &[future(100)]);
    let mut later = morning_book(&[future(200)]);

    later.days = Some(date(EXPIRY)..=date(EXPIRY));
    assert_eq!(of_positions(&old, &later), ["agrees | FUT"]);

    later.days = Some(date("2025-12-31")..=date("2025-12-31"));
    assert!(of_positions(&old, &later).is_empty());
}

#[test]
fn books_are_compared_in_total_if_only_one_names_its_clients() {
    let old = old_book("bonus 1:1", &[of_client("A", future(100)), of_client("B", future(200))]);
    let later = morning_book(&[future(600)]);

    assert_eq!(of_positions(&old, &later), ["agrees | FUT"]);
    assert_eq!(
        of_the_book(&old, &later)[0],
        "note | only one of the two books names its clients, so they are compared in total"
    );
}

#[test]
fn an_empty_book_is_not_said_to_name_its_clients() {
    assert_eq!(of_the_book(&old_book("merger", &[future(100)]), &morning_book(&[])), [TRADES_SHOW]);
}

#[test]
fn without_the_lot_a_changed_quantity_is_not_checked() {
    let old = Scenario { lot: None, ..old_book("bonus 1:1", &[future(100)]) };
    let later = morning_book(&[future(200)]);

    assert_eq!(
        of_positions(&old, &later),
        ["not checked | FUT | its new quantity is not known: lot unknown"]
    );
    assert_eq!(reconcile(&old, &later)[0].missing, Some(MissingInput::OldLot));
}

#[test]
fn a_futures_carry_value_must_be_its_old_quantity_times_its_old_price() {
    let old = old_book("bonus 1:1", &[of_client("A", priced("600", future(100)))]);
    let mut later = morning_book(&[of_client("A", future(200))]);

    later.values = Some(Arc::new(vec![60_000.into()]));
    assert_eq!(said_of(CheckTopic::CarryValue, &reconcile(&old, &later)), ["agrees | FUT"]);

    later.values = Some(Arc::new(vec![60_010.into()]));
    let lines = reconcile(&old, &later);
    assert_eq!(
        said_of(CheckTopic::CarryValue, &lines),
        ["DIFFERS | FUT | 10 rupees higher | \
          the old price must be the last cum day's settlement price"]
    );
    assert_eq!((lines[0].client.as_deref(), lines[0].expiry), (Some("A"), Some(date(EXPIRY))));
}
