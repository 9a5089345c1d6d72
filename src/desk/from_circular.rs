//! Builds a scenario from one event's circulars, with or without a contract file.

use std::collections::BTreeSet;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{Library, assemble};
use crate::adjust::{Factor, Outcome, Rule, new_limit, old_limit};
use crate::model::{
    Contract, Date, Decimals, Figure, FreezeRule, OptionType, Origin, PublishedPosition, Reading, Rules, Scenario,
    Shares, Symbol,
};
use crate::read::circular::Circular;

/// An event has several circulars, each with some of the figures. The first to give a figure is believed.
fn merged(mut first: Circular, other: &Circular, warnings: &mut Vec<String>, name: &str) -> Circular {
    fn fill<T: Clone + PartialEq>(mine: &mut Option<T>, theirs: &Option<T>) -> bool {
        *mine = mine.take().or_else(|| theirs.clone());
        theirs.is_some() && mine != theirs
    }
    let (mine, theirs) = (&mut first.published, &other.published);
    let clashes = [
        fill(&mut mine.action, &theirs.action),
        fill(&mut mine.factor, &theirs.factor),
        fill(&mut mine.lot, &theirs.lot),
        fill(&mut mine.freeze, &theirs.freeze),
        fill(&mut first.ex_date, &other.ex_date),
        fill(&mut first.close, &other.close),
        fill(&mut first.old_lot, &other.old_lot),
        fill(&mut first.old_freeze, &other.old_freeze),
        fill(&mut first.scheme, &other.scheme),
    ];
    if clashes.contains(&true) {
        warnings.push(format!("{name} gives other terms or figures, which were not used: check it by itself."));
    }
    let rows: Vec<_> = theirs.rows.iter().filter(|row| !mine.rows.contains(row)).copied().collect();
    let positions: Vec<_> = theirs.positions.iter().filter(|row| !mine.positions.contains(row)).cloned().collect();
    mine.rows.extend(rows);
    mine.positions.extend(positions);
    mine.lost.extend_from_slice(&theirs.lost);
    mine.unread.extend_from_slice(&theirs.unread);
    if first.reading.action().is_none() {
        first.reading = other.reading.clone();
    }
    first
}

pub fn cited(name: &str, circular: &Circular) -> String {
    format!("{name} (circular {})", circular.published.source).replace(" )", ")")
}

/// The scenario of a circular, together with any other loaded circular of the same event.
pub fn scenario(symbol: Symbol, name: &str, circular: &Circular, library: &Library, rules: Rules) -> Scenario {
    let mut scenario = Scenario::new(symbol, rules);
    scenario.sources.push(cited(name, circular));
    let mut circular = circular.clone();
    for (source, other) in library.circulars() {
        if source.name != name
            && other.symbol == circular.symbol
            && other.ex_date.zip(circular.ex_date).is_none_or(|(a, b)| a == b)
        {
            circular = merged(circular, other, &mut scenario.warnings, &source.name);
            scenario.sources.push(cited(&source.name, other));
        }
    }
    let terms = &mut scenario.terms;
    (terms.action, terms.caveat) = match circular.reading.clone() {
        Reading::Action(action, caveat) => (Some(action), caveat),
        Reading::Unclear(why) => (None, Some(format!("The circular's action is unclear: {why}."))),
        Reading::Nothing => (None, None),
    };
    (terms.ex_date, terms.close, terms.reference_price) = (circular.ex_date, circular.close, circular.reference_price);
    scenario.rules.strike_tick = circular.strike_tick.unwrap_or(rules.strike_tick);
    scenario.rules.futures_tick = circular.futures_tick;
    scenario.rules.factor_decimals =
        circular.decimals.or_else(|| printed_decimals(&circular)).unwrap_or(rules.factor_decimals);
    scenario.positions = Arc::new(circular.published.positions.iter().map(PublishedPosition::before).collect());
    scenario.scheme = circular.scheme;
    add_ladder(&mut scenario, &circular, library);
    for (what, printed, listed) in
        [("lot", circular.old_lot, Outcome::of(&scenario).old_lot), ("limit", circular.old_freeze, scenario.freeze)]
    {
        if let Some((printed, listed)) = printed.zip(listed).filter(|(printed, listed)| printed != listed) {
            scenario
                .warnings
                .push(format!("The circular's old {what} is {printed}; the contract file's, {listed}, was used."));
        }
    }
    (scenario.lot, scenario.freeze) = (circular.old_lot, scenario.freeze.or(circular.old_freeze));
    scenario.published = Some(circular.published);
    let mut scenario = assemble::complete(scenario, library);
    work_back(&mut scenario);
    scenario
}

