//! Shares after an action, and how they then stand against the same account's contracts.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::book::Carried;
use super::{Outcome, Rule, round};
use crate::model::{
    Account, Action, Code, Kind, OptionType, Part, Scenario, Shareholding, may_be_one,
};

/// The shares that a holding becomes: by the exact ratio, without the fraction. After a merger they
/// are another company's, and not known.
pub fn after(shares: i64, action: &Action) -> Option<i64> {
    let (mut top, mut bottom) = (Decimal::from(shares), Decimal::ONE);
    for part in action.parts() {
        let (times, over) = match *part {
            Part::Bonus(ratio) => (ratio.a() + ratio.b(), ratio.b()),
            Part::Split(ratio) | Part::Consolidation(ratio) => (ratio.a(), ratio.b()),
            Part::Factor(Kind::Rights, _)
            | Part::Rights(..)
            | Part::Dividend(_)
            | Part::Demerger => continue,
            Part::Factor(_, factor) => (factor, Decimal::ONE),
            Part::Merger => return None,
        };
        (top, bottom) = (top.checked_mul(times)?, bottom.checked_mul(over)?);
    }
    top.checked_div(bottom)?.trunc().to_i64()
}

/// The shares that a holder may subscribe to. `None` unless the action gives a rights ratio.
pub fn entitlement(shares: i64, action: &Action) -> Option<i64> {
    let of_tranche = |part: &Part| match part {
        Part::Rights(ratio, _) => {
            (Decimal::from(shares.max(0)) * ratio.a() / ratio.b()).trunc().to_i64()
        }
        _ => None,
    };
    action.parts().iter().filter_map(of_tranche).reduce(i64::saturating_add)
}

/// One account's shares beside its contracts in the same symbol.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cover {
    pub holding: Shareholding,
    pub new_shares: Option<i64>,
    /// What the company pays on them, whether or not the contracts are adjusted for it.
    pub dividend: Option<Decimal>,
    pub entitlement: Option<i64>,
    /// The net futures that live to the ex-date, before and after.
    pub old_futures: i64,
    pub new_futures: Option<i64>,
    /// On an early expiry, the shares to take, or below zero to give.
    pub delivery: Option<i64>,
    /// Several members have a client of this code, and the holding names none of them.
    pub is_ambiguous: bool,
}

impl Cover {
    fn alone(holding: Shareholding, scenario: &Scenario, rule: Rule) -> Self {
        let shares = holding.quantity.get();
        let action = scenario.terms.action.as_ref().filter(|_| rule != Rule::Pending);
        let dividend = action.and_then(Action::dividend);
        Self {
            holding,
            new_shares: action.and_then(|action| after(shares, action)),
            dividend: dividend.map(|amount| round::to_paise(amount * Decimal::from(shares))),
            entitlement: action.and_then(|action| entitlement(shares, action)),
            old_futures: 0,
            new_futures: Some(0),
            delivery: Some(0),
            is_ambiguous: false,
        }
    }

    /// The shares plus the futures. Zero is an exact hedge.
    pub fn old_net(&self) -> i64 {
        self.holding.quantity.get().saturating_add(self.old_futures)
    }

    pub fn new_net(&self) -> Option<i64> {
        self.new_shares?.checked_add(self.new_futures?)
    }

    /// On an early expiry, how many more shares the account must give than it holds.
    pub fn shortfall(&self) -> Option<i64> {
        let to_give = self.delivery?.saturating_neg().max(0);
        Some(to_give.saturating_sub(self.holding.quantity.get().max(0)).max(0))
    }
}

/// A cover for each holding, and on an early expiry also for each account that must give shares and holds none.
pub fn covers(scenario: &Scenario, outcome: &Outcome) -> Vec<Cover> {
    let alone = |holding| Cover::alone(holding, scenario, outcome.rule);
    let mut covers: Vec<Cover> = scenario.shares.iter().cloned().map(alone).collect();
    if covers.is_empty() {
        return covers;
    }

    let mut accounts = Accounts::of(&scenario.shares);
    for held in scenario.positions.iter().filter(|held| scenario.survives(held.expiry)) {
        let place = match accounts.place_of(held.account()) {
            Some(place) => place,
            None if outcome.rule == Rule::Close => {
                covers.extend(Shareholding::empty(held.account()).map(alone));
                accounts.add(held.account(), covers.len() - 1)
            }
            None => continue,
        };
        let Some(cover) = covers.get_mut(place) else { continue };
        cover.is_ambiguous |= !accounts.is_only_claimant(place, held.account());

        let row = Carried::in_outline(held, scenario, outcome);
        if outcome.rule == Rule::Close {
            cover.delivery = sum(cover.delivery, row.delivery);
        } else if held.option_type == OptionType::Future {
            cover.old_futures = cover.old_futures.saturating_add(held.quantity.get());
            cover.new_futures = sum(cover.new_futures, row.quantity);
        }
    }

    for cover in covers.iter_mut().filter(|cover| cover.is_ambiguous) {
        (cover.old_futures, cover.new_futures, cover.delivery) = (0, None, None);
    }
    covers.retain(|cover| cover.holding.quantity.get() != 0 || cover.shortfall() != Some(0));
    covers
}

fn sum(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    a?.checked_add(b?)
}

/// Finds the holding of a position's account. A holdings file and a book need not both name the members.
struct Accounts<'a> {
    by_client: HashMap<&'a Code, Vec<(Account<'a>, usize)>, RandomState>,
    /// The first account of the book that each holding was matched with.
    claimants: HashMap<usize, Account<'a>, RandomState>,
}

impl<'a> Accounts<'a> {
    fn of(holdings: &'a [Shareholding]) -> Self {
        let mut accounts = Self { by_client: HashMap::default(), claimants: HashMap::default() };
        for (place, holding) in holdings.iter().enumerate() {
            accounts.add(holding.account(), place);
        }
        accounts
    }

    fn add(&mut self, account: Account<'a>, place: usize) -> usize {
        let [.., client] = account;
        self.by_client.entry(client).or_default().push((account, place));
        place
    }

    fn place_of(&self, account: Account) -> Option<usize> {
        let [.., client] = account;
        let alike = self.by_client.get(client)?.iter();
        let exact = alike.clone().find(|(other, _)| *other == account);
        exact
            .or(alike.clone().find(|(other, _)| may_be_one(*other, account)))
            .map(|&(_, place)| place)
    }

    fn is_only_claimant(&mut self, place: usize, account: Account<'a>) -> bool {
        *self.claimants.entry(place).or_insert(account) == account
    }
}
