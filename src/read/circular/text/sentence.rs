//! Small facts about a place in the text: its sentence, its line and its neighbours.

use std::ops::Range;

use rust_decimal::Decimal;

use crate::read::values::date;
use crate::read::values::tokens::{Token, TokenValue, behind, phrase_end, places};

/// A sentence is followed for no more than so many tokens each way.
pub const SENTENCE_REACH: usize = 40;
/// A line is followed for no more than so many tokens each way.
const LINE_REACH: usize = 20;
/// A full stop after one of these ends no sentence. The letters are those of `i.e.`, `e.g.` and `w.e.f.`.
const ABBREVIATIONS: &str = "rs|re|no|ltd|viz|i|e|g|w|f|co|qty|sr|sl|adj";
/// A line that ends with one of these goes on in the next, even if that starts with a capital.
const LEADING_ON: &str = "the|of|in|for|and|to|that|on|,";
/// Four digits outside these years are a figure.
const YEARS: Range<i32> = 2001..2050;

pub fn previous<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    tokens.get(at.checked_sub(1)?)
}

pub fn starts_line(tokens: &[Token], at: usize) -> bool {
    previous(tokens, at).map(|token| token.line) != tokens.get(at).map(|token| token.line)
}

pub fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let is_abbreviated = previous(tokens, at).is_some_and(|word| word.is(ABBREVIATIONS));
    tokens.get(at).is_none_or(|token| token.is(";") || (token.is(".") && !is_abbreviated))
}

/// The places of the sentence around a token.
pub fn sentence(tokens: &[Token], at: usize) -> Range<usize> {
    let earliest = at.saturating_sub(SENTENCE_REACH);
    let latest = at + SENTENCE_REACH;

    let stop_before = (earliest..at).rfind(|&place| ends_sentence(tokens, place));
    let stop_after = (at..latest).find(|&place| ends_sentence(tokens, place));
    stop_before.map_or(earliest, |stop| stop + 1)..stop_after.unwrap_or(latest)
}

/// The words of a sentence up to a place.
pub fn sentence_before<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> &'t [Token<'a>] {
    within(tokens, sentence(tokens, at).start..at)
}

/// The places of the sentence around a token, cut also where a line starts with a capital. That leaves out
/// a heading or a line such as `Symbol : ACME`, which has no full stop to end it.
pub fn statement(tokens: &[Token], at: usize) -> Range<usize> {
    let whole = sentence(tokens, at);
    let start = (whole.start..=at).rfind(|&place| opens_statement(tokens, place));
    let end = (at + 1..whole.end).find(|&place| opens_statement(tokens, place));
    start.unwrap_or(whole.start)..end.unwrap_or(whole.end)
}

fn opens_statement(tokens: &[Token], at: usize) -> bool {
    starts_line_with_capital(tokens, at)
        && !previous(tokens, at).is_some_and(|word| word.is(LEADING_ON))
}

pub fn starts_line_with_capital(tokens: &[Token], at: usize) -> bool {
    starts_line(tokens, at) && tokens.get(at).is_some_and(is_capitalised)
}

/// The tokens in a range, which may run past their end.
pub fn within<'t, 'a>(tokens: &'t [Token<'a>], range: Range<usize>) -> &'t [Token<'a>] {
    tokens.get(range.start..range.end.min(tokens.len())).unwrap_or_default()
}

/// Whether a [`phrase_end`], such as `revised|new market? lot`, stands anywhere in these tokens.
pub fn says(tokens: &[Token], steps: &str) -> bool {
    places(tokens, steps).next().is_some()
}

/// Whether a phrase starts at a place.
pub fn says_at(tokens: &[Token], at: usize, steps: &str) -> bool {
    phrase_end(tokens, at, steps).is_some()
}

/// Whether one of several phrases starts at a place.
pub fn says_any_at(tokens: &[Token], at: usize, phrases: &[&str]) -> bool {
    phrases.iter().any(|steps| says_at(tokens, at, steps))
}

pub fn is_number(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(|token| token.number().is_some())
}

pub fn is_date(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(|token| token.date().is_some())
}

/// The amount at a token, if a currency sign stands before it.
pub fn rupees(tokens: &[Token], at: usize) -> Option<Decimal> {
    let sign = behind(tokens, at, 2).find(|token| !token.is("."))?;
    if sign.is_currency() { tokens.get(at)?.number() } else { None }
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

pub fn is_capitalised(token: &Token) -> bool {
    token.text.starts_with(|c: char| c.is_ascii_uppercase())
}

/// The month that a word names. Only its capital tells `May` from `may`.
pub fn month(token: &Token) -> Option<u32> {
    if token.value == TokenValue::Word && is_capitalised(token) {
        date::month(token.text)
    } else {
        None
    }
}

/// The year that four digits could be.
pub fn year(text: &str) -> Option<i32> {
    text.parse().ok().filter(|year| text.len() == 4 && YEARS.contains(year))
}

/// Whether a token's line is all in capitals, as a heading may be.
pub fn is_shouted(tokens: &[Token], at: usize) -> bool {
    let Some(line) = tokens.get(at).map(|token| token.line) else { return false };
    let mut near = within(tokens, at.saturating_sub(LINE_REACH)..at + LINE_REACH).iter();
    !near.any(|token| token.line == line && token.text.contains(char::is_lowercase))
}

/// A mark that the text does not have, to be put in on some line. `text` is its one character.
pub fn inserted_mark(text: &'static str, line: usize) -> Token<'static> {
    let mark = text.chars().next().unwrap_or_default();
    Token { value: TokenValue::Mark(mark), text, rest: text, line, is_glued: false }
}
