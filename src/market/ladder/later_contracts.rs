//! Contracts of the ex-date or later. They check the result and decide a doubtful dividend, and
//! give no old figure.

use crate::adjust::check::{self, Check, LaterListing, Verdict};
use crate::adjust::{DecidedBy, Outcome, Rule};
use crate::market::action::other_events;
use crate::market::choose::{self, LaterFile};
use crate::market::inquiry::Inquiry;
use crate::market::{AuditTrail, Citation, FileKind, Finding, StartingPoint, UnreadFile, UsedFor};
use crate::model::{ActionKind, Grouping, Ruling, Scenario};

/// A later file's contracts in the form that the checks take.
pub fn listed(later: &LaterFile) -> LaterListing {
    LaterListing {
        name: later.from.name().to_owned(),
        days: later.from.span.map(|span| span.first..=span.last),
        exchange: later.listing.and_then(|listing| listing.exchange),
        contracts: later.listing.map(|listing| listing.contracts.clone()).unwrap_or_default(),
    }
}

/// Whether the exchange adjusted for a dividend. Later contracts decide one that is undecided, or
/// that is from a list and was judged by an estimate. Any other keeps the ruling that it has.
pub fn ruling(scenario: &Scenario, listed: &LaterListing) -> Option<Ruling> {
    let outcome = Outcome::of(scenario);
    let is_open = outcome.is_undecided()
        || (scenario.terms.from_list && outcome.dividend_decided_by() == Some(DecidedBy::Estimate));
    if !is_open {
        return scenario.terms.ruling;
    }
    check::dividend_ruling(scenario, outcome.rule, listed).or(scenario.terms.ruling)
}

/// Compares a scenario's result with later contracts, which may also decide its dividend. Returns
/// those contracts if they can check the result, or were given to.
pub fn check_against(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    trail: &mut AuditTrail,
) -> Result<Option<LaterListing>, UnreadFile> {
    // A rights issue is not checked while another price stands in for its close, since its factor
    // is then bound to differ from the exchange's.
    let is_rights = inquiry.action.as_ref().is_some_and(|action| action.has(ActionKind::Rights));
    if is_rights && scenario.terms.has_stand_in_close() {
        return Ok(None);
    }
    if scenario.terms.close.is_none()
        && let Some(factor) = scenario.terms.listed_factor
    {
        trail.add(Finding::FactorInferred(factor));
    }

    let Some(later) = later_file(inquiry, scenario, trail)? else { return Ok(None) };
    let listed = listed(&later);
    let source = later.from.cite();
    if let Some(named) = later.from.disputed_date_in_name() {
        trail.add(Finding::DateInNameDisagrees { source: source.clone(), named });
    }

    // Contracts that have been through another action too cannot check this one.
    let next_action = inquiry
        .ex_date
        .and_then(|ex_date| other_events::next_action(inquiry, scenario, ex_date, &listed));
    let mut findings = Vec::new();
    if let Some((action, on)) = next_action {
        trail.add(Finding::LaterAction { source: source.clone(), action, on });
    } else {
        if may_be_decided(inquiry, scenario) {
            scenario.terms.ruling = ruling(scenario, &listed);
        }
        findings = compare(scenario, &listed, source.clone());
    }

    if findings.is_empty() && !was_asked_for(inquiry) {
        return Ok(None);
    }
    trail.add_all(findings);
    trail.record_use(source, UsedFor::LaterContracts);
    Ok(Some(listed))
}

/// Whether the user gave contracts to compare with.
fn was_asked_for(inquiry: &Inquiry) -> bool {
    inquiry.request.compares_with(inquiry.sources, FileKind::Contracts)
}

/// The file to compare with. A broken one that nobody asked for costs only the check.
fn later_file<'a>(
    inquiry: &Inquiry<'a>,
    scenario: &Scenario,
    trail: &mut AuditTrail,
) -> Result<Option<LaterFile<'a>>, UnreadFile> {
    let Inquiry { sources, request, ex_date, .. } = *inquiry;
    let symbol = &request.symbol;
    if was_asked_for(inquiry) {
        return choose::given_to_compare(
            sources,
            &request.compare_with,
            symbol,
            scenario.exchange,
            ex_date,
        );
    }

    let Some(ex_date) = ex_date else { return Ok(None) };
    let has_result = inquiry.action.is_some() && !scenario.contracts.is_empty();
    if !has_result || matches!(request.start, StartingPoint::Example(_)) {
        return Ok(None);
    }

    match choose::later_contracts(sources, symbol, scenario.exchange, ex_date) {
        Err(UnreadFile { failure: Some(why), .. }) => {
            trail.add(Finding::LaterUnread(why));
            Ok(None)
        }
        result => result,
    }
}

/// Whether later contracts may decide the dividend. They may not for a scenario whose terms are as
/// saved, nor where they were given to test terms that are not from a list.
fn may_be_decided(inquiry: &Inquiry, scenario: &Scenario) -> bool {
    let is_as_saved = inquiry.request.own_scenario().is_some_and(|own| {
        own.terms.action == scenario.terms.action && own.terms.ex_date == inquiry.ex_date
    });
    !is_as_saved && (scenario.terms.from_list || !was_asked_for(inquiry))
}

/// The findings on whether the later contracts agree or differ, and on what was revised besides.
/// There are none if the contracts have nothing to compare.
fn compare(scenario: &Scenario, listed: &LaterListing, source: Citation) -> Vec<Finding> {
    let outcome = Outcome::of(scenario);
    if outcome.rule == Rule::Pending || (listed.contracts.is_empty() && outcome.rule != Rule::Close)
    {
        return Vec::new();
    }

    let check = Check::new(check::against_listed(scenario, &outcome, listed));
    if check.has(Verdict::Differs) {
        // An ordinary dividend has no result for a revised lot or limit to differ from.
        if outcome.rule.changes_nothing() && scenario.terms.from_list {
            return Vec::new();
        }
        return vec![Finding::LaterDiffers { source, what: check.differences(Grouping::None) }];
    }

    let mut findings = Vec::new();
    if check.has(Verdict::Agrees) {
        findings.push(Finding::LaterAgrees(source));
    }
    let revisions = check.lines().iter().filter(|line| line.is_revision());
    findings.extend(revisions.map(|line| Finding::SizeRevised(line.detail.clone())));
    findings
}
