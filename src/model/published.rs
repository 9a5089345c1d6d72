//! Figures that someone else printed. They are compared with, and never stand in for a computed
//! strike.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{AccountCode, Action, Date, OptionType, Position, Price, Quantity, Shares, embedded};

/// The new figures that a circular and its annexures give.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Published {
    /// The issuer and reference.
    pub source: String,
    /// The terms that these figures were printed for.
    pub action: Option<Action>,
    #[serde(with = "embedded::decimal")]
    pub factor: Option<Decimal>,
    /// The new lot.
    pub lot: Option<Shares>,
    /// The new freeze limit.
    pub freeze: Option<Shares>,
    /// Each sign that rows of the circular's tables were not read, and so cannot be checked.
    pub lost: Vec<String>,
    /// The lines of rows that were not read, in scenarios that earlier releases saved.
    pub unread: Vec<usize>,
    #[serde(with = "embedded")]
    pub rows: Vec<PublishedRow>,
    #[serde(with = "embedded")]
    pub positions: Vec<PublishedPosition>,
}

impl Published {
    /// The annexure's rows that give one kind of figure.
    pub fn rows_of(&self, figure: Figure) -> impl Iterator<Item = &PublishedRow> {
        self.rows.iter().filter(move |row| row.figure == figure)
    }
}

/// What a row of an annexure gives the old and new value of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Figure {
    #[default]
    Strike,
    Future,
    Lot,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PublishedRow {
    #[serde(default)]
    pub figure: Figure,
    pub expiry: Date,
    pub old: Price,
    pub new: Price,
}

/// A clearing circular's example of a position before and after.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PublishedPosition {
    pub clearing_member: AccountCode,
    pub trading_member: AccountCode,
    pub client: AccountCode,
    pub expiry: Date,
    pub option_type: OptionType,
    pub old_strike: Option<Price>,
    pub new_strike: Option<Price>,
    pub old_quantity: Quantity,
    pub new_quantity: Quantity,
}

impl PublishedPosition {
    /// The position as it stood before the action.
    pub fn before(&self) -> Position {
        Position {
            clearing_member: self.clearing_member.clone(),
            trading_member: self.trading_member.clone(),
            client: self.client.clone(),
            ..Position::new(self.expiry, self.option_type, self.old_strike, self.old_quantity)
        }
    }
}
