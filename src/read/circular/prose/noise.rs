//! Numbers that are no figures, and become plain words.
//!
//! They are references and clause numbers, parts of names and telephone numbers, days and years, counts,
//! percentages and crores, list markers, and a number that may be broken, such as `16,25`. Page numbers
//! and amounts repeated in words are dropped.

use rust_decimal::Decimal;

use crate::read::circular::text::sentence::{
    ends_sentence, is_capitalised, month, previous, rupees, says_at, starts_line, year,
};
use crate::read::values::tokens::{self, Token, TokenValue, behind, phrase_end};

/// Things that are known by a number.
const NUMBERED: &str = "no|nos|number|ref|circular|notice|download|annexure|annex|appendix|para|paragraph|clause|\
                        regulation|section|rule|chapter|item|point|table|schedule|step|code|tel|fax|phone|extn|pages";

/// No amount in words has more tokens than this.
const LONGEST_AMOUNT_IN_WORDS: usize = 16;

/// The tokens, with each number that is no figure turned into a word.
pub fn masked<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let tokens = without(tokens, end_of_amount_in_words);
    let tokens = with_paise_as_rupees(&tokens);
    let tokens = with_false_ratios_split(&tokens);

    let mut masked = tokens.clone();
    for (at, token) in masked.iter_mut().enumerate() {
        if token.number().is_some() && is_noise(&tokens, at) {
            token.value = TokenValue::Word;
        }
    }
    masked
}

fn is_noise(tokens: &[Token], at: usize) -> bool {
    is_reference(tokens, at)
        || is_in_a_name(tokens, at)
        || is_of_a_date(tokens, at)
        || has_another_unit(tokens, at)
        || is_list_marker(tokens, at)
        || is_broken(tokens, at)
}

/// `Page 2 of 5` can fall in the middle of a sentence or a table.
pub fn without_page_numbers(tokens: Vec<Token>) -> Vec<Token> {
    without(&tokens, end_of_page_number)
}

fn end_of_page_number(tokens: &[Token], at: usize) -> Option<usize> {
    let [page, number, rest @ ..] = tokens.get(at..)? else { return None };
    if !page.is("page") || number.number().is_none() || number.line != page.line {
        return None;
    }
    match rest {
        [of, total, ..] if of.is("of|/") && total.number().is_some() => Some(at + 4),
        _ => Some(at + 2),
    }
}

/// `(Rupees Ten only)` repeats the figure before it.
fn end_of_amount_in_words(tokens: &[Token], at: usize) -> Option<usize> {
    if !tokens.get(at)?.is("(") {
        return None;
    }
    let following = tokens.iter().skip(at + 1).take(LONGEST_AMOUNT_IN_WORDS);
    let words: Vec<&Token> =
        following.take_while(|word| word.value == TokenValue::Word || word.is("-")).collect();

    let is_amount = words.len() > 1 && words.iter().any(|word| word.is("rupee|rupees|only"));
    // `(in rupees)` and `(rupees per share)` give a label's unit.
    let is_unit = words.iter().any(|word| word.is("in|per"));
    if is_amount && !is_unit { phrase_end(tokens, at + 1 + words.len(), ")") } else { None }
}

/// The tokens without some stretches. `end_of_stretch` says where one that starts at a place ends.
fn without<'a>(
    tokens: &[Token<'a>],
    end_of_stretch: impl Fn(&[Token], usize) -> Option<usize>,
) -> Vec<Token<'a>> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut at = 0;

    while let Some(token) = tokens.get(at) {
        if let Some(end) = end_of_stretch(tokens, at) {
            at = end;
        } else {
            kept.push(*token);
            at += 1;
        }
    }
    kept
}

