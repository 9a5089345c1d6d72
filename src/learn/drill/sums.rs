//! Questions of arithmetic.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::slips::{self, Slip};
use super::{Answer, Drill, Share, Terms, pick};
use crate::adjust::book::Carried;
use crate::adjust::dividend::{Class, Test};
use crate::adjust::{Expiry, Moved, Rule, round, working};
use crate::model::{Action, Grouping, Kind, OptionType, Position, Price, Quantity, Shares};
use crate::present::Preview;

const SYMBOL: &str = "ABC";

/// A made-up share with an action, to ask about.
pub struct Sum {
    preview: Preview,
    action: Action,
    rule: Rule,
    expiry: Expiry,
    lot: Shares,
    g: Grouping,
}

impl Sum {
    pub fn new(rng: &mut Rng, terms: Terms, g: Grouping) -> Option<Self> {
        let share = Share::new(SYMBOL, rng)?;
        let action = share.action(terms, rng)?;
        let preview = share.preview(Some(action.clone()), Share::ex_date(rng)?, share.price());
        let (rule, expiry) = (preview.outcome.rule, preview.outcome.expiries.first()?.clone());
        Some(Self { preview, action, rule, expiry, lot: share.lot, g })
    }

    fn moves(&self) -> Vec<Moved> {
        self.expiry.strikes().filter_map(|rung| rung.moved).collect()
    }

    fn lot_sum(&self) -> Option<String> {
        working::lot(self.rule, self.lot, self.g).map(|sum| format!("Lot: {sum}"))
    }

    fn strike_sum(&self, moved: Moved) -> String {
        format!("Strike: {}", working::price(self.rule, moved, self.g))
    }

    /// The terms go before the question, and the factor's working before the rest.
    fn drill(&self, question: &str, answer: Answer, steps: Vec<String>, slips: Vec<Slip>) -> Drill {
        let (action, factor) = (&self.action, self.rule.factor());
        let given = match factor {
            Some(factor) if action.has(Kind::Rights) => {
                format!(" The factor is {}.", factor.value())
            }
            None => " It is extraordinary.".to_owned(),
            Some(_) => String::new(),
        };
        let factor_sum = working::factor(&self.preview.scenario, self.rule, self.g)
            .map(|sum| format!("Factor: {sum}"));
        let question = format!("{SYMBOL} goes ex with {action}.{given} {question}");
        let working = factor_sum.into_iter().chain(steps).collect();
        Drill { slips, ..Drill::new(format!("{SYMBOL} {action}"), question, answer, working) }
    }

    pub fn factor(&self) -> Option<Drill> {
        let slips = slips::of_factor(&self.action, |rule| Some(rule.factor()?.value()));
        let answer = Answer::Factor(self.rule.factor()?.value());
        Some(self.drill("What is the adjustment factor?", answer, Vec::new(), slips))
    }

    pub fn strike(&self, rng: &mut Rng) -> Option<Drill> {
        let moved = pick(rng, &self.moves())?;
        let through = |rule: Rule| Some(rule.new_price(moved.old, moved.tick)?.value());
        let mut slips = Vec::from_iter(slips::of_direction(self.rule, moved.old.value(), through));
        slips.extend(slips::of_factor(&self.action, through));
        slips.extend(slips::of_rounding(moved.unrounded, moved.tick.value()));
        let question = format!(
            "What does the strike {} become, to the nearest {}?",
            self.g.of(moved.old),
            moved.tick
        );
        Some(self.drill(
            &question,
            Answer::Number(moved.new?.value()),
            vec![self.strike_sum(moved)],
            slips,
        ))
    }

    pub fn lot(&self) -> Option<Drill> {
        let through = |rule: Rule| Some(rule.lot(self.lot)?.value());
        let mut slips = Vec::from_iter(slips::of_direction(self.rule, self.lot.value(), through));
        slips.extend(slips::of_factor(&self.action, through));
        slips.extend(slips::of_rounding(self.rule.unrounded_lot(self.lot)?, Decimal::ONE));
        let question =
            format!("The lot is {}. What is the new lot, in whole shares?", self.g.of(self.lot));
        Some(self.drill(
            &question,
            Answer::Number(self.expiry.new_lot?.value()),
            vec![self.lot_sum()?],
            slips,
        ))
    }

    pub fn limit(&self) -> Option<Drill> {
        let (freeze, g) = (self.preview.outcome.freeze, self.g);
        let question = format!(
            "The lot is {} and the freeze limit {}. An order may hold as many lots as before. What is the new limit?",
            g.of(self.lot),
            g.of(freeze.old?)
        );
        let sum = working::limit(self.rule, self.preview.scenario.rules.freeze_rule, freeze, g)?;
        let slips =
            Vec::from_iter(freeze.other.map(|other| (other.value(), slips::LIMIT_BY_FACTOR)));
        let steps = vec![self.lot_sum()?, format!("Limit: {sum}")];
        Some(self.drill(&question, Answer::Number(freeze.new?.value()), steps, slips))
    }

