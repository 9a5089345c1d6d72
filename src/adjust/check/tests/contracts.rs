//! The preview against the contracts that the exchange then listed.

use super::{EX_DATE, in_words, said_of};
use crate::adjust::Outcome;
use crate::adjust::check::{
    CheckLine, CheckTopic, LaterListing, Verdict, against_listed, dividend_ruling,
};
use crate::adjust::tests::setup::*;
use crate::model::{Contract, OptionType, Origin, Ruling, Scenario};

const LAST_CUM_DAY: &str = "2025-11-28";
const WEEKS_LATER: &str = "2025-12-19";

/// An action on the last cum day's ten strikes from 500 to 590, with a lot of 100 and a freeze
/// limit of 4,000.
fn last_cum_day(terms: &str) -> Scenario {
    let mut scenario = scenario(terms, &[], 100);
    scenario.contracts = ladder(500..=590, 10);
    scenario.freeze = shares(4_000);
    scenario.as_of = Some(date(LAST_CUM_DAY));
    scenario.terms.last_cum_day = scenario.as_of;
    scenario
}

fn with_old_tokens(scenario: Scenario) -> Scenario {
    Scenario { contracts: with_tokens(1, scenario.contracts), ..scenario }
}

fn with_interest_at(strike: &str, mut scenario: Scenario) -> Scenario {
    for contract in &mut scenario.contracts {
        let is_held = contract.strike == Some(price(strike));
        contract.open_interest = Some(if is_held { 1_000 } else { 0 });
    }
    scenario
}

fn listing(day: &str, contracts: Vec<Contract>) -> LaterListing {
    let days = Some(date(day)..=date(day));
    LaterListing { name: "new.csv".to_owned(), days, exchange: None, contracts }
}

fn check_on(day: &str, old: &Scenario, later: Vec<Contract>) -> Vec<CheckLine> {
    against_listed(old, &Outcome::of(old), &listing(day, later))
}

/// What differs in the ex-date's file.
fn differences(old: &Scenario, later: Vec<Contract>) -> Vec<String> {
    let lines = check_on(EX_DATE, old, later);
    lines.iter().filter(|line| line.verdict == Verdict::Differs).map(in_words).collect()
}

/// What is said of the ex-date's file as a whole.
fn of_the_file(old: &Scenario, later: Vec<Contract>) -> Vec<String> {
    said_of(CheckTopic::File, &check_on(EX_DATE, old, later))
}

/// What is said of a listed lot, where a split of 10:2 makes it 500 and the strikes agree.
fn of_the_lot(day: &str, lot: u64) -> Vec<String> {
    let later = with_lot(lot, ladder(100..=118, 2));
    said_of(CheckTopic::Lot, &check_on(day, &last_cum_day("split 10:2"), later))
}

fn ruling(terms: &str, later: Vec<Contract>) -> Option<Ruling> {
    let old = last_cum_day(terms);
    dividend_ruling(&old, Outcome::of(&old).rule, &listing(EX_DATE, later))
}

#[test]
fn every_option_of_a_right_file_is_found_again_and_agrees() {
    let lines = check_on(EX_DATE, &last_cum_day("bonus 1:1"), ladder(250..=295, 5));

    assert_eq!(said_of(CheckTopic::Option, &lines), ["agrees | CE", "agrees | PE"].repeat(10));
    assert_eq!(
        said_of(CheckTopic::File, &lines),
        ["note | 20 options and 0 futures matched by expiry, type and strike"]
    );
}

#[test]
fn contracts_that_came_and_went_are_counted_in_a_note() {
    let mut old = with_old_tokens(last_cum_day("bonus 1:1"));
    let future = Contract::new(date(EXPIRY), OptionType::Future, None);
    old.contracts.push(future);
    for expiry in ["2025-09-30", "2025-10-28", "2025-11-25"] {
        old.contracts.push(Contract { expiry: date(expiry), ..future });
    }

    let kept = with_tokens(1, ladder(250..=290, 5));
    let fresh = with_tokens(101, ladder(300..=310, 5));
    assert_eq!(
        of_the_file(&old, [vec![future], kept, fresh].concat()),
        ["note | 18 options and 1 future matched by token; \
          as usual, others came and went: 3 expired, 2 withdrawn, 6 new"]
    );
}

