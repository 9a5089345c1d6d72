//! TOML files, with errors that name the line and are in plain words.

use serde::de::DeserializeOwned;

use crate::model::text::{join_in_words, quoted};
use crate::read::decode;
use crate::read::error::ReadError;
use crate::read::fault::Fault;

/// How the date library's complaints begin.
const DATE_ERRORS: [&str; 4] =
    ["input contains", "input is out", "premature end", "trailing input"];

/// A known name is suggested if it is within this many typing errors of the unknown one.
const MOST_SLIPS: usize = 3;

/// Any small TOML file, in any encoding that an editor may have saved it in.
pub fn from_toml<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, ReadError> {
    decode_and_parse(bytes).map_err(|fault| ReadError::new(name, fault))
}

fn decode_and_parse<T: DeserializeOwned>(mut bytes: &[u8]) -> Result<T, Fault> {
    let mut input = decode::stream(&mut bytes)?;
    let bytes = decode::whole(&mut input, 1, "this file")?;
    parse(&decode::text(&bytes))
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    toml::from_str(text).map_err(|error| explained(&error, text))
}

fn explained(error: &toml::de::Error, text: &str) -> Fault {
    let is_of_a_date = DATE_ERRORS.iter().any(|start| error.message().starts_with(start));
    let plain = if is_of_a_date { "write a date as \"2021-07-29\"" } else { error.message() };
    let message = misspelt(plain).unwrap_or_else(|| plain.to_owned());

    let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
        return Fault::new(message);
    };
    let line = before.matches('\n').count();
    let shown = quoted(text.lines().nth(line).unwrap_or_default().trim());
    Fault::new(format!("{shown}: {message}")).at_line(line as u64 + 1)
}

/// Rewords serde's "unknown field `x`, expected one of `a`, `b`" around the nearest name.
fn misspelt(message: &str) -> Option<String> {
    let mut names = message.strip_prefix("unknown ")?.split('`').skip(1).step_by(2);
    let wrong = names.next()?;
    let known: Vec<String> = names.map(str::to_owned).collect();

    let nearest = known.iter().min_by_key(|name| strsim::damerau_levenshtein(name, wrong))?;
    let hint = if strsim::damerau_levenshtein(nearest, wrong) <= MOST_SLIPS {
        format!(" Did you mean {nearest}?")
    } else {
        String::new()
    };
    Some(format!("{wrong} is not known.{hint} Use {}", join_in_words(&known, "or")))
}
