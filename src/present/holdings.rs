//! A view of a scenario's positions: filtered, and perhaps added up.

use super::Preview;
use crate::adjust::book::{self, Carried, Level, Total, Trouble};
use crate::adjust::working::signed;
use crate::model::text::day;
use crate::model::{CarryMethod, Grouping, OptionType, Position};
use crate::write::Remark;

#[derive(Debug, Clone)]
pub struct Holdings {
    /// The indices of the positions that pass the filter.
    pub rows: Vec<u32>,
    /// The totals at the chosen level, if one is chosen.
    pub totals: Option<(Level, Vec<Total>)>,
    pub sum: Total,
    troubles: [usize; Trouble::ALL.len()],
    has_premium: bool,
    pub has_members: bool,
}

/// Whether every word is part of a code or an expiry, or is the type or a strike, or is `flagged`.
fn passes(words: &[String], held: &Position, row: &Carried) -> bool {
    words.iter().all(|word| {
        let has =
            |text: &str| text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()));
        let is_strike = || {
            word.parse()
                .is_ok_and(|typed| [held.strike, row.strike].iter().flatten().any(|strike| strike.value() == typed))
        };
        match word.as_str() {
            "flagged" => row.is_flagged(),
            "ce" | "pe" | "fut" => held.option_type.code().eq_ignore_ascii_case(word),
            _ => {
                let is_date = || {
                    (word.len() == 3 && word.parse::<u32>().is_err() || word.contains('-')) && has(&day(held.expiry))
                };
                [&held.client, &held.trading_member, &held.clearing_member].into_iter().flatten().any(|code| has(code))
                    || is_strike()
                    || is_date()
            }
        }
    })
}

impl Holdings {
    pub fn of(preview: &Preview, filter: &str, level: Option<Level>) -> Self {
        let Preview { scenario, outcome, .. } = preview;
        let words: Vec<String> = filter.split_whitespace().map(str::to_lowercase).collect();
        let sum = Total::starting_at(0);
        let mut view = Self {
            rows: Vec::new(),
            totals: None,
            sum,
            troubles: Default::default(),
            has_premium: false,
            has_members: false,
        };
        for (at, held) in (0..).zip(scenario.positions.iter()) {
            let row = Carried::of(held, scenario, outcome);
            if passes(&words, held, &row) {
                view.rows.push(at);
                view.sum.add(held, &row);
                row.troubles().for_each(|trouble| view.troubles[trouble as usize] += 1);
                view.has_premium |= held.option_type != OptionType::Future && row.new_price.is_some();
                view.has_members |= held.trading_member.is_some() || held.clearing_member.is_some();
            }
        }
        view.totals = level.map(|level| (level, view.totals_by(preview, level)));
        view
    }

    pub fn totals_by(&self, preview: &Preview, level: Level) -> Vec<Total> {
        book::totals(&preview.scenario, &preview.outcome, self.rows.iter().copied(), level)
    }

    /// How many lines the view has.
    pub fn len(&self) -> usize {
        self.totals.as_ref().map_or(self.rows.len(), |(_, totals)| totals.len())
    }

    /// The index in the scenario of the position on a line, unless the lines are totals.
    pub fn index(&self, line: usize) -> Option<usize> {
        self.rows.get(line).filter(|_| self.totals.is_none()).map(|&at| at as usize)
    }

    pub fn is_flagged(&self, preview: &Preview, line: usize) -> bool {
        let held = self.index(line).and_then(|index| preview.scenario.positions.get(index));
        held.is_some_and(|held| Carried::of(held, &preview.scenario, &preview.outcome).is_flagged())
    }

    /// The sums over the whole view, in one sentence.
    pub fn summary(&self, g: Grouping) -> String {
        let sum = self.sum;
        let flagged = if sum.flagged > 0 { format!("; {} flagged (!)", g.of(sum.flagged)) } else { String::new() };
        let net = super::facts::arrow(Some(sum.old_quantity), sum.new_quantity, g);
        format!(
            "Net {net}; carry value {}; rounding {}{flagged}",
            g.or_unknown(sum.value),
            sum.rounding.map_or("unknown".to_owned(), |by| signed(by, g))
        )
    }

    pub fn findings(&self, preview: &Preview, g: Grouping) -> Vec<Remark> {
        let found = Trouble::ALL.into_iter().zip(self.troubles).filter(|&(_, count)| count > 0);
        let mut remarks: Vec<Remark> = found
            .map(|(trouble, count)| {
                Remark::warning(format!("Flagged as \"{}\": {}.", trouble.label(), g.count(count, "position")))
            })
            .collect();
        if self.has_premium && preview.outcome.rule.factor().is_some() {
            remarks
                .push(Remark::note("An option's new price is its premium scaled like the strike: only an indication."));
        }
        if preview.scenario.rules.carry_method == CarryMethod::Mccil {
            remarks.push(Remark::note(
                "Carry values are by MCCIL's method, so they include what rounding adds or removes.",
            ));
        }
        remarks
    }
}
