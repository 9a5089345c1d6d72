//! Terms that only two days' contracts give: those of an event that nobody announced, that could
//! not be read, or that lacks its close.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::observed::{Announced, Observed};
use super::{ContractDays, Interval};
use crate::adjust::round;
use crate::market::terms::Stated;
use crate::market::{FileKind, Finding, Request, Sources, Start, Unread};
use crate::model::{Action, Date, Exchange, Kind, Rules, Ruling, Symbol};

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
                && observed.rule().is_some()
                && is_unannounced(&observed, &observed.announced(sources, &interval, symbol))
            {
                found.push((interval.last_day, symbol.clone()));
            }
        }
    }
    Ok(found)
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

    let events = observed.announced(sources, &interval, symbol);
    if *ex_date == interval.last_day && is_unannounced(&observed, &events) {
        as_unannounced(&mut stated, &observed, &interval, sources);
        return Ok(stated);
    }
    // Beside another action, the contracts do not show which did what.
    let adjusting: Vec<&Announced> = events.iter().filter(|event| !event.looks_ordinary).collect();
    match adjusting.as_slice() {
        [only] if only.on != *ex_date => {}
        [Announced { action: None, .. }] => {
            settle_unclear(&mut stated, &observed, &events, &interval)
        }
        [Announced { action: Some(action), .. }] if action.has(Kind::Rights) => {
            settle_rights(&mut stated, &observed, &events, &interval);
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

fn as_unannounced(
    stated: &mut Stated,
    observed: &Observed,
    interval: &Interval,
    sources: &Sources,
) {
    let Some(action) = observed.action() else { return };
    stated.findings.retain(|finding| !matches!(finding, Finding::Withdrawn { .. }));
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

fn settle_unclear(
    stated: &mut Stated,
    observed: &Observed,
    events: &[Announced],
    interval: &Interval,
) {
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

fn settle_rights(
    stated: &mut Stated,
    observed: &Observed,
    events: &[Announced],
    interval: &Interval,
) {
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
