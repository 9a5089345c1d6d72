//! Actions between a file's day and the ex-date. Most cases ask about a dividend of 30 on 5 July.

use super::*;

/// The figures of [`cum`] after the bonus.
const AFTER_BONUS: &str = "500 550 / 200 / 6000 /";

fn july_dividend() -> Setup {
    Setup::typed("dividend 30", "2024-07-05")
}

#[test]
fn a_bonus_since_the_contracts_day_comes_first_and_once() {
    let cases: Vec<FiguresCase> = vec![
        (
            vec![cum(), bonus_list()],
            AFTER_BONUS,
            &["Applied first: bonus 1:1, ex 21-Jun-2024, since cum is from before it."],
        ),
        (vec![cum(), bonus_circular()], AFTER_BONUS, &["Applied first: bonus 1:1"]),
        (
            vec![cum(), bonus_list(), circular("Bonus issue ratio : 1:1", "June 24, 2024")],
            AFTER_BONUS,
            &["ex 24-Jun-2024"],
        ),
        (vec![last_cum_evening(), bonus_list()], AFTER_BONUS, &[]),
        (
            vec![last_cum_evening(), list(&[("2024-06-24", "bonus 1:1")]), bonus_circular()],
            AFTER_BONUS,
            &["!evening may be already adjusted for 21-Jun-2024"],
        ),
        (vec![cum(), list(&[("2024-06-13", "bonus 1:1")])], AS_LISTED, &[]),
    ];
    check_figures(&july_dividend(), cases);
}

#[test]
fn earlier_dividends_come_in_order_and_are_judged_by_the_price_of_their_time() {
    let cases: Vec<FiguresCase> = vec![
        (
            vec![list(&[("2024-06-21", "bonus 1:1"), ("2024-06-18", "dividend 40")])],
            "480 530 / 200 / 6000 /",
            &["dividend 40"],
        ),
        // Forty is 4% of the price before the bonus, and fourteen is 2.8% of the price after it.
        (
            vec![list(&[("2024-06-21", "bonus 1:1"), ("2024-06-25", "dividend 14")])],
            "486 536 / 200 / 6000 /",
            &["dividend 14"],
        ),
        (
            vec![list(&[("2024-06-18", "dividend 40"), ("2024-06-26", "dividend 40")])],
            "920 1020 / 100 / 3000 /",
            &[],
        ),
        (
            vec![list(&[("2024-06-28", "dividend 30"), ("2024-07-05", "dividend 30")])],
            "970 1070 / 100 / 3000 /",
            &[],
        ),
        (vec![list(&[("2024-06-18", "dividend 5")])], AS_LISTED, &[]),
        (
            vec![list(&[("2024-06-18", "dividend 20")])],
            "980 1080 / 100 / 3000 /",
            &["!Applied first: dividend 20"],
        ),
    ];
    check_figures(&july_dividend().with(cum()), cases);
}

#[test]
fn an_earlier_action_that_cannot_be_applied_is_a_warning() {
    let cases: Vec<FiguresCase> = vec![
        (
            vec![list(&[("2024-06-21", "rights 1:5 @ 500")])],
            NO_FIGURES,
            &["!cum is from before the rights 1:5 @ 500", NO_PRICE, NO_LOT],
        ),
        (
            vec![list(&[("2024-06-21", "demerger")])],
            NO_FIGURES,
            &[
                "!cum is from before the demerger",
                "A file of 21-Jun-2024 or later is needed",
                NO_PRICE,
                NO_LOT,
            ],
        ),
        (
            vec![list(&[("2024-06-21", "Scheme Of Arrangement")])],
            AS_LISTED,
            &["!\"Scheme Of Arrangement\" went ex"],
        ),
        (
            vec![list(&[("2024-07-04", "dividend 30")])],
            AS_LISTED,
            &["!A loaded list or circular has this action on 04-Jul-2024"],
        ),
    ];
    check_figures(&july_dividend().with(cum()), cases);
}

/// The warning on a typed dividend that no price bears out.
const NO_PRICE: &str = "!No reference price is given";

