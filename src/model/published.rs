//! Figures that someone else printed. They are compared with, and never stand in for a computed strike.

use serde::{Deserialize, Serialize};

use super::{Action, Date, OptionType, Price, Quantity, Shares, embedded};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Published {
    /// The issuer and reference.
    pub source: String,
    /// The terms that these figures were printed for.
    pub action: Option<Action>,
    #[serde(with = "embedded::decimal")]
    pub factor: Option<rust_decimal::Decimal>,
    pub lot: Option<Shares>,
    pub freeze: Option<Shares>,
    /// Each sign that rows of its tables were not read, and so cannot be checked.
    pub lost: Vec<String>,
    /// The lines of such rows, in scenarios that earlier releases saved.
    pub unread: Vec<usize>,
    #[serde(with = "embedded")]
    pub rows: Vec<PublishedRow>,
    #[serde(with = "embedded")]
    pub positions: Vec<PublishedPosition>,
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
    pub clearing_member: super::Code,
    pub trading_member: super::Code,
    pub client: super::Code,
    pub expiry: Date,
    pub option_type: OptionType,
    pub old_strike: Option<Price>,
    pub new_strike: Option<Price>,
    pub old_quantity: Quantity,
    pub new_quantity: Quantity,
}

impl PublishedPosition {
    pub fn before(&self) -> super::Position {
        super::Position {
            clearing_member: self.clearing_member.clone(),
            trading_member: self.trading_member.clone(),
            client: self.client.clone(),
            ..super::Position::new(
                self.expiry,
                self.option_type,
                self.old_strike,
                self.old_quantity,
            )
        }
    }
}

impl Published {
    pub fn of(&self, figure: Figure) -> impl Iterator<Item = &PublishedRow> {
        self.rows.iter().filter(move |row| row.figure == figure)
    }
}
