//! Numbers that are no figures: references, years, counts and the like. They become plain words.
//!
//! The others are clause numbers, days and times, web addresses, codes, telephone numbers, percentages,
//! crores, list markers, amounts repeated in words, and a number that may be broken, such as `16,25`.

use rust_decimal::Decimal;

use super::sentence::{ends_sentence, is_capitalised, month, previous, rupees, starts_line, year};
use crate::read::values::tokens::{self, Token, Value, behind, phrase};

const NUMBERED: &str = "no|nos|number|ref|circular|notice|download|annexure|annex|appendix|para|paragraph|clause|\
                        regulation|section|rule|chapter|item|point|table|schedule|step|code|tel|fax|phone|extn|pages";

pub fn masked<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let tokens = with_false_ratios_split(&with_paise_as_rupees(&without_amounts_in_words(tokens)));
    let rules =
        [is_reference, is_in_a_name, is_of_a_date, has_another_unit, is_list_marker, is_broken];
    let mask = |(at, token): (usize, &Token<'a>)| {
        let is_noise = token.number().is_some() && rules.iter().any(|rule| rule(&tokens, at));
        if is_noise { Token { value: Value::Word, ..*token } } else { *token }
    };
    tokens.iter().enumerate().map(mask).collect()
}

/// `Page 2 of 5` can fall in the middle of a sentence or a table.
pub fn without_page_numbers(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::with_capacity(tokens.len());
    let mut rest = tokens.as_slice();
    while let Some((first, tail)) = rest.split_first() {
        let numbered = |n: &Token| first.is("page") && n.number().is_some() && n.line == first.line;
        rest = match tail {
            [n, of, all, tail @ ..] if numbered(n) && of.is("of|/") && all.number().is_some() => {
                tail
            }
            [n, tail @ ..] if numbered(n) => tail,
            _ => {
                kept.push(*first);
                tail
            }
        };
    }
    kept
}

/// `(Rupees Ten only)` repeats the figure before it.
fn without_amounts_in_words<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut kept, mut at) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(token) = tokens.get(at) {
        let words = || {
            tokens
                .iter()
                .skip(at + 1)
                .take(16)
                .take_while(|word| word.value == Value::Word || word.is("-"))
        };
        let is_amount = token.is("(")
            && words().count() > 1
            && words().any(|word| word.is("rupee|rupees|only"));
        let is_unit = words().any(|word| word.is("in|per"));
        match phrase(tokens, at + 1 + words().count(), ")").filter(|_| is_amount && !is_unit) {
            Some(end) => at = end,
            None => {
                kept.push(*token);
                at += 1;
            }
        }
    }
    kept
}

/// `50 paise` and `Rs 2 and 25 paise`. In `Rs 2.25 paise` the amount is already in rupees.
fn with_paise_as_rupees<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    let is_unit = |at: usize| tokens.get(at).is_some_and(|word| word.is("paise|paisa"));
    for (at, token) in tokens.iter().enumerate().filter(|&(at, _)| !is_unit(at)) {
        let is_in_paise = is_unit(at + 1) && rupees(tokens, at).is_none();
        let Some(paise) = token.number().filter(|number| is_in_paise && number.is_integer()) else {
            out.push(*token);
            continue;
        };
        let gap = behind(tokens, at, 3).take_while(|word| word.is("and|&|/|-")).count();
        let whole = at
            .checked_sub(gap + 1)
            .and_then(|place| rupees(tokens, place))
            .filter(Decimal::is_integer);
        match whole {
            Some(_) => out.truncate(out.len().saturating_sub(gap + 1)),
            None => out.push(Token { value: Value::Word, text: "Rs", ..*token }),
        }
        let amount = whole.unwrap_or_default().saturating_add(paise / Decimal::ONE_HUNDRED);
        out.push(Token { value: Value::Number(amount), glued: false, ..*token });
    }
    out
}

/// In `June 2025: 150` and `Step 1: 2` the colon ends a label.
fn with_false_ratios_split<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut out = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let is_label = matches!(token.value, Value::Ratio(..))
            && (is_reference(tokens, at) || follows_month(tokens, at));
        match token.text.split_once(':').filter(|_| is_label) {
            Some((label, value)) => {
                out.push(Token { value: Value::Word, text: label.trim(), ..*token });
                out.push(Token { value: Value::Mark(':'), text: ":", ..*token });
                out.extend(
                    tokens::split(value).iter().map(|value| Token { line: token.line, ..*value }),
                );
            }
            None => out.push(*token),
        }
    }
    out
}

