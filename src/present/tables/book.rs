//! Tables of positions, for scripts, for reports, for a client and for the screen.

use super::totals::totals_on_screen;
use crate::adjust::book::{Carried, Trouble};
use crate::adjust::margin::{Margin, MarginRate};
use crate::adjust::{Orders, Rule, working};
use crate::model::{DoubtCode, Grouping, OptionType, Position, RowOf};
use crate::present::filtered_book::{BookColumns, PositionIndex};
use crate::present::{BookView, Preview};
use crate::write::{Builder, Cell, Table};

/// A position before and after the action.
struct PositionRow<'a> {
    preview: &'a Preview,
    old: &'a Position,
    new: Carried,
}

type PositionTable<'a> = Builder<'a, PositionRow<'a>>;

impl<'a> PositionRow<'a> {
    fn at(previews: &'a [Preview], index: PositionIndex) -> Option<Self> {
        let (preview, old) = index.look_up(previews)?;
        Some(Self { preview, old, new: Carried::of(old, &preview.scenario, &preview.outcome) })
    }

    fn is_future(&self) -> bool {
        self.old.option_type == OptionType::Future
    }

    /// The type, with `!` if the position needs a person, or `?` if it is in doubt.
    fn marked_type(&self) -> Cell {
        let code = self.old.option_type.code();
        // That a merger's contracts end early is nothing wrong with the position.
        if self.new.is_flagged() && !self.new.has(Trouble::ClosedOut) {
            format!("{code} !").into()
        } else if self.preview.doubts_on(RowOf::Position(self.old.strike)).next().is_some() {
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
            Cell::or_unknown(self.new.delivery.map(|shares| Cell::Change(shares.into())))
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
            self.preview.codes_on(RowOf::Position(self.old.strike)).into()
        }
    }

    /// A row that has a margin has the doubts on its rate too.
    fn doubt_with_margin(&self) -> Cell {
        if !self.preview.doubts.is_empty() && self.margin().is_some() {
            self.preview.codes_on(RowOf::Margin).into()
        } else {
            self.doubt()
        }
    }

    /// What needs a person, and why the new figures are missing or may change.
    fn note_for_scripts(&self) -> Cell {
        let Some(reservation) = reservation(self.preview) else { return self.note() };

        let notes: Vec<&str> =
            self.new.troubles().map(Trouble::label).chain([reservation]).collect();
        notes.join("; ").into()
    }

    /// What needs a person. People see the doubts in a column of their own.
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
    codes.into_iter().find(|&code| preview.terms_are(code)).map(DoubtCode::name)
}

