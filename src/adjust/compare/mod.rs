//! What became of one symbol's contracts between two days. This is the one place that matches them.
//!
//! With tokens, each option shows its own move, and `terms` finds the simplest rule that gives them
//! all. Without tokens, `ladders` first finds which way the whole ladder went.
//!
//! Tokens are used again, so a contract is found by its token, expiry and type together. Strikes
//! also come and go at a ladder's ends, so without tokens a move counts only if most old strikes
//! are gone, or if the open interest went along. If a quarter of the contracts are gone overnight,
//! or every token is another, they may be a demerger's fresh ones, and nothing is concluded.

mod ladders;
mod search;
mod terms;
mod tokens;

use std::collections::BTreeMap;

pub use ladders::{Ladders, is_round};
pub use terms::count_given;
pub use tokens::ContractsByToken;

use super::Rule;
use crate::model::{Contract, Date, Rules, Shares};

/// Fewer tokens in a long ladder may be two brokers' own numbers, which meet by chance.
const FEWEST_TOKENS: usize = 8;

/// What the strikes did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StrikeMovement {
    Stayed,
    By(Rule),
    /// The strikes moved, but no one dividend or factor gives them.
    Unexplained,
    /// The files do not show whether the strikes moved.
    Unknown,
}

/// What two days' contracts of one symbol show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ContractComparison {
    pub movement: StrikeMovement,
    /// How many old options were found again.
    pub found: usize,
    /// How many old options could have been found, since their expiry is still listed.
    pub alive: usize,
    pub is_by_token: bool,
}

impl ContractComparison {
    /// Whether more than a quarter of the old options were not found again.
    pub fn are_many_gone(&self) -> bool {
        self.found * 4 < self.alive * 3
    }
}

/// Works out how the strikes moved. Both lists are in the order of [`Contract::key`].
pub fn compare(before: &[Contract], after: &[Contract], rules: Rules) -> ContractComparison {
    let old = options_outliving(before, after);
    let new = options_outliving(after, before);
    let lots = lots_of_one_expiry(before, after);

    let moves = ContractsByToken::of(after).moves(before);
    let is_beyond_chance =
        moves.len() >= FEWEST_TOKENS || moves.len() * 4 >= old.len().min(new.len());
    if !moves.is_empty() && is_beyond_chance {
        let movement = terms::movement_behind(&moves, lots, rules);
        return ContractComparison {
            movement,
            found: moves.len(),
            alive: old.len(),
            is_by_token: true,
        };
    }

    let ladders = Ladders::of(before, after, rules);
    let movement = ladders.movement();
    let rule = if let StrikeMovement::By(rule) = movement { rule } else { Rule::NO_CHANGE };
    let found = old.len().saturating_sub(ladders.misfit(rule).unmatched);
    ContractComparison { movement, found, alive: old.len(), is_by_token: false }
}

/// The options of the expiries in which the other list has options too.
fn options_outliving<'a>(own: &'a [Contract], other: &[Contract]) -> Vec<&'a Contract> {
    let other_options = other.iter().filter(|contract| contract.strike.is_some());
    let mut expiries: Vec<Date> = other_options.map(|option| option.expiry).collect();
    expiries.dedup();

    let own_options = own.iter().filter(|contract| contract.strike.is_some());
    own_options.filter(|option| expiries.contains(&option.expiry)).collect()
}

/// The first lot that each expiry's contracts give. The contracts are in the order of their
/// expiries.
pub fn lots_by_expiry(contracts: &[Contract]) -> BTreeMap<Date, Shares> {
    contracts
        .chunk_by(|a, b| a.expiry == b.expiry)
        .filter_map(|of_one_expiry| {
            of_one_expiry.iter().find_map(|contract| Some((contract.expiry, contract.lot?)))
        })
        .collect()
}

/// The old and the new lot of the nearest expiry that has both.
pub fn lots_of_one_expiry(before: &[Contract], after: &[Contract]) -> Option<(Shares, Shares)> {
    let old = lots_by_expiry(before);
    lots_by_expiry(after).into_iter().find_map(|(expiry, new)| Some((*old.get(&expiry)?, new)))
}

#[cfg(test)]
mod tests;