#[test]
fn books_lots_and_limits_each_come_forward_from_their_own_day() {
    let before = book("b_2024-06-12", "A", 1000, -300);
    let after = book("b_2024-06-24", "A", 500, -600);
    let held = "500 550 / 200 / 6000 / -600@500";
    let cases: Vec<FiguresCase> = vec![
        (vec![bare("mine")], "1000 / ? / ? /", &[NO_PRICE, NO_LOT]),
        (vec![cum(), after], held, &[]),
        (vec![last_cum_evening(), before.clone()], held, &["since b_2024-06-12"]),
        (vec![before], NO_FIGURES, &["!Positions of b_2024-06-12 that", NO_PRICE, NO_LOT]),
        (
            vec![bare("mine"), lots("l_2024-06-03", 100), limits("q_2024-06-03", 3000)],
            "1000 / 200 / 6000 /",
            &["since q_2024-06-03", NO_PRICE],
        ),
    ];
    check_figures(&july_dividend().with(bonus_list()), cases);
}

#[test]
fn a_file_from_after_another_action_is_no_evidence() {
    let events = list(&[("2024-06-21", "bonus 1:1"), ("2024-06-28", "split 2:1")]);
    let july = master("july", "2024-07-01", &[250, 275], 400);
    let setup = Setup::bonus().with_all([cum(), events, july]);

    assert!(setup.resolve().later.is_none());
    assert!(setup.said().contains("july is from after the split 2:1 of 28-Jun-2024 too"));
}

#[test]
fn every_list_counts_but_a_folders_newer_one_may_put_an_event_off() {
    let older = list(&[("2024-06-18", "bonus 1:1")]).called("a_2024-06-10").in_folder();
    let setup = july_dividend().with_all([cum(), older]);

    let put_off = list(&[("2024-06-17", "buyback"), ("2024-07-19", "bonus 1:1")]);
    assert_eq!(setup.with(put_off.called("a_2024-06-17").in_folder()).old_figures(), AS_LISTED);

    let only_dividends = list(&[("2024-01-17", "dividend 2"), ("2024-07-05", "dividend 30")]);
    for standing in [Provenance::InFolder, Provenance::Named] {
        let newer = only_dividends.clone().called("a_2024-06-17").with_standing(standing);
        assert_eq!(setup.with(newer).old_figures(), AFTER_BONUS);
    }
}

#[test]
fn typing_over_an_event_moves_it_unless_the_action_is_another() {
    let event = Setup::event().with_all([cum(), bonus_list()]);

    assert_eq!(event.ex_date("2024-07-19").old_figures(), AS_LISTED);
    assert_eq!(event.action("bonus 2:1").ex_date("2024-06-24").old_figures(), AS_LISTED);
    assert_eq!(event.action("dividend 30").ex_date("2024-07-05").old_figures(), AFTER_BONUS);
}

#[test]
fn an_earlier_action_goes_by_its_own_circulars_tick_and_factor() {
    let coarse = circular("Bonus issue ratio : 1:2\nStrike tick : 0.10", "June 21, 2024");
    let printed =
        circular("Rights ratio : 1:4\nIssue price : 500\nAdjustment factor : 0.9", "June 21, 2024");
    let dividend = july_dividend().with(cum());

    assert_eq!(dividend.with(coarse).old_figures(), "666.7 733.3 / 150 / 4500 /");
    assert_eq!(dividend.with(printed).old_figures(), "900 990 / 111 / 3330 /");
}

#[test]
fn a_file_between_the_lists_day_and_the_circulars_later_one_is_in_doubt() {
    let put_off = circular("Bonus issue ratio : 1:1", "June 24, 2024");
    let said = july_dividend().with_all([last_cum_evening(), bonus_list(), put_off]).said();
    assert!(said.contains("!evening may be already adjusted for 21-Jun-2024"), "{said}");
}

#[test]
fn a_small_dividend_after_the_ex_date_does_not_spoil_a_later_file() {
    let events = list(&[("2024-06-21", "bonus 1:1"), ("2024-06-28", "dividend 1")]);
    let july = master("july", "2024-07-01", &[500, 550], 200);
    assert!(Setup::bonus().with_all([cum(), events, july]).resolve().later.is_some());
}
