//! Books of the ex-date or later. They are reconciled with, and give no old position.

use std::sync::Arc;

use super::choose::{self, Choice, Lists, book_of};
use super::resolve::{Eve, Gives, without_books};
use super::{Edits, FileKind, Finding, LoadedSource, Obstacle, Request, Start, Unread, agenda};
use crate::adjust::Outcome;
use crate::adjust::check::{LaterBook, leaning};
use crate::read::{Book, Clearing};

impl<'a> Eve<'a> {
    /// The books for the eve. An undated one that holds the new contracts gives way, if another does not.
    pub fn old_books(&mut self) -> Result<Choice<'a>, Unread> {
        let first = choose::books(self.sources, self.request, self.ex_date, &[])?;
        first.changed_later.iter().for_each(|later| self.say(Finding::ChangedLater(later.cite())));
        self.undated_later_books.clone_from(&first.changed_later);
        let mut adjusted = self.adjusted_among(&first.usable)?;
        while !adjusted.is_empty() {
            let next = choose::books(self.sources, self.request, self.ex_date, &adjusted)?;
            if next.usable.is_empty() {
                break;
            }
            let more = self.adjusted_among(&next.usable)?;
            if more.is_empty() {
                adjusted.iter().for_each(|later| self.say(Finding::TakenAsLater(later.cite())));
                self.undated_later_books.extend(adjusted);
                return Ok(next);
            }
            adjusted.extend(more);
        }
        for used in first
            .usable
            .iter()
            .filter(|used| adjusted.iter().any(|one| one.source.id == used.source.id))
        {
            self.say(Finding::LooksAdjusted(used.cite()));
        }
        Ok(first)
    }

    fn adjusted_among(&self, books: &[&'a LoadedSource]) -> Result<Vec<&'a LoadedSource>, Unread> {
        let mut adjusted = Vec::new();
        for (dated, book) in books.iter().filter_map(|&dated| Some((dated, book_of(dated)?))) {
            if dated.span.is_none() && self.leaning_of(book)? > 0 {
                adjusted.push(dated);
            }
        }
        Ok(adjusted)
    }

    /// A book is of one day, so where there is a choice of books, the day's other symbols have a say too.
    fn leaning_of(&self, book: &Book) -> Result<i64, Unread> {
        let mut scenario = self.scenario.clone();
        self.edits.lay_over(&mut scenario, self.sources.calendar());
        let (outcome, symbol) = (Outcome::of(&scenario), &self.request.symbol);
        if outcome.rule.changes_nothing() {
            return Ok(0);
        }
        let mut lean =
            book.positions.get(symbol).map_or(0, |positions| leaning(positions, &outcome));
        let Some(ex_date) =
            self.ex_date.filter(|_| self.sources.of_kind(FileKind::Book).count() > 1)
        else {
            return Ok(lean);
        };
        for (_, other) in agenda::announced(self.sources, Lists::All, ex_date..=ex_date) {
            let Some(positions) = book.positions.get(&other).filter(|_| other != *symbol) else {
                continue;
            };
            let request = Request::new(other, Start::Event(Some(ex_date)), self.request.rules);
            let scenario = without_books(self.sources, &request, &Edits::default())?;
            lean += leaning(positions, &Outcome::of(&scenario));
        }
        Ok(lean)
    }

    pub fn add_later_book(&mut self) -> Result<(), Unread> {
        let (sources, request) = (self.sources, self.request);
        let has_own_book = request.own_scenario().is_some() && !self.scenario.positions.is_empty();
        let is_a_book = |dated: &LoadedSource| {
            dated.kind() == FileKind::Book && request.against.contains(&dated.source.id.file)
        };
        if self.books.is_empty() && !has_own_book && !sources.all().iter().any(is_a_book) {
            return Ok(());
        }
        let found = choose::later_books(
            sources,
            request,
            self.ex_date,
            &self.undated_later_books,
            &self.books,
        );
        let books = match found {
            Err(Unread { failure: Some(why), .. }) if request.against.is_empty() => {
                self.say(Finding::LaterUnread(why));
                return Ok(());
            }
            found => found?,
        };
        if let Some(used) = books.used.first().filter(|_| !books.unused.is_empty()) {
            let others = books.unused.iter().map(|other| other.cite()).collect();
            self.say(Finding::NotReconciled { used: used.cite(), others });
        }
        for from in books.used {
            let Some(book) = book_of(from).and_then(|book| self.reading_of(book)) else {
                self.say(Finding::LaterUnread(Obstacle::TwoReadings(from.cite()).to_string()));
                self.later_book = None;
                return Ok(());
            };
            self.take_later_book(from, book);
        }
        Ok(())
    }

    fn take_later_book(&mut self, from: &LoadedSource, book: &Book) {
        let symbol = &self.request.symbol;
        let mut positions = book.positions.get(symbol).cloned().unwrap_or_default();
        if book.months_only {
            self.give_expiry_days(from, &mut positions);
        }
        let values = match &book.clearing {
            Some(Clearing::Adjusted(values)) => values.get(symbol).cloned().map(Arc::new),
            _ => None,
        };
        for why in &from.source.warnings {
            self.say(Finding::BookInDoubt { source: from.cite(), why: why.clone() });
        }
        self.cite(from.cite(), Gives::LaterBook);
        self.findings.retain(|finding| *finding != Finding::TooLate(from.cite()));
        let Some(all) = &mut self.later_book else {
            let (name, days) =
                (from.source.name.clone(), from.span.map(|span| span.first..=span.last));
            self.later_book = Some(LaterBook { name, days, positions, values });
            return self.say(Finding::LaterBook(from.cite()));
        };
        all.name = format!("{} and {}", all.name, from.source.name);
        Arc::make_mut(&mut all.positions).extend_from_slice(&positions);
        all.values = all
            .values
            .take()
            .zip(values)
            .map(|(known, more)| Arc::new([&known[..], &more[..]].concat()));
        self.say(Finding::BooksAdded(from.cite()));
    }
}
