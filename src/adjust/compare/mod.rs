//! What became of one symbol's contracts between two days. This is the one place that matches them.
//!
//! A token is the number that a file gives a contract, which keeps it through an adjustment. Where
//! both files have the same tokens, each option shows its own move, and `terms` finds the simplest
//! rule that gives the moves. Otherwise `search` guesses the moves, and `ladders` weighs the
//! guesses.

mod ladders;
mod search;
mod terms;
mod tokens;

use std::collections::BTreeMap;

pub use ladders::{Ladders, is_round};
pub use terms::count_explained;
pub use tokens::ContractsByToken;

use super::Rule;
use crate::model::{Contract, Date, Rules, Shares};

/// Two brokers' own tokens can be equal by chance. So tokens are trusted only if they find this
/// many options again, or a quarter of the shorter ladder.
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
    /// The options were found by their tokens, and not by their strikes.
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
    let old = options_of_shared_expiries(before, after);
    let new = options_of_shared_expiries(after, before);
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
fn options_of_shared_expiries<'a>(own: &'a [Contract], other: &[Contract]) -> Vec<&'a Contract> {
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
