//! The amount of a dividend, which a circular may give in parts, as a total, or both.

use rust_decimal::Decimal;

use super::Terms;
use crate::model::{Kind, Part, Price};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::sentence::{rupees, says, sentence, within};
use crate::read::circular::vocabulary::Label;
use crate::read::values::tokens::{Token, behind, phrase};

const TOTAL: &str =
    "total|totalling|totaling|aggregate|aggregating|combined|cumulative|full|entire";
const PER_SHARE: &str = "/? -? (? pershare|perequityshare|ashare|/share";
const MOST_AMOUNTS: usize = 50;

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

pub fn readings(prose: &Prose) -> Vec<Terms> {
    let (mut stated, others): (Vec<Amount>, Vec<Amount>) =
        amounts(prose).into_iter().partition(|amount| amount.figure.is_stated());
    if stated.first().is_some_and(|first| !is_included(prose, first.at)) {
        stated.retain(|amount| amount.sort == Sort::Whole || !is_included(prose, amount.at));
    }
    if stated.iter().any(|amount| amount.sort == Sort::Final) {
        stated.retain(|amount| amount.sort != Sort::Interim || !is_recalled(prose, amount.at));
    }
    let mut sums = sums(prose, &stated);
    sums.extend(others.iter().map(|amount| amount.figure));
    // NSE prints a dividend as its factor. That is a second statement of it, which may disagree.
    if prose.keywords.iter().all(|keyword| keyword.kind == Kind::Dividend) {
        let printed = prose.under(Label::Factor).map(|mention| mention.figure);
        sums.extend(printed.filter(|factor| factor.is_stated() && factor.value != Decimal::ONE));
    }
    sums.iter()
        .filter_map(|sum| Some(sum.with(vec![Part::Dividend(Price::new(sum.value).ok()?)])))
        .collect()
}

/// Every amount of dividend. One that is written as a sum, or is followed by its parts, stands for all of them.
fn amounts(prose: &Prose) -> Vec<Amount> {
    let (tokens, mut found, mut next) = (&prose.tokens, Vec::new(), 0);
    for at in 0..tokens.len() {
        let Some(mut amount) =
            amount_at(prose, at).filter(|_| at >= next && found.len() < MOST_AMOUNTS)
        else {
            continue;
        };
        let later: Vec<(usize, Decimal)> = (at + 1..sentence(tokens, at).end)
            .filter(|&place| !is_face_value(prose, place))
            .filter_map(|place| Some((place, rupees(tokens, place)?)))
            .take(3)
            .collect();
        let opens_bracket = phrase(tokens, at + 1, "/? -? pershare|perequityshare? (").is_some();
        let may_be_whole = opens_bracket || matches!(amount.sort, Sort::Unnamed | Sort::Whole);
        let mut total = Decimal::ZERO;
        let parts_end = later.iter().position(|&(_, part)| {
            total = total.saturating_add(part);
            total == amount.figure.value
        });
        if let Some(&(last, _)) =
            parts_end.filter(|&last| last > 0 && may_be_whole).and_then(|last| later.get(last))
        {
            (amount.sort, next) = (Sort::Whole, last + 1);
        }
        if let Some(other) = added_to(tokens, at).filter(|_| amount.sort == Sort::Unnamed) {
            (amount.sort, amount.figure.value, next) =
                (Sort::Whole, amount.figure.value.saturating_add(other.1), other.0 + 1);
        }
        found.push(amount);
    }
    found
}

/// The place and value of the other term in `Rs 10 + Rs 66`.
fn added_to(tokens: &[Token], at: usize) -> Option<(usize, Decimal)> {
    let second = |first: usize| phrase(tokens, first + 1, "/? -? +|plus rs|re|inr|₹ .?");
    let other = second(at)
        .or_else(|| (at.saturating_sub(6)..at).find(|&first| second(first) == Some(at)))?;
    Some((other, rupees(tokens, other)?))
}

