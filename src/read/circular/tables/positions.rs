//! A clearing house's example positions, before and after.

use rust_decimal::Decimal;

use super::Tables;
use crate::model::{Code, Date, OptionType, Price, PublishedPosition, Quantity};

/// A position in a table that gives long and short, and comes twice: before and after.
pub struct Half {
    line: usize,
    strike: Option<Price>,
    quantity: Quantity,
}

pub type Holding = (Vec<String>, Date, OptionType);

impl Tables<'_> {
    pub(super) fn position(
        &mut self,
        holding: Holding,
        numbers: &[Decimal],
        line: usize,
    ) -> Option<()> {
        let (price, shares) = (|n: Decimal| Price::new(n).ok(), |n: Decimal| Quantity::new(n).ok());
        let net = |long: Decimal, short: Decimal| shares(long.checked_sub(short.abs())?);
        let half = |strike, quantity| Half { line, strike, quantity };
        let halves = match (self.long_and_short, holding.2 == OptionType::Future, numbers) {
            (true, true, &[long, short]) => vec![half(None, net(long, short)?)],
            (true, true, &[none, long, short]) if none.is_zero() => {
                vec![half(None, net(long, short)?)]
            }
            (true, false, &[strike, long, short]) => {
                vec![half(Some(price(strike)?), net(long, short)?)]
            }
            (false, true, &[old, new]) => vec![half(None, shares(old)?), half(None, shares(new)?)],
            (false, false, &[from, to, old, new]) => {
                vec![half(Some(price(from)?), shares(old)?), half(Some(price(to)?), shares(new)?)]
            }
            _ => return None,
        };
        match halves.as_slice() {
            [before, after] => self.positions.push(example(&holding, before, after)),
            _ => self.halves.entry(holding).or_default().extend(halves),
        }
        Some(())
    }

    pub(super) fn pair_halves(&mut self) {
        for (holding, halves) in &self.halves {
            if halves.len() % 2 == 1 {
                self.unread.extend(halves.iter().map(|half| half.line));
                continue;
            }
            let (before, after) = halves.split_at(halves.len() / 2);
            self.positions.extend(
                before.iter().zip(after).map(|(before, after)| example(holding, before, after)),
            );
        }
    }
}

fn example(
    (holders, expiry, option_type): &Holding,
    before: &Half,
    after: &Half,
) -> PublishedPosition {
    let from_end =
        |back: usize| -> Code { holders.iter().rev().nth(back).map(|code| code.as_str().into()) };
    PublishedPosition {
        clearing_member: from_end(2),
        trading_member: from_end(1),
        client: from_end(0),
        expiry: *expiry,
        option_type: *option_type,
        old_strike: before.strike,
        new_strike: after.strike,
        old_quantity: before.quantity,
        new_quantity: after.quantity,
    }
}
