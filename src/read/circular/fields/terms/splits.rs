//! A split or consolidation, which a notice may give by face values, by a ratio or by counting shares.

use rust_decimal::Decimal;

use super::TermsCandidate;
use super::ratios::{self, RatioCandidate};
use crate::model::{ActionKind, ActionPart, Ratio};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{rupees, says, sentence, within};
use crate::read::circular::text::vocabulary::{Age, Label};
use crate::read::values::tokens::places;

/// `each` stands within so many tokens, counting from the new amount, as in `Rs 2/- each`.
const REACH_OF_EACH: usize = 5;
/// The word for the action stands within so many tokens before the old amount, as in `split from Rs 10`.
const REACH_OF_KEYWORD: usize = 8;

/// Every different ratio that the notice gives for `kind`, which is a split or a consolidation.
pub fn readings(
    prose: &Prose,
    kind: ActionKind,
    all_ratios: &[RatioCandidate],
) -> Vec<TermsCandidate> {
    let mut all: Vec<Candidate<Ratio>> =
        (0..prose.tokens.len()).filter_map(|at| face_value_change(prose, kind, at)).collect();
    all.extend(labelled_face_values(prose));
    all.extend(ratios::of_kind(all_ratios, kind).iter().map(|found| found.with(found.value.ratio)));
    all.extend(divisions(prose));
    all.retain(|ratio| ratio.value.a() != ratio.value.b());

    // `kind` decides the direction, so 10:2, 5:1 and 1:5 are one reading.
    let different = distinct(all, |a, b| ratios::is_same(&a.descending(), &b.descending()));
    let part =
        if kind == ActionKind::Split { ActionPart::Split } else { ActionPart::Consolidation };
    different.iter().map(|ratio| ratio.with(vec![part(ratio.value)])).collect()
}

/// The ratio of the amount at `old_at` to the next, in `from Rs 10 to Rs 2` or `Rs 10 each into 5 shares
/// of Rs 2 each`. It is loose unless the words show that the two are face values.
fn face_value_change(prose: &Prose, kind: ActionKind, old_at: usize) -> Option<Candidate<Ratio>> {
    let tokens = &prose.tokens;
    let old = rupees(tokens, old_at)?;
    let whole = sentence(tokens, old_at);
    let (new_at, new) = (old_at + 1..whole.end).find_map(|at| Some((at, rupees(tokens, at)?)))?;

    let gap = within(tokens, old_at..new_at);
    let is_a_change = says(gap, "to|into") && !says(gap, "dividend|bonus");
    if !is_a_change || has_another_label(prose, old_at) || has_another_label(prose, new_at) {
        return None;
    }

    let is_face_value = prose.mentions_at(old_at).any(|mention| mention.label == Label::FaceValue)
        || says(within(tokens, old_at..new_at + REACH_OF_EACH), "each|pershare");
    let is_after_keyword =
        prose.names_within(kind, whole.start.max(old_at.saturating_sub(REACH_OF_KEYWORD))..old_at);

    let mut found = prose.given_at(old_at, Ratio::new(old, new).ok()?);
    if !is_face_value && !is_after_keyword {
        found.standing = Standing::Loose;
    }
    Some(found)
}

/// Whether an amount is labelled as something other than a face value. For a price or an unwanted
/// figure, even a loose label counts.
fn has_another_label(prose: &Prose, at: usize) -> bool {
    prose.mentions_at(at).any(|mention| match mention.label {
        Label::FaceValue => false,
        Label::Price | Label::Other => true,
        _ => !mention.figure.is_loose(),
    })
}

/// The ratio of each old face value to each new one, under one label or two.
fn labelled_face_values(prose: &Prose) -> Vec<Candidate<Ratio>> {
    let news = face_values(prose, Age::New);
    let mut pairs = Vec::new();
    for old in face_values(prose, Age::Old) {
        let ratios = news.iter().filter_map(|new| Ratio::new(old.value, new.value).ok());
        pairs.extend(ratios.map(|ratio| old.with(ratio)));
    }
    pairs
}

/// The stated face values of an age, or all of them if none has that age.
fn face_values(prose: &Prose, age: Age) -> Vec<Candidate<Decimal>> {
    let mut stated: Vec<_> =
        prose.under(Label::FaceValue).filter(|mention| mention.figure.is_stated()).collect();
    if stated.iter().any(|mention| mention.age == Some(age)) {
        stated.retain(|mention| mention.age == Some(age));
    }
    distinct(stated.iter().map(|mention| mention.figure), Decimal::eq)
}

/// `one share into five`
fn divisions(prose: &Prose) -> Vec<Candidate<Ratio>> {
    places(&prose.tokens, "into")
        .filter_map(|(start, end)| ratios::joined(&prose.tokens, start, end))
        .map(|(at, ratio)| prose.given_at(at, ratio))
        .collect()
}
