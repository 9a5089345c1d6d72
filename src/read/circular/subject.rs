//! Whether a notice announces an adjustment of contracts at all.

use super::Found;
use super::prose::Prose;
use super::sentence::{says, sentence, within};
use crate::read::notation;
use crate::read::tokens::{Token, phrase, places};

const ADJUSTING: [&str; 3] = [
    "adjustment|adjustments of|in|to|for the? stock|equity? \
     futures|future|f&o|fno|options|contracts|contract|derivatives|derivative",
    "f&o|fno|futures|options|contract|contracts|derivatives adjustment|adjustments",
    "exdate desk notice",
];

/// Other things that exchanges write about when a company acts.
const OTHER_SUBJECTS: [&str; 5] = [
    "margin|margins|weights|weightage|index|indices|surveillance|collateral|haircut|\
     holiday|holidays|mock|slb|slbm|mwpl",
    "price band|bands",
    "position limit|limits",
    "securities lending",
    "call auction",
];

/// Whether the heading is about something else. It ends with the first line that names an action or an adjustment.
pub fn is_about_something_else(tokens: &[Token]) -> bool {
    let is_telling =
        |&at: &usize| notation::keyword(tokens, at).is_some() || phrase(tokens, at, "adjustment|adjustments").is_some();
    let line = tokens.get((0..tokens.len()).find(is_telling).unwrap_or(0)).map_or(0, |token| token.line);
    let heading = within(tokens, 0..tokens.partition_point(|token| token.line <= line));
    let first = |phrases: &[&str]| phrases.iter().filter_map(|words| Some(places(heading, words).next()?.0)).min();
    match (first(&OTHER_SUBJECTS), first(&ADJUSTING)) {
        (Some(_), None) => true,
        // `Margins after the adjustment of contracts`
        (Some(other), Some(adjusting)) => other < adjusting && tokens.get(other).is_some_and(|word| word.line == line),
        (None, _) => false,
    }
}

/// Whether it says in so many words that contracts are adjusted, or end early.
pub fn speaks_of_adjusting(tokens: &[Token]) -> bool {
    ADJUSTING.iter().any(|words| says(tokens, words))
        || says(tokens, "contracts will|shall be adjusted")
        || speaks_of_early_expiry(tokens)
}

pub fn speaks_of_early_expiry(tokens: &[Token]) -> bool {
    let is_of_all = |(at, _)| says(within(tokens, sentence(tokens, at).start..at), "all|existing|unexpired");
    places(tokens, "shall|will be? expire|expired").any(is_of_all)
}

/// Words that take back the action that the notice describes, and their line.
pub fn retraction(prose: &Prose, is_borne_out: bool) -> Found<&'static str> {
    let tokens = &prose.tokens;
    let around = |at: usize| within(tokens, sentence(tokens, at));
    let is_called_off = |&(at, _): &(usize, usize)| {
        says(around(at), "circular|notice|exdate|recorddate|issue|split|dividend|action")
            && !says(around(at), "order|orders|gtt|gtts|if|contracts")
    };
    let mut called_off =
        places(tokens, "stands|stand|been|is|was|hereby withdrawn|cancelled|postponed|deferred|rescinded");
    if let Some((at, _)) = called_off.find(is_called_off) {
        return Some(("it says that something was withdrawn or put off", prose.line(at)));
    }
    // Bulletins quote the general rule for small dividends, and say that the lot stays.
    if is_borne_out || says(tokens, "deducted|deducting|subtracted|subtracting|reduced") {
        return None;
    }
    let mut denials = places(tokens, "noadjustment|noadjustments|notbeadjusted|notadjusted");
    let (at, _) = denials.find(|&(at, _)| !says(around(at), "lot|quantity|positions|if") && !prose.is_aside(at))?;
    Some(("it says that no adjustment is made", prose.line(at)))
}
