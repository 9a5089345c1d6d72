//! The ex-date, among the many days that a notice names.

use std::fmt;

use chrono::{Datelike, Weekday};

use super::candidate::{Candidate, Standing, choose};
use super::doubt::Seen;
use super::prose::Prose;
use super::sentence::{
    ends_sentence, is_capitalised, previous, says, sentence, starts_line, statement, within,
};
use super::{CircularProblem, Found, Item, StrikeRow};
use crate::model::text::day;
use crate::model::{Calendar, Date};
use crate::read::values::tokens::{Token, behind, phrase, places};

pub const NAMES: &str = "exdate|exdividenddate|exbonusdate|exrightsdate|exsplitdate";
const TAKING_EFFECT: [&str; 5] = [
    "ex -? bonus|dividend|rights|split|on|from",
    "effective",
    "with|take|takes|taking|into effect",
    "wef",
    "w . e . f .?",
];
const OTHER_DAYS: &str = "record|meeting|held|cum|dated|prior|before|preceding|previous|end|eod|\
    expiry|expiring|expire|expired|till|until|close|payment|paid|allotment";

/// Settlement took up to two trading days, and holidays may lie between.
const MOST_DAYS_TO_RECORD: i64 = 7;
/// Stocks have three monthly expiries.
const MOST_DAYS_TO_EXPIRY: i64 = 100;

/// A date that shows as desks write it.
#[derive(Clone, Copy, PartialEq)]
struct Day(Date);

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&day(self.0))
    }
}

/// The day that is called the ex-date, or failing that, the day on which the changes take effect.
pub fn read(prose: &Prose, doubts: &mut Vec<CircularProblem>) -> Found<Date> {
    let tokens = &prose.tokens;
    let candidate = |at: usize| Some(prose.stated(at, Day(tokens.get(at)?.date()?)));
    let mut named: Vec<Candidate<Day>> = places(tokens, NAMES)
        .filter_map(|(start, end)| candidate(named_day(tokens, start, end)?))
        .collect();
    let mut effective: Vec<usize> = Vec::new();
    for words in TAKING_EFFECT {
        effective
            .extend(places(tokens, words).filter_map(|(start, end)| day_after(tokens, start, end)));
    }
    // A scheme or a rule takes effect too, on a day of its own.
    effective.retain(|&at| {
        !says(lead(tokens, at), "scheme|appointed|sebi|regulations") || is_of_contracts(tokens, at)
    });
    let of_contracts: Vec<Candidate<Day>> = effective
        .iter()
        .filter(|&&at| is_of_contracts(tokens, at))
        .filter_map(|&at| candidate(at))
        .collect();
    let is_named = named.iter().any(Candidate::is_stated);
    if !is_named {
        let any: Vec<Candidate<Day>> = effective.iter().filter_map(|&at| candidate(at)).collect();
        named.extend(if of_contracts.is_empty() { any } else { of_contracts.clone() });
    }
    let is_confirmed = |found: &Candidate<Day>| {
        of_contracts.iter().any(|other| other.value == found.value && other.line != found.line)
    };

    let (chosen, line) = choose(
        Item::ExDate,
        named,
        |found| usize::from(found.is_stated() && is_named && is_confirmed(found)),
        doubts,
    )?;
    let is_reported = doubts.iter().any(|doubt| doubt.item() == Some(Item::ExDate));
    if let Some(other) = of_contracts
        .first()
        .filter(|_| !is_reported && of_contracts.iter().all(|other| other.value != chosen))
    {
        let used = Candidate { value: chosen, line, standing: Standing::Stated };
        doubts.push(CircularProblem::Overruled {
            item: Item::ExDate,
            used: used.seen(),
            other: other.seen(),
        });
    }
    Some((chosen.0, line))
}

