//! The rules against published figures, and their properties.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rust_decimal::Decimal;

use super::setup::*;
use crate::adjust::book::{CarriedPosition, Trouble};
use crate::adjust::dividend::{DividendClass, DividendTest, Threshold};
use crate::adjust::finding::Assumption;
use crate::adjust::ladder::Flag;
use crate::adjust::payoff::{Leg, payoffs};
use crate::adjust::totals::PositionTotal;
use crate::adjust::whatif::{RightsCloses, carry_forward};
use crate::adjust::*;
use crate::model::*;
use crate::read::notation;

fn new_strikes(scenario: &Scenario) -> Vec<String> {
    Outcome::of(scenario)
        .rungs()
        .map(|(_, rung)| rung.after().map(|new| new.to_string()).unwrap_or_default())
        .collect()
}

#[test]
fn published_strikes_and_lots() {
    let cases = [
        ("bonus 1:2", "500", "333.35", 1350, 2025),
        ("bonus 1:3", "147.5", "110.65", 275, 367),
        ("split 10:2", "6100", "1220.00", 75, 375),
        ("split 1:10", "27000", "2700.00", 40, 400),
        ("bonus 4:1 + split 2:1", "8800", "880.00", 75, 750),
        ("consolidation 10:1", "12.5", "125.00", 4005, 401),
        ("dividend 3.22", "78", "74.80", 6750, 6750),
        ("dividend 2 + dividend 1.22", "78", "74.80", 6750, 6750),
        ("rights 3:25 @ 1800, 2516.80", "1960", "1900.20", 300, 309),
        // The exact ratio would give 2131.50: the factor is rounded first.
        ("rights 6:179 @ 1812, 2064.05", "2140", "2131.55", 475, 477),
    ];
    for (terms, old, new, old_lot, new_lot) in cases {
        let scenario = scenario(terms, &[old], old_lot);
        assert_eq!(
            (new_strikes(&scenario), Outcome::of(&scenario).new_lot),
            (vec![new.to_owned()], shares(new_lot)),
            "{terms}"
        );
    }
}

#[test]
fn tranches_are_pooled_at_their_weighted_price() {
    let factor = |terms| Outcome::of(&scenario(terms, &[], 1)).rule.factor().unwrap().value();
    assert_eq!(
        factor("rights 4:25 @ 510 + rights 2:25 @ 615, 770"),
        factor("rights 6:25 @ 545, 770")
    );
    assert_eq!(
        factor("rights 1:5 @ 100 + rights 1:10 @ 400, 770"),
        factor("rights 3:10 @ 200, 770")
    );
}

#[test]
fn what_is_not_known_is_said() {
    let assumed = |terms, what| {
        Outcome::of(&scenario(terms, &["200"], 100))
            .findings
            .contains(&ResultFinding::Assumed(what))
    };
    assert!(assumed("bonus 1:1 + dividend 10", Assumption::DividendWithFactor));
    assert!(assumed("consolidation 1:10", Assumption::Consolidation));
    assert!(assumed("rights 1:2 @ 300, 250", Assumption::RightsWithoutDiscount));
    assert!(assumed("bonus 1:1 + rights 1:2 @ 100, 250", Assumption::RightsWithFactor));
    assert_eq!(new_strikes(&scenario("bonus 1:1 + dividend 10", &["200"], 100)), ["95.00"]);
    assert_eq!(new_strikes(&scenario("rights 1:2 @ 300, 250", &["200"], 100)), ["200.00"]);
    assert_eq!(
        Outcome::of(&scenario("rights 1:2 @ 100", &["200"], 100)).unready,
        Some(Unready::NoClose)
    );
    assert_eq!(
        Outcome::of(&scenario("bonus 999999:1", &["200"], 100)).unready,
        Some(Unready::OutOfRange)
    );
    assert!(
        Outcome::of(&scenario("rights 1:2 @ 100, 250", &["200"], 100))
            .findings
            .contains(&ResultFinding::Indicative { close: price("250"), is_stand_in: false })
    );
}

