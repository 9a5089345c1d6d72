//! The page that asks "what if": another set of terms, another close, another reference price.

use super::Block;
use crate::adjust::whatif::{AtClose, Closes};
use crate::adjust::{Expiry, Factor, Finding};
use crate::model::text::day;
use crate::model::{Grouping, Price};
use crate::present::{Place, Preview};
use crate::write::{Builder, Cell, Fact};

pub fn whatif<'a>(preview: &'a Preview, pinned: Option<&'a Preview>, place: Place, g: Grouping) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    let at = preview.at(place);
    let (lot, strike) = at.map_or((preview.outcome.old_lot, None), |(expiry, rung)| (expiry.old_lot, rung.strike));
    if let Some(pinned) = pinned {
        blocks.extend(compared(pinned, preview, at.map(|(expiry, _)| expiry), strike, g));
    }
    if let Some(closes) = Closes::of(&preview.scenario, &preview.outcome, lot, strike) {
        blocks.extend(over_closes(&closes, strike, g));
    }
    for finding in &preview.outcome.findings {
        let Finding::Dividend { test, .. } = finding else { continue };
        let (highest, bar) = (g.of(test.threshold.highest_price(test.amount)), test.threshold.percent);
        blocks.push(Block::heading("When the dividend stops being extraordinary"));
        blocks.push(Block::Figure(format!(
            "{} ÷ {bar}%: adjusted up to a reference price of {highest}, not above.",
            g.of(test.amount)
        )));
        blocks.push(Block::Text(finding.describe(g)));
    }
    if pinned.is_none() {
        blocks.push(Block::heading("Ask another question"));
        blocks.push(Block::Facts(vec![
            Fact::new("p", "pins this result. Change the terms with a or t, and both show here side by side", ""),
            Fact::new("c", "charts the selected contract's payoff before and after", ""),
            Fact::new("f", "carries this result forward, as the start of the next action", ""),
            Fact::new("a", "with a rights issue or a dividend shows here how the price decides it", ""),
        ]));
    }
    blocks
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
    let strike = strike.filter(|_| theirs.is_some() && pinned.scenario.symbol == now.scenario.symbol);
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
        .extra(3, "New strike", move |side| side.2.and_then(|expiry| expiry.rung(strike)?.new_strike()))
        .only_if(strike.is_some());
    let heading = format!("Pinned and present terms{}", of_strike(strike, g));
    let mut blocks = vec![Block::heading(heading), Block::Table(terms.titled("Terms"))];
    let Some((expiry, theirs)) = expiry.zip(theirs).filter(|_| pinned.scenario.symbol == now.scenario.symbol) else {
        blocks.push(Block::hint("The two share no ladder. Press p to unpin, and again to pin this one."));
        return blocks;
    };
    let rows = expiry.rungs.iter().map(|rung| (rung, theirs.rung(rung.strike).and_then(|theirs| theirs.after())));
    let ladders = Builder::of(rows)
        .col("Type", |(rung, _)| if rung.strike.is_none() { "FUT" } else { "" })
        .only_if(expiry.future().is_some())
        .col("Old strike", |(rung, _)| rung.before())
        .col("Pinned", |(_, pinned)| *pinned)
        .col("Now", |(rung, _)| rung.after())
        .col("Difference", |(rung, pinned)| {
            rung.after().zip(*pinned).map(|(now, pinned)| Cell::Change(now.value() - pinned.value()))
        });
    blocks.extend([
        Block::heading(format!("Both ladders, {}", day(expiry.date))),
        Block::Table(ladders.titled("Ladders")),
    ]);
    blocks
}

fn over_closes<'a>(closes: &Closes, strike: Option<Price>, g: Grouping) -> Vec<Block<'a>> {
    let results = |table: Builder<'a, (i64, AtClose)>| {
        let table = table.col("Factor", |row| row.1.factor).col("New lot", |row| Cell::or_unknown(row.1.lot));
        let table = table.col("New limit", |row| Cell::or_unknown(row.1.limit));
        Block::Table(table.col("New strike", |row| row.1.strike).only_if(strike.is_some()).titled("Closes"))
    };
    let range =
        Builder::of(closes.range()).col("Move %", |row| Cell::Change(row.0.into())).col("Close", |row| row.1.close);
    let changes = closes.lot_changes(3);
    let edges = if changes.is_empty() {
        Block::Text("The lot is the same over this whole range, or is unknown.".to_owned())
    } else {
        results(Builder::of(changes.into_iter().map(|at| (0, at))).col("From a close of", |row| row.1.close))
    };
    vec![
        Block::heading(format!("If the last close moves{}", of_strike(strike, g))),
        results(range),
        Block::heading("Where the lot changes"),
        edges,
    ]
}
