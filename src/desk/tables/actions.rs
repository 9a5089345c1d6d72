//! The table of actions as read.

use rust_decimal::Decimal;

use crate::adjust::dividend::Test;
use crate::adjust::{Factor, Unready};
use crate::desk::Preview;
use crate::desk::calendar::{self, Entry};
use crate::desk::choose::Chooser;
use crate::model::{Date, Grouping, Invalid, Reading, Scenario, Symbol};
use crate::write::{Builder, Table};

/// An action as it was read from a list, a circular or a scenario.
#[derive(Debug, Clone, PartialEq)]
pub struct ActionRow {
    symbol: Symbol,
    ex_date: Option<Date>,
    reading: Reading,
    factor: Option<Decimal>,
    /// The list's own words.
    text: String,
    notes: Vec<String>,
}

impl ActionRow {
    fn of_scenario(scenario: Scenario, g: Grouping) -> Self {
        let preview = Preview::of(scenario);
        let (scenario, terms) = (&preview.scenario, &preview.scenario.terms);
        let factor = preview.outcome.rule.factor().map(Factor::value);
        let printed = scenario
            .published
            .as_ref()
            .and_then(|published| published.factor)
            .filter(|&printed| Some(printed) != factor);
        let mut notes: Vec<String> =
            printed.map(|printed| format!("The printed factor is {}.", g.of(printed))).into_iter().collect();
        notes.extend(
            preview
                .outcome
                .unready
                .iter()
                .filter(|why| **why != Unready::NoAction)
                .map(|why| format!("No factor: {why}.")),
        );
        let reading = match terms.action.clone() {
            Some(action) => Reading::Action(action, terms.caveat.clone()),
            None => terms.caveat.clone().map_or(Reading::Nothing, Reading::Unclear),
        };
        Self { symbol: scenario.symbol.clone(), ex_date: terms.ex_date, reading, factor, text: String::new(), notes }
    }

    fn of_entry(entry: Entry, chooser: &Chooser, g: Grouping) -> Result<Self, Invalid> {
        let Scenario { terms, rules, .. } =
            chooser.wanted.apply(Scenario::new(entry.event.symbol.clone(), chooser.rules))?;
        let factor = entry.event.reading.action().map(|action| Factor::of(action, terms.close, rules.factor_decimals));
        let by_reference = |test: Test| Test::new(test.amount, entry.event.ex_date, terms.reference_price, None);
        let test = entry.dividend.map(|test| if terms.reference_price.is_some() { by_reference(test) } else { test });
        let mut notes: Vec<String> =
            test.filter(|test| test.class().is_some()).map(|test| test.describe(g)).into_iter().collect();
        notes.extend(factor.clone().and_then(Result::err).map(|why| format!("No factor: {why}.")));
        let (event, factor) = (entry.event, factor.and_then(|factor| factor.ok().flatten()).map(Factor::value));
        Ok(Self {
            symbol: event.symbol,
            ex_date: event.ex_date,
            reading: event.reading,
            factor,
            text: event.text,
            notes,
        })
    }

    /// The actions that the flags select. Without `all`, only those that may adjust a loaded contract.
    pub fn chosen(chooser: &Chooser, all: bool) -> Result<Vec<Self>, Invalid> {
        let (wanted, g) = (chooser.wanted, Grouping::None);
        let documents = chooser.documents()?.into_iter();
        if chooser.library.action_lists().is_empty() && documents.len() == 0 {
            return Err(Invalid(
                "the files hold no actions: name an action list, a circular, a scenario or --example".into(),
            ));
        }
        let mut rows: Vec<Self> = documents
            .map(|scenario| Ok(Self::of_scenario(wanted.apply(scenario)?, g)))
            .collect::<Result<_, Invalid>>()?;
        let entries = match chooser.library.contract_files().is_empty() || all {
            true => calendar::entries(chooser.library, chooser.today),
            false => calendar::agenda(chooser.library, chooser.today),
        };
        for entry in entries {
            let on_the_day = wanted.ex_date().is_none_or(|date| entry.event.ex_date == Some(date));
            if wanted.allows(&entry.event.symbol) && on_the_day && (all || entry.event.reading != Reading::Nothing) {
                rows.push(Self::of_entry(entry, chooser, g)?);
            }
        }
        Ok(rows)
    }

    fn note(&self) -> String {
        let own = match &self.reading {
            Reading::Action(_, caveat) => caveat.as_ref(),
            Reading::Unclear(why) => Some(why),
            Reading::Nothing => None,
        };
        self.notes.iter().chain(own).cloned().collect::<Vec<_>>().join(" ")
    }
}

pub fn actions(rows: &[ActionRow]) -> Table<'_> {
    let kind = |row: &&ActionRow| match &row.reading {
        Reading::Action(action, _) => action.kinds(),
        Reading::Nothing => "none".to_owned(),
        Reading::Unclear(_) => "unclear".to_owned(),
    };
    Builder::of(rows)
        .col("Symbol", |row| &row.symbol)
        .col("Ex-date", |row| row.ex_date)
        .col("Kind", kind)
        .col("Factor", |row| row.factor)
        .col("Dividend", |row| row.reading.action().and_then(|action| action.dividend()))
        .col("Action", |row| row.reading.action().map_or_else(|| row.text.clone(), ToString::to_string))
        .col("Note", |row| row.note())
        .titled("Actions")
}
