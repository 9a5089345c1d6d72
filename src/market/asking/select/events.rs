//! Which events there are to adjust: those of the documents, of a day, or the only one that fits.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::documents::Document;
use super::{SelectError, Selector};
use crate::market::action::agenda::{self, AgendaItem};
use crate::market::action::events::ListScope;
use crate::market::action::notice::Notice;
use crate::market::changes::{self, ContractDays};
use crate::market::files::symbols;
use crate::market::{self, Citation, FileKind, Request, StartingPoint, UnreadFile, unlisted};
use crate::model::{ActionReading, Date, Symbol};

#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub requests: Vec<Request>,
    /// The requests are all of one day's events, most of which adjust nothing and are only
    /// mentioned.
    pub is_whole_day: bool,
    /// Named circulars that are of another day than the one asked for.
    pub other_days: Vec<Citation>,
}

impl Selection {
    fn of(requests: Vec<Request>) -> Self {
        Self { requests, ..Self::default() }
    }
}

impl<'a> Selector<'a> {
    /// What there is to adjust. An example comes first, then the events of the ex-date that was
    /// asked for, then those of the documents, and last the only event that the files leave.
    pub fn events(&self) -> Result<Selection, SelectError> {
        if let Some(example) = self.example()? {
            return Ok(Selection::of(vec![example]));
        }

        if !self.query.has_action() {
            unlisted::read_for_names(self.sources, self.query.ex_date())?;
        }
        let (of_other_events, documents): (Vec<Document>, Vec<Document>) =
            self.documents()?.into_iter().partition(|document| self.is_another_event(document));
        if documents.len() > 1 && self.query.has_action() {
            return Err(SelectError::ActionForSeveralEvents);
        }

        if let Some(ex_date) = self.query.ex_date()
            && self.looks_events_up()
            && documents.iter().all(|document| document.from.kind() == FileKind::Circular)
        {
            let day = self.select_day(ex_date, &documents)?;
            if !day.requests.is_empty() {
                return Ok(day);
            }
        }

        if documents.is_empty() {
            return Ok(Selection::of(vec![self.only_event(&of_other_events)?]));
        }
        Ok(Selection::of(documents.into_iter().map(|document| document.request).collect()))
    }

    /// Whether events are looked up in an action list or between two days' contracts. A typed
    /// action takes the place of both.
    fn looks_events_up(&self) -> bool {
        !self.query.has_action()
            && (self.sources.has(FileKind::Actions) || self.contract_days().can_be_compared())
    }

