//! Which symbols the files have.

use std::collections::BTreeSet;

use super::{FileKind, LoadedSource, Sources, Unread, choose};
use crate::model::text::listed;
use crate::model::{Date, Invalid, Symbol};
use crate::read::{Content, is_index};

pub(super) fn in_source(dated: &LoadedSource) -> Vec<&Symbol> {
    match &dated.source.content {
        Content::Contracts(file) => file.listings.keys().collect(),
        Content::Positions(book) => book.positions.keys().collect(),
        Content::Circular(circular) => circular.symbol.iter().collect(),
        Content::Scenario(scenario) => vec![&scenario.symbol],
        _ => Vec::new(),
    }
}

/// The contract files, or the books, that an ex-date would use. If all are later, the first of those, since its
/// symbols must be refused and not overlooked.
pub(super) fn files(
    sources: &Sources,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<Vec<&LoadedSource>, Unread> {
    let mut choice = choose::for_any_symbol(sources, kind, ex_date)?;
    if let Some(&first) = choice.too_late.first().filter(|_| choice.usable.is_empty()) {
        first.content()?;
        choice.usable.push(first);
    }
    // A file of a few symbols says nothing about the others, so a folder's older ones count too.
    if kind == FileKind::Contracts
        && !choice.usable.iter().any(|dated| choose::is_whole_market(dated))
    {
        let standing = choice.usable.first().map(|dated| dated.standing);
        for dated in sources.of_kind(kind).filter(|dated| Some(dated.standing) == standing) {
            dated.content()?;
            choice.usable.push(dated);
            if choose::is_whole_market(dated) {
                break;
            }
        }
    }
    Ok(choice.usable)
}

pub fn of(
    sources: &Sources,
    kind: FileKind,
    ex_date: Option<Date>,
) -> Result<BTreeSet<&Symbol>, Unread> {
    Ok(files(sources, kind, ex_date)?.into_iter().flat_map(in_source).collect())
}

/// Those with contracts or positions.
pub fn all(sources: &Sources, ex_date: Option<Date>) -> Result<BTreeSet<&Symbol>, Unread> {
    let mut symbols = of(sources, FileKind::Contracts, ex_date)?;
    symbols.extend(of(sources, FileKind::Book, ex_date)?);
    Ok(symbols)
}

/// The error for a symbol that no file has, with the nearest that one does.
pub fn unknown(sources: &Sources, symbol: &Symbol) -> Invalid {
    let wanted = symbol.as_str();
    if is_index(wanted) {
        return Invalid(format!(
            "{symbol} is an index, and index contracts are never adjusted: give a stock's symbol"
        ));
    }
    let passed_over =
        sources.all().iter().flat_map(|dated| &dated.source.other_symbols).map(String::as_str);
    let known: BTreeSet<&str> =
        sources.all().iter().flat_map(in_source).map(Symbol::as_str).chain(passed_over).collect();
    let distance = |other: &str| {
        if other.contains(wanted) { 1 } else { strsim::damerau_levenshtein(other, wanted) }
    };
    let others = known.into_iter().filter(|&other| other != wanted);
    let mut near: Vec<(usize, &str)> = others.map(|other| (distance(other), other)).collect();
    near.sort_unstable();
    let near =
        near.into_iter().take_while(|&(distance, _)| distance <= 1 + wanted.len() / 4).take(3);
    let near: Vec<String> = near.map(|(_, other)| other.to_owned()).collect();
    let hint = if near.is_empty() {
        "check the symbol, or list them all with exdate contracts".to_owned()
    } else {
        format!("did you mean {}?", listed(&near, "or"))
    };
    Invalid(format!("no file has contracts of {symbol}: {hint}"))
}
