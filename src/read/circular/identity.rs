//! Which security and which circular.

use std::collections::HashSet;

use super::candidate::{Candidate, Standing, choose, distinct};
use super::sentence::{ends_sentence, is_capitalised, is_shouted, month, previous, starts_line};
use super::{CircularProblem, Found, Item};
use crate::model::Symbol;
use crate::read::values::notation;
use crate::read::values::tokens::{Token, Value, behind, phrase, places};

/// Capitals that stand where a symbol might, and are none.
const NOT_SYMBOLS: &str = "AF|AGM|AND|APPLICABLE|BFO|BONUS|BSE|CE|CM|CODE|COMPANY|DATE|DIVIDEND|EGM|EOD|EXPIRY|F&O|\
    FNO|FO|FUTSTK|FUTURES|GTT|ICCL|INDIA|INSTRUMENT|ISIN|LIMITED|LTD|MCCIL|MSE|MSEI|MTM|NA|NAME|NCL|NCLT|NEW|NFO|\
    NSCCL|NSE|OF|OLD|FOR|IN|ON|TO|OPTIONS|OPTSTK|PE|RE|RIGHTS|SEBI|SPLIT|STRIKE|SYMBOL|THE|TM";

/// The symbol that starts at a token, and where it ends.
pub fn symbol_at(tokens: &[Token], at: usize) -> Option<(Symbol, usize)> {
    let first = tokens.get(at).filter(|token| token.date().is_none())?;
    let length = first.rest.chars().take(40).take_while(|&c| Symbol::allows(c)).count();
    let text = first.rest.get(..length)?.trim_end_matches('-');
    let capitals = text.len() > 1
        && text.contains(|c: char| c.is_ascii_uppercase())
        && !text.contains(|c: char| c.is_ascii_lowercase());
    if !capitals
        || (NOT_SYMBOLS.split('|').any(|word| word == text) && !is_bse_the_stock(tokens, at))
    {
        return None;
    }
    let taken =
        tokens.iter().skip(at).take_while(|token| first.rest.len() - token.rest.len() < text.len());
    Some((Symbol::new(text).ok()?, at + taken.count()))
}

/// BSE is an exchange, and also a stock with futures.
fn is_bse_the_stock(tokens: &[Token], at: usize) -> bool {
    const LEADS: [&str; 3] =
        ["symbol|security|underlying|scrip|stock is|:|-|=?", "optstk|futstk", "contracts of|in"];
    let is_led = (at.saturating_sub(2)..at)
        .any(|start| LEADS.iter().any(|words| phrase(tokens, start, words) == Some(at)));
    let is_qualifier = phrase(tokens, at + 1, "code|scripcode|symbol|assetcode|:|&|/").is_some()
        || phrase(tokens, at + 1, "and nse").is_some();
    phrase(tokens, at, "bse").is_some() && is_led && !is_qualifier
}

/// The symbol under a label or in the heading. `in_rows` is the one that the tables name.
pub fn symbol(
    tokens: &[Token],
    in_rows: &Found<Symbol>,
    doubts: &mut Vec<CircularProblem>,
) -> Found<Symbol> {
    let after = |words: &str| -> Vec<Candidate<Symbol>> {
        places(tokens, words).filter_map(|(_, end)| candidate(tokens, end)).collect()
    };
    let in_heading = in_headings(tokens);
    // BSE's code is not NSE's symbol, and a name in capitals is neither, so only the firmest sort is compared.
    let sorts = [
        [after("symbol|ticker is|:|-|=? -?"), after("nse :")].concat(),
        after("assetcode|derivativescode|derivativecode|scripid|securityid is|:|-|=? -?"),
        in_heading.clone(),
        places(tokens, "security|scrip|underlying|stock|company name? :")
            .filter_map(|(_, end)| loosely_named_at(tokens, end))
            .collect(),
    ];
    let mut candidates = sorts.into_iter().find(|sort| !sort.is_empty()).unwrap_or_default();
    candidates.extend(in_rows.clone().map(|(value, line)| Candidate {
        value,
        line,
        standing: Standing::Stated,
    }));
    if candidates.is_empty() {
        candidates.extend(in_passing(tokens));
    }
    candidates.extend(in_a_list(tokens));
    // One alone may be the company's short name, and not its symbol.
    candidates.extend(
        Some(announcing(tokens)).filter(|companies| companies.len() > 1).into_iter().flatten(),
    );
    let support = |found: &Candidate<Symbol>| {
        let is_in_rows = in_rows.as_ref().is_some_and(|(symbol, _)| *symbol == found.value);
        let is_the_heading =
            !in_heading.is_empty() && in_heading.iter().all(|named| named.value == found.value);
        2 * usize::from(is_in_rows) + usize::from(is_the_heading)
    };
    choose(Item::Symbol, candidates, support, doubts)
}

fn candidate(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    Some(Candidate {
        value: symbol_at(tokens, at)?.0,
        line: tokens.get(at)?.line,
        standing: Standing::Stated,
    })
}

