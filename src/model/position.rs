//! A position: what one account holds in one future or option.

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::{Account, Date, OptionType, Price, Quantity, Shares, may_be_same_account};

/// A member's or client's code. A short one is held in place, so that a large book needs no memory
/// beside its rows.
pub type AccountCode = Option<CompactString>;

/// One holding in one contract of a symbol.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Position {
    pub clearing_member: AccountCode,
    pub trading_member: AccountCode,
    pub client: AccountCode,
    pub expiry: Date,
    pub option_type: OptionType,
    pub strike: Option<Price>,
    pub quantity: Quantity,
    /// The market's price.
    pub price: Option<Price>,
    /// The average price at which the position was entered.
    #[serde(default)]
    pub average: Option<Price>,
    /// The lot, where the position's own file gives it.
    pub lot: Option<Shares>,
}

impl Position {
    pub fn new(
        expiry: Date,
        option_type: OptionType,
        strike: Option<Price>,
        quantity: Quantity,
    ) -> Self {
        Self {
            clearing_member: None,
            trading_member: None,
            client: None,
            expiry,
            option_type,
            strike,
            quantity,
            price: None,
            average: None,
            lot: None,
        }
    }

    pub fn account(&self) -> Account<'_> {
        [&self.clearing_member, &self.trading_member, &self.client]
    }

    /// Whether two rows are the same holding: one client, contract and quantity, under no
    /// different member.
    pub fn is_same_holding(&self, other: &Self) -> bool {
        self.quantity == other.quantity
            && self.strike == other.strike
            && self.expiry == other.expiry
            && self.option_type == other.option_type
            && may_be_same_account(self.account(), other.account())
    }
}
