//! Names places in a circular: by page where it has pages, and else by line.

use crate::model::text::list_first_few;
use crate::read::grid::page::NEW_PAGE;

pub struct PageStarts {
    /// The number of the first line of each page. Empty for a text without pages.
    first_lines: Vec<usize>,
}

impl PageStarts {
    pub fn of(text: &str) -> Self {
        let mut first_lines = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            first_lines.extend(line.matches(NEW_PAGE).map(|_| number));
        }

        // Other programs mark only the breaks between pages.
        if !first_lines.is_empty() && !text.starts_with(NEW_PAGE) {
            first_lines.insert(0, 1);
        }
        Self { first_lines }
    }

    /// Where some lines are, such as `pages 2 and 3` or `lines 8 to 14`. They must be in their order.
    pub fn locate(&self, lines: &[usize]) -> String {
        let (noun, mut numbers) = if self.first_lines.is_empty() {
            ("line", lines.to_vec())
        } else {
            ("page", lines.iter().map(|&line| self.page_of(line)).collect())
        };
        numbers.dedup();

        let runs = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{first} to {last}")],
            few => few.iter().map(usize::to_string).collect(),
        });
        format!("{noun}{} {}", if numbers.len() > 1 { "s" } else { "" }, list_first_few(runs))
    }

    fn page_of(&self, line: usize) -> usize {
        self.first_lines.partition_point(|&first| first <= line)
    }
}
