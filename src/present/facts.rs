//! What a report states so that a colleague can reproduce it: inputs, rules and the headline result.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use super::Preview;
use crate::adjust::Rule;
use crate::adjust::scheme::FreshStrikes;
use crate::model::text::list_first_few;
use crate::model::{Action, Grouping, Origin};
use crate::write::{Cell, Fact, Format};

/// A heading, and the facts under it.
type Section = (String, Vec<Fact>);

/// The sections at the end of a report. JSON has every symbol's in full, and so has a workbook of one
/// symbol. Any other report has each fact once, however many symbols share it.
pub fn sections(previews: &[Preview], format: Format) -> Vec<Section> {
    match (previews, format) {
        ([only], Format::Json | Format::Xlsx) => sections_in_full(only, "").into(),
        (_, Format::Json) => previews
            .iter()
            .flat_map(|preview| {
                sections_in_full(preview, &format!("{}: ", preview.scenario.symbol))
            })
            .collect(),
        _ => vec![
            ("Inputs".to_owned(), once_each(previews, inputs_for_readers)),
            ("Rules and settings".to_owned(), once_each(previews, rules)),
        ],
    }
}

fn sections_in_full(preview: &Preview, prefix: &str) -> [Section; 3] {
    [
        (format!("{prefix}Result"), result(preview)),
        (format!("{prefix}Inputs"), inputs(preview)),
        (format!("{prefix}Rules and settings"), rules(preview)),
    ]
}

/// A fact or a remark, and the symbols that it holds for.
pub(super) struct WithSymbols<T> {
    pub item: T,
    pub symbols: Vec<String>,
}

/// Each different item once, in order, with the symbols that have it. `key` tells items apart.
pub(super) fn with_symbols<'p, T, K: Hash + Eq>(
    of_each: impl Iterator<Item = (&'p Preview, Vec<T>)>,
    key: impl Fn(&T) -> K,
) -> Vec<WithSymbols<T>> {
    let mut all: Vec<WithSymbols<T>> = Vec::new();
    let mut indices: HashMap<K, usize> = HashMap::new();
    for (preview, items) in of_each {
        for item in items {
            let symbol = preview.scenario.symbol.to_string();
            // A new key gets the index just past the end, where its item is then pushed.
            let index = *indices.entry(key(&item)).or_insert(all.len());
            match all.get_mut(index) {
                Some(known) => known.symbols.push(symbol),
                None => all.push(WithSymbols { item, symbols: vec![symbol] }),
            }
        }
    }
    all
}

/// The facts of all the previews, each once. A fact that holds for only some symbols names them.
fn once_each(previews: &[Preview], facts_of: fn(&Preview) -> Vec<Fact>) -> Vec<Fact> {
    let of_each = previews.iter().map(|preview| (preview, facts_of(preview)));

    let mut facts = Vec::new();
    for WithSymbols { item: mut fact, symbols } in with_symbols(of_each, |fact| format!("{fact:?}"))
    {
        if symbols.len() < previews.len() {
            let whose = list_first_few(symbols);
            fact.origin =
                if fact.origin.is_empty() { whose } else { format!("{whose}; {}", fact.origin) };
        }
        facts.push(fact);
    }
    facts
}

pub fn inputs(preview: &Preview) -> Vec<Fact> {
    let terms = &preview.scenario.terms;
    let event = vec![
        Fact::new("Symbol", &preview.scenario.symbol, ""),
        Fact::new("Action", Cell::or_unknown(terms.action.as_ref().map(ToString::to_string)), ""),
        Fact::new("Ex-date", Cell::or_unknown(terms.ex_date), ""),
    ];
    [event, prices_and_days(preview), old_figures(preview), sources(preview)].concat()
}

/// The inputs that a report's tables do not show already. An old figure is among them only if it was
/// not published, as when it was typed, so that the reader sees where it came from.
fn inputs_for_readers(preview: &Preview) -> Vec<Fact> {
    let mut unpublished = old_figures(preview);
    unpublished
        .retain(|fact| fact.origin != Origin::Published.label() && fact.value != Cell::Unknown);

    [prices_and_days(preview), unpublished, other_limit_and_scheme(preview), sources(preview)]
        .concat()
}

/// The prices and days that the terms needed.
fn prices_and_days(preview: &Preview) -> Vec<Fact> {
    let terms = &preview.scenario.terms;
    let origin_of_close = if terms.has_stand_in_close() { "the loaded price" } else { "" };

    let mut facts = vec![
        Fact::new("Last cum close", terms.close, origin_of_close),
        Fact::new("Reference price", terms.reference_price, ""),
        Fact::new("Announced on", terms.announced, ""),
    ];
    facts.retain(|fact| fact.value != Cell::Empty);
    facts
}