#[test]
fn a_file_with_the_old_strikes_was_never_adjusted() {
    let fault = "DIFFERS | the file new.csv was never adjusted: it still has the old strikes";
    let old = last_cum_day("bonus 1:1");

    assert_eq!(of_the_file(&old, ladder(500..=590, 10))[0], fault);
    assert_eq!(of_the_file(&with_old_tokens(old), with_tokens(1, ladder(500..=590, 10)))[0], fault);
}

#[test]
fn old_strikes_listed_afresh_beside_the_adjusted_ones_are_no_fault() {
    assert!(differences(&last_cum_day("dividend 10"), ladder(490..=590, 10)).is_empty());
}

#[test]
fn a_file_with_quite_other_strikes_differs() {
    let old = last_cum_day("bonus 1:1");
    assert_eq!(
        differences(&old, ladder(100..=118, 2)),
        ["DIFFERS | the file new.csv has none of the previewed strikes"]
    );
    assert_eq!(
        differences(&old, options_at(&["333.35", "346.65", "353.35", "366.65"])),
        ["DIFFERS | the file new.csv has 4 adjusted strikes that these terms do not give"]
    );
}

#[test]
fn contracts_that_expired_early_were_not_adjusted() {
    let old = Scenario { ends_on: Some(date(LAST_CUM_DAY)), ..last_cum_day("bonus 1:1") };
    assert_eq!(
        differences(&old, ladder(250..=295, 5)),
        ["DIFFERS | the old contracts all expired early, on 28-Nov-2025, and were not adjusted"]
    );
}

#[test]
fn an_odd_strike_within_a_quarter_step_of_a_missing_one_is_that_one_gone_wrong() {
    let later = [ladder(250..=290, 5), options_at(&["295.05"])].concat();
    assert_eq!(
        differences(&last_cum_day("bonus 1:1"), later),
        ["DIFFERS | CE | 1 tick higher", "DIFFERS | PE | 1 tick higher"]
    );
}

#[test]
fn a_round_or_distant_strike_is_not_taken_for_a_missing_one() {
    for strike in ["295.50", "296.30"] {
        let later = [ladder(250..=290, 5), options_at(&[strike])].concat();
        assert!(differences(&last_cum_day("bonus 1:1"), later).is_empty(), "{strike}");
    }
}

#[test]
fn terms_that_land_on_listed_strikes_differ_if_others_fit_far_better() {
    assert_eq!(
        differences(&last_cum_day("dividend 10"), ladder(470..=560, 10)),
        ["DIFFERS | these terms leave 4 old options unmatched in new.csv, \
          and a dividend of 30.00 would leave 0"]
    );
}

#[test]
fn one_strike_withdrawn_at_the_top_and_one_added_below_are_no_larger_dividend() {
    assert!(differences(&last_cum_day("dividend 10"), ladder(480..=570, 10)).is_empty());
}

#[test]
fn a_strike_may_be_withdrawn_overnight_only_if_nobody_holds_it() {
    let later = without_strike("270", ladder(250..=295, 5));

    let held_elsewhere = with_interest_at("550", last_cum_day("bonus 1:1"));
    assert!(differences(&held_elsewhere, later.clone()).is_empty());

    let held_there = with_interest_at("540", last_cum_day("bonus 1:1"));
    assert_eq!(
        differences(&held_there, later),
        ["DIFFERS | the file new.csv lacks 2 options that had open interest, \
          at the strikes these terms give"]
    );
}

#[test]
fn a_mere_extract_may_lack_options_with_open_interest() {
    let old = with_interest_at("540", last_cum_day("bonus 1:1"));
    assert!(differences(&old, ladder(250..=260, 5)).is_empty());
}

