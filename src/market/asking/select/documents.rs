//! The circulars and saved scenarios that a command is about.

use super::{SelectError, Selector};
use crate::market::action::notice::{self, LoadedCircular, Notice};
use crate::market::action::terms;
use crate::market::files::symbols;
use crate::market::{Edits, FileKind, LoadedSource, Provenance, Request, StartingPoint};
use crate::model::calendar::days_apart;
use crate::model::{Date, Symbol};
use crate::read::Content;
use crate::read::circular::Circular;

/// A typed action of the same kind as a circular's corrects that circular, if the two ex-dates are
/// at most this far apart.
const MOST_DAYS_CORRECTED: i64 = 10;

/// A circular or saved scenario, as the start of a request.
pub struct Document<'a> {
    pub from: &'a LoadedSource,
    pub request: Request,
    pub ex_date: Option<Date>,
}

pub(super) fn is_document(file: &LoadedSource) -> bool {
    matches!(file.kind(), FileKind::Circular | FileKind::Scenario)
        && file.provenance != Provenance::ToCompare
}

impl<'a> Selector<'a> {
    /// A document for each event that the named scenarios and circulars describe. A folder's
    /// circulars count only where nothing else says what the action is, and then those of the day
    /// asked for, or of the latest.
    pub(super) fn documents(&self) -> Result<Vec<Document<'a>>, SelectError> {
        let Self { sources, query, .. } = *self;

        let mut files: Vec<&LoadedSource> =
            sources.all().iter().filter(|file| is_document(file)).collect();
        let any_named = files.iter().any(|file| file.is_named_by_user());
        if any_named || query.has_action() || sources.has(FileKind::Actions) {
            files.retain(|file| file.is_named_by_user());
        }
        // An annexure follows the circular that it belongs to.
        files.sort_by_key(|file| {
            LoadedCircular::of(file).is_some_and(|found| found.circular.is_only_an_annexure())
        });

        let mut documents = Vec::new();
        for file in files {
            if let Some(document) = self.document(file, &documents)?
                && query.allows(&document.request.symbol)
            {
                documents.push(document);
            }
        }

        // If no named document is of the day, all stay, since `--ex-date` then corrects them.
        if let Some(day) = self.day_to_keep(&documents)
            && (!any_named || documents.iter().any(|document| document.ex_date == Some(day)))
        {
            documents.retain(|document| document.ex_date == Some(day));
        }
        documents
            .sort_by(|a, b| (&a.request.symbol, a.ex_date).cmp(&(&b.request.symbol, b.ex_date)));
        Ok(documents)
    }

    /// The ex-date asked for, or else the latest of a folder's circulars.
    fn day_to_keep(&self, documents: &[Document]) -> Option<Date> {
        let in_folders = documents.iter().filter(|document| !document.from.is_named_by_user());
        self.query.ex_date().or(in_folders.filter_map(|document| document.ex_date).max())
    }

    /// The document that a file is, unless it does not count or only adds to an `earlier` one.
    fn document(
        &self,
        from: &'a LoadedSource,
        earlier: &[Document],
    ) -> Result<Option<Document<'a>>, SelectError> {
        let sources = self.sources;
        let counts = from.is_named_by_user()
            || notice::circulars(sources).any(|found| found.from.id() == from.id());
        if !counts {
            return Ok(None);
        }
        let Ok(file) = from.read() else { return Ok(None) };

        match file.content() {
            Content::Scenario(scenario) => {
                let saved = Request::saved_among(scenario, sources.all().iter());
                let request = Request { exchange: self.query.exchange, ..saved };
                Ok(Some(Document { from, request, ex_date: scenario.terms.ex_date }))
            }
            Content::Circular(circular) if !self.is_part_of_another(from, earlier) => {
                let Some(symbol) = self.symbol_of(from, circular)? else { return Ok(None) };
                let request = self.request(&symbol, StartingPoint::Circular(from.id().clone()));
                let stated = terms::stated(sources, &request, &Edits::default());
                let ex_date = stated.scenario.terms.ex_date;
                Ok(Some(Document { from, request, ex_date }))
            }
            _ => Ok(None),
        }
    }

    /// Whether a circular is a named one's annexure, or is read together with an `earlier` one.
    fn is_part_of_another(&self, file: &LoadedSource, earlier: &[Document]) -> bool {
        if LoadedCircular::of(file).is_some_and(|annexure| annexure.has_an_owner(self.sources)) {
            return true;
        }
        earlier
            .iter()
            .filter_map(|document| LoadedCircular::of(document.from))
            .map(|lead| Notice::led_by(self.sources, lead))
            .any(|notice| notice.sources.iter().any(|source| source.id == *file.id()))
    }

    /// The symbol that a circular is about, or `None` for a folder's circular that names none.
    fn symbol_of(
        &self,
        from: &LoadedSource,
        circular: &Circular,
    ) -> Result<Option<Symbol>, SelectError> {
        let sources = self.sources;
        let asked = self.query.symbol.as_ref();
        let own = circular.symbol.as_ref();
        if !from.is_named_by_user() {
            return Ok(own.or(asked).cloned());
        }

        // Among the circulars of several symbols, `--symbol` chooses one and renames none.
        let asked_has_a_circular = asked.is_some_and(|asked| {
            notice::circulars_of(sources, asked).any(|found| found.from.is_named_by_user())
        });
        if asked_has_a_circular && own.is_some() {
            return Ok(own.cloned());
        }

        // The contracts settle a symbol that is missing or disputed, so they must be read first.
        if own.is_none_or(|own| !self.query.allows(own)) {
            symbols::listed(sources, self.query.ex_date())?;
        }
        if let Some(symbol) = notice::symbol_of(sources, circular, asked) {
            return Ok(Some(symbol));
        }

        let file_name = from.name().to_owned();
        Err(if circular.names_several_symbols() {
            SelectError::CircularOfSeveralSymbols { file_name }
        } else {
            SelectError::CircularWithoutSymbol { file_name }
        })
    }

    /// Whether a circular is about an earlier or later event than the typed one. Flags usually
    /// correct a circular, but another action on another day, with contracts to apply it to, is an
    /// event of its own.
    pub(super) fn is_another_event(&self, document: &Document) -> bool {
        let Some(found) = LoadedCircular::of(document.from) else { return false };
        let (Some(typed), Some(printed)) =
            (self.query.edits.action(), found.circular.reading.action())
        else {
            return false;
        };
        let (Some(asked_day), Some(stated_day)) = (self.query.ex_date(), document.ex_date) else {
            return false;
        };

        let is_another_action = typed.kind_names() != printed.kind_names()
            || (typed != printed && days_apart(asked_day, stated_day) > MOST_DAYS_CORRECTED);
        is_another_action && asked_day != stated_day && self.sources.has(FileKind::Contracts)
    }
}
