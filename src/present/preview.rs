//! A scenario with its result.

use std::collections::BTreeSet;

use crate::adjust::check::{self, Check, LaterBook, Listed, Verdict};
use crate::adjust::{self, Expiry, Outcome, Rule, Rung, working};
use crate::market::{FileKind, Finding, Gives, Obstacle, Resolved, Use};
use crate::model::text::day;
use crate::model::{Cancelled, Grouping, Invalid, Position, Price, Progress, Scenario};
use crate::read::number;
use crate::write::Remark;

/// The note on every row of a dividend that the exchange may yet leave alone.
pub const UNDECIDED: &str = "undecided";

#[derive(Debug, Clone, PartialEq)]
pub struct Preview {
    pub scenario: Scenario,
    pub outcome: Outcome,
    /// What there is to say about the inputs.
    pub inputs: Vec<Finding>,
    pub uses: Vec<Use>,
    pub later: Option<Listed>,
    pub later_book: Option<LaterBook>,
    /// Some book speaks for the symbol.
    pub has_book: bool,
    /// The published figures against the result.
    pub printed: Option<Check>,
}

impl From<Resolved> for Preview {
    fn from(Resolved { scenario, findings, uses, later, later_book, has_book }: Resolved) -> Self {
        let outcome = Outcome::of(&scenario);
        let published = scenario.published.as_ref().filter(|_| outcome.unready.is_none());
        let printed = published
            .map(|published| Check::new(check::against_printed(&scenario, &outcome, published)));
        Self { scenario, outcome, inputs: findings, uses, later, later_book, has_book, printed }
    }
}

/// A rung of a preview's ladder, by index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub expiry: usize,
    pub rung: usize,
}

impl Preview {
    pub fn of(scenario: Scenario) -> Self {
        Resolved {
            scenario,
            findings: Vec::new(),
            uses: Vec::new(),
            later: None,
            later_book: None,
            has_book: false,
        }
        .into()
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
        self.findings_with(|_| true, g)
    }

    /// The same, with only some of those on the inputs.
    pub fn findings_with(&self, is_wanted: impl Fn(&Finding) -> bool, g: Grouping) -> Vec<Remark> {
        let of_input =
            |finding: &Finding| Remark { warns: finding.warns(), text: finding.describe() };
        let (obstacles, inputs): (Vec<&Finding>, Vec<&Finding>) = self
            .inputs
            .iter()
            .filter(|finding| is_wanted(finding))
            .partition(|finding| matches!(finding, Finding::Obstacle(_)));
        // That the loaded price stands in for the close says all that, and more.
        let is_said = |found: &&adjust::ResultFinding| {
            matches!(found, adjust::ResultFinding::Indicative(_)) && self.has_loaded_close()
        };
        let of_result = self
            .outcome
            .findings
            .iter()
            .filter(|found| !is_said(found))
            .map(|found| Remark { warns: found.warns(), text: found.describe(g) });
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

    /// The warnings that concern the action itself, and name no file.
    pub fn doubts_of_the_result(&self, g: Grouping) -> Vec<Remark> {
        use adjust::ResultFinding::{Caveat, Stale};
        let own = self
            .outcome
            .findings
            .iter()
            .filter(|found| found.warns() && !matches!(found, Caveat(_) | Stale(_)));
        let mut remarks: Vec<Remark> =
            own.map(|found| Remark::warning(found.describe(g))).collect();
        if self.outcome.rule == Rule::Close && self.has_loaded_close() {
            remarks.push(Remark::warning(
                "Which options settle in shares is indicative until the last cum close.",
            ));
        }
        if self.outcome.unready.is_some() {
            remarks.push(Remark::warning("The new figures are not known yet."));
        }
        let what_ifs =
            self.inputs.iter().filter(|finding| matches!(finding, Finding::Announced(_)));
        remarks.extend(what_ifs.map(|finding| Remark::warning(finding.describe())));
        remarks
    }

    /// Why its figures are not final, in a word or two.
    pub fn reservation(&self) -> Option<&'static str> {
        if self.outcome.unready.is_some() {
            Some("not known yet")
        } else if self.outcome.is_undecided() {
            Some(UNDECIDED)
        } else if self.has_loaded_close() {
            Some("indicative")
        } else {
            None
        }
    }

    /// Whether nothing is adjusted, and no later book was adjusted all the same.
    pub fn is_left_alone(&self) -> bool {
        self.outcome.rule.changes_nothing() && !self.later_book_has_the_dividend_off()
    }

