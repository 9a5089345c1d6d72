//! What a client has beside positions: open orders, and shares.

use serde::{Deserialize, Serialize};

use super::{Code, Date, OptionType, Position, Price, Quantity, Shares};

/// The clearing member, trading member and client. A client's code is its own only under its
/// members.
pub type Account<'a> = [&'a Code; 3];

/// Whether two accounts may be the same one: the client is the same, and no member differs. A file
/// need not name the members, so a missing one matches any.
pub fn may_be_one(one: Account, other: Account) -> bool {
    let [clearing, trading, client] = one;
    let [other_clearing, other_trading, other_client] = other;
    client == other_client
        && may_be_same_member(clearing, other_clearing)
        && may_be_same_member(trading, other_trading)
}

fn may_be_same_member(one: &Code, other: &Code) -> bool {
    one.is_none() || other.is_none() || one == other
}

/// The prices at which an order acts. A market order has neither.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Levels {
    pub trigger: Option<Price>,
    pub limit: Option<Price>,
}

/// An order that is still waiting.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "SavedOrder", into = "SavedOrder")]
pub struct OpenOrder {
    /// What the order would trade. A sale's quantity is below zero, and the price is the contract's
    /// last price.
    pub trade: Position,
    pub levels: Levels,
}

impl OpenOrder {
    pub fn is_sale(&self) -> bool {
        self.trade.quantity.get() < 0
    }

    pub fn side(&self) -> &'static str {
        if self.is_sale() { "sell" } else { "buy" }
    }
}

/// An order as one row of a scenario file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedOrder {
    clearing_member: Code,
    trading_member: Code,
    client: Code,
    expiry: Date,
    option_type: OptionType,
    strike: Option<Price>,
    quantity: Quantity,
    trigger: Option<Price>,
    limit: Option<Price>,
    price: Option<Price>,
    lot: Option<Shares>,
}

impl From<SavedOrder> for OpenOrder {
    fn from(saved: SavedOrder) -> Self {
        let trade = Position {
            clearing_member: saved.clearing_member,
            trading_member: saved.trading_member,
            client: saved.client,
            price: saved.price,
            lot: saved.lot,
            ..Position::new(saved.expiry, saved.option_type, saved.strike, saved.quantity)
        };
        Self { trade, levels: Levels { trigger: saved.trigger, limit: saved.limit } }
    }
}

impl From<OpenOrder> for SavedOrder {
    fn from(OpenOrder { trade, levels }: OpenOrder) -> Self {
        Self {
            clearing_member: trade.clearing_member,
            trading_member: trade.trading_member,
            client: trade.client,
            expiry: trade.expiry,
            option_type: trade.option_type,
            strike: trade.strike,
            quantity: trade.quantity,
            trigger: levels.trigger,
            limit: levels.limit,
            price: trade.price,
            lot: trade.lot,
        }
    }
}

/// An account's shares of one company.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shareholding {
    pub clearing_member: Code,
    pub trading_member: Code,
    pub client: Code,
    pub quantity: Quantity,
}

impl Shareholding {
    /// The holding of an account that has no shares.
    pub fn empty([clearing, trading, client]: Account) -> Option<Self> {
        Some(Self {
            clearing_member: clearing.clone(),
            trading_member: trading.clone(),
            client: client.clone(),
            quantity: Quantity::try_from(0).ok()?,
        })
    }

    pub fn account(&self) -> Account<'_> {
        [&self.clearing_member, &self.trading_member, &self.client]
    }
}
