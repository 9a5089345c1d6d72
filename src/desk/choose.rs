//! Which symbols and actions a command is about: what the flags say, or what the files leave in no doubt.

use std::collections::BTreeSet;

use super::calendar::{self, Entry};
use super::{Field, Library, Preview, Wanted, assemble, document, examples};
use crate::adjust::Unready;
use crate::model::text::{day, some_of};
use crate::model::{Date, Invalid, Reading, Rules, Scenario, Symbol};
use crate::read::Content;
use crate::write::Remark;

pub struct Chooser<'a> {
    pub library: &'a Library,
    pub wanted: &'a Wanted,
    pub rules: Rules,
    pub today: Date,
}

fn describe(entry: &Entry) -> String {
    format!("{} {} on {}", entry.event.symbol, entry.title(), entry.event.ex_date.map_or("no date".to_owned(), day))
}

impl Chooser<'_> {
    /// A symbol's scenario from the contract and position files alone.
    fn plain(&self, symbol: &Symbol) -> Result<Scenario, Invalid> {
        let library = self.library;
        let has_files = library.sources.iter().any(|source| {
            matches!(source.content, Content::Contracts(_)) || (source.named && document::is_one(source))
        });
        if has_files && !library.has(symbol) {
            return Err(library.unknown(symbol));
        }
        let mut scenario = Scenario::new(symbol.clone(), self.rules);
        scenario.terms.ex_date = self.wanted.ex_date();
        Ok(assemble::from_files(scenario, library))
    }

    /// The example asked for, or else one scenario for each event that the scenario files and circulars describe.
    /// A circular that merely lies in a folder counts only where nothing else says what the action is.
    pub fn documents(&self) -> Result<Vec<Scenario>, Invalid> {
        let (library, wanted) = (self.library, self.wanted);
        if let Some(example) = wanted.example.as_deref().map(examples::named).transpose()? {
            let mismatch = Invalid(format!("the example is of {}: drop --symbol", example.symbol));
            return if wanted.allows(&example.symbol) {
                Ok(vec![assemble::example(example, library)])
            } else {
                Err(mismatch)
            };
        }
        let is_open = !wanted.has_action()
            && library.action_lists().is_empty()
            && !library.sources.iter().any(|source| source.named && document::is_one(source));
        let mut found: Vec<Scenario> = Vec::new();
        for source in library.sources.iter().filter(|source| document::is_one(source) && (source.named || is_open)) {
            let scenario = document::scenario(source, wanted.symbol.as_ref(), library, self.rules)?;
            let fits = source.named || wanted.ex_date().is_none_or(|date| scenario.terms.ex_date == Some(date));
            let is_merged = found.iter().any(|earlier| document::is_part_of(source, earlier));
            found.extend((wanted.allows(&scenario.symbol) && fits && !is_merged).then_some(scenario));
        }
        let on_the_day =
            |scenario: &Scenario| wanted.ex_date().is_some_and(|date| scenario.terms.ex_date == Some(date));
        if found.iter().any(on_the_day) {
            found.retain(on_the_day);
        }
        Ok(found)
    }

    /// The contracts of the documents and of the contract files, for every symbol or the one asked for.
    pub fn as_read(&self) -> Result<Vec<Scenario>, Invalid> {
        let mut scenarios = self.documents()?;
        let symbols =
            self.wanted.symbol.as_ref().map_or_else(|| self.library.listed_symbols(), |symbol| [symbol].into());
        for symbol in symbols.into_iter().filter(|_| self.wanted.example.is_none()) {
            if scenarios.iter().all(|scenario| scenario.symbol != *symbol) {
                scenarios.push(self.plain(symbol)?);
            }
        }
        if scenarios.iter().all(|scenario| scenario.contracts.is_empty()) {
            return Err(Invalid(
                "the files hold no contracts: name a contract file, a circular with an annexure, or --example".into(),
            ));
        }
        scenarios.into_iter().map(|scenario| self.wanted.apply(scenario)).collect()
    }

    /// The symbol asked for, or the only one of a book, or of the contracts. Files that were named speak first.
    fn only_symbol(&self) -> Option<&Symbol> {
        let (books, files) = (self.library.books(), self.library.contract_files());
        let any_named = books.iter().any(|book| book.0.named) || files.iter().any(|file| file.0.named);
        let held: BTreeSet<&Symbol> =
            books.iter().filter(|book| book.0.named == any_named).flat_map(|book| book.1.positions.keys()).collect();
        let listed: BTreeSet<&Symbol> =
            files.iter().filter(|file| file.0.named == any_named).flat_map(|file| file.1.listings.keys()).collect();
        self.wanted
            .symbol
            .as_ref()
            .or_else(|| [held, listed].into_iter().find(|symbols| symbols.len() == 1)?.pop_first())
    }

    /// The scenarios to adjust, before the flags are applied. Events that are passed over go to `passed`.
    fn scenarios(&self, passed: &mut Vec<Remark>) -> Result<Vec<Scenario>, Invalid> {
        let (library, documents) = (self.library, self.documents()?);
        if documents.len() > 1 && self.wanted.has_action() {
            return Err(Invalid(
                "--action fits one event, and the files describe several: add --symbol or --ex-date".into(),
            ));
        }
        if !documents.is_empty() {
            return Ok(documents);
        }
        let only = self.only_symbol().map(|symbol| self.plain(symbol)).transpose()?;
        if !self.wanted.has_action() && !library.action_lists().is_empty() {
            let whole_day = self.wanted.symbol.is_none() && self.wanted.ex_date().is_some();
            return self.listed(only.as_ref().map(|only| &only.symbol).filter(|_| !whole_day), passed);
        }
        only.map(|only| vec![only]).ok_or_else(|| {
            Invalid(match some_of(library.all_symbols().iter().map(ToString::to_string)) {
                _ if library.sources.is_empty() => {
                    "there is nothing to work on: name a file, or try --example powergrid-2021".to_owned()
                }
                names if names.is_empty() => {
                    "the files name no symbol with contracts: add a contract file, or give --symbol".to_owned()
                }
                names => format!("the files have several symbols ({names}): choose one with --symbol"),
            })
        })
    }

    /// The action lists' events on the ex-date asked for, or else the only one to come.
    fn listed(&self, symbol: Option<&Symbol>, passed: &mut Vec<Remark>) -> Result<Vec<Scenario>, Invalid> {
        let (ex_date, known) = (self.wanted.ex_date(), self.library.all_symbols());
        let mut found = calendar::entries(self.library, self.today);
        found.retain(|Entry { event, .. }| {
            let is_ours = symbol.map_or_else(|| known.contains(&event.symbol), |symbol| *symbol == event.symbol);
            is_ours && event.reading != Reading::Nothing && ex_date.is_none_or(|date| event.ex_date == Some(date))
        });
        if found.iter().any(|entry| entry.upcoming) && ex_date.is_none() {
            found.retain(|entry| entry.upcoming);
        }
        if symbol.is_none() || found.len() > 1 {
            let left_out = found.extract_if(.., |entry| !entry.adjusts()).filter(|_| ex_date.is_some());
            passed.extend(left_out.map(|entry| Remark {
                warns: entry.class().is_none(),
                text: format!("Not adjusted, as it looks {}: {}.", entry.mark(), describe(&entry)),
            }));
        }
        match (found.len(), ex_date) {
            (0, _) if passed.is_empty() => Err(Invalid(
                "the action list has no event for these contracts and this date: see exdate actions, or give --action"
                    .into(),
            )),
            (2.., None) => {
                let events = some_of(found.iter().map(describe));
                Err(Invalid(format!("the action list has several events ({events}): choose a day with --ex-date")))
            }
            _ => Ok(found.iter().map(|entry| entry.scenario(self.library, self.rules)).collect()),
        }
    }

    /// The adjustments asked for. Among several, one that cannot be worked out is passed over with a warning.
    pub fn previews(&self) -> Result<(Vec<Preview>, Vec<Remark>), Invalid> {
        let mut passed = Vec::new();
        let scenarios = self.scenarios(&mut passed)?;
        let of_one_symbol = [Field::Close, Field::ReferencePrice, Field::Lot(None), Field::Freeze];
        if let Some((_, flag, _)) =
            self.wanted.fields.iter().find(|given| scenarios.len() > 1 && of_one_symbol.contains(&given.0))
        {
            return Err(Invalid(format!("--{flag} is one symbol's figure, and several are affected: add --symbol")));
        }
        let (alone, mut previews) = (scenarios.len() == 1, Vec::new());
        for scenario in scenarios {
            let preview = Preview::of(self.wanted.apply(scenario)?);
            match why_unready(&preview) {
                None => previews.push(preview),
                Some(why) if alone => return Err(Invalid(why)),
                Some(why) => passed.push(Remark::warning(format!("Not adjusted: {why}."))),
            }
        }
        Ok((previews, passed))
    }

    /// The same, for those that somebody holds a position in.
    pub fn with_positions(&self) -> Result<(Vec<Preview>, Vec<Remark>), Invalid> {
        let (previews, mut passed) = self.previews()?;
        let (held, unheld): (Vec<Preview>, Vec<Preview>) =
            previews.into_iter().partition(|preview| !preview.scenario.positions.is_empty());
        if held.is_empty() && self.library.books().is_empty() {
            return Err(Invalid(
                "the files hold no positions: add a table with symbol, expiry, option_type, strike and quantity".into(),
            ));
        }
        let others = some_of(self.library.held_symbols().iter().map(ToString::to_string));
        let none = |preview: &Preview| Remark {
            warns: held.is_empty(),
            text: format!("There is no position in {}; the book has {others}.", preview.scenario.symbol),
        };
        passed.extend(unheld.iter().map(none));
        Ok((held, passed))
    }

    /// The scenario that the flags ask the workstation to open on, if they ask for one. It may lack an action.
    pub fn opening(&self) -> Result<Option<Scenario>, Invalid> {
        if self.wanted.is_empty() {
            return Ok(None);
        }
        let scenario = match (self.scenarios(&mut Vec::new()).map(<[Scenario; 1]>::try_from), &self.wanted.symbol) {
            (Ok(Ok([only])), _) => only,
            (_, Some(symbol)) if self.wanted.example.is_none() => self.plain(symbol)?,
            (Err(why), _) => return Err(why),
            _ => return Err(Invalid("the flags do not fit exactly one event: add --symbol, or pick one here".into())),
        };
        self.wanted.apply(scenario).map(Some)
    }
}

fn why_unready(preview: &Preview) -> Option<String> {
    let (scenario, outcome) = (&preview.scenario, &preview.outcome);
    if scenario.contracts.is_empty()
        && scenario.positions.is_empty()
        && scenario.published.is_none()
        && outcome.old_lot.is_none()
    {
        return Some(format!(
            "{}: no contracts are loaded: name a contract file, or give --lot for the lot alone",
            scenario.symbol
        ));
    }
    let why = outcome.unready.as_ref()?;
    let remedy = match why {
        Unready::NoAction => format!(
            "give --action, such as --action \"bonus 1:3\". {}",
            scenario.terms.caveat.as_deref().unwrap_or_default()
        ),
        Unready::NoClose => format!(
            "give --close{}",
            scenario.spot().map(|spot| format!(" (the loaded price is {spot})")).unwrap_or_default()
        ),
        Unready::NoIssuePrice => "give it in --action".to_owned(),
        Unready::OutOfRange => "check the terms".to_owned(),
    };
    Some(format!("{}: {why}: {}", scenario.symbol, remedy.trim_end().trim_end_matches('.')))
}
