//! Finds each old contract again in a later file: by its token, or else by its expected strike.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use crate::adjust::compare::{ContractsByToken, is_round};
use crate::model::{Contract, Date, Price};

/// A contract before the action, and what became of it.
pub struct FollowedContract<'a> {
    pub old: &'a Contract,
    /// The new strike by our terms.
    pub expected: Option<Price>,
    /// The index of the later contract that this one became.
    pub became: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MatchedBy {
    Token,
    /// The files share no token, as two exchanges' files do not.
    Strike,
}

/// An expiry and a strike, or without a strike the expiry's future.
type ExpiryAndStrike = (Date, Option<Price>);

/// Fills in what each old contract became, as far as the later contracts show it.
pub fn follow(followed: &mut [FollowedContract], later: &[Contract]) -> MatchedBy {
    let tokens = ContractsByToken::of(later);
    for contract in followed.iter_mut() {
        contract.became = tokens.successor(contract.old).map(|(at, _)| at);
    }
    let shares_tokens = followed.iter().any(|contract| contract.became.is_some());

    let strikes = LaterStrikes::new(followed, later);
    for contract in followed {
        if !shares_tokens || contract.old.token.is_none() {
            contract.became = strikes.successor(contract);
        }
    }

    if shares_tokens { MatchedBy::Token } else { MatchedBy::Strike }
}

/// The later contracts by their strikes, for old ones that no token finds.
struct LaterStrikes<'a> {
    /// Each contract with its index in the later file.
    contracts: BTreeMap<ExpiryAndStrike, Vec<(usize, &'a Contract)>>,
    /// Every strike that our terms give.
    expected: BTreeSet<Price>,
    /// How far a strike may lie from the expected one: a quarter of the narrowest step.
    reach: Decimal,
}

impl<'a> LaterStrikes<'a> {
    fn new(followed: &[FollowedContract], later: &'a [Contract]) -> Self {
        let expected: BTreeSet<Price> =
            followed.iter().filter_map(|contract| contract.expected).collect();
        let steps = expected.iter().zip(expected.iter().skip(1)).map(|(a, b)| a.distance(*b));
        let reach = steps.min().unwrap_or(Decimal::ONE) / Decimal::from(4);

        let mut contracts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (at, new) in later.iter().enumerate() {
            contracts.entry((new.expiry, new.strike)).or_default().push((at, new));
        }
        Self { contracts, expected, reach }
    }

    /// The index of the contract at the expected strike, or else at a neighbouring strike that
    /// [`Self::is_astray`] takes for it.
    fn successor(&self, followed: &FollowedContract) -> Option<usize> {
        let key = (followed.old.expiry, followed.expected);
        let exact = self.contracts.get(&key).and_then(|listed| of_same_type(followed.old, listed));
        if exact.is_some() {
            return exact;
        }

        let expected = followed.expected?;
        let below = self.contracts.range(..key).next_back();
        let at_and_above = self.contracts.range(key..).take(2);
        below
            .into_iter()
            .chain(at_and_above)
            .filter(|((_, strike), _)| {
                strike.is_some_and(|strike| self.is_astray(strike, expected))
            })
            .find_map(|(_, listed)| of_same_type(followed.old, listed))
    }

    /// Whether a later strike is the expected one adjusted differently, as 172.55 for 172.50. It
    /// must be close by, not round as a fresh strike is, and not what another old strike turns
    /// into.
    fn is_astray(&self, strike: Price, expected: Price) -> bool {
        !is_round(strike)
            && !self.expected.contains(&strike)
            && expected.distance(strike) <= self.reach
    }
}

/// The index of the first listed contract that has the old one's expiry and option type.
fn of_same_type(old: &Contract, listed: &[(usize, &Contract)]) -> Option<usize> {
    let &(at, _) = listed
        .iter()
        .find(|(_, new)| old.expiry == new.expiry && old.option_type.covers(new.option_type))?;
    Some(at)
}

/// Whether the later file still has the old strikes, though our terms move them.
pub fn never_adjusted(
    followed: &[FollowedContract],
    later: &[Contract],
    matched_by: MatchedBy,
) -> bool {
    let moving: Vec<&FollowedContract> =
        followed.iter().filter(|contract| contract.old.strike != contract.expected).collect();
    match matched_by {
        MatchedBy::Token => all_kept_their_strikes(&moving, later),
        MatchedBy::Strike => {
            let old = strikes_of(followed.iter().map(|contract| contract.old));
            let new = strikes_of(later.iter());
            let has_an_arrival = moving.iter().any(|contract| {
                let expected = (contract.old.expiry, contract.expected);
                new.contains(&expected) && !old.contains(&expected)
            });
            !moving.is_empty() && old.is_subset(&new) && !has_an_arrival
        }
    }
}

/// Whether some of these contracts were found again, and each of those at its old strike.
fn all_kept_their_strikes(followed: &[&FollowedContract], later: &[Contract]) -> bool {
    let mut found_again = followed
        .iter()
        .filter_map(|contract| Some((contract.old, later.get(contract.became?)?)))
        .peekable();
    found_again.peek().is_some() && found_again.all(|(old, new)| new.strike == old.strike)
}

fn strikes_of<'a>(contracts: impl Iterator<Item = &'a Contract>) -> BTreeSet<ExpiryAndStrike> {
    contracts.map(|contract| (contract.expiry, contract.strike)).collect()
}
