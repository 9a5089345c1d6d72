//! Times of day, web addresses and codes. Their digits are no figures and their letters no labels,
//! so each becomes one plain word.

use crate::read::values::notation;
use crate::read::values::tokens::{Token, Value, behind, phrase};

pub fn as_words<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut kept, mut at) = (Vec::with_capacity(tokens.len()), 0);

    while let Some(first) = tokens.get(at) {
        let glued = tokens.iter().skip(at + 1).take(200).take_while(|token| token.glued).count();
        let run = tokens.get(at..=at + glued).unwrap_or_default();
        let length = match run {
            _ if !first.glued && is_address(run) => run.len(),
            _ if is_time(tokens, at) => run.len(),
            _ => length_of_code(run),
        };

        // The mark that ends a sentence or a bracket is not a part of it.
        let stamp = run.get(..length).unwrap_or_default();
        let length =
            stamp.iter().rposition(|token| !token.is(".|,|;|)")).map_or(0, |last| last + 1);
        if length == 0 {
            kept.push(*first);
        } else {
            let bytes = stamp.iter().take(length).map(|token| token.text.len()).sum();
            let text = first.rest.get(..bytes).unwrap_or(first.text);
            kept.push(Token { value: Value::Word, text, ..*first });
        }
        at += length.max(1);
    }
    kept
}

fn is_address(run: &[Token]) -> bool {
    const SIGNS: [&str; 7] = ["://", "www.", ".com", ".in/", ".htm", ".pdf", ".asp"];
    let text: String = run.iter().map(|token| token.text).collect();
    SIGNS.iter().any(|sign| text.contains(sign))
}

/// How many tokens make a code such as `INE123A01016`, in which letters and digits take turns.
fn length_of_code(run: &[Token]) -> usize {
    let is_of_code = |token: &&Token| {
        token.text.bytes().all(|byte| byte.is_ascii_alphanumeric()) && token.date().is_none()
    };
    let length = run.iter().take_while(is_of_code).count();
    if length >= 4 { length } else { 0 }
}

/// Whether what looks like a ratio, such as `9:20`, is a time of day.
fn is_time(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at).filter(|token| matches!(token.value, Value::Ratio(..))) else {
        return false;
    };
    let Some((hour, minutes)) = token.text.split_once(':') else { return false };
    let (Ok(hours @ 0..24), Ok(0..60), 2) =
        (hour.parse::<u8>(), minutes.parse::<u8>(), minutes.len())
    else {
        return false;
    };

    let has_seconds = tokens.get(at + 1).is_some_and(|next| next.is(":") && next.glued);
    let has_unit = ["am|pm|hrs|hours|ist|gmt|utc", "a|p . m"]
        .iter()
        .any(|unit| phrase(tokens, at + 1, unit).is_some());
    if has_seconds || has_unit {
        return true;
    }

    let is_on_its_line = |other: &Token| other.line == token.line;
    let names_a_ratio = |word: usize| {
        tokens.get(word).is_some_and(is_on_its_line)
            && (notation::keyword(tokens, word).is_some()
                || phrase(tokens, word, "ratio").is_some())
    };
    let lead = behind(tokens, at, 2).find(|mark| !mark.is(",|-"));
    let is_beside_a_day =
        [lead, tokens.get(at + 1)].iter().flatten().any(|word| word.date().is_some());
    let is_led_so = lead.is_some_and(|word| word.is("at|by|till|until|after|before"));

    // No ratio is written with a zero in front of only one of its terms, and few are of an office hour.
    let has_one_zero = hour.starts_with('0') != minutes.starts_with('0');
    let looks_like_one =
        has_one_zero || hours >= 7 || is_led_so || (is_beside_a_day && minutes != "10");
    looks_like_one
        && !(at.saturating_sub(4)..at + 2).any(|word| names_a_ratio(word) && !has_one_zero)
}
