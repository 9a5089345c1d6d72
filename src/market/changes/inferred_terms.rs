//! Terms that only two days' contracts give: those of an event that nobody announced, that could
//! not be read, or that lacks its close.

use std::ops::RangeInclusive;

use chrono::TimeDelta;
use rust_decimal::Decimal;

use super::observed::{Announced, Observed};
use super::{ContractDays, Interval};
use crate::adjust::compare::{StrikeMovement, compare};
use crate::adjust::{Outcome, Rule, round};
use crate::market::action::terms::StatedTerms;
use crate::market::files::symbols;
use crate::market::inquiry::Inquiry;
use crate::market::{FileKind, Finding, Request, Sources, StartingPoint, UnreadFile};
use crate::model::{Action, ActionKind, Date, Exchange, Rules, Ruling, Scenario, Symbol};
use crate::read::Listing;

/// The adjustments that are first seen on these days, and that no list or circular has.
pub fn unannounced(
    sources: &Sources,
    days: RangeInclusive<Date>,
    only: Option<&Symbol>,
    exchange: Option<Exchange>,
    rules: Rules,
) -> Result<Vec<(Date, Symbol)>, UnreadFile> {
    let mut found = Vec::new();
    for interval in ContractDays::of(sources, exchange).ending_on(days)? {
        for symbol in only.map_or_else(|| interval.symbols(), |only| vec![only]) {
            if let Some(observed) = Observed::of(sources, &interval, symbol, rules)?
                && may_have_changed(&observed)?
                && is_unannounced(&observed, &observed.announced()?)
            {
                found.push((interval.last_day, symbol.clone()));
            }
        }
    }
    Ok(found)
}

/// Whether the contracts ended or moved. A comparison that cannot tell counts too, if the symbol is
/// held and the two files are of one layout and no more than a long weekend apart.
fn may_have_changed(observed: &Observed) -> Result<bool, UnreadFile> {
    let Observed { sources, interval, symbol, .. } = *observed;
    if observed.ended_on.is_some() {
        return Ok(true);
    }
    Ok(match observed.comparison.movement {
        StrikeMovement::By(_) | StrikeMovement::Unexplained => true,
        StrikeMovement::Stayed => false,
        StrikeMovement::Unknown => {
            interval.is_short()
                && interval.before.layout() == interval.after.layout()
                && observed.comparison.alive > 0
                && symbols::held(sources, None)?.contains(symbol)
        }
    })
}

/// The finding for when the old contracts show that this very action was made in the week up to
/// their day, unannounced. The ex-date is then likely wrong, and the action would be applied twice.
pub fn doubt_if_already_adjusted(
    inquiry: &Inquiry,
    scenario: &Scenario,
) -> Result<Option<Finding>, UnreadFile> {
    // The check is made only if the ex-date is at most this long after the contracts' day.
    const SOON_AFTER: TimeDelta = TimeDelta::days(10);

    let Inquiry { sources, request, ex_date, action, .. } = inquiry;
    let adjusts = inquiry.edits.action().is_some() || !Outcome::of(scenario).rule.changes_nothing();
    if action.is_none() || !adjusts || !request.is_from_files() || scenario.terms.unannounced {
        return Ok(None);
    }
    let Some(day) = scenario.as_of else { return Ok(None) };
    if ex_date.is_some_and(|ex_date| ex_date - day > SOON_AFTER) {
        return Ok(None);
    }

    // The last day is tried, and then the whole week in one step, which spares reading each day.
    let own = Announced { on: day, action: action.clone(), looks_ordinary: false };
    for length in [TimeDelta::days(1), TimeDelta::weeks(1)] {
        if let Some(interval) = ContractDays::of(sources, request.exchange).up_to(day, length)?
            && let Some(observed) =
                Observed::of(sources, &interval, &request.symbol, request.rules)?
            && observed.is_given_by(&[&own])
            && is_unannounced(&observed, &observed.announced()?)
        {
            return Ok(Some(Finding::AdjustmentAlreadyMade {
                source: interval.after.cite(),
                on: interval.last_day,
            }));
        }
    }
    Ok(None)
}

/// Whether the only `events` are ordinary dividends that do not explain the change. Any other event
/// counts as its announcement even with the wrong terms, since its own check then reports those.
fn is_unannounced(observed: &Observed, events: &[Announced]) -> bool {
    events.iter().all(|event| event.looks_ordinary) && observed.causes(events).is_empty()
}

