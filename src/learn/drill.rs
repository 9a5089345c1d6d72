//! Questions made from a seed and marked by the engine.

use fastrand::Rng;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::adjust::book::Carried;
use crate::adjust::dividend::{Class, Test};
use crate::adjust::{Factor, Moved, Rule, round, working};
use crate::market::generated::{self, Recipe};
use crate::model::text::quoted;
use crate::model::{
    Calendar, Date, Grouping, Invalid, Kind, OptionType, Part, Position, Price, Quantity, Rules, Shares, Symbol,
};
use crate::present::Preview;
use crate::read::notation;
use crate::read::number::{self, Mark};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Topic {
    Factor,
    Strike,
    Lot,
    Limit,
    Position,
    Dividend,
    Annexure,
}

impl Topic {
    pub const ALL: [Self; 7] =
        [Self::Factor, Self::Strike, Self::Lot, Self::Limit, Self::Position, Self::Dividend, Self::Annexure];

    pub fn name(self) -> &'static str {
        ["Factor", "Strike", "Lot", "Limit", "Position", "Dividend", "Annexure"][self as usize]
    }
}

const FLIPPED: &str = "ratio flipped";
const MULTIPLIED: &str = "multiplied instead of divided";
const DIVIDED: &str = "divided instead of multiplied";
const BARE_RATIO: &str = "A/B used for a bonus, which is (A+B)/B";
const ROUNDED: &str = "rounded the wrong way";
const UNROUNDED: &str = "not rounded";
const BY_FACTOR: &str = "quantity times factor";
const LIMIT_BY_FACTOR: &str = "limit scaled by the factor, not by the lot";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Drill {
    pub topic: Topic,
    pub question: String,
    /// The serial number, old and new strike of each row of an annexure.
    pub rows: Vec<(usize, Price, Price)>,
    /// For a yes-or-no question, 1 or 0.
    answer: Decimal,
    pub working: Vec<String>,
    /// The answers that known slips give.
    slips: Vec<(Decimal, &'static str)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Marked {
    pub right: bool,
    pub answer: String,
    pub slip: Option<&'static str>,
}

fn pick<T: Copy + Default>(rng: &mut Rng, choices: &[T]) -> T {
    // Drawn as a u32, so that a seed gives the same question on every platform.
    choices.get(rng.u32(..choices.len() as u32) as usize).copied().unwrap_or_default()
}

/// A made-up share with an action of the kind that the topic suits.
fn case(rng: &mut Rng, topic: Topic) -> Option<Preview> {
    let (price, step, lot): (u32, &str, u32) =
        pick(rng, &[(180, "2.5", 3850), (420, "5", 1350), (760, "10", 875), (1480, "20", 475), (2650, "50", 275)]);
    let price = price + rng.u32(..price / 5);
    let bonus = format!("bonus {}", pick(rng, &["1:2", "1:3", "2:3", "1:4", "1:5", "2:5", "3:2", "2:1", "1:6"]));
    let action = match rng.u32(..10) {
        0..2 if topic != Topic::Position => format!("split {}", pick(rng, &["10:2", "10:5", "10:1", "5:2", "10:4"])),
        2..4 if matches!(topic, Topic::Strike | Topic::Lot | Topic::Limit) => {
            format!("rights 1:{} @ {}", rng.u32(4..20), price * 3 / 4)
        }
        4 if topic == Topic::Strike => format!("dividend {}", Decimal::new((price * 3 + rng.u32(..100)).into(), 2)),
        _ => bonus,
    };
    let shares = |count: u32| Shares::try_from(u64::from(count)).ok();
    let (price, freeze) = (Price::paise(price * 100), shares(lot * pick(rng, &[30, 40, 50])));
    let recipe =
        Recipe { symbol: Symbol::new("ABC").ok()?, price, step: number::price(step).ok(), lot: shares(lot), freeze };
    let day = Date::from_ymd_opt(2026, 1, 1)?;
    let mut scenario = generated::scenario(recipe, Rules::default(), day, &Calendar::default());
    (scenario.terms.action, scenario.terms.close) = (Some(notation::action(&action).ok()?), Some(price));
    Some(Preview::of(scenario))
}

/// The rules that known slips in the factor lead to.
fn mistaken(preview: &Preview) -> Vec<(Rule, &'static str)> {
    let Some((factor, action)) = preview.outcome.rule.factor().zip(preview.scenario.terms.action.as_ref()) else {
        return Vec::new();
    };
    let wrong: Vec<(Decimal, &str)> = match action.parts() {
        [Part::Bonus(r)] => vec![((r.a() + r.b()) / r.a(), FLIPPED), (r.a() / r.b(), BARE_RATIO)],
        [Part::Split(r)] => vec![(r.b() / r.a(), FLIPPED)],
        _ => Vec::new(),
    };
    let rule = |(value, slip)| {
        Some((
            Rule::Adjust { dividend: None, factor: Factor::given(round::to_places(value, 6), factor.multiplies).ok() },
            slip,
        ))
    };
    wrong.into_iter().filter_map(rule).collect()
}

/// The slips that give another price or lot: `through` applies a rule, and `step` is what the result is rounded to.
fn slips(
    preview: &Preview,
    of_price: bool,
    unrounded: Decimal,
    step: Decimal,
    through: impl Fn(Rule) -> Option<Decimal>,
) -> Vec<(Decimal, &'static str)> {
    let inverse = preview.outcome.rule.factor().and_then(|factor| {
        let rule = Rule::Adjust { dividend: None, factor: Factor::given(factor.value(), !factor.multiplies).ok() };
        Some((through(rule)?, if factor.multiplies == of_price { DIVIDED } else { MULTIPLIED }))
    });
    let steps = unrounded / step;
    let rounding =
        [(steps.floor() * step, ROUNDED), (steps.ceil() * step, ROUNDED), (round::to_paise(unrounded), UNROUNDED)];
    inverse
        .into_iter()
        .chain(mistaken(preview).into_iter().filter_map(|(rule, slip)| Some((through(rule)?, slip))))
        .chain(rounding)
        .collect()
}

impl Drill {
    pub fn new(topic: Topic, rng: &mut Rng, g: Grouping) -> Option<Self> {
        let preview = case(rng, topic)?;
        let Preview { scenario, outcome, .. } = &preview;
        let (rule, action, expiry) = (outcome.rule, scenario.terms.action.as_ref()?, outcome.expiries.first()?);
        let moves: Vec<Moved> = expiry.strikes().filter_map(|rung| rung.moved).collect();
        let (moved, lot) = (*moves.get(rng.u32(..moves.len() as u32) as usize)?, expiry.old_lot?);
        let given = rule
            .factor()
            .filter(|_| action.has(Kind::Rights))
            .map(|factor| format!(" The factor is {}.", factor.value()));
        let terms = format!("ABC goes ex with {action}.{}", given.unwrap_or_default());
        let factor_sum = working::factor(scenario, rule, g).map(|sum| format!("Factor: {sum}"));
        let lot_sum = working::lot(rule, lot, g).map(|sum| format!("Lot: {sum}"));
        let strike_sum = |moved| Some(format!("Strike: {}", working::price(rule, moved, g)));
        let drill = |question: String, answer, working: Vec<Option<String>>, slips| {
            let working = [factor_sum.clone()].into_iter().chain(working).flatten().collect();
            Some(Self { topic, question: format!("{terms} {question}"), rows: Vec::new(), answer, working, slips })
        };
        match topic {
            Topic::Factor => {
                let wrong =
                    mistaken(&preview).into_iter().filter_map(|(rule, slip)| Some((rule.factor()?.value(), slip)));
                drill(
                    "What is the adjustment factor? Four decimals will do.".into(),
                    rule.factor()?.value(),
                    Vec::new(),
                    wrong.collect(),
                )
            }
            Topic::Strike => {
                let slips = slips(&preview, true, moved.unrounded, moved.tick.value(), |rule| {
                    Some(rule.price(moved.old, moved.tick)?.new?.value())
                });
                let question = format!("What does the strike {} become? The tick is {}.", g.of(moved.old), moved.tick);
                drill(question, moved.new?.value(), vec![strike_sum(moved)], slips)
            }
            Topic::Lot => {
                let slips =
                    slips(&preview, false, rule.unrounded_lot(lot)?, Decimal::ONE, |rule| Some(rule.lot(lot)?.value()));
                drill(
                    format!("The lot is {}. What is the new lot?", g.of(lot)),
                    expiry.new_lot?.value(),
                    vec![lot_sum],
                    slips,
                )
            }
            Topic::Limit => {
                let freeze = outcome.freeze;
                let question = format!(
                    "The lot is {} and the freeze limit {}. An order may hold as many lots as before. What is the new limit?",
                    g.of(lot),
                    g.of(freeze.old?)
                );
                let sum =
                    working::limit(rule, scenario.rules.freeze_rule, freeze, g).map(|sum| format!("Limit: {sum}"));
                drill(
                    question,
                    freeze.new?.value(),
                    vec![lot_sum, sum],
                    freeze.other.map(|other| (other.value(), LIMIT_BY_FACTOR)).into_iter().collect(),
                )
            }
            Topic::Position => {
                let lots = i64::from(rng.u32(3..13));
                let held =
                    Position::new(expiry.date, OptionType::Future, None, Quantity::try_from(lots * lot.get()).ok()?);
                let (old, new) = (held.quantity.get(), Carried::of(&held, scenario, outcome).quantity?);
                let scaled = rule.factor()?.on_shares(old.into());
                let wrong = mistaken(&preview)
                    .into_iter()
                    .filter_map(|(rule, slip)| Some((rule.lot(lot)?.value() * Decimal::from(lots), slip)));
                let question = format!(
                    "The lot is {}, and a client is long {} shares of the future. What is the new quantity?",
                    g.of(lot),
                    g.of(old)
                );
                let sum = format!("Quantity: {lots} lots × {} = {}", g.of(expiry.new_lot?), g.of(new));
                let by_factor = [(round::to_places(scaled, 0), BY_FACTOR), (scaled.floor(), BY_FACTOR)];
                drill(question, new.into(), vec![lot_sum, Some(sum)], by_factor.into_iter().chain(wrong).collect())
            }
            Topic::Dividend => Self::dividend(rng, scenario.spot()?, g),
            Topic::Annexure => {
                let (start, wrong) = (rng.u32(..12) as usize, rng.u32(1..=6) as usize);
                let off = moved.tick.value() * Decimal::from(pick(rng, &[-1, 1]));
                let shown = (1..=6).zip(moves.iter().skip(start));
                let printed = |(serial, moved): (usize, &Moved)| {
                    Some((
                        serial,
                        moved.old,
                        Price::new(moved.new?.value() + if serial == wrong { off } else { Decimal::ZERO }).ok()?,
                    ))
                };
                let question = "One row of this annexure is wrong. What is its serial number?".to_owned();
                let drill =
                    drill(question, wrong.into(), vec![strike_sum(*moves.get(start + wrong - 1)?)], Vec::new())?;
                Some(Self { rows: shown.filter_map(printed).collect(), ..drill })
            }
        }
    }

    /// The last cum close is given too, and may point the other way.
    fn dividend(rng: &mut Rng, reference: Price, g: Grouping) -> Option<Self> {
        let amount = round::to_tick(
            reference.value() * Decimal::new(pick(rng, &[120, 180, 190, 196, 204, 210, 220, 350]), 4),
            Price::paise(5),
        )?;
        let close =
            round::to_tick(reference.value() * Decimal::new(pick(rng, &[88, 92, 108, 112]), 2), Price::paise(5))?;
        let test = |price| Test::new(amount.value(), None, Some(price), None);
        let answer = |price| Decimal::from(u8::from(test(price).class() == Some(Class::Extraordinary)));
        let question = format!(
            "ABC declares a dividend of Rs {}. It closed at {} before the announcement, and at {} before the ex-date. Are its contracts adjusted, yes or no?",
            g.of(amount),
            g.of(reference),
            g.of(close)
        );
        let (working, slips) = (
            vec![test(reference).describe(g)],
            vec![(answer(close), "judged by the last cum close, not the reference price")],
        );
        Some(Self { topic: Topic::Dividend, question, rows: Vec::new(), answer: answer(reference), working, slips })
    }

    /// Text that is no answer at all is an error, and does not count as wrong.
    pub fn mark(&self, text: &str, g: Grouping) -> Result<Marked, Invalid> {
        let (given, answer) = match (self.topic, text.trim().to_lowercase().as_str()) {
            (Topic::Dividend, word) => {
                let given = ["no", "yes"].iter().position(|choice| !word.is_empty() && choice.starts_with(word));
                let given = given.ok_or_else(|| Invalid(format!("{} is no answer: type yes or no", quoted(text))))?;
                (given.into(), if self.answer.is_zero() { "no" } else { "yes" }.to_owned())
            }
            _ => (number::decimal(text, Mark::Point)?, g.of(self.answer)),
        };
        let is = |value: Decimal| {
            value == given
                || (self.topic == Topic::Factor
                    && given.scale() >= 4
                    && round::to_places(value, given.scale()) == given)
        };
        let slip = self.slips.iter().find(|(value, _)| is(*value) && !is(self.answer)).map(|&(_, slip)| slip);
        Ok(Marked { right: is(self.answer), answer, slip })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const G: Grouping = Grouping::Indian;

    fn drills(topic: Topic) -> impl Iterator<Item = Drill> {
        (0..60).map(move |seed| Drill::new(topic, &mut Rng::with_seed(seed), G).unwrap())
    }

    #[test]
    fn the_shown_answer_is_marked_right_and_another_wrong() {
        for drill in Topic::ALL.into_iter().flat_map(drills) {
            let wrong = drill
                .mark(
                    if drill.topic == Topic::Dividend {
                        ["y", "n"][usize::from(!drill.answer.is_zero())]
                    } else {
                        "99999999"
                    },
                    G,
                )
                .unwrap();
            assert!(!wrong.right && drill.mark(&wrong.answer, G).unwrap().right, "{drill:?}");
            assert!(!drill.working.is_empty() && drill.mark("?", G).is_err());
        }
    }

    #[test]
    fn slips_are_named() {
        let slip = |drill: &Drill, answer: &str| drill.mark(answer, G).unwrap().slip;
        let factor = drills(Topic::Factor).find(|drill| drill.question.contains("bonus 1:3")).unwrap();
        assert!(factor.mark("1.3333", G).unwrap().right && !factor.mark("1.33", G).unwrap().right);
        assert_eq!(
            (slip(&factor, "4"), slip(&factor, "0.3333"), slip(&factor, "7")),
            (Some(FLIPPED), Some(BARE_RATIO), None)
        );
        let strike = drills(Topic::Strike).find(|drill| drill.question.contains("bonus 1:2")).unwrap();
        let old: Decimal = strike
            .question
            .split("strike ")
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .replace(',', "")
            .parse()
            .unwrap();
        assert_eq!(slip(&strike, &(old * Decimal::new(15, 1)).to_string()), Some(MULTIPLIED));
        for (topic, name) in [(Topic::Strike, ROUNDED), (Topic::Lot, ROUNDED), (Topic::Position, BY_FACTOR)] {
            let named =
                |drill: Drill| drill.slips.iter().any(|(value, _)| slip(&drill, &value.to_string()) == Some(name));
            assert!(drills(topic).any(named), "{name}");
        }
    }

    #[test]
    fn an_annexure_has_exactly_the_one_wrong_row() {
        for drill in drills(Topic::Annexure) {
            let action = crate::read::notation::action(
                drill.question.split("with ").nth(1).unwrap().split(". ").next().unwrap(),
            )
            .unwrap();
            let rule = Rule::Adjust { dividend: None, factor: Factor::of(&action, None, Default::default()).unwrap() };
            let wrong =
                drill.rows.iter().filter(|(_, old, new)| rule.price(*old, Price::paise(5)).unwrap().new != Some(*new));
            assert_eq!(wrong.map(|row| Decimal::from(row.0)).collect::<Vec<_>>(), [drill.answer]);
        }
    }
}
