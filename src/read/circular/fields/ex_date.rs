//! The ex-date, among the many days that a notice names.

use std::fmt;

use chrono::{Datelike, Weekday};

use crate::model::text::format_date;
use crate::model::{Calendar, Date};
use crate::read::circular::candidate::{Candidate, Located, choose};
use crate::read::circular::doubt::Seen;
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{
    ends_sentence, is_capitalised, is_date, previous, says, says_at, sentence, sentence_before,
    starts_line, statement, within,
};
use crate::read::circular::text::vocabulary::{EX_DATE, WILL_EXPIRE};
use crate::read::circular::{CircularItem, CircularProblem, StrikeRow};
use crate::read::values::tokens::{Token, behind, phrase_end, places};

/// The phrases that lead to the day on which something takes effect.
const TAKING_EFFECT: [&str; 5] = [
    "ex -? bonus|dividend|rights|split|on|from",
    "effective",
    "with|take|takes|taking|into effect",
    "wef",
    "w . e . f .?",
];
/// After one of these words, a date is that of something else.
const OTHER_DAYS: &str = "record|meeting|held|cum|dated|prior|before|preceding|previous|end|eod|\
    expiry|expiring|expire|expired|till|until|close|payment|paid|allotment";

/// A date stands within so many tokens of its label.
const REACH: usize = 16;
/// Settlement took up to two trading days, and holidays may lie between.
const MOST_DAYS_TO_RECORD: i64 = 7;
/// Stocks have three monthly expiries.
const MOST_DAYS_TO_EXPIRY: i64 = 100;

/// A date that shows as desks write it.
#[derive(Clone, Copy, PartialEq)]
struct ShownDate(Date);

impl fmt::Display for ShownDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format_date(self.0))
    }
}

/// The day that is called the ex-date, or failing that, the day on which the changes take effect.
pub fn read(prose: &Prose, doubts: &mut Vec<CircularProblem>) -> Option<Located<Date>> {
    let tokens = &prose.tokens;
    let named = places(tokens, EX_DATE).filter_map(|(start, end)| named_day(tokens, start, end));
    let mut candidates = dates_at(prose, named);
    let effective = effective_days(tokens);
    let of_contracts =
        dates_at(prose, effective.iter().copied().filter(|&at| is_of_contracts(tokens, at)));

    let is_named = candidates.iter().any(Candidate::is_stated);
    if !is_named {
        let fallback =
            if of_contracts.is_empty() { dates_at(prose, effective) } else { of_contracts.clone() };
        candidates.extend(fallback);
    }

    // Between days that are called the ex-date, the one on which another line has the contracts change wins.
    let support = |found: &Candidate<ShownDate>| {
        let is_confirmed =
            of_contracts.iter().any(|other| other.value == found.value && other.line != found.line);
        usize::from(is_named && found.is_stated() && is_confirmed)
    };
    let Located { value: chosen, line } =
        choose(CircularItem::ExDate, candidates, support, doubts)?;

    // The notice contradicts itself if it has the contracts change only on some other day.
    let is_reported = doubts.iter().any(|doubt| doubt.item() == Some(CircularItem::ExDate));
    if !is_reported
        && of_contracts.iter().all(|other| other.value != chosen)
        && let Some(other) = of_contracts.first()
    {
        let used = Seen::on_line(chosen, line);
        doubts.push(CircularProblem::Overruled {
            item: CircularItem::ExDate,
            used,
            other: other.seen(),
        });
    }
    Some(Located { value: chosen.0, line })
}

fn dates_at(prose: &Prose, places: impl IntoIterator<Item = usize>) -> Vec<Candidate<ShownDate>> {
    places
        .into_iter()
        .filter_map(|at| Some(prose.given_at(at, ShownDate(prose.tokens.get(at)?.date()?))))
        .collect()
}

/// The places of the days on which something takes effect that could be the action.
fn effective_days(tokens: &[Token]) -> Vec<usize> {
    let mut days = Vec::new();
    for words in TAKING_EFFECT {
        days.extend(places(tokens, words).filter_map(|(start, end)| day_after(tokens, start, end)));
    }

    // A scheme or a rule takes effect too, on a day of its own.
    days.retain(|&at| {
        !says(sentence_before(tokens, at), "scheme|appointed|sebi|regulations")
            || is_of_contracts(tokens, at)
    });
    days
}

/// Whether the sentence says when the adjustment itself takes effect.
fn is_of_contracts(tokens: &[Token], at: usize) -> bool {
    let words = within(tokens, sentence(tokens, at));
    says(words, "changes|adjustment|adjustments|adjusted|strikes|contracts")
        && !says(words, "margin|margins|eod|endofday|closeof|hours")
}

