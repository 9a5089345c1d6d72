//! The amount of a dividend, which a circular may give in parts, as a total, or both.

use rust_decimal::Decimal;

use super::TermsCandidate;
use crate::model::{ActionKind, ActionPart};
use crate::read::circular::candidate::{Candidate, distinct};
use crate::read::circular::prose::{Mention, Prose};
use crate::read::circular::text::sentence::{
    rupees, says, says_at, sentence, sentence_before, within,
};
use crate::read::circular::text::vocabulary::{EACH, Label};
use crate::read::values::tokens::{Token, behind, phrase_end};

const TOTAL: &str =
    "total|totalling|totaling|aggregate|aggregating|combined|cumulative|full|entire";
const A_PART: &str = "interim|final|special";
const PER_SHARE: &str = "/? -? (? pershare|perequityshare|ashare|/share";

/// No real notice has more amounts of dividend than this, and each is compared with the others.
const MOST_AMOUNTS: usize = 50;
/// Interim, final and special.
const MOST_PARTS: usize = 3;
/// A word such as `total` or `special` describes an amount from at most so many tokens before it.
const REACH_OF_SORT: usize = 7;

/// Which part of a dividend an amount is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Sort {
    Interim,
    Final,
    Special,
    Unnamed,
    /// All that is paid, or all that is deducted.
    Whole,
}

#[derive(Clone, Copy)]
struct Amount {
    at: usize,
    sort: Sort,
    figure: Candidate<Decimal>,
}

/// Every amount that the whole dividend could be.
pub fn readings(prose: &Prose) -> Vec<TermsCandidate> {
    let (mut stated, asides): (Vec<Amount>, Vec<Amount>) =
        amounts(prose).into_iter().partition(|amount| amount.figure.is_stated());

    // In `Rs 8.50, including a special dividend of Rs 2`, the Rs 2 must not be added again.
    if stated.first().is_some_and(|first| !is_included(prose, first.at)) {
        stated.retain(|amount| amount.sort == Sort::Whole || !is_included(prose, amount.at));
    }
    if stated.iter().any(|amount| amount.sort == Sort::Final) {
        stated.retain(|amount| amount.sort != Sort::Interim || !is_recalled(prose, amount.at));
    }

    let mut sums = sums(prose, &stated);
    sums.extend(asides.iter().map(|amount| amount.figure));
    // NSE prints a dividend as its factor. That is a second statement of it, which may disagree.
    if prose.names_no_other_than(ActionKind::Dividend) {
        let printed = prose.under(Label::Factor).map(|mention| mention.figure);
        sums.extend(printed.filter(|factor| factor.is_stated() && factor.value != Decimal::ONE));
    }

    let prices = sums.iter().filter_map(Candidate::as_price);
    prices.map(|price| price.with(vec![ActionPart::Dividend(price.value)])).collect()
}

/// Every amount of dividend. One that is written as a sum, or is followed by its parts, stands for all of them.
fn amounts(prose: &Prose) -> Vec<Amount> {
    let tokens = &prose.tokens;
    let mut amounts = Vec::new();
    let mut first_unused = 0;

    for at in 0..tokens.len() {
        if at < first_unused || amounts.len() >= MOST_AMOUNTS {
            continue;
        }
        let Some(mut amount) = amount_at(prose, at) else { continue };

        if let Some(last) = last_of_its_parts(prose, &amount) {
            amount.sort = Sort::Whole;
            first_unused = last + 1;
        } else if amount.sort == Sort::Unnamed
            && let Some((other_at, other)) = added_to(tokens, at)
        {
            amount.sort = Sort::Whole;
            amount.figure.value = amount.figure.value.saturating_add(other);
            first_unused = other_at + 1;
        }
        amounts.push(amount);
    }
    amounts
}

/// The place of the last part in `Rs 76 (Rs 10 interim and Rs 66 special)`, where two or more add up to an amount.
fn last_of_its_parts(prose: &Prose, whole: &Amount) -> Option<usize> {
    let tokens = &prose.tokens;
    let opens_bracket = says_at(tokens, whole.at + 1, "/? -? pershare|perequityshare? (");
    if !opens_bracket && !matches!(whole.sort, Sort::Unnamed | Sort::Whole) {
        return None;
    }

    let parts = (whole.at + 1..sentence(tokens, whole.at).end)
        .filter(|&at| !is_face_value(prose, at))
        .filter_map(|at| Some((at, rupees(tokens, at)?)));
    let mut total = Decimal::ZERO;
    for (earlier_parts, (at, part)) in parts.take(MOST_PARTS).enumerate() {
        total = total.saturating_add(part);
        if total == whole.figure.value {
            return (earlier_parts > 0).then_some(at);
        }
    }
    None
}