    fn later_book_has_the_dividend_off(&self) -> bool {
        let dividend = self.scenario.terms.action.as_ref().and_then(|action| action.dividend());
        let Some((dividend, later)) = dividend.zip(self.book_to_reconcile()) else {
            return false;
        };
        let strikes = |positions: &[Position]| {
            positions.iter().filter_map(|held| held.strike).collect::<BTreeSet<Price>>()
        };
        let (old, tick) = (strikes(&self.scenario.positions), self.scenario.rules.strike_tick);
        let is_listed = |strike: &&Price| {
            self.scenario.contracts.iter().any(|listed| listed.strike == Some(**strike))
        };
        let is_deducted = |new: &Price| {
            old.iter().any(|old| (old.value() - dividend - new.value()).abs() < tick.value())
        };
        strikes(&later.positions)
            .difference(&old)
            .filter(|strike| !is_listed(strike))
            .any(is_deducted)
    }

    /// Whether the newest price stands in for the last cum close.
    pub fn has_loaded_close(&self) -> bool {
        self.inputs.iter().any(|finding| matches!(finding, Finding::LoadedClose { .. }))
    }

    /// Whoever relies on a result should know that its own circular prints another, without running the check.
    fn against_circular(&self, g: Grouping) -> Option<Remark> {
        let check = self
            .scenario
            .published_for_terms()
            .and(self.printed.as_ref())
            .filter(|check| check.has(Verdict::Differs))?;
        Some(Remark::warning(format!(
            "The circular does not agree with this result. {}",
            check.differences(g)
        )))
    }

    /// Whether some file gives it this.
    pub fn is_given(&self, gives: Gives) -> bool {
        self.uses.iter().any(|used| used.gives == gives)
    }

    /// How many rows a pass over its books takes.
    pub fn rows(&self) -> usize {
        self.scenario.positions.len()
            + self.later_book.as_ref().map_or(0, |book| book.positions.len())
    }

    /// Why there are no contracts, or no positions, to adjust.
    pub fn obstacle(&self, kind: FileKind) -> Option<&Obstacle> {
        self.inputs.iter().find_map(|finding| match finding {
            Finding::Obstacle(obstacle) if obstacle.stops(kind) => Some(obstacle),
            _ => None,
        })
    }

    /// The same for the positions, which need the contracts only for a lot.
    pub fn obstacle_to_positions(&self) -> Option<&Obstacle> {
        let lacks_lot = self.scenario.lot.is_none()
            && self.scenario.positions.iter().any(|held| held.lot.is_none());
        let needs_contracts = lacks_lot && self.outcome.rule.factor().is_some();
        self.obstacle(FileKind::Book)
            .or(self.obstacle(FileKind::Contracts).filter(|_| needs_contracts))
    }

    /// The scenario with what was said of its inputs, complete in itself.
    pub fn to_save(&self) -> Scenario {
        let mut scenario = self.scenario.clone();
        for finding in self.inputs.iter().filter(|finding| finding.is_saved()) {
            let (list, text) = (
                if finding.warns() { &mut scenario.warnings } else { &mut scenario.notes },
                finding.describe(),
            );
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
            rung: self
                .outcome
                .expiries
                .first()
                .map_or(0, |expiry| expiry.at_the_money(self.scenario.spot())),
        }
    }

    /// The place in an expiry of a strike, or of the future, or of the nearest to it.
    pub fn place_of(&self, expiry: usize, strike: Option<Price>) -> Place {
        let expiry = expiry.min(self.outcome.expiries.len().saturating_sub(1));
        let rung = self
            .outcome
            .expiries
            .get(expiry)
            .zip(strike)
            .and_then(|(expiry, strike)| expiry.nearest(strike));
        Place { expiry, rung: rung.unwrap_or(0) }
    }

