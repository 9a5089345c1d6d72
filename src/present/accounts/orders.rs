//! Open orders after an action, with those that would fire first.

use std::convert::Infallible;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{
    AccountLine, AccountListing, AccountView, Audience, OfAccount, RowIndex, account_columns,
    marked, names_a_member,
};
use crate::adjust::book::Trouble;
use crate::adjust::open_orders::MovedOrder;
use crate::adjust::totals::HolderLevel;
use crate::adjust::{OrderSlices, Rule};
use crate::job::parallel;
use crate::model::text::{capitalised, format_date};
use crate::model::{Account, Grouping, Levels, OpenOrder, Price, ReportRow};
use crate::present::Preview;
use crate::present::facts::arrow;
use crate::present::filter::Filter;
use crate::write::{Cell, Remark, Table, TableBuilder};

const TOTALS: Headings = Headings {
    titles: ["Orders by client", "Orders by trading member", "Orders by clearing member"],
    figures: &["Orders", "Would fire", "Unknown", "Void"],
    by_symbol: false,
};

const SUGGESTIONS: &str = "The new triggers and limits are suggestions: no rule says how to place an order again, and most brokers cancel it.";

/// What becomes of an order that is left alone, in the order in which it is listed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum IfLeft {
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

/// How many of a preview's orders live to the ex-date, and how many of those would fire.
pub fn orders_that_fire(preview: &Preview) -> (usize, usize) {
    let orders = OpenOrders::all(std::slice::from_ref(preview));
    (orders.len() - orders.count(None, IfLeft::Lapses), orders.count(None, IfLeft::Fires))
}

/// An order's new figures, as far as tables show them. Sorting needs them all worked out, so they
/// are kept. What only a note or a sentence needs is worked out again.
#[derive(Clone, Copy)]
struct ListedOrder {
    index: RowIndex,
    strike: Option<Price>,
    /// Without its sign.
    quantity: Option<i64>,
    levels: Levels,
    slices: Option<i64>,
    if_left: IfLeft,
    /// The new figures need a person.
    is_flagged: bool,
    has_member: bool,
}

impl ListedOrder {
    /// `None` if the filter leaves the order out.
    fn at(previews: &[Preview], index: RowIndex, filter: &Filter) -> Option<Self> {
        let Preview { scenario, outcome, .. } = previews.get(index.preview)?;
        let old = scenario.orders.get(index.row)?;
        let new = MovedOrder::of(old, scenario, outcome);
        let if_left = IfLeft::of(&new);
        let is_flagged = (new.trade.is_flagged() && !new.is_void()) || new.loses_a_level(old);

        let needs_a_person = is_flagged || if_left == IfLeft::Fires;
        if !filter.passes_order(&scenario.symbol, old, new.trade.strike, needs_a_person) {
            return None;
        }
        Some(Self {
            index,
            strike: new.trade.strike,
            quantity: new.trade.quantity.map(i64::abs),
            levels: new.levels,
            slices: new.slices.map(OrderSlices::count),
            if_left,
            is_flagged,
            has_member: names_a_member(old.trade.account()),
        })
    }
}

/// An order before and after the action.
struct OrderRow<'a> {
    preview: &'a Preview,
    old: OpenOrder<'a>,
    new: ListedOrder,
}

impl<'a> OrderRow<'a> {
    fn of(previews: &'a [Preview], &new: &ListedOrder) -> Option<Self> {
        let preview = previews.get(new.index.preview)?;
        Some(Self { preview, old: preview.scenario.orders.get(new.index.row)?, new })
    }

    fn in_full(&self) -> MovedOrder {
        MovedOrder::of(self.old, &self.preview.scenario, &self.preview.outcome)
    }

    fn kind(&self) -> ReportRow {
        ReportRow::Order(self.old.trade.strike)
    }

    fn fires(&self) -> Cell {
        match self.new.if_left {
            IfLeft::Fires => "yes".into(),
            IfLeft::Waits => "no".into(),
            IfLeft::Unknown => Cell::Unknown,
            IfLeft::Void | IfLeft::Lapses => Cell::Empty,
        }
    }

