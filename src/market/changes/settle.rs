//! Terms that only two days' contracts give: those of an event that nobody announced, that could
//! not be read, or that lacks its close.

use std::ops::RangeInclusive;

use chrono::TimeDelta;
use rust_decimal::Decimal;

use super::observed::{Announced, Observed};
use super::{ContractDays, Interval};
use crate::adjust::compare::{Movement, compare};
use crate::adjust::{Outcome, Rule, round};
use crate::market::action::terms::Stated;
use crate::market::files::symbols;
use crate::market::inquiry::Inquiry;
use crate::market::{FileKind, Finding, Request, Sources, Start, Unread};
use crate::model::{Action, Date, Exchange, Kind, Rules, Ruling, Scenario, Symbol};

/// The adjustments that are first seen on these days, and that no list or circular has.
pub fn unannounced(
    sources: &Sources,
    days: RangeInclusive<Date>,
    only: Option<&Symbol>,
    exchange: Option<Exchange>,
    rules: Rules,
) -> Result<Vec<(Date, Symbol)>, Unread> {
    let mut found = Vec::new();
    for interval in ContractDays::of(sources, exchange).ending_on(days)? {
        for symbol in only.map_or_else(|| interval.symbols(), |only| vec![only]) {
            if let Some(observed) = Observed::of(sources, &interval, symbol, rules)?
                && is_news(&observed)?
                && is_unannounced(&observed, &observed.announced()?)
            {
                found.push((interval.last_day, symbol.clone()));
            }
        }
    }
    Ok(found)
}

/// Whether the contracts changed, or, for a held symbol and overnight, may have.
fn is_news(observed: &Observed) -> Result<bool, Unread> {
    let Observed { sources, interval, symbol, .. } = *observed;
    Ok(match observed.comparison.movement {
        _ if observed.ended_on.is_some() => true,
        Movement::By(_) | Movement::Unexplained => true,
        Movement::Stayed => false,
        Movement::Unknown => {
            interval.is_short()
                && interval.before.layout() == interval.after.layout()
                && observed.comparison.alive > 0
                && symbols::held(sources, None)?.contains(symbol)
        }
    })
}

/// The finding on old contracts that have just been through this very action, which no list has for that day.
pub fn already_shown(inquiry: &Inquiry, scenario: &Scenario) -> Result<Option<Finding>, Unread> {
    const SOON_AFTER: TimeDelta = TimeDelta::days(10);
    let Inquiry { sources, request, ex_date, action, .. } = inquiry;
    let adjusts = inquiry.edits.action().is_some() || !Outcome::of(scenario).rule.changes_nothing();
    let is_open =
        action.is_some() && adjusts && request.is_from_files() && !scenario.terms.unannounced;
    let day = scenario
        .as_of
        .filter(|&day| is_open && ex_date.is_none_or(|ex_date| ex_date - day <= SOON_AFTER));
    let Some(day) = day else { return Ok(None) };

    let own = Announced { on: day, action: action.clone(), looks_ordinary: false };
    // A week is taken in one step, which spares reading each of its days.
    for length in [TimeDelta::days(1), TimeDelta::weeks(1)] {
        if let Some(interval) = ContractDays::of(sources, request.exchange).up_to(day, length)?
            && let Some(observed) =
                Observed::of(sources, &interval, &request.symbol, request.rules)?
            && observed.is_given_by(&[&own])
            && is_unannounced(&observed, &observed.announced()?)
        {
            return Ok(Some(Finding::AlreadyShown {
                source: interval.after.cite(),
                on: interval.last_day,
            }));
        }
    }
    Ok(None)
}

/// An event with the wrong terms is still the announcement, and its own check says that it differs.
fn is_unannounced(observed: &Observed, events: &[Announced]) -> bool {
    events.iter().all(|event| event.looks_ordinary) && observed.causes(events).is_empty()
}

/// An event's terms, with what the contracts around its ex-date add to them.
pub fn settled(sources: &Sources, request: &Request, mut stated: Stated) -> Result<Stated, Unread> {
    let (Start::Event(Some(ex_date)), symbol) = (&request.start, &request.symbol) else {
        return Ok(stated);
    };
    let action = stated.scenario.terms.action.as_ref();
    let is_open =
        action.is_none_or(|action| action.is_only(Kind::Dividend) || action.has(Kind::Rights));
    if !is_open
        || stated.scenario.published.as_ref().is_some_and(|printed| printed.factor.is_some())
    {
        return Ok(stated);
    }
    let Some(interval) = ContractDays::of(sources, request.exchange).around(*ex_date)? else {
        return Ok(stated);
    };
    let Some(observed) = Observed::of(sources, &interval, symbol, request.rules)? else {
        return Ok(stated);
    };

    let events = observed.announced()?;
    if *ex_date == interval.last_day {
        stated.findings.extend(contradiction(&observed, &events)?);
    }
    if *ex_date == interval.last_day && is_unannounced(&observed, &events) {
        if is_news(&observed)? {
            as_unannounced(&mut stated, &observed);
        }
        return Ok(stated);
    }
    // Beside another action, the contracts do not show which did what.
    let adjusting: Vec<&Announced> = events.iter().filter(|event| !event.looks_ordinary).collect();
    match adjusting.as_slice() {
        [only] if only.on != *ex_date => {}
        [Announced { action: None, .. }] => settle_unclear(&mut stated, &observed, &events),
        [Announced { action: Some(action), .. }] if action.has(Kind::Rights) => {
            settle_rights(&mut stated, &observed, &events);
        }
        _ => {}
    }
    Ok(stated)
}