/// Each reading of the whole sum: the parts added up, and every amount that is not one of them.
fn sums(prose: &Prose, stated: &[Amount]) -> Vec<Candidate<Decimal>> {
    let is_regular =
        |amount: &Amount| amount.sort == Sort::Unnamed && is_beside_special(prose, amount, stated);
    let of_sort = |wanted: &dyn Fn(&Amount) -> bool| {
        distinct(
            stated.iter().filter(|amount| wanted(amount)).map(|amount| amount.figure).collect(),
            Decimal::eq,
        )
    };
    let parts = [
        of_sort(&|amount| amount.sort == Sort::Interim),
        of_sort(&|amount| amount.sort == Sort::Final),
        of_sort(&|amount| amount.sort == Sort::Special),
        of_sort(&is_regular),
    ];
    let mut sums: Vec<Candidate<Decimal>> = Vec::new();
    for rivals in parts.iter().filter(|rivals| !rivals.is_empty()) {
        let add = |sum: &Candidate<Decimal>| {
            rivals
                .iter()
                .filter_map(|part| Some(sum.with(sum.value.checked_add(part.value)?)))
                .collect::<Vec<_>>()
        };
        sums = if sums.is_empty() {
            rivals.clone()
        } else {
            distinct(sums.iter().flat_map(add).collect(), Decimal::eq)
        };
    }
    let repeats_a_part =
        |amount: &Amount| parts.iter().flatten().any(|part| part.value == amount.figure.value);
    let is_whole = |amount: &&Amount| {
        amount.sort == Sort::Whole || (amount.sort == Sort::Unnamed && !repeats_a_part(amount))
    };
    sums.extend(stated.iter().filter(is_whole).map(|amount| amount.figure));
    sums
}

/// `a dividend of Rs 24 and a special dividend of Rs 6`
fn is_beside_special(prose: &Prose, amount: &Amount, all: &[Amount]) -> bool {
    let is_joined = |other: &Amount| {
        let between = amount.at.min(other.at)..amount.at.max(other.at);
        sentence(&prose.tokens, amount.at).contains(&other.at)
            && says(within(&prose.tokens, between), "and|plus|+|&|along|addition")
    };
    let is_named = |other: &Amount| matches!(other.sort, Sort::Interim | Sort::Final);
    !all.iter().any(is_named)
        && all.iter().any(|other| other.sort == Sort::Special && is_joined(other))
}

/// A final dividend is announced `in addition to the interim dividend`, which went ex long before.
fn is_recalled(prose: &Prose, at: usize) -> bool {
    says(
        within(&prose.tokens, at.saturating_sub(12)..at),
        "inadditionto|overandabove|apartfrom|besides the",
    )
}

/// Whether an amount is named as a share of the one before it.
fn is_included(prose: &Prose, at: usize) -> bool {
    let lead = within(&prose.tokens, sentence(&prose.tokens, at).start..at);
    says(lead, "including|includes|inclusive|comprising|comprises|consisting|ofwhich")
}

fn is_face_value(prose: &Prose, at: usize) -> bool {
    let claimed = prose.mentions_at(at).find(|mention| mention.figure.standing != Standing::Loose);
    phrase(&prose.tokens, at + 1, "/? -? each").is_some()
        || claimed.is_some_and(|mention| mention.label == Label::FaceValue)
}

fn amount_at(prose: &Prose, at: usize) -> Option<Amount> {
    let tokens = &prose.tokens;
    let value = tokens.get(at)?.number()?;
    let claimed = prose.mentions_at(at).find(|mention| mention.figure.standing != Standing::Loose);
    if is_face_value(prose, at) {
        return None;
    }
    let sort = if rupees(tokens, at).is_some() {
        named_after(tokens, at)
            .or_else(|| deducted(tokens, at))
            .or_else(|| named_before(prose, at))?
    } else {
        let label_at = claimed.filter(|mention| mention.label == Label::Dividend)?.label_at;
        let is_of_label = |token: &Token| {
            token.is_currency() || token.is("amount|per|equity|share|in|of|is|value|:|-|=|(|)|.|/")
        };
        within(tokens, label_at + 1..at)
            .iter()
            .all(is_of_label)
            .then(|| sort_of(tokens, label_at))?
    };
    Some(Amount { at, sort, figure: prose.stated(at, value) })
}

