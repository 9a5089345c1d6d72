//! The ex-date, among the many days that a notice names.

use std::fmt;

use super::candidate::{Candidate, Standing, choose};
use super::prose::Prose;
use super::sentence::{ends_sentence, is_capitalised, says, sentence, starts_line, within};
use super::{Doubt, Found, Item};
use crate::model::Date;
use crate::model::text::day;
use crate::read::tokens::{Token, behind, phrase, places};

const NAMES: &str = "exdate|exdividenddate|exbonusdate|exrightsdate|exsplitdate";
const TAKING_EFFECT: [&str; 5] =
    ["ex -? bonus|dividend|rights|split|on|from", "effective", "with effect", "wef", "w . e . f .?"];
const OTHER_DAYS: &str = "record|meeting|held|cum|dated|prior|before|preceding|previous|end|eod|\
    expiry|expiring|expire|expired|till|until|close|payment|paid|allotment";

/// A date that shows as desks write it.
#[derive(Clone, Copy, PartialEq)]
struct Day(Date);

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&day(self.0))
    }
}

/// The day that is called the ex-date, or failing that, the day on which the changes take effect.
pub fn read(prose: &Prose, doubts: &mut Vec<Doubt>) -> Found<Date> {
    let tokens = &prose.tokens;
    let candidate = |at: usize| Some(prose.stated(at, Day(tokens.get(at)?.date()?)));
    let mut named: Vec<Candidate<Day>> =
        places(tokens, NAMES).filter_map(|(start, end)| candidate(named_day(tokens, start, end)?)).collect();
    let mut effective: Vec<usize> = Vec::new();
    for words in TAKING_EFFECT {
        effective.extend(places(tokens, words).filter_map(|(start, end)| day_after(tokens, start, end)));
    }
    // A scheme or a rule takes effect too, on a day of its own.
    effective.retain(|&at| !says(lead(tokens, at), "scheme|appointed|sebi|regulations") || is_of_contracts(tokens, at));
    let of_contracts: Vec<Candidate<Day>> =
        effective.iter().filter(|&&at| is_of_contracts(tokens, at)).filter_map(|&at| candidate(at)).collect();
    let is_named = named.iter().any(Candidate::is_stated);
    if !is_named {
        let any: Vec<Candidate<Day>> = effective.iter().filter_map(|&at| candidate(at)).collect();
        named.extend(if of_contracts.is_empty() { any } else { of_contracts.clone() });
    }
    let is_confirmed = |found: &Candidate<Day>| {
        of_contracts.iter().any(|other| other.value == found.value && other.line != found.line)
    };

    let (chosen, line) =
        choose(Item::ExDate, named, |found| usize::from(found.is_stated() && is_named && is_confirmed(found)), doubts)?;
    let is_reported = doubts.iter().any(|doubt| doubt.item() == Some(Item::ExDate));
    if let Some(other) =
        of_contracts.first().filter(|_| !is_reported && of_contracts.iter().all(|other| other.value != chosen))
    {
        let used = Candidate { value: chosen, line, standing: Standing::Stated };
        doubts.push(Doubt::Overruled { item: Item::ExDate, used: used.seen(), other: other.seen() });
    }
    Some((chosen.0, line))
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
    let is_explicit =
        |&at: &usize| says(within(tokens, end..at), ":|is|be|being") && phrase(tokens, end, ")|,").is_none();
    // `July 29, 2021, being the ex-date` and `July 29, 2021 (ex-date)`.
    let is_tie = |token: &&Token| token.is("being|the|as|is|which|shall|will|be|i|e|.|,|(");
    let gap = start - behind(tokens, start, 7).take_while(is_tie).count()..start;
    let is_one_sentence = !gap.clone().any(|at| ends_sentence(tokens, at));
    let before = gap
        .start
        .checked_sub(1)
        .filter(|&at| is_one_sentence && tokens.get(at).is_some_and(|token| token.date().is_some()));
    let before_with = |words| before.filter(|_| says(within(tokens, gap.clone()), words));
    after.filter(is_explicit).or(before_with("being|as|is|be|e|(")).or(after).or(before_with(", the"))
}

/// The place of the date that follows a label, with no other day named in between.
fn day_after(tokens: &[Token], start: usize, end: usize) -> Option<usize> {
    let lead = behind(tokens, start, 3)
        .take_while(|token| token.is("the|to|-|prior|before|preceding|after|pre|post|following"));
    if lead.into_iter().any(|token| !token.is("the|to|-")) {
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
            && (token.is("-|•|*") || (is_capitalised(token) && phrase(tokens, at, "date :").is_some()));
        !token.is(OTHER_DAYS) && !ends_sentence(tokens, at) && !is_new_item
    };
    let at =
        (end..end + 16).take_while(goes_on).find(|&at| tokens.get(at).is_some_and(|token| token.date().is_some()))?;
    // `revised from May 22, 2025 to May 23, 2025`
    let is_moved =
        says(within(tokens, end..at), "revised|changed|moved|shifted from") && phrase(tokens, at + 1, "to").is_some();
    Some(if is_moved { at + 2 } else { at })
}