/// The place and value of the other term in `Rs 10 + Rs 66`.
fn added_to(tokens: &[Token], at: usize) -> Option<(usize, Decimal)> {
    const PLUS: &str = "/? -? +|plus rs|re|inr|₹ .?";
    const LONGEST_PLUS: usize = 5;

    let other = phrase_end(tokens, at + 1, PLUS).or_else(|| {
        (at.saturating_sub(LONGEST_PLUS + 1)..at)
            .find(|&first| phrase_end(tokens, first + 1, PLUS) == Some(at))
    })?;
    Some((other, rupees(tokens, other)?))
}

/// Each reading of the whole sum: the parts added up, and every amount that is not one of them.
fn sums(prose: &Prose, stated: &[Amount]) -> Vec<Candidate<Decimal>> {
    let parts = [
        figures(stated, |amount| amount.sort == Sort::Interim),
        figures(stated, |amount| amount.sort == Sort::Final),
        figures(stated, |amount| amount.sort == Sort::Special),
        figures(stated, |amount| {
            amount.sort == Sort::Unnamed && is_beside_special(prose, amount, stated)
        }),
    ];

    let mut sums = Vec::new();
    for rivals in parts.iter().filter(|rivals| !rivals.is_empty()) {
        sums = if sums.is_empty() { rivals.clone() } else { each_plus_each(&sums, rivals) };
    }

    for amount in stated {
        let repeats_a_part = parts.iter().flatten().any(|part| part.value == amount.figure.value);
        if amount.sort == Sort::Whole || (amount.sort == Sort::Unnamed && !repeats_a_part) {
            sums.push(amount.figure);
        }
    }
    sums
}

/// The different figures of some of the amounts.
fn figures(amounts: &[Amount], is_wanted: impl Fn(&Amount) -> bool) -> Vec<Candidate<Decimal>> {
    let wanted = amounts.iter().filter(|amount| is_wanted(amount));
    distinct(wanted.map(|amount| amount.figure), Decimal::eq)
}

fn each_plus_each(
    sums: &[Candidate<Decimal>],
    parts: &[Candidate<Decimal>],
) -> Vec<Candidate<Decimal>> {
    let added = sums.iter().flat_map(|sum| {
        parts.iter().filter_map(|part| Some(sum.with(sum.value.checked_add(part.value)?)))
    });
    distinct(added, Decimal::eq)
}

/// `a dividend of Rs 24 and a special dividend of Rs 6`, where no part is called interim or final.
fn is_beside_special(prose: &Prose, amount: &Amount, all: &[Amount]) -> bool {
    if all.iter().any(|other| matches!(other.sort, Sort::Interim | Sort::Final)) {
        return false;
    }
    all.iter().filter(|other| other.sort == Sort::Special).any(|special| {
        let between = amount.at.min(special.at)..amount.at.max(special.at);
        sentence(&prose.tokens, amount.at).contains(&special.at)
            && says(within(&prose.tokens, between), "and|plus|+|&|along|addition")
    })
}

/// A final dividend is announced `in addition to the interim dividend`, which went ex long before.
fn is_recalled(prose: &Prose, at: usize) -> bool {
    const REACH: usize = 12;

    let lead = within(&prose.tokens, at.saturating_sub(REACH)..at);
    says(lead, "inadditionto|overandabove|apartfrom|besides the")
}

/// Whether an amount is named as a part of one before it.
fn is_included(prose: &Prose, at: usize) -> bool {
    let lead = sentence_before(&prose.tokens, at);
    says(lead, "including|includes|inclusive|comprising|comprises|consisting|ofwhich")
}

/// The first label that claims a figure more than loosely.
fn firm_claim<'p>(prose: &'p Prose, at: usize) -> Option<&'p Mention> {
    prose.mentions_at(at).find(|mention| !mention.figure.is_loose())
}

fn is_face_value(prose: &Prose, at: usize) -> bool {
    says_at(&prose.tokens, at + 1, EACH)
        || firm_claim(prose, at).is_some_and(|mention| mention.label == Label::FaceValue)
}

/// The figure at a place, if the words around it make it an amount of dividend.
fn amount_at(prose: &Prose, at: usize) -> Option<Amount> {
    let tokens = &prose.tokens;
    let value = tokens.get(at)?.number()?;
    if is_face_value(prose, at) {
        return None;
    }

    let sort = if rupees(tokens, at).is_none() {
        sort_by_label(prose, at)?
    } else if let Some(sort) = sort_named_after(tokens, at) {
        sort
    } else if is_deducted(tokens, at) {
        Sort::Whole
    } else {
        sort_named_before(prose, at)?
    };
    Some(Amount { at, sort, figure: prose.given_at(at, value) })
}

/// A figure with no currency sign must stand straight after its label: `Dividend (Rs. per share) 15.75`.
fn sort_by_label(prose: &Prose, at: usize) -> Option<Sort> {
    const REST_OF_LABEL: &str = "amount|per|equity|share|in|of|is|value|:|-|=|(|)|.|/";

    let label_at =
        firm_claim(prose, at).filter(|mention| mention.label == Label::Dividend)?.label_at;
    let mut between = within(&prose.tokens, label_at + 1..at).iter();
    let is_straight_after = between.all(|token| token.is_currency() || token.is(REST_OF_LABEL));
    is_straight_after.then(|| sort_of(&prose.tokens, label_at))
}

