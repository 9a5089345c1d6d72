//! The arithmetic behind each figure, written out step by step.

use rust_decimal::Decimal;

use super::factor::PooledRights;
use super::outcome::ContractValue;
use super::{
    Expiry, Factor, Freeze, MovedPrice, OrderSlices, Outcome, Rule, Rung, new_limit, round,
};
use crate::model::{Action, ActionKind, ActionPart, FreezeRule, Grouping, Price, Scenario, Shares};

/// A step's name and its arithmetic.
pub type WorkingStep = (&'static str, String);

/// An unrounded value to four places, as every screen and report shows it.
pub fn unrounded(value: Decimal) -> Decimal {
    round::to_places(value, 4)
}

/// A change, with its sign.
pub fn signed(value: Decimal, grouping: Grouping) -> String {
    let plus = if value > Decimal::ZERO { "+" } else { "" };
    format!("{plus}{}", grouping.format(value))
}

/// The working of the factor: `(1 + 3) ÷ 3 = 1.3333, to 4 decimals`.
pub fn factor(scenario: &Scenario, rule: Rule, grouping: Grouping) -> Option<String> {
    let action = scenario.terms.action.as_ref()?;
    let factor = rule.factor()?;
    if let Some(printed) = action.printed_factor() {
        return Some(format!("{printed}, as printed"));
    }

    let ratios: Vec<String> = action.parts().iter().filter_map(ratio_formula).collect();
    let ratios = ratios.join(" × ");
    let formula = match (PooledRights::of(action), scenario.terms.close) {
        (Ok(None), _) => ratios,
        // Rights priced at or above the close play no part in the factor.
        (Ok(Some(rights)), Some(close)) if rights.price() >= close.value() => ratios,
        (Ok(Some(rights)), Some(close)) => rights_formula(rights, close, factor, &ratios, grouping),
        // Without a close or an issue price, the factor can only be a circular's own.
        (Ok(Some(_)), None) | (Err(_), _) => {
            return Some(format!("{}, as printed", factor.value()));
        }
    };

    let decimals = scenario.rules.factor_decimals.get();
    Some(format!("{formula} = {}, to {decimals} decimals", factor.value()))
}

/// What one part puts into the factor, unless that needs the close.
fn ratio_formula(part: &ActionPart) -> Option<String> {
    match part {
        ActionPart::Bonus(ratio) => {
            Some(format!("({} + {}) ÷ {}", ratio.a(), ratio.b(), ratio.b()))
        }
        ActionPart::Split(ratio) | ActionPart::Consolidation(ratio) => {
            Some(format!("{} ÷ {}", ratio.a(), ratio.b()))
        }
        ActionPart::Factor(ActionKind::Rights, printed) => Some(format!("1 ÷ {printed}")),
        ActionPart::Factor(_, printed) => Some(printed.to_string()),
        ActionPart::Rights(..)
        | ActionPart::Dividend(_)
        | ActionPart::Merger
        | ActionPart::Demerger => None,
    }
}

/// A rights factor as circulars set it out: first the benefit a share, then the factor from that.
/// `ratios` is the formula of a bonus or split of the same day.
fn rights_formula(
    rights: PooledRights,
    close: Price,
    factor: Factor,
    ratios: &str,
    grouping: Grouping,
) -> String {
    let PooledRights { new, held, .. } = rights;
    let benefit = (close.value() - rights.price()) / (new + held) * new;
    let benefit = grouping.format(round::to_places(benefit, 6).normalize());
    let issue_price = grouping.format(unrounded(rights.price()).normalize());
    let close = grouping.format(close);

    let of_rights = format!("({close} − {benefit}) ÷ {close}");
    let whole =
        if factor.multiplies_prices { of_rights } else { format!("{ratios} ÷ ({of_rights})") };
    format!(
        "the benefit a share is ({close} − {issue_price}) × {new} ÷ ({new} + {held}) = {benefit}, \
         so {whole}"
    )
}

/// The working of a strike or price: `230.00 ÷ 1.3333 = 172.5043, to the nearest 0.05 = 172.50`.
pub fn price(rule: Rule, moved: MovedPrice, grouping: Grouping) -> String {
    let old = grouping.format(moved.old);
    let sum = match (rule.dividend(), rule.factor()) {
        (None, None) => return format!("{old} is unchanged"),
        (Some(dividend), None) => format!("{old} − {}", grouping.format(dividend)),
        (None, Some(factor)) => format!("{old} {}", applied_to_price(factor)),
        (Some(dividend), Some(factor)) => {
            format!("({old} − {}) {}", grouping.format(dividend), applied_to_price(factor))
        }
    };

    let end = match moved.new {
        Some(new) => format!("to the nearest {} = {}", moved.tick, grouping.format(new)),
        None => "which leaves no price".to_owned(),
    };
    format!("{sum} = {}, {end}", grouping.format(unrounded(moved.unrounded)))
}

/// The factor with its sign for a price: `÷ 1.3333`.
fn applied_to_price(factor: Factor) -> String {
    let (sign, _) = factor.signs();
    format!("{sign} {}", factor.value())
}

/// The working of a lot: `4,000 × 1.3333 = 5,333.2, to the nearest share = 5,333`.
pub fn lot(rule: Rule, old: Shares, grouping: Grouping) -> Option<String> {
    let exact = grouping.format(unrounded(rule.unrounded_lot(old)?).normalize());
    let new = grouping.format_or_unknown(rule.lot(old));
    let old = grouping.format(old);
    let Some(factor) = rule.factor() else { return Some(format!("{old} is unchanged")) };

    let (_, sign) = factor.signs();
    Some(format!("{old} {sign} {} = {exact}, to the nearest share = {new}", factor.value()))
}

/// The working of the freeze limit: `9,000 × 309 ÷ 300, rounded down = 9,270`.
pub fn limit(
    rule: Rule,
    freeze_rule: FreezeRule,
    freeze: Freeze,
    grouping: Grouping,
) -> Option<String> {
    let old = freeze.old?;
    if freeze_rule == FreezeRule::ByFactor || rule.factor().is_none() {
        return lot(rule, old, grouping);
    }

    let old_lot = freeze.lot?;
    let new_lot = rule.lot(old_lot)?;
    let new = new_limit(rule, freeze_rule, old, freeze.lot)?;
    let [old, old_lot, new_lot, new] =
        [old, old_lot, new_lot, new].map(|shares| grouping.format(shares));
    Some(format!("{old} × {new_lot} ÷ {old_lot}, rounded down = {new}"))
}

/// The orders that trade a quantity: `2 orders of 2,66,650 and 1 of 5,333`
pub fn orders(orders: OrderSlices, grouping: Grouping) -> String {
    let full =
        format!("{} of {}", grouping.with_noun(orders.full, "order"), grouping.format(orders.size));
    match (orders.full, orders.rest) {
        (0, 0) => "no order".to_owned(),
        (0, rest) => format!("1 order of {}", grouping.format(rest)),
        (_, 0) => full,
        (_, rest) => format!("{full} and 1 of {}", grouping.format(rest)),
    }
}

fn rounding(moved: MovedPrice, grouping: Grouping) -> Option<String> {
    let change = signed(unrounded(moved.rounding()?), grouping);
    Some(format!("{change} a share; an exact half goes up"))
}

fn contract_value(value: ContractValue, grouping: Grouping) -> String {
    format!(
        "{} before, {} after; rounding makes {}",
        grouping.format(value.before),
        grouping.format(value.after),
        signed(value.rounding, grouping)
    )
}

/// Every step from the terms to one rung. A step whose figures are not known is left out.
pub fn rung(
    scenario: &Scenario,
    outcome: &Outcome,
    expiry: &Expiry,
    rung: &Rung,
    grouping: Grouping,
) -> Vec<WorkingStep> {
    let rule = outcome.rule;
    let strike_or_price = if rung.strike.is_some() { "Strike" } else { "Price" };
    let possible = [
        ("Action", scenario.terms.action.as_ref().map(Action::in_words)),
        ("Factor", factor(scenario, rule, grouping)),
        (strike_or_price, rung.moved.map(|moved| price(rule, moved, grouping))),
        ("Rounding", rung.moved.and_then(|moved| rounding(moved, grouping))),
        ("Lot", expiry.old_lot.and_then(|old| lot(rule, old, grouping))),
        ("Limit", limit(rule, scenario.rules.freeze_rule, outcome.freeze, grouping)),
        ("Value", outcome.value(expiry, rung).map(|value| contract_value(value, grouping))),
    ];
    let mut steps: Vec<WorkingStep> =
        possible.into_iter().filter_map(|(name, text)| Some((name, text?))).collect();

    for (flag, other) in &rung.flags {
        let other = other.map(|other| format!(": {}", grouping.format(other))).unwrap_or_default();
        steps.push(("Warning", format!("{}{other}", flag.describe())));
    }
    steps
}
