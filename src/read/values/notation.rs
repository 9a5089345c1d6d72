//! The one grammar for actions: what users type, and the free text of exchange action lists.
//!
//! A keyword opens a clause, and the numbers up to the next keyword are its terms. Every word must be
//! known and every number used; anything left over makes the text unclear.

use std::collections::HashSet;
use std::sync::LazyLock;

use compact_str::CompactString;
use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::number;
use super::tokens::{self, Token, Value};
use crate::model::text::quoted;
use crate::model::{Action, Invalid, Kind, Part, Price, Ratio, Reading};

/// Words for things whose adjustment is not known, and which must never pass for an equity action.
pub const NOT_EQUITY: &str = "preference|pref|ncrps|ccps|ocrps|crps|rps|ncd|ncds|debenture|debentures|warrant|warrants|reduction";

/// Words that name an event which adjusts nothing.
const HARMLESS: &str = "meeting meetingagm agm egm buyback buy closure closing interest redemption distribution voting ballot registrar none";

/// Words that say nothing about the terms. Longer ones are recognised with a typing error in them.
const FILLER: &str = "annual general annualgeneral extra ordinary extraordinary adjourned book back payment income \
    invit reit postal change transfer agent shareholders interim final special additional one time first second third \
    per share shares equity each face value fully partly paid up issue ratio stock split sub division subdivision from frm to into of for \
    every held and plus at in the on with rupee rupees inr rs re premium prem prm par price including pursuant scheme \
    composite nature arrangement reconstruction purpose revised updated date dates record start end rate \
    int fin spl fv sh eq pr pe er bc dt rev de st nd rd th r e s a g m";

/// The kind that a keyword at this place names, and where the keyword ends.
pub fn keyword(tokens: &[Token], at: usize) -> Option<(Kind, usize)> {
    const KEYWORDS: [(Kind, &[&str]); 7] = [
        (Kind::Bonus, &["bonus"]),
        (Kind::Consolidation, &["consolidation", "reversesplit", "reversestocksplit"]),
        (Kind::Split, &["split", "splt", "fvsplt", "splitting", "subdivision", "subdivided"]),
        (Kind::Rights, &["rights", "right", "rghts", "rhts"]),
        (Kind::Dividend, &["dividend", "dividends", "div", "intdiv", "findiv", "spldiv"]),
        (Kind::Demerger, &["demerger", "demerged", "spinoff"]),
        (Kind::Merger, &["merger", "amalgamation"]),
    ];
    let rest = tokens.get(at..)?;
    let initial = rest.first()?.text.bytes().next()?.to_ascii_lowercase();

    for (kind, words) in KEYWORDS {
        let mut alike = words.iter().filter(|word| word.as_bytes().first() == Some(&initial));
        if let Some(length) = alike.find_map(|word| tokens::spelling(rest, word)) {
            return Some((kind, at + length));
        }
    }
    None
}

fn resembles(word: &str, known: &str) -> bool {
    let slips = match word.len().min(known.len()) {
        0..4 => 0,
        4..7 => 1,
        _ => 2,
    };
    // A slip changes at most two of the letters that a word has, which rules out most words cheaply.
    let letters = |text: &str| text.bytes().fold(0_u32, |seen, byte| seen | 1 << (byte % 32));
    word.len().abs_diff(known.len()) <= slips
        && (!word.is_ascii() || (letters(word) ^ letters(known)).count_ones() as usize <= 2 * slips)
        && (word == known || strsim::osa_distance(word, known) <= slips)
}

static HARMLESS_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| HARMLESS.split(' ').collect());
static FILLER_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| FILLER.split(' ').collect());

static PLAIN_WORDS: LazyLock<HashSet<&str, RandomState>> =
    LazyLock::new(|| FILLER.split(' ').chain(HARMLESS.split(' ')).chain(["factor"]).collect());

fn is_among(word: &str, words: &[&str]) -> bool {
    words.contains(&word) || words.iter().any(|known| resembles(word, known))
}

/// A keyword with the tokens up to the next one.
struct Clause<'t, 'a> {
    kind: Option<Kind>,
    tokens: &'t [Token<'a>],
    /// It is named as a share of the clause before it.
    included: bool,
}

