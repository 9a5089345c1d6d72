//! Open orders after an action, with those that would fire first.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{Audience, Line, Listing, OfAccount, View, account_columns, marked, names_a_member};
use crate::adjust::book::Trouble;
use crate::adjust::open_orders::MovedOrder;
use crate::adjust::totals::Level;
use crate::adjust::{Orders, Rule};
use crate::job::parallel;
use crate::model::text::{capitalised, day};
use crate::model::{Account, Grouping, OpenOrder, RowOf};
use crate::present::Preview;
use crate::present::facts::arrow;
use crate::present::filter::Filter;
use crate::write::{Builder, Cell, Remark, Table};

const TOTALS: Headings = Headings {
    titles: ["Orders by client", "Orders by trading member", "Orders by clearing member"],
    figures: &["Orders", "Would fire", "Unknown", "Void"],
    by_symbol: false,
};

const SUGGESTIONS: &str = "The new triggers and limits are suggestions: no rule says how to place an order again, and most brokers cancel it.";

/// What becomes of an order that is left alone, in the order in which it is listed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Fate {
    Fires,
    Unknown,
    Void,
    Waits,
    /// Its contract expires before the ex-date.
    Lapses,
}

impl Fate {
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
    (orders.len() - orders.count(None, Fate::Lapses), orders.count(None, Fate::Fires))
}

/// An order, by its place among the previews and within its own.
#[derive(Clone, Copy)]
struct Entry {
    preview: usize,
    order: usize,
    fate: Fate,
    is_flagged: bool,
    has_member: bool,
}

struct Row<'a> {
    preview: &'a Preview,
    old: &'a OpenOrder,
    new: MovedOrder,
}

impl<'a> Row<'a> {
    fn at(previews: &'a [Preview], place: usize, order: usize) -> Option<Self> {
        let preview = previews.get(place)?;
        let old = preview.scenario.orders.get(order)?;
        Some(Self { preview, old, new: MovedOrder::of(old, &preview.scenario, &preview.outcome) })
    }

    fn kind(&self) -> RowOf {
        RowOf::Order(self.old.trade.strike)
    }

    /// Whether its new figures need a person.
    fn is_flagged(&self) -> bool {
        (self.new.trade.is_flagged() && !self.new.is_void()) || self.new.loses_a_level(self.old)
    }

    fn fires(&self) -> Cell {
        match Fate::of(&self.new) {
            Fate::Fires => "yes".into(),
            Fate::Waits => "no".into(),
            Fate::Unknown => Cell::Unknown,
            Fate::Void | Fate::Lapses => Cell::Empty,
        }
    }

    fn note(&self) -> String {
        if self.new.is_void() {
            return "void: the contract expires on the last cum day".to_owned();
        }

        if !self.is_flagged() && self.new.fires.is_some() {
            return String::new();
        }
        let mut notes: Vec<&str> = self.new.trade.troubles().map(Trouble::label).collect();
        if self.new.loses_a_level(self.old) {
            notes.push("a level falls to nothing");
        }
        if self.preview.outcome.rule == Rule::Pending {
            notes.push("not known yet");
        } else if Fate::of(&self.new) == Fate::Unknown {
            notes.push("no last price");
        }
        notes.join("; ")
    }
}

impl OfAccount for Row<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.old.trade.account()
    }
}

pub struct OpenOrders {
    entries: Arc<Vec<Entry>>,
    has_members: bool,
}

impl OpenOrders {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        let mut by_fate: [Vec<Entry>; Fate::COUNT] = Default::default();
        for (place, preview) in previews.iter().enumerate() {
            let Ok(()) = parallel::in_order(
                preview.scenario.orders.len(),
                parallel::ROWS_A_PIECE,
                |piece| piece.filter_map(|order| entry(previews, place, order, filter)).collect(),
                |passed: Vec<Entry>| {
                    passed.into_iter().for_each(|entry| by_fate[entry.fate as usize].push(entry));
                    Ok::<(), std::convert::Infallible>(())
                },
            );
        }

