//! Which security, which circular and which day.

use super::Found;
use super::figures::ends_sentence;
use crate::model::{Date, Symbol};
use crate::read::tokens::{Token, behind, phrase, places};

/// Capitals that stand where a symbol might, and are none.
const NOT_SYMBOLS: &str = "AND|APPLICABLE|CE|CM|CODE|COMPANY|DATE|EXPIRY|FUTSTK|FUTURES|INDIA|INSTRUMENT|ISIN|LIMITED|LTD|NAME|NEW|\
                           NSCCL|NSE|NCL|ICCL|MCCIL|MSE|MSEI|OF|OLD|OPTIONS|OPTSTK|PE|SEBI|STRIKE|SYMBOL|THE|TM|F&O|EOD|NA";

/// The symbol that starts at a token, and where it ends.
pub fn symbol_at(tokens: &[Token], at: usize) -> Option<(Symbol, usize)> {
    let first = tokens.get(at).filter(|token| token.date().is_none())?;
    let text = first.rest.split(|c| !Symbol::allows(c)).next()?.trim_end_matches('-');
    let capitals = text.len() > 1
        && text.contains(|c: char| c.is_ascii_uppercase())
        && !text.contains(|c: char| c.is_ascii_lowercase());
    if !capitals || NOT_SYMBOLS.split('|').any(|word| word == text) {
        return None;
    }
    let taken = tokens.iter().skip(at).take_while(|token| first.rest.len() - token.rest.len() < text.len());
    Some((Symbol::new(text).ok()?, at + taken.count()))
}

pub fn symbol(tokens: &[Token]) -> Found<Symbol> {
    let at = |at: usize| Some((symbol_at(tokens, at)?.0, tokens.get(at)?.line));
    let bracketed = |open: usize| {
        let start = phrase(tokens, open, "(")?;
        phrase(tokens, symbol_at(tokens, start)?.1, ")").and_then(|_| at(start))
    };
    // A company's name in capitals goes on; a symbol does not.
    let alone = |start: usize| {
        let end = symbol_at(tokens, start)?.1;
        let goes_on = |next: &Token| {
            next.line == tokens.get(start).map_or(0, |t| t.line)
                && (next.is("ltd|limited") || symbol_at(tokens, end).is_some())
        };
        at(start).filter(|_| !tokens.get(end).is_some_and(goes_on))
    };
    let security = || places(tokens, "security|scrip|underlying|stock as|:|-?").map(|(_, end)| end);
    let in_sentence = |from: usize| (from..from + 16).take_while(|&at| !ends_sentence(tokens, at)).find_map(bracketed);
    let is_issuer = |end: usize| behind(tokens, end, 6).any(|token| token.is("exchange|clearing|bse"));
    let labelled = places(tokens, "symbol|assetcode|scripid|ticker is|:|-|=? -?").find_map(|(_, end)| at(end));
    labelled
        .or_else(|| security().find_map(|end| in_sentence(end).or_else(|| alone(end))))
        .or_else(|| {
            places(tokens, "limited|ltd .?").filter(|&(_, end)| !is_issuer(end)).find_map(|(_, end)| bracketed(end))
        })
        .or_else(|| {
            places(tokens, "contracts|contract|case in|of|on|for")
                .find_map(|(_, end)| in_sentence(end).or_else(|| alone(end)))
        })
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
    let issuer = tokens.iter().enumerate().find_map(|(at, token)| Some((issuer_at(at)?.1, token.line)));
    let reference = places(tokens, "ref|reference|circular|notice .? no|number|ref .? :|-?").find_map(|(_, end)| {
        let token = tokens.get(end)?;
        let text = token.rest.split(|c: char| !c.is_ascii_alphanumeric() && !"/-&".contains(c)).next()?;
        (text.contains(|c: char| c.is_ascii_digit()) && text.len() <= 40).then_some((text, token.line))
    });
    match (issuer, reference) {
        (Some((issuer, _)), Some((reference, line))) if !reference.starts_with(issuer) => {
            Some((format!("{issuer} {reference}"), line))
        }
        (issuer, reference) => reference.or(issuer).map(|(text, line)| (text.to_owned(), line)),
    }
}

/// The date tied most closely to the words "ex-date", or failing that, the day the changes take effect.
pub fn ex_date(tokens: &[Token]) -> Found<Date> {
    const OTHER_DAYS: &str = "record|meeting|held|cum|dated|prior|before|preceding|previous|end|expiry|expiring|expire|expired|till|until|close";
    let near = |range: &mut dyn Iterator<Item = usize>| {
        let mut gap = range
            .map_while(|at| tokens.get(at).filter(|token| !token.is(OTHER_DAYS) && !ends_sentence(tokens, at)))
            .enumerate();
        gap.find_map(|(distance, token)| Some((distance, token.date()?, token.line)))
    };
    let after = |(start, end): (usize, usize)| {
        let speaks_of_other_day = behind(tokens, start, 3).any(|token| token.is("prior|before|preceding|after"));
        let same_day = ["&|and|/ the? record date", ",|(? which? is? also the? record date"];
        let end = same_day.into_iter().find_map(|words| phrase(tokens, end, words)).unwrap_or(end);
        near(&mut (end..end + 16)).filter(|_| !speaks_of_other_day)
    };
    // `July 29, 2021, being the ex-date` and `July 29, 2021 (ex-date)`.
    let before = |(start, _): (usize, usize)| {
        let tied = |token: &&Token| token.is("being|the|as|is|which|shall|will|be|i|e|.|,|(");
        let gap: Vec<&Token> = behind(tokens, start, 6).take_while(tied).collect();
        let token = tokens.get(start.checked_sub(gap.len() + 1)?)?;
        let has = |words| gap.iter().any(|token| token.is(words));
        let distance = [("being|as|is|be|e|(", 2), ("the", 16)].into_iter().find(|(words, _)| has(words))?.1;
        Some((distance, token.date()?, token.line))
    };
    let named = places(tokens, "exdate|exdividenddate|exbonusdate|exrightsdate|exsplitdate")
        .flat_map(|place| [after(place), before(place)]);
    let effective = |words| places(tokens, words).find_map(after);
    let found = named.flatten().min_by_key(|found| found.0);
    let fallbacks = ["ex -? bonus|dividend|rights|split|on|from", "effective", "with effect", "wef", "w . e . f .?"];
    found.or_else(|| fallbacks.into_iter().find_map(effective)).map(|(_, date, line)| (date, line))
}
