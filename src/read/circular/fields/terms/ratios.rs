//! Ratios in a circular's prose, in figures or in words, and the kind of action that each belongs to.

use rust_decimal::Decimal;

use crate::model::{ActionKind, Ratio};
use crate::read::circular::candidate::{Candidate, Standing, distinct};
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{previous, rupees, says_at, sentence, within};
use crate::read::values::tokens::{Token, TokenValue, behind, phrase_end, places};

/// How far a term may stand from the word that names its kind.
pub const REACH: usize = 70;
/// How far `1 for 3` may stand from that word, on either side.
const REACH_OF_SHORT_FORM: usize = 6;
/// How far a number may stand before that word, as in `1 (one) fully paid bonus share`.
const REACH_OVER_FILLERS: usize = 8;
/// How far the word `shares` may stand after its number.
const REACH_OF_SHARES: usize = 14;

/// A ratio, its place, and the kind of action that the words around it name.
#[derive(Clone, Copy)]
pub struct PlacedRatio {
    pub ratio: Ratio,
    pub at: usize,
    pub kind: Option<ActionKind>,
}

pub type RatioCandidate = Candidate<PlacedRatio>;

/// Whether two ratios are one proportion, as `2:4` and `1:2` are.
pub fn is_same(one: &Ratio, other: &Ratio) -> bool {
    one.a() * other.b() == one.b() * other.a()
}

/// Every `1:3`, `one share for every three` and `1 for 3`.
pub fn all(prose: &Prose) -> Vec<RatioCandidate> {
    let tokens = &prose.tokens;
    let mut all: Vec<RatioCandidate> = (0..tokens.len())
        .filter_map(|at| Some(candidate(prose, at, in_figures(tokens, at)?)))
        .collect();

    for (start, end) in places(tokens, "for|against every|each") {
        let Some((at, ratio)) = joined(tokens, start, end) else { continue };
        let mut found = candidate(prose, at, ratio);
        if found.value.kind == Some(ActionKind::Bonus) && is_whole_holding(tokens, at) {
            found.value.ratio = Ratio::new(ratio.a() - ratio.b(), ratio.b()).unwrap_or(ratio);
        }
        all.push(found);
    }

    for at in 0..tokens.len() {
        let Some(ratio) = in_short(tokens, at) else { continue };
        let mut found = candidate(prose, at, ratio);
        // Any two numbers may have `for` between them, so the action must be named close by.
        let near = at.saturating_sub(REACH_OF_SHORT_FORM)..at + REACH_OF_SHORT_FORM + 1;
        if !found.value.kind.is_some_and(|kind| prose.names_within(kind, near)) {
            found.standing = Standing::Loose;
        }
        all.push(found);
    }
    all
}

fn candidate(prose: &Prose, at: usize, ratio: Ratio) -> RatioCandidate {
    prose.given_at(at, PlacedRatio { ratio, at, kind: kind_near(prose, at) })
}

/// `you will hold 3 shares for every 2` counts the old shares too.
fn is_whole_holding(tokens: &[Token], at: usize) -> bool {
    says_at(tokens, at.saturating_sub(2), "will|would hold|have|own")
        && says_at(tokens, at + 1, "shares")
}

/// The different ratios given for a kind, the firmest first.
pub fn of_kind(all: &[RatioCandidate], kind: ActionKind) -> Vec<RatioCandidate> {
    let of_kind = all.iter().copied().filter(|found| found.value.kind == Some(kind));
    distinct(of_kind, |one, other| is_same(&one.ratio, &other.ratio))
}

/// The kind that a place speaks of: one named in the next few words, else one in its sentence, else the last before.
pub fn kind_near(prose: &Prose, at: usize) -> Option<ActionKind> {
    let tokens = &prose.tokens;
    let (before, after) =
        prose.keywords.split_at(prose.keywords.partition_point(|keyword| keyword.at < at));

    // Dividends have no ratio, so one named in between does not take it.
    let mut in_reach = before.iter().rev().take_while(|keyword| at - keyword.at <= REACH);
    let last = in_reach.find(|keyword| keyword.kind != ActionKind::Dividend);

    // In `Bonus ratio : 1:2` the label decides, whatever follows.
    let is_labelled = last.is_some() && behind(tokens, at, 2).any(|token| token.is(":|ratio"));
    if !is_labelled && let Some(next) = after.first() {
        let may_lead_on = last.is_none() || prose.line(next.at) == prose.line(at);
        if may_lead_on && leads_to(tokens, at, next.at) {
            return Some(next.kind);
        }

        let whole = sentence(tokens, at);
        let has_one_before = last.is_some_and(|last| whole.contains(&last.at));
        if !has_one_before && whole.contains(&next.at) && next.kind != ActionKind::Dividend {
            return Some(next.kind);
        }
    }
    last.map(|keyword| keyword.kind)
}

