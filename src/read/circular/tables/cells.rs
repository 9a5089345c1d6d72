//! The cells of a table, which are all that is left of it in plain text.

use std::ops::Range;

use rust_decimal::Decimal;

use crate::model::{Date, Figure, OptionType};
use crate::read::values::number::{self, Mark};
use crate::read::values::tokens::Token;

/// Tokens with no blank between them.
pub struct Cell {
    pub text: String,
    pub date: Option<Date>,
    pub number: Option<Decimal>,
    pub line: usize,
    pub tokens: Range<usize>,
}

impl Cell {
    pub fn is(&self, choices: &str) -> bool {
        choices
            .split('|')
            .any(|choice| self.text.trim_end_matches(['.', ':', '*']).eq_ignore_ascii_case(choice))
    }

    pub fn figure(&self) -> Option<Figure> {
        figure_of(&self.text)
    }

    pub fn option_type(&self) -> Option<OptionType> {
        [("CE|CA|call", OptionType::Call), ("PE|PA|put", OptionType::Put)]
            .into_iter()
            .find(|(codes, _)| self.is(codes))
            .map(|found| found.1)
    }

    pub fn serial(&self) -> Option<u32> {
        u32::try_from(self.number.filter(Decimal::is_integer)?).ok()
    }
}

/// What a row gives the old and new value of, by its instrument's code.
pub fn figure_of(code: &str) -> Option<Figure> {
    match code.trim_end_matches(['.', ':', '*']) {
        "OPTSTK" | "STO" | "SO" => Some(Figure::Strike),
        "FUTSTK" | "STF" | "SF" => Some(Figure::Future),
        "LOTSTK" => Some(Figure::Lot),
        _ => None,
    }
}

pub fn cells(tokens: &[Token]) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !token.is(",|;")) {
        let joins = |last: &&mut Cell| {
            last.tokens.end == at
                && (token.glued || ["(-)", "Rs.", "Rs", "₹"].contains(&last.text.as_str()))
        };
        match cells.last_mut().filter(joins) {
            Some(last) => {
                last.text.push_str(token.text);
                (last.tokens.end, last.date) = (at + 1, None);
            }
            None => cells.push(Cell {
                text: token.text.to_owned(),
                date: token.date(),
                number: None,
                line: token.line,
                tokens: at..at + 1,
            }),
        }
    }
    for cell in cells.iter_mut().filter(|cell| {
        cell.date.is_none()
            && cell.text.len() < 40
            && cell.text.contains(|c: char| c.is_ascii_digit())
    }) {
        cell.number = number::decimal(&cell.text, Mark::Point).ok();
    }
    cells
}
