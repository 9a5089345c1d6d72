//! One order's cells and sentences.

use std::num::NonZeroU64;

use super::sorted::{IfLeft, ListedOrder, SortedOrders};
use crate::adjust::Rule;
use crate::adjust::book::Trouble;
use crate::adjust::open_orders::MovedOrder;
use crate::model::text::{capitalised, format_date};
use crate::model::{Account, Grouping, OpenOrder, ReportRow};
use crate::present::Preview;
use crate::present::accounts::OfAccount;
use crate::present::facts::arrow;
use crate::write::Cell;

/// An order before and after the action.
pub struct OrderRow<'a> {
    pub preview: &'a Preview,
    pub old: OpenOrder<'a>,
    pub new: ListedOrder,
}

impl<'a> OrderRow<'a> {
    pub fn at(previews: &'a [Preview], sorted: &SortedOrders, line: usize) -> Option<Self> {
        let (preview_index, &new) = sorted.get(line)?;
        let preview = previews.get(preview_index)?;
        Some(Self { preview, old: preview.scenario.orders.get(new.row as usize)?, new })
    }

    pub fn new_quantity(&self) -> Option<u64> {
        self.new.quantity.map(NonZeroU64::get)
    }

    pub fn slices(&self) -> Option<u64> {
        self.new.slices.map(NonZeroU64::get)
    }

    fn in_full(&self) -> MovedOrder {
        MovedOrder::of(self.old, &self.preview.scenario, &self.preview.outcome)
    }

    pub fn kind(&self) -> ReportRow {
        ReportRow::Order(self.old.trade.strike)
    }

    pub fn fires(&self) -> Cell {
        match self.new.if_left {
            IfLeft::Fires => "yes".into(),
            IfLeft::Waits => "no".into(),
            IfLeft::Unknown => Cell::Unknown,
            IfLeft::Void | IfLeft::Lapses => Cell::Empty,
        }
    }

    pub fn note(&self) -> String {
        if self.new.if_left == IfLeft::Void {
            return "void: the contract expires on the last cum day".to_owned();
        }
        if !self.new.is_flagged && matches!(self.new.if_left, IfLeft::Fires | IfLeft::Waits) {
            return String::new();
        }

        let moved = self.in_full();
        let mut notes: Vec<&str> = moved.trade.troubles().map(Trouble::label).collect();
        if moved.loses_a_level(self.old) {
            notes.push("a level falls to nothing");
        }
        if self.preview.outcome.rule == Rule::Pending {
            notes.push("not known yet");
        } else if self.new.if_left == IfLeft::Unknown {
            notes.push("no last price");
        }
        notes.join("; ")
    }

    /// `Sell 500 → 750 in 1 slice, strike 540.00 → 360.00, expiry 27-Jun-2024.`
    pub fn trade_in_words(&self, grouping: Grouping) -> String {
        let Self { old, new, .. } = self;
        let old_quantity = Some(old.trade.quantity.get().unsigned_abs());
        let quantity = arrow(old_quantity, self.new_quantity(), grouping);

        let mut words = format!("{} {quantity}", capitalised(old.side()));
        if let Some(slices) = self.slices() {
            words += &format!(" in {}", grouping.with_noun(slices, "slice"));
        }
        if old.trade.strike.is_some() {
            words += &format!(", strike {}", arrow(old.trade.strike, new.strike, grouping));
        }
        format!("{words}, expiry {}.", format_date(old.trade.expiry))
    }

    /// Why the order would fire or wait, where that is known.
    pub fn if_left_in_words(&self, grouping: Grouping) -> Option<String> {
        let moved = self.in_full();
        let outcome = match self.new.if_left {
            IfLeft::Fires if moved.old_price.is_none() => {
                return Some("It has no level, so it trades at the open.".to_owned());
            }
            IfLeft::Fires => "fires at the open",
            IfLeft::Waits => "waits at its old level",
            IfLeft::Unknown | IfLeft::Void | IfLeft::Lapses => return None,
        };

        let price = arrow(moved.old_price, moved.new_price, grouping);
        Some(format!("The last price goes {price}, so left as it is, the order {outcome}."))
    }
}

impl OfAccount for OrderRow<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.old.trade.account()
    }
}
