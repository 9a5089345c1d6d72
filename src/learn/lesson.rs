//! Lessons and the glossary. Their text is in `assets`, with a `{name}` wherever a figure belongs.

use super::drill::{QuestionKind, SYLLABUS};
use super::specimens::master_name;
use crate::adjust::book::CarriedPosition;
use crate::adjust::dividend::Threshold;
use crate::adjust::{OrderSlices, Outcome, round, shares, working};
use crate::market::examples;
use crate::model::text::format_date;
use crate::model::{
    Calendar, FactorDecimals, FreezeRule, Grouping, OptionType, Position, Quantity,
};
use crate::present::pages::Block;
use crate::present::{LadderPlace, Preview};
use crate::read::number;
use crate::write::Fact;

const LESSONS: &str = include_str!("../../assets/lessons.txt");
const GLOSSARY: &str = include_str!("../../assets/glossary.txt");

pub struct Lesson {
    /// The key that progress is kept under, which must never change.
    pub name: &'static str,
    pub title: &'static str,
    /// What the lesson teaches, in a sentence.
    pub gist: &'static str,
    /// The example that the lesson is taught on.
    pub preview: Preview,
    /// The rung of that example whose figures the text gives.
    pub place: LadderPlace,
    text: &'static str,
}

pub fn lessons() -> Vec<Lesson> {
    LESSONS.split("== ").filter_map(Lesson::parse).collect()
}

/// Each line of the glossary's text is `term: meaning`.
pub fn glossary<'a>() -> Vec<Block<'a>> {
    let entries = GLOSSARY.lines().filter_map(|line| line.split_once(": "));
    vec![Block::Facts(entries.map(|(term, meaning)| Fact::new(term, meaning, "")).collect())]
}

impl Lesson {
    /// A section starts with `name | title | example | strike`, and has its gist on the next line.
    fn parse(section: &'static str) -> Option<Self> {
        let (heading, rest) = section.split_once('\n')?;
        let (gist, text) = rest.split_once('\n')?;

        let mut parts = heading.split('|').map(str::trim);
        let name = parts.next()?;
        let title = parts.next()?;
        let preview = Preview::of(examples::named(parts.next()?).ok()?);
        let strike = parts.next().and_then(|strike| number::price(strike).ok());

        let place = preview.place_of(0, strike);
        Some(Self { name, title, gist: gist.trim(), preview, place, text })
    }

    /// The questions that the lesson ends with.
    pub fn question_kinds(&self) -> Vec<QuestionKind> {
        SYLLABUS
            .into_iter()
            .filter(|&(lesson, _)| lesson == self.name)
            .map(|(_, kind)| kind)
            .collect()
    }

    pub fn blocks<'a>(&self, grouping: Grouping) -> Vec<Block<'a>> {
        self.text.trim().lines().map(|line| self.block(line.trim(), grouping)).collect()
    }

    /// Each line is a paragraph; one that starts with `>` is arithmetic.
    fn block<'a>(&self, line: &str, grouping: Grouping) -> Block<'a> {
        match line.strip_prefix("> ") {
            Some(sum) => Block::Figure(self.filled(sum, grouping)),
            None if line.is_empty() => Block::Gap,
            None => Block::Text(self.filled(line, grouping)),
        }
    }

    /// The text with a figure for each `{name}`. A name that has no figure stays as it is.
    fn filled(&self, text: &str, grouping: Grouping) -> String {
        let mut filled = String::new();
        for piece in text.split('{') {
            let Some((name, rest)) = piece.split_once('}') else {
                filled.push_str(piece);
                continue;
            };
            filled.push_str(&self.figure(name, grouping).unwrap_or_else(|| format!("{{{name}}}")));
            filled.push_str(rest);
        }
        filled
    }

    /// What a `{name}` in the text stands for, in this lesson's example.
    fn figure(&self, name: &str, grouping: Grouping) -> Option<String> {
        let Preview { scenario, outcome, .. } = &self.preview;
        let Outcome { rule, freeze, .. } = *outcome;
        let terms = &scenario.terms;
        let (expiry, rung) = self.preview.rung_at(self.place)?;

        let calendar = Calendar::default();
        let last_cum_day = terms.ex_date.map(|ex_date| calendar.trading_day_before(ex_date));
        let threshold = Threshold::on(terms.ex_date);
        let three_lots = expiry.old_lot.and_then(|lot| Quantity::try_from(lot.get() * 3).ok());

        Some(match name {
            "symbol" => scenario.symbol.to_string(),
            "action in words" => terms.action.as_ref()?.in_words(),
            "ex-date" => format_date(terms.ex_date?),
            "last cum day" => format_date(last_cum_day?),
            "master of the eve" => master_name(calendar.trading_day_before(last_cum_day?)),
            "master of the last cum evening" => master_name(last_cum_day?),
            "expiry" => format_date(expiry.date),
            "close" => grouping.format(terms.close?),
            "factor working" => working::factor(scenario, rule, grouping)?,
            "decimals" => scenario.rules.factor_decimals.get().to_string(),
            "usual decimals" => FactorDecimals::default().get().to_string(),
            "tick" => scenario.rules.strike_tick.to_string(),
            "old strike" => grouping.format(rung.before()?),
            "new strike" => grouping.format(rung.after()?),
            "strike working" => self.preview.working(self.place, grouping)?,
            "old lot" => grouping.format(expiry.old_lot?),
            "new lot" => grouping.format(expiry.new_lot?),
            "lot working" => working::lot(rule, expiry.old_lot?, grouping)?,
            "old limit" => grouping.format(freeze.old?),
            "lots an order" => {
                grouping.format(OrderSlices::most_lots(freeze.old?, expiry.old_lot?))
            }
            "limit by same lots" => working::limit(rule, FreezeRule::SameLots, freeze, grouping)?,
            "limit by factor" => working::limit(rule, FreezeRule::ByFactor, freeze, grouping)?,
            "value before" => grouping.format(outcome.value(expiry, rung)?.before),
            "value after" => grouping.format(outcome.value(expiry, rung)?.after),
            "value rounding" => working::signed(outcome.value(expiry, rung)?.rounding, grouping),
            "dividend" => grouping.format(rule.dividend()?),
            "threshold" => format!("{}%", threshold.percent),
            "highest price" => grouping.format(threshold.highest_price(rule.dividend()?)),
            "three lots" => grouping.format(three_lots?.get()),
            "three lots after" => {
                let held = Position::new(expiry.date, OptionType::Future, None, three_lots?);
                grouping.format(CarriedPosition::of(&held, scenario, outcome).quantity?)
            }
            "three lots as shares" => {
                grouping.format(shares::after(three_lots?.get(), terms.action.as_ref()?)?)
            }
            "three lots by factor" => grouping
                .format(round::to_places(rule.factor()?.on_shares(three_lots?.get().into()), 0)),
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
            lessons.iter().flat_map(Lesson::question_kinds).collect::<Vec<_>>(),
            SYLLABUS.map(|(_, kind)| kind)
        );

        for lesson in &lessons {
            let Lesson { title, text, .. } = lesson;
            assert!(
                (1..=2).contains(&lesson.question_kinds().len()),
                "{title} needs a question or two"
            );
            assert!(
                !text.contains(|c: char| c.is_ascii_digit()),
                "{title} has a figure of its own"
            );
            assert!(!lesson.filled(text, Grouping::Indian).contains('{'), "{title} has a gap");
        }

        let positions = lessons.iter().find(|lesson| lesson.title == "Positions").unwrap();
        assert!(positions.filled(positions.text, Grouping::Indian).contains("15,999"));
    }
}
