//! Takes running headers and footers out of a PDF's pages, where they would cut through a sentence
//! or a table.

use super::PageLine;

/// No header or footer has more lines than this.
const MOST_LINES: usize = 6;

/// Removes the lines that pages repeat at their top or bottom, a table's heading included. The first
/// header and the last footer stay, since either may hold the circular's reference.
pub fn remove(pages: &mut [Vec<PageLine>]) {
    let whole = pages.to_vec();
    for (number, page) in pages.iter_mut().enumerate() {
        if let Some(next) = whole.get(number + 1) {
            let footer = repeated(page.iter().rev(), next);
            page.truncate(page.len() - footer);
        }
        if let Some(previous) = number.checked_sub(1).and_then(|previous| whole.get(previous)) {
            let header = repeated(page.iter(), previous);
            page.drain(..header);
        }
    }
}

/// How many lines from a page's edge stand on another page too, and in the same place.
fn repeated<'a>(from_edge: impl Iterator<Item = &'a PageLine>, other_page: &[PageLine]) -> usize {
    let lines: Vec<&PageLine> = from_edge
        .take(MOST_LINES)
        .take_while(|line| other_page.iter().any(|other| is_the_same(line, other)))
        .collect();
    lines.iter().position(|line| is_part_of_a_row(line, other_page)).unwrap_or(lines.len())
}

/// Whether a line is a row of figures, or a wrapped cell beside one. Such a cell may be the same on
/// every page, and is still no header.
fn is_part_of_a_row(line: &PageLine, page: &[PageLine]) -> bool {
    const REACH_IN_FONT_SIZES: f64 = 1.3;

    let reach = REACH_IN_FONT_SIZES * line.font_size;
    page.iter().any(|row| row.is_row_of_figures() && (row.top - line.top).abs() < reach)
}

fn is_the_same(line: &PageLine, other: &PageLine) -> bool {
    (line.top - other.top).abs() < line.font_size / 2.0
        && without_page_number(line) == without_page_number(other)
}

/// A line's runs of letters and digits, but for any that is the number of its page.
fn without_page_number(line: &PageLine) -> Vec<&str> {
    let number = (line.place + 1).to_string();
    let words = line.cells.iter().flat_map(|cell| cell.text.split(|c: char| !c.is_alphanumeric()));
    let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();

    // In `Page 3 of 3` only the first 3 is the page's number.
    let after_page = words.iter().position(|word| word.eq_ignore_ascii_case("page"));
    let at = match after_page {
        Some(at) if words.get(at + 1) == Some(&number.as_str()) => Some(at + 1),
        _ => words.iter().rposition(|word| *word == number),
    };
    if let Some(at) = at {
        words.remove(at);
    }
    words
}