/// Whether only a few fillers part a place from a keyword, as in `1 (one) fully paid bonus share`.
fn leads_to(tokens: &[Token], at: usize, keyword_at: usize) -> bool {
    const FILLERS: &str = "(|)|new|fully|paid|up|-|equity|stock|share|for";

    let mut between = within(tokens, at + 1..keyword_at).iter();
    keyword_at - at <= REACH_OVER_FILLERS
        && between.all(|token| token.is(FILLERS) || whole_number(token).is_some())
}

/// `1:3`
fn in_figures(tokens: &[Token], at: usize) -> Option<Ratio> {
    let TokenValue::Ratio(a, b) = tokens.get(at)?.value else { return None };
    Ratio::new(a, b).ok()
}

/// `1 for 3`, `one-for-one`
fn in_short(tokens: &[Token], at: usize) -> Option<Ratio> {
    let second = phrase_end(tokens, at + 1, "-? for -?")?;
    Ratio::new(count(tokens, at)?, count(tokens, second)?).ok()
}

/// A number in figures, or a small one in words.
fn whole_number(token: &Token) -> Option<Decimal> {
    const WORDS: &str = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
                         sixteen seventeen eighteen nineteen";
    token.number().or_else(|| {
        (1..).zip(WORDS.split(' ')).find(|(_, word)| token.is(word)).map(|(n, _)| n.into())
    })
}

/// The number at a token, unless it is an amount of money or only a piece of a number, as in `twenty five`.
fn count(tokens: &[Token], at: usize) -> Option<Decimal> {
    let token = tokens.get(at)?;
    let number = whole_number(token)?;

    let is_money = rupees(tokens, at).is_some()
        || previous(tokens, at).is_some_and(|word| word.is_currency())
        || says_at(tokens, at + 1, "rupee|rupees|/")
        || says_at(tokens, at.saturating_sub(2), "value of");
    let is_a_piece = token.value == TokenValue::Word
        && within(tokens, at.saturating_sub(2)..at + 2).iter().any(is_large_number);
    (!is_money && !is_a_piece).then_some(number)
}

fn is_large_number(word: &Token) -> bool {
    word.is("twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|hundred|thousand")
}

/// A number of shares, as in `1 (one) new equity share`.
fn shares(tokens: &[Token], at: usize) -> Option<Decimal> {
    let number = count(tokens, at).filter(Decimal::is_integer)?;
    let noun =
        tokens.iter().skip(at + 1).take(REACH_OF_SHARES).find(|token| !describes_shares(token))?;
    // The `(one)` of `1 (one)` only repeats the number.
    let is_repetition = says_at(tokens, at.checked_sub(1)?, "(") && says_at(tokens, at + 1, ")");
    (!is_repetition && noun.is("share|shares")).then_some(number)
}

/// Whether a token may stand between a number and the word `shares`.
fn describes_shares(token: &Token) -> bool {
    const ADJECTIVES: &str = "new|bonus|right|rights|free|extra|additional|more|existing|fully|partly|paid|up|-|equity|ordinary";
    token.is(ADJECTIVES)
        || token.is("(|)|and")
        || is_large_number(token)
        || whole_number(token).is_some()
}

/// The place of the first term, and the ratio, in `1 share for every 3` or `1 share into 5`. The joining
/// words run from `start` to `end`. The first term may also come later: `for every 3 shares, 1 share`.
pub fn joined(tokens: &[Token], start: usize, end: usize) -> Option<(usize, Ratio)> {
    let second = match count(tokens, end) {
        Some(number) => number,
        None if says_at(tokens, end, "existing? equity? share") => Decimal::ONE,
        None => return None,
    };

    let whole = sentence(tokens, start);
    let is_division = says_at(tokens, start, "into");
    let later = if is_division { 0..0 } else { end + 1..whole.end };
    for at in (whole.start..start).rev().chain(later) {
        let first = match shares(tokens, at) {
            Some(number) => number,
            // `each share into five` has no first number. A bonus always has.
            None if is_division && says_at(tokens, at, "each|every existing? equity? share") => {
                Decimal::ONE
            }
            None => continue,
        };
        return Some((at, Ratio::new(first, second).ok()?));
    }
    None
}