/// The trading day after the date in `contracts shall expire on ...`, which is the last cum day.
pub fn after_early_expiry(prose: &Prose) -> Option<Located<Date>> {
    const REACH_OF_DATE: usize = 8;

    let tokens = &prose.tokens;
    let last_cum_day = places(tokens, WILL_EXPIRE)
        .flat_map(|(_, end)| within(tokens, end..end + REACH_OF_DATE))
        .find(|token| token.date().is_some())?;

    let ex_date = Calendar::default().trading_day_after(last_cum_day.date()?);
    Some(Located { value: ex_date, line: last_cum_day.line })
}

/// The doubt about an ex-date that does not fit its weekday, the record date or the expiries.
pub fn misfit(
    prose: &Prose,
    ex_date: Located<Date>,
    strikes: &[StrikeRow],
) -> Option<CircularProblem> {
    let other = wrong_weekday(&prose.tokens, ex_date)
        .or_else(|| distant_record_date(prose, ex_date.value))
        .or_else(|| distant_expiry(strikes, ex_date.value))?;
    let ex_date = Seen::on_line(format_date(ex_date.value), ex_date.line);
    Some(CircularProblem::OddExDate { ex_date, other })
}

/// A weekday that is printed with the ex-date, and is not its own.
fn wrong_weekday(tokens: &[Token], ex_date: Located<Date>) -> Option<Seen> {
    let Located { value: date, line } = ex_date;
    let at = tokens.iter().position(|token| token.line == line && token.date() == Some(date))?;

    let first_word = tokens.get(at)?.text.split([',', ' ']).next()?;
    let word_before = behind(tokens, at, 2).find(|mark| !mark.is(","))?.text;
    let wrong = [first_word, word_before]
        .into_iter()
        .find(|word| word.parse::<Weekday>().is_ok_and(|weekday| weekday != date.weekday()))?;
    Some(Seen::on_line(wrong, line))
}

/// The first record date, if none falls on the ex-date or soon after it.
fn distant_record_date(prose: &Prose, ex_date: Date) -> Option<Seen> {
    let tokens = &prose.tokens;
    let record_dates: Vec<&Token> = places(tokens, "recorddate")
        .filter_map(|(start, end)| named_day(tokens, start, end))
        .filter(|&at| !prose.is_aside(at))
        .filter_map(|at| tokens.get(at))
        .collect();

    let mut days = record_dates.iter().filter_map(|token| token.date());
    if days.any(|record_date| follows_within(ex_date, record_date, MOST_DAYS_TO_RECORD)) {
        return None;
    }
    let first = record_dates.first()?;
    Some(Seen::on_line(format!("the record date {}", format_date(first.date()?)), first.line))
}

/// The last expiry in the tables, if it cannot be trading on the ex-date.
fn distant_expiry(strikes: &[StrikeRow], ex_date: Date) -> Option<Seen> {
    let (expiry, line) = strikes.iter().filter_map(|row| Some((row.expiry?, row.line))).max()?;
    if follows_within(ex_date, expiry, MOST_DAYS_TO_EXPIRY) {
        return None;
    }
    Some(Seen::on_line(format!("the expiry {}", format_date(expiry)), line))
}

fn follows_within(ex_date: Date, later: Date, most_days: i64) -> bool {
    (0..=most_days).contains(&(later - ex_date).num_days())
}

/// The place of the date that a label gives, which may stand after it or before it.
fn named_day(tokens: &[Token], start: usize, end: usize) -> Option<usize> {
    let after = day_after(tokens, start, end);
    let plainly_after = after.filter(|&at| {
        says(within(tokens, end..at), ":|is|be|being") && !says_at(tokens, end, ")|,")
    });

    in_timetable(tokens, start, after)
        .or(plainly_after)
        .or(day_before(tokens, start, "being|as|is|be|e|("))
        .or(after)
        .or(day_before(tokens, start, ", the"))
}

/// The place of the date in `July 29, 2021, being the ex-date` or `July 29, 2021 (ex-date)`, if
/// the words between it and its label include `link`.
fn day_before(tokens: &[Token], label_at: usize, link: &str) -> Option<usize> {
    const LINKING: &str = "being|the|as|is|which|shall|will|be|i|e|.|,|(";
    const LONGEST_LINK: usize = 7;

    let linking =
        behind(tokens, label_at, LONGEST_LINK).take_while(|token| token.is(LINKING)).count();
    let gap = label_at - linking..label_at;
    let at = date_at(tokens, gap.start.checked_sub(1)?)?;

    let is_one_sentence = !gap.clone().any(|place| ends_sentence(tokens, place));
    (is_one_sentence && says(within(tokens, gap), link)).then_some(at)
}

