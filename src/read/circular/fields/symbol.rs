//! Which security a notice is about.

use crate::model::Symbol;
use crate::read::circular::candidate::{Candidate, Located, choose, distinct};
use crate::read::circular::text::capitals::{end_of_symbol, stands_apart, symbol_at};
use crate::read::circular::text::sentence::{
    ends_sentence, is_capitalised, is_shouted, month, previous, says_at, starts_line, within,
};
use crate::read::circular::{CircularItem, CircularProblem};
use crate::read::values::notation;
use crate::read::values::tokens::{Token, TokenValue, behind, phrase_end, places};

/// A company's name has no more tokens than this before the bracket with its symbol.
const LONGEST_NAME: usize = 16;
/// A word such as `Limited` is looked for within so many tokens of another word of the same name.
const REACH_IN_NAME: usize = 8;

/// The symbol under a label or in the heading. `in_rows` is the one that the tables name.
pub fn read(
    tokens: &[Token],
    in_rows: Option<&Located<Symbol>>,
    doubts: &mut Vec<CircularProblem>,
) -> Option<Located<Symbol>> {
    let in_heading = in_headings(tokens);
    let mut candidates = of_firmest_sort(tokens, &in_heading);
    if let Some(Located { value, line }) = in_rows {
        candidates.push(Candidate::stated(value.clone(), *line));
    }
    if candidates.is_empty() {
        candidates.extend(in_passing(tokens));
    }

    // The symbols of other events join as rivals, so that a notice of several is not read as the first's.
    candidates
        .extend(distinct((0..tokens.len()).filter_map(|at| in_a_list(tokens, at)), Symbol::eq));
    let companies = distinct((0..tokens.len()).filter_map(|at| announcing(tokens, at)), Symbol::eq);
    // One alone may be the company's short name, and not its symbol.
    if companies.len() > 1 {
        candidates.extend(companies);
    }

    choose(
        CircularItem::Symbol,
        candidates,
        |found| support(&found.value, in_rows, &in_heading),
        doubts,
    )
}

/// Two points if the tables name a symbol, and one if the heading names it alone.
fn support(
    symbol: &Symbol,
    in_rows: Option<&Located<Symbol>>,
    in_heading: &[Candidate<Symbol>],
) -> usize {
    let is_in_rows = in_rows.is_some_and(|named| named.value == *symbol);
    let is_the_heading =
        !in_heading.is_empty() && in_heading.iter().all(|named| named.value == *symbol);
    2 * usize::from(is_in_rows) + usize::from(is_the_heading)
}

/// The symbols from the first of four sources that has any: a `Symbol` label, BSE's code, the heading, and
/// a label such as `Company`. One stock may be spelt differently in each, so they are never compared.
fn of_firmest_sort(tokens: &[Token], in_heading: &[Candidate<Symbol>]) -> Vec<Candidate<Symbol>> {
    const BSE_CODE: &str =
        "assetcode|derivativescode|derivativecode|scripid|securityid is|:|-|=? -?";

    let sorts = [
        [after(tokens, "symbol|ticker is|:|-|=? -?"), after(tokens, "nse :")].concat(),
        after(tokens, BSE_CODE),
        in_heading.to_vec(),
        places(tokens, "security|scrip|underlying|stock|company name? :")
            .filter_map(|(_, end)| loosely_named_at(tokens, end))
            .collect(),
    ];
    sorts.into_iter().find(|sort| !sort.is_empty()).unwrap_or_default()
}

/// The symbols that stand straight after a label.
fn after(tokens: &[Token], label: &str) -> Vec<Candidate<Symbol>> {
    places(tokens, label).filter_map(|(_, end)| candidate(tokens, end)).collect()
}

fn candidate(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    let (symbol, _) = symbol_at(tokens, at)?;
    Some(Candidate::stated(symbol, tokens.get(at)?.line))
}

/// A symbol by itself, or in brackets after a name.
fn named_at(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    match in_brackets_after(tokens, at) {
        Some(start) => candidate(tokens, start),
        None if is_alone(tokens, at) => candidate(tokens, at),
        None => None,
    }
}

