//! What the screens say of one position: each of its new figures, with how it came about.

use super::Block;
use crate::adjust::book::carries_at_new_figures;
use crate::adjust::book::{CarriedPosition, Trouble};
use crate::adjust::working::{self, signed};
use crate::model::text::format_date;
use crate::model::{Grouping, OptionType, Position, trading_symbol};
use crate::present::Preview;
use crate::present::facts::arrow;
use crate::write::Fact;

/// The page of a position: its contract, whose it is, and its [`position_facts`].
pub fn explain_position<'a>(
    preview: &Preview,
    held: &Position,
    grouping: Grouping,
) -> Vec<Block<'a>> {
    let name = trading_symbol(&preview.scenario.symbol, held.expiry, held.option_type, held.strike);
    let mut facts =
        vec![Fact::new("Contract", name, format!("expires {}", format_date(held.expiry)))];

    let holders = [
        ("Client", &held.client),
        ("Trading member", &held.trading_member),
        ("Clearing member", &held.clearing_member),
    ];
    for (label, code) in holders {
        if code.is_some() {
            facts.push(Fact::new(label, code, ""));
        }
    }

    facts.extend(position_facts(preview, held, grouping));
    vec![Block::Facts(facts)]
}

/// What there is to know about a position, the first things first.
pub fn position_facts(preview: &Preview, held: &Position, grouping: Grouping) -> Vec<Fact> {
    let new = CarriedPosition::of(held, &preview.scenario, &preview.outcome);
    let words = PositionWords { preview, old: held, new, grouping };

    let mut lines = vec![
        ("Quantity", words.quantity()),
        ("Entry price", words.entry_price()),
        ("Delivery", words.delivery()),
        ("To close", words.orders_to_close()),
    ];
    if held.option_type == OptionType::Future {
        lines.extend([("Carry value", words.carry_value()), ("Price", words.futures_price())]);
    } else {
        lines.extend([("Strike", words.strike()), ("Premium", words.premium())]);
    }
    lines.push(("Rounding", words.rounding()));

    let flags =
        new.troubles().map(|trouble| Fact::new("Flagged", trouble.label(), remedy(trouble)));
    let figures = lines.into_iter().filter_map(|(label, text)| Some(Fact::new(label, text?, "")));
    flags.chain(figures).collect()
}

fn remedy(trouble: Trouble) -> &'static str {
    match trouble {
        Trouble::UnknownLot | Trouble::OddLot => "press t to type the old lot",
        Trouble::ExpiresFirst | Trouble::ClosedOut | Trouble::NoStrike | Trouble::NotListed => "",
    }
}

/// Puts a position's figures in words. Each method gives `None` where its figure does not apply.
struct PositionWords<'a> {
    preview: &'a Preview,
    old: &'a Position,
    new: CarriedPosition,
    grouping: Grouping,
}

impl PositionWords<'_> {
    /// `12,000 is 3 lots × new lot 5,333 = 15,999`
    fn quantity(&self) -> Option<String> {
        let old = self.grouping.format(self.old.quantity.get());
        let lots = self.grouping.with_noun(self.new.contracts(self.old)?, "lot");
        let new_lot = self.grouping.format(self.new.new_lot?);
        let new = self.grouping.format(self.new.quantity?);
        Some(format!("{old} is {lots} × new lot {new_lot} = {new}"))
    }

    fn entry_price(&self) -> Option<String> {
        if self.new.has_ended() {
            return None;
        }
        let prices = arrow(Some(self.old.average?), self.new.average, self.grouping);
        Some(format!("{prices}, which keeps the cost"))
    }

    fn delivery(&self) -> Option<String> {
        if !self.new.has(Trouble::ClosedOut) {
            return None;
        }
        Some(match self.new.delivery {
            Some(0) => "none: it is not in the money at the close".to_owned(),
            Some(shares) => {
                let verb = if shares > 0 { "take" } else { "give" };
                format!("{verb} {}", self.grouping.with_noun(shares.abs(), "share"))
            }
            None => "unknown without the last cum close (press a)".to_owned(),
        })
    }

    fn orders_to_close(&self) -> Option<String> {
        match self.new.orders {
            Some(orders) => Some(working::orders(orders, self.grouping)),
            None if self.new.quantity.is_some() => {
                Some("unknown without the freeze limit (press t)".to_owned())
            }
            None => None,
        }
    }

    fn carry_value(&self) -> Option<String> {
        self.new.quantity?;
        let Some(value) = self.new.value else {
            return Some("unknown without the future's price (press t)".to_owned());
        };

        let rule = self.preview.outcome.rule;
        let formula = if carries_at_new_figures(&self.preview.scenario, rule) {
            "new quantity × new price"
        } else if rule.dividend().is_some() {
            "old quantity × (old price − dividend)"
        } else {
            "old quantity × old price"
        };
        Some(format!("{} = {formula}", self.grouping.format(value)))
    }

    fn futures_price(&self) -> Option<String> {
        Some(arrow(Some(self.new.old_price?), self.new.new_price, self.grouping))
    }

    fn strike(&self) -> Option<String> {
        self.new.strike?;
        let rule = self.preview.outcome.rule;
        let moved = rule.price(self.old.strike?, self.preview.scenario.rules.strike_tick)?;
        Some(working::price(rule, moved, self.grouping))
    }

    fn premium(&self) -> Option<String> {
        let premiums = arrow(self.new.old_price, Some(self.new.new_price?), self.grouping);
        Some(format!("{premiums}, only an indication"))
    }

    fn rounding(&self) -> Option<String> {
        let amount = signed(self.new.rounding?, self.grouping);
        Some(format!("{amount} on the value at its strike or price"))
    }
}
