//! The view of open orders after an action: its tables, totals and warnings.

mod row;
mod sorted;

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{AccountLine, AccountListing, AccountView, Audience, account_columns, marked};
use crate::adjust::totals::HolderLevel;
use crate::model::text::capitalised;
use crate::model::{Grouping, ReportRow};
use crate::present::Preview;
use crate::present::filter::Filter;
use crate::write::{Remark, Table, TableBuilder};
use row::OrderRow;
use sorted::{IfLeft, SortedOrders};

const TOTALS: Headings = Headings {
    titles: ["Orders by client", "Orders by trading member", "Orders by clearing member"],
    figures: &["Orders", "Would fire", "Unknown", "Void"],
    by_symbol: false,
};

const SUGGESTIONS: &str = "The new triggers and limits are suggestions: no rule says how to place an order again, and most brokers cancel it.";

/// How many open orders an event touches.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TouchedOrders {
    /// The orders whose contracts live to the ex-date.
    pub open: usize,
    /// Those that would fire if they were left as they are.
    pub firing: usize,
    /// Those that may fire, for all that is known.
    pub unknown: usize,
}

impl TouchedOrders {
    pub fn of(preview: &Preview) -> Self {
        if preview.adjusts_nothing() {
            return Self::default();
        }

        let tally = SortedOrders::of(std::slice::from_ref(preview), &Filter::new("")).tally();
        Self {
            open: tally.all() - tally.with(IfLeft::Lapses),
            firing: tally.with(IfLeft::Fires),
            unknown: tally.with(IfLeft::Unknown),
        }
    }

    /// `4 open orders, of which 1 would fire and 2 may.`
    pub fn in_words(self, grouping: Grouping) -> String {
        let open = grouping.with_noun(self.open, "open order");
        let firing = grouping.format(self.firing);
        match self.unknown {
            0 => format!("{open}, of which {firing} would fire."),
            unknown if self.firing == 0 => {
                format!("{open}, of which {} may fire.", grouping.format(unknown))
            }
            unknown => {
                format!(
                    "{open}, of which {firing} would fire and {} may.",
                    grouping.format(unknown)
                )
            }
        }
    }
}

pub struct OpenOrders {
    sorted: Arc<SortedOrders>,
}

impl OpenOrders {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        Self { sorted: Arc::new(SortedOrders::of(previews, filter)) }
    }

    pub fn all(previews: &[Preview]) -> Self {
        Self::of(previews, &Filter::new(""))
    }

    fn rows<'a>(&self, previews: &'a [Preview]) -> TableBuilder<'a, OrderRow<'a>> {
        let sorted = self.sorted.clone();
        TableBuilder::lazy(sorted.len(), move |at| OrderRow::at(previews, &sorted, at))
    }

    pub fn for_scripts<'a>(&self, previews: &'a [Preview]) -> Table<'a> {
        self.rows(previews)
            .column("Client", |row| &row.old.trade.client)
            .column("Symbol", |row| &row.preview.scenario.symbol)
            .column("Expiry", |row| row.old.trade.expiry)
            .column("Option type", |row| row.old.trade.option_type.code())
            .column("Side", |row| row.old.side())
            .column("Old strike", |row| row.old.trade.strike)
            .column("New strike", |row| row.new.strike)
            .column("Old quantity", |row| row.old.trade.quantity.get().abs())
            .column("New quantity", OrderRow::new_quantity)
            .column("Old trigger", |row| row.old.levels.trigger)
            .column("New trigger", |row| row.new.levels.trigger)
            .column("Old limit", |row| row.old.levels.limit)
            .column("New limit", |row| row.new.levels.limit)
            .column("Orders", OrderRow::slices)
            .column("Fires if left", OrderRow::fires)
            .column("Note", OrderRow::note)
            .column("Doubt", |row| row.preview.codes_on(row.kind()))
            .titled(AccountView::Orders.name())
    }
}

impl AccountListing for OpenOrders {
    fn len(&self) -> usize {
        self.sorted.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<AccountLine<'a>> {
        let OrderRow { preview, old, new } = OrderRow::at(previews, &self.sorted, at)?;

        // One for each of the figures in `TOTALS`.
        let counts = [
            true,
            new.if_left == IfLeft::Fires,
            new.if_left == IfLeft::Unknown,
            new.if_left == IfLeft::Void,
        ];
        Some(AccountLine {
            preview,
            account: old.trade.account(),
            row: ReportRow::Order(old.trade.strike),
            is_flagged: new.is_flagged || new.if_left == IfLeft::Fires,
            figures: counts.map(|counts| Some(Decimal::from(u8::from(counts)))).into(),
        })
    }

