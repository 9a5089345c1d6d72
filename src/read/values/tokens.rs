//! Free text as words, numbers, ratios and dates, whatever its spacing or line breaks.

use compact_str::CompactString;
use rust_decimal::Decimal;

use super::date;
use super::number::{self, DecimalMark};
use crate::model::Date;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenValue {
    Word,
    Number(Decimal),
    /// Digits beyond what a number can hold.
    Huge,
    Ratio(Decimal, Decimal),
    Date(Date),
    /// Punctuation, or any other sign.
    Mark(char),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token<'a> {
    pub value: TokenValue,
    pub text: &'a str,
    /// The source from this token on.
    pub rest: &'a str,
    /// The line that the token starts on, from 1.
    pub line: usize,
    /// No blank stands between the token and the one before.
    pub is_glued: bool,
}

impl Token<'_> {
    /// Whether this is one of the words or marks in `a|b|c`.
    pub fn is(&self, choices: &str) -> bool {
        choices
            .as_bytes()
            .split(|&byte| byte == b'|')
            .any(|choice| self.text.as_bytes().eq_ignore_ascii_case(choice))
    }

    pub fn lowercase(&self) -> CompactString {
        let mut text = CompactString::new(self.text);
        text.make_ascii_lowercase();
        text
    }

    pub fn number(&self) -> Option<Decimal> {
        if let TokenValue::Number(number) = self.value { Some(number) } else { None }
    }

    pub fn date(&self) -> Option<Date> {
        if let TokenValue::Date(date) = self.value { Some(date) } else { None }
    }

    pub fn is_currency(&self) -> bool {
        self.is("rs|re|inr|₹|rupee|rupees")
    }
}

/// How many digits stand in a row from a place on.
fn digits_at(text: &str, at: usize) -> usize {
    text.bytes().skip(at).take_while(u8::is_ascii_digit).count()
}

/// How many digits follow a mark at a place. The count is 0 if the mark is not there.
fn digits_after(mark: u8, text: &str, at: usize) -> usize {
    if text.as_bytes().get(at) == Some(&mark) { digits_at(text, at + 1) } else { 0 }
}

/// The number that a text starts with, and its length. A comma belongs to it only as a digit group.
fn number_at(text: &str) -> Option<(TokenValue, usize)> {
    /// No further group is looked for after so many bytes.
    const LONGEST_GROUPED: usize = 24;

    let first_group = digits_at(text, 0);
    if first_group == 0 {
        return None;
    }

    // `2,66` is no number, but `2,66,660` is. So every further group is tried.
    let mut length = first_group;
    let mut tried = first_group;
    while first_group <= 3
        && tried < LONGEST_GROUPED
        && let group @ (2 | 3) = digits_after(b',', text, tried)
    {
        tried += 1 + group;
        if number::decimal(text.get(..tried)?, DecimalMark::Point).is_ok() {
            length = tried;
        }
    }

    let decimals = digits_after(b'.', text, length);
    if decimals > 0 {
        length += 1 + decimals;
    }

    let digits = text.get(..length)?.replace(',', "");
    Some((Decimal::from_str_exact(&digits).map_or(TokenValue::Huge, TokenValue::Number), length))
}

/// The ratio that a text starts with, and its length.
fn ratio_at(text: &str) -> Option<(TokenValue, usize)> {
    let (TokenValue::Number(left), length) = number_at(text)? else { return None };
    let from_right = text.get(length..)?.trim_start_matches(' ').strip_prefix(':')?.trim_start();
    let (TokenValue::Number(right), length) = number_at(from_right)? else { return None };
    let up_to_right = text.get(..text.len() - from_right.len())?;
    let after = from_right.get(length..)?;

    // In `Rs 10 : 3:25` and `2 : 29-Jul-2021` the colon sets off the next value.
    if up_to_right.contains(" :")
        && (date::at_start_of_prose(from_right).is_some() || after.starts_with(':'))
    {
        return None;
    }
    Some((TokenValue::Ratio(left, right), text.len() - after.len()))
}

