//! Small facts about a place in the text: its sentence, its line and its neighbours.

use std::ops::Range;

use rust_decimal::Decimal;

use crate::read::values::date;
use crate::read::values::tokens::{Token, Value, behind, places};

pub fn previous<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    tokens.get(at.checked_sub(1)?)
}

pub fn starts_line(tokens: &[Token], at: usize) -> bool {
    previous(tokens, at).map(|token| token.line) != tokens.get(at).map(|token| token.line)
}

pub fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let abbreviated = previous(tokens, at)
        .is_some_and(|word| word.is("rs|re|no|ltd|viz|i|e|g|w|f|co|qty|sr|sl|adj"));
    tokens.get(at).is_none_or(|token| token.is(";") || (token.is(".") && !abbreviated))
}

/// The tokens of the sentence around one, up to forty each way.
pub fn sentence(tokens: &[Token], at: usize) -> Range<usize> {
    let (least, most) = (at.saturating_sub(40), at + 40);
    let start =
        (least..at).rfind(|&earlier| ends_sentence(tokens, earlier)).map_or(least, |stop| stop + 1);
    start..(at..most).find(|&later| ends_sentence(tokens, later)).unwrap_or(most)
}

/// The sentence without the heading or the lines of particulars around it, which have no full stop.
pub fn statement(tokens: &[Token], at: usize) -> Range<usize> {
    let whole = sentence(tokens, at);
    let opens = |&place: &usize| {
        let goes_on =
            previous(tokens, place).is_some_and(|word| word.is("the|of|in|for|and|to|that|on|,"));
        starts_line(tokens, place) && tokens.get(place).is_some_and(is_capitalised) && !goes_on
    };
    (whole.start..=at).rfind(opens).unwrap_or(whole.start)
        ..(at + 1..whole.end).find(opens).unwrap_or(whole.end)
}

pub fn within<'t, 'a>(tokens: &'t [Token<'a>], range: Range<usize>) -> &'t [Token<'a>] {
    tokens.get(range.start..range.end.min(tokens.len())).unwrap_or_default()
}

/// Whether a phrase stands anywhere in these tokens.
pub fn says(tokens: &[Token], steps: &str) -> bool {
    places(tokens, steps).next().is_some()
}

/// The amount at a token, if a currency sign stands before it.
pub fn rupees(tokens: &[Token], at: usize) -> Option<Decimal> {
    let sign = behind(tokens, at, 2).find(|token| !token.is("."))?;
    tokens.get(at)?.number().filter(|_| sign.is_currency())
}

pub fn is_capitalised(token: &Token) -> bool {
    token.text.starts_with(|c: char| c.is_ascii_uppercase())
}

/// The month that a word names. Only its capital tells `May` from `may`.
pub fn month(token: &Token) -> Option<u32> {
    if token.value == Value::Word && is_capitalised(token) { date::month(token.text) } else { None }
}

/// The year that four digits could be.
pub fn year(text: &str) -> Option<i32> {
    text.parse().ok().filter(|year| text.len() == 4 && (2001..2050).contains(year))
}

/// Whether a token's line is all in capitals, as a heading may be.
pub fn is_shouted(tokens: &[Token], at: usize) -> bool {
    let Some(line) = tokens.get(at).map(|token| token.line) else { return false };
    let mut near = within(tokens, at.saturating_sub(20)..at + 20).iter();
    !near.any(|token| token.line == line && token.text.contains(char::is_lowercase))
}
