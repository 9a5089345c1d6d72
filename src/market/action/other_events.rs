//! A symbol's other events, and whether one of them is this very event under another date.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use chrono::TimeDelta;

use super::events::{self, ListScope};
use super::{notice, terms};
use crate::adjust::Outcome;
use crate::adjust::check::LaterListing;
use crate::market::inquiry::Inquiry;
use crate::market::{Citation, Finding, Request, Sources, StartingPoint, UnreadFile, changes};
use crate::model::calendar::days_apart;
use crate::model::{Action, ActionKind, ActionReading, Date, Scenario, Symbol};

/// A record date taken for the ex-date is off by no more than this. The same dividend further off
/// may be a second one.
const DAYS_A_DATE_IS_OFF: i64 = 10;
/// No company repeats a bonus, a split or a rights issue so soon.
const DAYS_AN_ACTION_IS_PUT_OFF: i64 = 45;

/// Unannounced actions are looked for over no more days than this, since each day's contracts must
/// be read.
const DAYS_SEARCHED: i64 = 31;

/// An event of the symbol that is being adjusted.
pub struct OtherEvent {
    pub on: Date,
    /// Another day that a source gives for the event.
    also_on: Option<Date>,
    /// The event's terms and rules.
    pub scenario: Scenario,
    pub sources: Vec<Citation>,
    /// A list's words for the event, to show where no action could be read from them.
    pub text: String,
}

impl OtherEvent {
    pub fn days(&self) -> impl Iterator<Item = Date> {
        [Some(self.on), self.also_on].into_iter().flatten()
    }

    /// The event's action, unless that is a dividend that looks ordinary at the price in
    /// `scenario`.
    fn adjusting_action(&self, scenario: &Scenario) -> Option<Action> {
        let priced = Scenario { share_price: scenario.spot(), ..self.scenario.clone() };
        if Outcome::of(&priced).rule.changes_nothing() { None } else { priced.terms.action }
    }

    /// Whether an action that `sources` give for a day is this one under another date. If one
    /// source has both, they are two events.
    fn is_twin_of(&self, on: Date, action: Option<&Action>, sources: &[Citation]) -> bool {
        let (Some(own), Some(action)) = (&self.scenario.terms.action, action) else {
            return false;
        };
        let reach = if action.is_only(ActionKind::Dividend) {
            DAYS_A_DATE_IS_OFF
        } else {
            DAYS_AN_ACTION_IS_PUT_OFF
        };
        days_apart(self.on, on) <= reach
            && terms::says_the_same(own, action)
            && !self.sources.iter().any(|source| sources.contains(source))
    }

    /// Whether this is the very event being adjusted, under the date that some source gives it.
    pub fn is_the_event_of(&self, inquiry: &Inquiry) -> bool {
        let Inquiry { sources, request, .. } = inquiry;
        let Some(ex_date) = inquiry.ex_date else { return false };
        let action = inquiry.action.as_ref();

        // Contracts show that an unannounced event went ex on its own day.
        if self.scenario.terms.unannounced {
            return false;
        }

        // The event that the request started from is still the same one after its ex-date was typed
        // over, unless another action was typed too.
        let is_the_starting_event = request.own_scenario().is_none()
            && self.days().any(|day| Some(day) == inquiry.stated_ex_date);
        if is_the_starting_event && self.is_only_corrected_by(action, ex_date) {
            return true;
        }

        // Otherwise it must be the same action near the ex-date, and no source may have both days.
        if !self.is_twin_of(ex_date, action, &[]) {
            return false;
        }
        let on_the_day = terms::of_event(sources, &request.symbol, Some(ex_date), request.rules);
        self.days().any(|day| day == ex_date)
            || self.is_twin_of(ex_date, action, &on_the_day.sources)
    }

    /// Whether typed terms are a correction of this event's, and not another event.
    fn is_only_corrected_by(&self, typed: Option<&Action>, ex_date: Date) -> bool {
        let (Some(typed), Some(stated)) = (typed, &self.scenario.terms.action) else { return true };
        let is_near = days_apart(self.on, ex_date) <= DAYS_A_DATE_IS_OFF;
        terms::says_the_same(typed, stated)
            || (is_near && typed.kind_names() == stated.kind_names())
    }
}

/// The days for which a list or a circular has an event of the symbol that still stands.
pub fn days_with_events(
    sources: &Sources,
    symbol: &Symbol,
    days: RangeInclusive<Date>,
) -> BTreeSet<Date> {
    let listed = events::listed(sources, ListScope::All, events::ex_dates(&days), Some(symbol));
    let listed = listed.into_iter().filter(|found| found.event.reading != ActionReading::Nothing);
    let printed = notice::circulars_of(sources, symbol).map(|found| found.circular.ex_date);
    listed
        .map(|found| found.event.ex_date)
        .chain(printed)
        .flatten()
        .filter(|day| days.contains(day))
        .collect()
}

