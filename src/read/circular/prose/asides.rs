//! Worked examples and remarks about the past, whose figures need not be this event's.

use std::ops::Range;

use super::noise::is_list_marker;
use crate::read::circular::text::sentence::{
    ends_sentence, is_capitalised, previous, says, says_any_at, says_at, sentence, starts_line,
    starts_line_with_capital, within,
};
use crate::read::values::tokens::{Token, TokenValue};

/// The phrases that open a worked example.
const EXAMPLES: [&str; 6] = [
    "example|examples|illustration|illustrative|illustrate|instance|hypothetical|indicative",
    "suppose|supposing|assume|assuming|assumed|imagine|say",
    "e . g",
    "eg",
    "if you|a|an|the? client|trader|investor|member? hold|holds|held|have|has|had|bought|buy|own|sold",
    "if the? current|existing|old? market? lot|close|closing|price|stock|share|future|futures",
];

/// The phrases that speak of an earlier action.
const HISTORY: [&str; 5] = [
    "earlier|old|original|previous|existing exdate",
    "previously|historically|lastyear|lastmonth|lasttime|inthepast|earlierthisyear|alreadypaid|paidearlier|waspaid",
    "last|previous|earlier|past such? bonus|split|stocksplit|dividend|interim|rights",
    "last issued|split|paid|declared|announced",
    "total dividend|payout for the? financial|full? year",
];

/// A sentence of no more words than this does not end an example, though it has no figure.
const WORDS_OF_A_FRAGMENT: usize = 5;

/// For each token, whether it is in an aside.
pub fn find(tokens: &[Token]) -> Vec<bool> {
    let mut is_aside = vec![false; tokens.len()];
    let mut at = 0;

    while at < tokens.len() {
        let Some(aside) = aside_at(tokens, at) else {
            at += 1;
            continue;
        };
        at = aside.end.max(at + 1);
        is_aside.iter_mut().take(aside.end).skip(aside.start).for_each(|flag| *flag = true);
    }
    is_aside
}

/// The whole aside, if the words at a place show that they are in one.
fn aside_at(tokens: &[Token], at: usize) -> Option<Range<usize>> {
    if says_any_at(tokens, at, &EXAMPLES) && !has_no_figures(tokens, at) {
        return Some(at..end_of_example(tokens, at));
    }
    if says_any_at(tokens, at, &HISTORY) || was_paid(tokens, at) || explains_in_general(tokens, at)
    {
        return Some(remark(tokens, at));
    }
    None
}

/// `An example is given in Annexure 1`, `say A:B` and an address at example.com bring no figures of their own.
fn has_no_figures(tokens: &[Token], at: usize) -> bool {
    let rest = within(tokens, at..sentence(tokens, at).end);
    previous(tokens, at).is_some_and(|token| token.is("@"))
        || says(rest, "in|at|as annexure")
        || says(within(rest, 0..6), "a : b")
        || is_bare_condition(rest)
}

/// `If you hold positions in ACME, ...` says whom the rest concerns, and supposes nothing.
fn is_bare_condition(words: &[Token]) -> bool {
    let condition = words.split(|token| token.is(",")).next().unwrap_or_default();
    let has_figure = condition
        .iter()
        .any(|token| token.number().is_some() || token.text.starts_with(char::is_numeric));
    says_at(words, 0, "if you hold|have any|open? f&o? positions|contracts") && !has_figure
}

/// `paid in November`, but not `to be paid in June`.
fn was_paid(tokens: &[Token], at: usize) -> bool {
    says_at(tokens, at, "paid in|on|during")
        && !previous(tokens, at).is_some_and(|word| word.is("be|fully|partly|is|are"))
}

/// `In a 1:1 bonus, the factor is 2.`
fn explains_in_general(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(is_capitalised) && says_at(tokens, at, "in caseof? a|an")
}

/// A remark runs back to the start of its clause, and on until its sentence ends or turns to the present.
fn remark(tokens: &[Token], at: usize) -> Range<usize> {
    const OPENS_CLAUSE: &str = ",|(|and";
    const OPENS_THE_PRESENT: &str = "revised|new|now|but";

    let whole = sentence(tokens, at);
    let start = (whole.start..=at)
        .rfind(|&place| starts_line(tokens, place) || says_at(tokens, place, OPENS_CLAUSE));
    let end = (at + 1..whole.end)
        .find(|&place| is_field(tokens, place) || says_at(tokens, place, OPENS_THE_PRESENT));
    start.unwrap_or(whole.start)..end.unwrap_or(whole.end)
}

/// An example runs to the next heading, or to the first whole sentence without a figure.
fn end_of_example(tokens: &[Token], start: usize) -> usize {
    // An example may number its own steps from 1. Otherwise a list marker is the notice's next point.
    let mut numbers_its_steps = false;
    let mut is_first_sentence = true;
    let mut has_figure = false;
    let mut words = 0;

    for (at, token) in tokens.iter().enumerate().skip(start + 1) {
        numbers_its_steps |= token.text == "1" && is_list_marker(tokens, at);
        if is_heading(tokens, at) || (is_list_marker(tokens, at) && !numbers_its_steps) {
            return at;
        }

        has_figure |= matches!(token.value, TokenValue::Number(_) | TokenValue::Ratio(..));
        words += usize::from(token.value == TokenValue::Word);
        if token.is(".") && ends_sentence(tokens, at) {
            if !is_first_sentence && !has_figure && words > WORDS_OF_A_FRAGMENT {
                return at;
            }
            is_first_sentence = false;
            has_figure = false;
            words = 0;
        }
    }
    tokens.len()
}

/// `B) Adjustments`, `Options:`, `Note`
fn is_heading(tokens: &[Token], at: usize) -> bool {
    const HEADINGS: [&str; 4] = [
        "a|b|c|d|e|f )",
        "annexure|note|notes|members",
        "adjustment|adjustments for|of|to|in",
        "futures|options contracts? :",
    ];

    (starts_line_with_capital(tokens, at) && says_any_at(tokens, at, &HEADINGS))
        || is_field(tokens, at)
}

/// Whether a line of the block of particulars starts at a place.
fn is_field(tokens: &[Token], at: usize) -> bool {
    const FIELDS: [&str; 2] =
        ["symbol|exdate|recorddate :", "stock? bonus|split|rights issue? ratio :"];

    // Examples have lines for the lot too, but seldom after a full stop and in the exchange's own words.
    let is_lot = says_at(tokens, at, "existing|revised market lot size? :")
        && previous(tokens, at).is_some_and(|mark| mark.is("."));
    starts_line(tokens, at) && (is_lot || says_any_at(tokens, at, &FIELDS))
}
