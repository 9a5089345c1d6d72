//! A result as the start of the next action.

use std::sync::Arc;

use super::setup::*;
use crate::adjust::Outcome;
use crate::adjust::whatif::carry_forward;
use crate::model::{Contract, Levels, OptionType, Position, Scenario};

fn bonus() -> Scenario {
    scenario("bonus 1:1", &[], 100)
}

fn after(scenario: &Scenario) -> Scenario {
    carry_forward(scenario, &Outcome::of(scenario)).unwrap()
}

#[test]
fn a_contract_goes_on_with_its_new_price_and_lot_and_without_its_old_limit_and_interest() {
    let bare = Contract::new(date(EXPIRY), OptionType::Future, None);
    let mut bonus = bonus();
    bonus.contracts = vec![Contract {
        price: Some(price("600")),
        lot: shares(100),
        freeze: shares(4_000),
        open_interest: Some(50_000),
        ..bare
    }];

    let expected = Contract { price: Some(price("300")), lot: shares(200), ..bare };
    assert_eq!(after(&bonus).contracts, [expected]);
}

#[test]
fn a_position_goes_on_with_every_figure_adjusted() {
    let held = Position { average: Some(price("18")), ..priced("24", call("500", 300)) };
    let bonus = Scenario { positions: Arc::new(vec![held]), ..bonus() };

    let expected =
        Position { average: Some(price("9")), lot: shares(200), ..priced("12", call("250", 600)) };
    assert_eq!(*after(&bonus).positions, [expected]);
}

#[test]
fn an_order_goes_on_at_its_suggested_levels_with_the_listed_premium_adjusted() {
    let listed = Contract::new(date(EXPIRY), OptionType::Call, Some(price("500")));
    let stop = Levels { trigger: Some(price("20")), limit: None };
    let mut bonus = bonus();
    bonus.contracts = vec![Contract { price: Some(price("24")), ..listed }];
    bonus.orders = [(call("500", -100), stop)].into_iter().collect();

    let next = after(&bonus);
    let order = next.orders.get(0).unwrap();
    assert_eq!((order.trade.quantity.get(), order.trade.price), (-200, Some(price("12"))));
    assert_eq!(order.levels.trigger, Some(price("10")));
}

#[test]
fn shares_go_on_with_their_bonus() {
    let bonus = Scenario { shares: Arc::new(vec![holding("A", 75)]), ..bonus() };
    assert_eq!(*after(&bonus).shares, [holding("A", 150)]);
}
