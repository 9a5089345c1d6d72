//! Actions and routine changes, most of them random, are applied to a ladder, and must be got back
//! from it.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::*;
use crate::adjust::Factor;
use crate::adjust::tests::setup::{ladder, options_at, with_lot, with_tokens, without_strike};
use crate::model::{OptionType, Price};

const ROUNDS: u64 = 150;

struct Market {
    rng: Rng,
    step: u32,
    lot: Shares,
    contracts: Vec<Contract>,
    next_token: u64,
}

impl Market {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let step = rng.choice([100, 250, 500, 1_000, 2_000, 5_000]).unwrap();
        let lot = Shares::new(Decimal::from(rng.u32(4..80) * 25)).unwrap();
        let lowest = rng.u32(40..80);
        let mut market = Self { rng, step, lot, contracts: Vec::new(), next_token: 1 };
        for at in 0..24 {
            let interest = if (5..19).contains(&at) { market.rng.u64(1..500) * 1_000 } else { 0 };
            market.list(Price::from_paise((lowest + at) * step), interest);
        }
        market
    }

    fn list(&mut self, strike: Price, interest: u64) {
        let expiry: Date = "2025-03-27".parse().unwrap();
        for option_type in [OptionType::Call, OptionType::Put] {
            self.next_token += 1;
            let (lot, token) = (Some(self.lot), Some(self.next_token));
            let contract = Contract::new(expiry, option_type, Some(strike));
            self.contracts.push(Contract { lot, token, open_interest: Some(interest), ..contract });
        }
        self.contracts.sort_by_key(Contract::key);
        self.contracts.dedup_by_key(|contract| contract.key());
    }

    fn any_rule(&mut self) -> Rule {
        let dividend = Some(Decimal::new((self.step * self.rng.u32(100..500) / 100).into(), 2));
        let ratios = ["2", "1.5", "1.333333", "1.25", "1.1", "3", "5", "10", "2.5", "0.1"];
        let ratio = Factor::dividing(self.rng.choice(ratios).unwrap().parse().unwrap()).ok();
        let rights = Factor::multiplying(Decimal::new(self.rng.i64(850_000..995_000), 6)).ok();
        match self.rng.u8(0..4) {
            0 => Rule::Adjust { dividend, factor: None },
            1 => Rule::Adjust { dividend: None, factor: ratio },
            2 => Rule::Adjust { dividend: None, factor: rights },
            _ => Rule::Adjust { dividend, factor: ratio },
        }
    }

    fn adjust(&mut self, rule: Rule) {
        self.lot = rule.lot(self.lot).unwrap();
        for contract in &mut self.contracts {
            contract.strike = rule.new_price(contract.strike.unwrap(), Price::from_paise(5));
            contract.lot = Some(self.lot);
            let shares = Decimal::from(contract.open_interest.unwrap());
            let shares = rule.factor().map_or(shares, |factor| factor.on_shares(shares));
            contract.open_interest = shares.round().try_into().ok();
        }
    }

    /// Unheld strikes go at the top, round ones come at the bottom, and the lot may be halved.
    fn pass_a_day(&mut self) {
        let kept = self.contracts.len() - 2 * self.rng.usize(0..4);
        self.contracts.truncate(kept);
        let lowest = self.contracts[0].strike.unwrap().value() * Decimal::ONE_HUNDRED;
        let steps = u32::try_from(lowest.floor()).unwrap() / self.step;
        for below in 1..self.rng.u32(1..5).min(steps) {
            self.list(Price::from_paise((steps - below) * self.step), 0);
        }
        let halved = Shares::new((self.lot.value() / Decimal::TWO).ceil()).ok();
        if self.rng.u8(0..4) == 0 {
            self.contracts.iter_mut().for_each(|contract| contract.lot = halved);
        }
    }
}

fn without_tokens(contracts: &[Contract]) -> Vec<Contract> {
    contracts.iter().map(|&contract| Contract { token: None, ..contract }).collect()
}

#[test]
fn an_action_is_got_back_from_under_routine_changes() {
    for seed in 0..ROUNDS {
        let mut market = Market::new(seed);
        let (before, rule) = (market.contracts.clone(), market.any_rule());
        market.adjust(rule);
        market.pass_a_day();

        // The strikes of the last three steps may be gone, and so cannot tell two rules apart.
        let strikes_by = |rule: Rule| -> Vec<Option<Price>> {
            let kept = before.iter().take(before.len() - 6);
            kept.map(|old| rule.new_price(old.strike.unwrap(), Price::from_paise(5))).collect()
        };
        let found = compare(&before, &market.contracts, Rules::default()).movement;
        let StrikeMovement::By(found) = found else {
            panic!("seed {seed}: {found:?} for {rule:?}")
        };
        assert_eq!(strikes_by(found), strikes_by(rule), "seed {seed}: {found:?} for {rule:?}");

        // Without tokens it may fail to tell a dividend with a factor, but it is never wrong.
        let is_double = rule.dividend().is_some() && rule.factor().is_some();
        match compare(&without_tokens(&before), &market.contracts, Rules::default()).movement {
            StrikeMovement::By(found) => assert_eq!(
                strikes_by(found),
                strikes_by(rule),
                "seed {seed}: {found:?} for {rule:?}"
            ),
            other => assert!(
                is_double && other != StrikeMovement::Stayed,
                "seed {seed}: {other:?} for {rule:?}"
            ),
        }
    }
}

