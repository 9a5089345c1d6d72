//! Shares after an action, and how they then stand against the same account's contracts.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::book::CarriedPosition;
use super::factor::Fraction;
use super::totals::add_shares;
use super::{Outcome, Rule, round};
use crate::model::{
    Account, AccountCode, Action, ActionPart, OptionType, Position, Scenario, Shareholding,
    may_be_same_account,
};

/// The shares that a holding becomes by the exact ratio, less any fraction of a share. `None` after
/// a merger, when they are another company's.
pub fn after(shares: i64, action: &Action) -> Option<i64> {
    let mut exact = Fraction::whole(shares.into());
    for &part in action.parts() {
        if part == ActionPart::Merger {
            return None;
        }
        let Some(fraction) = Fraction::of_share_count(part) else { continue };
        exact = match part {
            ActionPart::Factor(_, printed) => exact.times(Fraction::behind_printed(printed))?,
            _ => exact.times(fraction)?,
        };
    }
    exact.quotient()?.trunc().to_i64()
}

/// The shares that a holder may subscribe to, each tranche without its fraction. `None` unless the
/// action gives a rights ratio.
pub fn entitlement(shares: i64, action: &Action) -> Option<i64> {
    let held = Decimal::from(shares.max(0));
    let tranches = action.parts().iter().filter_map(|part| match part {
        ActionPart::Rights(ratio, _) => (held * ratio.a() / ratio.b()).trunc().to_i64(),
        _ => None,
    });
    tranches.reduce(i64::saturating_add)
}

/// One account's shares beside its contracts in the same symbol.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShareCover {
    pub holding: Shareholding,
    pub new_shares: Option<i64>,
    /// What the company pays on the shares, whether or not the contracts are adjusted for it.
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

impl ShareCover {
    /// The shares by themselves, before any contract is counted against them.
    fn of_shares(holding: Shareholding, scenario: &Scenario, rule: Rule) -> Self {
        let shares = holding.quantity.get();
        let action = if rule == Rule::Pending { None } else { scenario.terms.action.as_ref() };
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

    /// Counts one of the account's positions: every delivery on an early expiry, and otherwise
    /// only futures.
    fn count(&mut self, held: &Position, scenario: &Scenario, outcome: &Outcome) {
        let row = CarriedPosition::in_outline(held, scenario, outcome);
        if outcome.rule == Rule::Close {
            self.delivery = add_shares(self.delivery, row.delivery);
        } else if held.option_type == OptionType::Future {
            self.old_futures = self.old_futures.saturating_add(held.quantity.get());
            self.new_futures = add_shares(self.new_futures, row.quantity);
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

/// A cover for each holding, and on an early expiry also for each account that must give shares and
/// holds none.
pub fn covers(scenario: &Scenario, outcome: &Outcome) -> Vec<ShareCover> {
    let rule = outcome.rule;
    let holdings = scenario.shares.iter().cloned();
    let mut covers: Vec<ShareCover> =
        holdings.map(|holding| ShareCover::of_shares(holding, scenario, rule)).collect();
    if covers.is_empty() {
        return covers;
    }

    let mut accounts = HoldingIndex::of(&scenario.shares);
    for held in scenario.positions.iter().filter(|held| scenario.lives_to_ex_date(held.expiry)) {
        let place = match accounts.place_of(held.account()) {
            Some(place) => place,
            None if rule == Rule::Close => {
                let no_shares = Shareholding::empty(held.account());
                covers.push(ShareCover::of_shares(no_shares, scenario, rule));
                let place = covers.len() - 1;
                accounts.add(held.account(), place);
                place
            }
            None => continue,
        };
        let Some(cover) = covers.get_mut(place) else { continue };
        cover.is_ambiguous |= !accounts.is_only_claimant(place, held.account());
        cover.count(held, scenario, outcome);
    }

    // Where several accounts claim one holding, it is not known whose contracts stand against it.
    for cover in covers.iter_mut().filter(|cover| cover.is_ambiguous) {
        cover.old_futures = 0;
        cover.new_futures = None;
        cover.delivery = None;
    }
    covers.retain(|cover| cover.holding.quantity.get() != 0 || cover.shortfall() != Some(0));
    covers
}

/// Finds the holding of a position's account. A holdings file and a book need not both name the
/// members.
struct HoldingIndex<'a> {
    /// The accounts that have each client code, with the places of their holdings.
    by_client: HashMap<&'a AccountCode, Vec<(Account<'a>, usize)>, RandomState>,
    /// The first account of the book that each holding was matched with.
    claimants: HashMap<usize, Account<'a>, RandomState>,
}

impl<'a> HoldingIndex<'a> {
    fn of(holdings: &'a [Shareholding]) -> Self {
        let mut accounts = Self { by_client: HashMap::default(), claimants: HashMap::default() };
        for (place, holding) in holdings.iter().enumerate() {
            accounts.add(holding.account(), place);
        }
        accounts
    }

    fn add(&mut self, account: Account<'a>, place: usize) {
        let [.., client] = account;
        self.by_client.entry(client).or_default().push((account, place));
    }

    /// The holding of exactly this account, or else the first whose members do not contradict it.
    fn place_of(&self, account: Account) -> Option<usize> {
        let [.., client] = account;
        let namesakes = self.by_client.get(client)?;
        let &(_, place) = namesakes
            .iter()
            .find(|(other, _)| *other == account)
            .or_else(|| namesakes.iter().find(|(other, _)| may_be_same_account(*other, account)))?;
        Some(place)
    }

    /// Records that an account claims a holding, and tells whether it was the first to do so.
    fn is_only_claimant(&mut self, place: usize, account: Account<'a>) -> bool {
        *self.claimants.entry(place).or_insert(account) == account
    }
}
