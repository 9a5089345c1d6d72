//! Whether a notice announces an adjustment of contracts at all, or calls one off, or denies one.
//!
//! The strings are phrases: blanks part the steps, `|` gives a step's choices, `?` makes it optional,
//! and `exdate` also matches `Ex-Date` (see [`phrase_end`]).

use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{
    SENTENCE_REACH, is_date, says, says_any_at, says_at, sentence, sentence_before, statement,
    within,
};
use crate::read::circular::text::vocabulary::WILL_EXPIRE;
use crate::read::values::notation;
use crate::read::values::tokens::{Token, behind, phrase_end, places};

/// The phrases by which a heading announces an adjustment.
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

/// Whether the heading is about another subject, such as margins. The heading is the text down to the
/// title, which is the first line that names an action or an adjustment, or failing that, the first line.
pub fn is_about_something_else(tokens: &[Token]) -> bool {
    let in_title = (0..tokens.len()).find(|&at| {
        notation::keyword(tokens, at).is_some() || says_at(tokens, at, "adjustment|adjustments")
    });
    let title_line = tokens.get(in_title.unwrap_or(0)).map_or(0, |token| token.line);
    let heading = within(tokens, 0..tokens.partition_point(|token| token.line <= title_line));

    let Some(other_at) = first_place(heading, &OTHER_SUBJECTS) else { return false };
    let Some(adjusting_at) = first_place(heading, &ADJUSTING) else { return true };

    // Where both are named, the other subject must come first, and in the title itself:
    // `Margins after the adjustment of contracts`.
    other_at < adjusting_at && tokens.get(other_at).is_some_and(|word| word.line == title_line)
}

fn first_place(tokens: &[Token], phrases: &[&str]) -> Option<usize> {
    (0..tokens.len()).find(|&at| says_any_at(tokens, at, phrases))
}

/// Whether a notice says in so many words that contracts are adjusted, or end early.
pub fn speaks_of_adjusting(tokens: &[Token]) -> bool {
    ADJUSTING.iter().any(|words| says(tokens, words))
        || says(tokens, "contracts will|shall be adjusted")
        || speaks_of_early_expiry(tokens)
}

/// `All existing contracts shall expire on ...`
pub fn speaks_of_early_expiry(tokens: &[Token]) -> bool {
    places(tokens, WILL_EXPIRE)
        .any(|(at, _)| says(sentence_before(tokens, at), "all|existing|unexpired"))
}

/// The line on which the notice calls its action off.
pub fn withdrawal(prose: &Prose) -> Option<usize> {
    /// These count wherever their statement is about the action.
    const CALLED_OFF: [&str; 2] = [
        "stands|stand|been|is|was|hereby|has|have withdrawn|cancelled|postponed|deferred|rescinded|calledoff|revoked",
        "withdrawal|cancellation|postponement of the? circular|notice|exdate|recorddate|bonus|rights|split|dividend",
    ];

    let tokens = &prose.tokens;
    let found =
        CALLED_OFF.into_iter().flat_map(|words| places(tokens, words)).find(|&(start, end)| {
            is_about_the_action(tokens, start) && is_meant_outright(tokens, start, end)
        });
    found.map(|(start, _)| prose.line(start)).or_else(|| plain_withdrawal(prose))
}

/// The line of a sentence such as `The bonus issue is put on hold`. Brokers use its verbs of alerts, payouts and much
/// else, so here they count only of the action itself.
pub fn plain_withdrawal(prose: &Prose) -> Option<usize> {
    const CALLED_OFF: &str = "is|stands|hasbeen|willbe|shallbe \
        now|also|being|hereby|therefore|temporarily? treatedas|put|kept|placed? \
        withdrawn|cancelled|postponed|deferred|onhold|inabeyance";

    let tokens = &prose.tokens;
    let (start, _) = places(tokens, CALLED_OFF).find(|&(start, end)| {
        has_the_action_as_subject(tokens, start)
            && is_meant_outright(tokens, start, end)
            && !says_at(tokens, end, "from")
    })?;
    Some(prose.line(start))
}

/// `postponed to 22 September` only moves the action, and `if it is withdrawn` only supposes.
fn is_meant_outright(tokens: &[Token], start: usize, end: usize) -> bool {
    let names_new_day = phrase_end(tokens, end, "to").is_some_and(|day| is_date(tokens, day));
    !names_new_day && !says(within(tokens, statement(tokens, start)), "if")
}

/// Whether the words between the last comma and a verb are only such as `the said bonus issue`.
fn has_the_action_as_subject(tokens: &[Token], verb: usize) -> bool {
    const NOUNS: &str = "issue|bonus|split|dividend|action|merger|demerger|circular|notice";
    const BEFORE_NOUNS: &str = "the|this|above|said|proposed|corporate|rights|stock";

    let whole = statement(tokens, verb);
    let before = within(tokens, whole.start..verb);
    let after_comma = before.rsplit(|word| word.is(",")).next().unwrap_or_default();
    // A clause before `will be` is likely a condition: `Should it fail, the bonus will be withdrawn`.
    let subject = if says_at(tokens, verb, "will|shall") { before } else { after_comma };

    subject.last().is_some_and(|word| word.is(NOUNS))
        && subject.iter().all(|word| word.is(NOUNS) || word.is(BEFORE_NOUNS))
        && !says(within(tokens, whole), "unless|incase")
}

/// Whether the words of calling off at `start` are about the action or its circular.
fn is_about_the_action(tokens: &[Token], start: usize) -> bool {
    const THE_ACTION: &str = "issue|bonus|split|dividend|action";
    const THE_CIRCULAR: &str = "circular|notice";
    let words = within(tokens, statement(tokens, start));

    // `orders are cancelled` is routine.
    if says(words, "order|orders|gtt|gtts") {
        return false;
    }
    if says(words, THE_CIRCULAR) {
        return true;
    }
    if !says(words, THE_ACTION) && !says(words, "exdate|recorddate") {
        return false;
    }

    // The nearest noun before the verb is what is called off. In `after the bonus, the old contracts
    // have been cancelled`, the contracts end and the action stands.
    let nearest_noun = behind(tokens, start, SENTENCE_REACH)
        .find(|word| word.is("contracts|date") || word.is(THE_ACTION) || word.is(THE_CIRCULAR));
    !nearest_noun.is_some_and(|word| word.is("contracts"))
}

/// The line on which the notice says that no adjustment is made.
pub fn denial(prose: &Prose) -> Option<usize> {
    const DENIALS: [&str; 2] = [
        "noadjustment|noadjustments|notbeadjusted|notadjusted",
        "contracts are|will not be? affected",
    ];

    // A bulletin that deducts its dividend may still quote the rule that small ones are not adjusted for.
    let tokens = &prose.tokens;
    let affirms_a_deduction = places(tokens, "deducted|deducting|subtracted|subtracting|reduced")
        .any(|(at, _)| !behind(tokens, at, 2).any(|word| word.is("not")));
    if affirms_a_deduction {
        return None;
    }

    let (at, _) =
        DENIALS.into_iter().flat_map(|words| places(tokens, words)).find(|&(at, _)| {
            // `no adjustment to the lot` denies only a part, and a sentence with `if` only supposes.
            let is_qualified =
                says(within(tokens, sentence(tokens, at)), "lot|quantity|positions|if");
            !is_qualified && !prose.is_aside(at)
        })?;
    Some(prose.line(at))
}
