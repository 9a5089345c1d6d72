//! Holdings.

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::{Account, Date, OptionType, Price, Quantity, Shares, may_be_one};

/// A member's or client's code. A short one is held in place, so that a large book needs no memory beside its rows.
pub type Code = Option<CompactString>;

/// One holding in one contract of a symbol.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Position {
    pub clearing_member: Code,
    pub trading_member: Code,
    pub client: Code,
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
    pub quantity: Quantity,
    /// The market's price.
    pub price: Option<Price>,
    /// The price at which it was entered.
    #[serde(default)]
    pub average: Option<Price>,
    /// The lot, where the position's own file gives it.
    pub lot: Option<Shares>,
}

impl Position {
    /// The same client, contract and quantity, under no other member.
    pub fn is_the_holding_of(&self, other: &Self) -> bool {
        let holding = |held: &Self| (held.quantity, held.strike, held.expiry, held.option_type);
        holding(self) == holding(other) && may_be_one(self.account(), other.account())
    }

    pub fn account(&self) -> Account<'_> {
        [&self.clearing_member, &self.trading_member, &self.client]
    }

    pub fn new(
        expiry: Date,
        option_type: OptionType,
        strike: Option<Price>,
        quantity: Quantity,
    ) -> Self {
        let (clearing_member, trading_member, client) = (None, None, None);
        Self {
            clearing_member,
            trading_member,
            client,
            expiry,
            option_type,
            strike,
            quantity,
            price: None,
            average: None,
            lot: None,
        }
    }
}