/// Contracts that expire early do so on the last cum day.
pub fn after_early_expiry(prose: &Prose) -> Found<Date> {
    let tokens = &prose.tokens;
    let day_after_words = |(_, end): (usize, usize)| {
        within(tokens, end..end + 8).iter().find_map(|token| Some((token.date()?, token.line)))
    };
    let (last_day, line) =
        places(tokens, "shall|will be? expire|expired").find_map(day_after_words)?;
    Some((Calendar::default().trading_day_after(last_day), line))
}

/// A misprinted day, month or year shows against the weekday, the record date or the expiries.
pub fn misfit(
    prose: &Prose,
    (ex_date, line): (Date, usize),
    strikes: &[StrikeRow],
) -> Option<CircularProblem> {
    let tokens = &prose.tokens;
    let days_to = |later: Date| (later - ex_date).num_days();
    let seen = |value: String, line: usize| Seen { value, line: Some(line) };
    let weekday = || {
        let at =
            tokens.iter().position(|token| token.line == line && token.date() == Some(ex_date))?;
        let words = [
            tokens.get(at)?.text.split([',', ' ']).next()?,
            behind(tokens, at, 2).find(|mark| !mark.is(","))?.text,
        ];
        let named = words
            .into_iter()
            .find(|word| word.parse::<Weekday>().is_ok_and(|day| day != ex_date.weekday()))?;
        Some(seen(named.to_owned(), line))
    };
    let record_date = || {
        let stated = |(start, end)| named_day(tokens, start, end).filter(|&at| !prose.is_aside(at));
        let days: Vec<&Token> =
            places(tokens, "recorddate").filter_map(|place| tokens.get(stated(place)?)).collect();
        let fits = |token: &&Token| {
            token.date().is_some_and(|record| (0..=MOST_DAYS_TO_RECORD).contains(&days_to(record)))
        };
        let first = days.first().filter(|_| !days.iter().any(fits))?;
        Some(seen(format!("the record date {}", day(first.date()?)), first.line))
    };
    let expiries = || {
        let (expiry, line) =
            strikes.iter().filter_map(|row| Some((row.expiry?, row.line))).max()?;
        (!(0..=MOST_DAYS_TO_EXPIRY).contains(&days_to(expiry)))
            .then(|| seen(format!("the expiry {}", day(expiry)), line))
    };
    let other = weekday().or_else(record_date).or_else(expiries)?;
    Some(CircularProblem::OddExDate { ex_date: seen(day(ex_date), line), other })
}

/// The words of a sentence up to a place.
fn lead<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> &'t [Token<'a>] {
    within(tokens, sentence(tokens, at).start..at)
}

/// Whether the sentence says when the adjustment itself takes effect.
fn is_of_contracts(tokens: &[Token], at: usize) -> bool {
    let words = within(tokens, sentence(tokens, at));
    says(words, "changes|adjustment|adjustments|adjusted|strikes|contracts")
        && !says(words, "margin|margins|eod|endofday|closeof|hours")
}

/// The place of the date that one mention of the ex-date gives.
fn named_day(tokens: &[Token], start: usize, end: usize) -> Option<usize> {
    let after = day_after(tokens, start, end);
    let is_explicit = |&at: &usize| {
        says(within(tokens, end..at), ":|is|be|being") && phrase(tokens, end, ")|,").is_none()
    };
    // `July 29, 2021, being the ex-date` and `July 29, 2021 (ex-date)`.
    let is_tie = |token: &&Token| token.is("being|the|as|is|which|shall|will|be|i|e|.|,|(");
    let gap = start - behind(tokens, start, 7).take_while(is_tie).count()..start;
    let is_one_sentence = !gap.clone().any(|at| ends_sentence(tokens, at));
    let before = gap.start.checked_sub(1).filter(|&at| {
        is_one_sentence && tokens.get(at).is_some_and(|token| token.date().is_some())
    });
    let before_with = |words| before.filter(|_| says(within(tokens, gap.clone()), words));
    in_timetable(tokens, start, after)
        .or(after.filter(is_explicit))
        .or(before_with("being|as|is|be|e|("))
        .or(after)
        .or(before_with(", the"))
}

