//! A workbook with real numbers and dates, frozen headers and fitted columns.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use chrono::Datelike;
use rust_decimal::Decimal;
use rust_xlsxwriter::{
    Color, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::layout::Layout;
use super::{Cell, Report, Table};
use crate::job::Progress;
use crate::job::parallel::{self, ROWS_A_PIECE};
use crate::model::Grouping;
use crate::model::text::harmless;

/// A sheet holds 1,048,576 rows; a longer table goes on over further sheets.
const ROWS_A_SHEET: usize = 1_000_000;
/// A longer sheet is kept on disk while it is made, and packed more lightly.
const MOST_ROWS_IN_MEMORY: usize = 10_000;
/// Putting a row into a sheet takes about this many times as long as measuring it.
const STEPS_A_ROW: usize = 9;
const WIDEST: usize = 110;
const LONGEST_TEXT: usize = 32_000;

/// How a cell looks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Look {
    Text,
    Unknown,
    Date,
    /// Spreadsheets group by the reader's locale, so Indian commas are placed by the number's size.
    Number {
        indian_groups: u32,
        decimals: u32,
    },
}

impl Look {
    fn of(cell: &Cell, g: Grouping) -> Option<Self> {
        Some(match cell {
            Cell::Empty => return None,
            Cell::Unknown => Self::Unknown,
            Cell::Text(_) => Self::Text,
            Cell::Date(_) => Self::Date,
            Cell::Number(number) | Cell::Change(number) => {
                let all =
                    number.mantissa().unsigned_abs().checked_ilog10().map_or(0, |power| power + 1);
                let digits = all.saturating_sub(number.scale());
                let indian_groups =
                    if g == Grouping::Indian && digits > 5 { (digits - 2) / 2 } else { 0 };
                Self::Number { indian_groups, decimals: number.scale() }
            }
        })
    }

    fn format(self, g: Grouping) -> Format {
        let format = Format::new().set_align(FormatAlign::Top);
        let to_the_left = |format: Format| format.set_align(FormatAlign::Left).set_indent(1);
        match self {
            Self::Text => to_the_left(format.set_num_format("@").set_text_wrap()),
            Self::Unknown => format.set_align(FormatAlign::Right),
            Self::Date => to_the_left(format.set_num_format("dd-mmm-yyyy")),
            Self::Number { indian_groups, decimals } => {
                let whole = match indian_groups {
                    0 if g == Grouping::None => "0".to_owned(),
                    0 => "#,##0".to_owned(),
                    groups => format!("{}##0", "##\\,".repeat(groups as usize)),
                };
                let point = if decimals > 0 { "." } else { "" };
                format.set_num_format(format!("{whole}{point}{}", "0".repeat(decimals as usize)))
            }
        }
    }
}

/// A workbook holds only floats. The nearest one to our digits shows those digits.
fn nearest_float(number: Decimal) -> f64 {
    const EXACT_IN_A_FLOAT: u128 = 1 << 53;
    match 10_u64.checked_pow(number.scale()) {
        // One division of two exact numbers gives the nearest float.
        Some(power) if number.mantissa().unsigned_abs().max(power.into()) < EXACT_IN_A_FLOAT => {
            number.mantissa() as f64 / power as f64
        }
        _ => number.to_string().parse().unwrap_or(f64::NAN),
    }
}

/// One sheet being filled with a table.
struct Sheet<'a> {
    sheet: &'a mut Worksheet,
    g: Grouping,
    /// Each column's own look. A cell of that look needs no format of its own, which takes long to look up.
    usual: Vec<Option<Look>>,
    /// The columns whose values are of every sort, and so stand to the left.
    mixed: Vec<bool>,
    formats: HashMap<(Look, bool), Format>,
}