#[test]
fn routine_changes_are_never_taken_for_an_action() {
    for seed in 0..ROUNDS {
        let mut market = Market::new(seed);
        let before = market.contracts.clone();
        market.pass_a_day();
        let bare = |contracts: &[Contract]| -> Vec<Contract> {
            contracts
                .iter()
                .map(|&one| Contract { token: None, open_interest: None, ..one })
                .collect()
        };

        let movement = |before: &[Contract], after: &[Contract]| {
            compare(before, after, Rules::default()).movement
        };
        assert_eq!(movement(&before, &market.contracts), StrikeMovement::Stayed, "seed {seed}");
        assert_eq!(
            movement(&without_tokens(&before), &market.contracts),
            StrikeMovement::Stayed,
            "seed {seed}"
        );
        let by_strikes_alone = movement(&bare(&before), &bare(&market.contracts));
        assert!(
            matches!(by_strikes_alone, StrikeMovement::Stayed | StrikeMovement::Unknown),
            "seed {seed}"
        );
    }
}

#[test]
fn the_terms_are_the_simplest_that_give_every_strike() {
    let mut market = Market::new(1);
    let before = market.contracts.clone();
    market.adjust(Rule::Adjust { dividend: Some(Decimal::new(322, 2)), factor: None });
    let simplest = Rule::Adjust { dividend: Some(Decimal::new(320, 2)), factor: None };
    assert_eq!(
        compare(&before, &market.contracts, Rules::default()).movement,
        StrikeMovement::By(simplest)
    );
}

#[test]
fn round_strikes_that_fill_a_ladder_weeks_after_a_bonus_are_no_dividend() {
    let ladder = |strikes: &mut dyn Iterator<Item = u32>, lot: u32| -> Vec<Contract> {
        let (expiry, lot) = ("2025-03-27".parse().unwrap(), Shares::new(lot.into()).ok());
        strikes
            .map(|rupees| Contract {
                lot,
                ..Contract::new(expiry, OptionType::Call, Some(Price::from_paise(rupees * 100)))
            })
            .collect()
    };
    let before = ladder(&mut (500..=740).step_by(10), 900);
    let after = ladder(&mut (200..=420).step_by(10), 1_800);
    assert_eq!(compare(&before, &after, Rules::default()).movement, StrikeMovement::Unknown);
}

fn by_dividend(rupees: u32) -> StrikeMovement {
    StrikeMovement::By(Rule::Adjust { dividend: Some(rupees.into()), factor: None })
}

fn by_factor(factor: &str, is_of_rights: bool) -> StrikeMovement {
    let factor = Factor::given(factor.parse().unwrap(), is_of_rights).ok();
    StrikeMovement::By(Rule::Adjust { dividend: None, factor })
}

/// How ten strikes from 500 to 590, with a lot of 900 and no tokens, became these.
fn movement_by_strikes(new_lot: u64, after: Vec<Contract>) -> StrikeMovement {
    let before = with_lot(900, ladder(500..=590, 10));
    compare(&before, &with_lot(new_lot, after), Rules::default()).movement
}

/// How eight strikes from 500 to 570 became these, which have their tokens in the same order.
fn movement_by_tokens(strikes: [&str; 8]) -> StrikeMovement {
    let before = with_tokens(1, ladder(500..=570, 10));
    let mut after = with_tokens(1, options_at(&strikes));
    after.sort_by_key(Contract::key);
    compare(&before, &after, Rules::default()).movement
}

#[test]
fn a_few_tokens_that_were_used_again_do_not_hide_a_dividend() {
    let two_far_above = ["488", "498", "508", "518", "528", "538", "700", "800"];
    let two_far_below = ["300", "400", "508", "518", "528", "538", "548", "558"];

    assert_eq!(movement_by_tokens(two_far_above), by_dividend(12));
    assert_eq!(movement_by_tokens(two_far_below), by_dividend(12));
}

#[test]
fn terms_that_give_under_three_quarters_of_the_strikes_explain_nothing() {
    let five_of_eight = ["300", "498", "508", "518", "528", "538", "700", "800"];
    assert_eq!(movement_by_tokens(five_of_eight), StrikeMovement::Unexplained);
}

#[test]
fn a_rights_factor_is_the_roundest_that_gives_every_strike() {
    let strikes = ["484.70", "494.40", "504.10", "513.80", "523.50", "533.15", "542.85", "552.55"];
    assert_eq!(movement_by_tokens(strikes), by_factor("0.9694", true));
}

#[test]
fn without_tokens_a_bonus_needs_three_quarters_of_the_strikes_found_again() {
    assert_eq!(movement_by_strikes(1_800, ladder(250..=285, 5)), by_factor("2", false));
    assert_eq!(movement_by_strikes(1_800, ladder(250..=280, 5)), StrikeMovement::Unknown);
}

#[test]
fn a_shift_onto_round_strikes_is_a_dividend_only_with_the_same_lot_and_every_strike() {
    let shifted = ladder(400..=490, 10);

    assert_eq!(movement_by_strikes(900, shifted.clone()), by_dividend(100));
    assert_eq!(movement_by_strikes(1_800, shifted.clone()), StrikeMovement::Unknown);
    assert_eq!(movement_by_strikes(900, without_strike("450", shifted)), StrikeMovement::Unknown);
}
