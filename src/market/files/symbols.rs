//! Which symbols the files have.

use std::collections::BTreeSet;

use crate::market::{
    FileKind, FullSource, LoadedSource, Request, Sources, StartingPoint, UnreadFile, choose,
};
use crate::model::{Date, Rules, Symbol};
use crate::read::Content;

/// The symbols that a file shows to have contracts, positions, orders or a circular.
pub fn in_source(file: FullSource<'_>) -> Vec<&Symbol> {
    match file.content() {
        Content::Contracts(file) => file.listings.keys().collect(),
        Content::Positions(book) | Content::Orders(book) => book.positions.keys().collect(),
        Content::Circular(circular) => circular.symbol.iter().collect(),
        Content::Scenario(scenario) => vec![&scenario.symbol],
        // These files name shares that may have no contracts, or none at all.
        Content::Lots(_)
        | Content::Shares(_)
        | Content::Volatilities(_)
        | Content::ExposureRates(_)
        | Content::Limits(_)
        | Content::Schemes(_)
        | Content::Closes(_)
        | Content::Actions(_)
        | Content::Holidays(_)
        | Content::NewNames(_) => Vec::new(),
    }
}

/// The contract files that an ex-date would use. If all are later, the first of those is returned,
/// since its symbols must be refused and not overlooked.
pub fn contract_files(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<Vec<FullSource<'_>>, UnreadFile> {
    let chosen = choose::contracts_of_any_symbol(sources, ex_date)?;
    let mut files = chosen.usable;
    if files.is_empty()
        && let Some(first) = chosen.too_late.first()
    {
        files.push(first.read()?);
    }
    let Some(&best) = files.first() else { return Ok(files) };

    // A file of a few symbols says nothing about the others, so a folder's older ones count too.
    for other in sources.of_kind(FileKind::Contracts) {
        if other.is_named_by_user() != best.is_named_by_user() || other.is_broken() {
            continue;
        }
        if files.iter().any(|file| file.is_whole_market()) {
            break;
        }
        files.push(other.read()?);
    }
    Ok(files)
}

/// The books that an ex-date would use, or else the first later one.
pub fn books(sources: &Sources, ex_date: Option<Date>) -> Result<Vec<FullSource<'_>>, UnreadFile> {
    let books =
        choose::old_books(sources, sources.of_kind(FileKind::Book).collect(), None, ex_date)?;
    if !books.used.is_empty() {
        // The clearing house's files serve for the symbols that the desk's book lacks.
        let cleared = sources
            .fully_read(FileKind::Book)
            .filter(|book| book.is_clearing_file() && !book.is_named_by_user());
        return Ok(books.used.into_iter().chain(cleared).collect());
    }

    // If the right book is broken or missing, any other still shows which symbols need that
    // warning.
    let any = sources.of_kind(FileKind::Book).find(|book| !book.is_broken());
    let first = books.too_late.into_iter().find(|book| !book.is_broken()).or(any);
    first.into_iter().map(LoadedSource::read).collect()
}

/// The symbols with contracts.
pub fn listed(sources: &Sources, ex_date: Option<Date>) -> Result<BTreeSet<&Symbol>, UnreadFile> {
    Ok(contract_files(sources, ex_date)?.into_iter().flat_map(in_source).collect())
}

/// Whether any contract file that has been read has a symbol, also among the rows that it passed
/// over.
pub fn is_in_contracts(sources: &Sources, symbol: &Symbol) -> bool {
    sources.fully_read(FileKind::Contracts).any(|file| file.lists(symbol))
}

/// The symbols with positions.
pub fn held(sources: &Sources, ex_date: Option<Date>) -> Result<BTreeSet<&Symbol>, UnreadFile> {
    Ok(books(sources, ex_date)?.into_iter().flat_map(in_source).collect())
}

/// The files of open orders that an ex-date would use, or else a later one.
pub fn order_files(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<Vec<FullSource<'_>>, UnreadFile> {
    let any_symbol = Request::new(Symbol::any(), StartingPoint::Symbol, Rules::default());
    let files = choose::account_files(sources, &any_symbol, FileKind::Orders, ex_date)?;
    let later = files.too_late.and_then(|file| file.read().ok());
    Ok(files.used.into_iter().chain(later).collect())
}

/// The symbols with positions or open orders.
pub fn of_accounts(
    sources: &Sources,
    ex_date: Option<Date>,
) -> Result<BTreeSet<&Symbol>, UnreadFile> {
    let mut symbols = held(sources, ex_date)?;
    symbols.extend(order_files(sources, ex_date)?.into_iter().flat_map(in_source));
    Ok(symbols)
}

/// The symbols with contracts, positions or open orders.
pub fn all(sources: &Sources, ex_date: Option<Date>) -> Result<BTreeSet<&Symbol>, UnreadFile> {
    let mut symbols = listed(sources, ex_date)?;
    symbols.extend(of_accounts(sources, ex_date)?);
    Ok(symbols)
}

/// The few symbols in the files that `wanted` may be a slip for, the likeliest first.
pub fn similar(sources: &Sources, wanted: &str) -> Vec<String> {
    const MOST_SUGGESTED: usize = 3;

    let mut known: BTreeSet<&str> = BTreeSet::new();
    for file in sources.all().iter().filter_map(|loaded| loaded.read().ok()) {
        known.extend(in_source(file).into_iter().map(Symbol::as_str));
        known.extend(file.source().other_symbols.iter().map(String::as_str));
    }
    known.remove(wanted);

    // One typo is allowed, and another for every four letters. A part of a name counts as one.
    let most_typos = 1 + wanted.len() / 4;
    let mut similar = Vec::new();
    for other in known {
        let typos =
            if other.contains(wanted) { 1 } else { strsim::damerau_levenshtein(other, wanted) };
        if typos <= most_typos {
            similar.push((typos, other));
        }
    }

    similar.sort_unstable();
    similar.into_iter().take(MOST_SUGGESTED).map(|(_, other)| other.to_owned()).collect()
}
