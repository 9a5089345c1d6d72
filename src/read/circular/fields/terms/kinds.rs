//! Which kinds of action a notice is about, and every way to read their terms together.

use super::ratios::{self, RatioCandidate};
use super::{TermsCandidate, Unclear, dividend, rights, splits};
use crate::model::{ActionKind, ActionPart};
use crate::read::circular::candidate::{Candidate, MOST_READINGS, distinct};
use crate::read::circular::checks::arithmetic::Witnesses;
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{ends_sentence, says, says_at, statement, within};
use crate::read::values::tokens::{Token, phrase_end, places};

pub struct Gathered {
    pub readings: Vec<TermsCandidate>,
    /// Tells of stated terms that were left out of every reading, as named only in passing.
    pub caveat: Option<String>,
}

/// How much a notice makes of one kind of action.
#[derive(Clone, Copy)]
struct Prominence {
    /// The heading or a label says that the notice is about this kind.
    is_declared: bool,
    /// No earlier kind has stated terms, and no other kind is declared in this one's place.
    stands_alone: bool,
}

/// Every combination of one reading for each kind that the notice is about.
pub fn gather(prose: &Prose, witnesses: &Witnesses) -> Result<Gathered, Unclear> {
    let declared = declared(prose);
    let ratios = ratios::all(prose);
    let mut readings: Vec<TermsCandidate> = Vec::new();
    let mut caveat = None;

    for kind in ActionKind::ALL {
        let Some(at) = prose.places_of(kind).next() else { continue };
        let mut of_kind = readings_of(prose, kind, &ratios);
        if of_kind.is_empty() {
            of_kind = by_factor(prose, kind, witnesses);
        }

        let is_stated = of_kind.iter().any(Candidate::is_stated);
        let is_declared = declared.contains(&kind);
        let earlier_is_stated = readings.iter().any(Candidate::is_stated);
        let mut earlier_kinds = ActionKind::ALL.iter().take_while(|&&earlier| earlier != kind);
        let earlier_is_declared = earlier_kinds.any(|earlier| declared.contains(earlier));
        let stands_alone = !earlier_is_stated && (declared.is_empty() || is_declared);

        if is_in_passing(prose, kind, Prominence { is_declared, stands_alone }) {
            caveat = caveat.or_else(|| left_out(&of_kind));
        } else if of_kind.is_empty() && is_declared && kind != ActionKind::Merger {
            let why = format!("the terms of the {} were not found", kind.name());
            return Err(Unclear { why, line: prose.line(at) });
        } else if is_stated && !earlier_is_stated && !earlier_is_declared {
            // The readings so far came only from examples and loose figures.
            readings = of_kind;
        } else if is_stated || is_declared || (stands_alone && readings.is_empty()) {
            // This kind joins the earlier ones, with only its stated readings if it has any.
            of_kind.retain(|terms| terms.is_stated() == is_stated);
            readings = combined(readings, of_kind);
        }
    }

    if readings.is_empty() {
        readings = unnamed_arrangement(prose)?;
    }
    Ok(Gathered { readings, caveat })
}

/// Whether a kind is named without being part of this event: an ordinary dividend declared beside the
/// action, a merger in the company's history, or a second action whose day is yet to be fixed.
fn is_in_passing(prose: &Prose, kind: ActionKind, prominence: Prominence) -> bool {
    const ADJUSTED_FOR: &str = "deducted|deducting|subtracted|subtracting|extraordinarydividend";

    match kind {
        ActionKind::Dividend => !prominence.stands_alone && !says(&prose.tokens, ADJUSTED_FOR),
        ActionKind::Merger | ActionKind::Demerger => {
            !prominence.stands_alone && !prominence.is_declared
        }
        ActionKind::Bonus | ActionKind::Split | ActionKind::Consolidation | ActionKind::Rights => {
            is_undated(prose, kind)
                && prose.keywords.iter().any(|other| !is_undated(prose, other.kind))
        }
    }
}

/// The caveat for stated terms that are named only in passing.
fn left_out(readings: &[TermsCandidate]) -> Option<String> {
    let part = readings.iter().find(|terms| terms.is_stated())?.value.first()?;
    Some(format!("The circular also speaks of a {part}, which was left out."))
}

/// Whether a kind is named only in sentences that leave its day to be announced.
fn is_undated(prose: &Prose, kind: ActionKind) -> bool {
    const LATER: &str =
        "recorddate|exdate will|shall|is? yet? to? be announced|fixed|intimated|decided|notified";
    prose.places_of(kind).all(|at| says(within(&prose.tokens, statement(&prose.tokens, at)), LATER))
}