    fn contract_days(&self) -> ContractDays<'a> {
        ContractDays::of(self.sources, self.query.exchange)
    }

    /// The one thing to adjust where no document describes it. The circulars of other events may
    /// still say which symbol is meant.
    fn only_event(&self, of_other_events: &[Document]) -> Result<Request, SelectError> {
        let Self { sources, query, .. } = *self;

        let in_circulars: BTreeSet<&Symbol> =
            of_other_events.iter().map(|document| &document.request.symbol).collect();
        let symbol = if in_circulars.len() == 1 {
            in_circulars.first().copied()
        } else {
            self.only_symbol()?
        };
        if let Some(symbol) = symbol {
            self.check_known(symbol)?;
        }

        if !query.has_action() && sources.has(FileKind::Actions) {
            if let Some(broken) = market::broken_list(sources) {
                return Err(broken.into());
            }
            return self.only_listed_event(symbol);
        }
        if let Some(request) = self.only_unannounced_event()? {
            return Ok(request);
        }
        if let Some(symbol) = symbol {
            return Ok(self.request(symbol, StartingPoint::Symbol));
        }

        let has_no_files = sources.all().is_empty();
        if query.edits.ladder().is_some() || (query.edits.has_figures() && has_no_files) {
            return Ok(self.request(&Symbol::any(), StartingPoint::Symbol));
        }

        let candidates = symbols::all(sources, query.ex_date())?;
        Err(if has_no_files {
            SelectError::NothingToWorkOn
        } else if candidates.is_empty() {
            SelectError::NoSymbol
        } else {
            SelectError::SeveralSymbols(candidates.into_iter().cloned().collect())
        })
    }

    /// The symbol asked for, or the only one of the books, of the orders or of the contracts. If
    /// any of those files was named, the others have no say.
    fn only_symbol(&self) -> Result<Option<&'a Symbol>, UnreadFile> {
        if let Some(symbol) = &self.query.symbol {
            return Ok(Some(symbol));
        }

        let ex_date = self.query.ex_date();
        let groups = [
            symbols::books(self.sources, ex_date)?,
            symbols::order_files(self.sources, ex_date)?,
            symbols::contract_files(self.sources, ex_date)?,
        ];
        let any_named = groups.iter().flatten().any(|file| file.is_named_by_user());
        for group in groups {
            let files = group.into_iter().filter(|file| file.is_named_by_user() || !any_named);
            let symbols: BTreeSet<&Symbol> = files.flat_map(symbols::in_source).collect();
            if symbols.len() == 1 {
                return Ok(symbols.first().copied());
            }
        }
        Ok(None)
    }

    /// The action lists' only event to come, or else their only one.
    fn only_listed_event(&self, symbol: Option<&Symbol>) -> Result<Request, SelectError> {
        let wanted = match symbol {
            Some(symbol) => BTreeSet::from([symbol]),
            None => symbols::all(self.sources, None)?,
        };
        let mut found = agenda::items(self.sources, ListScope::NamedFirst, self.today, |event| {
            self.query.ex_date().is_none()
                && event.reading != ActionReading::Nothing
                && wanted.contains(&event.symbol)
        })?;

        if found.iter().any(|item| item.is_upcoming) {
            found.retain(|item| item.is_upcoming);
        }
        if symbol.is_none() || found.len() > 1 {
            found.retain(AgendaItem::adjusts);
        }

        match found.as_slice() {
            [only] => {
                Ok(self.request(&only.event.symbol, StartingPoint::Event(only.event.ex_date)))
            }
            [] => Err(SelectError::NoListedEvent),
            _ => Err(SelectError::SeveralListedEvents(found)),
        }
    }

    /// The adjustment that the newest contracts show, if there is only one and the query gives
    /// neither an action nor a day.
    fn only_unannounced_event(&self) -> Result<Option<Request>, UnreadFile> {
        let days = self.contract_days();
        if self.query.has_action() || self.query.ex_date().is_some() || !days.can_be_compared() {
            return Ok(None);
        }
        let Some(newest) = days.newest() else { return Ok(None) };

        match self.unannounced(newest..=newest)?.as_slice() {
            [(ex_date, symbol)] => {
                Ok(Some(self.request(symbol, StartingPoint::Event(Some(*ex_date)))))
            }
            _ => Ok(None),
        }
    }

    /// The adjustments of some days that only the contracts show.
    pub fn unannounced(
        &self,
        days: RangeInclusive<Date>,
    ) -> Result<Vec<(Date, Symbol)>, UnreadFile> {
        let Self { sources, query, rules, .. } = *self;
        changes::unannounced(sources, days, query.symbol.as_ref(), query.exchange, rules)
    }

    /// The events of one ex-date in the symbols that are loaded.
    pub fn events_on(&self, ex_date: Date) -> Result<Vec<Request>, SelectError> {
        Ok(self.select_day(ex_date, &[])?.requests)
    }

    /// A day's events: those of the circulars, and those that are looked up for the other symbols.
    fn select_day(&self, ex_date: Date, circulars: &[Document]) -> Result<Selection, SelectError> {
        let Self { sources, query, .. } = *self;

        let wanted = match &query.symbol {
            Some(symbol) => BTreeSet::from([symbol]),
            None => symbols::all(sources, Some(ex_date))?,
        };
        let mut events = agenda::announced(sources, ListScope::NamedFirst, ex_date..=ex_date);
        events.extend(self.unannounced(ex_date..=ex_date)?);
        let mut going_ex: BTreeSet<&Symbol> = events.iter().map(|(_, symbol)| symbol).collect();
        going_ex.retain(|symbol| wanted.contains(symbol));

        let mut day = Selection { is_whole_day: query.symbol.is_none(), ..Selection::default() };
        for circular in circulars {
            if circular.ex_date.is_none_or(|date| date == ex_date) {
                going_ex.remove(&circular.request.symbol);
                day.requests.push(circular.request.clone());
            } else {
                day.other_days.push(circular.from.cite());
            }
        }

        for symbol in going_ex {
            // An action list also has shares without contracts. A circular vouches for its symbol.
            if query.symbol.is_some()
                && circulars.is_empty()
                && Notice::of_day(sources, symbol, ex_date).is_none()
            {
                self.check_known(symbol)?;
            }
            day.requests.push(self.request(symbol, StartingPoint::Event(Some(ex_date))));
        }

        day.requests.sort_by(|a, b| a.symbol.cmp(&b.symbol));
        Ok(day)
    }
}
