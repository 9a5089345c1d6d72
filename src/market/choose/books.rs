//! Which books give the old positions, and which are reconciled with.

use std::collections::HashSet;

use super::{Choice, on_the_eve, speaks_of};
use crate::adjust::totals::Level;
use crate::market::days::Side;
use crate::market::{FileKind, LoadedSource, Request, Sources, Standing, Unread};
use crate::model::{Code, Date};
use crate::read::{Book, Content};

/// A book from later than this has too many trades in it to check an adjustment.
const DAYS_A_BOOK_IS_RECONCILED: i64 = 4;

pub fn book_of(dated: &LoadedSource) -> Option<&Book> {
    if let Content::Positions(book) = &dated.source.content { Some(book) } else { None }
}

/// Whether it is the clearing house's file of one action.
pub fn is_cleared(dated: &LoadedSource) -> bool {
    book_of(dated).is_some_and(|book| book.clearing.is_some())
}

fn accounts(dated: &LoadedSource) -> impl Iterator<Item = [&Code; 3]> {
    let positions = book_of(dated)
        .into_iter()
        .flat_map(|book| book.positions.values())
        .flat_map(|held| held.iter());
    positions.map(|held| Level::Client.key(held))
}

fn share_an_account(a: &LoadedSource, b: &LoadedSource) -> bool {
    let known: HashSet<_> = accounts(a).collect();
    accounts(b).any(|account| known.contains(&account))
}

/// Whether `newer` is a later day's book of some of the same accounts, so that the two must not be added up. The
/// clearing house has the same accounts as the desk, though perhaps under other codes.
pub fn supersedes(newer: &LoadedSource, older: &LoadedSource) -> bool {
    let is_later = newer.span.zip(older.span).is_some_and(|(new, old)| new.first > old.last);
    is_later && ((is_cleared(newer) && !is_cleared(older)) || share_an_account(newer, older))
}

fn day(dated: &LoadedSource) -> Option<Date> {
    dated.span.map(|span| span.first)
}

/// Which of the three codes its accounts have. Only books that agree in this can be told to have other accounts.
fn codes_given(dated: &LoadedSource) -> Option<[bool; 3]> {
    accounts(dated).next().map(|codes| codes.map(Option::is_some))
}

/// Moves to `used` each book that is another member's or branch's part of the same day: one of the same layout, whose
/// accounts are in no other part.
fn add_parts<'a>(
    used: &mut Vec<&'a LoadedSource>,
    others: &mut Vec<&'a LoadedSource>,
) -> Result<(), Unread> {
    for other in std::mem::take(others) {
        let is_alike = |part: &&&LoadedSource| {
            part.source.layout == other.source.layout && day(part) == day(other)
        };
        let parts: Vec<&&LoadedSource> = used.iter().filter(is_alike).collect();
        if day(other).is_some() && !parts.is_empty() {
            other.content()?;
            if parts.iter().all(|part| {
                codes_given(part) == codes_given(other) && !share_an_account(part, other)
            }) {
                used.push(other);
                continue;
            }
        }
        others.push(other);
    }
    Ok(())
}

