//! The table of actions as read.

use rust_decimal::Decimal;

use crate::adjust::{Factor, Unready};
use crate::market::Finding;
use crate::market::agenda::AgendaItem;
use crate::model::{ActionReading, Date, Grouping, Scenario, Symbol, Terms};
use crate::present::Preview;
use crate::write::{Table, TableBuilder};

/// An action as it was read from a list, a circular or a scenario.
#[derive(Debug, Clone, PartialEq)]
pub struct ActionRow {
    pub symbol: Symbol,
    ex_date: Option<Date>,
    reading: ActionReading,
    factor: Option<Decimal>,
    /// The list's own words.
    text: String,
    notes: Vec<String>,
}

impl ActionRow {
    /// The action of a circular or a scenario.
    pub fn of_document(preview: &Preview) -> Self {
        let Preview { scenario, outcome, .. } = preview;
        let factor = outcome.rule.factor().map(Factor::value);

        let mut notes = Vec::new();
        if let Some(printed) = scenario.published.as_ref().and_then(|published| published.factor)
            && Some(printed) != factor
        {
            notes.push(format!("The printed factor is {printed}."));
        }
        if let Some(why) = &outcome.unready
            && *why != Unready::NoAction
        {
            notes.push(format!("No factor: {why}."));
        }
        for finding in &preview.findings {
            if let Finding::CircularInDoubt { doubt, .. } = finding {
                notes.push(doubt.to_string());
            }
        }

        Self {
            symbol: scenario.symbol.clone(),
            ex_date: scenario.terms.ex_date,
            reading: reading_of(&scenario.terms),
            factor,
            text: String::new(),
            notes,
        }
    }

    /// An action of a list. `typed` holds the rules, and any close or reference price that was given.
    pub fn of_listed(AgendaItem { event, dividend, .. }: AgendaItem, typed: &Scenario) -> Self {
        let terms = &typed.terms;
        let mut notes = Vec::new();

        if let Some(estimate) = dividend {
            let test = estimate.by_reference_price(event.ex_date, terms.reference_price);
            if test.class().is_some() {
                notes.push(test.describe(Grouping::None));
            }
        }

        let mut factor = None;
        if let Some(action) = event.reading.action() {
            match Factor::of(action, terms.close, typed.rules.factor_decimals) {
                Ok(found) => factor = found.map(Factor::value),
                Err(why) => notes.push(format!("No factor: {why}.")),
            }
        }

        Self {
            symbol: event.symbol,
            ex_date: event.ex_date,
            reading: event.reading,
            factor,
            text: event.text.to_string(),
            notes,
        }
    }

    fn kind(&self) -> String {
        match &self.reading {
            ActionReading::Action(action, _) => action.kind_names(),
            ActionReading::Nothing => "none".to_owned(),
            ActionReading::Unclear(_) => "unclear".to_owned(),
        }
    }

    fn note(&self) -> String {
        let on_the_reading = match &self.reading {
            ActionReading::Action(_, caveat) => caveat.as_ref(),
            ActionReading::Unclear(why) => Some(why),
            ActionReading::Nothing => None,
        };
        self.notes.iter().chain(on_the_reading).cloned().collect::<Vec<_>>().join(" ")
    }
}

fn reading_of(terms: &Terms) -> ActionReading {
    match terms.action.clone() {
        Some(action) => ActionReading::Action(action, terms.caveat.clone()),
        None => terms.caveat.clone().map_or(ActionReading::Nothing, ActionReading::Unclear),
    }
}

pub fn actions(rows: &[ActionRow]) -> Table<'_> {
    TableBuilder::of(rows)
        .column("Symbol", |row| &row.symbol)
        .column("Ex-date", |row| row.ex_date)
        .column("Kind", |row| row.kind())
        .column("Factor", |row| row.factor)
        .column("Dividend", |row| row.reading.action().and_then(|action| action.dividend()))
        .column("Action", |row| {
            row.reading.action().map_or_else(|| row.text.clone(), ToString::to_string)
        })
        .column("Note", |row| row.note())
        .titled("Actions")
}
