//! Questions made from a seed and marked by the engine.

mod ask;
mod days;
mod share;
mod slips;
mod sums;

use rust_decimal::Decimal;

pub use ask::{DrillTopic, QuestionKind, SYLLABUS};
pub use share::{MadeUpAction, Share, pick, stream};
use slips::Slip;

use crate::adjust::round;
use crate::model::text::quoted;
use crate::model::{Grouping, InvalidValue, Price};
use crate::present::pages::Block;
use crate::read::number::{self, DecimalMark};
use crate::write::{Remark, TableBuilder};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum RightAnswer {
    Number(Decimal),
    /// A factor, of which four decimals will do.
    Factor(Decimal),
    YesOrNo(bool),
    /// `right` is an index into `choices`.
    OneOf {
        choices: Vec<String>,
        right: usize,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Drill {
    /// The share and its action, for the title bar: `ABC bonus 1:3`.
    pub subject: String,
    pub question: String,
    /// The rows to look through, if the question is about an annexure.
    annexure: Vec<StrikePair>,
    pub answer: RightAnswer,
    pub working: Vec<String>,
    /// The numbers that known slips give.
    slips: Vec<Slip>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct StrikePair {
    serial: usize,
    old: Price,
    new: Price,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MarkedAnswer {
    pub right: bool,
    /// What was answered, in words.
    pub given: String,
    /// The name of the known slip that gives this wrong answer.
    pub slip: Option<&'static str>,
}

fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

fn no_answer(text: &str, wanted: &str) -> InvalidValue {
    InvalidValue(format!("{} is no answer: type {wanted}", quoted(text.trim())))
}

/// Any beginning of `yes` or `no` will do.
fn mark_yes_or_no(text: &str, right: bool) -> Result<MarkedAnswer, InvalidValue> {
    let given = match text.trim().to_lowercase().as_str() {
        "y" | "ye" | "yes" => true,
        "n" | "no" => false,
        _ => return Err(no_answer(text, "yes or no")),
    };
    Ok(MarkedAnswer { right: given == right, given: yes_or_no(given).to_owned(), slip: None })
}

/// The choices are numbered from 1.
fn mark_choice(text: &str, choices: &[String], right: usize) -> Result<MarkedAnswer, InvalidValue> {
    for (at, choice) in choices.iter().enumerate() {
        if text.trim() == (at + 1).to_string() {
            return Ok(MarkedAnswer { right: at == right, given: choice.clone(), slip: None });
        }
    }
    Err(no_answer(text, &format!("a number from 1 to {}", choices.len())))
}

impl Drill {
    pub fn new(
        subject: String,
        question: String,
        answer: RightAnswer,
        working: Vec<String>,
    ) -> Self {
        Self { subject, question, annexure: Vec::new(), answer, working, slips: Vec::new() }
    }

    /// The right answer in words.
    pub fn solution(&self, grouping: Grouping) -> String {
        match &self.answer {
            RightAnswer::Number(number) | RightAnswer::Factor(number) => grouping.format(number),
            RightAnswer::YesOrNo(yes) => yes_or_no(*yes).to_owned(),
            RightAnswer::OneOf { choices, right } => {
                choices.get(*right).cloned().unwrap_or_default()
            }
        }
    }

    /// Text that is no answer at all is an error, and does not count as wrong.
    pub fn mark(&self, text: &str, grouping: Grouping) -> Result<MarkedAnswer, InvalidValue> {
        match &self.answer {
            RightAnswer::Number(right) | RightAnswer::Factor(right) => {
                self.mark_number(text, *right, grouping)
            }
            RightAnswer::YesOrNo(right) => mark_yes_or_no(text, *right),
            RightAnswer::OneOf { choices, right } => mark_choice(text, choices, *right),
        }
    }

    fn mark_number(
        &self,
        text: &str,
        right: Decimal,
        grouping: Grouping,
    ) -> Result<MarkedAnswer, InvalidValue> {
        let given =
            number::decimal(text, DecimalMark::Point).map_err(|_| no_answer(text, "a number"))?;
        if self.passes_for(given, right) {
            return Ok(MarkedAnswer { right: true, given: grouping.format(given), slip: None });
        }

        let slip = self.slips.iter().find(|slip| self.passes_for(given, slip.gives));
        Ok(MarkedAnswer {
            right: false,
            given: grouping.format(given),
            slip: slip.map(|slip| slip.name),
        })
    }

    /// Whether a typed number is this value, or is this factor to four decimals or more.
    fn passes_for(&self, given: Decimal, value: Decimal) -> bool {
        let may_be_rounded = matches!(self.answer, RightAnswer::Factor(_)) && given.scale() >= 4;
        value == given || (may_be_rounded && round::to_places(value, given.scale()) == given)
    }

    /// The question, with its choices or its annexure.
    pub fn blocks<'a>(&self) -> Vec<Block<'a>> {
        let mut blocks = vec![Block::Text(self.question.clone())];

        if let RightAnswer::OneOf { choices, .. } = &self.answer {
            for (number, choice) in (1..).zip(choices) {
                blocks.push(Block::Figure(format!("{number}  {choice}")));
            }
        }
        if !self.annexure.is_empty() {
            let rows = TableBuilder::of(self.annexure.clone())
                .column("Sr. No.", |row| row.serial)
                .column("Old strike", |row| row.old)
                .column("New strike", |row| row.new);
            blocks.push(Block::Table(rows.titled("Annexure")));
        }
        blocks
    }

    /// Right or not, the slip's name where one fits, and the working.
    pub fn verdict<'a>(&self, marked: &MarkedAnswer, grouping: Grouping) -> Vec<Block<'a>> {
        let solution = self.solution(grouping);
        let verdict = if marked.right {
            Block::Figure(format!("Right: {solution}."))
        } else {
            let slip = marked.slip.map(|slip| format!(" The slip: {slip}.")).unwrap_or_default();
            let text = format!("Not right. The answer: {solution}.{slip}");
            Block::Remarks(vec![Remark::warning(text)])
        };

        let mut blocks = vec![verdict];
        blocks.extend(self.working.iter().cloned().map(Block::Text));
        blocks
    }
}

#[cfg(test)]
pub mod tests;