/// The books for the eve, without those that have turned out to be of the ex-date or later.
pub fn books<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
    later: &[&LoadedSource],
) -> Result<Choice<'a>, Unread> {
    let may_be_old =
        |dated: &&LoadedSource| later.iter().all(|other| other.source.id != dated.source.id);
    let may_give = |dated: &&LoadedSource| request.may_take_from(&dated.source.id.file);
    let mut candidates: Vec<&LoadedSource> =
        sources.of_kind(FileKind::Book).filter(may_give).filter(may_be_old).collect();
    let last_cum_day = ex_date.map(|ex_date| sources.calendar().trading_day_before(ex_date));
    let is_of_the_eve = |dated: &&LoadedSource| {
        dated.likely_day >= last_cum_day
            && dated.likely_day < ex_date
            && dated.side_of(ex_date) == Side::Before
    };
    let of_the_eve: Vec<&LoadedSource> = candidates.iter().copied().filter(is_of_the_eve).collect();
    let is_alike = |a: &LoadedSource, b: &LoadedSource| {
        a.standing == b.standing && a.source.layout == b.source.layout
    };
    let gives_way = |dated: &mut &LoadedSource| {
        let is_unsure = dated.span.is_none()
            && dated.standing != Standing::Named
            && dated.likely_day >= ex_date;
        is_unsure && of_the_eve.iter().any(|sure| is_alike(sure, dated))
    };
    let changed_later = candidates.extract_if(.., gives_way).collect();
    let mut choice =
        on_the_eve(candidates, ex_date, |dated| speaks_of(dated, &request.symbol, None))?;
    add_parts(&mut choice.usable, &mut choice.rivals)?;
    // The clearing house's file holds the same positions as a folder's own book, and the two must not be added up.
    let has_symbol = |dated: &LoadedSource| {
        book_of(dated).is_some_and(|book| book.positions.contains_key(&request.symbol))
    };
    let is_current = |own: &LoadedSource| !choice.usable.iter().any(|other| supersedes(other, own));
    if choice.usable.iter().any(|dated| is_cleared(dated))
        && choice
            .usable
            .iter()
            .any(|dated| !is_cleared(dated) && has_symbol(dated) && is_current(dated))
    {
        let is_spare =
            |dated: &mut &LoadedSource| is_cleared(dated) && dated.standing != Standing::Named;
        choice.rivals.extend(choice.usable.extract_if(.., is_spare));
    }
    Ok(Choice { changed_later, ..choice })
}

#[derive(Default)]
pub struct LaterBooks<'a> {
    /// They are added up.
    pub used: Vec<&'a LoadedSource>,
    /// Others of the same day, or without one.
    pub unused: Vec<&'a LoadedSource>,
}

/// The books to reconcile with: those that were given for it, or else the first of the days after the ex-date.
/// `undated` are known to be later in another way, and `old` gave the positions.
pub fn later_books<'a>(
    sources: &'a Sources,
    request: &Request,
    ex_date: Option<Date>,
    undated: &[&'a LoadedSource],
    old: &[&LoadedSource],
) -> Result<LaterBooks<'a>, Unread> {
    let is_given = |dated: &LoadedSource| request.against.contains(&dated.source.id.file);
    let is_soon_after = |dated: &LoadedSource| {
        let days = dated.span.zip(ex_date).map(|(span, ex_date)| (span.first - ex_date).num_days());
        days.is_some_and(|days| (0..=DAYS_A_BOOK_IS_RECONCILED).contains(&days))
    };
    let is_later = |dated: &&LoadedSource| {
        let may_give =
            dated.standing != Standing::ToCompare && request.may_take_from(&dated.source.id.file);
        is_given(dated)
            || (may_give && is_soon_after(dated))
            || undated.iter().any(|one| one.source.id == dated.source.id)
    };
    let books = sources.all().iter().filter(|dated| dated.kind() == FileKind::Book);
    let mut unused: Vec<&LoadedSource> =
        books.filter(is_later).filter(|dated| speaks_of(dated, &request.symbol, None)).collect();
    let is_before =
        |dated: &LoadedSource| dated.span.is_some() && dated.side_of(ex_date) != Side::After;
    let rank = |dated: &LoadedSource| {
        let is_like_the_old = old.iter().any(|old| is_cleared(old) == is_cleared(dated));
        (
            !is_given(dated),
            is_before(dated),
            !is_like_the_old,
            day(dated).unwrap_or(Date::MAX),
            dated.standing,
        )
    };
    unused.sort_by_key(|dated| rank(dated));
    let Some(&best) = unused.first() else { return Ok(LaterBooks::default()) };
    let are_added_up = is_given(best) || best.standing == Standing::Named;
    let is_used = |other: &mut &LoadedSource| {
        other.source.id.file == best.source.id.file || (are_added_up && rank(other) == rank(best))
    };
    let mut used: Vec<&LoadedSource> = unused.extract_if(.., is_used).collect();
    used.iter().try_for_each(|dated| dated.content().map(drop))?;
    unused.retain(|other| {
        !is_before(other) && day(other).zip(day(best)).is_none_or(|(other, best)| other <= best)
    });
    if !is_given(best) {
        add_parts(&mut used, &mut unused)?;
    }
    Ok(LaterBooks { used, unused })
}
