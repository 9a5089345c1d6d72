//! Which positions, orders or shares some typed words ask for.

use rust_decimal::Decimal;

use crate::adjust::book::Carried;
use crate::model::text::day;
use crate::model::{Account, OpenOrder, Position, Price, Symbol};

struct Word {
    text: String,
    number: Option<Decimal>,
}

/// Every word must be part of a code, the symbol or an expiry, or be the type, a strike or an
/// order's side, or be `flagged`.
pub struct Filter {
    words: Vec<Word>,
}

impl Filter {
    pub fn new(text: &str) -> Self {
        let word = |word: &str| Word { text: word.to_lowercase(), number: word.parse().ok() };
        Self { words: text.split_whitespace().map(word).collect() }
    }

    pub fn passes(&self, symbol: &Symbol, held: &Position, row: &Carried) -> bool {
        self.words.iter().all(|word| word.fits(symbol, held, row.strike, row.is_flagged()))
    }

    pub fn passes_order(
        &self,
        symbol: &Symbol,
        order: &OpenOrder,
        new_strike: Option<Price>,
        is_flagged: bool,
    ) -> bool {
        self.words.iter().all(|word| {
            word.text == order.side() || word.fits(symbol, &order.trade, new_strike, is_flagged)
        })
    }

    pub fn passes_account(&self, symbol: &Symbol, account: Account, is_flagged: bool) -> bool {
        self.words.iter().all(|word| match word.text.as_str() {
            "flagged" => is_flagged,
            _ => word.names(symbol, account),
        })
    }
}

impl Word {
    fn is_in(&self, text: &str) -> bool {
        text.as_bytes()
            .windows(self.text.len())
            .any(|part| part.eq_ignore_ascii_case(self.text.as_bytes()))
    }

    fn names(&self, symbol: &Symbol, account: Account) -> bool {
        // A letter or two would match a symbol by chance, where a client was meant.
        let start = symbol.as_str().get(..self.text.len()).filter(|start| start.len() >= 3);
        account.into_iter().flatten().any(|code| self.is_in(code))
            || start.is_some_and(|start| self.is_in(start))
    }

    fn fits(
        &self,
        symbol: &Symbol,
        held: &Position,
        new_strike: Option<Price>,
        is_flagged: bool,
    ) -> bool {
        match self.text.as_str() {
            "flagged" => is_flagged,
            "ce" | "pe" | "fut" => held.option_type.code().eq_ignore_ascii_case(&self.text),
            text => {
                let mut strikes = [held.strike, new_strike].into_iter().flatten();
                let may_be_date = (text.len() == 3 && self.number.is_none()) || text.contains('-');
                self.names(symbol, held.account())
                    || strikes.any(|strike| Some(strike.value()) == self.number)
                    || (may_be_date && self.is_in(&day(held.expiry)))
            }
        }
    }
}
