//! After a merger or demerger: whether the old contracts really expired early.

use super::{Line, Listed, Topic, Verdict};
use crate::adjust::compare::Tokens;
use crate::model::text::day;
use crate::model::{Contract, Kind, Scenario};

/// A demerger's fresh contracts can have the old ones' tokens, expiries and strikes, so that being listed proves
/// nothing. What does is the early expiry in the last cum bhavcopy, or open interest that is gone.
pub fn closed_out(scenario: &Scenario, after: &Listed) -> Line {
    let says = |verdict, detail: &str| Line::says(verdict, Topic::File, detail);
    let terms = &scenario.terms;
    let is_relisted = terms.action.as_ref().is_some_and(|action| action.has(Kind::Demerger));
    let alive: Vec<&Contract> =
        scenario.contracts.iter().filter(|old| after.could_list(old.expiry)).collect();
    if !is_relisted {
        return match after.contracts.len() {
            0 => says(Verdict::Agrees, "none of the old contracts is still listed"),
            left => says(
                Verdict::Differs,
                &format!(
                    "the file {} still lists {left} contracts that should have expired",
                    after.name
                ),
            ),
        };
    }
    if let Some((ends_on, ex_date)) = scenario.ends_on.zip(terms.ex_date) {
        if ends_on < ex_date {
            return says(
                Verdict::Agrees,
                &format!(
                    "the bhavcopy shows every old contract expiring early, on {}",
                    day(ends_on)
                ),
            );
        }
        if scenario.as_of.is_some() && scenario.as_of == terms.last_cum_day {
            return says(Verdict::Differs, "the last cum day's bhavcopy shows no early expiry");
        }
    }
    let tokens = Tokens::of(&after.contracts);
    let successors: Vec<(&Contract, &Contract)> =
        alive.iter().filter_map(|&old| Some((old, tokens.successor(old)?.1))).collect();
    if successors.iter().filter(|(old, new)| old.strike != new.strike).count() * 2 > alive.len() {
        return says(
            Verdict::Differs,
            &format!("in {} the old contracts live on at other strikes", after.name),
        );
    }
    let have_tokens = alive.iter().any(|old| old.token.is_some()) && !tokens.is_empty();
    if after.contracts.is_empty() || (have_tokens && successors.is_empty()) {
        return says(Verdict::Agrees, "none of the old contracts is still listed");
    }
    let is_held = |old: &&&Contract| old.open_interest.is_some_and(|shares| shares > 0);
    let is_listed = |old: &&&Contract| after.contracts.iter().any(|new| new.key() == old.key());
    let (held, still_listed) = (
        alive.iter().filter(is_held).count(),
        alive.iter().filter(is_held).filter(is_listed).count(),
    );
    if after.is_next_to(scenario)
        && 0 < still_listed
        && still_listed < held
        && after.ladders(scenario).best_reading().0.changes_nothing()
    {
        let gone = held - still_listed;
        return says(
            Verdict::Agrees,
            &format!("{gone} old contracts with open interest are gone, as after an early expiry"),
        );
    }
    says(
        Verdict::Unchecked,
        "fresh contracts can have the old ones' tokens and strikes; only the last cum day's bhavcopy shows the early expiry",
    )
}