/// The sort that the words before "dividend" give it.
fn sort_of(tokens: &[Token], keyword_at: usize) -> Sort {
    let is_modifier = |token: &&Token| {
        token.is("interim|final|special|of|the|value|amount|one|time|-|and|&|cum|cash|(|)")
            || token.is(TOTAL)
    };
    let lead: Vec<&Token> = behind(tokens, keyword_at, 5).take_while(is_modifier).collect();
    let sorts = [
        ("interim", Sort::Interim),
        ("final", Sort::Final),
        ("special", Sort::Special),
        (TOTAL, Sort::Whole),
    ];
    let named: Vec<Sort> = sorts
        .into_iter()
        .filter(|(words, _)| lead.iter().any(|word| word.is(words)))
        .map(|(_, sort)| sort)
        .collect();
    let are_joined = lead.iter().rev().skip(1).any(|word| word.is("and|&"));
    match named.as_slice() {
        [] => Sort::Unnamed,
        [only] => *only,
        // `special interim dividend`
        [_, Sort::Special] if !are_joined => Sort::Special,
        _ => Sort::Whole,
    }
}

/// `Rs 5 per share as special dividend`, `Rs 5 (dividend amount)`
fn named_after(tokens: &[Token], at: usize) -> Option<Sort> {
    let start = phrase(tokens, at + 1, PER_SHARE).or_else(|| phrase(tokens, at + 1, "/? -?"))?;
    let keyword_at =
        phrase(tokens, start, "as|(|being? a|an|the? interim|final|special|total|extraordinary?")?;
    let end = phrase(tokens, keyword_at, "dividend amount?")
        .or_else(|| phrase(tokens, keyword_at.saturating_sub(1), "interim|final|special payout"))?;
    // A label on the next line, or one with an amount of its own, is not this amount's.
    let opens_line = tokens.get(at)?.line != tokens.get(start)?.line
        && tokens.get(start)?.text.starts_with(char::is_uppercase);
    let has_its_own = phrase(tokens, end, "pershare? :|of|@").is_some()
        || phrase(tokens, end, "rs|re|₹").is_some();
    (!opens_line && !has_its_own).then(|| sort_of(tokens, keyword_at))
}

/// `less Rs 5`, `reduced by Rs 5`
fn deducted(tokens: &[Token], at: usize) -> Option<Sort> {
    let lead = within(tokens, at.saturating_sub(4)..at);
    let before = says(lead, "less|minus|deducting|subtracting rs|re|inr|₹")
        || says(lead, "reduced|lowered|down by");
    let after =
        phrase(tokens, at + 1, "/? -? will|shall|would|is be? deducted|subtracted").is_some();
    let is_of_a_part = says(within(tokens, at.saturating_sub(8)..at), "interim|final|special");
    (before || (after && !is_of_a_part)).then_some(Sort::Whole)
}

/// An amount that follows the word "dividend" in its sentence: the first, or a total, or one given by the share.
fn named_before(prose: &Prose, at: usize) -> Option<Sort> {
    let tokens = &prose.tokens;
    let whole = sentence(tokens, at);
    let is_keyword = |&place: &usize| {
        let names_a_day = behind(tokens, place, 2).any(|token| token.is("ex|cum"));
        phrase(tokens, place, "dividend|dividends").is_some() && !names_a_day
    };
    let keyword_at = (whole.start..at).rfind(is_keyword)?;
    let label = prose.mentions_at(at).next();
    let is_first = label.is_some_and(|mention| {
        mention.label == Label::Dividend && mention.figure.standing != Standing::Loose
    });
    let is_per_share = phrase(tokens, at + 1, PER_SHARE).is_some();
    let is_free =
        label.is_none_or(|mention| matches!(mention.label, Label::Dividend | Label::FaceValue));
    let since_last_figure =
        behind(tokens, at, 7).take_while(|token| token.number().is_none()).count();
    let lead = within(tokens, (at - since_last_figure).max(keyword_at)..at);
    if is_free && says(lead, TOTAL) && (is_first || is_per_share || !says(lead, "(")) {
        return Some(Sort::Whole);
    }
    let sort_here = says(lead, "interim|final|special").then(|| {
        (at - lead.len()..at)
            .rfind(|&place| phrase(tokens, place, "interim|final|special").is_some())
    });
    let sort = match (
        sort_here.flatten(),
        phrase(tokens, at + 1, "/? -? pershare? (|as interim|final|special"),
    ) {
        (Some(word), _) => return is_free.then(|| sort_of(tokens, word + 1)),
        (None, Some(end)) => return is_free.then(|| sort_of(tokens, end)),
        (None, None) => sort_of(tokens, keyword_at),
    };
    (is_first || (is_free && is_per_share)).then_some(sort)
}
