//! The payoff of a contract or position at expiry, before and after, on prices that are worth the same.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::Block;
use crate::adjust::book::CarriedPosition;
use crate::adjust::payoff::{self, Legs, Payoff};
use crate::adjust::{Rule, working};
use crate::model::{Grouping, OptionType, Position, trading_symbol};
use crate::present::{LadderPlace, Preview};
use crate::write::{Cell, Table, TableBuilder};

/// The steps from the lowest share price to the highest.
const STEPS: u16 = 40;
const STEPS_A_TABLE_ROW: usize = 10;
const STEPS_A_PRICE_LABEL: usize = 20;

/// Payoffs at expiry, ready to draw.
pub struct Chart<'a> {
    pub title: String,
    /// Points on a grid from 0 to [`Chart::SIDE`] each way.
    pub before: Vec<(u16, u16)>,
    pub after: Vec<(u16, u16)>,
    /// The labels of the axes, from low to high.
    pub prices: Vec<String>,
    pub payoffs: Vec<String>,
    pub below: Vec<Block<'a>>,
}

impl Chart<'_> {
    pub const SIDE: u16 = 1_000;
}

/// The chart of a position, or else of one lot bought of each contract at a place in the ladder.
/// There is none where a figure is unknown.
pub fn charts<'a>(
    preview: &Preview,
    place: LadderPlace,
    position: Option<&Position>,
    grouping: Grouping,
) -> Vec<Chart<'a>> {
    let symbol = &preview.scenario.symbol;
    let rule = preview.outcome.rule;

    if let Some(held) = position {
        let carried = CarriedPosition::of(held, &preview.scenario, &preview.outcome);
        let Some(legs) = Legs::of_position(held, &carried) else { return Vec::new() };
        let name = trading_symbol(symbol, held.expiry, held.option_type, held.strike);
        return chart(rule, &name, held.option_type, legs, grouping).into_iter().collect();
    }

    let Some((expiry, rung)) = preview.rung_at(place) else { return Vec::new() };
    let Some(legs) = Legs::of_one_lot(expiry, rung) else { return Vec::new() };
    rung.types()
        .filter_map(|option_type| {
            let name = trading_symbol(symbol, expiry.date, option_type, rung.strike);
            chart(rule, &name, option_type, legs, grouping)
        })
        .collect()
}

fn chart<'a>(
    rule: Rule,
    name: &str,
    option_type: OptionType,
    legs: Legs,
    grouping: Grouping,
) -> Option<Chart<'a>> {
    let payoffs = payoff::payoffs(rule, option_type, legs.old, legs.new, STEPS);
    let axis = PayoffAxis::spanning(&payoffs)?;
    let labelled = payoffs.iter().step_by(STEPS_A_PRICE_LABEL);

    let largest = working::signed(payoff::largest_difference(&payoffs)?, grouping);
    let caption =
        format!("The largest difference, from rounding, is {largest}. Premiums are left out.");

    Some(Chart {
        title: format!("{} × {name} at expiry", grouping.format(legs.old.quantity)),
        before: axis.plot(payoffs.iter().map(|payoff| payoff.before)),
        after: axis.plot(payoffs.iter().map(|payoff| payoff.after)),
        prices: labelled.map(|payoff| grouping.format(payoff.old_price)).collect(),
        payoffs: vec![grouping.format(axis.low.round()), grouping.format(axis.high.round())],
        below: vec![Block::Table(payoff_table(&payoffs)), Block::Text(caption)],
    })
}

/// The payoffs at the bottom and at the top of the grid.
struct PayoffAxis {
    low: Decimal,
    high: Decimal,
}

impl PayoffAxis {
    fn spanning(payoffs: &[Payoff]) -> Option<Self> {
        let values = payoffs.iter().flat_map(|payoff| [payoff.before, payoff.after]);
        Some(Self { low: values.clone().min()?, high: values.max()? })
    }

    /// The points of a line whose values are spread evenly from left to right.
    fn plot(&self, values: impl ExactSizeIterator<Item = Decimal>) -> Vec<(u16, u16)> {
        let steps = values.len().saturating_sub(1).max(1);
        let mut points = Vec::new();
        for (step, value) in values.enumerate() {
            let across = step * usize::from(Chart::SIDE) / steps;
            points.push((across as u16, self.height(value)));
        }
        points
    }

    /// A flat payoff lies along the bottom.
    fn height(&self, value: Decimal) -> u16 {
        let Some(share) = (value - self.low).checked_div(self.high - self.low) else { return 0 };
        (share * Decimal::from(Chart::SIDE)).to_u16().unwrap_or(0)
    }
}

fn payoff_table<'a>(payoffs: &[Payoff]) -> Table<'a> {
    TableBuilder::of(payoffs.iter().copied().step_by(STEPS_A_TABLE_ROW))
        .column("Share before", |payoff| payoff.old_price)
        .column("Share after", |payoff| payoff.new_price)
        .column("Payoff before", |payoff| payoff.before)
        .column("Payoff after", |payoff| payoff.after)
        .column("Difference", |payoff| Cell::Change(payoff.difference()))
        .titled("Payoffs")
}