fn clauses<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<Clause<'t, 'a>> {
    let mut clauses: Vec<Clause> = Vec::new();
    let (mut kind, mut start, mut at, mut included) = (None, 0, 0, false);
    loop {
        let word = tokens.get(at).map(Token::lowercase);
        let mistyped =
            word.as_ref().filter(|word| word.ends_with("dividend") || resembles(word, "dividend"));
        let found = keyword(tokens, at).or(mistyped.map(|_| (Kind::Dividend, at + 1)));
        let body = tokens.get(start..at).unwrap_or_default();
        let has_terms =
            body.iter().any(|token| matches!(token.value, Value::Number(_) | Value::Ratio(..)));
        // `Split (Sub-Division)` says one thing twice.
        let repeats = found
            .is_some_and(|(next, _)| Some(next) == kind && next != Kind::Dividend && !has_terms);
        if word.is_none() || (found.is_some() && !repeats) {
            clauses.push(Clause { kind, tokens: body, included });
            let Some((next, end)) = found else { return clauses };
            (kind, start, included) =
                (Some(next), end, body.iter().any(|token| token.is("including")));
        }
        at = found.map_or(at + 1, |(_, end)| end);
    }
}

#[derive(Clone, Copy)]
enum Term {
    Amount(Decimal),
    Premium(Decimal),
    Ratio(Ratio),
}

impl Clause<'_, '_> {
    fn terms(&self) -> Result<Vec<Term>, Invalid> {
        let (mut terms, mut premium) = (Vec::new(), false);
        let near = |at: usize, offset: isize| {
            at.checked_add_signed(offset).and_then(|at| self.tokens.get(at))
        };
        for (at, token) in self.tokens.iter().enumerate() {
            let doubt = |what: &str| Err(Invalid(format!("{} {what}", quoted(token.text))));
            let (before, after) = (near(at, -1), near(at, 1).filter(|next| next.glued));
            let signed =
                at == 1 && token.glued && before.is_some_and(|mark| mark.is("-") && !mark.glued);
            let loose_point = token.glued && before.is_some_and(|mark| mark.is(".") && !mark.glued);
            let padded = token.text.starts_with('0')
                && (token.text.len() > 2 || before.is_some_and(|mark| mark.is(".")));
            match token.value {
                Value::Number(_) | Value::Ratio(..)
                    if signed && near(at, 1).is_none_or(|next| next.is("+|@")) =>
                {
                    return doubt("has a minus sign: terms are above zero");
                }
                Value::Number(_) if after.is_some_and(|next| next.is("st|nd|rd|th")) => {}
                Value::Number(n) if loose_point && at == 1 && n.scale() == 0 => {
                    terms.push(Term::Amount(number::decimal(
                        &format!(".{}", token.text),
                        number::Mark::Point,
                    )?));
                }
                Value::Number(n)
                    if loose_point || (padded && n >= Decimal::ONE && n.scale() == 0) =>
                {
                    return doubt("may have lost or misplaced its decimal point");
                }
                Value::Number(b)
                    if before.is_some_and(|word| word.is("for"))
                        && matches!(terms.last(), Some(Term::Amount(_))) =>
                {
                    if let Some(Term::Amount(a)) = terms.pop() {
                        terms.push(Term::Ratio(Ratio::new(a, b)?));
                    }
                }
                Value::Number(n)
                    if premium || near(at, 1).is_some_and(|next| next.is("premium")) =>
                {
                    terms.push(Term::Premium(n))
                }
                Value::Number(n) => terms.push(Term::Amount(n)),
                Value::Ratio(a, b) => {
                    terms.push(Term::Ratio(Ratio::new(a, b)?));
                    premium = false;
                }
                Value::Word if token.is("par") && self.kind == Some(Kind::Rights) => {
                    terms.push(Term::Premium(Decimal::ZERO))
                }
                Value::Word => {
                    premium |= token.is("prm|prem") || resembles(&token.lowercase(), "premium")
                }
                Value::Huge => return doubt("is too large a number"),
                Value::Date(_) => return doubt("is a date: give it as the ex-date"),
                Value::Mark('%') => {
                    return Err(Invalid(
                        "a percentage is not enough: give rupees a share".to_owned(),
                    ));
                }
                Value::Mark('$' | '€' | '£') => return doubt("is not rupees"),
                Value::Mark(_) => {}
            }
        }
        Ok(terms)
    }

