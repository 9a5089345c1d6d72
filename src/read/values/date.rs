//! Dates in their usual spellings. A numeric date is day first, as in India.

use std::ops::Range;

use chrono::{DateTime, Datelike, Days, NaiveDateTime};

use super::codes::among;
use super::trimmed;
use crate::model::calendar::day_in_india;
use crate::model::text::quoted;
use crate::model::{Date, InvalidValue};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The place, from 1, of the name that a word of three letters or more is the start of.
fn number_among(names: &[&str], word: &str) -> Option<u32> {
    if word.len() < 3 {
        return None;
    }
    (1..).zip(names).find_map(|(number, name)| {
        name.get(..word.len())?.eq_ignore_ascii_case(word).then_some(number)
    })
}

/// The number of the month that a word names, in full or cut short.
pub fn month(word: &str) -> Option<u32> {
    number_among(&MONTHS, word)
}

/// The date, if its year is one that a market file could have.
pub fn plausible(date: Date) -> Option<Date> {
    (1990..2100).contains(&date.year()).then_some(date)
}

/// A plausible date from its parts. The year has two digits or four, and the day at most two.
pub fn assemble(year: &str, month: u32, day: &str) -> Option<Date> {
    let century = match year.len() {
        2 => 2000,
        4 => 0,
        _ => return None,
    };
    if day.len() > 2 {
        return None;
    }
    plausible(Date::from_ymd_opt(century + year.parse::<i32>().ok()?, month, day.parse().ok()?)?)
}

/// A run of digits or letters, and what stood before it.
struct DatePiece<'a> {
    gap: &'a str,
    text: &'a str,
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, '-' | '–' | '/' | '.' | ',' | '_' | '\'')
}

/// Takes the next piece off `rest`, and with it the ending of an ordinal such as `29th`.
fn take_piece<'a>(rest: &mut &'a str) -> Option<DatePiece<'a>> {
    /// The bytes of marks between two pieces. An en dash takes this many.
    const LONGEST_GAP: usize = 3;

    let (gap, tail) = rest.split_at(rest.find(|c| !is_separator(c))?);
    let is_number = tail.starts_with(|c: char| c.is_ascii_digit());
    let length = if is_number {
        tail.bytes().take_while(u8::is_ascii_digit).count()
    } else {
        tail.bytes().take_while(u8::is_ascii_alphabetic).count()
    };
    if length == 0 || gap.trim().len() > LONGEST_GAP {
        return None;
    }

    let (text, tail) = tail.split_at(length);
    *rest = tail;
    if is_number
        && length <= 2
        && let Some((ending, after)) = tail.split_at_checked(2)
        && among(ending, &["st", "nd", "rd", "th"])
    {
        *rest = after;
    }
    Some(DatePiece { gap, text })
}

/// The three pieces that a text starts with, after any weekday. They may spell a date.
struct SpeltDate<'a> {
    pieces: [DatePiece<'a>; 3],
    /// The text after them.
    rest: &'a str,
}

impl<'a> SpeltDate<'a> {
    fn at_start(text: &'a str) -> Option<Self> {
        let mut rest = text;
        let mut first = take_piece(&mut rest)?;
        if number_among(&WEEKDAYS, first.text).is_some() {
            first = take_piece(&mut rest)?;
        }
        if first.text.starts_with(char::is_alphabetic) && month(first.text).is_none() {
            return None;
        }

        let pieces = [first, take_piece(&mut rest)?, take_piece(&mut rest)?];
        Some(Self { pieces, rest })
    }

    fn date(&self) -> Option<Date> {
        let [first, second, third] = &self.pieces;
        if let Some(month) = month(first.text) {
            return assemble(third.text, month, second.text);
        }

        let month = match month(second.text) {
            Some(month) => month,
            None if second.gap == third.gap && second.text.len() <= 2 => {
                second.text.parse().ok()?
            }
            None => return None,
        };
        if first.text.len() == 4 {
            assemble(first.text, month, third.text)
        } else {
            assemble(third.text, month, first.text)
        }
    }

    /// In prose `10-1-10` is a strike scheme and `May 5 10` is nothing. So there a two-digit year
    /// needs slashes, or a month's name between hyphens.
    fn is_clear_in_prose(&self) -> bool {
        let [first, second, third] = &self.pieces;
        let has_short_year = third.text.len() == 2 && first.text.len() != 4;

        if month(first.text).is_some() {
            !has_short_year
        } else if month(second.text).is_some() {
            !has_short_year || !third.gap.contains(char::is_whitespace)
        } else if has_short_year {
            second.gap == "/"
        } else {
            matches!(second.gap, "-" | "/" | ".")
        }
    }
}

/// The date that some prose starts with, and its length.
pub fn at_start_of_prose(text: &str) -> Option<(Date, usize)> {
    let spelt = SpeltDate::at_start(text)?;
    if !spelt.is_clear_in_prose() {
        return None;
    }
    Some((spelt.date()?, text.len() - spelt.rest.len()))
}

/// The day and the month of a text such as `29 Jul`, which has no year.
pub fn day_and_month(text: &str) -> Option<(u32, u32)> {
    let mut rest = text;
    let day: u32 = take_piece(&mut rest)?.text.parse().ok()?;
    let month = month(take_piece(&mut rest)?.text)?;
    ((1..=31).contains(&day) && rest.trim().is_empty()).then_some((day, month))
}

