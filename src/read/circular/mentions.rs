//! Every figure in the prose, with the label that governs it and how firmly it does.

use rust_decimal::Decimal;

use super::candidate::{Candidate, Standing};
use super::sentence::{
    ends_sentence, is_capitalised, month, previous, rupees, starts_line, within,
};
use super::vocabulary::{Age, Label, age_before, age_of, is_in_formula, label_at};
use crate::read::values::tokens::{Token, Value, behind, phrase};

/// How far a figure may stand from its label, or from the figure before it.
const REACH: usize = 28;

#[derive(Debug, Clone, Copy)]
pub struct Mention {
    pub label: Label,
    pub label_at: usize,
    pub age: Option<Age>,
    pub at: usize,
    pub figure: Candidate<Decimal>,
    /// It follows a formula, and may be its last term and not its result.
    pub after_formula: bool,
}

/// A label that is waiting for its figures.
#[derive(Clone, Copy)]
struct Open {
    label: Label,
    at: usize,
    age: Option<Age>,
    /// Where the label, or the last figure after it, ends.
    end: usize,
    /// Its place in the list of mentions, once the label has a figure of its own.
    answer: Option<usize>,
}

pub fn gather(tokens: &[Token]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    // In `new lot = old lot × factor` the new lot is the subject, and the others are terms.
    let (mut subject, mut term): (Option<Open>, Option<Open>) = (None, None);
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        if let Some((label, end)) = label_at(tokens, at) {
            let open = Open { label, at, age: age_before(tokens, at), end, answer: None };
            if is_in_formula(tokens, at) {
                term = Some(open);
            } else {
                (subject, term) = (Some(open), None);
            }
            at = end;
            continue;
        }
        if token.is(".") && ends_sentence(tokens, at) {
            (subject, term) = (None, None);
        } else if let Some(value) = token.number() {
            let figure = Candidate { value, line: token.line, standing: Standing::Loose };
            match (term.as_mut(), subject.as_mut()) {
                (Some(term), subject) => {
                    note_in_formula(tokens, at, figure, term, subject, &mut mentions)
                }
                (None, Some(subject)) => note(tokens, at, figure, subject, &mut mentions),
                (None, None) => {}
            }
        }
        at += 1;
    }
    mentions
}

fn note(
    tokens: &[Token],
    at: usize,
    mut figure: Candidate<Decimal>,
    open: &mut Open,
    mentions: &mut Vec<Mention>,
) {
    let gap = within(tokens, open.end..at);
    if gap.len() > REACH {
        return;
    }
    let is_size = matches!(open.label, Label::Lot | Label::Limit);

    let fits = has_the_unit(tokens, at, open.label, figure.value);
    let is_aged = age_in(gap).is_some() || (open.age.is_some() && open.answer.is_none());
    let trailing = age_after(tokens, at).filter(|_| is_size && !is_aged);
    let own_age = age_in(gap).or(trailing.map(|(age, _)| age));
    let mut age = own_age.or(open.age).or(future_tense(gap));
    let mut is_stated = fits && is_tied(tokens, at, gap);
    if is_operand(tokens, at, open.end) {
        (is_stated, age) = (false, None);
    } else if let Some(first) = open.answer.and_then(|answer| mentions.get_mut(answer)) {
        let later_age = own_age.or(future_tense(gap));
        let is_change =
            own_age == Some(Age::New) && gap.len() <= 3 && !is_for_an_expiry(tokens, at, gap);
        if is_stated && later_age == Some(Age::New) && (first.age.is_none() || is_change) {
            first.age = Some(Age::Old);
        }
        let is_next_cell = first.at + 1 == at && !starts_line(tokens, at) && trailing.is_none();
        let is_other_age = later_age.is_some() && later_age != first.age;
        let has_two = is_size || open.label == Label::FaceValue;
        let is_by_expiry = is_size && is_for_an_expiry(tokens, at, gap);
        is_stated &= has_two && (is_other_age || is_next_cell || is_by_expiry);
        age = if is_next_cell { None } else { later_age.or(open.age).or(first.age) };
    } else if gap.iter().any(|token| token.is(";")) || is_under_another_label(tokens, at, gap) {
        is_stated = false;
    }
    if is_stated {
        figure.standing = Standing::Stated;
        open.answer = Some(mentions.len());
    }
    open.end = trailing.map_or(at + 1, |(_, end)| end);
    mentions.push(Mention {
        label: open.label,
        label_at: open.at,
        age,
        at,
        figure,
        after_formula: false,
    });
}

/// A figure after a formula's term may be that term's value, or the result.
fn note_in_formula(
    tokens: &[Token],
    at: usize,
    figure: Candidate<Decimal>,
    term: &mut Open,
    subject: Option<&mut Open>,
    mentions: &mut Vec<Mention>,
) {
    if at - term.end > REACH {
        return;
    }
    let is_term = is_operand(tokens, at, term.end);
    let follows = |words| !is_term && tie(tokens, at).is_some_and(|token| token.is(words));
    let is_result = follows("=|to") || (term.label == Label::Factor && follows("-|:|is|be"));
    if term.label == Label::Factor {
        // No price or lot has so many decimals.
        let standing = if figure.value.scale() > 3 && figure.value < Decimal::TEN {
            Standing::Stated
        } else {
            Standing::Loose
        };
        let figure = Candidate { standing, ..figure };
        mentions.push(Mention {
            label: term.label,
            label_at: term.at,
            age: None,
            at,
            figure,
            after_formula: true,
        });
    } else if !is_result || subject.is_none() {
        note(tokens, at, figure, term, mentions);
    }
    if let Some(subject) = subject {
        let is_stated = is_result && subject.answer.is_none();
        let figure = Candidate {
            standing: if is_stated { Standing::Stated } else { Standing::Loose },
            ..figure
        };
        let age = if is_stated { subject.age.or(Some(Age::New)) } else { None };
        mentions.push(Mention {
            label: subject.label,
            label_at: subject.at,
            age,
            at,
            figure,
            after_formula: true,
        });
    }
}

