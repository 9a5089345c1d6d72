//! The estimated margin of each future, at the start of the ex-date and on the day before.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{self, Headings, Totals};
use super::{
    AccountLine, AccountListing, AccountView, Audience, OfAccount, RowIndex, account_columns,
    marked, names_a_member,
};
use crate::adjust::book::CarriedPosition;
use crate::adjust::margin::{Margin, MarginRate};
use crate::adjust::totals::HolderLevel;
use crate::model::{Account, Grouping, OptionType, Position, ReportRow};
use crate::present::Preview;
use crate::present::filter::Filter;
use crate::write::{Cell, Remark, Table, TableBuilder};

const TOTALS: Headings = Headings {
    titles: ["Margin by client", "Margin by trading member", "Margin by clearing member"],
    figures: &["Estimate, day before", "Estimate, ex-date", "Options left out"],
    by_symbol: false,
};

struct MarginRow<'a> {
    preview: &'a Preview,
    held: &'a Position,
    new: CarriedPosition,
    rate: Option<MarginRate>,
}

impl<'a> MarginRow<'a> {
    fn at(previews: &'a [Preview], index: RowIndex) -> Option<Self> {
        let preview = previews.get(index.preview)?;
        let held = preview.scenario.positions.get(index.row)?;
        let new = CarriedPosition::of(held, &preview.scenario, &preview.outcome);
        Some(Self { preview, held, new, rate: MarginRate::of(&preview.scenario.margin) })
    }

    /// Without a rate, the margin is unknown.
    fn margin(&self) -> Option<Margin> {
        Margin::of(self.held, &self.new, self.rate?)
    }

    fn day_before(&self) -> Option<Decimal> {
        self.margin()?.day_before
    }

    fn ex_date(&self) -> Option<Decimal> {
        self.margin()?.ex_date
    }
}

impl OfAccount for MarginRow<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.held.account()
    }
}

/// The open positions that live to the ex-date.
#[derive(Default)]
pub struct Margins {
    futures: Arc<Vec<RowIndex>>,
    /// Options get no figure, but a total must say that it leaves them out.
    options: Vec<RowIndex>,
    has_members: bool,
}

impl Margins {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        if previews.iter().all(|preview| MarginRate::of(&preview.scenario.margin).is_none()) {
            return Self::default();
        }

        let mut futures = Vec::new();
        let mut options = Vec::new();
        let mut has_members = false;
        for (preview_index, Preview { scenario, outcome, .. }) in previews.iter().enumerate() {
            for (position, held) in scenario.positions.iter().enumerate() {
                let new = CarriedPosition::in_outline(held, scenario, outcome);
                if held.quantity.get() == 0
                    || new.has_ended()
                    || !filter.passes(&scenario.symbol, held, &new)
                {
                    continue;
                }

                has_members |= names_a_member(held.account());
                let index = RowIndex { preview: preview_index, row: position };
                if held.option_type == OptionType::Future {
                    futures.push(index);
                } else {
                    options.push(index);
                }
            }
        }
        Self { futures: Arc::new(futures), options, has_members }
    }

    /// An option adds no margin to its holder's totals, and 1 to "Options left out".
    fn option_line<'a>(previews: &'a [Preview], index: RowIndex) -> Option<AccountLine<'a>> {
        let preview = previews.get(index.preview)?;
        Some(AccountLine {
            preview,
            account: preview.scenario.positions.get(index.row)?.account(),
            row: ReportRow::Position(None),
            is_flagged: false,
            figures: vec![Some(Decimal::ZERO), Some(Decimal::ZERO), Some(Decimal::ONE)],
        })
    }
}

impl AccountListing for Margins {
    fn len(&self) -> usize {
        self.futures.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<AccountLine<'a>> {
        let row = MarginRow::at(previews, *self.futures.get(at)?)?;
        Some(AccountLine {
            preview: row.preview,
            account: row.held.account(),
            row: ReportRow::Margin,
            is_flagged: row.new.is_flagged(),
            figures: vec![row.day_before(), row.ex_date(), Some(Decimal::ZERO)],
        })
    }

    fn table<'a>(&self, previews: &'a [Preview], audience: Audience, _: Grouping) -> Table<'a> {
        let futures = self.futures.clone();
        let rows =
            TableBuilder::lazy(futures.len(), move |at| MarginRow::at(previews, *futures.get(at)?));

        account_columns(rows, previews, self.has_members, audience)
            .column("Expiry", |row| row.held.expiry)
            .column("Type", |row| {
                marked("FUT", row.new.is_flagged(), row.preview, ReportRow::Margin)
            })
            .droppable_column(3, "New qty", |row| Cell::or_unknown(row.new.quantity))
            .droppable_column(2, "Carry value", |row| Cell::or_unknown(row.new.value))
            .droppable_column(1, "Rate %", |row| {
                Cell::or_unknown(row.rate.map(MarginRate::percent))
            })
            .column("Day before", |row| Cell::or_unknown(row.day_before()))
            .column("Ex-date", |row| Cell::or_unknown(row.ex_date()))
            .standing_out()
            .droppable_column(4, "Doubt", |row| row.preview.codes_on(ReportRow::Margin))
            .only_if(previews.iter().any(|own| own.doubts_on(ReportRow::Margin).next().is_some()))
            .titled(AccountView::Margin.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, grouping: Grouping) -> Option<String> {
        let row = MarginRow::at(previews, *self.futures.get(at)?)?;
        let rate = row.rate.map_or("unknown".to_owned(), MarginRate::working);
        Some(format!(
            "On a carry value of {}, the rate is {rate}.",
            grouping.format_or_unknown(row.new.value)
        ))
    }

    fn totals(&self, previews: &[Preview], level: HolderLevel) -> Totals {
        let futures = (0..self.len()).filter_map(|at| self.line(previews, at));
        let options = self.options.iter().filter_map(|&at| Self::option_line(previews, at));
        Totals::of(futures.chain(options), level, &TOTALS)
    }

    fn summary(&self, previews: &[Preview], grouping: Grouping) -> String {
        let mut day_before = Some(Decimal::ZERO);
        let mut ex_date = Some(Decimal::ZERO);
        for row in self.futures.iter().filter_map(|&index| MarginRow::at(previews, index)) {
            day_before = totals::add(day_before, row.day_before());
            ex_date = totals::add(ex_date, row.ex_date());
        }

        format!(
            "Estimated margin {} → {}, for futures on their own. It leaves out {}.",
            grouping.format_or_unknown(day_before),
            grouping.format_or_unknown(ex_date),
            grouping.with_noun(self.options.len(), "option position"),
        )
    }

    fn findings(&self, previews: &[Preview], preview_index: usize, _: Grouping) -> Vec<Remark> {
        let Some(preview) = previews.get(preview_index) else { return Vec::new() };
        let has_a_future =
            self.futures.binary_search_by_key(&preview_index, |index| index.preview).is_ok();
        if !has_a_future {
            return Vec::new();
        }

        let Some(rate) = MarginRate::of(&preview.scenario.margin) else {
            return vec![Remark::warning(
                "The margin is unknown: no loaded file has its volatility.",
            )];
        };
        vec![
            Remark::note(format!("The margin rate is {}.", rate.working())),
            Remark::note(
                "The margin is an estimate for each future on its own. Options get no figure, and the totals leave them out.",
            ),
        ]
    }
}