/// The events of [`announced_between`], with any terms that two days' contracts add, and the
/// adjustments that only those contracts show.
pub fn with_unannounced(
    inquiry: &Inquiry,
    after: Date,
    before: Date,
) -> Result<Vec<OtherEvent>, UnreadFile> {
    let Inquiry { sources, request, .. } = inquiry;
    let symbol = &request.symbol;
    let mut others = announced_between(inquiry, after, before);
    if days_apart(after, before) > DAYS_SEARCHED {
        return Ok(others);
    }

    let days = after + TimeDelta::days(1)..=before - TimeDelta::days(1);
    let unannounced =
        changes::unannounced(sources, days, Some(symbol), request.exchange, request.rules)?;
    for (on, _) in unannounced {
        if others.iter().all(|other| other.on != on) {
            others.push(OtherEvent {
                on,
                also_on: None,
                scenario: terms::of_event(sources, symbol, Some(on), request.rules).scenario,
                sources: Vec::new(),
                text: "a change in the contracts".to_owned(),
            });
        }
    }

    for other in &mut others {
        let its_own =
            Request { start: StartingPoint::Event(Some(other.on)), ..Request::clone(request) };
        let stated = terms::of_event(sources, symbol, Some(other.on), request.rules);
        let inferred = changes::with_inferred_terms(sources, &its_own, stated)?;
        for finding in &inferred.findings {
            if let Finding::ExDateUnknown { earliest, .. } = finding {
                other.also_on = Some(*earliest);
            }
        }
        other.scenario = inferred.scenario;
    }

    others.sort_by_key(|other| other.on);
    Ok(others)
}

/// The symbol's events after one day and before another, in order, from the lists and the
/// circulars.
pub fn announced_between(inquiry: &Inquiry, after: Date, before: Date) -> Vec<OtherEvent> {
    let sources = inquiry.sources;
    let symbol = &inquiry.request.symbol;

    // An event just outside may be the twin of one inside.
    let margin = TimeDelta::days(DAYS_AN_ACTION_IS_PUT_OFF);
    let mut others: Vec<OtherEvent> = Vec::new();
    for on in days_with_events(sources, symbol, after - margin..=before + margin) {
        let stated = terms::of_event(sources, symbol, Some(on), inquiry.request.rules);
        // A circular that the user corrected was misread, so its uncorrected terms are no event.
        if inquiry.edits.circular().is_some()
            && stated.sources.iter().any(|source| starts_from(inquiry, source))
        {
            continue;
        }

        let in_list =
            events::listed(sources, ListScope::All, Some(on)..=Some(on), Some(symbol)).pop();
        let text =
            in_list.map_or("a circular's action".to_owned(), |found| found.event.text.to_string());
        let other = OtherEvent {
            on,
            also_on: None,
            scenario: stated.scenario,
            sources: stated.sources,
            text,
        };

        // Two sources that differ on an action's day still mean one action. The circular is
        // believed.
        let action = other.scenario.terms.action.as_ref();
        match others.iter_mut().find(|earlier| earlier.is_twin_of(on, action, &other.sources)) {
            Some(twin) if stated.notice.is_some() => {
                *twin = OtherEvent { also_on: Some(twin.on), ..other }
            }
            Some(twin) => twin.also_on = Some(on),
            None => others.push(other),
        }
    }

    others.retain(|other| other.days().any(|day| after < day && day < before));
    others.sort_by_key(|other| other.on);
    others
}

fn starts_from(inquiry: &Inquiry, source: &Citation) -> bool {
    matches!(&inquiry.request.start, StartingPoint::Circular(id) if *id == source.id)
}

/// The first known action after an ex-date that later contracts may have been adjusted for as well.
pub fn next_action(
    inquiry: &Inquiry,
    scenario: &Scenario,
    ex_date: Date,
    later: &LaterListing,
) -> Option<(Action, Date)> {
    let last = *later.days.as_ref()?.end();
    let mut others = announced_between(inquiry, ex_date, last.succ_opt()?);
    if inquiry.ex_date == Some(ex_date) {
        others.retain(|other| !other.is_the_event_of(inquiry));
    }

    for other in &others {
        if let Some(action) = other.adjusting_action(scenario) {
            return Some((action, other.on));
        }
    }

    // The action that is being adjusted counts too, though it may only have been typed.
    let day = inquiry.ex_date.filter(|&day| ex_date < day && day <= last)?;
    Some((inquiry.action.clone()?, day))
}

/// The findings where a source has this action on another day or another action on this day, and
/// where a saved scenario is from before another action.
pub fn findings(inquiry: &Inquiry, scenario: &Scenario) -> Vec<Finding> {
    let Some(ex_date) = inquiry.ex_date else { return Vec::new() };
    let stated = inquiry.stated_ex_date.unwrap_or(ex_date);
    let margin = TimeDelta::days(DAYS_AN_ACTION_IS_PUT_OFF + 1);
    let mut findings = Vec::new();

    for other in
        announced_between(inquiry, ex_date.min(stated) - margin, ex_date.max(stated) + margin)
    {
        if let Some(on) = other.days().find(|&day| day != ex_date)
            && other.is_the_event_of(inquiry)
        {
            findings
                .push(Finding::OtherExDate { on, contracts_are_later: scenario.as_of >= Some(on) });
        }

        if let Some(typed) = inquiry.edits.action()
            && let Some(announced) = other.scenario.terms.action
            && other.on == ex_date
            && typed.printed_factor().is_none()
            && !terms::says_the_same(&announced, typed)
        {
            findings.push(Finding::TypedDiffersFromAnnounced(announced));
        }
    }

    if let Some(as_of) = inquiry.request.own_scenario().and_then(|own| own.as_of) {
        for other in announced_between(inquiry, as_of, ex_date) {
            if !other.is_the_event_of(inquiry)
                && let Some(action) = other.adjusting_action(scenario)
            {
                findings.push(Finding::EarlierNotApplied { action, on: other.on });
            }
        }
    }
    findings
}
