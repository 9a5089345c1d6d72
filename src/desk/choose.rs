//! Which symbols and actions a command is about: what the flags say, or what the files leave in no doubt.

use std::collections::BTreeSet;

use super::calendar::{self, Entry};
use super::{Field, Library, Preview, assemble, examples, from_circular};
use crate::adjust::Unready;
use crate::model::text::{day, some_of};
use crate::model::{Date, Invalid, Reading, Rules, Scenario, Symbol};
use crate::read::date;
use crate::write::Remark;

/// What the flags say.
#[derive(Debug, Clone, Default)]
pub struct Wanted {
    pub example: Option<String>,
    pub symbol: Option<Symbol>,
    /// Each field with its flag's name and value.
    pub fields: Vec<(Field, &'static str, String)>,
}

impl Wanted {
    fn text(&self, field: Field) -> Option<&str> {
        self.fields.iter().find(|given| given.0 == field).map(|given| given.2.as_str())
    }

    pub fn ex_date(&self) -> Option<Date> {
        date::parse(self.text(Field::ExDate)?).ok()
    }

    pub fn apply(&self, mut scenario: Scenario) -> Result<Scenario, Invalid> {
        for (field, flag, text) in &self.fields {
            field.set(&mut scenario, text).map_err(|why| Invalid(format!("--{flag}: {why}")))?;
        }
        Ok(scenario)
    }

    /// Finds a mistake in the flags before any file is read.
    pub fn check(&self) -> Result<(), Invalid> {
        self.example.as_deref().map(examples::named).transpose()?;
        self.apply(Scenario::new(Symbol::new("ANY")?, Rules::default())).map(drop)
    }
}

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
    /// The scenario of an example, scenario file or circular about this symbol.
    fn described(&self, symbol: &Symbol) -> Option<Scenario> {
        let library = self.library;
        if let Some((source, saved)) = library.scenarios().into_iter().find(|(_, saved)| saved.symbol == *symbol) {
            let mut scenario = saved.clone();
            match library.listings(symbol, scenario.terms.ex_date).first() {
                Some(_) if scenario.contracts.is_empty() => assemble::add_contracts(&mut scenario, library),
                Some((other, _)) => scenario
                    .notes
                    .push(format!("{} holds its own contracts, so {} was not used.", source.name, other.name)),
                None => {}
            }
            return Some(assemble::complete(scenario, library));
        }
        let mut circulars = library.circulars();
        circulars.retain(|(_, circular)| circular.symbol.as_ref().is_none_or(|named| named == symbol));
        let on_the_day = |ex_date: Option<Date>| ex_date.is_some() && ex_date == self.wanted.ex_date();
        let best =
            circulars.iter().rev().max_by_key(|(_, c)| (on_the_day(c.ex_date), c.ex_date, c.published.rows.len()))?;
        let mut scenario = from_circular::scenario(symbol.clone(), &best.0.name, best.1, library, self.rules);
        let others =
            circulars.iter().filter(|(_, other)| other.ex_date.zip(best.1.ex_date).is_some_and(|(a, b)| a != b));
        scenario
            .notes
            .extend(others.map(|(source, _)| format!("{} is of another ex-date, and was not used.", source.name)));
        Some(scenario)
    }

    /// A symbol's scenario from the files, without looking in the action lists.
    pub fn plain(&self, symbol: &Symbol) -> Result<Scenario, Invalid> {
        let scenario = self.described(symbol).unwrap_or_else(|| {
            let mut scenario = Scenario::new(symbol.clone(), self.rules);
            scenario.terms.ex_date = self.wanted.ex_date();
            assemble::from_files(scenario, self.library)
        });
        let has_files = !self.library.contract_files().is_empty() || !self.library.described_symbols().is_empty();
        if has_files
            && scenario.contracts.is_empty()
            && scenario.published.is_none()
            && !self.library.all_symbols().contains(symbol)
        {
            return Err(self.library.unknown(symbol));
        }
        Ok(scenario)
    }

    fn example(&self) -> Result<Option<Scenario>, Invalid> {
        let Some(example) = self.wanted.example.as_deref().map(examples::named).transpose()? else { return Ok(None) };
        match &self.wanted.symbol {
            Some(symbol) if *symbol != example.symbol => {
                Err(Invalid(format!("the example is of {}, not {symbol}: drop --symbol", example.symbol)))
            }
            _ => Ok(Some(assemble::example(example, self.library))),
        }
    }

    /// Every symbol's scenario as the files give it, or the one symbol's that the flags name.
    pub fn as_read(&self) -> Result<Vec<Scenario>, Invalid> {
        let (listed, described) = (self.library.listed_symbols(), self.library.described_symbols());
        let scenarios = match (self.example()?, &self.wanted.symbol) {
            (Some(example), _) => vec![example],
            (None, Some(symbol)) => vec![self.plain(symbol)?],
            (None, None) => listed.union(&described).map(|symbol| self.plain(symbol)).collect::<Result<_, _>>()?,
        };
        if scenarios.iter().all(|scenario| scenario.contracts.is_empty()) {
            return Err(Invalid(
                "the files hold no contracts: name a contract file, a circular with an annexure, or --example".into(),
            ));
        }
        scenarios.into_iter().map(|scenario| self.wanted.apply(scenario)).collect()
    }

