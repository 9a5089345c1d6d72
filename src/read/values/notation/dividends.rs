//! Whether each dividend in an action's text is an interim one, a special one or neither.

use super::words::resembles_any;
use super::{clause, without_stray_digits};
use crate::model::ActionKind;
use crate::read::values::tokens::{self, Token};

/// An interim and a special dividend of Rs 5 are two dividends, and not one that is stated twice.
/// A final dividend is a plain one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DividendSort {
    Plain,
    Interim,
    Special,
}

/// The sort of each dividend that a text gives, in its order, by the words that lead up to its
/// amount.
pub fn dividend_sorts(text: &str) -> Vec<DividendSort> {
    let text = without_stray_digits(text);
    let tokens = tokens::split(&text);
    let mut sorts = Vec::new();
    // The tokens from the previous dividend's amount on. A clause would not do, as `Interim` stands
    // before its keyword.
    let mut rest = tokens.as_slice();

    for clause in clause::split(&tokens) {
        if clause.kind != Some(ActionKind::Dividend) || clause.is_included {
            continue;
        }
        let amount = clause.tokens.iter().rfind(|token| token.number().is_some());
        let amount_at =
            amount.and_then(|amount| rest.iter().position(|token| std::ptr::eq(token, amount)));
        let (lead, after) = rest.split_at(amount_at.unwrap_or(0));

        // What follows the last amount, as in `Rs 2 (Special)`, can only be about it.
        let is_last = after.iter().skip(1).all(|token| token.number().is_none());
        sorts.push(sort_named_in(if is_last { rest } else { lead }));
        rest = after;
    }
    sorts
}

fn sort_named_in(tokens: &[Token]) -> DividendSort {
    if mentions(tokens, &["special", "spl", "spldiv", "specialdividend"]) {
        DividendSort::Special
    } else if mentions(tokens, &["interim", "int", "intdiv", "interimdividend"]) {
        DividendSort::Interim
    } else {
        DividendSort::Plain
    }
}

fn mentions(tokens: &[Token], words: &[&str]) -> bool {
    tokens.iter().any(|token| resembles_any(&token.lowercase(), words))
}