/// The place of the date before its label, as in `22 May 2025 - Ex-date`. `after` is the place of the
/// date after the label, which in such a timetable is the next entry's.
fn in_timetable(tokens: &[Token], label_at: usize, after: Option<usize>) -> Option<usize> {
    let at = date_at(tokens, label_at.checked_sub(2)?)?;
    if !are_on_one_line(tokens, at, label_at) || !says_at(tokens, at + 1, "-|–|:") {
        return None;
    }

    let bullet = usize::from(previous(tokens, at).is_some_and(|mark| mark.is("-|•|*")));
    let is_a_line = (starts_line(tokens, at) || starts_line(tokens, at - bullet))
        && after.is_none_or(|after| !are_on_one_line(tokens, at, after));

    // Without line breaks, a timetable shows by its last label, which no date follows:
    // `22 May 2025 - Ex-date 23 May 2025 - Record date`.
    let last_label = after.and_then(|after| phrase_end(tokens, after + 1, "-|–|: recorddate :|-?"));
    let is_last_bare = last_label.is_some_and(|end| !is_date(tokens, end));
    (is_a_line || is_last_bare).then_some(at)
}

fn are_on_one_line(tokens: &[Token], one: usize, other: usize) -> bool {
    tokens.get(one).map(|token| token.line) == tokens.get(other).map(|token| token.line)
}

/// The place of the date that follows a label, with no other day named in between.
fn day_after(tokens: &[Token], start: usize, end: usize) -> Option<usize> {
    const ALSO_THE_RECORD_DATE: [&str; 2] =
        ["&|and|/ the? record date", ",|(? which? is? also the? record date"];

    // `the day before the ex-date` is another day.
    let lead = behind(tokens, start, 3).find(|token| !token.is("the|to|of|-"));
    if lead.is_some_and(|word| word.is("prior|before|preceding|ahead|eve|after|pre|post|following"))
    {
        return None;
    }

    let end = ALSO_THE_RECORD_DATE
        .into_iter()
        .find_map(|words| phrase_end(tokens, end, words))
        .unwrap_or(end);
    let at = (end..end + REACH)
        .take_while(|&at| is_under_label(tokens, end, at))
        .find(|&at| is_date(tokens, at))?;
    Some(second_of_two(tokens, start, at).or_else(|| moved_to(tokens, at)).unwrap_or(at))
}

/// Whether a label still governs a place: no other day, sentence or entry of a list starts there.
fn is_under_label(tokens: &[Token], label_end: usize, at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };

    let awaits_value = says(within(tokens, label_end..at), ":");
    let is_new_entry = starts_line(tokens, at)
        && !awaits_value
        && token.date().is_none()
        && (token.is("-|•|*") || (is_capitalised(token) && says_at(tokens, at, "date :")));
    !token.is(OTHER_DAYS) && !ends_sentence(tokens, at) && !is_new_entry
}

fn date_at(tokens: &[Token], at: usize) -> Option<usize> {
    is_date(tokens, at).then_some(at)
}

/// The place of the second date in `The record date and ex-date are May 23, 2025 and May 22, 2025`
fn second_of_two(tokens: &[Token], label_at: usize, first: usize) -> Option<usize> {
    let is_second_label = (2..=3)
        .filter_map(|back| label_at.checked_sub(back))
        .any(|at| phrase_end(tokens, at, "date and|& the?") == Some(label_at));
    if is_second_label { date_at(tokens, phrase_end(tokens, first + 1, "and|&")?) } else { None }
}

/// The place of the new day in `from May 23 to May 26` or `May 23 is revised to May 26`.
fn moved_to(tokens: &[Token], old: usize) -> Option<usize> {
    const MOVING: [&str; 2] = [
        "revised|changed|moved|shifted|rescheduled|postponed|preponed|advanced|deferred|corrected to",
        "read as",
    ];
    const REACH_OF_VERB: usize = 20;

    let from_to =
        phrase_end(tokens, old.saturating_sub(1), "from").and(phrase_end(tokens, old + 1, "to"));
    let by_a_verb = (old + 1..statement(tokens, old).end)
        .take_while(|&at| tokens.get(at).is_some_and(|word| !word.is(OTHER_DAYS)))
        .take(REACH_OF_VERB)
        .find_map(|at| MOVING.into_iter().find_map(|verb| phrase_end(tokens, at, verb)));
    date_at(tokens, from_to.or(by_a_verb)?)
}
