//! The one grammar for actions: what users type, and the free text of exchange action lists.
//!
//! A keyword opens a clause, and the numbers up to the next keyword are its terms. Every word must
//! be known and every number used; anything left over makes the text unclear.

mod clause;
mod dividends;
mod words;

use super::tokens;
use crate::model::text::quoted;
use crate::model::{Action, ActionPart, ActionReading, InvalidValue, Price};
pub use dividends::{DividendSort, dividend_sorts};
pub use words::{NOT_EQUITY, keyword};

/// Reads an action list's text. The face value turns a rights premium into a price.
pub fn read(text: &str, face_value: Option<Price>) -> ActionReading {
    reading(text, face_value).unwrap_or_else(|why| ActionReading::Unclear(why.0))
}

/// Reads an action that a user gave.
pub fn action(text: &str) -> Result<Action, InvalidValue> {
    match reading(text, None)? {
        ActionReading::Action(action, _) => Ok(action),
        ActionReading::Nothing | ActionReading::Unclear(_) => Err(InvalidValue(format!(
            "{} adjusts no contract: strikes, lot and limit stay as they are",
            quoted(text.trim())
        ))),
    }
}

fn reading(text: &str, face_value: Option<Price>) -> Result<ActionReading, InvalidValue> {
    let text = without_stray_digits(text);
    let tokens = tokens::split(&text);
    let clauses = clause::split(&tokens);
    let words = words::all_known(clauses.iter().flat_map(|clause| clause.tokens))?;

    let mut parts = Vec::new();
    let mut caveat = None;
    for clause in &clauses {
        parts.extend(clause.parts(face_value, &mut caveat)?);
    }

    let is_a_scheme = words.iter().any(|word| words::resembles(word, "arrangement"));
    if is_a_scheme && !parts.contains(&ActionPart::Demerger) {
        return Err(InvalidValue(
            "a scheme of arrangement may be a merger, a demerger or neither: see the circular"
                .to_owned(),
        ));
    }
    if parts.is_empty() && words::is_harmless(&tokens, &words) {
        return Ok(ActionReading::Nothing);
    }
    Ok(ActionReading::Action(Action::new(parts)?, caveat))
}

/// Drops a lone digit that runs into a long word, as in `9purpose`, a slip for `(purpose`. If the
/// digit was a term after all, its clause now lacks one, and the text is unclear.
fn without_stray_digits(text: &str) -> String {
    text.char_indices()
        .filter(|&(at, c)| !(c.is_ascii_digit() && is_stray_digit(text, at)))
        .map(|(_, c)| c)
        .collect()
}

fn is_stray_digit(text: &str, at: usize) -> bool {
    const LONG_WORD: usize = 7;

    let before = text.get(..at).unwrap_or_default();
    let after = text.get(at + 1..).unwrap_or_default();
    let is_alone = !before.ends_with(|c: char| c.is_ascii_digit() || ".,:".contains(c));
    is_alone
        && after.bytes().take_while(u8::is_ascii_alphabetic).take(LONG_WORD).count() == LONG_WORD
}
