//! A clearing house's example positions, before and after.

use rust_decimal::Decimal;

use super::TableScanner;
use crate::model::{AccountCode, Date, OptionType, Price, PublishedPosition, Quantity};

/// Whose position a row gives, and in what.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct ExampleHolding {
    /// The row's names, of which the last are the clearing member, the trading member and the client.
    pub holders: Vec<String>,
    pub expiry: Date,
    pub option_type: OptionType,
}

/// A position either before or after. A table that gives long and short has a row for each half.
pub struct HalfPosition {
    line: usize,
    strike: Option<Price>,
    quantity: Quantity,
}

impl HalfPosition {
    fn new(line: usize, strike: Option<Decimal>, shares: Decimal) -> Option<Self> {
        let strike = strike.map(Price::new).transpose().ok()?;
        Some(Self { line, strike, quantity: Quantity::new(shares).ok()? })
    }
}

impl ExampleHolding {
    fn published(&self, before: &HalfPosition, after: &HalfPosition) -> PublishedPosition {
        PublishedPosition {
            clearing_member: self.holder_from_end(2),
            trading_member: self.holder_from_end(1),
            client: self.holder_from_end(0),
            expiry: self.expiry,
            option_type: self.option_type,
            old_strike: before.strike,
            new_strike: after.strike,
            old_quantity: before.quantity,
            new_quantity: after.quantity,
        }
    }

    fn holder_from_end(&self, back: usize) -> AccountCode {
        self.holders.iter().rev().nth(back).map(|code| code.as_str().into())
    }
}

impl TableScanner<'_> {
    /// Keeps a row of example positions. `None` if its numbers do not fit the table.
    pub(super) fn keep_position(
        &mut self,
        holding: ExampleHolding,
        numbers: &[Decimal],
        line: usize,
    ) -> Option<()> {
        let is_future = holding.option_type == OptionType::Future;

        if self.is_long_and_short {
            let (strike, long, short) = match *numbers {
                [long, short] if is_future => (None, long, short),
                [strike, long, short] if is_future && strike.is_zero() => (None, long, short),
                [strike, long, short] if !is_future => (Some(strike), long, short),
                _ => return None,
            };
            let half = HalfPosition::new(line, strike, long.checked_sub(short.abs())?)?;
            self.halves.entry(holding).or_default().push(half);
            return Some(());
        }

        let (old_strike, new_strike, old, new) = match *numbers {
            [old, new] if is_future => (None, None, old, new),
            [from, to, old, new] if !is_future => (Some(from), Some(to), old, new),
            _ => return None,
        };
        let before = HalfPosition::new(line, old_strike, old)?;
        let after = HalfPosition::new(line, new_strike, new)?;
        self.found.positions.push(holding.published(&before, &after));
        Some(())
    }

    /// A holding's rows are all its positions before, and then all of them after in the same order.
    pub(super) fn pair_halves(&mut self) {
        for (holding, halves) in &self.halves {
            if halves.len() % 2 == 1 {
                self.found.spoilt_lines.extend(halves.iter().map(|half| half.line));
                continue;
            }

            let (before, after) = halves.split_at(halves.len() / 2);
            for (before, after) in before.iter().zip(after) {
                self.found.positions.push(holding.published(before, after));
            }
        }
    }
}
