//! Which positions some typed words ask for.

use rust_decimal::Decimal;

use crate::adjust::book::Carried;
use crate::model::text::day;
use crate::model::{Position, Symbol};

struct Word {
    text: String,
    number: Option<Decimal>,
}

/// Every word must be part of a code, the symbol or an expiry, or be the type or a strike, or be `flagged`.
pub struct Filter {
    words: Vec<Word>,
}

impl Filter {
    pub fn new(text: &str) -> Self {
        let word = |word: &str| Word { text: word.to_lowercase(), number: word.parse().ok() };
        Self { words: text.split_whitespace().map(word).collect() }
    }

    pub fn passes(&self, symbol: &Symbol, held: &Position, row: &Carried) -> bool {
        self.words.iter().all(|word| word.fits(symbol, held, row))
    }
}

impl Word {
    fn is_in(&self, text: &str) -> bool {
        text.as_bytes()
            .windows(self.text.len())
            .any(|part| part.eq_ignore_ascii_case(self.text.as_bytes()))
    }

    fn fits(&self, symbol: &Symbol, held: &Position, row: &Carried) -> bool {
        match self.text.as_str() {
            "flagged" => row.is_flagged(),
            "ce" | "pe" | "fut" => held.option_type.code().eq_ignore_ascii_case(&self.text),
            text => {
                let mut codes = [&held.client, &held.trading_member, &held.clearing_member]
                    .into_iter()
                    .flatten();
                let mut strikes = [held.strike, row.strike].into_iter().flatten();
                let may_be_date = (text.len() == 3 && self.number.is_none()) || text.contains('-');
                codes.any(|code| self.is_in(code))
                    || strikes.any(|strike| Some(strike.value()) == self.number)
                    // A letter or two would match a symbol by chance, where a client was meant.
                    || (text.len() >= 3 && symbol.as_str().get(..text.len()).is_some_and(|start| self.is_in(start)))
                    || (may_be_date && self.is_in(&day(held.expiry)))
            }
        }
    }
}