fn readings_of(prose: &Prose, kind: ActionKind, ratios: &[RatioCandidate]) -> Vec<TermsCandidate> {
    let all = match kind {
        ActionKind::Bonus => ratios::of_kind(ratios, kind)
            .iter()
            .map(|found| found.with(vec![ActionPart::Bonus(found.value.ratio)]))
            .collect(),
        ActionKind::Split | ActionKind::Consolidation => splits::readings(prose, kind, ratios),
        ActionKind::Rights => rights::readings(prose, ratios),
        ActionKind::Dividend => dividend::readings(prose),
        // A demerger's notice may speak of merging too.
        ActionKind::Merger if prose.names(ActionKind::Demerger) => Vec::new(),
        ActionKind::Merger => by_name(prose, ActionPart::Merger),
        ActionKind::Demerger => by_name(prose, ActionPart::Demerger),
    };
    distinct(all, Vec::eq)
}

/// An action with no figures is stated wherever it is named.
fn by_name(prose: &Prose, part: ActionPart) -> Vec<TermsCandidate> {
    let places = prose.places_of(part.kind()).take(MOST_READINGS);
    places.map(|at| prose.given_at(at, vec![part])).collect()
}

/// A printed factor stands for terms that are not given, where it can be of only this kind of action.
fn by_factor(prose: &Prose, kind: ActionKind, witnesses: &Witnesses) -> Vec<TermsCandidate> {
    if !kind.has_factor() || !prose.names_no_other_than(kind) {
        return Vec::new();
    }
    let stated = witnesses.factors.iter().filter(|factor| factor.is_stated());
    stated.map(|factor| factor.with(vec![ActionPart::Factor(kind, factor.value)])).collect()
}

/// Each earlier reading with each later one. A pair is only as firm as its weaker half.
fn combined(earlier: Vec<TermsCandidate>, later: Vec<TermsCandidate>) -> Vec<TermsCandidate> {
    if earlier.is_empty() || later.is_empty() {
        return [earlier, later].concat();
    }

    let mut pairs = Vec::new();
    for first in &earlier {
        for second in &later {
            pairs.push(Candidate {
                value: [first.value.as_slice(), second.value.as_slice()].concat(),
                line: first.line,
                standing: first.standing.min(second.standing),
            });
        }
    }
    distinct(pairs, Vec::eq)
}

/// The reading of a scheme of arrangement that is called neither a merger nor a demerger.
fn unnamed_arrangement(prose: &Prose) -> Result<Vec<TermsCandidate>, Unclear> {
    const LISTED_AGAIN: &str =
        "introducedagain|listedagain|reintroduced|reintroduction|relisted|freshcontracts";

    let Some((at, _)) = places(&prose.tokens, "scheme of arrangement").next() else {
        return Ok(Vec::new());
    };
    let line = prose.line(at);

    // Only after a demerger are contracts listed again.
    if says(&prose.tokens, LISTED_AGAIN) {
        return Ok(vec![Candidate::stated(vec![ActionPart::Demerger], line)]);
    }
    let why = "a scheme of arrangement may be a merger, a demerger or neither".to_owned();
    Err(Unclear { why, line })
}

/// The kinds that the heading or a label says the circular is about.
fn declared(prose: &Prose) -> Vec<ActionKind> {
    let tokens = &prose.tokens;
    prose
        .keywords
        .iter()
        .filter(|word| !prose.is_aside(word.at))
        .filter(|word| is_given_as_purpose(tokens, word.at) || opens_title(tokens, word.at))
        .map(|word| word.kind)
        .collect()
}

/// Whether a keyword comes soon after words such as `on account of`, in the same sentence.
fn is_given_as_purpose(tokens: &[Token], at: usize) -> bool {
    const OPENINGS: [&str; 5] = [
        "on account of",
        "due to",
        "type of corporate? action",
        "corporate action type? :|-",
        "purpose :|-",
    ];
    const LONGEST_OPENING: usize = 4;
    const REACH: usize = 7;

    (at.saturating_sub(LONGEST_OPENING + REACH)..at)
        .rev()
        .take_while(|&start| !ends_sentence(tokens, start))
        .flat_map(|start| OPENINGS.iter().filter_map(move |words| phrase_end(tokens, start, words)))
        .any(|end| (end..end + REACH).contains(&at))
}

/// `BONUS ISSUE - Adjustment of contracts`
fn opens_title(tokens: &[Token], at: usize) -> bool {
    let is_in_capitals =
        tokens.get(at).is_some_and(|word| !word.text.contains(|c: char| c.is_ascii_lowercase()));
    is_in_capitals && says_at(tokens, at + 1, "issue? :|- adjustment")
}
