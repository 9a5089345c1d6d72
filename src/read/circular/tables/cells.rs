//! The cells of a table, which are all that is left of it in plain text.

use std::ops::Range;

use rust_decimal::Decimal;

use crate::model::{Date, Figure, OptionType, Symbol};
use crate::read::circular::text::sentence::has_digit;
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::tokens::Token;

/// Marks that may end a cell and mean nothing, such as a footnote's star.
const TRAILING_MARKS: [char; 3] = ['.', ':', '*'];
/// Signs that belong to the number after them, even across a blank.
const LEADING_SIGNS: [&str; 4] = ["(-)", "Rs.", "Rs", "₹"];
/// A cell of so many bytes is too long to be tried as a number.
const TOO_LONG_FOR_A_NUMBER: usize = 40;

/// Tokens with no blank between them.
pub struct TextCell {
    pub text: String,
    pub date: Option<Date>,
    pub number: Option<Decimal>,
    pub line: usize,
    pub tokens: Range<usize>,
}

impl TextCell {
    /// Whether this is one of the words or marks in `a|b|c`.
    pub fn is(&self, choices: &str) -> bool {
        let text = self.text.trim_end_matches(TRAILING_MARKS);
        choices.split('|').any(|choice| text.eq_ignore_ascii_case(choice))
    }

    pub fn names(&self, symbol: Option<&Symbol>) -> bool {
        symbol.is_some_and(|symbol| symbol.as_str() == self.text)
    }

    pub fn figure(&self) -> Option<Figure> {
        figure_of(&self.text)
    }

    pub fn option_type(&self) -> Option<OptionType> {
        if self.is("CE|CA|call") {
            Some(OptionType::Call)
        } else if self.is("PE|PA|put") {
            Some(OptionType::Put)
        } else {
            None
        }
    }

    pub fn serial(&self) -> Option<u32> {
        u32::try_from(self.number.filter(Decimal::is_integer)?).ok()
    }
}

/// Which figure a row holds, by its instrument's code: `OPTSTK` marks a row of strikes.
pub fn figure_of(code: &str) -> Option<Figure> {
    match code.trim_end_matches(TRAILING_MARKS) {
        "OPTSTK" | "STO" | "SO" => Some(Figure::Strike),
        "FUTSTK" | "STF" | "SF" => Some(Figure::Future),
        "LOTSTK" => Some(Figure::Lot),
        _ => None,
    }
}

/// Joins tokens into cells. A comma or semicolon parts two cells, as a blank does.
pub fn of(tokens: &[Token]) -> Vec<TextCell> {
    let mut cells: Vec<TextCell> = Vec::new();
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !token.is(",|;")) {
        if let Some(last) = cells.last_mut()
            && last.tokens.end == at
            && (token.is_glued || LEADING_SIGNS.contains(&last.text.as_str()))
        {
            last.text.push_str(token.text);
            last.tokens.end = at + 1;
            last.date = None;
        } else {
            cells.push(TextCell {
                text: token.text.to_owned(),
                date: token.date(),
                number: None,
                line: token.line,
                tokens: at..at + 1,
            });
        }
    }

    for cell in &mut cells {
        if cell.date.is_none() && cell.text.len() < TOO_LONG_FOR_A_NUMBER && has_digit(&cell.text) {
            cell.number = number::decimal(&cell.text, DecimalMark::Point).ok();
        }
    }
    cells
}
