//! A split or consolidation, which a notice may give by face values, by a ratio or by counting shares.

use rust_decimal::Decimal;

use super::Terms;
use super::ratios::{self, Given};
use crate::model::{Kind, Part, Ratio};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::mentions::Mention;
use crate::read::circular::prose::Prose;
use crate::read::circular::sentence::{rupees, says, sentence, within};
use crate::read::circular::vocabulary::{Age, Label};
use crate::read::values::tokens::places;

pub fn readings(prose: &Prose, kind: Kind, given: &[Given]) -> Vec<Terms> {
    let mut all = changed_amounts(prose, kind);
    all.extend(labelled_face_values(prose));
    all.extend(ratios::of_kind(given, kind).iter().map(|given| given.ratio));
    all.extend(divisions(prose));
    all.retain(|ratio| ratio.value.a() != ratio.value.b());
    // The word decides the direction, so 10:2, 5:1 and 1:5 are one reading.
    let different = distinct(all, |a, b| ratios::is_same(&a.descending(), &b.descending()));
    let part = if kind == Kind::Split { Part::Split } else { Part::Consolidation };
    different.iter().map(|ratio| ratio.with(vec![part(ratio.value)])).collect()
}

/// `from Rs 10 to Rs 2`, `Rs 10 each into 5 shares of Rs 2 each`
fn changed_amounts(prose: &Prose, kind: Kind) -> Vec<Candidate<Ratio>> {
    let tokens = &prose.tokens;
    let claims = |mention: &Mention| match mention.label {
        Label::FaceValue => false,
        Label::Price | Label::Other => true,
        _ => mention.figure.standing != Standing::Loose,
    };
    let is_of_something_else = |at| prose.mentions_at(at).any(claims);
    let change = |at: usize| {
        let (old, whole) = (rupees(tokens, at)?, sentence(tokens, at));
        let (next, new) =
            (at + 1..whole.end).find_map(|next| Some((next, rupees(tokens, next)?)))?;
        let gap = within(tokens, at..next);
        if !says(gap, "to|into")
            || says(gap, "dividend|bonus")
            || is_of_something_else(at)
            || is_of_something_else(next)
        {
            return None;
        }
        let mut found = prose.stated(at, Ratio::new(old, new).ok()?);
        let is_of_face = prose.mentions_at(at).any(|mention| mention.label == Label::FaceValue)
            || says(within(tokens, at..next + 5), "each|pershare");
        let is_after_keyword = prose.names(kind, whole.start.max(at.saturating_sub(8))..at);
        if !is_of_face && !is_after_keyword {
            found.standing = Standing::Loose;
        }
        Some(found)
    };
    (0..tokens.len()).filter_map(change).collect()
}

/// An old and a new face value, under one label or two. With more than two, any pair may be meant.
fn labelled_face_values(prose: &Prose) -> Vec<Candidate<Ratio>> {
    let stated = |age: Option<Age>| {
        let fits = |mention: &&Mention| {
            mention.figure.is_stated() && (age.is_none() || mention.age == age)
        };
        distinct(
            prose.under(Label::FaceValue).filter(fits).map(|mention| mention.figure).collect(),
            Decimal::eq,
        )
    };
    let or_any = |age| {
        Some(stated(Some(age))).filter(|found| !found.is_empty()).unwrap_or_else(|| stated(None))
    };
    let (olds, news) = (or_any(Age::Old), or_any(Age::New));
    let mut pairs = Vec::new();
    for old in &olds {
        pairs.extend(
            news.iter().filter_map(|new| Some(old.with(Ratio::new(old.value, new.value).ok()?))),
        );
    }
    pairs
}

/// `one share into five`
fn divisions(prose: &Prose) -> Vec<Candidate<Ratio>> {
    let found = places(&prose.tokens, "into")
        .filter_map(|(start, end)| ratios::joined(&prose.tokens, start, end));
    found.map(|(at, ratio)| prose.stated(at, ratio)).collect()
}
