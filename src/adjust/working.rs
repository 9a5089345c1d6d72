//! The arithmetic behind each figure, written out step by step.

use rust_decimal::Decimal;

use super::factor::Pool;
use super::{Expiry, Freeze, Moved, Orders, Outcome, Rule, Rung, round};
use crate::model::{FreezeRule, Grouping, Kind, Part, Scenario, Shares};

/// A step's name and its arithmetic.
pub type Step = (&'static str, String);

/// An unrounded value to four places, as every screen and report shows it.
pub fn unrounded(value: Decimal) -> Decimal {
    round::to_places(value, 4)
}

/// A change, with its sign.
pub fn signed(value: Decimal, g: Grouping) -> String {
    format!("{}{}", if value > Decimal::ZERO { "+" } else { "" }, g.of(value))
}

pub fn factor(scenario: &Scenario, rule: Rule, g: Grouping) -> Option<String> {
    let (action, factor) = (scenario.terms.action.as_ref()?, rule.factor()?);
    if let Some(printed) = action.printed_factor() {
        return Some(format!("{printed}, as printed"));
    }
    let mut terms: Vec<String> = Vec::new();
    for part in action.parts() {
        match part {
            Part::Bonus(r) => terms.push(format!("({} + {}) ÷ {}", r.a(), r.b(), r.b())),
            Part::Split(r) | Part::Consolidation(r) => terms.push(format!("{} ÷ {}", r.a(), r.b())),
            Part::Factor(Kind::Rights, printed) => terms.push(format!("1 ÷ {printed}")),
            Part::Factor(_, printed) => terms.push(printed.to_string()),
            _ => {}
        }
    }
    let mut formula = terms.join(" × ");
    match (Pool::of(action), scenario.terms.close) {
        (Ok(None), _) => {}
        (Ok(Some(pool)), Some(close)) if pool.price() >= close.value() => {}
        (Ok(Some(pool)), Some(close)) => {
            let benefit = g.of(round::to_places(
                (close.value() - pool.price()) / (pool.new + pool.held) * pool.new,
                6,
            )
            .normalize());
            let (p, s) = (g.of(close), g.of(unrounded(pool.price()).normalize()));
            let (a, b) = (pool.new, pool.held);
            let rights = format!("({p} − {benefit}) ÷ {p}");
            let whole = if factor.multiplies { rights } else { format!("{formula} ÷ ({rights})") };
            formula = format!(
                "the benefit a share is ({p} − {s}) × {a} ÷ ({a} + {b}) = {benefit}, so {whole}"
            );
        }
        _ => return Some(format!("{}, as printed", factor.value())),
    }
    Some(format!(
        "{formula} = {}, to {} decimals",
        factor.value(),
        scenario.rules.factor_decimals.get()
    ))
}

/// `230.00 ÷ 1.3333 = 172.5043, to the nearest 0.05 = 172.50`
pub fn price(rule: Rule, moved: Moved, g: Grouping) -> String {
    let old = g.of(moved.old);
    let sum = match (rule.dividend(), rule.factor()) {
        (None, None) => return format!("{old} is unchanged"),
        (Some(dividend), None) => format!("{old} − {}", g.of(dividend)),
        (None, Some(factor)) => format!("{old} {} {}", factor.signs().0, factor.value()),
        (Some(dividend), Some(f)) => {
            format!("({old} − {}) {} {}", g.of(dividend), f.signs().0, f.value())
        }
    };
    let end = match moved.new {
        Some(new) => format!("to the nearest {} = {}", moved.tick, g.of(new)),
        None => "which leaves no price".to_owned(),
    };
    format!("{sum} = {}, {end}", g.of(unrounded(moved.unrounded)))
}

pub fn lot(rule: Rule, old: Shares, g: Grouping) -> Option<String> {
    let exact = g.of(unrounded(rule.unrounded_lot(old)?).normalize());
    let Some(factor) = rule.factor() else { return Some(format!("{} is unchanged", g.of(old))) };
    let (sign, new) = (factor.signs().1, g.or_unknown(rule.lot(old)));
    Some(format!("{} {sign} {} = {exact}, to the nearest share = {new}", g.of(old), factor.value()))
}

pub fn limit(rule: Rule, by: FreezeRule, freeze: Freeze, g: Grouping) -> Option<String> {
    let old = freeze.old?;
    if by == FreezeRule::ByFactor || rule.factor().is_none() {
        return lot(rule, old, g);
    }
    let (lot, new) = (freeze.lot?, super::new_limit(rule, by, old, freeze.lot)?);
    Some(format!(
        "{} × {} ÷ {}, rounded down = {}",
        g.of(old),
        g.of(rule.lot(lot)?),
        g.of(lot),
        g.of(new)
    ))
}

/// `2 orders of 2,66,650 and 1 of 5,333`
pub fn orders(orders: Orders, g: Grouping) -> String {
    let full = format!("{} of {}", g.count(orders.full, "order"), g.of(orders.size));
    match (orders.full, orders.rest) {
        (0, 0) => "no order".to_owned(),
        (0, rest) => format!("1 order of {}", g.of(rest)),
        (_, 0) => full,
        (_, rest) => format!("{full} and 1 of {}", g.of(rest)),
    }
}

/// Every step from the terms to one rung.
pub fn rung(
    scenario: &Scenario,
    outcome: &Outcome,
    expiry: &Expiry,
    rung: &Rung,
    g: Grouping,
) -> Vec<Step> {
    let rule = outcome.rule;
    let mut steps: Vec<Step> = Vec::new();
    let mut step = |name, text: Option<String>| steps.extend(text.map(|text| (name, text)));
    step("Action", scenario.terms.action.as_ref().map(|action| action.in_words()));
    step("Factor", factor(scenario, rule, g));
    step(
        if rung.strike.is_some() { "Strike" } else { "Price" },
        rung.moved.map(|moved| price(rule, moved, g)),
    );
    let rounding =
        rung.moved.and_then(|moved| moved.rounding()).map(|change| signed(unrounded(change), g));
    step("Rounding", rounding.map(|change| format!("{change} a share; an exact half goes up")));
    step("Lot", expiry.old_lot.and_then(|old| lot(rule, old, g)));
    step("Limit", limit(rule, scenario.rules.freeze_rule, outcome.freeze, g));
    let value = outcome.value(expiry, rung).map(|value| {
        format!(
            "{} before, {} after; rounding makes {}",
            g.of(value.before),
            g.of(value.after),
            signed(value.rounding, g)
        )
    });
    step("Value", value);
    for (flag, other) in &rung.flags {
        let other = other.map(|other| format!(": {}", g.of(other))).unwrap_or_default();
        step("Warning", Some(format!("{}{other}", flag.describe())));
    }
    steps
}