/// A symbol by itself, or in brackets after a name.
fn named_at(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    candidate(tokens, in_brackets_after(tokens, at).or_else(|| alone(tokens, at))?)
}

/// The same after words that a company's name may follow too, as in `contracts of HDFC Life`.
fn loosely_named_at(tokens: &[Token], at: usize) -> Option<Candidate<Symbol>> {
    const NOT_OF_A_NAME: &str = "due|on|for|in|and|is|has|will|with|post|after|following|pursuant|the|ex|f|futures|\
        options|contracts|derivatives|stock|shares|equity|corporate|face|interim|final|special|record|dear|members";
    let is_name = |start: &usize| {
        let (Some((_, end)), Some(first)) = (symbol_at(tokens, *start), tokens.get(*start)) else {
            return false;
        };
        tokens.get(end).is_some_and(|next| {
            let is_plain_word =
                next.value == Value::Word && is_capitalised(next) && !next.is(NOT_OF_A_NAME);
            is_plain_word && next.line == first.line && notation::keyword(tokens, end).is_none()
        })
    };
    // In a heading of capitals, a symbol does not stand out unless it ends the line or has a label.
    let stands_out = |&start: &usize| {
        let ends_line = symbol_at(tokens, start).is_some_and(|(_, end)| starts_line(tokens, end));
        !is_shouted(tokens, start)
            || ends_line
            || phrase(tokens, start.saturating_sub(1), ":").is_some()
    };
    let by_itself = || alone(tokens, at).filter(|start| !is_name(start) && stands_out(start));
    candidate(tokens, in_brackets_after(tokens, at).or_else(by_itself)?)
}

/// The symbols of each heading, such as `Adjustment of F&O contracts of KOSI and SUTLEJ`.
fn in_headings(tokens: &[Token]) -> Vec<Candidate<Symbol>> {
    const OF_CONTRACTS: &str = "adjustment|adjustments of|in|to|for the? f&o|fno|futures? and|&? options? contracts of|in|on|for";
    let with_next = |first: Option<Candidate<Symbol>>, at: usize| {
        let next = symbol_at(tokens, at)
            .and_then(|(_, end)| candidate(tokens, phrase(tokens, end, "and|&|,")?));
        first.into_iter().flat_map(move |first| [Some(first), next.clone()]).flatten()
    };
    let firm: Vec<Candidate<Symbol>> = places(tokens, "in the security|securities")
        .flat_map(|(_, end)| with_next(named_at(tokens, end), end))
        .collect();
    if !firm.is_empty() {
        return firm;
    }
    places(tokens, OF_CONTRACTS)
        .flat_map(|(_, end)| with_next(loosely_named_at(tokens, end), end))
        .collect()
}

/// The symbols that are said to have an action of their own, as in `KOSI has declared a dividend`.
fn announcing(tokens: &[Token]) -> Vec<Candidate<Symbol>> {
    let company = |at: usize| {
        let end = phrase(
            tokens,
            symbol_at(tokens, at)?.1,
            ")? has? also? announced|declared|approved|recommended",
        )?;
        let has_action = (end..end + 5)
            .filter_map(|word| notation::keyword(tokens, word))
            .any(|(kind, _)| !kind.ends_contracts());
        candidate(tokens, at).filter(|_| has_action && stands_apart(tokens, at))
    };
    distinct((0..tokens.len()).filter_map(company).collect(), Symbol::eq)
}

/// The symbols in a list of events, such as `KOSI - Bonus 1:1` and `SUTLEJ - Split 5:1`.
fn in_a_list(tokens: &[Token]) -> Vec<Candidate<Symbol>> {
    let entry = |at: usize| {
        let word = phrase(tokens, symbol_at(tokens, at)?.1, ":|-|)? stock|interim|final|special?")?;
        let (_, end) =
            notation::keyword(tokens, word).filter(|_| symbol_at(tokens, word).is_none())?;
        let has_terms = tokens
            .iter()
            .skip(end)
            .take(4)
            .any(|token| matches!(token.value, Value::Ratio(..)) || token.is_currency());
        candidate(tokens, at).filter(|_| has_terms && stands_apart(tokens, at))
    };
    distinct((0..tokens.len()).filter_map(entry).collect(), Symbol::eq)
}

/// Where nothing is labelled, the first symbol that the words tie to the security.
fn in_passing(tokens: &[Token]) -> Option<Candidate<Symbol>> {
    let after = |words| places(tokens, words).find_map(|(_, end)| loosely_named_at(tokens, end));
    // A company named later may be the other party to a scheme.
    let of_first_company = || {
        let is_issuer =
            |end: usize| behind(tokens, end, 8).any(|word| word.is("exchange|clearing|bse"));
        let (_, end) = places(tokens, "limited|ltd .?").find(|&(_, end)| !is_issuer(end))?;
        candidate(tokens, in_brackets(tokens, end)?)
    };
    after("security|scrip|underlying|stock as|:|-?")
        .or_else(of_first_company)
        .or_else(|| after("corporateaction alert|update|notice? :|-|–|in"))
        .or_else(|| after("contracts|contract|case|adjustment|adjustments in|of|on|for"))
        .or_else(|| {
            (0..tokens.len()).find_map(|at| candidate(tokens, before_contracts(tokens, at)?))
        })
        .or_else(|| {
            (0..tokens.len()).find_map(|open| candidate(tokens, before_its_action(tokens, open)?))
        })
}

