//! The table of actions as read.

use rust_decimal::Decimal;

use crate::adjust::dividend::Test;
use crate::adjust::{Factor, Unready};
use crate::market::Finding;
use crate::market::agenda::Item;
use crate::model::{Date, Grouping, Reading, Scenario, Symbol};
use crate::present::Preview;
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
    pub fn of_document(preview: &Preview) -> Self {
        let g = Grouping::None;
        let (scenario, terms) = (&preview.scenario, &preview.scenario.terms);
        let factor = preview.outcome.rule.factor().map(Factor::value);
        let printed = scenario
            .published
            .as_ref()
            .and_then(|published| published.factor)
            .filter(|&printed| Some(printed) != factor);
        let mut notes: Vec<String> = printed
            .map(|printed| format!("The printed factor is {}.", g.of(printed)))
            .into_iter()
            .collect();
        notes.extend(
            preview
                .outcome
                .unready
                .iter()
                .filter(|why| **why != Unready::NoAction)
                .map(|why| format!("No factor: {why}.")),
        );
        for finding in &preview.findings {
            if let Finding::CircularInDoubt { doubt, .. } = finding {
                notes.push(doubt.to_string());
            }
        }
        let reading = match terms.action.clone() {
            Some(action) => Reading::Action(action, terms.caveat.clone()),
            None => terms.caveat.clone().map_or(Reading::Nothing, Reading::Unclear),
        };
        Self {
            symbol: scenario.symbol.clone(),
            ex_date: terms.ex_date,
            reading,
            factor,
            text: String::new(),
            notes,
        }
    }

    /// `typed` holds the rules, and any close or reference price that was given.
    pub fn of_listed(item: Item, typed: &Scenario) -> Self {
        let (Item { event, dividend, .. }, terms) = (item, &typed.terms);
        let (mut notes, mut factor) = (Vec::new(), None);
        let by_reference =
            |test: Test| Test::new(test.amount, event.ex_date, terms.reference_price, None);
        let test =
            if terms.reference_price.is_some() { dividend.map(by_reference) } else { dividend };
        if let Some(test) = test.filter(|test| test.class().is_some()) {
            notes.push(test.describe(Grouping::None));
        }
        match event
            .reading
            .action()
            .map(|action| Factor::of(action, terms.close, typed.rules.factor_decimals))
        {
            Some(Ok(found)) => factor = found.map(Factor::value),
            Some(Err(why)) => notes.push(format!("No factor: {why}.")),
            None => {}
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
        .col("Action", |row| {
            row.reading.action().map_or_else(|| row.text.clone(), ToString::to_string)
        })
        .col("Note", |row| row.note())
        .titled("Actions")
}