#[test]
fn doubtful_rows_are_flagged() {
    let flags = |scenario: &Scenario| {
        Outcome::of(scenario).rungs().flat_map(|(_, rung)| rung.flags.clone()).collect::<Vec<_>>()
    };
    assert_eq!(flags(&scenario("dividend 10", &["10", "11"], 1)), [(Flag::Vanishes, None)]);
    assert_eq!(
        flags(&scenario("split 100:1", &["10", "11", "20"], 1)),
        [(Flag::Collides, None); 2]
    );
    assert_eq!(
        flags(&scenario("bonus 2:3", &["100.125"], 1)),
        [(Flag::ExactRatio, Some(price("60.10")))]
    );
    let mut fine = scenario("dividend 3.22", &["78"], 1);
    fine.contracts[0].tick = Some(price("0.01"));
    assert_eq!(flags(&fine), [(Flag::FinerTick, Some(price("74.78")))]);
}

#[test]
fn a_contract_is_adjusted_unless_it_expires_before_the_ex_date() {
    let mut scenario = scenario("bonus 1:1", &["200"], 100);
    scenario.terms.ex_date = Some(date(EXPIRY));
    assert_eq!(new_strikes(&scenario), ["100.00"]);
    scenario.as_of = Some(date(EXPIRY));
    assert_eq!(new_strikes(&scenario), [""]);
    assert_eq!(Outcome::of(&scenario).unready, Some(Unready::AlreadyAdjusted));
    scenario.as_of = Some(date("2025-11-28"));
    assert_eq!(Outcome::of(&scenario).findings[0], ResultFinding::Stale(date("2025-11-28")));
    scenario.terms.ex_date = date(EXPIRY).succ_opt();
    let outcome = Outcome::of(&scenario);
    assert!(
        outcome.expiries.is_empty()
            && outcome
                .findings
                .contains(&ResultFinding::Expired { contracts: 1, expiries: vec![date(EXPIRY)] })
    );
}

#[test]
fn a_demerger_invents_no_ladder() {
    let scenario = scenario("demerger", &["200"], 100);
    let outcome = Outcome::of(&scenario);
    assert_eq!((new_strikes(&scenario), outcome.new_lot), (vec![String::new()], None));
    assert_eq!(
        outcome.findings[0],
        ResultFinding::Closes { last_day: Some(date("2025-11-28")), relisted: true }
    );
}

#[test]
fn the_dividend_threshold_goes_by_date() {
    let class = |amount: u32, on: &str| {
        DividendTest::new(amount.into(), Some(date(on)), Some(price("100")), None).class().unwrap()
    };
    let cases = [
        (2, "2022-06-29", true),
        (2, "2022-06-28", false),
        (5, "2018-07-05", true),
        (10, "2018-07-04", false),
        (11, "2018-07-04", true),
    ];
    for (amount, on, extraordinary) in cases {
        assert_eq!(
            class(amount, on) == DividendClass::Extraordinary,
            extraordinary,
            "{amount} on {on}"
        );
    }
    assert_eq!(Threshold::on(None).highest_price(Decimal::new(322, 2)).to_string(), "161.00");
    assert_eq!(
        Threshold::on(Some(date("2017-01-01"))).highest_price(10.into()).to_string(),
        "99.99"
    );
}

#[test]
fn a_loaded_price_gives_only_an_estimate() {
    let class = |paise| {
        DividendTest::new(Decimal::new(paise, 2), None, None, Some(price("100"))).class().unwrap()
    };
    assert_eq!(
        [149, 150, 250, 251].map(class),
        [
            DividendClass::Ordinary,
            DividendClass::Borderline,
            DividendClass::Borderline,
            DividendClass::Extraordinary
        ]
    );
    let mut small = scenario("dividend 1", &["200"], 100);
    small.share_price = Some(price("200"));
    assert_eq!(new_strikes(&small), ["199.00"]);
    small.terms.from_list = true;
    assert_eq!(new_strikes(&small), ["200.00"]);
    (small.terms.from_list, small.terms.reference_price) = (false, Some(price("50.05")));
    assert_eq!(new_strikes(&small), ["200.00"]);
}

#[test]
fn futures_have_their_own_tick() {
    let cases = [
        ("100", "2024-07-07", "0.05"),
        ("249.99", "2024-07-08", "0.01"),
        ("9000", "2025-04-14", "0.05"),
        ("1000", "2025-04-15", "0.05"),
        ("1000.05", "2025-04-15", "0.10"),
        ("10000", "2025-04-15", "0.50"),
        ("20000", "2025-04-15", "1.00"),
        ("20001", "2025-04-15", "5.00"),
    ];
    for (share, on, tick) in cases {
        assert_eq!(
            tick::by_price_band(price(share), Some(date(on))).to_string(),
            tick,
            "{share} on {on}"
        );
    }
    // The tick is the old price's, though the new price falls in a lower band.
    let mut scenario = scenario("split 10:1", &[], 75);
    scenario.set_futures_price(date(EXPIRY), Some(price("9333")));
    assert_eq!(new_strikes(&scenario), ["933.50"]);
    scenario.contracts[0].tick = Some(price("0.05"));
    assert_eq!(new_strikes(&scenario), ["933.30"]);
}

