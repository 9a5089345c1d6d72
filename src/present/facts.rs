//! What a report states so that a colleague can reproduce it: inputs, rules and the headline result.

use super::Preview;
use crate::adjust::scheme::Fresh;
use crate::adjust::{Finding, Orders, Rule, working};
use crate::model::{Grouping, Shares};
use crate::write::{Cell, Fact};

pub fn inputs(preview: &Preview) -> Vec<Fact> {
    let (scenario, terms) = (&preview.scenario, &preview.scenario.terms);
    let optional = |label, value: Cell| Some(Fact::new(label, value, "")).filter(|fact| fact.value != Cell::Empty);
    let mut facts = vec![
        Fact::new("Symbol", &scenario.symbol, ""),
        Fact::new("Action", Cell::or_unknown(terms.action.as_ref().map(ToString::to_string)), ""),
        Fact::new("Ex-date", Cell::or_unknown(terms.ex_date), ""),
    ];
    facts.extend(optional("Last cum close", terms.close.into()));
    facts.extend(optional("Reference price", terms.reference_price.into()));
    facts.extend(optional("Announced on", terms.announced.into()));
    facts.push(Fact::new("Old lot", Cell::or_unknown(preview.outcome.old_lot), scenario.origins.lot.label()));
    facts.push(Fact::new("Old limit", Cell::or_unknown(scenario.freeze), scenario.origins.freeze.label()));
    if !scenario.contracts.is_empty() {
        facts.push(Fact::new("Contracts", scenario.contracts.len(), scenario.origins.strikes.label()));
    }
    facts.extend(scenario.sources.iter().map(|source| Fact::new("Source", source.as_str(), "")));
    facts
}

pub fn result(preview: &Preview) -> Vec<Fact> {
    let (outcome, freeze) = (&preview.outcome, preview.outcome.freeze);
    let printed = outcome.findings.contains(&Finding::PrintedFactor);
    let mut facts =
        vec![Fact::new("Terms", preview.scenario.terms.action.as_ref().map(|action| action.in_words()), "")];
    facts.extend(
        outcome
            .rule
            .factor()
            .map(|factor| Fact::new("Factor", factor.value(), if printed { "published" } else { "computed" })),
    );
    facts.extend(outcome.rule.dividend().map(|dividend| Fact::new("Deducted", dividend, "")));
    if outcome.rule != Rule::Close {
        facts.push(Fact::new(
            "New lot",
            Cell::or_unknown(outcome.new_lot()),
            if outcome.lots_vary() { "computed; later expiries differ" } else { "computed" },
        ));
        facts.push(Fact::new("New limit", Cell::or_unknown(freeze.new), "computed"));
        let other = preview.scenario.rules.freeze_rule.other().name();
        facts.extend(freeze.other.map(|limit| Fact::new("Other rule's limit", limit, other)));
        facts.extend(
            preview
                .scenario
                .scheme
                .map(|scheme| Fact::new("Strike scheme", scheme.to_string(), preview.scenario.origins.scheme.label())),
        );
    }
    facts
}

pub fn rules(preview: &Preview) -> Vec<Fact> {
    let rules = preview.scenario.rules;
    let mut facts = vec![
        Fact::new("Rounding", "to the nearest tick or share, halves up", ""),
        Fact::new("Factor decimals", rules.factor_decimals.get(), ""),
        Fact::new("Strike tick", rules.strike_tick, ""),
    ];
    facts.extend(preview.outcome.futures_tick().or(rules.futures_tick).map(|tick| Fact::new("Futures tick", tick, "")));
    facts.push(Fact::new("Freeze rule", rules.freeze_rule.name(), ""));
    facts.extend(preview.scenario.positions.first().map(|_| Fact::new("Carry method", rules.carry_method.name(), "")));
    facts.push(Fact::new(
        "Program",
        concat!("exdate ", env!("CARGO_PKG_VERSION")),
        "a preview, not an exchange document",
    ));
    facts
}

/// `4,000 → 5,333`
pub fn arrow(old: Option<impl std::fmt::Display>, new: Option<impl std::fmt::Display>, g: Grouping) -> String {
    match (old, new) {
        (None, _) => "unknown".to_owned(),
        (Some(old), None) => format!("{} → ?", g.of(old)),
        (Some(old), Some(new)) => format!("{} → {}", g.of(old), g.of(new)),
    }
}

/// The limit, how it was reached, and the largest order, in words.
pub fn limit(preview: &Preview, g: Grouping) -> Vec<Fact> {
    let (rule, freeze, by) = (preview.outcome.rule, preview.outcome.freeze, preview.scenario.rules.freeze_rule);
    let mut facts = vec![
        Fact::new("Old limit", Cell::or_unknown(freeze.old), preview.scenario.origins.freeze.label()),
        Fact::new("New limit", Cell::or_unknown(freeze.new), format!("computed, {}", by.name())),
    ];
    facts.extend(working::limit(rule, by, freeze, g).map(|sum| Fact::new("Working", sum, "")));
    facts.extend(freeze.other.map(|other| Fact::new("Other rule", other, by.other().name())));
    let order = |limit: Option<Shares>, lot: Option<Shares>| {
        let (limit, lot) = limit.zip(lot)?;
        Some(format!(
            "{}, {}",
            g.count(Orders::most_lots(limit, lot), "lot"),
            g.count(Orders::largest(limit, lot), "share")
        ))
    };
    let (old, new) = (order(freeze.old, preview.outcome.old_lot), order(freeze.new, preview.outcome.new_lot()));
    facts
        .extend(old.map(|old| Fact::new("Largest order", new.map_or(old.clone(), |new| format!("{old} → {new}")), "")));
    facts
}

pub fn scheme(fresh: &Fresh, g: Grouping) -> Vec<Fact> {
    let scheme = fresh.scheme;
    let intraday = scheme.intraday.map(|more| format!(", {more} more intraday")).unwrap_or_default();
    let counts = format!("step {}, {1}-1-{1}{intraday}", scheme.step.value().normalize(), scheme.each_side);
    let mut facts = vec![Fact::new("Scheme", counts, fresh.origin.label())];
    let centre = if fresh.centre_guessed { "estimated from the ladder's middle" } else { "the adjusted price" };
    facts.extend(fresh.around.map(|price| Fact::new("Around", price, centre)));
    let strikes: Vec<String> = fresh.strikes.iter().map(|strike| g.of(strike.value().normalize())).collect();
    facts.extend(fresh.around.map(|_| Fact::new("Fresh strikes", strikes.join("  "), "")));
    facts
}