/// The value that a text starts with, and its length. `first` is its first character, and no blank.
fn value_at(text: &str, first: char) -> (TokenValue, usize) {
    if !first.is_ascii_alphanumeric() {
        let value =
            if first.is_alphanumeric() { TokenValue::Word } else { TokenValue::Mark(first) };
        return (value, first.len_utf8());
    }

    if let Some((date, length)) = date::at_start_of_prose(text) {
        return (TokenValue::Date(date), length);
    }
    ratio_at(text).or_else(|| number_at(text)).unwrap_or_else(|| {
        (TokenValue::Word, text.bytes().take_while(u8::is_ascii_alphabetic).count())
    })
}

/// The tokens of a text. `Rs.5 on 29 Jul 2021` is a word, a mark, a number, a word and a date.
pub fn split(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut line = 1;
    let mut glued = false;

    while let Some(first) = rest.chars().next() {
        let (taken, after) = if first.is_whitespace() {
            rest.split_at(first.len_utf8())
        } else {
            let (value, length) = value_at(rest, first);
            let (text, after) = rest.split_at(length);
            tokens.push(Token { value, text, rest, line, is_glued: glued });
            (text, after)
        };

        rest = after;
        line += taken.bytes().filter(|&byte| byte == b'\n').count();
        glued = !first.is_whitespace();
    }
    tokens
}

/// How many tokens spell a word: `exdate` is spelt by `Ex-Date`, `ex date` and `exdate`.
pub fn tokens_spelling(tokens: &[Token], word: &str) -> Option<usize> {
    const MOST_TOKENS_OF_A_WORD: usize = 6;

    let mut left = word;
    for (at, token) in tokens.iter().enumerate().take(MOST_TOKENS_OF_A_WORD) {
        match left.split_at_checked(token.text.len()) {
            Some((start, "")) if start.eq_ignore_ascii_case(token.text) => return Some(at + 1),
            Some((start, rest)) if start.eq_ignore_ascii_case(token.text) => left = rest,
            // A hyphen within the word is passed over.
            _ if at > 0 && token.is("-|_") => {}
            _ => return None,
        }
    }
    None
}

/// Whether a token has the initial of a phrase's first word. Most tries at a phrase end here,
/// cheaply.
fn may_open(token: &Token, steps: &str) -> bool {
    let Some(initial) = token.text.as_bytes().first() else { return true };
    let mut opens_choice = true;
    for byte in steps.bytes() {
        match byte {
            b' ' => break,
            // The first step is optional, so that any token may do.
            b'?' => return true,
            _ if opens_choice && byte.eq_ignore_ascii_case(initial) => return true,
            _ => opens_choice = byte == b'|',
        }
    }
    false
}

/// Where a phrase that starts at `at` ends. A phrase is steps such as `revised|new market? lot`,
/// where `|` sets off the choices for a step and `?` makes it optional.
pub fn phrase_end(tokens: &[Token], at: usize, steps: &str) -> Option<usize> {
    if tokens.get(at).is_some_and(|first| !may_open(first, steps)) {
        return None;
    }

    let mut end = at;
    for step in steps.split(' ') {
        let choices = step.strip_suffix('?').unwrap_or(step);
        let rest = tokens.get(end..)?;
        match choices.split('|').find_map(|word| tokens_spelling(rest, word)) {
            Some(length) => end += length,
            None if step.ends_with('?') => {}
            None => return None,
        }
    }
    Some(end)
}

/// Up to `count` tokens before a place, the nearest first.
pub fn behind<'t, 'a>(
    tokens: &'t [Token<'a>],
    at: usize,
    count: usize,
) -> impl Iterator<Item = &'t Token<'a>> {
    tokens.iter().take(at).rev().take(count)
}

/// The start and end of each place where a phrase stands.
pub fn places<'t>(
    tokens: &'t [Token],
    steps: &'t str,
) -> impl Iterator<Item = (usize, usize)> + 't {
    (0..tokens.len()).filter_map(move |at| Some((at, phrase_end(tokens, at, steps)?)))
}
