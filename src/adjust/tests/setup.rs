//! Short ways to write the scenarios, contracts and positions that the tests of `adjust` share.

use std::ops::RangeInclusive;

use crate::adjust::Outcome;
use crate::adjust::book::CarriedPosition;
use crate::model::*;
use crate::read::{notation, number};

pub fn price(text: &str) -> Price {
    number::price(text).unwrap()
}

pub fn date(text: &str) -> Date {
    text.parse().unwrap()
}

pub fn shares(count: u64) -> Option<Shares> {
    Shares::try_from(count).ok()
}

pub const EXPIRY: &str = "2025-12-30";

/// `action`, or `action, close`, on some strikes of one expiry.
pub fn scenario(terms: &str, strikes: &[&str], lot: u64) -> Scenario {
    let mut scenario = Scenario::new(Symbol::new("ABC").unwrap(), Rules::default());
    let (action, close) = terms
        .split_once(", ")
        .map_or((terms, None), |(action, close)| (action, Some(price(close))));
    scenario.terms = Terms {
        action: notation::action(action).ok(),
        close,
        ex_date: Some(date("2025-12-01")),
        ..Terms::default()
    };
    scenario.contracts = strikes
        .iter()
        .map(|&strike| Contract::new(date(EXPIRY), OptionType::Both, Some(price(strike))))
        .collect();
    scenario.lot = shares(lot);
    scenario
}

pub fn position(option_type: OptionType, strike: Option<&str>, quantity: i64) -> Position {
    Position::new(date(EXPIRY), option_type, strike.map(price), quantity.try_into().unwrap())
}

pub fn carried(scenario: &Scenario, held: &Position) -> CarriedPosition {
    CarriedPosition::of(held, scenario, &Outcome::of(scenario))
}

pub fn future(quantity: i64) -> Position {
    position(OptionType::Future, None, quantity)
}

pub fn call(strike: &str, quantity: i64) -> Position {
    position(OptionType::Call, Some(strike), quantity)
}

pub fn put(strike: &str, quantity: i64) -> Position {
    position(OptionType::Put, Some(strike), quantity)
}

/// A position with the market's price.
pub fn priced(market: &str, held: Position) -> Position {
    Position { price: Some(price(market)), ..held }
}

pub fn of_client(client: &str, held: Position) -> Position {
    Position { client: Some(client.into()), ..held }
}

pub fn under_member(member: &str, held: Position) -> Position {
    Position { trading_member: Some(member.into()), ..held }
}

pub fn holding(client: &str, quantity: i64) -> Shareholding {
    Shareholding {
        clearing_member: None,
        trading_member: None,
        client: Some(client.into()),
        quantity: quantity.try_into().unwrap(),
    }
}

pub fn action(terms: &str) -> Action {
    notation::action(terms).unwrap()
}

/// A call and a put at each of these strikes.
pub fn options_at(strikes: &[&str]) -> Vec<Contract> {
    strikes.iter().flat_map(|strike| call_and_put(price(strike))).collect()
}

/// A call and a put at every step of a range of whole rupees.
pub fn ladder(rupees: RangeInclusive<u32>, step: usize) -> Vec<Contract> {
    rupees.step_by(step).flat_map(|strike| call_and_put(Price::from_paise(strike * 100))).collect()
}

fn call_and_put(strike: Price) -> [Contract; 2] {
    [OptionType::Call, OptionType::Put].map(|side| Contract::new(date(EXPIRY), side, Some(strike)))
}

pub fn without_strike(strike: &str, mut contracts: Vec<Contract>) -> Vec<Contract> {
    contracts.retain(|contract| contract.strike != Some(price(strike)));
    contracts
}

pub fn with_lot(lot: u64, contracts: Vec<Contract>) -> Vec<Contract> {
    contracts.into_iter().map(|contract| Contract { lot: shares(lot), ..contract }).collect()
}

/// The contracts numbered in their order, from this token on.
pub fn with_tokens(first: u64, contracts: Vec<Contract>) -> Vec<Contract> {
    let numbered = contracts.into_iter().zip(first..);
    numbered.map(|(contract, token)| Contract { token: Some(token), ..contract }).collect()
}
