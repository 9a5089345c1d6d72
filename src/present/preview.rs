//! A scenario with its result.

use crate::adjust::check::{self, Check, Listed, Verdict};
use crate::adjust::{Expiry, Outcome, Rule, Rung, working};
use crate::market::{Finding, Holds, Obstacle, Resolved, Use};
use crate::model::text::day;
use crate::model::{Grouping, Invalid, Price, Scenario};
use crate::read::number;
use crate::write::Remark;

#[derive(Debug, Clone, PartialEq)]
pub struct Preview {
    pub scenario: Scenario,
    pub outcome: Outcome,
    /// What there is to say about the inputs.
    pub inputs: Vec<Finding>,
    pub uses: Vec<Use>,
    pub later: Option<Listed>,
}

impl From<Resolved> for Preview {
    fn from(Resolved { scenario, findings, uses, later }: Resolved) -> Self {
        Self { outcome: Outcome::of(&scenario), scenario, inputs: findings, uses, later }
    }
}

/// A rung of a preview's ladder, by index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    pub expiry: usize,
    pub rung: usize,
}

impl Preview {
    pub fn of(scenario: Scenario) -> Self {
        Resolved { scenario, findings: Vec::new(), uses: Vec::new(), later: None }.into()
    }

    /// `POWERGRID bonus 1:3, ex 29-Jul-2021`
    pub fn title(&self) -> String {
        Self::title_of(&self.scenario)
    }

    pub fn title_of(scenario: &Scenario) -> String {
        let terms = &scenario.terms;
        let action = terms.action.as_ref().map(|action| format!(" {action}")).unwrap_or_default();
        format!(
            "{}{action}{}",
            scenario.symbol,
            terms.ex_date.map(|date| format!(", ex {}", day(date))).unwrap_or_default()
        )
    }

    /// What stands in the way first, then warnings, then notes.
    pub fn findings(&self, g: Grouping) -> Vec<Remark> {
        let of_input = |finding: &Finding| Remark { warns: finding.warns(), text: finding.describe() };
        let (obstacles, inputs): (Vec<&Finding>, Vec<&Finding>) =
            self.inputs.iter().partition(|finding| matches!(finding, Finding::Obstacle(_)));
        let of_result =
            self.outcome.findings.iter().map(|found| Remark { warns: found.warns(), text: found.describe(g) });
        let of_inputs = inputs.into_iter().map(of_input).chain(self.against_circular(g));
        let mut remarks: Vec<Remark> = Vec::new();
        for remark in obstacles.into_iter().map(of_input).chain(of_result).chain(of_inputs) {
            // A saved scenario holds what was said when it was made, and some of that is found again.
            if !remarks.contains(&remark) {
                remarks.push(remark);
            }
        }
        remarks.sort_by_key(|remark| !remark.warns);
        remarks
    }

    /// Whoever relies on a result should know that its own circular prints another, without running the check.
    fn against_circular(&self, g: Grouping) -> Option<Remark> {
        let published = self.scenario.published_for_terms().filter(|_| self.outcome.unready.is_none())?;
        let check = Check::new(check::against_printed(&self.scenario, &self.outcome, published));
        let text = format!("The circular does not agree with this result. {}", check.differences(g));
        check.has(Verdict::Differs).then(|| Remark::warning(text))
    }

    /// Why there are no contracts, or no positions, to adjust.
    pub fn obstacle(&self, kind: Holds) -> Option<&Obstacle> {
        self.inputs.iter().find_map(|finding| match finding {
            Finding::Obstacle(obstacle) if obstacle.stops(kind) => Some(obstacle),
            _ => None,
        })
    }

    /// The same for the positions, which need the contracts only for a lot.
    pub fn obstacle_to_positions(&self) -> Option<&Obstacle> {
        let lacks_lot = self.scenario.lot.is_none() && self.scenario.positions.iter().any(|held| held.lot.is_none());
        let needs_contracts = lacks_lot && self.outcome.rule.factor().is_some();
        self.obstacle(Holds::Book).or(self.obstacle(Holds::Contracts).filter(|_| needs_contracts))
    }

    /// The scenario with what was said of its inputs, complete in itself.
    pub fn to_save(&self) -> Scenario {
        let mut scenario = self.scenario.clone();
        for finding in self.inputs.iter().filter(|finding| finding.is_saved()) {
            let (list, text) =
                (if finding.warns() { &mut scenario.warnings } else { &mut scenario.notes }, finding.describe());
            if !list.contains(&text) {
                list.push(text);
            }
        }
        scenario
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
    pub fn check(&self) -> Option<Check> {
        let (scenario, outcome) = (&self.scenario, &self.outcome);
        let later = self.later.as_ref().filter(|_| self.lacking_later_contracts().is_none());
        if outcome.unready.is_some() || (scenario.published.is_none() && later.is_none()) {
            return None;
        }
        let mut lines = Vec::new();
        if let Some(published) = &scenario.published {
            lines.extend(check::against_printed(scenario, outcome, published));
        }
        if let Some(later) = later {
            lines.extend(check::against_listed(scenario, outcome, later));
        }
        Some(Check::new(lines))
    }

    /// Why the file to compare with is of no use. After a merger it rightly lacks the symbol.
    pub fn lacking_later_contracts(&self) -> Option<Invalid> {
        let later =
            self.later.as_ref().filter(|later| later.contracts.is_empty() && self.outcome.rule != Rule::Close)?;
        Some(Invalid(format!("{}: it has no contracts of {}: give a file that has", later.name, self.scenario.symbol)))
    }

    /// The check for a command, where having nothing to compare with is an error.
    pub fn verify(&self) -> Result<Check, Invalid> {
        let symbol = &self.scenario.symbol;
        if let Some(why) = self.lacking_later_contracts() {
            return Err(why);
        }
        let Some(check) = self.check() else {
            return Err(Invalid(format!(
                "{symbol}: there is nothing to compare with: give a circular, or --against FILE"
            )));
        };
        if self.later.is_some() && !check.has(Verdict::Agrees) && !check.has(Verdict::Differs) {
            let why: Vec<String> = check.summary(Grouping::None).into_iter().map(|(_, text)| text).collect();
            return Err(Invalid(format!("{symbol}: {} Use files from nearer the ex-date", why.join(" "))));
        }
        Ok(check)
    }
}