/// The sort that the words before "dividend" give it.
fn sort_of(tokens: &[Token], keyword_at: usize) -> Sort {
    const MODIFIERS: &str =
        "interim|final|special|of|the|value|amount|one|time|-|and|&|cum|cash|(|)";
    const SORTS: [(&str, Sort); 4] = [
        ("interim", Sort::Interim),
        ("final", Sort::Final),
        ("special", Sort::Special),
        (TOTAL, Sort::Whole),
    ];

    let lead: Vec<&Token> = behind(tokens, keyword_at, 5)
        .take_while(|token| token.is(MODIFIERS) || token.is(TOTAL))
        .collect();
    let named: Vec<Sort> = SORTS
        .into_iter()
        .filter(|(words, _)| lead.iter().any(|word| word.is(words)))
        .map(|(_, sort)| sort)
        .collect();

    let are_joined = lead.iter().rev().skip(1).any(|word| word.is("and|&"));
    match named.as_slice() {
        [] => Sort::Unnamed,
        [only] => *only,
        // `special interim dividend` is one part, and `interim and special dividend` is their sum.
        [_, Sort::Special] if !are_joined => Sort::Special,
        _ => Sort::Whole,
    }
}

/// `Rs 5 per share as special dividend`, `Rs 5 (dividend amount)`
fn sort_named_after(tokens: &[Token], at: usize) -> Option<Sort> {
    let start =
        phrase_end(tokens, at + 1, PER_SHARE).or_else(|| phrase_end(tokens, at + 1, "/? -?"))?;
    let keyword_at = phrase_end(
        tokens,
        start,
        "as|(|being? a|an|the? interim|final|special|total|extraordinary?",
    )?;
    let end = phrase_end(tokens, keyword_at, "dividend amount?").or_else(|| {
        phrase_end(tokens, keyword_at.saturating_sub(1), "interim|final|special payout")
    })?;

    // A label on the next line, or one with an amount of its own, is not this amount's.
    let first = tokens.get(start)?;
    let opens_line =
        first.line != tokens.get(at)?.line && first.text.starts_with(char::is_uppercase);
    let has_its_own = says_at(tokens, end, "pershare? :|of|@") || says_at(tokens, end, "rs|re|₹");
    (!opens_line && !has_its_own).then(|| sort_of(tokens, keyword_at))
}

/// `less Rs 5`, `reduced by Rs 5`, `Rs 5 will be deducted`
fn is_deducted(tokens: &[Token], at: usize) -> bool {
    let lead = within(tokens, at.saturating_sub(4)..at);
    if says(lead, "less|minus|deducting|subtracting rs|re|inr|₹")
        || says(lead, "reduced|lowered|down by")
    {
        return true;
    }

    // In `the special dividend of Rs 5 will be deducted`, the amount is still only a part.
    let is_of_a_part = says(within(tokens, at.saturating_sub(8)..at), A_PART);
    !is_of_a_part && says_at(tokens, at + 1, "/? -? will|shall|would|is be? deducted|subtracted")
}

/// The sort of an amount that follows the word "dividend" in its sentence. `None` unless it is the first
/// after that word, is called a total or a part, or is given per share.
fn sort_named_before(prose: &Prose, at: usize) -> Option<Sort> {
    let tokens = &prose.tokens;
    let keyword_at =
        (sentence(tokens, at).start..at).rfind(|&place| names_a_dividend(tokens, place))?;

    let claim = prose.mentions_at(at).next();
    if claim.is_some_and(|mention| !matches!(mention.label, Label::Dividend | Label::FaceValue)) {
        return None;
    }
    let is_first =
        claim.is_some_and(|mention| mention.label == Label::Dividend && !mention.figure.is_loose());
    let is_per_share = says_at(tokens, at + 1, PER_SHARE);

    // The amount's own words go back to the keyword, or to the figure before it.
    let since_last_figure =
        behind(tokens, at, REACH_OF_SORT).take_while(|token| token.number().is_none()).count();
    let lead_start = (at - since_last_figure).max(keyword_at);
    let lead = within(tokens, lead_start..at);

    if says(lead, TOTAL) && (is_first || is_per_share || !says(lead, "(")) {
        return Some(Sort::Whole);
    }
    if says(lead, A_PART)
        && let Some(word) = (lead_start..at).rfind(|&place| says_at(tokens, place, A_PART))
    {
        return Some(sort_of(tokens, word + 1));
    }
    if let Some(end) = phrase_end(tokens, at + 1, "/? -? pershare? (|as interim|final|special") {
        return Some(sort_of(tokens, end));
    }
    (is_first || is_per_share).then(|| sort_of(tokens, keyword_at))
}

/// `ex-dividend` and `cum dividend` name a day instead.
fn names_a_dividend(tokens: &[Token], at: usize) -> bool {
    says_at(tokens, at, "dividend|dividends")
        && !behind(tokens, at, 2).any(|token| token.is("ex|cum"))
}