impl Sheet<'_> {
    fn put(&mut self, row: u32, column: u16, cell: &Cell) -> Result<(), XlsxError> {
        let Some(look) = Look::of(cell, self.g) else { return Ok(()) };
        let is_mixed = self.mixed.get(usize::from(column)) == Some(&true);
        let format = if self.usual.get(usize::from(column)) == Some(&Some(look)) {
            None
        } else {
            let (g, aligned) =
                (self.g, |format: Format| format.set_align(FormatAlign::Left).set_indent(1));
            let new = || if is_mixed { aligned(look.format(g)) } else { look.format(g) };
            Some(&*self.formats.entry((look, is_mixed)).or_insert_with(new))
        };
        let number = match cell {
            Cell::Date(date) => {
                ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?
                    .to_excel()
            }
            Cell::Number(number) | Cell::Change(number) => nearest_float(*number),
            Cell::Text(_) | Cell::Unknown | Cell::Empty => {
                let mut text = cell.shown(self.g);
                text.truncate(text.floor_char_boundary(LONGEST_TEXT));
                return match format {
                    Some(format) => {
                        self.sheet.write_string_with_format(row, column, text, format).map(drop)
                    }
                    None => self.sheet.write_string(row, column, text).map(drop),
                };
            }
        };
        match format {
            Some(format) => {
                self.sheet.write_number_with_format(row, column, number, format).map(drop)
            }
            None => self.sheet.write_number(row, column, number).map(drop),
        }
    }
}

/// The commonest look of each column, for a long table.
fn usual_looks(table: &Table, g: Grouping) -> Vec<Option<Look>> {
    if table.len() <= MOST_ROWS_IN_MEMORY {
        return Vec::new();
    }
    let mut counts = vec![BTreeMap::<Look, usize>::new(); table.columns.len()];
    for row in (0..table.len()).step_by(table.len() / 500).map(|index| table.row(index)) {
        for (counts, look) in counts.iter_mut().zip(row.iter().map(|cell| Look::of(cell, g))) {
            look.into_iter().for_each(|look| *counts.entry(look).or_default() += 1);
        }
    }
    counts
        .into_iter()
        .map(|counts| Some(counts.into_iter().max_by_key(|&(_, count)| count)?.0))
        .collect()
}

/// Lines of text above and below a table.
#[derive(Default)]
struct Around {
    above: Vec<String>,
    below: Vec<String>,
}

fn sheets(
    workbook: &mut Workbook,
    table: &Table,
    around: &Around,
    g: Grouping,
    progress: &Progress,
) -> io::Result<()> {
    let layout = Layout::of_all(table, g, progress)?;
    for (part, start) in (0..table.len().max(1)).step_by(ROWS_A_SHEET).enumerate() {
        let name = if part == 0 {
            table.title.to_owned()
        } else {
            format!("{} {}", table.title, part + 1)
        };
        let first = if around.above.is_empty() { 0 } else { around.above.len() as u32 + 1 };
        let mut sheet = headed_sheet(workbook, &name, table, &layout, around, first)
            .map_err(io::Error::other)?;
        let rows = (table.len() - start).min(ROWS_A_SHEET);
        let make = |piece: std::ops::Range<usize>| {
            piece.map(|index| (index as u32, table.row(start + index))).collect()
        };
        parallel::in_order(rows, ROWS_A_PIECE, make, |piece: Vec<(u32, Vec<Cell>)>| {
            for (index, row) in &piece {
                let mut cells = (0..).zip(row);
                cells
                    .try_for_each(|(column, cell)| sheet.put(first + 1 + index, column, cell))
                    .map_err(io::Error::other)?;
            }
            Ok::<(), io::Error>(progress.advance(STEPS_A_ROW * piece.len())?)
        })?;
        let (warning, last_column) =
            (Format::new().set_font_color(Color::RGB(0x9a3412)), table.columns.len() as u16 - 1);
        let warning = warning.set_text_wrap().set_align(FormatAlign::Top);
        for (row, line) in (first + rows as u32 + 2..).zip(&around.below) {
            let lines = line.chars().count() / layout.width().max(40) + 1;
            sheet
                .sheet
                .merge_range(row, 0, row, last_column, &harmless(line), &warning)
                .map_err(io::Error::other)?;
            sheet.sheet.set_row_height(row, 15 * lines as u32).map_err(io::Error::other)?;
        }
    }
    Ok(())
}

