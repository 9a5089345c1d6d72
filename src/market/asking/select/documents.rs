//! The circulars and saved scenarios that a command is about.

use super::{Selector, Stop};
use crate::market::action::notice::{self, LoadedCircular};
use crate::market::action::terms;
use crate::market::files::symbols;
use crate::market::{Edits, FileKind, LoadedSource, Request, Standing, Start};
use crate::model::calendar::days_apart;
use crate::model::{Date, Invalid, Scenario, Symbol};
use crate::read::Content;
use crate::read::circular::Circular;

/// A circular or saved scenario, as the start of a request.
pub struct Document<'a> {
    pub from: &'a LoadedSource,
    pub request: Request,
    pub ex_date: Option<Date>,
}

impl<'a> Selector<'a> {
    fn saved(&self, scenario: &Scenario) -> Request {
        Request {
            exchange: self.query.exchange,
            ..Request::saved_among(scenario, self.sources.all().iter())
        }
    }

    pub(super) fn is_document(loaded: &LoadedSource) -> bool {
        matches!(loaded.kind(), FileKind::Circular | FileKind::Scenario)
            && loaded.standing != Standing::ToCompare
    }

    /// `None` for a folder's circular that names no symbol.
    fn symbol_of(&self, from: &LoadedSource, circular: &Circular) -> Result<Option<Symbol>, Stop> {
        let (sources, asked) = (self.sources, self.query.symbol.as_ref());
        if !from.is_named() {
            return Ok(circular.symbol.as_ref().or(asked).cloned());
        }

        // Among the circulars of several symbols, the flag chooses one and renames none.
        let is_chosen = asked.is_some_and(|asked| {
            notice::circulars_of(sources, asked).any(|found| found.from.is_named())
        });
        if is_chosen && circular.symbol.is_some() {
            return Ok(circular.symbol.clone());
        }
        if circular.symbol.as_ref().is_none_or(|own| asked.is_some_and(|asked| asked != own)) {
            symbols::listed(sources, self.query.ex_date())?;
        }

        let why = match notice::symbol_of(sources, circular, asked) {
            Some(symbol) => return Ok(Some(symbol)),
            None if circular.names_several() => {
                "it names several symbols: give only the part that is about one"
            }
            None => "no symbol was found in it: give --symbol",
        };
        Err(Invalid(format!("{}: {why}", from.name())).into())
    }

    /// One for each event that the named scenarios and circulars describe. A folder's circulars count only where
    /// nothing else says what the action is, and then those of the day asked for, or of the latest.
    pub(super) fn documents(&self) -> Result<Vec<Document<'a>>, Stop> {
        let (sources, query) = (self.sources, self.query);
        let mut all: Vec<&LoadedSource> =
            sources.all().iter().filter(|loaded| Self::is_document(loaded)).collect();
        let any_named = all.iter().any(|loaded| loaded.is_named());
        if any_named || query.edits.action().is_some() || sources.has(FileKind::Actions) {
            all.retain(|loaded| loaded.is_named());
        }
        // An annexure follows the circular that it belongs to.
        all.sort_by_key(|loaded| {
            LoadedCircular::of(loaded).is_some_and(|found| found.circular.is_only_an_annexure())
        });

        let mut found: Vec<Document> = Vec::new();
        for from in all {
            let is_counted = from.is_named()
                || notice::circulars(sources).any(|found| found.from.id() == from.id());
            let (Ok(document), true) = (from.read(), is_counted) else { continue };
            let (request, ex_date) = match document.content() {
                Content::Scenario(saved) => (self.saved(saved), saved.terms.ex_date),
                Content::Circular(circular) => {
                    let leads = |earlier: &Document| {
                        LoadedCircular::of(earlier.from)
                            .map(|lead| notice::Notice::led_by(sources, lead))
                    };
                    if LoadedCircular::of(from)
                        .is_some_and(|annexure| annexure.has_an_owner(sources))
                        || found
                            .iter()
                            .filter_map(leads)
                            .any(|notice| notice.sources.iter().any(|s| s.id == *from.id()))
                    {
                        continue;
                    }
                    let Some(symbol) = self.symbol_of(from, circular)? else { continue };
                    let request = self.request(&symbol, Start::Circular(from.id().clone()));
                    let ex_date =
                        terms::stated(sources, &request, &Edits::default()).scenario.terms.ex_date;
                    (request, ex_date)
                }
                _ => continue,
            };
            if query.allows(&request.symbol) {
                found.push(Document { from, request, ex_date });
            }
        }
        let day = if any_named {
            query.ex_date()
        } else {
            query.ex_date().or(found.iter().filter_map(|d| d.ex_date).max())
        };
        if day.is_some() && (!any_named || found.iter().any(|document| document.ex_date == day)) {
            found.retain(|document| document.ex_date == day);
        }
        found.sort_by(|a, b| (&a.request.symbol, a.ex_date).cmp(&(&b.request.symbol, b.ex_date)));
        Ok(found)
    }

    /// Flags correct a circular. But another action on another day, with contracts to apply it to, is an event of
    /// its own, and the circular then tells of an earlier or later one.
    pub(super) fn is_another_event(&self, document: &Document) -> bool {
        let printed =
            LoadedCircular::of(document.from).and_then(|found| found.circular.reading.action());
        let (Some((typed, printed)), Some((asked, stated))) =
            (self.query.edits.action().zip(printed), self.query.ex_date().zip(document.ex_date))
        else {
            return false;
        };
        let differs = typed.kinds() != printed.kinds()
            || (typed != printed && days_apart(asked, stated) > 10);
        asked != stated && differs && self.sources.has(FileKind::Contracts)
    }
}
