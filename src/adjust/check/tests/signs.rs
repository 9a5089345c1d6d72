//! Signs that a book as a whole has been adjusted.

use std::sync::Arc;

use super::{morning_book, traded_book};
use crate::adjust::Outcome;
use crate::adjust::check::{LaterBook, adjusted_book_score, has_dividend_off};
use crate::adjust::tests::setup::*;
use crate::model::Position;

/// Which way a book leans, where a bonus takes the strikes 300 and 450 to 200 and 300, and the lot
/// from 100 to 150.
fn looks(book: &[Position]) -> &'static str {
    let outcome = Outcome::of(&scenario("bonus 1:2", &["300", "450"], 100));
    match adjusted_book_score(book, &outcome) {
        ..0 => "old",
        0 => "either",
        1.. => "adjusted",
    }
}

/// Whether a dividend of 10 is off a later book, where the strikes 480, 490 and 500 are listed.
fn has_ten_off(old: &[Position], later: &LaterBook) -> bool {
    let mut scenario = scenario("dividend 10", &["480", "490", "500"], 100);
    scenario.positions = Arc::new(old.to_vec());
    has_dividend_off(&scenario, 10.into(), later)
}

#[test]
fn a_strike_of_only_one_ladder_tells_whatever_the_quantity() {
    assert_eq!(looks(&[call("450", 150)]), "old");
    assert_eq!(looks(&[call("200", 100)]), "adjusted");
}

#[test]
fn otherwise_a_quantity_in_only_one_of_the_lots_tells() {
    assert_eq!(looks(&[future(200)]), "old");
    assert_eq!(looks(&[call("300", -450)]), "adjusted");
    assert_eq!(looks(&[future(300)]), "either");
    assert_eq!(looks(&[future(70)]), "either");
}

#[test]
fn one_adjusted_position_outweighs_a_few_that_were_missed() {
    assert_eq!(looks(&[future(150), future(100), future(200), call("450", 100)]), "adjusted");
}

#[test]
fn one_position_lower_by_the_dividend_shows_it_unless_it_may_have_been_rolled() {
    let old = [call("500", 100), put("480", 200)];
    let at_a_listed_strike = [call("490", 100), put("480", 200)];
    assert!(has_ten_off(&old, &morning_book(&at_a_listed_strike)));
    assert!(!has_ten_off(&old, &traded_book(&at_a_listed_strike)));

    let at_an_unlisted_strike = [call("500", 100), put("470", 200)];
    assert!(has_ten_off(&old, &traded_book(&at_an_unlisted_strike)));
}

#[test]
fn positions_a_dividend_apart_show_it_only_by_moving_together() {
    let old = [call("490", 100), call("500", 100)];

    assert!(has_ten_off(&old, &traded_book(&[call("480", 100), call("490", 100)])));
    assert!(!has_ten_off(&old, &morning_book(&old)));
    assert!(!has_ten_off(&old, &morning_book(&[call("490", 100)])));
}
