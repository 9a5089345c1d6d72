//! Changes of name. Every loaded file is read under the names of the newest day, so that a book, a
//! list and the contracts meet whichever name each was written with.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::adjust::compare::ContractsByToken;
use crate::market::{FileKind, FullSource, LoadedSource};
use crate::model::{Contract, Date, Symbol};
use crate::read::{Book, ClearingFile, Content, ContractFile, Listing, NewName};

/// Without tokens, fewer contracts could be another symbol's by chance.
const FEWEST_TO_TELL_WITHOUT_TOKENS: usize = 20;

/// Each name that a file may have, with the one that is used in its place.
pub type NamesInForce = BTreeMap<Symbol, Symbol>;

/// The names in force on `newest_day`, by the lists of changes and by the contracts that have been
/// read.
pub fn in_force(all: &[LoadedSource], newest_day: Option<Date>) -> NamesInForce {
    let mut changes = Vec::new();
    let mut contracts: Vec<FullSource> = Vec::new();
    for file in all.iter().filter_map(|loaded| loaded.read().ok()) {
        if let Content::NewNames(listed) = file.as_written() {
            changes.extend(listed.iter().cloned());
        }
        if file.kind() == FileKind::Contracts && file.span.is_some() {
            contracts.push(file);
        }
    }

    contracts.sort_by_key(|file| file.likely_day);
    for (before, after) in contracts.iter().zip(contracts.iter().skip(1)) {
        changes.extend(shown_by(*before, *after).unwrap_or_default());
    }
    changes.sort_by_key(|change| change.day);

    // An action list has even old events under the newest name. So a change that is still to come
    // on `newest_day` maps the new name to the old one.
    let (past, future): (Vec<NewName>, Vec<NewName>) = changes
        .into_iter()
        .partition(|change| newest_day.is_none_or(|newest| change.day <= newest));
    let mut names = NamesInForce::new();
    for NewName { old, new, .. } in past.into_iter().rev() {
        names.insert(old, names.get(&new).cloned().unwrap_or(new));
    }
    for NewName { old, new, .. } in future {
        names.insert(new, names.get(&old).cloned().unwrap_or(old));
    }

    // A name that has contracts today is in force, whoever had it before.
    let newest = contracts.last().and_then(|&file| contracts_as_written(file));
    names.retain(|name, used| {
        name != used && newest.is_none_or(|file| !file.listings.contains_key(name))
    });
    names
}

fn contracts_as_written(file: FullSource<'_>) -> Option<&ContractFile> {
    if let Content::Contracts(contracts) = file.as_written() { Some(contracts) } else { None }
}

/// The symbols that are gone from one file, and whose contracts the next has under a new name.
fn shown_by(before: FullSource, after: FullSource) -> Option<Vec<NewName>> {
    if !after.is_of_a_later_day_than(&before) {
        return None;
    }
    let day = after.first_day()?;
    let old = &contracts_as_written(before)?.listings;
    let new = &contracts_as_written(after)?.listings;
    let added: Vec<_> = new.iter().filter(|(symbol, _)| !old.contains_key(*symbol)).collect();

    let mut changes = Vec::new();
    for (gone, listings) in old.iter().filter(|(symbol, _)| !new.contains_key(*symbol)) {
        let heirs: Vec<_> =
            added.iter().filter(|(_, later)| any_lives_on(listings, later, day)).collect();
        if let [(heir, _)] = heirs.as_slice() {
            changes.push(NewName { old: gone.clone(), new: (*heir).clone(), day });
        }
    }
    Some(changes)
}

fn any_lives_on(old: &[Listing], later: &[Listing], day: Date) -> bool {
    old.iter().any(|old| later.iter().any(|new| live_on(&old.contracts, &new.contracts, day)))
}

/// Whether a file gives these contracts the exchange's tokens.
pub fn have_tokens(contracts: &[Contract]) -> bool {
    contracts.iter().any(|contract| contract.token.is_some())
}

/// Whether the contracts that had not expired by a day are among the later ones: over half of them
/// by token, or without tokens nine in ten by expiry, strike, type and lot.
fn live_on(old: &[Contract], later: &[Contract], day: Date) -> bool {
    let alive: Vec<&Contract> = old.iter().filter(|old| old.expiry >= day).collect();
    if have_tokens(old) && have_tokens(later) {
        let tokens = ContractsByToken::of(later);
        let kept = alive.iter().filter(|old| tokens.successor(old).is_some()).count();
        return kept * 2 > alive.len();
    }

    let later: BTreeSet<_> = later.iter().map(|new| (new.key(), new.lot)).collect();
    let kept = alive.iter().filter(|old| later.contains(&(old.key(), old.lot))).count();
    kept >= FEWEST_TO_TELL_WITHOUT_TOKENS && kept * 10 >= alive.len() * 9
}

