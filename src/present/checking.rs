//! A preview against the circular, the later contracts and the later books that it has.

use super::preview::SymbolDoubt;
use super::{Preview, Status};
use crate::adjust::Rule;
use crate::adjust::check::{self, Check, CheckLine, LaterBook, LaterListing, Verdict};
use crate::job::{Cancelled, Progress};
use crate::model::{Grouping, InvalidValue};

impl Preview {
    /// The later books to compare with the old one. There are none if the old book cannot be used, or
    /// no book has a position. An ordinary dividend adjusts nothing, so after one a book is compared
    /// only if it has wrongly taken the dividend off its strikes.
    fn books_to_reconcile(&self) -> Vec<&LaterBook> {
        if !self.has_book || self.book_rows() == 0 || self.obstacle_to_positions().is_some() {
            return Vec::new();
        }

        let scenario = &self.scenario;
        let mut books: Vec<&LaterBook> = self.later_books.iter().collect();
        if let Some(dividend) = self.outcome.ordinary_listed_dividend(scenario) {
            books.retain(|book| check::has_dividend_off(scenario, dividend, book));
        }
        books
    }

    /// Whether the rule changes nothing, and there is no later book to reconcile either.
    pub fn is_left_alone(&self) -> bool {
        self.outcome.rule.changes_nothing() && self.books_to_reconcile().is_empty()
    }

    fn contracts_to_compare(&self) -> Option<&LaterListing> {
        if self.lacking_later_contracts().is_some() { None } else { self.later.as_ref() }
    }

    pub fn can_be_checked(&self) -> bool {
        let has_figures = self.printed.is_some() || self.contracts_to_compare().is_some();
        self.outcome.unready.is_none() && (has_figures || !self.books_to_reconcile().is_empty())
    }

    /// The status of an event that has an ex-date. Where there is a later book, this takes a pass
    /// over both books.
    pub fn status(&self) -> Option<Status> {
        self.scenario.terms.ex_date?;
        if self.later_books.is_empty() {
            return Some(Status::of(self, false));
        }

        let check = self.check(&Progress::default()).ok()?;
        Some(Status::of(self, check.is_some_and(|check| check.has(Verdict::Differs))))
    }

    /// The published figures, and later contracts and positions, against this result. `None` if there are none.
    pub fn check(&self, progress: &Progress) -> Result<Option<Check>, Cancelled> {
        if !self.can_be_checked() {
            return Ok(None);
        }

        let mut lines = self.reconcile_books(progress)?;
        if let Some(printed) = &self.printed {
            lines.extend(printed.lines().iter().cloned());
        }
        if let Some(later) = self.contracts_to_compare() {
            lines.extend(check::against_listed(&self.scenario, &self.outcome, later));
        }
        Ok(Some(Check::new(lines)))
    }

    fn reconcile_books(&self, progress: &Progress) -> Result<Vec<CheckLine>, Cancelled> {
        let books = self.books_to_reconcile();
        let mut lines = Vec::new();
        for book in &books {
            let mut of_book = check::against_book(&self.scenario, &self.outcome, book, progress)?;
            if books.len() > 1 {
                of_book.iter_mut().for_each(|line| line.name_its_book(&book.name));
            }

            // The first book's lines are taken over whole, to spare a large book a copy.
            if lines.is_empty() {
                lines = of_book;
            } else {
                lines.append(&mut of_book);
            }
        }
        Ok(lines)
    }

    /// Why a later book cannot be reconciled, where there is one.
    pub fn lacking_old_book(&self) -> Option<InvalidValue> {
        let later = &self.later_books.first()?.name;
        let symbol = &self.scenario.symbol;

        if let Some(obstacle) = self.obstacle_to_positions() {
            return Some(InvalidValue(format!("{symbol}: {obstacle}")));
        }
        if self.has_book {
            return None;
        }
        Some(InvalidValue(format!(
            "{symbol}: {later} has nothing to be compared with: add the book of the last cum day"
        )))
    }

    /// Why the file to compare with is of no use. After a merger that file rightly lacks the symbol.
    pub fn lacking_later_contracts(&self) -> Option<InvalidValue> {
        let later = self.later.as_ref()?;
        if !later.contracts.is_empty() || self.outcome.rule == Rule::Close {
            return None;
        }
        Some(InvalidValue(format!(
            "{}: it has no contracts of {}: give a file that has",
            later.name, self.scenario.symbol
        )))
    }

    /// The check for a command, where having nothing to compare with is an error.
    pub fn verify(&self) -> Result<Check, InvalidValue> {
        if let Some(why) = self.lacking_later_contracts().or_else(|| self.lacking_old_book()) {
            return Err(why);
        }
        let Ok(Some(check)) = self.check(&Progress::default()) else {
            return Err(self.why_there_is_no_check());
        };

        let has_a_verdict = check.has(Verdict::Agrees) || check.has(Verdict::Differs);
        if self.later.is_some() && !has_a_verdict {
            let why: Vec<String> =
                check.summary(Grouping::None).into_iter().map(|(_, text)| text).collect();
            return Err(InvalidValue(format!(
                "{}: {} Use files from nearer the ex-date",
                self.scenario.symbol,
                why.join(" ")
            )));
        }
        Ok(check)
    }

    fn why_there_is_no_check(&self) -> InvalidValue {
        if let Some(doubt) = self.doubts.iter().find(|doubt| doubt.code.is_unsafe()) {
            return InvalidValue(SymbolDoubt::new(self, doubt).to_string());
        }
        InvalidValue(format!(
            "{}: there is nothing to compare with: give a circular, or --against later contracts or a later book",
            self.scenario.symbol
        ))
    }
}