/// The date before its label, as in `22 May 2025 - Ex-date`. `after` is then the next entry's.
fn in_timetable(tokens: &[Token], label_at: usize, after: Option<usize>) -> Option<usize> {
    let line_of = |at: usize| tokens.get(at).map(|token| token.line);
    let at =
        date_at(tokens, label_at.checked_sub(2)?).filter(|&at| line_of(at) == line_of(label_at))?;
    let bullet = usize::from(previous(tokens, at).is_some_and(|mark| mark.is("-|•|*")));
    let is_a_line = (starts_line(tokens, at) || starts_line(tokens, at - bullet))
        && after.is_none_or(|after| line_of(after) != line_of(at));
    // Where the line breaks are lost, the last label is left without a day.
    let last_label = after.and_then(|after| phrase(tokens, after + 1, "-|–|: recorddate :|-?"));
    let is_last_bare = last_label.is_some_and(|end| date_at(tokens, end).is_none());
    (phrase(tokens, at + 1, "-|–|:").is_some() && (is_a_line || is_last_bare)).then_some(at)
}

/// The place of the date that follows a label, with no other day named in between.
fn day_after(tokens: &[Token], start: usize, end: usize) -> Option<usize> {
    let lead = behind(tokens, start, 3).take_while(|token| {
        token.is("the|to|of|-|prior|before|preceding|ahead|eve|after|pre|post|following")
    });
    if lead.into_iter().any(|token| !token.is("the|to|of|-")) {
        return None;
    }
    let same_day = ["&|and|/ the? record date", ",|(? which? is? also the? record date"];
    let end = same_day.into_iter().find_map(|words| phrase(tokens, end, words)).unwrap_or(end);
    let goes_on = |&at: &usize| {
        let Some(token) = tokens.get(at) else { return false };
        let awaits_value = says(within(tokens, end..at), ":");
        let is_new_item = starts_line(tokens, at)
            && !awaits_value
            && token.date().is_none()
            && (token.is("-|•|*")
                || (is_capitalised(token) && phrase(tokens, at, "date :").is_some()));
        !token.is(OTHER_DAYS) && !ends_sentence(tokens, at) && !is_new_item
    };
    let at = (end..end + 16)
        .take_while(goes_on)
        .find(|&at| tokens.get(at).is_some_and(|token| token.date().is_some()))?;
    Some(second_of_two(tokens, start, at).or_else(|| moved_to(tokens, at)).unwrap_or(at))
}

fn date_at(tokens: &[Token], at: usize) -> Option<usize> {
    tokens.get(at)?.date().map(|_| at)
}

/// `The record date and ex-date are May 23, 2025 and May 22, 2025`
fn second_of_two(tokens: &[Token], label_at: usize, first: usize) -> Option<usize> {
    let is_second = (2..=3)
        .filter_map(|back| label_at.checked_sub(back))
        .any(|at| phrase(tokens, at, "date and|& the?") == Some(label_at));
    date_at(tokens, phrase(tokens, first + 1, "and|&")?).filter(|_| is_second)
}

/// The new day, where the words go on to replace the one at a place.
fn moved_to(tokens: &[Token], old: usize) -> Option<usize> {
    const MOVING: [&str; 2] = [
        "revised|changed|moved|shifted|rescheduled|postponed|preponed|advanced|deferred|corrected to",
        "read as",
    ];
    let from_to = phrase(tokens, old.saturating_sub(1), "from").and(phrase(tokens, old + 1, "to"));
    let words = (old + 1..statement(tokens, old).end)
        .take_while(|&at| tokens.get(at).is_some_and(|word| !word.is(OTHER_DAYS)));
    let by_a_verb =
        words.take(20).find_map(|at| MOVING.into_iter().find_map(|verb| phrase(tokens, at, verb)));
    date_at(tokens, from_to.or(by_a_verb)?)
}
