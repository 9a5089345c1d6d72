//! A client's account, and the shares in it.

use serde::{Deserialize, Serialize};

use super::{AccountCode, Quantity};

/// The clearing member, trading member and client. A client's code is its own only under its
/// members.
pub type Account<'a> = [&'a AccountCode; 3];

/// Whether two accounts may be the same one: the client is the same, and no member differs. A file
/// need not name the members, so a missing one matches any.
pub fn may_be_same_account(one: Account, other: Account) -> bool {
    let [clearing, trading, client] = one;
    let [other_clearing, other_trading, other_client] = other;
    client == other_client
        && may_be_same_member(clearing, other_clearing)
        && may_be_same_member(trading, other_trading)
}

fn may_be_same_member(one: &AccountCode, other: &AccountCode) -> bool {
    one.is_none() || other.is_none() || one == other
}

/// An account's shares of one company.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shareholding {
    pub clearing_member: AccountCode,
    pub trading_member: AccountCode,
    pub client: AccountCode,
    pub quantity: Quantity,
}

impl Shareholding {
    /// The holding of an account that has no shares.
    pub fn empty([clearing, trading, client]: Account) -> Self {
        Self {
            clearing_member: clearing.clone(),
            trading_member: trading.clone(),
            client: client.clone(),
            quantity: Quantity::ZERO,
        }
    }

    pub fn account(&self) -> Account<'_> {
        [&self.clearing_member, &self.trading_member, &self.client]
    }
}
