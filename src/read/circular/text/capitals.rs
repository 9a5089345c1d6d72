//! Which words in capitals could be a stock's symbol.

use std::collections::HashSet;

use super::sentence::{previous, says_at, starts_line};
use crate::model::Symbol;
use crate::read::values::tokens::{Token, phrase_end};

/// Capitals that stand where a symbol might, and are none.
const NOT_SYMBOLS: &str = "AF|AGM|AND|APPLICABLE|BFO|BONUS|BSE|CE|CM|CODE|COMPANY|DATE|DIVIDEND|EGM|EOD|EXPIRY|F&O|\
    FNO|FO|FUTSTK|FUTURES|GTT|ICCL|INDIA|INSTRUMENT|ISIN|LIMITED|LTD|MCCIL|MSE|MSEI|MTM|NA|NAME|NCL|NCLT|NEW|NFO|\
    NSCCL|NSE|OF|OLD|FOR|IN|ON|TO|OPTIONS|OPTSTK|PE|RE|RIGHTS|SEBI|SPLIT|STRIKE|SYMBOL|THE|TM";

/// No more characters than these are tried as a symbol.
const LONGEST_SYMBOL: usize = 40;

/// The symbol that starts at a token, and where it ends. `M&M` is three tokens.
pub fn symbol_at(tokens: &[Token], at: usize) -> Option<(Symbol, usize)> {
    let first = tokens.get(at).filter(|token| token.date().is_none())?;
    let length = first.rest.chars().take(LONGEST_SYMBOL).take_while(|&c| Symbol::allows(c)).count();
    let text = first.rest.get(..length)?.trim_end_matches('-');

    let is_capitals = text.len() > 1
        && text.contains(|c: char| c.is_ascii_uppercase())
        && !text.contains(|c: char| c.is_ascii_lowercase());
    if !is_capitals {
        return None;
    }
    if NOT_SYMBOLS.split('|').any(|word| word == text) && !is_bse_the_stock(tokens, at) {
        return None;
    }

    // Each token's `rest` runs to the end of the text, so the difference is its offset from the first.
    let taken =
        tokens.iter().skip(at).take_while(|token| first.rest.len() - token.rest.len() < text.len());
    Some((Symbol::new(text).ok()?, at + taken.count()))
}

/// Where the symbol that starts at a token ends.
pub fn end_of_symbol(tokens: &[Token], at: usize) -> Option<usize> {
    symbol_at(tokens, at).map(|(_, end)| end)
}

/// BSE is an exchange, and also a stock with futures.
fn is_bse_the_stock(tokens: &[Token], at: usize) -> bool {
    const BEFORE_A_STOCK: [&str; 3] =
        ["symbol|security|underlying|scrip|stock is|:|-|=?", "optstk|futstk", "contracts of|in"];

    let is_introduced = (at.saturating_sub(2)..at).any(|start| {
        BEFORE_A_STOCK.iter().any(|words| phrase_end(tokens, start, words) == Some(at))
    });
    let is_the_exchange = says_at(tokens, at + 1, "code|scripcode|symbol|assetcode|:|&|/")
        || says_at(tokens, at + 1, "and nse");
    says_at(tokens, at, "bse") && is_introduced && !is_the_exchange
}

/// Whether a token is the end of a longer word, as in `M&M`.
fn is_tail(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_some_and(|token| token.is_glued)
        && !previous(tokens, at).is_some_and(|mark| mark.is("(|:"))
}

/// Whether capitals are not the tail of a longer symbol or name, as in `CANARA BANK`.
pub fn stands_apart(tokens: &[Token], at: usize) -> bool {
    starts_line(tokens, at)
        || (!is_tail(tokens, at) && symbol_at(tokens, at.saturating_sub(1)).is_none())
}

/// Every word in capitals that could be a symbol, once.
pub fn possible_symbols(tokens: &[Token]) -> Vec<Symbol> {
    let starts = (0..tokens.len()).filter(|&at| !is_tail(tokens, at));
    let mut symbols: Vec<Symbol> = starts.filter_map(|at| Some(symbol_at(tokens, at)?.0)).collect();

    let mut seen = HashSet::new();
    symbols.retain(|symbol| seen.insert(symbol.clone()));
    symbols
}
