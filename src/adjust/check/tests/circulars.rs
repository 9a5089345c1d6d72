//! A circular's figures against ours, and the sentences that sum a check up.

use super::{in_words, said_of};
use crate::adjust::Outcome;
use crate::adjust::check::{Check, CheckTopic, MissingInput, against_printed};
use crate::adjust::tests::setup::*;
use crate::model::{
    Contract, Figure, Grouping, OptionType, Published, PublishedPosition, PublishedRow, Scenario,
};

fn bonus() -> Scenario {
    scenario("bonus 1:1", &["500", "510", "520"], 100)
}

/// A circular on [`bonus`] with the right factor and lot, and these new strikes.
fn circular(new_strikes: [&str; 3]) -> Published {
    let rows = ["500", "510", "520"].into_iter().zip(new_strikes).map(|(old, new)| PublishedRow {
        figure: Figure::Strike,
        expiry: date(EXPIRY),
        old: price(old),
        new: price(new),
    });
    Published {
        factor: Some(2.into()),
        lot: shares(200),
        rows: rows.collect(),
        ..Published::default()
    }
}

fn check(scenario: &Scenario, circular: &Published) -> Check {
    Check::new(against_printed(scenario, &Outcome::of(scenario), circular))
}

fn sentences(check: &Check) -> Vec<String> {
    check.summary(Grouping::Indian).into_iter().map(|(_, sentence)| sentence).collect()
}

#[test]
fn a_right_circular_agrees_in_one_sentence() {
    let check = check(&bonus(), &circular(["250", "255", "260"]));
    assert_eq!(sentences(&check), ["Agrees: the factor, the lot and 3 strikes."]);
}

#[test]
fn a_wrong_strike_is_off_by_so_many_ticks() {
    let check = check(&bonus(), &circular(["250.05", "255", "259.90"]));
    assert_eq!(
        said_of(CheckTopic::Strike, check.lines()),
        ["DIFFERS | 1 tick higher", "DIFFERS | 2 ticks lower", "agrees"]
    );
}

#[test]
fn the_summary_names_what_differs_then_what_agrees_then_what_was_not_checked() {
    let circular = Published { freeze: shares(8_000), ..circular(["250.05", "255", "260"]) };
    let check = check(&bonus(), &circular);

    assert_eq!(
        sentences(&check),
        [
            "Differs: 1 strike.",
            "Agrees: the factor, the lot and 2 strikes.",
            "Not checked: the limit."
        ]
    );
    assert_eq!(check.differences(Grouping::Indian), "Differs: 1 strike.");
}

#[test]
fn a_circular_without_figures_confirms_nothing() {
    let check = check(&bonus(), &Published::default());
    assert_eq!(sentences(&check), ["Nothing could be compared, so nothing is confirmed."]);
}

#[test]
fn a_line_about_the_circular_as_a_whole_is_no_figure() {
    let mut circular = circular(["250", "255", "260.05"]);
    circular.lost = vec!["page 2 could not be read".to_owned()];
    let check = check(&bonus(), &circular);

    assert_eq!((check.lines().len(), check.figures()), (6, 5));
    assert_eq!(in_words(check.figure(0).unwrap()), "DIFFERS | 1 tick higher");
    assert_eq!(check.figure(1).unwrap().topic, CheckTopic::Factor);
    assert_eq!(check.figure(5), None);
    assert_eq!(sentences(&check).last().unwrap(), "Page 2 could not be read.");
}

#[test]
fn the_one_printed_lot_may_be_that_of_any_expiry() {
    let mut bonus = bonus();
    let january = Contract::new(date("2026-01-27"), OptionType::Future, None);
    bonus.contracts.push(Contract { lot: shares(150), ..january });

    for (lot, words) in [(200, "agrees"), (300, "agrees"), (250, "DIFFERS | 50 shares higher")] {
        let check = check(&bonus, &Published { lot: shares(lot), ..Published::default() });
        assert_eq!(said_of(CheckTopic::Lot, check.lines()), [words], "{lot}");
    }
}

#[test]
fn a_printed_limit_agrees_by_either_freeze_rule_and_the_line_says_which() {
    let mut bonus = scenario("bonus 1:3", &[], 100);
    bonus.freeze = shares(3_000);

    let cases =
        [(3_990, "agrees | by the same-lots rule"), (4_000, "agrees | by the by-factor rule")];
    for (limit, words) in cases {
        let check = check(&bonus, &Published { freeze: shares(limit), ..Published::default() });
        assert_eq!(said_of(CheckTopic::Limit, check.lines()), [words]);
    }
}

#[test]
fn without_the_old_lot_an_example_position_is_shown_and_not_checked() {
    let example = PublishedPosition {
        clearing_member: None,
        trading_member: None,
        client: Some("A".into()),
        expiry: date(EXPIRY),
        option_type: OptionType::Future,
        old_strike: None,
        new_strike: None,
        old_quantity: 100.try_into().unwrap(),
        new_quantity: 200.try_into().unwrap(),
    };
    let circular = Published { positions: vec![example], ..Published::default() };
    let check = check(&Scenario { lot: None, ..bonus() }, &circular);

    let line = check.figure(0).unwrap();
    assert_eq!(in_words(line), "not checked | A | the old lot is unknown: give it");
    assert_eq!((line.old, line.published), (Some(100.into()), Some(200.into())));
    assert_eq!(line.missing, Some(MissingInput::OldLot));
}

#[test]
fn the_lot_of_a_demergers_fresh_contracts_is_shown_and_not_checked() {
    let circular = Published { lot: shares(350), ..Published::default() };
    let check = check(&scenario("demerger", &[], 100), &circular);

    let line = check.figure(0).unwrap();
    assert_eq!(in_words(line), "not checked | the exchange sets the lot of fresh contracts anew");
    assert_eq!(line.published, Some(350.into()));
}

#[test]
fn a_strike_that_only_the_circular_has_is_a_note() {
    let two_strikes = scenario("bonus 1:1", &["500", "510"], 100);
    let check = check(&two_strikes, &circular(["250", "255", "260"]));

    let line = check.figure(0).unwrap();
    assert_eq!(in_words(line), "note | only in the circular");
    assert_eq!((line.expiry, line.old), (Some(date(EXPIRY)), Some(520.into())));
}