    pub fn position(&self, rng: &mut Rng) -> Option<Drill> {
        let (lots, g) = (i64::from(rng.u32(3..13)), self.g);
        let old = lots * self.lot.get();
        let held = Position::new(
            self.expiry.date,
            OptionType::Future,
            None,
            Quantity::try_from(old).ok()?,
        );
        let new = Carried::of(&held, &self.preview.scenario, &self.preview.outcome).quantity?;
        let scaled = self.rule.factor()?.on_shares(old.into());
        let mut slips = vec![
            (round::to_places(scaled, 0), slips::BY_FACTOR),
            (scaled.floor(), slips::BY_FACTOR),
        ];
        slips.extend(slips::of_factor(&self.action, |rule| {
            Some(rule.lot(self.lot)?.value() * Decimal::from(lots))
        }));
        let question = format!(
            "The lot is {}, and a client is long {} shares of the future. What is the new quantity?",
            g.of(self.lot),
            g.of(old)
        );
        let sum = format!("Quantity: {lots} lots × {} = {}", g.of(self.expiry.new_lot?), g.of(new));
        Some(self.drill(&question, Answer::Number(new.into()), vec![self.lot_sum()?, sum], slips))
    }

    pub fn trigger(&self, rng: &mut Rng) -> Option<Drill> {
        let future = self.expiry.future()?.moved?;
        let below = future.old.value() * Decimal::new(pick(rng, &[95, 96, 97, 98])?, 2);
        let old = round::to_tick(below, Price::paise(100))?;

        let through = |rule: Rule| Some(rule.new_price(old, future.tick)?.value());
        let mut slips = Vec::from_iter(slips::of_direction(self.rule, old.value(), through));
        slips.extend(slips::of_factor(&self.action, through));
        let question = format!(
            "The future is at {}, and a client has a stop to sell at {}. What is its new trigger, to the nearest {}?",
            self.g.of(future.old),
            self.g.of(old),
            future.tick
        );

        let stop = self.rule.price(old, future.tick)?;
        let steps = vec![
            format!("Trigger: {}", working::price(self.rule, stop, self.g)),
            format!(
                "Left at {}, it would fire when the future opens near {}.",
                self.g.of(old),
                self.g.of(future.new?)
            ),
        ];
        Some(self.drill(&question, Answer::Number(stop.new?.value()), steps, slips))
    }

    pub fn annexure(&self, rng: &mut Rng) -> Option<Drill> {
        let shown: Vec<Moved> =
            self.moves().into_iter().skip(rng.u32(..12) as usize).take(6).collect();
        let (wrong, ticks) = (rng.u32(1..=6) as usize, Decimal::from(pick(rng, &[-1, 1])?));
        let printed = |(serial, moved): (usize, &Moved)| {
            let off = if serial == wrong { moved.tick.value() * ticks } else { Decimal::ZERO };
            Some((serial, moved.old, Price::new(moved.new?.value() + off).ok()?))
        };
        let question = "One row of this annexure is wrong. What is its serial number?";
        let steps = vec![self.strike_sum(*shown.get(wrong - 1)?)];
        let rows = (1..).zip(&shown).filter_map(printed).collect();
        Some(Drill {
            rows,
            ..self.drill(question, Answer::Number(wrong.into()), steps, Vec::new())
        })
    }
}

/// It needs no factor, only the reason for adjusting.
pub fn same_value(rng: &mut Rng, g: Grouping) -> Option<Drill> {
    let (new_strike, lot, times) = (rng.u32(2..9) * 100, rng.u32(1..7) * 100, rng.u32(2..=3));
    let (strike, new_lot) = (g.of(new_strike * times), lot * times);
    let value = g.of(new_strike * new_lot);
    let question = format!(
        "A call on {SYMBOL} has the strike {strike} and a lot of {lot}. After a bonus its strike is {new_strike}. \
         What lot keeps its value?"
    );
    let working = vec![
        format!("Value: {strike} × {lot} = {value}"),
        format!("Lot: {value} ÷ {new_strike} = {}", g.of(new_lot)),
    ];
    Some(Drill::new(format!("{SYMBOL} bonus"), question, Answer::Number(new_lot.into()), working))
}

/// The last cum close is given too, and may point the other way.
pub fn threshold(rng: &mut Rng, g: Grouping) -> Option<Drill> {
    let reference = Share::new(SYMBOL, rng)?.price();
    let share_of = |part: Decimal| round::to_tick(reference.value() * part, Price::paise(5));
    let amount = share_of(Decimal::new(pick(rng, &[120, 180, 190, 196, 204, 210, 220, 350])?, 4))?;
    let close = share_of(Decimal::new(pick(rng, &[88, 92, 108, 112])?, 2))?;
    let test = Test::new(amount.value(), None, Some(reference), None);
    let question = format!(
        "{SYMBOL} declares a dividend of Rs {}. It closed at {} before the announcement, and at {} before the ex-date. \
         Are its contracts adjusted, yes or no?",
        g.of(amount),
        g.of(reference),
        g.of(close)
    );
    let working = vec![test.describe(g), "The close before the ex-date plays no part.".to_owned()];
    let answer = Answer::YesOrNo(test.class() == Some(Class::Extraordinary));
    Some(Drill::new(format!("{SYMBOL} dividend {amount}"), question, answer, working))
}
