//! Text from a PDF often has a block's labels first and all its values after. This pairs them again.

use super::identity::symbol_at;
use crate::read::values::tokens::{Token, Value, phrase};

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

/// The labels that follow each other from `at`, each with its tokens, and where they end.
fn run<'t, 'a>(tokens: &'t [Token<'a>], mut at: usize) -> (Vec<(&'t [Token<'a>], Expects)>, usize) {
    let mut labels = Vec::new();
    while let Some((end, expects)) =
        LABELS.iter().find_map(|&(label, expects)| Some((phrase(tokens, at, label)?, expects)))
    {
        let tails = [
            "of rights|right|bonus|split issue|share|shares?",
            "pershare",
            "( in? rs|inr|₹|p|s .? )",
        ];
        let end = tails.into_iter().fold(end, |end, tail| phrase(tokens, end, tail).unwrap_or(end));
        labels.push((tokens.get(at..end).unwrap_or_default(), expects));
        at = phrase(tokens, end, ":?").unwrap_or(end);
        if labels.len() > LABELS.len() {
            break;
        }
    }
    (labels, at)
}

/// How many tokens the value at the start of `tokens` takes.
fn value(tokens: &[Token], expects: Expects) -> Option<usize> {
    let amount = |from: usize| {
        let at = phrase(tokens, from, "rs|re|inr|₹? .?")?;
        tokens.get(at)?.number().and(phrase(tokens, at + 1, "/? -? each? pershare|perequityshare?"))
    };
    let first = tokens.first()?;
    let on_its_line = tokens.iter().take_while(|token| token.line == first.line && !token.is(":"));
    match expects {
        Expects::Symbol => symbol_at(tokens, 0).map(|(_, end)| end),
        Expects::Ratio => matches!(first.value, Value::Ratio(..)).then_some(1),
        Expects::Date => first.date().map(|_| 1),
        Expects::Amount => amount(0),
        Expects::FaceValues => amount(phrase(tokens, 0, "from?")?)
            .map(|end| phrase(tokens, end, "to").and_then(amount).unwrap_or(end)),
        Expects::Line => Some(tokens.iter().take_while(|token| token.line == first.line).count()),
        Expects::Words if first.is_currency() => None,
        Expects::Words => {
            let length =
                on_its_line.take_while(|t| matches!(t.value, Value::Word | Value::Mark(_))).count();
            // Words that end in a colon are the next label, if they name one.
            let has_label = phrase(tokens, length, ":").is_some()
                && (0..length).any(|at| !run(tokens, at).0.is_empty());
            (!has_label).then_some(length)
        }
    }
}

/// The same tokens, with each run of labels followed by its values turned into label, colon, value, stop.
pub fn paired<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut out, mut at) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(token) = tokens.get(at) {
        let (labels, mut next) = run(tokens, at);
        let mut pairs: Vec<Token> = Vec::new();
        let mut count = 0;
        for (label, expects) in labels.iter().filter(|_| labels.len() > 1) {
            let start = next + tokens.iter().skip(next).take_while(|token| token.is(":")).count();
            let rest = tokens.get(start..).unwrap_or_default();
            let absent =
                phrase(rest, 0, "na|nil|-|notapplicable").or_else(|| phrase(rest, 0, "n .|/ a .?"));
            let Some((length, first)) = value(rest, *expects).or(absent).zip(rest.first()) else {
                break;
            };
            let mark = |text: &'static str, c| Token {
                value: Value::Mark(c),
                text,
                rest: text,
                glued: false,
                ..*first
            };
            pairs.extend(
                label
                    .iter()
                    .copied()
                    .chain([mark(":", ':')])
                    .chain(rest.iter().take(length).copied())
                    .chain([mark(";", ';')]),
            );
            (next, count) = (start + length, count + 1);
        }
        // Some labels are also values: "Dividend" is no label in a row for the type of action.
        if count > 2 || (count == 2 && labels.len() == 2) {
            out.append(&mut pairs);
            at = next;
        } else {
            out.push(*token);
            at += 1;
        }
    }
    out
}