/// `Kosi Power (KOSI) turns ex-bonus`, but not `Open Interest (OI) is halved`.
fn before_its_action(tokens: &[Token], open: usize) -> Option<usize> {
    let start =
        in_brackets(tokens, open).filter(|_| previous(tokens, open).is_some_and(is_capitalised))?;
    let end = symbol_at(tokens, start)?.1 + 1;
    let is_action = |at: usize| notation::keyword(tokens, at).is_some();
    let is_subject =
        phrase(tokens, end, "has|turns|goes|announced|announces|declared|f&o").is_some();
    let is_owner = (open.saturating_sub(6)..open)
        .any(|at| is_action(at) && phrase(tokens, at + 1, "issue? of").is_some());
    (is_subject || is_owner || is_action(end) || is_action(end + 1)).then_some(start)
}

/// Whether a token is the end of a longer word, as in `M&M`.
fn is_tail(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(|token| token.glued)
        && !previous(tokens, at).is_some_and(|mark| mark.is("(|:"))
}

/// Whether capitals are not the tail of a longer symbol or name, as in `CANARA BANK`.
fn stands_apart(tokens: &[Token], at: usize) -> bool {
    starts_line(tokens, at)
        || !(is_tail(tokens, at) || symbol_at(tokens, at.saturating_sub(1)).is_some())
}

/// The place of the symbol in `(ACME)`.
fn in_brackets(tokens: &[Token], open: usize) -> Option<usize> {
    let start = phrase(tokens, open, "(")?;
    phrase(tokens, symbol_at(tokens, start)?.1, ")").map(|_| start)
}

fn in_brackets_after(tokens: &[Token], from: usize) -> Option<usize> {
    let is_of_name = |&at: &usize| {
        !ends_sentence(tokens, at) && phrase(tokens, at, "on|due|will|shall|has|is|are").is_none()
    };
    (from..from + 16).take_while(is_of_name).find_map(|at| in_brackets(tokens, at))
}

/// A company's name goes on after its first word; a symbol does not.
fn alone(tokens: &[Token], start: usize) -> Option<usize> {
    let (line, end) = (tokens.get(start)?.line, symbol_at(tokens, start)?.1);
    let mut name = tokens
        .iter()
        .skip(end)
        .take(8)
        .take_while(|word| word.line == line && (is_capitalised(word) || word.is("&|of|(|)")));
    let next_is_capitals =
        tokens.get(end).is_some_and(|next| next.line == line) && symbol_at(tokens, end).is_some();
    let goes_on =
        next_is_capitals || name.any(|word| word.is("ltd|limited|bank|corporation|industries"));
    (!goes_on).then_some(start)
}

/// `ACME F&O contracts`, `ACME futures`
fn before_contracts(tokens: &[Token], at: usize) -> Option<usize> {
    let end = symbol_at(tokens, at)?.1;
    let is_of_contracts =
        phrase(tokens, end, ":|-? f&o|futures|options|contracts|derivatives").is_some();
    let is_a_name = !is_shouted(tokens, at) && month(tokens.get(at)?).is_none();
    (is_of_contracts && is_a_name && stands_apart(tokens, at)).then_some(at)
}

/// Every word in capitals that could be a symbol, once.
pub fn names(tokens: &[Token]) -> Vec<Symbol> {
    let starts = (0..tokens.len()).filter(|&at| !is_tail(tokens, at));
    let mut names: Vec<Symbol> = starts.filter_map(|at| Some(symbol_at(tokens, at)?.0)).collect();

    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}

/// The issuer and the circular's reference.
pub fn source(tokens: &[Token]) -> Found<String> {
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
    let issuer_at = |at| ISSUERS.into_iter().find(|(words, _)| phrase(tokens, at, words).is_some());
    let issuer =
        tokens.iter().enumerate().find_map(|(at, token)| Some((issuer_at(at)?.1, token.line)));
    let reference = places(tokens, "ref|reference|circular|notice .? no|number|ref .? :|-?")
        .find_map(|(_, end)| {
            let token = tokens.get(end)?;
            let length = token
                .rest
                .chars()
                .take(41)
                .take_while(|&c| c.is_ascii_alphanumeric() || "/-&".contains(c))
                .count();
            let text = token.rest.get(..length)?;
            (text.contains(|c: char| c.is_ascii_digit()) && text.len() <= 40)
                .then_some((text, token.line))
        });
    match (issuer, reference) {
        (Some((issuer, _)), Some((reference, line))) if !reference.starts_with(issuer) => {
            Some((format!("{issuer} {reference}"), line))
        }
        (issuer, reference) => reference.or(issuer).map(|(text, line)| (text.to_owned(), line)),
    }
}
