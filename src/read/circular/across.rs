//! A table of particulars with its labels in one row and their values in the rows below.

use super::ex_date;
use super::sentence::says;
use crate::read::values::tokens;

/// No such table has a longer row, or more rows.
const LONGEST_ROW: usize = 400;
const MOST_ROWS: usize = 50;

/// The same text, line for line, with each such value given its label: `Symbol : ACME ; Ratio : 1:2 ;`.
pub fn labelled(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut heading: Option<Heading> = None;
    for line in text.lines() {
        let cells = cells(line);
        let is_rule = !line.contains(char::is_alphanumeric);
        let has_figures = line.contains(|c: char| c.is_ascii_digit());
        match heading.as_mut() {
            _ if is_rule => lines.push(line.to_owned()),
            Some(above)
                if has_figures && cells.len() == above.labels.len() && above.rows < MOST_ROWS =>
            {
                above.rows += 1;
                if let Some(labels) = lines.get_mut(above.line) {
                    labels.clear();
                }
                lines.push(
                    above
                        .labels
                        .iter()
                        .zip(cells)
                        .map(|(label, value)| format!("{label} : {value} ; "))
                        .collect(),
                );
            }
            _ => {
                heading = (!has_figures && are_labels(line, &cells)).then_some(Heading {
                    line: lines.len(),
                    labels: cells,
                    rows: 0,
                });
                lines.push(line.to_owned());
            }
        }
    }
    lines.join("\n")
}

struct Heading<'a> {
    line: usize,
    labels: Vec<&'a str>,
    rows: usize,
}

fn cells(line: &str) -> Vec<&str> {
    line.split('\t').map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

/// With only two cells, `Corporate action` and `Dividend` are a label and its value.
fn are_labels(line: &str, cells: &[&str]) -> bool {
    let is_label = |cell: &&str| {
        let words = tokens::split(cell);
        says(&words, "ratio|recorddate|dividend|factor|effective|facevalue")
            || says(&words, ex_date::NAMES)
    };
    let has_labels = match cells {
        [] | [_] => false,
        [_, _] => cells.iter().all(is_label),
        _ => cells.iter().any(is_label),
    };
    has_labels && line.len() <= LONGEST_ROW && !says(&tokens::split(line), "strike|expiry|:")
}
