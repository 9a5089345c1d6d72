//! The page that explains one rung of the ladder.

use super::Block;
use crate::adjust::{Expiry, Rule, Rung, working};
use crate::model::{Grouping, OptionType, Symbol, trading_symbol};
use crate::present::{LadderPlace, Preview};
use crate::write::Fact;

/// A rung's working, step by step, and its trading symbols.
pub fn explain_rung<'a>(
    preview: &Preview,
    place: LadderPlace,
    grouping: Grouping,
) -> Vec<Block<'a>> {
    let Some((expiry, rung)) = preview.rung_at(place) else { return Vec::new() };

    let steps = working::rung(&preview.scenario, &preview.outcome, expiry, rung, grouping);
    let mut facts: Vec<Fact> =
        steps.into_iter().map(|(name, text)| Fact::new(name, text, "")).collect();
    for option_type in rung.types() {
        facts.push(contract_fact(&preview.scenario.symbol, expiry, rung, option_type, grouping));
    }

    let mut blocks = vec![Block::Facts(facts)];
    if rung.moved.is_none() {
        blocks.extend([Block::Gap, why_nothing_moves(preview, grouping)]);
    }
    blocks
}

/// A contract's old and new trading symbol, and its open interest.
fn contract_fact(
    symbol: &Symbol,
    expiry: &Expiry,
    rung: &Rung,
    option_type: OptionType,
    grouping: Grouping,
) -> Fact {
    let mut names = trading_symbol(symbol, expiry.date, option_type, rung.strike);
    if let Some(strike) = rung.new_strike() {
        names += &format!(" → {}", trading_symbol(symbol, expiry.date, option_type, Some(strike)));
    }

    let interest = match rung.open_interest(option_type) {
        Some(shares) => format!("open interest {}", grouping.format(shares)),
        None => String::new(),
    };
    Fact::new(option_type.code(), names, interest)
}

fn why_nothing_moves<'a>(preview: &Preview, grouping: Grouping) -> Block<'a> {
    match preview.outcome.rule {
        Rule::Close => Block::Remarks(preview.remarks(grouping).into_iter().take(1).collect()),
        Rule::Pending => Block::hint(
            "There is nothing to work out yet: close this and press a to enter the action.",
        ),
        Rule::Adjust { .. } => {
            Block::hint("The future's price is unknown: close this and press t to type it.")
        }
    }
}
