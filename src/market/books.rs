//! A symbol's positions on the eve, from the loaded books.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::choose::{Choice, book_of, is_cleared, supersedes};
use super::earlier::{Bridge, Carrying};
use super::resolve::{Eve, Gives};
use super::{Finding, LoadedSource, Obstacle, Standing, Start, Unread};
use crate::model::calendar::same_month;
use crate::model::text::first_of;
use crate::model::{Date, Position, Scenario, Shares};
use crate::read::Book;

type Positions = Arc<Vec<Position>>;

impl Eve<'_> {
    pub fn add_books(&mut self) -> Result<(), Unread> {
        let holds_own = !self.scenario.positions.is_empty() && !self.edits.uses_opened_book();
        let Choice { mut usable, too_late, rivals, .. } = self.old_books()?;
        let has_symbol = |dated: &&&LoadedSource| {
            book_of(dated).is_some_and(|book| book.positions.contains_key(&self.request.symbol))
        };
        if holds_own && self.request.own_scenario().is_some() {
            let unused: Vec<_> = usable
                .iter()
                .chain(&too_late)
                .filter(has_symbol)
                .map(|dated| dated.cite())
                .collect();
            unused.into_iter().for_each(|source| self.say(Finding::ScenarioKeepsBook(source)));
            return Ok(());
        }
        // A circular's example positions give way only to a book that was asked for by name.
        if holds_own && !matches!(self.request.start, Start::Example(_)) {
            usable.retain(|dated| dated.standing == Standing::Named);
        }
        let is_missed = |dated: &&&LoadedSource| {
            dated.standing == Standing::Named || (usable.is_empty() && !holds_own)
        };
        for missed in
            too_late.iter().filter(is_missed).take(if usable.is_empty() { 1 } else { usize::MAX })
        {
            missed.content()?;
            if !has_symbol(&missed) {
                continue;
            }
            if usable.is_empty() {
                self.scenario.positions = Arc::default();
                return self.refuse(missed);
            }
            self.findings.push(Finding::TooLate(missed.cite()));
        }
        self.take_books(&usable, &rivals)?;
        self.books = usable;
        Ok(())
    }

    fn take_books(
        &mut self,
        usable: &[&LoadedSource],
        rivals: &[&LoadedSource],
    ) -> Result<(), Unread> {
        let mut books = usable.to_vec();
        books.sort_by_key(|dated| &dated.source.id);
        let mut all: Option<Positions> = None;
        for from in books {
            if let Some(newer) = usable.iter().find(|newer| supersedes(newer, from)) {
                self.say(Finding::BookSuperseded { source: from.cite(), by: newer.cite() });
                continue;
            }
            self.mention_other_books(from, rivals);
            let Some(positions) = self.positions_in(from)? else { continue };
            match &mut all {
                Some(all) => {
                    Arc::make_mut(all).extend_from_slice(&positions);
                    self.say(Finding::BooksAdded(from.cite()));
                }
                None => all = Some(positions),
            }
        }
        if let Some(all) = all {
            self.scenario.positions = all;
        }
        Ok(())
    }

    /// A folder's other books are earlier days' if this one is surely newer. Otherwise they may be other desks'.
    fn mention_other_books(&mut self, used: &LoadedSource, rivals: &[&LoadedSource]) {
        let is_alike = |other: &&&LoadedSource| {
            other.source.layout == used.source.layout || (is_cleared(other) && !is_cleared(used))
        };
        let others: Vec<&&LoadedSource> = rivals.iter().filter(is_alike).collect();
        let is_older = |other: &&&LoadedSource| {
            used.span.zip(other.span).is_some_and(|(new, old)| new.first > old.last)
        };
        if !others.is_empty() {
            let in_doubt = !others.iter().all(is_older);
            let others = others.iter().map(|other| other.cite()).collect();
            self.say(Finding::OtherBooks { used: used.cite(), others, in_doubt });
        }
    }

    /// One book's positions in the symbol, as they stand on the eve.
    fn positions_in(&mut self, from: &LoadedSource) -> Result<Option<Positions>, Unread> {
        let (Some(book), symbol) = (book_of(from), &self.request.symbol) else { return Ok(None) };
        for why in &from.source.warnings {
            self.say(Finding::BookInDoubt { source: from.cite(), why: why.clone() });
        }
        let positions = (from.source.rows as usize)
            .saturating_sub(book.positions.get(symbol).map_or(0, |own| own.len()));
        if positions > 0 {
            let count = book.positions.len() - usize::from(book.positions.contains_key(symbol));
            let others =
                book.positions.keys().filter(|other| *other != symbol).map(ToString::to_string);
            self.say(Finding::OtherSymbolsHeld {
                source: from.cite(),
                positions,
                symbols: first_of(others, count),
            });
        }
        let Some(book) = self.reading_of(book) else {
            self.say(Finding::Obstacle(Obstacle::TwoReadings(from.cite())));
            return Ok(None);
        };
        let Some(mut positions) = book.positions.get(symbol).cloned() else { return Ok(None) };
        let bridge = self.bridge(from, Carrying::Prices)?;
        if let Some(gap) = bridge.gap {
            self.say(Finding::Obstacle(gap));
            return Ok(None);
        }
        self.take_from(from, Gives::Positions);
        self.show_bridge(from, &bridge);
        let mut samples = book.samples.get(symbol).unwrap_or(&positions).clone();
        if book.months_only {
            self.give_expiry_days(from, &mut positions);
            self.give_expiry_days(from, &mut samples);
        }
        if !self.accepts_lots_of(from, &samples, &mut positions, &bridge) {
            return Ok(None);
        }
        self.give_lots(&mut positions, &bridge)?;
        if bridge.steps.is_empty() {
            return Ok(Some(positions));
        }
        let held = Scenario { positions, ..Scenario::new(symbol.clone(), self.request.rules) };
        let count = held.positions.len();
        let carried = bridge.carry(held).positions;
        if carried.len() < count {
            self.say(Finding::LeftBehind { source: from.cite(), positions: count - carried.len() });
        }
        Ok(Some(carried))
    }

    /// Where trading symbols can be read two ways, the one that alone names listed contracts, or else the one that
    /// alone has expiries that trade on the ex-date.
    pub fn reading_of<'b>(&self, book: &'b Book) -> Option<&'b Book> {
        let symbol = &self.request.symbol;
        let Some(other) =
            book.other_reading.as_deref().filter(|_| book.positions.contains_key(symbol))
        else {
            return Some(book);
        };
        let only_one_with = |test: &dyn Fn(&Position) -> bool| {
            let has = |book: &Book| {
                book.positions.get(symbol).is_some_and(|positions| positions.iter().any(test))
            };
            if has(book) == has(other) { None } else { Some(if has(book) { book } else { other }) }
        };
        let is_listed = |held: &Position| {
            self.scenario.contracts.iter().any(|listed| {
                same_month(listed.expiry, held.expiry) && listed.strike == held.strike
            })
        };
        let trading = self
            .ex_date
            .map(|ex_date| self.sources.calendar().expiries_from(ex_date))
            .unwrap_or_default();
        only_one_with(&is_listed)
            .or_else(|| {
                only_one_with(&|held| trading.iter().any(|&day| same_month(day, held.expiry)))
            })
            .or(Some(book).filter(|book| book.is_year_first_usual))
    }

    /// A book that names only months takes each expiry's day from the contracts, or else from the calendar.
    pub fn give_expiry_days(&mut self, from: &LoadedSource, positions: &mut Positions) {
        let (listed, mut days) = (self.scenario.expiries(), BTreeMap::new());
        for held in Arc::make_mut(positions) {
            held.expiry = *days.entry(held.expiry).or_insert_with(|| {
                listed
                    .iter()
                    .copied()
                    .find(|&expiry| same_month(expiry, held.expiry))
                    .unwrap_or_else(|| {
                        self.say(Finding::ExpiriesByRule(from.cite()));
                        self.rely_on_calendar(held.expiry);
                        self.sources.calendar().monthly_expiry(held.expiry).unwrap_or(held.expiry)
                    })
            });
        }
    }

    /// Gives positions the lot of their book's day where nothing else will: for an earlier action to count them in,
    /// or because there are no contracts to take it from.
    fn give_lots(&mut self, positions: &mut Positions, bridge: &Bridge) -> Result<(), Unread> {
        let has_no_lot = self.scenario.contracts.is_empty() && self.scenario.lot.is_none();
        let monthly = if has_no_lot { self.monthly_lots()? } else { Vec::new() };
        if monthly.is_empty() && bridge.steps.is_empty() {
            return Ok(());
        }
        let mut lots: BTreeMap<Date, Option<Shares>> = BTreeMap::new();
        for held in Arc::make_mut(positions).iter_mut().filter(|held| held.lot.is_none()) {
            held.lot = *lots.entry(held.expiry).or_insert_with(|| {
                let on_the_eve = self.lot_on_the_eve(held.expiry).or_else(|| {
                    let file = monthly.iter().find(|file| file.lot_of(held.expiry).is_some())?;
                    self.take_from(file.from, Gives::Lot);
                    self.show_bridge(file.from, &file.bridge);
                    file.lot_of(held.expiry)
                });
                bridge.lot_before(on_the_eve?)
            });
        }
        Ok(())
    }
}
