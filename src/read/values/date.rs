//! Dates in their usual spellings. A numeric date is day first, as in India.

use std::ops::Range;

use chrono::{DateTime, Datelike, Days, NaiveDateTime};

use super::trimmed;
use crate::model::calendar::day_in_india;
use crate::model::text::quoted;
use crate::model::{Date, Invalid};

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

fn among(names: &[&str], word: &str) -> Option<u32> {
    let starts =
        |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    (1..).zip(names).find(|(_, name)| word.len() >= 3 && starts(name)).map(|(number, _)| number)
}

pub fn month(word: &str) -> Option<u32> {
    among(&MONTHS, word)
}

pub fn plausible(date: Date) -> Option<Date> {
    (1990..2100).contains(&date.year()).then_some(date)
}

pub fn assemble(year: &str, month: u32, day: &str) -> Option<Date> {
    let century = [(2, 2000), (4, 0)].into_iter().find(|&(digits, _)| digits == year.len())?.1;
    plausible(Date::from_ymd_opt(
        century + year.parse::<i32>().ok()?,
        month,
        day.parse().ok().filter(|_| day.len() <= 2)?,
    )?)
}

/// A run of digits or letters, and what stood before it.
struct Piece<'a> {
    gap: &'a str,
    text: &'a str,
}

fn piece<'a>(rest: &mut &'a str) -> Option<Piece<'a>> {
    let start = rest.find(|c: char| {
        !(c.is_whitespace() || matches!(c, '-' | '–' | '/' | '.' | ',' | '_' | '\''))
    })?;
    let (gap, tail) = rest.split_at(start);
    let digits = tail.starts_with(|c: char| c.is_ascii_digit());
    let length = tail
        .bytes()
        .take_while(|b| if digits { b.is_ascii_digit() } else { b.is_ascii_alphabetic() })
        .count();
    let (text, mut tail) = tail.split_at(length);
    if digits
        && length <= 2
        && tail.get(..2).is_some_and(|end| ["st", "nd", "rd", "th"].contains(&&*end.to_lowercase()))
    {
        tail = tail.get(2..)?;
    }
    *rest = tail;
    (length > 0 && gap.trim().len() <= 3).then_some(Piece { gap, text })
}

/// The date that a text starts with, and its length. In prose, where `10-1-10` is a strike scheme
/// and `May 5 10` is nothing, a two-digit year needs slashes or a month's name between hyphens.
pub fn at_start(text: &str, in_prose: bool) -> Option<(Date, usize)> {
    let mut rest = text;
    let mut first = piece(&mut rest)?;
    if among(&WEEKDAYS, first.text).is_some() {
        first = piece(&mut rest)?;
    }
    if first.text.starts_with(char::is_alphabetic) && month(first.text).is_none() {
        return None;
    }

    let (second, third) = (piece(&mut rest)?, piece(&mut rest)?);
    let short_year = third.text.len() == 2 && first.text.len() != 4;
    let date = match (month(first.text), month(second.text)) {
        (Some(_), _) if in_prose && short_year => None,
        (Some(month), _) => assemble(third.text, month, second.text),
        (_, Some(month)) if first.text.len() == 4 => assemble(first.text, month, third.text),
        (_, Some(_)) if in_prose && short_year && third.gap.contains(char::is_whitespace) => None,
        (_, Some(month)) => assemble(third.text, month, first.text),
        _ if second.gap != third.gap || second.text.len() > 2 => None,
        _ if in_prose
            && (!["-", "/", "."].contains(&second.gap) || (short_year && second.gap != "/")) =>
        {
            None
        }
        _ if first.text.len() == 4 => assemble(first.text, second.text.parse().ok()?, third.text),
        _ => assemble(third.text, second.text.parse().ok()?, first.text),
    };
    Some((date?, text.len() - rest.len()))
}

pub fn day_and_month(text: &str) -> Option<(u32, u32)> {
    let mut rest = text;
    let (day, name) = (piece(&mut rest)?, piece(&mut rest)?);
    let day =
        day.text.parse().ok().filter(|day| (1..=31).contains(day) && rest.trim().is_empty())?;
    Some((day, month(name.text)?))
}

/// `20210729` or `29072021`. No eight digits are a plausible date both ways.
pub fn compact(digits: &str) -> Option<Date> {
    let part = |from, to| digits.get(from..to).filter(|_| digits.len() == 8);
    let read = |year, month: &str, day| assemble(year, month.parse().ok()?, day);
    read(part(0, 4)?, part(4, 6)?, part(6, 8)?)
        .or_else(|| read(part(4, 8)?, part(2, 4)?, part(0, 2)?))
}

/// A spreadsheet's day number.
fn serial(digits: &str) -> Option<Date> {
    let days = digits.parse().ok().filter(|_| digits.len() == 5)?;
    plausible(Date::from_ymd_opt(1899, 12, 30)?.checked_add_days(Days::new(days))?)
}

pub fn parse(text: &str) -> Result<Date, Invalid> {
    let text = trimmed(text).trim_start_matches('\'');
    let only_time =
        |rest: &str| rest.is_empty() || (rest.starts_with([' ', 'T', ',']) && rest.contains(':'));
    let spelt =
        at_start(text, false).filter(|&(_, length)| text.get(length..).is_some_and(only_time));
    spelt.map(|(date, _)| date).or_else(|| compact(text)).or_else(|| serial(text)).ok_or_else(|| {
        Invalid(format!(
            "{} is not a date: write the day first, as in 29-Jul-2021 or 29/07/2021, or 2021-07-29",
            quoted(text)
        ))
    })
}

/// A column heading such as `NOV-22`, as a day of that month.
pub fn month_heading(text: &str) -> Option<Date> {
    let mut rest = trimmed(text);
    let (first, second) = (piece(&mut rest)?, piece(&mut rest)?);
    if rest.is_empty() { assemble(second.text, month(first.text)?, "1") } else { parse(text).ok() }
}

/// NSE counts seconds from 1980, with no zone.
const FROM_1970_TO_1980: i64 = 315_532_800;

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
        match compact(digits).map(|day| (day, digits.len())).or_else(|| at_start(rest, true)) {
            Some((day, length)) => {
                found.push((day, at..at + length));
                at += length;
            }
            None => at += digits.len(),
        }
    }
    found
}

/// The last day of a year that stands by itself in a file's name.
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
        assert_eq!(at_start("10-1-10", true), None);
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
