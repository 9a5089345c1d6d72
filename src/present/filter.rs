//! Which positions, orders or shares some typed words ask for.

use rust_decimal::Decimal;

use crate::adjust::book::CarriedPosition;
use crate::model::text::format_date;
use crate::model::{Account, Date, OpenOrder, Position, Price, Symbol};

/// A letter or two would match a symbol by chance, where a client was meant.
const SHORTEST_START_OF_A_SYMBOL: usize = 3;

/// A row passes if every word fits it. A word fits if it is part of a code or of the expiry, starts
/// the symbol, is the type, a strike or an order's side, or is `flagged` and the row is.
pub struct Filter {
    words: Vec<FilterWord>,
}

impl Filter {
    pub fn new(text: &str) -> Self {
        Self { words: text.split_whitespace().map(FilterWord::new).collect() }
    }

    pub fn passes(&self, symbol: &Symbol, held: &Position, carried: &CarriedPosition) -> bool {
        self.words.iter().all(|word| word.fits(symbol, held, carried.strike, carried.is_flagged()))
    }

    pub fn passes_order(
        &self,
        symbol: &Symbol,
        order: OpenOrder,
        new_strike: Option<Price>,
        is_flagged: bool,
    ) -> bool {
        self.words.iter().all(|word| {
            word.text == order.side() || word.fits(symbol, order.trade, new_strike, is_flagged)
        })
    }

    pub fn passes_account(&self, symbol: &Symbol, account: Account, is_flagged: bool) -> bool {
        self.words.iter().all(|word| match word.text.as_str() {
            "flagged" => is_flagged,
            _ => word.is_in_a_code(account) || word.starts(symbol),
        })
    }
}

struct FilterWord {
    /// In lower case, and never empty.
    text: String,
    number: Option<Decimal>,
}

impl FilterWord {
    fn new(typed: &str) -> Self {
        Self { text: typed.to_lowercase(), number: typed.parse().ok() }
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
            _ => {
                self.is_in_a_code(held.account())
                    || self.starts(symbol)
                    || self.is_strike(held.strike)
                    || self.is_strike(new_strike)
                    || self.is_in_expiry(held.expiry)
            }
        }
    }

    fn is_in_a_code(&self, account: Account) -> bool {
        account.into_iter().flatten().any(|code| self.is_in(code))
    }

    fn starts(&self, symbol: &Symbol) -> bool {
        self.text.len() >= SHORTEST_START_OF_A_SYMBOL
            && symbol.as_str().get(..self.text.len()).is_some_and(|start| self.is_in(start))
    }

    fn is_strike(&self, strike: Option<Price>) -> bool {
        strike.is_some_and(|strike| Some(strike.value()) == self.number)
    }

    /// Only a word like `jul` or `29-jul` is looked for in a date, so that a bare number is not.
    fn is_in_expiry(&self, expiry: Date) -> bool {
        let may_be_month = self.text.len() == 3 && self.number.is_none();
        (may_be_month || self.text.contains('-')) && self.is_in(&format_date(expiry))
    }

    fn is_in(&self, text: &str) -> bool {
        text.as_bytes()
            .windows(self.text.len())
            .any(|part| part.eq_ignore_ascii_case(self.text.as_bytes()))
    }
}
