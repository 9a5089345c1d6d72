//! Free text as words, numbers, ratios and dates, whatever its spacing or line breaks.

use compact_str::CompactString;
use rust_decimal::Decimal;

use super::date;
use super::number::{self, Mark};
use crate::model::Date;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Word,
    Number(Decimal),
    /// Digits beyond what a number can hold.
    Huge,
    Ratio(Decimal, Decimal),
    Date(Date),
    Mark(char),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token<'a> {
    pub value: Value,
    pub text: &'a str,
    /// The source from this token on.
    pub rest: &'a str,
    pub line: usize,
    /// No blank stands before it.
    pub glued: bool,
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
        if let Value::Number(number) = self.value { Some(number) } else { None }
    }

    pub fn date(&self) -> Option<Date> {
        if let Value::Date(date) = self.value { Some(date) } else { None }
    }

    pub fn is_currency(&self) -> bool {
        self.is("rs|re|inr|₹|rupee|rupees")
    }
}

/// The number that a text starts with, and its length. A comma belongs to it only as a digit group.
fn number_at(text: &str) -> Option<(Value, usize)> {
    let digits = |from: usize| text.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let mark_at =
        |at: usize, mark: u8| text.as_bytes().get(at) == Some(&mark) && digits(at + 1) > 0;
    let mut length = Some(digits(0)).filter(|&length| length > 0)?;
    let mut probe = length;
    while digits(0) <= 3 && probe < 24 && mark_at(probe, b',') && matches!(digits(probe + 1), 2 | 3)
    {
        probe += 1 + digits(probe + 1);
        if number::decimal(text.get(..probe)?, Mark::Point).is_ok() {
            length = probe;
        }
    }
    if mark_at(length, b'.') {
        length += 1 + digits(length + 1);
    }
    Some((
        Decimal::from_str_exact(&text.get(..length)?.replace(',', ""))
            .map_or(Value::Huge, Value::Number),
        length,
    ))
}

fn ratio_at(text: &str) -> Option<(Value, usize)> {
    let (Value::Number(a), length) = number_at(text)? else { return None };
    let rest = text.get(length..)?.trim_start_matches(' ').strip_prefix(':')?.trim_start();
    let (Value::Number(b), length) = number_at(rest)? else { return None };
    let (gap, after) = (text.get(..text.len() - rest.len())?, rest.get(length..)?);
    // In `Rs 10 : 3:25` and `2 : 29-Jul-2021` the colon sets off the next value.
    let next_value =
        gap.contains(" :") && (date::at_start(rest, true).is_some() || after.starts_with(':'));
    (!next_value).then_some((Value::Ratio(a, b), text.len() - after.len()))
}

pub fn split(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let (mut rest, mut line, mut glued) = (text, 1, false);
    while let Some(first) = rest.chars().next() {
        let found = match first {
            _ if first.is_whitespace() => None,
            _ if first.is_ascii_alphanumeric() => {
                let date =
                    date::at_start(rest, true).map(|(date, length)| (Value::Date(date), length));
                let word = || {
                    Some((Value::Word, rest.bytes().take_while(u8::is_ascii_alphabetic).count()))
                };
                date.or_else(|| ratio_at(rest)).or_else(|| number_at(rest)).or_else(word)
            }
            _ if first.is_alphanumeric() => Some((Value::Word, first.len_utf8())),
            _ => Some((Value::Mark(first), first.len_utf8())),
        };
        let (text, after) = rest.split_at(found.map_or(first.len_utf8(), |(_, length)| length));
        tokens.extend(found.map(|(value, _)| Token { value, text, rest, line, glued }));
        (rest, line, glued) =
            (after, line + text.bytes().filter(|&byte| byte == b'\n').count(), found.is_some());
    }
    tokens
}

/// How many tokens spell a word: `exdate` is spelt by `Ex-Date`, `ex date` and `exdate`.
pub fn spelling(tokens: &[Token], word: &str) -> Option<usize> {
    let mut left = word;
    for (at, token) in tokens.iter().enumerate().take(6) {
        match left.split_at_checked(token.text.len()) {
            Some((start, "")) if start.eq_ignore_ascii_case(token.text) => return Some(at + 1),
            Some((start, rest)) if start.eq_ignore_ascii_case(token.text) => left = rest,
            _ if at > 0 && token.is("-|_") => {}
            _ => return None,
        }
    }
    None
}

/// Whether a token has the initial of a phrase's first word. Most tries at a phrase end here, cheaply.
fn may_open(token: &Token, steps: &str) -> bool {
    let Some(initial) = token.text.as_bytes().first() else { return true };
    let (mut rest, mut opens_choice) = (steps.as_bytes(), true);
    while let [byte, tail @ ..] = rest {
        match byte {
            b' ' => break,
            b'?' => return true,
            _ if opens_choice && byte.eq_ignore_ascii_case(initial) => return true,
            _ => (rest, opens_choice) = (tail, *byte == b'|'),
        }
    }
    false
}

/// Where a phrase that starts at `at` ends. A phrase is steps such as `revised|new market? lot`.
pub fn phrase(tokens: &[Token], at: usize, steps: &str) -> Option<usize> {
    if tokens.get(at).is_some_and(|first| !may_open(first, steps)) {
        return None;
    }
    let mut end = at;
    for step in steps.split(' ') {
        let (choices, optional) =
            step.strip_suffix('?').map_or((step, false), |choices| (choices, true));
        let rest = tokens.get(end..)?;
        end += choices.split('|').find_map(|word| spelling(rest, word)).or(optional.then_some(0))?;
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
    (0..tokens.len()).filter_map(move |at| Some((at, phrase(tokens, at, steps)?)))
}
