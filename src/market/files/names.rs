//! Changes of name. Every loaded file is read under the names of the newest day, so that a book, a
//! list and the contracts meet whichever name each was written with.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::adjust::compare::Tokens;
use crate::market::{FileKind, FullSource, LoadedSource};
use crate::model::{Contract, Date, Symbol};
use crate::read::{Book, Clearing, Content, ContractFile, NewName};

/// Without tokens, fewer contracts could be another symbol's by chance.
const FEWEST_TO_TELL_WITHOUT_TOKENS: usize = 20;

/// Each name that a file may have, with the one that is used in its place.
pub type Names = BTreeMap<Symbol, Symbol>;

/// The names in force on `newest_day`, by the lists of changes and by the contracts that have been read.
pub fn in_force(all: &[LoadedSource], newest_day: Option<Date>) -> Names {
    let read = || all.iter().filter_map(|loaded| loaded.read().ok());
    let mut contracts: Vec<FullSource> =
        read().filter(|file| file.kind() == FileKind::Contracts && file.span.is_some()).collect();
    contracts.sort_by_key(|file| file.likely_day);

    let mut changes = Vec::new();
    for file in read() {
        if let Content::NewNames(listed) = file.as_written() {
            changes.extend(listed.iter().cloned());
        }
    }
    for (before, after) in contracts.iter().zip(contracts.iter().skip(1)) {
        changes.extend(shown_by(*before, *after).unwrap_or_default());
    }
    changes.sort_by_key(|change| change.day);

    // A list files old events under the newest name, so a later change is read backwards.
    let (past, future): (Vec<NewName>, Vec<NewName>) = changes
        .into_iter()
        .partition(|change| newest_day.is_none_or(|newest| change.day <= newest));
    let mut names = Names::new();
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
    let (old, new) =
        (&contracts_as_written(before)?.listings, &contracts_as_written(after)?.listings);
    let day = after.first_day().filter(|_| after.is_of_a_later_day_than(&before))?;
    let come: Vec<_> = new.iter().filter(|(symbol, _)| !old.contains_key(*symbol)).collect();

    let mut changes = Vec::new();
    for (gone, listings) in old.iter().filter(|(symbol, _)| !new.contains_key(*symbol)) {
        let heirs = come.iter().filter(|(_, later)| {
            listings
                .iter()
                .any(|old| later.iter().any(|new| live_on(&old.contracts, &new.contracts, day)))
        });
        if let [(heir, _)] = heirs.collect::<Vec<_>>().as_slice() {
            changes.push(NewName { old: gone.clone(), new: (*heir).clone(), day });
        }
    }
    Some(changes)
}

/// Whether most contracts that had not expired by a day are among the later ones.
fn live_on(old: &[Contract], later: &[Contract], day: Date) -> bool {
    let alive: Vec<&Contract> = old.iter().filter(|old| old.expiry >= day).collect();
    let has_token = |contract: &Contract| contract.token.is_some();
    if old.iter().any(has_token) && later.iter().any(has_token) {
        let tokens = Tokens::of(later);
        let kept = alive.iter().filter(|old| tokens.successor(old).is_some()).count();
        return kept * 2 > alive.len();
    }

    let later: BTreeSet<_> = later.iter().map(|new| (new.key(), new.lot)).collect();
    let kept = alive.iter().filter(|old| later.contains(&(old.key(), old.lot))).count();
    kept >= FEWEST_TO_TELL_WITHOUT_TOKENS && kept * 10 >= alive.len() * 9
}

/// Those of the names that some content has.
pub fn used_in(content: &Content, names: &Names) -> Names {
    let mut used = Names::new();
    let mut see =
        |symbol: &Symbol| used.extend(names.get(symbol).map(|new| (symbol.clone(), new.clone())));
    match content {
        _ if names.is_empty() => {}
        Content::Contracts(file) => file.listings.keys().for_each(see),
        Content::Lots(lots) => lots.keys().for_each(see),
        Content::Limits(limits) => limits.keys().for_each(see),
        Content::Schemes(schemes) => schemes.keys().for_each(see),
        Content::Closes(closes) => closes.keys().for_each(see),
        Content::Actions(events) => events.iter().for_each(|event| see(&event.symbol)),
        Content::Positions(book) | Content::Orders(book) => {
            book.positions.keys().chain(book.shares.keys()).for_each(see)
        }
        Content::Shares(held) => held.keys().for_each(see),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => rates.keys().for_each(see),
        Content::Circular(circular) => circular.symbol.iter().for_each(see),
        Content::Scenario(_) | Content::Holidays(_) | Content::NewNames(_) => {}
    }
    used
}

pub fn rename(content: &mut Content, names: &Names) {
    let renamed = |symbol: &mut Symbol| {
        if let Some(new) = names.get(symbol) {
            symbol.clone_from(new);
        }
    };
    match content {
        Content::Contracts(file) => move_keys(&mut file.listings, names, |_, _| {}),
        Content::Lots(lots) => move_keys(lots, names, |_, _| {}),
        Content::Limits(limits) => move_keys(limits, names, |_, _| {}),
        Content::Schemes(schemes) => move_keys(schemes, names, |_, _| {}),
        Content::Closes(closes) => move_keys(closes, names, |_, _| {}),
        Content::Actions(events) => {
            events.iter_mut().for_each(|event| renamed(&mut event.symbol));
            events.sort_by(|a, b| (a.ex_date, &a.symbol).cmp(&(b.ex_date, &b.symbol)));
        }
        Content::Positions(book) | Content::Orders(book) => rename_in_book(book, names),
        Content::Shares(held) => move_keys(held, names, Extend::extend),
        Content::Volatilities(rates) | Content::ExposureRates(rates) => {
            move_keys(rates, names, |_, _| {})
        }
        Content::Circular(circular) => circular.symbol.iter_mut().for_each(renamed),
        Content::Scenario(_) | Content::Holidays(_) | Content::NewNames(_) => {}
    }
}

/// A book may have one share under both names.
fn rename_in_book(book: &mut Book, names: &Names) {
    for positions in [&mut book.positions, &mut book.samples] {
        move_keys(positions, names, |kept, more| Arc::make_mut(kept).extend_from_slice(&more));
    }
    move_keys(&mut book.levels, names, Extend::extend);
    move_keys(&mut book.shares, names, Extend::extend);
    if let Some(Clearing::Adjusted(values)) = &mut book.clearing {
        move_keys(values, names, Extend::extend);
    }
    if let Some(other) = &mut book.other_reading {
        rename_in_book(other, names);
    }
}

/// `join` is given what stands under the new name already, and what comes to it.
fn move_keys<V>(map: &mut BTreeMap<Symbol, V>, names: &Names, join: impl Fn(&mut V, V)) {
    for (old, new) in names {
        let Some(value) = map.remove(old) else { continue };
        match map.get_mut(new) {
            Some(kept) => join(kept, value),
            None => drop(map.insert(new.clone(), value)),
        }
    }
}
