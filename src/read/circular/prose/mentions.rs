//! Every figure in the prose, with the label that governs it and how firmly it does.

use rust_decimal::Decimal;

use crate::read::circular::candidate::{Candidate, Standing};
use crate::read::circular::text::sentence::{
    ends_sentence, is_number, month, previous, rupees, says_at, starts_line,
    starts_line_with_capital, within,
};
use crate::read::circular::text::vocabulary::{
    Age, FOR_AN_EXPIRY, Label, age_before, age_of, is_in_formula, label_at,
};
use crate::read::values::tokens::{Token, TokenValue, behind, phrase_end};

/// How far a figure may stand from its label, or from the figure before it.
const REACH: usize = 28;
/// No price or lot has so many decimals.
const DECIMALS_OF_A_FACTOR: u32 = 4;
/// The two figures of a change, such as `75 shares to 150`, have at most so many tokens between them.
const LONGEST_CHANGE: usize = 3;
/// So many tokens before a figure are searched for the word that leads up to it.
const REACH_OF_CONNECTOR: usize = 6;
const OPERATORS: &str = "×|x|*|÷|/|+";

/// A figure, as one label claims it. In a formula, two labels may claim the same figure.
#[derive(Debug, Clone, Copy)]
pub struct Mention {
    pub label: Label,
    pub label_at: usize,
    pub age: Option<Age>,
    pub at: usize,
    pub figure: Candidate<Decimal>,
    /// Whether the figure follows a formula, and may be its last term and not its result.
    pub after_formula: bool,
}

/// A label that is waiting for its figures.
#[derive(Clone, Copy)]
struct OpenLabel {
    label: Label,
    at: usize,
    age: Option<Age>,
    /// Where the label, or the last figure after it, ends.
    end: usize,
    /// The index among the mentions of the last figure that is stated under the label.
    last_stated: Option<usize>,
}

impl OpenLabel {
    fn claim(&self, at: usize, figure: Candidate<Decimal>, age: Option<Age>) -> Mention {
        Mention { label: self.label, label_at: self.at, age, at, figure, after_formula: false }
    }
}

/// Walks the text, and gives each figure to the last label before it in its sentence.
pub fn gather(tokens: &[Token]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    // In `new lot = old lot × factor` the new lot is the subject, and the others are terms.
    let mut subject: Option<OpenLabel> = None;
    let mut term: Option<OpenLabel> = None;
    let mut at = 0;

    while let Some(token) = tokens.get(at) {
        if let Some((label, end)) = label_at(tokens, at) {
            let open = OpenLabel { label, at, age: age_before(tokens, at), end, last_stated: None };
            if is_in_formula(tokens, at) {
                term = Some(open);
            } else {
                subject = Some(open);
                term = None;
            }
            at = end;
            continue;
        }

        if token.is(".") && ends_sentence(tokens, at) {
            subject = None;
            term = None;
        } else if let Some(value) = token.number() {
            let figure = Candidate { value, line: token.line, standing: Standing::Loose };
            if let Some(term) = &mut term {
                note_in_formula(tokens, at, figure, term, subject.as_ref(), &mut mentions);
            } else if let Some(subject) = &mut subject {
                note(tokens, at, figure, subject, &mut mentions);
            }
        }
        at += 1;
    }
    mentions
}

