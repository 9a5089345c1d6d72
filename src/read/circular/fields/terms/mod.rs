//! The action and its terms: every reading that the words allow, and the one that the figures bear out.
//!
//! `ratios`, `splits`, `rights` and `dividend` find the readings of one kind each, `kinds` combines them,
//! and this file chooses.

mod dividend;
mod kinds;
mod ratios;
mod rights;
mod splits;

use super::subject;
use crate::model::{Action, ActionKind, ActionPart, ActionReading};
use crate::read::circular::candidate::{Candidate, Located, choose};
use crate::read::circular::checks::arithmetic::Witnesses;
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::says_at;
use crate::read::circular::{CircularItem, CircularProblem};
use crate::read::values::notation::{self, NOT_EQUITY};
use crate::read::values::tokens::{Token, places};
use kinds::Gathered;

/// One way to read the terms of one kind, or of several together.
type TermsCandidate = Candidate<Vec<ActionPart>>;

/// Why the action is unclear, and the line to look at.
struct Unclear {
    why: String,
    line: usize,
}

/// The action, or why it is unclear. `None` if the notice has no terms at all.
pub fn read(
    prose: &Prose,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<ActionReading>> {
    // Terms in our own notation are sure, so only a plain sentence calls them off.
    let noted = in_notation(&prose.tokens);
    let withdrawal =
        if noted.is_some() { subject::plain_withdrawal(prose) } else { subject::withdrawal(prose) };
    if let Some(line) = withdrawal {
        doubts.push(CircularProblem::Withdrawn { line });
        let why = "it is withdrawn or put off".to_owned();
        return Some(Located { value: ActionReading::Unclear(why), line });
    }

    if noted.is_some() {
        return noted;
    }
    match weigh(prose, witnesses, doubts) {
        Ok(reading) => reading,
        Err(Unclear { why, line }) => Some(Located { value: ActionReading::Unclear(why), line }),
    }
}

/// A line such as `Terms : bonus 1:3`, which our own notices have.
fn in_notation(tokens: &[Token]) -> Option<Located<ActionReading>> {
    let (_, end) = places(tokens, "terms :").next()?;
    let first = tokens.get(end)?;
    let action = notation::action(first.rest.lines().next()?).ok()?;
    Some(Located { value: ActionReading::Action(action, None), line: first.line })
}

/// Chooses among the readings of the prose. `Ok(None)` if there are none.
fn weigh(
    prose: &Prose,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Result<Option<Located<ActionReading>>, Unclear> {
    refuse_other_securities(prose)?;

    let Gathered { readings, mut caveat } = kinds::gather(prose, witnesses)?;
    let actions = valid_actions(readings)?;
    let Some(first_line) = actions.first().map(|first| first.line) else { return Ok(None) };

    let earlier_doubts = doubts.len();
    let chosen =
        choose(CircularItem::Action, actions, |action| witnesses.support(&action.value), doubts);
    let Some(Located { value: action, line }) = chosen else {
        return Err(Unclear { why: why_none_won(doubts.get(earlier_doubts)), line: first_line });
    };

    // Terms that no other figure confirms are checked against the words. A merger or demerger is spared:
    // it has no figures, and its notice may say `split` of the cost of the shares.
    let is_borne_out = witnesses.support(&action) > 0 || action.ends_contracts();
    if !is_borne_out {
        if let Some(line) = subject::denial(prose) {
            return Err(Unclear { why: "it says that no adjustment is made".to_owned(), line });
        }
        caveat = caveat.or_else(|| kind_without_terms(prose, &action));
    }
    Ok(Some(Located { value: ActionReading::Action(action, caveat), line }))
}

/// Terms that make no action are dropped, unless they are plainly stated.
fn valid_actions(readings: Vec<TermsCandidate>) -> Result<Vec<Candidate<Action>>, Unclear> {
    let mut actions = Vec::new();
    for terms in readings {
        match Action::new(terms.value.clone()) {
            Ok(action) => actions.push(terms.with(action)),
            Err(why) if terms.is_stated() => return Err(Unclear { why: why.0, line: terms.line }),
            Err(_) => {}
        }
    }
    Ok(actions)
}

/// `doubt` is the one that the failed choice raised, if it raised any.
fn why_none_won(doubt: Option<&CircularProblem>) -> String {
    let Some(CircularProblem::Tie { readings, .. }) = doubt else {
        return "its terms are not plainly stated".to_owned();
    };
    let readings: Vec<String> = readings.iter().map(ToString::to_string).collect();
    format!("it could be {}", readings.join(" or "))
}

/// The caveat for a second kind of action that is named without terms. It would change every figure.
fn kind_without_terms(prose: &Prose, action: &Action) -> Option<String> {
    let missed = prose.keywords.iter().find(|word| {
        word.kind.has_factor() && !action.has(word.kind) && !prose.is_aside(word.at)
    })?;

    let kind = missed.kind.name();
    let line = prose.line(missed.at);
    Some(format!(
        "The circular also says \"{kind}\" on line {line}, with no terms that could be read."
    ))
}

/// A bonus of preference shares or debentures must never pass for one of equity.
fn refuse_other_securities(prose: &Prose) -> Result<(), Unclear> {
    let tokens = &prose.tokens;
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.is(NOT_EQUITY)) {
        let is_issued = !token.is("reduction")
            && matches!(ratios::kind_near(prose, at), Some(ActionKind::Bonus | ActionKind::Rights));
        let is_of_capital = says_at(tokens, at, "reduction of|in the? equity? share? capital")
            || says_at(tokens, at.saturating_sub(1), "capital reduction");

        if is_issued || is_of_capital {
            let why = format!("it speaks of {}, whose adjustment is not known", token.text);
            return Err(Unclear { why, line: token.line });
        }
    }
    Ok(())
}
