//! Text from a PDF often has a block's labels first and all its values after. This pairs them again.

use super::capitals::end_of_symbol;
use super::sentence::{inserted_mark, says_at};
use crate::read::values::tokens::{Token, TokenValue, phrase_end};

/// The sort of value that a label is waiting for.
#[derive(Clone, Copy, PartialEq)]
enum Expects {
    Symbol,
    Ratio,
    Date,
    Amount,
    /// One amount, or two with `to` between them.
    FaceValues,
    Words,
    /// Whatever stands on one line.
    Line,
}

const LABELS: [(&str, Expects); 16] = [
    ("details|description", Expects::Line),
    ("series|isin|segment|purpose", Expects::Words),
    ("underlying|security? symbol", Expects::Symbol),
    ("company|security name", Expects::Words),
    ("name of the? company|security", Expects::Words),
    ("type of? corporate? action", Expects::Words),
    ("corporate action type?", Expects::Words),
    ("stock? bonus|split|rights|right|consolidation? issue? ratio", Expects::Ratio),
    ("exdate|recorddate|effectivedate &|and|/? effectivedate?", Expects::Date),
    ("rights? issue|offer price", Expects::Amount),
    ("old|new|existing|revised? face value", Expects::FaceValues),
    ("interim|final|special|total? dividend amount? pershare?", Expects::Amount),
    ("underlying? close|closing price", Expects::Amount),
    ("adjustment factor", Expects::Amount),
    ("adjusted|existing|old|new? revised? market? lot size?", Expects::Amount),
    ("revised|existing|old|new? quantity? freeze limit|quantity?", Expects::Amount),
];

/// Words that may follow a label and still be a part of it, in this order.
const LABEL_TAILS: [&str; 3] =
    ["of rights|right|bonus|split issue|share|shares?", "pershare", "( in? rs|inr|₹|p|s .? )"];

struct WaitingLabel<'t, 'a> {
    tokens: &'t [Token<'a>],
    expects: Expects,
}

/// The tokens, with each run of labels followed by its values turned into `label : value ;`.
pub fn paired<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut paired = Vec::with_capacity(tokens.len());
    let mut at = 0;

    while let Some(token) = tokens.get(at) {
        if let Some((pairs, end)) = paired_block(tokens, at) {
            paired.extend(pairs);
            at = end;
        } else {
            paired.push(*token);
            at += 1;
        }
    }
    paired
}

/// The pairs of the block that starts at a place, and where its last value ends.
fn paired_block<'a>(tokens: &[Token<'a>], at: usize) -> Option<(Vec<Token<'a>>, usize)> {
    let (labels, mut end) = run_of_labels(tokens, at);
    if labels.len() < 2 {
        return None;
    }

    let mut pairs = Vec::new();
    let mut answered = 0;
    for label in &labels {
        let start = end + tokens.iter().skip(end).take_while(|token| token.is(":")).count();
        let rest = tokens.get(start..).unwrap_or_default();
        let Some(first) = rest.first() else { break };
        let Some(length) = length_of_value(rest, label.expects).or(length_of_nil(rest)) else {
            break;
        };

        pairs.extend_from_slice(label.tokens);
        pairs.push(inserted_mark(":", first.line));
        pairs.extend(rest.iter().take(length));
        pairs.push(inserted_mark(";", first.line));
        end = start + length;
        answered += 1;
    }

    // A value can look like a label, as in `Type of action` `Dividend`. So a run is a block only if every
    // label found a value, or at least three did.
    let is_a_block = answered > 2 || answered == labels.len();
    is_a_block.then_some((pairs, end))
}

/// The labels that follow each other from a place, and where they end.
fn run_of_labels<'t, 'a>(
    tokens: &'t [Token<'a>],
    mut at: usize,
) -> (Vec<WaitingLabel<'t, 'a>>, usize) {
    let mut labels = Vec::new();
    while let Some((mut end, expects)) =
        LABELS.iter().find_map(|&(label, expects)| Some((phrase_end(tokens, at, label)?, expects)))
    {
        for tail in LABEL_TAILS {
            end = phrase_end(tokens, end, tail).unwrap_or(end);
        }
        labels.push(WaitingLabel { tokens: tokens.get(at..end).unwrap_or_default(), expects });

        at = phrase_end(tokens, end, ":?").unwrap_or(end);
        if labels.len() > LABELS.len() {
            break;
        }
    }
    (labels, at)
}

/// How many tokens the value at the start of `tokens` takes.
fn length_of_value(tokens: &[Token], expects: Expects) -> Option<usize> {
    let first = tokens.first()?;
    let on_its_line = tokens.iter().take_while(|token| token.line == first.line);

    match expects {
        Expects::Symbol => end_of_symbol(tokens, 0),
        Expects::Ratio => matches!(first.value, TokenValue::Ratio(..)).then_some(1),
        Expects::Date => first.date().map(|_| 1),
        Expects::Amount => end_of_amount(tokens, 0),
        Expects::FaceValues => {
            let end = end_of_amount(tokens, phrase_end(tokens, 0, "from?")?)?;
            let second = phrase_end(tokens, end, "to").and_then(|at| end_of_amount(tokens, at));
            Some(second.unwrap_or(end))
        }
        Expects::Line => Some(on_its_line.count()),
        Expects::Words if first.is_currency() => None,
        Expects::Words => {
            let length = on_its_line
                .take_while(|token| matches!(token.value, TokenValue::Word | TokenValue::Mark(_)))
                .take_while(|token| !token.is(":"))
                .count();
            // Words that end in a colon are the next label, if they name one.
            let has_label = says_at(tokens, length, ":")
                && (0..length).any(|at| !run_of_labels(tokens, at).0.is_empty());
            (!has_label).then_some(length)
        }
    }
}

/// How many tokens say that a label has no value, as `N.A.` does.
fn length_of_nil(tokens: &[Token]) -> Option<usize> {
    phrase_end(tokens, 0, "na|nil|-|notapplicable").or_else(|| phrase_end(tokens, 0, "n .|/ a .?"))
}

/// Where an amount such as `Rs. 10/- each` ends.
fn end_of_amount(tokens: &[Token], start: usize) -> Option<usize> {
    let at = phrase_end(tokens, start, "rs|re|inr|₹? .?")?;
    tokens.get(at)?.number().and(phrase_end(tokens, at + 1, "/? -? each? pershare|perequityshare?"))
}