    fn table<'a>(&self, previews: &'a [Preview], audience: Audience, _: Grouping) -> Table<'a> {
        // At 80 columns only the shortest headings leave room for the levels.
        let [strike, quantity, trigger, limit] = match audience {
            Audience::Screen => {
                [["Strike", "New"], ["Qty", "New"], ["Trigger", "New"], ["Limit", "New"]]
            }
            Audience::Desk | Audience::Client => [
                ["Old strike", "New strike"],
                ["Old qty", "New qty"],
                ["Old trigger", "Suggested trigger"],
                ["Old limit price", "Suggested limit price"],
            ],
        };

        account_columns(self.rows(previews), previews, self.sorted.has_members(), audience)
            .droppable_column(2, "Expiry", |row| row.old.trade.expiry)
            .column("Type", |row| {
                marked(
                    row.old.trade.option_type.code(),
                    row.new.is_flagged,
                    row.preview,
                    row.kind(),
                )
            })
            .column("Side", |row| row.old.side())
            .column("Fires", OrderRow::fires)
            .standing_out()
            .droppable_column(1, strike[0], |row| row.old.trade.strike)
            .droppable_column(1, strike[1], |row| row.new.strike)
            .standing_out()
            .droppable_column(3, quantity[0], |row| row.old.trade.quantity.get().abs())
            .droppable_column(3, quantity[1], OrderRow::new_quantity)
            .standing_out()
            .column(trigger[0], |row| row.old.levels.trigger)
            .column(trigger[1], |row| row.new.levels.trigger)
            .standing_out()
            .column(limit[0], |row| row.old.levels.limit)
            .column(limit[1], |row| row.new.levels.limit)
            .standing_out()
            .droppable_column(4, "Slices", OrderRow::slices)
            .droppable_column(audience.rank_of_notes(), "Note", OrderRow::note)
            .droppable_column(5, "Doubt", |row| row.preview.codes_on(row.kind()))
            .only_if(previews.iter().any(|preview| !preview.doubts.is_empty()))
            .titled(AccountView::Orders.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, grouping: Grouping) -> Option<String> {
        let row = OrderRow::at(previews, &self.sorted, at)?;

        let mut sentences = vec![row.trade_in_words(grouping)];
        if let Some(sentence) = row.if_left_in_words(grouping) {
            sentences.push(sentence);
        }
        let note = row.note();
        if !note.is_empty() {
            sentences.push(format!("{}.", capitalised(&note)));
        }
        Some(sentences.join(" "))
    }

    fn totals(&self, previews: &[Preview], level: HolderLevel) -> Totals {
        Totals::of((0..self.len()).filter_map(|at| self.line(previews, at)), level, &TOTALS)
    }

    fn summary(&self, _: &[Preview], grouping: Grouping) -> String {
        let tally = self.sorted.tally();
        let firing = grouping.format(tally.with(IfLeft::Fires));

        let mut parts = vec![format!("{firing} would fire if left")];
        for (if_left, words) in [(IfLeft::Unknown, "unknown"), (IfLeft::Void, "void")] {
            let count = tally.with(if_left);
            if count > 0 {
                parts.push(format!("{} {words}", grouping.format(count)));
            }
        }
        format!(
            "{}: {}. New levels are suggestions.",
            grouping.with_noun(self.len(), "order"),
            parts.join(", ")
        )
    }

    fn findings(
        &self,
        previews: &[Preview],
        preview_index: usize,
        grouping: Grouping,
    ) -> Vec<Remark> {
        let tally = self.sorted.tally_of(preview_index);
        let warnings = [
            (tally.with(IfLeft::Fires), "Would fire at the open if left alone"),
            (tally.with(IfLeft::Unknown), "Not known to fire or not"),
            (tally.with(IfLeft::Void), "Void, since the contracts expire early"),
            (tally.flagged, "Flagged (!), as each one's note says"),
        ];

        let mut remarks = Vec::new();
        for (count, words) in warnings.into_iter().filter(|&(count, _)| count > 0) {
            remarks.push(Remark::warning(format!(
                "{words}: {}.",
                grouping.with_noun(count, "open order")
            )));
        }

        if let Some(limit) =
            previews.get(preview_index).and_then(|preview| preview.outcome.freeze.new)
            && tally.has_slices
        {
            remarks.push(Remark::note(format!(
                "An order above the new freeze limit of {} is placed in slices.",
                grouping.format(limit)
            )));
        }
        if tally.with(IfLeft::Void) < tally.all() {
            remarks.push(Remark::note(SUGGESTIONS));
        }
        remarks
    }
}
