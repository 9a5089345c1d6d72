//! Tables of each expiry's lot, and of what one contract is worth.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::new_figure;
use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, OrderSlices};
use crate::model::{Price, Shares};
use crate::present::Preview;
use crate::write::{Cell, Table, TableBuilder};

#[derive(Clone, Copy)]
struct LotRow<'a> {
    preview: &'a Preview,
    /// `None` for a symbol that has no contracts.
    expiry: Option<&'a Expiry>,
}

impl LotRow<'_> {
    fn old_lot(&self) -> Option<Shares> {
        self.preview.outcome.old_lot_of(self.expiry)
    }

    fn new_lot(&self) -> Option<Shares> {
        self.preview.outcome.new_lot_of(self.expiry)
    }

    /// The largest order under the new freeze limit and lot. `size` gives it in lots, or in shares.
    fn new_order_size(&self, size: fn(Shares, Shares) -> i64) -> Option<i64> {
        Some(size(self.preview.outcome.freeze.new?, self.new_lot()?))
    }
}

/// A row for each expiry, or one for the symbol where it has no contracts.
fn lot_rows(previews: &[Preview]) -> TableBuilder<'_, LotRow<'_>> {
    let mut rows = Vec::new();
    for preview in previews {
        let expiries = &preview.outcome.expiries;
        rows.extend(expiries.iter().map(|expiry| LotRow { preview, expiry: Some(expiry) }));
        if expiries.is_empty() {
            rows.push(LotRow { preview, expiry: None });
        }
    }
    TableBuilder::of(rows)
}

fn lot_columns<'a>(table: TableBuilder<'a, LotRow<'a>>) -> TableBuilder<'a, LotRow<'a>> {
    table
        .column("Expiry", |row| row.expiry.map_or("any".into(), |expiry| Cell::from(expiry.date)))
        .column("Old lot", |row| Cell::or_unknown(row.old_lot()))
        .column("New lot", |row| new_figure(row.preview, row.new_lot()))
        .droppable_column(1, "Unrounded", |row| {
            row.preview.outcome.rule.unrounded_lot(row.old_lot()?).map(unrounded)
        })
        .droppable_column(2, "Lots an order", |row| {
            new_figure(row.preview, row.new_order_size(OrderSlices::most_lots))
        })
        .droppable_column(3, "Largest order", |row| {
            new_figure(row.preview, row.new_order_size(OrderSlices::largest))
        })
}

/// One symbol's lots, for the screen.
pub fn lots(preview: &Preview) -> Table<'_> {
    lot_columns(lot_rows(std::slice::from_ref(preview))).titled("Lots")
}

/// The lots and limits of a report.
pub fn lots_in_full(previews: &[Preview]) -> Table<'_> {
    let table = lot_rows(previews).column("Symbol", |row| &row.preview.scenario.symbol);
    lot_columns(table)
        .column("Old limit", |row| Cell::or_unknown(row.preview.outcome.freeze.old))
        .column("New limit", |row| new_figure(row.preview, row.preview.outcome.freeze.new))
        .titled("Lots and limits")
}

/// The value of one contract at a strike, or at the future's price, in each expiry that has it.
pub fn contract_values(preview: &Preview, strike: Option<Price>) -> Table<'_> {
    let values = preview.outcome.expiries.iter().filter_map(|expiry| {
        let value = preview.outcome.value(expiry, expiry.rung(strike)?)?;
        Some((expiry.date, value))
    });
    TableBuilder::of(values)
        .column("Expiry", |(expiry, _)| *expiry)
        .column("Value before", |(_, value)| value.before)
        .column("Value after", |(_, value)| value.after)
        .column("By rounding", |(_, value)| Cell::Change(value.rounding))
        .titled("Contract value")
}
