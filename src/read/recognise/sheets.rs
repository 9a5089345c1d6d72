//! Joins the sheets of one workbook, such as futures and options, or one for each expiry.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use crate::model::text::quoted;
use crate::model::{AccountCode, Contract, Date, OptionType, Position, Price};
use crate::read::columns::Heading;
use crate::read::fault::Fault;
use crate::read::source::{Book, Content, ContractFile, Source};
use crate::read::values::date;

/// Joins each sheet to an earlier one that it continues. Sheets that list the same contract or holding stay apart:
/// they may be two days' lists, or two accounts' books. Two sheets that may be views of one book are an error.
pub fn joined(sources: Vec<Source>) -> Result<Vec<Source>, Fault> {
    for (at, later) in sources.iter().enumerate() {
        for earlier in sources.iter().take(at) {
            refuse_two_views_of_one_book(earlier, later)?;
        }
    }

    let mut joined: Vec<Source> = Vec::new();
    for source in sources {
        match joined.iter_mut().find(|earlier| continues(earlier, &source)) {
            Some(earlier) => append(earlier, source),
            None => joined.push(source),
        }
    }
    Ok(joined)
}

fn title(source: &Source) -> &str {
    source
        .column_question
        .as_ref()
        .and_then(|columns| columns.start.sheet_title())
        .unwrap_or_default()
}

/// Books are added up, so two views of one book, such as the day's and the net, would count a position twice.
fn refuse_two_views_of_one_book(earlier: &Source, later: &Source) -> Result<(), Fault> {
    let (Content::Positions(a), Content::Positions(b)) = (&earlier.content, &later.content) else {
        return Ok(());
    };
    if are_of_two_days(earlier, later) {
        return Ok(());
    }

    let [view, later_view] = [earlier, later].map(|source| Heading::new(title(source)).view());
    let is_dated =
        [earlier, later].into_iter().any(|source| date::in_name(title(source)).is_some());
    let are_two_views = !view.is_empty() && !later_view.is_empty() && view != later_view;
    let are_two_days = match (day_in_title(earlier, a), day_in_title(later, b)) {
        (Some(day), Some(later_day)) => day != later_day,
        _ => false,
    };
    // A shared holding suggests one book only if a sheet names clients, or a title has a date or a word such as Net.
    // Otherwise the sheets are two accounts.
    let may_be_one_book = names_clients(a)
        || names_clients(b)
        || is_dated
        || !view.is_empty()
        || !later_view.is_empty();

    if are_two_views || are_two_days || (may_be_one_book && share_a_holding(a, b)) {
        return Err(Fault::new(format!(
            "the sheets {} and {} may be two views of one book, by their names or the positions that they share: hide or delete one",
            quoted(title(earlier)),
            quoted(title(later))
        )));
    }
    Ok(())
}

/// The day of a sheet's positions, by its title. A title may instead give their expiry, or a client's code that only
/// looks like a date, such as `10012001`.
fn day_in_title(source: &Source, book: &Book) -> Option<Date> {
    const MOST_DAYS_TO_EXPIRY: i64 = 100;

    let day = date::in_name(title(source))?;
    let positions = book.positions.values().flat_map(|positions| positions.iter());
    let days_left = positions.map(|held| (held.expiry - day).num_days()).min()?;
    (1..=MOST_DAYS_TO_EXPIRY).contains(&days_left).then_some(day)
}

fn names_clients(book: &Book) -> bool {
    book.positions.values().any(|positions| positions.iter().any(|held| held.client.is_some()))
}

fn are_of_two_days(earlier: &Source, later: &Source) -> bool {
    let (first_days, later_days) = (&earlier.clues.stated, &later.clues.stated);
    !first_days.is_empty() && !later_days.is_empty() && first_days != later_days
}

/// Whether a later sheet holds more of what an earlier one does, and nothing of it again.
fn continues(earlier: &Source, later: &Source) -> bool {
    if are_of_two_days(earlier, later) {
        return false;
    }

    match (&earlier.content, &later.content) {
        (Content::Contracts(a), Content::Contracts(b)) => {
            earlier.layout == later.layout && !share_a_contract(a, b)
        }
        (Content::Positions(a), Content::Positions(b)) => {
            let read_one_way = a.other_reading.is_none() && b.other_reading.is_none();
            read_one_way
                && a.clearing.is_none()
                && b.clearing.is_none()
                && a.has_expiries_by_rule == b.has_expiries_by_rule
                && !share_a_holding(a, b)
        }
        (Content::Actions(a), Content::Actions(b)) => {
            let known: HashSet<_> = a.iter().map(|event| (&event.symbol, event.ex_date)).collect();
            !b.iter().any(|event| known.contains(&(&event.symbol, event.ex_date)))
        }
        (Content::Limits(a), Content::Limits(b)) => !b.keys().any(|symbol| a.contains_key(symbol)),
        _ => false,
    }
}

