//! A preview against the circular, the later contracts and the later books that it has.

use super::{Preview, Status};
use crate::adjust::Rule;
use crate::adjust::check::{self, Check, LaterBook, Listed, Verdict};
use crate::job::{Cancelled, Progress};
use crate::model::{Action, Grouping, Invalid};

impl Preview {
    /// The later books, unless the old one cannot be used or none has a position. After an ordinary
    /// dividend, only those that have it off their strikes.
    fn books_to_reconcile(&self) -> Vec<&LaterBook> {
        if !self.has_book || self.rows() == 0 || self.obstacle_to_positions().is_some() {
            return Vec::new();
        }
        let mut books: Vec<&LaterBook> = self.later_books.iter().collect();
        if let Some(dividend) = self.scenario.terms.action.as_ref().and_then(Action::dividend)
            && self.outcome.rule.changes_nothing()
            && self.scenario.terms.from_list
        {
            books.retain(|book| check::has_dividend_off(&self.scenario, dividend, book));
        }
        books
    }

    /// Whether nothing is adjusted, and no later book was adjusted all the same.
    pub fn is_left_alone(&self) -> bool {
        self.outcome.rule.changes_nothing() && self.books_to_reconcile().is_empty()
    }

    fn contracts_to_compare(&self) -> Option<&Listed> {
        if self.lacking_later_contracts().is_some() { None } else { self.later.as_ref() }
    }

    pub fn can_be_checked(&self) -> bool {
        let has_figures = self.printed.is_some() || self.contracts_to_compare().is_some();
        self.outcome.unready.is_none() && (has_figures || !self.books_to_reconcile().is_empty())
    }

    /// The status of an event that has a day. With a later book, this reconciles it.
    pub fn status(&self) -> Option<Status> {
        self.scenario.terms.ex_date?;
        let check = if self.later_books.is_empty() {
            None
        } else {
            self.check(&Progress::default()).ok()?
        };
        Some(Status::of(self, check.is_some_and(|check| check.has(Verdict::Differs))))
    }

    /// The published figures, and later contracts and positions, against this result. `None` if there are none.
    pub fn check(&self, progress: &Progress) -> Result<Option<Check>, Cancelled> {
        let (scenario, outcome) = (&self.scenario, &self.outcome);
        if !self.can_be_checked() {
            return Ok(None);
        }

        let (books, mut lines) = (self.books_to_reconcile(), Vec::new());
        for book in &books {
            let mut of_book = check::against_book(scenario, outcome, book, progress)?;
            if books.len() > 1 {
                of_book.iter_mut().for_each(|line| line.name_its_book(&book.name));
            }
            if lines.is_empty() { lines = of_book } else { lines.append(&mut of_book) }
        }

        lines.extend(self.printed.iter().flat_map(|printed| printed.lines()).cloned());
        if let Some(later) = self.contracts_to_compare() {
            lines.extend(check::against_listed(scenario, outcome, later));
        }
        Ok(Some(Check::new(lines)))
    }

    /// Why a later book cannot be reconciled, where there is one.
    pub fn lacking_old_book(&self) -> Option<Invalid> {
        let (later, symbol) = (&self.later_books.first()?.name, &self.scenario.symbol);
        match self.obstacle_to_positions() {
            Some(obstacle) => Some(Invalid(format!("{symbol}: {obstacle}"))),
            None if self.has_book => None,
            None => Some(Invalid(format!(
                "{symbol}: {later} has nothing to be compared with: add the book of the last cum day"
            ))),
        }
    }

    /// Why the file to compare with is of no use. After a merger it rightly lacks the symbol.
    pub fn lacking_later_contracts(&self) -> Option<Invalid> {
        let later = self
            .later
            .as_ref()
            .filter(|later| later.contracts.is_empty() && self.outcome.rule != Rule::Close)?;
        Some(Invalid(format!(
            "{}: it has no contracts of {}: give a file that has",
            later.name, self.scenario.symbol
        )))
    }

    /// The check for a command, where having nothing to compare with is an error.
    pub fn verify(&self) -> Result<Check, Invalid> {
        let symbol = &self.scenario.symbol;
        if let Some(why) = self.lacking_later_contracts().or_else(|| self.lacking_old_book()) {
            return Err(why);
        }
        let Ok(Some(check)) = self.check(&Progress::default()) else {
            if let Some(doubt) = self.doubts.iter().find(|doubt| doubt.code.is_unsafe()) {
                return Err(Invalid(format!("{symbol}: {}", doubt.text.trim_end_matches('.'))));
            }
            return Err(Invalid(format!(
                "{symbol}: there is nothing to compare with: give a circular, or --against later contracts or a later book"
            )));
        };
        if self.later.is_some() && !check.has(Verdict::Agrees) && !check.has(Verdict::Differs) {
            let why: Vec<String> =
                check.summary(Grouping::None).into_iter().map(|(_, text)| text).collect();
            return Err(Invalid(format!(
                "{symbol}: {} Use files from nearer the ex-date",
                why.join(" ")
            )));
        }
        Ok(check)
    }
}
