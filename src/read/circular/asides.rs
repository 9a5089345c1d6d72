//! Worked examples and remarks about the past, whose figures need not be this event's.

use super::noise::is_list_marker;
use super::sentence::{
    ends_sentence, is_capitalised, previous, says, sentence, starts_line, within,
};
use crate::read::values::tokens::{Token, Value, phrase};

const EXAMPLES: [&str; 6] = [
    "example|examples|illustration|illustrative|illustrate|instance|hypothetical|indicative",
    "suppose|supposing|assume|assuming|assumed|imagine|say",
    "e . g",
    "eg",
    "if you|a|an|the? client|trader|investor|member? hold|holds|held|have|has|had|bought|buy|own|sold",
    "if the? current|existing|old? market? lot|close|closing|price|stock|share|future|futures",
];

const HISTORY: [&str; 5] = [
    "earlier|old|original|previous|existing exdate",
    "previously|historically|lastyear|lastmonth|lasttime|inthepast|earlierthisyear|alreadypaid|paidearlier|waspaid",
    "last|previous|earlier|past such? bonus|split|stocksplit|dividend|interim|rights",
    "last issued|split|paid|declared|announced",
    "total dividend|payout for the? financial|full? year",
];

/// For each token, whether it is in an aside.
pub fn find(tokens: &[Token]) -> Vec<bool> {
    let mut flags = vec![false; tokens.len()];
    let mut at = 0;
    while at < tokens.len() {
        let opens =
            |phrases: &[&str]| phrases.iter().any(|words| phrase(tokens, at, words).is_some());
        let range = if opens(&EXAMPLES) && !has_no_figures(tokens, at) {
            at..end_of_example(tokens, at)
        } else if opens(&HISTORY) || was_paid(tokens, at) || explains_in_general(tokens, at) {
            remark(tokens, at)
        } else {
            at += 1;
            continue;
        };
        at = range.end.max(at + 1);
        flags.iter_mut().take(range.end).skip(range.start).for_each(|flag| *flag = true);
    }
    flags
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
    phrase(words, 0, "if you hold|have any|open? f&o? positions|contracts").is_some() && !has_figure
}

/// `paid in November`, but not `to be paid in June`.
fn was_paid(tokens: &[Token], at: usize) -> bool {
    phrase(tokens, at, "paid in|on|during").is_some()
        && !previous(tokens, at).is_some_and(|word| word.is("be|fully|partly|is|are"))
}

/// `In a 1:1 bonus, the factor is 2.`
fn explains_in_general(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(is_capitalised) && phrase(tokens, at, "in caseof? a|an").is_some()
}

/// A remark runs to the end of its sentence, and back to the start of its clause.
fn remark(tokens: &[Token], at: usize) -> std::ops::Range<usize> {
    let whole = sentence(tokens, at);
    let opens_clause =
        |&place: &usize| starts_line(tokens, place) || phrase(tokens, place, ",|(|and").is_some();
    let opens_the_present = |later: usize| phrase(tokens, later, "revised|new|now|but").is_some();
    let start = (whole.start..=at).rfind(opens_clause).unwrap_or(whole.start);
    start
        ..(at + 1..whole.end)
            .find(|&later| is_field(tokens, later) || opens_the_present(later))
            .unwrap_or(whole.end)
}

/// An example runs to the next heading, or to the first whole sentence without a figure.
fn end_of_example(tokens: &[Token], start: usize) -> usize {
    let (mut words, mut figures, mut is_first) = (0, 0, true);
    let mut is_numbered = false;
    for (at, token) in tokens.iter().enumerate().skip(start + 1) {
        // An example may number its own steps.
        is_numbered |= token.text == "1" && is_list_marker(tokens, at);
        if is_heading(tokens, at) || (is_list_marker(tokens, at) && !is_numbered) {
            return at;
        }
        match token.value {
            Value::Number(_) | Value::Ratio(..) => figures += 1,
            Value::Word => words += 1,
            _ => {}
        }
        if token.is(".") && ends_sentence(tokens, at) {
            if !is_first && figures == 0 && words > 5 {
                return at;
            }
            (words, figures, is_first) = (0, 0, false);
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
    let is_title = starts_line(tokens, at) && tokens.get(at).is_some_and(is_capitalised);
    (is_title && HEADINGS.iter().any(|words| phrase(tokens, at, words).is_some()))
        || is_field(tokens, at)
}

/// A line of the block of particulars.
fn is_field(tokens: &[Token], at: usize) -> bool {
    const FIELDS: [&str; 2] =
        ["symbol|exdate|recorddate :", "stock? bonus|split|rights issue? ratio :"];
    // Examples have lines for the lot too, but seldom after a full stop and in the exchange's own words.
    let is_lot = phrase(tokens, at, "existing|revised market lot size? :").is_some()
        && previous(tokens, at).is_some_and(|mark| mark.is("."));
    starts_line(tokens, at)
        && (is_lot || FIELDS.iter().any(|words| phrase(tokens, at, words).is_some()))
}
