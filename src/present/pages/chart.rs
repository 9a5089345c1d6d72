//! The payoff of a contract or position at expiry, before and after, on prices that are worth the same.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::Block;
use crate::adjust::book::Carried;
use crate::adjust::whatif::{self, Leg, Payoff};
use crate::adjust::{Rule, working};
use crate::model::{Grouping, OptionType, Position, Price, Shares, trading_symbol};
use crate::present::{Place, Preview};
use crate::write::{Builder, Cell};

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

fn leg(price: Option<Price>, quantity: Option<i64>) -> Option<Leg> {
    Some(Leg { price: price?, quantity: quantity? })
}

/// The chart of a position, or else of one lot bought of each contract at a place in the ladder.
/// There is none where a figure is unknown.
pub fn charts<'a>(
    preview: &Preview,
    place: Place,
    position: Option<&Position>,
    g: Grouping,
) -> Vec<Chart<'a>> {
    let (scenario, rule) = (&preview.scenario, preview.outcome.rule);
    if let Some(held) = position {
        let row = Carried::of(held, scenario, &preview.outcome);
        let old = leg(held.strike.or(row.old_price), Some(held.quantity.get()));
        let new = leg(if held.strike.is_some() { row.strike } else { row.new_price }, row.quantity);
        let name = trading_symbol(&scenario.symbol, held.expiry, held.option_type, held.strike);
        return old
            .zip(new)
            .and_then(|legs| chart(rule, &name, held.option_type, legs, g))
            .into_iter()
            .collect();
    }
    let Some((expiry, rung)) = preview.at(place) else { return Vec::new() };
    let legs = leg(rung.before(), expiry.old_lot.map(Shares::get))
        .zip(leg(rung.after(), expiry.new_lot.map(Shares::get)));
    let of_side = |side| {
        chart(
            rule,
            &trading_symbol(&scenario.symbol, expiry.date, side, rung.strike),
            side,
            legs?,
            g,
        )
    };
    rung.types().filter_map(of_side).collect()
}

fn chart<'a>(
    rule: Rule,
    name: &str,
    option_type: OptionType,
    (old, new): (Leg, Leg),
    g: Grouping,
) -> Option<Chart<'a>> {
    let points = whatif::payoffs(rule, option_type, old, new, 40);
    let all = || points.iter().flat_map(|point| [point.before, point.after]);
    let (low, high) = (all().min()?, all().max()?);
    let side = Decimal::from(Chart::SIDE);
    let height = |value: Decimal| {
        (value - low).checked_div(high - low).and_then(|share| (share * side).to_u16()).unwrap_or(0)
    };
    let across =
        |at: usize| (at * usize::from(Chart::SIDE) / points.len().saturating_sub(1).max(1)) as u16;
    let line = |pays: fn(&Payoff) -> Decimal| {
        points.iter().enumerate().map(|(at, point)| (across(at), height(pays(point)))).collect()
    };
    let table = Builder::of(points.iter().copied().step_by(10))
        .col("Share before", |point| point.old_price)
        .col("Share after", |point| point.new_price)
        .col("Payoff before", |point| point.before)
        .col("Payoff after", |point| point.after)
        .col("Difference", |point| Cell::Change(point.after - point.before));
    let gap = points.iter().map(|point| point.after - point.before).max_by_key(Decimal::abs)?;
    let kept = format!(
        "The largest difference, from rounding, is {}. Premiums are left out.",
        working::signed(gap, g)
    );
    Some(Chart {
        title: format!("{} × {name} at expiry", g.of(old.quantity)),
        before: line(|point| point.before),
        after: line(|point| point.after),
        prices: points.iter().step_by(20).map(|point| g.of(point.old_price)).collect(),
        payoffs: [low, high].map(|value| g.of(value.round())).into(),
        below: vec![Block::Table(table.titled("Payoffs")), Block::Text(kept)],
    })
}
