//! Takes running headers and footers out of a PDF's pages, where they would cut through a sentence
//! or a table.

use super::PageLine;

/// No header or footer has more lines than this.
const MOST_LINES: usize = 6;

/// Keeps a header on the first page that has it, and a footer on the last, since either may hold the
/// circular's reference. A table's repeated heading goes the same way.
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

/// The wrapped cell of a page's first or last row may repeat as a header does, but it stands closer to its row.
fn is_part_of_a_row(line: &PageLine, page: &[PageLine]) -> bool {
    page.iter()
        .any(|row| row.is_row_of_figures() && (row.top - line.top).abs() < 1.3 * line.font_size)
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