/// Notes a figure under the label before it, and decides its age and whether it is stated.
fn note(
    tokens: &[Token],
    at: usize,
    mut figure: Candidate<Decimal>,
    open: &mut OpenLabel,
    mentions: &mut Vec<Mention>,
) {
    // Here and below, the `gap` is the words between a figure and its label, or the figure before it.
    let gap = within(tokens, open.end..at);
    if gap.len() > REACH {
        return;
    }

    // The age comes from the figure's own words, else from its label's, else from the tense.
    let is_size = open.label.is_size();
    let age_in_gap = age_in(gap);
    let has_age = age_in_gap.is_some() || (open.age.is_some() && open.last_stated.is_none());
    let bracket = if is_size && !has_age { age_in_brackets(tokens, at) } else { None };
    let own_age = age_in_gap.or(bracket.map(|(age, _)| age));
    let mut age = own_age.or(open.age).or(future_tense(gap));

    let mut is_stated =
        has_the_unit(tokens, at, open.label, figure.value) && is_tied(tokens, at, gap);
    if is_operand(tokens, at, open.end) {
        // The 500 of `lot = 500 × 2` is not the label's value.
        is_stated = false;
        age = None;
    } else if let Some(earlier) = open.last_stated.and_then(|index| mentions.get_mut(index)) {
        // The label has a figure already. In `75 to 150`, the second shows that the first is the old one.
        let later_age = own_age.or(future_tense(gap));
        let is_change = own_age == Some(Age::New)
            && gap.len() <= LONGEST_CHANGE
            && !is_for_an_expiry(tokens, at, gap);
        if is_stated && later_age == Some(Age::New) && (earlier.age.is_none() || is_change) {
            earlier.age = Some(Age::Old);
        }

        // Only a size or a face value has a second figure: of the other age, in the next cell, or
        // for another expiry.
        let may_have_two = is_size || open.label == Label::FaceValue;
        let is_other_age = later_age.is_some() && later_age != earlier.age;
        let is_next_cell = earlier.at + 1 == at && !starts_line(tokens, at) && bracket.is_none();
        let is_by_expiry = is_size && is_for_an_expiry(tokens, at, gap);
        is_stated &= may_have_two && (is_other_age || is_next_cell || is_by_expiry);
        age = if is_next_cell { None } else { later_age.or(open.age).or(earlier.age) };
    } else if gap.iter().any(|token| token.is(";")) || is_under_another_label(tokens, at, gap) {
        is_stated = false;
    }

    if is_stated {
        figure.standing = Standing::Stated;
        open.last_stated = Some(mentions.len());
    }
    open.end = bracket.map_or(at + 1, |(_, end)| end);
    mentions.push(open.claim(at, figure, age));
}

/// A figure after a formula's term may be that term's value, or the result, so both labels claim it.
fn note_in_formula(
    tokens: &[Token],
    at: usize,
    figure: Candidate<Decimal>,
    term: &mut OpenLabel,
    subject: Option<&OpenLabel>,
    mentions: &mut Vec<Mention>,
) {
    if at - term.end > REACH {
        return;
    }
    let is_result = is_result_of_formula(tokens, at, term);
    let stated = Candidate { standing: Standing::Stated, ..figure };

    if term.label == Label::Factor {
        let is_plainly_a_factor =
            figure.value.scale() >= DECIMALS_OF_A_FACTOR && figure.value < Decimal::TEN;
        let factor = if is_plainly_a_factor { stated } else { figure };
        mentions.push(Mention { after_formula: true, ..term.claim(at, factor, None) });
    } else if !is_result || subject.is_none() {
        note(tokens, at, figure, term, mentions);
    }

    if let Some(subject) = subject {
        let mention = if is_result && subject.last_stated.is_none() {
            subject.claim(at, stated, subject.age.or(Some(Age::New)))
        } else {
            subject.claim(at, figure, None)
        };
        mentions.push(Mention { after_formula: true, ..mention });
    }
}

/// The 750 of `new lot = old lot × factor = 750`.
fn is_result_of_formula(tokens: &[Token], at: usize, last_term: &OpenLabel) -> bool {
    let Some(word) = connector(tokens, at) else { return false };
    let gives_result =
        word.is("=|to") || (last_term.label == Label::Factor && word.is("-|:|is|be"));
    gives_result && !is_operand(tokens, at, last_term.end)
}

/// Whether a figure's unit suits its label: a lot is not in rupees, and a price is not in shares.
fn has_the_unit(tokens: &[Token], at: usize, label: Label, value: Decimal) -> bool {
    let is_money = rupees(tokens, at).is_some();
    let counts_shares = !starts_line_with_capital(tokens, at + 1)
        && says_at(tokens, at + 1, "new? fully? paid? -? up? equity? share|shares");

    if label.is_size() {
        value.is_integer() && !is_money
    } else if label == Label::Factor {
        !is_money && !counts_shares
    } else {
        is_money || !counts_shares
    }
}

/// The word or mark that leads up to a figure.
fn connector<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    behind(tokens, at, REACH_OF_CONNECTOR)
        .find(|token| !token.is_currency() && !token.is(".|,|(|*"))
}

/// Whether a figure is given as the label's value: straight after it, after a word such as "is", or on its row.
fn is_tied(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    const GIVING_A_VALUE: &str = ":|=|-|@|>|→|is|are|be|of|to|as|at|e|from|becomes|become|remains|remain|was|being|viz|size|)";
    const ONLY_IN_SENTENCES: &str =
        "in|on|by|for|within|than|about|over|under|upto|every|hold|holds|have|has|the|a";

    let Some(word) = connector(gap, gap.len()) else { return true };
    let is_on_its_row = tokens.get(at).is_some_and(|figure| figure.line == word.line)
        && matches!(word.value, TokenValue::Word | TokenValue::Date(_))
        && !word.is(ONLY_IN_SENTENCES);
    word.is(GIVING_A_VALUE) || is_on_its_row
}

