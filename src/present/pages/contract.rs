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
use crate::write::Fact;

/// The pane beside the ladder: each figure before and after, with a note of where the old one came from.
pub fn contract(preview: &Preview, place: Place, g: Grouping) -> Vec<Fact> {
    let (outcome, origins, freeze) =
        (&preview.outcome, preview.scenario.origins, preview.outcome.freeze);
    let at = preview.at(place);
    let (old_lot, new_lot) = at
        .map_or((outcome.old_lot, outcome.new_lot), |(expiry, _)| (expiry.old_lot, expiry.new_lot));
    let change = |old: Option<Shares>, new| {
        if outcome.rule == Rule::Close { g.or_unknown(old) } else { arrow(old, new, g) }
    };
    let from = |old: Option<Shares>, origin: Origin| {
        old.map_or("t sets it".to_owned(), |_| format!("old {}", origin.label()))
    };
    let mut facts = vec![
        Fact::new("Lot", change(old_lot, new_lot), from(old_lot, origins.lot)),
        Fact::new("Limit", change(freeze.old, freeze.new), from(freeze.old, origins.freeze)),
    ];
    let lots = |limit: Option<Shares>, lot: Option<Shares>| Some(Orders::most_lots(limit?, lot?));
    if let (Some(old), Some(new)) = (lots(freeze.old, old_lot), lots(freeze.new, new_lot)) {
        facts.push(Fact::new("Lots an order", format!("{old} → {new}"), ""));
    }
    let Some((expiry, rung)) = at else { return facts };
    if let Some(future) =
        expiry.future().filter(|future| future.before().is_some() && outcome.rule != Rule::Close)
    {
        facts.push(Fact::new(
            "Future",
            arrow(future.before(), future.after(), g),
            format!("old {}", origins.prices.label()),
        ));
    }
    let label = if rung.strike.is_some() { "Value at strike" } else { "Value of a lot" };
    facts.extend(
        outcome
            .value(expiry, rung)
            .map(|value| Fact::new(label, arrow(Some(value.before), Some(value.after), g), "")),
    );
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

pub fn lot_and_freeze(preview: &Preview, place: Place, g: Grouping) -> Vec<Block<'_>> {
    let (scenario, outcome) = (&preview.scenario, &preview.outcome);
    if outcome.rule == Rule::Close {
        return vec![
            Block::heading("No lot or limit carries over"),
            Block::Remarks(preview.remarks(g)),
            Block::Gap,
            Block::Table(tables::lots(preview)),
        ];
    }
    let origin = outcome
        .old_lot
        .map(|_| format!(": old {}, new computed", scenario.origins.lot.label()))
        .unwrap_or_default();
    let mut blocks =
        vec![Block::heading(format!("Lot{origin}")), Block::Table(tables::lots(preview))];
    if outcome.old_lot.is_none() {
        blocks.push(Block::hint("Press t to type the old lot, or o to open a lots file."));
    }
    if outcome.rule == Rule::Pending {
        blocks.push(Block::hint("Press a to enter the action."));
    }
    blocks.extend([Block::heading("Freeze limit"), Block::Facts(facts::limit(preview, g))]);
    if scenario.freeze.is_none() {
        blocks.push(Block::hint("Press t to type the old limit, or o to open a freeze file."));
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
            "t sets the old lot"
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
        None => "unknown without the last cum close (a sets it)".to_owned(),
    };
    fact("Delivery", Some(delivery).filter(|_| row.has(Trouble::ClosedOut)));
    fact(
        "To close",
        row.orders
            .map(|orders| working::orders(orders, g))
            .or(row.quantity.map(|_| "unknown without the freeze limit (t sets it)".to_owned())),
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
                    .map_or("unknown without the future's price (t sets it)".to_owned(), |value| {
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
