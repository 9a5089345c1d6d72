//! Questions of arithmetic.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::slips::{self, Slip};
use super::{Drill, MadeUpAction, RightAnswer, Share, StrikePair, pick};
use crate::adjust::book::CarriedPosition;
use crate::adjust::dividend::{DividendClass, DividendTest};
use crate::adjust::{Expiry, MovedPrice, Rule, round, working};
use crate::model::{Action, ActionKind, Grouping, OptionType, Position, Price, Quantity, Shares};
use crate::present::Preview;

const SYMBOL: &str = "ABC";

/// A made-up share with an action, to ask about.
pub struct DrillEvent {
    preview: Preview,
    action: Action,
    rule: Rule,
    /// The nearest expiry.
    expiry: Expiry,
    lot: Shares,
    grouping: Grouping,
}

impl DrillEvent {
    pub fn new(rng: &mut Rng, terms: MadeUpAction, grouping: Grouping) -> Option<Self> {
        let share = Share::new(SYMBOL, rng)?;
        let action = share.action(terms, rng)?;
        let preview = share.preview(Some(action.clone()), Share::ex_date(rng)?, share.price());

        let rule = preview.outcome.rule;
        let expiry = preview.outcome.expiries.first()?.clone();
        Some(Self { preview, action, rule, expiry, lot: share.lot, grouping })
    }

    fn moves(&self) -> Vec<MovedPrice> {
        self.expiry.strikes().filter_map(|rung| rung.moved).collect()
    }

    fn lot_sum(&self) -> Option<String> {
        working::lot(self.rule, self.lot, self.grouping).map(|sum| format!("Lot: {sum}"))
    }

    fn strike_sum(&self, moved: MovedPrice) -> String {
        format!("Strike: {}", working::price(self.rule, moved, self.grouping))
    }

    /// A drill on this event. The action is stated before the question, and the factor's working
    /// goes before the other steps.
    fn drill(
        &self,
        question: &str,
        answer: RightAnswer,
        steps: Vec<String>,
        slips: Vec<Slip>,
    ) -> Drill {
        let action = &self.action;
        let given = match self.rule.factor() {
            Some(factor) if action.has(ActionKind::Rights) => {
                format!(" The factor is {}.", factor.value())
            }
            Some(_) => String::new(),
            None => " It is extraordinary.".to_owned(),
        };
        let question = format!("{SYMBOL} goes ex with {action}.{given} {question}");

        let mut working = steps;
        if let Some(sum) = working::factor(&self.preview.scenario, self.rule, self.grouping) {
            working.insert(0, format!("Factor: {sum}"));
        }
        Drill { slips, ..Drill::new(format!("{SYMBOL} {action}"), question, answer, working) }
    }

    /// The answers that a wrong factor, or one applied the wrong way round, gives for the figure
    /// `old`. `answer_by` works out the answer under a given rule.
    fn slips_on(&self, old: Decimal, answer_by: impl Fn(Rule) -> Option<Decimal>) -> Vec<Slip> {
        let mut slips = Vec::from_iter(slips::of_direction(self.rule, old, &answer_by));
        slips.extend(slips::of_factor(&self.action, &answer_by));
        slips
    }

    fn slips_on_price(&self, old: Price, tick: Price) -> Vec<Slip> {
        self.slips_on(old.value(), |rule| Some(rule.new_price(old, tick)?.value()))
    }

    pub fn factor(&self) -> Option<Drill> {
        let slips = slips::of_factor(&self.action, |rule| Some(rule.factor()?.value()));
        let answer = RightAnswer::Factor(self.rule.factor()?.value());
        Some(self.drill("What is the adjustment factor?", answer, Vec::new(), slips))
    }

    pub fn strike(&self, rng: &mut Rng) -> Option<Drill> {
        let moved = pick(rng, &self.moves())?;
        let question = format!(
            "What does the strike {} become, to the nearest {}?",
            self.grouping.format(moved.old),
            moved.tick
        );
        let answer = RightAnswer::Number(moved.new?.value());

        let mut slips = self.slips_on_price(moved.old, moved.tick);
        slips.extend(slips::of_rounding(moved.unrounded, moved.tick.value()));
        Some(self.drill(&question, answer, vec![self.strike_sum(moved)], slips))
    }

    pub fn lot(&self) -> Option<Drill> {
        let question = format!(
            "The lot is {}. What is the new lot, in whole shares?",
            self.grouping.format(self.lot)
        );
        let answer = RightAnswer::Number(self.expiry.new_lot?.value());

        let mut slips = self.slips_on(self.lot.value(), |rule| Some(rule.lot(self.lot)?.value()));
        slips.extend(slips::of_rounding(self.rule.unrounded_lot(self.lot)?, Decimal::ONE));
        Some(self.drill(&question, answer, vec![self.lot_sum()?], slips))
    }

    pub fn limit(&self) -> Option<Drill> {
        let freeze = self.preview.outcome.freeze;
        let question = format!(
            "The lot is {} and the freeze limit {}. An order may hold as many lots as before. What \
             is the new limit?",
            self.grouping.format(self.lot),
            self.grouping.format(freeze.old?)
        );
        let answer = RightAnswer::Number(freeze.new?.value());

        let freeze_rule = self.preview.scenario.rules.freeze_rule;
        let sum = working::limit(self.rule, freeze_rule, freeze, self.grouping)?;
        let steps = vec![self.lot_sum()?, format!("Limit: {sum}")];
        let slip =
            freeze.other.map(|other| Slip { name: slips::LIMIT_BY_FACTOR, gives: other.value() });
        Some(self.drill(&question, answer, steps, Vec::from_iter(slip)))
    }