/// The decimals to which the factor was printed. `1.2` and `2` are exact, and say nothing about rounding.
fn printed_decimals(circular: &Circular) -> Option<Decimals> {
    let (printed, action) = (circular.published.factor?, circular.reading.action()?);
    let decimals = Decimals::try_from(printed.scale()).ok()?;
    let at = |decimals| Factor::of(action, circular.close, decimals).ok().flatten().map(Factor::value);
    let gives_it = |decimals| at(decimals) == Some(printed);
    (!gives_it(Decimals::default()) && (gives_it(decimals) || printed.scale() >= 4)).then_some(decimals)
}

/// The contract file's ladder if it is of this event's time, else the annexure's old strikes.
fn add_ladder(scenario: &mut Scenario, circular: &Circular, library: &Library) {
    let published = &circular.published;
    let expiries: BTreeSet<_> = published.rows.iter().map(|row| row.expiry).collect();
    if let Some((source, listing)) = library.listings(&scenario.symbol, circular.ex_date).first() {
        let is_before = source.date.zip(circular.ex_date).is_none_or(|(date, ex_date)| date < ex_date);
        let near =
            |expiry: Date| circular.ex_date.is_none_or(|ex_date| (0..100).contains(&(expiry - ex_date).num_days()));
        let shares = |c: &Contract| if expiries.is_empty() { near(c.expiry) } else { expiries.contains(&c.expiry) };
        if is_before && listing.contracts.iter().any(shares) {
            return assemble::add_contracts(scenario, library);
        }
        scenario.notes.push(format!("{} is not from the weeks before this ex-date, and was not used.", source.name));
    }
    let strikes: BTreeSet<_> = published.of(Figure::Strike).map(|row| (row.expiry, row.old)).collect();
    scenario.contracts =
        strikes.into_iter().map(|(expiry, old)| Contract::new(expiry, OptionType::Both, Some(old))).collect();
    published.of(Figure::Future).for_each(|row| scenario.set_futures_price(row.expiry, Some(row.old)));
    for row in published.of(Figure::Lot) {
        scenario.set_lot(Some(row.expiry), Shares::new(Decimal::trunc(&row.old.value())).ok(), Origin::Published);
    }
}

/// Circulars seldom print the old lot or limit, so derive them, and follow the freeze rule that the circular did.
fn work_back(scenario: &mut Scenario) {
    let Some((new_lot, printed_limit)) = scenario.published.as_ref().map(|published| (published.lot, published.freeze))
    else {
        return;
    };
    let Outcome { rule: rule @ Rule::Adjust { .. }, old_lot, .. } = Outcome::of(scenario) else { return };
    if let (None, Some(old)) = (old_lot, new_lot.and_then(|new| rule.lot_before(new))) {
        scenario.set_lot(None, Some(old), Origin::WorkedBack);
    }
    let Some(printed) = printed_limit else { return };
    if let (None, Some(old)) = (scenario.freeze, old_limit(rule, printed, old_lot.or(scenario.lot))) {
        (scenario.freeze, scenario.origins.freeze) = (Some(old), Origin::WorkedBack);
    }
    let (freeze, usual) = (Outcome::of(scenario).freeze, scenario.rules.freeze_rule);
    let gives_it = |by: &FreezeRule| freeze.old.and_then(|old| new_limit(rule, *by, old, freeze.lot)) == Some(printed);
    scenario.rules.freeze_rule = [usual, usual.other()].into_iter().find(gives_it).unwrap_or(usual);
}
