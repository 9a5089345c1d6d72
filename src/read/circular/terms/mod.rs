//! The action and its terms: every reading that the words allow, and the one that the figures bear out.

mod dividend;
mod ratios;
mod rights;
mod splits;

use super::arithmetic::Witnesses;
use super::candidate::{Candidate, MOST_READINGS, Standing, choose, distinct};
use super::prose::{Keyword, Prose};
use super::sentence::{ends_sentence, says, statement, within};
use super::{CircularProblem, Found, Item, subject};
use crate::model::{Action, Kind, Part, Reading};
use crate::read::values::notation::{self, NOT_EQUITY};
use crate::read::values::tokens::{Token, phrase, places};

/// One way to read the terms of one kind, or of several together.
type Terms = Candidate<Vec<Part>>;

/// Why the action is unclear, and the line to look at.
struct Unclear {
    why: String,
    line: usize,
}

pub fn read(
    prose: &Prose,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Found<Reading> {
    in_notation(&prose.tokens).or_else(|| {
        weigh(prose, witnesses, doubts)
            .unwrap_or_else(|Unclear { why, line }| Some((Reading::Unclear(why), line)))
    })
}

/// A line such as `Terms : bonus 1:3`, which our own notices have.
fn in_notation(tokens: &[Token]) -> Found<Reading> {
    let first = tokens.get(places(tokens, "terms :").next()?.1)?;
    Some((Reading::Action(notation::action(first.rest.lines().next()?).ok()?, None), first.line))
}

fn weigh(
    prose: &Prose,
    witnesses: &Witnesses,
    doubts: &mut Vec<CircularProblem>,
) -> Result<Found<Reading>, Unclear> {
    if let Some(line) = subject::withdrawal(prose) {
        doubts.push(CircularProblem::Withdrawn { line });
        return Err(Unclear { why: "it is withdrawn or put off".to_owned(), line });
    }
    refuse_other_securities(prose)?;
    let Gathered { readings, caveat } = gather(prose, witnesses)?;
    let mut actions = Vec::new();
    for terms in readings {
        match Action::new(terms.value.clone()) {
            Ok(action) => actions.push(terms.with(action)),
            Err(why) if terms.is_stated() => return Err(Unclear { why: why.0, line: terms.line }),
            Err(_) => {}
        }
    }
    let Some(line) = actions.first().map(|first| first.line) else { return Ok(None) };
    let earlier = doubts.len();
    let Some((action, line)) =
        choose(Item::Action, actions, |action| witnesses.support(&action.value), doubts)
    else {
        let why = match doubts.get(earlier) {
            Some(CircularProblem::Tie { readings, .. }) => {
                format!(
                    "it could be {}",
                    readings.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ")
                )
            }
            _ => "its terms are not plainly stated".to_owned(),
        };
        return Err(Unclear { why, line });
    };
    // A merger or demerger has no figures, and its notice speaks of other companies and of splitting costs.
    let is_borne_out = witnesses.support(&action) > 0 || action.ends_contracts();
    let caveat =
        if is_borne_out { caveat } else { caveat.or_else(|| kind_without_terms(prose, &action)) };
    match subject::denial(prose).filter(|_| !is_borne_out) {
        Some(line) => Err(Unclear { why: "it says that no adjustment is made".to_owned(), line }),
        None => Ok(Some((Reading::Action(action, caveat), line))),
    }
}

/// A second action whose terms were not understood would change every figure.
fn kind_without_terms(prose: &Prose, action: &Action) -> Option<String> {
    let is_missed = |word: &&Keyword| {
        word.kind.has_factor() && !action.has(word.kind) && !prose.is_aside(word.at)
    };
    let word = prose.keywords.iter().find(is_missed)?;
    let (kind, line) = (word.kind.name(), prose.line(word.at));
    Some(format!(
        "The circular also says \"{kind}\" on line {line}, with no terms that could be read."
    ))
}

/// A bonus of preference shares or debentures must never pass for one of equity.
fn refuse_other_securities(prose: &Prose) -> Result<(), Unclear> {
    for (at, token) in prose.tokens.iter().enumerate().filter(|(_, token)| token.is(NOT_EQUITY)) {
        let is_issued = !token.is("reduction")
            && matches!(ratios::kind_near(prose, at), Some(Kind::Bonus | Kind::Rights));
        let is_of_capital =
            phrase(&prose.tokens, at, "reduction of|in the? equity? share? capital").is_some()
                || phrase(&prose.tokens, at.saturating_sub(1), "capital reduction").is_some();
        if is_issued || is_of_capital {
            return Err(Unclear {
                why: format!("it speaks of {}, whose adjustment is not known", token.text),
                line: token.line,
            });
        }
    }
    Ok(())
}

struct Gathered {
    readings: Vec<Terms>,
    /// What was left out of all of them.
    caveat: Option<String>,
}

/// Every combination of one reading for each kind that the notice is about.
fn gather(prose: &Prose, witnesses: &Witnesses) -> Result<Gathered, Unclear> {
    let (declared, ratios) = (declared(prose), ratios::all(prose));
    let (mut readings, mut caveat): (Vec<Terms>, _) = (Vec::new(), None);
    for kind in Kind::ALL {
        let Some(at) = prose.places_of(kind).next() else { continue };
        let mut of_kind = readings_of(prose, kind, &ratios);
        if of_kind.is_empty() {
            of_kind = by_factor(prose, kind, witnesses);
        }
        let is_stated = of_kind.iter().any(Candidate::is_stated);
        let has_others = readings.iter().any(Candidate::is_stated);
        let stands_alone = !has_others && (declared.is_empty() || declared.contains(&kind));
        if is_in_passing(prose, kind, stands_alone, declared.contains(&kind)) {
            let left_out = of_kind
                .iter()
                .find(|terms| terms.is_stated())
                .and_then(|terms| terms.value.first());
            caveat = caveat.or(left_out
                .map(|part| format!("The circular also speaks of a {part}, which was left out.")));
        } else if of_kind.is_empty() && declared.contains(&kind) && kind != Kind::Merger {
            return Err(Unclear {
                why: format!("the terms of the {} were not found", kind.name()),
                line: prose.line(at),
            });
        } else if is_stated && !has_others && !declared.iter().any(|&other| other < kind) {
            readings = of_kind;
        } else if is_stated || declared.contains(&kind) || (stands_alone && readings.is_empty()) {
            of_kind.retain(|terms| terms.is_stated() == is_stated);
            readings = combined(&readings, of_kind);
        }
    }
    if readings.is_empty() {
        readings.extend(unnamed_arrangement(prose)?);
    }
    Ok(Gathered { readings, caveat })
}

/// A board often declares an ordinary dividend beside the action, and a history may name a merger.
fn is_in_passing(prose: &Prose, kind: Kind, stands_alone: bool, is_declared: bool) -> bool {
    match kind {
        Kind::Dividend => {
            !stands_alone
                && !says(
                    &prose.tokens,
                    "deducted|deducting|subtracted|subtracting|extraordinarydividend",
                )
        }
        Kind::Merger | Kind::Demerger => !stands_alone && !is_declared,
        _ => {
            is_undated(prose, kind)
                && prose.keywords.iter().any(|other| !is_undated(prose, other.kind))
        }
    }
}

/// Whether a kind is named only in sentences that leave its day to be announced.
fn is_undated(prose: &Prose, kind: Kind) -> bool {
    const LATER: &str =
        "recorddate|exdate will|shall|is? yet? to? be announced|fixed|intimated|decided|notified";
    prose.places_of(kind).all(|at| says(within(&prose.tokens, statement(&prose.tokens, at)), LATER))
}

fn readings_of(prose: &Prose, kind: Kind, ratios: &[ratios::Given]) -> Vec<Terms> {
    let named = |part: Part| {
        prose.places_of(kind).take(MOST_READINGS).map(|at| prose.stated(at, vec![part])).collect()
    };
    let all = match kind {
        Kind::Bonus => ratios::of_kind(ratios, kind)
            .iter()
            .map(|found| found.ratio.with(vec![Part::Bonus(found.ratio.value)]))
            .collect(),
        Kind::Split | Kind::Consolidation => splits::readings(prose, kind, ratios),
        Kind::Rights => rights::readings(prose, ratios),
        Kind::Dividend => dividend::readings(prose),
        Kind::Merger if prose.places_of(Kind::Demerger).next().is_some() => Vec::new(),
        Kind::Merger => named(Part::Merger),
        Kind::Demerger => named(Part::Demerger),
    };
    distinct(all, Vec::eq)
}

/// A printed factor stands for terms that are not given, where it can be of only this kind of action.
fn by_factor(prose: &Prose, kind: Kind, witnesses: &Witnesses) -> Vec<Terms> {
    let is_the_only_kind = prose.keywords.iter().all(|keyword| keyword.kind == kind);
    if !kind.has_factor() || !is_the_only_kind {
        return Vec::new();
    }
    let stated = witnesses.factors.iter().filter(|factor| factor.is_stated());
    stated.map(|factor| factor.with(vec![Part::Factor(kind, factor.value)])).collect()
}

fn combined(earlier: &[Terms], later: Vec<Terms>) -> Vec<Terms> {
    if earlier.is_empty() || later.is_empty() {
        return [earlier.to_vec(), later].concat();
    }
    let join = |a: &Terms, b: &Terms| Terms {
        value: [a.value.as_slice(), b.value.as_slice()].concat(),
        line: a.line,
        standing: a.standing.min(b.standing),
    };
    distinct(earlier.iter().flat_map(|a| later.iter().map(move |b| join(a, b))).collect(), Vec::eq)
}

/// A scheme of arrangement that is called neither a merger nor a demerger.
fn unnamed_arrangement(prose: &Prose) -> Result<Option<Terms>, Unclear> {
    let Some((at, _)) = places(&prose.tokens, "scheme of arrangement").next() else {
        return Ok(None);
    };
    let line = prose.line(at);
    // Only after a demerger are contracts listed again.
    if !says(
        &prose.tokens,
        "introducedagain|listedagain|reintroduced|reintroduction|relisted|freshcontracts",
    ) {
        return Err(Unclear {
            why: "a scheme of arrangement may be a merger, a demerger or neither".to_owned(),
            line,
        });
    }
    Ok(Some(Terms { value: vec![Part::Demerger], line, standing: Standing::Stated }))
}

/// The kinds that the heading or a label says the circular is about.
fn declared(prose: &Prose) -> Vec<Kind> {
    const OPENINGS: [&str; 5] = [
        "on account of",
        "due to",
        "type of corporate? action",
        "corporate action type? :|-",
        "purpose :|-",
    ];
    let tokens = &prose.tokens;
    let is_opened = |at: usize| {
        let mut lead =
            (at.saturating_sub(11)..at).rev().take_while(|&place| !ends_sentence(tokens, place));
        lead.any(|start| {
            OPENINGS.iter().any(|words| {
                phrase(tokens, start, words).is_some_and(|end| (end..end + 7).contains(&at))
            })
        })
    };
    let heads = |at: usize| {
        let shouts = tokens
            .get(at)
            .is_some_and(|word| !word.text.contains(|c: char| c.is_ascii_lowercase()));
        shouts && phrase(tokens, at + 1, "issue? :|- adjustment").is_some()
    };
    let named = prose
        .keywords
        .iter()
        .filter(|word| !prose.is_aside(word.at) && (is_opened(word.at) || heads(word.at)));
    let mut kinds: Vec<Kind> = named.map(|word| word.kind).collect();
    kinds.sort();
    kinds.dedup();
    kinds
}
