//! The figure that belongs to a label: a factor, a lot, a limit, a price or a scheme.

use rust_decimal::Decimal;

use super::Found;
use crate::model::{Action, Kind, Price, Scheme, Shares};
use crate::read::tokens::{Token, Value, behind, phrase, places};

/// Words that start another figure's label, so that a number after them is not ours.
const OTHER_LABELS: &str =
    "lot|freeze|annexure|symbol|number|entitlement|benefit|position|positions|step|face|premium|tick|page";
const CONNECTORS: &str =
    ":|=|-|@|is|be|of|to|as|at|e|from|becomes|become|remains|remain|was|being|viz|size|limit|quantity|)";

pub fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let before = at.checked_sub(1).and_then(|at| tokens.get(at));
    let abbreviated = before.is_some_and(|word| word.is("rs|re|no|ltd|viz|i|e|w|f|co|qty"));
    tokens.get(at).is_none_or(|token| token.is(";") || (token.is(".") && !abbreviated))
}

/// The tokens of the sentence around one, up to forty each way.
pub fn sentence(tokens: &[Token], at: usize) -> std::ops::Range<usize> {
    let (least, most) = (at.saturating_sub(40), at + 40);
    let start = (least..at).rfind(|&earlier| ends_sentence(tokens, earlier)).map_or(least, |stop| stop + 1);
    start..(at..most).find(|&later| ends_sentence(tokens, later)).unwrap_or(most)
}

/// The amount at a token, if a currency sign stands before it.
pub fn rupees(tokens: &[Token], at: usize) -> Option<Decimal> {
    let sign = behind(tokens, at, 2).find(|token| !token.is("."))?;
    tokens.get(at)?.number().filter(|_| sign.is_currency())
}

/// A number after a label. `2700 × 1.333333 = 3600` and `from 275 to 367` also tell what it was before.
pub struct Stated {
    pub value: Decimal,
    pub before: Option<Decimal>,
    pub line: usize,
    /// The tokens between the label and the number.
    gap: std::ops::Range<usize>,
}

/// The first number in the label's sentence, if a word such as "is" ties it to the label.
pub fn stated(tokens: &[Token], label_end: usize, stops: &str) -> Option<Stated> {
    let in_sentence = (label_end..label_end + 28).take_while(|&at| !ends_sentence(tokens, at));
    let mut gap =
        in_sentence.map_while(|at| Some((at, tokens.get(at).filter(|t| !t.is(OTHER_LABELS) && !t.is(stops))?)));
    let in_name = |at: usize| {
        let letters = |token: &Token| token.value == Value::Word && !token.is_currency() && !token.is("x");
        let before = at
            .checked_sub(1)
            .and_then(|at| tokens.get(at))
            .filter(|_| at > label_end && tokens.get(at).is_some_and(|t| t.glued));
        before.into_iter().chain(tokens.get(at + 1).filter(|next| next.glued)).any(letters)
    };
    let (at, first) = gap.find(|&(at, token)| token.number().is_some() && !in_name(at))?;
    let lead = tokens.get(label_end..at)?;
    let tie = lead.iter().rev().find(|token| !token.is_currency() && !token.is(".|(|*"));
    let is_list_marker =
        first.text == "1" && phrase(tokens, at + 1, ".|)").is_some() && lead.iter().all(|token| token.is(":"));
    let same_row = tie.is_some_and(|tie| {
        tie.line == first.line && tie.value == Value::Word && !tie.is("in|on|by|for|and|para|clause")
    });
    if is_list_marker || !(tie.is_none_or(|tie| tie.is(CONNECTORS)) || same_row) {
        return None;
    }
    let mut found = Stated { value: first.number()?, before: None, line: first.line, gap: label_end..at };
    let mut depth = lead.iter().rev().take_while(|token| token.is("(")).count();
    let sum = tokens
        .iter()
        .enumerate()
        .skip(at)
        .take(40)
        .take_while(|(_, t)| t.number().is_some() || t.is("(|)|+|-|*|/|×|÷|x|="));
    for (place, token) in sum {
        depth = (depth + usize::from(token.is("("))).saturating_sub(usize::from(token.is(")")));
        if let Some(result) = tokens.get(place + 1).and_then(Token::number).filter(|_| token.is("=") && depth == 0) {
            (found.value, found.before) = (result, first.number());
        }
    }
    let changed_to = phrase(tokens, at + 1, "shares|units? to").and_then(|to| tokens.get(to)?.number());
    if let Some(result) = changed_to.filter(|_| tie.is_some_and(|tie| tie.is("from|:|of"))) {
        (found.value, found.before) = (result, first.number());
    }
    Some(found)
}

