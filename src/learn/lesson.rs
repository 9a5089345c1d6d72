//! Lessons and the glossary. Their text is in `assets`, with a `{name}` wherever a figure belongs.

use super::drill::{Ask, SYLLABUS, master_name};
use crate::adjust::book::Carried;
use crate::adjust::dividend::Threshold;
use crate::adjust::{Orders, round, shares, working};
use crate::market::examples;
use crate::model::text::day;
use crate::model::{Calendar, FreezeRule, Grouping, OptionType, Position, Quantity};
use crate::present::pages::Block;
use crate::present::{Place, Preview};
use crate::read::number;
use crate::write::Fact;

const LESSONS: &str = include_str!("../../assets/lessons.txt");
const GLOSSARY: &str = include_str!("../../assets/glossary.txt");

pub struct Lesson {
    /// What progress is kept under. It never changes.
    pub name: &'static str,
    pub title: &'static str,
    /// What it teaches, in a sentence.
    pub gist: &'static str,
    /// The example that it is taught on, and the rung that it speaks of.
    pub preview: Preview,
    pub place: Place,
    text: &'static str,
}

/// Each lesson starts with `== name | title | example | strike`, and its gist on the next line.
pub fn lessons() -> Vec<Lesson> {
    let lesson = |source: &'static str| {
        let (heading, rest) = source.split_once('\n')?;
        let (gist, text) = rest.split_once('\n')?;
        let mut parts = heading.split('|').map(str::trim);
        let (name, title, preview) =
            (parts.next()?, parts.next()?, Preview::of(examples::named(parts.next()?).ok()?));
        let place = preview.place_of(0, parts.next().and_then(|strike| number::price(strike).ok()));
        Some(Lesson { name, title, gist: gist.trim(), preview, place, text })
    };
    LESSONS.split("== ").filter_map(lesson).collect()
}

/// Each line is `term: meaning`.
pub fn glossary<'a>() -> Vec<Block<'a>> {
    vec![Block::Facts(
        GLOSSARY
            .lines()
            .filter_map(|line| line.split_once(": "))
            .map(|(term, meaning)| Fact::new(term, meaning, ""))
            .collect(),
    )]
}

impl Lesson {
    /// The questions that it ends with.
    pub fn asks(&self) -> Vec<Ask> {
        SYLLABUS
            .into_iter()
            .filter(|&(lesson, _)| lesson == self.name)
            .map(|(_, ask)| ask)
            .collect()
    }

    /// Each line is a paragraph; one that starts with `>` is arithmetic.
    pub fn blocks<'a>(&self, g: Grouping) -> Vec<Block<'a>> {
        let block = |line: &str| match line.trim().strip_prefix("> ") {
            Some(sum) => Block::Figure(self.filled(sum, g)),
            None if line.trim().is_empty() => Block::Gap,
            None => Block::Text(self.filled(line.trim(), g)),
        };
        self.text.trim().lines().map(block).collect()
    }

    fn filled(&self, text: &str, g: Grouping) -> String {
        let piece = |piece: &str| match piece.split_once('}') {
            Some((name, rest)) => {
                format!("{}{rest}", self.figure(name, g).unwrap_or_else(|| format!("{{{name}}}")))
            }
            None => piece.to_owned(),
        };
        text.split('{').map(piece).collect()
    }

    fn figure(&self, name: &str, g: Grouping) -> Option<String> {
        let Preview { scenario, outcome, .. } = &self.preview;
        let (terms, rule, freeze) = (&scenario.terms, outcome.rule, outcome.freeze);
        let (expiry, rung) = self.preview.at(self.place)?;
        let value = || outcome.value(expiry, rung);
        let last_cum_day =
            terms.ex_date.map(|ex_date| Calendar::default().trading_day_before(ex_date));
        let threshold = Threshold::on(terms.ex_date);
        let three_lots = || Quantity::try_from(expiry.old_lot?.get() * 3).ok();
        let carried = || {
            Some(Carried::of(
                &Position::new(expiry.date, OptionType::Future, None, three_lots()?),
                scenario,
                outcome,
            ))
        };
        Some(match name {
            "symbol" => scenario.symbol.to_string(),
            "action in words" => terms.action.as_ref()?.in_words(),
            "ex-date" => day(terms.ex_date?),
            "last cum day" => day(last_cum_day?),
            "master of the eve" => {
                master_name(Calendar::default().trading_day_before(last_cum_day?))
            }
            "master of the last cum evening" => master_name(last_cum_day?),
            "expiry" => day(expiry.date),
            "close" => g.of(terms.close?),
            "factor working" => working::factor(scenario, rule, g)?,
            "decimals" => scenario.rules.factor_decimals.get().to_string(),
            "usual decimals" => crate::model::Decimals::default().get().to_string(),
            "tick" => scenario.rules.strike_tick.to_string(),
            "old strike" => g.of(rung.before()?),
            "new strike" => g.of(rung.after()?),
            "strike working" => self.preview.working(self.place, g)?,
            "old lot" => g.of(expiry.old_lot?),
            "new lot" => g.of(expiry.new_lot?),
            "lot working" => working::lot(rule, expiry.old_lot?, g)?,
            "old limit" => g.of(freeze.old?),
            "lots an order" => g.of(Orders::most_lots(freeze.old?, expiry.old_lot?)),
            "limit by same lots" => working::limit(rule, FreezeRule::SameLots, freeze, g)?,
            "limit by factor" => working::limit(rule, FreezeRule::ByFactor, freeze, g)?,
            "value before" => g.of(value()?.before),
            "value after" => g.of(value()?.after),
            "value rounding" => working::signed(value()?.rounding, g),
            "dividend" => g.of(rule.dividend()?),
            "threshold" => format!("{}%", threshold.percent),
            "highest price" => g.of(threshold.highest_price(rule.dividend()?)),
            "three lots" => g.of(three_lots()?.get()),
            "three lots after" => g.of(carried()?.quantity?),
            "three lots as shares" => {
                g.of(shares::after(three_lots()?.get(), terms.action.as_ref()?)?)
            }
            "three lots by factor" => {
                g.of(round::to_places(rule.factor()?.on_shares(three_lots()?.get().into()), 0))
            }
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_figure_in_a_lesson_comes_from_the_engine() {
        let lessons = lessons();
        assert_eq!(lessons.len(), LESSONS.matches("== ").count());
        assert_eq!(
            lessons.iter().flat_map(Lesson::asks).collect::<Vec<_>>(),
            SYLLABUS.map(|(_, ask)| ask)
        );
        for lesson in &lessons {
            assert!(
                (1..=2).contains(&lesson.asks().len()),
                "{} needs a question or two",
                lesson.title
            );
            assert!(
                !lesson.text.contains(|c: char| c.is_ascii_digit()),
                "{} has a figure of its own",
                lesson.title
            );
            assert!(
                !lesson.filled(lesson.text, Grouping::Indian).contains('{'),
                "{} has a gap",
                lesson.title
            );
        }
        let positions = lessons.iter().find(|lesson| lesson.title == "Positions").unwrap();
        assert!(positions.filled(positions.text, Grouping::Indian).contains("15,999"));
    }
}
