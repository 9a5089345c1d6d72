//! Ratios in a circular's prose, in figures or in words.

use rust_decimal::Decimal;

use super::figures::{rupees, sentence};
use crate::model::Ratio;
use crate::read::tokens::{Token, Value, phrase, places};

/// A number in figures, or a small one in words.
pub fn whole_number(token: &Token) -> Option<Decimal> {
    const WORDS: &str = "one two three four five six seven eight nine ten eleven twelve";
    token.number().or_else(|| (1..).zip(WORDS.split(' ')).find(|(_, word)| token.is(word)).map(|(n, _)| n.into()))
}

/// The number at a token, unless it is only a piece of one, as in `twenty five`.
fn count(tokens: &[Token], at: usize) -> Option<Decimal> {
    const LARGER: &str = "twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|hundred|thousand";
    let token = tokens.get(at)?;
    let is_piece =
        token.value == Value::Word && tokens.iter().take(at + 2).skip(at.saturating_sub(2)).any(|near| near.is(LARGER));
    whole_number(token).filter(|_| !is_piece && rupees(tokens, at).is_none())
}

/// A number of shares, as in `1 (one) new equity share`.
fn shares(tokens: &[Token], at: usize) -> Option<(usize, Decimal)> {
    let mut following = tokens.iter().skip(at + 1).take(12).take_while(|token| !token.is_currency());
    let in_brackets = at > 0 && phrase(tokens, at - 1, "(").is_some();
    Some((at, count(tokens, at).filter(|_| !in_brackets && following.any(|token| token.is("share|shares")))?))
}

/// The shares on each side of some joining words: those named before them, or failing that, later on.
fn joined(tokens: &[Token], (start, end): (usize, usize)) -> Option<(usize, Ratio)> {
    let second = count(tokens, end).or(phrase(tokens, end, "existing? equity? share").map(|_| Decimal::ONE))?;
    let whole = sentence(tokens, start);
    let (at, first) = (whole.start..start).rev().chain(end + 1..whole.end).find_map(|at| shares(tokens, at))?;
    Some((at, Ratio::new(first, second).ok()?))
}

/// `one share into five`
pub fn of_division(tokens: &[Token]) -> Option<(usize, Ratio)> {
    places(tokens, "into").find_map(|place| joined(tokens, place).filter(|(_, ratio)| ratio.a() != ratio.b()))
}

/// Every `1:3`, `1 for 3` and `one share for every three`, by its place.
pub fn all(tokens: &[Token]) -> Vec<(usize, Ratio)> {
    let in_figures = tokens.iter().enumerate().filter_map(|(at, token)| {
        let Value::Ratio(a, b) = token.value else { return None };
        let has_seconds = tokens.get(at + 1).is_some_and(|next| next.is(":") && next.glued);
        let is_time =
            has_seconds || ["am|pm|hrs|hours|ist", "a|p . m"].iter().any(|unit| phrase(tokens, at + 1, unit).is_some());
        Some((at, Ratio::new(a, b).ok().filter(|_| !is_time)?))
    });
    let in_words = places(tokens, "for|against every|each").filter_map(|place| joined(tokens, place));
    let in_short = places(tokens, "for").filter_map(|(at, end)| {
        Some((at.checked_sub(1)?, Ratio::new(count(tokens, at - 1)?, count(tokens, end)?).ok()?))
    });
    in_figures.chain(in_words).chain(in_short).collect()
}
