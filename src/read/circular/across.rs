//! A table of particulars with its labels in one row and their values in the rows below.

use super::sentence::says;
use crate::read::tokens;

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

/// Cells stand between tabs, or failing those, between runs of blanks.
fn cells(line: &str) -> Vec<&str> {
    let gap = if line.contains('\t') { "\t" } else { "  " };
    line.split(gap).map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

fn are_labels(line: &str, cells: &[&str]) -> bool {
    if cells.len() < 3 || line.len() > LONGEST_ROW {
        return false;
    }
    let words = tokens::split(line);
    says(&words, "ratio|exdate|dividend|factor|effective") && !says(&words, "strike|expiry|:")
}
