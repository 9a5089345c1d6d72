//! What the What-if tab says beside its table of neighbours, and in place of it while a result is pinned.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::Block;
use crate::adjust::dividend_test;
use crate::adjust::{Expiry, Factor, Rung};
use crate::model::text::format_date;
use crate::model::{Grouping, Price, Terms};
use crate::present::{LadderPlace, Preview};
use crate::write::{Cell, Table, TableBuilder};

/// Rows of both ladders above the selected strike, so that it is in sight without scrolling.
const ROWS_ABOVE: usize = 3;

/// Where a dividend stops being extraordinary, and which keys ask other questions.
pub fn beside_neighbours<'a>(preview: &Preview, grouping: Grouping) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    if let Some(test) = dividend_test(&preview.outcome.findings) {
        let amount = grouping.format(test.amount);
        let percent = test.threshold.percent;
        let highest = grouping.format(test.threshold.highest_price(test.amount));
        blocks.push(Block::Text(format!(
            "{amount} ÷ {percent}%: adjusted up to a reference price of {highest}, not above."
        )));
    }

    blocks.push(Block::hint(
        "Enter uses a row's terms, a types other terms, and p pins these to compare with.",
    ));
    blocks
}

/// A pinned result beside the present one: their terms, and their ladders if they share the expiry at a place.
pub fn pinned<'a>(
    pinned: &'a Preview,
    now: &'a Preview,
    place: LadderPlace,
    grouping: Grouping,
) -> Vec<Block<'a>> {
    let expiry = now.expiry_at(place);
    let pinned_expiry = expiry.and_then(|expiry| pinned.outcome.expiry(expiry.date));
    let shares_ladder = pinned_expiry.is_some() && pinned.scenario.symbol == now.scenario.symbol;
    let strike = if shares_ladder { now.strike_at(place) } else { None };

    let mut heading = "Pinned and present terms".to_owned();
    if let Some(strike) = strike {
        heading += &format!(", for the old strike {}", grouping.format(strike));
    }
    let terms = both_terms(
        TermsRow { label: "Pinned", preview: pinned, expiry: pinned_expiry },
        TermsRow { label: "Now", preview: now, expiry },
        strike,
    );
    let mut blocks = vec![Block::Heading(heading), Block::Table(terms)];

    match (pinned_expiry, expiry) {
        (Some(pinned_expiry), Some(expiry)) if shares_ladder => {
            blocks.push(Block::heading(format!("Both ladders, {}", format_date(expiry.date))));
            blocks.push(Block::Table(both_ladders(pinned_expiry, expiry, strike)));
        }
        _ => blocks.push(Block::hint(
            "The two share no ladder. Press p to unpin, and again to pin this one.",
        )),
    }
    blocks
}

#[derive(Clone, Copy)]
struct TermsRow<'a> {
    label: &'static str,
    preview: &'a Preview,
    expiry: Option<&'a Expiry>,
}

impl TermsRow<'_> {
    fn terms(&self) -> &Terms {
        &self.preview.scenario.terms
    }
}

fn both_terms<'a>(pinned: TermsRow<'a>, now: TermsRow<'a>, strike: Option<Price>) -> Table<'a> {
    TableBuilder::of([pinned, now])
        .column("", |row| row.label)
        .droppable_column(1, "Symbol", |row| &row.preview.scenario.symbol)
        .only_if(pinned.preview.scenario.symbol != now.preview.scenario.symbol)
        .column("Action", |row| row.terms().action.as_ref().map(ToString::to_string))
        .droppable_column(2, "Close", |row| row.terms().close)
        .only_if(pinned.terms().close.is_some() || now.terms().close.is_some())
        .column("Factor", |row| row.preview.outcome.rule.factor().map(Factor::value))
        .column("New lot", |row| Cell::or_unknown(row.preview.outcome.new_lot_of(row.expiry)))
        .column("New limit", |row| Cell::or_unknown(row.preview.outcome.freeze.new))
        .droppable_column(3, "New strike", move |row| row.expiry?.rung(strike)?.new_strike())
        .only_if(strike.is_some())
        .titled("Terms")
}

/// The ladders start a little above the selected strike, and the lower strikes come last.
fn both_ladders<'a>(pinned: &'a Expiry, now: &'a Expiry, selected: Option<Price>) -> Table<'a> {
    let selected_row = now.rungs.iter().position(|rung| rung.strike == selected).unwrap_or(0);
    let first_row = selected_row.saturating_sub(ROWS_ABOVE);
    let rungs = now.rungs.iter().skip(first_row).chain(now.rungs.iter().take(first_row));

    TableBuilder::of(rungs.map(|rung| (rung, pinned.rung(rung.strike).and_then(Rung::after))))
        .column("Type", |(rung, _)| if rung.strike.is_none() { "FUT" } else { "" })
        .only_if(now.future().is_some())
        .column("Old strike", |(rung, _)| rung.before())
        .column("Pinned", |&(_, pinned)| pinned)
        .column("Now", |(rung, _)| rung.after())
        .column("Difference", |&(rung, pinned)| Some(Cell::Change(rung.after()?.above(pinned?))))
        .titled("Ladders")
}
