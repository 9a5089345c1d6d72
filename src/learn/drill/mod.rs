//! Questions made from a seed and marked by the engine.

mod ask;
mod days;
mod share;
mod slips;
mod sums;

pub use ask::{Ask, SYLLABUS, Topic};
pub use days::master_name;
use rust_decimal::Decimal;
pub use share::{Share, Terms, pick, stream};

use crate::adjust::round;
use crate::model::text::quoted;
use crate::model::{Grouping, Invalid, Price};
use crate::present::pages::Block;
use crate::read::number::{self, Mark};
use crate::write::{Builder, Remark};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    Number(Decimal),
    /// Four of its decimals will do.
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
    /// What it is about, for the title bar: `ABC bonus 1:3`.
    pub subject: String,
    pub question: String,
    /// The serial number, old and new strike of each row of an annexure.
    pub rows: Vec<(usize, Price, Price)>,
    pub answer: Answer,
    pub working: Vec<String>,
    /// The numbers that known slips give.
    slips: Vec<(Decimal, &'static str)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Marked {
    pub right: bool,
    /// What was answered, in words.
    pub given: String,
    pub slip: Option<&'static str>,
}

fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

impl Drill {
    pub fn new(subject: String, question: String, answer: Answer, working: Vec<String>) -> Self {
        Self { subject, question, rows: Vec::new(), answer, working, slips: Vec::new() }
    }

    /// The right answer in words.
    pub fn solution(&self, g: Grouping) -> String {
        match &self.answer {
            Answer::Number(number) | Answer::Factor(number) => g.of(number),
            Answer::YesOrNo(yes) => yes_or_no(*yes).to_owned(),
            Answer::OneOf { choices, right } => choices.get(*right).cloned().unwrap_or_default(),
        }
    }

    /// Text that is no answer at all is an error, and does not count as wrong.
    pub fn mark(&self, text: &str, g: Grouping) -> Result<Marked, Invalid> {
        let word = text.trim().to_lowercase();
        let no_answer =
            |wanted: &str| Invalid(format!("{} is no answer: type {wanted}", quoted(text.trim())));
        match &self.answer {
            Answer::Number(right) | Answer::Factor(right) => {
                let given =
                    number::decimal(text, Mark::Point).map_err(|_| no_answer("a number"))?;
                let may_be_short = matches!(self.answer, Answer::Factor(_)) && given.scale() >= 4;
                let is = |value| {
                    value == given
                        || (may_be_short && round::to_places(value, given.scale()) == given)
                };
                let slip = self
                    .slips
                    .iter()
                    .find(|(value, _)| is(*value) && !is(*right))
                    .map(|&(_, slip)| slip);
                Ok(Marked { right: is(*right), given: g.of(given), slip })
            }
            Answer::YesOrNo(right) => {
                let given = [true, false]
                    .into_iter()
                    .find(|&yes| !word.is_empty() && yes_or_no(yes).starts_with(&word));
                let given = given.ok_or_else(|| no_answer("yes or no"))?;
                Ok(Marked {
                    right: given == *right,
                    given: yes_or_no(given).to_owned(),
                    slip: None,
                })
            }
            Answer::OneOf { choices, right } => {
                let given = choices.iter().enumerate().find(|(at, _)| (at + 1).to_string() == word);
                let (at, choice) = given
                    .ok_or_else(|| no_answer(&format!("a number from 1 to {}", choices.len())))?;
                Ok(Marked { right: at == *right, given: choice.clone(), slip: None })
            }
        }
    }

    /// The question, with its choices or its annexure.
    pub fn blocks<'a>(&self) -> Vec<Block<'a>> {
        let mut blocks = vec![Block::Text(self.question.clone())];
        if let Answer::OneOf { choices, .. } = &self.answer {
            blocks.extend(
                (1..)
                    .zip(choices)
                    .map(|(number, choice)| Block::Figure(format!("{number}  {choice}"))),
            );
        }
        if !self.rows.is_empty() {
            let rows = Builder::of(self.rows.clone())
                .col("Sr. No.", |row| row.0)
                .col("Old strike", |row| row.1)
                .col("New strike", |row| row.2);
            blocks.push(Block::Table(rows.titled("Annexure")));
        }
        blocks
    }

    /// Right or not, the slip's name where one fits, and the working.
    pub fn verdict<'a>(&self, marked: &Marked, g: Grouping) -> Vec<Block<'a>> {
        let (solution, slip) =
            (self.solution(g), marked.slip.map(|slip| format!(" The slip: {slip}.")));
        let verdict = if marked.right {
            Block::Figure(format!("Right: {solution}."))
        } else {
            let text = format!("Not right. The answer: {solution}.{}", slip.unwrap_or_default());
            Block::Remarks(vec![Remark::warning(text)])
        };
        [verdict].into_iter().chain(self.working.iter().cloned().map(Block::Text)).collect()
    }
}

#[cfg(test)]
pub mod tests;
