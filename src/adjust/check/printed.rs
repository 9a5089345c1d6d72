//! A circular's figures against our arithmetic.

use std::collections::BTreeSet;

use rust_decimal::Decimal;

use super::{Line, Missing, Topic, Verdict, limit, lot, unusable};
use crate::adjust::book::Carried;
use crate::adjust::outcome::tick_of_future;
use crate::adjust::{Factor, Outcome, ResultFinding, Rule};
use crate::model::text::some_of;
use crate::model::{
    Date, Figure, Price, Published, PublishedPosition, PublishedRow, Scenario, Shares,
};

pub fn against_printed(scenario: &Scenario, outcome: &Outcome, published: &Published) -> Vec<Line> {
    let mut lines: Vec<Line> = published
        .lost
        .iter()
        .map(|lost| Line::says(Verdict::Unchecked, Topic::File, lost))
        .collect();
    if let Some(printed) =
        published.action.as_ref().filter(|_| scenario.published_for_terms().is_none())
    {
        lines.push(Line::says(
            Verdict::Remark,
            Topic::File,
            format!("the figures were published for other terms: {printed}"),
        ));
    }
    if !published.unread.is_empty() {
        let at = some_of(published.unread.iter().map(usize::to_string));
        let detail = format!("table rows that could not be read were not compared: line {at}");
        lines.push(Line::says(Verdict::Unchecked, Topic::File, detail));
    }
    lines.extend(published.factor.map(|printed| factor(outcome, printed)));
    lines.extend(published.lot.map(|printed| {
        if outcome.rule == Rule::Close {
            let why = "the exchange sets the lot of fresh contracts anew";
            return Line {
                published: Some(printed.value()),
                ..Line::says(Verdict::Unchecked, Topic::Lot, why)
            };
        }
        // One lot is printed even where expiries differ, so it may be any expiry's.
        let mut olds = outcome.expiries.iter().filter_map(|expiry| expiry.old_lot);
        let giving = olds.find(|&old| outcome.rule.lot(old) == Some(printed));
        lot(scenario, outcome, giving.or(outcome.old_lot), printed)
    }));
    lines.extend(published.freeze.map(|printed| limit(scenario, outcome, printed)));
    lines.extend(published.rows.iter().filter_map(|printed| row(scenario, outcome, printed)));
    lines.extend(
        published.positions.iter().flat_map(|printed| position(scenario, outcome, printed)),
    );
    lines.extend(one_sided(outcome, published));
    lines
}

fn factor(outcome: &Outcome, printed: Decimal) -> Line {
    if outcome.findings.contains(&ResultFinding::PrintedFactor) {
        let why = "it needs the issue price and the last cum close";
        return Line::unchecked(Topic::Factor, printed, why, Missing::Close);
    }
    Line::compares(
        Topic::Factor,
        None,
        printed,
        Some(outcome.rule.factor().map_or(Decimal::ONE, Factor::value)),
    )
}

fn row(scenario: &Scenario, outcome: &Outcome, printed: &PublishedRow) -> Option<Line> {
    let compare = |topic, tick| {
        Line::prices(
            topic,
            printed.old,
            printed.new,
            outcome.rule.price(printed.old, tick).and_then(|m| m.new),
            tick,
        )
    };
    let line = match printed.figure {
        Figure::Strike => compare(Topic::Strike, scenario.rules.strike_tick),
        Figure::Future => {
            let future =
                scenario.contracts.iter().find(|c| c.expiry == printed.expiry && c.is_future());
            compare(
                Topic::FuturesPrice,
                tick_of_future(scenario, future.and_then(|c| c.tick), printed.old),
            )
        }
        Figure::Lot => {
            let old = outcome.expiry(printed.expiry).and_then(|expiry| expiry.old_lot);
            lot(scenario, outcome, old, Shares::new(printed.new.value()).ok()?)
        }
    };
    Some(line.on(printed.expiry, ""))
}

fn position(scenario: &Scenario, outcome: &Outcome, printed: &PublishedPosition) -> Vec<Line> {
    let row = Carried::of(&printed.before(), scenario, outcome);
    let (old, new) = (printed.old_quantity.get().into(), printed.new_quantity.get().into());
    let why = unusable(row.old_lot, scenario.origins.lot, "lot")
        .filter(|_| outcome.rule.factor().is_some());
    let quantity = match why {
        Some(why) => Line {
            old: Some(old),
            ..Line::unchecked(Topic::PositionQuantity, new, &why, Missing::OldLot)
        },
        None => Line {
            detail: row
                .troubles()
                .find(|_| row.quantity.is_none())
                .map_or("", |trouble| trouble.label())
                .to_owned(),
            ..Line::compares(Topic::PositionQuantity, Some(old), new, row.quantity.map(Into::into))
        },
    };
    let strike = printed.old_strike.zip(printed.new_strike);
    let strike = strike.map(|(old, new)| {
        Line::prices(Topic::PositionStrike, old, new, row.strike, scenario.rules.strike_tick)
    });
    let client = printed.client.as_deref().unwrap_or_default();
    strike.into_iter().chain([quantity]).map(|line| line.on(printed.expiry, client)).collect()
}

/// Strikes that only the annexure or only the contracts have. Strikes come and go daily, so these are remarks.
fn one_sided(outcome: &Outcome, published: &Published) -> Vec<Line> {
    let printed: BTreeSet<(Date, Price)> =
        published.of(Figure::Strike).map(|row| (row.expiry, row.old)).collect();
    let listed: BTreeSet<(Date, Price)> =
        outcome.rungs().filter_map(|(e, rung)| Some((e.date, rung.strike?))).collect();
    if printed.is_empty() {
        return Vec::new();
    }
    let remark = |detail: &'static str| {
        move |&(expiry, old): &(Date, Price)| {
            Line { old: Some(old.value()), ..Line::says(Verdict::Remark, Topic::Strike, detail) }
                .on(expiry, "")
        }
    };
    let mut lines: Vec<Line> =
        printed.difference(&listed).map(remark("only in the circular")).collect();
    let only_printed = lines.len();
    lines.extend(listed.difference(&printed).map(remark("only in the contracts")));
    if !lines.is_empty() {
        let only_listed = lines.len() - only_printed;
        let detail = format!(
            "strikes only in the circular: {only_printed}; only in the contracts: {only_listed}"
        );
        lines.push(Line::says(Verdict::Remark, Topic::File, detail));
    }
    lines
}
