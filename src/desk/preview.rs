//! A scenario with its result.

use super::Library;
use crate::adjust::check::{self, Check, Listed, Verdict};
use crate::adjust::{Expiry, Outcome, Rung, working};
use crate::model::text::day;
use crate::model::{Grouping, Invalid, Price, Scenario};
use crate::read::number;
use crate::write::Remark;

#[derive(Debug, Clone, PartialEq)]
pub struct Preview {
    pub scenario: Scenario,
    pub outcome: Outcome,
}

/// A rung of a preview's ladder, by index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    pub expiry: usize,
    pub rung: usize,
}

impl Preview {
    pub fn of(scenario: Scenario) -> Self {
        Self { outcome: Outcome::of(&scenario), scenario }
    }

    /// `POWERGRID bonus 1:3, ex 29-Jul-2021`
    pub fn title(&self) -> String {
        let terms = &self.scenario.terms;
        let action = terms.action.as_ref().map(|action| format!(" {action}")).unwrap_or_default();
        format!(
            "{}{action}{}",
            self.scenario.symbol,
            terms.ex_date.map(|date| format!(", ex {}", day(date))).unwrap_or_default()
        )
    }

    pub fn findings(&self, g: Grouping) -> Vec<Remark> {
        self.outcome
            .findings
            .iter()
            .map(|finding| Remark { warns: finding.warns(), text: finding.describe(g) })
            .collect()
    }

    /// The rung at a place, or the nearest there is.
    pub fn at(&self, place: Place) -> Option<(&Expiry, &Rung)> {
        let expiry = self.outcome.expiries.get(place.expiry).or(self.outcome.expiries.last())?;
        Some((expiry, expiry.rungs.get(place.rung).or(expiry.rungs.last())?))
    }

    pub fn at_the_money(&self) -> Place {
        Place {
            expiry: 0,
            rung: self.outcome.expiries.first().map_or(0, |expiry| expiry.at_the_money(self.scenario.spot())),
        }
    }

    /// The place in an expiry of a strike, or of the future, or of the nearest to it.
    pub fn place_of(&self, expiry: usize, strike: Option<Price>) -> Place {
        let expiry = expiry.min(self.outcome.expiries.len().saturating_sub(1));
        let rung = self.outcome.expiries.get(expiry).zip(strike).and_then(|(expiry, strike)| expiry.nearest(strike));
        Place { expiry, rung: rung.unwrap_or(0) }
    }

    /// Finds a strike by its old value, else by its new one, else the nearest of either. `new 175` looks only at new ones.
    pub fn find(&self, from: Place, text: &str, g: Grouping) -> Result<(Place, String), Invalid> {
        let lower = text.trim().to_lowercase();
        let only = ["old", "new"].into_iter().find(|side| lower.starts_with(side));
        let price = number::price(lower.trim_start_matches(only.unwrap_or_default()))?;
        let rungs = self.at(from).map(|(expiry, _)| expiry.rungs.as_slice()).unwrap_or_default();
        let sides =
            rungs.iter().enumerate().flat_map(|(at, rung)| [("old", at, rung.strike), ("new", at, rung.new_strike())]);
        let candidates = sides
            .filter(|(side, ..)| only.is_none_or(|only| only == *side))
            .filter_map(|(side, at, strike)| Some((side, at, strike?)));
        let nearest = candidates.min_by_key(|&(side, _, strike)| (strike.distance(price), side == "new"));
        let (side, rung, strike) = nearest.ok_or_else(|| Invalid("this expiry has no such strikes".to_owned()))?;
        let how = if strike == price { "At the" } else { "The nearest is the" };
        Ok((Place { rung, ..from }, format!("{how} {side} strike {}.", g.of(strike))))
    }

    /// One line of arithmetic for a place.
    pub fn working(&self, place: Place, g: Grouping) -> Option<String> {
        Some(working::price(self.outcome.rule, self.at(place)?.1.moved?, g))
    }

    /// The published figures, and a later file's contracts, against this result. `None` if there are neither.
    pub fn check(&self, after: Option<&Listed>) -> Option<Check> {
        let (scenario, outcome) = (&self.scenario, &self.outcome);
        if outcome.unready.is_some() || (scenario.published.is_none() && after.is_none()) {
            return None;
        }
        let printed =
            scenario.published.iter().flat_map(|published| check::against_printed(scenario, outcome, published));
        Some(Check::new(
            printed
                .chain(after.into_iter().flat_map(|after| check::against_listed(scenario, outcome, after)))
                .collect(),
        ))
    }

    /// The same for a command, where having nothing to compare with is an error.
    pub fn verify(&self, later: Option<&Library>) -> Result<Check, Invalid> {
        let nothing = || {
            Invalid(format!(
                "{}: there is nothing to compare with: give a circular, or --against FILE",
                self.scenario.symbol
            ))
        };
        let check = self.check(later.map(|later| self.listed_in(later)).transpose()?.as_ref()).ok_or_else(nothing)?;
        if later.is_some() && !check.has(Verdict::Agrees) && !check.has(Verdict::Differs) {
            let why: Vec<String> = check.summary(Grouping::None).into_iter().map(|(_, text)| text).collect();
            return Err(Invalid(format!(
                "{}: {} Use a file from nearer the ex-date",
                self.scenario.symbol,
                why.join(" ")
            )));
        }
        Ok(check)
    }

    /// This symbol's contracts in the files of a later day. After a merger or demerger there may be none.
    pub fn listed_in(&self, later: &Library) -> Result<Listed, Invalid> {
        let Some((file, _)) = later.contract_files().first().copied() else {
            return Err(Invalid(
                "the file to compare with holds no contracts: give a contract file of the ex-date or later".into(),
            ));
        };
        match later.listings(&self.scenario.symbol, None).first() {
            Some((source, listing)) => {
                Ok(Listed { name: source.name.clone(), date: source.date, contracts: listing.contracts.clone() })
            }
            None if self.outcome.rule == crate::adjust::Rule::Close => {
                Ok(Listed { name: file.name.clone(), date: file.date, contracts: Vec::new() })
            }
            None => Err(Invalid(format!("{}: {}", file.name, later.unknown(&self.scenario.symbol)))),
        }
    }
}
