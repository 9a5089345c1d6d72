//! Which symbols and events a command is about: what its flags say, or what the files leave in no doubt.

mod documents;
mod query;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::examples;
use crate::adjust::Outcome;
use crate::job::Cancelled;
use crate::market::action::agenda::{self, Item};
use crate::market::action::events::Lists;
use crate::market::action::notice;
use crate::market::changes::{self, ContractDays};
use crate::market::files::symbols;
use crate::market::{FileKind, LoadedSource, Request, Sources, Standing, Start, Unread, choose};
use crate::model::text::{day, some_of};
use crate::model::{Date, Invalid, Reading, Rules, Symbol};
use documents::Document;
pub use query::Query;

/// Why there is no answer yet, or none at all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stop {
    Unread(Unread),
    Refused(Invalid),
}

impl From<Unread> for Stop {
    fn from(unread: Unread) -> Self {
        Self::Unread(unread)
    }
}

impl From<Invalid> for Stop {
    fn from(why: Invalid) -> Self {
        Self::Refused(why)
    }
}

impl From<Cancelled> for Stop {
    fn from(cancelled: Cancelled) -> Self {
        Self::Refused(Invalid(cancelled.to_string()))
    }
}

fn refused<T>(why: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::Refused(Invalid(why.into())))
}

#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub requests: Vec<Request>,
    /// They are all of one day's events, most of which adjust nothing and are only mentioned.
    pub is_whole_day: bool,
    /// Named circulars that are of another day than the one asked for.
    pub other_days: Vec<crate::market::Cite>,
}

pub struct Selector<'a> {
    pub sources: &'a Sources,
    pub query: &'a Query,
    pub rules: Rules,
    pub today: Date,
}

impl<'a> Selector<'a> {
    fn request(&self, symbol: &Symbol, start: Start) -> Request {
        Request { exchange: self.query.exchange, ..Request::new(symbol.clone(), start, self.rules) }
    }

    fn example(&self) -> Result<Option<Request>, Invalid> {
        let Some(example) = self.query.example.as_deref().map(examples::named).transpose()? else {
            return Ok(None);
        };
        if !self.query.allows(&example.symbol) {
            return Err(Invalid(format!("the example is of {}: drop --symbol", example.symbol)));
        }
        Ok(Some(Request::example(example)))
    }

    /// The example asked for, or else the events of the scenarios and circulars.
    pub fn described(&self) -> Result<Vec<Request>, Stop> {
        if let Some(example) = self.example()? {
            return Ok(vec![example]);
        }
        Ok(self.documents()?.into_iter().map(|document| document.request).collect())
    }

    /// A symbol of the contract and position files. Without any such file, any symbol will do.
    pub fn plain(&self, symbol: &Symbol) -> Result<Request, Stop> {
        let (sources, request) = (self.sources, self.request(symbol, Start::Symbol));
        let is_named_document =
            |loaded: &LoadedSource| Self::is_document(loaded) && loaded.is_named();
        // Downloads are always there, and must not stand in the way of a what-if on some other symbol.
        let counts = |loaded: &LoadedSource| {
            loaded.standing != Standing::Downloaded || !self.query.edits.has_figures()
        };
        let has_files = sources.of_kind(FileKind::Contracts).any(counts)
            || sources.all().iter().any(is_named_document);
        let listed = choose::contracts(sources, &request, self.query.ex_date())?;
        if !has_files || self.query.edits.ladder().is_some() || !listed.offered.is_empty() {
            return Ok(request);
        }
        if let Some(too_late) = listed.choice.too_late.first() {
            too_late.read()?;
            return Ok(request);
        }
        if symbols::of_accounts(sources, self.query.ex_date())?.contains(symbol) {
            return Ok(request);
        }
        match self.query.exchange {
            Some(exchange) if symbols::listed(sources, None)?.contains(symbol) => refused(format!(
                "no file has {}'s contracts of {symbol}: drop --exchange",
                exchange.name()
            )),
            _ => Err(symbols::unknown(sources, symbol).into()),
        }
    }

    /// The documents, and every other symbol of the contract files or the one asked for.
    pub fn listings(&self) -> Result<Vec<Request>, Stop> {
        let mut requests = self.described()?;
        if self.query.example.is_some() {
            return Ok(requests);
        }
        let described: BTreeSet<Symbol> =
            requests.iter().map(|request| request.symbol.clone()).collect();
        match &self.query.symbol {
            Some(symbol) if described.contains(symbol) => {}
            Some(symbol) => requests.push(self.plain(symbol)?),
            None => {
                let listed = symbols::listed(self.sources, self.query.ex_date())?;
                let others = listed.into_iter().filter(|symbol| !described.contains(*symbol));
                requests.extend(others.map(|symbol| self.request(symbol, Start::Symbol)));
            }
        }
        Ok(requests)
    }