fn take_action(stated: &mut Stated, action: Action, interval: &Interval) {
    let terms = &mut stated.scenario.terms;
    terms.ruling = action.has(Kind::Dividend).then_some(Ruling::Adjusted);
    (terms.action, terms.caveat, terms.from_list) = (Some(action), None, false);
    stated
        .findings
        .push(Finding::TermsShown { before: interval.before.cite(), after: interval.after.cite() });
}

fn as_unannounced(stated: &mut Stated, observed: &Observed) {
    let Observed { sources, interval, .. } = observed;
    stated.findings.retain(|finding| !matches!(finding, Finding::Withdrawn { .. }));
    let Some(action) = observed.action() else {
        let (before, after) = (interval.before.name(), interval.after.name());
        let terms = &mut stated.scenario.terms;
        terms.action = None;
        terms.caveat = Some(format!(
            "The contracts differ between {before} and {after}, in a way that shows no terms."
        ));
        return;
    };
    take_action(stated, action, interval);
    stated.scenario.terms.unannounced = true;

    let earliest =
        sources.calendar().trading_day_after(observed.ended_on.unwrap_or(interval.first_day));
    if earliest < interval.last_day {
        stated
            .findings
            .push(Finding::ExDateUnknown { earliest, has_book: sources.has(FileKind::Book) });
    }
}

/// A broker's list may be a day behind. Then another file of its day has other strikes, or an
/// adjustment seems to be undone.
fn contradiction(observed: &Observed, events: &[Announced]) -> Result<Option<Finding>, Unread> {
    let Observed { sources, interval, symbol, .. } = *observed;
    let factor =
        observed.rule().and_then(Rule::factor).filter(|_| is_unannounced(observed, events));
    if factor.is_some_and(|factor| !factor.multiplies && factor.value() < Decimal::ONE) {
        return Ok(Some(Finding::MayBeBehind(interval.after.cite())));
    }

    let sides = [(interval.before, Some(observed.old)), (interval.after, observed.new)];
    for file in
        sources.of_kind(FileKind::Contracts).filter(|file| file.is_dated() && !file.is_broken())
    {
        for (used, own) in sides
            .iter()
            .filter(|(used, _)| used.first_day() == file.first_day() && used.id() != file.id())
        {
            let Some((own, theirs)) = own.zip(interval.listing_in(file.read()?, symbol)) else {
                continue;
            };
            let either_way = [(own, theirs), (theirs, own)]
                .map(|(a, b)| compare(&a.contracts, &b.contracts, observed.rules).movement);
            if either_way.iter().any(|movement| matches!(movement, Movement::By(_))) {
                return Ok(Some(Finding::DaysFilesDiffer {
                    used: used.cite(),
                    other: file.cite(),
                }));
            }
        }
    }
    Ok(None)
}

fn settle_unclear(stated: &mut Stated, observed: &Observed, events: &[Announced]) {
    let interval = &observed.interval;
    // A circular that cannot be read or was called off has its own doubt.
    if stated.notice.is_some() || !observed.causes(events).is_empty() {
        return;
    }
    if let Some(action) = observed.action() {
        take_action(stated, action, interval);
    } else if observed.is_left_alone() {
        let terms = &mut stated.scenario.terms;
        let words = terms.caveat.take().unwrap_or_default();
        terms.ruling = Some(Ruling::LeftAlone);
        stated.findings.push(Finding::NothingShown { words, after: interval.after.cite() });
    }
}

fn settle_rights(stated: &mut Stated, observed: &Observed, events: &[Announced]) {
    let interval = &observed.interval;
    let Some(rule) = observed.rule() else { return };
    let is_its_own = observed.causes(events).iter().any(|cause| !cause.looks_ordinary);
    match rule.factor().filter(|_| is_its_own && rule.dividend().is_none()) {
        Some(factor) => {
            let on_a_rupee = round::to_places(factor.on_price(Decimal::ONE), 6).normalize();
            stated.scenario.terms.listed_factor = Some(on_a_rupee);
        }
        None if is_its_own => {}
        None => stated.findings.push(Finding::NotByRights(interval.after.cite())),
    }
}
