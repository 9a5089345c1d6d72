//! Tables whose cells still stand in columns: a PDF's, a workbook's, or one pasted with its tabs.
//! A "place" is here a column's index. Start at `grid_row`.

use rust_decimal::Decimal;

use super::cells::figure_of;
use super::figures::{FigureCell, count_pairs};
use super::heading::{self, FigureColumn, Noun};
use super::{TableScanner, expiry};
use crate::model::{Date, Figure, Symbol};
use crate::read::circular::candidate::Located;
use crate::read::circular::text::month::ExpiryMonth;
use crate::read::circular::text::sentence::{has_digit, says};
use crate::read::circular::text::vocabulary::{Age, age_of};
use crate::read::grid::page::is_figure;
use crate::read::grid::{Record, is_nothing};
use crate::read::values::number::{self, DecimalMark};
use crate::read::values::tokens;
use crate::read::values::trading_symbol::is_real_expiry;

const MOST_HEADING_LINES: usize = 6;
/// A table goes on across so many lines of text, such as a page's footer and header, and no more.
const LONGEST_BREAK: usize = 14;
/// No shorter cell is taken for the first half of a date.
const SHORTEST_CUT_DATE: usize = 5;

/// What each column of a table holds, by its place.
#[derive(Debug, Clone)]
pub struct GridHeading {
    figures: Vec<(usize, FigureColumn)>,
    expiries: Vec<usize>,
    /// The columns of dates that are no expiries.
    other_days: Vec<usize>,
    serials: Vec<usize>,
    symbol: Option<usize>,
    /// For each column, whether it has a heading at all.
    is_named: Vec<bool>,
    /// The text of its cells, by which it is known when a later page repeats a part of it.
    texts: Vec<String>,
}

impl GridHeading {
    /// The heading in the lines above a row. `None` unless it names an old and a new column of something.
    pub fn above(lines: &[Record]) -> Option<Self> {
        let candidates = possible_heading_lines(lines);
        let (mut top, figures) = lowest_start_of_heading(&candidates, lines)?;

        // Higher lines may name the other columns. One of only two cells is a label with its value.
        while top > 0 && candidates.get(top - 1).is_some_and(|line| line.filled().count() > 2) {
            top -= 1;
        }
        let heading = candidates.get(top..)?;
        let titles = stacked(heading);

        // A table of example positions has old and new strikes too, but is left to `dated_row`.
        if !headed_by("client|cm|tm|long|short", &titles, &figures).is_empty() {
            return None;
        }

        Some(Self {
            expiries: headed_by("expiry|expiries|expiration|exp|month|maturity", &titles, &figures),
            other_days: headed_by("exdate|effective|record", &titles, &figures),
            serials: headed_by("sr|sl|sno|serial|no", &titles, &figures),
            symbol: headed_by("symbol|underlying|scrip|security", &titles, &figures)
                .first()
                .copied(),
            is_named: titles.iter().map(|cell| !cell.trim().is_empty()).collect(),
            texts: heading.iter().flat_map(|line| line.filled()).map(str::to_owned).collect(),
            figures,
        })
    }

    pub fn has_strikes(&self) -> bool {
        self.figures.iter().any(|(_, column)| column.noun == Noun::Strike)
    }

    /// Whether each figure of a row stands under a heading. Its first cell, perhaps a serial number, need not.
    fn covers(&self, row: &Record) -> bool {
        let filled = row.cells().enumerate().filter(|(_, cell)| !cell.is_empty());
        let mut figures = filled.skip(1).filter(|(_, cell)| is_figure(cell));
        figures.all(|(place, _)| self.is_named.get(place) == Some(&true))
    }

    /// Whether a later page's heading is this one without some of its expiries, which have ended.
    fn is_repeated_by(&self, part: &Self, lines_above: &[Record]) -> bool {
        let mut days = lines_above.iter().flat_map(|line| expiry::all_in(&line.to_tabbed()));
        part.is_named.len() == self.is_named.len()
            && part.figures.len() < self.figures.len()
            && part.figures.iter().all(|column| self.figures.contains(column))
            && !days.any(is_real_expiry)
    }

    /// Whether the table goes on after these lines, as it does after a page's footer or a caption.
    fn outlasts(&self, lines_above: &[Record]) -> bool {
        lines_above.iter().filter(|line| !line.is_blank()).count() <= LONGEST_BREAK
            && !lines_above.iter().any(|line| self.is_ended_by(line))
    }

    /// Whether a line starts another table, by words that are not this heading's own.
    fn is_ended_by(&self, line: &Record) -> bool {
        let mut new_cells = line.filled().filter(|cell| !self.texts.iter().any(|own| own == cell));
        new_cells.any(|cell| {
            let words = tokens::split(cell);
            says(&words, "position|positions|client|example|scheme|step")
                || (line.len() > 1 && words.iter().any(|word| age_of(word).is_some()))
        })
    }