    fn parts(
        &self,
        face_value: Option<Price>,
        caveat: &mut Option<String>,
    ) -> Result<Vec<Part>, Invalid> {
        let terms = self.terms()?;
        let Some(kind) = self.kind else {
            let stray = Invalid(
                "a number stands before any action: start with the kind, as in bonus 1:3"
                    .to_owned(),
            );
            return if terms.is_empty() { Ok(Vec::new()) } else { Err(stray) };
        };
        let is_by_factor = self.tokens.iter().any(|token| token.is("factor"));
        let part = match (kind, terms.as_slice()) {
            _ if is_by_factor
                && self
                    .tokens
                    .iter()
                    .any(|token| token.text.len() > 1 && token.text.contains(',')) =>
            {
                return Err(Invalid(
                    "a factor has no comma: write it with a point, as in bonus factor 1.3333"
                        .to_owned(),
                ));
            }
            (_, &[Term::Amount(factor)]) if is_by_factor => Part::Factor(kind, factor),
            _ if is_by_factor => {
                return Err(Invalid(
                    "give either the terms or the factor, as in rights factor 0.990610".to_owned(),
                ));
            }
            (Kind::Bonus, &[Term::Ratio(ratio)]) => Part::Bonus(ratio),
            (Kind::Split, &[Term::Ratio(ratio)]) => Part::Split(ratio),
            (Kind::Split, &[Term::Amount(a), Term::Amount(b)]) => Part::Split(Ratio::new(a, b)?),
            (Kind::Consolidation, &[Term::Ratio(ratio)]) => Part::Consolidation(ratio),
            (Kind::Consolidation, &[Term::Amount(a), Term::Amount(b)]) => {
                Part::Consolidation(Ratio::new(a, b)?)
            }
            (Kind::Dividend, &[Term::Amount(_)]) if self.included => return Ok(Vec::new()),
            (Kind::Dividend, &[Term::Amount(amount)]) => Part::Dividend(Price::new(amount)?),
            (Kind::Merger, []) => Part::Merger,
            (Kind::Demerger, []) => Part::Demerger,
            (Kind::Rights, [_, ..]) => return tranches(&terms, face_value, caveat),
            _ => return Err(malformed(kind, terms.is_empty())),
        };
        Ok(vec![part])
    }
}

fn malformed(kind: Kind, bare: bool) -> Invalid {
    let what = if bare { "has no terms" } else { "has terms that do not fit it" };
    Invalid(format!("the {} {what}: write it like {}", kind.name(), kind.example()))
}

fn tranches(
    terms: &[Term],
    face_value: Option<Price>,
    caveat: &mut Option<String>,
) -> Result<Vec<Part>, Invalid> {
    let tranche = |terms: &[Term]| match (terms, face_value) {
        (&[Term::Ratio(ratio)], _) | (&[Term::Ratio(ratio), Term::Premium(_)], None) => {
            Ok(Part::Rights(ratio, None))
        }
        (&[Term::Ratio(ratio), Term::Amount(price)], _) => {
            Ok(Part::Rights(ratio, Some(Price::new(price)?)))
        }
        (&[Term::Ratio(ratio), Term::Premium(premium)], Some(face)) => {
            *caveat = Some(format!(
                "The issue price is the list's premium plus its face value, {face}, which is today's and may not be \
                 the ex-date's: check it against the offer."
            ));
            Ok(Part::Rights(ratio, Some(Price::new(premium.saturating_add(face.value()))?)))
        }
        _ => Err(malformed(Kind::Rights, false)),
    };
    terms.chunk_by(|_, next| !matches!(next, Term::Ratio(_))).map(tranche).collect()
}

fn unknown_word(word: &str) -> Invalid {
    let meant = Kind::ALL
        .into_iter()
        .find(|kind| resembles(word, kind.name()) || kind.name().starts_with(word));
    Invalid(match meant {
        Some(kind) => format!("{} is not known: did you mean {}?", quoted(word), kind.example()),
        None => format!(
            "{} is not known: use bonus, split, consolidation, rights, dividend, merger or demerger",
            quoted(word)
        ),
    })
}

/// A lone digit that runs into a long word is a slip of the finger, as in `9purpose` for `(purpose`.
/// Were it a term after all, its clause would lack one and be unclear.
fn without_stray_digits(text: &str) -> String {
    let is_stray = |at: usize| {
        let (before, after) =
            (text.get(..at).unwrap_or_default(), text.get(at + 1..).unwrap_or_default());
        let alone = !before.ends_with(|c: char| c.is_ascii_digit() || ".,:".contains(c));
        alone && after.bytes().take_while(u8::is_ascii_alphabetic).take(7).count() == 7
    };
    text.char_indices()
        .filter(|&(at, c)| !(c.is_ascii_digit() && is_stray(at)))
        .map(|(_, c)| c)
        .collect()
}

