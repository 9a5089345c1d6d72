//! How numbers, dates and other people's text are shown.

use std::borrow::Cow;
use std::fmt::Display;

use serde::Deserialize;

use super::Date;

/// How digits are grouped for people to read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Grouping {
    /// In lakhs and crores: 1,23,45,678.
    #[default]
    Indian,
    /// In thousands: 12,345,678.
    Western,
    None,
}

impl Grouping {
    /// Whether a comma goes where this many digits of the whole part remain: 3, 5 and 7 in 1,23,45,678.
    pub fn starts_group(self, digits: usize) -> bool {
        match self {
            Self::Indian => digits >= 3 && digits % 2 == 1,
            Self::Western => digits >= 3 && digits.is_multiple_of(3),
            Self::None => false,
        }
    }

    /// A number with its whole part grouped.
    pub fn format(self, number: impl Display) -> String {
        let plain = number.to_string();
        let first_digit = plain.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
        let whole_end = plain.find('.').unwrap_or(plain.len());

        let mut grouped = String::with_capacity(plain.len() + 6);
        for (at, c) in plain.char_indices() {
            if self.starts_group(whole_end.saturating_sub(at)) && at > first_digit {
                grouped.push(',');
            }
            grouped.push(c);
        }
        grouped
    }

    /// A number grouped, or the word `unknown` if there is none.
    pub fn format_or_unknown(self, number: Option<impl Display>) -> String {
        number.map_or_else(|| "unknown".to_owned(), |number| self.format(number))
    }

    /// A number with its noun: `1 strike`, `2 strikes`.
    pub fn with_noun<N: Display>(self, number: N, noun: &str) -> String {
        let number = self.format(number);
        let plural = if number == "1" || number == "-1" { "" } else { "s" };
        format!("{number} {noun}{plural}")
    }
}

/// A date as desks write it: `29-Jul-2021`.
pub fn format_date(date: Date) -> String {
    date.format("%d-%b-%Y").to_string()
}

/// A date near enough to need no year, with its weekday: `Fri 21-Jun`.
pub fn format_weekday(date: Date) -> String {
    date.format("%a %d-%b").to_string()
}

/// A value as text, or nothing if there is none.
pub fn text_or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Whether a character could steer a terminal or reorder the text around it.
fn steers_terminal(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

fn harmless_char(c: char) -> char {
    if !steers_terminal(c) {
        c
    } else if c.is_whitespace() {
        ' '
    } else {
        char::REPLACEMENT_CHARACTER
    }
}

/// One line of text with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    // Nearly every cell is printable ASCII, which is quick to tell from its bytes.
    let is_printable_ascii = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_printable_ascii || !text.contains(steers_terminal) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().map(harmless_char).collect())
}

/// Someone's value in quotation marks, harmless and short enough for a message.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    let ellipsis = if short.len() < text.len() { "…" } else { "" };
    format!("\"{}{ellipsis}\"", harmless(&short))
}

/// Items as a sentence lists them: `a`, `a and b`, `a, b and c`.
pub fn join_in_words(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// The first few of a list that may be long: `a, b, c, d and 3 more`.
pub fn list_first_few(items: impl IntoIterator<Item = String>) -> String {
    let all: Vec<String> = items.into_iter().collect();
    let count = all.len();
    list_first_few_of(all, count)
}

/// The first few of a list whose length is known, so that the rest need not be made.
pub fn list_first_few_of(items: impl IntoIterator<Item = String>, count: usize) -> String {
    let mut shown: Vec<String> = items.into_iter().take(4).collect();
    if count > shown.len() {
        shown.push(format!("{} more", count - shown.len()));
    }
    join_in_words(&shown, "and")
}

pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    let Some(first) = chars.next() else { return String::new() };
    first.to_uppercase().chain(chars).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_grouped_as_configured() {
        assert_eq!(Grouping::Indian.format("-12345678.5043"), "-1,23,45,678.5043");
        assert_eq!(Grouping::Indian.format(266_660), "2,66,660");
        assert_eq!(Grouping::Indian.format(-999), "-999");
        assert_eq!(Grouping::Western.format(1_266_660), "1,266,660");
        assert_eq!(Grouping::None.format(266_660), "266660");
    }

    #[test]
    fn escapes_are_made_harmless() {
        assert_eq!(harmless("a\x1b[2J\u{9b}\tb\u{202e}"), "a\u{fffd}[2J\u{fffd} b\u{fffd}");
    }
}