/// `20210729` or `29072021`. No eight digits are a plausible date both ways.
pub fn compact(digits: &str) -> Option<Date> {
    if digits.len() != 8 {
        return None;
    }
    from_digits(digits.get(..4)?, digits.get(4..6)?, digits.get(6..)?)
        .or_else(|| from_digits(digits.get(4..)?, digits.get(2..4)?, digits.get(..2)?))
}

fn from_digits(year: &str, month: &str, day: &str) -> Option<Date> {
    assemble(year, month.parse().ok()?, day)
}

/// A spreadsheet's day number, such as `44406` for 29 July 2021.
fn serial(digits: &str) -> Option<Date> {
    if digits.len() != 5 {
        return None;
    }
    let days = Days::new(digits.parse().ok()?);
    plausible(Date::from_ymd_opt(1899, 12, 30)?.checked_add_days(days)?)
}

/// A date in three pieces, with nothing after it but perhaps a time of day.
fn spelt_out(text: &str) -> Option<Date> {
    let spelt = SpeltDate::at_start(text)?;
    let has_a_time = spelt.rest.starts_with([' ', 'T', ',']) && spelt.rest.contains(':');
    if spelt.rest.is_empty() || has_a_time { spelt.date() } else { None }
}

/// The date in a cell, a flag or a form.
pub fn parse(text: &str) -> Result<Date, InvalidValue> {
    let text = trimmed(text).trim_start_matches('\'');
    spelt_out(text).or_else(|| compact(text)).or_else(|| serial(text)).ok_or_else(|| {
        InvalidValue(format!(
            "{} is not a date: write the day first, as in 29-Jul-2021 or 29/07/2021, or 2021-07-29",
            quoted(text)
        ))
    })
}

/// A column heading such as `NOV-22`, as a day of that month.
pub fn month_heading(text: &str) -> Option<Date> {
    let mut rest = trimmed(text);
    let name = take_piece(&mut rest)?;
    let year = take_piece(&mut rest)?;
    if rest.is_empty() { assemble(year.text, month(name.text)?, "1") } else { parse(text).ok() }
}

/// NSE counts seconds from 1980, with no zone.
const FROM_1970_TO_1980: i64 = 315_532_800;

/// An hour of a day, as NSE's contract files count it.
pub fn nse_seconds(date: Date, hour: u32) -> Option<i64> {
    Some(date.and_hms_opt(hour, 0, 0)?.and_utc().timestamp() - FROM_1970_TO_1980)
}

pub fn moment_of_nse_seconds(seconds: i64) -> Option<NaiveDateTime> {
    let moment = DateTime::from_timestamp(seconds.checked_add(FROM_1970_TO_1980)?, 0)?.naive_utc();
    plausible(moment.date()).and(Some(moment))
}

/// Unix milliseconds, as a day in India.
pub fn from_unix_millis(millis: i64) -> Option<Date> {
    plausible(day_in_india(DateTime::from_timestamp_millis(millis)?))
}

/// The last date in a file's name.
pub fn in_name(name: &str) -> Option<Date> {
    all_in_name(name).pop().map(|(day, _)| day)
}

/// Each date in a file's name, with the bytes that it takes up.
pub fn all_in_name(name: &str) -> Vec<(Date, Range<usize>)> {
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(start) = name.get(at..).and_then(|rest| rest.find(|c: char| c.is_ascii_digit()))
    {
        at += start;
        let rest = name.get(at..).unwrap_or_default();
        let digits = rest.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();

        match compact(digits).map(|day| (day, digits.len())).or_else(|| at_start_of_prose(rest)) {
            Some((day, length)) => {
                found.push((day, at..at + length));
                at += length;
            }
            None => at += digits.len(),
        }
    }
    found
}

/// 31 December of the year in a file's name such as `qtyfreeze_2017.csv`.
pub fn year_in_name(name: &str) -> Option<Date> {
    name.rsplit(|c: char| !c.is_ascii_digit())
        .filter(|digits| digits.len() == 4)
        .find_map(|year| assemble(year, 12, "31"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_read() {
        let spellings = "2021-07-29|29/07/2021|29.7.21|29-JUL-2021|29JUL2021|29 Jul 21|July 29,2021|Thursday, July 29, 2021|\
                         29th July, 2021|29-July-2021|20210729|29072021|44406|2021-07-29T00:00:00|29/07/2021 15:30|2021/Jul/29";
        for text in spellings.split('|') {
            assert_eq!(parse(text).unwrap().to_string(), "2021-07-29", "{text}");
        }
        assert_eq!(parse("01/02/2024").unwrap().to_string(), "2024-02-01");
    }

    #[test]
    fn doubtful_dates_are_refused() {
        for bad in
            ["07/29/2021", "31-Feb-2021", "Jul-2021", "2021-07-299", "29-07-2021x", "4000", ""]
        {
            assert!(parse(bad).is_err(), "{bad}");
        }
        assert_eq!(at_start_of_prose("10-1-10"), None);
    }

    #[test]
    fn a_file_name_gives_its_date() {
        let names = [
            "NSE_FO_contract_12062024.csv.gz",
            "Bhav_0_0_0_20240612_F_0000.csv",
            "fo12JUN2024bhav.zip",
            "q_2024-06-12.xls",
        ];
        for name in names {
            assert_eq!(in_name(name).unwrap().to_string(), "2024-06-12", "{name}");
        }
        assert_eq!(in_name("qtyfreeze_2017.csv"), None);
        assert_eq!(year_in_name("qtyfreeze_2017.csv"), "2017-12-31".parse().ok());
    }
}
