//! Pages about one contract or position.

use super::Block;
use crate::adjust::book::{Carried, Trouble};
use crate::adjust::scheme::Fresh;
use crate::adjust::working::{self, signed};
use crate::adjust::{Orders, Rule};
use crate::model::text::day;
use crate::model::{CarryMethod, Grouping, OptionType, Origin, Position, Shares, trading_symbol};
use crate::present::facts::{self, arrow};
use crate::present::{Place, Preview, tables};
use crate::write::{Builder, Cell, Fact, Table};

/// The old and the new lot of the expiry at a place.
fn lots_at(preview: &Preview, place: Place) -> (Option<Shares>, Option<Shares>) {
    let of_symbol = (preview.outcome.old_lot, preview.outcome.new_lot);
    preview.at(place).map_or(of_symbol, |(expiry, _)| (expiry.old_lot, expiry.new_lot))
}

/// The line above the ladder. Where an old figure came from is said only if it is not published.
pub fn headline(preview: &Preview, place: Place, g: Grouping) -> Vec<Fact> {
    let (rule, origins, freeze) =
        (preview.outcome.rule, preview.scenario.origins, preview.outcome.freeze);
    let mut facts = Vec::from_iter(rule.dividend().map(|amount| Fact::new("Dividend", amount, "")));
    facts.extend(rule.factor().map(|factor| Fact::new("Factor", factor.value(), "")));

    let sizes = [
        ("Lot", lots_at(preview, place), origins.lot),
        ("Freeze limit", (freeze.old, freeze.new), origins.freeze),
    ];
    for (label, (old, new), origin) in sizes {
        let changes = old.is_some() && rule.factor().is_some();
        let origin = match origin {
            _ if old.is_none() || origin == Origin::Published => String::new(),
            _ if changes => format!("old one {}", origin.label()),
            _ => origin.label().to_owned(),
        };
        facts.push(Fact::new(
            label,
            if changes { arrow(old, new, g) } else { g.or_unknown(old) },
            origin,
        ));
    }
    facts
}

/// A rung's working, step by step, and its trading symbols.
pub fn explain<'a>(preview: &Preview, place: Place, g: Grouping) -> Vec<Block<'a>> {
    let Some((expiry, rung)) = preview.at(place) else { return Vec::new() };
    let steps = working::rung(&preview.scenario, &preview.outcome, expiry, rung, g);
    let mut facts: Vec<Fact> =
        steps.into_iter().map(|(name, text)| Fact::new(name, text, "")).collect();
    for side in rung.types() {
        let name = |strike| trading_symbol(&preview.scenario.symbol, expiry.date, side, strike);
        let new = rung
            .new_strike()
            .map(|strike| format!(" → {}", name(Some(strike))))
            .unwrap_or_default();
        let interest = rung
            .open_interest(side)
            .map(|shares| format!("open interest {}", g.of(shares)))
            .unwrap_or_default();
        facts.push(Fact::new(side.code(), format!("{}{new}", name(rung.strike)), interest));
    }
    let mut blocks = vec![Block::Facts(facts)];
    if rung.moved.is_none() {
        blocks.push(Block::Gap);
        blocks.push(match preview.outcome.rule {
            Rule::Close => Block::Remarks(preview.remarks(g).into_iter().take(1).collect()),
            Rule::Pending => Block::hint(
                "There is nothing to work out yet: close this and press a to enter the action.",
            ),
            Rule::Adjust { .. } => {
                Block::hint("The future's price is unknown: close this and press t to type it.")
            }
        });
    }
    blocks
}

