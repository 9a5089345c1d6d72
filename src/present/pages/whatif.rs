//! What the What-if tab says beside its table of neighbours, and in place of it while a result is pinned.

use super::Block;
use crate::adjust::{Expiry, Factor, ResultFinding};
use crate::model::text::day;
use crate::model::{Grouping, Price};
use crate::present::{Place, Preview};
use crate::write::{Builder, Cell};

/// Rows of both ladders above the selected strike, so that it is in sight without scrolling.
const ROWS_ABOVE: usize = 3;

/// Where a dividend stops being extraordinary, or else which keys ask other questions.
pub fn beside_neighbours<'a>(preview: &Preview, g: Grouping) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    for finding in &preview.outcome.findings {
        let ResultFinding::Dividend { test, .. } = finding else { continue };
        let (highest, bar) =
            (g.of(test.threshold.highest_price(test.amount)), test.threshold.percent);
        blocks.push(Block::Text(format!(
            "{} ÷ {bar}%: adjusted up to a reference price of {highest}, not above.",
            g.of(test.amount)
        )));
    }
    blocks.push(Block::hint(
        "Enter uses a row's terms, a types other terms, and p pins these to compare with.",
    ));
    blocks
}

pub fn pinned<'a>(
    pinned: &'a Preview,
    now: &'a Preview,
    place: Place,
    g: Grouping,
) -> Vec<Block<'a>> {
    let at = now.at(place);
    compared(pinned, now, at.map(|(expiry, _)| expiry), at.and_then(|(_, rung)| rung.strike), g)
}

fn of_strike(strike: Option<Price>, g: Grouping) -> String {
    strike.map(|strike| format!(", for the old strike {}", g.of(strike))).unwrap_or_default()
}

fn compared<'a>(
    pinned: &'a Preview,
    now: &'a Preview,
    expiry: Option<&'a Expiry>,
    strike: Option<Price>,
    g: Grouping,
) -> Vec<Block<'a>> {
    let theirs = expiry.and_then(|expiry| pinned.outcome.expiry(expiry.date));
    let sides = [("Pinned", pinned, theirs), ("Now", now, expiry)];
    let lot = |&(_, preview, expiry): &(&str, &Preview, Option<&Expiry>)| {
        expiry.map_or(preview.outcome.new_lot, |expiry| expiry.new_lot)
    };
    let strike =
        strike.filter(|_| theirs.is_some() && pinned.scenario.symbol == now.scenario.symbol);
    let terms = Builder::of(sides)
        .col("", |side| side.0)
        .extra(1, "Symbol", |side| &side.1.scenario.symbol)
        .only_if(pinned.scenario.symbol != now.scenario.symbol)
        .col("Action", |side| side.1.scenario.terms.action.as_ref().map(ToString::to_string))
        .extra(2, "Close", |side| side.1.scenario.terms.close)
        .only_if(sides.iter().any(|side| side.1.scenario.terms.close.is_some()))
        .col("Factor", |side| side.1.outcome.rule.factor().map(Factor::value))
        .col("New lot", move |side| Cell::or_unknown(lot(side)))
        .col("New limit", |side| Cell::or_unknown(side.1.outcome.freeze.new))
        .extra(3, "New strike", move |side| {
            side.2.and_then(|expiry| expiry.rung(strike)?.new_strike())
        })
        .only_if(strike.is_some());
    let heading = format!("Pinned and present terms{}", of_strike(strike, g));
    let mut blocks = vec![Block::heading(heading), Block::Table(terms.titled("Terms"))];
    let Some((expiry, theirs)) =
        expiry.zip(theirs).filter(|_| pinned.scenario.symbol == now.scenario.symbol)
    else {
        blocks.push(Block::hint(
            "The two share no ladder. Press p to unpin, and again to pin this one.",
        ));
        return blocks;
    };
    let above = expiry
        .rungs
        .iter()
        .position(|rung| rung.strike == strike)
        .unwrap_or(0)
        .saturating_sub(ROWS_ABOVE);
    // The lower strikes come last.
    let rungs = expiry.rungs.iter().skip(above).chain(expiry.rungs.iter().take(above));
    let rows = rungs.map(|rung| (rung, theirs.rung(rung.strike).and_then(|theirs| theirs.after())));
    let ladders = Builder::of(rows)
        .col("Type", |(rung, _)| if rung.strike.is_none() { "FUT" } else { "" })
        .only_if(expiry.future().is_some())
        .col("Old strike", |(rung, _)| rung.before())
        .col("Pinned", |(_, pinned)| *pinned)
        .col("Now", |(rung, _)| rung.after())
        .col("Difference", |(rung, pinned)| {
            rung.after()
                .zip(*pinned)
                .map(|(now, pinned)| Cell::Change(now.value() - pinned.value()))
        });
    blocks.extend([
        Block::heading(format!("Both ladders, {}", day(expiry.date))),
        Block::Table(ladders.titled("Ladders")),
    ]);
    blocks
}
