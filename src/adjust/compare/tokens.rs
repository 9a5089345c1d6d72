//! Finds a contract again by its token, which it keeps through an adjustment and a change of name.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::terms::Move;
use crate::model::Contract;

/// A later day's contracts by their tokens, each with its index.
pub struct ContractsByToken<'a>(HashMap<u64, (usize, &'a Contract), RandomState>);

impl<'a> ContractsByToken<'a> {
    pub fn of(later: &'a [Contract]) -> Self {
        let mut tokens = HashMap::with_capacity_and_hasher(later.len(), RandomState::default());
        for (at, contract) in later.iter().enumerate() {
            if let Some(token) = contract.token {
                tokens.insert(token, (at, contract));
            }
        }
        Self(tokens)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The old strike and the new of each option that is found again.
    pub fn moves(&self, before: &[Contract]) -> Vec<Move> {
        before
            .iter()
            .filter_map(|old| {
                let (_, new) = self.successor(old)?;
                Some((old.strike?, new.strike?))
            })
            .collect()
    }

    /// What an old contract became, with its index. A token is used again once its contract is
    /// gone, so the expiry and the type must match too.
    pub fn successor(&self, old: &Contract) -> Option<(usize, &'a Contract)> {
        let &(at, new) = self.0.get(&old.token?)?;
        (new.expiry == old.expiry && new.option_type.covers(old.option_type)).then_some((at, new))
    }
}