/// The lot, the freeze limit and the largest order, old beside new.
fn sizes(preview: &Preview, place: Place) -> Table<'_> {
    let ((old_lot, new_lot), freeze, origins) =
        (lots_at(preview, place), preview.outcome.freeze, preview.scenario.origins);
    let limits_and_lots = [freeze.old.zip(old_lot), freeze.new.zip(new_lot)];
    let order = |size: fn(Shares, Shares) -> i64| {
        limits_and_lots.map(|both| both.map(|(limit, lot)| size(limit, lot)))
    };

    let rows = [
        ("Lot", [old_lot, new_lot].map(|lot| lot.map(Shares::get)), origins.lot),
        (
            "Freeze limit",
            [freeze.old, freeze.new].map(|limit| limit.map(Shares::get)),
            origins.freeze,
        ),
        ("Lots per order", order(Orders::most_lots), Origin::Published),
        ("Largest order", order(Orders::largest), Origin::Published),
    ];
    Builder::of(rows)
        .col("", |&(label, ..)| label)
        .col("Old", |&(_, [old, _], _)| Cell::or_unknown(old))
        .col("New", |&(_, [_, new], _)| Cell::or_unknown(new))
        .standing_out()
        .col("", |&(_, [old, _], origin)| {
            (old.is_some() && origin != Origin::Published)
                .then(|| format!("the old one is {}", origin.label()))
        })
        .titled("Lot and freeze limit")
}

fn working_of_sizes(preview: &Preview, place: Place, g: Grouping) -> Vec<Fact> {
    let (rule, freeze, by) =
        (preview.outcome.rule, preview.outcome.freeze, preview.scenario.rules.freeze_rule);
    let (old_lot, _) = lots_at(preview, place);
    let steps = [
        ("Factor", working::factor(&preview.scenario, rule, g), ""),
        ("Lot", old_lot.and_then(|lot| working::lot(rule, lot, g)), ""),
        ("Freeze limit", working::limit(rule, by, freeze, g), by.name()),
        ("By the other rule", freeze.other.map(|other| g.of(other)), by.other().name()),
    ];
    steps.into_iter().filter_map(|(label, sum, rule)| Some(Fact::new(label, sum?, rule))).collect()
}

pub fn lot_and_freeze(preview: &Preview, place: Place, g: Grouping) -> Vec<Block<'_>> {
    let (scenario, outcome) = (&preview.scenario, &preview.outcome);
    if outcome.rule == Rule::Close {
        return vec![
            Block::heading("No lot or freeze limit carries over"),
            Block::Remarks(preview.remarks(g)),
            Block::Gap,
            Block::Table(tables::lots(preview)),
        ];
    }

    let mut blocks = vec![Block::Table(sizes(preview, place))];
    let hints = [
        (outcome.rule == Rule::Pending, "Press a to enter the action."),
        (outcome.old_lot.is_none(), "Press t to type the old lot, or o to open a lots file."),
        (
            scenario.freeze.is_none(),
            "Press t to type the old freeze limit, or o to open a freeze file.",
        ),
    ];
    blocks
        .extend(hints.into_iter().filter(|&(is_due, _)| is_due).map(|(_, hint)| Block::hint(hint)));
    if outcome.lots_vary() {
        blocks.extend([
            Block::heading("The lot differs by expiry"),
            Block::Table(tables::lots(preview)),
        ]);
    }

    let working = working_of_sizes(preview, place, g);
    if !working.is_empty() {
        blocks.extend([Block::heading("Working"), Block::Facts(working)]);
    }
    let strike = preview.at(place).and_then(|(_, rung)| rung.strike);
    let values = tables::values(preview, strike);
    if values.len() > 0 {
        let at = strike.map_or("the future's price".to_owned(), |strike| {
            format!("the old strike {}", g.of(strike))
        });
        blocks.extend([Block::heading(format!("Contract value at {at}")), Block::Table(values)]);
    }
    blocks.push(Block::heading("Strike scheme"));
    let fresh = Fresh::of(scenario, outcome);
    blocks.extend(fresh.as_ref().map(|fresh| Block::Facts(facts::scheme(fresh, g))));
    if scenario.scheme.is_none() {
        blocks.push(Block::hint(
            "The exchange publishes no formula. Press t to type its scheme, or o to open one.",
        ));
    }
    blocks
}