pub fn price(tokens: &[Token], label: &str) -> Found<Price> {
    let found = |(_, end)| stated(tokens, end, "factor|issue|offer|ratio|dividend|strike");
    places(tokens, label).filter_map(found).find_map(|found| Some((Price::new(found.value).ok()?, found.line)))
}

pub fn factor(tokens: &[Token], action: Option<&Action>) -> Found<Decimal> {
    // A dividend's circular may print the amount under this label.
    if action.is_some_and(|action| action.parts().iter().all(|part| part.kind() >= Kind::Dividend)) {
        return None;
    }
    let plausible =
        |value: Decimal| !value.is_zero() && (value <= Decimal::ONE || action.is_none_or(|a| !a.is_only(Kind::Rights)));
    let candidates = places(tokens, "factor|af").filter_map(|(start, end)| {
        let found = stated(tokens, end, "price|strike|close|decimals|date|exdate")?;
        // In `old lot × factor = 2700 × 1.5 = 4050` the result is the lot's.
        let is_operand = behind(tokens, start, 3).any(|token| token.is("×|x|*|÷|/|by"));
        let by_equals = tokens.get(found.gap.clone())?.iter().any(|token| token.is("="));
        let combined = behind(tokens, start, 3).any(|token| token.is("combined|total|overall|final|cumulative"));
        (!(is_operand && by_equals) && plausible(found.value)).then_some((found.value, found.line, combined))
    });
    let candidates: Vec<(Decimal, usize, bool)> = candidates.collect();
    // With a bonus and a split, each may have its own factor printed before their product.
    let several = action.is_some_and(|action| action.has(Kind::Bonus) && action.has(Kind::Split));
    let largest = candidates.iter().rev().max_by_key(|found| found.0).filter(|_| several);
    candidates.iter().find(|found| found.2).or(largest).or(candidates.first()).map(|&(value, line, _)| (value, line))
}

#[derive(Default)]
pub struct Sizes {
    pub old: Found<Shares>,
    pub new: Found<Shares>,
}

/// The old and new lot, or the old and new limit.
pub fn sizes(tokens: &[Token], label: &str) -> Sizes {
    const OLD: &str = "old|existing|current|present|earlier|previous|original|pre";
    const NEW: &str = "revised|adjusted|new|post|will|shall|would|becomes|after";
    let (mut sizes, mut unqualified) = (Sizes::default(), None);
    for (start, end) in places(tokens, label) {
        let Some(found) = stated(tokens, end, "price|strike|ratio|date") else { continue };
        let shares = |value: Decimal| Some((Shares::new(value).ok()?, found.line));
        let gap = tokens.get(found.gap.clone()).unwrap_or_default();
        let lead = behind(tokens, start, 3).take_while(|token| token.value == Value::Word || token.is("-"));
        let qualifier = lead.chain(gap).find(|token| token.is(OLD) || token.is(NEW));
        match (found.before, qualifier) {
            (Some(before), _) => {
                (sizes.old, sizes.new) = (sizes.old.or(shares(before)), sizes.new.or(shares(found.value)))
            }
            _ if gap.iter().any(|token| token.is("factor")) => {}
            (_, Some(word)) if word.is(OLD) => sizes.old = sizes.old.or(shares(found.value)),
            (_, Some(_)) => sizes.new = sizes.new.or(shares(found.value)),
            (_, None) => unqualified = unqualified.or(shares(found.value)),
        }
    }
    match sizes.new {
        Some((new, _)) => sizes.old = sizes.old.or(unqualified.filter(|&(size, _)| size != new)),
        None => sizes.new = unqualified,
    }
    sizes
}

/// A step, then counts such as `20-1-20`, then perhaps the number of intraday strikes.
pub fn scheme(tokens: &[Token]) -> Found<Scheme> {
    let count = |token: &Token| u8::try_from(token.number().filter(Decimal::is_integer)?).ok();
    (0..tokens.len()).find_map(|at| {
        let [step, left, dash, one, other_dash, right, rest @ ..] = tokens.get(at..)? else { return None };
        let each_side =
            count(left).filter(|_| dash.is("-") && one.is("1") && other_dash.is("-") && count(left) == count(right))?;
        let intraday = rest.first().filter(|next| next.line == right.line).and_then(count);
        Some((Scheme { step: Price::new(step.number()?).ok()?, each_side, intraday }, step.line))
    })
}
