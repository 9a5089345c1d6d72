//! How numbers, dates and other people's text are shown.

use std::borrow::Cow;
use std::fmt::Display;

use serde::Deserialize;

use super::Date;

/// How digits are grouped for people to read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Grouping {
    #[default]
    Indian,
    Western,
    None,
}

impl Grouping {
    /// Whether a comma stands before the last so many digits of a whole part.
    pub fn starts_group(self, digits: usize) -> bool {
        match self {
            Self::Indian => digits >= 3 && digits % 2 == 1,
            Self::Western => digits >= 3 && digits.is_multiple_of(3),
            Self::None => false,
        }
    }

    /// A number with its whole part grouped.
    pub fn of(self, number: impl Display) -> String {
        let plain = number.to_string();
        let start = plain.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
        let end = plain.find('.').unwrap_or(plain.len());
        let mut out = String::with_capacity(plain.len() + 6);
        for (at, c) in plain.char_indices() {
            if self.starts_group(end.saturating_sub(at)) && at > start {
                out.push(',');
            }
            out.push(c);
        }
        out
    }

    pub fn or_unknown(self, number: Option<impl Display>) -> String {
        number.map_or_else(|| "unknown".to_owned(), |number| self.of(number))
    }

    /// `1 strike`, `2 strikes`.
    pub fn count<N: Display>(self, number: N, noun: &str) -> String {
        let number = self.of(number);
        format!("{number} {noun}{}", if number == "1" || number == "-1" { "" } else { "s" })
    }
}

/// A date as desks write it: `29-Jul-2021`.
pub fn day(date: Date) -> String {
    date.format("%d-%b-%Y").to_string()
}

/// `Fri 21-Jun`, for a day near enough to need no year.
pub fn weekday(date: Date) -> String {
    date.format("%a %d-%b").to_string()
}

/// A value as text, or nothing if there is none.
pub fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Whether a character could steer a terminal or reorder the text around it.
fn steers(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// One line of text with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(steers) {
        return text.into();
    }
    let safe = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if steers(c) { safe(c) } else { c }).collect::<String>().into()
}

/// Someone's value, harmless and short enough for a message.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("\"{}{}\"", harmless(&short), if short.len() < text.len() { "…" } else { "" })
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: &[String], last: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., end] => format!("{} {last} {end}", most.join(", ")),
    }
}

/// The first few of a list that may be long.
pub fn some_of(items: impl IntoIterator<Item = String>) -> String {
    let all: Vec<String> = items.into_iter().collect();
    let count = all.len();
    first_of(all, count)
}

/// The same where their number is known, so that the rest need not be made.
pub fn first_of(items: impl IntoIterator<Item = String>, count: usize) -> String {
    let mut shown: Vec<String> = items.into_iter().take(4).collect();
    if count > shown.len() {
        shown.push(format!("{} more", count - shown.len()));
    }
    listed(&shown, "and")
}

pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_grouped_as_configured() {
        assert_eq!(Grouping::Indian.of("-12345678.5043"), "-1,23,45,678.5043");
        assert_eq!(Grouping::Indian.of(266_660), "2,66,660");
        assert_eq!(Grouping::Indian.of(-999), "-999");
        assert_eq!(Grouping::Western.of(1_266_660), "1,266,660");
        assert_eq!(Grouping::None.of(266_660), "266660");
    }

    #[test]
    fn escapes_are_made_harmless() {
        assert_eq!(harmless("a\x1b[2J\u{9b}\tb\u{202e}"), "a\u{fffd}[2J\u{fffd} b\u{fffd}");
    }
}