/// A new sheet with the lines above its table, and the table's header in row `first`.
fn headed_sheet<'a>(
    workbook: &'a mut Workbook,
    name: &str,
    table: &Table,
    layout: &Layout,
    around: &Around,
    first: u32,
) -> Result<Sheet<'a>, XlsxError> {
    let (g, usual) = (layout.g, usual_looks(table, layout.g));
    let sheet = if usual.is_empty() {
        workbook.add_worksheet()
    } else {
        workbook.add_worksheet_with_constant_memory()?
    };
    sheet.set_name(name)?.set_freeze_panes(first + 1, 0)?.set_repeat_rows(first, first)?;
    sheet.set_landscape().set_paper_size(9).set_print_fit_to_pages(1, 0);
    for (column, look) in (0..).zip(&usual).filter_map(|(column, look)| Some((column, (*look)?))) {
        sheet.set_column_format(column, &look.format(g))?;
    }
    for (row, line) in (0..).zip(&around.above) {
        let format =
            if row == 0 { Format::new().set_bold().set_font_size(14) } else { Format::new() };
        sheet.write_string_with_format(row, 0, line, &format)?;
    }
    let mixed: Vec<bool> =
        layout.slots.iter().map(|slot| slot.is_number && slot.has_text).collect();
    let header = Format::new()
        .set_bold()
        .set_background_color(Color::RGB(0xdde6f1))
        .set_border_bottom(FormatBorder::Thin);
    for (column, slot) in (0..).zip(&layout.slots) {
        let (align, indent) = if slot.is_number && !slot.has_text {
            (FormatAlign::Right, 0)
        } else {
            (FormatAlign::Left, 1)
        };
        sheet.write_string_with_format(
            first,
            column,
            slot.title,
            &header.clone().set_align(align).set_indent(indent),
        )?;
        sheet.set_column_width(column, (slot.width.min(WIDEST) + 4) as u16)?;
    }
    Ok(Sheet { sheet, g, usual, mixed, formats: HashMap::new() })
}

/// Stops the packing of a workbook whose export was cancelled.
struct Watched<'a> {
    out: &'a mut (dyn Write + Send),
    progress: &'a Progress,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A row packs to about this many bytes, and packing it takes about as long as making it.
        const BYTES_A_ROW: usize = 100;
        self.progress.advance(bytes.len() * STEPS_A_ROW / BYTES_A_ROW / 2)?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The answer with its warnings, the tables, every finding, and last the inputs and settings.
pub fn report(
    report: &Report,
    out: &mut (dyn Write + Send),
    progress: &Progress,
) -> io::Result<()> {
    let (mut workbook, g) = (Workbook::new(), report.grouping);
    let rows: usize = report.all_tables().map(Table::len).sum();
    progress.begin(rows * (1 + STEPS_A_ROW * 3 / 2));
    if rows > MOST_ROWS_IN_MEMORY {
        workbook.set_zip_compression_level(1);
    }
    let above: Vec<String> =
        [report.title_for_people()].into_iter().chain(report.summary.iter().cloned()).collect();
    let (facts, findings) = (report.facts_table(), report.findings_table());
    let heading = Around { above: above.clone(), below: Vec::new() };
    if let Some(answer) = &report.answer {
        let below = report.warnings().map(|warning| format!("Warning: {}", warning.text)).collect();
        sheets(&mut workbook, answer, &Around { above, below }, g, progress)?;
    } else {
        sheets(&mut workbook, &facts, &heading, g, progress)?;
    }
    for table in report.all_tables().chain([&findings]) {
        sheets(&mut workbook, table, &Around::default(), g, progress)?;
    }
    if report.answer.is_some() {
        sheets(&mut workbook, &facts, &heading, g, progress)?;
    }
    workbook.save_to_writer(Watched { out, progress }).map_err(io::Error::other)
}