/// The tokens, with each amount in paise turned into rupees. `Rs 2.25 paise` is in rupees already.
fn with_paise_as_rupees<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    const PAISE: &str = "paise|paisa";

    let mut kept: Vec<Token> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !token.is(PAISE)) {
        let is_in_paise =
            tokens.get(at + 1).is_some_and(|unit| unit.is(PAISE)) && rupees(tokens, at).is_none();
        let Some(paise) = token.number().filter(|number| is_in_paise && number.is_integer()) else {
            kept.push(*token);
            continue;
        };

        // `Rs 2 and 25 paise` becomes `Rs 2.25`, and `50 paise` becomes `Rs 0.50`.
        let gap = behind(tokens, at, 3).take_while(|word| word.is("and|&|/|-")).count();
        let whole_rupees = at
            .checked_sub(gap + 1)
            .and_then(|place| rupees(tokens, place))
            .filter(Decimal::is_integer);
        match whole_rupees {
            Some(_) => kept.truncate(kept.len().saturating_sub(gap + 1)),
            None => kept.push(Token { value: TokenValue::Word, text: "Rs", ..*token }),
        }

        let amount = whole_rupees.unwrap_or_default().saturating_add(paise / Decimal::ONE_HUNDRED);
        kept.push(Token { value: TokenValue::Number(amount), is_glued: false, ..*token });
    }
    kept
}

/// Takes apart what was read as a ratio in `June 2025: 150` or `Step 1: 2`, where the colon ends a label.
fn with_false_ratios_split<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut kept = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let is_false_ratio = matches!(token.value, TokenValue::Ratio(..))
            && (is_reference(tokens, at) || follows_month(tokens, at));

        if is_false_ratio && let Some((label, value)) = token.text.split_once(':') {
            kept.push(Token { value: TokenValue::Word, text: label.trim(), ..*token });
            kept.push(Token { value: TokenValue::Mark(':'), text: ":", ..*token });
            kept.extend(
                tokens::split(value).iter().map(|part| Token { line: token.line, ..*part }),
            );
        } else {
            kept.push(*token);
        }
    }
    kept
}

/// `Circular no. 16`, `Annexure - 2`
fn is_reference(tokens: &[Token], at: usize) -> bool {
    behind(tokens, at, 3).find(|token| !token.is(".|:|-")).is_some_and(|word| word.is(NUMBERED))
}

/// `NSE/FAOP/41540`, `16/2025`, `022-2659`, `360ONE`, `1st`
fn is_in_a_name(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };
    is_glued_to_the_left(tokens, at, token) || is_glued_to_the_right(tokens, at)
}

/// Whether a number ends a name: it is glued to letters, to `word/` or `number-`, or as a year to `/`.
fn is_glued_to_the_left(tokens: &[Token], at: usize, number: &Token) -> bool {
    if !number.is_glued {
        return false;
    }
    let Some(left) = previous(tokens, at) else { return false };
    let beyond = if left.is_glued { previous(tokens, at - 1) } else { None };

    let ends_reference =
        beyond.is_some_and(|word| word.value == TokenValue::Word) || year(number.text).is_some();
    is_letters_of_a_name(left)
        || (left.is("/") && ends_reference)
        || (left.is("-") && beyond.is_some_and(|token| token.number().is_some()))
}

/// Whether a number starts a name: it is glued to letters, to `/year` or to `-number`.
fn is_glued_to_the_right(tokens: &[Token], at: usize) -> bool {
    let Some(right) = tokens.get(at + 1).filter(|token| token.is_glued) else { return false };
    let beyond = tokens.get(at + 2).filter(|token| token.is_glued);

    is_letters_of_a_name(right)
        || (right.is("/") && beyond.is_some_and(|token| year(token.text).is_some()))
        || (right.is("-") && beyond.is_some_and(|token| token.number().is_some()))
}

/// The letters in `Rs5`, `2x` and `500shares` leave the number a figure.
fn is_letters_of_a_name(word: &Token) -> bool {
    word.value == TokenValue::Word && !word.is_currency() && !word.is("x|shares|per|each")
}