/// A symbol after words that a company's name may follow too, as in `contracts of HDFC Life`. Unless it
/// is in brackets, it must show that it is no part of a name.
fn loosely_named_at(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    match in_brackets_after(tokens, at) {
        Some(start) => candidate(tokens, start),
        None if is_alone(tokens, at) && !opens_a_name(tokens, at) && stands_out(tokens, at) => {
            candidate(tokens, at)
        }
        None => None,
    }
}

/// Whether capitals are followed by a word that could be the rest of a company's name.
fn opens_a_name(tokens: &[Token], at: usize) -> bool {
    const NOT_OF_A_NAME: &str = "due|on|for|in|and|is|has|will|with|post|after|following|pursuant|the|ex|f|futures|\
        options|contracts|derivatives|stock|shares|equity|corporate|face|interim|final|special|record|dear|members";

    let Some(end) = end_of_symbol(tokens, at) else { return false };
    let (Some(first), Some(next)) = (tokens.get(at), tokens.get(end)) else { return false };
    let is_plain_word =
        next.value == TokenValue::Word && is_capitalised(next) && !next.is(NOT_OF_A_NAME);
    is_plain_word && next.line == first.line && notation::keyword(tokens, end).is_none()
}

/// Whether capitals mark a word as a symbol. In a line of capitals, it must end the line or follow a colon.
fn stands_out(tokens: &[Token], at: usize) -> bool {
    let ends_line = end_of_symbol(tokens, at).is_some_and(|end| starts_line(tokens, end));
    !is_shouted(tokens, at) || ends_line || says_at(tokens, at.saturating_sub(1), ":")
}

/// Whether a word in capitals is not the start of a name, as it is in `CANARA BANK` or `HDFC Life Ltd`.
fn is_alone(tokens: &[Token], at: usize) -> bool {
    let (Some(first), Some(end)) = (tokens.get(at), end_of_symbol(tokens, at)) else {
        return false;
    };

    let next_is_capitals = tokens.get(end).is_some_and(|next| next.line == first.line)
        && symbol_at(tokens, end).is_some();
    let mut rest_of_name = within(tokens, end..end + REACH_IN_NAME).iter().take_while(|word| {
        word.line == first.line && (is_capitalised(word) || word.is("&|of|(|)"))
    });
    !next_is_capitals
        && !rest_of_name.any(|word| word.is("ltd|limited|bank|corporation|industries"))
}

/// The place of the symbol in `(ACME)`.
fn in_brackets(tokens: &[Token], open: usize) -> Option<usize> {
    let start = phrase_end(tokens, open, "(")?;
    says_at(tokens, end_of_symbol(tokens, start)?, ")").then_some(start)
}

/// The place of the symbol in `Acme Industries (ACME)`.
fn in_brackets_after(tokens: &[Token], name_at: usize) -> Option<usize> {
    const AFTER_A_NAME: &str = "on|due|will|shall|has|is|are";

    (name_at..name_at + LONGEST_NAME)
        .take_while(|&at| !ends_sentence(tokens, at) && !says_at(tokens, at, AFTER_A_NAME))
        .find_map(|at| in_brackets(tokens, at))
}

/// The symbols of each heading, such as `Adjustment of F&O contracts of KOSI and SUTLEJ`.
fn in_headings(tokens: &[Token]) -> Vec<Candidate<Symbol>> {
    const OF_CONTRACTS: &str = "adjustment|adjustments of|in|to|for the? f&o|fno|futures? and|&? options? contracts of|in|on|for";

    let firm = one_or_two_after(tokens, "in the security|securities", named_at);
    if firm.is_empty() { one_or_two_after(tokens, OF_CONTRACTS, loosely_named_at) } else { firm }
}

/// The symbol after each use of a phrase_end, with any second one that is joined to it.
fn one_or_two_after(
    tokens: &[Token],
    words: &str,
    first_at: fn(&[Token], usize) -> Option<Candidate<Symbol>>,
) -> Vec<Candidate<Symbol>> {
    let mut symbols = Vec::new();
    for (_, at) in places(tokens, words) {
        let Some(first) = first_at(tokens, at) else { continue };
        symbols.push(first);

        if let Some(end) = end_of_symbol(tokens, at)
            && let Some(next) = phrase_end(tokens, end, "and|&|,")
            && let Some(second) = candidate(tokens, next)
        {
            symbols.push(second);
        }
    }
    symbols
}