/// What there is to know about a position, the first things first.
pub fn position_facts(preview: &Preview, held: &Position, g: Grouping) -> Vec<Fact> {
    let (scenario, rule) = (&preview.scenario, preview.outcome.rule);
    let row = Carried::of(held, scenario, &preview.outcome);
    let remedy = |trouble| {
        if matches!(trouble, Trouble::UnknownLot | Trouble::OddLot) {
            "press t to type the old lot"
        } else {
            ""
        }
    };
    let mut facts: Vec<Fact> = row
        .troubles()
        .map(|trouble| Fact::new("Flagged", trouble.label(), remedy(trouble)))
        .collect();
    let mut fact =
        |label, text: Option<String>| facts.extend(text.map(|text| Fact::new(label, text, "")));
    let (old, lots) = (held.quantity.get(), row.contracts(held).zip(row.new_lot).zip(row.quantity));
    fact(
        "Quantity",
        lots.map(|((lots, lot), new)| {
            format!(
                "{} is {} × new lot {} = {}",
                g.of(old),
                g.count(lots, "lot"),
                g.of(lot),
                g.of(new)
            )
        }),
    );
    fact(
        "Entry price",
        held.average
            .filter(|_| !row.has_ended())
            .map(|old| format!("{}, which keeps the cost", arrow(Some(old), row.average, g))),
    );
    let delivery = match row.delivery {
        Some(0) => "none: it is not in the money at the close".to_owned(),
        Some(shares) => format!(
            "{} {}",
            if shares > 0 { "take" } else { "give" },
            g.count(shares.abs(), "share")
        ),
        None => "unknown without the last cum close (press a)".to_owned(),
    };
    fact("Delivery", Some(delivery).filter(|_| row.has(Trouble::ClosedOut)));
    fact(
        "To close",
        row.orders
            .map(|orders| working::orders(orders, g))
            .or(row.quantity.map(|_| "unknown without the freeze limit (press t)".to_owned())),
    );
    if held.option_type == OptionType::Future {
        let sum = match scenario.rules.carry_method {
            CarryMethod::Mccil if rule.factor().is_some() => "new quantity × new price",
            _ if rule.dividend().is_some() => "old quantity × (old price − dividend)",
            _ => "old quantity × old price",
        };
        fact(
            "Carry value",
            row.quantity.map(|_| {
                row.value
                    .map_or("unknown without the future's price (press t)".to_owned(), |value| {
                        format!("{} = {sum}", g.of(value))
                    })
            }),
        );
        fact("Price", row.old_price.map(|_| arrow(row.old_price, row.new_price, g)));
    } else {
        let moved = held
            .strike
            .filter(|_| row.strike.is_some())
            .and_then(|strike| rule.price(strike, scenario.rules.strike_tick));
        fact("Strike", moved.map(|moved| working::price(rule, moved, g)));
        fact(
            "Premium",
            row.new_price
                .map(|_| format!("{}, only an indication", arrow(row.old_price, row.new_price, g))),
        );
    }
    fact(
        "Rounding",
        row.rounding.map(|by| format!("{} on the value at its strike or price", signed(by, g))),
    );
    facts
}

pub fn explain_position<'a>(preview: &Preview, held: &Position, g: Grouping) -> Vec<Block<'a>> {
    let name = trading_symbol(&preview.scenario.symbol, held.expiry, held.option_type, held.strike);
    let mut facts = vec![Fact::new("Contract", name, format!("expires {}", day(held.expiry)))];
    let holders = [
        ("Client", &held.client),
        ("Trading member", &held.trading_member),
        ("Clearing member", &held.clearing_member),
    ];
    facts.extend(
        holders
            .into_iter()
            .filter(|(_, code)| code.is_some())
            .map(|(label, code)| Fact::new(label, code, "")),
    );
    facts.extend(position_facts(preview, held, g));
    vec![Block::Facts(facts)]
}
