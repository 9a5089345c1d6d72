//! Everything that has been loaded, and look-ups over it.

use std::collections::BTreeSet;

use chrono::Days;

use super::load::Loaded;
use crate::model::text::listed;
use crate::model::{Date, Invalid, Symbol};
use crate::read::circular::Circular;
use crate::read::{Book, Content, ContractFile, Event, Listing, Source, is_index};

#[derive(Debug, Default)]
pub struct Library {
    /// In the order they were loaded.
    pub sources: Vec<Source>,
    pub skipped: Vec<String>,
}

/// A file's trade date, or for an undated list, a day in the weeks before its first expiry.
pub fn vintage(source: &Source, listing: &Listing) -> Option<Date> {
    source.date.or_else(|| listing.contracts.first()?.expiry.checked_sub_days(Days::new(15)))
}

impl Library {
    /// Takes in what was read. The errors are the caller's to show.
    pub fn add(&mut self, loaded: Loaded) -> Vec<String> {
        self.sources.retain(|old| !loaded.sources.iter().any(|new| (&new.name, new.layout) == (&old.name, old.layout)));
        self.sources.extend(loaded.sources);
        self.skipped.retain(|old| !loaded.skipped.contains(old));
        self.skipped.extend(loaded.skipped);
        loaded.errors
    }

    /// What each source of one kind holds, the newest first; among equals, the last loaded first.
    pub fn newest<'a, T>(&'a self, pick: impl Fn(&'a Content) -> Option<T>) -> Vec<(&'a Source, T)> {
        let mut found: Vec<(&Source, T)> =
            self.sources.iter().rev().filter_map(|s| Some((s, pick(&s.content)?))).collect();
        found.sort_by_key(|(source, _)| std::cmp::Reverse(source.date.unwrap_or(Date::MAX)));
        found
    }

    pub fn contract_files(&self) -> Vec<(&Source, &ContractFile)> {
        self.newest(|content| if let Content::Contracts(file) = content { Some(file) } else { None })
    }

    pub fn action_lists(&self) -> Vec<(&Source, &Vec<Event>)> {
        self.newest(|content| if let Content::Actions(events) = content { Some(events) } else { None })
    }

    pub fn books(&self) -> Vec<(&Source, &Book)> {
        self.newest(|content| if let Content::Positions(book) = content { Some(book) } else { None })
    }

    pub fn circulars(&self) -> Vec<(&Source, &Circular)> {
        self.newest(|content| if let Content::Circular(circular) = content { Some(&**circular) } else { None })
    }

    /// The files that list a symbol, the best first: from before the ex-date, then the newest. A file
    /// of only the day's traded contracts gives way to a full one up to a week older.
    pub fn listings(&self, symbol: &Symbol, ex_date: Option<Date>) -> Vec<(&Source, &Listing)> {
        let files = self.contract_files().into_iter();
        let mut found: Vec<_> = files
            .filter_map(|(source, file)| {
                Some((source, file.listings.get(symbol)?.iter().min_by_key(|listing| listing.exchange)?, file.partial))
            })
            .collect();
        found.sort_by_key(|&(source, listing, partial)| {
            let date = vintage(source, listing);
            let is_before = ex_date.is_none_or(|ex_date| date.is_some_and(|date| date < ex_date));
            std::cmp::Reverse((
                is_before,
                date.and_then(|date| date.checked_sub_days(Days::new(if partial { 8 } else { 0 }))),
            ))
        });
        found.into_iter().map(|(source, listing, _)| (source, listing)).collect()
    }

    pub fn listed_symbols(&self) -> BTreeSet<&Symbol> {
        self.contract_files().into_iter().flat_map(|(_, file)| file.listings.keys()).collect()
    }

    pub fn held_symbols(&self) -> BTreeSet<&Symbol> {
        self.books().into_iter().flat_map(|(_, book)| book.positions.keys()).collect()
    }

    pub fn all_symbols(&self) -> BTreeSet<&Symbol> {
        self.listed_symbols().union(&self.held_symbols()).copied().collect()
    }

    /// Whether it is among `all_symbols`, told without gathering them.
    pub fn has(&self, symbol: &Symbol) -> bool {
        self.contract_files().iter().any(|(_, file)| file.listings.contains_key(symbol))
            || self.books().iter().any(|(_, book)| book.positions.contains_key(symbol))
    }

    /// The error for a symbol that no file has, with the nearest that one does.
    pub fn unknown(&self, symbol: &Symbol) -> Invalid {
        let wanted = symbol.as_str();
        if is_index(wanted) {
            return Invalid(format!(
                "{symbol} is an index, and index contracts are never adjusted: give a stock's symbol"
            ));
        }
        let described = self.sources.iter().filter_map(|source| match &source.content {
            Content::Circular(circular) => circular.symbol.as_ref(),
            Content::Scenario(scenario) => Some(&scenario.symbol),
            _ => None,
        });
        let passed_over = self.sources.iter().flat_map(|source| &source.other_symbols).map(String::as_str);
        let known: BTreeSet<&str> =
            self.all_symbols().into_iter().chain(described).map(Symbol::as_str).chain(passed_over).collect();
        let distance =
            |other: &str| if other.contains(wanted) { 1 } else { strsim::damerau_levenshtein(other, wanted) };
        let mut near: Vec<(usize, &str)> = known.into_iter().map(|other| (distance(other), other)).collect();
        near.sort_unstable();
        let near = near.into_iter().take_while(|&(distance, _)| distance <= 1 + wanted.len() / 4).take(3);
        let hint = match near.map(|(_, other)| other.to_owned()).collect::<Vec<_>>() {
            near if near.is_empty() => "check the symbol, or list them all with exdate contracts".to_owned(),
            near => format!("did you mean {}?", listed(&near, "or")),
        };
        Invalid(format!("no file has contracts of {symbol}: {hint}"))
    }
}
