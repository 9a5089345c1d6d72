//! The words that cells use for sides, option types, instruments and markets.

use crate::model::OptionType;

/// Whether a text is one of some words, whatever its capitals.
#[inline]
pub fn among(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Long,
    Short,
}

impl Side {
    pub fn of(cell: &str) -> Option<Self> {
        const LONG: &[&str] = &[
            "B", "buy", "L", "long", "bought", "bot", "buyer", "holder", "purchase", "net long",
            "+",
        ];
        const SHORT: &[&str] = &[
            "S",
            "sell",
            "short",
            "sold",
            "sld",
            "seller",
            "sale",
            "written",
            "writer",
            "net short",
        ];

        if among(cell, LONG) {
            Some(Self::Long)
        } else if among(cell, SHORT) {
            Some(Self::Short)
        } else {
            None
        }
    }

    /// The sides that the words of a phrase speak of, as `Short call` does.
    pub fn mentioned_in(phrase: &str) -> Vec<Self> {
        /// A word before one of these is no side, as in `long term` and `short name`.
        const OF_OTHER_THINGS: [&str; 11] = [
            "term", "name", "desk", "team", "tax", "above", "below", "if", "covering", "build",
            "buildup",
        ];

        let mut words =
            phrase.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).peekable();
        let mut sides = Vec::new();
        while let Some(word) = words.next() {
            if !words.peek().is_some_and(|next| among(next, &OF_OTHER_THINGS))
                && let Some(side) = Self::of_word(word, phrase)
            {
                sides.push(side);
            }
        }
        sides
    }

    fn of_word(word: &str, phrase: &str) -> Option<Self> {
        // A letter is a side only in brackets, as in `ACME (S)`.
        if word.len() <= 2 {
            let side = Self::of(word)?;
            return phrase.contains(&format!(" ({word})")).then_some(side);
        }
        if among(word, &["writing", "selling", "shorted"]) {
            return Some(Self::Short);
        }
        Self::of(word).or_else(|| Self::of(word.strip_suffix(['s', 'S'])?))
    }
}

pub fn option_type(cell: &str) -> Option<OptionType> {
    if among(cell, &["CE", "C", "CALL", "CA", "CALLS", "CALL OPTION"]) {
        Some(OptionType::Call)
    } else if among(cell, &["PE", "P", "PUT", "PA", "PUTS", "PUT OPTION"]) {
        Some(OptionType::Put)
    } else if among(cell, &["XX", "FUT", "F", "FF", "FX", "FUTURE", "FUTURES", "FUTSTK"]) {
        Some(OptionType::Future)
    } else {
        None
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Instrument {
    StockFuture,
    StockOption,
    /// This and `Option` are for a bare `FUT` or `OPT`, which may be on a stock or on an index.
    Future,
    Option,
    Index,
    /// A contract on a currency, commodity or interest rate.
    Other,
}

impl Instrument {
    pub fn of(cell: &str) -> Option<Self> {
        const ON_AN_INDEX: &[&str] =
            &["OPTIDX", "FUTIDX", "OPTIND", "FUTIND", "IDO", "IDF", "IO", "IF", "INDEX"];
        const OF_OTHER_MARKETS: &[&str] =
            &["FUTCUR", "OPTCUR", "FUTCOM", "OPTCOM", "OPTFUT", "FUTIRC", "FUTIRT", "OPTIRC"];

        if among(cell, &["OPTSTK", "STO", "SO", "stock option", "stock options"]) {
            Some(Self::StockOption)
        } else if among(cell, &["FUTSTK", "STF", "SF", "stock future", "stock futures"]) {
            Some(Self::StockFuture)
        } else if among(cell, ON_AN_INDEX) {
            Some(Self::Index)
        } else if among(cell, &["FUT", "FUTURE", "FUTURES"]) {
            Some(Self::Future)
        } else if among(cell, &["OPT", "OPTION", "OPTIONS"]) {
            Some(Self::Option)
        } else if among(cell, OF_OTHER_MARKETS) {
            Some(Self::Other)
        } else {
            None
        }
    }
}

/// Whether a code is that of the market in shares.
pub fn is_cash(cell: &str) -> bool {
    const CASH: &[&str] = &[
        "EQ", "BE", "EQUITY", "EQUITIES", "CASH", "CM", "NSECM", "BSECM", "NSE_CM", "BSE_CM",
        "NSE_EQ", "BSE_EQ",
    ];
    among(cell, CASH)
}

/// Whether a code is that of a market in currencies or commodities.
pub fn is_other_market(cell: &str) -> bool {
    cell.get(..3).is_some_and(|start| among(start, &["MCX", "NCD", "CDS", "BCD", "CDE"]))
        || among(cell, &["NSECD", "NSE_CD", "NSE_COM", "NSE_CURRENCY", "currency", "commodity"])
}