/// A symbol that is said to have an action of its own, as in `KOSI has declared a dividend`.
fn announcing(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    const ANNOUNCED: &str = ")? has? also? announced|declared|approved|recommended";
    const REACH_OF_ACTION: usize = 5;

    let end = phrase_end(tokens, end_of_symbol(tokens, at)?, ANNOUNCED)?;
    let has_action = (end..end + REACH_OF_ACTION)
        .filter_map(|word| notation::keyword(tokens, word))
        .any(|(kind, _)| !kind.ends_contracts());
    if has_action && stands_apart(tokens, at) { candidate(tokens, at) } else { None }
}

/// A symbol in a list of events, such as `KOSI - Bonus 1:1` and `SUTLEJ - Split 5:1`.
fn in_a_list(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    let action_at =
        phrase_end(tokens, end_of_symbol(tokens, at)?, ":|-|)? stock|interim|final|special?")?;
    let (_, end) = notation::keyword(tokens, action_at)?;
    if symbol_at(tokens, action_at).is_some() {
        return None;
    }

    let has_terms = within(tokens, end..end + 4)
        .iter()
        .any(|token| matches!(token.value, TokenValue::Ratio(..)) || token.is_currency());
    if has_terms && stands_apart(tokens, at) { candidate(tokens, at) } else { None }
}

/// Where nothing is labelled, the first symbol that the words tie to the security.
fn in_passing(tokens: &[Token]) -> Option<Candidate<Symbol>> {
    first_after(tokens, "security|scrip|underlying|stock as|:|-?")
        .or_else(|| of_first_company(tokens))
        .or_else(|| first_after(tokens, "corporateaction alert|update|notice? :|-|–|in"))
        .or_else(|| {
            first_after(tokens, "contracts|contract|case|adjustment|adjustments in|of|on|for")
        })
        .or_else(|| (0..tokens.len()).find_map(|at| before_contracts(tokens, at)))
        .or_else(|| (0..tokens.len()).find_map(|open| beside_its_action(tokens, open)))
}

fn first_after(tokens: &[Token], words: &str) -> Option<Candidate<Symbol>> {
    places(tokens, words).find_map(|(_, end)| loosely_named_at(tokens, end))
}

/// The symbol of the first company that is not the issuer. A later one may be the other party to a scheme.
fn of_first_company(tokens: &[Token]) -> Option<Candidate<Symbol>> {
    let (_, end) = places(tokens, "limited|ltd .?").find(|&(_, end)| {
        !behind(tokens, end, REACH_IN_NAME).any(|word| word.is("exchange|clearing|bse"))
    })?;
    candidate(tokens, in_brackets(tokens, end)?)
}

/// `ACME F&O contracts`, `ACME futures`
fn before_contracts(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    let end = end_of_symbol(tokens, at)?;
    let is_of_contracts = says_at(tokens, end, ":|-? f&o|futures|options|contracts|derivatives");
    let is_a_name = !is_shouted(tokens, at) && month(tokens.get(at)?).is_none();
    if is_of_contracts && is_a_name && stands_apart(tokens, at) {
        candidate(tokens, at)
    } else {
        None
    }
}

/// `Kosi Power (KOSI) turns ex-bonus`, but not `Open Interest (OI) is halved`.
fn beside_its_action(tokens: &[Token], open: usize) -> Option<Candidate<Symbol>> {
    let start = in_brackets(tokens, open)?;
    if !previous(tokens, open).is_some_and(is_capitalised) {
        return None;
    }
    let after = end_of_symbol(tokens, start)? + 1;

    let is_subject = says_at(tokens, after, "has|turns|goes|announced|announces|declared|f&o");
    // `bonus issue of Kosi Power (KOSI)`
    let follows_action = (open.saturating_sub(6)..open)
        .any(|at| is_action(tokens, at) && says_at(tokens, at + 1, "issue? of"));
    let leads_to_action = is_action(tokens, after) || is_action(tokens, after + 1);
    if is_subject || follows_action || leads_to_action { candidate(tokens, start) } else { None }
}

fn is_action(tokens: &[Token], at: usize) -> bool {
    notation::keyword(tokens, at).is_some()
}