/// The words other than keywords, in lower case. One that is not known makes the text unclear.
fn known_words(clauses: &[Clause]) -> Result<Vec<CompactString>, Invalid> {
    let tokens = clauses.iter().flat_map(|clause| clause.tokens);
    let (mut words, mut unknown) = (Vec::new(), None);

    for token in tokens.filter(|token| token.value == Value::Word) {
        let word = token.lowercase();
        if !PLAIN_WORDS.contains(word.as_str()) {
            if token.is(NOT_EQUITY) {
                return Err(Invalid(format!(
                    "{} is not a plain equity action, and its adjustment is not known",
                    quoted(token.text)
                )));
            }
            if !is_among(&word, &FILLER_WORDS) && !is_among(&word, &HARMLESS_WORDS) {
                unknown.get_or_insert_with(|| unknown_word(&word));
            }
        }
        words.push(word);
    }
    unknown.map_or(Ok(words), Err)
}

/// Whether a text without terms is about a meeting or the like, and hides no dividend or scheme.
fn is_harmless(tokens: &[Token], words: &[CompactString]) -> bool {
    const OF_AN_ACTION: [&str; 5] = ["de", "interim", "final", "special", "scheme"];
    let names_one = words.iter().any(|word| is_among(word, &HARMLESS_WORDS))
        || tokens::places(tokens, "a|e . g . m").next().is_some();
    names_one && !words.iter().any(|word| is_among(word, &OF_AN_ACTION))
}

fn reading(text: &str, face_value: Option<Price>) -> Result<Reading, Invalid> {
    let text = without_stray_digits(text);
    let tokens = tokens::split(&text);
    let clauses = clauses(&tokens);
    let words = known_words(&clauses)?;

    let (mut parts, mut caveat) = (Vec::new(), None);
    for clause in &clauses {
        parts.extend(clause.parts(face_value, &mut caveat)?);
    }
    if words.iter().any(|word| resembles(word, "arrangement")) && !parts.contains(&Part::Demerger) {
        return Err(Invalid(
            "a scheme of arrangement may be a merger, a demerger or neither: see the circular"
                .to_owned(),
        ));
    }
    if parts.is_empty() && is_harmless(&tokens, &words) {
        return Ok(Reading::Nothing);
    }
    Ok(Reading::Action(Action::new(parts)?, caveat))
}

/// Reads an action list's text. The face value turns a rights premium into a price.
pub fn read(text: &str, face_value: Option<Price>) -> Reading {
    reading(text, face_value).unwrap_or_else(|why| Reading::Unclear(why.0))
}

/// Reads an action that a user gave.
pub fn action(text: &str) -> Result<Action, Invalid> {
    match reading(text, None)? {
        Reading::Action(action, _) => Ok(action),
        _ => Err(Invalid(format!(
            "{} adjusts no contract: strikes, lot and limit stay as they are",
            quoted(text.trim())
        ))),
    }
}

/// What tells two dividends of one amount from one that is stated twice. A final dividend is a plain one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DividendSort {
    Plain,
    Interim,
    Special,
}

/// The sort of each dividend that a text gives, in its order, by the words that lead up to its amount.
pub fn dividend_sorts(text: &str) -> Vec<DividendSort> {
    let text = without_stray_digits(text);
    let tokens = tokens::split(&text);
    let clauses = clauses(&tokens);
    let amounts =
        clauses.iter().filter(|clause| clause.kind == Some(Kind::Dividend) && !clause.included);
    let (mut sorts, mut rest) = (Vec::new(), tokens.as_slice());
    for clause in amounts {
        let amount = clause.tokens.iter().rfind(|token| token.number().is_some());
        let end =
            rest.iter().position(|token| amount.is_some_and(|amount| std::ptr::eq(token, amount)));
        let (lead, after) = rest.split_at(end.unwrap_or(0));
        // What follows the last amount, as in `Rs 2 (Special)`, can only be about it.
        let is_last = after.iter().skip(1).all(|token| token.number().is_none());
        sorts.push(sort_named_in(if is_last { rest } else { lead }));
        rest = after;
    }
    sorts
}

fn sort_named_in(tokens: &[Token]) -> DividendSort {
    let says = |words: &[&str]| tokens.iter().any(|token| is_among(&token.lowercase(), words));
    if says(&["special", "spl", "spldiv", "specialdividend"]) {
        DividendSort::Special
    } else if says(&["interim", "int", "intdiv", "interimdividend"]) {
        DividendSort::Interim
    } else {
        DividendSort::Plain
    }
}
