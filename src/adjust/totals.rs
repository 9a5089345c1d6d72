//! Positions added up by holder.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::book::{Carried, Trouble};
use crate::model::{Account, Code, OptionType, Position};

/// Whose positions are added up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Client,
    TradingMember,
    ClearingMember,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Client, Self::TradingMember, Self::ClearingMember];

    /// A client's code is its own only under its members, so the members are part of its key.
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
pub struct Total {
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

impl Total {
    pub fn starting_at(first: u32) -> Self {
        let (none, zero) = (Some(0), Some(Decimal::new(0, 2)));
        Self {
            first,
            positions: 0,
            flagged: 0,
            old_quantity: 0,
            new_quantity: none,
            delivery: none,
            value: zero,
            rounding: zero,
        }
    }

    /// The position at this index by itself.
    pub fn of(at: u32, held: &Position, row: &Carried) -> Self {
        let mut total = Self::starting_at(at);
        (total.positions, total.flagged, total.old_quantity) =
            (1, row.is_flagged().into(), held.quantity.get());
        if row.has(Trouble::ClosedOut) {
            total.delivery = row.delivery;
        }
        if !row.has_ended() {
            (total.new_quantity, total.rounding) = (row.quantity, row.rounding);
            if held.option_type == OptionType::Future {
                total.value = row.value;
            }
        }
        total
    }

    pub fn add(&mut self, other: &Self) {
        let shares = |a: Option<i64>, b: Option<i64>| a?.checked_add(b?);
        let rupees = |a: Option<Decimal>, b: Option<Decimal>| {
            if b?.is_zero() { a } else { a?.checked_add(b?) }
        };
        self.positions += other.positions;
        self.flagged += other.flagged;
        self.old_quantity = self.old_quantity.saturating_add(other.old_quantity);
        self.new_quantity = shares(self.new_quantity, other.new_quantity);
        self.delivery = shares(self.delivery, other.delivery);
        self.value = rupees(self.value, other.value);
        self.rounding = rupees(self.rounding, other.rounding);
    }
}

/// Adds up totals by their holder at a level, in order of first appearance.
pub struct ByHolder<'a> {
    positions: &'a [Position],
    level: Level,
    places: HashMap<[&'a Code; 3], u32, RandomState>,
    pub totals: Vec<Total>,
}

impl<'a> ByHolder<'a> {
    pub fn new(positions: &'a [Position], level: Level) -> Self {
        Self { positions, level, places: HashMap::default(), totals: Vec::new() }
    }

    pub fn add(&mut self, more: &Total) {
        let Some(held) = self.positions.get(more.first as usize) else { return };
        let place = *self.places.entry(self.level.key(held)).or_insert(self.totals.len() as u32);
        match self.totals.get_mut(place as usize) {
            Some(total) => total.add(more),
            None => self.totals.push(*more),
        }
    }
}
