//! Positions added up by holder.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::book::{CarriedPosition, Trouble};
use crate::model::{Account, OptionType, Position};

/// Whose positions are added up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HolderLevel {
    Client,
    TradingMember,
    ClearingMember,
}

impl HolderLevel {
    pub const ALL: [Self; 3] = [Self::Client, Self::TradingMember, Self::ClearingMember];

    /// The holder of a position at this level. A client's code is its own only under its members,
    /// so the members are part of its key.
    pub fn key(self, held: &Position) -> Account<'_> {
        self.of(held.account())
    }

    /// An account without the codes that lie below this level.
    pub fn of(self, [clearing, trading, client]: Account) -> Account {
        match self {
            Self::Client => [clearing, trading, client],
            Self::TradingMember => [clearing, trading, &None],
            Self::ClearingMember => [clearing, &None, &None],
        }
    }
}

/// Sums over some positions of one symbol. A sum with an unknown term is unknown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PositionTotal {
    /// The index of the first position, which names the holder.
    pub first: u32,
    pub positions: u32,
    pub flagged: u32,
    pub old_quantity: i64,
    pub new_quantity: Option<i64>,
    pub delivery: Option<i64>,
    pub value: Option<Decimal>,
    pub rounding: Option<Decimal>,
}

impl PositionTotal {
    /// An empty total for the holder of the position at this index.
    pub fn starting_at(first: u32) -> Self {
        let no_rupees = Decimal::new(0, 2);
        Self {
            first,
            positions: 0,
            flagged: 0,
            old_quantity: 0,
            new_quantity: Some(0),
            delivery: Some(0),
            value: Some(no_rupees),
            rounding: Some(no_rupees),
        }
    }

    /// The total of the one position at this index.
    pub fn of(index: u32, held: &Position, row: &CarriedPosition) -> Self {
        let mut total = Self {
            positions: 1,
            flagged: row.is_flagged().into(),
            old_quantity: held.quantity.get(),
            ..Self::starting_at(index)
        };

        if row.has(Trouble::ClosedOut) {
            total.delivery = row.delivery;
        }
        if !row.has_ended() {
            total.new_quantity = row.quantity;
            total.rounding = row.rounding;
            if held.option_type == OptionType::Future {
                total.value = row.value;
            }
        }
        total
    }

    pub fn add(&mut self, other: &Self) {
        self.positions += other.positions;
        self.flagged += other.flagged;
        self.old_quantity = self.old_quantity.saturating_add(other.old_quantity);
        self.new_quantity = add_shares(self.new_quantity, other.new_quantity);
        self.delivery = add_shares(self.delivery, other.delivery);
        self.value = add_rupees(self.value, other.value);
        self.rounding = add_rupees(self.rounding, other.rounding);
    }
}

/// A sum of shares, which is unknown if either term is.
pub(super) fn add_shares(sum: Option<i64>, more: Option<i64>) -> Option<i64> {
    sum?.checked_add(more?)
}

/// A sum of money, which is unknown if either term is. Most terms are zero, and skip the addition.
fn add_rupees(sum: Option<Decimal>, more: Option<Decimal>) -> Option<Decimal> {
    let more = more?;
    if more.is_zero() { sum } else { sum?.checked_add(more) }
}

/// Adds up totals by their holder at a level, in order of first appearance.
pub struct ByHolder<'a> {
    positions: &'a [Position],
    level: HolderLevel,
    /// Each holder's index in `totals`.
    places: HashMap<Account<'a>, u32, RandomState>,
    pub totals: Vec<PositionTotal>,
}

impl<'a> ByHolder<'a> {
    pub fn new(positions: &'a [Position], level: HolderLevel) -> Self {
        Self { positions, level, places: HashMap::default(), totals: Vec::new() }
    }

    pub fn add(&mut self, more: &PositionTotal) {
        let Some(held) = self.positions.get(more.first as usize) else { return };
        let place = *self.places.entry(self.level.key(held)).or_insert(self.totals.len() as u32);
        match self.totals.get_mut(place as usize) {
            Some(total) => total.add(more),
            None => self.totals.push(*more),
        }
    }
}