/// An event's terms, with what the contracts around its ex-date add to them.
pub fn with_inferred_terms(
    sources: &Sources,
    request: &Request,
    mut stated: StatedTerms,
) -> Result<StatedTerms, UnreadFile> {
    let StartingPoint::Event(Some(ex_date)) = request.start else { return Ok(stated) };
    if !leaves_something_open(&stated.scenario) {
        return Ok(stated);
    }
    let Some(interval) = ContractDays::of(sources, request.exchange).around(ex_date)? else {
        return Ok(stated);
    };
    let Some(observed) = Observed::of(sources, &interval, &request.symbol, request.rules)? else {
        return Ok(stated);
    };

    let events = observed.announced()?;
    if ex_date == interval.last_day {
        stated.findings.extend(contradiction(&observed, &events)?);
        if is_unannounced(&observed, &events) {
            if may_have_changed(&observed)? {
                settle_unannounced(&mut stated, &observed);
            }
            return Ok(stated);
        }
    }

    // Beside another action, the contracts do not show which did what.
    let adjusting: Vec<&Announced> = events.iter().filter(|event| !event.looks_ordinary).collect();
    if let [only] = adjusting.as_slice()
        && only.on == ex_date
    {
        match &only.action {
            None => settle_unclear(&mut stated, &observed, &events),
            Some(action) if action.has(ActionKind::Rights) => {
                settle_rights(&mut stated, &observed, &events)
            }
            Some(_) => {}
        }
    }
    Ok(stated)
}

/// Whether contracts could add to these terms. A bonus, a split or a printed factor says it all.
fn leaves_something_open(scenario: &Scenario) -> bool {
    let action = scenario.terms.action.as_ref();
    let has_factor = scenario.published.as_ref().is_some_and(|printed| printed.factor.is_some());
    !has_factor
        && action.is_none_or(|action| {
            action.is_only(ActionKind::Dividend) || action.has(ActionKind::Rights)
        })
}

/// Makes the action that the contracts show the event's own.
fn take_action(stated: &mut StatedTerms, action: Action, interval: &Interval) {
    let terms = &mut stated.scenario.terms;
    terms.ruling = action.has(ActionKind::Dividend).then_some(Ruling::Adjusted);
    terms.action = Some(action);
    terms.caveat = None;
    terms.from_list = false;
    stated.findings.push(Finding::TermsInferred {
        before: interval.before.cite(),
        after: interval.after.cite(),
    });
}

/// Gives terms to an event that no list or circular has.
fn settle_unannounced(stated: &mut StatedTerms, observed: &Observed) {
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

/// The finding for when one of the two files seems not to be of its day, as a broker's list may be
/// a day behind: strikes have risen unannounced, or another file of that day has other strikes.
fn contradiction(observed: &Observed, events: &[Announced]) -> Result<Option<Finding>, UnreadFile> {
    let Observed { sources, interval, symbol, rules, .. } = *observed;
    let factor = observed.rule().and_then(Rule::factor);
    let have_strikes_risen =
        factor.is_some_and(|factor| !factor.multiplies_prices && factor.value() < Decimal::ONE);
    if have_strikes_risen && is_unannounced(observed, events) {
        return Ok(Some(Finding::LaterFileMayBeOlder(interval.after.cite())));
    }

    let compared = [(interval.before, Some(observed.old)), (interval.after, observed.new)];
    for other in sources.of_kind(FileKind::Contracts) {
        if !other.is_dated() || other.is_broken() {
            continue;
        }
        for (used, listing) in compared {
            if used.first_day() != other.first_day() || used.id() == other.id() {
                continue;
            }
            let others_listing = interval.listing_in(other.read()?, symbol);
            if let (Some(a), Some(b)) = (listing, others_listing)
                && (is_adjusted_from(a, b, rules) || is_adjusted_from(b, a, rules))
            {
                return Ok(Some(Finding::SameDayFilesDiffer {
                    used: used.cite(),
                    other: other.cite(),
                }));
            }
        }
    }
    Ok(None)
}

fn is_adjusted_from(old: &Listing, new: &Listing, rules: Rules) -> bool {
    matches!(compare(&old.contracts, &new.contracts, rules).movement, StrikeMovement::By(_))
}

/// Gives terms to a listed event whose words are unclear, or finds that it adjusted nothing.
fn settle_unclear(stated: &mut StatedTerms, observed: &Observed, events: &[Announced]) {
    let interval = &observed.interval;
    // A circular that cannot be read or was called off has its own doubt, and another event may
    // explain the change.
    if stated.notice.is_some() || !observed.causes(events).is_empty() {
        return;
    }

    if let Some(action) = observed.action() {
        take_action(stated, action, interval);
    } else if observed.is_left_alone() {
        let terms = &mut stated.scenario.terms;
        let words = terms.caveat.take().unwrap_or_default();
        terms.ruling = Some(Ruling::LeftAlone);
        stated
            .findings
            .push(Finding::UnclearEventAdjustedNothing { words, after: interval.after.cite() });
    }
}

/// Takes a rights issue's factor from the contracts, if the issue can have given it.
fn settle_rights(stated: &mut StatedTerms, observed: &Observed, events: &[Announced]) {
    let Some(rule) = observed.rule() else { return };
    let is_by_the_issue = observed.causes(events).iter().any(|cause| !cause.looks_ordinary);
    if !is_by_the_issue {
        stated.findings.push(Finding::StrikesDoNotFitRights(observed.interval.after.cite()));
        return;
    }

    if rule.dividend().is_none()
        && let Some(factor) = rule.factor()
    {
        let on_a_rupee = round::to_places(factor.on_price(Decimal::ONE), 6).normalize();
        stated.scenario.terms.listed_factor = Some(on_a_rupee);
    }
}
