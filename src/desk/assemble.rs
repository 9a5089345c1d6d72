//! Builds a symbol's scenario from the loaded files, and says which file was used where they disagree.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Library;
use super::library::vintage;
use crate::model::calendar::same_month;
use crate::model::text::{day, some_of};
use crate::model::{Contract, Date, Origin, Position, Scenario, Shares};
use crate::read::{Content, Listing, Source};

/// Prices and open interest are borrowed only from a file of about the same day.
const DAYS_APART: i64 = 7;

/// Limits are reset about monthly.
const DAYS_A_LIMIT_LASTS: i64 = 35;

fn add_once(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}

fn cite(scenario: &mut Scenario, source: &Source) {
    add_once(&mut scenario.sources, source.cited());
}

pub fn remark(scenario: &mut Scenario, note: String) {
    add_once(&mut scenario.notes, note);
}

fn warn(scenario: &mut Scenario, warning: String) {
    add_once(&mut scenario.warnings, warning);
}

/// Gives a scenario the best file's contracts, filled from the other contract files.
pub fn add_contracts(scenario: &mut Scenario, library: &Library) {
    let listings = library.listings(&scenario.symbol, scenario.terms.ex_date);
    let Some(&(source, listing)) = listings.first() else { return };
    scenario.contracts.clone_from(&listing.contracts);
    (scenario.as_of, scenario.share_price) = (source.date, listing.share_price);
    cite(scenario, source);
    let mut limits: Vec<Shares> = listing.contracts.iter().filter_map(|contract| contract.freeze).collect();
    limits.dedup();
    scenario.freeze = limits.first().copied();
    if limits.len() > 1 {
        warn(
            scenario,
            format!(
                "{} gives more than one freeze limit; a symbol has one, and the nearest expiry's was used.",
                source.name
            ),
        );
    }
    for &(other, others) in listings.iter().skip(1) {
        let apart = vintage(source, listing).zip(vintage(other, others)).map_or(0, |(a, b)| (a - b).num_days().abs());
        let undated = source.date.is_none() || other.date.is_none();
        let lots_agree =
            || others.contracts.iter().all(|c| c.lot.zip(scenario.lot_of(c.expiry)).is_none_or(|(a, b)| a == b));
        let straddles =
            scenario.terms.ex_date.is_some_and(|ex_date| other.date >= Some(ex_date) && source.date < Some(ex_date));
        if (apart <= DAYS_APART || (undated && apart <= 31)) && !straddles && lots_agree() {
            fill_from(scenario, other, others);
        } else {
            remark(
                scenario,
                format!(
                    "The contracts are from {}; {} differs in date or lot, and was not used.",
                    source.name, other.name
                ),
            );
        }
    }
}

fn fill_from(scenario: &mut Scenario, source: &Source, listing: &Listing) {
    let twins: BTreeMap<_, &Contract> = listing.contracts.iter().map(|contract| (contract.key(), contract)).collect();
    let lots: BTreeMap<Date, Shares> = listing.contracts.iter().filter_map(|c| Some((c.expiry, c.lot?))).collect();
    let mut prices_differ = false;
    for contract in &mut scenario.contracts {
        contract.lot = contract.lot.or(lots.get(&contract.expiry).copied());
        let Some(twin) = twins.get(&contract.key()) else { continue };
        prices_differ |= contract.is_future() && contract.price.zip(twin.price).is_some_and(|(a, b)| a != b);
        (contract.price, contract.tick) = (contract.price.or(twin.price), contract.tick.or(twin.tick));
        contract.open_interest = contract.open_interest.or(twin.open_interest);
    }
    scenario.share_price = scenario.share_price.or(listing.share_price);
    if prices_differ {
        remark(scenario, format!("{} gives other futures prices; the first file's were used.", source.name));
    }
    cite(scenario, source);
    if let Some(limit) = listing.contracts.iter().find_map(|contract| contract.freeze) {
        offer_limit(scenario, source, limit);
    }
}

fn offer_limit(scenario: &mut Scenario, source: &Source, limit: Shares) {
    match scenario.freeze.filter(|_| scenario.origins.freeze != Origin::WorkedBack) {
        Some(kept) if kept == limit => {}
        Some(kept) => remark(
            scenario,
            format!("{} gives a freeze limit of {limit}; {kept}, from the first source, was used.", source.name),
        ),
        None => {
            (scenario.freeze, scenario.origins.freeze) = (Some(limit), Origin::Published);
            cite(scenario, source);
            let apart =
                source.date.zip(scenario.terms.ex_date.or(scenario.as_of)).map(|(a, b)| (a - b).num_days().abs());
            let from = format!("The freeze limit is from {}", source.cited());
            match apart.is_some_and(|days| days <= DAYS_A_LIMIT_LASTS) {
                true => remark(scenario, format!("{from}.")),
                false => warn(scenario, format!("{from}. Limits are reset about monthly, so it may be stale.")),
            }
        }
    }
}