    pub fn position(&self, rng: &mut Rng) -> Option<Drill> {
        let lots = i64::from(rng.u32(3..13));
        let old = lots * self.lot.get();
        let quantity = Quantity::try_from(old).ok()?;
        let held = Position::new(self.expiry.date, OptionType::Future, None, quantity);
        let new =
            CarriedPosition::of(&held, &self.preview.scenario, &self.preview.outcome).quantity?;

        let question = format!(
            "The lot is {}, and a client is long {} shares of the future. What is the new \
             quantity?",
            self.grouping.format(self.lot),
            self.grouping.format(old)
        );
        let new_lot = self.grouping.format(self.expiry.new_lot?);
        let sum = format!("Quantity: {lots} lots × {new_lot} = {}", self.grouping.format(new));

        let scaled = self.rule.factor()?.on_shares(old.into());
        let mut slips = vec![
            Slip { name: slips::BY_FACTOR, gives: round::to_places(scaled, 0) },
            Slip { name: slips::BY_FACTOR, gives: scaled.floor() },
        ];
        slips.extend(slips::of_factor(&self.action, |rule| {
            Some(rule.lot(self.lot)?.value() * Decimal::from(lots))
        }));
        Some(self.drill(
            &question,
            RightAnswer::Number(new.into()),
            vec![self.lot_sum()?, sum],
            slips,
        ))
    }

    /// The new trigger of a stop that stands a few percent below the future.
    pub fn trigger(&self, rng: &mut Rng) -> Option<Drill> {
        let future = self.expiry.future()?.moved?;
        let below = future.old.value() * Decimal::new(pick(rng, &[95, 96, 97, 98])?, 2);
        let old = round::to_tick(below, Price::from_paise(100))?;
        let stop = self.rule.price(old, future.tick)?;

        let question = format!(
            "The future is at {}, and a client has a stop to sell at {}. What is its new trigger, \
             to the nearest {}?",
            self.grouping.format(future.old),
            self.grouping.format(old),
            future.tick
        );
        let steps = vec![
            format!("Trigger: {}", working::price(self.rule, stop, self.grouping)),
            format!(
                "Left at {}, it would fire when the future opens near {}.",
                self.grouping.format(old),
                self.grouping.format(future.new?)
            ),
        ];

        let slips = self.slips_on_price(old, future.tick);
        Some(self.drill(&question, RightAnswer::Number(stop.new?.value()), steps, slips))
    }

    /// Six rows of the ladder, of which one is a tick off.
    pub fn annexure(&self, rng: &mut Rng) -> Option<Drill> {
        let first = rng.u32(..12) as usize;
        let shown: Vec<MovedPrice> = self.moves().into_iter().skip(first).take(6).collect();
        let wrong = rng.u32(1..=6) as usize;
        let ticks = Decimal::from(pick(rng, &[-1, 1])?);

        let rows = (1..).zip(&shown).filter_map(|(serial, moved)| {
            let off = if serial == wrong { moved.tick.value() * ticks } else { Decimal::ZERO };
            let new = Price::new(moved.new?.value() + off).ok()?;
            Some(StrikePair { serial, old: moved.old, new })
        });

        let question = "One row of this annexure is wrong. What is its serial number?";
        let steps = vec![self.strike_sum(*shown.get(wrong - 1)?)];
        let drill = self.drill(question, RightAnswer::Number(wrong.into()), steps, Vec::new());
        Some(Drill { annexure: rows.collect(), ..drill })
    }
}

/// A question that needs no factor, only the reason for adjusting.
pub fn same_value(rng: &mut Rng, grouping: Grouping) -> Option<Drill> {
    let new_strike = rng.u32(2..9) * 100;
    let lot = rng.u32(1..7) * 100;
    let times = rng.u32(2..=3);
    let strike = grouping.format(new_strike * times);
    let new_lot = lot * times;
    let value = grouping.format(new_strike * new_lot);

    let question = format!(
        "A call on {SYMBOL} has the strike {strike} and a lot of {lot}. After a bonus its strike \
         is {new_strike}. What lot keeps its value?"
    );
    let working = vec![
        format!("Value: {strike} × {lot} = {value}"),
        format!("Lot: {value} ÷ {new_strike} = {}", grouping.format(new_lot)),
    ];
    Some(Drill::new(
        format!("{SYMBOL} bonus"),
        question,
        RightAnswer::Number(new_lot.into()),
        working,
    ))
}

/// Whether a dividend is adjusted. The last cum close is given too, and may point the other way.
pub fn threshold(rng: &mut Rng, grouping: Grouping) -> Option<Drill> {
    let share = Share::new(SYMBOL, rng)?;
    let reference = share.price();
    let basis_points = pick(rng, &[120, 180, 190, 196, 204, 210, 220, 350])?;
    let amount = share.price_times(Decimal::new(basis_points, 4))?;
    let close = share.price_times(Decimal::new(pick(rng, &[88, 92, 108, 112])?, 2))?;

    let question = format!(
        "{SYMBOL} declares a dividend of Rs {}. It closed at {} before the announcement, and at {} \
         before the ex-date. Are its contracts adjusted, yes or no?",
        grouping.format(amount),
        grouping.format(reference),
        grouping.format(close)
    );

    let test = DividendTest::new(amount.value(), None, Some(reference), None);
    let working =
        vec![test.describe(grouping), "The close before the ex-date plays no part.".to_owned()];
    let answer = RightAnswer::YesOrNo(test.class() == Some(DividendClass::Extraordinary));
    Some(Drill::new(format!("{SYMBOL} dividend {amount}"), question, answer, working))
}
