//! Contracts of the ex-date or later. They check the result and decide a doubtful dividend, and give no old figure.

use super::choose::{self, Later};
use super::resolve::{Eve, Gives};
use super::{FileKind, Finding, LoadedSource, Start, Unread};
use crate::adjust::check::{self, Check, Listed, Verdict};
use crate::adjust::{DecidedBy, Outcome, Rule};
use crate::model::{Action, Date, Grouping, Kind, Ruling, Scenario};

pub fn listed(later: &Later) -> Listed {
    Listed {
        name: later.from.source.name.clone(),
        days: later.from.span.map(|span| span.first..=span.last),
        exchange: later.listing.and_then(|listing| listing.exchange),
        contracts: later.listing.map(|listing| listing.contracts.clone()).unwrap_or_default(),
    }
}

/// What later contracts show the exchange to have done with a dividend that only an estimate had judged.
pub fn ruling(scenario: &Scenario, listed: &Listed) -> Option<Ruling> {
    let outcome = Outcome::of(scenario);
    let is_open = outcome.is_undecided()
        || (scenario.terms.from_list && outcome.dividend_decided_by() == Some(DecidedBy::Estimate));
    let shown = if is_open { check::dividend_ruling(scenario, outcome.rule, listed) } else { None };
    shown.or(scenario.terms.ruling)
}

impl Eve<'_> {
    pub fn add_evidence(&mut self) -> Result<(), Unread> {
        // A factor from a stand-in for the close differs from the exchange's, and that would be nobody's mistake.
        let is_rights = self.action.as_ref().is_some_and(|action| action.has(Kind::Rights));
        let is_indicative = is_rights
            && self.findings.iter().any(|finding| matches!(finding, Finding::LoadedClose { .. }));
        // Nor can a later file have been made from typed strikes.
        if is_indicative || self.edits.ladder().is_some() {
            return Ok(());
        }
        self.add_later_contracts()?;
        self.add_later_book()
    }

    fn add_later_contracts(&mut self) -> Result<(), Unread> {
        let (request, exchange) = (self.request, self.scenario.exchange);
        let is_given = |dated: &LoadedSource| {
            dated.kind() == FileKind::Contracts && request.against.contains(&dated.source.id.file)
        };
        let was_asked_for = self.sources.all().iter().any(is_given);
        let has_result = self.action.is_some() && !self.scenario.contracts.is_empty();
        let found = match self.ex_date {
            _ if was_asked_for => choose::to_compare(
                self.sources,
                &request.against,
                &request.symbol,
                exchange,
                self.ex_date,
            ),
            Some(ex_date) if has_result && !matches!(request.start, Start::Example(_)) => {
                choose::evidence(self.sources, &request.symbol, exchange, ex_date)
            }
            _ => Ok(None),
        };
        let later = match found {
            Ok(Some(later)) => later,
            Ok(None) => return Ok(()),
            Err(Unread { failure: Some(why), .. }) if !was_asked_for => {
                self.say(Finding::LaterUnread(why));
                return Ok(());
            }
            Err(unread) => return Err(unread),
        };
        let (listed, source) = (listed(&later), later.from.cite());
        if let Some(named) = later.from.disputed_name() {
            self.say(Finding::NameDisagrees { source: source.clone(), named });
        }
        if let Some((action, on)) =
            self.ex_date.and_then(|ex_date| self.next_action(ex_date, &listed))
        {
            self.say(Finding::LaterAction { source: source.clone(), action, on });
            if !was_asked_for {
                return Ok(());
            }
        } else if self.may_be_decided(was_asked_for) {
            self.scenario.terms.ruling = ruling(&self.scenario, &listed);
        }
        if was_asked_for || self.says_how_it_compares(&listed, &later) {
            self.cite(source, Gives::Evidence);
            self.later = Some(listed);
        }
        Ok(())
    }

    /// A file that was given to test typed terms cannot also amend them, and a saved scenario keeps its figures.
    fn may_be_decided(&self, was_asked_for: bool) -> bool {
        let is_as_saved = self.request.own_scenario().is_some_and(|own| {
            (&own.terms.action, own.terms.ex_date) == (&self.scenario.terms.action, self.ex_date)
        });
        !is_as_saved && (self.scenario.terms.from_list || !was_asked_for)
    }

    /// Returns whether the file had anything to compare.
    fn says_how_it_compares(&mut self, listed: &Listed, later: &Later) -> bool {
        let outcome = Outcome::of(&self.scenario);
        if outcome.rule == Rule::Pending
            || (listed.contracts.is_empty() && outcome.rule != Rule::Close)
        {
            return false;
        }
        let check = Check::new(check::against_listed(&self.scenario, &outcome, listed));
        let source = later.from.cite();
        if check.has(Verdict::Differs) {
            self.say(Finding::LaterDiffers { source, what: check.differences(Grouping::None) });
        } else if check.has(Verdict::Agrees) {
            self.say(Finding::LaterAgrees(source));
        }
        check.has(Verdict::Differs) || check.has(Verdict::Agrees)
    }

    /// The first known action after an ex-date that the later contracts may have been adjusted for as well.
    pub fn next_action(&self, ex_date: Date, listed: &Listed) -> Option<(Action, Date)> {
        let last = *listed.days.as_ref()?.end();
        let is_repeat = |other: &super::earlier::Other| {
            self.ex_date == Some(ex_date) && self.is_this_event(other)
        };
        let others = self.events_between(ex_date, last.succ_opt()?);
        let typed =
            self.action.clone().zip(self.ex_date).filter(|&(_, day)| ex_date < day && day <= last);
        let mut known = others.iter().filter(|other| !is_repeat(other));
        known.find_map(|other| Some((self.adjusting(other)?, other.on))).or(typed)
    }
}
