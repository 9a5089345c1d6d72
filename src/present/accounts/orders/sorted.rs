//! Works out each open order, and sorts them so that those that would fire come first.

use std::convert::Infallible;
use std::num::NonZeroU64;
use std::ops::Range;

use crate::adjust::OrderSlices;
use crate::adjust::open_orders::MovedOrder;
use crate::job::parallel;
use crate::model::{Levels, Price};
use crate::present::Preview;
use crate::present::accounts::names_a_member;
use crate::present::filter::Filter;

/// What becomes of an order that is left alone, in the order in which it is listed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IfLeft {
    Fires,
    Unknown,
    Void,
    Waits,
    /// The order's contract expires before the ex-date.
    Lapses,
}

impl IfLeft {
    const COUNT: usize = Self::Lapses as usize + 1;

    fn of(moved: &MovedOrder) -> Self {
        match moved.fires {
            Some(true) => Self::Fires,
            Some(false) => Self::Waits,
            None if moved.is_void() => Self::Void,
            None if moved.trade.has_ended() => Self::Lapses,
            None => Self::Unknown,
        }
    }
}

/// An order's new figures, as far as tables show them. Sorting needs them all worked out, so they
/// are kept, in as few bytes as will hold them. What only a note needs is worked out again.
#[derive(Clone, Copy)]
pub struct ListedOrder {
    /// The order's index in its preview's list.
    pub row: u32,
    pub strike: Option<Price>,
    /// Without its sign.
    pub quantity: Option<NonZeroU64>,
    pub levels: Levels,
    pub slices: Option<NonZeroU64>,
    pub if_left: IfLeft,
    /// The new figures need a person.
    pub is_flagged: bool,
    has_member: bool,
}

impl ListedOrder {
    /// `None` if the filter leaves the order out.
    fn at(
        Preview { scenario, outcome, .. }: &Preview,
        row: usize,
        filter: &Filter,
    ) -> Option<Self> {
        let old = scenario.orders.get(row)?;
        let new = MovedOrder::of(old, scenario, outcome);
        let if_left = IfLeft::of(&new);
        let is_flagged = (new.trade.is_flagged() && !new.is_void()) || new.loses_a_level(old);

        let needs_a_person = is_flagged || if_left == IfLeft::Fires;
        if !filter.passes_order(&scenario.symbol, old, new.trade.strike, needs_a_person) {
            return None;
        }
        Some(Self {
            row: row as u32,
            strike: new.trade.strike,
            quantity: new.trade.quantity.and_then(without_sign),
            levels: new.levels,
            slices: new.slices.map(OrderSlices::count).and_then(without_sign),
            if_left,
            is_flagged,
            has_member: names_a_member(old.trade.account()),
        })
    }
}

/// No open order is for nothing, so neither its quantity nor its slices are zero.
fn without_sign(number: i64) -> Option<NonZeroU64> {
    NonZeroU64::new(number.unsigned_abs())
}

/// What some orders come to.
#[derive(Default)]
pub struct OrderTally {
    by_outcome: [usize; IfLeft::COUNT],
    pub flagged: usize,
    /// Some order is above the new freeze limit.
    pub has_slices: bool,
}

impl OrderTally {
    fn of<'a>(batches: impl Iterator<Item = &'a OrderBatch>) -> Self {
        let mut tally = Self::default();
        for batch in batches {
            tally.by_outcome[batch.if_left as usize] += batch.orders.len();
            tally.flagged += batch.flagged;
            tally.has_slices |= batch.has_slices;
        }
        tally
    }

    pub fn with(&self, if_left: IfLeft) -> usize {
        self.by_outcome[if_left as usize]
    }

    pub fn all(&self) -> usize {
        self.by_outcome.iter().sum()
    }
}

/// The orders with one [`IfLeft`], from one stretch of a preview's list.
struct OrderBatch {
    preview_index: usize,
    if_left: IfLeft,
    orders: Vec<ListedOrder>,
    flagged: usize,
    has_slices: bool,
    has_members: bool,
}

impl OrderBatch {
    /// The batches of one stretch, of which none is empty.
    fn all_in(
        preview: &Preview,
        preview_index: usize,
        rows: Range<usize>,
        filter: &Filter,
    ) -> Vec<Self> {
        let mut by_outcome: [Vec<ListedOrder>; IfLeft::COUNT] = Default::default();
        for row in rows {
            if let Some(order) = ListedOrder::at(preview, row, filter) {
                by_outcome[order.if_left as usize].push(order);
            }
        }
        by_outcome.into_iter().filter_map(|orders| Self::of(preview_index, orders)).collect()
    }

    fn of(preview_index: usize, mut orders: Vec<ListedOrder>) -> Option<Self> {
        orders.shrink_to_fit();
        Some(Self {
            preview_index,
            if_left: orders.first()?.if_left,
            flagged: orders.iter().filter(|order| order.is_flagged).count(),
            has_slices: orders.iter().any(|order| order.slices > NonZeroU64::new(1)),
            has_members: orders.iter().any(|order| order.has_member),
            orders,
        })
    }
}

/// The orders that pass a filter, by [`IfLeft`] and then as they were listed.
///
/// They stay in the batches in which the cores made them, since only one core could copy them into
/// a single list, and that is slow.
pub struct SortedOrders {
    batches: Vec<OrderBatch>,
    /// For each batch, how many orders it and those before it have.
    ends: Vec<usize>,
}

impl SortedOrders {
    pub fn of(previews: &[Preview], filter: &Filter) -> Self {
        let mut batches = Vec::new();
        for (preview_index, preview) in previews.iter().enumerate() {
            let Ok(()) = parallel::in_order(
                preview.scenario.orders.len(),
                parallel::ROWS_A_PIECE,
                |rows| OrderBatch::all_in(preview, preview_index, rows, filter),
                |more| {
                    batches.extend(more);
                    Ok::<(), Infallible>(())
                },
            );
        }
        batches.sort_by_key(|batch| batch.if_left as usize);

        let mut ends = Vec::new();
        let mut count = 0;
        for batch in &batches {
            count += batch.orders.len();
            ends.push(count);
        }
        Self { batches, ends }
    }

    pub fn len(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// The order on a line, with the index of its preview.
    pub fn get(&self, at: usize) -> Option<(usize, &ListedOrder)> {
        let index = self.ends.partition_point(|&end| end <= at);
        let batch = self.batches.get(index)?;
        let start = self.ends.get(index)? - batch.orders.len();
        Some((batch.preview_index, batch.orders.get(at - start)?))
    }

    pub fn has_members(&self) -> bool {
        self.batches.iter().any(|batch| batch.has_members)
    }

    pub fn tally(&self) -> OrderTally {
        OrderTally::of(self.batches.iter())
    }

    /// The tally of the preview with this index.
    pub fn tally_of(&self, preview_index: usize) -> OrderTally {
        OrderTally::of(self.batches.iter().filter(|batch| batch.preview_index == preview_index))
    }
}