/// `Circular no. 16`, `Annexure - 2`
fn is_reference(tokens: &[Token], at: usize) -> bool {
    behind(tokens, at, 3).find(|token| !token.is(".|:|-")).is_some_and(|word| word.is(NUMBERED))
}

/// `NSE/FAOP/41540`, `16/2025`, `022-2659`, `360ONE`, `1st`
fn is_in_a_name(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };
    let left = previous(tokens, at).filter(|_| token.glued);
    let right = tokens.get(at + 1).filter(|next| next.glued);
    let far_left = at
        .checked_sub(2)
        .and_then(|at| tokens.get(at))
        .filter(|_| left.is_some_and(|mark| mark.glued));
    let far_right = tokens.get(at + 2).filter(|far| right.is_some() && far.glued);
    let is = |token: Option<&Token>, choices| token.is_some_and(|token| token.is(choices));
    let is_letters = |word: &Token| {
        word.value == Value::Word && !word.is_currency() && !word.is("x|shares|per|each")
    };
    let is_number = |token: Option<&Token>| token.is_some_and(|token| token.number().is_some());
    let is_year = |token: Option<&Token>| token.is_some_and(|token| year(token.text).is_some());
    left.is_some_and(is_letters)
        || right.is_some_and(is_letters)
        || (is(left, "/")
            && (far_left.is_some_and(|word| word.value == Value::Word) || is_year(Some(token))))
        || (is(right, "/") && is_year(far_right))
        || (is(left, "-") && is_number(far_left))
        || (is(right, "-") && is_number(far_right))
}

fn follows_month(tokens: &[Token], at: usize) -> bool {
    let Some(token) = tokens.get(at) else { return false };
    let digits = token.text.split(':').next().unwrap_or_default().trim();
    let is_short = digits.len() <= 2 && !starts_line(tokens, at);
    let word = behind(tokens, at, 2).find(|mark| !(mark.is("-|,") && mark.glued));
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
    let is_counted =
        tokens.get(at + 1).is_some_and(|word| word.is(COUNTED) && !is_capitalised(word))
            && phrase(tokens, at + 2, "size|:").is_none();
    is_counted
        || phrase(tokens, at + 1, "%|percent|crore|crores|cr|lakh|lakhs|lac|lacs|million|billion")
            .is_some()
}

/// Either half of `16,25`, `16. 25` or `Rs 1 812`, which may be one number that a converter broke.
fn is_broken(tokens: &[Token], at: usize) -> bool {
    let is_whole = |token: &Token| {
        token.number().is_some() && token.text.bytes().all(|byte| byte.is_ascii_digit())
    };
    let by_a_mark = |first: usize| match tokens.get(first..first + 3) {
        Some([left, mark, right])
            if is_whole(left) && mark.is(".|,") && mark.glued && right.number().is_some() =>
        {
            left.line == right.line
                && left.text.len() <= 3
                && !is_list_marker(tokens, first)
                && !is_list_marker(tokens, first + 2)
        }
        _ => false,
    };
    let by_a_blank = |first: usize| match tokens.get(first..first + 2) {
        Some([left, right])
            if is_whole(left) && left.text.len() <= 2 && rupees(tokens, first).is_some() =>
        {
            left.line == right.line && right.number().is_some()
        }
        _ => false,
    };
    by_a_mark(at)
        || by_a_blank(at)
        || at.checked_sub(2).is_some_and(by_a_mark)
        || at.checked_sub(1).is_some_and(by_a_blank)
}

/// `2. Market Lot`, `1) Futures`
pub fn is_list_marker(tokens: &[Token], at: usize) -> bool {
    let Some([number, mark, word]) = tokens.get(at..at + 3) else { return false };
    let has_shape = number.text.len() <= 2 && mark.is(".|)") && mark.glued && is_capitalised(word);
    if !has_shape
        || word.line != number.line
        || !number.text.bytes().all(|byte| byte.is_ascii_digit())
    {
        return false;
    }
    let Some(before) = previous(tokens, at) else { return true };
    if before.is(".") {
        return ends_sentence(tokens, at - 1);
    }
    let awaits_value = before.is("is|be|of|to|at|by|as|=|(|-") || before.is_currency();
    if starts_line(tokens, at) { !awaits_value } else { before.is(":") && number.text == "1" }
}
