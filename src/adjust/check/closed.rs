//! After a merger or demerger: whether the old contracts really expired early.

use super::{CheckLine, LaterListing, Verdict};
use crate::adjust::compare::ContractsByToken;
use crate::model::text::format_date;
use crate::model::{ActionKind, Contract, Grouping, Scenario};

const NONE_IS_LISTED: &str = "none of the old contracts is still listed";

/// The line that says whether the old contracts ended. After a merger none may be left. A
/// demerger's fresh contracts can have the old ones' tokens, expiries and strikes, so three other
/// signs are tried in turn. Each gives `None` if it shows nothing.
pub fn closed_out(scenario: &Scenario, after: &LaterListing) -> CheckLine {
    let is_relisted =
        scenario.terms.action.as_ref().is_some_and(|action| action.has(ActionKind::Demerger));
    if !is_relisted {
        return after_a_merger(after);
    }

    let alive: Vec<&Contract> =
        scenario.contracts.iter().filter(|old| after.could_list(old.expiry)).collect();
    by_the_bhavcopy(scenario)
        .or_else(|| by_tokens(&alive, after))
        .or_else(|| by_open_interest(&alive, scenario, after))
        .unwrap_or_else(|| {
            let why = "fresh contracts can have the old ones' tokens and strikes; \
                       only the last cum day's bhavcopy shows the early expiry";
            CheckLine::about_file(Verdict::Unchecked, why)
        })
}

fn after_a_merger(after: &LaterListing) -> CheckLine {
    let left = after.contracts.len();
    if left == 0 {
        return CheckLine::about_file(Verdict::Agrees, NONE_IS_LISTED);
    }
    let name = &after.name;
    let left = Grouping::None.with_noun(left, "contract");
    let detail = format!("the file {name} still lists {left} that should have expired");
    CheckLine::about_file(Verdict::Differs, detail)
}

/// A bhavcopy gives the day on which each contract really expires.
fn by_the_bhavcopy(scenario: &Scenario) -> Option<CheckLine> {
    let ends_on = scenario.ends_on?;
    if ends_on < scenario.terms.ex_date? {
        let detail = format!(
            "the bhavcopy shows every old contract expiring early, on {}",
            format_date(ends_on)
        );
        return Some(CheckLine::about_file(Verdict::Agrees, detail));
    }

    if scenario.as_of.is_some() && scenario.as_of == scenario.terms.last_cum_day {
        let detail = "the last cum day's bhavcopy shows no early expiry";
        return Some(CheckLine::about_file(Verdict::Differs, detail));
    }
    None
}

/// The contracts were adjusted, and not closed, if most of their tokens are at other strikes. They
/// were closed if all their tokens are gone.
fn by_tokens(alive: &[&Contract], after: &LaterListing) -> Option<CheckLine> {
    let tokens = ContractsByToken::of(&after.contracts);
    let successors: Vec<(&Contract, &Contract)> =
        alive.iter().filter_map(|&old| Some((old, tokens.successor(old)?.1))).collect();

    let at_other_strikes = successors.iter().filter(|(old, new)| old.strike != new.strike).count();
    if at_other_strikes * 2 > alive.len() {
        let detail = format!("in {} the old contracts live on at other strikes", after.name);
        return Some(CheckLine::about_file(Verdict::Differs, detail));
    }

    let both_have_tokens = alive.iter().any(|old| old.token.is_some()) && !tokens.is_empty();
    if after.contracts.is_empty() || (both_have_tokens && successors.is_empty()) {
        return Some(CheckLine::about_file(Verdict::Agrees, NONE_IS_LISTED));
    }
    None
}

/// The exchange never withdraws a contract with open interest. If some are gone from a ladder that
/// did not move, they expired early.
fn by_open_interest(
    alive: &[&Contract],
    scenario: &Scenario,
    after: &LaterListing,
) -> Option<CheckLine> {
    let held = alive.iter().filter(|old| old.open_interest > Some(0));
    let still_listed =
        held.clone().filter(|old| after.contracts.iter().any(|new| new.key() == old.key())).count();
    let gone = held.count() - still_listed;
    if !after.is_near_in_time(scenario) || still_listed == 0 || gone == 0 {
        return None;
    }

    if !after.ladders(scenario).best_reading().rule.changes_nothing() {
        return None;
    }
    let detail =
        format!("{gone} old contracts with open interest are gone, as after an early expiry");
    Some(CheckLine::about_file(Verdict::Agrees, detail))
}
