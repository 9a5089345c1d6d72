//! What a report states so that a colleague can reproduce it: inputs, rules and the headline result.

use std::collections::HashMap;
use std::hash::Hash;

use super::Preview;
use crate::adjust::scheme::Fresh;
use crate::adjust::{ResultFinding, Rule};
use crate::model::text::some_of;
use crate::model::{Grouping, Origin};
use crate::write::{Cell, Fact, Format};

/// A heading, and the facts under it.
type Section = (&'static str, fn(&Preview) -> Vec<Fact>);

const SECTIONS: [Section; 3] =
    [("Result", result), ("Inputs", inputs), ("Rules and settings", rules)];

/// What stands at the end of a report. Scripts get every symbol's own sections, and readers each fact once.
pub fn sections(previews: &[Preview], format: Format) -> Vec<(String, Vec<Fact>)> {
    let (mut sections, is_alone) = (Vec::new(), previews.len() == 1);
    if format == Format::Json || (format == Format::Xlsx && is_alone) {
        for preview in previews {
            let prefix =
                if is_alone { String::new() } else { format!("{}: ", preview.scenario.symbol) };
            sections.extend(
                SECTIONS.map(|(heading, facts)| (format!("{prefix}{heading}"), facts(preview))),
            );
        }
        return sections;
    }
    let further = |preview: &Preview| [given(preview), aside(preview), sources(preview)].concat();
    vec![
        ("Inputs".to_owned(), once_each(previews, further)),
        ("Rules and settings".to_owned(), once_each(previews, rules)),
    ]
}

/// Each different item once, in order, with the symbols that have it. `key` tells items apart.
pub(super) fn with_symbols<'p, T, K: Hash + Eq>(
    of_each: impl Iterator<Item = (&'p Preview, Vec<T>)>,
    key: impl Fn(&T) -> K,
) -> Vec<(T, Vec<String>)> {
    let mut all: Vec<(T, Vec<String>)> = Vec::new();
    let mut places: HashMap<K, usize> = HashMap::new();
    for (preview, items) in of_each {
        for item in items {
            let place = *places.entry(key(&item)).or_insert(all.len());
            match all.get_mut(place) {
                Some((_, symbols)) => symbols.push(preview.scenario.symbol.to_string()),
                None => all.push((item, vec![preview.scenario.symbol.to_string()])),
            }
        }
    }
    all
}

/// A fact that is not every symbol's names those whose it is.
fn once_each(previews: &[Preview], facts: impl Fn(&Preview) -> Vec<Fact>) -> Vec<Fact> {
    let all = with_symbols(previews.iter().map(|preview| (preview, facts(preview))), |fact| {
        format!("{fact:?}")
    });
    let named = |(mut fact, symbols): (Fact, Vec<String>)| {
        if symbols.len() < previews.len() {
            let whose = some_of(symbols);
            fact.origin =
                if fact.origin.is_empty() { whose } else { format!("{whose}; {}", fact.origin) };
        }
        fact
    };
    all.into_iter().map(named).collect()
}

/// The prices and days that the terms needed, and any old figure that nobody published.
fn given(preview: &Preview) -> Vec<Fact> {
    let mut facts = prices_and_days(preview);
    facts.extend(
        old_figures(preview)
            .into_iter()
            .filter(|fact| fact.origin != Origin::Published.label() && fact.value != Cell::Unknown),
    );
    facts
}

fn prices_and_days(preview: &Preview) -> Vec<Fact> {
    let terms = &preview.scenario.terms;
    let mut facts = vec![
        Fact::new(
            "Last cum close",
            terms.close,
            if preview.scenario.terms.has_stand_in_close() { "the loaded price" } else { "" },
        ),
        Fact::new("Reference price", terms.reference_price, ""),
        Fact::new("Announced on", terms.announced, ""),
    ];
    facts.retain(|fact| fact.value != Cell::Empty);
    facts
}

fn old_figures(preview: &Preview) -> Vec<Fact> {
    let scenario = &preview.scenario;
    let mut facts = vec![
        Fact::new(
            "Old lot",
            Cell::or_unknown(preview.outcome.old_lot),
            scenario.origins.lot.label(),
        ),
        Fact::new("Old limit", Cell::or_unknown(scenario.freeze), scenario.origins.freeze.label()),
    ];
    if !scenario.contracts.is_empty() {
        facts.push(Fact::new(
            "Contracts",
            scenario.contracts.len(),
            scenario.origins.strikes.label(),
        ));
    }
    facts
}

fn sources(preview: &Preview) -> Vec<Fact> {
    preview.scenario.sources.iter().map(|source| Fact::new("Source", source.as_str(), "")).collect()
}

/// What the result has beside its lot and limit.
fn aside(preview: &Preview) -> Vec<Fact> {
    let (scenario, mut facts) = (&preview.scenario, Vec::new());
    if preview.outcome.rule != Rule::Close {
        let other = scenario.rules.freeze_rule.other().name();
        facts.extend(
            preview.outcome.freeze.other.map(|limit| Fact::new("Other rule's limit", limit, other)),
        );
        facts.extend(scenario.scheme.map(|scheme| {
            Fact::new("Strike scheme", scheme.to_string(), scenario.origins.scheme.label())
        }));
    }
    facts
}

pub fn inputs(preview: &Preview) -> Vec<Fact> {
    let (scenario, terms) = (&preview.scenario, &preview.scenario.terms);
    let event = vec![
        Fact::new("Symbol", &scenario.symbol, ""),
        Fact::new("Action", Cell::or_unknown(terms.action.as_ref().map(ToString::to_string)), ""),
        Fact::new("Ex-date", Cell::or_unknown(terms.ex_date), ""),
    ];
    [event, prices_and_days(preview), old_figures(preview), sources(preview)].concat()
}

fn result(preview: &Preview) -> Vec<Fact> {
    let (outcome, freeze) = (&preview.outcome, preview.outcome.freeze);
    let is_given = preview
        .scenario
        .terms
        .action
        .as_ref()
        .is_some_and(|action| action.printed_factor().is_some());
    let printed = is_given || outcome.findings.contains(&ResultFinding::PrintedFactor);
    let mut facts = vec![Fact::new(
        "Terms",
        preview.scenario.terms.action.as_ref().map(|action| action.in_words()),
        "",
    )];
    facts.extend(outcome.rule.factor().map(|factor| {
        Fact::new("Factor", factor.value(), if printed { "published" } else { "computed" })
    }));
    facts.extend(outcome.rule.dividend().map(|dividend| Fact::new("Deducted", dividend, "")));
    if outcome.rule != Rule::Close {
        facts.push(Fact::new(
            "New lot",
            Cell::or_unknown(outcome.new_lot),
            if outcome.lots_vary() { "computed; later expiries differ" } else { "computed" },
        ));
        facts.push(Fact::new("New limit", Cell::or_unknown(freeze.new), "computed"));
    }
    facts.extend(aside(preview));
    facts
}

pub fn rules(preview: &Preview) -> Vec<Fact> {
    let rules = preview.scenario.rules;
    let mut facts = vec![
        Fact::new("Rounding", "to the nearest tick or share, halves up", ""),
        Fact::new("Factor decimals", rules.factor_decimals.get(), ""),
        Fact::new("Strike tick", rules.strike_tick, ""),
    ];
    facts.extend(
        preview
            .outcome
            .futures_tick()
            .or(rules.futures_tick)
            .map(|tick| Fact::new("Futures tick", tick, "")),
    );
    facts.push(Fact::new("Freeze rule", rules.freeze_rule.name(), ""));
    facts.extend(
        preview
            .scenario
            .positions
            .first()
            .map(|_| Fact::new("Carry method", rules.carry_method.name(), "")),
    );
    facts.push(Fact::new(
        "Program",
        concat!("exdate ", env!("CARGO_PKG_VERSION")),
        "a preview, not an exchange document",
    ));
    facts
}

/// `4,000 → 5,333`
pub fn arrow(
    old: Option<impl std::fmt::Display>,
    new: Option<impl std::fmt::Display>,
    g: Grouping,
) -> String {
    match (old, new) {
        (None, _) => "unknown".to_owned(),
        (Some(old), None) => format!("{} → ?", g.of(old)),
        (Some(old), Some(new)) => format!("{} → {}", g.of(old), g.of(new)),
    }
}

pub fn scheme(fresh: &Fresh, g: Grouping) -> Vec<Fact> {
    let scheme = fresh.scheme;
    let intraday =
        scheme.intraday.map(|more| format!(", {more} more intraday")).unwrap_or_default();
    let counts =
        format!("step {}, {1}-1-{1}{intraday}", scheme.step.value().normalize(), scheme.each_side);
    let mut facts = vec![Fact::new("Scheme", counts, fresh.origin.label())];
    let centre = if fresh.centre_guessed {
        "estimated from the ladder's middle"
    } else {
        "the adjusted price"
    };
    facts.extend(fresh.around.map(|price| Fact::new("Around", price, centre)));
    let strikes: Vec<String> =
        fresh.strikes.iter().map(|strike| g.of(strike.value().normalize())).collect();
    facts.extend(fresh.around.map(|_| Fact::new("Fresh strikes", strikes.join("  "), "")));
    facts
}