fn share_a_contract(a: &ContractFile, b: &ContractFile) -> bool {
    let mut known = BTreeSet::new();
    for (symbol, listings) in &a.listings {
        for listing in listings {
            known.extend(
                listing.contracts.iter().map(|contract| (symbol, listing.exchange, contract.key())),
            );
        }
    }

    b.listings.iter().any(|(symbol, listings)| {
        listings.iter().any(|listing| {
            let mut keys = listing.contracts.iter().map(Contract::key);
            keys.any(|key| known.contains(&(symbol, listing.exchange, key)))
        })
    })
}

/// What makes two positions of one symbol the same holding, whatever their quantities.
#[derive(PartialEq, Eq, Hash)]
struct HoldingKey<'a> {
    client: Option<&'a AccountCode>,
    expiry: Date,
    option_type: OptionType,
    strike: Option<Price>,
}

impl<'a> HoldingKey<'a> {
    fn of_any_client(held: &'a Position) -> Self {
        Self {
            client: None,
            expiry: held.expiry,
            option_type: held.option_type,
            strike: held.strike,
        }
    }

    fn of_its_client(held: &'a Position) -> Self {
        Self { client: Some(&held.client), ..Self::of_any_client(held) }
    }
}

fn share_a_holding(a: &Book, b: &Book) -> bool {
    // A sheet without clients may be the summary of one with them.
    let key = if names_clients(a) && names_clients(b) {
        HoldingKey::of_its_client
    } else {
        HoldingKey::of_any_client
    };

    a.positions.iter().any(|(symbol, positions)| {
        let Some(others) = b.positions.get(symbol) else { return false };
        let known: HashSet<_> = positions.iter().map(key).collect();
        others.iter().any(|held| known.contains(&key(held)))
    })
}

fn append(source: &mut Source, more: Source) {
    match (&mut source.content, more.content) {
        (Content::Contracts(file), Content::Contracts(more)) => append_contracts(file, more),
        (Content::Positions(book), Content::Positions(more)) => append_book(book, more),
        (Content::Actions(events), Content::Actions(more)) => {
            events.extend(more);
            events.sort_by(|a, b| (a.ex_date, &a.symbol).cmp(&(b.ex_date, &b.symbol)));
        }
        (Content::Limits(limits), Content::Limits(more)) => limits.extend(more),
        _ => {}
    }

    source.rows += more.rows;
    for (why, rows) in more.skipped {
        *source.skipped.entry(why).or_default() += rows;
    }
    add_new(&mut source.notes, more.notes);
    add_new(&mut source.warnings, more.warnings);
    add_new(&mut source.unused_columns, more.unused_columns);
    source.other_symbols.extend(more.other_symbols);

    source.clues.stated.extend(more.clues.stated);
    source.clues.expiries.extend(more.clues.expiries);
    source.clues.latest_start = source.clues.latest_start.max(more.clues.latest_start);
}

fn add_new(known: &mut Vec<String>, more: Vec<String>) {
    for text in more {
        if !known.contains(&text) {
            known.push(text);
        }
    }
}

fn append_book(book: &mut Book, more: Book) {
    book.without_year.extend(more.without_year);
    for (symbol, shares) in more.shares {
        book.shares.entry(symbol).or_default().extend(shares);
    }
    for (symbol, positions) in more.positions {
        Arc::make_mut(book.positions.entry(symbol).or_default()).extend_from_slice(&positions);
    }
}

fn append_contracts(file: &mut ContractFile, more: ContractFile) {
    for (symbol, more_listings) in more.listings {
        let listings = file.listings.entry(symbol).or_default();
        for more in more_listings {
            let Some(listing) =
                listings.iter_mut().find(|listing| listing.exchange == more.exchange)
            else {
                listings.push(more);
                continue;
            };
            listing.contracts.extend(more.contracts);
            listing.contracts.sort_by_key(Contract::key);
            listing.share_price = listing.share_price.or(more.share_price);
            listing.ends_on = listing.ends_on.max(more.ends_on);
        }
    }
}
