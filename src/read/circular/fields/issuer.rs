//! Who issued a circular, and under what reference.

use crate::read::circular::candidate::Located;
use crate::read::circular::text::sentence::{has_digit, says_at};
use crate::read::values::tokens::{Token, places};

/// The phrases that give an issuer away, each with the issuer's name. `NSE Clearing` comes before `NSE`.
const ISSUERS: [(&str, &str); 8] = [
    ("exdate desk notice", "exdate desk notice"),
    ("mccil|metropolitanclearing", "MCCIL"),
    ("mse|msei|metropolitanstock", "MSE"),
    ("nseclearing|ncl|nsccl|nationalsecuritiesclearing", "NSE Clearing"),
    ("iccl|indianclearing", "ICCL"),
    ("nse|nationalstockexchange", "NSE"),
    ("bse", "BSE"),
    ("assetcode", "BSE"),
];

const REFERENCE_LABEL: &str = "ref|reference|circular|notice .? no|number|ref .? :|-?";
const LONGEST_REFERENCE: usize = 40;

/// The first issuer that is named, then the reference. `NSE/FAOP/41540` needs no issuer before it.
pub fn read(tokens: &[Token]) -> Option<Located<String>> {
    let issuer = (0..tokens.len()).find_map(|at| issuer_at(tokens, at));
    let reference =
        places(tokens, REFERENCE_LABEL).find_map(|(_, end)| reference_from(tokens.get(end)?));

    if let (Some(issuer), Some(reference)) = (issuer, reference)
        && !reference.value.starts_with(issuer.value)
    {
        let value = format!("{} {}", issuer.value, reference.value);
        return Some(Located { value, line: reference.line });
    }
    let Located { value, line } = reference.or(issuer)?;
    Some(Located { value: value.to_owned(), line })
}

fn issuer_at(tokens: &[Token], at: usize) -> Option<Located<&'static str>> {
    let (_, name) = ISSUERS.into_iter().find(|(words, _)| says_at(tokens, at, words))?;
    Some(Located { value: name, line: tokens.get(at)?.line })
}

/// The reference that starts with a token, and may run on over several.
fn reference_from<'a>(first: &Token<'a>) -> Option<Located<&'a str>> {
    let characters = first.rest.chars().take(LONGEST_REFERENCE + 1);
    let length = characters.take_while(|&c| c.is_ascii_alphanumeric() || "/-&".contains(c)).count();
    let text = first.rest.get(..length)?;

    let is_a_reference = has_digit(text) && length <= LONGEST_REFERENCE;
    is_a_reference.then_some(Located { value: text, line: first.line })
}
