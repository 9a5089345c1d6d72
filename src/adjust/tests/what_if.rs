//! Around a result: other terms, other closes, and the fresh strikes.

use super::setup::*;
use crate::adjust::scheme::FreshStrikes;
use crate::adjust::whatif::RightsCloses;
use crate::adjust::{Outcome, neighbours};
use crate::model::{Action, Origin, Scenario, Scheme};

/// The smaller terms, and then the larger.
fn terms_around(terms: &str) -> [String; 2] {
    let (smaller, larger) = neighbours::around(&action(terms));
    [in_a_row(&smaller), in_a_row(&larger)]
}

fn in_a_row(actions: &[Action]) -> String {
    actions.iter().map(Action::to_string).collect::<Vec<_>>().join(", ")
}

fn bonus_on_five_strikes() -> Scenario {
    scenario("bonus 1:1", &["480", "490", "500", "510", "520"], 100)
}

fn fresh_strikes(scenario: &Scenario) -> FreshStrikes {
    FreshStrikes::of(scenario, &Outcome::of(scenario)).unwrap()
}

#[test]
fn a_bonus_lies_between_the_four_usual_ratios_on_each_side() {
    assert_eq!(
        terms_around("bonus 1:1"),
        [
            "bonus 1:3, bonus 2:5, bonus 1:2, bonus 2:3",
            "bonus 3:2, bonus 2:1, bonus 3:1, bonus 4:1"
        ]
    );
}

#[test]
fn a_printed_factor_has_the_neighbours_of_its_ratio() {
    assert_eq!(terms_around("bonus factor 1.5"), terms_around("bonus 1:2"));
}

#[test]
fn a_split_lies_between_the_usual_face_values() {
    assert_eq!(terms_around("split 10:2"), ["split 10:5, split 5:2, split 4:1", "split 10:1"]);
}

#[test]
fn a_dividend_is_varied_from_a_quarter_of_it_to_double() {
    assert_eq!(
        terms_around("dividend 10"),
        [
            "dividend 2.5, dividend 5, dividend 7.5, dividend 9",
            "dividend 11, dividend 12.5, dividend 15, dividend 20"
        ]
    );
}

#[test]
fn other_closes_reach_a_tenth_each_way_and_mark_where_the_lot_changes() {
    let rights = scenario("rights 1:1 @ 100, 200", &[], 30);
    let closes = RightsCloses::of(&rights, &Outcome::of(&rights), shares(30)).unwrap();

    // The new lot is 30 × 2P ÷ (P + 100), which passes 39.5 at 192.683 and 40.5 at 207.692.
    let expected = [
        ("180", false),
        ("190", false),
        ("192.69", true),
        ("196", false),
        ("198", false),
        ("202", false),
        ("204", false),
        ("207.70", true),
        ("210", false),
        ("220", false),
    ];
    assert_eq!(closes.around(), expected.map(|(close, is_edge)| (price(close), is_edge)));
}

#[test]
fn without_a_price_or_a_scheme_fresh_strikes_are_estimated_from_the_old_ladder() {
    let fresh = fresh_strikes(&bonus_on_five_strikes());

    assert_eq!((fresh.around, fresh.centre_guessed), (Some(price("250")), true));
    assert_eq!((fresh.scheme.step, fresh.origin), (price("5"), Origin::Estimated));
    assert_eq!((fresh.strikes[0], fresh.strikes[20]), (price("200"), price("300")));
}

#[test]
fn fresh_strikes_follow_a_given_scheme_around_the_adjusted_price() {
    let mut bonus = bonus_on_five_strikes();
    bonus.share_price = Some(price("517"));
    bonus.scheme = Some(Scheme { step: price("2.5"), each_side: 1, intraday: None });
    let fresh = fresh_strikes(&bonus);

    assert_eq!((fresh.around, fresh.centre_guessed), (Some(price("258.50")), false));
    assert_eq!(fresh.strikes, ["255", "257.50", "260"].map(price));
}
