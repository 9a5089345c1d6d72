//! Puts the cells of a table into columns, so that an empty cell keeps its place.

use super::{PageCell, PageLine};

/// No heading has more lines than this.
const HEADING_LINES: usize = 6;
/// No circular's table is wider than this.
const MOST_COLUMNS: usize = 60;

/// Each row's text, with a tab between its cells.
pub fn aligned(rows: &[PageLine]) -> Vec<String> {
    let mut texts = Vec::with_capacity(rows.len());
    let mut columns: Vec<PageCell> = Vec::new();
    let mut runs = rows.chunk_by(|a, b| is_data(a) == is_data(b)).peekable();

    while let Some(run) = runs.next() {
        // Each turn takes some lines of words, and the rows of figures below them. Either may be empty.
        let (words, data) = match run {
            [first, ..] if is_data(first) => (&[][..], run),
            _ => (run, runs.next().unwrap_or_default()),
        };
        let heading_lines = if data.is_empty() { 0 } else { words.len().min(HEADING_LINES) };
        let (prose, heading) = words.split_at(words.len() - heading_lines);

        // Rows that fit the last table's columns keep them, as it may have run over a page.
        if !data.iter().all(|row| fits(row, &columns)) {
            columns = columns_of(heading, data);
        }
        texts.extend(prose.iter().map(|row| joined(row, "\t")));
        texts.extend(heading.iter().chain(data).map(|row| in_columns(row, &columns)));
    }
    texts
}

fn is_data(row: &PageLine) -> bool {
    row.is_row_of_figures() && row.cells.len() <= MOST_COLUMNS
}

fn joined(row: &PageLine, gap: &str) -> String {
    row.cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(gap)
}

/// Whether each of a row's cells stands in a column of its own.
fn fits(row: &PageLine, columns: &[PageCell]) -> bool {
    let mut rest = columns.iter();
    row.cells.iter().all(|cell| rest.any(|column| column.overlap(cell) > 0.0))
}

/// The fullest rows give the columns. Another row adds one where two of its cells would share one.
fn columns_of(heading: &[PageLine], data: &[PageLine]) -> Vec<PageCell> {
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut fullest = data.iter().filter(|row| row.cells.len() == width);
    let mut columns = fullest.next().map(|row| row.cells.clone()).unwrap_or_default();
    for row in fullest {
        columns.iter_mut().zip(&row.cells).for_each(|(column, cell)| column.widen_to(cell));
    }

    for row in data.iter().chain(heading.iter().rev()) {
        while columns.len() < MOST_COLUMNS
            && let Some(cell) = crowded_out(row, &columns)
        {
            let at = columns.partition_point(|column| column.left < cell.left);
            columns.insert(at, cell.clone());
        }
    }
    columns
}

/// A cell that needs a new column: it does not overlap its nearest one, which its neighbour has too.
fn crowded_out<'a>(row: &'a PageLine, columns: &[PageCell]) -> Option<&'a PageCell> {
    let placed: Vec<(&PageCell, usize)> = row.cells.iter().zip(places(row, columns)).collect();
    placed.windows(2).find_map(|pair| {
        let &[(first, place), (second, next_place)] = pair else { return None };
        let column = columns.get(place)?;
        let farther = if first.overlap(column) < second.overlap(column) { first } else { second };
        (place == next_place && farther.overlap(column) <= 0.0).then_some(farther)
    })
}

/// The column of each cell: by its order in a full row, and else the nearest.
fn places(row: &PageLine, columns: &[PageCell]) -> Vec<usize> {
    if row.cells.len() == columns.len() {
        return (0..columns.len()).collect();
    }
    row.cells.iter().map(|cell| nearest_column(cell, columns)).collect()
}

fn nearest_column(cell: &PageCell, columns: &[PageCell]) -> usize {
    let overlaps = columns.iter().map(|column| column.overlap(cell)).enumerate();
    overlaps.max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(place, _)| place)
}

/// A row that does not fit the columns is left as words, so that no cell takes a wrong place.
fn in_columns(row: &PageLine, columns: &[PageCell]) -> String {
    let places = places(row, columns);
    if row.cells.len() == 1 || !places.is_sorted_by(|a, b| a < b) {
        return joined(row, " ");
    }

    let mut texts = vec![""; columns.len()];
    for (cell, place) in row.cells.iter().zip(places) {
        if let Some(text) = texts.get_mut(place) {
            *text = &cell.text;
        }
    }
    texts.join("\t")
}