    fn note(&self) -> String {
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
    fn trade_in_words(&self, grouping: Grouping) -> String {
        let Self { old, new, .. } = self;
        let old_quantity = Some(old.trade.quantity.get().abs());
        let quantity = arrow(old_quantity, new.quantity, grouping);

        let mut words = format!("{} {quantity}", capitalised(old.side()));
        if let Some(slices) = new.slices {
            words += &format!(" in {}", grouping.with_noun(slices, "slice"));
        }
        if old.trade.strike.is_some() {
            words += &format!(", strike {}", arrow(old.trade.strike, new.strike, grouping));
        }
        format!("{words}, expiry {}.", format_date(old.trade.expiry))
    }

    /// Why the order would fire or wait, where that is known.
    fn if_left_in_words(&self, grouping: Grouping) -> Option<String> {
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

/// The orders of each [`IfLeft`], which are listed one group after another.
#[derive(Default)]
struct OrderGroups([Vec<ListedOrder>; IfLeft::COUNT]);

impl OrderGroups {
    fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    fn get(&self, mut at: usize) -> Option<&ListedOrder> {
        for group in &self.0 {
            match at.checked_sub(group.len()) {
                Some(beyond) => at = beyond,
                None => return group.get(at),
            }
        }
        None
    }

    fn iter(&self) -> impl Iterator<Item = &ListedOrder> {
        self.0.iter().flatten()
    }
}

pub struct OpenOrders {
    entries: Arc<OrderGroups>,
    has_members: bool,
}

impl OpenOrders {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        let mut groups = OrderGroups::default();
        let mut has_members = false;
        for (place, preview) in previews.iter().enumerate() {
            let Ok(()) = parallel::in_order(
                preview.scenario.orders.len(),
                parallel::ROWS_A_PIECE,
                |rows| {
                    let mut passed = Vec::with_capacity(rows.len());
                    for row in rows {
                        passed.extend(ListedOrder::at(
                            previews,
                            RowIndex { preview: place, row },
                            filter,
                        ));
                    }
                    passed
                },
                |passed: Vec<ListedOrder>| {
                    for entry in passed {
                        has_members |= entry.has_member;
                        groups.0[entry.if_left as usize].push(entry);
                    }
                    Ok::<(), Infallible>(())
                },
            );
        }

        Self { entries: Arc::new(groups), has_members }
    }

    pub fn all(previews: &[Preview]) -> Self {
        Self::of(previews, &Filter::new(""))
    }

    /// `place` is that of one preview, or `None` for them all.
    fn count(&self, place: Option<usize>, if_left: IfLeft) -> usize {
        let alike = self.entries.0[if_left as usize].iter();
        alike.filter(|entry| place.is_none_or(|place| entry.index.preview == place)).count()
    }

    fn entries_in(&self, place: usize) -> impl Iterator<Item = &ListedOrder> {
        self.entries.iter().filter(move |entry| entry.index.preview == place)
    }

    fn rows<'a>(&self, previews: &'a [Preview]) -> TableBuilder<'a, OrderRow<'a>> {
        let entries = self.entries.clone();
        TableBuilder::lazy(entries.len(), move |at| OrderRow::of(previews, entries.get(at)?))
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
            .column("New quantity", |row| row.new.quantity)
            .column("Old trigger", |row| row.old.levels.trigger)
            .column("New trigger", |row| row.new.levels.trigger)
            .column("Old limit", |row| row.old.levels.limit)
            .column("New limit", |row| row.new.levels.limit)
            .column("Orders", |row| row.new.slices)
            .column("Fires if left", OrderRow::fires)
            .column("Note", OrderRow::note)
            .column("Doubt", |row| row.preview.codes_on(row.kind()))
            .titled(AccountView::Orders.name())
    }
}

impl AccountListing for OpenOrders {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<AccountLine<'a>> {
        let entry = self.entries.get(at)?;
        let preview = previews.get(entry.index.preview)?;
        let trade = preview.scenario.orders.get(entry.index.row)?.trade;

        // One for each of the figures in `TOTALS`.
        let counts = [
            true,
            entry.if_left == IfLeft::Fires,
            entry.if_left == IfLeft::Unknown,
            entry.if_left == IfLeft::Void,
        ];
        Some(AccountLine {
            preview,
            account: trade.account(),
            row: ReportRow::Order(trade.strike),
            is_flagged: entry.is_flagged || entry.if_left == IfLeft::Fires,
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

        account_columns(self.rows(previews), previews, self.has_members, audience)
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
            .droppable_column(3, quantity[1], |row| row.new.quantity)
            .standing_out()
            .column(trigger[0], |row| row.old.levels.trigger)
            .column(trigger[1], |row| row.new.levels.trigger)
            .standing_out()
            .column(limit[0], |row| row.old.levels.limit)
            .column(limit[1], |row| row.new.levels.limit)
            .standing_out()
            .droppable_column(4, "Slices", |row| row.new.slices)
            .droppable_column(audience.rank_of_notes(), "Note", OrderRow::note)
            .droppable_column(5, "Doubt", |row| row.preview.codes_on(row.kind()))
            .only_if(previews.iter().any(|preview| !preview.doubts.is_empty()))
            .titled(AccountView::Orders.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, grouping: Grouping) -> Option<String> {
        let row = OrderRow::of(previews, self.entries.get(at)?)?;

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
        let mut parts = vec![format!(
            "{} would fire if left",
            grouping.format(self.count(None, IfLeft::Fires))
        )];
        for (if_left, words) in [(IfLeft::Unknown, "unknown"), (IfLeft::Void, "void")] {
            let count = self.count(None, if_left);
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

    fn findings(&self, previews: &[Preview], place: usize, grouping: Grouping) -> Vec<Remark> {
        let flagged = self.entries_in(place).filter(|entry| entry.is_flagged).count();
        let warnings = [
            (self.count(Some(place), IfLeft::Fires), "Would fire at the open if left alone"),
            (self.count(Some(place), IfLeft::Unknown), "Not known to fire or not"),
            (self.count(Some(place), IfLeft::Void), "Void, since the contracts expire early"),
            (flagged, "Flagged (!), as each one's note says"),
        ];

        let mut remarks = Vec::new();
        for (count, words) in warnings.into_iter().filter(|&(count, _)| count > 0) {
            remarks.push(Remark::warning(format!(
                "{words}: {}.",
                grouping.with_noun(count, "open order")
            )));
        }

        if let Some(limit) = previews.get(place).and_then(|preview| preview.outcome.freeze.new)
            && self.entries_in(place).any(|entry| entry.slices > Some(1))
        {
            remarks.push(Remark::note(format!(
                "An order above the new freeze limit of {} is placed in slices.",
                grouping.format(limit)
            )));
        }
        if self.entries_in(place).any(|entry| entry.if_left != IfLeft::Void) {
            remarks.push(Remark::note(SUGGESTIONS));
        }
        remarks
    }
}
