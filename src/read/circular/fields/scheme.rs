//! The strike scheme: a step, then counts such as `20-1-20`, then perhaps the number of intraday strikes.

use rust_decimal::Decimal;

use crate::model::{Price, Scheme};
use crate::read::circular::candidate::Located;
use crate::read::values::tokens::Token;

/// The first scheme among some tokens.
pub fn read(tokens: &[Token]) -> Option<Located<Scheme>> {
    (0..tokens.len()).find_map(|at| at_start(tokens.get(at..)?))
}

fn at_start(tokens: &[Token]) -> Option<Located<Scheme>> {
    let [step, below, dash, one, other_dash, above, rest @ ..] = tokens else { return None };
    let each_side = count(below)?;
    if !(dash.is("-") && one.is("1") && other_dash.is("-") && count(above) == Some(each_side)) {
        return None;
    }

    let intraday = rest.first().filter(|next| next.line == above.line).and_then(count);
    let scheme = Scheme { step: Price::new(step.number()?).ok()?, each_side, intraday };
    Some(Located { value: scheme, line: step.line })
}

fn count(token: &Token) -> Option<u8> {
    u8::try_from(token.number().filter(Decimal::is_integer)?).ok()
}
