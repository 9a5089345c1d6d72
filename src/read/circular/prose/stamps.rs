//! Times of day, web addresses and codes. Their digits are no figures and their letters no labels,
//! so each becomes one plain word.

use crate::read::circular::text::sentence::{is_date, says_any_at, says_at};
use crate::read::values::notation;
use crate::read::values::tokens::{Token, TokenValue, behind};

/// No address has more tokens than this after its first.
const LONGEST_RUN: usize = 200;
/// Letters and digits take turns at least so many times in a code.
const SHORTEST_CODE: usize = 4;
/// From this hour on, `9:20` is taken for a time by its look alone: few ratios start with so large a term.
const FIRST_OFFICE_HOUR: u8 = 7;

/// The tokens, with each time, address or code (a "stamp") joined into one word.
pub fn as_words<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut at = 0;

    while let Some(first) = tokens.get(at) {
        let stamp = stamp_at(tokens, at);
        if stamp.is_empty() {
            kept.push(*first);
        } else {
            let bytes = stamp.iter().map(|token| token.text.len()).sum();
            let text = first.rest.get(..bytes).unwrap_or(first.text);
            kept.push(Token { value: TokenValue::Word, text, ..*first });
        }
        at += stamp.len().max(1);
    }
    kept
}

/// The tokens of the time, address or code that starts at a place. Empty if none does.
fn stamp_at<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> &'t [Token<'a>] {
    let glued =
        tokens.iter().skip(at + 1).take(LONGEST_RUN).take_while(|token| token.is_glued).count();
    let run = tokens.get(at..=at + glued).unwrap_or_default();
    let follows_blank = run.first().is_some_and(|first| !first.is_glued);
    let stamp = if (follows_blank && is_address(run)) || is_time(tokens, at) {
        run
    } else {
        run.get(..length_of_code(run)).unwrap_or_default()
    };

    // The mark that ends a sentence or a bracket is not a part of the stamp.
    let length = stamp.iter().rposition(|token| !token.is(".|,|;|)")).map_or(0, |last| last + 1);
    stamp.get(..length).unwrap_or_default()
}

fn is_address(run: &[Token]) -> bool {
    const SIGNS: [&str; 7] = ["://", "www.", ".com", ".in/", ".htm", ".pdf", ".asp"];
    let text: String = run.iter().map(|token| token.text).collect();
    SIGNS.iter().any(|sign| text.contains(sign))
}

/// How many tokens make a code such as `INE123A01016`, in which letters and digits take turns.
fn length_of_code(run: &[Token]) -> usize {
    let of_code = run.iter().take_while(|token| {
        token.text.bytes().all(|byte| byte.is_ascii_alphanumeric()) && token.date().is_none()
    });
    let length = of_code.count();
    if length >= SHORTEST_CODE { length } else { 0 }
}

/// Whether what looks like a ratio, such as `9:20`, is a time of day.
fn is_time(tokens: &[Token], at: usize) -> bool {
    const UNITS: [&str; 2] = ["am|pm|hrs|hours|ist|gmt|utc", "a|p . m"];

    let Some(token) = tokens.get(at).filter(|token| matches!(token.value, TokenValue::Ratio(..)))
    else {
        return false;
    };
    let Some((hours, minutes)) = token.text.split_once(':') else { return false };
    let Ok(hour @ 0..24) = hours.parse::<u8>() else { return false };
    if minutes.len() != 2 || !matches!(minutes.parse::<u8>(), Ok(0..60)) {
        return false;
    }

    let has_seconds = tokens.get(at + 1).is_some_and(|next| next.is(":") && next.is_glued);
    // No ratio is written with a zero in front of only one of its terms.
    let has_one_zero = hours.starts_with('0') != minutes.starts_with('0');
    if has_seconds || has_one_zero || says_any_at(tokens, at + 1, &UNITS) {
        return true;
    }

    let lead = behind(tokens, at, 2).find(|mark| !mark.is(",|-"));
    let is_beside_a_day = lead.is_some_and(|word| word.date().is_some()) || is_date(tokens, at + 1);
    let is_led_as_time = lead.is_some_and(|word| word.is("at|by|till|until|after|before"));
    // `1:10` is too common a ratio to be a time for its place beside a day alone.
    let looks_like_time =
        hour >= FIRST_OFFICE_HOUR || is_led_as_time || (is_beside_a_day && minutes != "10");
    looks_like_time && !is_called_a_ratio(tokens, at, token.line)
}

/// Whether a nearby word on the line names an action or a ratio.
fn is_called_a_ratio(tokens: &[Token], at: usize, line: usize) -> bool {
    (at.saturating_sub(4)..at + 2)
        .filter(|&near| tokens.get(near).is_some_and(|word| word.line == line))
        .any(|near| notation::keyword(tokens, near).is_some() || says_at(tokens, near, "ratio"))
}
