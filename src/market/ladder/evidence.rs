//! Contracts of the ex-date or later. They check the result and decide a doubtful dividend, and
//! give no old figure.

use crate::adjust::check::{self, Check, Listed, Verdict};
use crate::adjust::{DecidedBy, Outcome, Rule};
use crate::market::action::other_events;
use crate::market::choose::{self, LaterFile};
use crate::market::inquiry::Inquiry;
use crate::market::{FileKind, Finding, Gives, Start, Trail, Unread};
use crate::model::{Grouping, Kind, Ruling, Scenario};

pub fn listed(later: &LaterFile) -> Listed {
    Listed {
        name: later.from.name().to_owned(),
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

/// The scenario with what later contracts decide in it, and those contracts if they can check it.
pub fn with_later_contracts(
    inquiry: &Inquiry,
    mut scenario: Scenario,
    trail: &mut Trail,
) -> Result<(Scenario, Option<Listed>), Unread> {
    // A factor from a stand-in for the close differs from the exchange's, and that is nobody's mistake.
    let is_rights = inquiry.action.as_ref().is_some_and(|action| action.has(Kind::Rights));
    if is_rights && scenario.terms.has_stand_in_close() {
        return Ok((scenario, None));
    }
    if let (Some(factor), None) = (scenario.terms.listed_factor, scenario.terms.close) {
        trail.say(Finding::FactorShown(factor));
    }

    let was_asked_for = inquiry.request.compares_with(inquiry.sources, FileKind::Contracts);
    let later = match later_file(inquiry, &scenario, was_asked_for) {
        Ok(Some(later)) => later,
        Ok(None) => return Ok((scenario, None)),
        Err(Unread { failure: Some(why), .. }) if !was_asked_for => {
            trail.say(Finding::LaterUnread(why));
            return Ok((scenario, None));
        }
        Err(unread) => return Err(unread),
    };
    let (listed, source) = (listed(&later), later.from.cite());
    if let Some(named) = later.from.disputed_name() {
        trail.say(Finding::NameDisagrees { source: source.clone(), named });
    }

    let next = inquiry
        .ex_date
        .and_then(|ex_date| other_events::next_action(inquiry, &scenario, ex_date, &listed));
    let is_after_another = next.is_some();
    if let Some((action, on)) = next {
        trail.say(Finding::LaterAction { source: source.clone(), action, on });
        if !was_asked_for {
            return Ok((scenario, None));
        }
    } else if may_be_decided(inquiry, &scenario, was_asked_for) {
        scenario.terms.ruling = ruling(&scenario, &listed);
    }

    let verdict =
        if is_after_another { Vec::new() } else { comparison(&scenario, &listed, &later) };
    if verdict.is_empty() && !was_asked_for {
        return Ok((scenario, None));
    }
    trail.say_all(verdict);
    trail.cite(source, Gives::Evidence);
    Ok((scenario, Some(listed)))
}

fn later_file<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    was_asked_for: bool,
) -> Result<Option<LaterFile<'a>>, Unread> {
    let Inquiry { sources, request, ex_date, .. } = inquiry;
    if was_asked_for {
        return choose::to_compare(
            sources,
            &request.against,
            &request.symbol,
            scenario.exchange,
            *ex_date,
        );
    }

    let has_result = inquiry.action.is_some() && !scenario.contracts.is_empty();
    match ex_date {
        Some(ex_date) if has_result && !matches!(request.start, Start::Example(_)) => {
            choose::evidence(sources, &request.symbol, scenario.exchange, *ex_date)
        }
        _ => Ok(None),
    }
}

/// A file that was given to test typed terms cannot also amend them, and a saved scenario keeps its figures.
fn may_be_decided(inquiry: &Inquiry, scenario: &Scenario, was_asked_for: bool) -> bool {
    let is_as_saved = inquiry.request.own_scenario().is_some_and(|own| {
        (&own.terms.action, own.terms.ex_date) == (&scenario.terms.action, inquiry.ex_date)
    });
    !is_as_saved && (scenario.terms.from_list || !was_asked_for)
}

/// Whether the later contracts agree or differ, and what was revised besides. It is empty if they
/// have nothing to compare.
fn comparison(scenario: &Scenario, listed: &Listed, later: &LaterFile) -> Vec<Finding> {
    let outcome = Outcome::of(scenario);
    if outcome.rule == Rule::Pending || (listed.contracts.is_empty() && outcome.rule != Rule::Close)
    {
        return Vec::new();
    }

    let (check, source) =
        (Check::new(check::against_listed(scenario, &outcome, listed)), later.from.cite());
    // An ordinary dividend has no result for a revised lot or limit to differ from.
    if check.has(Verdict::Differs) && outcome.rule.changes_nothing() && scenario.terms.from_list {
        return Vec::new();
    }
    if check.has(Verdict::Differs) {
        return vec![Finding::LaterDiffers { source, what: check.differences(Grouping::None) }];
    }

    let revisions = check.lines().iter().filter(|line| line.is_revision());
    let revised = revisions.map(|line| Finding::Revised(line.detail.clone()));
    check
        .has(Verdict::Agrees)
        .then_some(Finding::LaterAgrees(source))
        .into_iter()
        .chain(revised)
        .collect()
}
