//! Names places in a circular: by page where it has pages, and else by line.

use crate::model::text::some_of;
use crate::read::grid::page::NEW_PAGE;

pub struct Places {
    /// The number of the first line of each page. Empty for a text without pages.
    page_starts: Vec<usize>,
}

impl Places {
    pub fn of(text: &str) -> Self {
        let lines = (1..).zip(text.lines());
        let starts = lines.flat_map(|(number, line)| line.matches(NEW_PAGE).map(move |_| number));
        let mut page_starts: Vec<usize> = starts.collect();

        // Other programs mark only the breaks between pages.
        if !page_starts.is_empty() && !text.starts_with(NEW_PAGE) {
            page_starts.insert(0, 1);
        }
        Self { page_starts }
    }

    /// Such as `pages 2 and 3`, or `lines 8 to 14`. The lines are in their order.
    pub fn name(&self, lines: &[usize]) -> String {
        let (noun, mut numbers) = if self.page_starts.is_empty() {
            ("line", lines.to_vec())
        } else {
            let page_of = |line| self.page_starts.partition_point(|start| start <= line);
            ("page", lines.iter().map(page_of).collect())
        };
        numbers.dedup();

        let runs = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{first} to {last}")],
            few => few.iter().map(usize::to_string).collect(),
        });
        format!("{noun}{} {}", if numbers.len() > 1 { "s" } else { "" }, some_of(runs))
    }
}
