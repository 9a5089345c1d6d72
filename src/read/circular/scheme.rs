//! The strike scheme.

use rust_decimal::Decimal;

use super::Found;
use crate::model::{Price, Scheme};
use crate::read::values::tokens::Token;

/// A step, then counts such as `20-1-20`, then perhaps the number of intraday strikes.
pub fn read(tokens: &[Token]) -> Found<Scheme> {
    let count = |token: &Token| u8::try_from(token.number().filter(Decimal::is_integer)?).ok();
    (0..tokens.len()).find_map(|at| {
        let [step, left, dash, one, other_dash, right, rest @ ..] = tokens.get(at..)? else {
            return None;
        };
        let each_side = count(left).filter(|_| {
            dash.is("-") && one.is("1") && other_dash.is("-") && count(left) == count(right)
        })?;
        let intraday = rest.first().filter(|next| next.line == right.line).and_then(count);
        Some((Scheme { step: Price::new(step.number()?).ok()?, each_side, intraday }, step.line))
    })
}