fn old_figures(Preview { scenario, outcome, .. }: &Preview) -> Vec<Fact> {
    let origins = scenario.origins;
    let mut facts = vec![
        Fact::new("Old lot", Cell::or_unknown(outcome.old_lot), origins.lot.label()),
        Fact::new("Old limit", Cell::or_unknown(scenario.freeze), origins.freeze.label()),
    ];
    if !scenario.contracts.is_empty() {
        facts.push(Fact::new("Contracts", scenario.contracts.len(), origins.strikes.label()));
    }
    facts
}

fn sources(preview: &Preview) -> Vec<Fact> {
    preview.scenario.sources.iter().map(|source| Fact::new("Source", source.as_str(), "")).collect()
}

fn other_limit_and_scheme(Preview { scenario, outcome, .. }: &Preview) -> Vec<Fact> {
    let mut facts = Vec::new();
    if outcome.rule == Rule::Close {
        return facts;
    }

    if let Some(limit) = outcome.freeze.other {
        let other_rule = scenario.rules.freeze_rule.other();
        facts.push(Fact::new("Other rule's limit", limit, other_rule.name()));
    }
    if let Some(scheme) = scenario.scheme {
        facts.push(Fact::new("Strike scheme", scheme.to_string(), scenario.origins.scheme.label()));
    }
    facts
}

fn result(preview: &Preview) -> Vec<Fact> {
    let Preview { scenario, outcome, .. } = preview;
    let mut facts =
        vec![Fact::new("Terms", scenario.terms.action.as_ref().map(Action::in_words), "")];

    if let Some(factor) = outcome.rule.factor() {
        let is_published = outcome.is_factor_published(scenario);
        let origin = if is_published { "published" } else { "computed" };
        facts.push(Fact::new("Factor", factor.value(), origin));
    }
    if let Some(dividend) = outcome.rule.dividend() {
        facts.push(Fact::new("Deducted", dividend, ""));
    }
    if outcome.rule != Rule::Close {
        let origin =
            if outcome.lots_vary() { "computed; later expiries differ" } else { "computed" };
        facts.push(Fact::new("New lot", Cell::or_unknown(outcome.new_lot), origin));
        facts.push(Fact::new("New limit", Cell::or_unknown(outcome.freeze.new), "computed"));
    }

    facts.extend(other_limit_and_scheme(preview));
    facts
}

pub fn rules(preview: &Preview) -> Vec<Fact> {
    let rules = preview.scenario.rules;
    let mut facts = vec![
        Fact::new("Rounding", "to the nearest tick or share, halves up", ""),
        Fact::new("Factor decimals", rules.factor_decimals.get(), ""),
        Fact::new("Strike tick", rules.strike_tick, ""),
    ];

    if let Some(tick) = preview.outcome.futures_tick().or(rules.futures_tick) {
        facts.push(Fact::new("Futures tick", tick, ""));
    }
    facts.push(Fact::new("Freeze rule", rules.freeze_rule.name(), ""));
    if !preview.scenario.positions.is_empty() {
        facts.push(Fact::new("Carry method", rules.carry_method.name(), ""));
    }

    let program = concat!("exdate ", env!("CARGO_PKG_VERSION"));
    facts.push(Fact::new("Program", program, "a preview, not an exchange document"));
    facts
}

/// `4,000 → 5,333`
pub fn arrow(old: Option<impl Display>, new: Option<impl Display>, grouping: Grouping) -> String {
    match (old, new) {
        (None, _) => "unknown".to_owned(),
        (Some(old), None) => format!("{} → ?", grouping.format(old)),
        (Some(old), Some(new)) => format!("{} → {}", grouping.format(old), grouping.format(new)),
    }
}

/// The strike scheme, and the fresh strikes that it gives where there is a price to centre them on.
pub fn scheme(fresh: &FreshStrikes, grouping: Grouping) -> Vec<Fact> {
    let step = fresh.scheme.step.value().normalize();
    let each_side = fresh.scheme.each_side;
    let mut counts = format!("step {step}, {each_side}-1-{each_side}");
    if let Some(more) = fresh.scheme.intraday {
        counts += &format!(", {more} more intraday");
    }
    let mut facts = vec![Fact::new("Scheme", counts, fresh.origin.label())];

    if let Some(centre) = fresh.around {
        let origin = if fresh.centre_guessed {
            "estimated from the ladder's middle"
        } else {
            "the adjusted price"
        };
        facts.push(Fact::new("Around", centre, origin));

        let strikes: Vec<String> = fresh
            .strikes
            .iter()
            .map(|strike| grouping.format(strike.value().normalize()))
            .collect();
        facts.push(Fact::new("Fresh strikes", strikes.join("  "), ""));
    }
    facts
}