    /// The row's cell under each column of figures. `None` if one holds something else, or all are empty.
    fn figures_in(&self, row: &Record) -> Option<Vec<FigureCell>> {
        let mut cells = Vec::new();
        for &(place, column) in &self.figures {
            let text = row.cell(place);
            // `XX` is the exchange's mark for a future, which has no option type and no strike.
            let is_empty = is_nothing(text) || text == "XX";
            let value = if is_empty { None } else { Some(amount(text)?) };
            cells.push(FigureCell { column, value });
        }
        cells.iter().any(|cell| cell.value.is_some()).then_some(cells)
    }
}

/// The last few lines of several cells, back to the nearest row of figures, in their order.
fn possible_heading_lines(lines: &[Record]) -> Vec<&Record> {
    let upwards = lines.iter().rev().filter(|line| line.len() > 1).take(MOST_HEADING_LINES);
    let mut found: Vec<&Record> = upwards.take_while(|line| !is_row(line)).collect();
    found.reverse();
    found
}

/// Tries the last candidate alone, then the last two, and so on, until they name an old and a new
/// column. Gives the index of the top one, and those columns.
fn lowest_start_of_heading(
    candidates: &[&Record],
    lines_above: &[Record],
) -> Option<(usize, Vec<(usize, FigureColumn)>)> {
    for top in (0..candidates.len()).rev() {
        if let Some(figures) = figure_columns(&stacked(candidates.get(top..)?), lines_above) {
            return Some((top, figures));
        }
    }
    None
}

/// The places of the columns whose headings have one of some words, those of figures aside.
fn headed_by(words: &str, headings: &[String], figures: &[(usize, FigureColumn)]) -> Vec<usize> {
    let named = headings.iter().enumerate().filter(|(_, cell)| says(&tokens::split(cell), words));
    named
        .map(|(place, _)| place)
        .filter(|place| figures.iter().all(|(taken, _)| taken != place))
        .collect()
}

/// A row has at least an old and a new figure.
pub fn is_row(line: &Record) -> bool {
    line.cells().filter(|cell| is_figure(cell)).count() >= 2
}

/// Each column's words, read downwards.
fn stacked(lines: &[&Record]) -> Vec<String> {
    let width = lines.iter().map(|line| line.len()).max().unwrap_or(0);
    (0..width)
        .map(|place| lines.iter().map(|line| line.cell(place)).collect::<Vec<_>>().join(" "))
        .collect()
}

/// A cell of a heading that says old or new, and may not say of what.
struct AgedCell {
    place: usize,
    noun: Option<Noun>,
    age: Age,
}

/// The old and new columns. A word that spans two of them, as `Strike` does `Old` and `New`, stands
/// in only one, or else somewhere in `lines_above`.
fn figure_columns(cells: &[String], lines_above: &[Record]) -> Option<Vec<(usize, FigureColumn)>> {
    let mut aged = Vec::new();
    for (place, cell) in cells.iter().enumerate() {
        if let (noun, Some(age)) = heading::of_cell(&tokens::split(cell)) {
            aged.push(AgedCell { place, noun, age });
        }
    }
    for pair in aged.chunks_exact_mut(2) {
        if let [left, right] = pair
            && left.age != right.age
        {
            left.noun = left.noun.or(right.noun);
            right.noun = right.noun.or(left.noun);
        }
    }

    let is_of_strikes = lines_above.iter().flat_map(Record::filled).any(speaks_of_strikes);
    let default_noun = if is_of_strikes { Noun::Strike } else { Noun::Other };
    let mut columns: Vec<(usize, FigureColumn)> = aged
        .into_iter()
        .map(|cell| (cell.place, FigureColumn::new(cell.noun.unwrap_or(default_noun), cell.age)))
        .filter(|(_, column)| column.noun != Noun::Other)
        .collect();
    if let [(_, FigureColumn { noun: Noun::Strike, age: Some(Age::Old) })] = columns.as_slice() {
        columns.extend(new_strikes_by_expiry(cells, lines_above));
    }
    heading::has_pairs(columns.iter().map(|(_, column)| *column)).then_some(columns)
}

/// Under a title of revised strikes, each expiry may head a column of its own.
fn new_strikes_by_expiry(cells: &[String], lines_above: &[Record]) -> Vec<(usize, FigureColumn)> {
    if !lines_above.iter().flat_map(Record::filled).any(speaks_of_new_strikes) {
        return Vec::new();
    }

    let dated = cells.iter().enumerate().filter(|(_, cell)| !expiry::all_in(cell).is_empty());
    dated.map(|(place, _)| (place, FigureColumn::NEW_STRIKE)).collect()
}

