//! Which symbols and events a command is about: what its flags say, or what the files leave in no
//! doubt.
//!
//! A [`Selector`] holds a [`Query`] against the loaded files, and gives the requests to resolve.

mod documents;
mod error;
mod events;
mod no_answer;
mod query;

use std::collections::BTreeSet;

use super::examples;
use crate::adjust::Outcome;
use crate::market::files::symbols;
use crate::market::{self, FileKind, Provenance, Request, Sources, StartingPoint, choose};
use crate::model::{Date, Rules, Symbol};
pub use error::SelectError;
pub use events::Selection;
pub use no_answer::NoAnswer;
pub use query::Query;

pub struct Selector<'a> {
    pub sources: &'a Sources,
    pub query: &'a Query,
    pub rules: Rules,
    pub today: Date,
}

impl Selector<'_> {
    fn request(&self, symbol: &Symbol, start: StartingPoint) -> Request {
        Request { exchange: self.query.exchange, ..Request::new(symbol.clone(), start, self.rules) }
    }

    fn example(&self) -> Result<Option<Request>, SelectError> {
        let Some(name) = &self.query.example else { return Ok(None) };
        let example = examples::named(name).map_err(SelectError::UnknownExample)?;
        if !self.query.allows(&example.symbol) {
            return Err(SelectError::ExampleOfOtherSymbol(example.symbol));
        }
        Ok(Some(Request::example(example)))
    }

    /// The example asked for, or else the events of the scenarios and circulars.
    pub fn described_events(&self) -> Result<Vec<Request>, SelectError> {
        if let Some(example) = self.example()? {
            return Ok(vec![example]);
        }
        Ok(self.documents()?.into_iter().map(|document| document.request).collect())
    }

    /// The described events, and every other symbol of the contract files or the one asked for.
    pub fn listings(&self) -> Result<Vec<Request>, SelectError> {
        let mut requests = self.described_events()?;
        if self.query.example.is_some() {
            return Ok(requests);
        }

        let described: BTreeSet<Symbol> =
            requests.iter().map(|request| request.symbol.clone()).collect();
        match &self.query.symbol {
            Some(symbol) if described.contains(symbol) => {}
            Some(symbol) => requests.push(self.symbol_alone(symbol)?),
            None => {
                let listed = symbols::listed(self.sources, self.query.ex_date())?;
                let others = listed.into_iter().filter(|symbol| !described.contains(*symbol));
                requests.extend(others.map(|symbol| self.request(symbol, StartingPoint::Symbol)));
            }
        }
        Ok(requests)
    }

    /// The request for a symbol without an event, if the files know that symbol.
    fn symbol_alone(&self, symbol: &Symbol) -> Result<Request, SelectError> {
        self.check_known(symbol)?;
        Ok(self.request(symbol, StartingPoint::Symbol))
    }

    /// Refuses a symbol that the contract and position files lack. Without any such file, any
    /// symbol will do.
    pub fn check_known(&self, symbol: &Symbol) -> Result<(), SelectError> {
        let Self { sources, query, .. } = *self;
        let request = self.request(symbol, StartingPoint::Symbol);
        let contracts = choose::contracts(sources, &request, query.ex_date())?;
        if !self.has_files_of_symbols()
            || query.edits.ladder().is_some()
            || !contracts.offered.is_empty()
        {
            return Ok(());
        }

        if let Some(too_late) = contracts.files.too_late.first() {
            // Resolving says that the file is too late, and needs all of it for that.
            return Ok(too_late.require_whole()?);
        }
        if symbols::of_accounts(sources, query.ex_date())?.contains(symbol) {
            return Ok(());
        }

        if let Some(exchange) = query.exchange
            && symbols::listed(sources, None)?.contains(symbol)
        {
            return Err(SelectError::NotOnExchange { symbol: symbol.clone(), exchange });
        }
        let similar = symbols::similar(sources, symbol.as_str());
        Err(SelectError::UnknownSymbol { symbol: symbol.clone(), similar })
    }

    /// Whether any file is loaded that a symbol can be expected to be in.
    fn has_files_of_symbols(&self) -> bool {
        // Downloads are always there, and must not stand in the way of a what-if on another symbol.
        let is_what_if = self.query.edits.has_figures();
        let mut contract_files = self.sources.of_kind(FileKind::Contracts);

        contract_files.any(|file| file.provenance != Provenance::Downloaded || !is_what_if)
            || self
                .sources
                .all()
                .iter()
                .any(|file| documents::is_document(file) && file.is_named_by_user())
    }

    /// What the flags ask the workstation to open on, if they ask for anything. The request may
    /// lack an action.
    pub fn opening(&self) -> Result<Option<Request>, SelectError> {
        if self.query.is_empty() {
            return Ok(None);
        }

        let error = match self.events() {
            Ok(Selection { mut requests, .. }) => {
                if let Some(symbol) = &self.query.symbol
                    && requests.iter().any(|request| self.is_only_ordinary(request))
                {
                    return self.symbol_alone(symbol).map(Some);
                }
                if requests.len() == 1 {
                    return Ok(requests.pop());
                }
                SelectError::NotOneEvent
            }
            Err(SelectError::Unread(unread)) => return Err(unread.into()),
            Err(error) => error,
        };

        // Where no one event fits, a symbol is still enough to open on.
        match &self.query.symbol {
            Some(symbol) if self.query.example.is_none() => self.symbol_alone(symbol).map(Some),
            _ => Err(error),
        }
    }

    /// Whether a request is for a listed event that was not asked for by its day, and adjusts
    /// nothing. Opening on it would drop the expiries before its ex-date from any what-if.
    fn is_only_ordinary(&self, request: &Request) -> bool {
        if !matches!(request.start, StartingPoint::Event(_)) || self.query.ex_date().is_some() {
            return false;
        }
        let resolved = market::resolve(self.sources, request, &self.query.edits);
        Outcome::of(&resolved.scenario).rule.changes_nothing()
    }
}