    /// The scenarios that examples, scenario files and circulars describe.
    pub fn documents(&self) -> Result<Vec<Scenario>, Invalid> {
        let library = self.library;
        let saved = library.scenarios().into_iter().map(|(_, scenario)| Ok(scenario.clone()));
        let printed = library.circulars().into_iter().map(|(source, circular)| {
            let symbol = circular.symbol.clone().or(self.wanted.symbol.clone());
            let symbol =
                symbol.ok_or_else(|| Invalid(format!("{}: no symbol was found in it: give --symbol", source.name)))?;
            Ok(from_circular::scenario(symbol, &source.name, circular, &Library::default(), self.rules))
        });
        self.example()?.map(Ok).into_iter().chain(saved).chain(printed).collect()
    }

    /// The symbols that the files leave in no doubt; none if an action list is to decide.
    fn symbols(&self, by_list: bool) -> Result<Vec<Symbol>, Invalid> {
        let library = self.library;
        let has_action = self.wanted.text(Field::Action).is_some();
        let (described, held, listed) = (library.described_symbols(), library.held_symbols(), library.listed_symbols());
        let owned = |symbols: &BTreeSet<&Symbol>| symbols.iter().map(|&symbol| symbol.clone()).collect();
        let whole_day = by_list && self.wanted.ex_date().is_some();
        match (&self.wanted.symbol, [&described, &held, &listed].into_iter().find(|symbols| symbols.len() == 1)) {
            (Some(symbol), _) => Ok(vec![symbol.clone()]),
            _ if described.len() > 1 && !has_action && !whole_day => Ok(owned(&described)),
            _ if whole_day && described.len() + held.len() + listed.len() > 1 => Ok(Vec::new()),
            (_, Some(only)) => Ok(owned(only)),
            _ if by_list => Ok(Vec::new()),
            _ if library.sources.is_empty() => {
                Err(Invalid("there is nothing to work on: name a file, or try --example powergrid-2021".into()))
            }
            _ => Err(Invalid(match some_of(library.all_symbols().iter().map(ToString::to_string)) {
                names if names.is_empty() => {
                    "the files name no symbol with contracts: add a contract file, or give --symbol".to_owned()
                }
                names => format!("the files have several symbols ({names}): choose one with --symbol"),
            })),
        }
    }

    /// The scenarios to adjust, before the flags are applied, and what was passed over.
    fn scenarios(&self, passed: &mut Vec<Remark>) -> Result<Vec<Scenario>, Invalid> {
        if let Some(example) = self.example()? {
            return Ok(vec![example]);
        }
        let entries = if self.wanted.text(Field::Action).is_none() {
            calendar::entries(self.library, self.today)
        } else {
            Vec::new()
        };
        let symbols = self.symbols(!entries.is_empty())?;
        let plain: Vec<Scenario> = symbols.iter().map(|symbol| self.plain(symbol)).collect::<Result<_, _>>()?;
        if entries.is_empty() || plain.iter().any(|scenario| scenario.terms.action.is_some()) {
            return Ok(plain);
        }
        let (ex_date, known) = (self.wanted.ex_date(), self.library.all_symbols());
        let in_scope = |entry: &&Entry| {
            let symbol = &entry.event.symbol;
            let when = if ex_date.is_some() { entry.event.ex_date == ex_date } else { entry.upcoming };
            when && entry.event.reading != Reading::Nothing
                && if symbols.is_empty() { known.contains(symbol) } else { symbols.contains(symbol) }
        };
        let mut found: Vec<&Entry> = entries.iter().filter(in_scope).collect();
        if let ([], None, [symbol]) = (found.as_slice(), ex_date, symbols.as_slice()) {
            found.extend(
                entries.iter().filter(|entry| entry.event.symbol == *symbol && entry.event.reading != Reading::Nothing),
            );
        }
        if symbols.is_empty() || found.len() > 1 {
            let left_out = found.extract_if(.., |entry| !entry.adjusts()).filter(|_| ex_date.is_some());
            passed.extend(left_out.map(|entry| Remark {
                warns: entry.class().is_none(),
                text: format!("Not adjusted, as it looks {}: {}.", entry.mark(), describe(entry)),
            }));
        }
        match (found.as_slice(), ex_date) {
            ([], _) if !passed.is_empty() => Ok(Vec::new()),
            ([], _) => Err(Invalid(
                "the action list has no event for these contracts and this date: see exdate actions, or give --action"
                    .into(),
            )),
            ([_, _, ..], None) => Err(Invalid(format!(
                "the action list has several events ({}): choose a day with --ex-date",
                some_of(found.into_iter().map(describe))
            ))),
            _ => Ok(found
                .into_iter()
                .map(|entry| {
                    self.described(&entry.event.symbol)
                        .filter(|s| s.terms.ex_date == entry.event.ex_date)
                        .unwrap_or_else(|| entry.scenario(self.library, self.rules))
                })
                .collect()),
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
        if self.wanted.example.is_none() && self.wanted.symbol.is_none() && self.wanted.text(Field::Action).is_none() {
            return Ok(None);
        }
        let scenario = match (self.scenarios(&mut Vec::new()), &self.wanted.symbol) {
            (Err(_), Some(symbol)) if self.wanted.example.is_none() => Some(self.plain(symbol)?),
            (found, _) => found?.into_iter().next(),
        };
        scenario.map(|scenario| self.wanted.apply(scenario)).transpose()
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