/// All previews' positions, one after another.
fn every_position(previews: &[Preview]) -> PositionTable<'_> {
    let mut first_rows = Vec::new();
    let mut len = 0;
    for preview in previews {
        first_rows.push(len);
        len += preview.scenario.positions.len();
    }

    Builder::lazy(len, move |row| {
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
        .col("Clearing member", |row| &row.old.clearing_member)
        .col("Trading member", |row| &row.old.trading_member)
        .col("Client", |row| &row.old.client)
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .col("Expiry", |row| row.old.expiry)
        .col("Option type", |row| row.old.option_type.code())
        .col("Old strike", |row| row.old.strike)
        .col("New strike", |row| row.new.strike)
        .col("Old quantity", |row| row.old.quantity.get())
        .col("New quantity", |row| row.new.quantity)
        .col("Old price", |row| row.new.old_price)
        .col("New price", |row| row.new.new_price)
        .col("Carry value", |row| row.new.value)
        .col("Rounding", |row| row.new.rounding)
        .col("Orders to close", |row| row.new.orders.map(Orders::count))
        .col("Note", PositionRow::note_for_scripts)
        .col("Old average", |row| row.old.average)
        .col("New average", |row| row.new.average)
        .col("Delivery", |row| row.new.delivery)
        .col("Doubt", PositionRow::doubt_with_margin)
        .col("Margin rate", |row| row.margin().map(|(rate, _)| rate.percent()))
        .col("Margin", |row| row.margin().and_then(|(_, margin)| margin.ex_date))
        .titled("Positions")
}

/// The positions of a report. Each symbol's stand under its name.
pub fn book_in_full(
    previews: &[Preview],
    rows: Vec<PositionIndex>,
    has: BookColumns,
    grouping: Grouping,
) -> Table<'_> {
    let table = Builder::lazy(rows.len(), move |row| PositionRow::at(previews, *rows.get(row)?))
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .grouped();
    let table = holder_columns(table, has);
    let table = contract_columns(table, for_report(has));
    let table = entry_and_delivery_columns(table, has);
    value_columns(table)
        .extra(7, "To close", move |row| {
            row.new.orders.map(|orders| working::orders(orders, grouping))
        })
        .col("Note", PositionRow::note)
        .col("Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// What a client needs to know, and nothing of the desk's.
pub fn statement(previews: &[Preview], has: BookColumns) -> Table<'_> {
    let table = every_position(previews).col("Symbol", |row| &row.preview.scenario.symbol);
    let table = contract_columns(table, for_report(has));
    entry_and_delivery_columns(table, has)
        .extra(2, "Old price", |row| if row.is_future() { row.new.old_price } else { None })
        .extra(2, "New price", |row| if row.is_future() { row.new.new_price } else { None })
        .col("Note", PositionRow::note)
        .col("Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// The screen's table: the view's positions, or its totals.
pub fn book(view: &BookView) -> Table<'_> {
    let previews = view.previews.as_slice();
    let has = view.holdings.columns;
    if let Some(totals) = &view.totals {
        return totals_on_screen(previews, &totals.rows, totals.level, has);
    }

    let rows = &view.holdings.rows;
    let table = Builder::lazy(rows.len(), move |line| PositionRow::at(previews, *rows.get(line)?));
    let table = holder_columns(table, has)
        .col("Symbol", |row| &row.preview.scenario.symbol)
        .only_if(has.symbols);
    let table = contract_columns(table, has);
    let table = entry_and_delivery_columns(table, has);
    value_columns(table)
        .extra(3, "To close", |row| row.new.orders.map(Orders::count))
        .extra(7, "Note", PositionRow::note)
        .only_if(has.notes)
        .extra(2, "Doubt", PositionRow::doubt)
        .only_if(has.doubts)
        .titled("Positions")
}

/// A report has room for full headings, and always has the columns of the new contract.
fn for_report(has: BookColumns) -> BookColumns {
    BookColumns { symbols: false, new_side: true, ..has }
}

fn holder_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    table
        .extra(9, "CM", |row| &row.old.clearing_member)
        .only_if(has.members)
        .extra(8, "TM", |row| &row.old.trading_member)
        .only_if(has.members)
        .col("Client", |row| &row.old.client)
}

/// The contract and the quantity, before and after.
fn contract_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    // Beside the symbol there is no room for longer headings at 80 columns.
    let [old_strike, new_strike] =
        if has.symbols { ["Strike", "New"] } else { ["Old strike", "New strike"] };
    table
        .col("Expiry", |row| row.old.expiry)
        .col("Type", PositionRow::marked_type)
        .col(old_strike, |row| row.old.strike)
        .col(new_strike, |row| row.new.strike)
        .standing_out()
        .only_if(has.new_side)
        .col("Old qty", |row| row.old.quantity.get())
        .col("New qty", |row| row.new.quantity)
        .standing_out()
        .only_if(has.new_side)
}

fn entry_and_delivery_columns(table: PositionTable<'_>, has: BookColumns) -> PositionTable<'_> {
    table
        .extra(1, "Old entry", |row| row.old.average)
        .only_if(has.entry_prices)
        .extra(1, "New entry", |row| row.new.average)
        .only_if(has.entry_prices)
        .col("Delivery", PositionRow::delivery)
        .only_if(has.delivery)
}

fn value_columns(table: PositionTable<'_>) -> PositionTable<'_> {
    table
        .extra(5, "Old price", |row| row.new.old_price)
        .extra(5, "New price", |row| row.new.new_price)
        .extra(4, "Carry value", PositionRow::carry_value)
        .extra(6, "Rounding", |row| row.new.rounding.map(Cell::Change))
}