/// The entries of `names` for the symbols that some content has.
pub fn used_in(content: &Content, names: &NamesInForce) -> NamesInForce {
    if names.is_empty() {
        return NamesInForce::new();
    }
    match content {
        Content::Contracts(file) => entries_for(file.listings.keys(), names),
        Content::Lots(lots) => entries_for(lots.keys(), names),
        Content::Limits(limits) => entries_for(limits.keys(), names),
        Content::Schemes(schemes) => entries_for(schemes.keys(), names),
        Content::Closes(closes) => entries_for(closes.keys(), names),
        Content::Actions(events) => entries_for(events.iter().map(|event| &event.symbol), names),
        Content::Positions(book) | Content::Orders(book) => {
            entries_for(book.positions.keys().chain(book.shares.keys()), names)
        }
        Content::Shares(held) => entries_for(held.keys(), names),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => {
            entries_for(rates.keys(), names)
        }
        Content::Circular(circular) => entries_for(circular.symbol.iter(), names),
        Content::Scenario(_) | Content::Holidays(_) | Content::NewNames(_) => NamesInForce::new(),
    }
}

fn entries_for<'a>(
    symbols: impl Iterator<Item = &'a Symbol>,
    names: &NamesInForce,
) -> NamesInForce {
    let entries = symbols.filter_map(|symbol| names.get_key_value(symbol));
    entries.map(|(written, used)| (written.clone(), used.clone())).collect()
}

/// Puts some content under the names in force.
pub fn rename(content: &mut Content, names: &NamesInForce) {
    match content {
        Content::Contracts(file) => rename_keys(&mut file.listings, names),
        Content::Lots(lots) => rename_keys(lots, names),
        Content::Limits(limits) => rename_keys(limits, names),
        Content::Schemes(schemes) => rename_keys(schemes, names),
        Content::Closes(closes) => rename_keys(closes, names),
        Content::Actions(events) => {
            events.iter_mut().for_each(|event| rename_symbol(&mut event.symbol, names));
            events.sort_by(|a, b| (a.ex_date, &a.symbol).cmp(&(b.ex_date, &b.symbol)));
        }
        Content::Positions(book) | Content::Orders(book) => rename_in_book(book, names),
        Content::Shares(held) => merge_keys(held, names, Extend::extend),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => rename_keys(rates, names),
        Content::Circular(circular) => {
            if let Some(symbol) = &mut circular.symbol {
                rename_symbol(symbol, names);
            }
        }
        Content::Scenario(_) | Content::Holidays(_) | Content::NewNames(_) => {}
    }
}

fn rename_symbol(symbol: &mut Symbol, names: &NamesInForce) {
    if let Some(new) = names.get(symbol) {
        symbol.clone_from(new);
    }
}

/// A book may have one share under both names.
fn rename_in_book(book: &mut Book, names: &NamesInForce) {
    for positions in [&mut book.positions, &mut book.samples] {
        merge_keys(positions, names, |kept, more| Arc::make_mut(kept).extend_from_slice(&more));
    }
    merge_keys(&mut book.levels, names, |kept, more| Arc::make_mut(kept).extend_from_slice(&more));
    merge_keys(&mut book.shares, names, Extend::extend);
    if let Some(ClearingFile::Adjusted(values)) = &mut book.clearing {
        merge_keys(values, names, Extend::extend);
    }
    if let Some(other) = &mut book.other_reading {
        rename_in_book(other, names);
    }
}

/// Moves each value to its new name, unless that name has a value already.
fn rename_keys<V>(map: &mut BTreeMap<Symbol, V>, names: &NamesInForce) {
    merge_keys(map, names, |_kept, _dropped| {});
}

/// Moves each value to its new name. Where that name has a value already, `join` adds to it.
fn merge_keys<V>(map: &mut BTreeMap<Symbol, V>, names: &NamesInForce, join: impl Fn(&mut V, V)) {
    for (old, new) in names {
        let Some(value) = map.remove(old) else { continue };
        if let Some(kept) = map.get_mut(new) {
            join(kept, value);
        } else {
            map.insert(new.clone(), value);
        }
    }
}
