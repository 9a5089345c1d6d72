//! Tables of positions, for scripts, for reports, for a client and for the screen.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::signed_shares;
use super::totals::totals_on_screen;
use crate::adjust::book::{CarriedPosition, Trouble};
use crate::adjust::margin::{Margin, MarginRate};
use crate::adjust::{OrderSlices, Rule, working};
use crate::model::{DoubtCode, Grouping, OptionType, Position, ReportRow};
use crate::present::filtered_book::{BookColumns, PositionIndex};
use crate::present::{BookView, Preview};
use crate::write::{Cell, Table, TableBuilder};

/// A position before and after the action.
struct PositionRow<'a> {
    preview: &'a Preview,
    old: &'a Position,
    new: CarriedPosition,
}

type PositionTable<'a> = TableBuilder<'a, PositionRow<'a>>;

impl<'a> PositionRow<'a> {
    fn at(previews: &'a [Preview], index: PositionIndex) -> Option<Self> {
        let (preview, old) = index.look_up(previews)?;
        Some(Self {
            preview,
            old,
            new: CarriedPosition::of(old, &preview.scenario, &preview.outcome),
        })
    }

    fn is_future(&self) -> bool {
        self.old.option_type == OptionType::Future
    }

    /// The type, with `!` if the position needs a person, or `?` if it is in doubt.
    fn marked_type(&self) -> Cell {
        let code = self.old.option_type.code();
        // A merger ends all the contracts early, which is no fault of this position.
        if self.new.is_flagged() && !self.new.has(Trouble::ClosedOut) {
            format!("{code} !").into()
        } else if self.preview.doubts_on(ReportRow::Position(self.old.strike)).next().is_some() {
            format!("{code} ?").into()
        } else {
            code.into()
        }
    }

    fn carry_value(&self) -> Cell {
        if self.is_future() && self.new.quantity.is_some() {
            Cell::or_unknown(self.new.value)
        } else {
            Cell::Empty
        }
    }

    fn delivery(&self) -> Cell {
        if self.new.has(Trouble::ClosedOut) {
            signed_shares(self.new.delivery)
        } else {
            Cell::Empty
        }
    }

    /// Only a future has a margin, and only where there is a rate.
    fn margin(&self) -> Option<(MarginRate, Margin)> {
        if !self.is_future() {
            return None;
        }
        let rate = MarginRate::of(&self.preview.scenario.margin)?;
        Some((rate, Margin::of(self.old, &self.new, rate)?))
    }

    fn doubt(&self) -> Cell {
        if self.preview.doubts.is_empty() {
            Cell::Empty
        } else {
            self.preview.codes_on(ReportRow::Position(self.old.strike)).into()
        }
    }

    /// A row that has a margin has the doubts on its rate too.
    fn doubt_with_margin(&self) -> Cell {
        if !self.preview.doubts.is_empty() && self.margin().is_some() {
            self.preview.codes_on(ReportRow::Margin).into()
        } else {
            self.doubt()
        }
    }

    /// Why the position is flagged, and why the new figures are missing or may change.
    fn note_for_scripts(&self) -> Cell {
        let Some(reservation) = reservation(self.preview) else { return self.note() };

        let notes: Vec<&str> =
            self.new.troubles().map(Trouble::label).chain([reservation]).collect();
        notes.join("; ").into()
    }

    /// Why the position is flagged: `not whole lots; contract not listed`.
    fn note(&self) -> Cell {
        if !self.new.is_flagged() {
            return Cell::Empty;
        }
        self.new.troubles().map(Trouble::label).collect::<Vec<_>>().join("; ").into()
    }
}

/// Why a preview's new figures are missing or may change, in a word or two.
fn reservation(preview: &Preview) -> Option<&'static str> {
    if preview.outcome.rule == Rule::Pending {
        return Some("not known yet");
    }
    let codes = [DoubtCode::Undecided, DoubtCode::Indicative];
    codes.into_iter().find(|&code| preview.terms_have_doubt(code)).map(DoubtCode::name)
}

/// All previews' positions, one after another.
fn every_position(previews: &[Preview]) -> PositionTable<'_> {
    let mut first_rows = Vec::new();
    let mut len = 0;
    for preview in previews {
        first_rows.push(len);
        len += preview.scenario.positions.len();
    }

    TableBuilder::lazy(len, move |row| {
        // The row belongs to the last preview that starts at or before it.
        let preview = first_rows.partition_point(|&first| first <= row).checked_sub(1)?;
        let position = row - first_rows.get(preview)?;
        PositionRow::at(
            previews,
            PositionIndex { preview: preview as u32, position: position as u32 },
        )
    })
}

