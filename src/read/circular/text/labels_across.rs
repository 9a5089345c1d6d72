//! A table of particulars with its labels in one row and their values in the rows below.

use super::sentence::{has_digit, says};
use super::vocabulary::EX_DATE;
use crate::read::values::tokens;

/// No table of particulars has a longer row of labels, in bytes.
const LONGEST_ROW: usize = 400;
/// No table of particulars has more rows of values.
const MOST_ROWS: usize = 50;

struct LabelRow<'a> {
    /// Its index among the lines.
    line: usize,
    labels: Vec<&'a str>,
    rows_below: usize,
}

impl LabelRow<'_> {
    fn has_room_for(&self, cells: &[&str]) -> bool {
        cells.len() == self.labels.len() && self.rows_below < MOST_ROWS
    }
}

/// The text, line for line, with each value given its label: `Symbol : ACME ; Ratio : 1:2 ;`.
pub fn paired(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut label_row: Option<LabelRow> = None;

    for line in text.lines() {
        let is_ruled_line = !line.contains(char::is_alphanumeric);
        if is_ruled_line {
            lines.push(line.to_owned());
            continue;
        }

        let cells = cells(line);
        let has_figures = has_digit(line);
        if has_figures
            && let Some(above) = &mut label_row
            && above.has_room_for(&cells)
        {
            above.rows_below += 1;
            if let Some(labels) = lines.get_mut(above.line) {
                labels.clear();
            }
            let pairs = above.labels.iter().zip(cells);
            lines.push(pairs.map(|(label, value)| format!("{label} : {value} ; ")).collect());
            continue;
        }

        label_row = None;
        if !has_figures && are_labels(line, &cells) {
            label_row = Some(LabelRow { line: lines.len(), labels: cells, rows_below: 0 });
        }
        lines.push(line.to_owned());
    }
    lines.join("\n")
}

fn cells(line: &str) -> Vec<&str> {
    line.split('\t').map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

fn are_labels(line: &str, cells: &[&str]) -> bool {
    let has_labels = match cells {
        [] | [_] => false,
        // With only two cells, `Corporate action` and `Dividend` are a label and its value.
        [left, right] => is_label(left) && is_label(right),
        _ => cells.iter().any(|cell| is_label(cell)),
    };
    // A table of strikes is read as a table, and a line with a colon has its values already.
    has_labels && line.len() <= LONGEST_ROW && !says(&tokens::split(line), "strike|expiry|:")
}

fn is_label(cell: &str) -> bool {
    let words = tokens::split(cell);
    says(&words, "ratio|recorddate|dividend|factor|effective|facevalue") || says(&words, EX_DATE)
}