fn offer_lots(scenario: &mut Scenario, source: &Source, lots: &[(Date, Shares)]) {
    let lot_in = |expiry: Date| lots.iter().find(|(month, _)| same_month(*month, expiry)).map(|&(_, lot)| lot);
    for expiry in scenario.expiries() {
        let known = scenario.contracts.iter().filter(|c| c.expiry == expiry).find_map(|c| c.lot);
        match (lot_in(expiry), known.or(scenario.lot.filter(|_| scenario.origins.lot != Origin::WorkedBack))) {
            (Some(lot), None) => {
                scenario.set_lot(Some(expiry), Some(lot), Origin::Published);
                cite(scenario, source);
            }
            (Some(lot), Some(kept)) if lot != kept => {
                remark(
                    scenario,
                    format!(
                        "{} gives a lot of {lot} for {}; {kept}, from the first source, was used.",
                        source.name,
                        day(expiry)
                    ),
                );
            }
            (None, None) => remark(scenario, format!("{} has no lot for the month of {}.", source.name, day(expiry))),
            _ => {}
        }
    }
    let lacks = |held: &Position| held.lot.is_none() && scenario.lot.is_none() && lot_in(held.expiry).is_some();
    if scenario.contracts.is_empty() && scenario.positions.iter().any(lacks) {
        Arc::make_mut(&mut scenario.positions).iter_mut().for_each(|held| held.lot = held.lot.or(lot_in(held.expiry)));
        cite(scenario, source);
    }
}

/// Fills what a scenario lacks from the files of lots, limits and schemes.
pub fn add_references(scenario: &mut Scenario, library: &Library) {
    let symbol = scenario.symbol.clone();
    for (source, content) in library.newest(Some) {
        match content {
            Content::Lots(lots) => lots.get(&symbol).into_iter().for_each(|lots| offer_lots(scenario, source, lots)),
            Content::Limits(limits) => {
                limits.get(&symbol).into_iter().for_each(|&limit| offer_limit(scenario, source, limit))
            }
            Content::Schemes(schemes) if scenario.scheme.is_none() && schemes.contains_key(&symbol) => {
                (scenario.scheme, scenario.origins.scheme) = (schemes.get(&symbol).copied(), Origin::Published);
                cite(scenario, source);
                remark(
                    scenario,
                    format!("The strike scheme is from {}; the exchange may set another for the ex-date.", source.name),
                );
            }
            _ => {}
        }
    }
}

/// Replaces a scenario's positions with those of the loaded books, if they hold any of its symbol.
pub fn add_positions(scenario: &mut Scenario, library: &Library) {
    let (symbol, expiries) = (scenario.symbol.clone(), scenario.expiries());
    let mut all: Option<Arc<Vec<Position>>> = None;
    for (source, book) in library.books().into_iter().rev() {
        let others = book.positions.iter().filter(|(other, _)| **other != symbol);
        let rows: usize = others.clone().map(|(_, positions)| positions.len()).sum();
        if rows > 0 {
            let names = some_of(others.map(|(other, _)| other.to_string()));
            remark(scenario, format!("Positions of other symbols in {}, left alone: {rows} ({names}).", source.name));
        }
        let Some(mut positions) = book.positions.get(&symbol).cloned() else { continue };
        if book.months_only {
            let listed = |held: &Position| expiries.iter().copied().find(|&expiry| same_month(expiry, held.expiry));
            if positions.iter().any(|held| listed(held).is_none()) {
                remark(
                    scenario,
                    format!("{} names only months, so expiry days are by rule, and assume no holiday.", source.name),
                );
            }
            Arc::make_mut(&mut positions).iter_mut().for_each(|held| held.expiry = listed(held).unwrap_or(held.expiry));
        }
        match &mut all {
            Some(all) => {
                Arc::make_mut(all).extend_from_slice(&positions);
                warn(
                    scenario,
                    format!(
                        "The positions in {} are added to those of another file: check that none is counted twice.",
                        source.name
                    ),
                );
            }
            None => all = Some(positions),
        }
        cite(scenario, source);
    }
    scenario.positions = all.unwrap_or_else(|| scenario.positions.clone());
}

/// Adds everything that the files have beside the contracts.
pub fn complete(mut scenario: Scenario, library: &Library) -> Scenario {
    // A scenario's own positions give way only to a book that was asked for by name.
    if scenario.positions.is_empty() || library.books().iter().any(|(source, _)| source.named) {
        add_positions(&mut scenario, library);
    }
    add_references(&mut scenario, library);
    scenario
}

/// An example takes a loaded book, but no lot or limit: those of another year would spoil it.
pub fn example(mut scenario: Scenario, library: &Library) -> Scenario {
    add_positions(&mut scenario, library);
    scenario
}

/// A scenario with these terms and all that the files say about its symbol.
pub fn from_files(mut scenario: Scenario, library: &Library) -> Scenario {
    add_contracts(&mut scenario, library);
    complete(scenario, library)
}
