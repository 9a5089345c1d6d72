//! Whether a notice announces an adjustment of contracts at all.

use super::prose::Prose;
use super::sentence::{says, sentence, statement, within};
use crate::read::values::notation;
use crate::read::values::tokens::{Token, behind, phrase, places};

const ADJUSTING: [&str; 3] = [
    "adjustment|adjustments of|in|to|for the? stock|equity? \
     futures|future|f&o|fno|options|contracts|contract|derivatives|derivative",
    "f&o|fno|futures|options|contract|contracts|derivatives adjustment|adjustments",
    "exdate desk notice",
];

/// Other things that exchanges write about when a company acts.
const OTHER_SUBJECTS: [&str; 6] = [
    "margin|margins|weights|weightage|index|indices|surveillance|collateral|haircut|\
     holiday|holidays|mock|slb|slbm|mwpl",
    "price band|bands",
    "position limit|limits",
    "securities lending",
    "call auction",
    "ban period",
];

/// Whether the heading is about something else. It ends with the first line that names an action or an adjustment.
pub fn is_about_something_else(tokens: &[Token]) -> bool {
    let is_telling = |&at: &usize| {
        notation::keyword(tokens, at).is_some()
            || phrase(tokens, at, "adjustment|adjustments").is_some()
    };
    let line =
        tokens.get((0..tokens.len()).find(is_telling).unwrap_or(0)).map_or(0, |token| token.line);
    let heading = within(tokens, 0..tokens.partition_point(|token| token.line <= line));
    let first = |phrases: &[&str]| {
        phrases.iter().filter_map(|words| Some(places(heading, words).next()?.0)).min()
    };
    match (first(&OTHER_SUBJECTS), first(&ADJUSTING)) {
        (Some(_), None) => true,
        // `Margins after the adjustment of contracts`
        (Some(other), Some(adjusting)) => {
            other < adjusting && tokens.get(other).is_some_and(|word| word.line == line)
        }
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
    let is_of_all =
        |(at, _)| says(within(tokens, sentence(tokens, at).start..at), "all|existing|unexpired");
    places(tokens, "shall|will be? expire|expired").any(is_of_all)
}

/// The line on which the notice calls its action off.
pub fn withdrawal(prose: &Prose) -> Option<usize> {
    const CALLING_OFF: [&str; 2] = [
        "stands|stand|been|is|was|hereby|has|have withdrawn|cancelled|postponed|deferred|rescinded|calledoff|revoked",
        "withdrawal|cancellation|postponement of the? circular|notice|exdate|recorddate|bonus|rights|split|dividend",
    ];
    let tokens = &prose.tokens;
    let is_called_off = |&(at, end): &(usize, usize)| {
        let words = within(tokens, statement(tokens, at));
        let is_of_the_paper = says(words, "circular|notice");
        let subject = behind(tokens, at, 40).find(|word| {
            word.is("contracts|circular|notice|date|issue|bonus|split|dividend|action")
        });
        let names_new_day =
            phrase(tokens, end, "to").and_then(|day| tokens.get(day)?.date()).is_some();
        (is_of_the_paper || says(words, "exdate|recorddate|issue|bonus|split|dividend|action"))
            && !says(words, "order|orders|gtt|gtts|if")
            && (is_of_the_paper || !subject.is_some_and(|word| word.is("contracts")))
            && !names_new_day
    };
    let (at, _) =
        CALLING_OFF.into_iter().find_map(|words| places(tokens, words).find(is_called_off))?;
    Some(prose.line(at))
}

/// The line on which the notice says that no adjustment is made.
pub fn denial(prose: &Prose) -> Option<usize> {
    let tokens = &prose.tokens;
    // Bulletins quote the general rule for small dividends, and say that the lot stays.
    let is_affirmed = |(at, _)| !behind(tokens, at, 2).any(|word| word.is("not"));
    if places(tokens, "deducted|deducting|subtracted|subtracting|reduced").any(is_affirmed) {
        return None;
    }
    let is_plain = |&(at, _): &(usize, usize)| {
        !says(within(tokens, sentence(tokens, at)), "lot|quantity|positions|if")
            && !prose.is_aside(at)
    };
    let denials = [
        "noadjustment|noadjustments|notbeadjusted|notadjusted",
        "contracts are|will not be? affected",
    ];
    let (at, _) = denials.into_iter().find_map(|words| places(tokens, words).find(is_plain))?;
    Some(prose.line(at))
}