/// Whether a figure's line is about something else: it has a label of its own, as in `Helpdesk : 5`, or the label
/// above was answered in words, as in `Lot : to be announced`.
fn is_under_another_label(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    let gap_start = at - gap.len();
    let line_start = (gap_start..at).rfind(|&place| {
        starts_line_with_capital(tokens, place)
            && !tokens.get(place).is_some_and(Token::is_currency)
    });
    let Some(line_start) = line_start else { return false };

    let above = within(tokens, gap_start..line_start);
    let own = within(tokens, line_start..at);
    let was_answered = above.len() > 1 && above.first().is_some_and(|mark| mark.is(":"));
    let has_own_label = own.iter().any(|token| token.is(":|-"));
    (was_answered || has_own_label) && age_in(own).is_none() && !is_for_an_expiry(tokens, at, own)
}

/// Whether a figure is a term of a sum, and not its result.
fn is_operand(tokens: &[Token], at: usize, label_end: usize) -> bool {
    has_operator_before(tokens, at, label_end) || has_operator_after(tokens, at)
}

/// A mark straight after the label, as in `Lot* 500`, is no operator. A dash is a minus only after a figure.
fn has_operator_before(tokens: &[Token], at: usize, label_end: usize) -> bool {
    let signs = behind(tokens, at, 3).take_while(|token| token.is_currency() || token.is(".|("));
    let start = at - signs.count();
    let Some(mark) = previous(tokens, start) else { return false };

    let follows_figure =
        start >= 2 && starts_amount(tokens, start - 2) && !starts_line(tokens, start - 1);
    if mark.is(OPERATORS) {
        follows_figure || start > label_end + 1
    } else {
        mark.is("-") && follows_figure
    }
}

/// The marks in `5/-`, `5/share` and `5*.` are no operators, nor is a bullet on the next line.
fn has_operator_after(tokens: &[Token], at: usize) -> bool {
    let end = phrase_end(tokens, at + 1, "/ -")
        .or_else(|| phrase_end(tokens, at + 1, ")?"))
        .unwrap_or(at + 1);
    let Some([mark, next]) = tokens.get(end..end + 2) else { return false };
    if starts_line(tokens, end) {
        return false;
    }

    if mark.is(OPERATORS) {
        mark.line == next.line && !next.is("-|share|sh|equity|=|.|,")
    } else {
        mark.is("-") && starts_amount(tokens, end + 1)
    }
}

/// Whether a number starts at a place, with or without a currency sign.
fn starts_amount(tokens: &[Token], at: usize) -> bool {
    phrase_end(tokens, at, "rs|re|₹? .?").is_some_and(|number| is_number(tokens, number))
}

/// The age that the words just before a figure give it.
fn age_in(gap: &[Token]) -> Option<Age> {
    // `for existing contracts` says nothing of the lot's age.
    const OTHER_THINGS: &str =
        "and|contracts|contract|positions|futures|options|series|expiries|lots|strikes";

    if let Some(word) = connector(gap, gap.len()) {
        if word.is("to|into|>|→") && !gap.iter().any(|token| token.is("equal|compared|prior")) {
            return Some(Age::New);
        }
        if word.is("from") {
            return Some(Age::Old);
        }
    }
    if gap.iter().any(|token| token.is("compared")) {
        return Some(Age::Old);
    }

    (0..gap.len())
        .rev()
        .filter(|&at| !says_at(gap, at + 1, OTHER_THINGS))
        .find_map(|at| age_of(gap.get(at)?))
}

/// The age in `500 (existing)`, and where its bracket ends.
fn age_in_brackets(tokens: &[Token], at: usize) -> Option<(Age, usize)> {
    let word = phrase_end(tokens, at + 1, "shares? (")?;
    Some((age_of(tokens.get(word)?)?, phrase_end(tokens, word + 1, ")")?))
}

/// In `the lot will be 750`, the tense shows that the figure is the new one.
fn future_tense(gap: &[Token]) -> Option<Age> {
    gap.iter().any(|token| token.is("will|shall|would")).then_some(Age::New)
}

fn is_for_an_expiry(tokens: &[Token], at: usize, gap: &[Token]) -> bool {
    let leads_to_one = phrase_end(tokens, at + 1, FOR_AN_EXPIRY)
        .is_some_and(|end| within(tokens, end..end + 4).iter().any(names_an_expiry));
    leads_to_one || gap.iter().any(|token| names_an_expiry(token) || token.date().is_some())
}

fn names_an_expiry(token: &Token) -> bool {
    month(token).is_some() || token.is("expiry|expiries|expiring|series|month|months")
}