    /// Finds a strike by its old value, else by its new one, else the nearest of either. `new 175` looks only at new ones.
    pub fn find(&self, from: Place, text: &str, g: Grouping) -> Result<(Place, String), Invalid> {
        let lower = text.trim().to_lowercase();
        let only = ["old", "new"].into_iter().find(|side| lower.starts_with(side));
        let price = number::price(lower.trim_start_matches(only.unwrap_or_default()))?;
        let rungs = self.at(from).map(|(expiry, _)| expiry.rungs.as_slice()).unwrap_or_default();
        let sides = rungs
            .iter()
            .enumerate()
            .flat_map(|(at, rung)| [("old", at, rung.strike), ("new", at, rung.new_strike())]);
        let candidates = sides
            .filter(|(side, ..)| only.is_none_or(|only| only == *side))
            .filter_map(|(side, at, strike)| Some((side, at, strike?)));
        let nearest =
            candidates.min_by_key(|&(side, _, strike)| (strike.distance(price), side == "new"));
        // A strike that is not listed still has an answer.
        let is_old_and_listed = rungs.iter().any(|rung| rung.strike == Some(price));
        let moved = self
            .outcome
            .rule
            .price(price, self.scenario.rules.strike_tick)
            .filter(|_| only != Some("new") && !is_old_and_listed);
        let unlisted = moved.map(|moved| {
            format!("An old strike of {}.", working::price(self.outcome.rule, moved, g))
        });
        let Some((side, rung, strike)) = nearest else {
            return unlisted
                .map(|sum| (from, sum))
                .ok_or_else(|| Invalid("this expiry has no such strikes".to_owned()));
        };
        let how = if strike == price { "At the" } else { "The nearest is the" };
        Ok((
            Place { rung, ..from },
            format!("{how} {side} strike {}. {}", g.of(strike), unlisted.unwrap_or_default()),
        ))
    }

    /// One line of arithmetic for a place.
    pub fn working(&self, place: Place, g: Grouping) -> Option<String> {
        Some(working::price(self.outcome.rule, self.at(place)?.1.moved?, g))
    }

    /// The later book, unless the old one cannot be used or neither has a position.
    fn book_to_reconcile(&self) -> Option<&LaterBook> {
        self.later_book
            .as_ref()
            .filter(|_| self.has_book && self.rows() > 0 && self.obstacle_to_positions().is_none())
    }

    fn contracts_to_compare(&self) -> Option<&Listed> {
        self.later.as_ref().filter(|_| self.lacking_later_contracts().is_none())
    }

    pub fn can_be_checked(&self) -> bool {
        let has_later_files =
            self.contracts_to_compare().is_some() || self.book_to_reconcile().is_some();
        self.outcome.unready.is_none() && (self.printed.is_some() || has_later_files)
    }

    /// The published figures, and later contracts and positions, against this result. `None` if there are none.
    pub fn check(&self, progress: &Progress) -> Result<Option<Check>, Cancelled> {
        let (scenario, outcome) = (&self.scenario, &self.outcome);
        if !self.can_be_checked() {
            return Ok(None);
        }
        let mut lines = match self.book_to_reconcile() {
            Some(book) => check::against_book(scenario, outcome, book, progress)?,
            None => Vec::new(),
        };
        lines.extend(self.printed.iter().flat_map(|printed| printed.lines()).cloned());
        if let Some(later) = self.contracts_to_compare() {
            lines.extend(check::against_listed(scenario, outcome, later));
        }
        Ok(Some(Check::new(lines)))
    }

    /// Why a later book cannot be reconciled, where there is one.
    pub fn lacking_old_book(&self) -> Option<Invalid> {
        let (later, symbol) = (&self.later_book.as_ref()?.name, &self.scenario.symbol);
        match self.obstacle_to_positions() {
            Some(obstacle) => Some(Invalid(format!("{symbol}: {obstacle}"))),
            None if self.has_book => None,
            None => Some(Invalid(format!(
                "{symbol}: {later} has nothing to be compared with: add the book of the last cum day"
            ))),
        }
    }

    /// Why the file to compare with is of no use. After a merger it rightly lacks the symbol.
    pub fn lacking_later_contracts(&self) -> Option<Invalid> {
        let later = self
            .later
            .as_ref()
            .filter(|later| later.contracts.is_empty() && self.outcome.rule != Rule::Close)?;
        Some(Invalid(format!(
            "{}: it has no contracts of {}: give a file that has",
            later.name, self.scenario.symbol
        )))
    }

    /// The check for a command, where having nothing to compare with is an error.
    pub fn verify(&self) -> Result<Check, Invalid> {
        let symbol = &self.scenario.symbol;
        if let Some(why) = self.lacking_later_contracts().or_else(|| self.lacking_old_book()) {
            return Err(why);
        }
        let Ok(Some(check)) = self.check(&Progress::default()) else {
            return Err(Invalid(format!(
                "{symbol}: there is nothing to compare with: give a circular, or --against later contracts or a later book"
            )));
        };
        if self.later.is_some() && !check.has(Verdict::Agrees) && !check.has(Verdict::Differs) {
            let why: Vec<String> =
                check.summary(Grouping::None).into_iter().map(|(_, text)| text).collect();
            return Err(Invalid(format!(
                "{symbol}: {} Use files from nearer the ex-date",
                why.join(" ")
            )));
        }
        Ok(check)
    }
}