/// A lot is not in rupees, and a price is not a number of shares.
fn has_the_unit(tokens: &[Token], at: usize, label: Label, value: Decimal) -> bool {
    let is_money = rupees(tokens, at).is_some();
    let opens_another_line =
        starts_line(tokens, at + 1) && tokens.get(at + 1).is_some_and(is_capitalised);
    let counts_shares = !opens_another_line
        && phrase(tokens, at + 1, "new? fully? paid? -? up? equity? share|shares").is_some();
    match label {
        Label::Lot | Label::Limit => value.is_integer() && !is_money,
        Label::Factor => !is_money && !counts_shares,
        _ => is_money || !counts_shares,
    }
}

/// The word or mark that leads up to a figure.
fn tie<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    behind(tokens, at, 6).find(|token| !token.is_currency() && !token.is(".|,|(|*"))
}

/// Whether a figure is given as the label's value: straight after it, after a word such as "is", or on its row.
fn is_tied(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    const CONNECTORS: &str = ":|=|-|@|>|→|is|are|be|of|to|as|at|e|from|becomes|become|remains|remain|was|being|viz|size|)";
    let Some(tie) = tie(gap, gap.len()) else { return true };
    let on_its_row = tokens.get(at).is_some_and(|figure| figure.line == tie.line)
        && matches!(tie.value, Value::Word | Value::Date(_))
        && !tie
            .is("in|on|by|for|within|than|about|over|under|upto|every|hold|holds|have|has|the|a");
    tie.is(CONNECTORS) || on_its_row
}

/// Whether a figure's line is about something else: it has a label of its own, as in `Helpdesk : 5`, or the label
/// above was answered in words, as in `Lot : to be announced`.
fn is_under_another_label(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    let start = at - gap.len();
    let opens_item = |&place: &usize| {
        starts_line(tokens, place)
            && tokens.get(place).is_some_and(|word| is_capitalised(word) && !word.is_currency())
    };
    let Some(item) = (start..at).rfind(opens_item) else { return false };
    let (above, own) = (within(tokens, start..item), within(tokens, item..at));
    let was_answered = above.len() > 1 && above.first().is_some_and(|mark| mark.is(":"));
    let is_label = own.iter().any(|token| token.is(":|-"));
    (was_answered || is_label) && age_in(own).is_none() && !is_for_an_expiry(tokens, at, own)
}

/// Whether a figure is a term of a sum, and not its result.
fn is_operand(tokens: &[Token], at: usize, label_end: usize) -> bool {
    const OPERATORS: &str = "×|x|*|÷|/|+";
    let is_figure = |place: usize| {
        phrase(tokens, place, "rs|re|₹? .?")
            .and_then(|at| tokens.get(at))
            .is_some_and(|token| token.number().is_some())
    };
    let left = at
        - behind(tokens, at, 3).take_while(|token| token.is_currency() || token.is(".|(")).count();
    let after_figure = left >= 2 && is_figure(left - 2) && !starts_line(tokens, left - 1);
    let on_left = previous(tokens, left).is_some_and(|mark| {
        (mark.is(OPERATORS) && (after_figure || left > label_end + 1))
            || (mark.is("-") && after_figure)
    });
    let right =
        phrase(tokens, at + 1, "/ -").or_else(|| phrase(tokens, at + 1, ")?")).unwrap_or(at + 1);
    let on_right = match tokens.get(right..right + 2) {
        Some([mark, next]) if mark.is(OPERATORS) => {
            !starts_line(tokens, right)
                && mark.line == next.line
                && !next.is("-|share|sh|equity|=|.|,")
        }
        Some([mark, _]) if mark.is("-") => !starts_line(tokens, right) && is_figure(right + 1),
        _ => false,
    };
    on_left || on_right
}

/// The age that the words just before a figure give it.
fn age_in(gap: &[Token]) -> Option<Age> {
    match tie(gap, gap.len()) {
        Some(word)
            if word.is("to|into|>|→")
                && !gap.iter().any(|token| token.is("equal|compared|prior")) =>
        {
            Some(Age::New)
        }
        Some(word) if word.is("from|compared") => Some(Age::Old),
        _ if gap.iter().any(|token| token.is("compared")) => Some(Age::Old),
        // `for existing contracts` says nothing of the lot's age.
        _ => (0..gap.len())
            .rev()
            .filter(|&at| {
                phrase(
                    gap,
                    at + 1,
                    "and|contracts|contract|positions|futures|options|series|expiries|lots|strikes",
                )
                .is_none()
            })
            .find_map(|at| age_of(gap.get(at)?)),
    }
}

/// The age in `500 (existing)`, and where its bracket ends.
fn age_after(tokens: &[Token], at: usize) -> Option<(Age, usize)> {
    let word = phrase(tokens, at + 1, "shares? (")?;
    age_of(tokens.get(word)?).zip(phrase(tokens, word + 1, ")"))
}

fn future_tense(gap: &[Token]) -> Option<Age> {
    gap.iter().any(|token| token.is("will|shall|would")).then_some(Age::New)
}

fn is_for_an_expiry(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    let names_one = |token: &Token| {
        month(token).is_some() || token.is("expiry|expiries|expiring|series|month|months")
    };
    let leads_to_one = phrase(tokens, at + 1, "shares|units? for|in|(|from")
        .is_some_and(|end| within(tokens, end..end + 4).iter().any(names_one));
    leads_to_one || gap.iter().any(|token| names_one(token) || token.date().is_some())
}