        let entries = by_fate.concat();
        Self { has_members: entries.iter().any(|entry| entry.has_member), entries: entries.into() }
    }

    pub fn all(previews: &[Preview]) -> Self {
        Self::of(previews, &Filter::new(""))
    }

    /// `place` is that of one preview, or `None` for them all.
    fn count(&self, place: Option<usize>, fate: Fate) -> usize {
        let of_fate = self.entries.iter().filter(|entry| entry.fate == fate);
        of_fate.filter(|entry| place.is_none_or(|place| entry.preview == place)).count()
    }

    fn rows<'a>(&self, previews: &'a [Preview]) -> Builder<'a, Row<'a>> {
        let entries = self.entries.clone();
        Builder::lazy(entries.len(), move |at| {
            let entry = entries.get(at)?;
            Row::at(previews, entry.preview, entry.order)
        })
    }

    pub fn for_scripts<'a>(&self, previews: &'a [Preview]) -> Table<'a> {
        self.rows(previews)
            .col("Client", |row| &row.old.trade.client)
            .col("Symbol", |row| &row.preview.scenario.symbol)
            .col("Expiry", |row| row.old.trade.expiry)
            .col("Option type", |row| row.old.trade.option_type.code())
            .col("Side", |row| row.old.side())
            .col("Old strike", |row| row.old.trade.strike)
            .col("New strike", |row| row.new.trade.strike)
            .col("Old quantity", |row| row.old.trade.quantity.get().abs())
            .col("New quantity", |row| row.new.trade.quantity.map(i64::abs))
            .col("Old trigger", |row| row.old.levels.trigger)
            .col("New trigger", |row| row.new.levels.trigger)
            .col("Old limit", |row| row.old.levels.limit)
            .col("New limit", |row| row.new.levels.limit)
            .col("Orders", |row| row.new.slices.map(Orders::count))
            .col("Fires if left", Row::fires)
            .col("Note", Row::note)
            .col("Doubt", |row| row.preview.codes_on(row.kind()))
            .titled(View::Orders.name())
    }
}

fn entry(previews: &[Preview], place: usize, order: usize, filter: &Filter) -> Option<Entry> {
    let row = Row::at(previews, place, order)?;
    let (fate, is_flagged) = (Fate::of(&row.new), row.is_flagged());
    let needs_a_person = is_flagged || fate == Fate::Fires;

    let symbol = &row.preview.scenario.symbol;
    filter.passes_order(symbol, row.old, row.new.trade.strike, needs_a_person).then(|| Entry {
        preview: place,
        order,
        fate,
        is_flagged,
        has_member: names_a_member(row.account()),
    })
}