pub fn book_for_scripts(previews: &[Preview]) -> Table<'_> {
    every_position(previews)
        .column("Clearing member", |row| &row.old.clearing_member)
        .column("Trading member", |row| &row.old.trading_member)
        .column("Client", |row| &row.old.client)
        .column("Symbol", |row| &row.preview.scenario.symbol)
        .column("Expiry", |row| row.old.expiry)
        .column("Option type", |row| row.old.option_type.code())
        .column("Old strike", |row| row.old.strike)
        .column("New strike", |row| row.new.strike)
        .column("Old quantity", |row| row.old.quantity.get())
        .column("New quantity", |row| row.new.quantity)
        .column("Old price", |row| row.new.old_price)
        .column("New price", |row| row.new.new_price)
        .column("Carry value", |row| row.new.value)
        .column("Rounding", |row| row.new.rounding)
        .column("Orders to close", |row| row.new.orders.map(OrderSlices::count))
        .column("Note", PositionRow::note_for_scripts)
        .column("Old average", |row| row.old.average)
        .column("New average", |row| row.new.average)
        .column("Delivery", |row| row.new.delivery)
        .column("Doubt", PositionRow::doubt_with_margin)
        .column("Margin rate", |row| row.margin().map(|(rate, _)| rate.percent()))
        .column("Margin", |row| row.margin().and_then(|(_, margin)| margin.ex_date))
        .titled("Positions")
}

/// The positions of a report. Each symbol's stand under its name.
pub fn book_in_full(
    previews: &[Preview],
    rows: Vec<PositionIndex>,
    has: BookColumns,
    grouping: Grouping,
) -> Table<'_> {
    let table =
        TableBuilder::lazy(rows.len(), move |row| PositionRow::at(previews, *rows.get(row)?))
            .column("Symbol", |row| &row.preview.scenario.symbol)
            .grouped();
    let table = holder_columns(table, has);
    let table = contract_columns(table, for_report(has));
    let table = entry_and_delivery_columns(table, has);
    value_columns(table)
        .droppable_column(7, "To close", move |row| {
            row.new.orders.map(|orders| working::orders(orders, grouping))
        })
        .column("Note", PositionRow::note)
        .column("Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// The positions of a client's statement, without the codes, carry values and orders to close.
pub fn statement(previews: &[Preview], has: BookColumns) -> Table<'_> {
    let table = every_position(previews).column("Symbol", |row| &row.preview.scenario.symbol);
    let table = contract_columns(table, for_report(has));
    entry_and_delivery_columns(table, has)
        .droppable_column(
            2,
            "Old price",
            |row| if row.is_future() { row.new.old_price } else { None },
        )
        .droppable_column(
            2,
            "New price",
            |row| if row.is_future() { row.new.new_price } else { None },
        )
        .column("Note", PositionRow::note)
        .column("Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// The screen's table: the view's positions, or its totals.
pub fn book_on_screen(view: &BookView) -> Table<'_> {
    let previews = view.previews.as_slice();
    let has = view.book.columns;
    if let Some(totals) = &view.totals {
        return totals_on_screen(previews, &totals.rows, totals.level, has);
    }

    let rows = &view.book.rows;
    let table =
        TableBuilder::lazy(rows.len(), move |line| PositionRow::at(previews, *rows.get(line)?));
    let table = holder_columns(table, has)
        .column("Symbol", |row| &row.preview.scenario.symbol)
        .only_if(has.symbols);
    let table = contract_columns(table, has);
    let table = entry_and_delivery_columns(table, has);
    value_columns(table)
        .droppable_column(3, "To close", |row| row.new.orders.map(OrderSlices::count))
        .droppable_column(7, "Note", PositionRow::note)
        .only_if(has.notes)
        .droppable_column(2, "Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// What a report asks of [`contract_columns`]: the full headings, which `symbols` would shorten, and
/// always the columns of the new contract.
fn for_report(has: BookColumns) -> BookColumns {
    BookColumns { symbols: false, new_side: true, ..has }
}

fn holder_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    table
        .droppable_column(9, "CM", |row| &row.old.clearing_member)
        .only_if(has.members)
        .droppable_column(8, "TM", |row| &row.old.trading_member)
        .only_if(has.members)
        .column("Client", |row| &row.old.client)
}

/// The contract and the quantity, before and after.
fn contract_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    // Beside the symbol there is no room for longer headings at 80 columns.
    let [old_strike, new_strike] =
        if has.symbols { ["Strike", "New"] } else { ["Old strike", "New strike"] };
    table
        .column("Expiry", |row| row.old.expiry)
        .column("Type", PositionRow::marked_type)
        .column(old_strike, |row| row.old.strike)
        .column(new_strike, |row| row.new.strike)
        .standing_out()
        .only_if(has.new_side)
        .column("Old qty", |row| row.old.quantity.get())
        .column("New qty", |row| row.new.quantity)
        .standing_out()
        .only_if(has.new_side)
}

fn entry_and_delivery_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    table
        .droppable_column(1, "Old entry", |row| row.old.average)
        .only_if(has.entry_prices)
        .droppable_column(1, "New entry", |row| row.new.average)
        .only_if(has.entry_prices)
        .column("Delivery", PositionRow::delivery)
        .only_if(has.delivery)
}

fn value_columns(table: PositionTable<'_>) -> PositionTable<'_> {
    table
        .droppable_column(5, "Old price", |row| row.new.old_price)
        .droppable_column(5, "New price", |row| row.new.new_price)
        .droppable_column(4, "Carry value", PositionRow::carry_value)
        .droppable_column(6, "Rounding", |row| row.new.rounding.map(Cell::Change))
}
