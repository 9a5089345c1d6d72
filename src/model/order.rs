//! Open orders: those that are still waiting to trade.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{AccountCode, Date, OptionType, Position, Price, Quantity, Shares, embedded};

/// The prices at which an order acts. A market order has neither.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Levels {
    pub trigger: Option<Price>,
    pub limit: Option<Price>,
}

/// One order of an [`OrderList`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct OpenOrder<'a> {
    /// What the order would trade. A sale's quantity is below zero, and the price is the contract's
    /// last price.
    pub trade: &'a Position,
    pub levels: Levels,
}

impl OpenOrder<'_> {
    pub fn is_sale(self) -> bool {
        self.trade.quantity.get() < 0
    }

    pub fn side(self) -> &'static str {
        if self.is_sale() { "sell" } else { "buy" }
    }
}

/// A symbol's open orders. The trades are kept apart from the levels, so that a long list can be
/// shared with the file that it was read from, as a book's positions are.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct OrderList {
    trades: Arc<Vec<Position>>,
    levels: Arc<Vec<Levels>>,
}

impl OrderList {
    /// `levels` has one entry for each of the trades.
    pub fn new(trades: Arc<Vec<Position>>, levels: Arc<Vec<Levels>>) -> Self {
        Self { trades, levels }
    }

    pub fn len(&self) -> usize {
        self.trades.len()
    }

    pub fn is_empty(&self) -> bool {
        self.trades.is_empty()
    }

    pub fn trades(&self) -> &[Position] {
        &self.trades
    }

    pub fn get(&self, index: usize) -> Option<OpenOrder<'_>> {
        Some(OpenOrder { trade: self.trades.get(index)?, levels: *self.levels.get(index)? })
    }

    pub fn iter(&self) -> impl Iterator<Item = OpenOrder<'_>> {
        let pairs = self.trades.iter().zip(self.levels.iter());
        pairs.map(|(trade, &levels)| OpenOrder { trade, levels })
    }
}

impl FromIterator<(Position, Levels)> for OrderList {
    fn from_iter<I: IntoIterator<Item = (Position, Levels)>>(orders: I) -> Self {
        let (trades, levels) = orders.into_iter().unzip();
        Self::new(Arc::new(trades), Arc::new(levels))
    }
}

impl<'a> FromIterator<OpenOrder<'a>> for OrderList {
    fn from_iter<I: IntoIterator<Item = OpenOrder<'a>>>(orders: I) -> Self {
        orders.into_iter().map(|order| (order.trade.clone(), order.levels)).collect()
    }
}

impl Serialize for OrderList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows: Vec<SavedOrder> = self.iter().map(SavedOrder::of).collect();
        embedded::serialize(&rows, serializer)
    }
}

impl<'de> Deserialize<'de> for OrderList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows: Vec<SavedOrder> = embedded::deserialize(deserializer)?;
        Ok(rows.into_iter().map(SavedOrder::into_trade_and_levels).collect())
    }
}

/// An order as one row of a scenario file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedOrder {
    clearing_member: AccountCode,
    trading_member: AccountCode,
    client: AccountCode,
    expiry: Date,
    option_type: OptionType,
    strike: Option<Price>,
    quantity: Quantity,
    trigger: Option<Price>,
    limit: Option<Price>,
    price: Option<Price>,
    lot: Option<Shares>,
}

impl SavedOrder {
    fn of(OpenOrder { trade, levels }: OpenOrder) -> Self {
        Self {
            clearing_member: trade.clearing_member.clone(),
            trading_member: trade.trading_member.clone(),
            client: trade.client.clone(),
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

    fn into_trade_and_levels(self) -> (Position, Levels) {
        let trade = Position {
            clearing_member: self.clearing_member,
            trading_member: self.trading_member,
            client: self.client,
            price: self.price,
            lot: self.lot,
            ..Position::new(self.expiry, self.option_type, self.strike, self.quantity)
        };
        (trade, Levels { trigger: self.trigger, limit: self.limit })
    }
}