#[test]
fn a_lot_halved_or_doubled_overnight_is_a_routine_revision() {
    assert_eq!(of_the_lot(EX_DATE, 500), ["agrees"]);
    assert_eq!(
        of_the_lot(EX_DATE, 250),
        ["note | 250 shares lower | a routine revision has halved the lot, from 500 to 250"]
    );
    assert_eq!(
        of_the_lot(EX_DATE, 1_000),
        ["note | 500 shares higher | a routine revision has doubled the lot, from 500 to 1000"]
    );
}

#[test]
fn any_other_lot_is_routine_only_later_and_never_when_it_is_a_little_off() {
    assert_eq!(of_the_lot(EX_DATE, 600), ["DIFFERS | 100 shares higher"]);
    assert_eq!(
        of_the_lot(WEEKS_LATER, 600),
        ["note | 100 shares higher | a routine revision has changed the lot, from 500 to 600"]
    );
    assert_eq!(of_the_lot(WEEKS_LATER, 505), ["DIFFERS | 5 shares higher"]);
}

#[test]
fn half_our_lot_differs_if_it_is_still_the_old_one_or_that_was_typed() {
    let unchanged = with_lot(100, ladder(250..=295, 5));
    assert_eq!(differences(&last_cum_day("bonus 1:1"), unchanged), ["DIFFERS | 100 shares lower"]);

    let mut typed = last_cum_day("split 10:2");
    typed.origins.lot = Origin::Typed;
    let halved = with_lot(250, ladder(100..=118, 2));
    assert_eq!(differences(&typed, halved), ["DIFFERS | 250 shares lower"]);
}

#[test]
fn a_limit_may_be_reset_overnight() {
    let mut later = ladder(100..=118, 2);
    later.iter_mut().for_each(|contract| contract.freeze = shares(10_000));

    assert_eq!(
        said_of(CheckTopic::Limit, &check_on(EX_DATE, &last_cum_day("split 10:2"), later)),
        ["note | a routine revision has reset the limit, from 20000 to 10000"]
    );
}

#[test]
fn after_a_demerger_tokens_show_whether_the_old_contracts_ended() {
    let old = with_old_tokens(last_cum_day("demerger"));

    assert_eq!(
        of_the_file(&old, with_tokens(101, ladder(500..=590, 10))),
        ["agrees | none of the old contracts is still listed"]
    );
    assert_eq!(
        of_the_file(&old, with_tokens(1, ladder(250..=295, 5))),
        ["DIFFERS | in new.csv the old contracts live on at other strikes"]
    );
}

#[test]
fn after_a_demerger_the_same_tokens_or_those_of_only_one_file_show_nothing() {
    let why = "not checked | fresh contracts can have the old ones' tokens and strikes; \
               only the last cum day's bhavcopy shows the early expiry";
    let bare = last_cum_day("demerger");
    let numbered = with_old_tokens(bare.clone());

    assert_eq!(of_the_file(&numbered, numbered.contracts.clone()), [why]);
    assert_eq!(of_the_file(&numbered, bare.contracts.clone()), [why]);
    assert_eq!(of_the_file(&bare, numbered.contracts.clone()), [why]);
}

#[test]
fn one_strike_at_the_odd_figure_shows_that_a_dividend_was_deducted() {
    assert_eq!(ruling("dividend 3.22", options_at(&["496.80"])), Some(Ruling::Adjusted));
}

#[test]
fn a_dividend_was_left_alone_if_most_old_strikes_stand_and_none_is_odd() {
    assert_eq!(ruling("dividend 3.22", ladder(500..=550, 10)), Some(Ruling::LeftAlone));
    assert_eq!(ruling("dividend 3.22", ladder(500..=540, 10)), None);

    let with_an_odd_strike = [options_at(&["495.30"]), ladder(500..=590, 10)].concat();
    assert_eq!(ruling("dividend 3.22", with_an_odd_strike), None);
}

#[test]
fn a_dividend_of_whole_steps_shows_in_which_way_the_ladder_fits() {
    assert_eq!(ruling("dividend 20", ladder(480..=570, 10)), Some(Ruling::Adjusted));
    assert_eq!(ruling("dividend 20", ladder(500..=590, 10)), Some(Ruling::LeftAlone));
    assert_eq!(ruling("dividend 20", ladder(490..=580, 10)), None);
}
