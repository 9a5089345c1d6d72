//! The estimated margin of each future, at the start of the ex-date and on the day before.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{Audience, Line, Listing, OfAccount, View, account_columns, marked, names_a_member};
use crate::adjust::book::Carried;
use crate::adjust::margin::{Margin, MarginRate};
use crate::adjust::totals::Level;
use crate::model::{Account, Grouping, OptionType, Position, RowOf};
use crate::present::Preview;
use crate::present::filter::Filter;
use crate::write::{Builder, Cell, Remark, Table};

const TOTALS: Headings = Headings {
    titles: ["Margin by client", "Margin by trading member", "Margin by clearing member"],
    figures: &["Estimate, day before", "Estimate, ex-date", "Options left out"],
    by_symbol: false,
};

struct Row<'a> {
    preview: &'a Preview,
    held: &'a Position,
    new: Carried,
    rate: Option<MarginRate>,
}

impl<'a> Row<'a> {
    fn at(previews: &'a [Preview], (place, position): (usize, usize)) -> Option<Self> {
        let preview = previews.get(place)?;
        let held = preview.scenario.positions.get(position)?;
        let new = Carried::of(held, &preview.scenario, &preview.outcome);
        Some(Self { preview, held, new, rate: MarginRate::of(&preview.scenario.margin) })
    }

    /// The day before's and the ex-date's. Without a rate, both are unknown.
    fn margins(&self) -> [Option<Decimal>; 2] {
        let margin = self.rate.and_then(|rate| Margin::of(self.held, &self.new, rate));
        margin.map_or([None; 2], |margin| [margin.day_before, margin.ex_date])
    }
}

impl OfAccount for Row<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.held.account()
    }
}

/// The open positions that live on, each as the place of its preview and its place in that.
#[derive(Default)]
pub struct Margins {
    futures: Arc<Vec<(usize, usize)>>,
    /// They get no figure, but a total must say that it leaves them out.
    options: Vec<(usize, usize)>,
    has_members: bool,
}

impl Margins {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        if previews.iter().all(|preview| MarginRate::of(&preview.scenario.margin).is_none()) {
            return Self::default();
        }

        let (mut futures, mut options, mut has_members) = (Vec::new(), Vec::new(), false);
        for (place, Preview { scenario, outcome, .. }) in previews.iter().enumerate() {
            for (position, held) in scenario.positions.iter().enumerate() {
                let new = Carried::in_outline(held, scenario, outcome);
                if held.quantity.get() == 0
                    || new.has_ended()
                    || !filter.passes(&scenario.symbol, held, &new)
                {
                    continue;
                }
                has_members |= names_a_member(held.account());
                let is_future = held.option_type == OptionType::Future;
                if is_future { &mut futures } else { &mut options }.push((place, position));
            }
        }
        Self { futures: Arc::new(futures), options, has_members }
    }

    fn option_line<'a>(previews: &'a [Preview], (place, at): (usize, usize)) -> Option<Line<'a>> {
        let preview = previews.get(place)?;
        Some(Line {
            preview,
            account: preview.scenario.positions.get(at)?.account(),
            row: RowOf::Position(None),
            is_flagged: false,
            figures: vec![Some(Decimal::ZERO), Some(Decimal::ZERO), Some(Decimal::ONE)],
        })
    }
}

impl Listing for Margins {
    fn len(&self) -> usize {
        self.futures.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<Line<'a>> {
        let row = Row::at(previews, *self.futures.get(at)?)?;
        let [day_before, ex_date] = row.margins();
        Some(Line {
            preview: row.preview,
            account: row.held.account(),
            row: RowOf::Margin,
            is_flagged: row.new.is_flagged(),
            figures: vec![day_before, ex_date, Some(Decimal::ZERO)],
        })
    }

    fn table<'a>(&self, previews: &'a [Preview], audience: Audience, _: Grouping) -> Table<'a> {
        let futures = self.futures.clone();
        let rows = Builder::lazy(futures.len(), move |at| Row::at(previews, *futures.get(at)?));
        account_columns(rows, previews, self.has_members, audience)
            .col("Expiry", |row| row.held.expiry)
            .col("Type", |row| marked("FUT", row.new.is_flagged(), row.preview, RowOf::Margin))
            .extra(3, "New qty", |row| Cell::or_unknown(row.new.quantity))
            .extra(2, "Carry value", |row| Cell::or_unknown(row.new.value))
            .extra(1, "Rate %", |row| Cell::or_unknown(row.rate.map(MarginRate::percent)))
            .col("Day before", |row| Cell::or_unknown(row.margins()[0]))
            .col("Ex-date", |row| Cell::or_unknown(row.margins()[1]))
            .standing_out()
            .extra(4, "Doubt", |row| row.preview.codes_on(RowOf::Margin))
            .only_if(previews.iter().any(|own| own.doubts_on(RowOf::Margin).next().is_some()))
            .titled(View::Margin.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, g: Grouping) -> Option<String> {
        let row = Row::at(previews, *self.futures.get(at)?)?;
        let rate = row.rate.map_or("unknown".to_owned(), MarginRate::working);
        Some(format!("On a carry value of {}, the rate is {rate}.", g.or_unknown(row.new.value)))
    }

    fn totals(&self, previews: &[Preview], level: Level) -> Totals {
        let futures = (0..self.len()).filter_map(|at| self.line(previews, at));
        let options = self.options.iter().filter_map(|&at| Self::option_line(previews, at));
        Totals::of(futures.chain(options), level, &TOTALS)
    }

    fn summary(&self, previews: &[Preview], g: Grouping) -> String {
        let margins: Vec<[Option<Decimal>; 2]> =
            self.futures.iter().filter_map(|&at| Some(Row::at(previews, at)?.margins())).collect();
        let [day_before, ex_date] = [0, 1].map(|day| {
            margins.iter().try_fold(Decimal::ZERO, |sum, margin| sum.checked_add(margin[day]?))
        });
        format!(
            "Estimated margin {} → {}, for futures on their own. It leaves out {}.",
            g.or_unknown(day_before),
            g.or_unknown(ex_date),
            g.count(self.options.len(), "option position"),
        )
    }

    fn findings(&self, previews: &[Preview], place: usize, _: Grouping) -> Vec<Remark> {
        let Some(preview) = previews.get(place) else { return Vec::new() };
        if self.futures.binary_search_by_key(&place, |&(of, _)| of).is_err() {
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