/// `May 2025`, `Jun-25`, `June 2025: 150`
fn follows_month(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };
    let digits = token.text.split(':').next().unwrap_or_default().trim();
    let is_short = digits.len() <= 2 && !starts_line(tokens, at);

    let word = behind(tokens, at, 2).find(|mark| !(mark.is("-|,") && mark.is_glued));
    word.and_then(month).is_some() && (is_short || year(digits).is_some())
}

/// `May 2025`, `Jun-25`, `23 May`, `in 2017`
fn is_of_a_date(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };
    let leads_month =
        tokens.get(at + 1).is_some_and(|next| next.line == token.line && month(next).is_some());
    let lead = behind(tokens, at, 2).find(|token| !token.is(","));
    let names_year = lead.is_some_and(|word| word.is("in|since|fy|year|act|regulations|rules"));

    follows_month(tokens, at)
        || (leads_month && token.text.len() <= 2)
        || (names_year && year(token.text).is_some())
}

/// `150%`, `900 crore`, `3 lots`, `6 decimals`
fn has_another_unit(tokens: &[Token], at: usize) -> bool {
    const COUNTED: &str = "lot|lots|contract|contracts|day|days|month|months|expiries|decimal|decimals|strikes|trading|working";
    const SCALES: &str = "%|percent|crore|crores|cr|lakh|lakhs|lac|lacs|million|billion";

    // `Lot`, `lot size` and `lot :` start the next label.
    let is_counted =
        tokens.get(at + 1).is_some_and(|word| word.is(COUNTED) && !is_capitalised(word))
            && !says_at(tokens, at + 2, "size|:");
    is_counted || says_at(tokens, at + 1, SCALES)
}

/// Either half of `16,25`, `16. 25` or `Rs 1 812`, which may be one number that a converter broke.
fn is_broken(tokens: &[Token], at: usize) -> bool {
    is_broken_by_a_mark(tokens, at)
        || is_broken_by_a_blank(tokens, at)
        || at.checked_sub(2).is_some_and(|first| is_broken_by_a_mark(tokens, first))
        || at.checked_sub(1).is_some_and(|first| is_broken_by_a_blank(tokens, first))
}

/// Whether `16,25` or `16. 25` starts at a place.
fn is_broken_by_a_mark(tokens: &[Token], first: usize) -> bool {
    let Some([left, mark, right]) = tokens.get(first..first + 3) else { return false };
    is_only_digits(left)
        && left.text.len() <= 3
        && mark.is(".|,")
        && mark.is_glued
        && right.number().is_some()
        && left.line == right.line
        && !is_list_marker(tokens, first)
        && !is_list_marker(tokens, first + 2)
}

/// Whether the number of `Rs 1 812` starts at a place.
fn is_broken_by_a_blank(tokens: &[Token], first: usize) -> bool {
    let Some([left, right]) = tokens.get(first..first + 2) else { return false };
    is_only_digits(left)
        && left.text.len() <= 2
        && rupees(tokens, first).is_some()
        && right.number().is_some()
        && left.line == right.line
}

fn is_only_digits(token: &Token) -> bool {
    token.number().is_some() && token.text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `2. Market Lot`, `1) Futures`
pub fn is_list_marker(tokens: &[Token], at: usize) -> bool {
    let Some([number, mark, word]) = tokens.get(at..at + 3) else { return false };
    let has_shape = number.text.len() <= 2
        && mark.is(".|)")
        && mark.is_glued
        && is_capitalised(word)
        && word.line == number.line
        && number.text.bytes().all(|byte| byte.is_ascii_digit());
    if !has_shape {
        return false;
    }

    // A figure that ends its sentence has the same shape, so the word before it decides.
    let Some(before) = previous(tokens, at) else { return true };
    if before.is(".") {
        return ends_sentence(tokens, at - 1);
    }
    let awaits_value = before.is("is|be|of|to|at|by|as|=|(|-") || before.is_currency();
    if starts_line(tokens, at) { !awaits_value } else { before.is(":") && number.text == "1" }
}
