//! Ratios in a circular's prose, in figures or in words, and the kind of action that each belongs to.

use rust_decimal::Decimal;

use crate::model::{Kind, Ratio};
use crate::read::circular::candidate::{Candidate, MOST_READINGS, Standing};
use crate::read::circular::prose::Prose;
use crate::read::circular::sentence::{previous, rupees, sentence, within};
use crate::read::values::tokens::{Token, Value, behind, phrase, places};

/// How far a term may stand from the word that names its kind.
pub const REACH: usize = 70;

#[derive(Clone, Copy)]
pub struct Given {
    pub at: usize,
    pub kind: Option<Kind>,
    pub ratio: Candidate<Ratio>,
}

pub fn is_same(a: &Ratio, b: &Ratio) -> bool {
    a.a() * b.b() == a.b() * b.a()
}

/// Every `1:3`, `1 for 3` and `one share for every three`.
pub fn all(prose: &Prose) -> Vec<Given> {
    let tokens = &prose.tokens;
    let given =
        |at, ratio| Given { at, kind: kind_near(prose, at), ratio: prose.stated(at, ratio) };
    let mut found: Vec<Given> =
        (0..tokens.len()).filter_map(|at| Some(given(at, in_figures(tokens, at)?))).collect();
    for (start, end) in places(tokens, "for|against every|each") {
        let Some(mut joined) = joined(tokens, start, end).map(|(at, ratio)| given(at, ratio))
        else {
            continue;
        };
        if joined.kind == Some(Kind::Bonus) && is_whole_holding(tokens, joined.at) {
            let after = joined.ratio.value;
            joined.ratio.value = Ratio::new(after.a() - after.b(), after.b()).unwrap_or(after);
        }
        found.push(joined);
    }
    for at in 0..tokens.len() {
        let Some(mut short) = in_short(tokens, at).map(|ratio| given(at, ratio)) else { continue };
        if !short.kind.is_some_and(|kind| prose.names(kind, at.saturating_sub(6)..at + 7)) {
            short.ratio.standing = Standing::Loose;
        }
        found.push(short);
    }
    found
}

/// `you will hold 3 shares for every 2` counts the old shares too.
fn is_whole_holding(tokens: &[Token], at: usize) -> bool {
    phrase(tokens, at.saturating_sub(2), "will|would hold|have|own").is_some()
        && phrase(tokens, at + 1, "shares").is_some()
}

/// The different ratios given for a kind, the firmest first.
pub fn of_kind(all: &[Given], kind: Kind) -> Vec<Given> {
    let mut of_kind: Vec<Given> =
        all.iter().copied().filter(|given| given.kind == Some(kind)).collect();
    of_kind.sort_by_key(|given| std::cmp::Reverse(given.ratio.standing));
    let mut kept: Vec<Given> = Vec::new();
    for given in of_kind {
        if kept.len() < MOST_READINGS
            && !kept.iter().any(|seen| is_same(&seen.ratio.value, &given.ratio.value))
        {
            kept.push(given);
        }
    }
    kept
}

/// The kind that a place speaks of: one named in the next few words, else one in its sentence, else the last before.
pub fn kind_near(prose: &Prose, at: usize) -> Option<Kind> {
    let (before, after) =
        prose.keywords.split_at(prose.keywords.partition_point(|keyword| keyword.at < at));
    let leads_to = |next: usize| {
        let is_filler = |token: &Token| {
            token.is("(|)|new|fully|paid|up|-|equity|stock|share|for")
                || whole_number(token).is_some()
        };
        next - at <= 8 && within(&prose.tokens, at + 1..next).iter().all(is_filler)
    };
    // Dividends have no ratio, so one named in between does not take it.
    let mut near = before.iter().rev().take_while(|last| at - last.at <= REACH);
    let last = near.find(|last| last.kind != Kind::Dividend);
    let labelled = last.is_some() && behind(&prose.tokens, at, 2).any(|token| token.is(":|ratio"));
    let on_its_line = |next: usize| prose.line(next) == prose.line(at) || last.is_none();
    let next = after.first().filter(|next| leads_to(next.at) && on_its_line(next.at) && !labelled);
    let whole = sentence(&prose.tokens, at);
    let has_one_before = last.is_some_and(|last| labelled || whole.contains(&last.at));
    let later = after
        .first()
        .filter(|next| !has_one_before && whole.contains(&next.at) && next.kind != Kind::Dividend);
    next.or(later).or(last).map(|keyword| keyword.kind)
}

/// `1:3`
fn in_figures(tokens: &[Token], at: usize) -> Option<Ratio> {
    let Value::Ratio(a, b) = tokens.get(at)?.value else { return None };
    Ratio::new(a, b).ok()
}

/// `1 for 3`, `one-for-one`
fn in_short(tokens: &[Token], at: usize) -> Option<Ratio> {
    let second = phrase(tokens, at + 1, "-? for -?")?;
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
    let is_word = token.value == Value::Word;
    let is_money = rupees(tokens, at).is_some()
        || previous(tokens, at).is_some_and(|word| word.is_currency())
        || phrase(tokens, at + 1, "rupee|rupees|/").is_some()
        || phrase(tokens, at.saturating_sub(2), "value of").is_some();
    whole_number(token).filter(|_| {
        !(is_money
            || (is_word && within(tokens, at.saturating_sub(2)..at + 2).iter().any(is_large)))
    })
}

fn is_large(word: &Token) -> bool {
    word.is("twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|hundred|thousand")
}

/// A number of shares, as in `1 (one) new equity share`.
fn shares(tokens: &[Token], at: usize) -> Option<Decimal> {
    const ADJECTIVES: &str = "new|bonus|right|rights|free|extra|additional|more|existing|fully|partly|paid|up|-|equity|ordinary";
    let number = count(tokens, at).filter(Decimal::is_integer)?;
    let is_adjective = |token: &&Token| {
        token.is(ADJECTIVES)
            || token.is("(|)|and")
            || is_large(token)
            || whole_number(token).is_some()
    };
    let noun = tokens.iter().skip(at + 1).take(14).find(|token| !is_adjective(token))?;
    let repeats =
        phrase(tokens, at.checked_sub(1)?, "(").is_some() && phrase(tokens, at + 1, ")").is_some();
    (!repeats && noun.is("share|shares")).then_some(number)
}

/// The shares on each side of some joining words: those named before them, or failing that, later on.
pub fn joined(tokens: &[Token], start: usize, end: usize) -> Option<(usize, Ratio)> {
    let second = count(tokens, end)
        .or(phrase(tokens, end, "existing? equity? share").map(|_| Decimal::ONE))?;
    let whole = sentence(tokens, start);
    let is_each = |at: usize| phrase(tokens, at, "each|every existing? equity? share").is_some();
    // `each share into five` has no first number. A bonus always has.
    let is_division = phrase(tokens, start, "into").is_some();
    let first = |at: usize| {
        Some((at, shares(tokens, at).or((is_division && is_each(at)).then_some(Decimal::ONE))?))
    };
    let later = if is_division { 0..0 } else { end + 1..whole.end };
    let (at, first) = (whole.start..start).rev().chain(later).find_map(first)?;
    Some((at, Ratio::new(first, second).ok()?))
}