impl Listing for OpenOrders {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<Line<'a>> {
        let entry = self.entries.get(at)?;
        let preview = previews.get(entry.preview)?;
        let trade = &preview.scenario.orders.get(entry.order)?.trade;
        let counts = [
            true,
            entry.fate == Fate::Fires,
            entry.fate == Fate::Unknown,
            entry.fate == Fate::Void,
        ];
        Some(Line {
            preview,
            account: trade.account(),
            row: RowOf::Order(trade.strike),
            is_flagged: entry.is_flagged || entry.fate == Fate::Fires,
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
            .extra(2, "Expiry", |row| row.old.trade.expiry)
            .col("Type", |row| {
                marked(row.old.trade.option_type.code(), row.is_flagged(), row.preview, row.kind())
            })
            .col("Side", |row| row.old.side())
            .col("Fires", Row::fires)
            .standing_out()
            .extra(1, strike[0], |row| row.old.trade.strike)
            .extra(1, strike[1], |row| row.new.trade.strike)
            .standing_out()
            .extra(3, quantity[0], |row| row.old.trade.quantity.get().abs())
            .extra(3, quantity[1], |row| row.new.trade.quantity.map(i64::abs))
            .standing_out()
            .col(trigger[0], |row| row.old.levels.trigger)
            .col(trigger[1], |row| row.new.levels.trigger)
            .standing_out()
            .col(limit[0], |row| row.old.levels.limit)
            .col(limit[1], |row| row.new.levels.limit)
            .standing_out()
            .extra(4, "Slices", |row| row.new.slices.map(Orders::count))
            .extra(if audience == Audience::Screen { 6 } else { 0 }, "Note", Row::note)
            .extra(5, "Doubt", |row| row.preview.codes_on(row.kind()))
            .only_if(previews.iter().any(|preview| !preview.doubts.is_empty()))
            .titled(View::Orders.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, g: Grouping) -> Option<String> {
        let entry = self.entries.get(at)?;
        let row @ Row { old, new, .. } = &Row::at(previews, entry.preview, entry.order)?;
        let strike = old
            .trade
            .strike
            .map(|_| format!(", strike {}", arrow(old.trade.strike, new.trade.strike, g)));
        let quantity =
            arrow(Some(old.trade.quantity.get().abs()), new.trade.quantity.map(i64::abs), g);
        let slices = new.slices.map(|slices| format!(" in {}", g.count(slices.count(), "slice")));
        let price = format!("The last price goes {}", arrow(new.old_price, new.new_price, g));

        let mut sentences = vec![format!(
            "{} {quantity}{}{}, expiry {}.",
            capitalised(old.side()),
            slices.unwrap_or_default(),
            strike.unwrap_or_default(),
            day(old.trade.expiry)
        )];
        match entry.fate {
            Fate::Fires if new.old_price.is_none() => {
                sentences.push("It has no level, so it trades at the open.".to_owned())
            }
            Fate::Fires => {
                sentences.push(format!("{price}, so left as it is, the order fires at the open."))
            }
            Fate::Waits => sentences
                .push(format!("{price}, so left as it is, the order waits at its old level.")),
            Fate::Unknown | Fate::Void | Fate::Lapses => {}
        }
        sentences.extend(
            Some(row.note())
                .filter(|note| !note.is_empty())
                .map(|note| format!("{}.", capitalised(&note))),
        );
        Some(sentences.join(" "))
    }

    fn totals(&self, previews: &[Preview], level: Level) -> Totals {
        Totals::of((0..self.len()).filter_map(|at| self.line(previews, at)), level, &TOTALS)
    }

    fn summary(&self, _: &[Preview], g: Grouping) -> String {
        let mut parts = vec![format!("{} would fire if left", g.of(self.count(None, Fate::Fires)))];
        for (fate, words) in [(Fate::Unknown, "unknown"), (Fate::Void, "void")] {
            if let count @ 1.. = self.count(None, fate) {
                parts.push(format!("{} {words}", g.of(count)));
            }
        }
        format!(
            "{}: {}. New levels are suggestions.",
            g.count(self.len(), "order"),
            parts.join(", ")
        )
    }

    fn findings(&self, previews: &[Preview], place: usize, g: Grouping) -> Vec<Remark> {
        let own = || self.entries.iter().filter(|entry| entry.preview == place);
        let warnings = [
            (self.count(Some(place), Fate::Fires), "Would fire at the open if left alone"),
            (self.count(Some(place), Fate::Unknown), "Not known to fire or not"),
            (self.count(Some(place), Fate::Void), "Void, since the contracts expire early"),
            (
                own().filter(|entry| entry.is_flagged).count(),
                "Flagged (!), as each one's note says",
            ),
        ];

        let mut remarks = Vec::new();
        for (count, words) in warnings.into_iter().filter(|&(count, _)| count > 0) {
            remarks.push(Remark::warning(format!("{words}: {}.", g.count(count, "open order"))));
        }
        let is_sliced = |entry: &Entry| {
            Row::at(previews, place, entry.order)
                .is_some_and(|row| row.new.slices.is_some_and(|slices| slices.count() > 1))
        };
        if let Some(limit) = previews.get(place).and_then(|preview| preview.outcome.freeze.new)
            && own().any(is_sliced)
        {
            remarks.push(Remark::note(format!(
                "An order above the new freeze limit of {} is placed in slices.",
                g.of(limit)
            )));
        }
        if own().any(|entry| entry.fate != Fate::Void) {
            remarks.push(Remark::note(SUGGESTIONS));
        }
        remarks
    }
}
