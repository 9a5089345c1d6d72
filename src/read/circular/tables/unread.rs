//! Tables that were seen and not read.

use crate::read::circular::fields::scheme;
use crate::read::circular::prose::Prose;
use crate::read::circular::text::sentence::{says, within};
use crate::read::values::tokens::{Token, TokenValue};

/// Two rows of an old and a new figure make the smallest table.
const FEWEST_FIGURES: usize = 4;

/// A line that could be a row, or one cell of a row.
struct TabularLine {
    number: usize,
    figures: usize,
}

/// The lines that look like rows and were left in the prose, with the `spoilt` ones, which were taken
/// for rows and could not be read.
pub fn unread(prose: &Prose, spoilt: &[usize]) -> Vec<usize> {
    let lines: Vec<Option<TabularLine>> =
        prose.tokens.chunk_by(|a, b| a.line == b.line).map(tabular).collect();
    let mut numbers = spoilt.to_vec();

    for run in lines.split(Option::is_none) {
        let run: Vec<&TabularLine> = run.iter().flatten().collect();
        let is_of_use =
            run.first().is_some_and(|first| !only_shows_quantities(prose, first.number));
        if is_of_use && run.iter().map(|line| line.figures).sum::<usize>() >= FEWEST_FIGURES {
            numbers.extend(run.iter().map(|line| line.number));
        }
    }
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// BSE illustrates every notice with some quantities before and after, which are no figures of a contract.
fn only_shows_quantities(prose: &Prose, first_row: usize) -> bool {
    let above =
        within(&prose.tokens, 0..prose.tokens.partition_point(|token| token.line < first_row));
    let heading = above.chunk_by(|a, b| a.line == b.line).next_back().unwrap_or_default();
    says(heading, "position|positions before") && !says(heading, "strike|price|lot|limit")
}

/// `None` unless a line could be part of a table: it is one token or has several figures, and is no
/// sentence, sum, strike scheme or address.
fn tabular(line: &[Token]) -> Option<TabularLine> {
    let figures = line.iter().filter(|token| token.number().is_some()).count();
    let is_prose = line.iter().any(|token| {
        (token.value == TokenValue::Word && token.text.starts_with(char::is_lowercase))
            || token.is(":|=|+|×|*|;")
            || (line.len() == 1 && token.is("."))
    });
    let is_cell = line.len() == 1 || figures > 1;
    let is_scheme =
        scheme::read(line).is_some() || line.iter().filter(|token| token.is("-")).count() > 1;
    let is_an_address = says(line, "tel|telephone|phone|fax|road|street|marg|floor");

    if !is_cell || is_prose || is_scheme || is_an_address {
        return None;
    }
    Some(TabularLine { number: line.first()?.line, figures })
}