    /// The symbol asked for, or the only one of a book, or of the contracts. Files that were named speak first.
    fn only_symbol(&self) -> Result<Option<&'a Symbol>, Unread> {
        if let Some(symbol) = &self.query.symbol {
            return Ok(Some(symbol));
        }
        let (sources, ex_date) = (self.sources, self.query.ex_date());
        let groups = [
            symbols::books(sources, ex_date)?,
            symbols::order_files(sources, ex_date)?,
            symbols::contract_files(sources, ex_date)?,
        ];
        let any_named = groups.iter().flatten().any(|loaded| loaded.is_named());
        for group in groups {
            let speaking = group.into_iter().filter(|loaded| (loaded.is_named()) == any_named);
            let symbols: BTreeSet<&Symbol> = speaking.flat_map(symbols::in_source).collect();
            if symbols.len() == 1 {
                return Ok(symbols.first().copied());
            }
        }
        Ok(None)
    }

    /// What there is to adjust.
    pub fn events(&self) -> Result<Selection, Stop> {
        let (sources, query) = (self.sources, self.query);
        let only = |requests| Ok(Selection { requests, ..Selection::default() });
        if let Some(example) = self.example()? {
            return only(vec![example]);
        }
        if query.edits.action().is_none() {
            crate::market::unlisted::read_for_names(sources, query.ex_date())?;
        }
        let (other_events, documents): (Vec<Document>, Vec<Document>) =
            self.documents()?.into_iter().partition(|document| self.is_another_event(document));
        let has_action = query.edits.action().is_some();
        if documents.len() > 1 && has_action {
            return refused(
                "--action fits one event, and the files describe several: add --symbol or --ex-date",
            );
        }
        let has_list = !has_action && sources.has(FileKind::Actions);
        let has_two_days =
            !has_action && ContractDays::of(sources, query.exchange).can_be_compared();
        let only_circulars =
            documents.iter().all(|document| document.from.kind() == FileKind::Circular);
        if let Some(ex_date) =
            query.ex_date().filter(|_| (has_list || has_two_days) && only_circulars)
        {
            let day = self.of_day(ex_date, &documents)?;
            if !day.requests.is_empty() {
                return Ok(day);
            }
        }
        if !documents.is_empty() {
            return only(documents.into_iter().map(|document| document.request).collect());
        }
        let announced: BTreeSet<&Symbol> =
            other_events.iter().map(|document| &document.request.symbol).collect();
        let symbol =
            if announced.len() == 1 { announced.first().copied() } else { self.only_symbol()? };
        let plain = symbol.map(|symbol| self.plain(symbol)).transpose()?;
        if has_list {
            if let Some(broken) = crate::market::broken_list(sources) {
                return Err(broken.into());
            }
            return only(vec![self.next_event(symbol)?]);
        }
        if let Some(newest) = ContractDays::of(sources, query.exchange)
            .newest()
            .filter(|_| has_two_days && query.ex_date().is_none())
            && let [(day, symbol)] = self.unannounced(newest..=newest)?.as_slice()
        {
            return only(vec![self.request(symbol, Start::Event(Some(*day)))]);
        }
        if let Some(plain) = plain {
            return only(vec![plain]);
        }
        if query.edits.ladder().is_some() || (query.edits.has_figures() && sources.all().is_empty())
        {
            return only(vec![self.request(&Symbol::any(), Start::Symbol)]);
        }
        let names =
            some_of(symbols::all(sources, query.ex_date())?.iter().map(ToString::to_string));
        if sources.all().is_empty() {
            refused(
                "there is nothing to work on: name a file, run exdate fetch, give --strike, or try --example powergrid-2021",
            )
        } else if names.is_empty() {
            refused(
                "the files name no symbol with contracts: add a contract file, or give --symbol",
            )
        } else {
            refused(format!("the files have several symbols ({names}): choose one with --symbol"))
        }
    }

    /// The adjustments of some days that only the contracts show.
    pub fn unannounced(&self, days: RangeInclusive<Date>) -> Result<Vec<(Date, Symbol)>, Unread> {
        changes::unannounced(
            self.sources,
            days,
            self.query.symbol.as_ref(),
            self.query.exchange,
            self.rules,
        )
    }

    /// The events of one ex-date in the symbols that are loaded.
    pub fn day(&self, ex_date: Date) -> Result<Vec<Request>, Stop> {
        Ok(self.of_day(ex_date, &[])?.requests)
    }

    /// A day's events: the action lists' for the symbols that are loaded, joined by those of the circulars.
    fn of_day(&self, ex_date: Date, documents: &[Document]) -> Result<Selection, Stop> {
        let (sources, query) = (self.sources, self.query);
        let known = if query.symbol.is_some() {
            query.symbol.iter().collect()
        } else {
            symbols::all(sources, Some(ex_date))?
        };
        let mut announced = agenda::announced(sources, Lists::Nearest, ex_date..=ex_date);
        announced.extend(self.unannounced(ex_date..=ex_date)?);
        let mut symbols: BTreeSet<&Symbol> = announced
            .iter()
            .map(|(_, symbol)| symbol)
            .filter(|symbol| known.contains(symbol))
            .collect();
        let mut day = Selection { is_whole_day: query.symbol.is_none(), ..Selection::default() };
        for document in documents {
            if document.ex_date.is_none_or(|date| date == ex_date) {
                symbols.remove(&document.request.symbol);
                day.requests.push(document.request.clone());
            } else {
                day.other_days.push(document.from.cite());
            }
        }
        for symbol in symbols {
            if query.symbol.is_some()
                && documents.is_empty()
                && notice::Notice::of_day(sources, symbol, ex_date).is_none()
            {
                self.plain(symbol)?;
            }
            day.requests.push(self.request(symbol, Start::Event(Some(ex_date))));
        }
        day.requests.sort_by(|a, b| a.symbol.cmp(&b.symbol));
        Ok(day)
    }

    /// The action lists' only event to come, or else their only one.
    fn next_event(&self, symbol: Option<&Symbol>) -> Result<Request, Stop> {
        let known = if symbol.is_some() {
            symbol.into_iter().collect()
        } else {
            symbols::all(self.sources, None)?
        };
        let mut found = agenda::items(self.sources, Lists::Nearest, self.today, |event| {
            self.query.ex_date().is_none()
                && event.reading != Reading::Nothing
                && known.contains(&event.symbol)
        })?;
        if found.iter().any(|item| item.is_upcoming) {
            found.retain(|item| item.is_upcoming);
        }
        if symbol.is_none() || found.len() > 1 {
            found.retain(Item::adjusts);
        }
        let describe = |item: &Item| {
            format!(
                "{} {} on {}",
                item.event.symbol,
                item.title(),
                item.event.ex_date.map_or("no date".to_owned(), day)
            )
        };
        match found.as_slice() {
            [only] => Ok(self.request(&only.event.symbol, Start::Event(only.event.ex_date))),
            [] => refused(
                "the action list has no event for these contracts and this date: see exdate actions, or give --action",
            ),
            several => refused(format!(
                "the action list has several events ({}): choose a day with --ex-date",
                some_of(several.iter().map(describe))
            )),
        }
    }

    /// Whether it is a listed event that was not asked for by its day, and adjusts nothing. Its ex-date would only cost
    /// a what-if its nearer expiries.
    fn is_only_ordinary(&self, request: &Request) -> bool {
        let is_listed = matches!(request.start, Start::Event(_)) && self.query.ex_date().is_none();
        is_listed
            && Outcome::of(
                &crate::market::resolve(self.sources, request, &self.query.edits).scenario,
            )
            .rule
            .changes_nothing()
    }

    /// What the flags ask the workstation to open on, if they ask for anything. It may lack an action.
    pub fn opening(&self) -> Result<Option<Request>, Stop> {
        if self.query.is_empty() {
            return Ok(None);
        }
        match (self.events(), &self.query.symbol) {
            (Ok(selection), Some(symbol))
                if selection.requests.iter().any(|request| self.is_only_ordinary(request)) =>
            {
                self.plain(symbol).map(Some)
            }
            (Ok(mut selection), _) if selection.requests.len() == 1 => Ok(selection.requests.pop()),
            (Err(Stop::Unread(unread)), _) => Err(unread.into()),
            (_, Some(symbol)) if self.query.example.is_none() => self.plain(symbol).map(Some),
            (Err(why), _) => Err(why),
            (Ok(_), _) => {
                refused("the flags do not fit exactly one event: add --symbol, or pick one here")
            }
        }
    }
}
