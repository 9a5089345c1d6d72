//! Tables that were seen and not read.

use crate::read::circular::Doubt;
use crate::read::circular::prose::Prose;
use crate::read::tokens::{Token, Value};

/// A line that could be a row, or one cell of a row.
struct Line {
    number: usize,
    figures: usize,
}

/// One doubt for each run of rows that no reader took. `spoilt` are the lines that one began and gave up.
pub fn unread(prose: &Prose, spoilt: &[usize]) -> Vec<Doubt> {
    let lines: Vec<Option<Line>> = prose.tokens.chunk_by(|a, b| a.line == b.line).map(tabular).collect();
    let mut numbers = spoilt.to_vec();
    for run in lines.split(Option::is_none) {
        let run: Vec<&Line> = run.iter().flatten().collect();
        if run.iter().map(|line| line.figures).sum::<usize>() >= 4 {
            numbers.extend(run.iter().map(|line| line.number));
        }
    }
    numbers.sort_unstable();
    let tables = numbers.chunk_by(|a, b| b - a <= 2);
    tables
        .take(5)
        .filter_map(|table| Some(Doubt::UnreadTable { first_line: *table.first()?, last_line: *table.last()? }))
        .collect()
}

/// A row has figures, and none of a sentence's small words or a sum's signs.
fn tabular(line: &[Token]) -> Option<Line> {
    let figures = line.iter().filter(|token| token.number().is_some()).count();
    let is_prose = |token: &Token| {
        (token.value == Value::Word && token.text.starts_with(char::is_lowercase))
            || token.is(":|=|+|×|*|;")
            || (line.len() == 1 && token.is("."))
    };
    let is_cell = line.len() == 1 || figures > 1;
    let is_scheme =
        crate::read::circular::scheme::read(line).is_some() || line.iter().filter(|token| token.is("-")).count() > 1;
    (is_cell && !is_scheme && !line.iter().any(is_prose)).then_some(Line { number: line.first()?.line, figures })
}