fn speaks_of_strikes(cell: &str) -> bool {
    says(&tokens::split(cell), "strike|strikes")
}

fn speaks_of_new_strikes(cell: &str) -> bool {
    speaks_of_strikes(cell) && tokens::split(cell).iter().any(|word| age_of(word) == Some(Age::New))
}

/// A cell's amount, which may have a footnote's star.
fn amount(cell: &str) -> Option<Decimal> {
    if is_figure(cell) {
        number::decimal(cell.trim_end_matches('*'), DecimalMark::Point).ok()
    } else {
        None
    }
}

impl TableScanner<'_> {
    /// Takes a line as a row of the table in hand, or of a new one whose heading is in `lines_above`,
    /// the lines since the last row. True if it was taken: its figures kept, or its line noted as spoilt.
    pub(super) fn grid_row(&mut self, row: &Record, lines_above: &[Record]) -> bool {
        if !is_row(row) {
            return false;
        }
        if !lines_above.is_empty() {
            let continued = self.grid_heading.take().filter(|old| old.outlasts(lines_above));
            self.grid_heading = match (GridHeading::above(lines_above), continued) {
                (Some(new), Some(old)) if old.is_repeated_by(&new, lines_above) => Some(old),
                (Some(new), _) => Some(new),
                (None, continued) => continued,
            };
        }
        let Some(heading) = self.grid_heading.take() else { return false };

        let is_taken = heading.covers(row) && self.take_cells(&heading, row, lines_above);
        self.grid_heading = Some(heading);
        is_taken
    }

    /// False if the row has no figures where the heading has them. A spoilt row counts as taken.
    fn take_cells(&mut self, heading: &GridHeading, row: &Record, lines_above: &[Record]) -> bool {
        let line = row.line as usize;
        let Some(figures) = heading.figures_in(row) else { return false };
        self.note_expiries(lines_above, count_pairs(&figures));

        let symbol = heading.symbol.and_then(|place| symbol_in(row.cell(place)));
        let is_of_another = symbol.as_ref().is_some_and(|symbol| self.is_another_symbol(symbol));
        let expiries = match self.expiries_in(heading, row) {
            Some(expiries) if !is_of_another => expiries,
            _ => {
                self.found.spoilt_lines.push(line);
                return true;
            }
        };

        if heading.has_strikes()
            && let Some(symbol) = symbol
        {
            self.found.symbol.get_or_insert(Located { value: symbol, line });
        }
        let serials =
            heading.serials.iter().filter_map(|&place| row.cell(place).parse::<u32>().ok());
        self.serials.extend(serials);

        let is_future = row.cells().any(|cell| figure_of(cell) == Some(Figure::Future));
        let under_strike = if is_future { Figure::Future } else { Figure::Strike };
        self.keep_prices(&figures, &expiries, under_strike, line);
        self.keep_sizes(&figures, ExpiryMonth::first_in(&tokens::split(&row.to_tabbed())), line);
        true
    }

    /// The row's expiries, from the columns headed so, or else from any cell. An item is `None`
    /// where its cell names no day. The whole is `None` if a strike's expiry has digits that cannot be read.
    fn expiries_in(&mut self, heading: &GridHeading, row: &Record) -> Option<Vec<Option<Date>>> {
        if heading.expiries.is_empty() {
            let cells =
                row.cells().enumerate().filter(|(place, _)| !heading.other_days.contains(place));
            return Some(cells.flat_map(|(_, cell)| expiry::all_in(cell)).map(Some).collect());
        }

        let mut expiries = Vec::new();
        for cell in heading.expiries.iter().map(|&place| row.cell(place)) {
            let found = expiry::all_in(cell).first().copied();
            // A page break may cut a wrapped date in two.
            let is_cut = cell.len() >= SHORTEST_CUT_DATE && self.last_expiry_cell.starts_with(cell);

            if found.is_some() {
                self.last_expiry_cell = cell.to_owned();
                self.last_expiry = found;
                expiries.push(found);
            } else if is_cut {
                expiries.push(self.last_expiry);
            } else if heading.has_strikes() && has_digit(cell) {
                return None;
            } else {
                expiries.push(None);
            }
        }
        Some(expiries)
    }
}

/// The symbol in a cell of one word in capitals. The column may hold the company's name instead.
fn symbol_in(cell: &str) -> Option<Symbol> {
    let is_one_word = cell.chars().all(|c| Symbol::allows(c) && !c.is_ascii_lowercase());
    if is_one_word && !is_figure(cell) { Symbol::new(cell).ok() } else { None }
}