#[test]
fn both_freeze_rules() {
    let rule = Outcome::of(&scenario("rights 3:25 @ 1800, 2516.80", &[], 1)).rule;
    let freeze = |old, lots: &[u64]| {
        Freeze::of(
            rule,
            FreezeRule::SameLots,
            shares(old),
            &lots.iter().flat_map(|&lot| shares(lot)).collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        (freeze(9000, &[300]).new, freeze(9000, &[300]).other),
        (shares(9270), shares(9283))
    );
    assert_eq!(
        (freeze(9000, &[175, 300]).lot, freeze(9001, &[175, 300]).lot),
        (shares(300), shares(175))
    );
    assert_eq!((freeze(0, &[300]).new, freeze(9000, &[]).new), (None, None));
    assert_eq!(
        OrderSlices::to_close(-20_085, shares(9283).unwrap(), shares(309).unwrap()),
        Some(OrderSlices { full: 2, size: 9270, rest: 1545 })
    );
}

#[test]
fn a_future_is_carried_by_either_method() {
    let mut scenario = scenario("bonus 1:3", &[], 4000);
    let held = Position { price: Some(price("230")), ..position(OptionType::Future, None, 12_000) };
    let row = carried(&scenario, &held);
    assert_eq!(
        (row.quantity, row.value, row.rounding),
        (Some(15_999), Some(2_760_000.into()), Some(Decimal::new(-17_250, 2)))
    );
    scenario.rules.carry_method = CarryMethod::Mccil;
    assert_eq!(carried(&scenario, &held).value, Some(Decimal::new(275_982_750, 2)));
    scenario.terms.action = notation::action("dividend 4.75").ok();
    assert_eq!(carried(&scenario, &held).value, Some(2_703_000.into()));
}

#[test]
fn odd_positions_are_flagged_and_never_rounded() {
    let scenario = scenario("bonus 1:1", &["200"], 100);
    let early =
        Position { expiry: date("2025-11-25"), ..position(OptionType::Call, Some("200"), 100) };
    let cases = [
        (position(OptionType::Call, Some("200"), 150), Trouble::OddLot, None),
        (position(OptionType::Put, Some("205"), -100), Trouble::NotListed, Some(-200)),
        (early, Trouble::ExpiresFirst, None),
    ];
    for (held, trouble, quantity) in cases {
        let row = carried(&scenario, &held);
        assert_eq!((row.troubles().collect::<Vec<_>>(), row.quantity), (vec![trouble], quantity));
    }
}

#[test]
fn a_later_action_starts_from_the_rounded_strike() {
    let first = scenario("dividend 4.75", &["210"], 2700);
    let mut second = carry_forward(&first, &Outcome::of(&first)).unwrap();
    assert_eq!(second.contracts[0].strike, Some(price("205.25")));
    second.terms.action = notation::action("bonus 1:3").ok();
    assert_eq!(
        (new_strikes(&second), Outcome::of(&second).new_lot),
        (vec!["153.95".to_owned()], shares(3600))
    );
}

#[test]
fn the_lot_changes_exactly_at_the_closes_given() {
    let at = |close: Decimal| scenario(&format!("rights 3:25 @ 1800, {close}"), &[], 300);
    let scenario = at(Decimal::new(251_680, 2));
    let outcome = Outcome::of(&scenario);
    let closes = RightsCloses::of(&scenario, &outcome, shares(300)).unwrap();
    let changes = closes.lot_changes(2);
    assert_eq!(
        changes.iter().map(|&close| closes.lot_at(close)).collect::<Vec<_>>(),
        [308, 309, 310, 311].map(shares)
    );
    for close in changes {
        let lot = |less: i64| {
            Outcome::of(&at(close.value() - Decimal::new(less, 2))).new_lot.unwrap().get()
        };
        let from_here = closes.lot_at(close).unwrap().get();
        assert_eq!((lot(0), lot(1) + 1), (from_here, from_here));
    }
}

#[test]
fn an_exact_action_keeps_the_payoff() {
    let rule = Outcome::of(&scenario("bonus 1:1", &[], 1)).rule;
    let points = payoffs(
        rule,
        OptionType::Put,
        Leg { price: price("200"), quantity: -100 },
        Leg { price: price("100"), quantity: -200 },
        4,
    );
    let before: Vec<String> = points.iter().map(|point| point.before.to_string()).collect();
    assert_eq!(before, ["-4000.00", "-2000.00", "0.00", "0.00", "0.00"]);
    assert!(points.iter().all(|point| point.before == point.after));
}

fn any_terms() -> impl Strategy<Value = String> {
    let part = prop_oneof![
        (1..20, 1..20).prop_map(|(a, b)| format!("bonus {a}:{b}")),
        (2..20).prop_map(|a| format!("split {a}:1")),
        (2..10).prop_map(|b| format!("consolidation 1:{b}")),
        (1..9, 1..200, 1..900).prop_map(|(a, b, at)| format!("rights {a}:{b} @ {at}")),
    ];
    (proptest::option::of(1..4000_i64), part).prop_map(|(dividend, part)| match dividend {
        Some(paise) => format!("dividend {} + {part}, 1000", Decimal::new(paise, 2)),
        None => format!("{part}, 1000"),
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(2021), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn strikes_land_on_a_tick_in_order_within_half_a_tick(
        terms in any_terms(),
        paise in proptest::collection::btree_set(10_000..9_000_000_u32, 1..12),
        tick in proptest::sample::select(vec![1, 5, 10, 50]),
    ) {
        let strikes: Vec<String> = paise.into_iter().map(|paise| Price::from_paise(paise).to_string()).collect();
        let mut scenario = scenario(&terms, &strikes.iter().map(String::as_str).collect::<Vec<_>>(), 100);
        scenario.rules.strike_tick = Price::from_paise(tick);
        let outcome = Outcome::of(&scenario);
        let moves: Vec<MovedPrice> = outcome.rungs().map(|(_, rung)| rung.moved.unwrap()).collect();
        prop_assert_eq!(moves.len(), strikes.len());
        prop_assert!(moves.is_sorted_by_key(|moved| moved.new));
        for moved in moves {
            prop_assert!(moved.new.unwrap().is_multiple_of(moved.tick));
            let doubled = moved.rounding().unwrap() * Decimal::TWO;
            prop_assert!(-moved.tick.value() < doubled && doubled <= moved.tick.value());
        }
    }

    #[test]
    fn a_balanced_book_still_balances(terms in any_terms(), lot in 10..7000_u64, longs in proptest::collection::vec(1..500_i64, 1..20)) {
        let mut scenario = scenario(&terms, &["1000"], lot);
        let held = |lots: i64| position(OptionType::Call, Some("1000"), lots * lot.cast_signed());
        scenario.positions = Arc::new(longs.iter().map(|&lots| held(lots)).chain([held(-longs.iter().sum::<i64>())]).collect());
        let (outcome, mut total) = (Outcome::of(&scenario), PositionTotal::starting_at(0));
        scenario.positions.iter().for_each(|held| total.add(&PositionTotal::of(0, held, &CarriedPosition::of(held, &scenario, &outcome))));
        prop_assert_eq!((total.old_quantity, total.new_quantity, total.flagged), (0, Some(0), 0));
    }
}

#[test]
fn the_quick_way_to_a_new_price_gives_the_same_as_the_worked_one() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..20_000 {
        let mut price =
            |most: i64, decimals| Price::new(Decimal::new(rng.i64(1..=most), decimals)).unwrap();
        let (old, dividend) = (price(999_999, 2), price(5_000, 2).value());
        let old = if rng.u32(..20) == 0 {
            Price::new(Decimal::new(rng.i64(1..99_999_999_999_999), 6)).unwrap()
        } else {
            old
        };
        let decimals = *rng.choice(&[0, 1, 4, 6, 12]).unwrap();
        let factor = Factor::given(
            Decimal::new(rng.i64(1..=4 * 10_i64.pow(decimals)), decimals),
            rng.bool(),
        )
        .ok();
        let rule = Rule::Adjust {
            dividend: rng.bool().then_some(dividend),
            factor: factor.filter(|_| rng.u32(..9) > 0),
        };
        let tick = Price::from_paise(*rng.choice(&[1, 5, 10, 50]).unwrap());
        assert_eq!(
            rule.new_price(old, tick),
            rule.price(old, tick).unwrap().new,
            "{old} by {rule:?} to {tick}"
        );
    }
}
